"""Event logs: a life runs from one event of a position to its next."""

from dataclasses import replace

import numpy as np

from engine.base.arrays import Ints, Mask
from engine.base.progress import checkpoint
from engine.base.text import fold
from engine.data.lives import Origins
from engine.data.text_column import TextColumn
from engine.reading.cells.vocabulary import says_gone
from engine.reading.events.account import SET_SINCE, describe, note_unfailed_positions
from engine.reading.events.merging import Merged, merge_events
from engine.reading.events.meter import read_meter
from engine.reading.events.names import read_assets
from engine.reading.events.positions import Positions, find_positions
from engine.reading.events.running_rows import take_sightings
from engine.reading.events.silence import find_silence, missed_records
from engine.reading.events.spells import Spells
from engine.reading.events.strays import kept_until
from engine.reading.events.stretches import Clock, Stretches, stretches_of
from engine.reading.events.timing import Timing, read_timing
from engine.reading.events.windows import first_starts, last_ends, retirements
from engine.reading.ledger import Fate
from engine.reading.rows.draft import Draft
from engine.reading.rows.meanings import Meaning, classify
from engine.reading.rows.rows import Rows

_RETIRED = "after the asset was retired"


def read_event_log(rows: Rows) -> Draft:
    timing, assets = read_timing(rows), read_assets(rows)
    asset, meanings = assets.column, _meanings(rows, timing)
    retired = retirements(rows, asset, timing)
    rows.record((timing.time > retired[asset.codes]) & np.isfinite(retired)[asset.codes], Fate.EXCLUDED, _RETIRED)
    records = rows.is_sound
    rows.record(timing.time > timing.until, Fate.EXCLUDED, "after the end of observation")
    rows.record(timing.time < timing.watched_from, Fate.EXCLUDED, "before the start of observation")
    timing = take_sightings(rows, meanings, timing, asset, records)
    meter = read_meter(rows, timing, assets, rows.open) if rows.recipe.clock == "meter" and timing.is_dated else None
    _join_registers(rows, asset)
    checkpoint(0.2)

    positions = find_positions(rows, records, meanings, assets)
    is_event = rows.open[positions.rows]
    has_mode = rows.labels.get("mode", TextColumn.filled(len(rows))).where(fold)
    is_gone = rows.cells("event").where(says_gone)
    events = merge_events(positions.rows[is_event], positions.position[is_event], meanings, timing, has_mode, is_gone)
    checkpoint(0.5)

    starts = first_starts(rows, positions, meanings, timing, meter is not None)
    ends = last_ends(rows, positions, meanings, timing, retired)
    stretches = stretches_of(events, starts, ends.time[positions.asset], ends.is_retired[positions.asset])
    clock = Clock(timing, meter, events, positions)
    draft, kept = _draft(rows, positions, events, stretches, clock)
    _record_merges(rows, events)
    if not len(draft.rows):
        advice = "A life needs two events of one asset, or an install date, unless you set the start of observation."
        raise rows.refusal(advice, SET_SINCE)
    describe(rows, positions, events, stretches, clock, ends)
    note_unfailed_positions(rows, positions, starts, events)
    is_silent = find_silence(rows, asset, positions, events, ends, clock)
    checkpoint(0.8)

    own = {name: column.take(stretches.position[kept]) for name, column in positions.labels.items()}
    spells = Spells(positions, events, stretches, clock)
    missed = missed_records(positions, events, ends.last_record, timing.until)
    history = spells.history(rows, meanings, ends.last_record, is_silent, missed)
    if timing.is_dated and (ends.by_own_record or not rows.recipe.until) and (day := kept_until(events.time)):
        history = replace(history, kept_until=np.datetime64(round(day), "s"))
    return replace(draft, labels=own, links=spells.links(kept), history=history)


def _meanings(rows: Rows, timing: Timing) -> Ints:
    meanings = classify(rows, among=~timing.only_installs)
    meanings[timing.only_installs] = Meaning.INSTALL
    meanings[meanings == Meaning.SUSPENSION] = Meaning.END
    rows.leave_out(meanings >= Meaning.FAILED_BEFORE, "a log needs the time of each failure", "event")
    if timing.restored_faults is not None:
        timing.restored_faults.leave_out(rows, "the time restored is not a date")
    rows.leave_out(timing.restored < timing.time, "ends before it starts")
    return meanings


def _join_registers(rows: Rows, asset: TextColumn) -> None:
    """What only a register says of an asset, such as its maker, holds for all its rows."""
    in_register: Mask = rows.of_files(lambda file: file.is_register)
    if not in_register.any():
        return
    source = np.full(len(asset.names), -1)
    source[asset.codes[in_register]] = np.flatnonzero(in_register)
    taken = np.where(source[asset.codes] < 0, np.arange(len(rows)), source[asset.codes])
    logged = {header for file in rows.files if not file.is_register for header in file.table.headers}
    for header in {header for file in rows.files for header in file.table.headers} - logged - {rows.by}:
        if header in rows.labels and not rows.has(header):
            rows.labels[header] = rows.labels[header].take(taken)


def _draft(rows: Rows, positions: Positions, events: Merged, stretches: Stretches, clock: Clock) -> tuple[Draft, Ints]:
    start, end = clock.span(stretches)
    failed = np.append(events.failed, False)[stretches.closer]
    kept = np.flatnonzero((end > start) | ((end == start) & failed))
    failed, opener, closer, earlier = (
        failed[kept],
        stretches.opener[kept],
        stretches.closer[kept],
        stretches.earlier[kept],
    )
    age, entry = ((end - start)[kept] + earlier) / clock.per_unit, earlier / clock.per_unit
    begins, closes = np.where(opener < 0, closer, opener), np.where(closer < 0, opener, closer)
    lead = np.where(closes < 0, positions.example[stretches.position[kept]], np.append(events.lead, 0)[closes])
    first, stop = np.where(begins < 0, 0, events.first[begins]), events.first[closes + 1]
    origins = Origins(rows.places, events.order.astype(np.int32), first.astype(np.int32), stop.astype(np.int32))
    upper = np.where(failed, age, np.inf)
    draft = Draft(lead, age, upper, stretches.runs_on[kept], clock.unit, clock.step, entry, origins=origins)
    if clock.timing.is_dated:
        draft = replace(draft, start=stretches.start[kept] - earlier, end=stretches.end[kept])
    return draft, kept


def _record_merges(rows: Rows, events: Merged) -> None:
    is_merged = np.zeros(len(rows), dtype=bool)
    is_merged[events.order], is_merged[events.lead] = True, False
    rows.record(is_merged, Fate.MERGED, "one event with another row of its asset")
