"""One life a row."""

import re
from dataclasses import replace

import numpy as np

from engine.base.arrays import Mask
from engine.base.errors import InputError
from engine.base.formatting import counted
from engine.base.notes import Cure, Note
from engine.base.text import fold, shown
from engine.reading.cells.vocabulary import plain_meaning
from engine.reading.doubts.identities import repeated_serial
from engine.reading.doubts.other_layouts import missed_dates, rising_ages
from engine.reading.doubts.spare_columns import missed_censoring, missed_codes, missed_counts
from engine.reading.guessing.ages import guess_age, guess_count
from engine.reading.guessing.columns import Columns
from engine.reading.guessing.notes import guessed
from engine.reading.layouts.layout import Layout
from engine.reading.rows.ages import Ages, drafted
from engine.reading.rows.draft import Draft
from engine.reading.rows.meanings import Meaning, classify, is_failure
from engine.reading.rows.rows import Rows
from engine.reading.rows.units_over_rows import carried_ages, joined_rows


def _suits(columns: Columns) -> bool:
    return True


def _guess(columns: Columns) -> list[Note]:
    # Beside a column of ranges such as 100-200, the failures are counts.
    has_ranges = any(re.search(r"\d ?(-|–|to) ?\d", columns.table.columns[p][0]) for p in columns.free(columns.is_text))
    notes = guess_age(columns, "time", "end", *([] if has_ranges else ["failures"]))
    start = columns.best("start", test=columns.is_number)
    if not columns.give("entry", columns.best("entry", test=columns.is_number)) and columns.give("entry", start):
        header = shown(columns.table.headers[columns.roles["entry"]])
        notes.append(guessed(f"Column {header} was taken as the age at which observation of a unit began.", "entry"))
    guess_count(columns)
    return notes


def _read(rows: Rows) -> Draft:
    ages = Ages(rows, "time", "entry")
    time, marks = ages.checked("time", may_be_marked=True), ages.marks("time")
    rows.leave_out(np.isnan(time), "no age")
    meanings = classify(rows)
    failed = is_failure(meanings) & ~marks.above & ~_has_no_failure_mode(rows)
    if (marked := marks.above & rows.open).any():
        example = shown(rows.cells("time")[int(marked.argmax())])
        rows.note(
            "marked-ages", f"{counted(int(marked.sum()), 'age')} with a mark, as in {example}, read as suspended."
        )
    rows.leave_out(marks.below & ~failed, "a suspension before an age", "time")
    rows.leave_out(meanings == Meaning.FAILED_BETWEEN, "failed between two ages, but has only one")
    if rows.has("serial") and rows.has("entry"):
        raise InputError("A column of entry ages already says how old each unit was, so the role serial has no use.")
    carried, goes_on = carried_ages(rows, np.arange(len(rows), dtype=float), time, failed, rows.open)
    lower = np.where(marks.below | (meanings == Meaning.FAILED_BEFORE), 0.0, time) + carried
    draft = drafted(rows, ages, lower, np.where(failed, time + carried, np.inf), meanings)
    goes_on |= joined_rows(rows, np.nan_to_num(ages.values("entry")), time, ~failed)
    entry = carried[draft.rows] if rows.has("serial") else draft.entry
    return replace(
        draft, entry=entry, running=draft.running & ~goes_on[draft.rows], continued=int(goes_on[draft.rows].sum())
    )


def _has_no_failure_mode(rows: Rows) -> Mask:
    """Without a status, the column of modes may mark the suspensions with a word such as `Censored`."""
    if not rows.has("mode"):
        return np.zeros(len(rows), dtype=bool)
    modes, uncoded = rows.cells("mode"), ~rows.having("status")
    marked = uncoded & modes.where(
        lambda mode: len(mode) > 1 and (plain_meaning(mode) == "suspension" or fold(mode) == "none")
    )
    header = shown(rows.header("mode"))
    if (found := marked & rows.open).any():
        word = shown(modes[int(found.argmax())])
        rows.note(
            "mode-as-status", f"{counted(int(found.sum()), 'row')} with {word} in column {header} read as suspended."
        )
    if blanks := int((uncoded & rows.open & ~modes.where(fold)).sum()):
        text = f"{counted(blanks, 'row')} with nothing in column {header} read as failed, for want of a status column."
        rows.note(
            "blank-mode",
            f"{text} If they did not fail, make it the status.",
            True,
            Cure("make it the status", "column", f"status={rows.header('mode')}"),
        )
    return marked


LIVES = Layout(
    "lives",
    "one life a row",
    needs=(("time",),),
    may_have=("status", "count", "entry", "serial"),
    suits=_suits,
    guess=_guess,
    read=_read,
    doubts=(missed_censoring, missed_codes, missed_counts, missed_dates, rising_ages, repeated_serial),
    without_codes="No column says whether a unit failed, so every row is a failure.",
)
