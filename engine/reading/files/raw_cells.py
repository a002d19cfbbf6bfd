"""Every cell of a file, before anything is known of its headers."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from engine.base.arrays import Ints
from engine.base.notes import Note
from engine.base.progress import checkpoint
from engine.data.packed import WIDEST, Packed, distinct
from engine.data.text_column import TextColumn
from engine.reading.ambiguities import Question
from engine.reading.files import limits

# Two characters that no cell holds end the cells and the rows of a block.
CELL_END, ROW_END = "\0", "\x1a"
_BATCH = 5_000  # rows
_MOST_UNPACKED = 30_000  # names of one column
_IS_SPACE = np.array([chr(code).isspace() and code < 128 for code in range(256)])
_MOST_PADDING = 300  # spaces; any more are dropped only when the cell is looked at


@dataclass(frozen=True, eq=False)
class Grid:
    """Cells have no outer spaces. `separator` is empty for a workbook."""

    columns: tuple[TextColumn, ...]
    separator: str = ""
    numbers: Ints | None = None  # of the rows in the file, unless they count from 1
    hidden: Sequence[int] | Ints = ()  # the numbers of such rows
    has_headers: bool = False  # known to, in its first row
    is_1904: bool = False  # the year from which its serial numbers count
    notes: tuple[Note, ...] = ()
    code_page: str = ""  # empty for Unicode
    question: Question | None = None  # that must be answered before the cells are trusted

    def __len__(self) -> int:
        return len(self.columns[0]) if self.columns else 0

    def row(self, index: int) -> list[str]:
        return [column[index] for column in self.columns]


class Sheet(NamedTuple):
    """Its cells are read only when they are asked for."""

    title: str
    grid: Callable[[], Grid]
    is_visible: bool = True


def grid_of_rows(name: str, rows: Sequence[Iterable[Any]], text: Callable[[Any], str]) -> Grid:
    """`text` writes each value that is not a string."""

    def cell(value: object) -> str:
        return value.replace(CELL_END, "").replace(ROW_END, "") if isinstance(value, str) else text(value)

    builder = GridBuilder(name)
    for start in range(0, len(rows), _BATCH):
        checkpoint(start / len(rows))
        builder.add_block(row_block(map(cell, row) for row in rows[start : start + _BATCH]))
    return builder.grid()


def row_block(rows: Iterable[Iterable[str]]) -> bytes:
    return "".join(CELL_END.join(row) + ROW_END for row in rows).encode(errors="replace")


class GridBuilder:
    """Takes a file a few thousand rows at a time, and keeps only their bytes and where each cell stops."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._blocks: list[bytes] = []
        self._stops: list[Ints] = []  # of each block: a row for each column. A missing cell stops where its row does
        self._size = self._length = self._width = 0

    def add_block(self, block: bytes) -> None:
        if not block:
            return
        text = np.frombuffer(block, dtype=np.uint8)
        stops = np.flatnonzero((text == ord(CELL_END)) | (text == ord(ROW_END))).astype(np.int32)
        last_cells = np.flatnonzero(text[stops] == ord(ROW_END))
        widths = np.diff(last_cells, prepend=-1)
        width = int(widths.max())
        self._length, self._width = self._length + len(widths), max(self._width, width)
        limits.check_grid(self._name, self._length, self._width)
        if widths.min() < width:
            stops = stops[np.minimum((last_cells - widths + 1)[:, None] + np.arange(width), last_cells[:, None])]
        self._stops.append(np.ascontiguousarray(stops.reshape(-1, width).T) + np.int32(self._size))
        self._blocks.append(block)
        self._size += len(block)

    def grid(self, separator: str = "") -> Grid:
        if not self._blocks:
            return Grid((), separator)
        buffer = b"".join([*self._blocks, bytes(WIDEST)])
        self._blocks.clear()
        before = np.roll(np.concatenate([stops[-1] for stops in self._stops]), 1)
        before[0] = -1
        columns = []
        for place in range(self._width):
            checkpoint()
            stops = np.concatenate([stops[min(place, len(stops) - 1)] for stops in self._stops])
            columns.append(_column(_stripped(buffer, np.minimum(before + 1, stops), stops.copy())))
            before = stops
        return Grid(tuple(columns), separator)


def _stripped(buffer: bytes, starts: Ints, stops: Ints) -> Packed:
    text = np.frombuffer(buffer, dtype=np.uint8)
    for edges, inside, step in ((starts, 0, 1), (stops, -1, -1)):
        padded = np.flatnonzero(text[edges + inside] <= ord(" "))
        for _ in range(_MOST_PADDING):
            padded = padded[_IS_SPACE[text[edges[padded] + inside]] & (starts[padded] < stops[padded])]
            if not len(padded):
                break
            edges[padded] += step
    return Packed(buffer, starts, stops)


def _column(cells: Packed) -> TextColumn:
    if len(cells) > _MOST_UNPACKED:
        some = cells.take(np.sort(np.random.default_rng(0).choice(len(cells), _MOST_UNPACKED // 2, replace=False)))
        if len(distinct(some.fingerprints())[0]) > 0.998 * len(some):  # too few repeats to be worth finding
            return TextColumn(np.arange(len(cells), dtype=np.int32), cells)
    firsts, codes = distinct(cells.fingerprints())
    names = cells.take(firsts)
    return TextColumn(codes, names if len(names) > _MOST_UNPACKED else tuple(names))
