import math
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import integrate

from engine import distribution
from engine.decisions.inspections import Inspections
from engine.decisions.one_model.hidden import longest_interval
from tests.samples import ages_text, weibull_quantiles


def test_a_constant_rate_allows_a_little_more_than_the_usual_rule():
    assert longest_interval(distribution("exponential", {"rate": 1 / 50}), 0.01) == pytest.approx(1.0067, abs=1e-4)


@pytest.mark.parametrize(("shape", "target"), [(0.5, 0.02), (3, 1e-4), (3, 0.9)])
def test_the_interval_meets_the_target_for_any_shape(shape, target):
    longest = longest_interval(distribution("weibull", {"shape": shape, "scale": 100}), target)
    failed = integrate.quad(lambda t: -math.expm1(-((t / 100) ** shape)), 0, longest)[0]
    assert failed / longest == pytest.approx(target, rel=1e-3)


def test_units_that_seldom_fail_at_all_need_no_test():
    life = distribution("weibull_defective", {"fraction": 0.005, "shape": 2, "scale": 30})
    assert longest_interval(life, 0.01) == math.inf


@pytest.mark.parametrize("interval", [4, 12, 30, 45])
def test_the_chance_of_catching_agrees_with_counting_the_looks(interval):
    first_look = (np.arange(10_000) + 0.5) / 10_000 * interval
    looks = np.maximum(np.floor((30 - first_look) / interval) + 1, 0)
    assert Inspections(30, 0.7, "days").caught(interval) == pytest.approx(1 - np.mean(0.3**looks), abs=1e-4)


@pytest.mark.parametrize("detection", [0.3, 0.9, 1])
@pytest.mark.parametrize("cost", [0.001, 0.05, 0.3, 5])
def test_no_interval_costs_less_than_the_best(detection, cost):
    found = Inspections(30, detection, "days", cost, SimpleNamespace(costs=(1, 10), run_rate=0.02))
    lowest = min(found.cost_rate(np.geomspace(0.1, 1e6, 20_000)).min(), 0.02)
    assert (found.cost_rate(found.interval) if found.interval else 0.02) == pytest.approx(lowest, rel=1e-3)
    assert found.caught(found.longest_catching(0.95)) == pytest.approx(0.95)


def test_both_are_answered_with_bounds_and_inspections_stand_beside_the_plan(told):
    asked = {"costs": (1, 10), "pf_interval": 10, "inspection_cost": 0.01, "unavailability": 0.01}
    (group,) = told(ages_text(weibull_quantiles(1.5)), **asked)["groups"]
    found = {answer["topic"]: answer["quantities"] for answer in group["decisions"]}
    low, high = found["hidden"]["interval"]["bounds"]
    assert low < 100 * 0.025 ** (2 / 3) < high
    assert (
        found["inspections"]["cost_rate"]["value"] < found["inspections"]["plan"]["value"] == group["plan"]["cost_rate"]
    )
    assert group["plan"]["notes"][0]["code"] == "inspections-cheaper"
