"""What a factor does to the life: its coefficients, and a sentence that says them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.base import formatting
from engine.base.arrays import Floats, Mask
from engine.base.text import shown
from engine.factors.allowance import Test
from engine.factors.design.factor import Factor
from engine.factors.design.laws import Law
from engine.factors.design.matrix import Design
from engine.fitting.bounds import Range


@dataclass(frozen=True)
class Estimate:
    """Of a difference in ln life. Its value is infinite where it runs away, and NaN where it could be anything."""

    value: float
    error: float | None = None
    bounds: Range | None = None

    def times(self, step: float) -> Estimate:
        low, high = sorted(step * end for end in self.bounds or (0, 0))
        return Estimate(step * self.value, self.error and abs(step) * self.error, self.bounds and (low, high))

    @property
    def ratio(self) -> float:
        return _exp(self.value)

    @property
    def ratio_bounds(self) -> Range | None:
        return self.bounds and (_exp(self.bounds[0]), _exp(self.bounds[1]))

    def words(self, subject: str, other: str = "") -> str:
        """As in "A lasts 1.8 times as long as B (1.2 to 2.7)"."""
        low, high = (formatting.number(end, 3) for end in self.ratio_bounds or (None, None))
        as_long = "times as long" + f" as {other}" * bool(other)
        if math.isfinite(self.value):
            return f"{subject} lasts {formatting.number(self.ratio, 3)} {as_long}" + f" ({low} to {high})" * bool(
                self.bounds
            )
        if self.bounds is None:
            return f"{subject} lasts an unknown number of {as_long}"
        return f"{subject} lasts {f'at least {low}' if self.value > 0 else f'at most {high}'} {as_long}"

    def to_json(self) -> dict[str, Any]:
        return {"coefficient": self.value, "se": self.error, "bounds": self.bounds}

    def ratio_json(self) -> dict[str, Any]:
        return {**self.to_json(), "ratio": self.ratio, "ratio_bounds": self.ratio_bounds}


def _exp(value: float) -> float:
    return math.inf if value > 700 else math.exp(value)


@dataclass(frozen=True)
class Effect:
    header: str
    law: Law | None
    estimates: tuple[Estimate, ...]  # a law's coefficient, or each other level against the `reference`
    test: Test | None  # of dropping it
    size: str = ""  # in words, however unsure it is
    spread: float | None = None  # the longest life over the shortest, among its levels or across its range
    levels: tuple[str, ...] = ()
    reference: str = ""

    @property
    def sentence(self) -> str:
        if self.test is None or self.test.below():
            return self.size
        seen = f"As seen, {self.size[0].lower()}{self.size[1:]}"
        if self.p is None:
            return f"The effect of {shown(self.header)} cannot be told from that of the assets. {seen}"
        return f"{shown(self.header)} has no clear effect ({p_words(self.p)}). {seen}"

    @property
    def law_name(self) -> str:
        return self.law.name if self.law else "category"

    @property
    def p(self) -> float | None:
        return self.test.p if self.test else None

    @property
    def coefficient(self) -> float | None:
        """None for a category of more than two levels, which has several."""
        return self.estimates[0].value if len(self.estimates) == 1 else None

    def to_json(self) -> dict[str, Any]:
        only = self.estimates[0] if len(self.estimates) == 1 else Estimate(math.nan)
        found = {"header": self.header, "law": self.law_name, **only.to_json(), "p": self.p}
        found |= {"test": self.test and self.test.to_json(), "sentence": self.sentence}
        if self.law is None:
            levels = [{"level": name, **each.ratio_json()} for name, each in zip(self.levels, self.estimates)]
            return found | {"reference": self.reference, "levels": levels}
        own = {"power": {"exponent": -only.value}, "arrhenius": {"activation_energy": only.value}}
        return found | own.get(self.law.name, {})


def contrasts_of(design: Design, index: int, failed: Mask) -> tuple[list[Floats], list[str]]:
    """A factor's contrasts. For a category also its levels, led by the reference: the first with a failure."""
    factor, own = design.factors[index], design.contrasts(index)
    if factor.law:
        return [own[0]], []
    rows = np.vstack([0 * own[0], own])
    first = int(np.searchsorted(factor.levels, factor.values[failed].min()))
    order = [first, *(place for place in range(len(rows)) if place != first)]
    return [rows[place] - rows[first] for place in order[1:]], [factor.name(factor.levels[place]) for place in order]


def effect_of(factor: Factor, estimates: Sequence[Estimate], test: Test | None, levels: Sequence[str]) -> Effect:
    if factor.law:
        size, logs = _of_law(factor, estimates[0]), estimates[0].value * np.diff(factor.law.x(np.array(factor.span)))
    else:
        size, logs = _of_levels(estimates, levels), np.array([each.value for each in estimates])
    spread = _exp(float(np.ptp(np.append(logs, 0)))) if np.isfinite(logs).all() else None
    return Effect(
        factor.header, factor.law, tuple(estimates), test, size, spread, tuple(levels[1:]), "".join(levels[:1])
    )


def p_words(p: float | None) -> str:
    return "no p" if p is None else "p < 0.001" if p < 0.001 else f"p = {formatting.number(p, 2)}"


def _of_levels(estimates: Sequence[Estimate], levels: Sequence[str]) -> str:
    reference, pairs = levels[0], list(zip(levels[1:], estimates))
    if len(pairs) > 1:
        known = sorted((pair for pair in pairs if math.isfinite(pair[1].value)), key=lambda pair: -pair[1].value)
        pairs = known[:: max(len(known) - 1, 1)] or pairs[:1]
    return f"{'; '.join(each.words(shown(name), shown(reference)) for name, each in pairs)}."


def _of_law(factor: Factor, coefficient: Estimate) -> str:
    assert factor.law
    law, name, (low, high) = factor.law, factor.title, factor.span
    if law.name == "power":
        step, words, near = math.log(1.1), f"10 % more {name}", ""
    else:
        middle, size = (low + high) / 2, _round((high - low) / 4)
        slope = float(np.diff(law.x(np.array([middle, middle + 1e-3 * size])))[0]) / (1e-3 * size)
        near = "" if law.name == "linear" else f" near {factor.name(float(f'{middle:.3g}'))}"
        halving = math.log(2) / abs(coefficient.value * slope) if coefficient.value else math.inf
        if 0 < halving <= high - low:
            verb = "halves" if coefficient.value * slope < 0 else "doubles"
            ends = coefficient.times(math.copysign(slope, coefficient.value) / math.log(2)).bounds
            steps = [formatting.number(1 / end, 2) for end in ends[::-1]] if ends and ends[0] > 0 else []
            within = f" ({' to '.join(steps)})" if steps else ""
            more = f"{formatting.number(halving, 2)} {factor.unit}".strip()
            return f"Each {more}{within} more {name} {verb} the life{',' * bool(near)}{near}."
        step, words = slope * size, f"{factor.name(size)} more {name}"
    return f"With {words}{near}, {coefficient.times(step).words('a unit')}."


def _round(size: float) -> float:
    """The nearest of 1, 2, 5, 10 and so on."""
    power = 10.0 ** math.floor(math.log10(size))
    return power * min((1, 2, 5, 10), key=lambda nice: abs(math.log(nice * power / size)))
