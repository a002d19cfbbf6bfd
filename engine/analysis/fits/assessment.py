"""One model's fit to one group, with all that is read off it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from engine.analysis.fits.pattern import SIGNIFICANCE, Pattern, failure_ages
from engine.base.notes import Note
from engine.data.lifedata import LifeData
from engine.fitting.bounds import Bounds, bounds, bounds_each
from engine.fitting.fit import Fit
from engine.fitting.goodness import Goodness
from engine.models.distribution import Distribution, distribution
from engine.models.model import Model
from engine.models.shape import HazardShape
from engine.project.settings import Settings
from engine.simulation.bootstrap import Bootstrap, bootstrap, bootstrap_bounds, uncorrected

B10 = 0.1
BOOTSTRAP_RUNS = 999
_BAND_AGES = 24
_LARGEST_FOR_PROFILED_BAND = 5000  # rows; beyond, no eye could tell it from Wald's
NUMERICAL_TROUBLE = (ArithmeticError, IndexError, ValueError)


@dataclass(frozen=True)
class Terms:
    """The settings on which one model's assessment depends."""

    method: str
    fixed: Mapping[str, float]
    resolution: float | None
    correct_bias: bool
    confidence: float
    seed: int
    ages: tuple[float, ...]

    @classmethod
    def of(cls, settings: Settings, model: str) -> Terms:
        s = settings
        fixed = dict(s.fixed.get(model, {}))
        return cls(s.method, fixed, s.resolution, s.correct_bias, s.confidence, s.seed, s.questions.ages)

    def fitted(self, data: LifeData) -> LifeData:
        return data.with_resolution(self.resolution) if self.resolution else data


@dataclass(frozen=True)
class FitTest:
    """The p-values of the parametric bootstrap."""

    runs: int = 0
    p_ks: float | None = None
    p_ad: float | None = None
    p_cvm: float | None = None
    notes: tuple[Note, ...] = ()

    @property
    def decisive(self) -> tuple[str, float] | None:
        """One test decides, as three would reject too often. Anderson-Darling sees the tails best."""
        named = (("Anderson-Darling", self.p_ad), ("Kolmogorov-Smirnov", self.p_ks))
        return next(((name, p) for name, p in named if p is not None), None)


@dataclass(frozen=True, eq=False)
class Assessment:
    terms: Terms
    fit: Fit
    goodness: Goodness = field(default_factory=Goodness)
    mean: float | None = None
    b10: float | None = None
    shape: HazardShape | None = None  # over the whole life
    pattern: Pattern | None = None  # over the ages that the data cover
    bounds: Mapping[str, Bounds | None] = field(default_factory=dict)  # by the method asked for
    bands: Mapping[str, Bounds | None] = field(default_factory=dict)
    test: FitTest = field(default_factory=FitTest)
    remarks: tuple[Note, ...] = ()

    @property
    def model(self) -> Model:
        return self.fit.model

    @property
    def uncorrected(self) -> Fit:
        """Before any correction of bias. Bounds and tests start from it."""
        return uncorrected(self.fit)

    @property
    def life(self) -> Distribution | None:
        return self.fit.distribution

    @property
    def notes(self) -> tuple[Note, ...]:
        return tuple(dict.fromkeys((*self.fit.notes, *self.remarks, *self.test.notes)))

    @property
    def is_mean_far(self) -> bool:
        return any(note.code == "mean-extrapolated" for note in self.remarks)

    @property
    def lower_bound(self) -> Distribution | None:
        """With no failure to fit, the shortest-lived Weibull that the Weibayes bound allows."""
        found = self.bounds.get("wald")
        if self.life or not found:
            return None
        return distribution("weibull", {"shape": self.fit.fixed["shape"], "scale": found.params["scale"][0]})

    @property
    def fits_badly(self) -> bool:
        return self.test.decisive[1] <= SIGNIFICANCE if self.test.decisive else self.goodness.poor


def unfinished(error: Exception) -> Note:
    return Note("unfinished", f"Some figures of this fit could not be worked out: {error}", warning=True)


