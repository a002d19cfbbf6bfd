"""Which of two distributions is the larger, in the three common stochastic orders."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.base.arrays import Floats
from engine.models.distribution import Distribution
from engine.models.shape import turns

Larger = Literal["first", "second", "equal", "neither"]

_ROUNDING = 1e-8  # in a logarithm
_BEYOND = 1e300  # stands for an infinite logarithm, so that differences stay defined


@dataclass(frozen=True)
class Orders:
    """The larger distribution is the one with the longer lives."""

    usual: Larger  # its reliability is never the lower
    hazard_rate: Larger  # its hazard is never the higher
    likelihood_ratio: Larger  # its density, over the other's, never falls


@np.errstate(all="ignore")
def stochastic_orders(first: Distribution, second: Distribution, last_age: float) -> Orders:
    """Over the ages from 0 to `last_age`. On part of the range, one order need not imply the next."""
    shares = np.linspace(0, 1, 201)[1:-1]
    ages = np.concatenate(
        [last_age * np.geomspace(1e-9, 1, 200), last_age * shares, first.ppf(shares), second.ppf(shares)]
    )
    ages = np.unique(ages[(ages > 0) & (ages <= last_age)])
    ratio = _difference(first.logpdf(ages), second.logpdf(ages))
    by_trend: dict[str, Larger] = {"increasing": "first", "decreasing": "second", "constant": "equal"}
    return Orders(
        _lower(np.log(first.cum_hazard(ages)), np.log(second.cum_hazard(ages))),
        _lower(np.log(first.hazard(ages)), np.log(second.hazard(ages))),
        by_trend.get(turns(ratio, _ROUNDING)[0], "neither"),
    )


def _difference(first: Floats, second: Floats) -> Floats:
    """Without the ages at which both logarithms are infinite alike, which tell nothing."""
    difference = first - second
    known: Floats = np.clip(difference[~np.isnan(difference)], -_BEYOND, _BEYOND)
    return known


def _lower(first: Floats, second: Floats) -> Larger:
    difference = _difference(first, second)
    below, above = (difference < -_ROUNDING).any(), (difference > _ROUNDING).any()
    return "neither" if below and above else "first" if below else "second" if above else "equal"
