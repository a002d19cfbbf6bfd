"""A log's runs on one axis of time, on which the end of observation is 0 and the past lies below it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from engine.base.arrays import Floats, Mask
from engine.decisions.grounds.basis import Basis
from engine.decisions.grounds.service import SECOND, Service
from engine.repairs.runs import Runs


@dataclass(frozen=True, eq=False)
class Past:
    """Without a calendar, as on a meter, each position's record ends at 0."""

    runs: Runs
    start: Floats
    end: Floats
    failed: Mask
    origin: np.datetime64 | None = None  # the date at 0
    seconds: float = 0.0  # in a unit of time

    @classmethod
    def of(cls, basis: Basis, service: Service) -> Past:
        """A silent position leaves at its last record, unless the user says that it is in service."""
        runs, dates, history = basis.as_read, basis.group.lives.end, basis.group.history
        spans = runs.watched + runs.unseen
        end, origin, seconds = runs.so_far(spans) + spans - runs.by_position(spans)[runs.position], None, 0.0
        if history is not None and history.seconds and dates is not None:
            origin, seconds = service.end, history.seconds
            end = np.where(np.isnat(dates[runs.rows]), end, (dates[runs.rows] - origin) / SECOND / seconds)
        start, failed, end = end - runs.watched, runs.failed & (end <= 1e-9 * runs.watched), np.minimum(end, 0.0)
        last, gone = runs.last, service.quiet * ~service.counts
        end[last] = np.minimum(end[last], start[last] + runs.watched[last] - gone)
        return cls(runs, np.minimum(start, end), end, failed, origin, seconds)

    @cached_property
    def span(self) -> float:
        return float(-self.start.min(initial=0.0))

    def by_position(self, values: Floats | Mask) -> Floats:
        return np.bincount(self.runs.position, values, self.runs.positions)

    def failures(self, after: float, until: float) -> Floats:
        """Without a calendar, a failure that ends its record lies at 0 for that reason alone, and tests nothing."""
        until = min(until, -1e-9 * self.span) if self.origin is None else until
        return self.by_position(self.failed & (self.end > after) & (self.end <= until))

    def running_through(self, cut: float, span: float) -> Mask:
        """The positions that were in service at the cut, and for all but a little of the span after it."""
        running = self.by_position((self.start <= cut) & (self.end > cut)) > 0
        return np.asarray(running & (self.end[self.runs.last] >= cut + 0.9 * span))

    def of_runs(self, runs: Runs) -> Past:
        """For the same lives with follow-up orders merged, or times unrounded. Each ends where it did."""
        place = np.zeros(len(self.runs), int)
        place[self.runs.rows] = np.arange(len(self.runs))
        place = place[runs.rows]
        start = self.start[place] + np.minimum(
            self.runs.watched[place] - runs.watched, self.end[place] - self.start[place]
        )
        start = np.where(runs.running == self.runs.running[place], start, self.start[place])
        return replace(self, runs=runs, start=start, end=self.end[place], failed=runs.failed & self.failed[place])

    def watched_by(self, time: float) -> Floats:
        """How much of each run lay before it."""
        return np.asarray(np.clip(time - self.start, 0, self.end - self.start))

    def runs_by(self, time: float) -> Runs:
        """As a log that ended then would have given them."""
        entry = self.runs.data.entry
        failed = self.failed & (self.end <= time)
        length = np.where(failed, self.runs.length, entry + self.watched_by(time))
        return self.runs.retimed(length, entry, failed).take((self.start < time) | failed)

    def date(self, time: float) -> np.datetime64 | None:
        return None if self.origin is None else self.origin + round(time * self.seconds) * SECOND
