"""Bootstrap samples are watched and inspected as the data were."""

import numpy as np
import pytest

import engine
from engine import LifeData
from engine.simulation.resampling import resampler
from engine.simulation.watch import Watch

INF = np.inf
LIFE = engine.distribution("exponential", {"rate": 0.1})


def pooled(data, runs=400, life=LIFE):
    samples = resampler(life, data).draw(runs, np.random.default_rng(0))
    assert {sample.units for sample in samples} == {data.units}
    return LifeData(*(np.concatenate([getattr(s, c) for s in samples]) for c in ("lower", "upper", "entry", "count")))


def share(data, rows):
    return data.count @ rows / data.units


def test_the_ends_of_watch_are_the_reverse_kaplan_meier_estimate():
    # By hand: one of four leaves at 2, and one of two at 4.
    watch = Watch(LifeData([1, 2, 3, 4, 5], [1, INF, 3, INF, 5]))
    expected = np.array([[1 / 4, 3 / 8, 3 / 8], [0, 1 / 2, 1 / 2], [0, 0, 1]])
    assert watch.chances_after(np.array([1.0, 3, 5])) == pytest.approx(expected)
    ends = watch.end_after(np.array(1.0), np.random.default_rng(0).standard_exponential(20_000))
    assert [np.mean(ends == end) for end in (2, 4, INF)] == pytest.approx(expected[0], abs=0.01)


def test_complete_data_stay_complete():
    drawn = pooled(LifeData(np.arange(1.0, 51)))
    assert drawn.is_exact.all()
    assert drawn.lower.mean() == pytest.approx(10, abs=0.2)


def test_a_test_that_stopped_at_one_age_stops_there_again():
    drawn = pooled(LifeData([2, 5, 8], [2, 5, INF], count=[1, 3, 36]))
    assert set(drawn.lower[drawn.is_suspended]) == {8} == {drawn.oldest}
    assert share(drawn, drawn.is_suspended) == pytest.approx(np.exp(-0.8), abs=0.01)


def test_a_late_entrant_has_survived_to_its_entry():
    drawn = pooled(LifeData(np.arange(31.0, 61), entry=30))
    assert set(drawn.entry) == {30}
    assert drawn.lower.mean() == pytest.approx(40, abs=0.3)


@pytest.mark.parametrize("units", [1, 10**9], ids=["one by one", "by counts"])
def test_a_grid_of_inspections_is_kept_with_those_that_found_nothing(units):
    drawn = pooled(LifeData([0, 5, 15, 20], [5, 10, 20, INF], [0, 0, 0, 0], units * np.array([1, 1, 1, 1])), 3000)
    for start in (0, 5, 10, 15):
        found = share(drawn, (drawn.lower == start) & (drawn.upper == start + 5))
        assert found == pytest.approx(np.exp(-start / 10) * (1 - np.exp(-0.5)), abs=0.012)
    assert set(drawn.lower[drawn.is_suspended]) == {20}


def test_counts_on_a_grid_keep_their_entry():
    drawn = pooled(LifeData([0, 5, 5, 10], [5, 10, 10, INF], [0, 0, 5, 5], [1e6] * 4), 5)
    late = drawn.take(drawn.entry == 5)
    assert late.lower.min() == 5
    assert share(late, late.is_suspended) == pytest.approx(np.exp(-0.5), abs=0.002)


def test_rounded_ages_stay_rounded():
    drawn = pooled(LifeData([3, 7, 7, 20]).with_resolution(1))
    later = drawn.take(drawn.lower > 3)
    assert set(later.upper - later.lower) == {1}
    assert set(later.upper % 1) == {0.5}


def test_units_that_were_inspected_once_are_again():
    drawn = pooled(LifeData([0, 4, 0, 9], [4, INF, 9, INF], count=[2, 8, 5, 5]))
    assert set(zip(drawn.lower, drawn.upper)) == {(0, 4), (4, INF), (0, 9), (9, INF)}
    assert share(drawn, drawn.upper == 4) == pytest.approx((1 - np.exp(-0.4)) / 2, abs=0.015)


def test_units_with_rounds_of_their_own_keep_them():
    drawn = pooled(LifeData([2, 3, 4], [6, 10, 4]))
    later = drawn.take(drawn.lower > 0)
    assert set(later.upper - later.lower) == {0, 4, 7}
    assert share(drawn, drawn.is_exact) == pytest.approx(1 / 3)


def test_a_unit_that_never_fails_is_still_running_at_the_end():
    life = engine.distribution("weibull_defective", {"fraction": 0.5, "shape": 2, "scale": 1})
    drawn = pooled(LifeData([1, 2, 3]), 2000, life)
    assert set(drawn.lower[drawn.is_suspended]) == {3}
    assert share(drawn, drawn.is_suspended) == pytest.approx(0.5, abs=0.02)
