"""What a group's lives show by themselves, before any model is fitted."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.errors import InputError
from engine.base.notes import Note
from engine.base.progress import checkpoint
from engine.data.hazard import (
    Curve,
    Histogram,
    density_histogram,
    life_table_hazard,
    smoothed_hazard,
    total_time_on_test,
)
from engine.data.history import History
from engine.data.lifedata import LifeData
from engine.data.plotting_positions import PlottingPositions, plotting_positions
from engine.data.survival import Survival, estimate_survival, nelson_aalen
from engine.decisions.over_time.trend import Trend, find_trend

Estimate = TypeVar("Estimate")

MOST_POINTS = 3000  # of an estimate that is kept for drawing
_MOST_LEFT_FOR_LATER = 500  # rows
_MOST_SUSPENSIONS_MARKED = 40  # more would bury the curves


@dataclass(frozen=True, eq=False)
class Observed:
    """An estimate that the data do not allow is a sentence that says why."""

    data: LifeData
    confidence: float
    survival: Survival
    trend: Trend | None
    notes: tuple[Note, ...]

    @cached_property
    def start(self) -> float:
        """The earliest age at which a unit was watched; the estimates are for units that reached it."""
        return float(self.data.entry.min())

    @cached_property
    def reach(self) -> float:
        """The oldest age, unless a few stragglers would squeeze all the others into a corner of a plot."""
        return _reach(self.data)

    @cached_property
    def nelson_aalen(self) -> Survival | str:
        return self._attempt(lambda lives: _fewer_steps(nelson_aalen(lives, self.confidence)))

    @cached_property
    def positions(self) -> PlottingPositions | str:
        return self._attempt(lambda lives: _fewer_positions(plotting_positions(lives)))

    @cached_property
    def life_table(self) -> Histogram | str:
        return self._attempt(life_table_hazard)

    @cached_property
    def smoothed_hazard(self) -> Curve | str:
        return self._attempt(smoothed_hazard)

    @cached_property
    def histogram(self) -> Histogram | str:
        return self._attempt(density_histogram)

    @cached_property
    def time_on_test(self) -> Curve | str:
        return self._attempt(lambda lives: _fewer_points(total_time_on_test(lives)))

    @cached_property
    def suspended_rows(self) -> Ints:
        rows = np.flatnonzero(self.data.is_suspended)
        return rows[: 0 if len(rows) > _MOST_SUSPENSIONS_MARKED else None]

    @property
    def suspended_at(self) -> Floats:
        return self.data.lower[self.suspended_rows]

    def _attempt(self, estimate: Callable[[LifeData], Estimate]) -> Estimate | str:
        checkpoint()
        if self.data.only_rate:
            return "The table does not say at what ages the failures came."
        try:
            return estimate(self.data)
        except InputError as error:
            return str(error)


def observe(data: LifeData, history: History | None, confidence: float) -> Observed:
    """Most small groups are never drawn, so their estimates wait. A large one's are too dear to redo for each plot."""
    survival = estimate_survival(data, confidence)
    trend = None if history is None else find_trend(history)
    observed = Observed(
        data, confidence, _fewer_steps(survival), trend, (*(trend.notes if trend else ()), *survival.notes)
    )
    if len(data) > _MOST_LEFT_FOR_LATER or data.has_intervals:
        for name, member in vars(Observed).items():
            if isinstance(member, cached_property):
                getattr(observed, name)
    return observed


def _reach(data: LifeData) -> float:
    ages = np.where(data.is_suspended, data.lower, data.upper)
    most = float(np.quantile(ages, 0.99, weights=data.count, method="inverted_cdf"))
    return most if 0 < 2 * most < data.oldest else data.oldest or 1.0


def _kept(length: int) -> Ints:
    """Evenly spread, and closer together in both tails, which probability paper stretches."""
    if length <= MOST_POINTS:
        return np.arange(length)
    tail = np.geomspace(1, length, MOST_POINTS // 4).astype(int)
    even = np.linspace(0, length - 1, MOST_POINTS // 2).astype(int)
    return np.unique(np.concatenate([tail - 1, even, length - tail]))


def _fewer_steps(steps: Survival) -> Survival:
    kept = _kept(len(steps.ages))
    return replace(
        steps, ages=steps.ages[kept], reliability=steps.reliability[kept], low=steps.low[kept], high=steps.high[kept]
    )


def _fewer_positions(points: PlottingPositions) -> PlottingPositions:
    kept = _kept(len(points.ages))
    return PlottingPositions(
        points.ages[kept], points.shares[kept], points.weights[kept], points.rows[kept], points.method
    )


def _fewer_points(curve: Curve) -> Curve:
    kept = _kept(len(curve.x))
    return Curve(curve.x[kept], curve.y[kept])
