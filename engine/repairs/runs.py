"""Lives in the order in which each position ran them."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from engine.base.arrays import Floats, Ints, Mask
from engine.data.history import Happening, History
from engine.data.lifedata import LifeData
from engine.data.lives import Links, Lives
from engine.data.text_column import TextColumn

_PLAIN = ("fresh", "repaired", "unseen", "started", "running", "rows")


@dataclass(frozen=True, eq=False)
class Runs:
    """One entry for each life, by position and then by time. In a table of lives, each is a position of its own."""

    data: LifeData
    position: Ints  # 0, 1, 2, … with none left out
    fresh: Mask  # the virtual age does not carry over from the run before, as at an install or a planned renewal
    repaired: Mask  # it began at a failure
    unseen: Floats  # how long the position ran just before it, in lives that the user took out
    started: Floats  # when its age was 0: since the log began, or without a calendar, since its spell did
    running: Mask  # still in service when observation ended
    rows: Ints  # where it stands among the group's lives
    asset: TextColumn
    is_log: bool = True

    @classmethod
    def of(cls, lives: Lives, history: History | None = None) -> Runs:
        count, links = len(lives), lives.links
        asset, rows = lives.labels.get("asset") or TextColumn.filled(count), np.arange(count)
        if links is None:
            fresh, never = np.ones(count, bool), np.zeros(count)
            return cls(lives.data, rows, fresh, ~fresh, never, never, lives.running, rows, asset, is_log=False)
        # A life that the user added is a position of its own.
        position = np.where(links.position < 0, links.position.max(initial=0) + 1 + rows, links.position)
        rows = np.lexsort((links.order, links.spell, position))
        data, links = lives.data.take(rows), links.take(rows)
        repaired = np.isin(links.began, (Happening.FAILURE, Happening.OTHER_MODE))
        fresh, unseen = _chains(data, links, repaired, history)
        position = np.unique(position[rows], return_inverse=True)[1]
        started, began = links.age - data.entry + _openings(lives, history)[rows], links.began == Happening.FAILURE
        return cls(data, position, fresh, began, unseen, started, lives.running[rows], rows, asset.take(rows))

    def __len__(self) -> int:
        return len(self.data)

    @property
    def positions(self) -> int:
        return int(self.position.max(initial=-1)) + 1

    @cached_property
    def names(self) -> list[str]:
        """The asset of each position."""
        return self.asset.take(self.last).tolist()

    @cached_property
    def failed(self) -> Mask:
        return ~self.data.is_suspended

    @cached_property
    def length(self) -> Floats:
        """The age at its end; an interval counts at its middle."""
        data = self.data
        return np.where(data.is_interval, (data.lower + data.upper) / 2, data.lower)

    @cached_property
    def watched(self) -> Floats:
        """For how long a failure would have been seen."""
        return self.length - self.data.entry

    @cached_property
    def last(self) -> Ints:
        """Each position's last run."""
        return np.flatnonzero(np.diff(self.position, append=-1))

    @property
    def starts(self) -> tuple[float, float]:
        """The last time at which a run started, and how long before it the first did."""
        return float(self.started.max()), float(np.ptp(self.started)) or 1.0

    @property
    def has_repairs(self) -> bool:
        """Whether anything ran on after a repair. If not, the data cannot say what a repair does."""
        return bool((self.watched > 0)[~self.fresh | (self.unseen > 0)].any())

    def by_position(self, values: Floats | Mask) -> Floats:
        return np.bincount(self.position, values * self.data.count, self.positions)

    def so_far(self, values: Floats | Mask) -> Floats:
        """For each run, the sum over the earlier runs of its position."""
        before = np.cumsum(values) - values * 1.0
        return np.asarray(np.maximum(before - before[np.append(0, self.last[:-1] + 1)][self.position], 0.0))

    def take(self, kept: Mask | Ints) -> Runs:
        """The runs that are kept must leave no chain broken: whole positions, or the first runs of each."""
        position = np.unique(self.position[kept], return_inverse=True)[1]
        plain = {name: getattr(self, name)[kept] for name in _PLAIN}
        return replace(self, data=self.data.take(kept), position=position, asset=self.asset.take(kept), **plain)

    def at_most(self, count: int) -> Runs:
        """Whole positions from all along the log, with about so many runs."""
        every = min(-(-len(self) // count), self.positions)
        return self if every < 2 else self.take(self.position % every == 0)

    def retimed(self, length: Floats, entry: Floats, failed: Mask | None = None) -> Runs:
        """With other exact times."""
        upper = np.where(self.failed if failed is None else failed, length, np.inf)
        return replace(self, data=LifeData(length, upper, np.minimum(entry, length), self.data.count, self.data.unit))


def _openings(lives: Lives, history: History | None) -> Floats:
    """For each life, the time from the start of the log to that of its spell."""
    if history is None or history.start is None or not history.seconds or not len(history):
        return np.zeros(len(lives))
    since = (history.start - history.start.min()).astype(float) / history.seconds
    return np.asarray(np.append(since, 0.0)[history.spell_of(lives)])


def _chains(data: LifeData, links: Links, repaired: Mask, history: History | None) -> tuple[Mask, Floats]:
    """Which runs start afresh, and the time that passed unseen before each."""
    same_spell = np.diff(links.spell, prepend=-2) == 0
    after_hole = repaired & (links.order > np.where(same_spell, np.roll(links.order, 1) + 1, 0))
    fresh, unseen = ~(repaired & same_spell), np.zeros(len(data))
    for run in np.flatnonzero(after_hole).tolist():
        seen_until = links.age[run - 1] + data.lower[run - 1] - data.entry[run - 1] if same_spell[run] else 0.0
        renewed = _last_renewal(history, int(links.spell[run]), float(links.age[run]))
        if renewed > seen_until - 1e-9 * links.age[run]:
            fresh[run], seen_until = True, renewed
        unseen[run] = max(links.age[run] - seen_until, 0.0)
    return fresh, unseen


def _last_renewal(history: History | None, spell: int, before: float) -> float:
    """As an age in the spell's window, which for a late entrant lies before 0."""
    if history is None or not len(places := np.flatnonzero(history.number == spell)):
        return -np.inf
    events = history.events.of_spells(places)
    ages = events.age[np.isin(events.kind, (Happening.RENEWAL, Happening.INSTALL)) & (events.age <= before)]
    return float(ages.max(initial=-history.entry[places[0]]))
