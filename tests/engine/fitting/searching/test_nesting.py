"""Every model against those that it contains, or has as a limit."""

import numpy as np
import pytest

import engine
from engine.fitting.fitter import Fitter
from engine.models.builder import find_model, lies_inside
from engine.models.form import Ages

# Worked out from the formulas, apart from the catalogue's declarations.
MEMBERS = {
    "weibull": "exponential rayleigh",
    "gamma": "exponential",
    "generalized_gamma": "weibull lognormal gamma",
    "additive_weibull": "lfr",
    "weibull_ww": "lfr",
    "inmw": "rnmw",
    "omega": "epsilon",
    "ew": "weibull ged",
    "gpw": "weibull",
    "mwex": "gompertz exp_power chen",
    "oddw": "weibull",
    "ged": "exponential",
    "tpl": "lindley",
    "weibull_lindley": "tpl",
    "lomax_lindley": "tpl",
    "power_lomax": "loglogistic lomax",
    "weibull_lomax": "lomax gompertz",
}
JOINED = engine.join("exponentiated", "gompertz")
AGES = np.array([0.05, 0.3, 0.6])


def sample(seed):
    """31 units of a gently rising hazard, on which flexible models mostly run to their limits."""
    random = np.random.default_rng(seed)
    ages, removed = random.gamma(1.4, 8, 31), random.uniform(0, [15, 200][seed % 2], 31)
    return engine.LifeData(np.minimum(ages, removed), np.where(ages < removed, ages, np.inf))


def test_the_catalogue_declares_every_member():
    for model, members in MEMBERS.items():
        assert set(members.split()) <= {limit.model for limit in engine.MODELS[model].limits}


@pytest.mark.parametrize("model", [*(m for m in engine.MODELS.values() if m.limits), JOINED], ids=lambda m: m.id)
def test_a_limit_inside_the_range_gives_the_simpler_models_curve(model):
    random = np.random.default_rng(0)
    for limit in model.limits:
        simpler = find_model(limit.model)
        values = {p.name: float(p.domain.unlink(random.uniform(0.1, 0.6))) for p in simpler.parameters}
        assert set(limit.parameters(values)) <= {p.name for p in model.parameters}
        if lies_inside(model, limit):
            same = engine.distribution(model, model.values_at(limit, values))
            assert same.sf(AGES) == pytest.approx(engine.distribution(simpler, values).sf(AGES)), limit.model


def test_the_lomax_lindley_tends_to_the_two_parameter_lindley():
    model, tpl = engine.MODELS["lomax_lindley"], {"delta": 0.8, "alpha": 0.4}
    delta = model.values_at(model.limits[-1], tpl)["delta"]
    near = engine.distribution(model, {"shape": 1e7 * (tpl["delta"] - delta), "scale": 1e7, "delta": delta})
    assert near.sf(10 * AGES) == pytest.approx(engine.distribution("tpl", tpl).sf(10 * AGES), rel=1e-5)


@pytest.mark.parametrize("model", [m for m in engine.MODELS.values() if m.same_as], ids=lambda m: m.id)
def test_a_respelled_model_has_the_coordinates_and_limits_of_its_original(model):
    original = engine.MODELS[model.same_as]
    x, ages = list(np.random.default_rng(0).normal(size=(len(model.parameters), 1))), Ages.of(AGES)
    own, other = (each.form.curve(x, ages) for each in (model, original))
    assert own.log_cum == pytest.approx(other.log_cum)
    assert own.log_hazard == pytest.approx(other.log_hazard)
    assert [limit.model for limit in model.limits] == [limit.model for limit in original.limits]


def test_no_usual_model_trails_one_that_it_contains_or_is_ok_at_a_limit():
    fitter, collapses = Fitter([sample(seed) for seed in (*range(30, 60), 143)]), set()
    for model in map(find_model, ("additive_weibull", "omega", "clfr", "weibull_lindley", "lomax_lindley")):
        for limit in model.limits:
            for fit, simpler in zip(fitter.fits(model), fitter.fits(find_model(limit.model))):
                covered = not limit.only_if or (simpler.status == "ok" and limit.only_if(simpler.params))
                if covered and fit.distribution and simpler.distribution:
                    least = 5e-4 if fit.status == "ok" and not lies_inside(model, limit) else -2e-3
                    assert fit.loglik > simpler.loglik + least, (model.id, limit.model)
                collapses.add((model.id, fit.collapsed_to and fit.collapsed_to.id))
    assert {("additive_weibull", "lfr"), ("lomax_lindley", "tpl")} <= collapses


@pytest.mark.parametrize("suspended", [[], [0.1, 0.2]])
def test_ages_that_differ_only_by_rounding_fit_as_ties(suspended):
    def statuses(failures):
        data = engine.LifeData([*failures, *suspended], [*failures, *[np.inf] * len(suspended)])
        return {fit.model.id: fit.status for fit in engine.compare(data, ["weibull", "lognormal", "gamma", "normal"])}

    assert statuses([0.1 + 0.2, 0.3, 0.7 - 0.4, 0.3]) == statuses([0.3] * 4)
    assert statuses([0.3] * 4)["weibull"] != "ok"
