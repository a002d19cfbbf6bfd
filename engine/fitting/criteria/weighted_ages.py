"""Lives reduced to what the likelihood needs: distinct ages, each with its weights."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.progress import checkpoint
from engine.data.lifedata import LifeData

QUANTILES = 128
FEWEST_BINS = 18
SAME_AGE = 1e-12  # ages that differ by less, relatively, differ only by rounding


def anchors_of(data: LifeData) -> Floats:
    """The oldest age that a unit is known to have reached, and the age by which the first had failed."""
    first = data.upper.min(initial=np.inf)
    oldest = data.lower.max(initial=0.0) or (first if first < np.inf else 1.0)
    return np.array([oldest, first if first < np.inf else oldest])


@dataclass(frozen=True, eq=False)
class WeightedAges:
    """ℓ = Σ failures·ln h(age) - Σ exposure·H(age) + Σ within·ln(R(lower) - R(upper)).

    An entry is negative exposure.
    """

    anchors: Floats
    ages: Floats
    failures: Floats
    exposure: Floats
    lower: Floats
    upper: Floats
    within: Floats

    @classmethod
    def of(cls, data: LifeData) -> WeightedAges:
        timed, late = ~data.is_interval & (data.lower > 0), data.entry > 0
        counts = data.count[timed]
        ages, place = np.unique(np.concatenate([data.lower[timed], data.entry[late]]), return_inverse=True)
        apart = np.diff(ages, append=np.inf) > SAME_AGE * ages
        if not apart.all():
            ages, place = ages[apart], (np.cumsum(apart) - apart)[place]
        failures = np.bincount(place[: len(counts)], counts * data.is_exact[timed], len(ages))
        exposure = np.bincount(place, np.concatenate([counts, -data.count[late]]), len(ages))
        lower, upper, within = (column[data.is_interval] for column in (data.lower, data.upper, data.count))
        if len(within):
            checkpoint()
            pairs, place = np.unique(lower + 1j * upper, return_inverse=True)
            lower, upper, within = pairs.real, pairs.imag, np.bincount(place, within)
        return cls(anchors_of(data), ages, failures.astype(float), exposure.astype(float), lower, upper, within)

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
        checkpoint()
        return np.unique(np.concatenate([self.ages, self.lower[self.lower > 0], self.upper]))

    @cached_property
    def failure_quantiles(self) -> Floats:
        """Of the distinct failure ages, as ln(t / oldest)."""
        checkpoint()
        ages = np.sort(np.concatenate([self.ages[self.failures > 0], (self.lower + self.upper) / 2]))
        quantiles: Floats = np.log(
            ages[(2 * np.arange(QUANTILES) + 1) * len(ages) // (2 * QUANTILES)] / self.anchors[0]
        )
        return quantiles

    @cached_property
    def _places(self) -> list[Ints]:
        """Where the ages, and the intervals' lower and upper ends, stand among the distinct ages."""
        return [np.searchsorted(self.distinct_ages, own) for own in (self.ages, self.lower, self.upper)]

    @property
    def crude_level(self) -> float:
        """ln H at the oldest age, were the hazard constant."""
        time_at_risk = self.ages @ self.exposure + (self.lower + self.upper) @ self.within / 2
        return float(np.log(self.failure_count * self.anchors[0] / max(time_at_risk, 1e-9 * self.anchors[0])))

    def coarsened(self, bins: int) -> WeightedAges:
        """Nearly the same likelihood from about `bins` ages: neighbours are pooled at the mean of their logarithms."""
        if self.width <= 1.5 * bins:
            return self
        checkpoint()
        at_ages, at_lower, at_upper = self._places
        failures = np.bincount(
            np.append(at_ages, at_upper), np.append(self.failures, self.within), len(self.distinct_ages)
        )
        # A spike forms on the first or the last failures, and can only be told from a fit where they stay in place.
        exact = at_ages[self.failures > 0]
        apart = np.append(exact[:2], exact[-2:])
        place = np.unique(_bins_of(failures, apart, bins)[at_ages], return_inverse=True)[1]
        centres = _pooled(self.ages, place, np.abs(self.exposure) + self.failures + 1e-9)
        timed = centres, np.bincount(place, self.failures), np.bincount(place, self.exposure)
        if not len(self.within):
            return WeightedAges(self.anchors, *timed, self.lower, self.upper, self.within)

        # Intervals are pooled where both their ends are close, and those from age 0 only with their like.
        most = bins
        while True:
            checkpoint()
            bin_of = _bins_of(failures, apart, bins) + 1
            pairs = bin_of[at_lower] * (self.lower > 0) * (bin_of[-1] + 1) + bin_of[at_upper]
            pairs, place = np.unique(pairs, return_inverse=True)
            if len(pairs) <= 2 * most or bins == FEWEST_BINS:
                break
            bins = max(int(bins * np.sqrt(most / len(pairs))), FEWEST_BINS)
        lower, upper = (_pooled(ends, place, self.within) for ends in (self.lower, self.upper))
        return WeightedAges(self.anchors, *timed, lower, upper, np.bincount(place, self.within))


def _bins_of(failures: Floats, apart: Ints, bins: int) -> Ints:
    """The bin of each age, given the failures at each. Bins narrow towards the ends, and where the failures are.

    The ages numbered `apart` get bins of their own.
    """
    count = len(failures)
    ends = (max(count / bins * 4, 1) ** (np.arange(bins // 6) / (bins // 6 - 1))).astype(int)
    evenly = np.arange(bins // 3) * count // (bins // 3)
    reached = failures.cumsum()
    by_failure = np.searchsorted(reached, np.arange(bins // 2) / (bins // 2) * reached[-1], side="right")
    opens = np.zeros(count + 1, bool)
    opens[np.concatenate([evenly, ends, count - ends, by_failure, apart, apart + 1]).clip(0, count)] = True
    return np.asarray(np.cumsum(opens[:-1]) - 1)


def _pooled(ages: Floats, place: Ints, weights: Floats) -> Floats:
    means: Floats = np.exp(np.bincount(place, weights * np.log(ages)) / np.bincount(place, weights))
    return means
