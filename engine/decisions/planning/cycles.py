"""What a cycle from new to new costs, and how long it lasts, under each action and at each age of the grid.

A case is one draw of the ensemble with one multiplier. Replacement of what is renewed at each failure, and overhaul of
what is repaired minimally, have closed forms. The rest is read from simulated lives without any planned renewal.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from engine.base.arrays import Floats, Ints, Mask
from engine.base.progress import checkpoint
from engine.decisions.grounds.ensemble import Ensemble
from engine.decisions.grounds.practice import Practice
from engine.decisions.questions import Costs

Action = Literal["run", "replace", "overhaul"]

_PATHS, _FEWEST_PATHS = 5000, 8  # in all, and of a case
_FOLLOWED = 32  # failures of a path; its course from there on is extrapolated


class Cycles(NamedTuple):
    """By case and age. At the last age no planned renewal ever comes."""

    cost: Floats
    length: Floats

    @property
    def rates(self) -> Floats:
        return self.cost / np.maximum(self.length, np.finfo(float).tiny)


@dataclass(frozen=True, eq=False)
class Cases:
    ensemble: Ensemble
    draw: Ints
    multiplier: Floats
    costs: Costs
    service_life: float  # what is never renewed is followed for this long
    seed: int

    @cached_property
    def renews(self) -> Mask:
        return np.equal(self.ensemble.q[self.draw], 0)

    @cached_property
    def run_rates(self) -> Floats:
        rates = np.empty(len(self.draw))
        rates[self.renews] = self._replacing_renewed.rates[:, -1]
        if not self.renews.all():
            rates[~self.renews] = self._overhauls.rates[~self.renews, -1]
        return rates

    def rates(self, action: Action) -> Floats:
        """The noise of simulation must not let an action beat the one that is known to be best for a case."""
        rates = self._cycles(action).rates
        if action == "overhaul":
            rates[self.renews] = np.maximum(rates[self.renews], self._replacing_renewed.rates.min(axis=1)[:, None])
            rates[:, self.ensemble.ages >= self.service_life] = self.run_rates[:, None]  # it never comes
        elif (minimal := self._is_minimal).any():
            rates[minimal] = np.maximum(rates[minimal], self._overhauls.rates[minimal].min(axis=1)[:, None])
        return rates

    def rates_under(self, practice: Practice) -> Floats:
        cycles = self._cycles("replace" if practice.restarts else "overhaul")
        ages = self.ensemble.ages
        shares = np.diff(practice.share_by(np.sqrt(ages[:-1] * ages[1:])), prepend=0.0, append=1.0)
        return Cycles(cycles.cost @ shares, cycles.length @ shares).rates

    def _cycles(self, action: Action) -> Cycles:
        return self._overhauls if action == "overhaul" else self._replacements

    @cached_property
    def _is_minimal(self) -> Mask:
        return np.equal(self.ensemble.q[self.draw], 1)

    @cached_property
    def _replacing_renewed(self) -> Cycles:
        """Exact for a hazard that is level between the grid's ages."""
        (planned, failure), ensemble, draw = self.costs, self.ensemble, self.draw[self.renews]
        cum = ensemble.cum[draw] * self.multiplier[self.renews, None]
        step, left = np.maximum(np.diff(cum, prepend=0.0), 1e-200), np.exp(-cum)
        failing = -np.expm1(-step) * np.hstack([np.ones((len(draw), 1)), left[:, :-1]])
        length = np.cumsum(failing / step * np.diff(ensemble.ages, prepend=0.0), axis=1)
        failed = np.cumsum(failing if ensemble.severity is None else failing * ensemble.severity[draw], axis=1)
        left[:, -1] = 0.0
        return Cycles(failure * failed + planned * left, length)

    @cached_property
    def _mean_failures(self) -> Floats:
        """By each age from new, with no planned renewal."""
        length = np.minimum(self.ensemble.ages, self.service_life)
        failures = np.empty((len(self.draw), len(length)))
        failures[self._is_minimal] = self._hazard_by(self._is_minimal, length)
        if not self._is_minimal.all():
            failures[~self._is_minimal] = self._counted_failures[~self._is_minimal]
        return failures

    @cached_property
    def _overhauls(self) -> Cycles:
        (planned, failure), length = self.costs, np.minimum(self.ensemble.ages, self.service_life)
        cost = failure * self._mean_failures + planned * (length < self.service_life)
        return Cycles(cost, np.broadcast_to(length, cost.shape))

    def _hazard_by(self, cases: Mask, ages: Floats) -> Floats:
        return self.ensemble.cum_at(self.draw[cases, None], ages) * self.multiplier[cases, None]

    @cached_property
    def _replacements(self) -> Cycles:
        """A cycle ends in the first gap between failures that is longer than the age."""
        if self.renews.all():
            return self._replacing_renewed
        (planned, failure), worn, life = self.costs, ~self.renews, self.service_life
        times = self._failure_times[worn]
        gaps = np.diff(np.minimum(times, life), prepend=0.0)
        longest, is_cut = np.maximum.accumulate(gaps, axis=2), times[:, :, -1] < life
        failures = (times < life).astype(float)
        if is_cut.any():
            by_age, place = self._mean_failures[worn], np.searchsorted(self.ensemble.ages[:-1], times[:, :, -1])
            failures[:, :, -1] += is_cut * (by_age[:, -1:] - np.take_along_axis(by_age, place, axis=1))
            gaps[:, :, -1] += is_cut * (life - np.minimum(times[:, :, -1], life))
        renewed = 1 - self._summed(longest[:, :, -1:], 1.0)
        cost, length = np.empty((2, len(worn), len(self.ensemble.ages)))
        cost[worn] = failure * self._summed(longest, failures) + planned * renewed
        length[worn] = self._summed(longest, gaps) + self.ensemble.ages * renewed
        cost[self.renews], length[self.renews] = self._replacing_renewed
        return Cycles(cost, length)

    @cached_property
    def _counted_failures(self) -> Floats:
        """The mean number by each age. Past the first path that was cut short, it goes on as a power of the age."""
        times, ages = self._failure_times, np.minimum(self.ensemble.ages, self.service_life)
        counted = self._summed(times, times < self.service_life)
        reach = times[:, :, -1].min(axis=1)
        if (cut := np.flatnonzero(reach < self.service_life)).size:
            whole, half = (
                (times[cut] <= share * reach[cut, None, None]).mean(axis=1).sum(axis=1) for share in (1, 0.5)
            )
            power = np.where(self.renews[cut], 1.0, np.log2(whole / np.maximum(half, 1.0)))
            beyond = ages / reach[cut, None]
            counted[cut] = np.where(beyond > 1, whole[:, None] * beyond ** power[:, None], counted[cut])
        return counted

    def _summed(self, keys: Floats, values: Floats | Mask | float) -> Floats:
        """By case and age: the mean over the paths of the sum of the values whose key is at most that age."""
        (cases, paths, _), width = keys.shape, len(self.ensemble.ages) + 1
        values = np.broadcast_to(values, keys.shape)
        counts = values != 0
        places = np.searchsorted(self.ensemble.ages, keys[counts]) + width * np.nonzero(counts)[0]
        sums = np.bincount(places, values[counts], cases * width).reshape(cases, width)
        return np.asarray(np.cumsum(sums[:, :-1], axis=1) / paths)

    @cached_property
    def _failure_times(self) -> Floats:
        """By case, path and failure; infinite past the service life. Each round's draws are stratified."""
        random, cases = np.random.default_rng(self.seed), len(self.draw)
        paths = max(_PATHS // cases, _FEWEST_PATHS)
        strata = np.tile(np.arange(paths), (cases, 1))
        times = np.full((cases * paths, _FOLLOWED), np.inf)
        on, age, now = np.arange(cases * paths), np.zeros(cases * paths), np.zeros(cases * paths)
        for failure in range(_FOLLOWED):
            checkpoint()
            shares = (random.permuted(strata, axis=1).ravel()[on] + random.random(len(on))) / paths
            draw = self.draw[on // paths]
            reached = self.ensemble.failure_age(draw, age, -np.log1p(-shares) / self.multiplier[on // paths])
            now = now + reached - age
            inside = now < self.service_life
            on, now, age = on[inside], now[inside], self.ensemble.age_after(draw[inside], age[inside], reached[inside])
            times[on, failure] = now
            if not len(on):
                break
        return times.reshape(cases, paths, _FOLLOWED)
