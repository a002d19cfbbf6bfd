"""The other methods, goodness of fit and ranking."""

import numpy as np
import pytest
from scipy import optimize, stats

import engine
from engine.fitting.ranking import recommend, standings


def test_least_squares_reproduces_the_omega_paper(example):
    printed = {"omega": 0.00955201, "gwf": 0.0098978, "mw": 0.0114379, "gpw": 0.0133275, "rnmw": 0.037103}
    fits = engine.compare(example("motherboards"), printed, method="lsq")
    assert [fit.model.id for fit in fits] == list(printed)
    assert [fit.sse for fit in fits] == pytest.approx(list(printed.values()), rel=1e-4)
    assert fits[0].params == pytest.approx({"alpha": 0.0692, "beta": 0.6746, "d": 304.2}, rel=2e-3)
    assert fits[0].aicc is None


@pytest.mark.parametrize("units", [30, 20_000])
def test_least_squares_on_exact_lives_uses_median_ranks(lives, units):
    data = lives("wear", "complete", units)
    shares = (np.arange(units) + 0.7) / (units + 0.4)
    best, _ = optimize.curve_fit(lambda t, k, s: -np.expm1(-((t / s) ** k)), np.sort(data.lower), shares, (2, 100))
    assert list(engine.fit(data, "weibull", method="lsq").params.values()) == pytest.approx(best, rel=1e-4)


@pytest.mark.parametrize("method", ["lsq", "rrx", "rry"])
@pytest.mark.parametrize("watch", ["suspended", "late", "inspected"])
def test_every_method_recovers_the_truth_under_every_watch(lives, method, watch):
    fit = engine.fit(lives("wear", watch, 3000), "weibull", method=method)
    assert fit.params == pytest.approx({"shape": 2.5, "scale": 100}, rel=0.12)


def test_rank_regression_is_a_line_through_median_ranks(lives):
    data = lives("wear", "complete", 15)
    logs, scores = np.log(np.sort(data.lower)), np.log(-np.log1p(-(np.arange(15) + 0.7) / 15.4))
    on_x, on_y = stats.linregress(scores, logs), stats.linregress(logs, scores)
    fit = engine.fit(data, "weibull", method="rrx")
    assert fit.params == pytest.approx({"shape": 1 / on_x.slope, "scale": np.exp(on_x.intercept)})
    assert fit.r2 == pytest.approx(on_x.rvalue**2)
    assert engine.fit(data, "weibull", method="rry").params["shape"] == pytest.approx(on_y.slope)
    assert engine.fit(data, "hwep", method="rrx").status == "no-estimate"


def test_goodness_on_complete_data_is_the_textbook_one(lives):
    data = lives("wear", "complete")
    fit = engine.fit(data, "weibull")
    shares, rank = fit.distribution.cdf(np.sort(data.lower)), np.arange(1, 41)
    found = engine.goodness_of_fit(fit, data)
    assert found.ks == pytest.approx(stats.kstest(shares, "uniform").statistic)
    assert found.cvm == pytest.approx(stats.cramervonmises(shares, "uniform").statistic)
    assert found.ad == pytest.approx(-40 - ((2 * rank - 1) * np.log(shares * (1 - shares[::-1]))).mean())


def test_goodness_under_a_common_suspension_age_is_pettitt_and_stephens(lives):
    ages = np.sort(lives("wear", "complete").lower)
    data = engine.LifeData(np.minimum(ages, 90), np.where(ages < 90, ages, np.inf))
    fit = engine.fit(data, "weibull")
    shares, last, r = fit.distribution.cdf(ages[ages < 90]), fit.distribution.cdf(90), data.failures
    cvm = ((shares - (np.arange(r) + 0.5) / 40) ** 2).sum() + r / (12 * 40**2) + 40 / 3 * (last - r / 40) ** 3
    found = engine.goodness_of_fit(fit, data)
    assert (found.cvm, found.textbook_p) == (pytest.approx(cvm), None)


def test_intervals_allow_only_the_largest_gap(lives):
    data = lives("wear", "inspected")
    found = engine.goodness_of_fit(engine.fit(data, "weibull"), data)
    assert (found.ad, found.cvm, found.textbook_p) == (None, None, None)
    assert 0 < found.ks < 0.2


@pytest.mark.parametrize("watch", ["complete", "suspended", "late", "inspected"])
def test_only_a_wrong_model_is_called_poor(lives, watch):
    data = lives("wear", watch, 300)
    verdicts = [engine.goodness_of_fit(engine.fit(data, model), data).poor for model in ("weibull", "exponential")]
    assert verdicts == [False, True]


def test_rounding_alone_does_not_make_a_fit_poor(lives):
    data = engine.LifeData(np.round(lives("wear", "complete", 1000).lower / 15).clip(0.25) * 15)
    assert not engine.goodness_of_fit(engine.fit(data, "weibull"), data).poor


def test_ranking_puts_no_fit_last_and_counts_a_twin_once(example):
    fits = engine.compare(example("aarset"), ["omega", "weibull_ww", "weibull", "additive_weibull", "clfr"])
    assert [fit.model.id for fit in fits] == ["additive_weibull", "weibull_ww", "clfr", "weibull", "omega"]
    assert (fits[0].aic, fits[0].aicc, fits[0].bic) == pytest.approx((420.193, 421.082, 427.841), abs=1e-3)
    table = standings(fits)
    assert (table["additive_weibull"].weight, table["omega"].weight) == (pytest.approx(1), None)


def test_the_simplest_sound_fit_near_the_best_is_recommended(example):
    # The gamma's AICc is 484.64 and the exponential's 484.26; the clfr's is lower, but it has collapsed.
    assert recommend(engine.compare(example("aarset"), ["gamma", "clfr", "exponential"])).model.id == "exponential"
    # The Gompertz leads the exponential by 9.
    assert recommend(engine.compare(example("aarset"), ["gompertz", "exponential"])).model.id == "gompertz"
