"""Tests of what a regression assumes: that its laws hold at every level, and that the levels share a shape."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import linalg

from engine.base import formatting
from engine.base.arrays import Floats, Ints
from engine.base.notes import Cure, Note
from engine.base.text import shown
from engine.data.lifedata import LifeData
from engine.factors.allowance import LEVEL, Allowance, AssetScatter, Test, repeated
from engine.factors.design.cases import Cases
from engine.factors.design.factor import Factor
from engine.factors.design.matrix import Cells, Design
from engine.factors.regression.effects import p_words
from engine.factors.stretching.stretch import WEIBULL, Stretch, Stretcher, allowance_of
from engine.fitting.fitter import Fitter
from engine.models.distribution import Distribution
from engine.models.model import Model

MOST_CELLS = 30
FEWEST_FOR_A_SHAPE = 3  # failures
SHAPES = {"weibull": "shape", "lognormal": "sigma", "loglogistic": "shape"}  # the models that have just one
_BARTLETT = 1.8  # with r failures at a level, the test of a common shape runs about 1 + this / r times too high


@dataclass(frozen=True)
class Shapes:
    """Each level's own fit, and the test of whether one shape would do for all."""

    model: Model
    lives: dict[str, Distribution]
    test: Test

    @property
    def differ(self) -> bool:
        return self.test.below()

    @property
    def values(self) -> dict[str, float]:
        return {name: life.params[SHAPES[self.model.id]] for name, life in self.lives.items()}

    @property
    def range_words(self) -> str:
        ordered = sorted(self.values.items(), key=lambda pair: pair[1])
        low, high = (f"{formatting.number(value, 3)} at {name}" for name, value in (ordered[0], ordered[-1]))
        return f"the {self.model.name} {SHAPES[self.model.id]} runs from {low} to {high} ({p_words(self.test.p)})"

    def to_json(self) -> dict[str, Any]:
        return {"model": self.model.id, "common": not self.differ, **self.test.to_json(), "by_level": self.values}


def shapes_of(data: LifeData, levels: Factor, model: Model, assets: Ints | None) -> Shapes | None:
    """Among the levels that have a shape of their own; None unless two have."""
    model = model if model.id in SHAPES else WEIBULL
    samples = {level: data.take(levels.values == level) for level in levels.levels.tolist()}
    samples = {level: own for level, own in samples.items() if own.failures >= FEWEST_FOR_A_SHAPE}
    fits = dict(zip(samples, Fitter(list(samples.values())).fits(model))) if len(samples) > 1 else {}
    lives = {level: fit.distribution for level, fit in fits.items() if fit.status == "ok" and fit.distribution}
    if len(lives) < 2:
        return None
    rows = np.isin(levels.values, list(lives))
    data, levels = data.take(rows), levels.take(rows)
    design = Design([levels], len(data))
    common = Stretcher(data, design.matrix).fit(model).fit.loglik
    if common is None:
        return None
    chi2 = 2 * max(sum(fits[level].loglik or 0 for level in lives) - common, 0.0)
    chi2 /= 1 + _BARTLETT * float(np.mean([1 / samples[level].failures for level in lives]))
    allowance = Allowance()
    if assets is not None and (assets := repeated(assets[rows], ~data.is_suspended)) is not None:
        scores = np.zeros(len(data))
        for level, life in lives.items():
            scores[levels.values == level] = _shape_scores(samples[level], life)
        allowance = AssetScatter(assets, design.matrix, scores**2, scores).allowance(design.contrasts(0))
    return Shapes(
        model, {levels.name(level): life for level, life in lives.items()}, Test(chi2, len(lives) - 1, allowance)
    )


def _shape_scores(data: LifeData, life: Distribution) -> Floats:
    """How far each life pulls for a steeper hazard, beyond its pull for a higher one."""
    ages = np.where(data.is_interval, (data.lower + data.upper) / 2, data.lower)
    cum, at_entry = (np.maximum(life.cum_hazard(each), 1e-300) for each in (ages, data.entry))
    failed = ~data.is_suspended
    higher = data.count * (failed - cum + at_entry)
    steeper = data.count * (failed + (failed - cum) * np.log(cum) + at_entry * np.log(at_entry))
    scores: Floats = steeper - higher * (higher @ steeper) / (higher @ higher)
    return scores


