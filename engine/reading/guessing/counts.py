"""Which columns count units, and in what sense."""

import re

import numpy as np

from engine.base.arrays import Floats
from engine.base.text import fold, plain_words
from engine.reading.cells.kinds import sample
from engine.reading.cells.numbers import plain_number
from engine.reading.guessing.columns import Columns

_SAMPLE = slice(5_000)
_WEIGHT = r"((case|freq|frequency) )?(weights?|wts?)|w"
_INSTALL_YEAR = (
    r"(year|yr|annee|ano|anno) (of |de |d |di )?(install\w*|instal\w*|commission\w*|in service|mise en service|laid)"
    r"|(install\w*|commission\w*|in service)( year| yr)?|(einbau|inbetriebnahme) ?jahr"
)


def headed(columns: Columns, pattern: str) -> list[int]:
    """The free columns of numbers whose whole header fits."""
    headers = columns.table.headers
    return columns.free(lambda at: columns.is_number(at) and bool(re.fullmatch(pattern, plain_words(headers[at]))))


def first_values(columns: Columns, place: int) -> Floats:
    """Roughly, and with 0 for a blank: enough to see how they run."""
    return np.array([plain_number(cell) for cell in columns.table.columns[place].take(_SAMPLE).tolist()])


def weight_columns(columns: Columns) -> list[int]:
    """As statistics programs call the counts. A weight in kilograms is seldom 1, or has its unit in the header."""
    cells = {at: [fold(cell) for cell in sample(columns.table.columns[at])] for at in headed(columns, _WEIGHT)}
    whole = [at for at, own in cells.items() if all(re.fullmatch(r"\d+(\.0)?", cell) for cell in own)]
    return [] if columns.recipe.is_old else [at for at in whole if min(map(plain_number, cells[at])) <= 1]


def install_year(columns: Columns) -> int | None:
    for place in () if columns.recipe.is_old else headed(columns, _INSTALL_YEAR):
        if all(re.fullmatch(r"(18|19|20)\d\d", cell) for cell in sample(columns.table.columns[place])):
            return place
    return None
