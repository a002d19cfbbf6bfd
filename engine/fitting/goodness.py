"""How far a fitted distribution lies from the data's own."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from engine.base.arrays import Floats
from engine.data.lifedata import LifeData
from engine.data.survival import Survival, estimate_survival
from engine.fitting.diagnosis import finite
from engine.fitting.fit import Fit
from engine.models.distribution import Distribution

BAND_CONFIDENCE = 0.999  # pointwise, so that a good curve rarely leaves the band anywhere
AD_AT_5_PERCENT = 2.492  # for known parameters, and so lenient
NOTICEABLE = 0.05  # the largest gap, as a part of the share that has failed


@dataclass(frozen=True)
class Goodness:
    """Kolmogorov-Smirnov, Anderson-Darling and Cramér-von Mises; None where the data's censoring allows none.

    With suspensions or late entry they are taken against the Kaplan-Meier estimate, up to the oldest age. With
    intervals there is only KS, against Turnbull's estimate at the ends of the intervals.
    """

    ks: float | None = None
    ad: float | None = None
    cvm: float | None = None
    textbook_p: float | None = None  # of KS, as if the parameters were known: too kind. Complete data only
    poor: bool = False  # the gap is both beyond chance, by a lenient test, and large enough to matter


def goodness_of_fit(fit: Fit, data: LifeData) -> Goodness:
    return judge(fit.distribution, data, empirical(data)) if fit.distribution else Goodness()


def empirical(data: LifeData) -> Survival:
    return estimate_survival(data, BAND_CONFIDENCE)


@np.errstate(all="ignore")
def judge(life: Distribution, data: LifeData, survival: Survival) -> Goodness:
    if not len(survival.ages) or data.only_rate:
        return Goodness()
    entry, after = data.entry.min(), 1 - survival.reliability
    cum = life.cum_hazard(np.append(survival.ages, data.oldest)) - (life.cum_hazard(entry) if entry else 0.0)
    fitted = -np.expm1(-cum[:-1])
    before = np.append(0.0, after[:-1])
    ks = float(np.abs(after - fitted).max())
    if data.has_intervals:
        outside = (1 - fitted < survival.low) | (1 - fitted > survival.high)
        return Goodness(ks, poor=bool(outside.any()) and ks > NOTICEABLE * after[-1])

    ks = max(ks, float(np.abs(before - fitted).max()), -math.expm1(-cum[-1]) - float(after[-1]))
    ad, cvm = (finite(data.units * area) for area in _squared_gaps(cum, np.append(0.0, after)))
    if data.suspensions or data.has_late_entry:
        # The estimate steps at each failure, so the curve only has to meet the band on one side of the step.
        outside = (1 - fitted < survival.low) | (1 - fitted > np.append(1.0, survival.high[:-1]))
        return Goodness(ks, ad, cvm, None, bool(outside.any()) and ks > NOTICEABLE * after[-1])
    # Tied ages, as from rounding, make tall steps that no smooth curve can follow. That is not held against it.
    missed = float(np.maximum(fitted - after, before - fitted).max())
    middles = (before + after) / 2
    from_ties = data.units * float(((after - before) ** 3 / (12 * middles * (1 - middles))).sum())
    beyond_chance = _kolmogorov_p(missed, data.units) < 0.05 or ad is None or ad - from_ties > AD_AT_5_PERCENT
    return Goodness(ks, ad, cvm, _kolmogorov_p(ks, data.units), beyond_chance and missed > NOTICEABLE)


def _kolmogorov_p(ks: float, units: int) -> float:
    root = math.sqrt(units)
    return float(special.kolmogorov(ks * (root + 0.12 + 0.11 / root)))  # Stephens' finite-sample form


def _squared_gaps(cum: Floats, steps: Floats) -> tuple[float, float]:
    """∫(step - F)² dF, with and without the weight 1/(F(1 - F)). Step i holds until H reaches `cum[i]`."""
    complete = steps[-1] >= 1
    cum = np.append(0.0, np.append(cum[:-1], np.inf) if complete else cum)
    shares = -np.expm1(-cum)
    cvm = ((shares[1:] - steps) ** 3 - (shares[:-1] - steps) ** 3).sum() / 3
    early = np.where(steps > 0, steps**2 * np.diff(np.log(shares)), 0.0)
    late = np.where(steps < 1, (1 - steps) ** 2 * np.diff(cum), 0.0)
    return float(early.sum() + late.sum() - shares[-1]), float(cvm)
