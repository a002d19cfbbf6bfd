"""The plots of fitted models, with the data drawn under the curves."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

import numpy as np

from engine.analysis.findings import Findings
from engine.base import formatting
from engine.base.arrays import Floats
from engine.charts.chart import Axis, Band, Bars, Chart, Line, Mark, Points, Scale, Span
from engine.charts.decisions import EARLY, WORN, trend_chart
from engine.charts.model_colours import colour_of
from engine.charts.processes import COURSE, RESIDUALS, course_chart, residuals_chart
from engine.charts.scene import Scene
from engine.data.survival import Survival
from engine.decisions.one_model.phases import life_phases
from engine.fitting.ranking import score
from engine.models.distribution import Distribution, distribution
from engine.project.examples import Example

Estimate = TypeVar("Estimate")

_DIAGONAL = np.array([0.0, 1.0])
_UNIT_SQUARE = (-0.02, 1.02)


class _Unavailable(Exception):
    """Its text says why these data give no such plot."""


@dataclass(frozen=True)
class Drawing:
    x: Axis
    y: Axis
    marks: list[Mark]
    caption: str


@dataclass(frozen=True)
class Plot:
    title: str
    draw: Callable[[Scene], Drawing]


def fit_charts(kinds: Sequence[str], findings: Findings, example: Example | None = None) -> dict[str, Chart]:
    """With an `example`, they show its paper's own fit of the chosen model too."""
    model = findings.chosen.model.id if findings.chosen else ""
    printed = example.printed.get(model) if example else None
    return {kind: fit_chart(kind, findings, distribution(model, printed.params) if printed else None) for kind in kinds}


def fit_chart(kind: str, findings: Findings, printed: Distribution | None = None) -> Chart:
    plot = PLOTS[kind]
    if findings.observed is None:
        return Chart.blank(plot.title, "" if len(findings.data) else "There are no lives to plot.")
    try:
        drawing = plot.draw(Scene(findings, findings.observed, printed))
    except _Unavailable as reason:
        return Chart.blank(plot.title, str(reason))
    return Chart(plot.title, drawing.x, drawing.y, tuple(drawing.marks), drawing.caption)


def _needed(estimate: Estimate | str) -> Estimate:
    if isinstance(estimate, str):
        raise _Unavailable(estimate)
    return estimate


def _paper(model: str, x_scale: Scale, y_scale: Scale, scene: Scene) -> Drawing:
    points = _needed(scene.observed.positions)
    if not len(points.ages):
        raise _Unavailable("No point can be placed: every unit failed within one interval.")
    first, last = points.ages[0], max(points.ages[-1], scene.observed.reach)
    limits = (min(first, last / 2) / 1.4, 1.1 * last) if x_scale == "log" else (0, 1.05 * last)
    low, high = points.shares[0], points.shares[-1]
    span = (0.0 if y_scale == "exponential" else low / 2, min(1 - (1 - high) / 2, 3 * high))
    marks = [*scene.band("reliability", lambda reliability: 1 - reliability), *scene.curves(scene.failed)]
    marks.append(Points(points.ages, points.shares, "Failures", rows=points.rows))
    caption = f"On this paper a {model} is a straight line. Points: {points.method}.{scene.condition}"
    x = Axis(formatting.with_unit("Age", scene.unit), x_scale, limits)
    return Drawing(x, Axis("Failed", y_scale, span, percent=True), marks, caption)


def _steps(scene: Scene, steps: Survival, shown_as: Callable[[Floats], Floats] = np.asarray) -> tuple[Line, Band]:
    ages = np.r_[scene.observed.start, steps.ages, scene.findings.data.oldest]

    def heights(values: Floats) -> Floats:
        padded = np.r_[1.0, values]
        with np.errstate(divide="ignore"):
            return shown_as(np.r_[padded, padded[-1]])

    low, high = np.sort([heights(steps.low), heights(steps.high)], axis=0)
    return Line(ages, heights(steps.reliability), steps.method, steps=True), Band(ages, low, high, steps=True)


def _reliability(scene: Scene) -> Drawing:
    observed = scene.observed
    line, band = _steps(scene, observed.survival)
    marks = [band, *scene.band("reliability"), *scene.curves(lambda life, ages: 1 - scene.failed(life, ages)), line]
    if len(ages := observed.suspended_at):
        marks.append(Points(ages, observed.survival.at(ages), "Suspended", None, "cross", observed.suspended_rows))
    lowest = float(line.y[-1]) if scene.findings.data.failures else 0.0
    fallen = min(1.0, 1.8 * (1 - lowest)) or 1.0
    y = Axis("Still working", limits=(1 - 1.02 * fallen, 1 + 0.02 * fallen), percent=True)
    caption = (
        f"The share of units that reach each age. The steps and their grey band are the data's own estimate "
        f"({observed.survival.method}).{scene.condition}"
    )
    return Drawing(scene.age_axis(), y, marks, caption)


