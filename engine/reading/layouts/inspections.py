"""Counts made at inspections: of the units still on test, of a fresh sample each time, or of all failures so far."""

import re
from collections.abc import Iterator
from functools import partial

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.notes import Cure, Note
from engine.base.text import plain_words, shown
from engine.reading.ambiguities import Question
from engine.reading.guessing import signs
from engine.reading.guessing.ages import guess_age
from engine.reading.guessing.columns import Columns
from engine.reading.guessing.counts import first_values, headed
from engine.reading.layouts.layout import Layout
from engine.reading.ledger import Fate
from engine.reading.recipes.roles import UNUSED
from engine.reading.rows.ages import Ages, read_counts
from engine.reading.rows.draft import Draft
from engine.reading.rows.rows import Rows

_NUMBER_OF = r"((total )?(number|no|num|n|units|qty|anzahl|nombre|numero) (of |de )?)?(units |items )?"
_FRESH = rf"{_NUMBER_OF}(tested|inspected|examined|fired|trials|demands|sampled?( size)?|gepruft|testes|ensayad[ao]s)"
_AT_RISK = rf"{_NUMBER_OF}(at risk|risk|on test|in test|in service|entering|at start|a risque|en riesgo)|population"
_EITHER = r"(total )?(units|n|items|(number|no|num) of (units|items)|anzahl|effectif|unidades)|total|fleet size"
_CUMULATED = r"(cum|cumul\w*|accumulated|kum\w*|acumul\w*|running total)"
_FAILED = r"((number|no|n) )?(of )?(fail\w*|ausfalle|defaillances|fall[ao]s)"
_CUMULATIVE = rf"{_CUMULATED} {_FAILED}|{_FAILED} ({_CUMULATED}|to date|so far)"
_AS_AT_RISK, _AS_TESTED = "The same units, inspected again and again", "A fresh sample at each age"


def _age_column(columns: Columns) -> int | None:
    return columns.roles.get("time", columns.best("life", "time", "upper", "end", test=columns.is_number))


def _failure_column(columns: Columns) -> int | None:
    named = headed(columns, r"fail(s|ing)?|(number|no|n) fail(ing)?|defect(ive)?s?|cracked")
    return columns.roles.get(
        "failures", next(iter([*columns.ranked("failures", test=columns.is_number), *named]), None)
    )


def _sizes(columns: Columns) -> tuple[str, int] | None:
    """The role and the place of the column that counts the units beside the failures."""
    for role in ("at_risk", "tested"):
        if role in columns.roles:
            return role, columns.roles[role]
    age, failed = _age_column(columns), _failure_column(columns)
    if age is None or failed is None or columns.recipe.is_old or signs.is_dated(columns):
        return None
    failures = first_values(columns, failed)
    # Beside noughts and ones, "Units" says how many a row stands for.
    for place in headed(columns, f"{_FRESH}|{_AT_RISK}" + f"|{_EITHER}" * bool(failures.max() > 1)):
        if place not in (age, failed) and (failures <= (sizes := first_values(columns, place))).mean() > 0.8:
            is_fresh = place in headed(columns, _FRESH) and not np.ptp(sizes)
            role = "at_risk" if _dwindles(first_values(columns, age), sizes, failures) and not is_fresh else "tested"
            return (role, place) if columns.is_open(role) else None
    return None


def _dwindles(ages: Floats, sizes: Floats, failures: Floats) -> bool:
    """Whether each count is at most the one before, less its failures. A fall in age begins another test."""
    if len(set(ages.tolist())) == len(ages):
        ages, sizes, failures = (values[np.argsort(ages)] for values in (ages, sizes, failures))
    goes_on = np.diff(ages) > 0
    return bool(goes_on.any() and (sizes[1:] <= (sizes - failures)[:-1])[goes_on].all())


def _suits(role: str, columns: Columns) -> bool:
    return "cumulative" not in columns.roles and (_sizes(columns) or ("", 0))[0] == role


