"""Which columns say when an event happened, and what it cost."""

import re

from engine.base.notes import Note
from engine.base.text import listed, plain_words, shown
from engine.reading.cells.currencies import without_currency
from engine.reading.cells.kinds import Kind, sample
from engine.reading.cells.numbers import is_number
from engine.reading.cells.vocabulary import notions
from engine.reading.guessing.columns import Columns
from engine.reading.guessing.notes import guessed
from engine.reading.recipes.roles import DATE_ROLES, OUTLAY_ROLES

_DURATION = r"down ?time|durat|dauer|duree|duraca|duraci|hours|labou?r|repair time|ttr|elapsed|delay"
_NUMBERED_CLOCK = r"0([.,]\d+)?|\d[.,]\d+[eE]-\d+|[0-2]?\d[0-5]\d([0-5]\d)?"  # a share of a day, or 1430
_DATE_OR_TIME = r"date|time|datum|(uhr)?zeit|fecha|hora|heure|data|\bora\b"
_SIDES = {
    "start": r"(?<!re)start|begin|\b(from|von|debut|inicio|inizio|desde)\b",
    "end": r"end|finish|rest|resum|again|repaired|\b(up|until|bis|fin|fim|fine|hasta|termino|back)\b|^(time )?to\b",
    **{word: word for word in ("fail", "report", "notif", "creat")},
}


def guess_date(columns: Columns) -> list[Note]:
    """A failure date is the best date, unless it is kept only for some of the rows."""
    others = columns.free(lambda place: columns.is_date(place) and not columns.means(place, "installed"))
    found = list(dict.fromkeys(columns.ranked("failed_on", "date", "start", test=columns.is_date) + others))
    if not found or not columns.is_open("date"):
        return []
    # The day on which the order was written dates the event only if no other start does.
    if any(not columns.means(place, "created", "restored", "end", "removed") for place in found):
        found.sort(key=lambda place: _is_only_entered(columns, place))
    filled = list(map(columns.filled, found))
    columns.give("date", next(place for place, count in zip(found, filled) if count >= 0.9 * max(filled)))
    chosen, headers = columns.roles["date"], columns.table.headers
    if rivals := [headers[p] for p in found if p != chosen and not columns.means(p, "restored", "end")]:
        text = f"Events are dated by column {shown(headers[chosen])}, not {listed(map(shown, rivals))}."
        return [guessed(text, "date", rivals[0])]
    return []


def _is_only_entered(columns: Columns, place: int) -> bool:
    return columns.means(place, "created") and notions(columns.table.headers[place]).get("date") != 1  # "reported" is


def guess_times_of_day(columns: Columns, is_log: bool) -> None:
    """A time of day belongs to the date whose header it echoes, or else to the date beside it."""
    headers = columns.table.headers
    dated = {role: columns.roles[role] for role in DATE_ROLES if role in columns.roles}
    dates = {*dated.values(), *columns.free(columns.is_date)}
    echoes = {at: sides_of(headers[at]) for at in dates}
    for role, side in (("date", "start"), ("start", "start"), ("restored", "end"), ("end", "end")):
        if role in dated and not echoes[dated[role]] & {"start", "end"}:
            echoes[dated[role]].add(side)
    for place in columns.free(lambda place: is_time_of_day(columns, place)) if dated else ():
        sides = sides_of(headers[place])
        twins = _twin_dates(columns, place)
        owner = min(twins or dates, key=lambda at: (-len(echoes[at] & sides), at > place, abs(at - place)))
        role = next((role for role, date in dated.items() if date == owner), "")
        if is_log and role == "date" and "end" in sides - echoes[owner]:
            if "restored" not in dated and ("date_time" in columns.roles or columns.has_own_times(owner)):
                columns.give("restored_time", place)
        elif role and not columns.has_own_times(owner):
            columns.give(f"{role}_time", place)


def is_time_of_day(columns: Columns, place: int) -> bool:
    header = columns.table.headers[place]
    is_duration = columns.means(place, "downtime") or re.search(_DURATION, plain_words(header))
    is_one_of_a_pair = _twin_dates(columns, place) and columns.table.kinds.count(Kind.CLOCK) > 1
    if is_duration and not (sides_of(header) & {"start", "end"} or is_one_of_a_pair):
        return False
    if columns.table.kinds[place] != Kind.NUMBER:
        return columns.table.kinds[place] == Kind.CLOCK
    cells = sample(columns.table.columns[place])
    if not columns.means(place, "clock"):
        return False
    may_have_point = sides_of(header) or plain_words(header) not in ("time", "zeit")  # or they are the hours worked
    return all(re.fullmatch(_NUMBERED_CLOCK, cell) for cell in cells) or bool(
        may_have_point and all(re.fullmatch(r"[0-2]?\d[.,][0-5]\d", cell) for cell in cells)
    )


def _twin_dates(columns: Columns, place: int) -> list[int]:
    """Those whose header is the same but for the word date, as "Date down" beside "Time down"."""
    subjects = [re.sub(_DATE_OR_TIME, "", plain_words(header)).split() for header in columns.table.headers]
    return [at for at, own in enumerate(subjects) if own and own == subjects[place] and columns.is_date(at)]


def sides_of(header: str) -> set[str]:
    return {side for side, pattern in _SIDES.items() if re.search(pattern, plain_words(header))}


def guess_outlay(columns: Columns) -> None:
    def has_amounts(place: int) -> bool:
        cells = sample(columns.table.columns[place])
        return not columns.is_date(place) and 2 * sum(is_number(without_currency(c)) for c in cells) > len(cells)

    for role in OUTLAY_ROLES:
        columns.give(role, columns.best(role, test=has_amounts))
    parts = sorted(columns.ranked("part_of_cost", test=has_amounts))
    if len(parts) > 1 and columns.give("cost", parts[0]):
        columns.more["cost"] = parts[1:]
