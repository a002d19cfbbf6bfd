from functools import cache

import numpy as np
import pytest

import engine
import resources


@pytest.fixture(scope="session")
def example():
    return cache(lambda name: engine.load(resources.path("examples", f"{name}.csv")))


@pytest.fixture(scope="session")
def lives():
    """Seeded lives of a given hazard, as they would be seen under each kind of watch."""
    return _lives


def _lives(hazard, watch, units=40, seed=0):
    random = np.random.default_rng(seed)
    ages = {
        "bathtub": np.minimum(300 * random.weibull(0.6, units), 100 * random.weibull(5, units)),
        "hump": random.lognormal(4, 0.9, units),
        "wear": 100 * random.weibull(2.5, units),
    }[hazard]
    if watch == "complete":
        return engine.LifeData(ages)
    if watch == "inspected":
        lower = np.minimum(np.floor(ages / 12) * 12, 120)
        return engine.LifeData(lower, np.where(lower < 120, lower + 12, np.inf))
    entry = random.uniform(-30, 30, units).clip(0) if watch == "late" else np.zeros(units)
    removed = entry + random.uniform(0, 250, units)
    seen = ages > entry
    return engine.LifeData(np.minimum(ages, removed)[seen], np.where(ages < removed, ages, np.inf)[seen], entry[seen])
