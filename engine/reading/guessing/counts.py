"""Which columns count units, and in what sense."""

import re

import numpy as np

from engine.base.arrays import Floats
from engine.base.text import fold, plain_words
from engine.data.text_column import TextColumn
from engine.reading.cells.kinds import sample
from engine.reading.cells.numbers import plain_number
from engine.reading.guessing import signs
from engine.reading.guessing.columns import Columns

_SAMPLE = slice(5_000)
_WEIGHT = r"((case|freq|frequency) )?(weights?|wts?)|w"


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
    """Without assets, the rows' years cannot be told to belong to one life or to several."""
    if columns.recipe.is_old or signs.asset_column(columns) is None:
        return None
    return columns.best("install_year", "installed", test=lambda place: holds_years(columns.table.columns[place]))


def holds_years(column: TextColumn) -> bool:
    cells = [cell for cell in sample(column) if cell != "0"]
    return bool(cells) and all(re.fullmatch(r"(18|19|20)\d\d", cell) for cell in cells)
