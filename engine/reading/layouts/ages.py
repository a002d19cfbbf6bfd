"""The layouts that give ages outright: lives, intervals, two lists, counts by age, and survivors."""

import numpy as np

from engine.base.arrays import Floats, Mask
from engine.base.formatting import age, counted
from engine.base.text import fold, shown
from engine.data.text_column import TextColumn
from engine.reading.cells.numbers import Numbers, finest_step
from engine.reading.cells.units import factor
from engine.reading.cells.vocabulary import plain_meaning
from engine.reading.layouts.catalogue import Layout
from engine.reading.layouts.draft import Draft
from engine.reading.layouts.meanings import Meaning, classify
from engine.reading.layouts.rows import Rows
from engine.reading.ledger import Fate

_OLDEST = 1e100


class Ages:
    """Reads columns of ages into one unit: the recipe's, or else the file's."""

    def __init__(self, rows: Rows, *roles: str) -> None:
        self._rows = rows
        own = rows.unit_of(*roles)
        self._numbers = {}
        for role in roles:
            self._numbers[role] = rows.numbers(role, own, own)
            own = own or self._numbers[role].unit
        self.unit = rows.recipe.unit or own
        self._factor = factor(own, self.unit)
        self.step = self._factor * finest_step(np.concatenate([numbers.values for numbers in self._numbers.values()]))
        if self._factor != 1:
            rows.account.append(f"Ages were turned from {own} into {self.unit}.")

    def marks(self, role: str) -> Numbers:
        return self._numbers[role]

    def faults(self, role: str, may_be_open: bool = False, may_be_marked: bool = False) -> dict[str, Mask]:
        numbers = self._numbers[role]
        is_marked = (numbers.above | numbers.below) & (not may_be_marked)
        is_endless = (numbers.values > _OLDEST) & ~(may_be_open & np.isinf(numbers.values))
        return {"not a number": numbers.unreadable | is_marked | is_endless, "a negative age": numbers.values < 0}

    def values(self, role: str) -> Floats:
        return np.where(np.abs(self._numbers[role].values) > _OLDEST, np.nan, self._numbers[role].values) * self._factor

    def checked(self, role: str, may_be_open: bool = False, may_be_marked: bool = False) -> Floats:
        """NaN where blank or open. Rows that hold no age are left out."""
        for reason, faulty in self.faults(role, may_be_open, may_be_marked).items():
            self._rows.leave_out(faulty, reason, role)
        return self.values(role)


def read_counts(rows: Rows, role: str = "count", blank: float = np.nan) -> Floats:
    numbers = rows.numbers(role)
    counts = np.where(np.isnan(numbers.values) & ~numbers.unreadable, blank, numbers.values)
    counts = np.where(rows.having(role), counts, 1.0 if np.isnan(blank) else blank)
    is_whole = (counts >= 0) & (counts <= 1e15) & (counts == np.floor(counts))
    rows.leave_out(~is_whole, "the count is not a whole number", role)
    return np.where(is_whole, counts, 0.0)


def read_lives(rows: Rows) -> Draft:
    ages = Ages(rows, "time", "entry")
    time, marks = ages.checked("time", may_be_marked=True), ages.marks("time")
    rows.leave_out(np.isnan(time), "no age")
    meanings = classify(rows, Layout.LIVES)
    failed = (meanings == Meaning.FAILURE) & ~marks.above & ~_has_no_failure_mode(rows)
    if (marked := marks.above & rows.open).any():
        example = shown(rows.cells("time")[int(marked.argmax())])
        rows.note(
            "marked-ages", f"{counted(int(marked.sum()), 'age')} with a mark, as in {example}, read as suspended."
        )
    rows.leave_out(marks.below & ~failed, "a suspension before an age", "time")
    return _drafted(rows, ages, np.where(marks.below, 0.0, time), np.where(failed, time, np.inf), meanings)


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
            f"{text} If they did not fail, make it the status and name the failures (--failure).",
            warning=True,
        )
    return marked


def read_intervals(rows: Rows) -> Draft:
    ages = Ages(rows, "lower", "upper", "entry")
    lower, upper = ages.checked("lower"), ages.checked("upper", may_be_open=True)
    rows.leave_out(np.isnan(lower) & np.isnan(upper), "no age")
    rows.leave_out(upper < lower, "ends before it starts")
    meanings = classify(rows, Layout.INTERVALS)
    survived = meanings != Meaning.FAILURE
    rows.leave_out(rows.having("status") & ~survived & np.isnan(upper), "failed, but has no upper age")
    lower = np.where(survived, np.fmax(lower, upper), np.nan_to_num(lower))
    withdrawn = read_counts(rows, "suspensions", 0.0)
    last_seen = np.fmax(lower, upper)
    draft = _drafted(rows, ages, lower, np.where(survived | np.isnan(upper), np.inf, upper), meanings, withdrawn)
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


def _drafted(rows: Rows, ages: Ages, lower: Floats, upper: Floats, meanings: Floats, others: Floats | int = 0) -> Draft:
    """`others` counts further units on each row, for which it is kept."""
    entry, count = np.nan_to_num(ages.checked("entry")), read_counts(rows)
    lower = np.where((lower == 0) & (upper > entry) & (upper < np.inf), entry, lower)
    rows.leave_out(entry > lower, "ends before it entered observation", "entry")
    rows.record(count + others == 0, Fate.IGNORED, "a count of 0")
    rows.record((lower == 0) & (upper == np.inf), Fate.IGNORED, "a suspension of no length")
    running = (upper == np.inf) & (meanings != Meaning.RENEWAL) & (meanings != Meaning.END)
    kept = np.flatnonzero(rows.open)
    return Draft(kept, lower[kept], upper[kept], running[kept], ages.unit, ages.step, entry[kept], count[kept])


def read_two_lists(rows: Rows) -> Draft:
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


def read_counts_by_age(rows: Rows) -> Draft:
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


def read_survivors(rows: Rows, batches: TextColumn | None) -> Draft:
    """`batches` tells apart several such tables in one file."""
    ages = Ages(rows, "time")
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
