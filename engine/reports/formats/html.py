"""Writes a report as one web page that needs no other file, no script and no network."""

import base64

import jinja2

from engine.reports.document import Report
from engine.reports.formats import pages
from engine.reports.formats.text import in_reading_order, writable


def render_html(report: Report) -> bytes:
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters["embedded"] = _embedded
    content = pages.with_text(
        pages.describe(report, pages.describe_table), lambda text: in_reading_order(writable(text))
    )
    return environment.from_string(pages.template("report.html")).render(content).encode()


def _embedded(svg: str) -> str:
    return "data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode()
