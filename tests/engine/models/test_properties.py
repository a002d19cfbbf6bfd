"""What must hold of every model, at each of its presets and at seeded values around them."""

import pickle

import numpy as np
import pytest
from scipy import integrate, stats

from engine import MODELS, distribution
from engine.models.builder import find_model
from engine.models.presets import presets_of

JOINED = (
    "series(weibull,gompertz,lomax)",
    "mixture(lognormal,gamma)",
    "mixture(normal,weibull)",
    "compose(lomax,exp_power)",
    "poisson_min(gumbel)",
    "exponentiated(series(weibull,epsilon))",
)
SHARES = np.array([0.001, 0.05, 0.3, 0.6, 0.9, 0.99])


def nudged(model, values, random):
    links = {p.name: p.domain.link(np.float64(values[p.name])) for p in model.parameters}
    return {p.name: float(p.domain.unlink(links[p.name] + random.uniform(-0.1, 0.1))) for p in model.parameters}


@pytest.fixture(scope="module", params=[*MODELS, *JOINED])
def lives(request):
    model, random = find_model(request.param), np.random.default_rng(7)
    with np.errstate(divide="ignore"):
        return [distribution(model, nudged(model, values, random)) for _, values in presets_of(model)]


def ages_of(life, shares=SHARES):
    return life.ppf(shares * life.cdf(np.inf))


def area(function, life, low, high):
    """By scipy's tanh-sinh rule, in pieces that end at the piecewise models' corners and at age 0."""
    corners = [0.0, *(life.params.get(name, 0.0) for name in ("t1", "t2", "location"))]
    knots = np.unique(np.clip([low, high, *corners, *ages_of(life)], low, high))
    return integrate.tanhsinh(function, knots[:-1], knots[1:], rtol=1e-9, atol=1e-14, maxlevel=6).integral.sum()


def test_the_quantile_inverts_the_distribution_function(lives):
    for life in lives:
        shares = SHARES * life.cdf(np.inf)
        assert life.cdf(life.ppf(shares)) == pytest.approx(shares, rel=1e-7)
        assert life.sf(life.isf(1 - shares)) == pytest.approx(1 - shares, rel=1e-7)


def test_the_density_integrates_to_the_distribution_function(lives):
    for life in lives:
        low, high = ages_of(life)[[1, -2]]
        assert area(life.pdf, life, low, high) == pytest.approx(life.cdf(high) - life.cdf(low), rel=1e-7)


def test_the_hazard_is_the_slope_of_the_cumulative_hazard(lives):
    for life in lives:
        ages = ages_of(life)
        step = 1e-5 * np.minimum(life.cum_hazard(ages), 1) / life.hazard(ages)
        earlier, later = ages - step, ages + step
        slopes = (life.cum_hazard(later) - life.cum_hazard(earlier)) / (later - earlier)
        assert life.hazard(ages) == pytest.approx(slopes, rel=1e-4)


def test_the_functions_agree_with_each_other(lives):
    for life in lives:
        ages = ages_of(life)
        assert life.sf(ages) + life.cdf(ages) == pytest.approx(1)
        assert life.hazard(ages) == pytest.approx(life.pdf(ages) / life.sf(ages))
        assert life.reversed_hazard(ages) == pytest.approx(life.pdf(ages) / life.cdf(ages))
        assert life.conditional_sf(ages[-1] - ages[2], ages[2]) == pytest.approx(life.sf(ages[-1]) / life.sf(ages[2]))


def test_areas_under_the_curves(lives):
    for life in lives:
        first, age = life.ppf(1e-14), ages_of(life)[-2]
        assert life.restricted_mean(age) == pytest.approx(area(life.sf, life, 0, age), rel=1e-7)
        assert life.mit(age) == pytest.approx(area(life.cdf, life, first, age) / life.cdf(age), rel=1e-7)
        # Each life is the age, less the time spent failed before it, plus the time left after it.
        assert life.mean() == pytest.approx(age - life.cdf(age) * life.mit(age) + life.sf(age) * life.mrl(age))


def test_moments_are_averages_over_the_quantiles(lives):
    log_levels, step = np.linspace(-30, 5.5, 1500, retstep=True)
    weights = np.exp(log_levels - np.exp(log_levels)) * step
    for life in lives:
        ages = life.age_at(np.exp(log_levels))
        # The quantile leaps between two populations, which this plain sum follows badly.
        tolerance = 2e-2 if life.model.id.startswith("mixture") else 1e-4
        for order in (1, 2, 3):
            terms = np.minimum(ages, 1e100) ** order * weights
            if life.moment(order) == np.inf:
                assert ages[-1] > 1e100 or terms[-1] > terms[-2]
            elif terms[-1] < 1e-8 * terms.max():
                assert life.moment(order) == pytest.approx(terms.sum(), rel=tolerance)
        if life.moment(2) < np.inf:
            assert life.var() == pytest.approx(life.moment(2) - life.mean() ** 2)


def test_no_age_has_more_density_than_the_mode(lives):
    for life in lives:
        assert life.logpdf(life.mode()) >= life.logpdf(ages_of(life, np.linspace(0.001, 0.999, 400))).max() - 1e-9


def test_the_hazard_turns_at_its_turning_points_and_nowhere_else(lives):
    for life in lives:
        ages = ages_of(life, np.linspace(0.001, 0.99, 300))
        stretch = np.searchsorted(life.hazard_shape().turning_points, ages)
        for number in np.unique(stretch):
            changes = np.diff(np.log(life.hazard(ages[stretch == number])))
            assert (changes > -1e-9).all() or (changes < 1e-9).all()


def test_random_draws_follow_the_distribution(lives):
    for life in lives:
        draws = life.rvs(2000, random_state=3)
        shares = life.cdf(draws[draws < np.inf]) / life.cdf(np.inf)
        assert stats.kstest(shares, "uniform").pvalue > 0.001
        assert len(shares) / len(draws) == pytest.approx(life.cdf(np.inf), abs=0.03)


def test_a_distribution_keeps_its_values_and_crosses_to_another_process(lives):
    for life in lives:
        median = life.median()
        assert pickle.loads(pickle.dumps(life)).ppf(0.5) == median
        assert life.changed({}).params == pytest.approx(life.params)
