"""Age replacement: renew a unit when it fails, or at a set age if it gets there."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from engine.decisions.one_model.age_search import LEAST_GAIN, age_grid, stretch_below, zoom_to_lowest
from engine.decisions.questions import require_costs, require_dearer_failure
from engine.models.distribution import Distribution, Values

NEAR_BEST = 0.05


@dataclass(frozen=True)
class Replacement:
    """Cost rates are for one position and one unit of time, in the long run."""

    age: float | None  # None where replacing early does not pay
    cost_rate: float
    run_to_failure_rate: float  # 0 where the mean life is infinite
    near_best: tuple[float, float] | None = None  # the ages around the best that cost at most 5 % more

    @property
    def saving(self) -> float:
        """As a share of the cost of running to failure."""
        return 0.0 if self.age is None else 1 - self.cost_rate / self.run_to_failure_rate


def cost_rate(life: Distribution, costs: tuple[float, float], age: ArrayLike) -> Values:
    """The expected cost of a cycle over its expected length. An infinite age is running to failure."""
    planned, failure = costs
    failed = np.where(np.isinf(age), 1.0, life.cdf(age))
    with np.errstate(divide="ignore", over="ignore"):
        return (planned + (failure - planned) * failed) / life.restricted_mean(age)


def best_replacement(life: Distribution, costs: tuple[float, float]) -> Replacement:
    """The global optimum, for the `costs` of a planned and of a failure replacement."""
    require_costs(costs)
    require_dearer_failure(costs)
    rate = partial(cost_rate, life, costs)
    ages = age_grid(life)
    rates = rate(np.append(ages, np.inf))
    rates, run_to_failure = rates[:-1], float(rates[-1])

    # Two dips may be closer in cost than the grid can tell, so each of the deepest is refined.
    dips = np.flatnonzero((rates <= np.append(np.inf, rates[:-1])) & (rates < np.append(rates[1:], np.inf)))
    dips = dips[rates[dips] < min(1.02 * rates.min(), run_to_failure * (1 - 1e-6))]
    if not len(dips):
        return Replacement(None, run_to_failure, run_to_failure)
    found = np.array([zoom_to_lowest(rate, ages, dip) for dip in dips[np.argsort(rates[dips])[:3]]])
    best, age = min(zip(rate(found).tolist(), found.tolist()))
    if best > run_to_failure * (1 - LEAST_GAIN):
        return Replacement(None, run_to_failure, run_to_failure)
    earliest, latest = stretch_below(rate, ages, rates, age, best * (1 + NEAR_BEST))
    return Replacement(age, best, run_to_failure, (earliest or 0.0, latest or math.inf))
