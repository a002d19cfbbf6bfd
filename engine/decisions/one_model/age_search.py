"""Searches over age that miss no feature of a distribution, whatever its scale or steepness.

A call costs about the same for one age as for a hundred, so refining a grid is twice as quick as scipy's solvers.
"""

from collections.abc import Callable
from weakref import WeakKeyDictionary

import numpy as np

from engine.base.arrays import Floats
from engine.models.distribution import Distribution

# A plan that gains less than this share is not worth having.
LEAST_GAIN = 1e-3

_LEVELS = np.concatenate([np.geomspace(1e-12, 0.05, 50), np.linspace(0.06, 3, 70), np.geomspace(3.2, 25, 15)])
_grids: WeakKeyDictionary[Distribution, Floats] = WeakKeyDictionary()


def age_grid(life: Distribution) -> Floats:
    """Ages from 0 until next to nothing is left to fail, close together both in age and in probability."""
    if life not in _grids:
        start, most = life.cum_hazard([0.0, np.inf])
        ages = life.age_at(start + _LEVELS * min(1.0, (most - start) / _LEVELS[-1]))
        ages = ages[(ages > 1e-290) & (ages < 1e290)] if ((ages > 1e-290) & (ages < 1e290)).any() else np.ones(1)
        between = [np.geomspace(ages[0], ages[-1], 50), np.linspace(0, ages[-1], 50)]
        ages = np.unique(np.concatenate([ages, *between]))
        # Near twins would leave a zoom no room on one side.
        _grids[life] = ages[np.append(True, np.diff(ages) > 1e-9 * ages[1:])]
    return _grids[life]


def around(ages: Floats, index: int, points: int = 33) -> Floats:
    """A finer grid between the neighbours of one age, which stays among them."""
    before, after = ages[max(index - 1, 0)], ages[min(index + 1, len(ages) - 1)]
    half = points // 2 + 1
    return np.union1d(np.linspace(before, ages[index], half), np.linspace(ages[index], after, half))


def first_lowest(values: Floats) -> int:
    """Where the curve is level at its lowest, the start of that stretch."""
    lowest = np.nanmin(values)
    return int(np.argmax(values <= lowest + 1e-13 * abs(lowest)))


def zoom_to_lowest(function: Callable[[Floats], Floats], ages: Floats, index: int) -> float:
    """The age of the minimum next to `ages[index]`."""
    for _ in range(3):
        ages = around(ages, index, 49)
        index = first_lowest(function(ages))
    return float(ages[index])


def first_above(function: Callable[[Floats], Floats], ages: Floats, values: Floats, level: float) -> float | None:
    """Where a function first exceeds `level`, along `ages`, which may run either way and give it these `values`."""
    above = np.flatnonzero(values > level)
    if not len(above):
        return None
    index = int(above[0])
    if index == 0:
        return float(ages[0])
    for _ in range(2):
        ages = np.linspace(ages[index - 1], ages[index], 100)
        index = int(np.argmax(np.append(function(ages[1:-1]) > level, True))) + 1
    return float(ages[index - 1] + ages[index]) / 2


def stretch_below(
    function: Callable[[Floats], Floats], ages: Floats, values: Floats, inside: float, level: float
) -> tuple[float | None, float | None]:
    """The ends of the stretch around `inside` in which a function keeps within `level`; None where it has no end."""

    def end(side: Floats) -> float | None:
        return first_above(function, np.append(inside, ages[side]), np.append(level, values[side]), level)

    return end(np.flatnonzero(ages < inside)[::-1]), end(np.flatnonzero(ages > inside))
