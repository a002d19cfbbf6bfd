from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.charts.chart import Axis
from engine.charts.drawing.scales import forward, inverse, ticks


def labels(axis, low, high, length=40, vertical=False):
    return [tick.label for tick in ticks(axis, *forward(axis.scale, [low, high]), length, vertical) if tick.label]


@pytest.mark.parametrize(
    ("scale", "value", "position"),
    [
        ("linear", -3, -3),
        ("log", 1000, 3),
        ("weibull", 0.6321205588, 0),
        ("weibull", 1e-12, -27.63102112),
        ("normal", 0.975, 1.959963985),
        ("exponential", 0.5, 0.6931471806),
    ],
)
def test_known_positions(scale, value, position):
    assert forward(scale, value) == pytest.approx(position, abs=1e-8)
    assert inverse(scale, position) == pytest.approx(value, rel=1e-8, abs=0)


def test_labels_are_round_and_plain():
    assert labels(Axis(""), 0, 2100) == ["0", "500", "1,000", "1,500", "2,000"]
    assert labels(Axis("", percent=True), 0, 0.3, 20) == ["0 %", "10 %", "20 %", "30 %"]
    assert labels(Axis("", "log"), 9, 110) == ["10", "20", "50", "100"]
    assert {"1 %", "10 %", "50 %", "90 %", "99 %"} <= set(
        labels(Axis("", "weibull", percent=True), 0.005, 0.995, 40, True)
    )


def check_ticks(axis, low, high, length, vertical):
    """Each label names its own position, and keeps clear of the next."""
    found = sorted((tick for tick in ticks(axis, low, high, length, vertical) if tick.label), key=lambda t: t.position)
    assert found
    for tick in found:
        value = float(tick.label.replace(",", "").removesuffix(" %")) / (100 if axis.percent else 1)
        assert forward(axis.scale, value) == pytest.approx(tick.position, abs=1e-3 * (high - low))
    for a, b in pairwise(found):
        needed = 1 if vertical else 0.6 * (len(a.label) + len(b.label)) / 2
        assert (b.position - a.position) / (high - low) * length >= needed


@given(st.sampled_from(["linear", "log"]), st.floats(-12, 14), st.floats(-6, 1.4), st.floats(25, 200), st.booleans())
def test_any_range_of_ages_is_labelled(scale, start, width, length, vertical):
    low, high = forward(scale, [10**start, 10 ** (start + 10**width)])
    check_ticks(Axis("", scale), low, high, length, vertical)


@given(st.sampled_from(["weibull", "normal", "exponential"]), st.floats(-27, 12), st.floats(-3, 1.6), st.floats(12, 90))
def test_any_range_of_shares_is_labelled(scale, log_odds, width, length):
    shares = 1 / (1 + np.exp(-np.array([log_odds, min(log_odds + 10**width, 20)])))
    check_ticks(Axis("", scale, percent=True), *forward(scale, shares), length, vertical=True)


def test_crowded_categories_are_skipped_evenly():
    assert labels(Axis("", categories=tuple("abcdef")), -0.5, 5.5, length=4, vertical=True) == ["a", "c", "e"]


@pytest.mark.parametrize("scale", ["linear", "log", "weibull", "normal", "exponential"])
@pytest.mark.parametrize("view", [(1, 1), (0, np.inf), (np.nan, 1), (-5e3, 5e3), (400, 500), (1, 1 + 1e-15)])
def test_a_hopeless_view_gives_no_stray_tick(scale, view):
    assert all(view[0] - 1e-3 <= tick.position <= view[1] + 1e-3 for tick in ticks(Axis("", scale), *view, 30))
