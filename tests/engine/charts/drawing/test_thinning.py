import numpy as np

from engine.charts.chart import Axis, Band, Chart, Line, Points
from engine.charts.drawing.thinning import LIMIT, thin

N = 200_000


def thinned(mark, x="linear", y="linear"):
    return thin(Chart("", Axis("", x), Axis("", y), (mark,))).marks[0]


def test_points_keep_both_tails_and_their_rows():
    ages, rows = np.sort(np.random.default_rng(1).weibull(2, N)), np.arange(N)
    mark = thinned(Points(ages, (rows + 0.5) / N, rows=rows), "log", "weibull")
    assert 500 < len(mark.x) <= LIMIT
    assert {*range(20), *range(N - 20, N)} <= set(mark.rows)
    assert np.array_equal(mark.x, ages[mark.rows])


def test_a_cloud_keeps_a_lone_point_in_its_middle():
    angle = np.linspace(0, 2 * np.pi, N)
    mark = thinned(Points(np.append(np.cos(angle), 0), np.append(np.sin(angle), 0)))
    assert len(mark.x) <= LIMIT
    assert np.hypot(mark.x, mark.y).min() == 0


def test_a_line_keeps_its_ends_peaks_and_breaks():
    x, y = np.arange(N, dtype=float), np.random.default_rng(2).random(N)
    y[[777, 90_001, 150_003]] = 9, -9, np.nan
    mark = thinned(Line(x, y))
    assert len(mark.x) <= LIMIT * 1.01
    assert {0, 777, 90_001, 150_003, N - 1} <= set(mark.x)


def test_a_band_keeps_the_extremes_of_both_edges():
    low, high = np.zeros(N), np.ones(N)
    low[1234], high[4321] = -5, 5
    mark = thinned(Band(np.arange(N, dtype=float), low, high))
    assert (mark.low.min(), mark.high.max(), len(mark.x) <= LIMIT) == (-5, 5, True)


def test_small_marks_are_untouched(full_chart):
    assert all(after is before for after, before in zip(thin(full_chart).marks, full_chart.marks))
