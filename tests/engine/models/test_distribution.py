"""Distributions against reference values, scipy's own, and closed forms."""

import json
import math
import pickle
from pathlib import Path

import numpy as np
import pytest
from scipy import special, stats

from engine import MODELS, InputError, distribution
from engine.models.builder import find_model

POINTS = json.loads((Path(__file__).parents[2] / "data" / "points.json").read_text())


def life_of(model, *values):
    return distribution(model, dict(zip(find_model(model).order.split(), values, strict=True)))


@pytest.mark.parametrize("model", POINTS)
def test_reference_points(model):
    reference = POINTS[model]
    life = distribution(model, reference["params"])
    for point in reference["points"]:
        assert life.cum_hazard(point["t"]) == pytest.approx(point["cum_hazard"], rel=1e-6, abs=0)
        assert life.hazard(point["t"]) == pytest.approx(point["hazard"], rel=1e-6, abs=0)
    assert life.mean() == pytest.approx(reference["mean"] or math.inf, rel=1e-6)


def test_the_catalogue_has_every_reference_model():
    assert set(POINTS) <= set(MODELS)


TWINS = [
    (("weibull", 0.4, 30), stats.weibull_min(0.4, scale=30)),
    (("weibull3", 2.5, 3, 100), stats.weibull_min(2.5, 100, 3)),
    (("rayleigh", 1e-6), stats.rayleigh(scale=1e-6)),
    (("lognormal", 9, 1.5), stats.lognorm(1.5, scale=math.exp(9))),
    (("loglogistic", 4.5, 7), stats.fisk(4.5, scale=7)),
    (("gamma", 0.2, 5), stats.gamma(0.2, scale=5)),
    (("gamma", 400, 5), stats.gamma(400, scale=5)),
    (("generalized_gamma", 0, 0.25, -0.5), stats.gengamma(4, -2, scale=2)),
    (("normal", -20, 3), stats.norm(-20, 3)),
    (("gumbel", 50, 8), stats.gumbel_l(50, 8)),
    (("lomax", 4.2, 10), stats.lomax(4.2, scale=10)),
    (("power_lomax", 3, 2, 10), stats.burr12(2, 3, scale=10)),
    (("gwf", 0.5, 1, 2), stats.genpareto(-2, scale=2)),
]


@pytest.mark.parametrize(("ours", "theirs"), TWINS, ids=[str(ours) for ours, _ in TWINS])
def test_against_scipy(ours, theirs):
    life, shares = life_of(*ours), np.array([1e-12, 1e-4, 0.3, 0.99])
    moments = life.mean(), life.var(), life.skewness(), life.kurtosis()
    assert moments[:2] == pytest.approx(theirs.stats("mv"), rel=1e-8, abs=0)
    assert moments[2:] == pytest.approx(theirs.stats("sk"), rel=1e-7, abs=1e-9)
    assert life.ppf(shares) == pytest.approx(theirs.ppf(shares), rel=1e-8, abs=0)
    assert life.isf(1e-40) == pytest.approx(theirs.isf(1e-40), rel=1e-8)


@pytest.mark.parametrize("order", [0, 0.3, 2.5, 7])
def test_moments_of_any_order(order):
    assert life_of("weibull", 0.8, 20).moment(order) == pytest.approx(20**order * math.gamma(1 + order / 0.8))


@pytest.mark.parametrize("scale", [1e-200, 1e200])
def test_skewness_survives_a_variance_that_no_float_holds(scale):
    assert life_of("weibull", 2, scale).skewness() == pytest.approx(stats.rayleigh().stats("s"))


@pytest.mark.parametrize(
    ("life", "first_infinite"),
    [
        (("lomax", 1, 5), 1),
        (("lomax", 2, 5), 2),
        (("loglogistic", 3, 5), 3),
        (("power_lomax", 0.5, 7, 5), 4),
        (("gwf", 1, 1, -0.5), 2),
        (("generalized_gamma", 0, 0.5, -1), 2),
        (("transmuted_power_lomax", 1, 1.5, 1, 1), 3),
        (("weibull_defective", 0.999, 2, 5), 1),
        (("mixture(weibull,lomax)", 2, 5, 1.5, 5, 0.999), 2),
        (("compose(lomax,normal)", 0.75, 1, 10, 2), 2),
    ],
    ids=str,
)
def test_infinite_moments(life, first_infinite):
    life = life_of(*life)
    assert life.moment(first_infinite - 1) < math.inf
    named = [life.mean(), life.var(), life.skewness(), life.kurtosis()]
    assert life.moment(first_infinite) == named[first_infinite - 1] == math.inf
    assert math.isnan(life.skewness()) == (first_infinite <= 2)
    assert (life.mrl(1) == math.inf) == (life.restricted_mean(math.inf) == math.inf) == (first_infinite == 1)


def test_moments_of_two_populations_far_apart():
    life = life_of("mixture(normal,gamma)", 5, 0.01, 4, 1e6, 0.999)
    for order in (1, 2, 3):
        expected = 0.999 * stats.norm(5, 0.01).moment(order) + 0.001 * stats.gamma(4, scale=1e6).moment(order)
        assert life.moment(order) == pytest.approx(expected)


