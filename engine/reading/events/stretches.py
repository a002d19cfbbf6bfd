"""The time between the events of a log, and the clock that measures it."""

from dataclasses import dataclass

import numpy as np

from engine.base.arrays import Floats, Ints, Mask
from engine.reading.events.merging import Merged
from engine.reading.events.meter import Meter
from engine.reading.events.positions import Positions
from engine.reading.events.timing import Timing
from engine.reading.events.windows import Starts


@dataclass(frozen=True, eq=False)
class Stretches:
    """The time before, between and after each position's events. -1 stands for no event."""

    position: Ints
    opener: Ints
    closer: Ints
    start: Floats  # NaN where no life is known to start
    end: Floats
    earlier: Floats  # how long the life had run before its start was watched
    is_installed: Mask  # its position's first life starts at an install date
    runs_on: Mask  # it is still in service at its end


def stretches_of(events: Merged, starts: Starts, ends: Floats, is_retired: Mask) -> Stretches:
    """A position with n events has n + 1 stretches."""
    position = np.repeat(np.arange(len(ends)), np.bincount(events.position, minlength=len(ends)) + 1)
    numbers = np.arange(len(events))
    before = numbers + events.position
    opener, closer = np.full(len(position), -1), np.full(len(position), -1)
    opener[before + 1], closer[before] = numbers, numbers
    start, end = starts.watched[position], ends[position]
    start[before + 1], end[before] = np.where(events.closes, np.nan, events.restored), events.time
    runs_on = np.append(events.runs_on, True)[closer] & ~is_retired[position]
    earlier = np.where(opener < 0, starts.earlier[position], 0.0)
    return Stretches(position, opener, closer, start, end, earlier, starts.is_installed[position], runs_on)


class Clock:
    """Turns times into readings of the clock that ages are measured on."""

    def __init__(self, timing: Timing, meter: Meter | None, events: Merged, positions: Positions) -> None:
        self.timing, self.meter = timing, meter
        self.unit, self.step = (meter.unit, meter.step) if meter else (timing.unit, timing.step)
        self.per_unit = 1.0 if meter else timing.per_unit
        self.of_rows = meter.readings if meter else timing.time
        self.of_events = self.of_rows[events.order[events.first[:-1]]]
        self._assets = positions.asset

    def span(self, stretches: Stretches) -> tuple[Floats, Floats]:
        if self.meter is None:
            return stretches.start, stretches.end
        readings = np.append(self.of_events, np.nan)
        last = self.meter.last[self._assets[stretches.position]]
        start = np.where(np.isnan(stretches.start), np.nan, readings[stretches.opener])
        return start, np.where(stretches.closer < 0, last, readings[stretches.closer])
