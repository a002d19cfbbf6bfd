"""The phases of a life: early failures, useful life and wear-out."""

from dataclasses import dataclass

import numpy as np

from engine.decisions.one_model.age_search import age_grid, stretch_below
from engine.models.distribution import Distribution
from engine.models.shape import ShapeName

USEFUL_RATIO = 2.0
DEFINITION = (
    "Useful life is the stretch around the bottom of the tub in which the hazard stays within twice its lowest value. "
    "Early failures come before it, and wear-out after it."
)


@dataclass(frozen=True)
class Phases:
    """Each age is None where the hazard's shape has no such point."""

    shape: ShapeName
    early_end: float | None = None
    bottom: float | None = None
    wear_out_start: float | None = None  # 0 where the hazard rises from nothing at once
    peak: float | None = None  # of a hump


def life_phases(life: Distribution) -> Phases:
    """A hazard with several troughs is judged around the deepest; one that only rises, from its value at age 0."""
    shape = life.hazard_shape()
    if shape.name in ("constant", "decreasing"):
        return Phases(shape.name)
    if shape.name == "hump":
        return Phases(shape.name, peak=shape.turning_points[0])
    ages = age_grid(life)[1:]
    hazard = life.hazard(ages)
    if shape.name == "increasing":
        # A hazard that rises from nothing is still shrinking at the earliest ages; one with a floor has settled.
        floor, later = life.hazard(ages[0] * np.array([1e-6, 1e-3]))
        if floor == 0 or later > floor * (1 + 1e-5):
            return Phases(shape.name, wear_out_start=max(float(life.age_at(0.0)), 0.0))
        return Phases(shape.name, wear_out_start=stretch_below(life.hazard, ages, hazard, 0.0, USEFUL_RATIO * floor)[1])
    bottom = min(shape.turning_points, key=life.hazard)
    early_end, wear_out_start = stretch_below(life.hazard, ages, hazard, bottom, USEFUL_RATIO * life.hazard(bottom))
    return Phases(shape.name, early_end, bottom, wear_out_start)
