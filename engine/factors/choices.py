"""What the user asks about factors, warranty returns and test plans. A project saves it; it loads no numerics."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, fields, replace
from typing import Any

from engine.base.errors import InputError
from engine.base.notes import Cure
from engine.base.text import fold, listed, shown

LAW_NAMES = {
    "category": "Category",
    "linear": "Linear",
    "power": "Power",
    "reciprocal": "Reciprocal",
    "arrhenius": "Arrhenius",  # the header gives the temperature's unit
    "arrhenius-c": "Arrhenius, °C",
    "arrhenius-f": "Arrhenius, °F",
    "arrhenius-k": "Arrhenius, K",
}
MOST_UNITS, MOST_PERIODS = 10**9, 600
FACTOR_OPTIONS = ("factor", "use", "what_matters", "warranty", "shipments", "test_plan")  # as the flags are named


@dataclass(frozen=True)
class FactorChoice:
    header: str
    law: str = ""  # by default a category for text, and linear for numbers
    use: str = ""  # its level or value in use, as it was typed

    def __post_init__(self) -> None:
        if self.law and self.law not in LAW_NAMES:
            laws = listed(LAW_NAMES)
            raise InputError(f"The law for {shown(self.header)} is {shown(self.law)}; it must be one of {laws}.")


@dataclass(frozen=True)
class Demonstration:
    """A test to show a `reliability` at the age `life`. Of `units` and `duration`, the one left out is solved for."""

    reliability: float = 0.9
    confidence: float = 0.9
    failures: int = 0  # the most with which the test is passed
    life: float | None = None
    shape: float | None = None  # the Weibull's, taken as known
    units: int | None = None
    duration: float | None = None  # for which each unit runs

    def __post_init__(self) -> None:
        for name, share in (("reliability to show", self.reliability), ("confidence", self.confidence)):
            if not 0 < share < 1:
                raise InputError(f"The {name} is {share:g}; it must lie between 0 and 1, such as 0.9 for 90 %.")
        for name, value in (("life to show", self.life), ("shape", self.shape), ("test's duration", self.duration)):
            if value is not None and not 0 < value < math.inf:
                raise InputError(f"The {name} is {value:g}; it must be a number above 0.")
        for name, count, least in (("failures allowed", self.failures, 0), ("units", self.units, self.failures + 1)):
            if count is not None and not (least <= count <= MOST_UNITS and count == int(count)):
                wanted = f"a whole number from {least:,} to {MOST_UNITS:,}"
                raise InputError(f"The number of {name} is {count:g}; it must be {wanted}.")
        if self.units is not None and self.duration is not None:
            raise InputError("Give the units or the test's duration, not both: the plan finds the other.")
        if self.units is not None and (self.life is None or self.shape is None):
            raise InputError("To find the test's duration, give the life to show and the Weibull shape.")
        if self.duration is not None and self.life is None:
            raise InputError("With the test's duration, give the life to show too.")
        if self.duration not in (None, self.life) and self.shape is None:
            raise InputError("A test that is not as long as the life to show needs the Weibull shape.")

    @classmethod
    def of(cls, given: str | Mapping[str, Any]) -> Demonstration:
        """From values by name, or from text such as `reliability=0.9,life=100,shape=1.5,units=20`."""
        names, values = [each.name for each in fields(cls)], dict[str, Any]()
        for name, value in _pairs(given.split(",") if isinstance(given, str) else given):
            if name not in names:
                raise InputError(f"A test plan has no {shown(name)}. It takes NAME=VALUE for: {listed(names)}.")
            number = _number(f"test plan's {name}", value)
            values[name] = int(number) if name in ("failures", "units") and number.is_integer() else number
        return cls(**values)


@dataclass(frozen=True)
class FactorChoices:
    factors: tuple[FactorChoice, ...] = ()
    screen: bool = False  # try each other column, and rank those that change the life
    warranty: int | None = None  # its length, in the periods of a warranty chart
    shipments: tuple[int, ...] = ()  # planned, for each period after the chart's last
    demonstration: Demonstration | None = None

    def __post_init__(self) -> None:
        headers = [fold(factor.header) for factor in self.factors]
        for factor in self.factors:
            if headers.count(fold(factor.header)) > 1:
                raise InputError(f"{shown(factor.header)} is named as a factor twice.")
        if self.warranty is not None and not 1 <= self.warranty <= MOST_PERIODS:
            raise InputError(f"The warranty's length is {self.warranty}; it must be 1 to {MOST_PERIODS} periods.")
        if len(self.shipments) > MOST_PERIODS or not all(0 <= units <= MOST_UNITS for units in self.shipments):
            raise InputError(f"Give shipments of 0 to {MOST_UNITS:,} units, for at most {MOST_PERIODS} periods.")

    @property
    def headers(self) -> tuple[str, ...]:
        return tuple(factor.header for factor in self.factors)

    def with_options(self, options: Mapping[str, Any]) -> FactorChoices:
        """`options` are named as the flags are, and None changes nothing. Factors replace those held so far."""
        changes: dict[str, Any] = {}
        if named := options.get("factor"):
            changes["factors"] = tuple(FactorChoice(header, str(law).lower()) for header, law in _pairs(named))
        if (screen := options.get("what_matters")) is not None:
            changes["screen"] = bool(screen)
        if (length := options.get("warranty")) is not None:
            changes["warranty"] = _whole("warranty's length", length)
        if (planned := options.get("shipments")) is not None:
            if isinstance(planned, str) and re.search(r"\d,0\d", planned):
                raise InputError(f"In the shipments {shown(planned)}, commas part the periods: write 1000 for 1,000.")
            each = planned.split(",") if isinstance(planned, str) else planned
            changes["shipments"] = tuple(_whole("planned shipment", units) for units in each)
        if (plan := options.get("test_plan")) is not None:
            changes["demonstration"] = Demonstration.of(plan)
        choices, use = replace(self, **changes), options.get("use") or ()
        for text in [f"{key}={value}" for key, value in use.items()] if isinstance(use, Mapping) else _listed(use):
            choices = choices._used_at(text)
        return choices

    def cured(self, cure: Cure) -> FactorChoices:
        """A cure that names a factor adds it, or changes its law."""
        if cure.option != "factor":
            return self.with_options({cure.option: cure.value or True})
        ((header, law),) = _pairs(cure.value)
        return self.including(replace(self.named(header) or FactorChoice(header), law=law))

    def including(self, factor: FactorChoice) -> FactorChoices:
        """In place of any factor with its header, or else last."""
        factors = {fold(each.header): each for each in (*self.factors, factor)}
        return replace(self, factors=tuple(factors.values()))

    def without(self, header: str) -> FactorChoices:
        return replace(self, factors=tuple(each for each in self.factors if fold(each.header) != fold(header)))

    def named(self, header: str) -> FactorChoice | None:
        return next((each for each in self.factors if fold(each.header) == fold(header)), None)

    def _used_at(self, text: str) -> FactorChoices:
        for at in (at for at, character in enumerate(text) if character == "="):
            if (factor := self.named(text[:at])) and (value := text[at + 1 :].strip()):
                return self.including(replace(factor, use=value))
        known = f"The factors are: {listed(self.headers)}." if self.factors else "No factor has been named."
        raise InputError(f"{shown(text, 80)} is not a condition of use, written as a factor's HEADER=VALUE. {known}")

    def to_json(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_json(cls, saved: Mapping[str, Any]) -> FactorChoices:
        plan = saved.get("demonstration")
        return cls(
            tuple(FactorChoice(**factor) for factor in saved.get("factors", ())),
            bool(saved.get("screen")),
            saved.get("warranty"),
            tuple(saved.get("shipments", ())),
            Demonstration(**plan) if plan else None,
        )


def _listed(texts: str | Iterable[str]) -> list[str]:
    return [texts] if isinstance(texts, str) else list(texts)


def _pairs(given: str | Iterable[str] | Mapping[str, Any]) -> list[tuple[str, Any]]:
    """From a mapping, or from texts that are each `NAME=VALUE` or a bare name."""
    if isinstance(given, Mapping):
        return [(name, value) for name, value in given.items() if value is not None]
    parted = (text.rpartition("=") if "=" in text else (text, "", "") for text in _listed(given))
    return [(name.strip(), value.strip()) for name, _, value in parted]


def _number(name: str, value: Any) -> float:
    try:
        return float(value)
    except (TypeError, ValueError):
        raise InputError(f"The {name} is {shown(str(value))}; it must be a number.") from None


def _whole(name: str, value: Any) -> int:
    if not (number := _number(name, value)).is_integer():
        raise InputError(f"The {name} is {number:g}; it must be a whole number.")
    return int(number)
