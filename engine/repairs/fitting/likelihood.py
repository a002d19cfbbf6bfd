"""The likelihood of a process, for a batch of logs. A position's own multiplier is integrated out."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.progress import checkpoint
from engine.data.lifedata import LifeData
from engine.fitting.criteria.by_parts import LEAST_LOG
from engine.fitting.criteria.extended import ExtendedLikelihood
from engine.fitting.criteria.likelihood import LARGEST_AT_ENTRY
from engine.fitting.criteria.power_law import PowerLaw, is_power_law
from engine.fitting.derivatives import stencil
from engine.fitting.objective import Derivatives, Exact
from engine.fitting.space import Extra, Point, Space
from engine.models.form import ANCHORS, Ages
from engine.models.parameters import NOT_NEGATIVE, REAL, Domain
from engine.models.tables import padded, rows_of, weighted_sum
from engine.repairs.repair import FIXED_Q, Repair, carried, starting_ages, wear_before
from engine.repairs.runs import Runs

SPREAD = Extra("spread", NOT_NEGATIVE, starts=(0.3,))
DRIFT = Extra("trend", REAL, starts=(0.0,))  # the change in ln h from the start of the first run to that of the last
# Its profile has several peaks, and one of them often lies next to 0.
Q = Extra("q", Domain(0, 1, closed=True), starts=(0.002, 0.06, 0.6))


def virtual_lives(runs: Runs, repair: Repair) -> LifeData:
    """The runs at the ages that the hazard sees. Where positions are alike, their likelihood is that of the process."""
    began = starting_ages(repair, FIXED_Q.get(repair, 0.5), runs)
    ended = began + runs.length
    data = runs.data
    return LifeData(ended, np.where(runs.failed, ended, np.inf), began + data.entry, data.count, data.unit)


class ProcessLikelihood(ExtendedLikelihood):
    """ℓ = Σ ln h(v) over the failures + Σ ln E[zⁿ·exp(-z·Λ)] over the positions, with n failures and Λ expected."""

    def __init__(self, logs: Sequence[Runs], repair: Repair, extras: Sequence[Extra] = (SPREAD,)) -> None:
        self._repair, self._width = repair, max(map(len, logs))
        self._has_entries = repair != "renewal" or any(runs.data.has_late_entry for runs in logs)
        lives = [virtual_lives(runs, repair) for runs in logs]
        super().__init__(lives, [*[Q] * (repair not in FIXED_Q), *extras], self._width * (1 + self._has_entries))
        # Padding has no weight, and sits at an age where every term is finite.
        self._length = padded([runs.length for runs in logs], self.anchors[:, :1])
        self._entry = padded([runs.data.entry for runs in logs], 0)
        self._failures = padded([runs.data.count * runs.failed for runs in logs], 0)
        self._watched = padded([runs.data.count * (runs.watched > 0) for runs in logs], 0)
        self._follows = padded([1.0 * ~runs.fresh for runs in logs], 0) > 0
        self._wear = padded([wear_before(runs) for runs in logs], 0)
        self._worn = carried(self._wear, self._follows, 1.0)
        self._last = padded([1.0 * runs.last for runs in logs], self._width - 1).astype(int)
        self._counts = padded([runs.by_position(runs.failed) for runs in logs], 0)
        self._calendar = padded([(runs.started - runs.starts[0]) / runs.starts[1] for runs in logs], 0)
        most = int(self._counts.max())
        self._beyond = np.array([_more_than(counts, most) for counts in self._counts])
        with np.errstate(divide="ignore"):
            began = FIXED_Q.get(repair, 0) * self._worn[:, None]
            self._fixed_ages = Ages.of(self._ends_and_entries(began, np.arange(len(logs))))

    def loglik(self, at: Point, samples: Ints) -> Floats:
        at_failures, exposures = self.terms(at, samples)
        if "spread" not in at.extras or not at["spread"].any():
            return np.asarray(at_failures - exposures.sum(axis=-1))
        survived = self.log_survival(at, samples, self.by_position(exposures, samples))
        return np.asarray(at_failures + self.from_spread(at, samples) + survived.sum(axis=-1))

    def exact(self, space: Space) -> Exact | None:
        """With a Weibull hazard and positions alike, only q is left to differences."""
        is_plain = all(extra is Q or space.fixed.get(extra.name) == 0 for extra in self.extras)
        if space.held or not is_plain or not is_power_law(space.model.form):
            return None

        def derivatives(z: Floats, steps: Floats, samples: Ints) -> Derivatives:
            checkpoint()
            at = space.point(
                z[:, None] + stencil(z.shape[1] - 2)[0] @ np.eye(z.shape[1])[2:] * steps[:, None], self.frame(samples)
            )
            law = PowerLaw(z, at.anchored(self._ages(at, samples)).log)
            failures, exposure = (rows_of(each, samples)[..., None] for each in self._weights)
            value, gradient, hessian = law.derivatives(law.log_hazard, steps[:, 2:], failures, exposure)
            entered = law.cum[:, 0, ANCHORS + self._width :].max(axis=-1, initial=0.0)
            return np.where(entered < LARGEST_AT_ENTRY, value, np.nan), gradient, hessian

        return derivatives

    @cached_property
    def _weights(self) -> list[Floats]:
        """The failures and the exposure at the anchors, the runs' ends and their entries."""
        return [
            np.hstack([np.zeros_like(self.anchors), at_ends, *[at_entries] * self._has_entries])
            for at_ends, at_entries in ((self._failures, 0 * self._failures), (self._watched, -self._watched))
        ]

    def terms(self, at: Point, samples: Ints) -> tuple[Floats, Floats]:
        """Σ ln h at the failures, and the hazard that each run went through."""
        ages, width = self._ages(at, samples), self._width
        curve = at.curve(ages)
        total = weighted_sum(np.maximum(curve.log_hazard[..., :width], LEAST_LOG), self._failures, samples)
        cum = curve.cum()
        exposures = cum[..., :width]
        if self._has_entries:
            entered = cum[..., width:] * (ages.value[..., width:] > 0) if at.form.whole_line else cum[..., width:]
            total = np.where(entered.max(axis=-1) < LARGEST_AT_ENTRY, total, np.nan)
            exposures = exposures - entered
        if "trend" in at.extras:
            levels = at["trend"] * self.of(self._calendar, samples)
            total, exposures = total + weighted_sum(levels, self._failures, samples), exposures * np.exp(levels)
        return np.where(total > -1e200, total, np.nan), exposures * rows_of(self._watched, samples)[:, None]

    def by_position(self, exposures: Floats, samples: Ints) -> Floats:
        totals = np.take_along_axis(exposures.cumsum(axis=-1), self.of(self._last, samples), axis=-1)
        totals[..., 1:] -= totals[..., :-1].copy()
        return totals

    def from_spread(self, at: Point, samples: Ints) -> Floats:
        """Σ ln E[zⁿ]"""
        return weighted_sum(np.log1p(at["spread"] * np.arange(self._beyond.shape[1])), self._beyond, samples)

    def log_survival(self, at: Point, samples: Ints, expected: Floats) -> Floats:
        """ln(E[zⁿ·exp(-z·Λ)] / E[zⁿ]) for each position."""
        spread = np.maximum(at["spread"], 1e-100)
        return np.asarray(-(1 / spread + self.of(self._counts, samples)) * np.log1p(spread * expected))

    def failure_ages(self, at: Point, samples: Ints) -> tuple[Ages | Floats, Floats]:
        if self._repair in FIXED_Q:
            return super().failure_ages(at, samples)
        return self._ages(at, samples).value[..., : self._width], rows_of(self._failures, samples)

    @staticmethod
    def of(table: np.ndarray, samples: Ints) -> np.ndarray:
        """Each run's row, with an axis for its points."""
        return rows_of(table, samples)[:, None]

    def _ages(self, at: Point, samples: Ints) -> Ages:
        if self._repair in FIXED_Q:
            return Ages(rows_of(self._fixed_ages.log, samples), rows_of(self._fixed_ages.value, samples))
        if self._repair == "kijima1":
            worn = self.of(self._worn, samples)
        else:
            worn = carried(self.of(self._wear, samples), self.of(self._follows, samples), at["q"])
        return Ages.of(self._ends_and_entries(at["q"] * worn, samples))

    def _ends_and_entries(self, began: Floats, samples: Ints) -> Floats:
        tables = (self._length, self._entry)[: 1 + self._has_entries]
        return np.concatenate([began + self.of(table, samples) for table in tables], axis=-1)


def _more_than(counts: Floats, most: int) -> Floats:
    """How many positions have more than 0, 1, 2, … failures."""
    return np.asarray((len(counts) - np.bincount(counts.astype(int), minlength=most + 1).cumsum())[:most].astype(float))
