"""The shape of one fitted hazard, over the ages that the data cover. The group's finding weighs all the models."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from engine.base.arrays import Floats
from engine.data.lifedata import LifeData
from engine.fitting.derivatives import cross, steps_for
from engine.fitting.fit import Fit
from engine.models.form import Ages
from engine.models.shape import HazardShape, ShapeName
from engine.repairs.weighing.patterns import NAMES
from engine.repairs.weighing.patterns import Pattern as Found

SIGNIFICANCE = 0.05
NOTICEABLE_CHANGE = math.log(1.25)
_ENOUGH_TO_SEE_AGEING = 20  # failures; with fewer, a Weibull shape of 1.5 often passes for 1
_SLIVER = 0.1  # of the failures: too few to call a rise or a fall at one end of a hump

_AS_FINDINGS: dict[ShapeName, Found] = {
    "constant": "random",
    "increasing": "wear-out",
    "decreasing": "early",
    "bathtub": "bathtub",
    "hump": "hump",
    "complex": "mixed",
}


@dataclass(frozen=True)
class Pattern:
    shape: ShapeName
    turn: float | None  # the age of a bathtub's bottom or a hump's peak
    is_unclear: bool  # the data cannot tell random failures from an effect of age

    def __str__(self) -> str:
        return f"{self.name}?" if self.is_unclear else self.name

    @property
    def as_finding(self) -> Found:
        return _AS_FINDINGS[self.shape]

    @property
    def name(self) -> str:
        return NAMES[self.as_finding]


@dataclass(frozen=True, eq=False)
class Coverage:
    """The ages that the data cover, and those between which all but a sliver of the failures come."""

    data: LifeData
    ages: tuple[float, float]
    bulk: tuple[float, float]

    @classmethod
    def of(cls, data: LifeData) -> "Coverage":
        first, early, late = failure_ages(data, [0.0, _SLIVER, 1 - _SLIVER]).tolist()
        return cls(data, (min(first, data.oldest / 2), data.oldest or math.inf), (early, late))


def find_pattern(shape: HazardShape, coverage: Coverage, evidence: Fit, constant_loglik: float | None) -> Pattern:
    """`shape` is over the ages covered. `evidence`, the same model by maximum likelihood, says what could be chance.

    A lognormal hazard is always a hump, but where nearly all failures come after its peak, it falls.
    """
    data, (first, _), (early, late) = coverage.data, coverage.ages, coverage.bulk
    name, turns = shape.name, shape.turning_points
    if name == "hump" and not early <= turns[0] <= late:
        name = "decreasing" if turns[0] < early else "increasing"
    if name == "bathtub":
        falls, rises = _surely_higher(evidence, [first, data.oldest], than=turns[0])
        if falls != rises:
            name = "decreasing" if falls else "increasing"
    if name == "constant":
        is_unclear = data.failures < _ENOUGH_TO_SEE_AGEING or _has_one_inspection(data)
    else:
        is_unclear = _may_be_constant(evidence, constant_loglik)
    turn = turns[0] if name in ("bathtub", "hump") else None
    return Pattern(name, turn, is_unclear)


def failure_ages(data: LifeData, shares: Sequence[float]) -> Floats:
    """Quantiles of the ages at which failures were seen; an interval counts at its middle."""
    failed = ~data.is_suspended
    if not failed.any():
        return np.interp(shares, [0, 1], [data.oldest / 100, data.oldest])
    ages = (data.lower[failed] + data.upper[failed]) / 2
    order = np.argsort(ages)
    reached = np.cumsum(data.count[failed][order])
    return np.asarray(ages[order[np.searchsorted(reached, np.multiply(shares, reached[-1]))]])


def _may_be_constant(fit: Fit, constant_loglik: float | None) -> bool:
    """By the likelihood-ratio test against the exponential."""
    extra = fit.free_parameters - 1
    if fit.fixed or extra < 1 or fit.loglik is None or constant_loglik is None:
        return False
    return bool(special.chdtrc(extra, max(2 * (fit.loglik - constant_loglik), 0.0)) > SIGNIFICANCE)


def _has_one_inspection(data: LifeData) -> bool:
    ages = np.concatenate([data.lower, data.upper])
    ages = ages[(ages > 0) & (ages < np.inf)]
    return not len(ages) or bool(ages.min() == ages.max())


@np.errstate(all="ignore")
def _surely_higher(fit: Fit, ages: Sequence[float], than: float) -> list[bool]:
    """Whether the hazard at each age exceeds that at another, by a Wald test. True where the fit allows no test."""
    if (optimum := fit.optimum) is None or fit.covariance is None:
        return [True] * len(ages)

    k, steps, frame = len(optimum.z), steps_for(optimum.information, np.array(1.0)), Ages.of(optimum.anchors)
    at = optimum.space.point(optimum.z + cross(k) * steps, frame)
    log_hazards = at.curve(np.array([[*ages, than]])).log_hazard
    excess = log_hazards[:, :-1] - log_hazards[:, -1:]
    slopes = (excess[1 : k + 1] - excess[k + 1 :]) / (2 * steps[:, None])
    errors = np.sqrt((slopes * np.linalg.solve(optimum.information, slopes)).sum(axis=0))
    return [not doubtful for doubtful in excess[0] < errors * special.ndtri(1 - SIGNIFICANCE / 2)]
