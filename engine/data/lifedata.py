"""Lives: what is known of the age at which each unit failed."""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from engine.base.arrays import Floats, Ints, Mask
from engine.base.errors import InputError

_ROUNDING = 1e-12  # of an age: some thousand times the last bit, as the difference of two readings can lose


class LifeData:
    """Each row says that `count` units, watched from age `entry`, failed between `lower` and `upper`.

    Equal bounds are a failure at that age, an infinite `upper` is a suspension, and `lower` 0 is a failure some time
    before `upper`. The arrays are read-only. Ages that differ only by the rounding of arithmetic are made equal.

    With `only_rate`, the ages are even shares of a total time: they give a constant rate, and say nothing of a shape.
    """

    def __init__(
        self,
        lower: ArrayLike,
        upper: ArrayLike | None = None,
        entry: ArrayLike | None = None,
        count: ArrayLike | None = None,
        unit: str = "",
        only_rate: bool = False,
    ) -> None:
        self.lower = _column("lower", lower, None)
        self.upper = self.lower if upper is None else _column("upper", upper, len(self))
        self.entry = _column("entry", 0.0 if entry is None else entry, len(self))
        self.count = _column("count", 1.0 if count is None else count, len(self))
        self.unit, self.only_rate = unit, only_rate
        self._refuse_impossible_rows()
        self._join_near_ties()

    def __len__(self) -> int:
        return len(self.lower)

    def __repr__(self) -> str:
        return f"LifeData({self.failures} failures, {self.suspensions} suspensions)"

    @cached_property
    def is_exact(self) -> Mask:
        return np.equal(self.lower, self.upper)

    @cached_property
    def is_suspended(self) -> Mask:
        return np.equal(self.upper, np.inf)

    @cached_property
    def is_interval(self) -> Mask:
        return ~(self.is_exact | self.is_suspended)

    @cached_property
    def units(self) -> int:
        return int(self.count.sum())

    @cached_property
    def suspensions(self) -> int:
        return int(self.count @ self.is_suspended)

    @property
    def failures(self) -> int:
        """Those in an interval too."""
        return self.units - self.suspensions

    @cached_property
    def has_late_entry(self) -> bool:
        return bool(self.entry.any())

    @cached_property
    def has_intervals(self) -> bool:
        return bool(self.is_interval.any())

    @cached_property
    def oldest(self) -> float:
        """The greatest age at which anything was seen."""
        return float(np.where(self.is_suspended, self.lower, self.upper).max(initial=0.0))

    def take(self, rows: Mask | Ints) -> LifeData:
        return LifeData(
            self.lower[rows], self.upper[rows], self.entry[rows], self.count[rows], self.unit, self.only_rate
        )

    def with_resolution(self, step: float) -> LifeData:
        """Read each exact failure time as rounded to the nearest `step`."""
        if not 0 < step < math.inf:
            raise InputError(f"The resolution is {step:g}; it must be a number above 0.")
        half = np.where(self.is_exact, step / 2, 0.0)
        return LifeData(
            np.maximum(self.lower - half, self.entry),
            self.upper + half,
            self.entry,
            self.count,
            self.unit,
            self.only_rate,
        )

    def _join_near_ties(self) -> None:
        """0.1 + 0.2 and 0.3 are one age. Apart, they would be a spike for a fit and two steps for Kaplan-Meier."""
        is_other = (self.upper != self.lower) & (self.upper < np.inf)
        ages = np.concatenate([self.lower, self.upper[is_other], self.entry[self.entry > 0]])
        ages.sort()
        steps = ages[1:] - ages[:-1]
        is_near = steps <= _ROUNDING * ages[1:]
        if not (is_apart := steps[is_near] > 0).any():
            return
        # A million ages have a near tie or two by chance, so only those that move are looked up.
        near = np.flatnonzero(is_near)
        firsts, moving = ages[near[np.diff(near, prepend=-2) > 1]], ages[near[is_apart] + 1]

        def joined(values: Floats) -> Floats:
            if not (moves := np.isin(values, moving)).any():
                return values
            column = values.copy()
            column[moves] = firsts[np.searchsorted(firsts, values[moves]) - 1]
            column.flags.writeable = False
            return column

        self.lower, self.upper, self.entry = map(joined, (self.lower, self.upper, self.entry))

    def _refuse_impossible_rows(self) -> None:
        lower, upper, entry, count = self.lower, self.upper, self.entry, self.count
        rules = [
            ((lower >= 0) & (lower < np.inf), "the age must be a finite number, 0 or more"),
            (upper >= lower, "the upper age must be a number, and not below the lower one"),
            (upper > 0, "a failure at age 0 must be given as an interval from 0"),
            ((entry >= 0) & (entry <= lower), "the entry age must lie between 0 and the age"),
            ((count >= 1) & (count <= 1e15) & (count == np.floor(count)), "the count must be a whole number above 0"),
        ]
        for holds, rule in rules:
            if not holds.all():
                row = int(holds.argmin())
                values = f"lower {lower[row]:g}, upper {upper[row]:g}, entry {entry[row]:g}, count {count[row]:g}"
                raise InputError(f"Life {row + 1} ({values}): {rule}.")


def _column(name: str, values: ArrayLike, length: int | None) -> Floats:
    try:
        column = np.array(values, dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError(f"'{name}' must hold numbers.") from error
    if column.ndim == 0:
        column = np.full(1 if length is None else length, column)
    if column.ndim != 1 or length not in (None, len(column)):
        raise InputError(f"'{name}' must be a flat list with one number for each life.")
    column.flags.writeable = False
    return column
