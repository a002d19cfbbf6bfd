import numpy as np
import pytest
from scipy import optimize

from engine.charts.decisions import trend_chart
from engine.data.history import Failures, History
from engine.decisions.over_time.trend import find_trend

WORSENING = [300, 520, 690, 800, 880, 935, 975, 1005, 1030, 1048, 1062, 1075]


def history_of(lengths, *failures, known_start=True):
    positions = np.repeat(np.arange(len(failures)), [len(ages) for ages in failures])
    events = Failures(positions, np.concatenate(failures).astype(float), np.zeros(len(positions)))
    return History(np.array(lengths, dtype=float), np.full(len(lengths), known_start), events, events)


def test_a_worsening_machine_earns_the_note():
    trend = find_trend(history_of([1096], WORSENING))
    assert (trend.laplace, trend.shape) == pytest.approx((3.4161, 3.3721), abs=1e-4)
    assert [note.code for note in trend.notes] == ["trend"]
    assert "not as good as new" in trend.sentence
    assert trend_chart(trend, "days").marks[1].y[-1] == pytest.approx(12)


def test_a_failure_that_closes_the_window_is_no_evidence():
    trend = find_trend(history_of([50], [10, 20, 30, 40, 50], known_start=False))
    assert (trend.laplace, trend.p) == (0, 1)
    assert [note.code for note in trend.notes] == ["trend-origin"]


def test_the_power_law_is_the_likelihoods_maximum_over_unequal_windows():
    lengths, ages = np.array([10, 30, 20]), np.array([4, 9, 12, 25, 28])

    def deviance(point):
        shape, scale = np.exp(point)
        return ((lengths / scale) ** shape).sum() - np.log(shape / ages * (ages / scale) ** shape).sum()

    trend = find_trend(history_of(lengths, ages[:2], ages[2:], []))
    assert (trend.shape, trend.scale) == pytest.approx(np.exp(optimize.minimize(deviance, [0, 2]).x), rel=1e-4)
    assert trend.mcf == pytest.approx(np.cumsum([1 / 3, 1 / 3, 1 / 2, 1, 1]))


def test_an_empty_log_has_no_verdict():
    trend = find_trend(history_of([10], []))
    assert (trend.laplace, trend.shape, trend.is_significant) == (None, None, False)
    assert not trend_chart(trend, "").marks


@pytest.mark.parametrize(("shape", "positions", "window"), [(3.0, 30, 3.0), (0.5, 10, 20.0)])
def test_perfect_repairs_are_seldom_accused_although_they_upset_the_laplace_test(shape, positions, window):
    random = np.random.default_rng(1)
    logs = [np.cumsum(random.weibull(shape, (positions, 200)), axis=1) for _ in range(20)]
    trends = [find_trend(history_of([window] * positions, *(ages[ages < window] for ages in log))) for log in logs]
    assert sum(trend.p < 0.05 for trend in trends) >= 7
    assert sum(trend.is_significant for trend in trends) <= 3
