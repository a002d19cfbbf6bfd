import numpy as np
import pytest

from engine.charts.chart import Axis, Band, Chart, Line, Rule
from engine.charts.drawing.geometry import Frame, place_captions

X = np.array([1.0, 10, 100])


def frame(*marks, x=None, y=None):
    return Frame.of(Chart("", x or Axis(""), y or Axis(""), marks))


def test_a_step_holds_until_the_next_x():
    line = Line(X, np.array([3.0, 2, 1]), steps=True)
    assert np.array_equal(frame(line).line(line), [[1, 10, 10, 100, 100], [3, 3, 2, 2, 1]])


def test_the_view_ignores_infinity_and_a_limit_that_the_scale_lacks():
    view = frame(Line(X, np.array([np.inf, 0, 1])), x=Axis("", "log", (0, 1000)))
    assert view.x == pytest.approx((-0.08, 3))
    assert view.y == pytest.approx((0, 1.04))


def test_a_constant_lies_in_the_middle_of_its_view():
    assert frame(Line(X, np.full(3, 2e-9))).y == pytest.approx((1e-9, 3e-9), rel=1e-9, abs=0)


def test_a_band_breaks_where_it_is_unknown():
    band = Band(np.arange(5.0), np.array([0, 0, np.nan, 0, 0]), np.ones(5))
    assert [list(x) for x, _ in frame(band).outlines(band)] == [[0, 1, 1, 0], [3, 4, 4, 3]]


def test_captions_that_would_collide_take_the_next_row():
    view = frame(Rule(10, "a"), Rule(12, "b"), Rule(99, "c"), Rule(500, "out of view"))
    captions = place_captions(view, (0, 100), 100, lambda _: 20)
    assert [(caption.left, caption.row) for caption in captions] == [(14, 0), (16, 1), (75, 0)]
