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
from engine.fitting.fit import Fit
from engine.fitting.options import require_choice, require_confidence
from engine.fitting.profile import profile_bounds
from engine.fitting.quantities import BLives, Hazards, Joint, MeanLife, Parameters, Reliabilities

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

    @property
    def title(self) -> str:
        name = METHOD_NAMES[self.method] + (" and Wald" if self.partly_wald else "")
        return f"{100 * self.confidence:g} % {name} bounds"


@np.errstate(all="ignore")
def bounds(
    fit: Fit,
    data: LifeData,
    method: str = "likelihood",
    confidence: float = 0.95,
    *,
    shares: Sequence[float] = (0.1,),
    ages: Sequence[float] = (),
    mean: bool = True,
) -> Bounds | None:
    """`wald` or `likelihood` bounds, also on the B-lives for `shares`, and the reliability and hazard at `ages`.

    None unless the fit is at a peak of the likelihood; after a collapse, that of the simpler model counts.
    """
    require_choice("The method for bounds", method, ("wald", "likelihood"))
    require_confidence(confidence)
    if not all(0 < share < 1 for share in shares) or not all(0 <= age < math.inf for age in ages):
        raise InputError("A share failed must lie between 0 and 1, and an age must be 0 or more.")
    optimum = fit.optimum
    if optimum is None or fit.covariance is None:
        return None
    kinds = [Parameters(optimum, fit.model), Reliabilities(optimum, ages), Hazards(optimum, ages)]
    kinds += [BLives(optimum, shares)] if len(shares) else []
    kinds += [MeanLife(optimum)] if mean else []
    quantities = Joint(kinds)
    tangents = quantities.tangents()
    tangents.errors[np.flatnonzero([error is None for error in fit.se.values()])] = np.nan

    critical = float(special.ndtri(0.5 + confidence / 2))
    if method == "wald":
        linked, partly_wald = tangents.centres + critical * tangents.errors * np.array([[-1], [1]]), False
    else:
        linked, partly_wald = profile_bounds(optimum, data, quantities, tangents, critical)
    params, reliability, hazard, *rest = quantities.split(linked)
    return Bounds(
        method,
        confidence,
        ranges(list(fit.params), params),
        ranges(shares, rest[0]) if len(shares) else {},
        ranges(ages, reliability),
        ranges(ages, hazard),
        ranges(["mean"], rest[-1]).get("mean") if mean else None,
        partly_wald,
    )


Key = TypeVar("Key")


def ranges(keys: Sequence[Key], ends: Floats) -> dict[Key, Range]:
    """`ends` has a column for each key; those that hold NaN are left out."""
    ordered = np.sort(ends, axis=0).T.tolist()
    return {key: (low, high) for key, (low, high) in zip(keys, ordered) if not math.isnan(high)}
