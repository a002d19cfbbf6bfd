"""The records of each position in order of time, merged into events."""

from dataclasses import dataclass

import numpy as np

from engine.base.arrays import Floats, Ints, Mask
from engine.data.ordering import running_max, sorting
from engine.reading.events.timing import Timing
from engine.reading.rows.meanings import Meaning


@dataclass(frozen=True, eq=False)
class Merged:
    """In order of position, then of time. Event `i` was merged from the rows `order[first[i]:first[i + 1]]`."""

    order: Ints
    first: Ints  # has one entry more than there are events
    position: Ints
    time: Floats
    restored: Floats  # when the next life starts
    failed: Mask
    renews: Mask
    installs: Mask
    closes: Mask  # observation of the position ends here
    lead: Ints  # the row that speaks for the event: its first failure, or else its first row
    is_gone: Mask  # that row says that the asset was retired

    def __len__(self) -> int:
        return len(self.position)

    @property
    def is_last(self) -> Mask:
        return np.append(self.position[1:] != self.position[:-1], True)[: len(self)]

    @property
    def runs_on(self) -> Mask:
        """An `end` row that is a position's last word marks the end of its observation, not a removal."""
        return self.closes & ~self.failed & self.is_last & ~self.is_gone


def merge_events(rows: Ints, position: Ints, meanings: Ints, timing: Timing, has_mode: Mask, is_gone: Mask) -> Merged:
    ranking = sorting(position, timing.time[rows])
    order, position = rows[ranking], position[ranking]
    time, meaning = timing.time[order], meanings[order]
    restored = time if np.isnan(timing.restored).all() else np.fmax(timing.restored[order], -np.inf)
    reach = time + timing.merge
    if (restored > reach).any():
        reach = running_max(position, np.maximum(reach, restored))
    is_first = np.ones(len(order), dtype=bool)
    is_first[1:] = (position[1:] != position[:-1]) | (time[1:] > reach[:-1])
    first, later = np.flatnonzero(is_first), np.flatnonzero(~is_first)
    event_of_later = later - np.arange(len(later)) - 1

    def greatest(values: Floats) -> Floats:
        found = values[first]
        np.maximum.at(found, event_of_later, values[later])
        return found

    def latest(kind: Meaning) -> Floats:
        is_kind = meaning == kind
        return greatest(np.where(is_kind, time, -np.inf)) if is_kind.any() else np.full(len(first), -np.inf)

    # The best claim to speak for an event is a failure with a mode, then any failure; ties go to the earliest.
    claim = (meaning == Meaning.FAILURE) * (1 + has_mode[order].astype(np.int64) if has_mode.any() else 1)
    best, place = np.divmod(greatest(claim * len(order) + np.arange(len(order))[::-1]), max(len(order), 1))
    installed = latest(Meaning.INSTALL)
    start = np.maximum(time[first] if restored is time else np.maximum(time[first], greatest(restored)), installed)
    closes, lead = latest(Meaning.END) > installed, order[len(order) - 1 - place]
    return Merged(
        order,
        np.append(first, len(order)),
        position[first],
        time[first],
        start,
        best > 0,
        greatest(meaning == Meaning.RENEWAL),
        installed > -np.inf,
        closes,
        lead,
        is_gone[lead],
    )
