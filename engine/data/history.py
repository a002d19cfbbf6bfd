"""What happened to each position of a log, and when."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from engine.base.arrays import Floats, Ints, Mask
from engine.data.text_column import TextColumn

AS_GOOD_AS_NEW = "Each repair or renewal is assumed to make the position as good as new."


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
