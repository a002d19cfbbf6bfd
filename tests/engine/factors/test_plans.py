"""Warranty returns and test plans."""

import math

import numpy as np
import pytest
from scipy import stats

import engine
from engine.base.errors import InputError
from engine.data.lives import Lives
from engine.data.warranty_chart import WarrantyChart
from engine.factors.warranty import Fleet, periods_ahead, warranty_outlook

WEIBULL = {"life": 100, "shape": 1.5}


@pytest.mark.parametrize(
    ("reliability", "confidence", "plan", "units", "duration"),
    [
        (0.8, 0.9, {}, 11, None),
        *((0.9, 0.9, {"failures": failures}, units, None) for failures, units in enumerate((22, 38, 52))),
        (0.9, 0.95, {**WEIBULL, "duration": 48}, 86, 48),
        *(
            (0.9, 0.95, {**WEIBULL, "units": 20, "failures": k}, 20, hours)
            for k, hours in enumerate((126.43, 174.79, 215.0))
        ),
        (0.5, 0.75, {}, 2, None),
    ],
)
def test_a_plan_is_the_exact_binomials(reliability, confidence, plan, units, duration):
    found = engine.demonstrate(reliability, confidence, **plan)
    assert (found.units, found.duration) == (units, duration and pytest.approx(duration, abs=0.005))


def test_the_chance_of_passing_follows_the_true_life():
    plan = engine.demonstrate(0.9, 0.95, **WEIBULL, duration=48, failures=1)
    assert plan.chance_of_passing(0.97) == pytest.approx(stats.binom.cdf(1, plan.units, 1 - 0.97 ** (0.48**1.5)))
    assert plan.chance_of_passing(plan.reliability_to_pass(0.8)) == pytest.approx(0.8)
    assert plan.life_ratio(0.9 ** (1 / 8)) == pytest.approx(4)


@pytest.mark.parametrize(
    ("plan", "named"),
    [
        ({"reliability": 90}, "between 0 and 1"),
        ({"reliability": 0.9, "life": 100, "duration": 48}, "Weibull shape"),
        ({"reliability": 0.9, **WEIBULL, "units": 2, "failures": 2}, "from 3"),
        ({"reliability": 0.9, **WEIBULL, "units": 20, "duration": 48}, "not both"),
        ({"reliability": 0.9, "life": 100, "shape": 9, "duration": 1}, "more than 1,000,000,000 units"),
        ({"reliability": 0.9, "unit": 5}, "no 'unit'"),
    ],
)
def test_an_impossible_plan_is_refused(plan, named):
    with pytest.raises(InputError, match=named):
        engine.demonstrate(**plan)


def outlook(length, to_ship=(), resamples=()):
    """100 units of 1 period and 50 of 3, each of 30 days."""
    lives = Lives.of(engine.LifeData([30, 90, 0], [np.inf, np.inf, 30], count=[100, 50, 7]))
    life = engine.distribution("weibull", {"shape": 2, "scale": 300})
    fleets = [Fleet.of(lives, 30, to_ship, [life, *resamples])]
    return warranty_outlook(
        fleets, 30, length, WarrantyChart(30, "2024-11").names(periods_ahead(fleets, length)), 0.95, 0
    )


def chance(now, first, last):
    return (math.exp(-((first / 10) ** 2)) - math.exp(-((last / 10) ** 2))) / math.exp(-((now / 10) ** 2))


def test_returns_end_with_the_warranty_and_begin_a_period_after_a_shipment():
    found = outlook(4, [(1, 200)])
    assert [each.period for each in found.periods] == ["2024-12", "2025-01", "2025-02", "2025-03", "2025-04"]
    assert [each.expected for each in found.periods] == pytest.approx(
        [
            100 * chance(1, 1, 2) + 50 * chance(3, 3, 4),
            100 * chance(1, 2, 3) + 200 * chance(0, 0, 1),
            100 * chance(1, 3, 4) + 200 * chance(0, 1, 2),
            200 * chance(0, 2, 3),
            200 * chance(0, 3, 4),
        ]
    )
    assert (found.covered, found.planned) == (150, 200)


def test_the_interval_is_the_binomials_and_widens_with_the_doubt_about_the_fit():
    sure = outlook(3).total
    assert (sure.low, sure.high) == pytest.approx(stats.binom.interval(0.95, 100, chance(1, 1, 3)), abs=1)
    doubtful = outlook(
        3, resamples=[engine.distribution("weibull", {"shape": 2, "scale": s}) for s in (150, 600)]
    ).total
    assert doubtful.low < sure.low < sure.high < doubtful.high


def test_no_return_is_expected_once_every_warranty_has_ended():
    assert outlook(1).sentences == ["No unit is still under warranty, so no return is to be expected."]
