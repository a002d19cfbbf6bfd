"""What became of every row that was read."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Ints
from engine.base.formatting import counted
from engine.base.text import shown
from engine.data.lives import Places
from engine.data.text_column import TextColumn


class Fate(IntEnum):
    USED = 0
    MERGED = 1
    IGNORED = 2
    EXCLUDED = 3
    LEFT_OUT = 4

    @property
    def label(self) -> str:
        return self.name.lower().replace("_", " ")


class Entry(NamedTuple):
    file: str
    row: int
    fate: Fate
    reason: str


@dataclass(frozen=True, eq=False)
class Ledger:
    """One entry for each row of data. `ledger[i]` builds its entry on demand, so a table can list millions."""

    places: Places
    fates: Ints
    reasons: TextColumn
    cells: TextColumn  # the cell that the reason is about, if any
    skipped: tuple[Entry, ...] = ()  # titles, totals and repeated headers: not data, and not in `rows_read`

    def __len__(self) -> int:
        return len(self.fates)

    def __getitem__(self, index: int) -> Entry:
        reason, cell = self.reasons[index], self.cells[index]
        return Entry(*self.places[index], Fate(int(self.fates[index])), f"{reason}: {shown(cell)}" if cell else reason)

    @property
    def rows_read(self) -> int:
        return len(self)

    @property
    def rows_left_out(self) -> int:
        return self.counts[Fate.LEFT_OUT]

    @cached_property
    def counts(self) -> dict[Fate, int]:
        return dict(zip(Fate, np.bincount(self.fates, minlength=len(Fate)).tolist()))

    def indices(self, fate: Fate | None = None) -> Ints:
        return np.arange(len(self)) if fate is None else np.flatnonzero(self.fates == fate)

    def entries(self, fate: Fate | None = None) -> Iterator[Entry]:
        return (self[int(index)] for index in self.indices(fate))

    def reason_counts(self, fate: Fate) -> list[tuple[str, int]]:
        """The commonest first."""
        counts = self.reasons.take(self.fates == fate).counts().tolist()
        return sorted(((reason, n) for reason, n in zip(self.reasons.names, counts) if n), key=lambda pair: -pair[1])

    def summary(self) -> str:
        shares = ", ".join(f"{count:,} {fate.label}" for fate, count in self.counts.items() if count)
        return f"{counted(self.rows_read, 'row')} read: {shares}."
