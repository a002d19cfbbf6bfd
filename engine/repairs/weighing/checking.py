"""Whether a process follows the data: life by life, and over time."""

from dataclasses import dataclass

import numpy as np

from engine.base.arrays import Floats
from engine.data.lifedata import LifeData
from engine.fitting.goodness import empirical, judge
from engine.models.catalogue import MODELS
from engine.models.distribution import Distribution
from engine.repairs.process import Process
from engine.repairs.runs import Runs

MOST_CHECKED = 20_000  # runs
_FAR = 0.1  # a gap between fitted and observed, as a part of all the failures, that could change the pattern
_BEYOND_CHANCE = 1.95  # Kolmogorov's statistic at 0.1 %
_UNIT_RATE = Distribution(MODELS["exponential"], np.zeros(1), np.ones(2))


@dataclass(frozen=True, eq=False)
class Course:
    """The failures up to each time. Each run's expectation follows from what went before it."""

    times: Floats  # on the clock of `Runs.started`
    observed: Floats
    expected: Floats


def course(process: Process, runs: Runs, points: int) -> Course:
    ended, count = runs.started + runs.length, runs.data.count
    times = np.linspace((runs.started + runs.data.entry).min(), ended.max(), points)[:, None]
    expected = process.residuals(runs, times - runs.started) @ count
    return Course(times[:, 0], (ended <= times) @ (count * runs.failed), expected)


def residual_lives(process: Process, runs: Runs) -> LifeData:
    """They have a constant rate of 1 if the process is right."""
    residuals = np.nan_to_num(process.residuals(runs), posinf=1e300).clip(1e-300)
    return LifeData(residuals, np.where(runs.failed, residuals, np.inf), count=runs.data.count)


def strays(process: Process, runs: Runs) -> bool:
    """Whether the lives lie further from it than chance explains, and far enough to matter."""
    runs = runs.at_most(MOST_CHECKED)
    life, data = (_UNIT_RATE, residual_lives(process, runs)) if runs.is_log else (process.hazard, runs.data)
    survival = empirical(data)
    goodness = judge(life, data, survival)
    return goodness.poor and (goodness.ks or 0.0) > _FAR * (1 - survival.reliability[-1])


def drifts(process: Process, runs: Runs) -> bool:
    """Whether the rate moves with the calendar in a way that the process does not explain."""
    if not runs.is_log or not (runs := runs.at_most(MOST_CHECKED)).data.failures:
        return False
    found, failures = course(process, runs, 16), runs.data.failures
    gap = np.abs(found.observed - found.expected * failures / found.expected[-1]).max()
    return bool(gap > max(_BEYOND_CHANCE * failures**0.5, _FAR * failures))
