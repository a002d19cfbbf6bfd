import math

import numpy as np
import pytest
from scipy import optimize

import engine

INF = math.inf


def notes(fit):
    return {note.code: note for note in fit.notes}


def test_a_spike_is_set_aside_for_the_best_true_maximum(example):
    fit = engine.fit(example("generators"), "hwep")
    assert (fit.status, fit.loglik) == ("ok", pytest.approx(-68.193, abs=0.01))
    assert not notes(fit)["spike"].warning


@pytest.mark.parametrize(("alpha", "loglik"), [(100, -66.38), (1177.8, -63.95), (1e6, -57.21)])
def test_a_fixed_shape_may_rest_on_one_failure_with_a_warning(example, alpha, loglik):
    fit = engine.fit(example("generators"), "hwep", fix={"alpha": alpha})
    assert fit.loglik == pytest.approx(loglik, abs=0.01)
    assert notes(fit)["spike"].warning


def test_a_steep_part_on_many_failures_is_sound(example):
    fit = engine.fit(example("aarset"), "additive_weibull")
    assert (fit.status, fit.params["shape2"]) == ("ok", pytest.approx(82.3, abs=0.1))
    assert "narrow-part" not in notes(fit)


def test_a_steep_part_on_a_few_close_failures_is_called_out():
    ages = np.append(np.geomspace(1, 300, 30), [50.0, 50.2, 50.3, 50.5])
    fit = engine.fit(engine.LifeData(ages), "weibull_mixture")
    assert "only 4 failures" in notes(fit)["narrow-part"].text


def test_an_end_that_runs_onto_a_failure_gives_no_fit_until_times_are_rounded(example):
    fit = engine.fit(example("aarset"), "omega")
    assert (fit.status, fit.loglik, fit.distribution) == ("unbounded", None, None)
    rounded = engine.fit(example("aarset").with_resolution(0.1), "omega")
    assert rounded.loglik < 0
    assert "spike" not in notes(rounded)


@pytest.mark.parametrize("model", ["weibull", "lognormal", "gamma", "normal", "ged", "gompertz"])
def test_one_failure_after_all_suspensions_gives_no_fit(model):
    assert engine.fit(engine.LifeData([300, 500, 700, 900], [INF, INF, INF, 900]), model).status == "unbounded"


def test_a_collapse_names_the_simpler_model(example):
    fit = engine.fit(example("aarset"), "clfr")
    assert (fit.status, fit.collapsed_to.id, fit.free_parameters) == ("boundary", "lfr", 3)
    assert (fit.params["lambda"], fit.se["lambda"]) == (0, None)
    assert fit.params["alpha"] == pytest.approx(0.0136319, rel=1e-4)
    assert fit.collapsed_to.name in notes(fit)["collapse"].text


def test_matching_a_model_inside_its_range_is_no_collapse(lives):
    """With λ < 0 the generalized Weibull family is the power Lomax, whose shape is -1/λ."""
    own, inside = (engine.fit(lives("hump", "complete", 200), model) for model in ("gwf", "power_lomax"))
    assert (own.status, own.params["lambda"]) == ("ok", pytest.approx(-1 / inside.params["shape"], rel=1e-3))


@pytest.mark.parametrize("model", ["weibull3", "gwf"])
def test_pooling_does_not_move_the_failures_that_an_end_could_run_onto(model):
    random = np.random.default_rng(4)
    ages, vague = 150 + 100 * random.weibull(1.8, 300), random.random(300) < 0.5
    data = engine.LifeData(
        ages * (1 - vague * random.uniform(0, 0.5, 300)), ages * (1 + vague * random.uniform(0, 0.5, 300))
    )
    assert engine.fit(data, model).status == "ok"