def _guess(columns: Columns) -> list[Note]:
    if sizes := _sizes(columns):
        columns.give(*sizes)
    columns.give("failures", _failure_column(columns))
    if signs.has_two_ages(columns) and columns.give("time", columns.best("upper", "end", test=columns.is_number)):
        columns.give("lower", columns.best("lower", "start", test=columns.is_number))
    return guess_age(columns, "time", "upper", "end")


def _ask_unless_clear(rows: Rows, role: str, clear: str) -> None:
    """The header and the numbers must agree, unless the user has said."""
    header = rows.header(role)
    if not rows.recipe.headers_of(role) and not re.fullmatch(clear, plain_words(header)):
        cures = [Cure(_AS_AT_RISK, "column", f"at_risk={header}")] * (role == "at_risk")
        cures += [Cure(_AS_TESTED, "column", f"tested={header}")]
        cures += [Cure("Neither: do not use it", "column", f"{UNUSED}={header}")]
        raise Question(f"Column {shown(header)} counts units beside the failures. What does it count?", tuple(cures))


def _series(rows: Rows, time: Floats) -> Iterator[Ints]:
    """The open rows of each test, by age. A split, another file or a fresh start of the ages begins another test."""
    groups = rows.places.files.codes.astype(np.int64)
    if (labels := rows.labels.get(rows.by)) is not None:
        groups = groups * len(rows) + labels.folded().codes
    order = np.flatnonzero(rows.open)
    order = order[np.argsort(groups[order], kind="stable")]
    for members in np.split(order, np.flatnonzero(np.diff(groups[order])) + 1) if len(order) else ():
        if len(np.unique(time[members])) == len(members):
            yield members[np.argsort(time[members])]
        else:
            yield from np.split(members, np.flatnonzero(np.diff(time[members]) <= 0) + 1)


def _counts(rows: Rows, role: str) -> tuple[Ages, Floats, Floats, Floats]:
    ages = Ages(rows, "time", "lower")
    time = ages.checked("time")
    rows.leave_out(np.isnan(time), "no age")
    sizes, failures = read_counts(rows, role), read_counts(rows, "failures", 0.0)
    rows.leave_out(failures > sizes, "more failures than units", "failures")
    return ages, time, sizes, failures


def _draft(rows: Rows, ages: Ages, lower: Floats, time: Floats, failures: Floats, suspensions: Floats) -> Draft:
    """A row's failures lie between `lower` and its age, at which its suspensions are."""
    failed, survived = (np.flatnonzero(rows.open & (counts > 0)) for counts in (failures, suspensions * (time > 0)))
    kept, count = np.concatenate([failed, survived]), np.concatenate([failures[failed], suspensions[survived]])
    upper = np.append(time[failed], np.full(len(survived), np.inf))
    return Draft(
        kept, np.append(lower[failed], time[survived]), upper, upper == np.inf, ages.unit, ages.step, None, count
    )


def _read_at_risk(rows: Rows) -> Draft:
    _ask_unless_clear(rows, "at_risk", f"{_AT_RISK}|{_EITHER}")
    ages, time, sizes, failures = _counts(rows, "at_risk")
    before, withdrawn = np.zeros(len(rows)), sizes - failures
    for members in _series(rows, time):
        before[members[1:]] = time[members[:-1]]
        withdrawn[members[:-1]] -= sizes[members[1:]]
        if len(grown := members[1:][withdrawn[members[:-1]] < 0]):
            header, row = rows.header("at_risk"), rows.places[int(grown[0])].row
            text = f"In row {row}, column {shown(header)} counts more units than were left at the age before."
            raise Question(text, (Cure(_AS_TESTED, "column", f"tested={header}"),))
    lower = ages.checked("lower")
    rows.leave_out(lower > time, "ends before it starts")
    rows.account.append(
        "Each row's failures lie between the age before and its own. Units that drop out of the count, and those "
        "left at the end, are suspended."
    )
    return _draft(rows, ages, np.where(np.isnan(lower), before, lower), time, failures, withdrawn)


