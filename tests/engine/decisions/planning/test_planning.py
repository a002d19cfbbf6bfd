import math

import numpy as np
import pytest
from scipy import integrate, optimize

from engine import InputError, distribution
from engine.decisions.grounds.ensemble import Ensemble, ages_around
from engine.decisions.grounds.practice import Practice
from engine.decisions.planning.choosing import Standing, choose_plan
from engine.decisions.planning.cycles import Cases
from engine.decisions.planning.site import Site
from engine.repairs.process import Process
from tests.samples import ages_text, weibull_quantiles

END = "2024-01-01"
AGES = ages_around(500, 2000)


def process(shape, scale=1000, repair="renewal", q=0.0):
    return Process(distribution("weibull", {"shape": shape, "scale": scale}), repair, q)


def plan_for(processes, costs=(1, 5), **site):
    return choose_plan(Ensemble.of(processes, AGES), Site("days", 2000, 2000, **site), costs, Standing(), 0.95, 0)


def replacement_rate(age, shape, scale=1000, costs=(1, 5)):
    def reliability(t):
        return math.exp(-((t / scale) ** shape))

    return (costs[1] - (costs[1] - costs[0]) * reliability(age)) / integrate.quad(reliability, 0, age)[0]


def test_one_known_life_gets_the_classical_age_and_its_saving_in_a_year():
    plan, to_failure = plan_for([process(2.5)], positions=10), 5 / (1000 * math.gamma(1.4))
    assert (plan.action, plan.age) == ("replace", pytest.approx(493.047, rel=1e-3))
    assert (plan.cost_rate, plan.run_rate) == pytest.approx((0.00346204, to_failure), rel=1e-3)
    assert plan.saving.amount == pytest.approx(10 * 365.25 * (to_failure - 0.00346204), rel=2e-3)
    for end in plan.near_best:
        assert replacement_rate(end, 2.5) == pytest.approx(1.05 * 0.00346204, rel=1e-3)


@pytest.mark.parametrize("costs", [(1, 5), (4, 1)])
def test_minimal_repair_gets_barlow_and_hunters_interval(costs):
    plan = plan_for([process(2.2, 800, "minimal", 1.0)], costs)
    assert (plan.action, plan.age) == ("overhaul", pytest.approx(800 * (costs[0] / costs[1] / 1.2) ** (1 / 2.2), 1e-3))


def test_the_plan_is_the_best_on_average_and_not_the_best_for_the_likeliest():
    shapes = [1.0] * 7 + [4.0] * 3
    plan = plan_for([process(shape) for shape in shapes], (1, 20))
    best = optimize.minimize_scalar(
        lambda age: np.mean([replacement_rate(age, shape, costs=(1, 20)) for shape in shapes]), bounds=(100, 2000)
    )
    assert (plan.age, plan.cost_rate) == pytest.approx((best.x, best.fun), rel=5e-3)
    assert plan.saving.bounds[0] < 0 < plan.saving.amount
    assert plan_for([process(1.0)] * 9 + [process(1.5)]).action == "run"


@pytest.mark.parametrize(("repair", "q"), [("renewal", 0), ("minimal", 1), ("kijima1", 0.4), ("kijima2", 0.6)])
@pytest.mark.parametrize("action", ["replace", "overhaul"])
def test_the_cost_of_each_action_agrees_with_following_it(action, repair, q):
    place, random, paths = int(np.searchsorted(AGES, 600)), np.random.default_rng(1), 20_000
    limit, age, now, cost, on = AGES[place], *np.zeros((3, paths)), np.ones(paths, bool)
    while on.any():
        gap = 500 * ((age / 500) ** 2 + random.exponential(size=paths)) ** 0.5 - age
        left = limit - now * (action == "overhaul")
        now = now + on * np.minimum(gap, left)
        now, cost = np.minimum(now, 3000), cost + on * (now < 3000) * np.where(gap < left, 5, 1)
        age = q * (age + gap) if repair == "kijima2" else age + q * gap
        on &= (gap < left) & (now < 3000)
    cases = Cases(Ensemble.of([process(2, 500, repair, q)], AGES), np.zeros(1, int), np.ones(1), (1, 5), 3000, 0)
    assert cases.rates(action)[0, place] == pytest.approx(cost.sum() / now.sum(), rel=0.03)


def test_todays_practice_is_costed_at_its_own_age():
    plan = plan_for([process(2.5)], is_log=True, practice=Practice(64, 101, True, 50))
    assert plan.today_rate == pytest.approx(replacement_rate(100, 2.5), rel=0.01)
    assert plan.saving_today.share == pytest.approx(1 - 0.00346204 / plan.today_rate, rel=1e-3)


def test_a_log_of_ageing_machines_gets_an_overhaul_and_its_practice_is_read(told, log_of, events_of):
    events = events_of(2.5, [400] * 60, minimal=True, overhaul=700)
    (group,) = told(log_of(events), until=END, costs=(1, 5))["groups"]
    plan = group["plan"]
    assert (plan["action"], plan["provisional"], plan["positions"]) == ("overhaul", False, 60)
    assert plan["age"] == pytest.approx(400 * (1 / 7.5) ** 0.4, rel=0.2)
    assert plan["today_rate"] == pytest.approx((1 + 5 * 1.75**2.5) / 700, rel=0.15)
    assert plan["saving_today"]["bounds"][0] > 0
    assert "burn_in" not in [answer["topic"] for answer in group["decisions"]]


