"""A trip, a relief valve or a standby pump fails unseen, and is found and restored at a test."""

import math
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from engine.base import formatting
from engine.decisions.answer import SHARE, Answer, Inquiry
from engine.decisions.one_model.age_search import age_grid, first_above
from engine.models.distribution import Distribution, Values

_ASSUMPTIONS = (
    "Each test finds every failure, takes no time, and leaves the unit as good as new.",
    "A hidden failure is known only to lie between two tests: give such lives as intervals, or they look too long.",
)


def unavailability(life: Distribution, interval: ArrayLike) -> Values:
    """The mean share of the time for which a unit lies failed."""
    return 1 - life.restricted_mean(interval) / interval


def longest_interval(life: Distribution, target: float) -> float:
    """Infinite where the target is met with no test at all."""
    ages = age_grid(life)[1:]
    ages = np.append(ages, ages[-1] * np.geomspace(2, 1e6, 20))
    found = first_above(partial(unavailability, life), ages, unavailability(life, ages), target)
    return math.inf if found is None else found * (found > ages[0])


def answer_hidden(inquiry: Inquiry) -> Answer:
    target = inquiry.questions.unavailability
    assert target
    intervals, share = inquiry.ask(lambda life: longest_interval(life, target)), formatting.percent(target)
    interval = inquiry.age("interval", "Longest test interval", intervals)
    quantities = [interval]
    if intervals[0] == math.inf:
        sentence = f"Under this model so few units ever fail that the unavailability stays within {share} untested."
    elif not intervals[0]:
        sentence = f"Under this model more than {share} of the units start out failed, so no interval is short enough."
    else:
        reached = inquiry.ask(lambda life: float(unavailability(life, intervals[0])))
        quantities.append(
            inquiry.quantity("unavailability", f"Unavailability when testing every {interval.text}", reached, SHARE)
        )
        sentence = f"Test at least every {interval} to keep the mean unavailability within {share}."
        if interval.bounds:
            sentence += " Where safety rests on it, take the lower bound."
    return inquiry.answer(
        "hidden", intervals[0], "Test interval for a hidden failure", sentence, quantities, _ASSUMPTIONS
    )
