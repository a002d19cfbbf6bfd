"""Likelihoods with extra parameters, against scipy's optimiser on the same formulas written out."""

import numpy as np
import pytest
from scipy import optimize, stats

from engine.data.lifedata import LifeData
from engine.fitting.bounding.scan import scanned_bounds
from engine.fitting.bounds import bounds
from engine.fitting.criteria.extended import ExtendedLikelihood
from engine.fitting.fitter import Fitter, fit
from engine.fitting.space import Extra
from engine.models.catalogue import MODELS
from engine.models.parameters import NOT_NEGATIVE, REAL
from engine.models.tables import rows_of

WEIBULL = MODELS["weibull"]
DROP = stats.chi2.ppf(0.95, 1) / 2


class Stretched(ExtendedLikelihood):
    """ln T = b·x + ln T₀"""

    def __init__(self, ages, x, failed=None):
        self.t, self.x, self.failed = ages, x, np.ones(len(x)) if failed is None else failed
        lives = LifeData(ages, np.where(self.failed, ages, np.inf))
        super().__init__([lives], [Extra("b", REAL, starts=(0,))])

    def loglik(self, at, samples):
        curve = at.curve(self.t * np.exp(-at["b"] * self.x))
        return (self.failed * (curve.log_hazard - at["b"] * self.x) - np.exp(curve.log_cum)).sum(axis=-1)


class StretchedWithDerivatives(Stretched):
    asked = 0

    def derivatives(self, at, samples):
        self.asked += 1
        shape, x = np.exp(at.x[0][:, 0]), self.x
        u = shape * (np.log(self.t / self.anchors[0, 0]) - at["b"][:, 0] * x)
        cum = np.exp(u + at.x[1][:, 0])
        slopes = np.stack([u, np.ones_like(u), -shape * x], axis=1)
        first = np.vecdot(slopes, 1 - cum[:, None])
        hessian = -(slopes * cum[:, None]) @ slopes.transpose(0, 2, 1)
        hessian[:, 0, ::2] += first[:, ::2]
        hessian[:, 2, 0] += first[:, 2]
        return self.loglik(at, samples)[:, 0], first + np.array([len(x), 0, 0]), hessian


class Unlike(ExtendedLikelihood):
    """Each row of a sample is an asset, whose rate has a gamma factor."""

    def __init__(self, *samples):
        self.t = np.array(samples)
        lives = [LifeData(ages.ravel(), ages.ravel()) for ages in samples]
        super().__init__(lives, [Extra("spread", NOT_NEGATIVE, starts=(0.5,))])

    def loglik(self, at, samples):
        _, assets, each = self.t.shape
        curve, spread = at.curve(rows_of(self.t, samples).reshape(-1, 1, assets * each)), at["spread"]
        cum = np.exp(curve.log_cum).reshape(*spread.shape[:2], assets, each).sum(axis=-1)
        survival = np.where(spread > 0, (1 / spread + each) * np.log1p(spread * cum), cum).sum(axis=-1)
        return curve.log_hazard.sum(axis=-1) + assets * np.log1p(spread * np.arange(each)).sum(axis=-1) - survival


def highest(function, start):
    found = optimize.minimize(lambda p: -function(*p), start, method="Nelder-Mead", options={"xatol": 1e-7})
    return -found.fun, found.x


@pytest.fixture
def stressed():
    random = np.random.default_rng(1)
    x = np.repeat([-1.0, 0.0, 1.0], 15)
    return 100 * np.exp(0.7 * x) * random.weibull(2, 45), x


