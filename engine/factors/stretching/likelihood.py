"""The likelihood of lives that factors stretch: ln T = matrix · coefficients + ln T₀."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.progress import checkpoint
from engine.data.lifedata import LifeData
from engine.factors.stretching.rows import STEP, Rows, WeibullRows
from engine.fitting.criteria.criterion import Criterion
from engine.fitting.criteria.extended import ExtendedLikelihood
from engine.fitting.criteria.likelihood import Likelihood
from engine.fitting.objective import Derivatives
from engine.fitting.space import Extra, Point
from engine.models.catalogue import WEIBULL
from engine.models.form import ANCHORS, Ages
from engine.models.inversion import solve_log_age
from engine.models.parameters import REAL

LARGE = 1500  # lives, past which a search starts on a pooled copy
_PART = 8192  # lives that are evaluated at once, and so stay in the processor's cache
_MANY_FAILURES = 1000  # with which the likelihood is all but quadratic in the coefficients


def shrunk(data: LifeData, log_factors: Floats) -> LifeData:
    shrink = np.exp(-log_factors)
    return LifeData(data.lower * shrink, data.upper * shrink, data.entry * shrink, data.count, data.unit)


class StretchedLives(ExtendedLikelihood):
    """Its extra parameters are how far the coefficients lie from a `pilot` guess, whose stretch is already undone.

    So the model's coordinates are anchored to nearly the ages that it will meet.
    """

    def __init__(self, data: LifeData, matrix: Floats, pilot: Floats, pooling: bool = True) -> None:
        stretch = matrix @ pilot
        lives = shrunk(data, stretch)
        super().__init__([lives], [Extra(f"b{column}", REAL, starts=(0.0,)) for column in range(len(pilot))])
        self.pilot, self.pooling, self._lives = pilot, pooling, lives
        self.aligned = len(pilot)
        self._constant = -float((data.count * data.is_exact) @ stretch)
        self._matrix, self._cuts = matrix, [slice(first, first + _PART) for first in range(0, len(data), _PART)]

    def moves(self, at: Point) -> Floats:
        """The extra parameters, along the last axis."""
        return np.concatenate([at.x[0][..., :0], *(at[extra.name] for extra in self.extras)], axis=-1)

    def offset(self, at: Point) -> Floats | float:
        """A stretch of all the lives alike, which the model's own scale could undo.

        An end of the support is reckoned from an anchor, so this keeps the nearest life on that anchor.
        """
        if not _has_end(at):
            return 0.0
        moves = self.moves(at)
        if any(p.role == "start" for p in at.form.parameters):
            firsts = [(rows.log_failed_by - moves @ rows.columns).min(axis=-1, keepdims=True) for rows in self._parts]
            return np.asarray(np.min(firsts, axis=0) - at.frame.log[..., 1:])
        lasts = [(rows.log_reached - moves @ rows.columns).max(axis=-1, keepdims=True) for rows in self._parts]
        return np.asarray(np.nan_to_num(np.max(lasts, axis=0) - at.frame.log_oldest, neginf=0.0))

    def loglik(self, at: Point, samples: Ints) -> Floats:
        moves = self.moves(at)
        if self._is_closed(at):
            return np.asarray(sum((rows.loglik(at, moves) for rows in self._weibulls), start=self._constant))
        offset = self.offset(at)
        parts = (rows.logliks(at, moves @ rows.columns + offset) @ rows.count for rows in self._parts)
        return np.asarray(sum(parts, start=self._constant))

    def derivatives(self, at: Point, samples: Ints) -> Derivatives | None:
        """A life sees the coefficients only through its own stretch, so their number adds no differences."""
        closed, moves = self._is_closed(at), self.moves(at)
        few = (len(self.extras) < 2 or at.form.kinked) and self.ages <= LARGE
        if not closed and (few or _has_end(at)):
            return None
        checkpoint()
        parts = [rows.derivatives(at, moves) for rows in (self._weibulls if closed else self._parts)]
        value, gradient, hessian = (np.sum(each, axis=0) for each in zip(*parts))
        return value + self._constant, gradient, hessian

    def coarsened(self, bins: int) -> Criterion | None:
        if not self.pooling or self.ages <= LARGE or (bins > LARGE and self._lives.failures < _MANY_FAILURES):
            return None
        return _NearPilot(self, Likelihood([self.weighted[0].coarsened(min(bins, 600))]), self._constant)

    def failure_ages(self, at: Point, samples: Ints) -> tuple[Ages | Floats, Floats]:
        if not self._lives.is_exact.any() or (self.ages > LARGE and not (at.form.rugged or _has_end(at))):
            return at.frame, np.zeros((1, ANCHORS))
        if self.ages > LARGE:  # the coefficients then stay by the pilot's
            return super().failure_ages(at, samples)
        log_ages, columns, counts = self._failures
        return Ages(log_ages - self.moves(at) @ columns - self.offset(at)), counts[None]

    @np.errstate(all="ignore")
    def slopes(self, at: Point) -> tuple[Floats, Floats]:
        """Of each life's log-likelihood in its own stretch: the first derivative, and minus the second."""
        nudges = np.array([0.0, STEP, -STEP])[:, None] + self.offset(at)
        shifts = ((rows, self.moves(at) @ rows.columns + nudges) for rows in self._parts)
        here, above, below = np.hstack([rows.logliks(at, shift) * rows.count for rows, shift in shifts])
        return (above - below) / (2 * STEP), (2 * here - above - below) / STEP**2

    def _is_closed(self, at: Point) -> bool:
        return at.form is WEIBULL and not self._lives.has_intervals

    @cached_property
    def _parts(self) -> list[Rows]:
        return [Rows(self._lives, self._matrix, cut) for cut in self._cuts]

    @cached_property
    def _weibulls(self) -> list[WeibullRows]:
        return [WeibullRows(self._lives, self._matrix, cut) for cut in self._cuts]

    @cached_property
    def _failures(self) -> tuple[Floats, Floats, Floats]:
        """Those with the same age and factors are one, whatever the coefficients."""
        table = np.hstack([np.vstack([rows.log_lower, rows.columns])[:, rows.exact] for rows in self._parts])
        distinct, place = np.unique(table, axis=1, return_inverse=True)
        return distinct[0], distinct[1:], np.bincount(place, self._lives.count[self._lives.is_exact]).astype(float)


