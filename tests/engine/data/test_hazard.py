import numpy as np
import pytest

from engine.base.errors import InputError
from engine.data.hazard import density_histogram, life_table_hazard, smoothed_hazard, total_time_on_test
from engine.data.lifedata import LifeData

INF = np.inf


def watched(shape, size=60_000):
    """Weibull lives of scale 1, with late entry and suspensions."""
    rng = np.random.default_rng(3)
    life, entry = rng.weibull(shape, size), rng.uniform(0, 0.5, size) * (rng.random(size) < 0.5)
    end, kept = np.minimum(entry + rng.uniform(0, 3, size), 1.5), life > entry
    return LifeData(np.minimum(life, end)[kept], np.where(life <= end, life, INF)[kept], entry[kept])


def test_the_life_table_divides_failures_by_exposure():
    data = LifeData([1, 3, 4], [1, INF, 4], entry=[0, 0, 1], count=[2, 1, 1])
    assert life_table_hazard(data, np.array([0.0, 2, 4])).heights == pytest.approx([2 / 5, 1 / 3])


def test_a_survivor_table_gives_the_actuarial_hazard():
    table = life_table_hazard(LifeData([0, 1, 2], [1, 2, INF], count=[20, 40, 40]))
    assert list(table.edges) == [0, 1, 2]
    assert table.heights == pytest.approx([20 / 90, 40 / 60])


def test_ages_at_which_nothing_was_watched_have_no_hazard():
    assert np.isnan(life_table_hazard(LifeData([1, 4], entry=[0, 3]), np.array([0.0, 1, 3, 4])).heights[1])


@pytest.mark.parametrize("shape", [1, 2])
def test_the_smoothed_hazard_follows_the_truth_to_both_ends(shape):
    curve = smoothed_hazard(watched(shape))
    assert curve.y == pytest.approx(shape * curve.x ** (shape - 1), rel=0.15, abs=0.03)


def test_the_histogram_is_right_under_censoring_and_late_entry():
    bars = density_histogram(watched(2))
    assert bars.heights == pytest.approx(-np.diff(np.exp(-(bars.edges**2))) / np.diff(bars.edges), abs=0.06)


def test_total_time_on_test_of_a_complete_sample():
    curve = total_time_on_test(LifeData([1, 2, 5]))
    assert curve.x == pytest.approx([0, 1 / 3, 2 / 3, 1])
    assert curve.y == pytest.approx([0, 3 / 8, 5 / 8, 1])


def test_a_censored_constant_hazard_keeps_to_the_diagonal():
    curve = total_time_on_test(watched(1))
    assert curve.y == pytest.approx(curve.x, abs=0.01)


@pytest.mark.parametrize("estimate", [life_table_hazard, density_histogram, smoothed_hazard, total_time_on_test])
def test_failures_are_needed(estimate):
    with pytest.raises(InputError, match="failure"):
        estimate(LifeData([1, 2], INF))
