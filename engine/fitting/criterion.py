"""What a search maximises, for a batch of samples at once."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.models.form import ANCHORS, Ages, Coordinates, Form

# Arrays of about this many numbers stay in the processor's cache, and bound the memory whatever the data's size.
CHUNK = 12_000
STRETCH = 2048


class Criterion(ABC):
    """Arrays have one row for each sample. Coordinates have the shape (runs, points, 1), and each run has a sample."""

    anchors: Floats
    size: Floats  # roughly the criterion's curvature in a well-scaled coordinate
    ages: int  # how many one evaluation takes

    @abstractmethod
    def value(self, form: Form, x: Coordinates, samples: Ints) -> Floats:
        """Shape (runs, points). NaN where the coordinates give no distribution."""

    @property
    def width(self) -> int:
        """How many ages are evaluated at once."""
        return ANCHORS + min(self.ages, STRETCH)

    def frame(self, samples: Ints) -> Ages:
        return Ages.of(rows_of(self.anchors, samples)[:, None, :])


def rows_of(table: Floats, samples: Ints) -> Floats:
    """A batch of one sample broadcasts, and needs no copy."""
    return table if len(table) == 1 else table[samples]


def padded(rows: Sequence[Floats], filler: Floats | float) -> Floats:
    """Rows of unequal length as one table; `filler` is a number, or a column with one for each row."""
    if len(rows) == 1:
        return rows[0][None, :]
    table = np.empty((len(rows), max(map(len, rows))))
    table[:] = filler
    for target, row in zip(table, rows):
        target[: len(row)] = row
    return table


def stretches(rows: Sequence[Floats], filler: Floats | float) -> list[Floats]:
    """The padded table, cut into pieces of at most `STRETCH` columns."""
    table = padded(rows, filler)
    return [table[:, first : first + STRETCH] for first in range(0, table.shape[1], STRETCH)]


class AgeTable:
    """Each sample's ages, behind its anchors."""

    def __init__(self, anchors: Floats, ages: Floats) -> None:
        self._ages = Ages.of(np.concatenate([anchors, ages], axis=1)[:, None, :])

    def of(self, samples: Ints) -> Ages:
        ages = self._ages
        return ages if len(ages.log) == 1 else Ages(ages.log[samples], ages.value[samples])


def weighted_sum(terms: Floats, weights: Floats, samples: Ints) -> Floats:
    total: Floats = (terms @ rows_of(weights, samples)[:, :, None])[..., 0]
    return total
