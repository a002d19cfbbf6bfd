"""Columns of ages and of counts."""

import numpy as np

from engine.base.arrays import Floats, Mask
from engine.reading.cells.numbers import Numbers, finest_step
from engine.reading.cells.units import factor
from engine.reading.ledger import Fate
from engine.reading.rows.draft import Draft
from engine.reading.rows.meanings import Meaning
from engine.reading.rows.rows import Rows

_OLDEST = 1e100


class Ages:
    """Reads columns of ages into one unit: the recipe's, or else the file's."""

    def __init__(self, rows: Rows, *roles: str) -> None:
        self._rows = rows
        own = rows.unit_of(*roles)
        self._numbers = {}
        for role in roles:
            self._numbers[role] = rows.numbers(role, own, own)
            own = own or self._numbers[role].unit
        self.unit = rows.recipe.unit or own
        self._factor = factor(own, self.unit)
        self.step = self._factor * finest_step(np.concatenate([numbers.values for numbers in self._numbers.values()]))
        if self._factor != 1:
            rows.account.append(f"Ages were turned from {own} into {self.unit}.")

    def marks(self, role: str) -> Numbers:
        return self._numbers[role]

    def faults(self, role: str, may_be_open: bool = False, may_be_marked: bool = False) -> dict[str, Mask]:
        numbers = self._numbers[role]
        is_marked = (numbers.above | numbers.below) & (not may_be_marked)
        is_endless = (numbers.values > _OLDEST) & ~(may_be_open & np.isinf(numbers.values))
        return {"not a number": numbers.unreadable | is_marked | is_endless, "a negative age": numbers.values < 0}

    def values(self, role: str) -> Floats:
        return np.where(np.abs(self._numbers[role].values) > _OLDEST, np.nan, self._numbers[role].values) * self._factor

    def checked(self, role: str, may_be_open: bool = False, may_be_marked: bool = False) -> Floats:
        """NaN where blank or open. Rows that hold no age are left out."""
        for reason, faulty in self.faults(role, may_be_open, may_be_marked).items():
            self._rows.leave_out(faulty, reason, role)
        return self.values(role)


def read_counts(rows: Rows, role: str = "count", blank: float = np.nan) -> Floats:
    numbers = rows.numbers(role)
    counts = np.where(np.isnan(numbers.values) & ~numbers.unreadable, blank, numbers.values)
    counts = np.where(rows.having(role), counts, 1.0 if np.isnan(blank) else blank)
    is_whole = (counts >= 0) & (counts <= 1e15) & (counts == np.floor(counts))
    rows.leave_out(~is_whole, "the count is not a whole number", role)
    return np.where(is_whole, counts, 0.0)


def drafted(rows: Rows, ages: Ages, lower: Floats, upper: Floats, meanings: Floats, others: Floats | int = 0) -> Draft:
    """`others` counts further units on each row, for which it is kept."""
    entry, count = np.nan_to_num(ages.checked("entry")), read_counts(rows)
    lower = np.where((lower == 0) & (upper > entry) & (upper < np.inf), entry, lower)
    rows.leave_out(entry > lower, "ends before it entered observation", "entry")
    rows.record(count + others == 0, Fate.IGNORED, "a count of 0")
    rows.record((lower == 0) & (upper == np.inf), Fate.IGNORED, "a suspension of no length")
    running = (upper == np.inf) & (meanings != Meaning.RENEWAL) & (meanings != Meaning.END)
    kept = np.flatnonzero(rows.open)
    return Draft(kept, lower[kept], upper[kept], running[kept], ages.unit, ages.step, entry[kept], count[kept])
