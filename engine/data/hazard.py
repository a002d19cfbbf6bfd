"""The hazard and the density that the data show by themselves.

A failure known only to an interval is shared out as Turnbull's estimate has it, evenly within each of its cells.
"""

import math
from dataclasses import dataclass

import numpy as np

from engine.base.arrays import Floats
from engine.base.errors import InputError
from engine.data.failure_masses import failure_masses, require_failures
from engine.data.lifedata import LifeData

_MOST_BINS = 40
_FEWEST_IN_A_BIN = 3


@dataclass(frozen=True, eq=False)
class Histogram:
    """A height for each bin between neighbouring edges; NaN where no unit was watched."""

    edges: Floats
    heights: Floats


@dataclass(frozen=True, eq=False)
class Curve:
    x: Floats
    y: Floats


def life_table_hazard(data: LifeData, edges: Floats | None = None) -> Histogram:
    """The failures in each bin over the time that units spent in it. Unless given, bins widen to hold a few each."""
    record = _Record(data, "A life table")
    if edges is None:
        edges = _merge_sparse(record.even_edges(), record)
    failures, exposure = record.within(edges)
    return Histogram(edges, failures / np.where(exposure > 0, exposure, np.nan))


def density_histogram(data: LifeData, edges: Floats | None = None) -> Histogram:
    """The estimated share failing in each bin over its width. The area falls short of 1 by what outlived the data."""
    record = _Record(data, "A histogram")
    if edges is None:
        edges = record.even_edges()
    shares = -np.diff(record.drops.reliability, prepend=1.0)
    return Histogram(edges, np.diff(record.reached(shares, edges)) / np.diff(edges))


def smoothed_hazard(data: LifeData, points: int = 200) -> Curve:
    """A local linear fit to failures over exposure (Nielsen and Tanggaard), which has no bias at either end.

    The kernel is Epanechnikov's. Its width follows the normal reference rule, and grows where failures are sparse.
    """
    if data.failures < 5:
        raise InputError("A smoothed hazard needs at least five failures.")
    record = _Record(data, "A smoothed hazard")
    edges, ages = record.grid(1000), record.grid(points)
    failures, exposure = record.within(edges)
    distance = (edges[:-1] + edges[1:]) / 2 - ages[:, None]
    scaled = distance / _bandwidths(record, ages, np.abs(distance), failures)[:, None]
    kernel = np.maximum(1 - scaled**2, 0.0)
    s0, s1, s2 = ((kernel * scaled**power) @ exposure for power in range(3))
    with np.errstate(divide="ignore", invalid="ignore"):
        hazard = (s2 * (kernel @ failures) - s1 * ((kernel * scaled) @ failures)) / (s0 * s2 - s1**2)
    watched = exposure[np.clip(np.searchsorted(edges, ages) - 1, 0, None)] > 0
    return Curve(ages, np.where(watched & np.isfinite(hazard), np.maximum(hazard, 0.0), np.nan))


def total_time_on_test(data: LifeData) -> Curve:
    """The scaled curve from (0, 0) to (1, 1): concave for a rising hazard, convex for a falling one.

    Under censoring it integrates the product-limit estimate, and both axes are scaled to the last failure, so a
    constant hazard still gives the diagonal.
    """
    record = _Record(data, "A total-time-on-test plot")
    drops = record.drops
    after = drops.reliability
    before = np.append(1.0, after[:-1])
    gaps = drops.starts - np.append(record.start, drops.ends[:-1])
    time = np.cumsum(before * gaps + (before + after) / 2 * (drops.ends - drops.starts))
    if time[-1] == 0:
        raise InputError("A total-time-on-test plot needs units that were watched for some time before they failed.")
    return Curve(np.append(0.0, (1 - after) / (1 - after[-1])), np.append(0.0, time / time[-1]))


