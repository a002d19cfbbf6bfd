"""Writes a report as a workbook: its words and key figures on the first sheet, and each table on its own."""

import datetime
import io
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Any

import numpy as np
import xlsxwriter

from engine.base import formatting
from engine.base.progress import checkpoint
from engine.reports.document import (
    Block,
    Bullets,
    Callout,
    DataSheet,
    Facts,
    Formula,
    Heading,
    KeyFigures,
    Number,
    Paragraph,
    Report,
    Steps,
    Table,
)
from engine.reports.formats.text import writable

ROWS_ON_A_SHEET = 1_000_000  # Excel holds 1,048,576
_LONGEST_TEXT, _LONGEST_NAME, _CUT = 32_767, 31, "… [cut: too long for a cell]"
_BATCH = 10_000
_WIDTHS = (34, 24, 60)  # of the first sheet's columns, in characters
_STYLES: dict[str, dict[str, Any]] = {
    "plain": {},
    "title": {"bold": True, "font_size": 15, "font_color": "#17456e"},
    "heading": {"bold": True, "font_size": 12, "font_color": "#17456e"},
    "header": {"bold": True, "bg_color": "#e8eff6", "bottom": 1, "text_wrap": True, "valign": "top"},
    "prose": {"text_wrap": True, "valign": "top", "align": "left"},
    "warning": {"text_wrap": True, "valign": "top", "bg_color": "#fdf4e3"},
    "stressed": {"bold": True},
}


def render_workbook(report: Report) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"constant_memory": True, "remove_timezone": True}) as workbook:
        workbook.set_properties({"title": writable(report.title), "author": writable(report.author)})
        _Writer(workbook).write(report)
    return content.getvalue()