def _top(scene: Scene, seen: Floats, function: Callable[[Distribution, Floats], Floats]) -> tuple[float, float] | None:
    """High enough for the data and most of the chosen curve, but not for a curve that runs to infinity."""
    heights = [1.25 * seen[np.isfinite(seen)].max(initial=0.0)]
    if (chosen := scene.findings.chosen) and chosen.life:
        curve = function(chosen.life, np.linspace(scene.observed.start, scene.observed.reach, 50)[1:])
        heights.append(1.15 * np.percentile(np.nan_to_num(curve, posinf=0.0), 85))
    return (0, max(heights)) if max(heights) > 0 else None


def _hazard(scene: Scene) -> Drawing:
    table, smoothed = scene.observed.life_table, scene.observed.smoothed_hazard
    marks, seen = _phases(scene), np.zeros(0)
    if not isinstance(table, str):
        marks.append(Bars(table.edges, table.heights, "Life table"))
        seen = table.heights[table.edges[:-1] < scene.observed.reach]
    marks += scene.band("hazard")
    if not isinstance(smoothed, str):
        marks.append(Line(smoothed.x, smoothed.y, "Smoothed", weight="faint", dashed=True))
    marks += scene.curves(Distribution.hazard)
    if not marks:
        raise _Unavailable(table)
    y = Axis(f"Failures {formatting.per(scene.unit)}", limits=_top(scene, seen, Distribution.hazard))
    caption = "The rate at which the survivors fail. Falling means early failures, level random ones, rising wear-out."
    return Drawing(scene.age_axis(), y, marks, caption)


def _phases(scene: Scene) -> list[Mark]:
    finding = scene.findings.finding
    if not (finding and finding.sure and finding.lead and finding.pattern == "bathtub"):
        return []
    phases, end = life_phases(finding.lead.process.hazard), 1.03 * scene.observed.reach
    spans = Span(0, phases.early_end or 0, "Early", EARLY), Span(phases.wear_out_start or end, end, "Wear-out", WORN)
    return [span for span in spans if span.start < span.end]


def _density(scene: Scene) -> Drawing:
    bins = _needed(scene.observed.histogram)

    def density(life: Distribution, ages: Floats) -> Floats:
        with np.errstate(invalid="ignore"):
            cum_hazard = scene.cum_hazard(life, ages)
            return np.where(np.isinf(cum_hazard), 0.0, life.hazard(ages) * np.exp(-cum_hazard))

    y = Axis(f"Share {formatting.per(scene.unit)}", limits=_top(scene, bins.heights, density))
    caption = f"Where the failures fall. The bars allow for the suspensions.{scene.condition}"
    return Drawing(scene.age_axis(), y, [Bars(bins.edges, bins.heights, "Data"), *scene.curves(density)], caption)


def _cum_hazard(scene: Scene) -> Drawing:
    estimate = scene.observed.nelson_aalen
    line, band = _steps(scene, scene.observed.survival if isinstance(estimate, str) else estimate, lambda r: -np.log(r))
    top = 1.3 * line.y[np.isfinite(line.y)].max() or 1.0
    marks = [band, *scene.curves(scene.cum_hazard), line]
    caption = f"It bends upward under wear-out, and downward under early failures.{scene.condition}"
    return Drawing(scene.age_axis(), Axis("Cumulative hazard", limits=(0, top)), marks, caption)


def _pp(scene: Scene) -> Drawing:
    points = _needed(scene.observed.positions)
    marks = _against_diagonal(scene, _DIAGONAL, lambda life: (points.shares, scene.failed(life, points.ages)))
    limits = (0, min(1.02, 1.15 * points.shares.max(initial=0.01)))
    x, y = (Axis(name, limits=limits, percent=True) for name in ("Failed, observed", "Failed, fitted"))
    return Drawing(x, y, marks, "A good fit follows the diagonal. This shows the middle of the distribution best.")


def _qq(scene: Scene) -> Drawing:
    points, start = _needed(scene.observed.positions), scene.observed.start

    def ages(life: Distribution) -> tuple[Floats, Floats]:
        return points.ages, life.age_at((life.cum_hazard(start) if start else 0.0) - np.log1p(-points.shares))

    end = 1.05 * points.ages.max(initial=0.0) or 1.0
    x = Axis(formatting.with_unit("Age, observed", scene.unit), limits=(0, end))
    y = Axis(formatting.with_unit("Age, fitted", scene.unit), limits=(0, 1.2 * end))
    marks = _against_diagonal(scene, _DIAGONAL * end, ages)
    return Drawing(x, y, marks, "A good fit follows the diagonal. This shows the oldest ages best.")


def _against_diagonal(scene: Scene, ends: Floats, curve: Callable[[Distribution], tuple[Floats, Floats]]) -> list[Mark]:
    """The chosen model as points that can be picked, and the others as lines."""
    rows = _needed(scene.observed.positions).rows
    return [Line(ends, ends, dashed=True)] + [
        Points(mark.x, mark.y, mark.label, mark.colour, rows=rows)
        if isinstance(mark, Line) and mark.weight == "bold"
        else mark
        for mark in scene.lines(curve)
    ]


