"""Equally plausible processes, tabulated on one grid of ages so that all of them are worked on at once."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.base.arrays import Floats, Ints, Mask
from engine.base.progress import checkpoint
from engine.decisions.grounds.unfitted import Unfitted
from engine.repairs.process import Process
from engine.repairs.repair import FIXED_Q

_LEVEL = 60.0  # ln H is held within this of 0, which stands for a risk of nothing, or a certainty
_FINE, _COARSE = 1.04, 1.25  # from one age to the next: among the data, and far from them


def ages_around(typical: float, oldest: float) -> Floats:
    """Close together where data of that scale can show a feature, and reaching far to both sides."""

    def spaced(low: float, high: float, ratio: float) -> Floats:
        return np.geomspace(low, high, int(np.log(high / low) / np.log(ratio)) + 2)

    typical = min(typical, oldest)
    parts = [spaced(1e-5 * typical, 0.03 * typical, _COARSE)[:-1], spaced(0.03 * typical, oldest / 4, _FINE)[:-1]]
    parts += [np.linspace(oldest / 4, 1.5 * oldest, 100)[:-1], spaced(1.5 * oldest, 6 * oldest, _FINE)[:-1]]
    return np.concatenate([*parts, spaced(6 * oldest, 1e4 * oldest, _COARSE)])


@dataclass(frozen=True, eq=False)
class Ensemble:
    ages: Floats
    levels: Floats  # ln H, by draw and age
    q: Floats  # the share of wear that a repair leaves
    wears_back: Mask  # a repair also undoes the wear of earlier runs, as in Kijima's second model
    severity: Floats | None = None  # the cost of a failure just before each age, over the usual one

    @classmethod
    def of(cls, processes: Sequence[Process], ages: Floats, unfitted: Unfitted | None = None) -> Ensemble:
        cums = []
        with np.errstate(all="ignore"):
            for process in processes:
                checkpoint()
                cum = process.hazard.cum_hazard(np.append(0.0, ages))
                cums.append(cum[1:] - cum[0])
            levels = np.log([*cums, *(unfitted.cum_hazards(ages) if unfitted else ())])
        levels = np.maximum.accumulate(np.clip(np.nan_to_num(levels, nan=-_LEVEL), -_LEVEL, _LEVEL), axis=1)
        q, wears_back = np.zeros(len(levels)), np.zeros(len(levels), bool)
        q[: len(processes)] = [FIXED_Q.get(each.repair, each.q) for each in processes]
        wears_back[: len(processes)] = [each.repair == "kijima2" for each in processes]
        return cls(ages, levels, q, wears_back)

    @classmethod
    def in_series(cls, modes: Sequence[Ensemble], severities: Sequence[float]) -> Ensemble:
        """A part that is renewed when the first of its modes strikes. All have the same ages."""
        random, count = np.random.default_rng(0), min(map(len, modes))
        cums = np.array([random.permutation(mode.cum)[:count] for mode in modes])
        steps = np.diff(cums, prepend=0.0) + np.finfo(float).tiny
        severity = np.tensordot(severities, steps, 1) / steps.sum(axis=0)
        return cls(modes[0].ages, np.log(cums.sum(axis=0)), np.zeros(count), np.zeros(count, bool), severity)

    def __len__(self) -> int:
        return len(self.q)

    @cached_property
    def cum(self) -> Floats:
        return np.asarray(np.exp(self.levels))

    def cum_at(self, draw: Ints, age: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            log_age = np.log(age)
        place = np.clip(np.searchsorted(self._log_ages, log_age) - 1, 0, len(self.ages) - 2)
        share = (log_age - self._log_ages[place]) / (self._log_ages[place + 1] - self._log_ages[place])
        low, high = self.levels[draw, place], self.levels[draw, place + 1]
        return np.asarray(np.exp(low + np.clip(share, 0, 1) * (high - low)) * (age > 0))

    def age_at(self, draw: Ints, cum: Floats) -> Floats:
        """Infinite where H never gets there."""
        level = np.log(np.maximum(cum, np.exp(1 - _LEVEL)))
        found = np.searchsorted(self._stacked, np.minimum(level, 2 * _LEVEL) + 4 * _LEVEL * draw) - draw * len(
            self.ages
        )
        place = np.clip(found - 1, 0, len(self.ages) - 2)
        low, high = self.levels[draw, place], self.levels[draw, place + 1]
        share = np.clip((level - low) / np.maximum(high - low, 1e-12), 0, 1)
        age = np.exp(self._log_ages[place] + share * (self._log_ages[place + 1] - self._log_ages[place]))
        return np.where(found < len(self.ages), age, np.inf)

    def failure_age(self, draw: Ints, age: Floats, shock: Floats) -> Floats:
        """The virtual age at which H has grown by `shock`: a standard exponential draw over the multiplier."""
        return np.maximum(self.age_at(draw, self.cum_at(draw, age) + shock), age)

    def age_after(self, draw: Ints, began: Floats, failed: Floats) -> Floats:
        """The virtual age once a run between these two is repaired."""
        kept = np.where(self.wears_back[draw], 0.0, began)
        return np.asarray(kept + self.q[draw] * (failed - kept))

    @cached_property
    def _log_ages(self) -> Floats:
        return np.asarray(np.log(self.ages))

    @cached_property
    def _stacked(self) -> Floats:
        """Each draw's levels above those of the one before, so that one search serves all."""
        return np.ravel(self.levels + 4 * _LEVEL * np.arange(len(self))[:, None])
