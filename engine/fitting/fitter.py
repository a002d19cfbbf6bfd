"""Fits models to lives."""

from __future__ import annotations

import logging
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from engine.base import formatting
from engine.base.errors import Cancelled, InputError
from engine.base.notes import Note
from engine.data.lifedata import LifeData
from engine.fitting.criteria.criterion import Criterion
from engine.fitting.criteria.extended import ExtendedLikelihood
from engine.fitting.criteria.least_squares import Points, SquaredError, empirical_points
from engine.fitting.criteria.likelihood import Likelihood, loglik_of
from engine.fitting.criteria.weibull import has_shortcut, solve_lives
from engine.fitting.criteria.weighted_ages import WeightedAges
from engine.fitting.diagnosis import IMPOSSIBLE, diagnose, finite, general_notes, no_fit
from engine.fitting.fit import Fit
from engine.fitting.optimum import Optimum
from engine.fitting.options import DEFAULT_MODELS, METHODS, require_choice
from engine.fitting.rank_regression import regress_ranks
from engine.fitting.ranking import ranked
from engine.fitting.searching.search import Search, Starts, rung
from engine.fitting.space import Space
from engine.models.builder import find_model
from engine.models.distribution import Distribution, distribution
from engine.models.model import Model

Fixed = Mapping[str, float]

_ONLY_RATE = Note("rate-only", "A count of failures in a total time gives only the exponential, by likelihood.", True)


def fit(data: LifeData, model: str | Model, *, method: str = "mle", fix: Fixed | None = None) -> Fit:
    """The best true fit of one model. `fix` holds parameters at given values."""
    return Fitter([data], method).fits(find_model(model), fix)[0]


def compare(
    data: LifeData,
    models: Iterable[str | Model] = DEFAULT_MODELS,
    *,
    method: str = "mle",
    fix: Mapping[str, Fixed] | None = None,
) -> list[Fit]:
    """Fits of several models, best first. `fix` gives the fixed parameters by model id."""
    fitter, chosen = (
        Fitter([data], method),
        [find_model(model) for model in ([models] if isinstance(models, str) else models)],
    )
    return ranked(fitter.attempts(model, (fix or {}).get(model.id, {}))[0] for model in chosen)


