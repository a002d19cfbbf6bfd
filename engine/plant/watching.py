"""For how long each group was watched, and was down. Time that an asset's positions share counts once."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from engine.base.arrays import Floats, Ints, Mask
from engine.data.history import History
from engine.plant.labels import named_spells
from engine.plant.periods import days_of
from engine.reading.cells.units import DAY, SECONDS

_PARTS = 10  # of the log's span, for a sparkline


@dataclass(frozen=True, eq=False)
class Watch:
    history: History
    group: Ints  # of each spell
    groups: int

    @cached_property
    def asset(self) -> Ints:
        """Of each spell."""
        history = self.history
        return named_spells(history, "asset").codes if "asset" in history.labels else np.zeros(len(history), dtype=int)

    @cached_property
    def time(self) -> Floats:
        """Of each group, on the clock of the lives."""
        return self._summed(*self._on_own_clock)

    @cached_property
    def with_records(self) -> Watch:
        """The same, but that an asset whose records stopped long before the end is watched only until its last."""
        history = self.history
        if not history.silent.any():
            return self
        length = np.where(history.silent, np.clip(history.last_record, 0, history.length), history.length)
        cut = ((history.length - length) * history.seconds).astype("timedelta64[s]")
        return replace(
            self, history=replace(history, length=length, end=None if history.end is None else history.end - cut)
        )

    @cached_property
    def days(self) -> Floats | None:
        return None if self._on_calendar is None else self._summed(*self._on_calendar)

    @cached_property
    def ends_a_run(self) -> Mask:
        """The events with a known time in service before them: not those with which observation begins."""
        starts = self._opened
        ends = starts + self.history.length
        slack = 1e-9 * (1 + np.abs(starts).max(initial=0))
        covered = _covered_until(self.asset, starts, np.where(ends > starts, ends, -np.inf))
        earlier = pd.Series(covered).groupby([self.asset, np.round(starts / slack)]).transform("min").to_numpy()
        opens, events = (earlier < starts - slack) & ~self.history.known_start, self.history.events
        return np.asarray((events.age > 0) | ~opens[events.position])

    def days_down(self, group: Ints, groups: int) -> Floats:
        """For any grouping of the events. Stops that overlap count once, and none counts beyond the end."""
        history, events = self.history, self.history.events
        if events.downtime is None or events.time is None or self._on_calendar is None:
            return np.zeros(groups)
        asset, starts = self.asset[events.position], days_of(events.time)
        last = pd.Series(self._on_calendar[1]).groupby(self.asset).transform("max").to_numpy()[events.position]
        ends = np.minimum(starts + np.nan_to_num(events.downtime) * SECONDS[history.downtime_unit] / DAY, last)
        starts = np.maximum(starts, _covered_until(_paired(group, asset), starts, ends))
        return np.bincount(group, np.maximum(ends - starts, 0), groups)

    def by_part(self) -> tuple[Floats, Ints]:
        """The time for which each group was watched in equal parts of the log's span, and each event's part."""
        events, length = self.history.events, self.history.length
        starts, ends = self._on_calendar or (np.zeros_like(length), length)
        edges = np.linspace(starts.min(), ends.max(), _PARTS + 1)
        starts = np.minimum(np.maximum(starts, _covered_until(self._keys, starts, ends)), ends)
        within = np.clip(ends[:, None], edges[:-1], edges[1:]) - np.clip(starts[:, None], edges[:-1], edges[1:])
        watched = np.column_stack([np.bincount(self.group, part, self.groups) for part in within.T])
        return watched, np.searchsorted(edges[1:-1], events.age if events.time is None else days_of(events.time))

    @cached_property
    def _keys(self) -> Ints:
        return _paired(self.group, self.asset)

    @cached_property
    def _opened(self) -> Floats:
        """Counted from the asset's last record, which all its spells share."""
        return -np.nan_to_num(self.history.last_record, posinf=0, neginf=0)

    @cached_property
    def _on_own_clock(self) -> tuple[Floats, Floats]:
        return self._with_asset(self._opened), self._opened + self.history.length

    @cached_property
    def _on_calendar(self) -> tuple[Floats, Floats] | None:
        start, end = self.history.start, self.history.end
        return None if start is None or end is None else (self._with_asset(days_of(start)), days_of(end))

    def _with_asset(self, starts: Floats) -> Floats:
        """A component with no known start was there, and had not failed, from its asset's first record on."""
        is_first = np.diff(self.history.position, prepend=-1) != 0
        earliest = pd.Series(starts).groupby(self.asset).transform("min").to_numpy()
        return np.where(is_first & ~self.history.known_start, earliest, starts)

    def _summed(self, starts: Floats, ends: Floats) -> Floats:
        starts = np.maximum(starts, _covered_until(self._keys, starts, ends))
        return np.bincount(self.group, np.maximum(ends - starts, 0), self.groups)


def _paired(first: Ints, second: Ints) -> Ints:
    return (first.astype(np.int64) << 32) + second


def _covered_until(keys: Ints, starts: Floats, ends: Floats) -> Floats:
    """For each interval, the latest end of those of its key that start before it."""
    order = np.argsort(starts, kind="stable")
    order = order[np.argsort(keys[order], kind="stable")]
    is_first = np.diff(keys[order], prepend=-1) != 0
    latest = pd.Series(ends[order]).groupby(np.cumsum(is_first), sort=False).cummax().to_numpy()
    covered = np.empty(len(order))
    covered[order] = np.where(is_first, -np.inf, np.roll(latest, 1))
    return covered
