"""The reliability that the data show by themselves: Kaplan-Meier, Nelson-Aalen and Turnbull."""

from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
from numpy.typing import ArrayLike

from engine.base import formatting
from engine.base.arrays import Floats
from engine.base.errors import InputError
from engine.base.notes import Note
from engine.data.failure_masses import FailureMasses, failure_masses
from engine.data.lifedata import LifeData


@dataclass(frozen=True, eq=False)
class Survival:
    """A step function: the reliability just after each age at which it drops, with pointwise log-log bounds.

    A failure known only to an interval drops it at the interval's end. The bounds are NaN where there are none: once
    the estimate is 0, and throughout where intervals overlap. With late entry it is the reliability of a unit that has
    reached the earliest entry age.
    """

    ages: Floats
    reliability: Floats
    low: Floats
    high: Floats
    method: str
    notes: tuple[Note, ...] = ()

    def at(self, t: ArrayLike) -> Floats:
        return np.append(1.0, self.reliability)[np.searchsorted(self.ages, np.asarray(t, dtype=float), side="right")]


def estimate_survival(data: LifeData, confidence: float = 0.95) -> Survival:
    """Turnbull's estimate where some failures are known only to an interval, and otherwise Kaplan-Meier's."""
    return (turnbull if data.has_intervals else kaplan_meier)(data, confidence)


def kaplan_meier(data: LifeData, confidence: float = 0.95) -> Survival:
    _refuse_intervals(data, "Kaplan-Meier")
    return _product_limit(data, confidence, "Kaplan-Meier")


def turnbull(data: LifeData, confidence: float = 0.95) -> Survival:
    return _product_limit(data, confidence, "Turnbull")


def nelson_aalen(data: LifeData, confidence: float = 0.95) -> Survival:
    """exp(−H), where H sums the failures over the units at risk."""
    _refuse_intervals(data, "Nelson-Aalen")
    drops = failure_masses(data)
    cum_hazard = np.cumsum(drops.failures / drops.at_risk)
    variance = np.cumsum(drops.failures / drops.at_risk**2)
    return Survival(drops.ends, np.exp(-cum_hazard), *_band(cum_hazard, variance, confidence), "Nelson-Aalen")


def _product_limit(data: LifeData, confidence: float, method: str) -> Survival:
    drops = failure_masses(data)
    reliability = drops.reliability
    with np.errstate(divide="ignore", invalid="ignore"):
        greenwood = np.cumsum(drops.failures / (drops.at_risk * (drops.at_risk - drops.failures)))
        # Greenwood's formula would take shared-out failures for counted ones, and give too narrow a band.
        band = _band(-np.log(reliability), greenwood if drops.counted else greenwood * np.nan, confidence)
    return Survival(drops.ends, reliability, *band, method, _caveats(data, drops, method))


def _band(cum_hazard: Floats, variance: Floats, confidence: float) -> tuple[Floats, Floats]:
    if not 0 < confidence < 1:
        raise InputError(f"The confidence is {confidence:g}; it must lie between 0 and 1.")
    factor = np.exp(NormalDist().inv_cdf(0.5 + confidence / 2) * np.sqrt(variance) / cum_hazard)
    return np.exp(-cum_hazard * factor), np.exp(-cum_hazard / factor)


def _caveats(data: LifeData, drops: FailureMasses, method: str) -> tuple[Note, ...]:
    notes = []
    emptied = drops.ends[drops.reliability == 0]
    if len(emptied) and emptied[0] < data.lower.max():
        text = (
            f"Every unit watched at {formatting.age(emptied[0], data.unit)} failed, so the {method} estimate falls to "
            "0 there and says nothing of the units that came under watch later."
        )
        notes.append(Note("empty-risk-set", text, warning=True))
    if not drops.converged:
        notes.append(Note("not-converged", f"The {method} estimate had not quite settled, and is approximate."))
    return tuple(notes)


def _refuse_intervals(data: LifeData, method: str) -> None:
    if data.has_intervals:
        raise InputError(f"{method} needs the age of each failure, but some are known only to an interval.")
