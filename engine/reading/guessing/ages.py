"""Which columns hold ages, and which counts."""

import re

from engine.base.notes import Note
from engine.base.text import plain_words, shown
from engine.reading.cells.kinds import Kind
from engine.reading.cells.units import unit_in_header
from engine.reading.cells.vocabulary import notions
from engine.reading.guessing.codes import codes_by_content
from engine.reading.guessing.columns import Columns
from engine.reading.guessing.counts import weight_columns
from engine.reading.guessing.notes import guessed

_NEARLY_ALL = 0.9
_NOT_A_LIFE = r"\b(down|downtime|repair|labou?r|worked|cost|ttr|mttr|year|month)\b"


def guess_age(columns: Columns, role: str, *also: str) -> list[Note]:
    if not columns.is_open(role):
        return []
    headers = columns.table.headers

    def is_age(place: int) -> bool:
        is_start = columns.means(place, "start", "entry") and len(headers) > 1
        return columns.table.kinds[place] in (Kind.NUMBER, Kind.CLOCK) and not (is_start or columns.is_calendar(place))

    def sounds_like_age(place: int) -> bool:
        words = plain_words(headers[place])
        hint = unit_in_header(headers[place]) or re.search(r"\b(times?|age|life)\b", words)
        return bool(hint) and is_age(place) and columns.is_amount(place) and not re.search(_NOT_A_LIFE, words)

    found = columns.ranked("life", "time", test=is_age) or columns.ranked(*also, "meter", test=columns.is_amount)
    vague = columns.free(sounds_like_age)
    found = found or vague
    # An age that only some rows have, as the mileage on claims, would lose the others.
    fullest = max(map(columns.filled, (*found, *vague)), default=0)
    if found and columns.filled(found[0]) < _NEARLY_ALL * fullest:
        found = sorted(dict.fromkeys((*found, *vague)), key=lambda place: columns.filled(place) < _NEARLY_ALL * fullest)
    notes = []
    if len(found) > 1:
        text = f"The ages were taken from column {shown(headers[found[0]])}, not {shown(headers[found[1]])}."
        notes.append(guessed(text, role, headers[found[1]]))
    amounts = columns.free(lambda place: columns.is_amount(place) and not notions(headers[place]))
    if len(headers) == 1:
        found = columns.free(is_age)
    elif not found and len(amounts) == 1 and (not columns.table.has_headers or codes_by_content(columns) is not None):
        found = amounts
    columns.give(role, *found)
    return notes


def guess_count(columns: Columns) -> None:
    counts = columns.ranked("count", test=lambda place: columns.is_number(place) and not columns.is_numbering(place))
    columns.give("count", *counts, *weight_columns(columns))


def guess_lists(columns: Columns) -> list[Note]:
    for role in ("failures", "suspensions"):
        columns.give(role, columns.best(role, test=columns.is_number_or_empty))
    return []
