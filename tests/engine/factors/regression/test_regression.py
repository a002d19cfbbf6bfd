import numpy as np
import pytest
from scipy import stats

import engine
from engine.base.errors import InputError

LOAD, KIND = np.tile([1.0, 2.0, 3.0], 20), np.repeat(["a", "b"], 30)
EFFECT = np.exp(-0.5 * LOAD + 0.4 * (KIND == "b"))
CHI2_95 = 3.841459


def every_kind(data):
    """A fifth each inspected, entered late, and counted twice."""
    place, failed = np.arange(len(data)) % 5, ~data.is_suspended
    inspected = failed & (place == 0)
    lower = np.where(inspected, np.floor(data.lower / 40) * 40, data.lower)
    return engine.LifeData(
        lower, np.where(inspected, lower + 40, data.upper), lower * (place == 1) / 2, 1 + (place == 2)
    )


@pytest.mark.parametrize("model", ["weibull", "lognormal", "loglogistic"])
def test_every_kind_of_censoring_gives_a_second_likelihoods_optimum_tests_and_bounds(model, stressed, reference):
    data = every_kind(stressed(EFFECT, end=150))
    found = engine.regress(data, {"load": LOAD, "kind": KIND}, model, use={"load": 0.5, "kind": "b"})
    full, reduced = reference(data, [LOAD, KIND == "b"], model), reference(data, [LOAD], model)
    assert found.status == "ok"
    assert found.loglik == pytest.approx(full.loglik, abs=1e-4)
    assert [effect.coefficient for effect in found.effects] == pytest.approx(full.params[2:], abs=1e-3)
    assert found.effects[1].p == pytest.approx(stats.chi2.sf(2 * (full.loglik - reduced.loglik), 1), rel=1e-2)
    for end in found.use.bounds["b10"]:
        assert full.deviance_of_b10(end, [0.5, 1]) == pytest.approx(CHI2_95, abs=0.02)


def test_the_weibulls_closed_form_holds_with_late_entry_and_lives_of_no_length(stressed, reference):
    own = stressed(EFFECT, end=150)
    data = engine.LifeData(own.lower, own.upper, own.lower * (np.arange(60) % 2) / 2)
    longer = engine.LifeData(np.r_[data.lower, 0], np.r_[data.upper, np.inf], np.r_[data.entry, 0])
    found, full = engine.regress(longer, {"load": np.r_[LOAD, 9]}, use={"load": 0}), reference(data, [LOAD])
    assert found.loglik == pytest.approx(full.loglik, abs=1e-4)
    assert full.deviance_of_b10(found.use.bounds["b10"][0], [0]) == pytest.approx(CHI2_95, abs=0.02)


@pytest.mark.parametrize("model", ["weibull", "lognormal"])
def test_large_data_reach_the_same_optimum_as_their_counts(model, stressed):
    few, times = stressed(EFFECT, end=150), 80
    rows = np.tile(np.arange(60), times)
    found = engine.regress(few.take(rows), {"load": LOAD[rows], "kind": KIND[rows]}, model, bounds="wald")
    counted = engine.regress(
        engine.LifeData(few.lower, few.upper, count=times), {"load": LOAD, "kind": KIND}, model, bounds="wald"
    )
    assert (found.status, found.loglik) == ("ok", pytest.approx(counted.loglik, abs=1e-3))
    assert found.effects[0].estimates[0].bounds == pytest.approx(counted.effects[0].estimates[0].bounds, rel=1e-3)


@pytest.mark.parametrize(
    ("header", "values", "use"),
    [
        ("temperature (C)", lambda c: c, 40),
        ("T_degF", lambda c: 1.8 * c + 32, 104),
        ("Kelvin", lambda c: c + 273.15, 313.15),
    ],
)
def test_an_exponentials_activation_energy_follows_from_two_mean_lives(header, values, use):
    data, celsius = engine.LifeData([900, 1100, 50, 150]), np.array([80.0, 80, 120, 120])
    found = engine.regress(
        data, {header: values(celsius)}, "exponential", laws={header: "arrhenius"}, use={header: use}
    )
    energy = np.log(1000 / 100) * 8.617333262e-5 / (1 / 353.15 - 1 / 393.15)
    assert found.effects[0].coefficient == pytest.approx(energy, rel=1e-4)
    assert found.life.mean() == pytest.approx(
        1000 * np.exp(energy / 8.617333262e-5 * (1 / 313.15 - 1 / 353.15)), rel=1e-3
    )


