import math

import numpy as np
import pytest

import engine

CHI2_95 = 3.841459


def notes(found):
    return {note.code: note for note in found.notes}


def test_a_level_without_failures_has_only_the_bound_that_its_exposure_gives():
    data = engine.LifeData([100, 200, 300, 1000], [100, 200, 300, np.inf], count=[1, 1, 1, 2])
    found = engine.regress(data, {"maker": ["old"] * 3 + ["new"]}, "exponential", use={"maker": "new"})
    (ratio,) = found.effects[0].estimates
    assert (found.status, found.life, ratio.value) == ("boundary", None, math.inf)
    assert "No unit failed at 'new'" in notes(found)["no-failures-at-level"].text
    # With the ratio r, the deviance is 2·3·ln(1 + 2000 / (600 r)); with the mean life m, it is 2·2000 / m.
    assert ratio.ratio_bounds == (pytest.approx(2000 / 600 / math.expm1(CHI2_95 / 6), rel=1e-3), math.inf)
    assert found.use.bounds["b10"] == (pytest.approx(-math.log(0.9) * 4000 / CHI2_95, rel=1e-3), math.inf)


def test_the_other_levels_keep_their_estimates(stressed):
    own = stressed(np.ones(20))
    data = engine.LifeData(np.r_[own.lower, 50], np.r_[own.upper, np.inf])
    found = engine.regress(data, {"maker": ["b"] * 20 + ["a"]}, use={"maker": "b"})
    alone = engine.fit(own, "weibull")
    assert found.use.bounds["b10"] == pytest.approx(engine.bounds(alone, own).b_lives[0.1], rel=1e-3)


@pytest.mark.parametrize(("failing", "status"), [(120, "boundary"), (100, "ok")])
def test_failures_at_one_level_give_an_estimate_only_between_survivors(failing, status, stressed):
    heat, own = np.repeat([80.0, 100, 120], 6), stressed(np.ones(18))
    data = engine.LifeData(own.lower, np.where(heat == failing, own.upper, np.inf))
    found = engine.regress(data, {"heat": heat})
    assert (found.status, "no-failures-at-level" in notes(found)) == (status, status != "ok")


def test_units_that_all_failed_before_the_first_look_give_an_upper_bound():
    data = engine.LifeData([100, 200, 300, 400, 0], [100, 200, 300, 400, 50], count=[1, 1, 1, 1, 5])
    found = engine.regress(data, {"lot": ["a"] * 4 + ["b"]})
    low, high = found.effects[0].estimates[0].ratio_bounds
    assert (found.status, low) == ("boundary", 0) and 0 < high < 1


def test_a_level_that_breaks_the_law_is_named(stressed):
    volts = np.repeat([10.0, 20, 30, 40, 50], 15)
    sound, broken = (stressed((volts / 10) ** -2 * np.where(volts == 50, drop, 1)) for drop in (1, 0.1))
    assert "law-fits-badly" not in notes(engine.regress(sound, {"V": volts}, laws={"V": "power"}))
    assert "At 50, lives are" in notes(engine.regress(broken, {"V": volts}, laws={"V": "power"}))["law-fits-badly"].text


def test_factors_that_act_together_are_caught(stressed):
    heat, wet = np.repeat([0.0, 1], 30), np.tile([0.0, 1], 30)
    found = engine.regress(stressed(np.exp(-2 * heat * wet)), {"heat": heat, "wet": wet})
    assert "each on its own" in notes(found)["law-fits-badly"].text


@pytest.mark.parametrize("second", [1.0, 4.0])
def test_levels_with_different_shapes_get_a_warning(second, stressed):
    ages = np.r_[stressed(np.ones(30), 1.0).lower, stressed(np.ones(30), second, seed=1).lower]
    found = engine.regress(engine.LifeData(ages), {"lot": np.repeat(["a", "b"], 30)})
    assert ("shapes-differ" in notes(found)) == (second != 1)


def test_extrapolation_says_how_far_it_is_and_what_the_rivals_give():
    """Through two levels every law fits alike, and an exponential's mean lives are 1,000 and 250."""
    data, volts = engine.LifeData([900, 1100, 200, 300]), [20.0, 20, 40, 40]
    found = engine.regress(data, {"V": volts}, "exponential", laws={"V": "power"}, use={"V": 5})
    means = {rival.law: rival.b10 / -math.log(0.9) for rival in found.use.rivals}
    assert means == pytest.approx({"linear": 1000 * 4**0.75, "reciprocal": 1000 * 4**6}, rel=1e-3)
    assert "outside that, by 2 times its width" in notes(found)["extrapolated-stress"].text
    assert "extrapolated-stress" not in notes(engine.regress(data, {"V": volts}, "exponential", use={"V": 30}))


def test_factors_that_nearly_follow_from_each_other_are_named(stressed):
    load = np.linspace(0, 1, 40)
    found = engine.regress(stressed(np.exp(load)), {"load": load, "amps": load + 0.02 * (np.arange(40) % 2)})
    assert "'load' and 'amps'" in notes(found)["near-twins"].text
