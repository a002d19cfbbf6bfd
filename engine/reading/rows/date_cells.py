"""A column's dates, with the harm undone that a spreadsheet does to them."""

import re
from dataclasses import replace

import numpy as np

from engine.base.formatting import counted
from engine.base.notes import Cure, Note
from engine.base.text import shown
from engine.data.text_column import TextColumn
from engine.reading.ambiguities import Question
from engine.reading.cells.dates import Dates, Habits, parse_dates
from engine.reading.files.table import Table
from engine.reading.recipes.recipe import Recipe

_REAL_DATE = re.compile(r"(\d{4})-(\d\d)-(\d\d)\b(.*)")
_TEXT_DATE = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.]\d\d")
_EARLY_DAYS = 12 / 30.4  # the share of dates that can be read either way round
_NO_ACCIDENT = 0.01


def dates_at(table: Table, place: int, recipe: Recipe, notes: list[Note], may_be_years: bool = False) -> Dates:
    """What it has to say is added to `notes`."""
    column, subject = table.columns[place], f"column {shown(table.headers[place])}"
    if recipe.is_old:
        dates = parse_dates(column, Habits(first_year=1901))
    else:
        dates = parse_dates(column, Habits(is_1904=table.is_1904, may_be_years=may_be_years))
    if dates.year_only:
        text = f"In {subject}, a year alone, such as {dates.year_only}, was taken as 1 January of that year."
        notes.append(Note("year-only", text))
    if dates.has_one_reading or not (turned := _half_turned(column)):
        return dates
    return _unturned(dates, turned, subject, recipe, notes)


def _half_turned(column: TextColumn) -> dict[int, str]:
    """A spreadsheet that expects the other order makes wrong dates of those that it can, and leaves the rest.

    If the column looks so, this gives the former with day and month changed back.
    """
    turned, is_day_first = {}, set()
    for code in np.flatnonzero(column.counts()).tolist():
        if real := _REAL_DATE.fullmatch(name := column.names[code]):
            if int(real[3]) > 12:
                return {}
            turned[code] = f"{real[1]}-{real[3]}-{real[2]}{real[4]}"
        elif text := _TEXT_DATE.match(name):
            if max(int(text[1]), int(text[2])) <= 12:
                return {}
            is_day_first.add(int(text[1]) > 12)
    return turned if len(is_day_first) == 1 and any(column.names[code] != own for code, own in turned.items()) else {}


def _unturned(dates: Dates, turned: dict[int, str], subject: str, recipe: Recipe, notes: list[Note]) -> Dates:
    column = dates.column
    days = len({own[:10] for own in turned.values()})
    texts = len({column.names[code][:10] for code in np.flatnonzero(column.counts()).tolist() if code not in turned})
    was, now = next((column.names[code][:10], own[:10]) for code, own in turned.items() if column.names[code] != own)
    mend, keep = Cure(f"It is {now}", "swapped_dates", "mend"), Cure(f"It is {was}", "swapped_dates", "keep")
    sign = f"In {subject}, only the dates up to the 12th of a month are real dates, and the others are text"
    count = counted(int(column.counts()[list(turned)].sum()), "date")
    if recipe.swapped_dates == "keep":
        return dates
    if recipe.swapped_dates != "mend":
        doubt = f"{sign}. A spreadsheet may have swapped day and month in {count}, such as {was}."
        if recipe.is_old:
            notes.append(Note("swapped-dates", doubt, True, (mend,)))
            return dates
        if _EARLY_DAYS**days * (1 - _EARLY_DAYS) ** texts > _NO_ACCIDENT:
            raise Question(doubt, (mend, keep))
    text = f"{sign}: a spreadsheet swapped day and month. {count} were changed back, such as {was} to {now}."
    notes.append(
        Note("swapped-dates", text, not recipe.swapped_dates, (replace(keep, action="Leave them as they are"),))
    )
    mended = parse_dates(TextColumn(np.zeros(0, dtype=np.int32), tuple(turned.values()))).readings["dmy"]
    for seconds in dates.readings.values():
        seconds[list(turned)] = mended
    return dates
