"""What a group's lives show by themselves, before any model is fitted."""

from collections.abc import Callable
from dataclasses import dataclass, replace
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
from engine.decisions.trend import Trend, find_trend

Estimate = TypeVar("Estimate")

MOST_POINTS = 3000  # of an estimate that is kept for drawing
_MOST_SUSPENSIONS_MARKED = 40  # more would bury the curves


@dataclass(frozen=True, eq=False)
class Observed:
    """An estimate that the data do not allow is a sentence that says why."""

    start: float  # the earliest age at which a unit was watched; the estimates are for units that reached it
    reach: float  # the oldest age, unless a few stragglers would squeeze all the others into a corner of a plot
    survival: Survival
    nelson_aalen: Survival | str
    positions: PlottingPositions | str
    life_table: Histogram | str
    smoothed_hazard: Curve | str
    histogram: Histogram | str
    time_on_test: Curve | str
    suspended_at: Floats
    suspended_rows: Ints
    trend: Trend | None
    notes: tuple[Note, ...]


def observe(data: LifeData, history: History | None, confidence: float) -> Observed:
    def attempt(estimate: Callable[[LifeData], Estimate]) -> Estimate | str:
        checkpoint()
        try:
            return estimate(data)
        except InputError as error:
            return str(error)

    survival = estimate_survival(data, confidence)
    trend = None if history is None else find_trend(history)
    suspended = np.flatnonzero(data.is_suspended)
    suspended = suspended[: 0 if len(suspended) > _MOST_SUSPENSIONS_MARKED else None]
    return Observed(
        float(data.entry.min()),
        _reach(data),
        _fewer_steps(survival),
        attempt(lambda lives: _fewer_steps(nelson_aalen(lives, confidence))),
        attempt(lambda lives: _fewer_positions(plotting_positions(lives))),
        attempt(life_table_hazard),
        attempt(smoothed_hazard),
        attempt(density_histogram),
        attempt(lambda lives: _fewer_points(total_time_on_test(lives))),
        data.lower[suspended],
        suspended,
        trend,
        (*(trend.notes if trend else ()), *survival.notes),
    )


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
