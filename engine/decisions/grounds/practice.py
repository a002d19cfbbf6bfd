"""The planned renewals that a log shows: how long they are apart, and whether a failure puts the next one off."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from engine.base.arrays import Floats, Mask
from engine.repairs.repair import starting_ages
from engine.repairs.runs import Runs

_SHAPES = np.geomspace(0.5, 64, 29)
_FEWEST_FOR_RHYTHM = 4  # fewer planned renewals are taken to come at random


@dataclass(frozen=True)
class Practice:
    """The time to a planned renewal follows a Weibull: a timetable has a large shape, and chance one of 1."""

    shape: float
    scale: float
    restarts: bool  # the time counts from the last failure too, as in replacement at an age
    count: int  # in the log

    @property
    def median(self) -> float:
        return float(self.scale * np.log(2) ** (1 / self.shape))

    def share_by(self, times: Floats) -> Floats:
        with np.errstate(over="ignore"):
            return np.asarray(-np.expm1(-((times / self.scale) ** self.shape)))

    def wait(self, elapsed: Floats, random: np.random.Generator) -> Floats:
        """Until the next one, after that long without."""
        with np.errstate(divide="ignore"):
            level = np.log(random.standard_exponential(len(elapsed)))
            level = np.logaddexp(level, self.shape * np.log(elapsed / self.scale))
        return np.maximum(self.scale * np.exp(level / self.shape) - elapsed, 0.0)

    def clock(self, runs: Runs) -> Floats:
        """What it shows at the start of each run."""
        return np.zeros(len(runs)) if self.restarts else starting_ages("minimal", 1.0, runs)


def practice_in(runs: Runs, renewed: Mask) -> Practice | None:
    """By the clock that makes the renewals likelier. `renewed` marks the runs that one ended."""
    renewed = renewed & (runs.watched > 0)
    if not (count := int(renewed.sum())):
        return None
    shapes, found = _SHAPES if count >= _FEWEST_FOR_RHYTHM else np.ones(1), []
    for restarts in (True, False):
        began = Practice(1.0, 1.0, restarts, count).clock(runs)
        longest = float((began + runs.length).max())
        start, end = (began + runs.data.entry) / longest, (began + runs.length) / longest
        log_times = float(np.log(end[renewed]).sum())
        for shape in shapes.tolist():
            per_renewal = float((end**shape - start**shape).sum()) / count
            loglik = count * np.log(shape / per_renewal / longest) + (shape - 1) * log_times
            found.append((round(loglik, 6), restarts, shape, longest * per_renewal ** (1 / shape)))
    _, restarts, shape, scale = max(found)
    return Practice(shape, scale, restarts, count)
