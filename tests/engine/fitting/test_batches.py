"""Many groups at once get the answers that each gets alone."""

import numpy as np
import pytest

import engine
from engine.analysis.fits.assessing import assess_each
from engine.fitting.bounds import bounds_each
from engine.fitting.criteria.likelihood import Likelihood
from engine.fitting.criteria.weighted_ages import WeightedAges
from engine.fitting.derivatives import around, differentiate
from engine.fitting.fitter import Fitter
from engine.fitting.space import Space
from engine.models.builder import find_model
from engine.models.distribution import stacked_lives
from engine.project.settings import Settings

MODELS = ("exponential", "weibull", "lognormal", "normal", "omega", "additive_weibull", "lomax")


@pytest.fixture(scope="module")
def groups(lives):
    kinds = [("bathtub", "suspended", 30), ("wear", "suspended", 40), ("hump", "complete", 25), ("hump", "late", 30)]
    return [*(lives(*kind) for kind in kinds), lives("wear", "inspected"), engine.LifeData([5.0], [np.inf])]


def ends(found):
    return found and [
        *found.params.values(),
        *found.b_lives.values(),
        *found.reliability.values(),
        found.mean or (0, 0),
    ]


def test_a_group_is_assessed_in_company_as_alone(groups):
    for data, together in zip(groups, assess_each(groups, MODELS, Settings())):
        for own, alone in zip(together, assess_each([data], MODELS, Settings())[0]):
            assert (own.fit.status, [n.code for n in own.notes]) == (alone.fit.status, [n.code for n in alone.notes])
            if life := own.life:
                assert own.fit.loglik == pytest.approx(alone.fit.loglik, abs=1e-6)
                assert (own.mean, own.b10) == pytest.approx((life.mean(), life.ppf(0.1)), rel=1e-9)
                assert (own.shape.name, own.pattern.shape) == (life.hazard_shape().name, alone.pattern.shape)
                assert own.shape.turning_points == pytest.approx(life.hazard_shape().turning_points)


@pytest.mark.parametrize("method", ["wald", "likelihood"])
@pytest.mark.parametrize("model", ["weibull", "omega"])
def test_bounds_in_company_are_those_alone(groups, model, method):
    fits = Fitter(groups).fits(find_model(model))
    together = bounds_each(fits, groups, method, ages=[30])
    assert any(together)
    for fit, data, own in zip(fits, groups, together):
        alone = engine.bounds(fit, data, method, ages=[30])
        assert own is alone is None or np.array(ends(own)) == pytest.approx(np.array(ends(alone)), rel=1e-4)


def test_lives_with_and_without_an_end_or_a_mean_share_a_stack():
    bends = (0.5, -0.2, -3.0)
    lives = [engine.distribution("gwf", {"alpha": 1, "theta": 1, "lambda": bend}) for bend in bends]
    ((_, stack),) = stacked_lives(lives)
    with np.errstate(all="ignore"):
        # It is the generalised Pareto: R = (1 - λt)^(1/λ).
        assert stack.moment(1)[:, 0] == pytest.approx([1 / 1.5, 1 / 0.8, np.inf])
        assert stack.age_at(np.zeros((1, 1)))[:, 0] == pytest.approx([-np.expm1(-bend) / bend for bend in bends])
        assert [shape.name for shape in stack.shapes()] == ["increasing", "decreasing", "decreasing"]


@pytest.mark.parametrize("model", ["hwep", "lomax_lindley", "weibull_lindley", "clfr", "series(weibull,gamma,lomax)"])
@np.errstate(all="ignore")
def test_derivatives_by_parts_are_those_of_the_whole(groups, model):
    likelihood, space = Likelihood([WeightedAges.of(data) for data in groups[1:4]]), Space(find_model(model))
    z, runs = np.random.default_rng(0).normal(0, 0.4, (3, len(space.free))), np.arange(3)
    objective, steps = likelihood.objective(space, runs), np.full(z.shape, 2e-4)
    values = objective(around(z, steps), runs)
    for by_parts, whole in zip(objective.exact(z, steps, runs), (values[:, 0], *differentiate(values, steps))):
        assert by_parts == pytest.approx(whole, rel=1e-4, abs=1e-4)
