"""Groups two by two: the ratio of their lives, and the chance that a unit of one outlasts a unit of the other."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Any

import numpy as np

from engine.base import formatting
from engine.factors.allowance import Allowance, Test
from engine.factors.design.cases import Cases
from engine.factors.regression.assumptions import Shapes, shapes_of
from engine.factors.regression.effects import Estimate
from engine.factors.regression.regressor import estimates_of
from engine.factors.stretching.likelihood import LARGE
from engine.factors.stretching.stretch import WEIBULL, Stretcher
from engine.fitting.bounds import METHOD_NAMES, Range
from engine.fitting.ranking import AS_GOOD
from engine.models.catalogue import MODELS
from engine.models.distribution import Distribution
from engine.models.model import Model

_MOST_PROFILED = 15  # pairs; more have Wald's bounds
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(200)


@dataclass(frozen=True)
class Pair:
    """The first is the one that lasts longer."""

    first: str
    second: str
    ratio: Estimate
    outlasts: float | None = None
    outlasts_bounds: Range | None = None

    @property
    def is_clear(self) -> bool:
        return bool(self.ratio.bounds and self.ratio.bounds[0] > 0)

    @property
    def sentence(self) -> str:
        sentence = self.ratio.words(self.first, self.second)
        if self.outlasts is None:
            return f"{sentence}."
        return f"{sentence}, and outlasts it in {formatting.percent(self.outlasts, 2)} of cases."

    def to_json(self) -> dict[str, Any]:
        named = {
            "first": self.first,
            "second": self.second,
            "ratio": self.ratio.ratio,
            "bounds": self.ratio.ratio_bounds,
        }
        return named | {"outlasts": self.outlasts, "outlasts_bounds": self.outlasts_bounds}


@dataclass(frozen=True, eq=False)
class Pairs:
    model: Model
    all: tuple[Pair, ...]  # the clearest first
    lives: dict[str, Distribution | None]  # by group
    shapes: Shapes | None
    test: Test | None  # of one life for all
    bounds_title: str

    @property
    def widest(self) -> Pair | None:
        """Of the clear differences, if there are several groups."""
        return next((pair for pair in self.all if pair.is_clear or (len(self.all) == 1 and pair.ratio.bounds)), None)


def pairs_of(cases: Cases, confidence: float) -> Pairs | None:
    """The first factor is the groups. They share a Weibull shape, or a lognormal's where that fits clearly better."""
    data, groups, design = cases.data, cases.factors[0], cases.design()
    if design.twins():
        return None
    stretcher = Stretcher(data, design.matrix)
    found = stretcher.plainest()
    model = found.fit.model
    if len(data) <= 10 * LARGE and found.fit.loglik is not None and model is WEIBULL:
        other = stretcher.fit(MODELS["lognormal"])
        if other.fit.status == "ok" and 2 * (other.optimum.value - found.optimum.value) > AS_GOOD:
            found, model = other, MODELS["lognormal"]
    if found.fit.status != "ok":
        return None

    own = design.contrasts(0)
    rows, names = np.vstack([0 * own[0], own]), list(groups.names.values())
    ordered = [
        (b, a) if found.estimate(rows[a] - rows[b]) < 0 else (a, b) for a, b in combinations(range(len(names)), 2)
    ]
    contrasts = [rows[a] - rows[b] for a, b in ordered]
    each = min(confidence ** (1 / len(ordered)), 0.9999)  # Šidák's, so that all the bounds hold together
    method = "likelihood" if len(ordered) <= _MOST_PROFILED and len(data) <= 10 * LARGE else "wald"
    scatter = found.scatter(cases.assets)
    estimates = estimates_of(found, contrasts, found.bounds(method, each, contrasts), scatter, each, method != "wald")

    alone = len(cases.factors) == 1
    shapes = shapes_of(data, groups, model, cases.assets) if alone else None
    common = Distribution(model, found.base_coordinates, found.optimum.anchors)
    lives = {name: found.life_at(design.row_at([level])) if alone else None for level, name in groups.names.items()}
    apart = shapes.lives if shapes and shapes.differ else {}
    pairs = [_with_chance(Pair(names[a], names[b], ratio), common, apart) for (a, b), ratio in zip(ordered, estimates)]
    pairs.sort(key=lambda pair: -pair.ratio.bounds[0] if pair.ratio.bounds else math.inf)
    test = None
    if data.has_intervals:
        test = found.against(Stretcher(data, design.without(0)).fit(model), len(own), Allowance())
    together = f", for all {len(pairs)} pairs together" * (len(pairs) > 1)
    title = f"{100 * confidence:g} % {METHOD_NAMES[method]} bounds{together}"
    return Pairs(model, tuple(pairs), lives | apart, shapes, test, title)


def _with_chance(pair: Pair, common: Distribution, apart: dict[str, Distribution]) -> Pair:
    """Groups that do not share a shape each have their own, and the chance then has no bounds."""
    shares = (_NODES + 1) / 2
    if pair.first in apart and pair.second in apart:
        return replace(pair, outlasts=float(apart[pair.first].sf(apart[pair.second].ppf(shares)) @ _WEIGHTS / 2))
    if not math.isfinite(pair.ratio.value) or not pair.ratio.ratio_bounds:
        return pair
    ratios = np.array([pair.ratio.ratio, *pair.ratio.ratio_bounds])[:, None]
    with np.errstate(divide="ignore"):
        chance, low, high = (common.sf(common.ppf(shares) / ratios) @ _WEIGHTS / 2).tolist()
    return replace(pair, outlasts=chance, outlasts_bounds=(low, high))
