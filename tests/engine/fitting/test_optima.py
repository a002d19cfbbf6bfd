"""The search against optima found apart from it: by 50 to 120 starts, confirmed in 60-digit arithmetic."""

import json
from pathlib import Path

import numpy as np
import pytest
from scipy import optimize, stats

import engine
from engine.base.errors import Cancelled
from engine.base.progress import watched_by
from engine.fitting.fitter import Fitter

BEST = json.loads((Path(__file__).parents[2] / "data" / "best_fits.json").read_text())


@pytest.mark.parametrize("name", BEST)
def test_every_model_reaches_its_best_known_fit(example, name):
    for fit in engine.compare(example(name), BEST[name]):
        best = BEST[name][fit.model.id]
        assert fit.loglik == pytest.approx(best["loglik"], abs=0.01), fit.model.id
        assert fit.status == best.get("status", fit.status), fit.model.id
        if best.get("status") == "ok":
            assert fit.params == pytest.approx(best["params"], rel=5e-3), fit.model.id


@pytest.mark.parametrize("watch", ["complete", "suspended", "late", "inspected"])
def test_the_likelihood_serves_every_kind_of_data(lives, watch):
    data = lives("wear", watch)

    def loglik(logs):
        life = stats.gamma(np.exp(logs[0]), scale=np.exp(logs[1]))
        seen = np.where(data.is_exact, life.pdf(data.lower), life.sf(data.lower) - life.sf(data.upper))
        return np.log(seen / life.sf(data.entry)).sum()

    best = optimize.minimize(lambda logs: -loglik(logs), [1, 3], method="Nelder-Mead", options={"xatol": 1e-7})
    fit = engine.fit(data, "gamma")
    assert fit.loglik == pytest.approx(-best.fun, abs=1e-6)
    assert list(fit.params.values()) == pytest.approx(np.exp(best.x), rel=1e-4)


@pytest.mark.parametrize("resolution", [None, 0.001])
def test_large_data_are_fitted_as_exactly_as_small(resolution):
    ages = np.random.default_rng(1).lognormal(4, 0.9, 50_000)
    data = engine.LifeData(ages).with_resolution(resolution) if resolution else engine.LifeData(ages)
    fit, logs = engine.fit(data, "lognormal"), np.log(ages)
    assert fit.params == pytest.approx({"mu": logs.mean(), "sigma": logs.std()}, rel=1e-6)
    assert fit.se["mu"] == pytest.approx(logs.std() / np.sqrt(len(ages)), rel=1e-3)
    exact = stats.lognorm(logs.std(), scale=np.exp(logs.mean())).logpdf(ages).sum()
    assert fit.loglik == pytest.approx(exact + len(ages) * np.log(resolution or 1), abs=1e-3)


def test_a_slight_second_cause_is_found_in_large_data():
    random = np.random.default_rng(2)
    ages = np.minimum(100 * random.weibull(2, 40_000), 3e6 * random.weibull(0.6, 40_000))
    fit = engine.fit(engine.LifeData(ages), "additive_weibull")
    truth = engine.fit(engine.LifeData(ages), fit.model, fix={"shape1": 0.6, "scale1": 3e6, "shape2": 2, "scale2": 100})
    assert fit.status == "ok"
    assert fit.loglik >= truth.loglik


def test_the_weibull_shortcut_agrees_with_scipy(lives):
    data = lives("wear", "suspended", 60_000)
    censored = stats.CensoredData.right_censored(data.lower, data.is_suspended)
    shape, _, scale = stats.weibull_min.fit(censored, 2.5, floc=0, scale=100)
    assert engine.fit(data, "weibull").params == pytest.approx({"shape": shape, "scale": scale}, rel=1e-4)


@pytest.mark.parametrize("model", ["weibull", "clfr", "additive_weibull"])
def test_a_batch_gives_each_sample_its_own_fit(lives, model):
    samples = [lives("bathtub", watch, units) for watch in ("complete", "late", "inspected") for units in (25, 90)]
    samples.insert(2, engine.LifeData([5, 6], [np.inf, np.inf]))
    for data, fit in zip(samples, Fitter(samples).fits(engine.MODELS[model]), strict=True):
        alone = engine.fit(data, model)
        assert (fit.status, fit.loglik) == (alone.status, pytest.approx(alone.loglik, abs=1e-3))


def test_a_joined_model_fits_like_its_catalogued_twin(example):
    twin = engine.fit(example("aarset"), engine.join("mixture", "weibull", "weibull"))
    assert (twin.status, twin.loglik) == ("ok", pytest.approx(BEST["aarset"]["weibull_mixture"]["loglik"], abs=0.01))


def test_a_search_can_be_cancelled(example):
    def cancel(_):
        raise Cancelled

    with watched_by(cancel), pytest.raises(Cancelled):
        engine.compare(example("aarset"), ["hwep"])