class _Record:
    """The failures and the exposure between any two ages."""

    def __init__(self, data: LifeData, purpose: str) -> None:
        require_failures(data, purpose)
        self.data, self.drops = data, failure_masses(data)
        self.start, self.end = float(data.entry.min()), data.oldest
        if self.end <= self.start:
            raise InputError(f"{purpose} needs units that were watched for some time.")

    def reached(self, amounts: Floats, ages: Floats) -> Floats:
        """How much of the cells' amounts lies at or before each age. The first bin includes its left edge."""
        done, part, _ = self._place(ages)
        total = np.append(0.0, np.cumsum(amounts))[done] + np.append(amounts, 0.0)[done] * part
        return np.where(ages <= self.start, 0.0, total)

    def within(self, edges: Floats) -> tuple[Floats, Floats]:
        data, drops = self.data, self.drops
        suspended = data.is_suspended
        done, part, width = self._place(edges)
        middles = (drops.starts + drops.ends) / 2
        failed = np.append(0.0, np.cumsum(drops.failures))[done]
        since_failing = failed * edges - np.append(0.0, np.cumsum(drops.failures * middles))[done]
        since_failing += np.append(drops.failures, 0.0)[done] * width * part**2 / 2
        since_entering = _time_since(data.entry, data.count, edges)
        since_leaving = _time_since(data.lower[suspended], data.count[suspended], edges)
        exposure = np.diff(since_entering - since_leaving - since_failing)
        rounding = 1e-14 * data.units * edges[1:]
        return np.diff(self.reached(drops.failures, edges)), np.where(exposure > rounding, exposure, 0.0)

    def quantiles(self, shares: Floats) -> Floats:
        """Of the ages at which failures were seen."""
        total = np.cumsum(self.drops.failures)
        return np.asarray(self.drops.ends[np.searchsorted(total, shares * total[-1])])

    def grid(self, points: int) -> Floats:
        """Ages over the whole range, closer together where the failures are."""
        even = np.linspace(self.start, self.end, points // 2)
        return np.unique(np.append(even, self.quantiles(np.linspace(0, 1, points // 2))))

    def even_edges(self) -> Floats:
        """Rice's number of bins over the failures, and one more for any long stretch after them."""
        bins = min(math.ceil(2 * self.data.failures ** (1 / 3)), _MOST_BINS)
        last = self.quantiles(np.array([0.995]))[0]
        if self.end - last < (last - self.start) / bins:
            last = self.end
        edges = np.append(np.linspace(self.start, last, bins + 1), self.end)
        # The data cannot tell the two sides of an edge within a cell apart, so it moves to the cell's end.
        done, part, _ = self._place(edges)
        return np.unique(np.where(part > 0, np.append(self.drops.ends, self.end)[done], edges))

    def _place(self, ages: Floats) -> tuple[Floats, Floats, Floats]:
        """For each age: the cells that have ended, and the share passed and the width of the next."""
        done = np.searchsorted(self.drops.ends, ages, side="right")
        start = np.append(self.drops.starts, np.inf)[done]
        width = np.append(self.drops.ends - self.drops.starts, 0.0)[done]
        return done, np.maximum(ages - start, 0.0) / np.where(width > 0, width, 1.0), width


def _time_since(events: Floats, count: Floats, ages: Floats) -> Floats:
    """Σ count·(age − event) over the events before each of the sorted ages."""
    bins, size = np.searchsorted(ages, events), len(ages) + 1
    units, moment = (np.cumsum(np.bincount(bins, weights, size))[:-1] for weights in (count, count * events))
    return np.asarray(units * ages - moment)


def _merge_sparse(edges: Floats, record: _Record) -> Floats:
    failed = record.reached(record.drops.failures, edges)
    kept = [0]
    for edge in range(1, len(edges) - 1):
        left = failed[-1] - failed[edge]
        if failed[edge] - failed[kept[-1]] >= _FEWEST_IN_A_BIN and not 0 < left < _FEWEST_IN_A_BIN:
            kept.append(edge)
    return edges[[*kept, -1]]


def _bandwidths(record: _Record, ages: Floats, distance: Floats, failures: Floats) -> Floats:
    total = record.data.failures
    low, high = record.quantiles(np.array([0.25, 0.75]))
    spread = (high - low) / 1.349 or (record.end - record.start) / 4
    # A bathtub is far from normal, and the rule's full width of 2.34 would flatten its walls.
    least = max(1.5 * spread * total**-0.2, 1.5 * float(np.median(record.drops.ends - record.drops.starts)))
    nearest = np.argsort(distance, axis=1)
    enough = (np.cumsum(failures[nearest], axis=1) >= min(2 * math.sqrt(total), 0.8 * total)).argmax(axis=1)
    each = np.arange(len(ages))
    # Near either end the window keeps its full length, by reaching further inward.
    reach = np.maximum(least, 2 * least - np.minimum(ages - record.start, record.end - ages))
    return np.asarray(np.hypot(reach, distance[each, nearest[each, enough]]))
