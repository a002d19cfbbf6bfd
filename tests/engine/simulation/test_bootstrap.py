"""The bootstrap against exact distributions, and against published critical values."""

import pickle

import numpy as np
import pytest
from scipy import special, stats

import engine
from engine import LifeData
from engine.base.errors import Cancelled, InputError
from engine.base.progress import watched_by
from engine.simulation.bias import correct_bias
from engine.simulation.bootstrap import bootstrap, bootstrap_bounds
from engine.simulation.nodes import quick_mean
from resources import path

AARSET, GENERATORS = (
    LifeData(np.loadtxt(path("examples", f"{name}.csv"), skiprows=1)) for name in ("aarset", "generators")
)


def codes(result):
    return [note.code for note in result.notes]


def test_the_weibull_is_rejected_on_aarset():
    tested = bootstrap(engine.fit(AARSET, "weibull"), AARSET, 199, 1, test=True)
    assert (tested.p_ks, tested.p_ad, tested.p_cvm) == (1 / 200,) * 3


def test_the_p_value_agrees_with_stephens_table():
    # For an estimated Weibull, A²(1 + 0.2/√n) has its 10 % point at 0.637 and its 5 % point at 0.757. Here it is 0.658.
    assert 0.06 < bootstrap(engine.fit(GENERATORS, "weibull"), GENERATORS, 999, 1, test=True).p_ad < 0.12


def test_with_every_parameter_fixed_the_test_is_kolmogorovs():
    fit = engine.fit(GENERATORS, "exponential", fix={"rate": 0.4})
    exact = stats.kstest(GENERATORS.lower, stats.expon(scale=2.5).cdf).pvalue
    assert bootstrap(fit, GENERATORS, 999, 1, test=True).p_ks == pytest.approx(exact, abs=0.04)


def test_a_model_with_negative_ages_is_tested_on_its_whole_line():
    data = LifeData(np.abs(np.random.default_rng(3).normal(20, 11, 25)))
    expected = stats.goodness_of_fit(stats.norm, data.lower, statistic="ad", n_mc_samples=2000, rng=1).pvalue
    assert bootstrap(engine.fit(data, "normal"), data, 499, 1, test=True).p_ad == pytest.approx(expected, abs=0.1)


def test_intervals_have_only_the_ks_test_and_ties_are_said():
    tied = LifeData([1, 2, 3, 4], count=[10, 20, 15, 5])
    assert "bootstrap-ties" in codes(bootstrap(engine.fit(tied, "weibull"), tied, 19, test=True))
    rounded = tied.with_resolution(1)
    tested = bootstrap(engine.fit(rounded, "weibull"), rounded, 39, test=True)
    assert tested.p_ks > 0.05
    assert (tested.p_ad, tested.p_cvm, tested.notes) == (None, None, ())


def test_bounds_on_an_exponential_agree_with_the_exact_ones():
    fit, total = engine.fit(AARSET, "exponential"), AARSET.lower.sum()
    found = bootstrap_bounds(fit, bootstrap(fit, AARSET, 2000, 1), 0.9, ages=[10.0])
    low, high = stats.chi2.ppf([0.05, 0.95], 100) / (2 * total)
    assert found.params["rate"] == pytest.approx((low, high), rel=0.03)
    assert found.hazard[10.0] == pytest.approx((low, high), rel=0.03)
    assert found.mean == pytest.approx((1 / high, 1 / low), rel=0.03)
    assert found.b_lives[0.1] == pytest.approx(-np.log(0.9) / np.array([high, low]), rel=0.03)
    assert found.reliability[10.0] == pytest.approx(np.exp([-10 * high, -10 * low]), rel=0.01)


