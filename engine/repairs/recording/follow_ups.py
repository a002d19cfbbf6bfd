"""Orders that follow a failure so closely that they tell of the same breakdown.

Whatever the Weibull or the lognormal, gaps grow commoner with each doubling of time until they reach their bulk. A
cluster of short gaps with a trough behind it is something else. That needs no fixed number of days.
"""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from engine.base.arrays import Floats
from engine.repairs.runs import Runs

CLEAR, POSSIBLE = 2e-3, 0.1  # p-values; each is the least of many tests, but against a harsh rival
# The rival is early failures of this Weibull shape, given that gaps are so much commoner before a window's end than
# after it, for each doubling of time. The deeper the trough, the less it can be steep early failures.
_RIVALS = ((0.4, 1.5), (0.55, 4.0))
_STRAGGLERS = 0.07  # a p-value
_LOG = 1e-6  # the shape for which time counts by its logarithm
_REACHES = (3.0, 10.0)  # how far to either side of a window's end its gaps are compared
_SHORT = 0.2  # of its own position's usual gap
_MOST_OF_THEM = 0.75
_MOST_ORDERS = 5  # that follow one breakdown, on average; with more, the short gaps are the usual ones
_FEWEST, _WINDOWS = 3, 40
_MARGIN = 1.3  # a window that is too long only costs a little data, and one that is too short leaves a false fall
_ROUND = np.array([1, 1.5, 2, 3, 4, 5, 6, 7, 8, 10])


@dataclass(frozen=True)
class Cluster:
    window: float  # an order within this time of the last is taken for a follow-up
    orders: int
    p: float

    @property
    def is_clear(self) -> bool:
        return self.p < CLEAR


@np.errstate(all="ignore")
def find_cluster(runs: Runs) -> Cluster | None:
    gaps = _Gaps(runs)
    if len(gaps.failed_at) < 2 * _FEWEST:
        return None
    ends = gaps.failed_at[_FEWEST - 1 : -_FEWEST + 1]
    ends = np.unique(ends[np.searchsorted(ends, np.geomspace(ends[0], ends[-1], _WINDOWS) * (1 - 1e-9))])
    p = np.min([gaps.p_of_cluster(ends, reach) for reach in _REACHES], axis=0)
    for best in np.argsort(p)[: np.count_nonzero(p < POSSIBLE)].tolist():
        if _is_short(runs, window := float(ends[best])):
            while gaps.still_falls(window) and _is_short(runs, _MARGIN**2 * window):
                window *= _MARGIN
            window = _rounded_up(_MARGIN * window)
            return Cluster(window, int(np.searchsorted(gaps.failed_at, window, "right")), float(p[best]))
    return None


def merged(runs: Runs, window: float) -> Runs:
    """Each life goes on through its follow-up orders, and no new failure can be seen within `window` of an order."""
    short = runs.repaired & runs.failed & (runs.length <= window)
    dropped = short & np.append(~runs.fresh[1:] & (runs.unseen[1:] == 0), False)
    joined = np.cumsum(~dropped) - ~dropped  # the run that each becomes a part of
    first, kept = np.flatnonzero(np.diff(joined, prepend=-1)), runs.take(~dropped)
    before = np.bincount(joined, runs.length * dropped)
    entry = before + np.maximum(kept.data.entry, window * kept.repaired)
    longer = kept.retimed(before + kept.length, entry, (runs.failed & ~short)[~dropped])
    return replace(longer, fresh=runs.fresh[first], unseen=runs.unseen[first], started=runs.started[first])


class _Gaps:
    """The runs that began at a failure."""

    def __init__(self, runs: Runs) -> None:
        self.failed_at = np.sort(runs.length[runs.repaired & runs.failed])
        self._entries, self._ends = np.sort(runs.data.entry[runs.repaired]), np.sort(runs.length[runs.repaired])
        self._sums: dict[float, list[Floats]] = {}

    def p_of_cluster(self, end: Floats, reach: float) -> Floats:
        before, near, after = (0 * end, end), (end / reach, end), (end, end * reach)
        rate_near, rate_after = (
            self._count(low, high) / self._exposure(low, high, _LOG) for low, high in (near, after)
        )
        p = (
            np.where(rate_near > trough * rate_after, self._p_of_excess(before, after, shape), 1.0)
            for shape, trough in _RIVALS
        )
        return np.asarray(np.minimum(*p))

    def still_falls(self, end: float) -> bool:
        """Where little else fails so young, even a few stragglers would bend the hazard."""
        start, middle, stop = end * np.array([[1.0, 1.0], [2.0, 3.0], [6.0, 9.0]])
        return bool(self._p_of_excess((start, middle), (middle, stop), 1.0).min() < _STRAGGLERS)

    def _p_of_excess(self, first: tuple[Floats, Floats], second: tuple[Floats, Floats], shape: float) -> Floats:
        """Of so many failures in the first span, given those in both, under a Weibull of this shape."""
        seen, later = self._count(*first), self._count(*second)
        own, other = self._exposure(*first, shape), self._exposure(*second, shape)
        return np.asarray(np.nan_to_num(special.betainc(seen, later + 1, own / (own + other)), nan=1.0))

    def _count(self, start: Floats, end: Floats) -> Floats:
        return np.asarray(np.diff(np.searchsorted(self.failed_at, [start, end], "right"), axis=0)[0].astype(float))

    def _exposure(self, start: Floats, end: Floats, shape: float) -> Floats:
        if shape not in self._sums:
            self._sums[shape] = [np.append(0, np.cumsum(ages**shape)) for ages in (self._ends, self._entries)]
        limits = np.array([start, end])
        ends, entries = np.searchsorted(self._ends, limits), np.searchsorted(self._entries, limits)
        to_ends, to_entries = self._sums[shape]
        watched = to_ends[ends] - to_entries[entries] + (entries - ends) * limits**shape
        return np.asarray(watched[1] - watched[0])


def _is_short(runs: Runs, window: float) -> bool:
    """Assets that fail all the time make a cluster too, beside those that do not, a shutdown or a fix."""
    short = runs.repaired & runs.failed & (runs.length <= window)
    long = runs.failed & ~short
    longest_burst = np.bincount(np.cumsum(~short), short).max()
    if short.sum() > _MOST_ORDERS * long.sum() or longest_burst > max(short.sum() / 2, _MOST_ORDERS):
        return False
    usual = runs.by_position(runs.length) / (runs.by_position(long) + 0.5)
    return bool(np.mean(window < _SHORT * usual[runs.position[short]]) >= _MOST_OF_THEM)


def _rounded_up(time: float) -> float:
    steps = _ROUND * 10.0 ** math.floor(math.log10(time))
    return float(f"{steps[np.searchsorted(steps, time * (1 - 1e-9))]:.2g}")
