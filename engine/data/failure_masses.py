"""Where the failures fall, by maximum likelihood and without a model: the table behind every empirical curve.

Failures can be placed only within *cells*: an exact failure age, or one of Turnbull's innermost intervals (as Frydman
amended them for late entry). In the cells' cumulative hazards the likelihood is concave, so its maximum is global.
"""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.errors import InputError
from engine.base.progress import checkpoint
from engine.data.lifedata import LifeData

_TOLERANCE = 1e-6
_MOST_STEPS = 2000


@dataclass(frozen=True, eq=False)
class FailureMasses:
    """One entry for each cell (start, end] that holds failures, in order of age. An exact age has start = end."""

    starts: Floats
    ends: Floats
    failures: Floats
    at_risk: Floats
    counted: bool = True  # false where intervals overlap: the numbers are then expected ones
    converged: bool = True

    @property
    def reliability(self) -> Floats:
        """Just after each cell."""
        return np.cumprod(1 - self.failures / self.at_risk)


_found: WeakKeyDictionary[LifeData, FailureMasses] = WeakKeyDictionary()


def failure_masses(data: LifeData) -> FailureMasses:
    """It is kept, since every estimate starts from it."""
    if data not in _found:
        is_plain = not data.failures or not (data.has_intervals or data.has_late_entry)
        _found[data] = _at_exact_ages(data) if is_plain else _in_cells(data)
    return _found[data]


def _at_exact_ages(data: LifeData) -> FailureMasses:
    ages, place = np.unique(data.lower, return_inverse=True)
    failures, leaving = (np.bincount(place, count, len(ages)) for count in (data.count * data.is_exact, data.count))
    held = failures > 0
    return FailureMasses(ages[held], ages[held], failures[held], np.cumsum(leaving[::-1])[::-1][held])


def _in_cells(data: LifeData) -> FailureMasses:
    starts, ends, entered, first, stop = _cells(data)
    survivors = _covering(entered, first, data.count, len(ends))
    failed = ~data.is_suspended
    first, stop, count = first[failed], stop[failed], data.count[failed]

    # A cell that nobody is known to have outlived takes all who reach it.
    fatal = np.append(np.flatnonzero(survivors == 0), len(ends))
    stop = np.minimum(stop, fatal[np.searchsorted(fatal, first)] + 1)

    counted, converged = bool((stop - first == 1).all()), True
    if counted:
        failures = np.bincount(first, count, len(ends))
        at_risk = survivors + failures
    else:
        failures, at_risk, converged = _share_out(first, stop, count, survivors)
    held = failures > 0
    return FailureMasses(starts[held], ends[held], failures[held], at_risk[held], counted, converged)


def require_failures(data: LifeData, estimate: str) -> None:
    if not data.failures:
        raise InputError(f"{estimate} needs at least one failure.")


