"""The XML of an .xlsx sheet. Patterns find the few things wanted many times faster than a parser would."""

import re
from collections.abc import Iterator
from functools import cache
from xml.etree import ElementTree

from engine.base.progress import checkpoint
from engine.reading.cells.errors import UNCALCULATED
from engine.reading.files.workbooks.scan import SheetScan

_BLOCK = 2_000_000
_PREFIX = re.compile(rb"(</?)\w+:(?=(?:c|f|v|row|sheetData|mergeCell)[ />])")
_FILLED = re.compile(rb'<c(?: [^>]*?)?? r="([A-Z]+)(\d+)"[^>/]*>(?!</c>)')
_ROW = re.compile(rb"<row\b([^>]*)>")
_CELL = re.compile(rb"<c\b([^>]*?)(?:/>|>(.*?)</c>)", re.DOTALL)
_PLACE = re.compile(rb' r="([A-Z]*)(\d+)"')
_HIDDEN = re.compile(rb' hidden="(?:1|true)"')
_MERGED = re.compile(rb'<mergeCell ref="([A-Z]+)(\d+):[A-Z]+(\d+)"')
_FORMULA = re.compile(rb"<c\b([^>]*)>\s*<f\b(?:[^>]*/>|[^>]*>[^<]*</f>)\s*(?:<v(?: [^>/]*)?>([^<]*)</v>)?")
_TYPE = re.compile(rb' t="\w+"')


class Scan(SheetScan):
    def __init__(self, workbook: bytes) -> None:
        super().__init__()
        self._book = list(ElementTree.fromstring(workbook).iter())
        self.marks.is_1904 = self._says("date1904")
        # Programs that cannot calculate write 0 for every formula, and ask for it to be worked out on opening.
        self._zeros_are_stand_ins = self._says("fullCalcOnLoad")

    def _says(self, attribute: str) -> bool:
        return any(element.get(attribute) in ("1", "true") for element in self._book)

    def relation(self, title: str) -> str:
        sheet = next(each for each in self._book if each.tag.endswith("sheet") and each.get("name") == title)
        return next(value for key, value in sheet.attrib.items() if key.endswith("}id"))

    def _blocks(self) -> Iterator[bytes]:
        """Of whole rows."""
        with self._open() as sheet:
            rest, is_prefixed = b"", None
            while block := sheet.read(_BLOCK):
                checkpoint()
                is_prefixed = b":worksheet" in block[:2000] if is_prefixed is None else is_prefixed
                block = _PREFIX.sub(rb"\1", rest + block) if is_prefixed else rest + block
                whole, end, rest = block.rpartition(b"</row>")
                yield whole + end
            yield rest

    def _used(self) -> tuple[set[int], set[int]]:
        rows: set[bytes] = set()
        letters: set[bytes] = set()
        row, has_zeros, is_unplaced = -1, False, False
        for block in self._blocks():
            cells = _FILLED.findall(block)
            letters.update(cell[0] for cell in cells)
            rows.update(cell[1] for cell in cells)
            is_unplaced |= b"<c>" in block or (not cells and b"</v>" in block)
            if b"hidden=" in block or b"<row>" in block:
                for attributes in _ROW.findall(block):
                    row = int(place[2]) - 1 if (place := _PLACE.search(attributes)) else row + 1
                    self.marks.hidden += [row] if _HIDDEN.search(attributes) else []
            formulas = _FORMULA.findall(block) if b"<f" in block else []
            self.has_errors |= b' t="e"' in block or any(_has_no_value(*formula) for formula in formulas)
            self._zeros_are_stand_ins &= all(value in (b"0", b"") for _, value in formulas)
            has_zeros |= bool(formulas)
            self.marks.spans += [(int(a) - 1, int(b) - 1, _column(left)) for left, a, b in _MERGED.findall(block)]
        self.has_errors |= has_zeros and self._zeros_are_stand_ins
        if is_unplaced:  # such cells follow one another, and leave no gap to squeeze
            return set(), set()
        return {int(number) - 1 for number in rows}, set(map(_column, letters))

    def rewritten(self) -> Iterator[bytes]:
        rows, columns = self._places()

        def moved(place: re.Match[bytes]) -> bytes:
            return b' r="%s%d"' % (_letters(columns[_column(place[1])]), rows[int(place[2]) - 1] + 1)

        def mended(cell: re.Match[bytes]) -> bytes:
            attributes, body = cell.groups()
            if not body:
                return b"" if self.is_squeezed else cell[0]
            formula = _FORMULA.match(cell[0])
            if b' t="e"' in attributes:
                attributes = _TYPE.sub(b' t="str"', attributes)
            elif formula and (self._zeros_are_stand_ins or _has_no_value(*formula.groups())):
                attributes, body = _TYPE.sub(b"", attributes) + b' t="str"', b"<v>%s</v>" % UNCALCULATED.encode()
            return b"<c%s>%s</c>" % (_PLACE.sub(moved, attributes) if self.is_squeezed else attributes, body)

        for block in self._blocks():
            yield _CELL.sub(mended, block)


def _has_no_value(attributes: bytes, value: bytes | None) -> bool:
    """A formula may well give empty text."""
    return not value and b' t="str"' not in attributes


@cache
def _column(letters: bytes) -> int:
    return sum((letter - ord("@")) * 26**power for power, letter in enumerate(letters[::-1])) - 1


@cache
def _letters(column: int) -> bytes:
    return (_letters(column // 26 - 1) if column >= 26 else b"") + bytes([ord("A") + column % 26])
