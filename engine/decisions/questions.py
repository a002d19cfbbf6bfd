"""What the user asks of a fitted life. Ages are in the data's unit; costs are in any one currency."""

import math
from dataclasses import dataclass

from engine.base.errors import InputError


@dataclass(frozen=True)
class Questions:
    """A question that is None is not asked."""

    ages: tuple[float, ...] = ()  # the reliability and hazard at each
    b_life: float = 0.1  # the age by which this share has failed
    given_age: float | None = None  # the mean residual life of a unit this old
    mission: float | None = None  # the chance of surviving this much longer, and the burn-in that serves it best
    costs: tuple[float, float] | None = None  # of a planned replacement, and of one after a failure
    burn_in_cost: tuple[float, float] | None = None  # for each unit of time on the bench, and for each unit lost there
    horizon: float | None = None  # the forecast looks this far ahead
    service_level: float = 0.95  # the chance that the spares suffice

    def __post_init__(self) -> None:
        for age in self.ages:
            require_zero_or_more("An age", age)
        require_share("The share failed for a B-life", self.b_life)
        require_share("The service level", self.service_level)
        if self.given_age is not None:
            require_zero_or_more("The unit's present age", self.given_age)
        if self.mission is not None:
            require_positive("The mission", self.mission)
        if self.horizon is not None:
            require_positive("The horizon", self.horizon)
        if self.costs is not None:
            require_costs(self.costs)
        if self.burn_in_cost is not None:
            require_burn_in_cost(self.burn_in_cost)
            if self.costs is None:
                raise InputError("A burn-in cost needs the costs of a planned and of a failure replacement too.")


def require_costs(costs: tuple[float, ...]) -> None:
    if len(costs) != 2:
        raise InputError("Give two costs: that of a planned replacement, then that of a failure replacement.")
    planned, failure = costs
    require_positive("The cost of a planned replacement", planned)
    require_positive("The cost of a failure replacement", failure)
    if failure < planned:
        raise InputError(
            f"A failure replacement ({failure:g}) cannot cost less than a planned one ({planned:g}); "
            "give the planned cost first."
        )


def require_burn_in_cost(cost: tuple[float, ...]) -> None:
    if len(cost) != 2:
        raise InputError("Give two burn-in costs: for each unit of time on the bench, then for each unit lost there.")
    require_zero_or_more("The cost of time on the burn-in bench", cost[0])
    require_zero_or_more("The cost of a unit lost in burn-in", cost[1])


def require_positive(name: str, value: float) -> None:
    if not 0 < value < math.inf:
        raise InputError(f"{name} is {value:g}; it must be a number above 0.")


def require_zero_or_more(name: str, value: float) -> None:
    if not 0 <= value < math.inf:
        raise InputError(f"{name} is {value:g}; it must be a number, 0 or more.")


def require_share(name: str, value: float) -> None:
    if not 0 < value < 1:
        raise InputError(f"{name} is {100 * value:g} %; it must lie between 0 and 100 %.")
