"""The web pages that maintenance systems export under a workbook's name."""

import re
from dataclasses import replace
from html.parser import HTMLParser

from engine.base.progress import checkpoint
from engine.reading.files import limits
from engine.reading.files.raw_cells import Grid, GridBuilder, row_block
from engine.reading.files.workbooks.sheet import refusing_damage

_BLOCK = 200_000  # characters


def is_web_page(text: str) -> bool:
    return text[:1000].lstrip().startswith("<") and re.search(r"<table\b", text[:_BLOCK], re.IGNORECASE) is not None


def web_page_grid(name: str, text: str, with_spans: bool) -> Grid:
    parser = _TableParser(with_spans)
    builder = GridBuilder(name)
    with refusing_damage(name):
        for start in range(0, len(text), _BLOCK):
            checkpoint(start / len(text))
            parser.feed(text[start : start + _BLOCK])
            builder.add_block(row_block(parser.rows[:-1]))
            del parser.rows[:-1]
    parser.end_row()
    builder.add_block(row_block(parser.rows))
    return replace(builder.grid("\t"), hidden=parser.hidden)


class _TableParser(HTMLParser):
    """HTML tables, and Excel's XML of 2003, which has the same shape under other names."""

    def __init__(self, with_spans: bool) -> None:
        super().__init__()
        self.rows: list[list[str]] = []
        self.hidden: list[int] = []
        self._with_spans, self._number = with_spans, 0
        self._cell: int | None = None
        self._spans: dict[int, tuple[list[str], int]] = {}  # by column: the row that it began in, and its last row

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        def number(attribute: str, default: int, most: int = limits.MAX_COLUMNS + 1) -> int:
            value = given.get(attribute) or ""
            return min(int(value[:12]), most) if value.isdecimal() else default

        given = dict(attrs)
        if tag in ("tr", "row"):
            self.end_row()
            self.rows.append([])
            self._number += 1
            if given.get("ss:hidden") == "1" or re.search(r"display: *none", given.get("style") or ""):
                self.hidden.append(self._number)
        elif tag in ("td", "th", "cell") and self.rows:
            row = self.rows[-1]
            self._fill(number("ss:index", 1) - 1)
            self._cell = len(row)
            row += [""] * max(1, number("colspan", 1), self._with_spans * number("ss:mergeacross", 0) + 1)
            below = number("rowspan", 1, limits.MAX_ROWS) - 1 + number("ss:mergedown", 0, limits.MAX_ROWS)
            if below > 0 and self._with_spans:
                self._spans |= dict.fromkeys(range(self._cell, len(row)), (row, self._number + below))

    def end_row(self) -> None:
        self._cell = None
        self._spans = {column: span for column, span in self._spans.items() if span[1] >= self._number}
        if self._spans:
            self._fill(max(self._spans))

    def _fill(self, width: int) -> None:
        """Up to `width`, and on through the cells that come down from above."""
        row = self.rows[-1]
        while True:
            above, last = self._spans.get(len(row), (row, 0))
            if last < self._number and len(row) >= width:
                return
            row.append(above[len(row)] if last >= self._number else "")

    def handle_endtag(self, tag: str) -> None:
        if tag == "table":
            self.end_row()
            self._spans = {}
        elif tag in ("td", "th", "cell"):
            self._cell = None

    def handle_data(self, data: str) -> None:
        if self._cell is not None:
            self.rows[-1][self._cell] += data
