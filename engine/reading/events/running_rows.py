"""Rows of a log that say only that a position runs. What they mean depends on the rows around them."""

from dataclasses import replace

import numpy as np

from engine.base.arrays import Ints, Mask
from engine.base.text import fold
from engine.data.text_column import TextColumn
from engine.reading.cells.vocabulary import says_running
from engine.reading.events.timing import Timing
from engine.reading.ledger import Fate
from engine.reading.rows.meanings import Meaning
from engine.reading.rows.rows import Rows


def take_sightings(rows: Rows, meanings: Ints, timing: Timing, asset: TextColumn, records: Mask) -> Timing:
    """`Restored` gives the event before it its end. `OK` ends the observation only if nothing follows it."""
    settled = {fold(code) for code, _ in rows.recipe.meanings}
    is_sighting = rows.cells("event").where(lambda code: says_running(code) and fold(code) not in settled)
    is_sighting &= meanings == Meaning.END
    is_return = meanings == Meaning.RESTORED
    if not (is_sighting.any() or is_return.any()):
        return timing
    among = rows.open if rows.recipe.is_old else records & (meanings != Meaning.IGNORE)  # a stop may outlast the watch
    part, order = rows.cells("component").folded(), np.flatnonzero(among)
    position = asset.codes.astype(np.int64) * len(part.names) + part.codes
    order = order[np.lexsort((meanings[order], timing.time[order], position[order]))]
    follows = position[order[1:]] == position[order[:-1]]
    before, after = order[:-1][follows], order[1:][follows]

    ends_outage = is_return[after] & (meanings[before] <= Meaning.RENEWAL)
    restored = timing.restored.copy()
    restored[before[ends_outage]] = timing.time[after[ends_outage]]
    rows.record(after[ends_outage], Fate.MERGED, "the return to service after the event before")
    rows.record(is_return, Fate.IGNORED, "a return to service with no stop before it")
    passed = before[is_sighting[before]]
    rows.record(passed, Fate.IGNORED, "says only that it still ran", "event")
    meanings[passed] = Meaning.IGNORE
    return replace(timing, restored=restored)
