"""Each row failed between two ages."""

import numpy as np

from engine.base.arrays import Floats
from engine.base.notes import Note
from engine.base.text import fold, shown
from engine.reading.doubts.spare_columns import missed_censoring, missed_counts
from engine.reading.guessing import signs
from engine.reading.guessing.ages import guess_count
from engine.reading.guessing.columns import Columns
from engine.reading.layouts.layout import Layout
from engine.reading.rows.ages import Ages, drafted, read_counts
from engine.reading.rows.draft import Draft
from engine.reading.rows.meanings import Meaning, classify, is_failure
from engine.reading.rows.rows import Rows

_ROUGH = {"interval", "interval censored", "interval-censored"}


def _suits(columns: Columns) -> bool:
    if bounds := [columns.roles[role] for role in ("start", "end") if role in columns.roles]:
        return all(columns.is_number(place) and not columns.reads_as_dates(place) for place in bounds)
    if columns.roles.keys() & {"lower", "upper"}:
        return True
    if "entry" in columns.roles:
        return False
    has_lower = signs.has_numbers(columns, "lower")
    if has_lower and signs.has_numbers(columns, "upper"):
        return True
    if signs.is_dated(columns) or not signs.has_two_ages(columns):
        return False
    # Start, stop and an event are lives, and the start is the age at entry.
    end = columns.best("upper", "end", "life", test=columns.is_number_or_empty)
    has_open_end = end is not None and not columns.table.columns[end].where(fold).all()
    is_rough = any(_ROUGH & columns.codes(place) for place in columns.free(columns.is_text))
    return has_lower or has_open_end or is_rough or "suspension" not in signs.code_meanings(columns)


def _guess(columns: Columns) -> list[Note]:
    columns.give("lower", columns.best("lower", "start", test=columns.is_number_or_empty))
    columns.give("upper", columns.best("upper", "end", "life", test=columns.is_number_or_empty))
    columns.give("entry", columns.best("entry", test=columns.is_number))
    guess_count(columns)
    if columns.give("count", columns.best("failures", test=columns.is_tally)):
        columns.give("suspensions", columns.best("suspensions", test=columns.is_number))
    return []


def _read(rows: Rows) -> Draft:
    ages = Ages(rows, "lower", "upper", "entry")
    lower, upper = ages.checked("lower"), ages.checked("upper", may_be_open=True)
    rows.leave_out(np.isnan(lower) & np.isnan(upper), "no age")
    rows.leave_out(upper < lower, "ends before it starts")
    meanings = classify(rows)
    survived, is_before = ~is_failure(meanings), meanings == Meaning.FAILED_BEFORE
    lower, upper = np.where(is_before, 0.0, lower), np.where(is_before, np.fmax(lower, upper), upper)
    rows.leave_out(rows.having("status") & ~survived & np.isnan(upper), "failed, but has no upper age")
    lower = np.where(survived, np.fmax(lower, upper), np.nan_to_num(lower))
    withdrawn = read_counts(rows, "suspensions", 0.0)
    last_seen = np.fmax(lower, upper)
    draft = drafted(rows, ages, lower, np.where(survived | np.isnan(upper), np.inf, upper), meanings, withdrawn)
    return _with_withdrawals(rows, draft, last_seen, withdrawn) if rows.has("suspensions") else draft


def _with_withdrawals(rows: Rows, draft: Draft, age: Floats, count: Floats) -> Draft:
    """A life table counts the suspensions of each interval beside its failures."""
    assert draft.entry is not None and draft.count is not None
    rows.account.append(f"The units in column {shown(rows.header('suspensions'))} are suspended at the interval's end.")
    failed, survived = np.flatnonzero(draft.count > 0), np.flatnonzero((count > 0)[draft.rows] & (age > 0)[draft.rows])
    both, own = np.concatenate([failed, survived]), draft.rows[survived]
    lower, counts = np.append(draft.lower[failed], age[own]), np.append(draft.count[failed], count[own])
    upper = np.append(draft.upper[failed], np.full(len(own), np.inf))
    return Draft(draft.rows[both], lower, upper, upper == np.inf, draft.unit, draft.step, draft.entry[both], counts)


INTERVALS = Layout(
    "intervals",
    "lives between two ages",
    needs=(("lower",), ("upper",)),
    may_have=("status", "count", "entry", "suspensions"),
    suits=_suits,
    guess=_guess,
    read=_read,
    doubts=(missed_censoring, missed_counts),
    aliases={"start": "lower", "end": "upper"},
    reads_flags=False,
)
