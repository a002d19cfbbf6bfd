"""A look through one sheet of a zipped workbook, before its values are read."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from typing import IO

from engine.reading.files.workbooks.sheet import Marks, squeezed

_SMALL_GRID = 200_000  # cells

Opener = Callable[[], IO[bytes]]


class SheetScan(ABC):
    """After `read`, `rows` and `columns` are those of the sheet that the grid will have."""

    def __init__(self) -> None:
        self.marks = Marks()
        self.rows: Sequence[int] = ()
        self.columns: Sequence[int] = ()
        self.is_squeezed = self.has_errors = False

    @property
    def needs_rewriting(self) -> bool:
        return self.is_squeezed or self.has_errors

    def read(self, opener: Opener) -> None:
        self._open = opener
        rows, columns = self._used()
        height, width = max(rows, default=-1) + 1, max(columns, default=-1) + 1
        self.rows, self.columns = range(height), range(width)
        if height * width > max(_SMALL_GRID, 2 * len(rows) * len(columns)) or width > 2 * len(columns) + 100:
            self.rows, self.columns, self.is_squeezed = squeezed(rows), squeezed(columns), True
            places = self._places()[1]
            self.marks.spans = [(top, end, places[left]) for top, end, left in self.marks.spans if left in places]

    def _places(self) -> tuple[dict[int, int], dict[int, int]]:
        return {row: at for at, row in enumerate(self.rows)}, {column: at for at, column in enumerate(self.columns)}

    @abstractmethod
    def relation(self, title: str) -> str:
        """The id by which the workbook refers to the sheet's file."""

    @abstractmethod
    def _used(self) -> tuple[set[int], set[int]]:
        """The rows and the columns that hold a value. It also fills in the marks."""

    @abstractmethod
    def rewritten(self) -> Iterator[bytes]:
        """The sheet with its cells in their new places, and its errors as text."""
