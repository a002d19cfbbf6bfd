"""Draws data sets like a given one from a distribution: as many units, watched and inspected in the same way."""

from abc import ABC, abstractmethod

import numpy as np

from engine.base.arrays import Floats
from engine.data.lifedata import LifeData
from engine.models.distribution import Distribution
from engine.simulation.inspections import Inspections, SharedInspections, inspections_of
from engine.simulation.watch import Watch

LARGEST_TABLE = 1_000_000  # chances held at once by a draw of counts
FEW_FAILURES, MOST_FAILURES = 200, 2_000_000  # to draw one by one


class Resampler(ABC):
    rows: int  # about how many a sample has

    @abstractmethod
    def draw(self, runs: int, random: np.random.Generator) -> list[LifeData]: ...


def resampler(life: Distribution, data: LifeData) -> Resampler | None:
    """None if there are too many failures to draw."""
    watch, inspections = Watch(data), inspections_of(data)
    if isinstance(inspections, SharedInspections) and data.failures > FEW_FAILURES:
        watches = len(np.unique(data.entry)) * len(watch.ends)
        table = max(watches * len(inspections.ages), len(watch.ends) * len(data))
        if table < min(LARGEST_TABLE, 20 * data.failures):
            return _ByCounts(life, data, watch, inspections)
    return _ByUnits(life, data, watch, inspections) if data.failures <= MOST_FAILURES else None


def cum_hazard_by(life: Distribution, ages: Floats) -> Floats:
    """As the likelihood counts it: a chance of failing before age 0 belongs to the first interval."""
    return np.where(ages > 0, life.cum_hazard(ages), 0.0)


def first_age(life: Distribution) -> float:
    """Lives cannot end at or before age 0, so a draw that does is recorded as a failure before this age."""
    return 1e-9 * life.std() if life.model.form.whole_line else 1e-300


class _ByUnits(Resampler):
    """Each failure is drawn by itself; survivors stay counted together."""

    def __init__(self, life: Distribution, data: LifeData, watch: Watch, inspections: Inspections) -> None:
        self._life, self._data, self._watch, self._inspections = life, data, watch, inspections
        self._rows = np.repeat(np.arange(len(data)), np.where(data.is_suspended, 1, data.count).astype(int))
        self._counts = np.where(data.is_suspended, data.count, 1).astype(np.int64)[self._rows]
        self.rows = len(self._rows)

    @np.errstate(all="ignore")
    def draw(self, runs: int, random: np.random.Generator) -> list[LifeData]:
        life, data, entry = self._life, self._data, self._data.entry[self._rows]
        ends = self._ends(runs, random)
        at_entry = cum_hazard_by(life, entry)
        chances = np.nan_to_num(-np.expm1(at_entry - cum_hazard_by(life, ends))).clip(0, 1)
        failing = random.binomial(self._counts, chances)

        run, unit = np.divmod(np.repeat(np.arange(failing.size), failing.ravel()), self.rows)
        ages = life.age_at(at_entry[unit] - np.log1p(-chances[run, unit] * random.random(len(unit))))
        first = first_age(life)
        ages = np.clip(ages, np.maximum(entry[unit], first), np.minimum(ends[run, unit], 1e300))
        lower, upper = self._inspections.bracket(ages, self._rows[unit], random)
        lower = np.clip(np.where(ages > first, lower, 0.0), entry[unit], ages)
        upper = np.clip(upper, ages, ends[run, unit])

        # A unit that neither fails nor leaves is still running when the records end.
        ends = np.where(ends < np.inf, ends, data.oldest)
        samples = []
        for own, end, left in zip(
            np.split(np.arange(len(unit)), failing.sum(axis=1).cumsum()[:-1]), ends, self._counts - failing
        ):
            kept = left > 0
            samples.append(
                LifeData(
                    np.append(lower[own], end[kept]),
                    np.append(upper[own], np.full(kept.sum(), np.inf)),
                    np.append(entry[unit[own]], entry[kept]),
                    np.append(np.ones(len(own)), left[kept]),
                )
            )
        return samples

    def _ends(self, runs: int, random: np.random.Generator) -> Floats:
        last_seen = self._watch.last_seen[self._rows]
        drawn = self._watch.end_after(last_seen, random.standard_exponential((runs, self.rows)))
        return np.where(self._data.is_suspended[self._rows] | self._inspections.once, last_seen, drawn)


class _ByCounts(Resampler):
    """Many units inspected at the same ages: only how many fail in each interval is drawn."""

    @np.errstate(all="ignore")
    def __init__(self, life: Distribution, data: LifeData, watch: Watch, shared: SharedInspections) -> None:
        entries, entered = np.unique(data.entry, return_inverse=True)
        self._counts = data.count.astype(np.int64)
        self._end_chances = np.where(
            data.is_suspended[:, None], watch.ends == data.lower[:, None], watch.chances_after(watch.last_seen)
        )
        # A watch is an entry age with an end. It has an outcome for each interval, and a last one for surviving.
        self._watch_of = (entered[:, None] * len(watch.ends) + np.arange(len(watch.ends))).ravel()
        ages = shared.extended_to(max(data.oldest, life.isf(1e-3 / data.units)))
        ages = np.union1d(ages, max(ages[-1], data.oldest))
        entry = np.repeat(entries, len(watch.ends))[:, None]
        edges = np.maximum(np.minimum(ages, np.tile(watch.ends, len(entries))[:, None]), entry)
        lasting = np.nan_to_num(np.exp(cum_hazard_by(life, entry) - cum_hazard_by(life, edges)))
        lasting[:, 0] = 1.0
        self._chances = np.diff(1 - np.minimum.accumulate(lasting, axis=1), append=1.0)
        self._lower, self._entry = edges, np.broadcast_to(entry, edges.shape)
        self._upper = np.column_stack([edges[:, 1:], np.full(len(edges), np.inf)])
        self.rows = min(edges.size, data.units)

    def draw(self, runs: int, random: np.random.Generator) -> list[LifeData]:
        return [self._sample(random) for _ in range(runs)]

    def _sample(self, random: np.random.Generator) -> LifeData:
        watched = np.bincount(self._watch_of, random.multinomial(self._counts, self._end_chances).ravel())
        counts = random.multinomial(watched.astype(np.int64), self._chances)
        kept = counts > 0
        return LifeData(self._lower[kept], self._upper[kept], self._entry[kept], counts[kept])
