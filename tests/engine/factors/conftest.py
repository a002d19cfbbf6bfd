"""Lives with factors, and a second likelihood for them that shares nothing with the product's."""

import numpy as np
import pytest
from scipy import optimize, stats

import engine
from engine.factors.design.columns import Columns
from engine.reading.files.source import Source
from engine.reading.read import read
from engine.reading.recipes.recipe import Recipe

STANDARD = {"weibull": stats.gumbel_l, "lognormal": stats.norm, "loglogistic": stats.logistic}


class Reference:
    """ln T = matrix · coefficients + σ · ε, by scipy. Its parameters are ln σ, the intercept and the coefficients."""

    def __init__(self, data, columns, model="weibull"):
        self.data, self.error = data, STANDARD[model]
        self.matrix = np.column_stack([np.ones(len(data)), *columns])
        self.params, self.loglik = self.highest(lambda params: params, np.r_[0, 5, np.zeros(len(columns))])

    def at(self, params):
        data, sigma, centre = self.data, np.exp(params[0]), self.matrix @ params[1:]
        lower, upper, entry = ((np.log(ages) - centre) / sigma for ages in (data.lower, data.upper, data.entry))
        exact = self.error.logpdf(lower) - np.log(sigma * data.lower)
        between = np.log(self.error.sf(lower) - self.error.sf(upper))
        return data.count @ (np.where(data.lower == data.upper, exact, between) - self.error.logsf(entry))

    def highest(self, params_of, start):
        with np.errstate(all="ignore"):
            best = optimize.minimize(
                lambda free: -np.nan_to_num(self.at(params_of(free)), nan=-1e9, neginf=-1e9), start
            )
        return best.x, -best.fun

    def deviance_of_b10(self, b10, use):
        def params_of(free):
            intercept = np.log(b10) - np.exp(free[0]) * self.error.ppf(0.1) - np.dot(use, free[1:])
            return np.r_[free[0], intercept, free[1:]]

        return 2 * (self.loglik - self.highest(params_of, np.delete(self.params, 1))[1])


@pytest.fixture(scope="session")
def reference():
    return Reference


@pytest.fixture(scope="session")
def stressed():
    """Call it for Weibull lives with these factors on them, suspended at `end`."""

    def lives(factors, shape=2.0, end=np.inf, seed=0):
        ages = 200 * np.asarray(factors) * np.random.default_rng(seed).weibull(shape, len(factors))
        return engine.LifeData(np.minimum(ages, end), np.where(ages < end, ages, np.inf))

    return lives


@pytest.fixture(scope="session")
def columns_in():
    def columns(text, **options):
        reading = read([Source("file.csv", text.replace("|", "\n").encode())], Recipe.from_options(**options))
        return Columns.of(reading.lives, reading)

    return columns
