"""Service records: one life a row, from a start date to an end date."""

from dataclasses import replace

import numpy as np

from engine.base.arrays import Floats
from engine.base.notes import Note
from engine.base.text import fold
from engine.reading.cells.dates import date_text
from engine.reading.cells.vocabulary import plain_meaning, says_running
from engine.reading.doubts.identities import repeated_serial
from engine.reading.doubts.losses import late_records
from engine.reading.doubts.spare_columns import missed_clocks
from engine.reading.guessing import signs
from engine.reading.guessing.ages import guess_count
from engine.reading.guessing.columns import Columns
from engine.reading.layouts.layout import Layout
from engine.reading.ledger import Fate
from engine.reading.rows.ages import read_counts
from engine.reading.rows.calendar import calendar_unit, end_of_observation, ends_at_last_record, observed_dates
from engine.reading.rows.draft import Draft, calendar_step
from engine.reading.rows.meanings import Meaning, classify, is_failure
from engine.reading.rows.rows import NO_CLOCK, Rows
from engine.reading.rows.units_over_rows import carried_ages

_STILL_OPEN = {"open", "present", "current", "ongoing", "now", "none"}


def _suits(columns: Columns) -> bool:
    return bool(columns.roles.keys() & {"start", "end"}) or (signs.is_dated(columns) and signs.is_service(columns))


def _guess(columns: Columns) -> list[Note]:
    start, end = signs.service_dates(columns)
    columns.give("start", start)
    columns.give("end", end)
    guess_count(columns)
    return []


def _read(rows: Rows) -> Draft:
    unit, seconds = calendar_unit(rows.recipe)
    starts, ends = rows.dates("start"), rows.dates("end")
    start, end = starts.seconds, ends.seconds
    starts.leave_out(rows, "the start is not a date")
    rows.leave_out(np.isnan(start), "no start date")
    unreadable = np.flatnonzero(ends.unreadable)
    worded = rows.cells("end").take(unreadable).compact()
    is_open = worded.where(lambda word: plain_meaning(word) == "suspension" or fold(word) in _STILL_OPEN)
    rows.leave_out(ends.bad_clock, NO_CLOCK, "end_time")
    rows.leave_out(unreadable[~is_open], "the end is not a date", "end")
    rows.leave_out(end < start, "ends before it starts")
    since, until = observed_dates(rows, start, end)
    has_status = rows.cells("status").where(fold)
    meanings = classify(rows, among=has_status | ~np.isnan(end))
    failed = is_failure(meanings)
    rows.leave_out(meanings == Meaning.FAILED_BETWEEN, "failed between two ages, but has only one")
    rows.leave_out(failed & has_status & np.isnan(end), "failed, but has no end date")
    is_known = rows.open & (start <= until)
    rows.record(start > until, Fate.EXCLUDED, "after the end of observation")
    rows.record(end < since, Fate.EXCLUDED, "before the start of observation")

    outlasts = ~(end <= until)
    last = _last_records(rows, start, end) if ends_at_last_record(rows.recipe) else until
    stop = np.where(outlasts, last, end)
    failed &= ~outlasts
    carried, goes_on = carried_ages(rows, start, stop - start, failed, is_known)
    age, entry = (stop - start + carried) / seconds, (np.maximum(since - start, 0) + carried) / seconds
    count = read_counts(rows)
    rows.record(~failed & (age <= entry), Fate.IGNORED, "a suspension of no length")
    rows.record(count == 0, Fate.IGNORED, "a count of 0")
    # A suspension that ended before observation did was taken out, unless its status says that it still runs.
    still_runs = rows.cells("status").where(says_running)
    running = ~failed & ~goes_on & (outlasts | ((meanings == Meaning.SUSPENSION) & ((stop == until) | still_runs)))
    kept = np.flatnonzero(rows.open)
    if not len(kept):
        raise rows.refusal()
    _describe(rows, unit, since, until)
    upper, step = np.where(failed, age, np.inf), calendar_step(np.concatenate([start, end])) / seconds
    lower = np.where(failed & (meanings == Meaning.FAILED_BEFORE), entry, age)
    draft = Draft(
        kept, lower[kept], upper[kept], running[kept], unit, step, entry[kept], count[kept], start[kept], stop[kept]
    )
    return replace(draft, continued=int(goes_on[kept].sum()))


def _last_records(rows: Rows, start: Floats, end: Floats) -> Floats:
    """For each row, the latest date on any row of its asset."""
    assets = rows.cells("asset").folded()
    latest = np.full(len(assets.names), -np.inf)
    np.fmax.at(latest, assets.codes, np.fmax(start, end))
    return latest[assets.codes]


def _describe(rows: Rows, unit: str, since: float, until: float) -> None:
    rows.account.append(
        f"Each row is one life, in calendar {unit}. One with no end is suspended when observation ends."
    )
    if not rows.has("status"):
        rows.account.append("There is no status column, so every row with an end date is a failure.")
        if "fail" not in rows.header("end").casefold():
            rows.note("no-status", "There is no status column, so every removal was read as a failure.", warning=True)
    if since > -np.inf:
        rows.account.append(f"Units in service before {date_text(since)} enter observation then, at the age they had.")
    rows.account.append(end_of_observation(rows, date_text(until)))


SERVICE = Layout(
    "service records",
    "one life a row, between two dates",
    needs=(("start",), ("end",)),
    may_have=("status", "count", "start_time", "end_time", "serial"),
    suits=_suits,
    guess=_guess,
    read=_read,
    doubts=(repeated_serial, late_records, missed_clocks),
    options=("since", "until"),
    aliases={"installed": "start"},
    without_codes="No column says whether a unit failed, so every row with an end is a failure.",
)