class _Writer:
    def __init__(self, workbook: Any) -> None:
        self.workbook = workbook
        self.formats = {
            (name, kind): workbook.add_format(style | {"num_format": code})
            for name, style in _STYLES.items()
            for kind, code in {"": "General", "percent": "0.00%", "date": "yyyy-mm-dd hh:mm"}.items()
        }
        self.names = {"history"}  # Excel keeps this one for itself
        self.front, self.row = self._new_sheet("Report"), 0
        self.front.hide_gridlines(2)
        for column, width in enumerate(_WIDTHS):
            self.front.set_column(column, column, width)

    def write(self, report: Report) -> None:
        self._line([report.title], "title")
        for pair in report.byline:
            self._line(pair)
        for section in report.sections:
            self._heading(section.title)
            for block in section.blocks:
                self._block(block)
        if report.footer:
            self.row += 1
            self._prose(report.footer)

    def _block(self, block: Block) -> None:
        match block:
            case Heading():
                self._line([block.text], "stressed")
            case Paragraph():
                self._prose(block.text)
            case Bullets():
                for point in block.points:
                    self._prose(f"• {point}")
            case Callout():
                self._prose(f"{block.title}\n{block.text}".strip(), "warning" if block.warning else "prose")
            case KeyFigures():
                for figure in block.figures:
                    beside = figure.value.text if isinstance(figure.value, Number) else ""  # which has the unit
                    self._line([figure.label, figure.value, "; ".join(filter(None, [beside, figure.detail]))])
            case Steps():
                for rank, step in enumerate(block.steps, 1):
                    self._line([f"{rank}. {step.title}", f"{step.worth}\n{step.sureness}".strip(), step.why])
            case Facts():
                for pair in block.pairs:
                    self._line(pair)
            case Formula():
                self._line(["Formula (LaTeX)", block.latex])
            case Table():
                self._table(block, block.headers, iter(block.rows), len(block.rows))
            case DataSheet():
                length = max(map(len, block.columns.values()), default=0)
                self._table(block, list(block.columns), _rows_of(block, length), length)

    def _heading(self, text: str) -> None:
        if text:
            self.row += 1
            self._line([text], "heading")

    def _line(self, cells: Sequence[Any], style: str = "prose") -> None:
        for column, cell in enumerate(cells):
            self._cell(self.front, self.row, column, cell, style)
        self.row += 1

    def _prose(self, text: str, style: str = "prose") -> None:
        # Excel does not fit the height of merged cells to their text.
        lines = sum(len(line) // sum(_WIDTHS) + 1 for line in text.split("\n"))
        self.front.set_row(self.row, min(15 * lines + 2, 409))
        self.front.merge_range(self.row, 0, self.row, len(_WIDTHS) - 1, "", self.formats[style, ""])
        self._line([text], style)

    def _table(self, table: Table | DataSheet, headers: Sequence[str], rows: Iterator[Any], length: int) -> None:
        stressed = set(table.highlighted) if isinstance(table, Table) else set()
        for first in range(0, max(length, 1), ROWS_ON_A_SHEET):
            sheet, last = self._new_sheet(table.title), min(first + ROWS_ON_A_SHEET, length)
            extent = f"rows {first + 1:,} to {last:,} of {length:,}" if length > ROWS_ON_A_SHEET else ""
            self._line([table.title, f"Sheet “{sheet.name}”", extent or formatting.counted(length, "row")])
            sample = list(islice(rows, min(200, last - first)))
            self._head(sheet, headers, sample, last - first)
            for row, cells in enumerate(chain(sample, islice(rows, last - first - len(sample)))):
                if row % _BATCH == 0:
                    checkpoint((first + row) / length)
                style = "stressed" if first + row in stressed else "plain"
                for column, cell in enumerate(cells):
                    self._cell(sheet, row + 1, column, cell, style)
        if table.note:
            self._prose(table.note)

    def _head(self, sheet: Any, headers: Sequence[str], sample: list[Sequence[Any]], length: int) -> None:
        for column, header in enumerate(headers):
            texts = [str(row[column]) for row in sample if isinstance(row[column], str | datetime.date)]
            sheet.set_column(column, column, min(max(10, len(header) + 2, *map(len, texts)) + 2, 60))
            self._cell(sheet, 0, column, header, "header")
        sheet.freeze_panes(1, 0)
        if headers:
            sheet.autofilter(0, 0, length, len(headers) - 1)

    def _cell(self, sheet: Any, row: int, column: int, cell: Any, style: str) -> None:
        kind = ""
        if isinstance(cell, Number):
            cell, kind = cell.value, "percent" if cell.text.endswith("%") else ""
        if isinstance(cell, str):
            self._text(sheet, row, column, cell, style)
        elif isinstance(cell, bool):
            sheet.write_boolean(row, column, cell, self.formats[style, ""])
        elif isinstance(cell, datetime.date):
            sheet.write_datetime(row, column, cell, self.formats[style, "date"])
        elif cell is not None and math.isfinite(cell):
            sheet.write_number(row, column, cell, self.formats[style, kind])
        elif cell is not None and math.isinf(cell):
            self._text(sheet, row, column, formatting.number(cell), style)

    def _text(self, sheet: Any, row: int, column: int, text: str, style: str) -> None:
        text, look = writable(text), self.formats[style, ""]
        if len(text) > _LONGEST_TEXT:
            text = text[: _LONGEST_TEXT - len(_CUT)] + _CUT
        if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take it for its own rich-text XML
            sheet.write_rich_string(row, column, text[0], text[1], text[2:], look)
        elif text:
            sheet.write_string(row, column, text, look)

    def _new_sheet(self, title: str) -> Any:
        stem = " ".join(re.sub(r"[\[\]:*?/\\'\U00010000-\U0010ffff]", " ", writable(title)).split()) or "Table"
        name, copy = stem[:_LONGEST_NAME], 1
        while name.lower() in self.names:
            copy += 1
            name = f"{stem[: _LONGEST_NAME - 3 - len(str(copy))]} ({copy})"
        self.names.add(name.lower())
        return self.workbook.add_worksheet(name)


def _rows_of(sheet: DataSheet, length: int) -> Iterator[Iterable[Any]]:
    """A batch at a time, so that millions of cells never exist as Python objects together."""
    for first in range(0, length, _BATCH):
        yield from zip(*(_plain(column[first : first + _BATCH]) for column in sheet.columns.values()), strict=True)


def _plain(values: Any) -> Any:
    if not isinstance(values, np.ndarray):
        return values
    return (values.astype("datetime64[s]") if values.dtype.kind == "M" else values).tolist()
