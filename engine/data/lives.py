"""Lives with their labels, and the rows that they came from."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats, Ints, Mask
from engine.data.lifedata import LifeData
from engine.data.text_column import TextColumn


class Place(NamedTuple):
    """A row's number is the one that a spreadsheet shows for it."""

    file: str
    row: int


@dataclass(frozen=True, eq=False)
class Places:
    """Where each row read stands in its file."""

    files: TextColumn
    rows: Ints

    def __getitem__(self, index: int) -> Place:
        return Place(self.files[index], int(self.rows[index]))


@dataclass(frozen=True, eq=False)
class Origins:
    """Life `i` came from the ledger's rows `order[first[i]:stop[i]]`: those that began it, then those that ended it."""

    places: Places
    order: Ints
    first: Ints
    stop: Ints

    def ledger_rows(self, life: int) -> Ints:
        return self.order[self.first[life] : self.stop[life]]

    def places_of(self, life: int) -> list[Place]:
        return [self.places[row] for row in self.ledger_rows(life).tolist()]

    def take(self, rows: Mask | Ints) -> Origins:
        return replace(self, first=self.first[rows], stop=self.stop[rows])


@dataclass(frozen=True, eq=False)
class Links:
    """Where each life of a log stands in its `History`. Whether it failed is for the data to say, which edits reach."""

    spell: Ints  # its `History.number`; -1 for a life that the user added
    position: Ints
    order: Ints  # 0, 1, 2, … within its spell, so a life that was taken out leaves a hole
    began: Ints  # a `Happening`
    ended: Ints
    age: Floats  # at its start, in the spell's window
    opener: Ints  # the event that began it, by its place in the whole history, or -1

    def take(self, rows: Mask | Ints) -> Links:
        return Links(**{name: values[rows] for name, values in vars(self).items()})

    def padded(self, length: int) -> Links:
        """With lives that belong to no spell, up to that length."""
        added, fillings = (0, length - len(self.spell)), {"spell": -1, "position": -1, "opener": -1}
        return Links(**{n: np.pad(v, added, constant_values=fillings.get(n, 0)) for n, v in vars(self).items()})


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
    links: Links | None = None  # for event logs

    @classmethod
    def of(cls, data: LifeData) -> Lives:
        return cls(data, data.is_suspended)

    def __len__(self) -> int:
        return len(self.data)

    def source_rows(self, life: int) -> list[Place]:
        return [] if self.origins is None else self.origins.places_of(life)

    def take(self, rows: Mask | Ints) -> Lives:
        return Lives(
            self.data.take(rows),
            self.running[rows],
            {name: column.take(rows) for name, column in self.labels.items()},
            self.origins and self.origins.take(rows),
            None if self.start is None else self.start[rows],
            None if self.end is None else self.end[rows],
            self.links and self.links.take(rows),
        )
