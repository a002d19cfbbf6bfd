"""A sheet's values as the text that a CSV would hold, whatever format they came in."""

import datetime
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace

import numpy as np

from engine.base.errors import Cancelled, InputError
from engine.reading.files.raw_cells import Grid, grid_of_rows

_WIDEST_GAP = 20  # empty rows or columns

Span = tuple[int, int, int]  # the first row, the last row and the column of a cell that is merged downwards


@dataclass
class Marks:
    """What a sheet says beside its values. Rows and columns count from 0."""

    errors: dict[tuple[int, int], str] = field(default_factory=dict)
    hidden: list[int] = field(default_factory=list)
    spans: list[Span] = field(default_factory=list)
    is_1904: bool = False


def sheet_grid(name: str, rows: list[list[object]], marks: Marks, true_rows: Sequence[int] = ()) -> Grid:
    """`true_rows` says where each row stands in a sheet that was `squeezed`. Marks have the sheet's own rows."""
    numbers = np.array(true_rows[: len(rows)]) if true_rows else np.arange(len(rows))
    for (row, column), text in marks.errors.items():
        if row < len(rows):
            _put(rows[row], column, text)
    for first, last, column in marks.spans:  # such a cell belongs to each of its rows
        top, stop = np.searchsorted(numbers, (first, last + 1)).tolist()
        if top < stop and numbers[top] == first and column < len(rows[top]):
            for cells in rows[top + 1 : stop]:
                _put(cells, column, rows[top][column])
    grid = grid_of_rows(name, rows, _text)
    return replace(grid, numbers=numbers + 1, hidden=np.array(marks.hidden, dtype=int) + 1, is_1904=marks.is_1904)


def _put(cells: list[object], column: int, value: object) -> None:
    cells += [""] * (column + 1 - len(cells))
    cells[column] = value


def squeezed(used: Iterable[int]) -> list[int]:
    """The rows, or columns, to keep. A wide gap shrinks to one, so that a stray cell far away costs nothing."""
    kept: list[int] = []
    for place in sorted(used):
        after = kept[-1] + 1 if kept else 0
        kept += range(after, place + 1) if place - after <= _WIDEST_GAP else (after, place)
    return kept


def _text(value: object) -> str:
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    if isinstance(value, datetime.datetime):
        with suppress(OverflowError):  # the last instant of 9999 stands for "no end"
            value += datetime.timedelta(seconds=0.5)  # a serial number seldom lands on the second
        return value.isoformat(" ", "seconds")
    if isinstance(value, datetime.timedelta):
        seconds = abs(round(value.total_seconds()))
        return f"{'-' * (value.days < 0)}{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    return str(value)


@contextmanager
def refusing_damage(name: str) -> Iterator[None]:
    try:
        yield
    except (InputError, Cancelled, KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except BaseException as error:  # a panic in the Rust reader is not an Exception
        if "password" in repr(error).lower():
            raise locked(name) from error
        raise InputError(f"{name} is damaged, or not a workbook. Save the data again as .xlsx or CSV.") from error


def locked(name: str) -> InputError:
    return InputError(f"{name} is protected by a password. Open it, and save a copy without one.")
