"""What a cell or a column holds, judged by its look."""

from collections import Counter
from enum import StrEnum
from functools import lru_cache

import numpy as np

from engine.base.text import fold
from engine.data.text_column import TextColumn
from engine.reading.cells.dates import is_date, is_time_of_day
from engine.reading.cells.numbers import is_number

_SAMPLE = 200


class Kind(StrEnum):
    EMPTY = "empty"
    CLOCK = "time of day"
    DATE = "date"
    NUMBER = "number"
    TEXT = "text"


@lru_cache(maxsize=8192)
def kind_of(cell: str) -> Kind:
    cell = cell.strip()
    if not fold(cell):
        return Kind.EMPTY
    if is_time_of_day(cell):
        return Kind.CLOCK
    if is_number(cell):
        return Kind.NUMBER
    return Kind.DATE if is_date(cell) else Kind.TEXT


def is_value(cell: str) -> bool:
    return kind_of(cell[:100]) not in (Kind.EMPTY, Kind.TEXT)


def sample(column: TextColumn) -> list[str]:
    """Some of the column's values, from all along it, without the missing ones."""
    used = np.flatnonzero(column.counts())
    names = (column.names[code] for code in used[:: len(used) // _SAMPLE + 1].tolist())
    return [name for name in names if fold(name)]


def kind_of_column(column: TextColumn) -> Kind:
    kinds = Counter(kind_of(name[:100]) for name in sample(column))
    if kinds[Kind.CLOCK] and kinds[Kind.NUMBER]:  # 12:30 beside 410:15 is a duration
        kinds[Kind.NUMBER] += kinds.pop(Kind.CLOCK)
    return max(Kind, key=lambda kind: kinds[kind])