@pytest.mark.parametrize("kind", [Stretched, StretchedWithDerivatives])
def test_a_regression_has_the_optimum_and_the_profile_bounds_of_a_direct_search(kind, stressed):
    ages, x = stressed

    def loglik(shape, log_b10, b):
        scale = np.exp(log_b10 + b * (x - 3)) / (-np.log(0.9)) ** (1 / shape)
        return stats.weibull_min.logpdf(ages, shape, scale=scale).sum()

    likelihood = kind(ages, x)
    (found,) = Fitter(likelihood).fits(WEIBULL)
    top, best = highest(loglik, [2, 5, 0.5])
    assert (found.status, found.free_parameters) == ("ok", 3)
    assert (found.loglik, found.params["shape"], found.params["b"]) == pytest.approx((top, *best[::2]), rel=1e-5)
    assert getattr(likelihood, "asked", 1)

    ranges = bounds(found, likelihood, stretch=lambda at: 3 * at["b"], derived={"twice": lambda at: 2 * at["b"]})
    for b10, b in zip(ranges.b_lives[0.1], ranges.params["b"]):
        assert top - highest(lambda shape, b, at=b10: loglik(shape, np.log(at), b), best[::2])[0] == pytest.approx(
            DROP, abs=0.01
        )
        assert top - highest(lambda *rest, at=b: loglik(*rest, at), best[:2])[0] == pytest.approx(DROP, abs=0.01)
    assert ranges.derived["twice"] == pytest.approx(2 * np.array(ranges.params["b"]), rel=1e-3)
    assert scanned_bounds(found, likelihood, "b") == pytest.approx(ranges.params["b"], rel=1e-3)


@pytest.mark.parametrize("model", ["exponential", "lognormal", "omega", "additive_weibull"])
def test_with_its_extras_fixed_at_nothing_any_model_fits_as_on_lives(model, stressed):
    (found,) = Fitter(Stretched(*stressed)).fits(MODELS[model], {"b": 0})
    plain = fit(LifeData(stressed[0], stressed[0]), model)
    assert (found.status, found.loglik) == (plain.status, pytest.approx(plain.loglik, abs=1e-4))


def test_given_starts_are_climbed(stressed):
    fitter = Fitter(Stretched(*stressed))
    (started,) = fitter.fits(WEIBULL, starts=[[{"shape": 1, "scale": 50}]])
    assert started.params == pytest.approx(fitter.fits(WEIBULL)[0].params, rel=1e-4)


def test_a_level_with_no_failure_runs_away_and_has_one_bound(stressed):
    ages, x = stressed[0], 1.0 * (stressed[1] > 0)
    likelihood = Stretched(ages, x, failed=1 - x)
    (found,) = Fitter(likelihood).fits(WEIBULL)
    low, high = scanned_bounds(found, likelihood, "b")
    assert (found.status, found.params["b"], high) == ("boundary", None, np.inf)

    def loglik(shape, scale):
        life = stats.weibull_min(shape, scale=scale * np.exp(low * x))
        return np.where(x, life.logsf(ages), life.logpdf(ages)).sum()

    assert found.loglik - highest(loglik, [2, 70])[0] == pytest.approx(DROP, abs=0.01)


def test_in_a_batch_each_sample_finds_its_own_spread_or_the_boundary():
    random = np.random.default_rng(2)
    alike = np.tile(random.weibull(2, 6), (8, 1)) * random.uniform(0.99, 1.01, (8, 6))
    unlike = random.weibull(2, (8, 6)) * np.geomspace(1, 10, 8)[:, None]
    likelihood = Unlike(alike, unlike)
    fits = Fitter(likelihood).fits(WEIBULL)
    assert [found.status for found in fits] == ["boundary", "ok"]
    assert (fits[0].params["spread"], fits[0].se["spread"], fits[0].collapsed_to) == (0, None, None)
    assert fits[0].loglik == pytest.approx(fit(likelihood.samples[0], "weibull").loglik)

    for sample, (found, ages) in enumerate(zip(fits, (alike, unlike))):
        low, high = bounds(found, likelihood, sample=sample).params["spread"]

        def loglik(shape, scale, ages=ages, size=1 / high):
            cum = ((ages / scale) ** shape).sum(axis=1)
            counted = stats.nbinom.logpmf(6, size, size / (size + cum)) + np.log(720 / cum**6)
            return counted.sum() + np.log(shape / scale * (ages / scale) ** (shape - 1)).sum()

        assert (low == 0) == (sample == 0)
        assert found.loglik - highest(loglik, [2, ages.mean()])[0] == pytest.approx(DROP, abs=0.01)
