"""What service records and event logs share: the unit of calendar ages, and the end of observation."""

import numpy as np

from engine.base.arrays import Floats
from engine.base.errors import InputError
from engine.base.formatting import counted
from engine.base.notes import Cure
from engine.base.text import shown
from engine.reading.cells.dates import date_text
from engine.reading.cells.units import DAY, SECONDS
from engine.reading.cells.vocabulary import notions
from engine.reading.recipes.recipe import LAST, Recipe
from engine.reading.recipes.roles import UNUSED
from engine.reading.rows.rows import Rows

SINCE, UNTIL = "The start of observation", "The end of observation"


def calendar_unit(recipe: Recipe) -> tuple[str, float]:
    """Its name, and its length in seconds."""
    unit = recipe.unit or "days"
    if unit not in SECONDS:
        advice = f"Choose a unit from {', '.join(SECONDS)}, or measure by the meter."
        cures = Cure("Choose a unit", "unit", blank="UNIT"), Cure("measure by the meter", "clock", "meter")
        raise InputError(f"Dates cannot give ages in {shown(unit)}. {advice}", cures)
    return unit, SECONDS[unit]


def ends_at_last_record(recipe: Recipe) -> bool:
    return recipe.until.casefold() == LAST


def observed_dates(rows: Rows, *dates: Floats) -> tuple[float, float]:
    """When observation began, -inf if that is not given, and when it ended."""
    recipe = rows.recipe
    since = rows.typed_date(recipe.since, SINCE) if recipe.since else -np.inf
    known = np.concatenate(dates)
    known = known[~np.isnan(known)]
    if recipe.until and not ends_at_last_record(recipe):
        until = rows.typed_date(recipe.until, UNTIL)
    else:
        until = _before_the_future(rows, dates[0]) if rows.is_log else np.inf
        if until == np.inf:
            until = float(known.max(initial=-np.inf))
            _note_stray_date(rows, known, until)
    if not recipe.since:
        _note_stray_date(rows, known, float(known.min(initial=np.inf)))
    if len(known) and since >= until:
        raise InputError(f"Observation cannot begin ({date_text(since)}) after it ends ({date_text(until)}).")
    return since, until


def _before_the_future(rows: Rows, dates: Floats) -> float:
    """No export is older than its newest order, and an order dated after that is only planned. inf if none is."""
    spare = (header for header in rows.labels if not rows.has(header) and header not in rows.recipe.headers_of(UNUSED))
    for header in (header for header in spare if "created" in notions(header)):
        try:
            created = rows.dates_under(header)
        except InputError:  # no question is worth asking about a column that has no role
            continue
        known = ~np.isnan(created) & ~np.isnan(dates)
        if (
            not known.any()
            or (newest := float(created[known].max())) < np.median(dates[known])
            or not np.ptp(created[known])
        ):
            continue  # it is when the assets were created, or the file
        is_later = dates >= newest + DAY if newest % DAY == 0 else dates > newest
        if not (is_later & known & rows.open).any():
            continue
        until = float(np.max(dates, initial=newest, where=~np.isnan(dates) & ~(is_later & known)))
        text = f"{counted(int((dates > until).sum()), 'row')} dated after the newest date in column {shown(header)}"
        if rows.recipe.is_old:
            cure = end_on(until)
            rows.note("future-dates", f"{text} may be only planned, and make every last life too long.", True, cure)
            return np.inf
        cure = Cure("count them all the same", "until", date_text(float(np.nanmax(dates))))
        advice = "taken as only planned, and left out. Observation ends there."
        rows.note("future-dates", f"{text}, {date_text(newest)}: {advice}", True, cure)
        return until
    return np.inf


def _note_stray_date(rows: Rows, dates: Floats, outermost: float) -> None:
    """One mistyped year would stretch a life, or the lives of everything that is still running."""
    others = dates[dates != outermost]
    if len(others) < 5 or len(dates) - len(others) > 2:
        return
    if np.abs(others - outermost).min() > max(np.ptp(others), 365 * DAY):
        if outermost > others[0]:
            text = (
                f"The latest date, {date_text(outermost)}, is long after all others, and sets the end of observation."
            )
        else:
            text = f"The earliest date, {date_text(outermost)}, is long before all others, and starts a long life."
        cures = [end_on(float(others.max()))] * bool(outermost > others[0])
        rows.note("stray-date", f"{text} If it is a slip, correct it or filter its row out.", True, *cures)


def end_on(time: float) -> Cure:
    return Cure(f"end observation on {date_text(time)}", "until", date_text(time))


def end_of_observation(rows: Rows, until: str) -> str:
    recipe, is_cut = rows.recipe, any(note.code == "future-dates" for note in rows.notes) and not rows.recipe.is_old
    if ends_at_last_record(recipe):
        return "Observation of each asset ends at its own last record."
    return f"Observation ends at {until}{'' if recipe.until or is_cut else ', the latest in the data'}."


def likely_beginning(first: float, rate: float) -> str:
    """The day on which records began: a year's or a month's first, if by chance nothing was recorded until `first`."""
    days = (np.datetime64(round(first), "s").astype(f"datetime64[{step}]").astype("datetime64[s]") for step in "YMD")
    starts = [float(day.astype(float)) for day in days]
    return date_text(next((start for start in starts if (first - start) * rate < 3), starts[-1]))
