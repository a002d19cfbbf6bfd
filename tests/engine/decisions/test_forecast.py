import numpy as np
import pytest
from scipy import stats

from engine import distribution
from engine.decisions.forecast import Fleet, expected_failures, forecast


def weibull(shape, scale=1000):
    return distribution("weibull", {"shape": shape, "scale": scale})


def fleet_of(ages, counts=1, *names):
    return Fleet(np.array(ages, dtype=float), np.ones(len(ages)) * counts, names)


def test_a_cohort_fails_binomially():
    result = forecast(weibull(2), fleet_of([800], 10), 200, confidence=0.9)
    assert result.expected == pytest.approx(3.0232, abs=1e-4)
    assert result.interval == stats.binom(10, 0.30232).interval(0.9)


@pytest.mark.parametrize("horizon", [300, 20_000])
def test_spares_for_a_constant_hazard_are_poisson(horizon):
    result = forecast(weibull(1), fleet_of([0, 500, 900], 10), horizon)
    mean = 30 * horizon / 1000
    assert result.expected_replacements == pytest.approx(mean, rel=1e-3)
    assert result.spares == pytest.approx(stats.poisson(mean).ppf(0.95), rel=0.004)


@pytest.mark.parametrize("shape", [0.5, 3])
def test_spares_agree_with_following_every_unit(shape):
    rng, ages = np.random.default_rng(0), np.array([0, 300, 900, 1500.0])
    first = 1000 * ((ages / 1000) ** shape + rng.exponential(size=(20_000, 4))) ** (1 / shape) - ages
    times = np.cumsum([first, *1000 * rng.weibull(shape, (30, 20_000, 4))], axis=0)
    totals = (times <= 2000).sum(axis=(0, 2))
    result = forecast(weibull(shape), fleet_of(ages), 2000, service_level=0.9)
    assert result.expected_replacements == pytest.approx(totals.mean(), rel=0.01)
    assert result.spares == pytest.approx(np.quantile(totals, 0.9), abs=1)


def test_the_units_most_at_risk_are_named():
    fleet = fleet_of([10, 900, 400], 1, ["a", "b", "c"], ["seal", "seal", ""])
    assert [unit.name for unit in forecast(weibull(2), fleet, 50).at_risk] == ["b / seal", "c", "a / seal"]
    assert forecast(weibull(0.5), fleet, 50).at_risk[0].name == "a / seal"


def test_resamples_widen_the_interval_and_the_seed_fixes_it():
    fleet, resamples = fleet_of([800], 1000), [weibull(2, scale) for scale in (800, 1000, 1200)]
    plain, wide, again = (forecast(weibull(2), fleet, 200, resamples=each) for each in ((), resamples, resamples))
    assert wide.interval[0] < plain.interval[0] < plain.interval[1] < wide.interval[1]
    assert wide == again


def test_cohorts_stand_for_a_large_fleet():
    fleet = fleet_of(np.random.default_rng(0).exponential(400, 50_000))
    exact = expected_failures(weibull(3), fleet, 100)
    assert expected_failures(weibull(3), fleet.cohorts, 100) == pytest.approx(exact, rel=1e-3)


def test_edges_of_a_forecast():
    assert forecast(weibull(2), fleet_of([]), 10).expected == 0
    assert forecast(weibull(2), fleet_of([5], 3), 1e9).spares is None
    assert forecast(distribution("epsilon", {"alpha": 0.01, "d": 50}), fleet_of([60], 2), 1).interval == (2, 2)
