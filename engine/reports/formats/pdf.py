"""Writes a report as a PDF. Its text reaches typst as JSON data, never as markup."""

import json
import re
import tempfile
from dataclasses import asdict
from typing import Any

import typst

from engine.charts.drawing.fonts import families_for
from engine.reports.document import Report, Table
from engine.reports.formats import pages
from engine.reports.formats.columns import FONTS, PADDING, fit_columns
from engine.reports.formats.text import in_reading_order, writable

_MARGIN = 56.0  # points
_PAGE_WIDTHS = {"a4": 595.27, "letter": 612.0}


def render_pdf(report: Report) -> bytes:
    room = _PAGE_WIDTHS[report.paper] - 2 * _MARGIN
    characters: set[str] = set()

    def table(block: Table) -> pages.Json:
        return pages.describe_table(block) | {"parts": [asdict(part) for part in fit_columns(block, room)]}

    def prepared(text: str) -> str:
        characters.update(text)
        return re.sub(r"(?<=\d) %", "\N{NO-BREAK SPACE}%", in_reading_order(writable(text)))

    content = pages.with_text(pages.describe(report, table), prepared)
    content |= {"margin": _MARGIN, "padding": PADDING, "fonts": families_for("".join(characters))}
    with tempfile.TemporaryDirectory() as nothing:  # the template has no file to read
        template: Any = pages.template("report.typ").encode()  # typst's stubs want one type for it and the paths
        pdf: bytes = typst.compile(
            template,
            root=nothing,
            font_paths=[str(FONTS)],
            sys_inputs={"report": json.dumps(content)},
        )
    return pdf
