"""Fits models to lives."""

from __future__ import annotations

import logging
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from engine.base import formatting
from engine.base.errors import Cancelled, InputError
from engine.base.notes import Note
from engine.data.lifedata import LifeData
from engine.fitting.diagnosis import diagnose, finite, general_notes, no_fit
from engine.fitting.fit import Fit
from engine.fitting.least_squares import Points, SquaredError, empirical_points, thinned
from engine.fitting.likelihood import Likelihood, row_logliks
from engine.fitting.optimum import Optimum
from engine.fitting.options import DEFAULT_MODELS, METHODS, require_choice
from engine.fitting.rank_regression import regress_ranks
from engine.fitting.ranking import ranked
from engine.fitting.search import Search
from engine.fitting.weibull import has_shortcut, solve_weibull
from engine.fitting.weighted_ages import WeightedAges
from engine.models.builder import find_model
from engine.models.distribution import Distribution, distribution
from engine.models.model import Model

Fixed = Mapping[str, float]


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
    return ranked(fit_each(data, models, method, fix or {}))


def fit_each(data: LifeData, models: Iterable[str | Model], method: str, fix: Mapping[str, Fixed]) -> Iterator[Fit]:
    """One model's trouble never stops the others."""
    fitter = Fitter([data], method)
    for model in [find_model(model) for model in ([models] if isinstance(models, str) else models)]:
        fixed = model.checked(fix.get(model.id, {}))
        try:
            yield fitter.fits(model, fixed)[0]
        except (Cancelled, MemoryError):
            raise
        except Exception as error:
            logging.getLogger(__name__).debug("Fitting %s failed", model.id, exc_info=True)
            yield no_fit(model, method, data, fixed, Note("search-failed", f"The search failed: {error}", warning=True))


class Fitter:
    """Fits a batch of samples as one array. Each gets the starts, and so the fit, that it would get alone."""

    def __init__(self, samples: Sequence[LifeData], method: str = "mle") -> None:
        require_choice("The method", method, METHODS)
        if not all(isinstance(data, LifeData) for data in samples):
            raise InputError("The data must be a LifeData, as engine.load and engine.LifeData give.")
        self._samples, self._method = samples, method

    @np.errstate(all="ignore")
    def fits(self, model: Model, fix: Fixed | None = None) -> list[Fit]:
        fixed = model.checked(fix or {})
        if self._method in ("rrx", "rry"):
            return [self._regression(data, model, fixed) for data in self._samples]
        if self._method == "mle" and model.id == "weibull" and not fixed and all(map(has_shortcut, self._samples)):
            solved = solve_weibull(self._samples)
            if all(solved):
                return [diagnose(model, "mle", data, fixed, o) for data, o in zip(self._samples, solved) if o]
        free = len(model.parameters) - len(fixed)
        if not free:
            return [self._given(data, model, fixed) for data in self._samples]
        shortfalls = [_shortfall(data, tally, free) for data, tally in zip(self._samples, self._tallies)]
        optima = {} if all(shortfalls) else dict(zip(self._searchable, self._search.optima(model, fixed)))
        return [
            no_fit(model, self._method, data, fixed, shortfall)
            if shortfall
            else self._fit(index, model, fixed, optima[index])
            for index, (data, shortfall) in enumerate(zip(self._samples, shortfalls))
        ]

    @cached_property
    def _tallies(self) -> list[WeightedAges]:
        return [WeightedAges.of(data) for data in self._samples]

    @cached_property
    def _searchable(self) -> list[int]:
        return [index for index, data in enumerate(self._samples) if data.failures]

    @cached_property
    def _points(self) -> dict[int, Points]:
        return {index: empirical_points(self._samples[index]) for index in self._searchable}

    @cached_property
    def _search(self) -> Search:
        tallies = [self._tallies[index] for index in self._searchable]
        if self._method == "mle":
            return Search(tallies, lambda bins: Likelihood([t.coarsened(bins) if bins else t for t in tallies]))
        samples = [self._samples[index] for index in self._searchable]
        points = [self._points[index] for index in self._searchable]
        return Search(tallies, lambda bins: SquaredError(samples, [thinned(p, bins) if bins else p for p in points]))

    def _fit(self, index: int, model: Model, fixed: Fixed, optimum: Optimum) -> Fit:
        data = self._samples[index]
        fit = diagnose(model, self._method, data, fixed, optimum)
        if self._method == "mle" or fit.distribution is None:
            return fit
        return replace(
            fit,
            sse=_sum_of_squares(fit.distribution, data, self._points[index]),
            loglik=_loglik(fit.distribution, data),
        )

    def _given(self, data: LifeData, model: Model, fixed: Fixed) -> Fit:
        """Every parameter is fixed, so there is only the score to find."""
        fit = self._from_values(data, model, fixed, fixed)
        if fit.loglik is None:
            note = Note("search-failed", "With the fixed values, some of these lives are impossible.", warning=True)
            return no_fit(model, self._method, data, fixed, note)
        if self._method == "lsq" and data.failures and fit.distribution:
            return replace(fit, sse=_sum_of_squares(fit.distribution, data, empirical_points(data)))
        return fit

    def _regression(self, data: LifeData, model: Model, fixed: Fixed) -> Fit:
        try:
            params, r2 = regress_ranks(data, model, fixed, on_ages=self._method == "rrx")
            return replace(self._from_values(data, model, fixed, params), r2=finite(r2))
        except InputError as error:
            return no_fit(model, self._method, data, fixed, Note("no-line", str(error), warning=True))

    def _from_values(self, data: LifeData, model: Model, fixed: Fixed, params: Fixed) -> Fit:
        life = distribution(model, params)
        notes = tuple(general_notes(model, data, len(params) - len(fixed), life))
        errors = dict.fromkeys(life.params)
        return Fit(
            model,
            self._method,
            "ok",
            data.units,
            life.params,
            errors,
            notes,
            fixed,
            _loglik(life, data),
            distribution=life,
        )


def _shortfall(data: LifeData, tally: WeightedAges, free: int) -> Note | None:
    needed, ages = max(1, free - 1), len(tally.distinct_ages)
    if data.failures >= needed and ages >= free:
        return None
    found = f"{formatting.counted(data.failures, 'failure')} and {formatting.counted(ages, 'different age')}"
    wanted = f"{formatting.counted(needed, 'failure')} and {formatting.counted(free, 'different age')}"
    return Note("too-little-data", f"Too little data: it needs at least {wanted}, and there are {found}.", warning=True)


def _loglik(life: Distribution, data: LifeData) -> float | None:
    return finite(float(row_logliks(life.model.form, life.coordinates, life.frame, data) @ data.count))


def _sum_of_squares(life: Distribution, data: LifeData, points: Points) -> float | None:
    ages, shares, weights = points
    entry = data.entry.min()
    return finite(
        float(weights @ (1 - (life.conditional_sf(ages - entry, entry) if entry else life.sf(ages)) - shares) ** 2)
    )
