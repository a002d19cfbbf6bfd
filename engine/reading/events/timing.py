"""When each row of an event log happened: by date, by age, or by the meter alone."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from engine.base.arrays import Floats, Mask
from engine.base.errors import InputError
from engine.base.formatting import age
from engine.base.notes import Cure
from engine.base.text import fold, shown
from engine.reading.cells.clocks import read_clocks
from engine.reading.cells.dates import date_text
from engine.reading.cells.units import DAY, SECONDS, duration, factor
from engine.reading.cells.vocabulary import plain_meaning
from engine.reading.rows.ages import Ages
from engine.reading.rows.calendar import SINCE, UNTIL, calendar_unit, ends_at_last_record, observed_dates
from engine.reading.rows.draft import calendar_step
from engine.reading.rows.filters import watched_range
from engine.reading.rows.rows import Moments, Rows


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
    typed: Callable[[str, str], float]  # a time as the user wrote it, and what it is for
    only_installs: Mask
    restored_faults: Moments | None = None


def read_timing(rows: Rows) -> Timing:
    timing = _by_date(rows) if rows.has("date") else _by_age(rows, "age" if rows.has("age") else "meter")
    rows.times = timing.time
    return timing


def _by_date(rows: Rows) -> Timing:
    unit, per_unit = ("days", DAY) if rows.recipe.clock == "meter" else calendar_unit(rows.recipe)
    dates = rows.dates("date")
    time = dates.seconds
    dates.leave_out(rows, "not a date")
    back = _restored(rows, time) if rows.has("restored") or rows.has("restored_time") else None
    installed = np.full(len(rows), np.nan)
    restored = installed if back is None else back.seconds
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
        rows.typed_date,
        only_installs,
        back,
    )


def _restored(rows: Rows, time: Floats) -> Moments:
    found, midnight = rows.dates("restored"), time // DAY * DAY
    # A bare day of repair is not before a failure at noon on that day.
    seconds = np.where(found.seconds == midnight, time, found.seconds)
    if not rows.has("restored_time") or rows.recipe.is_old:
        return replace(found, seconds=seconds)
    clocks, is_undated = read_clocks(rows.cells("restored_time")), np.isnan(seconds) & ~found.unreadable
    same_day = midnight + clocks.seconds
    rows.account.append("A time restored that has no date is on the day of the event or, if earlier, on the next.")
    seconds = np.where(is_undated, same_day + DAY * (same_day < time), seconds)
    return replace(found, seconds=seconds, bad_clock=found.bad_clock | (is_undated & clocks.is_unreadable))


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
        typed,
        np.zeros(len(rows), dtype=bool),
    )