def test_a_mean_that_barely_exists():
    assert life_of("lomax", 1.001, 1).mean() == pytest.approx(1000)


@pytest.mark.parametrize(
    ("life", "mode"),
    [
        (("weibull", 3, 10), 10 * (2 / 3) ** (1 / 3)),
        (("weibull", 1, 10), 0),
        (("weibull3", 0.5, 10, 7), 7),
        (("lognormal", 0, 5), math.exp(-25)),
        (("gamma", 1e6, 1), 1e6 - 1),
        (("gumbel", -30, 2), -30),
        (("lindley", 0.25), 3),
        (("epsilon", 0.01, 10), 10),
        (("weibull_mixture", 0.2, 40, 1, 3, 100), (39 / 40) ** (1 / 40)),
        (("compose(weibull3,exponential)", 0.5, 1, 3, 0.1), 30),
    ],
    ids=str,
)
def test_mode(life, mode):
    assert life_of(*life).mode() == pytest.approx(mode, rel=1e-5, abs=0)


@pytest.mark.parametrize(
    ("life", "name", "turns"),
    [
        (("exponential", 3), "constant", []),
        (("gamma", 1, 3), "constant", []),
        (("weibull", 1.001, 3), "increasing", []),
        (("lomax", 2, 3), "decreasing", []),
        (("loglogistic", 3, 10), "hump", [10 * 2 ** (1 / 3)]),
        (("mw", 0.1, 0.25, 0.02), "bathtub", [(0.5 - 0.25) / 0.02]),
        (("chen", 0.01, 0.4), "bathtub", [1.5**2.5]),
        (("omega", 0.1, 0.5, 10), "bathtub", [10 / 3]),
        (("additive_weibull", 0.5, 1, 2, 1), "bathtub", [0.25]),
        (("piecewise_weibull", 0.01, 20, 20, 0.5, 2), "bathtub", [20]),
        (("series(weibull,gompertz)", 0.5, 1, 1 / (4 * math.e), 1), "bathtub", [1]),
    ],
    ids=str,
)
def test_hazard_shape(life, name, turns):
    shape = life_of(*life).hazard_shape()
    assert (shape.name, list(shape.turning_points)) == (name, pytest.approx(turns, rel=1e-5))
    assert (shape.bottom is None) == (name != "bathtub")


def test_hazard_shape_between_two_ages():
    life = life_of("mw", 0.1, 0.25, 0.02)
    assert life.hazard_shape((1, 10)).name == "decreasing"
    assert life.hazard_shape((15, 90)).name == "increasing"
    assert life.hazard_shape((1, 13), least_change=0.05).name == "decreasing"


def test_residual_life_in_the_far_tail():
    ages = np.array([0, 1, 10, 100, 3000, 1e4, 1e8])
    assert life_of("weibull", 2, 1).mrl(ages) == pytest.approx(
        special.erfcx(ages) * math.sqrt(math.pi) / 2, rel=1e-6, abs=0
    )
    ages = np.array([0, 50, 1e10, 1e200])
    assert life_of("lomax", 3, 10).mrl(ages) == pytest.approx((10 + ages) / 2)
    assert life_of("gwf", 0.1, 1, 1).mrl([-2, 4, 10 - 1e-6, 11]) == pytest.approx([7, 3, 5e-7, 0], rel=1e-6)


def test_inactivity_time_in_the_far_tail():
    ages = np.array([1e-3, 1e-30, 1e-200])
    assert life_of("weibull", 5, 1).mit(ages) == pytest.approx(ages / 6, rel=1e-7, abs=0)
    z = np.array([0, -5, -24, -26, -39, -41, -900])
    area_over_share = z + math.sqrt(2 / math.pi) / special.erfcx(-z / math.sqrt(2))
    assert life_of("normal", 1000, 1).mit(1000 + z) == pytest.approx(area_over_share, rel=1e-6)
    assert life_of("exponential", 1).mit([0, 1e9, math.inf]) == pytest.approx([0, 1e9 - 1, math.inf])


def test_restricted_mean():
    ages = np.array([0, 1e-12, 3, 1e5, math.inf])
    assert life_of("exponential", 0.5).restricted_mean(ages) == pytest.approx(-2 * np.expm1(-ages / 2), abs=0, rel=1e-8)
    assert life_of("lomax", 1, 1).restricted_mean(1e50) == pytest.approx(math.log(1e50))
    assert life_of("weibull3", 2, 1, 10).restricted_mean(4) == 4


def test_the_ends_of_the_range():
    life = life_of("omega", 0.1, 0.5, 10)
    assert life.ppf([0, 1]) == pytest.approx([0, 10])
    assert np.isnan(life.ppf([-0.1, 1.1, math.nan])).all()
    assert (life.cdf([-1, 11]).tolist(), life.pdf([-1, 11]).tolist()) == ([0, 1], [0, 0])
    assert life_of("weibull_defective", 0.3, 2, 10).median() == math.inf
    assert life_of("series(weibull3,gompertz)", 2, 5, 1, 0.1, 0.1).ppf(1) == math.inf


