"""A column of times of day, joined to its dates."""

import re
from dataclasses import dataclass

import numpy as np

from engine.base.arrays import Floats, Mask
from engine.data.text_column import TextColumn
from engine.reading.cells.dates import parse_times_of_day
from engine.reading.cells.kinds import sample
from engine.reading.cells.units import DAY

_WITH_POINT = re.compile(r"([0-2]?\d)(?:[.,](\d\d?))?")


@dataclass(frozen=True, eq=False)
class Clocks:
    seconds: Floats  # since midnight; NaN where blank or unreadable
    is_unreadable: Mask
    remark: str = ""  # on how they were written


def read_clocks(column: TextColumn, as_released: bool = False) -> Clocks:
    remark, written = "", [_WITH_POINT.fullmatch(cell) for cell in sample(column)]
    # Below 1 they would all be a spreadsheet's shares of a day.
    if not as_released and all(written) and any(found and found[2] and int(found[1]) for found in written):
        is_decimal = any(found and int((found[2] or "").ljust(2, "0")) > 59 for found in written)
        remark = "10.5 was read as half past ten" if is_decimal else "10.30 was read as half past ten"
        column = TextColumn(column.codes, tuple(_with_colon(name, is_decimal) for name in column.names))
    seconds = parse_times_of_day(column)
    return Clocks(np.where(column.is_written(), seconds, np.nan), np.isnan(seconds), remark)


def _with_colon(cell: str, is_decimal: bool) -> str:
    if not (found := _WITH_POINT.fullmatch(cell)):
        return cell
    fraction = int((found[2] or "").ljust(2, "0"))
    minutes, seconds = divmod(fraction * 36, 60) if is_decimal else (fraction, 0)
    return f"{found[1]}:{minutes:02}:{seconds:02}"


def has_own_times(seconds: Floats) -> bool:
    """Whether these are full timestamps. Dates that a database wrote at noon, or at local midnight, are not."""
    times = np.unique(seconds[~np.isnan(seconds)][:1_000] % DAY)
    return len(times) > 2 or (len(times) == 2 and np.ptp(times) % (DAY - 3_600) not in (0, 3_600))
