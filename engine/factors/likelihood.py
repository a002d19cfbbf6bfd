"""The likelihood of lives that factors stretch: ln T = matrix · coefficients + ln T₀."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.progress import checkpoint
from engine.data.lifedata import LifeData
from engine.fitting.criterion import Criterion
from engine.fitting.derivatives import differentiate, stencil
from engine.fitting.extended import ExtendedLikelihood
from engine.fitting.likelihood import LARGEST_AT_ENTRY, Likelihood
from engine.fitting.objective import Derivatives
from engine.fitting.space import Extra, Point
from engine.models.catalogue import WEIBULL
from engine.models.form import ANCHORS, Ages
from engine.models.inversion import solve_log_age
from engine.models.parameters import REAL

LARGE = 1500  # lives, past which a search starts on a pooled copy
_PART = 8192  # lives that are evaluated at once, and so stay in the processor's cache
_STEP = 1e-4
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
        self._constant = -float((data.count * data.is_exact) @ stretch)
        cuts = (slice(first, first + _PART) for first in range(0, len(data), _PART))
        self._parts = [_Rows(lives, matrix, cut) for cut in cuts]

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
            return np.asarray(sum((rows.weibull(at, moves) for rows in self._parts), start=self._constant))
        offset = self.offset(at)
        parts = (rows.logliks(at, moves @ rows.columns + offset) @ rows.count for rows in self._parts)
        return np.asarray(sum(parts, start=self._constant))

    def derivatives(self, at: Point, samples: Ints) -> Derivatives | None:
        """A life sees the coefficients only through its own stretch, so their number adds no differences."""
        closed, moves = self._is_closed(at), self.moves(at)
        few = len(self.extras) < (2 if len(at.x) < 3 else 5) and self.ages <= LARGE
        if not closed and (few or _has_end(at)):
            return None
        checkpoint()
        parts = [rows.weibull_derivatives(at, moves) if closed else rows.derivatives(at, moves) for rows in self._parts]
        value, gradient, hessian = (np.sum(each, axis=0) for each in zip(*parts))
        return value + self._constant, gradient, hessian

    def coarsened(self, bins: int) -> Criterion | None:
        if not self.pooling or self.ages <= LARGE or (bins > LARGE and self._lives.failures < _MANY_FAILURES):
            return None
        return _NearPilot(self, Likelihood([self.weighted[0].coarsened(min(bins, 600))]), self._constant)

    def failure_ages(self, at: Point, samples: Ints) -> tuple[Ages | Floats, Floats]:
        if not self._lives.is_exact.any():
            return at.frame, np.zeros((1, ANCHORS))
        if self.ages > LARGE:  # the coefficients then stay by the pilot's
            return super().failure_ages(at, samples)
        log_ages, columns, counts = self._failures
        return Ages(log_ages - self.moves(at) @ columns - self.offset(at)), counts[None]

    @np.errstate(all="ignore")
    def slopes(self, at: Point) -> tuple[Floats, Floats]:
        """Of each life's log-likelihood in its own stretch: the first derivative, and minus the second."""
        nudges = np.array([0.0, _STEP, -_STEP])[:, None] + self.offset(at)
        shifts = ((rows, self.moves(at) @ rows.columns + nudges) for rows in self._parts)
        here, above, below = np.hstack([rows.logliks(at, shift) * rows.count for rows, shift in shifts])
        return (above - below) / (2 * _STEP), (2 * here - above - below) / _STEP**2

    def _is_closed(self, at: Point) -> bool:
        return at.form is WEIBULL and not self._lives.has_intervals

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