@dataclass(frozen=True)
class LawTest:
    """Against one location for each level of a factor, or for each combination of all the factors' levels."""

    headers: tuple[str, ...]
    test: Test
    note: Note | None = None

    def to_json(self) -> dict[str, Any]:
        return {"headers": self.headers, "fits_badly": self.note is not None, **self.test.to_json()}


FitTo = Callable[[Sequence[Factor]], Stretch]


def law_tests(cases: Cases, found: Stretch, fit_to: FitTo, quick_fit_to: FitTo) -> list[LawTest]:
    """`fit_to` fits the same model with other factors, and `quick_fit_to` a simple one, to find the level to blame.

    The warning's level is shared among the tests.
    """
    width, tests = found.source.matrix.shape[1], []
    freer = list(_freer(cases, width))
    for freed, levels, factors in freer:
        free = fit_to(factors)
        matrix = free.source.matrix
        # The contrasts that are 0 wherever the laws hold.
        beyond = linalg.null_space(linalg.lstsq(matrix, found.source.matrix)[0].T).T
        if test := free.against(found, matrix.shape[1] - width, allowance_of(free.scatter(cases.assets), beyond)):
            blamed = test.below(LEVEL / len(freer))
            note = _bad_law(cases, freed, levels, test, quick_fit_to) if blamed else None
            tests.append(LawTest(tuple(factor.header for factor in freed), test, note))
    return tests


def _freer(cases: Cases, width: int) -> Iterator[tuple[Sequence[Factor], Factor, list[Factor]]]:
    """The factors that are freed, the levels that take their place, and all the factors then."""
    widest, most = width, min(MOST_CELLS, cases.data.units // 2)
    for factor in cases.factors:
        if factor.law and factor.has_few_levels(most) and len(factor.levels) > 2:
            levels = factor.as_category()
            factors = [levels if each is factor else each for each in cases.factors]
            if not (design := cases.design(factors)).twins():
                widest = max(widest, design.width)
                yield [factor], levels, factors
    if len(cases.factors) > 1 and (cells := Cells.of(cases.factors, most)) and len(cells.values) > widest:
        yield cases.factors, cells.as_factor(), [cells.as_factor()]


def _bad_law(cases: Cases, freed: Sequence[Factor], levels: Factor, test: Test, fit_to: FitTo) -> Note:
    factor, *others = freed
    what = "The factors do not act as their laws say, each on its own"
    if factor.law and not others:
        what = f"The {factor.law.title} law does not fit every level of {shown(factor.header)}"
    text = f"{what} ({p_words(test.p)}), so do not carry it beyond the levels tested."
    if test.df == 1:
        return Note("law-fits-badly", f"{text} With so few levels, any one of them could be the cause.", warning=True)

    gains = {}
    for level in levels.levels.tolist():
        odd = Factor.category("", (levels.values == level).astype(int), ["", ""])
        if not (design := cases.design([*cases.factors, odd])).twins() and (own := fit_to(design.factors)).fit.optimum:
            gains[level] = own.optimum.value, own.estimate(design.contrasts(len(cases.factors))[0])
    if not gains:
        return Note("law-fits-badly", text, warning=True)
    level = max(gains, key=gains.__getitem__)
    apart = gains[level][1]
    size = f"{formatting.number(np.exp(abs(apart)), 2)} times " if abs(apart) < 700 else ""
    text += f" At {levels.name(level)}, lives are {size}{'longer' if apart > 0 else 'shorter'} than the others imply."
    if others or "," in (spelt := factor.names.get(level, ",")):
        return Note("law-fits-badly", text, warning=True)
    cure = Cure("leave that level out", "exclude", f"{factor.header}={spelt}")
    return Note("law-fits-badly", f"{text} If another mechanism is at work there, {cure.action}.", True, (cure,))