def _difference(scene: Scene) -> Drawing:
    steps = scene.observed.survival
    if not len(steps.ages):
        raise _Unavailable("There is no failure to compare with.")
    if scene.findings.data.has_intervals:  # between inspections the data say nothing
        ages, seen = steps.ages, 1 - steps.reliability
    else:
        ages = np.union1d(
            scene.ages[scene.ages <= scene.findings.data.oldest], steps.ages * np.array([[1 - 1e-9], [1]])
        )
        seen = 1 - steps.at(ages)
    level = Line(np.array([0, scene.findings.data.oldest]), np.zeros(2), dashed=True)
    marks = [level, *scene.lines(lambda life: (ages, scene.failed(life, ages) - seen))]
    caption = "The fitted share failed, less the observed. Above zero, the model is too gloomy."
    return Drawing(scene.age_axis(), Axis("Fitted − observed", percent=True), marks, caption)


def _time_on_test(scene: Scene) -> Drawing:
    curve = _needed(scene.observed.time_on_test)
    marks: list[Mark] = [Line(_DIAGONAL, _DIAGONAL, "Random failures", dashed=True), Line(curve.x, curve.y, "Data")]
    x, y = (Axis(name, limits=_UNIT_SQUARE, percent=True) for name in ("Share of failures", "Share of time on test"))
    caption = "Above the diagonal means wear-out, and below it early failures. Below and then above is a bathtub."
    return Drawing(x, y, marks, caption)


def _ranks(scene: Scene) -> Drawing:
    fitted = [each for each in scene.findings.ranking if each.life]
    names = {"aicc": "AICc", "aic": "AIC", "bic": "BIC", "sse": "Error", "r2": "R²"}
    scores = {name: [score(each.fit, key) for each in fitted] for key, name in names.items()}
    for key, name in {"ks": "KS", "ad": "AD", "cvm": "CvM"}.items():
        scores[name] = [np.inf if (value := getattr(each.goodness, key)) is None else value for each in fitted]
    scores = {name: values for name, values in scores.items() if np.isfinite(values).any()}
    if len(fitted) < 2 or not scores:
        raise _Unavailable("Ranks need at least two fitted models.")
    table = np.array([[float(f"{value:.7g}") for value in values] for values in scores.values()])
    places = np.where(np.isfinite(table), (table[:, None, :] < table[:, :, None]).sum(axis=2), np.nan)
    marks: list[Mark] = []
    for each in scene.shown:
        x, y, colour = np.arange(len(scores), dtype=float), places[:, fitted.index(each)], colour_of(each.model.id)
        marks.append(Line(x, y, each.model.name, colour, "bold" if each is scene.findings.chosen else "faint"))
        marks.append(Points(x, y, "", colour))
    lowest = int(max(np.nan_to_num(mark.y).max() for mark in marks if isinstance(mark, Line)))
    ranks = Axis("Rank", categories=tuple(str(place + 1) for place in range(lowest + 1)))
    caption = "The first criteria charge for parameters; KS, AD and CvM measure only the gap to the data."
    return Drawing(Axis("Criterion", categories=tuple(scores)), ranks, marks, caption)


def _trend(scene: Scene) -> Drawing:
    if scene.observed.trend is None:
        raise _Unavailable("A trend can be seen only in an event log, where one asset fails again and again.")
    chart = trend_chart(scene.observed.trend, scene.unit)
    return Drawing(chart.x, chart.y, list(chart.marks), chart.caption)


def _of_process(chart_of: Callable[[Findings], Chart], scene: Scene) -> Drawing:
    chart = chart_of(scene.findings)
    if not chart.marks:
        raise _Unavailable(chart.caption)
    return Drawing(chart.x, chart.y, list(chart.marks), chart.caption)


PLOTS = {
    "weibull_paper": Plot("Weibull probability plot", partial(_paper, "Weibull", "log", "weibull")),
    "hazard": Plot("Hazard", _hazard),
    "reliability": Plot("Reliability", _reliability),
    "density": Plot("Density", _density),
    "lognormal_paper": Plot("Lognormal probability plot", partial(_paper, "lognormal", "log", "normal")),
    "normal_paper": Plot("Normal probability plot", partial(_paper, "normal distribution", "linear", "normal")),
    "exponential_paper": Plot(
        "Exponential probability plot", partial(_paper, "constant hazard", "linear", "exponential")
    ),
    "cum_hazard": Plot("Cumulative hazard", _cum_hazard),
    "pp": Plot("P-P plot", _pp),
    "qq": Plot("Q-Q plot", _qq),
    "difference": Plot("Difference from the data", _difference),
    "time_on_test": Plot("Total time on test", _time_on_test),
    "ranks": Plot("Rank on each criterion", _ranks),
    "trend": Plot("Mean cumulative failures", _trend),
    "course": Plot(COURSE, partial(_of_process, course_chart)),
    "residuals": Plot(RESIDUALS, partial(_of_process, residuals_chart)),
}
USUAL_PLOTS = tuple(PLOTS)[:4]
PROCESS_PLOTS = ("course", "residuals")
