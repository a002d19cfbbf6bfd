"""Damped Newton ascent of many runs as one array."""

from collections.abc import Callable

import numpy as np

from engine.base.arrays import Floats, Ints, Mask
from engine.fitting.derivatives import RELATIVE_STEP, steps_for
from engine.fitting.objective import Objective

ROUNDING = 5e-15  # of the objective, for its size
NOISE = 20 * ROUNDING  # a gain below this, for the objective's size, is negligible whatever the tolerance
LEAST_CURVATURE = 1e-3  # a standard error of 30 in a logarithm: such a direction is level
SAME_CURVATURE = 0.25  # how far a true one may differ, relatively, when it is measured with other steps

# Steps, in coordinates. Each iteration tries these: the Newton step cut to a share of the trust radius, then stretched.
RADIUS_SHARES, STRETCHES = np.array([1, 1, 0.3, 0.1])[:, None], np.array([2, 1, 1, 0.2])[:, None]
NEWTON = 1  # which of them is the plain step
LONGEST_STEP, GROWTH, SHRINKAGE = 6.0, 2.5, 30  # the radius grows after a gain, and shrinks after a loss
SHORT_STEP, LONG_STEP = 0.02, 0.2  # Newton's step is short only at a peak; on the way to a limit it stays long

# In negligible gains: the most that Newton may promise at a peak, what its last step may lose, and a dying gain.
PEAK_PROMISE, PEAK_LOSS, DYING_GAIN = 10, 1e-3, 300
MOST_STALLS = 4
LAP, CRAWL = 5, 3e-4  # a run that gains less than this in so many iterations has come to rest
# A run is hopeless if it gains less than this in an iteration, or a lap, and so many such gains miss its floor.
SLOW_GAIN, GAINS_LEFT, SLOW_LAP, LAPS_LEFT = 1e-3, 30, 0.03, 40

# How a run ended.
RISING = 0  # it ran out of iterations
PEAK = 1  # the gradient is near zero, and the information positive definite
LEVEL = 2  # it stopped gaining, but not at a peak: typically a coordinate is running away
LOST = 3  # the objective has no value there


class Runs:
    """Where each run stands. `z` has a row for each."""

    def __init__(self, z: Floats) -> None:
        self.z, self.value, self.end = z.copy(), np.full(len(z), -np.inf), np.full(len(z), RISING)
        self.information = np.zeros((*z.shape, z.shape[1]))
        self.steps = np.full(z.shape, RELATIVE_STEP)  # for finite differences
        self.fineness = 1.0  # a factor on the usual steps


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
    floor = lap_value.copy() if floor is None else floor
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
        negligible = tolerance + NOISE * scale
        concave = curvatures[:, 0] > LEAST_CURVATURE + ROUNDING * scale * ((axes[:, :, 0] / steps) ** 2).sum(axis=1)
        peak = usable & concave & (np.vecdot(slopes, newton) < PEAK_PROMISE * negligible) & (length < SHORT_STEP)

        radius = np.minimum(radius, length)
        reach = radius[:, None, None] * RADIUS_SHARES
        moves = np.minimum(np.maximum(newton[:, None, :], -reach), reach) * STRETCHES
        trials = z[:, None, :] + moves @ axes.transpose(0, 2, 1)
        heights = objective(trials, active)
        best = np.arange(len(active)), np.where(peak, NEWTON, heights.argmax(axis=1))
        gain, stride = heights[best] - value, np.abs(moves[best]).max(axis=1)
        better = gain > -PEAK_LOSS * negligible * peak
        runs.z[active] = np.where(better[:, None], trials[best], z)
        runs.value[active] = value = np.where(better, heights[best], value)
        radius = np.where(better, np.minimum(GROWTH * stride, LONGEST_STEP), radius / SHRINKAGE)
        radius[~usable] = 1.0

        stalls = np.where(gain > negligible, 0, stalls + 1)
        fading = better & (gain < last_gain) & (length > LONG_STEP)
        level = (stalls >= MOST_STALLS) | (fading & (last_gain < DYING_GAIN * negligible) & (stride > LONG_STEP))
        level |= fading & (gain < SLOW_GAIN) & (value + GAINS_LEFT * gain < floor[active])
        if iteration % LAP == LAP - 1:
            lap_gain = value - lap_value[active]
            level |= (lap_gain < CRAWL) & (length > SHORT_STEP)
            level |= (lap_gain < SLOW_LAP) & (value + LAPS_LEFT * lap_gain < floor[active])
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
    return np.asarray((np.abs(again / first - 1).max(axis=1) < SAME_CURVATURE).reshape(2, -1).all(axis=0))


def polish(objective: Objective, runs: Runs, active: Ints) -> None:
    """Move runs to a very similar objective. At a peak the information is known, so one slope a coordinate will do."""
    runs.value[active] = objective(runs.z[active, None, :], active)[:, 0]
    peaks = active[runs.end[active] == PEAK]
    z, information, steps = runs.z[peaks], runs.information[peaks], runs.steps[peaks] / SHRINKAGE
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
    runs.steps[active] = np.where(usable[:, None], runs.fineness * steps_for(hessian, size), steps / SHRINKAGE)
    runs.information[active] = -hessian
    return value, gradient, -hessian, usable
