"""The life at the conditions of use, and how far they lie from those tested."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from engine.base import formatting
from engine.base.arrays import Floats
from engine.base.notes import Note
from engine.factors.design.cases import Cases
from engine.factors.design.factor import Factor
from engine.factors.design.laws import LAWS, temperature_law
from engine.factors.design.matrix import Design
from engine.factors.regression.assumptions import FitTo
from engine.factors.stretching.stretch import Stretch
from engine.fitting.bounds import Bounds, Range
from engine.fitting.ranking import AS_GOOD
from engine.models.distribution import Distribution

SHARES = B10, MEDIAN = (0.1, 0.5)
_RIVALS_APART = 1.5


class Rival(NamedTuple):
    """The fit with another law for one factor."""

    header: str
    law: str
    behind: float  # in AIC
    b10: float

    @property
    def fits_alike(self) -> bool:
        return self.behind <= AS_GOOD


@dataclass(frozen=True, eq=False)
class Use:
    conditions: Mapping[str, float | str]  # by header
    label: str  # as in "temperature 40 °C"
    unit: str
    life: Distribution | None  # None where it has no estimate
    bounds: Mapping[str, Range]  # of b10, median and mean
    rivals: tuple[Rival, ...] = ()
    notes: tuple[Note, ...] = ()

    @property
    def figures(self) -> dict[str, float | None]:
        life = self.life
        found = (float(life.ppf(B10)), life.median(), life.mean()) if life else (None, None, None)
        return dict(zip(("b10", "median", "mean"), found))

    @property
    def sentence(self) -> str:
        ends, b10 = self.bounds.get("b10"), self.figures["b10"]
        if b10 is not None:
            within = f" ({formatting.number(ends[0], 3)} to {formatting.number(ends[1], 3)})" if ends else ""
            return f"At {self.label}, 10 % fail by {formatting.age(b10, self.unit)}{within}."
        if ends is None:
            return f"At {self.label}, the data cannot tell the life."
        side, end = ("least", ends[0]) if ends[0] else ("most", ends[1])
        return f"At {self.label}, B10 has no estimate, but it is at {side} {formatting.age(end, self.unit)}."

    def to_json(self) -> dict[str, Any]:
        return {
            "conditions": dict(self.conditions),
            **self.figures,
            "bounds": dict(self.bounds),
            "model": self.life and self.life.model.id,
            "params": self.life and self.life.params,
            "rivals": [rival._asdict() for rival in self.rivals],
            "sentence": self.sentence,
        }


def use_of(cases: Cases, found: Stretch, row: Floats, bounds: Bounds | None, confidence: float, fit_to: FitTo) -> Use:
    in_use = [(factor, factor.use) for factor in cases.factors if factor.use is not None]
    conditions = {factor.header: value if factor.law else factor.name(value) for factor, value in in_use}
    label, life = ", ".join(factor.at(value) for factor, value in in_use), found.life_at(row)
    ends: dict[str, Range | None] = {}
    if life is None:
        ends = {name: found.one_sided_life(row, share, confidence) for name, share in zip(("b10", "median"), SHARES)}
    elif bounds:
        ends = {"b10": bounds.b_lives.get(B10), "median": bounds.b_lives.get(MEDIAN), "mean": bounds.mean}
    beyond = [factor for factor, value in in_use if factor.law and np.clip(value, *_seen(cases, factor)) != value]
    rivals = tuple(rival for factor in beyond if life for rival in _rivals(cases, factor, found, fit_to))
    notes = tuple(_extrapolation(cases, factor, found, life, rivals) for factor in beyond)
    known = {name: each for name, each in ends.items() if each}
    return Use(conditions, label, cases.data.unit, life, known, rivals, notes)


def _seen(cases: Cases, factor: Factor) -> tuple[float, float]:
    """The range in which units failed, since a level without failures hardly tests a law."""
    low, high = factor.take(~cases.data.is_suspended).span
    return (low, high) if low < high else factor.span


def _rivals(cases: Cases, factor: Factor, found: Stretch, fit_to: FitTo) -> Iterator[Rival]:
    assert factor.law and factor.use is not None
    heat = factor.law if factor.law.degree else LAWS.get(temperature_law(factor.header))
    # A power of a temperature would depend on where its scale has its zero.
    for law in (heat, LAWS["linear"]) if heat else (LAWS["power"], LAWS["linear"], LAWS["reciprocal"]):
        if law is not factor.law and min(factor.span[0], factor.use) > law.floor:
            factors = [replace(factor, law=law) if each is factor else each for each in cases.factors]
            other, design = fit_to(factors), Design(factors, len(cases.data))
            if life := other.life_at(design.row_at([each.use or 0.0 for each in factors])):
                behind = 2 * (found.optimum.value - other.optimum.value)
                yield Rival(factor.header, law.name, behind, float(life.ppf(B10)))


def _extrapolation(
    cases: Cases, factor: Factor, found: Stretch, life: Distribution | None, rivals: tuple[Rival, ...]
) -> Note:
    assert factor.law and factor.use is not None
    low, high = _seen(cases, factor)
    nearest = low if factor.use < low else high
    at_use, at_nearest, at_low, at_high = factor.law.x(np.array([factor.use, nearest, low, high]))
    far = formatting.number(abs((at_use - at_nearest) / (at_high - at_low)), 2)
    text = (
        f"The data cover {factor.title} {factor.name(low)} to {factor.name(high)}. {factor.name(factor.use)} lies "
        f"outside that, by {far} times its width, so the life there rests on the law."
    )
    if life is None:
        return Note("extrapolated-stress", text, warning=True)
    coefficient = found.estimate(cases.design().contrasts(cases.factors.index(factor))[0])
    times = float(np.exp(np.clip(coefficient * (at_use - at_nearest), -700, 700)))
    if math.isfinite(times):
        text += f" The {factor.law.title} law makes the life there {formatting.number(times, 3)} times that at "
        text += f"{factor.name(nearest)}."
    alike = [rival for rival in rivals if rival.header == factor.header and rival.fits_alike]
    if alike:
        others = " and ".join(f"{formatting.age(each.b10, cases.data.unit)} ({each.law})" for each in alike)
        text += f" Other laws that fit about as well, or better, put B10 at {others}."
    b10s = [float(life.ppf(B10)), *(rival.b10 for rival in alike)]
    doubtful = max(b10s) > _RIVALS_APART * min(b10s) or not 1 / _RIVALS_APART < times < _RIVALS_APART
    return Note("extrapolated-stress", text, warning=doubtful)