def test_a_calendar_year_and_its_offset_give_one_fit(stressed):
    data = stressed(EFFECT)
    near, far = (engine.regress(data, {"year": LOAD + zero}, use={"year": 2 + zero}) for zero in (0, 1e6))
    assert far.effects[0].coefficient == pytest.approx(near.effects[0].coefficient, rel=1e-5)
    assert far.use.bounds["b10"] == pytest.approx(near.use.bounds["b10"], rel=1e-4)


def test_a_bathtub_is_found_under_its_stretch():
    truth = engine.distribution("additive_weibull", {"shape1": 0.5, "scale1": 300, "shape2": 5, "scale2": 100})
    load = np.repeat([1.0, 2.0], 100)
    ages = truth.rvs(200, 1) * np.exp(-0.8 * load)
    found = engine.regress(engine.LifeData(ages), {"load": load}, "additive_weibull", use={"load": 0}, bounds="wald")
    assert found.status == "ok"
    assert found.loglik > np.sum(truth.logpdf(ages * np.exp(0.8 * load)) + 0.8 * load)
    assert found.effects[0].coefficient == pytest.approx(-0.8, abs=0.1)
    assert found.life.hazard(0.1) > found.life.hazard(25) < found.life.hazard(120)


def test_a_model_without_a_scale_is_given_one(stressed):
    """Chen's model with a scale is the modified Weibull extension."""
    data = stressed(EFFECT, shape=0.8)
    chen, extension = (engine.regress(data, {"load": LOAD}, model, bounds="wald") for model in ("chen", "mwex"))
    assert chen.loglik == pytest.approx(extension.loglik, abs=0.02)
    assert "scale-added" in [note.code for note in chen.notes]


def test_a_threshold_moves_with_the_coefficients():
    load = np.repeat([1.0, 2.0, 3.0], 50)
    ages = (80 + 100 * np.random.default_rng(0).weibull(2.5, 150)) * np.exp(-0.8 * load)
    found = engine.regress(engine.LifeData(ages), {"load": load}, "weibull3", use={"load": 0}, bounds="wald")
    params, stretch = found.life.params, np.exp(found.effects[0].coefficient * load)
    life = stats.weibull_min(params["shape"], params["location"] * stretch, params["scale"] * stretch)
    assert (found.status, found.loglik) == ("ok", pytest.approx(life.logpdf(ages).sum()))
    assert found.loglik > stats.weibull_min(2.5, 80 * np.exp(-0.8 * load), 100 * np.exp(-0.8 * load)).logpdf(ages).sum()


@pytest.mark.parametrize(
    ("factors", "options", "named"),
    [
        ({"load": np.ones(60)}, {}, "'load' has only one value"),
        ({"load": LOAD - 1}, {"laws": {"load": "power"}}, "'load' has the value 0"),
        ({"load": LOAD}, {"laws": {"load": "power"}, "use": {"load": -2}}, "used at -2"),
        ({"kind": KIND}, {"laws": {"kind": "linear"}}, "'kind' has the value 'a'"),
        ({"kind": KIND}, {"use": {"kind": "c"}}, "no level 'c'"),
        ({"heat": LOAD}, {"laws": {"heat": "arrhenius"}}, "--factor heat=arrhenius-c"),
        ({"heat (F)": LOAD}, {"laws": {"heat (F)": "arrhenius-c"}}, "is in °F"),
        ({"load": LOAD}, {"laws": {"load": "cubic"}}, "'cubic'"),
        ({"load": LOAD}, {"use": {"lode": 1}}, "'lode=1'"),
        ({"load": LOAD}, {"use": {"load": "1,500"}}, "plain number"),
        ({"load": LOAD * 1e300}, {}, "too large"),
        ({"load": LOAD[:5]}, {}, "one value for each"),
        ({"C": LOAD, "kind": KIND, "F": 1.8 * LOAD + 32}, {}, "'C' and 'F' are twins"),
    ],
)
def test_a_refusal_names_its_cause(factors, options, named, stressed):
    with pytest.raises(InputError) as refusal:
        engine.regress(stressed(EFFECT), factors, **options)
    assert named in str(refusal.value)
