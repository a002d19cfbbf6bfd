"""Least squares between the fitted and the empirical distribution function."""

from collections.abc import Sequence

import numpy as np

from engine.arrays import Floats, Ints
from engine.data.lifedata import LifeData
from engine.data.positions import plotting_positions
from engine.data.survival import estimate_survival
from engine.fitting.criterion import AgeTable, Criterion, padded, rows_of, weighted_sum
from engine.fitting.tally import anchors_of
from engine.models.form import ANCHORS, Coordinates, Form
from engine.progress import checkpoint

EXACT_FIT = 1e-16  # keeps the logarithm finite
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
    ages, shares, weights = points
    every = -(-len(ages) // most)
    return ages[::every], shares[::every], weights[::every] * every


class SquaredError(Criterion):
    """-n/2 × ln(sum of squares): it peaks at the least squares, and is scaled like a log-likelihood."""

    def __init__(self, samples: Sequence[LifeData], points: Sequence[Points]) -> None:
        self.anchors = np.array([anchors_of(data) for data in samples])
        ages, shares, weights = zip(*points)
        # With late entry the estimate is of units that reached the earliest entry age, which leads the other ages.
        self._entry = np.array([[data.entry.min()] for data in samples])
        self._ages = AgeTable(self.anchors, np.hstack([self._entry, padded(ages, self.anchors[:, :1])]))
        self._shares, self._weights = padded(shares, 0), padded(weights, 0)
        self._points = self._weights.sum(axis=1, keepdims=True)
        self.size = 10 + 50 * self._points[:, 0]
        self.width = self._shares.shape[1] + ANCHORS

    def sum_of_squares(self, form: Form, x: Coordinates, samples: Ints) -> Floats:
        checkpoint()
        cum = np.exp(form.curve(x, self._ages.of(samples)).log_cum[..., ANCHORS:])
        at_entry = np.where(rows_of(self._entry, samples)[:, None, :] > 0, cum[..., :1], 0.0)
        errors = np.expm1(at_entry - cum[..., 1:]) + rows_of(self._shares, samples)[:, None, :]
        return weighted_sum(errors * errors, self._weights, samples)

    def value(self, form: Form, x: Coordinates, samples: Ints) -> Floats:
        value: Floats = -rows_of(self._points, samples) / 2 * np.log(self.sum_of_squares(form, x, samples) + EXACT_FIT)
        return value
