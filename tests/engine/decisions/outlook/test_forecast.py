import numpy as np
import pytest

from engine import distribution
from engine.decisions.grounds.forecast import Fleet, expected_failures


def weibull(shape, scale=1000):
    return distribution("weibull", {"shape": shape, "scale": scale})


def fleet_of(ages, counts=1, *names):
    return Fleet(np.array(ages, dtype=float), np.ones(len(ages)) * counts, names)


def test_cohorts_stand_for_a_large_fleet():
    fleet = fleet_of(np.random.default_rng(0).exponential(400, 50_000))
    exact = expected_failures(weibull(3), fleet, 100)
    assert expected_failures(weibull(3), fleet.cohorts, 100) == pytest.approx(exact, rel=1e-3)
