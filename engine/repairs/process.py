"""A process with its parameters set: the present that it reads from a log, and the futures that it leads to."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats, Ints, Mask
from engine.base.progress import checkpoint
from engine.models.distribution import Distribution
from engine.repairs.repair import Repair, age_after, starting_ages
from engine.repairs.runs import Runs

MOST_EVENTS = 5000  # of one path; a process that explodes is cut off there
_LEVELS = np.concatenate([np.arange(-30, -6, 0.5), np.arange(-6, 4, 0.04), np.arange(4, 16, 0.25)])  # of ln H


class Present(NamedTuple):
    """Each position at the end of its last run."""

    age: Floats  # virtual
    since_event: Floats  # the time since its last failure or renewal
    running: Mask
    failures: Floats
    expected: Floats  # the failures that the process expects of a position whose multiplier is 1
    spread: float

    @property
    def multiplier(self) -> Floats:
        """The mean, given the position's own record."""
        return (1 + self.spread * self.failures) / (1 + self.spread * self.expected)

    def multipliers(self, paths: int, random: np.random.Generator) -> Floats:
        """Draws of shape (paths, positions)."""
        if not self.spread:
            return np.ones((paths, len(self.age)))
        shape = 1 / self.spread + self.failures
        return random.gamma(shape, self.multiplier / shape, (paths, len(shape)))


class Future(NamedTuple):
    """Events, in order of time within each path."""

    path: Ints
    time: Floats  # from now
    failed: Mask  # or else a planned renewal


@dataclass(frozen=True, eq=False)
class Process:
    """A position fails at the rate z·h(v): z is its own multiplier, and v its virtual age."""

    hazard: Distribution
    repair: Repair = "renewal"
    q: float = 0.0  # the share of wear that a repair leaves: 0 for a renewal, 1 if minimal
    spread: float = 0.0  # the variance of z, whose mean is 1
    drift: float = 0.0  # how fast ln h has moved with the calendar; futures keep the level that it has reached
    now: float = 0.0  # on the clock of `Runs.started`, where the hazard is as given

    def multipliers(self, count: int, random: np.random.Generator) -> Floats:
        """Of positions of which nothing is known."""
        return random.gamma(1 / self.spread, self.spread, count) if self.spread else np.ones(count)

    def age_after(self, began: Floats, failed: Floats) -> Floats:
        """The virtual age after the repair of a run between these two."""
        return age_after(self.repair, self.q, began, failed)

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
            np.where(failed, self.age_after(began[last], age), age),
            np.where(failed, 0.0, runs.length[last]),
            runs.running[last],
            runs.by_position(runs.failed),
            runs.by_position(self.exposures(runs)),
            self.spread,
        )

    @np.errstate(all="ignore")
    def failure_age(self, age: Floats, shock: Floats) -> Floats:
        """The virtual age at which H has grown by `shock`: a standard exponential draw over the multiplier."""
        log_ages, levels = self._table
        reached = np.exp(_extended(np.log(age), log_ages, levels)) + shock
        found = np.maximum(np.exp(_extended(np.log(reached), levels, log_ages)), age)
        return np.where(reached < self._most_hazard, found, np.inf)

    def futures(
        self,
        ages: Floats,
        multipliers: Floats,
        horizon: Floats | float,
        random: np.random.Generator,
        *,
        since_event: Floats | None = None,
        due: Floats | float = math.inf,
        interval: Floats | float = math.inf,
        restarts: bool = False,
    ) -> Future:
        """One path for each virtual age and multiplier.

        The first planned renewal is `due` from now, and the others follow at `interval`. A failure `restarts` that
        clock under replacement at an age, and does not under overhaul.
        """
        path: Ints = np.arange(len(ages))
        age = np.asarray(ages, dtype=float)
        began = age if since_event is None else age - since_event
        horizon, due, interval = (np.broadcast_to(each, age.shape) for each in (horizon, due, interval))
        now: Floats = np.zeros(len(age))
        events = []
        for _ in range(MOST_EVENTS):
            checkpoint()
            with np.errstate(divide="ignore", over="ignore"):
                reached = self.failure_age(age, random.standard_exponential(len(path)) / multipliers[path])
            failed = now + (reached - age) < due
            now = np.where(failed, now + (reached - age), due)
            on = now <= horizon[path]
            path, failed = path[on], failed[on]
            now, due, began, reached = now[on], due[on], began[on], reached[on]
            events.append((path, now, failed))
            if not len(path):
                break
            age = began = self.age_after(began * failed, np.where(failed, reached, 0.0))
            due = np.where(failed & (not restarts), due, now + interval[path])
        return Future(*map(np.concatenate, zip(*events)))

    @cached_property
    @np.errstate(all="ignore")
    def _table(self) -> tuple[Floats, Floats]:
        """ln age against ln H, which spares a root search at each draw. For a Weibull it is a straight line."""
        if self.hazard.model.id in ("exponential", "weibull"):
            log_ages = self.hazard.frame.log_oldest + np.array([-1e-3, 0])
            return log_ages, np.log(self.hazard.cum_hazard(np.exp(log_ages)))
        log_ages = np.log(self.hazard.age_at(np.exp(_LEVELS)))
        known = np.isfinite(log_ages)
        log_ages, first = np.unique(log_ages[known], return_index=True)
        if len(first) < 2:  # every unit fails at one age
            return log_ages + np.array([-1e-9, 0]), _LEVELS[[0, -1]]
        return log_ages, _LEVELS[known][first]

    @cached_property
    def _most_hazard(self) -> float:
        """Finite where some units never fail."""
        return float(np.nan_to_num(self.hazard.cum_hazard(math.inf), nan=math.inf, posinf=math.inf))


def _extended(x: Floats, known_x: Floats, known_y: Floats) -> Floats:
    """Interpolates, and carries the end slopes on."""
    first, last = ((known_y[i + 1] - known_y[i]) / (known_x[i + 1] - known_x[i]) for i in (0, -2))
    beyond = first * np.minimum(x - known_x[0], 0) + last * np.maximum(x - known_x[-1], 0)
    return np.asarray(np.interp(x, known_x, known_y) + beyond)
