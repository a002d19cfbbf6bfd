"""The positions that a plan is for: how many, how unlike, how hard worked, and how they are maintained today."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.base import formatting
from engine.base.arrays import Floats, Ints
from engine.decisions.grounds.basis import Basis
from engine.decisions.grounds.practice import Practice
from engine.decisions.grounds.service import SECOND, Service, fleet_of
from engine.decisions.planning.plan import YEAR
from engine.reading.cells.units import SECONDS
from engine.repairs.repair import starting_ages

_NODES = 12  # multipliers at which costs are worked out
_LEAST_MULTIPLIER = 1e-3
_SAMPLES = 200  # of multipliers, for each draw
_MOST_COMPARED = 200  # positions, the most unusual, that may get a plan of their own


@dataclass(frozen=True, eq=False)
class Site:
    unit: str
    oldest: float  # age in the data, since new
    longest_record: float
    positions: int = 0
    is_log: bool = False
    practice: Practice | None = None
    units_per_year: float | None = None  # where dates show it
    seen_rate: float | None = None  # a log's failures for each unit of time that a position was watched
    sampled: Floats | None = None  # multipliers by draw, position and sample; None where positions are alike
    names: Sequence[str] = ()  # of those positions

    @classmethod
    def of(cls, basis: Basis, service: Service, seed: int) -> Site:
        runs, sampled, names = basis.runs, None, []
        if any(process.spread for process in basis.draws):
            places = np.flatnonzero(service.counts) if service.counts.any() else np.arange(runs.positions)
            shape = len(basis.ensemble), len(places), max(_SAMPLES // len(places), 1)
            draw, place, _ = np.indices(shape)
            sampled = basis.presents.multipliers(draw, places[place], np.random.default_rng(seed))
            fleet = fleet_of(basis, service)
            names = [fleet.name(row) for row in range(len(fleet.ages))]
        oldest = float((starting_ages(basis.best.repair, basis.best.q, runs) + runs.length).max(initial=0.0))
        positions = int(basis.as_read.data.count[basis.as_read.last] @ service.counts)
        about = positions, runs.is_log, basis.practice, _units_per_year(basis), _seen_rate(basis)
        return cls(runs.data.unit, oldest or 1.0, basis.longest_record or 1.0, *about, sampled, names)

    @cached_property
    def period(self) -> tuple[str, float]:
        """The name and length of the period in which savings are told: a year, wherever its length is known."""
        if self.units_per_year:
            return YEAR, self.units_per_year
        if self.unit in SECONDS:
            is_running_time = SECONDS[self.unit] < SECONDS["days"]
            return YEAR + " of running" * is_running_time, SECONDS["years"] / SECONDS[self.unit]
        length = 10.0 ** math.floor(math.log10(self.oldest))
        return formatting.age(length, self.unit or "units of time"), length

    @cached_property
    def multipliers(self) -> Floats:
        if self.sampled is None:
            return np.ones(1)
        low = max(float(np.quantile(self.sampled, 0.002)), _LEAST_MULTIPLIER)
        return np.union1d(np.geomspace(min(low, 0.9), max(self.sampled.max(), 1.1), _NODES), 1.0)

    def multiplier_shares(self, draws: int) -> Floats:
        """By draw, the share of the positions at each of the `multipliers`."""
        if self.sampled is None:
            return np.ones((draws, 1))
        return self._shared_out(self.sampled.reshape(draws, -1))

    def shares_by_asset(self, draws: int) -> tuple[list[str], Floats]:
        """The named positions that are most unusual, and those shares for each."""
        if self.sampled is None or not any(self.names):
            return [], np.zeros((0, draws, len(self.multipliers)))
        places: Ints = np.argsort(-np.abs(np.log(self.sampled.mean(axis=(0, 2)))))[:_MOST_COMPARED]
        own = self.sampled[:, places].transpose(1, 0, 2).reshape(len(places) * draws, -1)
        return [self.names[place] for place in places.tolist()], self._shared_out(own).reshape(len(places), draws, -1)

    def _shared_out(self, values: Floats) -> Floats:
        """Each value goes to its two neighbours, so that each row keeps its mean."""
        nodes = len(self.multipliers)
        place = np.interp(values, self.multipliers, np.arange(nodes))
        below = np.minimum(place.astype(int), nodes - 2)
        cells, above, size = (
            (below + nodes * np.arange(len(values))[:, None]).ravel(),
            (place - below).ravel(),
            len(values) * nodes,
        )
        shares = np.bincount(cells, 1 - above, size) + np.bincount(cells + 1, above, size)
        return np.asarray(shares.reshape(-1, nodes) / values.shape[1])


def _seen_rate(basis: Basis) -> float | None:
    runs = basis.runs
    return runs.data.failures / float(runs.watched @ runs.data.count) if runs.is_log and runs.data.failures else None


def _units_per_year(basis: Basis) -> float | None:
    """On a meter, what a position ran in a year of the log."""
    lives, history = basis.group.lives, basis.group.history
    if history is None or lives.start is None or lives.end is None:
        return None
    if history.seconds:
        return SECONDS["years"] / history.seconds
    years = (lives.end - lives.start) / SECOND / SECONDS["years"]
    known = ~np.isnan(years)
    return (
        float((lives.data.lower - lives.data.entry)[known].sum() / years[known].sum()) if years[known].any() else None
    )