class Fitter:
    """Fits a batch of samples as one array. Each gets the starts, and so the fit, that it would get alone."""

    def __init__(self, samples: Sequence[LifeData] | ExtendedLikelihood, method: str = "mle") -> None:
        require_choice("The method", method, METHODS)
        self._extended = samples if isinstance(samples, ExtendedLikelihood) else None
        self._samples = samples.samples if isinstance(samples, ExtendedLikelihood) else samples
        self._method = method
        if not all(isinstance(data, LifeData) for data in self._samples):
            raise InputError("The data must be a LifeData, as engine.load and engine.LifeData give.")

    @np.errstate(all="ignore")
    def fits(self, model: Model, fix: Fixed | None = None, starts: Starts | None = None) -> list[Fit]:
        """With `starts`, only those are climbed."""
        extras, fix = self._extended.extras if self._extended else (), dict(fix or {})
        fixed = {p.name: p.checked(fix.pop(p.name)) for p in extras if p.name in fix} | model.checked(fix)
        asked = Space(model, fixed, extras)
        if any(data.only_rate for data in self._samples) and (model.id, self._method) != ("exponential", "mle"):
            return [
                no_fit(asked, self._method, data, _ONLY_RATE)
                if data.only_rate
                else self._alone(data).fits(model, fix)[0]
                for data in self._samples
            ]
        if self._method in ("rrx", "rry"):
            return [self._regression(data, asked) for data in self._samples]
        if not asked.free and not self._extended:
            return [self._given(data, asked) for data in self._samples]
        plain = self._method == "mle" and not fixed and not self._extended
        if plain and model.id == "weibull" and all(map(has_shortcut, self._samples)):
            solved = solve_lives(self._samples)
            if all(solved):
                return [diagnose(asked, "mle", data, o) for data, o in zip(self._samples, solved) if o]
        shortfalls = [_shortfall(data, weighted, asked) for data, weighted in zip(self._samples, self._weighted)]
        optima: dict[int, Optimum] = {}
        for places, search in self._searches:
            if not all(shortfalls[index] for index in places):
                optima |= zip(places, search.optima(model, fixed, starts and [starts[index] for index in places]))
        return [
            no_fit(asked, self._method, data, shortfall) if shortfall else self._fit(index, asked, optima[index])
            for index, (data, shortfall) in enumerate(zip(self._samples, shortfalls))
        ]

    def attempts(self, model: Model, fix: Fixed) -> list[Fit]:
        """As `fits` of plain lives, but a sample that breaks the search has no estimate, and stops no other."""
        fixed = model.checked(fix)
        try:
            return self.fits(model, fixed)
        except (Cancelled, MemoryError):
            raise
        except Exception as error:
            logging.getLogger(__name__).debug("Fitting %s failed", model.id, exc_info=True)
            if len(self._samples) > 1:
                return [self._alone(data).attempts(model, fixed)[0] for data in self._samples]
            note = Note("search-failed", f"The search failed: {error}", warning=True)
            return [no_fit(Space(model, fixed), self._method, self._samples[0], note)]

    def _alone(self, data: LifeData) -> Fitter:
        return Fitter([data], self._method)

    @cached_property
    def _weighted(self) -> Sequence[WeightedAges]:
        return self._extended.weighted if self._extended else [WeightedAges.of(data) for data in self._samples]

    @cached_property
    def _points(self) -> dict[int, Points]:
        return {index: empirical_points(data) for index, data in enumerate(self._samples) if data.failures}

    @cached_property
    def _searches(self) -> list[tuple[list[int], Search]]:
        """Samples that would be searched in different ways alone are searched apart."""
        if self._extended:
            return [(list(range(len(self._samples))), Search(self._extended))]
        alike: dict[object, list[int]] = {}
        for index, (data, weighted) in enumerate(zip(self._samples, self._weighted)):
            if data.failures:
                alike.setdefault((rung(weighted.width), data.has_intervals, data.has_late_entry), []).append(index)
        return [(places, Search(self._criterion(places))) for places in alike.values()]

    def _criterion(self, places: Sequence[int]) -> Criterion:
        weighted = [self._weighted[index] for index in places]
        if self._method == "mle":
            return Likelihood(weighted)
        return SquaredError([self._samples[i] for i in places], [self._points[i] for i in places], weighted)

    def _fit(self, index: int, asked: Space, optimum: Optimum) -> Fit:
        data = self._samples[index]
        fit = diagnose(asked, self._method, data, optimum)
        if self._method == "mle" or fit.distribution is None:
            return fit
        sse = _sum_of_squares(fit.distribution, data, self._points[index])
        return replace(fit, sse=sse, loglik=finite(loglik_of(fit.distribution, data)))

    def _given(self, data: LifeData, asked: Space) -> Fit:
        """Every parameter is fixed, so there is only the score to find."""
        fit = self._from_values(data, asked, asked.fixed)
        if fit.loglik is None:
            return no_fit(asked, self._method, data, IMPOSSIBLE)
        if self._method == "lsq" and data.failures and fit.distribution:
            return replace(fit, sse=_sum_of_squares(fit.distribution, data, empirical_points(data)))
        return fit

    def _regression(self, data: LifeData, asked: Space) -> Fit:
        try:
            params, r2 = regress_ranks(data, asked.model, asked.fixed, on_ages=self._method == "rrx")
            return replace(self._from_values(data, asked, params), r2=finite(r2))
        except InputError as error:
            return no_fit(asked, self._method, data, Note("no-line", str(error), warning=True))

    def _from_values(self, data: LifeData, asked: Space, params: Fixed) -> Fit:
        life = distribution(asked.model, params)
        notes = tuple(general_notes(asked.model, data, len(asked.free), life))
        known = life.params, dict.fromkeys(life.params), notes, asked.fixed, finite(loglik_of(life, data))
        return Fit(asked.model, self._method, "ok", data.units, *known, distribution=life)


def _shortfall(data: LifeData, weighted: WeightedAges, asked: Space) -> Note | None:
    needed, free, ages = max(1, len(asked.free) - 1), asked.own, len(weighted.distinct_ages)
    if data.failures >= needed and ages >= free:
        return None
    found = f"{formatting.counted(data.failures, 'failure')} and {formatting.counted(ages, 'different age')}"
    wanted = f"{formatting.counted(needed, 'failure')} and {formatting.counted(free, 'different age')}"
    return Note("too-little-data", f"Too little data: it needs at least {wanted}, and there are {found}.", warning=True)


def _sum_of_squares(life: Distribution, data: LifeData, points: Points) -> float | None:
    ages, shares, weights = points
    entry = data.entry.min()
    return finite(
        float(weights @ (1 - (life.conditional_sf(ages - entry, entry) if entry else life.sf(ages)) - shares) ** 2)
    )