class PinnedLives(StretchedLives):
    """The last extra parameter is the logarithm of a B-life where the matrix is 0, in units of the oldest age."""

    def __init__(self, data: LifeData, matrix: Floats, share: float) -> None:
        columns = np.column_stack([matrix, np.ones(len(data))])
        super().__init__(data, columns, np.zeros(columns.shape[1]), pooling=False)
        self._level = np.log(-np.log1p(-np.array([share])))

    def offset(self, at: Point) -> Floats:
        oldest = at.frame.log_oldest
        own = solve_log_age(at.form, at.x, at.frame, self._level, oldest + 0 * at.x[0])
        return np.asarray(oldest - np.log(at.form.origin(at.x, at.frame) + np.exp(own)))

    def derivatives(self, at: Point, samples: Ints) -> None:
        return None

    def _is_closed(self, at: Point) -> bool:
        return False


def _has_end(at: Point) -> bool:
    return at.form.end_closeness(at.x) is not None


class _NearPilot(ExtendedLikelihood):
    """The pooled lives at the pilot's coefficients, to which a spring holds them."""

    def __init__(self, whole: StretchedLives, pooled: Likelihood, constant: float) -> None:
        Criterion.__init__(self, pooled.weighted)
        self.samples, self.extras = whole.samples, whole.extras
        self._whole, self._pooled, self._constant = whole, pooled, constant

    def loglik(self, at: Point, samples: Ints) -> Floats:
        moves = self._whole.moves(at)
        spring: Floats = self.weighted[0].failure_count * np.vecdot(moves, moves) / 2
        return self._pooled.value(at, samples) + self._constant - spring
