"""What happened to each position of a log, and when."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from enum import IntEnum
from typing import Any, Self

import numpy as np

from engine.base.arrays import Floats, Ints, Mask
from engine.data.lives import Lives, Origins, Place
from engine.data.text_column import TextColumn

AS_GOOD_AS_NEW = "Each repair or renewal is assumed to make the asset or component as good as new."


class Happening(IntEnum):
    """What an event is, and what began or ended a life."""

    NONE = 0  # as for a life that the user added
    FAILURE = 1
    RENEWAL = 2
    INSTALL = 3
    END = 4
    WATCHED = 5  # no event: observation began, or ended
    OTHER_MODE = 6  # in the group of one failure mode, a failure of another


@dataclass(frozen=True, eq=False)
class Failures:
    """In order of spell, then of age. An age counts from the start of the spell's window."""

    position: Ints  # the place of its spell in the history
    age: Floats
    mode: TextColumn

    def __len__(self) -> int:
        return len(self.age)

    def take(self, rows: Mask | Ints) -> Self:
        return replace(self, **{each.name: _taken(getattr(self, each.name), rows) for each in fields(self)})

    def of_spells(self, spells: Ints) -> Self:
        """Those of some spells, which are numbered afresh. The cost follows what is kept, not the whole."""
        spells = spells.astype(self.position.dtype)  # or numpy would convert all the positions
        first = np.searchsorted(self.position, spells)
        counts = np.searchsorted(self.position, spells, side="right") - first
        rows = np.repeat(first - np.cumsum(counts) + counts, counts) + np.arange(counts.sum())
        return replace(self.take(rows), position=np.repeat(np.arange(len(spells)), counts))


@dataclass(frozen=True, eq=False)
class Events(Failures):
    """Everything that happened, after merging. A position's first failure is here, though it may end no life."""

    kind: Ints  # a `Happening`
    row: Ints  # the ledger's row that speaks for it
    orders: Ints  # how many rows told of its failure
    origins: Origins | None = None
    time: Floats | None = None  # datetime64[s], where the log has dates
    downtime: Floats | None = None  # NaN where it is not known, and None where the log has none
    cost: Floats | None = None

    @property
    def failed(self) -> Mask:
        return np.equal(self.kind, Happening.FAILURE)

    @property
    def renewed(self) -> Mask:
        return np.equal(self.kind, Happening.RENEWAL)


def _empty() -> Any:
    return np.zeros(0, dtype=np.int64)


def _no_events() -> Events:
    return Events(_empty(), _empty(), TextColumn.filled(0), _empty(), _empty(), _empty())


@dataclass(frozen=True, eq=False)
class History:
    """Each array has an entry for each spell: a window in which a position was watched. Times are in the lives' unit.

    A position that left observation and came back has several spells. One without a known start opens at its first
    event, which is then among the `events` but not among the `failures`.
    """

    length: Floats
    known_start: Mask  # opened by an install, --since or age 0
    failure_rows: Failures  # before merging, for the mean cumulative function
    failures: Failures  # after merging, for the trend tests
    labels: Mapping[str, TextColumn] = field(default_factory=dict)  # asset, component, the split
    events: Events = field(default_factory=_no_events)
    number: Ints = field(default_factory=_empty)  # in the whole log, as in `Lives.links`
    position: Ints = field(default_factory=_empty)  # shared by the spells of one position
    entry: Floats = field(default_factory=_empty)  # its age when the window opened
    uptime: Floats = field(default_factory=_empty)
    in_service: Mask = field(default_factory=_empty)  # when observation ended
    silent: Mask = field(default_factory=_empty)  # in service, though its asset's records stopped long before
    missed: Floats = field(default_factory=_empty)  # the records that its asset's own rate would have given since
    last_record: Floats = field(default_factory=_empty)  # of its asset, as an age in the window
    start: Floats | None = None  # datetime64[s], where the log has dates
    end: Floats | None = None
    until: np.datetime64 | None = None  # the end of the whole log
    kept_until: np.datetime64 | None = None  # if only stray records follow it, and the user gave no end
    unit: str = ""
    seconds: float = 0.0  # in a unit, if the lives are calendar time
    merge: float = 0.0  # rows this close were made one event, so no failure is seen sooner
    downtime_unit: str = ""  # hours, where the lives are not measured in time
    columns: Mapping[str, TextColumn] = field(default_factory=dict)  # of every row of the ledger

    def __len__(self) -> int:
        return len(self.length)

    def take(self, spells: Mask | Ints) -> History:
        chosen = np.arange(len(self))[spells]

        def kept(value: Any) -> Any:
            if isinstance(value, Failures):
                return value.of_spells(chosen)
            return value[chosen] if isinstance(value, np.ndarray) and len(value) else value

        labels = {name: column.take(chosen) for name, column in self.labels.items()}
        return replace(History(**{each.name: kept(getattr(self, each.name)) for each in fields(self)}), labels=labels)

    def spell_of(self, lives: Lives) -> Ints:
        """For each life, the place of its spell here, or -1."""
        if lives.links is None:
            return np.full(len(lives), -1)
        places = np.full(max(self.number.max(initial=0), lives.links.spell.max(initial=0)) + 2, -1)
        places[self.number] = np.arange(len(self.number))
        return places[lives.links.spell]

    def column(self, name: str) -> TextColumn:
        """For each event, its position's label of that name, or else the cell of the row that speaks for it."""
        if name in self.labels:
            return self.labels[name].take(self.events.position)
        return self.columns[name].take(self.events.row)

    def opening(self, lives: Lives, name: str) -> TextColumn:
        """For each life, that column at the event that began it, or a blank. Only the whole history knows."""
        assert lives.links is not None
        return TextColumn.joined([self.column(name), TextColumn.filled(1)]).take(lives.links.opener)

    def places(self, event: int) -> list[Place]:
        """The rows that an event was merged from."""
        return [] if self.events.origins is None else self.events.origins.places_of(event)

    def bare(self) -> History:
        """Without the rows of the files, and so small enough to send to another process."""
        return replace(self, events=replace(self.events, origins=None), columns={})


def _taken(value: Any, rows: Mask | Ints) -> Any:
    return value[rows] if isinstance(value, np.ndarray) else None if value is None else value.take(rows)
