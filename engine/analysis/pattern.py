"""Whether units die young, at random or of old age, judged only over the ages that the data cover."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats
from engine.data.lifedata import LifeData
from engine.decisions.phases import Phases, life_phases
from engine.models.distribution import Distribution
from engine.models.shape import ShapeName

NOTICEABLE_CHANGE = math.log(1.25)
_ENOUGH_TO_SEE_AGEING = 20  # failures; with fewer, a Weibull shape of 1.5 often passes for 1
_SLIVER = 0.1  # of the failures: too few to call a rise or a fall at one end of a hump

PATTERN_NAMES: dict[ShapeName, str] = {
    "constant": "Random",
    "increasing": "Wear-out",
    "decreasing": "Early failures",
    "bathtub": "Bathtub",
    "hump": "Hump",
    "complex": "Mixed",
}


@dataclass(frozen=True)
class Pattern:
    shape: ShapeName
    turn: float | None  # the age of a bathtub's bottom or a hump's peak
    phases: Phases
    is_unclear: bool  # the data cannot tell random failures from an effect of age

    def __str__(self) -> str:
        return f"{self.name}?" if self.is_unclear else self.name

    @property
    def name(self) -> str:
        return PATTERN_NAMES[self.shape]


def find_pattern(life: Distribution, data: LifeData, may_be_constant: bool) -> Pattern:
    """A lognormal hazard is always a hump, but where nearly all failures come after its peak, it falls."""
    first, early, late = failure_ages(data, [0.0, _SLIVER, 1 - _SLIVER]).tolist()
    shape = life.hazard_shape((min(first, data.oldest / 2), data.oldest or math.inf), NOTICEABLE_CHANGE)
    name, turns = shape.name, shape.turning_points
    if name == "hump" and not early <= turns[0] <= late:
        name = "decreasing" if turns[0] < early else "increasing"
    turn = turns[0] if name in ("bathtub", "hump") else None
    is_unclear = data.failures < _ENOUGH_TO_SEE_AGEING if name == "constant" else may_be_constant
    return Pattern(name, turn, life_phases(life), is_unclear)


def failure_ages(data: LifeData, shares: Sequence[float]) -> Floats:
    """Quantiles of the ages at which failures were seen; an interval counts at its middle."""
    failed = ~data.is_suspended
    if not failed.any():
        return np.interp(shares, [0, 1], [data.oldest / 100, data.oldest])
    ages = (data.lower[failed] + data.upper[failed]) / 2
    if not any(shares):
        return np.full(len(shares), ages.min())
    order = np.argsort(ages)
    reached = np.cumsum(data.count[failed][order])
    return np.asarray(ages[order[np.searchsorted(reached, np.multiply(shares, reached[-1]))]])
