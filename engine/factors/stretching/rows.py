"""What some of the lives add to a regression's likelihood, with its derivatives in the model and the coefficients."""

from dataclasses import replace

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.data.lifedata import LifeData
from engine.fitting.criteria.likelihood import LARGEST_AT_ENTRY
from engine.fitting.derivatives import differentiate, stencil
from engine.fitting.objective import Derivatives
from engine.fitting.space import Point
from engine.models.form import Ages

STEP = 1e-4


class Rows:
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
        offsets = STEP * stencil(k + 1)[0]
        nudged = replace(at, x=[x + offsets[:, index, None] for index, x in enumerate(at.x)])
        logliks = (self.logliks(nudged, moves @ self.columns + offsets[:, k:]) * self.count).transpose(0, 2, 1)
        slopes, bends = differentiate(logliks, np.full(k + 1, STEP))
        gradient = np.hstack([slopes[..., :k].sum(axis=1), slopes[..., k] @ self.columns.T])
        mixed, among = self.columns @ bends[..., k, :k], (self.columns * bends[:, None, :, k, k]) @ self.columns.T
        hessian = np.block([[bends[..., :k, :k].sum(axis=1), mixed.transpose(0, 2, 1)], [mixed, among]])
        return logliks[..., 0].sum(axis=1), gradient, hessian


class WeibullRows:
    """In closed form, for lives without intervals: ln H = shape · (ln t − ln oldest − shift) + level.

    An entry is negative exposure, and the failures enter only through their sums.
    """

    def __init__(self, lives: LifeData, matrix: Floats, cut: slice) -> None:
        lower, entry, count, columns = lives.lower[cut], lives.entry[cut], lives.count[cut], matrix[cut].T
        late, failed = np.flatnonzero(entry), count * lives.is_exact[cut]
        log_lower = np.log(np.where(lower > 0, lower, lives.oldest))
        self._entries, self._exposure = len(late), np.concatenate([count * (lower > 0), -count[late]])
        # ln H is a mix of these rows: the ages' logarithms, the constant, and the columns.
        self._terms = np.empty((2 + len(columns), len(self._exposure)))
        self._terms[0], self._terms[1] = np.concatenate([log_lower, np.log(entry[late])]), 1.0
        self._terms[2:, : len(lower)], self._terms[2:, len(lower) :] = columns, columns[:, late]
        self._failed = self._terms[:, : len(lower)] @ failed

    def loglik(self, at: Point, moves: Floats) -> Floats:
        return self._evaluate(at, moves)[0]

    def derivatives(self, at: Point, moves: Floats) -> Derivatives:
        value, mix, cum = (each[:, 0] for each in self._evaluate(at, moves))
        # How the mix moves with ln shape, with the level, and with each coefficient.
        turns = np.zeros((len(mix), mix.shape[1], mix.shape[1]))
        turns[:, 0], turns[:, 1, 1] = mix, 1.0
        turns[:, 0, 1] -= at.x[1][:, 0, 0]
        turns[:, 2:, 2:] = -mix[:, :1, None] * np.eye(moves.shape[-1])
        moments = (self._terms * (cum * self._exposure)[:, None]) @ self._terms.T
        gradient = (turns @ (self._failed - moments[:, 1])[..., None])[..., 0]
        hessian = -turns @ moments @ turns.transpose(0, 2, 1)
        hessian[:, 0, 0] += gradient[:, 0]
        hessian[:, 0, 2:] = hessian[:, 2:, 0] = hessian[:, 0, 2:] + gradient[:, 2:]
        gradient[:, 0] += self._failed[1]
        return value, gradient, hessian

    def _evaluate(self, at: Point, moves: Floats) -> tuple[Floats, Floats, Floats]:
        log_shape, level = at.x
        shape = np.exp(log_shape)
        mix = np.concatenate([shape, level - shape * at.frame.log_oldest, -shape * moves], axis=-1)
        cum = np.exp(mix @ self._terms)
        value = mix @ self._failed + self._failed[1] * log_shape[..., 0] - self._failed[0] - cum @ self._exposure
        if self._entries:
            value = np.where(cum[..., -self._entries :].max(axis=-1) < LARGEST_AT_ENTRY, value, np.nan)
        return value, mix, cum
