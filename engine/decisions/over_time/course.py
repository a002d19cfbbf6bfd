"""The course of a log's failures against the time that its positions had run."""

from __future__ import annotations

import datetime
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from engine.base import formatting
from engine.base.arrays import Floats
from engine.data.lives import Lives
from engine.plant.periods import days_of
from engine.repairs.process import Process
from engine.repairs.runs import Runs

_OWN_RATE_FROM = 3  # failures of a position, on average


@dataclass(frozen=True, eq=False)
class Course:
    """The axis is days since 1970, or the positions' ages where the log has no dates."""

    runs: Runs
    start: Floats
    end: Floats
    is_dated: bool
    process: Process | None = None  # which says what ages and unlike assets alone would do

    @classmethod
    def of(cls, runs: Runs, lives: Lives, process: Process | None = None) -> Course | None:
        """Lives that the user added stand nowhere in time, and are left out."""
        if lives.links is None or not len(runs := runs.take(lives.links.spell[runs.rows] >= 0)):
            return None
        if lives.start is not None and lives.end is not None:
            return cls(runs, days_of(lives.start[runs.rows]), days_of(lives.end[runs.rows]), True, process)
        start = lives.links.age[runs.rows]
        return cls(runs, start, start + runs.watched, False, process)

    def shortened(self, quiet: Floats, until: np.datetime64 | None) -> Course:
        """Without the `quiet` time at the end of each of the lives, and without what came after that date."""
        runs, span = self.runs, np.maximum(self.end - self.start, 1e-9)
        late = np.zeros(len(runs)) if until is None else np.maximum(self.end - days_of(until), 0) / span
        kept = 1 - np.minimum(np.maximum(late, quiet[runs.rows] / np.maximum(runs.watched, 1e-300)), 1)
        if (kept == 1).all():
            return self
        runs = runs.retimed(runs.data.entry + kept * runs.watched, runs.data.entry, runs.failed & (kept == 1))
        return replace(self, runs=runs, end=self.start + kept * (self.end - self.start))

    @property
    def unit(self) -> str:
        return self.runs.data.unit

    @cached_property
    def failures(self) -> Floats:
        return np.sort(self.end[self.runs.failed])

    @cached_property
    def shares(self) -> Floats:
        """Of the running time, by each failure. Under a constant rate they are uniform."""
        return self.share_by(self.failures)

    @cached_property
    def exposure(self) -> float:
        return float(self.runs.watched[self.end > self.start].sum())

    @cached_property
    def times(self) -> Floats:
        return np.union1d(*(each[self.end > self.start] for each in (self.start, self.end)))

    @cached_property
    def reached(self) -> Floats:
        """The share of the running time by each of the `times`. A meter runs evenly between its readings."""
        pace = np.divide(
            self.runs.watched, self.end - self.start, where=self.end > self.start, out=np.zeros(len(self.end))
        )
        joins, leaves = (
            np.bincount(np.searchsorted(self.times[:-1], each), pace, len(self.times))
            for each in (self.start, self.end)
        )
        run = np.append(0.0, np.cumsum(np.maximum(np.cumsum(joins - leaves)[:-1], 0) * np.diff(self.times)))
        return np.asarray(run / (run[-1] or 1.0))

    def share_by(self, time: Floats | float) -> Floats:
        return np.asarray(np.interp(time, self.times, self.reached))

    def expected_share_by(self, time: float) -> float:
        """Of the failures, were nothing ever to change."""
        runs, process = self.runs, self.process
        done = np.clip((time - self.start) / np.maximum(self.end - self.start, 1e-9), 0, 1)
        by_then = runs.retimed(runs.data.entry + done * runs.watched + 1e-300, runs.data.entry)
        before, whole = (process.exposures(each) if process else each.watched for each in (by_then, runs))
        if self._has_components or len(self.failures) >= _OWN_RATE_FROM * runs.positions:
            # Those that fail most enter the log first, or are scrapped: the whole's rate falls with no change in any.
            own = runs.by_position(runs.failed) / np.maximum(runs.by_position(whole), 1e-300)
        else:
            own = process.present(runs).multiplier if process else np.ones(runs.positions)
        weights = own[runs.position]
        return float(np.clip(weights @ before / (weights @ whole or 1.0), 1e-9, 1 - 1e-9))

    @cached_property
    def _has_components(self) -> bool:
        return len(set(self.runs.names)) < self.runs.positions

    def place_of(self, moment: datetime.datetime | float) -> float | None:
        """None for a date where there are none, or for an age where there are."""
        if isinstance(moment, float):
            return None if self.is_dated else moment
        return float(days_of(np.datetime64(moment))) if self.is_dated else None

    def text(self, time: float) -> str:
        return str(np.datetime64(int(time + 1e-6), "D")) if self.is_dated else formatting.age(time, self.unit, 4)
