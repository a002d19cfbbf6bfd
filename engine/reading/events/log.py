"""Event logs: a life runs from one event of a position to its next."""

from dataclasses import replace

import numpy as np

from engine.base.arrays import Floats, Ints, Mask
from engine.base.formatting import counted
from engine.base.notes import Cure
from engine.base.progress import checkpoint
from engine.base.text import fold, listed, shown
from engine.data.history import AS_GOOD_AS_NEW
from engine.data.lives import Origins
from engine.data.text_column import TextColumn
from engine.reading.cells.vocabulary import says_gone
from engine.reading.events.merging import Merged, merge_events
from engine.reading.events.positions import Positions, find_positions
from engine.reading.events.running_rows import take_sightings
from engine.reading.events.silence import silent_assets
from engine.reading.events.spells import Spells
from engine.reading.events.stretches import Clock, Stretches, stretches_of
from engine.reading.events.timing import Meter, Timing, read_meter, read_timing
from engine.reading.ledger import Fate
from engine.reading.recipe import LAST
from engine.reading.rows.calendar import end_of_observation, ends_at_last_record
from engine.reading.rows.draft import Draft
from engine.reading.rows.meanings import Meaning, classify
from engine.reading.rows.rows import Rows

_SINCE = Cure("set the start of observation", "since", blank="DATE")


def read_event_log(rows: Rows) -> Draft:
    labels, by = rows.labels, rows.by
    timing, asset = read_timing(rows), rows.cells("asset").folded()
    if rows.has("asset"):
        rows.leave_out(asset.codes == 0, "no asset")
    meanings = classify(rows, among=~timing.only_installs)
    meanings[timing.only_installs] = Meaning.INSTALL
    meanings[meanings == Meaning.SUSPENSION] = Meaning.END
    rows.leave_out(timing.restored == -np.inf, "the time restored is not a date", "restored")
    rows.leave_out(timing.restored < timing.time, "ends before it starts")
    records = rows.is_sound
    rows.record(timing.time > timing.until, Fate.EXCLUDED, "after the end of observation")
    rows.record(timing.time < timing.watched_from, Fate.EXCLUDED, "before the start of observation")
    timing = take_sightings(rows, meanings, timing, asset)
    meter = (
        read_meter(rows, timing, asset.codes, rows.open) if rows.recipe.clock == "meter" and timing.is_dated else None
    )
    checkpoint(0.2)

    parts = {
        name: labels[name].folded() for name in ("component", by) if name in labels and name not in ("asset", "mode")
    }
    positions = find_positions(rows, records, meanings, asset, parts)
    is_event = rows.open[positions.rows]
    mode = labels.get("mode", TextColumn.filled(len(rows)))
    has_mode, is_gone = mode.where(fold), rows.cells("event").where(says_gone)
    events = merge_events(positions.rows[is_event], positions.position[is_event], meanings, timing, has_mode, is_gone)
    checkpoint(0.5)

    last_record = np.full(len(asset.names), -np.inf)
    seen = records & (timing.time <= timing.until)
    np.maximum.at(last_record, asset.codes[seen], np.minimum(np.fmax(timing.time, timing.restored)[seen], timing.until))
    by_own_record = ends_at_last_record(rows.recipe) or not (timing.is_dated or rows.has("age"))
    ends = last_record[positions.asset] if by_own_record else np.full(len(positions), timing.until)
    starts = _first_starts(rows, positions, events, meanings, timing, meter)
    stretches = stretches_of(events, starts, ends, starts > timing.since)
    clock = Clock(timing, meter, events, positions)
    draft, kept = _draft(rows, positions, events, stretches, clock)
    _record_merges(rows, events, meanings)
    if not len(draft.rows):
        raise rows.refusal(
            "A life needs two events of one asset, or an install date, unless you set the start of observation.", _SINCE
        )
    _describe(rows, positions, events, stretches, timing, clock)
    is_silent = np.zeros(len(asset.names), dtype=bool)
    if not by_own_record and meter is None:
        is_silent[_note_silence(rows, asset, positions, events, last_record, timing)] = True
    checkpoint(0.8)

    own = {name: column.take(stretches.position[kept]) for name, column in positions.labels.items()}
    spells = Spells(positions, events, stretches, clock)
    history = spells.history(rows, meanings, labels, last_record, is_silent)
    return replace(draft, labels=own, links=spells.links(kept), history=history)


def _first_starts(
    rows: Rows, positions: Positions, events: Merged, meanings: Ints, timing: Timing, meter: Meter | None
) -> Floats:
    """When each position's first life began, if that is known without an install event."""
    if meter is not None:
        if rows.recipe.since or rows.has("installed"):
            rows.account.append("The meter's reading at a start date is not known, so no life starts there.")
        return np.full(len(positions), np.nan)
    installed = np.full(len(positions), np.nan)
    if timing.since == -np.inf and not rows.has("installed"):
        return installed
    np.fmin.at(installed, positions.position, timing.installed[positions.rows])
    starts = np.fmax(installed, timing.since)
    starts[(starts == -np.inf) | (starts < timing.watched_from)] = np.nan
    # A position that was installed only later, or had already gone, was not in service at that start.
    time, meaning = timing.time[positions.rows], meanings[positions.rows]

    def extreme(reduction: np.ufunc, among: Mask) -> Floats:
        found = np.full(len(positions), np.nan)
        reduction.at(found, positions.position[among], time[among])
        return found

    is_early, is_event = time < timing.watched_from, meaning <= Meaning.END
    came = extreme(np.fmin, (meaning == Meaning.INSTALL) & ~is_early) <= extreme(np.fmin, is_event & ~is_early)
    came &= np.isnan(extreme(np.fmax, is_event & is_early))
    went = extreme(np.fmax, (meaning == Meaning.END) & is_early) >= extreme(np.fmax, is_event & is_early)
    too_late = starts > extreme(np.fmin, rows.open[positions.rows])
    if count := int((too_late & ~came).sum()):
        text = f"{counted(count, 'position')} with events before the install date: that date was not used."
        rows.note("bad-install-date", text, warning=True)
    return np.where(came | went | too_late, np.nan, starts)


