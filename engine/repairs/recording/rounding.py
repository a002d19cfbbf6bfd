"""Times that were recorded in coarse steps, such as dates in whole days."""

from dataclasses import replace

import numpy as np

from engine.base.arrays import Floats
from engine.repairs.runs import Runs

_FINE = 0.05  # a step below this share of the mean life changes nothing
_COARSE, _FIRST_STEPS = 0.1, 2.5  # unless so many of the failures come within the first few steps
_ON_THE_GRID = 0.95  # of the failures
_FEWEST_TIES = 3
_GOLDEN = (5**0.5 - 1) / 2


def rounding_step(runs: Runs) -> float:
    """The step of the failure times, or 0 if it is too fine to matter."""
    exact = runs.data.is_exact
    ages, counts = runs.length[exact], runs.data.count[exact]
    distinct = np.unique(ages.astype(np.float32)).astype(float)  # times converted from dates differ in the last digits
    if len(distinct) < _FEWEST_TIES or counts.sum() - len(distinct) < _FEWEST_TIES:
        return 0.0
    step = float(f"{np.diff(distinct).min():.4g}")
    on_grid = np.abs(ages / step - np.round(ages / step)) < 0.02 + 1e-3 * ages / step
    if np.average(on_grid, weights=counts) < _ON_THE_GRID:
        return 0.0
    young = np.average(ages < _FIRST_STEPS * step, weights=counts)
    return (
        step
        if young > _COARSE or (len(distinct) < counts.sum() / 3 and step > _FINE * np.average(ages, weights=counts))
        else 0.0
    )


def unrounded(runs: Runs, step: float) -> Runs:
    """In a table each failure becomes an interval. In a log, which needs exact times, ties are spread over theirs.

    Two failures of a position within one step are recorded as one, so none can be seen in the first half step.
    """
    if not runs.is_log:
        return replace(runs, data=runs.data.with_resolution(step))
    lower = np.maximum(runs.length - step / 2, runs.data.entry)
    spread = lower + (runs.length + step / 2 - lower) * _evenly(runs.length)
    return runs.retimed(np.where(runs.failed, spread, runs.length), np.maximum(runs.data.entry, step / 2))


def _evenly(ages: Floats) -> Floats:
    """Shares that cover 0 to 1 evenly within each set of ties, in an order that has no trend."""
    rank = np.empty(len(ages))
    rank[np.argsort(ages.astype(np.float32), kind="stable")] = np.arange(len(ages))
    return (0.5 + rank * _GOLDEN) % 1
