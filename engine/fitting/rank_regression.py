"""A straight line through the points on probability paper."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
from scipy import special

from engine.base.arrays import Floats
from engine.base.errors import InputError
from engine.data.lifedata import LifeData
from engine.data.plotting_positions import plotting_positions
from engine.models.model import Model


def _cum(shares: Floats) -> Floats:
    return -np.log1p(-shares)


def _log_cum(shares: Floats) -> Floats:
    return np.log(_cum(shares))


@dataclass(frozen=True)
class Paper:
    """On it, the age or its logarithm is location + spread × score(share failed)."""

    score: Callable[[Floats], Floats]
    log_ages: bool
    location: str  # the parameters that set each; a line with no location passes through the origin
    spread: str


PAPERS = {
    "weibull": Paper(_log_cum, True, "scale", "shape"),
    "loglogistic": Paper(special.logit, True, "scale", "shape"),
    "lognormal": Paper(special.ndtri, True, "mu", "sigma"),
    "normal": Paper(special.ndtri, False, "mu", "sigma"),
    "gumbel": Paper(_log_cum, False, "mu", "sigma"),
    "exponential": Paper(_cum, False, "", "rate"),
}
_TO_LINE: dict[str, Callable[[float], float]] = {"scale": math.log, "shape": lambda v: 1 / v, "rate": lambda v: 1 / v}
_FROM_LINE = _TO_LINE | {"scale": lambda v: float(np.exp(v))}


def regress_ranks(
    data: LifeData, model: Model, fixed: Mapping[str, float], on_ages: bool
) -> tuple[dict[str, float], float]:
    """The parameters, and the share of the variance that the line explains. `on_ages` minimises the errors in age."""
    if model.id not in PAPERS:
        raise InputError(f"Rank regression needs probability paper, which only these have: {', '.join(PAPERS)}.")
    if data.entry.min() > 0:
        raise InputError("Rank regression needs some units that were watched from new.")
    paper, points = PAPERS[model.id], plotting_positions(data)
    ages, scores = np.log(points.ages) if paper.log_ages else points.ages, paper.score(points.shares)
    known = {name: _TO_LINE.get(name, float)(value) for name, value in fixed.items()} | {"": 0.0}
    if len(np.unique(ages)) < max(1, len(model.parameters) - len(fixed)):
        raise InputError("A line needs failures at two or more different ages.")

    def mean(values: Floats) -> float:
        return float(np.average(values, weights=points.weights))

    pivot = (known[paper.location], 0.0) if paper.location in known else (mean(ages), mean(scores))
    x, y = ages - pivot[0], scores - pivot[1]
    spread = known.get(paper.spread) or float(
        np.divide(*((mean(x * y), mean(y * y)) if on_ages else (mean(x * x), mean(x * y))))
    )
    if not 0 < spread < math.inf:
        raise InputError("No rising line passes through the points.")
    errors, scatter = (x - spread * y, ages) if on_ages else (y - x / spread, scores)
    line = {paper.location: pivot[0] - spread * pivot[1], paper.spread: spread}
    params = {name: _FROM_LINE.get(name, float)(value) for name, value in line.items() if name}
    return params | dict(fixed), float(1 - np.divide(mean(errors**2), mean((scatter - mean(scatter)) ** 2)))
