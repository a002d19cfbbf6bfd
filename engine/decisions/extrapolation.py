"""The one rule for whether a figure lies beyond the data."""

import numpy as np

from engine.base.arrays import Floats, Mask
from engine.models.cumulative import CumulativeHazard
from engine.models.distribution import Distribution

FAR = 1.5  # times the oldest observed age
_MOST_FROM_BEYOND = 0.1  # the share of a mean life that may lie that far


def is_far(age: float | None, oldest: float) -> bool:
    return age is not None and age > FAR * oldest


def mean_is_far(life: Distribution, oldest: float, age: float = 0.0) -> bool:
    """Whether much of the mean life that is left at this age lies far beyond the data."""
    return is_far(age, oldest) or bool(means_are_far(life.cumulative, np.array([[oldest]]), age).item())


@np.errstate(all="ignore")
def means_are_far(lives: CumulativeHazard, oldest: Floats, age: float = 0.0) -> Mask:
    """The same for many lives, each with its row."""
    ages = np.hstack([np.full_like(oldest, age), FAR * oldest])
    left, left_beyond = lives.residual_lives(ages).T[..., None]
    reaching = np.exp(-np.diff(np.exp(lives.at(ages).log_cum)))
    return np.asarray(np.isinf(left) | (reaching * left_beyond > _MOST_FROM_BEYOND * left))
