import numpy as np
import pytest
from scipy import stats

from engine.charts.chart import Band, Line, Points
from engine.charts.contour import contour_chart
from engine.charts.drawing.geometry import Frame
from engine.charts.fits import PLOTS, fit_chart
from engine.charts.model_colours import colour_of
from engine.charts.scene import MOST_CURVES
from engine.models.catalogue import MODELS
from tests.samples import BASE, ages_text, findings_of, weibull_quantiles

WEIBULL = stats.weibull_min(1.62987, scale=2193.32)
AWKWARD = {
    "one failure": "time\n5\n",
    "no failure": "time,status\n1000,S\n900,S\n",
    "one interval": "lower,upper\n0,5\n0,5\n",
    "inspections": "lower,upper\n0,5\n0,9\n3,\n7,\n4,8\n",
    "late entry": "time,status,entry\n10,F,5\n12,F,6\n20,S,7\n15,F,9\n30,F,12\n",
}


@pytest.fixture(scope="module")
def base():
    return findings_of(BASE, models=("weibull",), bands=True)


def mark(chart, kind, label):
    return next(each for each in chart.marks if isinstance(each, kind) and label in each.label)


@pytest.mark.parametrize(
    ("kind", "truth"),
    [
        ("weibull_paper", WEIBULL.cdf),
        ("reliability", WEIBULL.sf),
        ("density", WEIBULL.pdf),
        ("hazard", lambda t: WEIBULL.pdf(t) / WEIBULL.sf(t)),
        ("cum_hazard", lambda t: -WEIBULL.logsf(t)),
    ],
)
def test_each_curve_is_the_fitted_function(base, kind, truth):
    line = mark(fit_chart(kind, base), Line, "Weibull")
    assert line.y == pytest.approx(truth(line.x), rel=1e-3)


def test_the_band_names_its_method_and_holds_the_curve(base):
    band = mark(fit_chart("reliability", base), Band, "95 % likelihood-ratio")
    assert (
        (band.low >= 0) & (band.low < WEIBULL.sf(band.x)) & (WEIBULL.sf(band.x) < band.high) & (band.high <= 1)
    ).all()


def test_points_know_their_rows(base):
    points = mark(fit_chart("weibull_paper", base), Points, "Failures")
    assert points.rows.tolist() == [0, 1, 3, 4, 5]
    assert points.y[0] == pytest.approx(0.7 / 8.4)  # Benard


def test_with_late_entry_the_curves_start_where_the_data_do():
    line = mark(fit_chart("reliability", findings_of(AWKWARD["late entry"], models=("weibull",))), Line, "Weibull")
    assert (line.x[0], line.y[0]) == (5, 1)


def test_many_models_draw_only_the_best_few_and_the_selected():
    findings = findings_of(ages_text(weibull_quantiles(2, size=25)), models=tuple(MODELS)[:10], bounds="wald")
    worst = findings.ranking[-1].model
    lines = fit_chart("density", findings.under(findings.settings, worst.id)).marks[1:]
    assert len(lines) == MOST_CURVES
    assert [(line.label, line.colour) for line in lines if line.weight == "bold"] == [(worst.name, colour_of(worst.id))]


def test_the_contour_lies_where_the_likelihood_has_dropped_by_its_level(base):
    line = mark(contour_chart(base.chosen, base.data), Line, "90 %")
    shape, scale = (values[np.isfinite(values)][:, None] for values in (line.x, line.y))
    life = stats.weibull_min(shape, scale=scale)
    loglik = life.logpdf([410, 780, 1150, 1620, 2300]).sum(axis=1) + life.logsf([900, 2500, 2500]).sum(axis=1)
    assert loglik == pytest.approx(-43.29846 - stats.chi2(2).ppf(0.9) / 2, abs=0.05)


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_data_give_a_plot_or_the_reason_for_none(name):
    findings = findings_of(AWKWARD[name], models=("weibull", "exponential"), bands=True)
    for chart in (*(fit_chart(kind, findings) for kind in PLOTS), contour_chart(findings.chosen, findings.data)):
        if chart.marks:
            frame = Frame.of(chart)
            assert -np.inf < frame.x[0] < frame.x[1] < np.inf
            assert -np.inf < frame.y[0] < frame.y[1] < np.inf
        else:
            assert chart.caption


def test_no_two_catalogue_models_look_alike():
    assert len({colour_of(model) for model in MODELS}) == len(MODELS)
