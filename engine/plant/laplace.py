"""Laplace's test of whether failures come faster or more slowly as time goes on."""

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.data.history import Failures, History

SIGNIFICANCE = 0.05
_FEWEST_FAILURES = 4  # below this, the statistic is far from normal


def laplace_statistics(history: History, failures: Failures, group: Ints, groups: int) -> Floats:
    """For each group of the `failures`, pooled over positions, each of which may have a rate of its own.

    It is standard normal without a trend, above 0 where failures come ever faster, and NaN where they are too few.
    """
    ages, windows = failures.age, history.length[failures.position]
    free = ages < windows * (1 - 1e-12)  # a failure that closes its window lies at the end by construction
    counts, lateness, squares = (
        np.bincount(group, free * each, groups) for each in (1, ages - windows / 2, windows**2)
    )
    return lateness / np.sqrt(np.where(counts < _FEWEST_FAILURES, np.nan, squares) / 12)
