"""Every cell of a file, before anything is known of its headers."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, count

import numpy as np

from engine.arrays import Ints
from engine.reading import limits
from engine.reading.text import TextColumn

# Looking a cell up among more names than this costs more than storing it again.
_MOST_REMEMBERED = 30_000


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


class GridBuilder:
    """Takes a file a few thousand rows at a time, and keeps only codes and names."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._columns: list[_ColumnBuilder] = []
        self._length = 0

    def add_rows(self, rows: Sequence[list[str]]) -> None:
        widths = set(map(len, rows))
        width = max([1, *widths])
        limits.check_grid(self._name, len(rows), width)
        if widths != {width}:
            rows = [row + [""] * (width - len(row)) for row in rows]
        self.add_cells(list(chain.from_iterable(rows)), width)

    def add_cells(self, cells: list[str], width: int) -> None:
        """Rows of `width` cells, end to end."""
        length = len(cells) // width
        limits.check_grid(self._name, self._length + length, max(width, len(self._columns)))
        while len(self._columns) < width:
            self._columns.append(_ColumnBuilder(self._length))
        for place, column in enumerate(self._columns):
            if place < width:
                column.add(cells[place::width])
            else:
                column.add_blanks(length)
        self._length += length

    def grid(self, separator: str = "", sheet: str = "") -> Grid:
        return Grid(tuple(column.finished() for column in self._columns), separator, sheet)


class _ColumnBuilder:
    def __init__(self, blanks: int) -> None:
        self._codes: defaultdict[str, int] = defaultdict(count(1).__next__)
        self._names = [""]
        self._parts: list[Ints] = []
        self.add_blanks(blanks)

    def add_blanks(self, length: int) -> None:
        self._parts.append(np.zeros(length, dtype=np.int32))

    def add(self, cells: list[str]) -> None:
        self._parts.append(np.fromiter(map(self._codes.__getitem__, cells), dtype=np.int32, count=len(cells)))
        if len(self._codes) > _MOST_REMEMBERED:
            self._store_names()

    def _store_names(self) -> None:
        self._names.extend(map(str.strip, self._codes))
        self._codes.clear()

    def finished(self) -> TextColumn:
        self._store_names()
        return TextColumn(np.concatenate(self._parts), tuple(self._names))
