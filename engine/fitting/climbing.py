"""Damped Newton ascent of many runs as one array."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from engine.arrays import Floats, Ints, Mask
from engine.fitting.derivatives import LARGEST_STEP, RELATIVE_STEP, around, differentiate, steps_for
from engine.fitting.space import Objective

LONGEST_STEP = 6.0
LEAST_CURVATURE = 1e-3  # a standard error of 30 in a logarithm: such a direction is level
# Each iteration tries these at once: the Newton step cut to a share of the trust radius, then stretched.
RADIUS_SHARES = np.array([1, 1, 0.3, 0.1])[:, None]
STRETCHES = np.array([2, 1, 1, 0.2])[:, None]


class End(IntEnum):
    """How a run ended."""

    RISING = 0  # it ran out of iterations
    PEAK = 1  # the gradient is near zero, and the information positive definite
    LEVEL = 2  # it stopped gaining, but not at a peak: typically a coordinate is running away
    LOST = 3  # the objective has no value there


@dataclass
class Runs:
    z: Floats
    value: Floats
    end: Ints
    information: Floats
    steps: Floats  # for finite differences

    @classmethod
    def starting_at(cls, z: Floats) -> Runs:
        runs, k = z.shape
        return cls(
            z.copy(),
            np.full(runs, -np.inf),
            np.zeros(runs, int),
            np.zeros((runs, k, k)),
            np.full(z.shape, RELATIVE_STEP),
        )


def climb(
    objective: Objective,
    runs: Runs,
    active: Ints,
    size: Floats,
    iterations: int,
    floor: Floats | None = None,
    hopeless: Callable[[Ints], Mask] | None = None,
    tolerance: float = 1e-7,
) -> None:
    """Advance the `active` runs in place. `size` is the objective's scale for each run.

    A run is given up once it crawls below its `floor`, or is found `hopeless`.
    """
    runs.end[active] = End.RISING
    radius, last_gain, stalls = np.ones(len(active)), np.zeros(len(active)), np.zeros(len(active), int)
    for iteration in range(iterations):
        if not len(active):
            return
        z, scale = runs.z[active], size[active]
        value, gradient, information, usable = _measure(objective, runs, active, scale)
        curvatures, axes = np.linalg.eigh(information)
        slopes = (gradient[:, None, :] @ axes)[:, 0]
        newton = slopes / np.maximum(np.abs(curvatures), 1e-12)
        length = np.abs(newton).max(axis=1)
        negligible = tolerance + 1e-13 * scale
        concave = curvatures[:, 0] > LEAST_CURVATURE + 2e-7 * scale
        # On the way to a limit the gain dies out too, but the Newton step stays long.
        peak = usable & concave & ((slopes * newton).sum(axis=1) < 10 * negligible) & (length < 0.02)

        radius = np.minimum(radius, length)
        reach = radius[:, None, None] * RADIUS_SHARES
        moves = np.minimum(np.maximum(newton[:, None, :], -reach), reach) * STRETCHES
        trials = z[:, None, :] + moves @ axes.transpose(0, 2, 1)
        heights = objective(trials, active)
        best = np.arange(len(active)), np.where(peak, 1, heights.argmax(axis=1))
        gain = heights[best] - value
        better = gain > np.where(peak, -1e-3 * negligible, 0)
        runs.z[active] = np.where(better[:, None], trials[best], z)
        runs.value[active] = value = np.where(better, heights[best], value)
        radius = np.where(better, np.minimum(2.5 * np.abs(moves[best]).max(axis=1), LONGEST_STEP), radius / 30)
        radius[~usable] = 1.0

        stalls = np.where(gain > negligible, 0, stalls + 1)
        level = stalls >= 4
        if floor is not None:
            level |= (
                better & (gain < np.minimum(1e-3, last_gain)) & (value + 30 * gain < floor[active]) & (length > 0.2)
            )
        last_gain = gain
        end = np.where(peak, End.PEAK, np.where(value == -np.inf, End.LOST, np.where(level, End.LEVEL, End.RISING)))
        runs.end[active] = end
        going = end == End.RISING
        if hopeless and iteration % 4 == 3:
            going &= ~hopeless(active)
        active, radius, last_gain, stalls = active[going], radius[going], last_gain[going], stalls[going]


def _measure(objective: Objective, runs: Runs, active: Ints, size: Floats) -> tuple[Floats, Floats, Floats, Mask]:
    """Value, gradient and information. Beside a wall there are none; such a run tries finer steps next time."""
    steps = runs.steps[active]
    values = objective(around(runs.z[active], steps), active)
    gradient, hessian = differentiate(values, steps)
    usable = np.abs(hessian).sum(axis=(1, 2)) < 1e200
    gradient[~usable] = hessian[~usable] = 0.0
    runs.steps[active] = np.where(usable[:, None], np.fmin(steps_for(hessian, size), LARGEST_STEP), steps / 30)
    runs.information[active] = -hessian
    return values[:, 0], gradient, -hessian, usable
