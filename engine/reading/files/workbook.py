"""Workbooks to cells, and the web pages that maintenance systems export under a workbook's name."""

import datetime
import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from html.parser import HTMLParser
from typing import Any

from engine.base.errors import Cancelled, InputError
from engine.base.progress import checkpoint
from engine.base.text import fold, listed, shown
from engine.reading.files import limits
from engine.reading.files.raw_cells import CELL_END, ROW_END, Grid, GridBuilder, row_block

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]+)(\d+)"[^>/]*>')
_BATCH = 5_000


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_EXCEL))


def sheet_grids(name: str, content: bytes, wanted: str) -> tuple[list[str], list[Grid]]:
    """The names of all sheets, and the cells of the wanted one, or else of every visible one."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    with _refusing_damage(name):
        if content.startswith(_ZIP):
            _check_unpacked(name, content)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        names = [sheet.name for sheet in sheets]
        chosen = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible] or names
        if wanted and not (chosen := [sheet for sheet in names if fold(sheet) == fold(wanted)]):
            raise InputError(f"{name} has no sheet {shown(wanted)}. Its sheets are {listed(map(shown, names))}.")
        return names, [_grid(name, book.get_sheet_by_name(sheet)) for sheet in chosen]


@contextmanager
def _refusing_damage(name: str) -> Iterator[None]:
    try:
        yield
    except (InputError, Cancelled, KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except BaseException as error:  # a panic in the Rust reader is not an Exception
        cause = "is protected by a password" if "password" in repr(error).lower() else "is damaged, or not a workbook"
        raise InputError(f"{name} {cause}. Save the data again as .xlsx or CSV.") from error


def _check_unpacked(name: str, content: bytes) -> None:
    """The reader holds a sheet as one full grid, so its size must be known first."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        limits.check_bytes(name, sum(member.file_size for member in archive.infolist()), " when unpacked")
        for member in archive.namelist():
            if "worksheets/" not in member:
                continue
            rows = columns = 0
            with archive.open(member) as sheet:
                while block := sheet.read(4_000_000):
                    checkpoint()
                    if cells := _FILLED_CELL.findall(block):
                        rows = max(rows, int(cells[-1][1]))
                        columns = max(columns, *map(_column_number, {letters for letters, _ in cells}))
                        limits.check_grid(name, rows, columns)


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("@")) * 26**power for power, letter in enumerate(letters[::-1]))


def _grid(name: str, sheet: Any) -> Grid:
    builder = GridBuilder(name)
    if sheet.end is not None:
        limits.check_grid(name, sheet.end[0] + 1, sheet.end[1] + 1)
        rows = sheet.to_python(skip_empty_area=False)
        for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
            for row in rows[top + 1 : bottom + 1]:  # a cell merged downwards belongs to each of its rows
                row[left : left + 1] = rows[top][left : left + 1]
        for start in range(0, len(rows), _BATCH):
            checkpoint(start / len(rows))
            builder.add_block(row_block(map(_text, row) for row in rows[start : start + _BATCH]))
    return builder.grid(sheet=sheet.name)


def _text(value: object) -> str:
    if isinstance(value, str):
        return value.replace(CELL_END, "").replace(ROW_END, "")
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    if isinstance(value, datetime.datetime):  # a serial number seldom lands on the second
        return (value + datetime.timedelta(seconds=0.5)).isoformat(" ", "seconds")
    if isinstance(value, datetime.timedelta):
        seconds = round(value.total_seconds())
        return f"{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    return str(value)


def is_web_page(text: str) -> bool:
    return text[:1000].lstrip().startswith("<") and re.search(r"<table\b", text[:200_000], re.IGNORECASE) is not None


def web_page_grid(name: str, text: str) -> Grid:
    parser = _TableParser()
    builder = GridBuilder(name)
    with _refusing_damage(name):
        for start in range(0, len(text), 200_000):
            checkpoint(start / len(text))
            parser.feed(text[start : start + 200_000])
            builder.add_block(row_block(parser.rows[:-1]))
            del parser.rows[:-1]
    builder.add_block(row_block(parser.rows))
    return builder.grid("\t")


class _TableParser(HTMLParser):
    """HTML tables, and Excel's XML of 2003, which has the same shape under other names."""

    def __init__(self) -> None:
        super().__init__()
        self.rows: list[list[str]] = []
        self._cell: int | None = None

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        def number(attribute: str) -> int:
            value = dict(attrs).get(attribute) or ""
            return min(int(value), limits.MAX_COLUMNS + 1) if value.isdecimal() else 1

        if tag in ("tr", "row"):
            self.rows.append([])
            self._cell = None
        elif tag in ("td", "th", "cell") and self.rows:
            row = self.rows[-1]
            row += [""] * (number("ss:index") - 1 - len(row))
            self._cell = len(row)
            row += [""] * max(1, number("colspan"))

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th", "cell", "table"):
            self._cell = None

    def handle_data(self, data: str) -> None:
        if self._cell is not None:
            self.rows[-1][self._cell] += data