@pytest.mark.parametrize("method", ["mle", "lsq", "rrx"])
def test_refits_keep_the_method_and_the_fixed_parameters(method):
    fit = engine.fit(GENERATORS, "weibull", method=method, fix={"shape": 0.8})
    resampled, again, other = (bootstrap(fit, GENERATORS, 30, seed) for seed in (1, 1, 2))
    assert [life.params["shape"] for life in resampled.lives] == pytest.approx([0.8] * 30)
    assert list(bootstrap_bounds(fit, resampled).params) == ["scale"]
    assert np.array_equal(resampled.estimates, pickle.loads(pickle.dumps(again)).estimates)
    assert not np.array_equal(resampled.estimates, other.estimates)


def test_collapses_are_kept_and_counted():
    fit = engine.fit(AARSET, "clfr")
    resampled = bootstrap(fit, AARSET, 60, 1)
    assert (fit.status, len(resampled.lives), codes(resampled)) == ("boundary", 60, ["bootstrap-collapsed"])
    assert bootstrap_bounds(fit, resampled).params["lambda"][0] == 0


def test_an_end_that_settles_on_an_inspection_does_not_open_the_bounds():
    life = engine.distribution("epsilon", {"alpha": 0.1, "d": 10})
    ages = np.arange(11.0)
    data = LifeData(ages[:-1], ages[1:], count=np.rint(200 * np.diff(life.cdf(ages))))
    resampled = bootstrap(engine.fit(data, "epsilon"), data, 60, 1)
    assert resampled.estimates[:, 1] == pytest.approx([life.params["d"] for life in resampled.lives])


def test_samples_without_an_estimate_are_counted():
    data = LifeData([5, 10], [5, np.inf], count=[1, 50])
    resampled = bootstrap(engine.fit(data, "exponential"), data, 400, 1, test=True)
    assert len(resampled.lives) / 400 == pytest.approx(1 - np.exp(-1), abs=0.07)
    assert resampled.notes[0].text.startswith(f"{400 - len(resampled.lives)} of 400")


def test_large_data_use_the_normal_approximation_and_say_so():
    data = LifeData(np.random.default_rng(1).weibull(2, 20_000))
    fit = engine.fit(data, "weibull")
    resampled = bootstrap(fit, data, 999)
    assert codes(resampled) == ["bootstrap-normal"]
    assert resampled.estimates[:, 0].std() == pytest.approx(2 * 0.78 / 20_000**0.5, rel=0.08)


def test_a_corrected_fit_is_not_corrected_twice_by_its_bounds():
    fit = engine.fit(GENERATORS, "weibull")
    plain, corrected = (bootstrap_bounds(f, bootstrap(f, GENERATORS, 39)) for f in (fit, correct_bias(fit, GENERATORS)))
    assert plain.params == corrected.params


def test_no_fit_gives_no_bounds():
    data = LifeData([5], [np.inf])
    resampled = bootstrap(fit := engine.fit(data, "weibull"), data)
    assert (codes(resampled), bootstrap_bounds(fit, resampled).params) == (["no-bootstrap"], {})


def test_it_can_be_cancelled_and_refuses_too_few_runs():
    def cancel(_):
        raise Cancelled

    fit = engine.fit(AARSET, "weibull")
    with watched_by(cancel), pytest.raises(Cancelled):
        bootstrap(fit, AARSET)
    with pytest.raises(InputError, match="is 5; it must be a whole number from 19"):
        bootstrap(fit, AARSET, 5)


@pytest.mark.parametrize(
    ("model", "params", "mean"),
    [
        ("weibull", {"shape": 0.7, "scale": 3}, 3 * special.gamma(1 + 1 / 0.7)),
        ("lognormal", {"mu": 0, "sigma": 3}, np.exp(4.5)),
        ("lomax", {"shape": 1.2, "scale": 1}, 5),
        ("lomax", {"shape": 0.9, "scale": 1}, np.inf),
    ],
)
def test_the_quick_mean_is_the_mean(model, params, mean):
    assert quick_mean(engine.distribution(model, params)) == pytest.approx(mean, rel=2e-4)
