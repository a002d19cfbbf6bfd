"""The one likelihood: exact failures, suspensions, intervals, late entry and counts."""

from collections.abc import Iterable, Sequence
from functools import cached_property, reduce

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.progress import checkpoint
from engine.data.lifedata import LifeData
from engine.fitting.criteria.by_parts import LEAST_LOG, by_parts
from engine.fitting.criteria.criterion import AgeTable, Criterion, stretches
from engine.fitting.criteria.weibull import solve_power
from engine.fitting.objective import Derivatives, Exact
from engine.fitting.optimum import Optimum
from engine.fitting.space import Point, Space
from engine.models.distribution import Distribution
from engine.models.form import ANCHORS, Ages, Coordinates, Form
from engine.models.inversion import curve_at
from engine.models.tables import rows_of, weighted_sum

# With late entry, ℓ is a difference of cumulative hazards. Past this size its digits are rounding, and invent maxima.
LARGEST_AT_ENTRY = 1e6
IMPOSSIBLE = -1e200  # a log-likelihood below this holds a LEAST_LOG


class Likelihood(Criterion):
    pooled = True

    def solved(self, space: Space) -> Sequence[Optimum | None]:
        return solve_power(space, self.weighted)

    def coarsened(self, bins: int) -> Criterion:
        return Likelihood([own.coarsened(bins) for own in self.weighted])

    def failures(self, at: Point, samples: Ints) -> Iterable[tuple[Ages, Floats]]:
        return ((table.of(samples), rows_of(failures, samples)) for table, failures, _ in self._timed)

    def exact(self, space: Space) -> Exact | None:
        partwise = None if space.held or self._intervals else by_parts(space.model.form)

        def derivatives(z: Floats, steps: Floats, samples: Ints) -> Derivatives | None:
            assert partwise
            checkpoint()
            found = [
                partwise(
                    z, steps, table.of(samples), *(rows_of(each, samples)[..., None] for each in (failures, exposure))
                )
                for table, failures, exposure in self._timed
            ]
            value, gradient, hessian = (reduce(np.add, terms) for terms in zip(*found))
            if self._entered_late:
                value = self.value(space.point(z[:, None], self.frame(samples)), samples)[:, 0]
            return np.where(value > IMPOSSIBLE, value, np.nan), gradient, hessian

        return derivatives if partwise else None

    def value(self, at: Point, samples: Ints) -> Floats:
        form, x = at.form, at.x
        total: Floats = np.zeros((len(samples), 1))
        for table, failures, exposure in self._timed:
            checkpoint()
            curve = form.curve(x, table.of(samples))
            cum = curve.cum()
            total = total + weighted_sum(np.maximum(curve.log_hazard, LEAST_LOG), failures, samples)
            total = total - weighted_sum(cum, exposure, samples)
            if self._entered_late:
                at_entry = (cum * (rows_of(exposure, samples)[:, None, :] < 0)).max(axis=-1)
                total = np.where(at_entry < LARGEST_AT_ENTRY, total, np.nan)
        for table, within in self._intervals:
            checkpoint()
            ages = table.of(samples)
            cum, middle = np.exp(form.curve(x, ages).log_cum), ANCHORS + within.shape[1]
            at_lower = np.where(ages.value[..., ANCHORS:middle] > 0, cum[..., ANCHORS:middle], 0.0)
            total = total + weighted_sum(_log_chance_between(at_lower, cum[..., middle:]), within, samples)
        return np.where(total > IMPOSSIBLE, total, np.nan)

    @cached_property
    def _entered_late(self) -> bool:
        return any((own.exposure < 0).any() for own in self.weighted)

    @cached_property
    def _timed(self) -> list[tuple[AgeTable, Floats, Floats]]:
        """Padding has no weight, and sits at ages where every term is finite."""
        unweighted = np.zeros_like(self.anchors)
        columns = self._cut("ages", self.anchors[:, :1]), self._cut("failures", 0), self._cut("exposure", 0)
        return [
            (AgeTable(self.anchors, ages), np.hstack([unweighted, failures]), np.hstack([unweighted, exposure]))
            for ages, failures, exposure in zip(*columns)
        ]

    @cached_property
    def _intervals(self) -> list[tuple[AgeTable, Floats]]:
        columns = self._cut("lower", 0), self._cut("upper", self.anchors[:, :1]), self._cut("within", 0)
        return [(AgeTable(self.anchors, np.hstack([lower, upper])), within) for lower, upper, within in zip(*columns)]

    def _cut(self, field: str, filler: Floats | float) -> list[Floats]:
        return stretches([getattr(own, field) for own in self.weighted], filler)


def loglik_of(life: Distribution, data: LifeData) -> float:
    return float(row_logliks(life.model.form, life.coordinates, life.frame, data) @ data.count)


def row_logliks(form: Form, x: Coordinates, frame: Ages, data: LifeData) -> Floats:
    """What one unit of each row adds to the likelihood, along the last axis."""

    def curve(ages: Floats) -> tuple[Floats, Floats]:
        log_cum, log_hazard = curve_at(form, x, frame, Ages.of(ages))
        return np.where(ages > 0, np.exp(log_cum), 0.0), log_hazard

    at_lower, log_hazard = curve(data.lower)
    logliks = np.where(data.is_exact, log_hazard, 0.0) - at_lower
    if data.has_intervals:
        at_upper, _ = curve(np.where(data.is_interval, data.upper, data.lower))
        logliks = np.where(data.is_interval, _log_chance_between(at_lower, at_upper), logliks)
    return logliks + curve(data.entry)[0] if data.has_late_entry else logliks


def _log_chance_between(cum_lower: Floats, cum_upper: Floats) -> Floats:
    """ln(R(lower) - R(upper))"""
    chance: Floats = np.log(-np.expm1(cum_lower - cum_upper)) - cum_lower
    return chance
