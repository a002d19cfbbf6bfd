"""How many units failed, and how many were suspended, at each age."""

from collections.abc import Iterator

import numpy as np

from engine.base.notes import Note
from engine.data.lives import Lives
from engine.reading.doubts.spare_columns import missed_counts
from engine.reading.guessing import signs
from engine.reading.guessing.ages import guess_age, guess_lists
from engine.reading.guessing.columns import Columns
from engine.reading.layouts.layout import Layout
from engine.reading.ledger import Fate
from engine.reading.rows.ages import Ages, read_counts
from engine.reading.rows.draft import Draft
from engine.reading.rows.rows import Rows


def _suits(columns: Columns) -> bool:
    if columns.roles.keys() & {"failures", "suspensions"}:
        return signs.has_age(columns)
    return signs.has_counts_by_age(columns) and not signs.is_dated(columns)


def _guess(columns: Columns) -> list[Note]:
    return guess_lists(columns) + guess_age(columns, "time")


def _read(rows: Rows) -> Draft:
    ages = Ages(rows, "time")
    time = ages.checked("time")
    rows.leave_out(np.isnan(time), "no age")
    failures, suspensions = read_counts(rows, "failures", 0.0), read_counts(rows, "suspensions", 0.0) * (time > 0)
    rows.record(failures + suspensions == 0, Fate.IGNORED, "a count of 0")
    failed, survived = (np.flatnonzero(rows.open & (counts > 0)) for counts in (failures, suspensions))
    kept, count = np.concatenate([failed, survived]), np.concatenate([failures[failed], suspensions[survived]])
    suspended = np.arange(len(kept)) >= len(failed)
    rows.account.append("Each row counts the units that failed, and that were suspended, at its age.")
    return Draft(
        kept, time[kept], np.where(suspended, np.inf, time[kept]), suspended, ages.unit, ages.step, None, count
    )


def _no_suspensions(rows: Rows, lives: Lives) -> Iterator[Note]:
    if not rows.has("suspensions"):
        text = "No column counts the units that did not fail. If there were any, the lives are too short without them."
        yield Note("no-suspensions", text, warning=True)


COUNTS = Layout(
    "counts by age",
    "counts at each age",
    needs=(("time",), ("failures",)),
    may_have=("suspensions",),
    suits=_suits,
    guess=_guess,
    read=_read,
    doubts=(missed_counts, _no_suspensions),
)