def _cells(data: LifeData) -> tuple[Floats, Floats, Ints, Ints, Ints]:
    """The cells' starts and ends, and for each row how many cells lie before its entry, lower and upper age."""
    ages, ranks = np.unique(np.concatenate([data.entry, data.lower, data.upper]), return_inverse=True)
    # Each age gets two slots, so that an exact failure is the interval from just before its age.
    entry, lower, upper = 2 * ranks.reshape(3, -1) + 1
    lower = lower - data.is_exact
    entry = np.minimum(entry, lower)
    opens, closes = np.zeros((2, 2 * len(ages)), dtype=bool)
    opens[lower] = closes[entry] = closes[upper[~data.is_suspended]] = True
    slots = np.flatnonzero(opens | closes)
    is_cell = opens[slots[:-1]] & closes[slots[1:]]
    start, end = slots[:-1][is_cell], slots[1:][is_cell]
    before = np.cumsum(np.bincount(end, minlength=len(opens)))
    return ages[start // 2], ages[end // 2], before[entry], before[lower], before[upper]


def _covering(first: Ints, stop: Ints, weights: Floats, cells: int) -> Floats:
    """For each cell, the total weight of the ranges first ≤ cell < stop."""
    return np.cumsum(np.bincount(first, weights, cells + 1) - np.bincount(stop, weights, cells + 1))[:-1]


def _running_total(values: Floats) -> Floats:
    return np.concatenate([[0.0], np.cumsum(values)])


def _share_out(first: Ints, stop: Ints, count: Floats, survivors: Floats) -> tuple[Floats, Floats, bool]:
    """The expected failures and units at risk in each cell, where a failure may lie in several."""
    cells = len(survivors)
    ranges, same = np.unique(first * (cells + 1) + stop, return_inverse=True)
    (first, stop), count = np.divmod(ranges, cells + 1), np.bincount(same, count)
    fatal = survivors == 0
    doubtful = ~fatal[stop - 1]  # a range that ends in a fatal cell is certain to hold its failure
    hazard, converged = np.zeros(cells), True
    if doubtful.any():
        hazard, converged = _Likelihood(first[doubtful], stop[doubtful], count[doubtful], survivors).maximise()

    # Reliability starts afresh after a fatal cell, for the units that entered later.
    before = _running_total(hazard)[:-1]
    afresh = np.maximum.accumulate(np.where(np.roll(fatal, 1), before, 0.0))
    reaching = np.exp(afresh - before)
    chance = np.where(fatal, 1.0, -np.expm1(-hazard))
    mass = _running_total(reaching * chance)
    failures = reaching * chance * _covering(first, stop, count / (mass[stop] - mass[first]), cells)
    failures[_covering(first, stop, count, cells) == 0] = 0
    return failures, failures / np.where(chance > 0, chance, 1.0), converged


class _Likelihood:
    """Σ count·ln(1 − exp(−hazard within the range)) − Σ survivors·hazard, over the cells' cumulative hazards.

    EM steps settle exact failures quickly, and iterative convex minorant steps settle wide intervals, so the two
    alternate (Wellner and Zhan's hybrid).
    """

    def __init__(self, first: Ints, stop: Ints, count: Floats, survivors: Floats) -> None:
        covered = _covering(first, stop, count, len(survivors))
        self.open = covered > 0
        place = _running_total(self.open).astype(int)
        self.first, self.stop, self.count = place[first], place[stop], count
        self.survivors, self.covered = survivors[self.open], covered[self.open]
        self.cells = len(self.survivors)

    def maximise(self) -> tuple[Floats, bool]:
        spread = _covering(self.first, self.stop, self.count / (self.stop - self.first), self.cells)
        hazard = spread / (self.survivors + self.covered)
        converged = False
        for _ in range(_MOST_STEPS):
            checkpoint()
            growth = (self._pull(hazard) + self.covered) / (self.survivors + self.covered)
            # At the maximum no cell gains from more hazard, and none that has some gains from less.
            converged = growth.max() < 1 + _TOLERANCE and growth[hazard > 1e-12].min(initial=1) > 1 - _TOLERANCE
            if converged:
                break
            hazard = self._minorant_step(hazard * growth)
        everywhere = np.zeros(len(self.open))
        everywhere[self.open] = hazard
        return everywhere, bool(converged)

    def _within(self, hazard: Floats) -> Floats:
        total = _running_total(hazard)
        return np.asarray(total[self.stop] - total[self.first])

    def _pull(self, hazard: Floats) -> Floats:
        return _covering(self.first, self.stop, self.count / np.expm1(self._within(hazard)), self.cells)

    def _value(self, hazard: Floats) -> float:
        with np.errstate(divide="ignore"):
            return float(self.count @ np.log(-np.expm1(-self._within(hazard))) - self.survivors @ hazard)

    def _minorant_step(self, hazard: Floats) -> Floats:
        from scipy.optimize import isotonic_regression

        odds = 1 / np.expm1(self._within(hazard))
        slope = -np.diff(self._pull(hazard) - self.survivors, append=0.0)
        bend = self.count * odds * (1 + odds)
        curvature = np.bincount(self.first, bend, self.cells + 1) + np.bincount(self.stop, bend, self.cells + 1)
        # A cell closed only by a late entry bends no term of the likelihood.
        weights = np.maximum(curvature[1:], 1e-3 * curvature[curvature > 0].min())
        target = isotonic_regression(np.cumsum(hazard) + slope / weights, weights=weights).x
        proposal = np.diff(np.maximum(target, 0.0), prepend=0.0)
        value = self._value(hazard)
        for step in 0.5 ** np.arange(20):
            trial = np.asarray((1 - step) * hazard + step * proposal)
            if self._value(trial) >= value - 1e-14 * abs(value):
                return trial
        return hazard
