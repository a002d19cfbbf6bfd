"""The one rule for whether a figure lies beyond the data."""

import math

from engine.models.distribution import Distribution

FAR = 1.5  # times the oldest observed age
_MOST_FROM_BEYOND = 0.1  # the share of a mean life that may lie that far


def is_far(age: float | None, oldest: float) -> bool:
    return age is not None and age > FAR * oldest


def mean_is_far(life: Distribution, oldest: float, age: float = 0.0) -> bool:
    """Whether much of the mean life that is left at this age lies far beyond the data."""
    if is_far(age, oldest):
        return True
    left, left_beyond = life.mrl([age, FAR * oldest]).tolist()
    reaching = float(life.conditional_sf(FAR * oldest - age, age))
    return bool(math.isinf(left) or reaching * left_beyond > _MOST_FROM_BEYOND * left)