def test_burn_in_is_asked_of_a_log_only_at_the_users_word_and_defers_to_the_finding(told, log_of, events_of):
    (group,) = told(log_of(events_of(3, np.geomspace(10, 1000, 8))), until=END, burn_in=True, mission=5)["groups"]
    said = {answer["topic"]: answer["sentence"] for answer in group["decisions"]}
    assert group["finding"]["pattern"] == "wear-out"
    assert not said["mission_burn_in"].startswith("Burn in")
    assert "wear" in said["phases"]
    assert "falls" not in said["phases"]


def test_an_asset_far_from_the_rest_gets_a_plan_of_its_own(told, log_of, events_of):
    (group,) = told(log_of(events_of(3, [30] + [200] * 7)), until=END, costs=(1, 5))["groups"]
    first = group["plan"]["own_plans"][0]
    best = optimize.minimize_scalar(lambda age: replacement_rate(age, 3, 30), bounds=(1, 60)).x
    assert (first["name"], first["age"]) == ("P0", pytest.approx(best, rel=0.2))
    assert "P0" in group["plan"]["sentence"]


def test_with_few_failures_the_plan_is_provisional_like_the_finding(told):
    (group,) = told("age,status\n120,F\n340,F\n560,F\n410,F\n800,F\n655,F\n900,S\n", costs=(100, 1000))["groups"]
    said = {answer["topic"]: answer["sentence"] for answer in group["decisions"]}
    assert not group["finding"]["sure"]
    assert group["plan"]["provisional"]
    assert said["replacement"].startswith("Provisional")
    assert said["phases"].startswith(group["finding"]["headline"])


def test_there_is_a_plan_even_without_a_failure(told):
    (group,) = told("age,status\n120,S\n340,S\n560,S\n", costs=(1, 5), horizon=100)["groups"]
    assert (group["plan"]["action"], group["plan"]["age"], group["plan"]["provisional"]) == ("run", None, True)
    assert "outlook-no-failures" in [note["code"] for note in group["outlook"]["notes"]]


def test_life_phases_do_not_deny_the_wear_out_that_was_found(told):
    ages = np.exp(4 + 0.3 * np.random.default_rng(0).standard_normal(300))
    rows = "".join(f"{min(age, 58):.3f},{'F' if age < 58 else 'S'}\n" for age in ages)
    (group,) = told("age,status\n" + rows, models="lognormal", b_life=5)["groups"]
    phases = next(answer for answer in group["decisions"] if answer["topic"] == "phases")
    assert (group["finding"]["pattern"], group["fits"][0]["hazard_shape"]) == ("wear-out", "hump")
    assert "no lasting wear-out" not in phases["sentence"]
    assert "wear" in phases["sentence"].lower()


def test_each_group_has_its_own_costs_and_the_rest_the_default(told):
    text = "age,component\n" + "".join(f"{age},{part}\n" for part in ("Seal", "Gear") for age in weibull_quantiles(3))
    groups = told(text, by="component", costs={None: (1, 1.01), "seal": (1, 10)})["groups"]
    assert {each["name"]: (each["plan"]["costs"], each["plan"]["action"]) for each in groups} == {
        "Gear": ([1, 1.01], "run"),
        "Seal": ([1, 10], "replace"),
    }
    with pytest.raises(InputError, match="no group 'Seel'"):
        told(text, by="component", costs={"Seel": (1, 10)})
    with pytest.raises(InputError, match="planned cost first"):
        told(ages_text([1, 2, 3]), costs=(5, 1))


def test_a_part_with_two_modes_gets_one_plan_in_which_each_mode_has_its_cost(told):
    random = np.random.default_rng(0)
    ages = np.array([1000 * random.weibull(4, 600), 1500 * random.exponential(size=600)])
    rows = "".join(f"{age:.3f},{('Wear', 'Shock')[mode]}\n" for age, mode in zip(ages.min(axis=0), ages.argmin(axis=0)))
    found = told("age,failure mode\n" + rows, by="mode", costs={None: (1, 2), "Wear": (1, 20)})

    def rate(limit):
        def left(t):
            return math.exp(-((t / 1000) ** 4) - t / 1500)

        failures = integrate.quad(lambda t: left(t) * (20 * 4 * t**3 / 1000**4 + 2 / 1500), 0, limit)[0]
        return (failures + left(limit)) / integrate.quad(left, 0, limit)[0]

    best, plan = optimize.minimize_scalar(rate, bounds=(100, 1500)), found["modes"]["plan"]
    assert (plan["age"], plan["cost_rate"]) == pytest.approx((best.x, best.fun), rel=0.1)
    assert all(group["plan"] == plan for group in found["groups"])


def test_wear_out_is_not_risked_where_a_bathtub_passes_for_a_constant_rate(told):
    failures = (2, 15, 60, 150, 430, 470, 505, 530, 560, 590, 640)
    (group,) = told("age,status\n" + "".join(f"{age},F\n" for age in failures) + "300,S\n", costs=(1, 5))["groups"]
    assert group["plan"]["action"] == "replace"
    assert 200 < group["plan"]["age"] < 500


def test_three_late_failures_promise_no_fortune(told, log_of):
    """Three failures at a cost of 5 in eight years of service: no plan can be known to save hundreds a year."""
    starts = [(0, name, "install") for name in "AB"]
    events = [(1290, "A", "failure"), (1400, "A", "failure"), (1440, "B", "failure")]
    (group,) = told(log_of([*starts, *events]), until=END, costs=(1, 5))["groups"]
    assert not any(process.startswith("kijima") for process in group["finding"]["weights"])
    assert "saving-projected" in [note["code"] for note in group["plan"]["notes"]]
    assert "That saves" not in group["plan"]["sentence"]
