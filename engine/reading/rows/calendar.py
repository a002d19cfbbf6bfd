"""What service records and event logs share: the unit of calendar ages, and the end of observation."""

import numpy as np

from engine.base.arrays import Floats
from engine.base.errors import InputError
from engine.base.notes import Cure
from engine.base.text import shown
from engine.reading.cells.dates import date_text
from engine.reading.cells.units import DAY, SECONDS
from engine.reading.recipe import LAST, Recipe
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
        until = float(known.max(initial=-np.inf))
        _note_stray_date(rows, known, until)
    if not recipe.since:
        _note_stray_date(rows, known, float(known.min(initial=np.inf)))
    if len(known) and since >= until:
        raise InputError(f"Observation cannot begin ({date_text(since)}) after it ends ({date_text(until)}).")
    return since, until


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
        rows.note("stray-date", f"{text} If it is a slip, correct it or filter its row out.", warning=True)


def end_of_observation(recipe: Recipe, until: str) -> str:
    if ends_at_last_record(recipe):
        return "Observation of each asset ends at its own last record."
    return f"Observation ends at {until}{'' if recipe.until else ', the latest in the data'}."
