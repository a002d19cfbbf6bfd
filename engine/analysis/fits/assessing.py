"""Fits models to many groups at once, and reads off each fit what costs little."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine.analysis.fits.assessment import B10, NUMERICAL_TROUBLE, Assessment, Terms, unfinished
from engine.analysis.fits.pattern import NOTICEABLE_CHANGE, Coverage, find_pattern
from engine.base import formatting
from engine.base.notes import Note
from engine.base.progress import checkpoint
from engine.data.lifedata import LifeData
from engine.data.survival import Survival
from engine.decisions.extrapolation import means_are_far
from engine.fitting.bounds import Bounds, bounds_each
from engine.fitting.criteria.weibull import weibayes_scale
from engine.fitting.fit import Fit
from engine.fitting.fitter import Fitter
from engine.fitting.goodness import Goodness, empirical, judge
from engine.models.builder import find_model
from engine.models.catalogue import MODELS
from engine.models.distribution import Distribution, distribution, stacked_lives
from engine.models.shape import HazardShape
from engine.project.settings import Settings
from engine.simulation.bias import correct_bias

_FEW_FOR_WEIBAYES = 5  # failures
_MEAN_IS_FAR = Note(
    "mean-extrapolated", "Much of the mean life lies far beyond the oldest age seen, where only the model speaks."
)


class _Figures(NamedTuple):
    """What depends only on the fitted curve."""

    goodness: Goodness
    mean: float
    b10: float
    shape: HazardShape
    covered: HazardShape  # over the ages that the data cover
    is_mean_far: bool


@dataclass(frozen=True, eq=False)
class _Sample:
    """What every model's assessment of one group needs."""

    data: LifeData
    constant_loglik: float | None
    figures: dict[tuple[str, bytes], _Figures] = field(default_factory=dict)

    @cached_property
    def survival(self) -> Survival:
        return empirical(self.data)

    @cached_property
    def coverage(self) -> Coverage:
        return Coverage.of(self.data)


def assess_each(groups: Sequence[LifeData], models: Sequence[str], settings: Settings) -> list[list[Assessment]]:
    """For each group, its fits with Wald bounds. `deepen` adds the rest."""
    groups = [Terms.of(settings, "").fitted(data) for data in groups]
    by_likelihood = Fitter(groups)
    fitter = by_likelihood if settings.method == "mle" else Fitter(groups, settings.method)
    samples = [_Sample(data, fit.loglik) for data, fit in zip(groups, by_likelihood.fits(find_model("exponential")))]
    by_model = []
    for model in map(find_model, models):
        terms = Terms.of(settings, model.id)
        fits = fitter.attempts(model, terms.fixed)
        needs_evidence = fitter is not by_likelihood and any(fit.distribution for fit in fits)
        evidence = by_likelihood.attempts(model, terms.fixed) if needs_evidence else fits
        by_model.append(_attempted(fits, evidence, samples, terms))
        checkpoint(len(by_model) / len(models))
    return [[each[place] for each in by_model] for place in range(len(groups))]


def _attempted(fits: list[Fit], evidence: list[Fit], samples: list[_Sample], terms: Terms) -> list[Assessment]:
    """One fit's trouble never stops the others."""
    try:
        return _assessed(fits, evidence, samples, terms)
    except NUMERICAL_TROUBLE as error:
        if len(fits) == 1:
            return [Assessment(terms, fits[0], bounds={"wald": None}, remarks=(unfinished(error),))]
        return [_attempted([fit], [own], [sample], terms)[0] for fit, own, sample in zip(fits, evidence, samples)]


@np.errstate(all="ignore")
def _assessed(fits: list[Fit], evidence: list[Fit], samples: list[_Sample], terms: Terms) -> list[Assessment]:
    """`evidence` is the same model by maximum likelihood."""
    found, groups = [], [sample.data for sample in samples]
    for plain, data, wald in zip(fits, groups, bounds_each(fits, groups, "wald", terms.confidence, ages=terms.ages)):
        fit = correct_bias(plain, data, terms.seed) if terms.correct_bias else plain
        weibayes, remarks = _weibayes(plain, data, terms)
        found.append(Assessment(terms, fit, bounds={"wald": wald if fit.distribution else weibayes}, remarks=remarks))
    unread = [
        None if not each.life or _key(each.life) in own.figures else each.life for each, own in zip(found, samples)
    ]
    for places, lives in stacked_lives(unread):
        checkpoint()
        means, b10 = lives.moment(1), lives.age_at(np.log(-np.log1p([[-B10]])))
        far = (means < math.inf) & means_are_far(lives, np.array([[groups[place].oldest] for place in places]))
        covered = lives.shapes(np.array([samples[place].coverage.ages for place in places]), NOTICEABLE_CHANGE)
        for place, *figures in zip(
            places, means[:, 0].tolist(), b10[:, 0].tolist(), lives.shapes(), covered, far[:, 0]
        ):
            life, sample = unread[place], samples[place]
            assert life
            sample.figures[_key(life)] = _Figures._make([judge(life, sample.data, sample.survival), *figures])
    return list(map(_with_figures, found, evidence, samples))


def _key(life: Distribution) -> tuple[str, bytes]:
    """Equal for a model, its respelling in the catalogue, and those that became it."""
    model = life.model.original if life.model.id in MODELS else life.model.id
    return model, np.concatenate([*life.coordinates, life.frame.value]).tobytes()


def _with_figures(assessment: Assessment, evidence: Fit, sample: _Sample) -> Assessment:
    if not assessment.life:
        return assessment
    goodness, mean, b10, shape, covered, is_mean_far = sample.figures[_key(assessment.life)]
    pattern = find_pattern(covered, sample.coverage, evidence, sample.constant_loglik)
    remarks = assessment.remarks + (_MEAN_IS_FAR,) * bool(is_mean_far)
    return replace(assessment, goodness=goodness, mean=mean, b10=b10, shape=shape, pattern=pattern, remarks=remarks)


def _weibayes(fit: Fit, data: LifeData, terms: Terms) -> tuple[Bounds | None, tuple[Note, ...]]:
    if fit.model.id != "weibull" or set(fit.fixed) != {"shape"} or data.failures >= _FEW_FOR_WEIBAYES:
        return None, ()
    shape = fit.fixed["shape"]
    scale = weibayes_scale(data, shape, terms.confidence)
    if scale is None or not 0 < scale < math.inf:
        return None, ()
    worst = distribution("weibull", {"shape": shape, "scale": scale})
    b10 = float(worst.ppf(B10))
    text = (
        f"Weibayes: if the shape is {formatting.number(shape)}, the scale is at least "
        f"{formatting.age(scale, data.unit, 5)} and B10 at least {formatting.age(b10, data.unit)}, "
        f"with one-sided {formatting.percent(terms.confidence, 4)} confidence."
    )
    reliability = {age: (float(worst.sf(age)), 1.0) for age in terms.ages}
    found = Bounds("weibayes", terms.confidence, {"scale": (scale, math.inf)}, {B10: (b10, math.inf)}, reliability)
    return replace(found, mean=(worst.mean(), math.inf)), (Note("weibayes", text),)
