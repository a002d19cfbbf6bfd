"""Assets whose records stop long before the end of observation. They were perhaps retired."""

import numpy as np

from engine.base.arrays import Floats, Ints, Mask
from engine.base.formatting import counted
from engine.base.notes import Cure
from engine.base.text import listed, shown
from engine.data.ordering import sorting
from engine.data.text_column import TextColumn
from engine.reading.events.merging import Merged
from engine.reading.events.positions import Positions
from engine.reading.events.strays import kept_until
from engine.reading.events.stretches import Clock
from engine.reading.events.timing import Timing
from engine.reading.events.windows import Ends
from engine.reading.recipes.options import typed_values
from engine.reading.recipes.recipe import LAST
from engine.reading.rows.calendar import end_on
from engine.reading.rows.rows import Rows

_MOST_NAMED = 8
_CHANCE = 0.01  # of naming any asset wrongly, were events to come at random
_LEAST_SHARE = 0.05  # of the whole log's span


def find_silence(rows: Rows, asset: TextColumn, positions: Positions, events: Merged, ends: Ends, clock: Clock) -> Mask:
    """Of each asset. It is told only where the silence went into the lives."""
    timing, last, owners = clock.timing, ends.last_record, positions.asset[events.position]
    is_running, is_silent = np.zeros((2, len(asset.names)), dtype=bool)
    if ends.by_own_record and not timing.is_dated:
        return is_silent
    is_running[owners[events.is_last & ~events.closes]] = True
    is_running &= ~ends.is_retired
    silent, until = _silent_assets(owners, events.time, last, is_running, timing.until).tolist(), timing.until
    is_silent[silent] = True
    if ends.by_own_record or clock.meter:
        return is_silent
    if timing.is_dated and not rows.recipe.until and (kept := kept_until(events.time)):
        _note_strays(rows, timing, kept)
        # Where the whole log has stopped, no one asset was retired.
        is_kept, until = events.time <= kept, kept
        silent = _silent_assets(owners[is_kept], events.time[is_kept], last, is_running, kept).tolist()
    if silent:
        worst = [code for code in silent if until - last[code] > (until - last[silent[0]]) / 3]
        names = listed((f"{shown(asset.names[code] or 'the asset')} ({timing.text(last[code])})" for code in worst), 8)
        others = f", and those of {counted(len(silent) - len(worst), 'other')} less so" if silent != worst else ""
        text = f"The records of {names} stop long before the end of observation ({timing.text(timing.until)}){others}."
        retired = typed_values((asset.names[code] for code in worst), ",")
        cures = [Cure(f"mark {'it' if len(worst) == 1 else 'them'} as retired", "retired", retired)]
        cures = cures * (len(worst) <= _MOST_NAMED and rows.has("asset") and "=" not in retired)
        cures.append(Cure("end each asset at its last record", "until", LAST))
        advice = f"If an asset was retired, its last life is too long: {', or '.join(cure.action for cure in cures)}."
        rows.note("silent-asset", f"{text} {advice}", True, *cures)
    return is_silent


@np.errstate(invalid="ignore")
def missed_records(positions: Positions, events: Merged, last: Floats, until: float) -> Floats:
    """Of each asset: how many its own rate would have given since its `last`."""
    asset, first = positions.asset[events.position], last.copy()
    np.minimum.at(first, asset, events.time)
    span, gaps = last - first, np.bincount(asset, minlength=len(last)) - 1
    return np.asarray(np.divide(gaps * (until - last), span, out=np.zeros(len(last)), where=span > 0))


def _note_strays(rows: Rows, timing: Timing, kept: float) -> None:
    if any(note.code == "stray-date" and note.cures for note in rows.notes):
        return
    strays, cure = counted(int((rows.is_sound & (timing.time > kept)).sum()), "row"), end_on(kept)
    text = f"The log all but stops on {timing.text(kept)}, with only {strays} from then to {timing.text(timing.until)}."
    advice = f"If it was no longer kept, that time is not free of failures, as it now seems: {cure.action}."
    rows.note("stray-date", f"{text} {advice}", True, cure)


def _silent_assets(asset: Ints, time: Floats, last: Floats, is_running: Mask, until: float) -> Ints:
    """`asset` and `time` are those of the events; `last` and `is_running` are of each asset. The most silent first."""
    tail = until - last
    if not len(time) or not (suspects := is_running & (tail > _LEAST_SHARE * (until - time.min()))).any():
        return np.zeros(0, dtype=np.int64)
    order = sorting(asset, time)
    asset, time = asset[order], time[order]
    gaps = np.diff(time) * (asset[1:] == asset[:-1])
    longest = np.zeros(len(last))
    np.maximum.at(longest, asset[1:], gaps)
    count, span = (np.bincount(asset[1:], weights, len(last)) for weights in (gaps > 0, gaps))
    with np.errstate(divide="ignore", invalid="ignore"):
        chance = (span / (span + tail)) ** count  # that all its events fell so early
    is_unlike_itself = (tail > 1.5 * longest) & (chance < _CHANCE / is_running.sum())
    is_unlike_others = (count > 0) & (count.sum() >= 5) & (tail > 3 * longest.max())
    found = np.flatnonzero(suspects & (is_unlike_itself | is_unlike_others))
    return found[np.argsort(-tail[found], kind="stable")]
