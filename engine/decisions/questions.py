"""What the user asks of a fitted life. Ages are in the data's unit; costs are in any one currency."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any, NamedTuple

from engine.base.errors import InputError


class Entry(NamedTuple):
    """A box in the window's form. Its unit is "age", "%" for a share, or none."""

    name: str
    title: str
    meaning: str
    unit: str = ""


@dataclass(frozen=True)
class Asking:
    """How a question is put. Its flag, its argument in the library and its place in the form all follow from this."""

    option: str
    metavar: str  # with a comma if it takes several numbers
    help: str
    topic: str  # the answer that it bears on most
    entries: tuple[Entry, ...]


def _asked(default: Any, option: str, metavar: str, help: str, topic: str, *entries: Entry) -> Any:
    return field(default=default, metadata={"asking": Asking(option, metavar, help, topic, entries)})


@dataclass(frozen=True)
class Questions:
    """A question that is None is not asked."""

    ages: tuple[float, ...] = _asked(
        (), "at", "TIME,TIME", "the reliability and hazard at these ages", "calculator",
        Entry("ages", "At ages", "The reliability and hazard at these ages, as in 100; 500.", "age"),
    )  # fmt: skip
    b_life: float = _asked(
        0.1, "b_life", "PERCENT", "the age by which this percentage has failed (default: 10)", "calculator",
        Entry("b_life", "B-life (%)", "The age by which this percentage has failed.", "%"),
    )  # fmt: skip
    given_age: float | None = _asked(
        None, "given_age", "TIME", "the mean residual life of a unit this old", "calculator",
        Entry("given_age", "Age now", "The life that is left to a unit this old.", "age"),
    )  # fmt: skip
    mission: float | None = _asked(
        None, "mission", "TIME", "the chance of surviving this much longer, and the best burn-in", "calculator",
        Entry("mission", "Mission", "The chance of surviving this much longer.", "age"),
    )  # fmt: skip
    costs: tuple[float, float] | None = _asked(
        None, "costs", "PLANNED,FAILURE", "the costs of a replacement, for the best age and burn-in", "replacement",
        Entry("planned", "Planned", "Parts, labour and lost output, in any currency."),
        Entry("failure", "After a failure", "The same, with the breakdown's own cost."),
    )  # fmt: skip
    burn_in_cost: tuple[float, float] | None = _asked(
        None, "burn_in_cost", "PER_TIME,PER_LOSS", "with --costs, choose burn-in and replacement together", "joint",
        Entry("bench", "Per unit of time", "Of keeping one unit on the bench. It may be 0."),
        Entry("loss", "Per unit lost", "Of a unit that fails on the bench. It may be 0."),
    )  # fmt: skip
    horizon: float | None = _asked(
        None, "horizon", "TIME", "forecast the failures and spares this far ahead", "forecast",
        Entry("horizon", "Horizon", "How far ahead to look.", "age"),
    )  # fmt: skip
    service_level: float = _asked(
        0.95, "service_level", "0.95", "the chance that the spares suffice", "forecast",
        Entry("service_level", "Service level (%)", "The chance that the spares suffice.", "%"),
    )  # fmt: skip

    def with_options(self, options: Mapping[str, Any]) -> "Questions":
        """`options` are named as the flags are. Those that are None, or are no questions, change nothing."""
        changes: dict[str, Any] = {}
        for name, asking in ASKINGS.items():
            if (value := options.get(asking.option)) is not None:
                several = tuple(value) if isinstance(value, Iterable) else (value,)
                one = value / 100 if asking.metavar == "PERCENT" else value
                changes[name] = several if "," in asking.metavar else one
        return replace(self, **changes)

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


ASKINGS: dict[str, Asking] = {each.name: each.metadata["asking"] for each in fields(Questions)}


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
