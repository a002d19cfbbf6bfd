"""Lives reduced to what the likelihood needs: distinct ages, each with its weights."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.arrays import Floats
from engine.data.lifedata import LifeData

QUANTILES = 32


def anchors_of(data: LifeData) -> Floats:
    """The oldest age that a unit is known to have reached, and the age by which the first had failed."""
    first = data.upper.min(initial=np.inf)
    oldest = data.lower.max(initial=0.0) or (first if first < np.inf else 1.0)
    return np.array([oldest, first if first < np.inf else oldest])


@dataclass(frozen=True, eq=False)
class Tally:
    """ℓ = Σ failures·ln h(age) - Σ exposure·H(age) + Σ within·ln(R(lower) - R(upper)). An entry is negative exposure."""

    anchors: Floats
    ages: Floats
    failures: Floats
    exposure: Floats
    lower: Floats
    upper: Floats
    within: Floats

    @classmethod
    def of(cls, data: LifeData) -> Tally:
        timed, late = ~data.is_interval & (data.lower > 0), data.entry > 0
        counts = data.count[timed]
        return cls._merged(
            anchors_of(data),
            np.concatenate([data.lower[timed], data.entry[late]]),
            np.concatenate([counts * data.is_exact[timed], np.zeros(late.sum())]),
            np.concatenate([counts, -data.count[late]]),
            *(column[data.is_interval] for column in (data.lower, data.upper, data.count)),
        )

    @classmethod
    def _merged(
        cls,
        anchors: Floats,
        ages: Floats,
        failures: Floats,
        exposure: Floats,
        lower: Floats,
        upper: Floats,
        within: Floats,
    ) -> Tally:
        ages, place = np.unique(ages, return_inverse=True)
        failures, exposure = (np.bincount(place, weights, len(ages)).astype(float) for weights in (failures, exposure))
        if len(within):
            pairs, place = np.unique(lower + 1j * upper, return_inverse=True)
            lower, upper, within = pairs.real, pairs.imag, np.bincount(place, within)
        return cls(anchors, ages, failures, exposure, lower, upper, within)

    @property
    def width(self) -> int:
        return len(self.ages) + 2 * len(self.within)

    @property
    def failure_count(self) -> float:
        return float(self.failures.sum() + self.within.sum())

    @cached_property
    def distinct_ages(self) -> Floats:
        if not len(self.within):
            return self.ages
        return np.unique(np.concatenate([self.ages, self.lower[self.lower > 0], self.upper]))

    @cached_property
    def failure_quantiles(self) -> Floats:
        """As ln(t / oldest)."""
        ages = np.concatenate([self.ages, (self.lower + self.upper) / 2])
        order = np.argsort(ages, kind="stable")
        reached = np.concatenate([self.failures, self.within])[order].cumsum()
        places = np.searchsorted(reached, (np.arange(QUANTILES) + 0.5) / QUANTILES * reached[-1])
        quantiles: Floats = np.log(ages[order][places] / self.anchors[0])
        return quantiles

    @property
    def crude_level(self) -> float:
        """ln H at the oldest age, were the hazard constant."""
        time_at_risk = self.ages @ self.exposure + (self.lower + self.upper) @ self.within / 2
        return float(np.log(self.failure_count * self.anchors[0] / max(time_at_risk, 1e-9 * self.anchors[0])))

    def coarsened(self, bins: int) -> Tally:
        """Nearly the same likelihood from about `bins` ages. Bins narrow towards the ends, where single ages matter."""
        ages = self.distinct_ages
        if self.width <= 1.5 * bins:
            return self
        bins = bins * len(ages) // self.width  # an interval costs two ages
        ends = np.geomspace(1, max(len(ages) / bins * 4, 1), bins // 6).astype(int)
        evenly = np.linspace(0, len(ages), bins * 2 // 3, endpoint=False).astype(int)
        failed = np.searchsorted(ages, self.ages[self.failures > 0])
        by_failure = failed[np.linspace(0, len(failed), min(len(failed), bins // 3), endpoint=False).astype(int)]
        firsts = np.unique(np.clip(np.concatenate([evenly, ends, len(ages) - ends, by_failure]), 0, len(ages) - 1))

        def bin_of(values: Floats) -> Floats:
            return np.maximum(np.searchsorted(ages[firsts], values, side="right") - 1, 0)

        everything = np.concatenate([self.ages, self.lower[self.lower > 0], self.upper])
        weights = np.concatenate(
            [np.abs(self.exposure) + self.failures + 1e-9, self.within[self.lower > 0], self.within]
        )
        place = bin_of(everything)
        centres = np.exp(np.bincount(place, weights * np.log(everything)) / np.bincount(place, weights))
        centres = np.clip(centres, ages[firsts], np.append(ages[firsts[1:] - 1], ages[-1]))
        lower, upper = np.where(self.lower > 0, centres[bin_of(self.lower)], 0.0), centres[bin_of(self.upper)]
        shut = lower == upper  # an interval inside one bin becomes a failure at its centre
        return self._merged(
            self.anchors,
            np.concatenate([centres[bin_of(self.ages)], lower[shut]]),
            np.concatenate([self.failures, self.within[shut]]),
            np.concatenate([self.exposure, self.within[shut]]),
            *(column[~shut] for column in (lower, upper, self.within)),
        )