def _draft(rows: Rows, positions: Positions, events: Merged, stretches: Stretches, clock: Clock) -> tuple[Draft, Ints]:
    start, end = clock.span(stretches)
    age = (end - start) / clock.per_unit
    failed = np.append(events.failed, False)[stretches.closer]
    kept = np.flatnonzero((age > 0) | ((age == 0) & failed))
    age, failed, opener, closer = age[kept], failed[kept], stretches.opener[kept], stretches.closer[kept]
    any_row = np.zeros(len(positions), dtype=np.int64)
    any_row[positions.position] = positions.rows
    begins, closes = np.where(opener < 0, closer, opener), np.where(closer < 0, opener, closer)
    lead = np.where(closes < 0, any_row[stretches.position[kept]], np.append(events.lead, 0)[closes])
    running = np.append(events.runs_on, True)[closer]
    first, stop = np.where(begins < 0, 0, events.first[begins]), events.first[closes + 1]
    origins = Origins(rows.places, events.order.astype(np.int32), first.astype(np.int32), stop.astype(np.int32))
    upper = np.where(failed, age, np.inf)
    draft = Draft(lead, age, upper, running, clock.unit, clock.step, origins=origins)
    if clock.timing.is_dated:
        draft = replace(draft, start=stretches.start[kept], end=stretches.end[kept])
    return draft, kept


def _record_merges(rows: Rows, events: Merged, meanings: Ints) -> None:
    is_merged = np.zeros(len(rows), dtype=bool)
    is_merged[events.order], is_merged[events.lead] = True, False
    rows.record(is_merged, Fate.MERGED, "one event with another row of its position")


def _describe(
    rows: Rows, positions: Positions, events: Merged, stretches: Stretches, timing: Timing, clock: Clock
) -> None:
    tell = rows.account.append
    kind = " and ".join(positions.labels)
    tell(
        f"The log has {counted(len(positions), 'position')}"
        + (f", by {kind}." if kind else ": no column names the asset.")
    )
    if not kind:
        rows.note("one-asset", "No column names the asset, so all rows are read as the history of one.", warning=True)
    within = f", within {rows.recipe.merge} of each other" if timing.merge else ""
    down = ", or while it is down" if rows.has("restored") else ""
    tell(f"Rows of one position at the same instant{within}{down}{',' if within or down else ''} are one event.")
    measure = (
        "differences of the meter" if clock.meter else f"calendar {clock.unit}" if timing.is_dated else "as logged"
    )
    tell("A life runs from one event to the next: a failure ends it as a failure, a renewal as a suspension.")
    tell(f"Ages are {measure}.")
    if rows.has("meter") and timing.is_dated and not clock.meter:
        text = f"Ages are calendar time, though column {shown(rows.header('meter'))} could give them."
        rows.note("idle-meter", text, False, Cure("measure ages by the meter", "clock", "meter"))
    if rows.recipe.since:
        tell(f"Every position in service at {timing.text(timing.since)} is taken as new then.")
    is_unknown = (
        np.isnan(stretches.start) & (stretches.closer >= 0) & ~np.append(events.installs, True)[stretches.closer]
    )
    if events.failed.any() and not (events.failed & ~np.isnan(stretches.start[stretches.closer >= 0])).any():
        text = "Every failure is the first event of its position, so no life is known to end in one."
        rows.note("no-known-start", f"{text} Give an install date, or set the start of observation.", True, _SINCE)
    if count := int(is_unknown.sum()):
        tell(f"The time before the first event has no known start, and is left out for {counted(count, 'position')}.")
    if not (stretches.closer < 0)[~np.isnan(stretches.start)].any():
        tell("Observation of each position ends at its last row.")
    elif clock.meter or not (timing.is_dated or rows.has("age")):
        tell("The last life of each position is suspended at its asset's last meter reading.")
    else:
        tell(f"{end_of_observation(rows.recipe, timing.text(timing.until))} What is still running is suspended there.")
    tell(AS_GOOD_AS_NEW)
    if count := int((events.failed & events.installs & np.isnan(stretches.start[stretches.closer >= 0])).sum()):
        text = f"{counted(count, 'failure')} at the moment of install merged with the install, and ended no life."
        rows.note("failed-at-install", text, warning=True)


def _note_silence(
    rows: Rows, asset: TextColumn, positions: Positions, events: Merged, last: Floats, timing: Timing
) -> list[int]:
    owners = positions.asset[events.position]
    is_running = np.zeros(len(asset.names), dtype=bool)
    is_running[owners[events.is_last & ~events.closes]] = True
    silent: list[int] = silent_assets(owners, events.time, last, is_running, timing.until).tolist()
    if silent:
        worst = [code for code in silent if timing.until - last[code] > (timing.until - last[silent[0]]) / 3]
        names = listed((f"{shown(asset.names[code] or 'the asset')} ({timing.text(last[code])})" for code in worst), 8)
        others = f", and those of {counted(len(silent) - len(worst), 'other')} less so" if silent != worst else ""
        rows.note(
            "silent-asset",
            f"The records of {names} stop long before the end of observation ({timing.text(timing.until)}){others}. "
            "If an asset was retired, its last life is too long: end each asset at its last record.",
            True,
            Cure("end each asset at its last record", "until", LAST),
        )
    return silent
