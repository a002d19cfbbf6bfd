"""Two-sided confidence bounds on a fit's parameters, and on what follows from them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

import numpy as np
from scipy import special

from engine.base.arrays import Floats
from engine.base.errors import InputError
from engine.data.lifedata import LifeData
from engine.fitting.extended import ExtendedLikelihood
from engine.fitting.fit import Fit
from engine.fitting.likelihood import Likelihood
from engine.fitting.options import require_choice, require_confidence
from engine.fitting.profile import profile_bounds, scanned_bounds
from engine.fitting.quantities import BLives, Derived, Formula, Hazards, Joint, MeanLife, Parameters, Reliabilities
from engine.fitting.weighted_ages import WeightedAges

Range = tuple[float, float]

METHOD_NAMES = {
    "wald": "Wald",
    "likelihood": "likelihood-ratio",
    "bootstrap": "parametric bootstrap",
    "weibayes": "one-sided Weibayes",
}


@dataclass(frozen=True, eq=False)
class Bounds:
    """Each maps what was asked for to (low, high), and leaves out what has no bounds. An open end is 0 or `inf`."""

    method: str
    confidence: float
    params: Mapping[str, Range] = field(default_factory=dict)
    b_lives: Mapping[float, Range] = field(default_factory=dict)  # by the share failed
    reliability: Mapping[float, Range] = field(default_factory=dict)  # by age
    hazard: Mapping[float, Range] = field(default_factory=dict)
    mean: Range | None = None
    partly_wald: bool = False  # a spike lies so near that some ends have no likelihood-ratio bound
    derived: Mapping[str, Range] = field(default_factory=dict)

    @property
    def title(self) -> str:
        name = METHOD_NAMES[self.method] + (" and Wald" if self.partly_wald else "")
        return f"{100 * self.confidence:g} % {name} bounds"


@np.errstate(all="ignore")
def bounds(
    fit: Fit,
    data: LifeData | ExtendedLikelihood,
    method: str = "likelihood",
    confidence: float = 0.95,
    *,
    shares: Sequence[float] = (0.1,),
    ages: Sequence[float] = (),
    mean: bool = True,
    sample: int = 0,
    widening: float = 1.0,
    stretch: Formula | None = None,
    derived: Mapping[str, Formula] | None = None,
) -> Bounds | None:
    """`wald` or `likelihood` bounds, also on the B-lives for `shares`, and the reliability and hazard at `ages`.

    None unless the fit is at a peak of the likelihood; after a collapse, that of the simpler model counts.
    `sample` is the fit's place in a batch. `stretch` is the logarithm of a factor on the lives, such as a regression's
    at the conditions of use. `derived` names further quantities, each on a scale where it has no limits.
    `widening` is a factor on the normal score, for lives that are not independent.
    """
    require_choice("The method for bounds", method, ("wald", "likelihood"))
    require_boundable(confidence, shares, ages)
    optimum = fit.optimum
    if optimum is None or fit.covariance is None:
        return None
    derived = derived or {}
    kinds = [Parameters(optimum, fit.model), Derived(optimum, list(derived.values()))]
    kinds += [Reliabilities(optimum, ages, stretch), Hazards(optimum, ages, stretch)]
    kinds += [BLives(optimum, shares, stretch)] if len(shares) else []
    kinds += [MeanLife(optimum, stretch)] if mean else []
    quantities = Joint(kinds)
    tangents = quantities.tangents()
    scanned = {}
    if method == "likelihood" and isinstance(data, ExtendedLikelihood):
        closed = [p.name for p in data.extras if p.ends and p.name not in fit.fixed]
        scanned = {name: scanned_bounds(fit, data, name, confidence, sample, widening) for name in closed}
    tangents.errors[np.flatnonzero([error is None or name in scanned for name, error in fit.se.items()])] = np.nan

    critical = widening * float(special.ndtri(0.5 + confidence / 2))
    if method == "wald":
        linked, partly_wald = tangents.centres + critical * tangents.errors * np.array([[-1], [1]]), False
    else:
        likelihood = data if isinstance(data, ExtendedLikelihood) else Likelihood([WeightedAges.of(data)])
        linked, partly_wald = profile_bounds(optimum, likelihood, sample, quantities, tangents, critical)
    params, others, reliability, hazard, *rest = quantities.split(linked)
    return Bounds(
        method,
        confidence,
        ranges(list(fit.params), params) | scanned,
        ranges(shares, rest[0]) if len(shares) else {},
        ranges(ages, reliability),
        ranges(ages, hazard),
        ranges(["mean"], rest[-1]).get("mean") if mean else None,
        partly_wald,
        ranges(list(derived), others),
    )


def require_boundable(confidence: float, shares: Sequence[float], ages: Sequence[float]) -> None:
    require_confidence(confidence)
    if not all(0 < share < 1 for share in shares) or not all(0 <= age < math.inf for age in ages):
        raise InputError("A share failed must lie between 0 and 1, and an age must be 0 or more.")


Key = TypeVar("Key")


def ranges(keys: Sequence[Key], ends: Floats) -> dict[Key, Range]:
    """`ends` has a column for each key; those that hold NaN are left out."""
    ordered = np.sort(ends, axis=0).T.tolist()
    return {key: (low, high) for key, (low, high) in zip(keys, ordered) if not math.isnan(high)}
