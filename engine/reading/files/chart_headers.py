"""The headers of a warranty chart, which are mostly dates or numbers, and so look like a row of data."""

import re
from itertools import pairwise

from engine.base.text import plain_words
from engine.reading.cells.kinds import Kind, is_value, kind_of

_SHIPPED = (
    r"((total|number|no|num|n|units|qty|quantity|volume) (of )?)*"
    r"(ship(ped|ments?)?|sold|sales|deliver(ed|ies)|produc(ed|tion)|built|installed|in service|quantity|qty|units"
    r"|volume|ausgeliefert|geliefert|verkauft|absatz|stuckzahl|ventes|vendus|livres|expedies|ventas|vendid[ao]s|enviad[ao]s)"
    r"( (units|qty|quantity|volume))?"
)


def says_shipped(header: str) -> bool:
    return re.fullmatch(_SHIPPED, plain_words(header[:60])) is not None


def is_chart_header(cells: list[str]) -> bool:
    """The number shipped, and then a run of dates, or of numbers that go up in equal steps."""
    at = next((place for place, cell in enumerate(cells[:4]) if says_shipped(cell)), None)
    if at is None or any(map(is_value, cells[:at])):
        return False
    periods = [cell for cell in cells[at + 1 :] if is_value(cell)]
    if all(cell.isdecimal() for cell in periods):
        return len(periods) > 2 and len({int(later) - int(cell) for cell, later in pairwise(periods)} - {0}) == 1
    return len(periods) > 1 and all(kind_of(cell) == Kind.DATE for cell in periods)