def test_a_limit_keeps_only_the_parameters_that_settle(example):
    """As δ and γ go to 0, the Weibull-Lindley becomes H = k·(t/α + t²/2)^c."""
    ages = example("aarset").lower

    def minus_loglik(logs):
        k, alpha, c = np.exp(logs)
        z = ages / alpha + ages**2 / 2
        return -(np.log(k * c * z ** (c - 1) * (1 / alpha + ages)) - k * z**c).sum()

    best = optimize.minimize(minus_loglik, [-5, -3, 0], method="Nelder-Mead", options={"xatol": 1e-7, "maxiter": 3000})
    fit = engine.fit(example("aarset"), "weibull_lindley")
    _, alpha, c = np.exp(best.x)
    assert (fit.status, fit.loglik) == ("boundary", pytest.approx(-best.fun, abs=0.005))
    assert fit.params == pytest.approx({"c": c, "gamma": 0, "delta": 0, "alpha": alpha}, rel=0.02)
    assert "delta runs to 0" in notes(fit)["limit"].text


@pytest.mark.parametrize("model", ["ew", "generalized_gamma"])
def test_a_ridge_towards_a_limit_is_no_peak(example, model):
    """Both tend to F = (t/oldest)^k."""
    ages = example("aarset").lower
    k = -1 / np.log(ages / ages.max()).mean()
    fit = engine.fit(example("aarset"), model)
    assert fit.loglik == pytest.approx((np.log(k / ages) + k * np.log(ages / ages.max())).sum(), abs=0.01)
    assert (fit.status, set(fit.se.values())) == ("boundary", {None})


def test_a_plateau_is_no_peak():
    fit = engine.fit(engine.LifeData([2, 5], [5, INF], count=[10, 20]), "weibull")
    assert (fit.status, fit.loglik) == (
        "boundary",
        pytest.approx(10 * math.log(1 / 3) + 20 * math.log(2 / 3), abs=1e-3),
    )
    assert fit.params["shape"] is None


def test_closely_spaced_lives_are_no_spike():
    fit = engine.fit(engine.LifeData(np.random.default_rng(0).normal(1e6, 10, 30)), "generalized_gamma")
    assert fit.status == "ok"


def test_the_two_parameter_exponential_starts_at_the_first_failure():
    fit = engine.fit(engine.LifeData([105, 110, 130, 190, 420]), "weibull3", fix={"shape": 1})
    assert fit.status == "boundary"
    assert fit.params == pytest.approx({"shape": 1, "scale": 86, "location": 105}, rel=1e-3)


@pytest.mark.parametrize(("model", "fix"), [("weibull3", {"location": 105}), ("omega", {"d": 400})])
def test_fixed_values_that_rule_out_a_life_give_no_fit(model, fix):
    fit = engine.fit(engine.LifeData([105, 110, 130, 190, 420]), model, fix=fix)
    assert (fit.status, list(notes(fit))) == ("no-estimate", ["search-failed"])


@pytest.mark.parametrize(
    "data",
    [
        engine.LifeData([5, 6], [INF, INF]),
        engine.LifeData([5, 5, 5, 5]),
        engine.LifeData([0, 0, 0], [5, 6, 7]),
        engine.LifeData([3, 12, 24, 24], [3, 12, 24, INF], count=[1, 6, 5, 40]),
        engine.LifeData([0, 0, 1, 2, 3, 5, 8], [INF, 1, 1, 2, 3, 5, 8], [0, 0, 1, 0, 0, 5, 0]),
        engine.LifeData(np.geomspace(1e-12, 1e12, 20)),
    ],
    ids=["no failure", "one age", "all before", "ties", "age 0", "24 decades"],
)
def test_awkward_lives_get_a_fit_or_a_reason_from_every_model(data):
    for fit in engine.compare(data, engine.MODELS):
        assert "search-failed" not in notes(fit), fit.model.id
        assert (fit.loglik is None) == (fit.status in ("unbounded", "no-estimate")), fit.model.id
        assert fit.status == "ok" or fit.notes, fit.model.id
