"""What the PDF's template and the web page's both take: the report as JSON values, with its pictures drawn as SVG."""

import base64
import io
from collections.abc import Callable, Sequence
from dataclasses import asdict
from importlib import resources
from typing import Any

from engine.base.errors import InputError
from engine.base.progress import checkpoint
from engine.charts.drawing import formula, printing
from engine.reports.document import (
    Block,
    Bullets,
    Callout,
    DataSheet,
    Facts,
    Figures,
    Formula,
    KeyFigures,
    Paragraph,
    Report,
    Table,
    shown,
)

Json = dict[str, Any]

_FULL_INCHES, _HALF_INCHES = (6.7, 3.5), (3.3, 2.7)
_LOGO_PIXELS = (900, 300)
_MOST_KEPT_WITH_PLOT, _LONGEST_KEPT_LIST = 4, 8  # blocks, lines


def template(name: str) -> str:
    return (resources.files("resources") / "templates" / name).read_text(encoding="utf-8")


def describe(report: Report, table: Callable[[Table], Json]) -> Json:
    """Each block's `kind` is the name of its class. Each format lays out a table its own way, by `table`."""
    sections = []
    for done, section in enumerate(report.sections):
        blocks = []
        for place, block in enumerate(section.blocks):
            checkpoint(done / len(report.sections))
            if not isinstance(block, DataSheet):
                leads = _leads_to_plot(section.blocks[place:])
                blocks.append({"kind": type(block).__name__, "leads_to_plot": leads, **_block(block, table)})
        if blocks:
            sections.append({"title": section.title, "blocks": blocks})
    return {
        "title": report.title,
        "plant": report.plant,
        "author": report.author,
        "byline": report.byline,
        "footer": report.footer,
        "paper": report.paper,
        "logo": None if report.logo is None else _logo(report.logo),
        "sections": sections,
    }


def _leads_to_plot(blocks: Sequence[Block]) -> bool:
    """Whether the first is among the few short blocks before a plot, which are kept on the plot's page."""
    for block in blocks[: _MOST_KEPT_WITH_PLOT + 1]:
        if not (isinstance(block, Paragraph | Callout | KeyFigures) or _is_short_list(block)):
            return isinstance(block, Figures) and block is not blocks[0]
    return False


def _is_short_list(block: Block) -> bool:
    lines = block.rows if isinstance(block, Table) else block.points if isinstance(block, Bullets) else None
    return lines is not None and len(lines) <= _LONGEST_KEPT_LIST


def describe_table(table: Table) -> Json:
    return asdict(Table(table.title, table.headers, (), table.note, table.highlighted)) | {
        "rows": [[shown(cell) for cell in row] for row in table.rows],
        "numeric": [table.is_numeric(column) for column in range(len(table.headers))],
    }


def _block(block: Block, table: Callable[[Table], Json]) -> Json:
    match block:
        case Table():
            return table(block)
        case Facts():
            return {"pairs": [(name, shown(value)) for name, value in block.pairs]}
        case KeyFigures():
            figures = [asdict(figure) | {"value": shown(figure.value)} for figure in block.figures]
            return {"figures": figures, "columns": 3 if len(figures) in (5, 6, 9) else max(1, min(len(figures), 4))}
        case Figures():
            width, height = _FULL_INCHES if len(block.charts) == 1 else _HALF_INCHES
            pictures = [
                {
                    "svg": printing.render(chart, "svg", (width, block.height_inches or height)).decode(),
                    "title": chart.title,
                    "caption": chart.caption if chart.marks else "",  # an empty chart draws its own
                }
                for chart in block.charts
            ]
            return {"pictures": pictures}
        case Formula():
            return {"svg": formula.render(block.latex, "svg").decode(), "latex": block.latex}
        case _:
            return asdict(block)


def _logo(content: bytes) -> str:
    """Redrawn at a modest size, so that nothing but its pixels enters the report."""
    from PIL import Image, ImageOps

    try:
        with Image.open(io.BytesIO(content), formats=["PNG", "JPEG", "GIF", "BMP", "WEBP", "TIFF"]) as opened:
            picture = ImageOps.exif_transpose(opened).convert("RGBA")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError) as error:
        raise InputError("The logo cannot be read as a picture; use a PNG or JPEG file.") from error
    picture.thumbnail(_LOGO_PIXELS)
    png = io.BytesIO()
    picture.save(png, "PNG")
    size = f'width="{picture.width}" height="{picture.height}"'
    source = "data:image/png;base64," + base64.b64encode(png.getvalue()).decode()
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size}><image {size} href="{source}"/></svg>'


def with_text(value: Any, change: Callable[[str], str]) -> Any:
    """The same JSON value with every text changed, except the pictures."""
    if isinstance(value, dict):
        return {key: item if key in ("svg", "logo") else with_text(item, change) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [with_text(item, change) for item in value]
    return change(value) if isinstance(value, str) else value
