"""Two-sided confidence bounds on a fit's parameters, and on what follows from them."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypedDict, TypeVar, Unpack

import numpy as np
from scipy import special

from engine.base.arrays import Floats, Ints
from engine.base.errors import InputError
from engine.data.lifedata import LifeData
from engine.fitting.bounding.profile import profile_bounds
from engine.fitting.bounding.quantities import (
    BLives,
    Derived,
    Formula,
    Hazards,
    Joint,
    MeanLife,
    Parameters,
    Peaks,
    Reliabilities,
)
from engine.fitting.bounding.scan import scan
from engine.fitting.criteria.extended import ExtendedLikelihood
from engine.fitting.criteria.likelihood import Likelihood
from engine.fitting.criteria.weighted_ages import WeightedAges
from engine.fitting.fit import Fit
from engine.fitting.optimum import Optimum, stacked
from engine.fitting.options import require_choice, require_confidence

Range = tuple[float, float]

METHOD_NAMES = {
    "wald": "Wald",
    "likelihood": "likelihood-ratio",
    "bootstrap": "parametric bootstrap",
    "weibayes": "one-sided Weibayes",
}


class Wanted(TypedDict, total=False):
    """What gets bounds besides the parameters."""

    shares: Sequence[float]  # failed, for the B-lives
    ages: Sequence[float]  # for the reliability and the hazard
    mean: bool
    derived: Mapping[str, Formula] | None  # further quantities, each on a scale where it has no limits
    stretch: Formula | None  # the logarithm of a factor on the lives, such as a regression's at the conditions of use
    widening: float  # a factor on the normal score, for lives that are not independent


_USUAL = Wanted(shares=(0.1,), ages=(), mean=True, derived=None, stretch=None, widening=1.0)
_MOST_STACKED = 40  # fits; more would not fit the processor's cache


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


def bounds(
    fit: Fit,
    data: LifeData | ExtendedLikelihood,
    method: str = "likelihood",
    confidence: float = 0.95,
    *,
    sample: int = 0,
    **wanted: Unpack[Wanted],
) -> Bounds | None:
    """`wald` or `likelihood` bounds, also on the B-lives for `shares`, and the reliability and hazard at `ages`.

    None unless the fit is at a peak of the likelihood; after a collapse, that of the simpler model counts.
    `sample` is the fit's place in a likelihood's batch.
    """
    batch = data if isinstance(data, ExtendedLikelihood) else [data]
    return bounds_each([*[None] * sample, fit], batch, method, confidence, **wanted)[sample]


@np.errstate(all="ignore")
def bounds_each(
    fits: Sequence[Fit | None],
    data: Sequence[LifeData] | ExtendedLikelihood,
    method: str = "likelihood",
    confidence: float = 0.95,
    **wanted: Unpack[Wanted],
) -> list[Bounds | None]:
    """As `bounds`, for a fit to each sample of a batch. Those that are alike are worked out as one array."""
    require_choice("The method for bounds", method, ("wald", "likelihood"))
    if unknown := wanted.keys() - _USUAL.keys():
        raise TypeError(f"Bounds take no option '{min(unknown)}'.")
    wanted = _USUAL | wanted
    require_boundable(confidence, wanted["shares"], wanted["ages"])
    found: list[Bounds | None] = [None] * len(fits)
    peaked = {place: fit for place, fit in enumerate(fits) if fit and fit.covariance is not None}
    for kind in {(fit.model, frozenset(fit.fixed)) for fit in peaked.values()}:
        alike = {place: fit for place, fit in peaked.items() if (fit.model, frozenset(fit.fixed)) == kind}
        optima = [alike[place].optimum if place in alike else None for place in range(len(fits))]
        for places, optimum in stacked(optima, _MOST_STACKED):
            stack = _stack_bounds([alike[place] for place in places], optimum, data, places, method, confidence, wanted)
            for place, own in zip(places, stack):
                found[place] = own
    return found


def _stack_bounds(
    fits: Sequence[Fit],
    optimum: Optimum,
    data: Sequence[LifeData] | ExtendedLikelihood,
    samples: Ints,
    method: str,
    confidence: float,
    wanted: Wanted,
) -> Iterator[Bounds]:
    peaks, shares, ages, derived = (
        Peaks(optimum, wanted["stretch"]),
        wanted["shares"],
        wanted["ages"],
        wanted["derived"] or {},
    )
    kinds = [Parameters(peaks, fits[0].model), BLives(peaks, shares), Reliabilities(peaks, ages), Hazards(peaks, ages)]
    quantities = Joint(
        [*kinds, Derived(peaks, list(derived.values())), MeanLife(peaks) if wanted["mean"] else Derived(peaks, [])]
    )
    tangents, names = quantities.tangents(), list(fits[0].params)
    errors = tangents.errors[:, : len(names)]
    errors[np.array([[error is None for error in fit.se.values()] for fit in fits])] = np.nan

    critical, scanned = wanted["widening"] * float(special.ndtri(0.5 + confidence / 2)), {}
    if method == "wald":
        linked = tangents.centres[:, None] + critical * tangents.errors[:, None] * np.array([[-1], [1]])
        partly_wald = np.zeros(len(fits), bool)
    elif isinstance(data, ExtendedLikelihood):
        closed = [extra for extra in data.extras if extra.ends and extra.name not in fits[0].fixed]
        scanned = {names.index(extra.name): scan(optimum, data, samples, extra, critical) for extra in closed}
        errors[:, list(scanned)] = np.nan
        linked, partly_wald = profile_bounds(data, samples, quantities, tangents, critical)
    else:
        likelihood = Likelihood([WeightedAges.of(data[sample]) for sample in samples])
        linked, partly_wald = profile_bounds(likelihood, np.arange(len(fits)), quantities, tangents, critical)
    ends = quantities.split(linked)
    for index, own in scanned.items():
        ends[0][..., index] = own
    for params, b_lives, reliability, hazard, others, means, spiked in zip(*ends, partly_wald):
        by_key = ranges(names, params), ranges(shares, b_lives), ranges(ages, reliability), ranges(ages, hazard)
        mean = ranges(["mean"], means).get("mean")
        yield Bounds(method, confidence, *by_key, mean, bool(spiked), ranges(list(derived), others))


def require_boundable(confidence: float, shares: Sequence[float], ages: Sequence[float]) -> None:
    require_confidence(confidence)
    if not all(0 < share < 1 for share in shares) or not all(0 <= age < math.inf for age in ages):
        raise InputError("A share failed must lie between 0 and 1, and an age must be 0 or more.")


Key = TypeVar("Key")


def ranges(keys: Sequence[Key], ends: Floats) -> dict[Key, Range]:
    """`ends` has a column for each key; those that hold NaN are left out."""
    if not ends.size:
        return {}
    ordered = np.sort(ends, axis=0).T.tolist()
    return {key: (low, high) for key, (low, high) in zip(keys, ordered) if not math.isnan(high)}
