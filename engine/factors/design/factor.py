"""One factor: its law, its value for each life, and its value in use."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from engine.base.arrays import Floats, Ints, Mask
from engine.base.errors import InputError
from engine.base.notes import Cure
from engine.base.text import fold, listed, shown
from engine.factors.choices import FactorChoice
from engine.factors.design.columns import MOST_LEVELS, Column
from engine.factors.design.laws import LAWS, Law, name_of, temperature_law, unit_of
from engine.reading.cells.numbers import is_number, plain_number

_LARGEST = 1e100


@dataclass(frozen=True, eq=False)
class Factor:
    """A category has no law, and its values number its levels."""

    header: str
    law: Law | None
    values: Floats  # NaN where a life has none
    names: Mapping[float, str] = field(default_factory=dict)  # how the file writes them, unless they are many
    use: float | None = None
    unit: str = ""

    @classmethod
    def category(cls, header: str, codes: Ints, names: list[str]) -> Factor:
        return cls(header, None, codes.astype(float), dict(enumerate(names)))

    @property
    def title(self) -> str:
        return name_of(self.header) if self.law else self.header

    @cached_property
    def levels(self) -> Floats:
        return np.unique(self.values)

    @cached_property
    def span(self) -> tuple[float, float]:
        return float(self.values.min()), float(self.values.max())

    def has_few_levels(self, most: int) -> bool:
        # A sample tells most measured quantities without sorting them all.
        return len(np.unique(self.values[: 10 * most])) <= most and len(self.levels) <= most

    def name(self, value: float) -> str:
        return f"{value:.6g} {self.unit}".strip() if self.law else self.names[value]

    def at(self, value: float) -> str:
        return f"{self.title} {self.name(value)}"

    def x(self, values: Floats) -> Floats:
        """A row for each value. A category's first level is the one without a column."""
        return self.law.x(values)[:, None] if self.law else (values[:, None] == self.levels[1:]).astype(float)

    def take(self, rows: Mask | Ints) -> Factor:
        return replace(self, values=self.values[rows])

    def as_category(self) -> Factor:
        return replace(self, law=None, names={level: self.name(level) for level in self.levels.tolist()})

    def checked(self) -> Factor:
        """Once the lives without a value are gone."""
        header, (low, high) = shown(self.header), self.span
        if low == high:
            raise InputError(f"{header} has only one value, {shown(self.name(low))}, so its effect cannot be seen.")
        if self.law is None:
            if len(self.levels) > MOST_LEVELS:
                raise InputError(f"{header} has {len(self.levels):,} levels; a category may have {MOST_LEVELS}.")
            if self.use is not None and self.use not in self.levels:
                raise InputError(f"No life at {shown(self.name(self.use))} of {header} has a value for every factor.")
            return self
        for value, where in ((low, "has the value"), (self.use, "is to be used at")):
            if value is not None and value <= self.law.floor:
                limit = f"{self.law.floor:g} {self.law.unit}".strip()
                raise InputError(
                    f"{header} {where} {value:g}, but the {self.law.title} law needs values above {limit}."
                )
        with np.errstate(all="ignore"):
            x = self.law.x(np.array([low, high, low if self.use is None else self.use]))
        if not (np.abs(x).max() < _LARGEST and abs(x[1] - x[0]) > max(1 / _LARGEST, 1e-12 * abs(x[0]))):
            raise InputError(f"The values of {header} are too large, or too close together, to be a factor.")
        return self


def factor_of(column: Column, choice: FactorChoice) -> Factor:
    if not column.names:
        raise InputError(f"{shown(column.header)} has no value for any life.")
    if (choice.law or ("linear" if column.is_numbers else "category")) == "category":
        return _category(column, choice.use)
    numbers, codes = column.numbers, column.text.codes
    if len(words := np.flatnonzero(np.isnan(numbers[1:]))):
        cure = Cure("take it as a category", "factor", f"{column.header}=category")
        text = f"{shown(column.header)} has the value {shown(column.names[words[0]])}, but the {choice.law} law needs"
        raise InputError(f"{text} numbers. Correct that cell, or {cure.action}.", (cure,))
    names = dict(zip(numbers[1:].tolist(), column.names)) if len(numbers) <= 2 * MOST_LEVELS else {}
    return replace(numeric_factor(column.header, numbers[codes], choice, column.unit), names=names)


def numeric_factor(header: str, values: Floats, choice: FactorChoice, unit: str = "") -> Factor:
    name = choice.law or "linear"
    if name == "arrhenius" and not (name := temperature_law(f"{header} ({unit})" if unit else header)):
        scales = {key: law.unit for key, law in LAWS.items() if law.degree}
        cures = tuple(Cure(f"read it in {scale}", "factor", f"{header}={key}") for key, scale in scales.items())
        raise InputError(f"The header {shown(header)} does not say whether it is in °C, °F or K.", cures)
    law = LAWS[name]
    if law.degree and (said := temperature_law(header)) not in ("", name):
        raise InputError(f"{shown(header)} is in {LAWS[said].unit}, but its law is for {law.unit}.")
    scale = LAWS[said].unit if (said := temperature_law(header)) else ""
    unit = law.unit or scale or unit or unit_of(header)
    return Factor(header, law, values, use=_number_in_use(header, choice.use, unit), unit=unit)


def _number_in_use(header: str, text: str, unit: str) -> float | None:
    if not text:
        return None
    bare = text.removesuffix(unit).removesuffix(unit.lstrip("°")).strip().replace("−", "-")
    try:
        value = float(bare if "." in bare or len(bare.rpartition(",")[2]) == 3 else bare.replace(",", "."))
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise InputError(f"{shown(header)} is to be used at {shown(text)}; write a plain number, such as 1500 or 2.5.")
    return value


def _category(column: Column, use: str) -> Factor:
    """Where all are numbers, 20 and 20.0 are one level."""
    keys = column.numbers.tolist() if column.is_numbers else [fold(name) for name in column.text.names]
    key_of = dict(zip(column.text.names, keys))
    levels = {key_of[name]: name for name in column.levels}
    places = {key: float(place) for place, key in enumerate(levels)}
    wanted = key_of.get(use, plain_number(use) if column.is_numbers and is_number(use) else fold(use))
    if use and wanted not in places:
        raise InputError(f"{shown(column.header)} has no level {shown(use)}. It has: {listed(levels.values())}.")
    values = np.array([math.nan, *(places[key] for key in keys[1:])])[column.text.codes]
    return Factor(column.header, None, values, dict(enumerate(levels.values())), places[wanted] if use else None)
