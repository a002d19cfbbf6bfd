"""Damped Newton ascent of many runs as one array."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from engine.base.arrays import Floats, Ints, Mask
from engine.fitting.derivatives import RELATIVE_STEP, steps_for
from engine.fitting.objective import Objective

LONGEST_STEP = 6.0
ROUNDING = 5e-15  # of the objective, for its size
LEAST_CURVATURE = 1e-3  # a standard error of 30 in a logarithm: such a direction is level
# Each iteration tries these at once: the Newton step cut to a share of the trust radius, then stretched.
RADIUS_SHARES = np.array([1, 1, 0.3, 0.1])[:, None]
STRETCHES = np.array([2, 1, 1, 0.2])[:, None]
LAP, CRAWL = 5, 3e-4  # a run that gains less than this in so many iterations has come to rest

# How a run ended.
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
    fineness: float = 1.0  # a factor on the usual steps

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
    pointless: Callable[[Ints, int], Mask] | None = None,
    tolerance: float = 1e-7,
) -> None:
    """Advance the `active` runs in place. `size` is the objective's scale for each run.

    A run is given up once it crawls below its `floor`, or is found `pointless` after some iteration.
    """
    radius, last_gain, stalls = np.ones(len(active)), np.zeros(len(active)), np.zeros(len(active), int)
    lap_value = np.full(len(runs.z), -np.inf)
    for iteration in range(iterations):
        if not len(active):
            return
        z, scale = runs.z[active], size[active]
        steps = runs.steps[active]
        value, gradient, information, usable = _measure(objective, runs, active, scale)
        if iteration == 0:
            lap_value[active] = value
        curvatures, axes = np.linalg.eigh(information)
        slopes = (gradient[:, None, :] @ axes)[:, 0]
        newton = slopes / np.maximum(np.abs(curvatures), 1e-12)
        length = np.abs(newton).max(axis=1)
        negligible = tolerance + 1e-13 * scale
        concave = curvatures[:, 0] > LEAST_CURVATURE + ROUNDING * scale * ((axes[:, :, 0] / steps) ** 2).sum(axis=1)
        # On the way to a limit the gain dies out too, but the Newton step stays long.
        peak = usable & concave & (np.vecdot(slopes, newton) < 10 * negligible) & (length < 0.02)

        radius = np.minimum(radius, length)
        reach = radius[:, None, None] * RADIUS_SHARES
        moves = np.minimum(np.maximum(newton[:, None, :], -reach), reach) * STRETCHES
        trials = z[:, None, :] + moves @ axes.transpose(0, 2, 1)
        heights = objective(trials, active)
        best = np.arange(len(active)), np.where(peak, 1, heights.argmax(axis=1))
        gain, stride = heights[best] - value, np.abs(moves[best]).max(axis=1)
        better = gain > -1e-3 * negligible * peak
        runs.z[active] = np.where(better[:, None], trials[best], z)
        runs.value[active] = value = np.where(better, heights[best], value)
        radius = np.where(better, np.minimum(2.5 * stride, LONGEST_STEP), radius / 30)
        radius[~usable] = 1.0

        stalls = np.where(gain > negligible, 0, stalls + 1)
        fading = better & (gain < last_gain) & (length > 0.2)
        level = (stalls >= 4) | (fading & (last_gain < 300 * negligible) & (stride > 0.2))
        if floor is not None:
            level |= fading & (gain < 1e-3) & (value + 30 * gain < floor[active])
        if iteration % LAP == LAP - 1:
            lap_gain = value - lap_value[active]
            level |= (lap_gain < CRAWL) & (length > 0.02)
            if floor is not None:
                level |= (lap_gain < 0.03) & (value + 40 * lap_gain < floor[active])
            lap_value[active] = value
        runs.end[active] = end = np.where(peak, PEAK, np.where(value == -np.inf, LOST, LEVEL * level))
        going = end == RISING
        if pointless and going.any():
            going[going] = ~pointless(active[going], iteration)
        active, radius, last_gain, stalls = active[going], radius[going], gain[going], stalls[going]


def confirm_peaks(objective: Objective, runs: Runs, peaks: Ints) -> Mask:
    """Far out along a ridge, rounding can pass for curvature. True curvature is the same with other steps."""
    if not len(peaks):
        return np.ones(0, bool)
    steps = (runs.steps[peaks] * np.array([0.7, 1.3])[:, None, None]).reshape(-1, runs.z.shape[1])
    twice = np.tile(peaks, 2)
    *_, hessians = objective.derivatives(runs.z[twice], steps, twice)
    first, again = np.linalg.eigvalsh(np.array([runs.information[twice], np.nan_to_num(-hessians)]))
    return np.asarray((np.abs(again / first - 1).max(axis=1) < 0.25).reshape(2, -1).all(axis=0))


def polish(objective: Objective, runs: Runs, active: Ints) -> None:
    """Move runs to a very similar objective. At a peak the information is known, so one slope a coordinate will do."""
    runs.value[active] = objective(runs.z[active, None, :], active)[:, 0]
    peaks = active[runs.end[active] == PEAK]
    z, information, steps = runs.z[peaks], runs.information[peaks], runs.steps[peaks] / 30
    gains = objective(z[:, None, :] + np.eye(z.shape[1]) * steps[:, None, :], peaks) - runs.value[peaks, None]
    gradient = gains / steps + np.diagonal(information, axis1=1, axis2=2) * steps / 2
    moved = z + np.linalg.solve(information, gradient[..., None])[..., 0]
    heights = objective(moved[:, None, :], peaks)[:, 0]
    better = heights > runs.value[peaks]
    runs.z[peaks[better]], runs.value[peaks[better]] = moved[better], heights[better]


def _measure(objective: Objective, runs: Runs, active: Ints, size: Floats) -> tuple[Floats, Floats, Floats, Mask]:
    """Value, gradient and information. Beside a wall there are none; such a run tries finer steps next time."""
    steps = runs.steps[active]
    value, gradient, hessian = objective.derivatives(runs.z[active], steps, active)
    usable = np.abs(hessian).sum(axis=(1, 2)) < 1e200
    gradient[~usable] = hessian[~usable] = 0.0
    runs.steps[active] = np.where(usable[:, None], runs.fineness * steps_for(hessian, size), steps / 30)
    runs.information[active] = -hessian
    return value, gradient, -hessian, usable
