"""Corrections against biases that are known in closed form."""

import numpy as np
import pytest

import engine
from engine import LifeData
from engine.simulation.bias import correct_bias

AGES = np.random.default_rng(4).weibull(2, 20) * 100
DATA = LifeData(AGES)


def corrected(data, model, **options):
    fit = engine.fit(data, model, **options)
    return fit, correct_bias(fit, data, 1)


def test_the_weibull_shape_has_the_published_bias():
    # Cordeiro and Klein (1994): 1.3795·shape/n, and scale·(0.5543/shape² − 0.3698/shape)/n.
    fit, better = corrected(DATA, "weibull")
    shape, scale = fit.params.values()
    assert shape - better.params["shape"] == pytest.approx(1.3795 * shape / 20, rel=0.01)
    assert scale - better.params["scale"] == pytest.approx(scale * (0.5543 / shape - 0.3698) / shape / 20, rel=0.02)
    assert better.distribution.params == better.params
    assert "Cox and Snell" in better.notes[-1].text
    assert correct_bias(better, DATA) is better


@pytest.mark.parametrize("entry", [0, 0.9 * AGES])
def test_an_exponential_rate_loses_one_part_in_n(entry):
    fit, better = corrected(LifeData(AGES, entry=entry), "exponential")
    assert better.params["rate"] == pytest.approx(fit.params["rate"] * 19 / 20, rel=1e-4)


def test_suspensions_are_allowed_for():
    # Failures over time at risk is a ratio, so the delta method gives its bias: rate·(p − x·e⁻ˣ)/(n·p²), x = rate·end.
    end = np.median(AGES)
    fit, better = corrected(LifeData(np.minimum(AGES, end), np.where(end > AGES, AGES, np.inf)), "exponential")
    rate = fit.params["rate"]
    x, p = rate * end, -np.expm1(-rate * end)
    assert rate - better.params["rate"] == pytest.approx(rate * (p - x * np.exp(-x)) / (20 * p * p), rel=0.01)


def test_a_fixed_parameter_stays():
    # With a known shape k, the scale is the k-th root of a mean of exponentials: its bias is scale·(1 − k)/(2nk²).
    fit, better = corrected(DATA, "weibull", fix={"shape": 2})
    assert better.params == pytest.approx({"shape": 2, "scale": fit.params["scale"] * (1 + 1 / 160)}, rel=1e-4)


def test_intervals_are_corrected_by_the_bootstrap():
    fit, better = corrected(DATA.with_resolution(1), "lognormal")
    assert better.params["sigma"] / fit.params["sigma"] == pytest.approx(1 + 3 / 80, abs=0.02)
    assert "the bootstrap" in better.notes[-1].text


def test_a_scale_far_beyond_the_data_is_corrected_on_the_log_scale():
    # With r failures among very many, shape·r/estimate is gamma(r), so ln(estimate) is too high by 1/(2r).
    ages = ((np.arange(25) + 0.5) / 25) ** 2
    fit, better = corrected(LifeData([*ages, 1], [*ages, np.inf], count=[1] * 25 + [20_000]), "weibull")
    assert "on the log scale" in better.notes[-1].text
    assert np.log(fit.params["shape"] / better.params["shape"]) == pytest.approx(1 / 50, rel=0.02)


def test_a_collapsed_fit_is_left_with_the_reason():
    fit, same = corrected(LifeData(np.random.default_rng(1).weibull(0.5, 30)), "tpl")
    assert (fit.status, same.params, same.notes[-1].code) == ("boundary", fit.params, "bias-not-corrected")