class _Rows:
    """Some of the lives. A shift is the logarithm of each one's stretch, along the last axis."""

    def __init__(self, lives: LifeData, matrix: Floats, cut: slice) -> None:
        self.columns, self.count = np.ascontiguousarray(matrix[cut].T), lives.count[cut]
        self.exact, self._begun = lives.is_exact[cut], lives.lower[cut] > 0
        self._within, self._late = np.flatnonzero(lives.is_interval[cut]), np.flatnonzero(lives.entry[cut])
        self.log_lower = np.log(np.where(self._begun, lives.lower[cut], 1.0))
        self.log_reached, self.log_failed_by = np.where(self._begun, self.log_lower, -np.inf), np.log(lives.upper[cut])
        self._log_upper, self._log_entry = self.log_failed_by[self._within], np.log(lives.entry[cut][self._late])

    def logliks(self, at: Point, shift: Floats) -> Floats:
        def cum_at(log_ages: Floats, rows: Ints) -> Floats:
            return np.exp(at.curve(Ages(log_ages - shift[..., rows])).log_cum)

        curve = at.curve(Ages(self.log_lower - shift))
        cum = np.where(self._begun, np.exp(curve.log_cum), 0.0)
        logliks: Floats = np.where(self.exact, curve.log_hazard - shift, 0.0) - cum
        if len(within := self._within):
            logliks[..., within] += np.log(-np.expm1(cum[..., within] - cum_at(self._log_upper, within)))
        if len(self._late):
            at_entry = cum_at(self._log_entry, self._late)
            logliks[..., self._late] += np.where(at_entry < LARGEST_AT_ENTRY, at_entry, np.nan)
        return logliks

    def derivatives(self, at: Point, moves: Floats) -> Derivatives:
        k = len(at.x)
        offsets = _STEP * stencil(k + 1)[0]
        nudged = replace(at, x=[x + offsets[:, index, None] for index, x in enumerate(at.x)])
        logliks = (self.logliks(nudged, moves @ self.columns + offsets[:, k:]) * self.count).transpose(0, 2, 1)
        slopes, bends = differentiate(logliks, np.full(k + 1, _STEP))
        gradient = np.hstack([slopes[..., :k].sum(axis=1), slopes[..., k] @ self.columns.T])
        mixed, among = self.columns @ bends[..., k, :k], (self.columns * bends[:, None, :, k, k]) @ self.columns.T
        hessian = np.block([[bends[..., :k, :k].sum(axis=1), mixed.transpose(0, 2, 1)], [mixed, among]])
        return logliks[..., 0].sum(axis=1), gradient, hessian

    def weibull(self, at: Point, moves: Floats) -> Floats:
        return self._weibull_terms(at, moves)[0]

    def weibull_derivatives(self, at: Point, moves: Floats) -> Derivatives:
        """ln H = shape · (ln t − ln oldest − shift) + level, whose slopes are `rise`, 1 and −shape · column."""
        value, rise, cum, failed_rise = (each[:, 0] for each in self._weibull_terms(at, moves))
        _, columns, _, failures, failed_columns, _ = self._linear
        shape = np.exp(at.x[0][:, 0])
        slopes = np.concatenate([rise[:, None], np.ones_like(rise)[:, None], -shape[..., None] * columns], axis=1)
        weighted = slopes * cum[:, None]
        gradient = np.hstack([failed_rise[:, None], failures + 0 * shape, -shape * failed_columns]) - weighted.sum(-1)
        hessian = -weighted @ slopes.transpose(0, 2, 1)
        hessian[:, 0, 0] += gradient[:, 0]
        hessian[:, 0, 2:] = hessian[:, 2:, 0] = hessian[:, 0, 2:] + gradient[:, 2:]
        gradient[:, 0] += failures
        return value, gradient, hessian

    def _weibull_terms(self, at: Point, moves: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        log_ages, columns, exposure, failures, failed_columns, failed_logs = self._linear
        (log_shape, level), oldest = at.x, at.frame.log_oldest
        rise = np.exp(log_shape) * (log_ages - oldest - moves @ columns)
        cum = np.exp(rise + level) * exposure
        failed_rise = np.exp(log_shape[..., 0]) * (failed_logs - failures * oldest[..., 0] - moves @ failed_columns)
        value = failed_rise + failures * (log_shape + level)[..., 0] - failed_logs - cum.sum(axis=-1)
        if len(self._late):
            at_entry = (cum / exposure)[..., -len(self._late) :].max(axis=-1)
            value = np.where(at_entry < LARGEST_AT_ENTRY, value, np.nan)
        return value, rise, cum, failed_rise

    @cached_property
    def _linear(self) -> tuple[Floats, Floats, Floats, float, Floats, float]:
        """The ages with exposure, where an entry counts against it; and the sums over the failures."""
        rows, failed = np.r_[np.flatnonzero(self._begun), self._late], self.count * self.exact
        exposure = np.r_[self.count[self._begun], -self.count[self._late]]
        columns = self.columns if self._begun.all() and not len(self._late) else self.columns[:, rows]
        exposed = np.r_[self.log_lower[self._begun], self._log_entry], columns, exposure
        return *exposed, float(failed.sum()), self.columns @ failed, float(failed @ self.log_lower)
