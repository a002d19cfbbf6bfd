"""Burn-in: run new units on a bench, and put only the survivors into service."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from engine.base.arrays import Floats
from engine.decisions.one_model.age_search import LEAST_GAIN, age_grid, around, first_lowest, zoom_to_lowest
from engine.decisions.one_model.replacement import best_replacement
from engine.decisions.questions import require_burn_in_cost, require_positive
from engine.models.distribution import Distribution, Values

MOST_LOST = 0.9  # no burn-in that loses a greater share of the units is considered


@dataclass(frozen=True)
class BurnIn:
    """The merit is the mean residual life, or the reliability over the mission."""

    age: float | None  # None where burn-in does not pay, or has no best length
    share_lost: float
    merit: float
    merit_without: float
    endless: bool = False  # the merit keeps rising with the length, so only a cost can settle it


@dataclass(frozen=True)
class JointPlan:
    burn_in: float | None
    replacement_age: float | None  # time in service, after the burn-in
    cost_rate: float
    rate_without_burn_in: float  # at the best replacement age for that case
    share_lost: float


def merit(life: Distribution, mission: float | None, burn_in: ArrayLike) -> Values:
    return life.mrl(burn_in) if mission is None else life.conditional_sf(mission, burn_in)


def best_burn_in(life: Distribution, mission: float | None = None) -> BurnIn:
    """The length that maximises the mean residual life, or the reliability over a `mission`."""
    if mission is not None:
        require_positive("The mission", mission)

    def shortfall(ages: Floats) -> Floats:
        # The mission's cumulative hazard keeps its digits where its reliability is next to 1.
        return np.asarray(
            -life.mrl(ages) if mission is None else life.cum_hazard(ages + mission) - life.cum_hazard(ages)
        )

    ages = _candidates(life)
    values, without = shortfall(ages), float(merit(life, mission, 0.0))
    if not np.isfinite(values).any():
        return BurnIn(None, 0.0, without, without)
    enough = values[0] - LEAST_GAIN * abs(values[0]) if np.isfinite(values[0]) else np.inf
    best = first_lowest(values)
    endless = best == len(ages) - 1 and values[best] < enough
    if endless:  # an earlier peak, if there is one, is still an answer
        worsening = np.flatnonzero(values[1:] > values[:-1] + 1e-9 * np.abs(values[:-1]))
        best = first_lowest(values[: worsening.max(initial=0) + 1])
    if not values[best] < enough:
        return BurnIn(None, 0.0, without, without, bool(endless))
    age = zoom_to_lowest(shortfall, ages, best)
    return BurnIn(age, float(life.cdf(age)), float(merit(life, mission, age)), without)


def joint_cost_rates(
    life: Distribution, costs: tuple[float, float], burn_in_cost: tuple[float, float], burn_ins: Floats, ages: Floats
) -> Floats:
    """A row for each burn-in, and a column for each age at replacement, counted from new (Mi, 1994).

    A cycle pays for the bench time and the losses that it takes to get one survivor, and for one replacement.
    """
    (planned, failure), (bench, loss) = costs, burn_in_cost
    both = np.append(burn_ins, ages)
    area, later_area = np.split(life.restricted_mean(both), [len(burn_ins)])
    passed, lasted = np.split(np.where(np.isinf(both), 0.0, life.sf(both)), [len(burn_ins)])
    cost = (bench * area + loss * (1 - passed) + failure * passed)[:, None] - (failure - planned) * lasted
    service = later_area - area[:, None]
    with np.errstate(all="ignore"):
        return np.where(service > 0, cost / service, np.inf)


def best_joint_plan(life: Distribution, costs: tuple[float, float], burn_in_cost: tuple[float, float]) -> JointPlan:
    """The burn-in and the replacement age that together cost least for each unit of time in service."""
    require_burn_in_cost(burn_in_cost)
    alone = best_replacement(life, costs)
    rates_of = partial(joint_cost_rates, life, costs, burn_in_cost)

    def best_of(burn_ins: Floats, ages: Floats) -> tuple[float, float, float]:
        for _ in range(4):
            rates = rates_of(burn_ins, ages)
            row, column = divmod(int(rates.argmin()), len(ages))
            found = float(rates[row, column]), float(burn_ins[row]), float(ages[column])
            burn_ins, ages = around(burn_ins, row), around(ages, column) if len(ages) > 1 else ages
        return found

    candidates = _candidates(life)
    to_failure, early = best_of(candidates, np.array([np.inf])), best_of(candidates, age_grid(life))
    rate, burn_in, age = early if early[0] < to_failure[0] * (1 - LEAST_GAIN) else to_failure
    if burn_in == 0 or rate >= alone.cost_rate * (1 - LEAST_GAIN):
        return JointPlan(None, alone.age, alone.cost_rate, alone.cost_rate, 0.0)
    in_service = age - burn_in if age < math.inf else None
    return JointPlan(burn_in, in_service, rate, alone.cost_rate, float(life.cdf(burn_in)))


def _candidates(life: Distribution) -> Floats:
    ages = age_grid(life)
    return np.asarray(ages[(life.cdf(ages) <= MOST_LOST) | (ages == 0)])
