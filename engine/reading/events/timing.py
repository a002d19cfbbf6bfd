"""When each row of an event log happened: by date, by age, or by the meter alone."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from engine.base.arrays import Floats, Ints, Mask
from engine.base.errors import InputError
from engine.base.formatting import age
from engine.base.notes import Cure
from engine.base.text import fold, shown
from engine.data.ordering import running_max
from engine.reading.cells.dates import date_text
from engine.reading.cells.units import DAY, SECONDS, duration, factor
from engine.reading.cells.vocabulary import plain_meaning
from engine.reading.rows.ages import Ages
from engine.reading.rows.calendar import SINCE, UNTIL, calendar_unit, ends_at_last_record, observed_dates
from engine.reading.rows.draft import calendar_step
from engine.reading.rows.filters import watched_range
from engine.reading.rows.rows import Rows


@dataclass(frozen=True, eq=False)
class Timing:
    """Times are seconds where the log has dates, and ages otherwise."""

    time: Floats
    restored: Floats  # NaN where not given
    installed: Floats
    since: float  # the start of every position's first life, or -inf
    watched_from: float  # no life starts before it
    until: float
    merge: float
    unit: str
    per_unit: float
    step: float  # in the unit
    is_dated: bool
    text: Callable[[float], str]
    only_installs: Mask


def read_timing(rows: Rows) -> Timing:
    return _by_date(rows) if rows.has("date") else _by_age(rows, "age" if rows.has("age") else "meter")


def _by_date(rows: Rows) -> Timing:
    unit, per_unit = ("days", DAY) if rows.recipe.clock == "meter" else calendar_unit(rows.recipe)
    dates = rows.dates("date")
    time = dates.seconds
    rows.leave_out(dates.unreadable, "not a date", "date")
    restored = installed = np.full(len(rows), np.nan)
    if rows.has("restored"):
        found = rows.dates("restored")
        # A bare day of repair is not before a failure at noon on that day.
        restored = np.where(found.seconds == time // DAY * DAY, time, found.seconds)
        restored = np.where(found.unreadable, -np.inf, restored)
    if rows.has("installed"):
        found = rows.dates("installed")
        installed = found.seconds
        if found.unreadable.any():
            example = shown(rows.cells("installed")[int(found.unreadable.argmax())])
            rows.note(
                "bad-install-date", f"Some install dates, such as {example}, are not dates, and were not used.", True
            )
    only_installs = _only_installs(rows, time, installed)
    time = np.where(only_installs, installed, time)
    rows.leave_out(np.isnan(time), "no date")
    since, until = observed_dates(rows, time, np.where(restored >= time, restored, np.nan))
    low, high = watched_range(rows, "date")
    amount, merge_unit = duration(rows.recipe.merge or "0")
    merge = amount * factor(merge_unit or unit, "seconds")
    since = max(since, low) if since > -np.inf else since
    step = calendar_step(time) / per_unit
    return Timing(
        time,
        restored,
        installed,
        since,
        max(since, low),
        min(until, high),
        merge,
        unit,
        per_unit,
        step,
        True,
        date_text,
        only_installs,
    )


def _only_installs(rows: Rows, time: Floats, installed: Floats) -> Mask:
    """Rows that give an install date and tell of no event: those of a register, or of an asset that never failed."""
    found: Mask = np.isnan(time) & ~np.isnan(installed) & rows.open
    if not found.any():
        return found
    assets = rows.cells("asset").folded().codes
    is_quiet = rows.cells("event").where(
        lambda code: not fold(code) or plain_meaning(code) in ("install", "suspension")
    )
    never_failed = is_quiet & ~rows.cells("mode").where(fold) & ~np.isin(assets, assets[~np.isnan(time)])
    return found & (never_failed | ~rows.having("date"))


def _by_age(rows: Rows, role: str) -> Timing:
    recipe, ages = rows.recipe, Ages(rows, role)
    time = ages.checked(role)
    rows.leave_out(np.isnan(time), f"no {role}")

    def typed(text: str, subject: str) -> float:
        try:
            amount, unit = duration(text)
        except InputError:
            raise InputError(f"{subject} must be an age, not {shown(text)}, since this log has no dates.") from None
        if unit in SECONDS and not ages.unit:
            text = f"{subject} is in {unit}, but the log's unit is not known."
            raise InputError(text, (Cure("give the unit", "unit", blank="UNIT"),))
        return amount * factor(unit, ages.unit)

    since = typed(recipe.since, SINCE) if recipe.since else 0.0 if role == "age" else -np.inf
    has_end = recipe.until and not ends_at_last_record(recipe)
    until = typed(recipe.until, UNTIL) if has_end else float(time[time >= 0].max(initial=0))
    merge, unknown = typed(recipe.merge or "0", "The gap to merge"), np.full(len(rows), np.nan)
    return Timing(
        time,
        unknown,
        unknown,
        since,
        since,
        until,
        merge,
        ages.unit,
        1.0,
        ages.step,
        False,
        lambda t: f"{role} {age(t, ages.unit, 6)}",
        np.zeros(len(rows), dtype=bool),
    )


@dataclass(frozen=True, eq=False)
class Meter:
    readings: Floats
    last: Floats  # of each asset
    unit: str
    step: float


def read_meter(rows: Rows, timing: Timing, assets: Ints, needed: Mask) -> Meter:
    """Every reading counts towards an asset's last, even on a row that is otherwise ignored."""
    ages = Ages(rows, "meter")
    readings = ages.values("meter")
    for reason, faulty in ages.faults("meter").items():
        rows.leave_out(faulty & needed, f"the meter is {reason.replace('a negative age', 'negative')}", "meter")
    rows.leave_out(np.isnan(readings) & needed, "no meter reading")
    order = np.flatnonzero((readings >= 0) & (timing.time <= timing.until) & rows.is_sound)
    order = order[np.lexsort((readings[order], timing.time[order], assets[order]))]
    leaps = _leaps(assets[order], readings[order])
    rows.leave_out(order[leaps], "the meter leaps ahead of the readings after it", "meter")
    order = order[~leaps]
    runs_back = readings[order] < running_max(assets[order], readings[order])
    rows.leave_out(order[runs_back], "the meter runs back", "meter")
    last = np.full(int(assets.max()) + 1, -np.inf)
    np.maximum.at(last, assets[order], readings[order])
    return Meter(readings, last, ages.unit, ages.step)


def _leaps(assets: Ints, readings: Floats) -> Mask:
    """One reading that is too high must not condemn all those after it."""
    leaps = np.zeros(len(readings), dtype=bool)
    before, own, after, later = readings[:-3], readings[1:-2], readings[2:-1], readings[3:]
    leaps[1:-2] = (assets[:-3] == assets[3:]) & (before <= after) & (after <= later) & (later < own)
    return leaps
