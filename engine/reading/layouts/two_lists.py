"""A column of ages at failure, and one of ages at suspension."""

import numpy as np

from engine.reading.doubts.spare_columns import missed_counts
from engine.reading.guessing import signs
from engine.reading.guessing.ages import guess_lists
from engine.reading.guessing.columns import Columns
from engine.reading.layouts.layout import Layout
from engine.reading.ledger import Fate
from engine.reading.rows.ages import Ages
from engine.reading.rows.draft import Draft
from engine.reading.rows.rows import Rows


def _suits(columns: Columns) -> bool:
    if columns.roles.keys() & {"failures", "suspensions"}:
        return True
    has_both = signs.number_list(columns, "failures") is not None and signs.has_numbers(columns, "suspensions")
    return has_both and not signs.is_dated(columns)


def _read(rows: Rows) -> Draft:
    """The two cells of a row have nothing to do with each other, so a bad one does not cost the other."""
    ages = Ages(rows, "failures", "suspensions")
    lists, considered = {}, rows.open.copy()
    for role in ("failures", "suspensions"):
        values, faults = ages.values(role), ages.faults(role)
        is_sound = considered & ~np.any(list(faults.values()), axis=0)
        lists[role] = np.flatnonzero(is_sound & ((values > 0) | ((values == 0) & (role == "failures"))))
        # NA pads the end of the shorter list, but within a list it stands for a lost value.
        is_within = np.arange(len(rows)) < np.flatnonzero(values >= 0).max(initial=0)
        faults["not a number"] |= is_within & np.isnan(values) & rows.cells(role).is_written()
        for reason, faulty in faults.items():
            rows.leave_out(faulty, f"one cell is {reason}", role)
    kept = np.concatenate(list(lists.values()))
    rows.record(~np.isin(np.arange(len(rows)), kept), Fate.IGNORED, "no age, or a suspension of no length")
    lower = np.concatenate([ages.values(role)[found] for role, found in lists.items()])
    suspended = np.arange(len(kept)) >= len(lists["failures"])
    return Draft(kept, lower, np.where(suspended, np.inf, lower), suspended, ages.unit, ages.step)


TWO_LISTS = Layout(
    "two lists",
    "a list of failures and one of suspensions",
    needs=(("failures", "suspensions"),),
    may_have=(),
    suits=_suits,
    guess=guess_lists,
    read=_read,
    doubts=(missed_counts,),
)