def profile_each(items: Sequence[tuple[Assessment, LifeData]]) -> list[list[Assessment]]:
    """Adds likelihood-ratio bounds, as `deepen` does, to many that were fitted under the same settings."""
    terms = items[0][0].terms
    fits, groups = [each.uncorrected for each, _ in items], [terms.fitted(data) for _, data in items]
    try:
        found = bounds_each(fits, groups, "likelihood", terms.confidence, shares=(B10,), ages=terms.ages)
    except NUMERICAL_TROUBLE:
        return [deepen(each, data, "likelihood", False, each.test.runs) for each, data in items]
    return [[replace(each, bounds={**each.bounds, "likelihood": own})] for (each, _), own in zip(items, found)]


def deepen(assessment: Assessment, data: LifeData, method: str, with_band: bool, test_runs: int) -> list[Assessment]:
    """Adds what it lacks of the bounds by `method`, their band for the plots, and the test of fit."""
    try:
        return [_deepened(assessment, data, method, with_band, test_runs)]
    except NUMERICAL_TROUBLE as error:
        bounds, bands = {method: None, **assessment.bounds}, {method: None, **assessment.bands}
        remarks = (*assessment.remarks, unfinished(error))
        return [replace(assessment, bounds=bounds, bands=bands, test=FitTest(test_runs), remarks=remarks)]


def _deepened(assessment: Assessment, data: LifeData, method: str, with_band: bool, test_runs: int) -> Assessment:
    fit, terms = assessment.uncorrected, assessment.terms
    data = terms.fitted(data)
    wants_bounds, wants_band = method not in assessment.bounds, with_band and method not in assessment.bands
    resampled = None
    if method == "bootstrap" and (wants_bounds or wants_band):
        resampled = bootstrap(fit, data, BOOTSTRAP_RUNS, terms.seed)
        assessment = replace(assessment, remarks=(*assessment.remarks, *resampled.notes))
    if wants_bounds:
        found = _bounds(fit, data, method, terms.confidence, resampled, terms.ages, (B10,))
        assessment = replace(assessment, bounds={**assessment.bounds, method: found})
    if wants_band:
        drawn = "wald" if method == "likelihood" and len(data) > _LARGEST_FOR_PROFILED_BAND else method
        found = _bounds(fit, data, drawn, terms.confidence, resampled, _band_ages(assessment, data), ())
        assessment = replace(assessment, bands={**assessment.bands, method: found})
    if test_runs and assessment.test.runs != test_runs:
        tested = bootstrap(fit, data, test_runs, terms.seed, test=True)
        assessment = replace(assessment, test=FitTest(test_runs, tested.p_ks, tested.p_ad, tested.p_cvm, tested.notes))
    return assessment


def bounds_on_share(assessment: Assessment, data: LifeData, method: str, share: float) -> Bounds | None:
    """Its bounds by `method`, with those on any one B-life."""
    fit, terms = assessment.uncorrected, assessment.terms
    if share == B10 and method in assessment.bounds:
        return assessment.bounds[method]
    data = terms.fitted(data)
    resampled = bootstrap(fit, data, BOOTSTRAP_RUNS, terms.seed) if method == "bootstrap" else None
    return _bounds(fit, data, method, terms.confidence, resampled, terms.ages, (share,))


def _bounds(
    fit: Fit,
    data: LifeData,
    method: str,
    confidence: float,
    resampled: Bootstrap | None,
    ages: Sequence[float],
    shares: Sequence[float],
) -> Bounds | None:
    """With no `shares` they are for a band, which needs no mean."""
    if resampled is not None:
        return bootstrap_bounds(fit, resampled, confidence, shares=shares, ages=ages, mean=bool(shares))
    return bounds(fit, data, method, confidence, shares=shares, ages=ages, mean=bool(shares))


def _band_ages(assessment: Assessment, data: LifeData) -> list[float]:
    """Spread over linear and logarithmic axes alike, and dense where the curve falls."""
    assert assessment.life
    first, last = min(float(failure_ages(data, [0.0])[0]), data.oldest) / 2, 1.1 * data.oldest
    falling = assessment.life.ppf(np.linspace(0, assessment.life.cdf(last), _BAND_AGES + 2)[1:-1])
    ages = np.concatenate([np.geomspace(first, last, _BAND_AGES // 2), np.linspace(first, last, _BAND_AGES), falling])
    return [float(age) for age in np.unique(ages[(ages > 0) & (ages <= last)])]