def _read_tested(rows: Rows) -> Draft:
    _ask_unless_clear(rows, "tested", _FRESH)
    ages, time, sizes, failures = _counts(rows, "tested")
    rows.record(sizes == 0, Fate.IGNORED, "a count of 0")
    rows.account.append(
        "Each row is a fresh sample: its failures came some time before its age, and the rest outlived it."
    )
    return _draft(rows, ages, np.zeros(len(rows)), time, failures, sizes - failures)


def _suits_cumulative(columns: Columns) -> bool:
    if "cumulative" in columns.roles:
        return True
    if columns.recipe.is_old or not columns.is_open("cumulative") or _failure_column(columns) is not None:
        return False
    return bool(_totals(columns)) and _age_column(columns) is not None and not signs.is_dated(columns)


def _totals(columns: Columns) -> list[int]:
    return [place for place in headed(columns, _CUMULATIVE) if "%" not in columns.table.headers[place]]


def _guess_cumulative(columns: Columns) -> list[Note]:
    columns.give("cumulative", *_totals(columns))
    sizes = headed(columns, f"{_FRESH}|{_AT_RISK}|{_EITHER}")
    columns.give("tested", *(place for place in sizes if len(columns.codes(place)) == 1))
    return guess_age(columns, "time", "upper", "end")


def _read_cumulative(rows: Rows) -> Draft:
    ages = Ages(rows, "time")
    time, totals, sizes = ages.checked("time"), read_counts(rows, "cumulative"), read_counts(rows, "tested", 0.0)
    rows.leave_out(np.isnan(time), "no age")
    before, failures, left = np.zeros((3, len(rows)))
    for members in _series(rows, time):
        falls = totals[members] < np.maximum.accumulate(totals[members])
        rows.leave_out(members[falls], "fewer failures so far than at an earlier age", "cumulative")
        members = members[~falls]
        before[members[1:]], failures[members] = time[members[:-1]], np.diff(totals[members], prepend=0)
        left[members[-1]] = sizes[members].max() - totals[members[-1]]
    header = rows.header("cumulative")
    if not rows.recipe.headers_of("cumulative") and (failures[rows.open & (time > 0)] == 1).all():
        cures = (
            Cure("Many units, inspected at these ages", "column", f"cumulative={header}"),
            Cure("One machine, which failed at these ages", "column", f"age={rows.header('time')}"),
        )
        raise Question(f"Column {shown(header)} goes up by one in each row. What does it count the failures of?", cures)
    if not rows.has("tested"):
        text = "No column says how many units there were. If some did not fail, the lives are too short without them."
        rows.note("no-suspensions", text, True, Cure("Name the column of units", "column", "tested=", "HEADER"))
    rows.account.append(f"Each rise in column {shown(header)} is a set of failures since the age before.")
    return _draft(rows, ages, before, time, failures, left)


AT_RISK = Layout(
    "readout",
    "the same units, counted at each inspection",
    needs=(("time",), ("at_risk",), ("failures",)),
    may_have=("lower",),
    suits=partial(_suits, "at_risk"),
    guess=_guess,
    read=_read_at_risk,
    aliases={"upper": "time"},
    split_shapes_lives=True,
)
TESTED = Layout(
    "samples",
    "a fresh sample at each age",
    needs=(("time",), ("tested",), ("failures",)),
    may_have=("lower",),
    suits=partial(_suits, "tested"),
    guess=_guess,
    read=_read_tested,
)
CUMULATIVE = Layout(
    "cumulative counts",
    "a running total of failures",
    needs=(("time",), ("cumulative",)),
    may_have=("tested",),
    suits=_suits_cumulative,
    guess=_guess_cumulative,
    read=_read_cumulative,
    split_shapes_lives=True,
)
