import math

import numpy as np
import pytest
from scipy import optimize, special, stats

import engine
from engine.fitting.criteria.weibull import weibayes_scale

DROP = stats.chi2.ppf(0.95, 1) / 2


def crossings(profile, estimate, reach=3.0):
    """Where a profile log-likelihood of a positive quantity has fallen by just enough."""
    ends = (estimate / reach, estimate * reach)
    return tuple(optimize.brentq(lambda v: profile(v) - profile(estimate) + DROP, estimate, end) for end in ends)


@pytest.mark.parametrize("units", [12, 20_000])
def test_bounds_on_an_exponential_are_the_textbook_ones(units):
    ages = np.random.default_rng(0).exponential(50, units)
    data, rate = engine.LifeData(ages), 1 / ages.mean()
    fit = engine.fit(data, "exponential")
    wald = rate * np.exp(np.array([-1, 1]) * 1.959964 / math.sqrt(units))
    ratio = np.array(crossings(lambda v: units * math.log(v) - v * ages.sum(), rate))
    for method, rates in {"wald": wald, "likelihood": ratio}.items():
        found = engine.bounds(fit, data, method, ages=[30])
        assert found.params["rate"] == pytest.approx(rates, rel=1e-4)
        assert found.hazard[30] == pytest.approx(rates, rel=1e-4)
        assert found.mean == pytest.approx(1 / rates[::-1], rel=1e-4)
        assert found.b_lives[0.1] == pytest.approx(-math.log(0.9) / rates[::-1], rel=1e-4)
        assert found.reliability[30] == pytest.approx(np.exp(-30 * rates[::-1]), rel=1e-4)


def test_likelihood_ratio_bounds_on_a_weibull_match_a_plain_profile(lives):
    data = lives("wear", "suspended", 25)
    fit = engine.fit(data, "weibull")

    def loglik(shape, scale):
        life = stats.weibull_min(shape, scale=scale)
        return np.where(data.is_exact, life.logpdf(data.lower), life.logsf(data.lower)).sum()

    def profile(scale_of):
        return lambda v: -optimize.minimize_scalar(lambda k: -loglik(k, scale_of(v, k)), bounds=(0.3, 12)).fun

    found, life = engine.bounds(fit, data), fit.distribution
    b10 = profile(lambda age, shape: age / (-math.log(0.9)) ** (1 / shape))
    mean = profile(lambda mean, shape: mean / special.gamma(1 + 1 / shape))
    assert found.b_lives[0.1] == pytest.approx(crossings(b10, life.ppf(0.1)), rel=1e-3)
    assert found.mean == pytest.approx(crossings(mean, life.mean()), rel=1e-3)
    assert found.title == "95 % likelihood-ratio bounds"


def test_standard_errors_of_a_lognormal_are_the_textbook_ones(lives):
    data = lives("hump", "complete")
    sigma = np.log(data.lower).std()
    assert engine.fit(data, "lognormal").se == pytest.approx({"mu": sigma / 40**0.5, "sigma": sigma / 80**0.5}, 1e-4)


@pytest.mark.parametrize("model", ["weibull3", "omega", "hwep", "clfr", "gwf", "weibull_mixture", "lomax"])
@pytest.mark.parametrize("method", ["wald", "likelihood"])
def test_bounds_hold_the_estimate_and_stay_in_range(lives, model, method):
    data = lives("wear", "suspended", 30, seed=6)
    fit = engine.fit(data, model)
    found, life = engine.bounds(fit, data, method, ages=[0, 40, 100]), fit.distribution
    for name, (low, high) in found.params.items():
        domain = fit.model.parameter(name).domain
        assert domain.low <= low <= fit.params[name] <= high <= domain.high
    assert list(found.reliability) == [40, 100]
    assert all(0 <= low < life.sf(age) < high <= 1 for age, (low, high) in found.reliability.items())
    assert 0 <= found.b_lives[0.1][0] < life.ppf(0.1) < found.b_lives[0.1][1]
    assert 0 <= found.mean[0] < life.mean() < found.mean[1]


def test_a_bound_does_not_follow_a_spike(example):
    data = example("generators")
    fit = engine.fit(data, "omega")
    found, wald = engine.bounds(fit, data), engine.bounds(fit, data, "wald")
    assert found.title == "95 % likelihood-ratio and Wald bounds"
    assert wald.params["beta"][0] / 2 < found.params["beta"][0] <= wald.params["beta"][0] * 1.001
    # The Weibull, at -68.69 against -67.73, cannot be ruled out.
    assert found.params["d"] == (data.oldest, math.inf)


def test_a_moving_end_does_not_cut_the_mean_short(lives):
    """Every Weibull within the drop is an omega too."""
    data = lives("wear", "suspended", 30, seed=6)
    omega, weibull = engine.fit(data, "omega"), engine.fit(data, "weibull")
    left = stats.chi2.cdf(2 * (DROP - omega.loglik + weibull.loglik), 1)
    assert omega.status == "ok"
    assert engine.bounds(omega, data).mean[1] >= 0.999 * engine.bounds(weibull, data, confidence=left).mean[1]


def test_a_fit_at_a_limit_has_no_bounds(example):
    assert engine.bounds(engine.fit(example("aarset"), "ew"), example("aarset")) is None


def test_the_weibayes_bound_needs_no_failure():
    assert weibayes_scale(engine.LifeData([1000] * 4, [math.inf] * 4), 2, 0.9) == pytest.approx(1318.0, abs=0.05)
    one_failure = engine.LifeData([500, 1000], [500, math.inf], [0, 600])
    exposure = 500**2 + 1000**2 - 600**2
    assert weibayes_scale(one_failure, 2, 0.9) == pytest.approx((2 * exposure / stats.chi2.ppf(0.9, 4)) ** 0.5)
