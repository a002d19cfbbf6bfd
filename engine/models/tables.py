"""Tables with a row for each of many lives or samples."""

from collections.abc import Sequence

import numpy as np

from engine.base.arrays import Floats, Ints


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


def in_order(*parts: Floats) -> Floats:
    """Each row's finite values, sorted. Its largest stands in for the rest."""
    values = np.concatenate(parts, axis=1)
    finite = np.isfinite(values)
    largest = values.max(axis=1, keepdims=True, where=finite, initial=-1e300)
    return np.sort(np.where(finite, values, largest), axis=1)


def weighted_sum(terms: Floats, weights: Floats, samples: Ints) -> Floats:
    total: Floats = (terms @ rows_of(weights, samples)[:, :, None])[..., 0]
    return total
