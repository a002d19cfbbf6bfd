"""What the user asks. Ages are in the data's unit; costs are in any one currency."""

from __future__ import annotations

import datetime
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any, Literal, NamedTuple

from engine.base.errors import InputError
from engine.base.text import fold, shown

Costs = tuple[float, float]  # of a planned renewal, and of a failure
Kind = Literal["number", "numbers", "text", "names", "switch"]


class Entry(NamedTuple):
    """A box in the window's form. Its unit is "age", "%" for a share, "date", or none."""

    name: str
    title: str
    meaning: str
    unit: str = ""


@dataclass(frozen=True)
class Asking:
    """How a question is put. Its flag, its argument in the library and its boxes in the form all follow from this."""

    option: str
    metavar: str
    help: str
    entries: tuple[Entry, ...]
    kind: Kind = "number"
    per_group: bool = False  # a group may have a value of its own

    def value(self, given: Any) -> Any:
        """From the form in which the library or a flag gives it."""
        if self.kind in ("numbers", "names"):
            several = tuple(given) if isinstance(given, Iterable) and not isinstance(given, str) else (given,)
            return tuple(map(str, several)) if self.kind == "names" else several
        if self.kind == "text":
            return str(given).strip()
        return given / 100 if self.metavar == "PERCENT" else given


def _asked(default: Any, option: str, metavar: str, help: str, *entries: Entry, **how: Any) -> Any:
    return field(default=default, metadata={"asking": Asking(option, metavar, help, entries, **how)})


