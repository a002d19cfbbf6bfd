"""What the charts of a regression show: each level's failures, life against each factor, and the residuals."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats, Mask
from engine.base.errors import InputError
from engine.data.lifedata import LifeData
from engine.data.plotting_positions import plotting_positions
from engine.factors.design.factor import Factor
from engine.factors.regression.regressor import Regressor
from engine.factors.regression.use import B10, MEDIAN
from engine.factors.stretching.stretch import Stretch, allowance_of, widening
from engine.models.distribution import Distribution
from engine.models.model import Model

MOST_DRAWN = 10  # levels on one probability plot
_MOST_DOTS = 1500
_MOST_PROFILED = 12_000  # lives × parameters², past which a band has Wald's bounds
_KNOTS = 7  # at which the bounds on a curve are worked out


class Level(NamedTuple):
    """Failures on probability paper, and the life that the fit gives them."""

    name: str
    ages: Floats
    shares: Floats
    life: Distribution | None


@dataclass(frozen=True, eq=False)
class Response:
    """Life against one factor, with the others held at their values in use, or else at their middles."""

    factor: Factor  # its values are those of the dots
    ages: Floats  # of the dots, each moved to where the others are held
    failed: Mask
    at: Floats  # the factor's values along the curves
    b10: Floats
    median: Floats
    low: Floats  # the bounds on B10; NaN where there are none
    high: Floats
    held: str


@dataclass(frozen=True, eq=False)
class Views:
    levels: tuple[Level, ...]  # none where they are too many
    residuals: Level  # every life, moved to the middle of the factors
    responses: tuple[Response, ...]


def level_of(name: str, data: LifeData, life: Distribution | None) -> Level:
    try:
        points = plotting_positions(data)
    except InputError:
        return Level(name, np.empty(0), np.empty(0), life)
    count = len(points.ages)
    some = np.unique(np.r_[np.geomspace(1, max(count, 1), 100) - 1, np.linspace(0, count - 1, 400)].astype(int))
    return Level(name, points.ages[some[:count]], points.shares[some[:count]], life)


def views_of(regressor: Regressor, model: Model, method: str, confidence: float) -> Views | None:
    found, data, cells = regressor.stretch(model), regressor.cases.data, regressor.cells
    if found.fit.optimum is None:
        return None
    levels = []
    if cells and len(cells.values) <= MOST_DRAWN:
        for code, (name, values) in enumerate(zip(cells.names, cells.values.tolist())):
            levels.append(
                level_of(name, data.take(cells.codes == code), found.life_at(regressor.design.row_at(values)))
            )
    moved = found.rescaled()
    middle = Distribution(found.optimum.space.model, found.base_coordinates, found.optimum.anchors)
    return Views(tuple(levels), level_of("", moved, middle), tuple(_responses(regressor, found, method, confidence)))


def _responses(regressor: Regressor, found: Stretch, method: str, confidence: float) -> Iterator[Response]:
    cases, design = regressor.cases, regressor.design
    data, scatter = cases.data, found.scatter(cases.assets)
    held = [_usual(factor, data) if factor.use is None else factor.use for factor in cases.factors]
    dots = np.arange(0, len(data), len(data) // _MOST_DOTS + 1)
    ages = np.where(data.is_interval, (data.lower + data.upper) / 2, data.lower)[dots]
    for index, factor in enumerate(cases.factors):
        at = _along(factor)
        rows = [design.row_at([*held[:index], value, *held[index + 1 :]]) for value in at.tolist()]
        lives = [found.life_at(row) for row in rows]
        b10, median = (np.array([life.ppf(share) if life else np.nan for life in lives]) for share in (B10, MEDIAN))
        ends = np.full((len(at), 2), np.nan)
        quick = method if len(at) <= _KNOTS + 2 and len(data) * len(found.optimum.z) ** 2 < _MOST_PROFILED else "wald"
        for place, (row, life) in enumerate(zip(rows, lives)):
            times = widening(allowance_of(scatter, row), confidence)
            if life and (bounds := found.bounds(quick, confidence, row=row, widening=times, shares=(B10,))):
                ends[place] = bounds.b_lives.get(B10, np.nan)
        offsets = design.matrix[dots] - design.row_at(held)
        offsets[:, design.places[index]] = 0
        others = ", ".join(each.at(value) for each, value in zip(cases.factors, held) if each is not factor)
        own = replace(factor, values=factor.values[dots]), ages * np.exp(-found.log_factors(offsets))
        yield Response(*own, ~data.is_suspended[dots], at, b10, median, ends[:, 0], ends[:, 1], others)


def _usual(factor: Factor, data: LifeData) -> float:
    """Among the failures: the commonest level, or the middle value."""
    values = factor.values[~data.is_suspended]
    return float(np.sort(values)[len(values) // 2] if factor.law else np.bincount(values.astype(int)).argmax())


def _along(factor: Factor) -> Floats:
    if factor.law is None:
        return factor.levels
    ends = [*factor.span, *([] if factor.use is None else [factor.use])]
    spaced = np.geomspace if factor.law.name in ("power", "reciprocal") else np.linspace
    return np.union1d(spaced(min(ends), max(ends), _KNOTS)[1:-1], ends)
