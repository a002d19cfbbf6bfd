import math

import numpy as np
import pytest
from scipy import integrate, optimize

from engine import distribution
from engine.base.errors import InputError
from engine.decisions.one_model.burn_in import best_burn_in, best_joint_plan
from engine.decisions.one_model.phases import Phases, life_phases
from engine.decisions.one_model.replacement import best_replacement
from engine.decisions.questions import Questions

TUB = {"shape1": 0.5, "scale1": 200, "shape2": 5, "scale2": 100}


def weibull(shape, scale=1000):
    return distribution("weibull", {"shape": shape, "scale": scale})


def tub_sf(t):
    return math.exp(-((t / 200) ** 0.5) - (t / 100) ** 5)


def tub_hazard(t):
    return 0.5 / 200 * (t / 200) ** -0.5 + 5 / 100 * (t / 100) ** 4


def tub_area(start, end):
    return integrate.quad(tub_sf, start, end)[0]


def lowest(function, low, high):
    return optimize.minimize_scalar(function, bounds=(low, high), options={"xatol": 1e-8})


@pytest.mark.parametrize("unit", [1e-9, 1, 1e9])
def test_replacement_matches_the_reference_in_any_unit(unit):
    plan = best_replacement(weibull(2.5, 1000 * unit), (1, 5))
    assert (plan.age / unit, plan.cost_rate * unit) == pytest.approx((493.047, 0.00346204), rel=1e-5)
    assert plan.saving == pytest.approx(1 - 0.00346204 * 1000 * math.gamma(1.4) / 5, rel=1e-5)


def test_the_near_best_ages_cost_five_percent_more():
    plan = best_replacement(distribution("additive_weibull", TUB), (1, 10))
    for age in plan.near_best:
        assert (10 - 9 * tub_sf(age)) / tub_area(0, age) == pytest.approx(1.05 * plan.cost_rate, rel=1e-4)


@pytest.mark.parametrize(("failure", "near"), [(3, 90), (30, 18)])
def test_the_deeper_of_two_dips_wins(failure, near):
    parts = {"weight": 0.2, "shape1": 20, "scale1": 22, "shape2": 20, "scale2": 100}
    ages = np.linspace(0, 150, 150_001)
    sf = 0.2 * np.exp(-((ages / 22) ** 20)) + 0.8 * np.exp(-((ages / 100) ** 20))
    rates = (failure - (failure - 1) * sf[1:]) / integrate.cumulative_trapezoid(sf, ages)
    age = best_replacement(distribution("weibull_mixture", parts), (1, failure)).age
    assert age == pytest.approx(ages[1 + rates.argmin()], abs=2e-3)
    assert age == pytest.approx(near, rel=0.2)


@pytest.mark.parametrize(("shape", "costs"), [(0.8, (1, 5)), (1, (1, 500)), (3, (2, 2)), (1.05, (1, 2))])
def test_replacing_early_does_not_always_pay(shape, costs):
    plan = best_replacement(weibull(shape), costs)
    assert (plan.age, plan.saving) == (None, 0)
    assert plan.cost_rate == pytest.approx(costs[1] / (1000 * math.gamma(1 + 1 / shape)))


def test_an_infinite_mean_life_leaves_nothing_to_improve():
    life = distribution("weibull_defective", {"fraction": 0.3, "shape": 3, "scale": 10})
    assert (best_replacement(life, (1, 50)).age, best_replacement(life, (1, 50)).cost_rate) == (None, 0)
    assert best_burn_in(life).age is None
    assert best_joint_plan(life, (1, 50), (0.1, 1)).burn_in is None


def test_a_failure_free_period_is_used_to_its_end():
    life = distribution("weibull3", {"shape": 0.8, "scale": 50, "location": 100})
    assert best_replacement(life, (1, 10)).age == pytest.approx(100, rel=1e-4)


def test_burn_in_maximises_the_mean_residual_life():
    best = lowest(lambda age: -tub_area(age, 400) / tub_sf(age), 0, 50)
    plan = best_burn_in(distribution("additive_weibull", TUB))
    assert (plan.age, plan.merit, plan.share_lost) == pytest.approx((best.x, -best.fun, 1 - tub_sf(best.x)), rel=1e-4)


def test_burn_in_for_a_mission_levels_the_hazard_at_its_two_ends():
    age = best_burn_in(distribution("additive_weibull", TUB), mission=20).age
    assert tub_hazard(age) == pytest.approx(tub_hazard(age + 20), rel=1e-4)


@pytest.mark.parametrize("mission", [None, 100])
@pytest.mark.parametrize(("shape", "endless"), [(0.7, True), (1, False), (2, False)])
def test_a_monotone_hazard_has_no_best_burn_in(shape, endless, mission):
    plan = best_burn_in(weibull(shape), mission)
    assert (plan.age, plan.endless) == (None, endless)


def test_the_joint_plan_agrees_with_a_direct_search():
    def rate(point):
        burn_in, service = np.exp(point)
        passed = tub_sf(burn_in)
        lasted = tub_sf(burn_in + service) / passed
        cost = (0.05 * tub_area(0, burn_in) + 1 - passed) / passed + 2 * lasted + 20 * (1 - lasted)
        return cost * passed / tub_area(burn_in, burn_in + service)

    best = optimize.minimize(rate, [2, 4], method="Nelder-Mead", options={"xatol": 1e-7, "fatol": 1e-13})
    life = distribution("additive_weibull", TUB)
    plan = best_joint_plan(life, (2, 20), (0.05, 1))
    assert (plan.burn_in, plan.replacement_age, plan.cost_rate) == pytest.approx((*np.exp(best.x), best.fun), rel=1e-3)
    assert best_joint_plan(life, (2, 20), (0.05, 100)).burn_in is None


def test_useful_life_ends_where_the_hazard_doubles():
    phases, bottom = life_phases(distribution("additive_weibull", TUB)), lowest(tub_hazard, 1, 100)
    assert phases.early_end < phases.bottom == pytest.approx(bottom.x, rel=1e-4)
    assert phases.wear_out_start > phases.bottom
    assert [tub_hazard(phases.early_end), tub_hazard(phases.wear_out_start)] == pytest.approx(
        [2 * bottom.fun] * 2, 1e-4
    )


def test_phases_of_other_shapes():
    assert life_phases(weibull(1)) == Phases("constant")
    assert life_phases(weibull(0.5)) == Phases("decreasing")
    assert life_phases(weibull(1.01)) == life_phases(weibull(9)) == Phases("increasing", wear_out_start=0)
    doubling = life_phases(distribution("gompertz", {"a": 0.01, "b": 0.1})).wear_out_start
    assert doubling == pytest.approx(10 * math.log(2), rel=1e-4)
    assert life_phases(distribution("loglogistic", {"shape": 2, "scale": 7})).peak == pytest.approx(7, rel=1e-4)


@pytest.mark.parametrize(
    ("asked", "message"),
    [
        ({"costs": (0, 1)}, "above 0"),
        ({"costs": (1,)}, "two costs"),
        ({"horizon": math.nan}, "horizon"),
        ({"ages": (-1,)}, "0 or more"),
        ({"service_level": 1}, "between 0 and 100"),
        ({"burn_in_cost": (1, 1)}, "planned and of a failure"),
    ],
)
def test_senseless_questions_are_refused(asked, message):
    with pytest.raises(InputError, match=message):
        Questions(**asked)


def test_a_replacement_cannot_cost_more_than_a_failure():
    with pytest.raises(InputError, match="planned cost first"):
        best_replacement(distribution("exponential", {"rate": 1}), (5, 1))
