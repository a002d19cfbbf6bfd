"""Which columns say when an event happened, and what it cost."""

import re

from engine.base.notes import Note
from engine.base.text import listed, plain_words, shown
from engine.reading.cells.kinds import Kind, sample
from engine.reading.cells.numbers import is_number
from engine.reading.cells.vocabulary import without_currency
from engine.reading.guessing.columns import Columns
from engine.reading.guessing.notes import guessed
from engine.reading.roles import DATE_ROLES, OUTLAY_ROLES


def guess_date(columns: Columns) -> list[Note]:
    """A failure date is the best date, unless it is kept only for some of the rows."""
    others = columns.free(lambda place: columns.is_date(place) and not columns.means(place, "installed"))
    found = list(dict.fromkeys(columns.ranked("failed_on", "date", "start", test=columns.is_date) + others))
    if not found or not columns.is_open("date"):
        return []
    filled = list(map(columns.filled, found))
    columns.give("date", next(place for place, count in zip(found, filled) if count >= 0.9 * max(filled)))
    chosen, headers = columns.roles["date"], columns.table.headers
    if rivals := [shown(headers[p]) for p in found if p != chosen and not columns.means(p, "restored", "end")]:
        text = f"Events are dated by column {shown(headers[chosen])}, not {listed(rivals)}."
        return [guessed(text, "date")]
    return []


def guess_times_of_day(columns: Columns) -> None:
    """A time of day belongs to the date whose header it echoes, or else to the date beside it."""
    headers = columns.table.headers
    dated = {role: columns.roles[role] for role in DATE_ROLES if role in columns.roles}

    def is_time_of_day(place: int) -> bool:
        if re.search(r"down ?time|duration|dauer|duree|hours|labou?r|repair time", plain_words(headers[place])):
            return False
        if columns.table.kinds[place] == Kind.NUMBER and columns.means(place, "clock"):
            return all(
                re.fullmatch(r"0([.,]\d+)?|\d[.,]\d+[eE]-\d+|[0-2]?\d[0-5]\d([0-5]\d)?", name)
                for name in sample(columns.table.columns[place])
            )
        return columns.table.kinds[place] == Kind.CLOCK

    def side(place: int) -> set[str]:
        return set(re.findall(r"start|end|fail|rest|report|notif|creat|begin|finish", headers[place].casefold()))

    dates = {*dated.values(), *columns.free(columns.is_date)}
    for place in columns.free(is_time_of_day) if dated else ():
        owner = min(dates, key=lambda date: (not side(date) & side(place), date > place, abs(date - place)))
        for role in (role for role, date in dated.items() if date == owner):
            columns.give(f"{role}_time", place)


def guess_outlay(columns: Columns) -> None:
    def has_amounts(place: int) -> bool:
        cells = sample(columns.table.columns[place])
        return not columns.is_date(place) and 2 * sum(is_number(without_currency(c)) for c in cells) > len(cells)

    for role in OUTLAY_ROLES:
        columns.give(role, columns.best(role, test=has_amounts))
