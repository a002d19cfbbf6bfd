import math
from dataclasses import astuple

import numpy as np
import pytest

from engine import MODELS, InputError, distribution
from engine.models.comparison import stochastic_orders
from engine.models.distribution import Distribution
from engine.models.exploration import Scene, Sweep, editable, explore, values_near

WEIBULL, VALUES = MODELS["weibull"], {"shape": 2.0, "scale": 100.0}


def weibull(shape, scale):
    return distribution("weibull", {"shape": shape, "scale": scale})


@pytest.mark.parametrize(
    ("first", "second", "last_age", "expected"),
    [
        (weibull(2, 110), weibull(2, 100), 300, ("first", "first", "first")),
        (weibull(1, 50), distribution("exponential", {"rate": 0.02}), 300, ("equal", "equal", "equal")),
        (weibull(2, 100), weibull(1, 100), 300, ("neither", "neither", "neither")),
        # These reliabilities cross at 100 and their hazards at 50; the ratio of their densities peaks at 100.
        (weibull(2, 100), weibull(1, 100), 90, ("first", "neither", "first")),
        (weibull(2, 100), weibull(1, 100), 45, ("first", "first", "first")),
        # The omega's density ends at d, but first falls below the Weibull's.
        (distribution("omega", {"alpha": 1, "beta": 1, "d": 5}), weibull(1, 1), 8, ("second", "second", "neither")),
        (weibull(1, 9), distribution("weibull3", {"shape": 1, "scale": 9, "location": 5}), 40, ("second",) * 3),
    ],
)
def test_stochastic_orders(first, second, last_age, expected):
    assert astuple(stochastic_orders(first, second, last_age)) == expected


def test_a_sweep_tabulates_its_curves_and_the_main_one():
    found = explore(Scene(WEIBULL, VALUES, last_age=200, sweep=Sweep("shape", (3, 0.5, 2))))
    assert found.table_ages.tolist() == list(range(0, 201, 20))
    assert [subject.label for subject, _ in found.table] == ["β = 0.5", "β = 2", "β = 3"]
    for shape, (_, shares) in zip((0.5, 2, 3), found.table):
        assert shares == pytest.approx(np.exp(-((found.table_ages / 100) ** shape)))


def test_a_bad_sweep_or_order_leaves_the_main_curve():
    found = explore(Scene(WEIBULL, VALUES, sweep=Sweep("shape", (1, -1)), order=(9, 5)))
    assert [subject.label for subject in found.subjects] == ["Weibull"] and not found.table
    assert "number is 9" in found.problems[0] and "shape is -1" in found.problems[1]
    assert "from 1 to 8" in explore(Scene(WEIBULL, VALUES, sweep=Sweep("shape", tuple(range(1, 10))))).problems[0]


def test_the_ages_shown_reach_a_round_number_past_nearly_all_failures():
    assert explore(Scene(WEIBULL, VALUES)).last_age == 250  # B99 is 214.6
    assert explore(Scene(MODELS["weibull_defective"], VALUES | {"fraction": 0.1})).last_age == 250
    with pytest.raises(InputError, match="before age 0"):
        explore(Scene(MODELS["normal"], {"mu": -50, "sigma": 1}))


def test_a_fit_keeps_the_parameter_that_no_float_holds():
    # H = (t/1e6)^100, which the exponentiated Weibull writes with alpha = 1e-600.
    model, near = MODELS["ew"], distribution("ew", {"alpha": 1, "theta": 100, "lambda": 1})
    fit = Distribution(model, np.concatenate(near.coordinates), near.frame.value * 1e6)
    values, others = editable(fit)
    assert (list(values), others) == (["theta", "lambda"], {"alpha": "about 1e-600"})
    life = explore(Scene(model, values | {"lambda": 2}, fit)).subjects[0].life
    assert life.cdf(1e6) == pytest.approx((1 - 1 / math.e) ** 2)
    assert explore(Scene(model, values, fit, sweep=Sweep("alpha", (1e-300,)))).subjects[0].label == "α as fitted"


def test_the_omega_nears_the_weibull_as_its_end_grows():
    simpler = weibull(0.5, 16)
    values = values_near(MODELS["omega"], simpler)
    assert distribution("omega", values | {"d": 1e12}).mean() == pytest.approx(32)
    assert values_near(MODELS["gamma"], simpler) is values_near(MODELS["mw"], simpler) is None
