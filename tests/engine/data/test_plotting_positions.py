import numpy as np
import pytest

from engine.base.errors import InputError
from engine.data.lifedata import LifeData
from engine.data.plotting_positions import MOST_POINTS, plotting_positions

INF = np.inf


def test_suspensions_adjust_the_ranks_as_johnson_does():
    positions = plotting_positions(LifeData([10, 30, 45, 49, 82, 90, 96, 100], [INF, 30, INF, 49, 82, 90, 96, INF]))
    ranks = np.array([1.125, 2.4375, 3.75, 5.0625, 6.375])
    assert positions.shares == pytest.approx((ranks - 0.3) / 8.4)
    assert list(positions.rows) == [1, 3, 4, 5, 6]


def test_counts_and_ties_give_a_point_for_each_unit():
    positions = plotting_positions(LifeData([7, 5, 5], count=[1, 2, 3]))
    assert list(positions.ages) == [5, 5, 5, 5, 5, 7]
    assert positions.shares == pytest.approx((np.arange(1, 7) - 0.3) / 6.4)


def test_huge_counts_are_thinned_with_weights():
    positions = plotting_positions(LifeData([1, 2], count=[1e12, 3e12]))
    assert len(positions.ages) <= MOST_POINTS + 2
    assert positions.weights.sum() == pytest.approx(4e12)
    assert np.average(positions.shares, weights=positions.weights) == pytest.approx(0.5)


def test_late_entry_uses_the_units_at_risk():
    assert plotting_positions(LifeData([1, 3, 4], entry=[0, 0, 2])).shares == pytest.approx([1 / 3, 5 / 9, 7 / 9])


def test_intervals_are_plotted_at_their_ends():
    positions = plotting_positions(LifeData([1, 0, 2], [2, 1, 3], count=[3, 1, 4]))
    assert (list(positions.ages), list(positions.rows)) == ([1, 2], [1, 0])
    assert positions.shares == pytest.approx([1 / 8, 1 / 2])


def test_a_failure_is_needed():
    with pytest.raises(InputError, match="at least one failure"):
        plotting_positions(LifeData([1], INF))
