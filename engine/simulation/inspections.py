"""How the data's failures came to be known, so that a drawn failure is recorded no more exactly than a real one."""

from abc import ABC, abstractmethod

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.data.lifedata import LifeData

MOST_FILLED = 200  # inspections assumed between two intervals that hold failures


class Inspections(ABC):
    once = False  # each unit is looked at a single time, which ends its watch

    @abstractmethod
    def bracket(self, ages: Floats, rows: Ints, random: np.random.Generator) -> tuple[Floats, Floats]:
        """The inspections before and after a failure at each age, for units like those in the data's `rows`."""


def inspections_of(data: LifeData) -> Inspections:
    if not data.has_intervals:
        return _Windows(np.empty(0), np.empty(0))
    intervals, exact = data.is_interval, data.lower[data.is_exact]
    spans = np.unique(data.lower[intervals] + 1j * data.upper[intervals])
    starts, ends = spans.real, spans.imag
    if (starts[1:] >= ends[:-1] * (1 - 1e-9)).all():
        windows = _Windows(starts, ends)
        if not len(exact):
            return SharedInspections(starts, ends)
        if not windows.hold(exact):
            return windows
    if not len(exact) and (data.lower[intervals] == data.entry[intervals]).all():
        return _Once()
    return _OwnRounds(data)


class _Windows(Inspections):
    """Failures are seen as they happen, except within some spans of age."""

    def __init__(self, starts: Floats, ends: Floats) -> None:
        self._starts, self._ends = np.append(starts, np.inf), np.append(ends, np.inf)

    def hold(self, ages: Floats) -> bool:
        after = np.searchsorted(self._ends, ages, side="right")
        return bool((self._starts[after] < ages).any())

    def bracket(self, ages: Floats, rows: Ints, random: np.random.Generator) -> tuple[Floats, Floats]:
        place = np.searchsorted(self._ends, ages)
        inside = self._starts[place] <= ages
        return np.where(inside, self._starts[place], ages), np.where(inside, self._ends[place], ages)


class SharedInspections(Inspections):
    """All units share their inspection ages. Those that found nothing are taken to be spaced like their neighbours."""

    def __init__(self, starts: Floats, ends: Floats) -> None:
        widths, gap_starts = ends - starts, np.append(0.0, ends[:-1])
        spacing = np.maximum(widths, np.append(0.0, widths[:-1]))
        pieces = np.clip(np.rint((starts - gap_starts) / spacing), 1, MOST_FILLED).astype(int)
        gaps = np.flatnonzero(starts - gap_starts > 1e-9 * starts)
        filled = [np.linspace(gap_starts[gap], starts[gap], pieces[gap] + 1) for gap in gaps]
        self.ages = np.unique(np.concatenate([[0.0], ends, *filled]))
        self._step = widths[-1]

    def extended_to(self, age: float) -> Floats:
        more = np.clip(np.ceil((age - self.ages[-1]) / self._step), 0, MOST_FILLED)
        return np.append(self.ages, self.ages[-1] + self._step * np.arange(1, more + 1))

    def bracket(self, ages: Floats, rows: Ints, random: np.random.Generator) -> tuple[Floats, Floats]:
        place = np.clip(np.searchsorted(self.ages, ages), 1, len(self.ages) - 1)
        lower, upper = rounds_around(ages, self.ages[-1], self._step)
        later = ages > self.ages[-1]
        return np.where(later, lower, self.ages[place - 1]), np.where(later, upper, self.ages[place])


class _Once(Inspections):
    once = True

    def bracket(self, ages: Floats, rows: Ints, random: np.random.Generator) -> tuple[Floats, Floats]:
        return np.zeros_like(ages), np.full_like(ages, np.inf)


class _OwnRounds(Inspections):
    """Each unit is inspected regularly, as often as its own interval shows. A suspended one borrows a failure's."""

    def __init__(self, data: LifeData) -> None:
        self._data, self._failed = data, np.flatnonzero(~data.is_suspended)

    def bracket(self, ages: Floats, rows: Ints, random: np.random.Generator) -> tuple[Floats, Floats]:
        data = self._data
        lenders = random.choice(self._failed, len(rows), p=data.count[self._failed] / data.failures)
        like = np.where(data.is_suspended[rows], lenders, rows)
        step = data.upper[like] - data.lower[like]
        lower, upper = rounds_around(ages, data.lower[rows], np.where(step > 0, step, 1.0))
        return np.where(step > 0, lower, ages), np.where(step > 0, upper, ages)


def rounds_around(ages: Floats, one_round: Floats | float, step: Floats | float) -> tuple[Floats, Floats]:
    """Of the inspections every `step`, one of them at the age `one_round`, those before and after each age."""
    number = np.ceil((ages - one_round) / step)
    return one_round + (number - 1) * step, one_round + number * step
