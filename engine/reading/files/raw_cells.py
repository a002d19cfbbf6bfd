"""Every cell of a file, before anything is known of its headers."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from engine.base.arrays import Ints
from engine.base.progress import checkpoint
from engine.data.packed import WIDEST, Packed, distinct
from engine.data.text_column import TextColumn
from engine.reading.files import limits

# Two characters that no cell holds end the cells and the rows of a block.
CELL_END, ROW_END = "\0", "\x1a"
_MOST_UNPACKED = 30_000  # names of one column
_IS_SPACE = np.array([chr(code).isspace() and code < 128 for code in range(256)])
_MOST_PADDING = 300  # spaces; any more are dropped only when the cell is looked at


@dataclass(frozen=True, eq=False)
class Grid:
    """Index 0 is the file's first row. Cells have no outer spaces. `separator` is empty for a workbook."""

    columns: tuple[TextColumn, ...]
    separator: str = ""
    sheet: str = ""

    def __len__(self) -> int:
        return len(self.columns[0]) if self.columns else 0

    def row(self, index: int) -> list[str]:
        return [column[index] for column in self.columns]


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

    def grid(self, separator: str = "", sheet: str = "") -> Grid:
        if not self._blocks:
            return Grid((), separator, sheet)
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
        return Grid(tuple(columns), separator, sheet)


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
