"""Least squares between the fitted and the empirical distribution function."""

from collections.abc import Sequence

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.progress import checkpoint
from engine.data.lifedata import LifeData
from engine.data.plotting_positions import plotting_positions
from engine.data.survival import estimate_survival
from engine.fitting.criteria.criterion import AgeTable, Criterion, stretches
from engine.fitting.criteria.weighted_ages import WeightedAges
from engine.fitting.space import Point
from engine.models.form import ANCHORS
from engine.models.tables import rows_of, weighted_sum

EXACT_FIT = 1e-10  # a squared error too small to matter; it keeps the logarithm finite and smooth
Points = tuple[Floats, Floats, Floats]  # ages, shares failed, weights


def empirical_points(data: LifeData) -> Points:
    """The plotting positions; with intervals, Turnbull's estimate at every age at which units were inspected."""
    if not data.has_intervals:
        positions = plotting_positions(data)
        return positions.ages, positions.shares, positions.weights
    ages = np.unique(np.concatenate([data.lower, data.upper]))
    ages = ages[(ages > 0) & (ages < np.inf)]
    return ages, 1 - estimate_survival(data).at(ages), np.ones(len(ages))


def thinned(points: Points, most: int) -> Points:
    """Neighbouring points, averaged."""
    ages, shares, weights = points
    group = np.arange(len(ages)) // max(1, -(-len(ages) // most))
    totals = np.bincount(group, weights)
    return np.bincount(group, weights * ages) / totals, np.bincount(group, weights * shares) / totals, totals


class SquaredError(Criterion):
    """-n/2 × ln(sum of squares): it peaks at the least squares, and is scaled like a log-likelihood."""

    pooled = True

    def __init__(
        self, samples: Sequence[LifeData], points: Sequence[Points], weighted: Sequence[WeightedAges] = ()
    ) -> None:
        super().__init__(weighted or [WeightedAges.of(data) for data in samples])
        self._samples, self._empirical = samples, points
        ages, shares, weights = zip(*points)
        # With late entry the estimate is of units that reached the earliest entry age, which leads the other ages.
        self._entry = np.array([[data.entry.min()] for data in samples])
        self._stretches = [
            (AgeTable(self.anchors, np.hstack([self._entry, own])), failed, weight)
            for own, failed, weight in zip(
                stretches(ages, self.anchors[:, :1]), stretches(shares, 0), stretches(weights, 0)
            )
        ]
        # Beyond a few hundred, more points would only magnify the errors that thinning and rounding make.
        self._points = np.array([[min(own.sum(), 300)] for own in weights])
        self._least = np.array([[EXACT_FIT * own.sum()] for own in weights])
        self.size = 10 + 50 * self._points[:, 0]
        self.ages = max(map(len, ages))

    def coarsened(self, bins: int) -> Criterion:
        return SquaredError(self._samples, [thinned(own, bins) for own in self._empirical], self.weighted)

    def value(self, at: Point, samples: Ints) -> Floats:
        total = rows_of(self._least, samples)
        for table, shares, weights in self._stretches:
            checkpoint()
            cum = np.exp(at.form.curve(at.x, table.of(samples)).log_cum[..., ANCHORS:])
            at_entry = np.where(rows_of(self._entry, samples)[:, None, :] > 0, cum[..., :1], 0.0)
            errors = np.expm1(at_entry - cum[..., 1:]) + rows_of(shares, samples)[:, None, :]
            total = total + weighted_sum(errors * errors, weights, samples)
        value: Floats = -rows_of(self._points, samples) / 2 * np.log(total)
        return value