@dataclass(frozen=True)
class Questions:
    """A question that is None is not asked."""

    ages: tuple[float, ...] = _asked(
        (), "at", "TIME,TIME", "the reliability and hazard at these ages",
        Entry("ages", "At ages", "The reliability and hazard at these ages, as in 100; 500.", "age"), kind="numbers",
    )  # fmt: skip
    b_life: float = _asked(
        0.1, "b_life", "PERCENT", "the age by which this percentage has failed (default: 10)",
        Entry("b_life", "B-life (%)", "The age by which this percentage has failed.", "%"),
    )  # fmt: skip
    given_age: float | None = _asked(
        None, "given_age", "TIME", "the mean residual life of a unit this old",
        Entry("given_age", "Age now", "The life that is left to a unit this old.", "age"),
    )  # fmt: skip
    mission: float | None = _asked(
        None, "mission", "TIME", "the chance of surviving this much longer, and the best burn-in",
        Entry("mission", "Mission", "How much longer a unit must survive.", "age"),
    )  # fmt: skip
    costs: tuple[float, float] | None = _asked(
        None, "costs", "PLANNED,FAILURE", "the costs of a planned renewal and of a failure, for the plan",
        Entry("planned", "Planned cost", "Of a replacement or overhaul, with its lost output, in any currency."),
        Entry("failure", "Failure cost", "Of putting one failure right, with the breakdown's own cost."),
        kind="numbers", per_group=True,
    )  # fmt: skip
    burn_in_cost: tuple[float, float] | None = _asked(
        None, "burn_in_cost", "PER_TIME,PER_LOSS", "with --costs, choose burn-in and replacement together",
        Entry("bench", "Bench cost", "Of keeping one unit on the bench for one unit of time. It may be 0."),
        Entry("loss", "Cost of a loss", "Of a unit that fails on the bench. It may be 0."),
        kind="numbers", per_group=True,
    )  # fmt: skip
    horizon: float | None = _asked(
        None, "horizon", "TIME", "the outlook for failures and spares, this far ahead",
        Entry("horizon", "Horizon", "How far ahead to look.", "age"),
    )  # fmt: skip
    service_level: float = _asked(
        0.95, "service_level", "0.95", "the chance that the spares suffice",
        Entry("service_level", "Service level (%)", "The chance that the spares suffice.", "%"),
    )  # fmt: skip
    lead_time: float | None = _asked(
        None, "lead_time", "TIME", "how long a spare takes to arrive (default: the horizon)",
        Entry("lead_time", "Lead time", "How long a spare takes to arrive. If empty, the whole horizon.", "age"),
        per_group=True,
    )  # fmt: skip
    as_of: str | None = _asked(
        None, "as_of", "DATE", "the day on which the outlook starts (default: the end of observation)",
        Entry("as_of", "First day", "The day on which the outlook starts. If empty, the end of observation.", "date"),
        kind="text",
    )  # fmt: skip
    in_service: tuple[str, ...] = _asked(
        (), "in_service", "ASSET,ASSET", "count these in the outlook, though their records have stopped", kind="names"
    )
    out_of_service: tuple[str, ...] = _asked(
        (), "out_of_service", "ASSET,ASSET", "leave these out of the outlook", kind="names"
    )
    change: str | None = _asked(
        None, "change", "DATE", "compare the failure rate after this date, or age, with the rate before",
        Entry("change", "Changed on", "The date of the fix, or the age. If empty, a step is searched for.", "date"),
        kind="text", per_group=True,
    )  # fmt: skip
    unavailability: float | None = _asked(
        None, "unavailability", "0.01", "the longest test interval that keeps hidden failures to this share",
        Entry("unavailability", "Unavailable (%)", "The share of the time that it may lie failed and unseen.", "%"),
        per_group=True,
    )  # fmt: skip
    pf_interval: float | None = _asked(
        None, "pf_interval", "TIME", "for how long a failure gives warning, for the inspection interval",
        Entry("pf_interval", "P-F interval", "From the first sign that an inspection could see to the failure.", "age"),
        per_group=True,
    )  # fmt: skip
    detection: float = _asked(
        0.9, "detection", "0.9", "the chance that one inspection sees the warning",
        Entry("detection", "Detection (%)", "The chance that one inspection sees the warning.", "%"), per_group=True,
    )  # fmt: skip
    inspection_cost: float | None = _asked(
        None, "inspection_cost", "COST", "with --costs and --pf-interval, the inspection interval that costs least",
        Entry("inspection_cost", "Inspection cost", "Of inspecting one unit once."), per_group=True,
    )  # fmt: skip
    burn_in: bool = _asked(
        False, "burn_in", "", "ask about burn-in in a log of repairs too",
        Entry("burn_in", "Ask about burn-in", "What is repaired in place is seldom burnt in."), kind="switch",
    )  # fmt: skip
    own: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)  # by group, then by question

    def of_group(self, name: str) -> Questions:
        """With that group's own values in place of the defaults."""
        return replace(self, own={}, **self.own_of(name)) if self.own else self

    def own_of(self, name: str) -> Mapping[str, Any]:
        return self.own.get(name) or next((own for each, own in self.own.items() if _same(each, name)), {})

    def with_own(self, name: str | None, **values: Any) -> Questions:
        """Sets a group's own values, or without a name the defaults. None hands a value back to the default."""
        if name is None:
            return replace(self, **values)
        own = {question: value for question, value in {**self.own_of(name), **values}.items() if value is not None}
        others = {each: kept for each, kept in self.own.items() if not _same(each, name)}
        return replace(self, own=others | ({name: own} if own else {}))

    def costs_of(self, name: str) -> Costs | None:
        costs: Costs | None = self.own_of(name).get("costs", self.costs)
        return costs

    def with_costs(self, name: str | None, costs: Costs | None) -> Questions:
        return self.with_own(name, costs=costs)

    def with_options(self, options: Mapping[str, Any]) -> Questions:
        """`options` are named as the flags are. Those that are None, or are no questions, change nothing.

        A mapping gives values by group, with the default under None.
        """
        changes: dict[str | None, dict[str, Any]] = {None: {}}
        for name, asking in ASKINGS.items():
            given = options.get(asking.option)
            for group, value in given.items() if isinstance(given, Mapping) else [(None, given)]:
                if value is not None:
                    changes.setdefault(group if group is None else str(group), {})[name] = asking.value(value)
        questions = self
        for group, values in changes.items():
            questions = questions.with_own(group, **values)
        return questions

    def __post_init__(self) -> None:
        for age in self.ages:
            require_zero_or_more("An age", age)
        require_share("The share failed for a B-life", self.b_life)
        require_share("The service level", self.service_level)
        if self.detection != 1:
            require_share("The chance of detection", self.detection)
        for require, title, value in (
            (require_zero_or_more, "The unit's present age", self.given_age),
            (require_positive, "The mission", self.mission),
            (require_positive, "The horizon", self.horizon),
            (require_positive, "The lead time", self.lead_time),
            (require_share, "The unavailability", self.unavailability),
            (require_positive, "The P-F interval", self.pf_interval),
            (require_positive, "The cost of an inspection", self.inspection_cost),
        ):
            if value is not None:
                require(title, value)
        if self.costs is not None:
            require_costs(self.costs)
        if self.burn_in_cost is not None:
            require_burn_in_cost(self.burn_in_cost)
            if self.costs is None:
                raise InputError("A burn-in cost needs the costs of a planned and of a failure replacement too.")
        if self.as_of is not None and isinstance(moment(self.as_of), float):
            raise InputError(f"The outlook starts on a date, such as 2024-05-15, and {shown(self.as_of)} is not one.")
        if self.change is not None:
            moment(self.change)
        if both := {*map(fold, self.in_service)} & {*map(fold, self.out_of_service)}:
            raise InputError(f"{shown(min(both))} cannot be both in service and out of it.")
        self._check_own()

    def _check_own(self) -> None:
        # A project's file has lists for tuples.
        own: dict[str, dict[str, Any]] = {
            group: {name: tuple(value) if isinstance(value, list) else value for name, value in values.items()}
            for group, values in self.own.items()
        }
        object.__setattr__(self, "own", own)
        for values in own.values():
            if shared := [name for name in values if name not in ASKINGS or not ASKINGS[name].per_group]:
                raise InputError(f"{shown(shared[0])} is the same for all groups, and takes no group's name.")
            replace(self, own={}, **values)


ASKINGS: dict[str, Asking] = {each.name: each.metadata["asking"] for each in fields(Questions) if each.metadata}


def _same(name: str, other: str) -> bool:
    return (fold(name) or name) == (fold(other) or other)


def moment(text: str) -> datetime.datetime | float:
    """A date, or an age. Only the year first is taken, since 03/04 is two different days."""
    try:
        if math.isfinite(age := float(text)):
            return age
    except ValueError:
        pass
    try:
        return datetime.datetime.fromisoformat(text).replace(tzinfo=None)
    except ValueError:
        raise InputError(f"{shown(text)} is not a date. Write the year first, as in 2024-05-15.") from None


def require_costs(costs: tuple[float, ...]) -> None:
    if len(costs) != 2:
        raise InputError("Give two costs: that of a planned replacement, then that of a failure replacement.")
    planned, failure = costs
    require_positive("The cost of a planned replacement", planned)
    require_positive("The cost of a failure replacement", failure)


def require_dearer_failure(costs: Costs) -> None:
    """Where a failure is met by a new unit. Only an overhaul can cost more than the repair that it saves."""
    planned, failure = costs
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
