"""A column of ages for each of several groups."""

import numpy as np

from engine.base.notes import Note
from engine.data.text_column import TextColumn
from engine.reading.guessing.columns import Columns
from engine.reading.layouts.layout import Layout
from engine.reading.ledger import Fate
from engine.reading.rows.ages import Ages
from engine.reading.rows.draft import Draft
from engine.reading.rows.rows import Rows

GROUP = "group"


def _suits(columns: Columns) -> bool:
    return "time" in columns.more


def _guess(columns: Columns) -> list[Note]:
    return []


def _read(rows: Rows) -> Draft:
    """The cells of a row have nothing to do with each other, so a bad one does not cost the others."""
    headers = rows.headers("time")
    roles = [f"time={header}" for header in headers]
    ages, considered, lists = Ages(rows, *roles), rows.open.copy(), []
    for role in roles:
        values, marks, faults = ages.values(role), ages.marks(role), ages.faults(role, may_be_marked=True)
        is_life = considered & ~np.any(list(faults.values()), axis=0) & ((values > 0) | ((values == 0) & ~marks.above))
        lower, upper = np.where(marks.below, 0.0, values), np.where(marks.above, np.inf, values)
        lists.append((np.flatnonzero(is_life), lower[is_life], upper[is_life]))
        for reason, faulty in faults.items():
            rows.leave_out(faulty, f"one cell is {reason}", role)
    kept, lower, upper = map(np.concatenate, zip(*lists))
    rows.record(~np.isin(np.arange(len(rows)), kept), Fate.IGNORED, "no age, or a suspension of no length")
    rows.account.append("Each column of ages is a group. An age is a failure, unless it is marked as in 780+.")
    group = TextColumn(np.repeat(np.arange(len(headers)), [len(own[0]) for own in lists]), tuple(headers))
    return Draft(kept, lower, upper, upper == np.inf, ages.unit, ages.step, labels={GROUP: group})


SIDE_BY_SIDE = Layout(
    "groups side by side",
    "a column of ages for each group",
    needs=(("time",),),
    may_have=(),
    suits=_suits,
    guess=_guess,
    read=_read,
    own_label=GROUP,
)
