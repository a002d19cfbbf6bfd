"""Fits a table to the width of a page. Lengths are in points."""

import unicodedata
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from pathlib import Path

import matplotlib
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from engine.charts.drawing.printing import house_style
from engine.reports.document import Table, shown
from engine.reports.formats.text import writable

FONTS = Path(matplotlib.get_data_path(), "fonts", "ttf")
PADDING = 4.0  # on either side of a cell
_GAP = 14.0
_SIZES = (8.0, 7.5, 7.0)
_LONGEST_WORD = 11.0  # in ems; a longer one may be broken


@dataclass(frozen=True)
class Part:
    """Some of a table's columns, side by side."""

    columns: list[int]
    widths: list[float]
    break_from: list[int]  # words of this many characters may not fit; 0 where all do
    size: float
    gaps: list[float]  # after each column, where numbers would otherwise touch the text that follows


def fit_columns(table: Table, room: float) -> list[Part]:
    """Text wraps first, then the type shrinks, and at last the table goes on below with its first column repeated."""
    needs = [_Need(table, column) for column in range(len(table.headers))]
    for size in _SIZES:
        if sum(need.least(size) for need in needs) <= room:
            return [_share_room(needs, size, room)]
    size, groups = _SIZES[1], [needs[:2]]
    for need in needs[2:]:
        if sum(each.least(size) for each in [*groups[-1], need]) > room:
            groups.append(needs[:1])
        groups[-1].append(need)
    return [_share_room(group, size, room) for group in groups]


class _Need:
    """How wide a column must be, and would like to be."""

    def __init__(self, table: Table, column: int) -> None:
        self.column, header = column, table.headers[column]
        cells = {(shown(row[column]), index in table.highlighted) for index, row in enumerate(table.rows)}
        # A number stays on one line with its unit.
        whole = self.is_numeric = table.is_numeric(column)
        pieces = {(piece, bold) for text, bold in cells for piece in ([text] if whole else text.split())}
        pieces |= {(word, True) for word in header.split()}
        self.words = [(word, _ems(word, bold)) for text, bold in pieces for word in text.split()]
        self._least = min(max((_ems(*piece) for piece in pieces), default=1.0), _LONGEST_WORD * (1.5 if whole else 1))
        self._most = max(self._least, *(_ems(*cell) for cell in [*cells, (header, True)]))

    def least(self, size: float) -> float:
        return self._least * size + 2 * PADDING + 0.5

    def wanted(self, size: float) -> float:
        """Beyond the least."""
        return (self._most - self._least) * size


def _share_room(needs: list[_Need], size: float, room: float) -> Part:
    """Modest wants are met in full, and the rest share alike."""
    widths = {need: need.least(size) for need in needs}
    for served, need in enumerate(sorted(needs, key=lambda need: need.wanted(size))):
        widths[need] += min(need.wanted(size), (room - sum(widths.values())) / (len(needs) - served))
    spare = (room - sum(widths.values())) / len(needs)
    final = [widths[need] + spare for need in needs]
    break_from = [
        min((len(word) for word, ems in need.words if ems * size > width - 2 * PADDING), default=0)
        for need, width in zip(needs, final)
    ]
    gaps = [min(spare, _GAP) * (need.is_numeric and not after.is_numeric) for need, after in pairwise(needs)]
    return Part([need.column for need in needs], final, break_from, size, [*gaps, 0.0])


def _ems(text: str, bold: bool) -> float:
    return sum(_advance(character, bold) for character in writable(" ".join(text.split())))


@cache
def _advance(character: str, bold: bool) -> float:
    if unicodedata.east_asian_width(character) in "WF":
        return 1.0
    font = FontProperties(fname=FONTS / ("DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf"), size=1)
    with house_style():
        width, framed = (
            text_to_path.get_text_width_height_descent(t, font, False)[0] for t in ("||", f"|{character}|")
        )
    return float(framed - width)
