"""A process with its parameters set: what it expects of each run, and the present that it reads from a log."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats, Mask
from engine.models.distribution import Distribution
from engine.repairs.repair import Repair, age_after, starting_ages
from engine.repairs.runs import Runs


class Present(NamedTuple):
    """Each position at the end of its last run."""

    age: Floats  # virtual
    running: Mask
    failures: Floats
    expected: Floats  # the failures that the process expects of a position whose multiplier is 1
    spread: float

    @property
    def multiplier(self) -> Floats:
        """The mean, given the position's own record."""
        return (1 + self.spread * self.failures) / (1 + self.spread * self.expected)


@dataclass(frozen=True, eq=False)
class Process:
    """A position fails at the rate z·h(v): z is its own multiplier, and v its virtual age."""

    hazard: Distribution
    repair: Repair = "renewal"
    q: float = 0.0  # the share of wear that a repair leaves: 0 for a renewal, 1 if minimal
    spread: float = 0.0  # the variance of z, whose mean is 1
    drift: float = 0.0  # how fast ln h has moved with the calendar; futures keep the level that it has reached
    now: float = 0.0  # on the clock of `Runs.started`, where the hazard is as given

    def levels(self, runs: Runs) -> Floats:
        """The factor on each run's hazard, which is set when the run starts."""
        return np.exp(self.drift * (runs.started - self.now))

    @np.errstate(invalid="ignore")
    def exposures(self, runs: Runs, up_to: Floats | None = None) -> Floats:
        """The hazard that each run went through at a multiplier of 1: all of it, or `up_to` ages on the last axis."""
        began, cum, entry = starting_ages(self.repair, self.q, runs), self.hazard.cum_hazard, runs.data.entry
        end = runs.length if up_to is None else np.clip(up_to, entry, runs.length)
        before = np.where(began + entry > 0, cum(began + entry), 0.0) if (began + entry).any() else 0.0
        return np.asarray(np.where(end > entry, cum(began + end) - before, 0.0) * self.levels(runs))

    def residuals(self, runs: Runs, up_to: Floats | None = None) -> Floats:
        """The failures expected of each run, given its position's record so far.

        If the process is right, they are lives with a constant rate of 1.
        """
        exposures, spread = self.exposures(runs), self.spread
        parts = exposures if up_to is None else self.exposures(runs, up_to)
        if not spread:
            return parts
        shape, rate = 1 / spread + runs.so_far(runs.failed), 1 / spread + runs.so_far(exposures)
        return np.asarray(shape * np.log1p(parts / rate))

    def present(self, runs: Runs) -> Present:
        last, began = runs.last, starting_ages(self.repair, self.q, runs)
        age, failed = (began + runs.length)[last], runs.failed[last]
        return Present(
            np.where(failed, age_after(self.repair, self.q, began[last], age), age),
            runs.running[last],
            runs.by_position(runs.failed),
            runs.by_position(self.exposures(runs)),
            self.spread,
        )