def test_arrays_keep_their_shape_and_numbers_give_floats():
    life, ages = life_of("weibull", 2, 5), np.arange(1.0, 7).reshape(2, 3)
    for function in (life.pdf, life.mrl, life.mit, life.restricted_mean, life.age_at):
        assert function(ages).shape == (2, 3)
        assert function([]).shape == (0,)
        assert type(function(2)) is float
        assert math.isnan(function(math.nan))


@pytest.mark.parametrize("life", [("omega", 1e-31, 0.6, 120), ("gamma", 1e-12, 1), ("lognormal", 1000, 1)], ids=str)
def test_degenerate_values_still_get_answers(life):
    life = life_of(*life)
    assert life.mode() >= 0 and life.mean() >= 0
    assert life.hazard_shape().name != "constant"


@pytest.mark.parametrize(("k", "n"), [(1, 1), (1, 7), (3, 7), (7, 7), (400, 1000)])
def test_order_statistics_of_the_exponential_are_sums_of_spacings(k, n):
    kth, spacings = life_of("exponential", 0.1).order_statistic(k, n), 10 / np.arange(n - k + 1, n + 1)
    assert (kth.mean(), kth.var()) == pytest.approx((spacings.sum(), (spacings**2).sum()))
    assert kth.hazard(1e6) == pytest.approx(0.1 * (n - k + 1))
    assert pickle.loads(pickle.dumps(kth)).median() == kth.median()


@pytest.mark.parametrize(("k", "n"), [(2, 5), (40, 50)])
def test_order_statistics_of_the_uniform_are_beta(k, n):
    kth, beta, ages = life_of("gwf", 1, 1, 1).order_statistic(k, n), stats.beta(k, n - k + 1), [1e-9, 0.01, 0.5, 0.9999]
    assert kth.logpdf(ages) == pytest.approx(beta.logpdf(ages))
    assert kth.sf(ages) == pytest.approx(beta.sf(ages), rel=1e-8, abs=0)
    assert kth.ppf([1e-6, 0.5]) == pytest.approx(beta.ppf([1e-6, 0.5]))


def test_the_first_of_many_weibulls_is_a_weibull_even_where_its_reliability_underflows():
    first, ages = life_of("weibull", 2, 10).order_statistic(1, 100), np.array([0, 1e-170, 1, 26, 1000])
    assert first.cum_hazard(ages) == pytest.approx(ages**2, rel=1e-9, abs=0)
    assert first.hazard(ages) == pytest.approx(2 * ages, rel=1e-9, abs=0)


def test_the_parts_of_a_series_sum_to_its_hazard():
    parts = dict(life_of("lfr", 0.5, 2).part_hazards([1, 3]))
    assert parts == {("alpha",): pytest.approx([0.5, 0.5]), ("beta",): pytest.approx([2, 6])}
    assert life_of("weibull", 2, 1).part_hazards([1]) == []


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: life_of("weibull", -2, 1), "shape is -2; it must be above 0"),
        (lambda: life_of("weibull", 2, math.inf), "scale is inf; it must be above 0"),
        (lambda: life_of("weibull", "two", 1), "shape is 'two'; it must be a number"),
        (lambda: life_of("normal", math.nan, 1), "mu is nan; it must be any finite number"),
        (lambda: life_of("ww", 0.5, 1), "alpha is 0.5; it must be above 0.5"),
        (lambda: life_of("tpl", 1, -0.1), "alpha is -0.1; it must be 0 or more"),
        (lambda: life_of("weibull_defective", 1, 1, 1), "fraction is 1; it must be above 0 and below 1"),
        (lambda: life_of("transmuted_power_lomax", 1, 1, 1, 2), "q is 2; it must be from -1 to 1"),
        (lambda: life_of("piecewise_weibull", 1, 50, 20, 0.5, 2), "t2 is 20; it must be at least t1, which is 50"),
        (lambda: life_of("exponentiated(piecewise_omega)", 1, 2, 5, 0.5, 2, 5, 1), "d_1 is 5; it must be above t2_1"),
        (lambda: life_of("weibull", 1e30, 0.04), "beyond the range of numbers"),
        (lambda: distribution("weibull", {"shape": 2}), "needs a value for scale"),
        (lambda: distribution("weibull", {"beta": 2}), "no parameter 'beta'. Its parameters are shape, scale"),
        (lambda: life_of("normal", 0, 1).moment(0.5), "order of a moment is 0.5"),
        (lambda: life_of("lindley", 1).order_statistic(6, 5), "number is 6; it must be a whole number from 1 to the 5"),
        (lambda: life_of("lindley", 1).order_statistic(1, 2.5), "number of units is 2.5"),
    ],
)
def test_impossible_values_are_named_with_their_range(call, message):
    with pytest.raises(InputError, match=message):
        call()
