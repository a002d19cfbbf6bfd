"""What reading gives: the lives, where they came from, and the history behind them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum

import numpy as np

from engine.arrays import Floats, Ints, Mask
from engine.data.lifedata import LifeData
from engine.notes import Note
from engine.reading.ledger import Ledger, Place, Places
from engine.reading.recipe import Recipe
from engine.reading.text import TextColumn

AS_GOOD_AS_NEW = "Each repair or renewal is assumed to make the position as good as new."


class Layout(StrEnum):
    LIVES = "lives"
    INTERVALS = "intervals"
    TWO_LISTS = "two lists"
    COUNTS = "counts by age"
    SURVIVORS = "survivors"
    SERVICE = "service records"
    EVENTS = "event log"


@dataclass(frozen=True, eq=False)
class Origins:
    """Life `i` came from the ledger's rows `order[first[i]:stop[i]]`: those that began it, then those that ended it."""

    places: Places
    order: Ints
    first: Ints
    stop: Ints

    def ledger_rows(self, life: int) -> Ints:
        return self.order[self.first[life] : self.stop[life]]

    def take(self, rows: Mask | Ints) -> Origins:
        return replace(self, first=self.first[rows], stop=self.stop[rows])


@dataclass(frozen=True, eq=False)
class Lives:
    """Every array has one entry for each row of `data`.

    `labels` holds the roles asset, component, mode and event or status under those names, and the file's other columns
    under their headers. In an event log, a life has the labels of the row that ended it.
    """

    data: LifeData
    running: Mask  # still in service when observation ended
    labels: Mapping[str, TextColumn] = field(default_factory=dict)
    origins: Origins | None = None
    start: Floats | None = None  # datetime64[s], where the file has dates
    end: Floats | None = None

    @classmethod
    def of(cls, data: LifeData) -> Lives:
        return cls(data, data.is_suspended)

    def __len__(self) -> int:
        return len(self.data)

    def source_rows(self, life: int) -> list[Place]:
        if self.origins is None:
            return []
        return [self.origins.places[row] for row in self.origins.ledger_rows(life).tolist()]

    def take(self, rows: Mask | Ints) -> Lives:
        return Lives(
            self.data.take(rows),
            self.running[rows],
            {name: column.take(rows) for name, column in self.labels.items()},
            self.origins and self.origins.take(rows),
            None if self.start is None else self.start[rows],
            None if self.end is None else self.end[rows],
        )


@dataclass(frozen=True, eq=False)
class Failures:
    """In order of position, then of age. An age counts from the start of the position's window."""

    position: Ints
    age: Floats
    mode: TextColumn

    def __len__(self) -> int:
        return len(self.age)

    def take(self, rows: Mask | Ints) -> Failures:
        return Failures(self.position[rows], self.age[rows], self.mode.take(rows))


@dataclass(frozen=True, eq=False)
class History:
    """When each position failed, over the window in which it was watched, in the unit of the lives.

    A window without a known start opens at the position's first event, which is then not among the failures. A position
    that left observation and came back has a window for each spell.
    """

    length: Floats  # of each position's window
    known_start: Mask  # opened by an install, --since or age 0
    failure_rows: Failures  # before merging, for the mean cumulative function
    failures: Failures  # after merging, for the trend tests
    labels: Mapping[str, TextColumn] = field(default_factory=dict)  # of each position: asset, component, the split

    def __len__(self) -> int:
        return len(self.length)

    def take(self, positions: Mask | Ints) -> History:
        chosen = np.arange(len(self))[positions]
        renumbered = np.full(len(self), -1)
        renumbered[chosen] = np.arange(len(chosen))

        def kept(failures: Failures) -> Failures:
            moved = replace(failures, position=renumbered[failures.position])
            return moved.take(moved.position >= 0)

        labels = {name: column.take(chosen) for name, column in self.labels.items()}
        rows, merged = kept(self.failure_rows), kept(self.failures)
        return History(self.length[chosen], self.known_start[chosen], rows, merged, labels)


@dataclass(frozen=True, eq=False)
class Reading:
    lives: Lives
    ledger: Ledger
    notes: tuple[Note, ...]
    layout: Layout
    recipe: Recipe  # with the guesses filled in; `by` is a key of `lives.labels`
    account: tuple[str, ...]  # how the rows became lives, in sentences
    history: History | None = None  # for event logs


@dataclass(frozen=True, eq=False)
class Group:
    name: str
    lives: Lives
    history: History | None
    rows: Ints  # where its lives stand in the whole
