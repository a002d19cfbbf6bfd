import numpy as np
import pytest

from engine import MODELS, distribution
from engine.charts.chart import Line, Rule
from engine.charts.explore import FUNCTIONS, explore_with_charts, shapes_chart
from engine.models.exploration import Scene, Sweep
from engine.models.presets import presets_of


def chart_of(function, model, values, **options):
    return explore_with_charts(Scene(MODELS[model], values, **options), [function])[1][0]


def lines_of(chart):
    return [mark for mark in chart.marks if isinstance(mark, Line)]


@pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)
def test_every_curve_of_every_model_is_mostly_in_view(model):
    exploration, charts = explore_with_charts(Scene(model, presets_of(model)[0][1]), list(FUNCTIONS))
    for name, chart in zip(FUNCTIONS, charts):
        if name == "mrl" and exploration.subjects[0].figures.mean == np.inf:
            assert not chart.marks and "infinite" in chart.caption
        else:
            assert (lines_of(chart)[0].y <= chart.y.limits[1]).mean() > 0.5


def test_a_series_shows_its_parts_and_its_steep_end_does_not_flatten_the_tub():
    values = {"shape1": 0.7, "scale1": 62, "shape2": 82, "scale2": 85}
    chart = chart_of("hazard", "additive_weibull", values, unit="hours")
    whole, early, late = lines_of(chart)
    assert whole.y == pytest.approx(early.y + late.y)
    assert early.y[1:] == pytest.approx(0.7 / 62 * (early.x[1:] / 62) ** -0.3)
    assert chart.y.limits[1] < 15 * whole.y.min()
    assert chart.y.label == "h(t) (per hour)"
    assert [mark.label for mark in chart.marks if isinstance(mark, Rule)] == ["Lowest"]


def test_a_narrow_peak_of_the_density_is_drawn_whole():
    chart = chart_of("density", "normal", {"mu": 100.3, "sigma": 0.01})
    assert lines_of(chart)[0].y.max() == pytest.approx(39.89, rel=1e-3)
    assert chart.y.limits[1] > 39.89


def test_every_curve_has_its_own_name_and_colour():
    pin, sweep = distribution("rayleigh", {"sigma": 3}), Sweep("rate", tuple(range(2, 10)))
    lines = lines_of(chart_of("reliability", "exponential", {"rate": 1}, pin=pin, order=(2, 3), sweep=sweep))
    assert [line.label for line in lines[:4]] == ["λ = 1", "Pinned Rayleigh", "2nd of 3", "λ = 2"]
    assert len({line.colour for line in lines}) == 11


def test_the_shapes_chart_brings_each_hazard_to_a_mean_of_one():
    lines = {line.label: line for line in shapes_chart(MODELS["weibull"]).marks}
    assert list(lines) == ["Increasing", "Decreasing", "Constant"]
    assert lines["Constant"].y == pytest.approx(1)
