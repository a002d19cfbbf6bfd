"""OpenDocument spreadsheets. calamine tells nothing of their merged cells, errors or hidden rows."""

import codecs
import datetime
import re
import zipfile
from dataclasses import dataclass, field
from functools import partial
from xml.parsers import expat

from engine.base.progress import checkpoint
from engine.base.text import shown
from engine.reading.cells.errors import UNCALCULATED
from engine.reading.files import limits
from engine.reading.files.raw_cells import Grid, Sheet
from engine.reading.files.workbooks.sheet import Marks, locked, refusing_damage, sheet_grid, squeezed

_BLOCK = 1_000_000  # bytes
_CELLS = ("table:table-cell", "table:covered-table-cell")
_SPACES = {"text:s": " ", "text:tab": "\t", "text:line-break": "\n"}
_TIME = re.compile(r"(-?)P(?:(\d+)D)?T(\d+)H(\d+)M([\d.]+)S")


@dataclass
class _Table:
    title: str
    is_visible: bool
    rows: list[tuple[range, dict[int, object]]] = field(default_factory=list)  # a run of equal rows, and its cells
    marks: Marks = field(default_factory=Marks)


def is_flat_document(content: bytes) -> bool:
    return content.lstrip(codecs.BOM_UTF8).startswith(b"<") and b"<office:document " in content[:1000]


def packed_document(name: str, archive: zipfile.ZipFile) -> bytes:
    with refusing_damage(name):
        if b"encryption-data" in archive.read("META-INF/manifest.xml"):
            raise locked(name)
        return archive.read("content.xml")


def open_document_sheets(name: str, xml: bytes, with_spans: bool) -> list[Sheet]:
    reader, parser = _Reader(name), expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = reader.begin, reader.end
    parser.CharacterDataHandler = reader.take
    with refusing_damage(name):
        for start in range(0, len(xml), _BLOCK):
            checkpoint(start / len(xml))
            parser.Parse(xml[start : start + _BLOCK])
        parser.Parse(b"", True)
    return [Sheet(table.title, partial(_grid, name, table, with_spans), table.is_visible) for table in reader.tables]


def _grid(name: str, table: _Table, with_spans: bool) -> Grid:
    subject = f"Sheet {shown(table.title)} of {name}"
    columns = squeezed({column for _, cells in table.rows for column in cells})
    limits.check_grid(subject, sum(len(run) for run, _ in table.rows), len(columns), limits.MAX_SHEET_CELLS)
    filled = {row: cells for run, cells in table.rows for row in run}
    rows = squeezed(filled)
    spans = [(top, end, columns.index(left)) for top, end, left in table.marks.spans if with_spans]
    values = [[cells.get(column, "") for column in columns] for cells in (filled.get(row, {}) for row in rows)]
    return sheet_grid(subject, values, Marks({}, table.marks.hidden, spans, table.marks.is_1904), rows)


class _Reader:
    def __init__(self, name: str) -> None:
        self.tables: list[_Table] = []
        self._name, self._style, self._is_1904 = name, "", False
        self._hidden_styles: set[str] = set()
        self._row = self._column = 0
        self._row_tag: dict[str, str] = {}
        self._cell_tag: dict[str, str] = {}
        self._cells: dict[int, object] = {}
        self._paragraphs: list[str] = []
        self._is_in_text = self._is_in_comment = False

    def begin(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _CELLS:
            self._cell_tag, self._paragraphs = attributes, []
        elif tag == "text:p" and not self._is_in_comment:
            self._is_in_text = True
            self._paragraphs.append("")
        elif tag in _SPACES:
            self.take(_SPACES[tag])
        elif tag == "table:table-row":
            self._row_tag, self._cells, self._column = attributes, {}, 0
        elif tag == "table:table":
            is_visible = attributes.get("table:style-name") not in self._hidden_styles
            self.tables.append(_Table(attributes.get("table:name", ""), is_visible, [], Marks(is_1904=self._is_1904)))
            self._row = 0
        elif tag == "office:annotation":
            self._is_in_comment = True
        elif tag == "style:style":
            self._style = attributes.get("style:name", "")
        elif tag == "style:table-properties" and attributes.get("table:display") == "false":
            self._hidden_styles.add(self._style)
        elif tag == "table:null-date":
            self._is_1904 = attributes.get("table:date-value", "").startswith("1904")

    def take(self, text: str) -> None:
        if self._is_in_text:
            self._paragraphs[-1] += text

    def end(self, tag: str) -> None:
        if tag in _CELLS:
            self._end_cell()
        elif tag == "text:p":
            self._is_in_text = False
        elif tag == "table:table-row":
            run = range(self._row, self._row + int(self._row_tag.get("table:number-rows-repeated", 1)))
            if self._cells:
                limits.check_grid(self._name, len(run), 1)
                self.tables[-1].rows.append((run, self._cells))
                self.tables[-1].marks.hidden += (
                    run if self._row_tag.get("table:visibility", "visible") != "visible" else ()
                )
            self._row = run.stop
        elif tag == "office:annotation":
            self._is_in_comment = False

    def _end_cell(self) -> None:
        repeats = int(self._cell_tag.get("table:number-columns-repeated", 1))
        if (value := _value(self._cell_tag, self._paragraphs)) != "":
            columns = range(self._column, self._column + min(repeats, limits.MAX_COLUMNS + 1))
            self._cells |= dict.fromkeys(columns, value)
            if (height := int(self._cell_tag.get("table:number-rows-spanned", 1))) > 1:
                self.tables[-1].marks.spans.append((self._row, self._row + height - 1, self._column))
        self._column += repeats


def _value(cell: dict[str, str], paragraphs: list[str]) -> object:
    text = "\n".join(paragraphs)
    if cell.get("calcext:value-type") == "error":
        return text or "#N/A"
    if number := cell.get("office:value"):
        return float(number)
    if date := cell.get("office:date-value"):
        return date.replace("T", " ")
    if time := _TIME.fullmatch(cell.get("office:time-value", "")):
        days, hours, minutes, seconds = (float(part or 0) for part in time.groups()[1:])
        return datetime.timedelta(days, seconds + 60 * minutes + 3600 * hours) * (-1 if time[1] else 1)
    if truth := cell.get("office:boolean-value"):
        return truth == "true"
    if "table:formula" in cell and not paragraphs and "office:value-type" not in cell:
        return UNCALCULATED
    return cell.get("office:string-value") or text
