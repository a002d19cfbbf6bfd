"""How many units still worked at each age."""

import numpy as np

from engine.base.formatting import age
from engine.base.notes import Note
from engine.reading.doubts.spare_columns import missed_counts
from engine.reading.guessing import signs
from engine.reading.guessing.ages import guess_age
from engine.reading.guessing.columns import Columns
from engine.reading.layouts.layout import Layout
from engine.reading.rows.ages import Ages, read_counts
from engine.reading.rows.draft import Draft
from engine.reading.rows.rows import Rows


def _suits(columns: Columns) -> bool:
    if "survivors" in columns.roles:
        return True
    if signs.number_list(columns, "survivors") is None or signs.is_dated(columns):
        return False
    return columns.best("failures", test=columns.is_number) is None or signs.has_counts_by_age(columns)


def _guess(columns: Columns) -> list[Note]:
    columns.give("survivors", columns.best("survivors", test=columns.is_number))
    notes = guess_age(columns, "time")
    if len(columns.table.headers) == 2:
        columns.give("time", *columns.free(columns.is_number))
    return notes


def _read(rows: Rows) -> Draft:
    ages, batches = Ages(rows, "time"), rows.labels.get(rows.by)  # a split tells apart several tables in one file
    time, survivors = ages.checked("time"), read_counts(rows, "survivors")
    rows.leave_out(np.isnan(time), "no age")
    batch = np.zeros(len(rows), dtype=np.int32) if batches is None else batches.folded().codes
    order = np.flatnonzero(rows.open)
    order = order[np.lexsort((-survivors[order], time[order], batch[order]))]
    lives: list[tuple[int, float, float, float, float]] = []
    for members in np.split(order, np.flatnonzero(np.diff(batch[order])) + 1) if len(order) else ():
        rises = survivors[members] > np.minimum.accumulate(survivors[members])
        rows.leave_out(members[rises], "more survivors than at an earlier age", "survivors")
        members = members[~rises]
        at, left = time[members].tolist(), survivors[members].tolist()
        steps = zip(members[1:].tolist(), at, at[1:], left, left[1:])
        lives += [(row, before, now, at[0], had - has) for row, before, now, had, has in steps if had > has]
        if left[-1] and at[-1] > at[0]:
            lives.append((int(members[-1]), at[-1], np.inf, at[0], left[-1]))
        if at[0] > 0:
            text = f"The count of survivors begins at age {age(at[0], ages.unit)}, so earlier failures are unknown."
            rows.note("late-start", f"{text} If the number at age 0 is known, add that row.", warning=True)
    rows.account.append(
        "Each drop in survivors is a set of failures in that interval; those left at the end are suspended."
    )
    kept, lower, upper, entry, count = np.array(lives).reshape(-1, 5).T
    return Draft(kept.astype(np.int64), lower, upper, upper == np.inf, ages.unit, ages.step, entry, count)


SURVIVORS = Layout(
    "survivors",
    "survivors at each age",
    needs=(("time",), ("survivors",)),
    may_have=(),
    suits=_suits,
    guess=_guess,
    read=_read,
    doubts=(missed_counts,),
    split_shapes_lives=True,
)
