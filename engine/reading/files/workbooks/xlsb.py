"""The records of an .xlsb sheet, as Microsoft's specification MS-XLSB numbers them."""

import struct
from collections.abc import Iterator

from engine.base.progress import checkpoint
from engine.reading.files.workbooks.scan import SheetScan
from engine.reading.files.workbooks.xls import error_text

_ROW, _BLANK, _ERROR, _TEXT, _FORMULA_ERROR, _PROPERTIES, _SHEET, _MERGED = 0, 1, 3, 6, 11, 153, 156, 176
_VALUES = range(2, 12)
_NO_HEIGHT = 0x10  # in the twelfth byte of a row


class Scan(SheetScan):
    def __init__(self, workbook: bytes) -> None:
        super().__init__()
        self._book = list(_records(workbook))
        self.marks.is_1904 = any(kind == _PROPERTIES and body[0] & 1 for kind, body in self._book)

    def relation(self, title: str) -> str:
        sheets = (_texts(body[8:]) for kind, body in self._book if kind == _SHEET)
        return next(relation for relation, name in sheets if name == title)

    def _sheet(self) -> Iterator[tuple[int, bytes]]:
        with self._open() as sheet:
            return _records(sheet.read())

    def _used(self) -> tuple[set[int], set[int]]:
        rows, columns, row = set(), set(), 0
        for kind, body in self._sheet():
            if kind in _VALUES:
                rows.add(row)
                columns.add(_number(body))
                self.has_errors |= kind in (_ERROR, _FORMULA_ERROR)
            elif kind == _ROW:
                checkpoint()
                row = _number(body)
                self.marks.hidden += [row] if body[11] & _NO_HEIGHT else []
            elif kind == _MERGED:
                self.marks.spans.append(struct.unpack_from("<3I", body))
        return rows, columns

    def rewritten(self) -> Iterator[bytes]:
        rows, columns = self._places()
        for kind, body in self._sheet():
            if kind in (_ERROR, _FORMULA_ERROR):
                text = error_text(body[8])
                kind, body = _TEXT, body[:8] + struct.pack("<I", len(text)) + text.encode("utf-16-le")
            if kind == _ROW or kind in _VALUES:
                place = (rows if kind == _ROW else columns).get(_number(body))
                if place is None:  # an empty row in a gap
                    continue
                body = struct.pack("<I", place) + body[4:]
            if kind != _BLANK:
                yield _in_sevens(kind) + _in_sevens(len(body)) + body


def _records(content: bytes) -> Iterator[tuple[int, bytes]]:
    """Each begins with its kind and its size, written seven bits to the byte."""
    at = 0
    while at < len(content):
        head = []
        for _ in range(2):
            value = shift = 0
            while content[at] & 0x80:
                value, shift, at = value | (content[at] & 0x7F) << shift, shift + 7, at + 1
            head.append(value | content[at] << shift)
            at += 1
        yield head[0], content[at : (at := at + head[1])]


def _in_sevens(value: int) -> bytes:
    return bytes([value]) if value < 0x80 else bytes([value & 0x7F | 0x80]) + _in_sevens(value >> 7)


def _number(body: bytes) -> int:
    return int.from_bytes(body[:4], "little")


def _texts(body: bytes) -> list[str]:
    stop = 4 + 2 * _number(body)
    return [body[4:stop].decode("utf-16-le"), body[stop + 4 :][: 2 * _number(body[stop:])].decode("utf-16-le")]
