"""What must hold for every model of the catalogue, on seeded lives."""

from functools import cache

import numpy as np
import pytest

import engine
from engine.fitting.fitter import Fitter
from engine.fitting.space import Space
from engine.models.form import Ages

CASES = [("bathtub", "suspended"), ("hump", "late"), ("wear", "inspected")]


def fit_all(data):
    return {fit.model.id: fit for fit in engine.compare(data, engine.MODELS)}


@pytest.fixture(scope="module")
def fitted(lives):
    return cache(lambda case: (lives(*case), fit_all(lives(*case))))


@pytest.mark.parametrize(("case", "factor"), list(zip(CASES, [1e-6, 3600, 1e9])))
def test_rescaling_time_rescales_the_fit(fitted, case, factor):
    data, fits = fitted(case)
    for model, scaled in fit_all(
        engine.LifeData(data.lower * factor, data.upper * factor, data.entry * factor)
    ).items():
        fit = fits[model]
        if fit.model.depends_on_unit:
            continue
        assert scaled.status == fit.status, model
        if fit.distribution:
            assert scaled.loglik + data.is_exact.sum() * np.log(factor) == pytest.approx(fit.loglik, abs=0.01), model
        if fit.status == "ok":
            assert scaled.distribution.ppf(0.1) == pytest.approx(factor * fit.distribution.ppf(0.1), rel=1e-3), model


def test_counts_equal_repeated_rows_in_any_order_and_on_every_run(lives):
    data, random = lives("bathtub", "late", 20), np.random.default_rng(0)
    counts = random.integers(1, 4, len(data))
    counted = fit_all(engine.LifeData(data.lower, data.upper, data.entry, counts))
    for model, fit in fit_all(data.take(random.permutation(np.repeat(np.arange(len(data)), counts)))).items():
        assert (fit.status, fit.params, fit.aicc) == (counted[model].status, counted[model].params, counted[model].aicc)


@pytest.mark.parametrize("case", CASES)
def test_a_model_never_fits_worse_than_one_that_it_contains(fitted, case):
    _, fits = fitted(case)
    for model, fit in fits.items():
        for simpler in [limit.model for limit in fit.model.limits if not limit.only_if]:
            if fit.distribution and fits[simpler].distribution:
                assert fit.loglik >= fits[simpler].loglik - 0.005, (model, simpler)


@pytest.mark.parametrize("case", CASES)
def test_the_reported_likelihood_is_that_of_the_reported_parameters(fitted, case):
    data, fits = fitted(case)
    for model, fit in fits.items():
        if fit.status == "ok" and None not in fit.params.values():
            life = engine.distribution(model, fit.params)
            outlived = np.where(data.is_suspended, 0, life.sf(data.upper))
            seen = np.where(data.is_exact, life.pdf(data.lower), life.sf(data.lower) - outlived)
            seen += life.cdf(0) * (data.lower == 0)  # an interval from 0 takes in the normal's negative ages
            reached = np.where(data.entry > 0, life.sf(data.entry), 1)
            assert np.log(seen / reached).sum() == pytest.approx(fit.loglik, abs=1e-5), model


@pytest.mark.parametrize("case", CASES)
def test_parts_that_can_trade_places_come_in_order(fitted, case):
    _, fits = fitted(case)
    for model, name in {"weibull_mixture": "scale", "additive_weibull": "shape"}.items():
        assert fits[model].status != "ok" or fits[model].params[f"{name}1"] < fits[model].params[f"{name}2"]


def test_fixing_a_parameter_at_its_best_value_changes_nothing(fitted):
    data, fits = fitted(CASES[0])
    fitter = Fitter([data])
    for model, fit in fits.items():
        name, value = next(iter(fit.params.items()))
        if fit.status == "ok" and value and not fit.model.form.rugged:
            assert fitter.fits(fit.model, {name: value})[0].loglik == pytest.approx(fit.loglik, abs=1e-4), model


@pytest.mark.parametrize("model", engine.MODELS.values(), ids=engine.MODELS)
@np.errstate(all="ignore")
def test_fixed_parameters_stay_fixed_wherever_the_search_goes(model):
    frame, random = Ages.of(np.array([3.0, 0.5])), np.random.default_rng(0)
    linked = model.form.linked(list(random.normal(0, 0.5, (len(model.parameters), 1))), frame)
    for parameter in model.parameters if len(model.parameters) > 1 else ():
        space = Space(model, {parameter.name: parameter.domain.unlink(linked[parameter.name]).item()})
        held = model.form.linked(space.expand(random.normal(0, 0.5, (20, len(space.free))), frame), frame)
        possible = held[parameter.name][np.isfinite(held[parameter.name])]
        assert len(possible)
        assert possible == pytest.approx(linked[parameter.name].item()), parameter.name


def test_facg_contains_the_gompertz_only_where_its_theta_is_positive():
    shares = (np.arange(25) + 0.5) / 25
    for a, b, is_contained in ((0.01, 0.5, True), (2.0, 0.5, False)):
        data = engine.LifeData(np.log1p(-b / a * np.log1p(-shares)) / b)
        facg, gompertz = (engine.fit(data, model) for model in ("facg", "gompertz"))
        assert facg.params["theta"] is None or facg.params["theta"] >= 0
        assert facg.loglik >= gompertz.loglik - 1e-3 or not is_contained
