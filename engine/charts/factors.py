"""Levels on probability paper, life against a factor, residuals, and the sizes of effects."""

from collections.abc import Sequence

import numpy as np

from engine.base import formatting
from engine.base.arrays import Floats
from engine.charts.chart import Axis, Band, Chart, Line, Mark, Points, Rule, Scale
from engine.factors.groups.comparison import Comparison
from engine.factors.regression.ranking import Regressions
from engine.factors.regression.screening import Screening
from engine.factors.regression.views import Level, Response
from engine.fitting.bounds import Range
from engine.models.model import Model

MOST_ROWS = 12  # of a chart that has one for each pair, group or column
_MOST_RESPONSES = 4
_B10, _MEDIAN, _CLEAR = 0, 2, 1  # colours


def comparison_charts(found: Comparison) -> list[Chart]:
    charts = []
    if found.pairs and any(len(level.ages) for level in found.levels):
        caption = "The further to the right, the longer a group lasts. Parallel lines share a shape."
        charts.append(_paper("Probability plot by group", found.levels, found.pairs.model, found.unit, caption))
    if found.pairs and (pairs := [pair for pair in found.pairs.all if pair.ratio.bounds][:MOST_ROWS]):
        rows = [
            (f"{p.first} / {p.second}", p.ratio.ratio, p.ratio.ratio_bounds, found.differ and p.is_clear) for p in pairs
        ]
        caption = f"{found.pairs.bounds_title}. A range that holds 1 shows no clear difference."
        return [*charts, _ratios("Ratios of life", "Ratio of lives", rows, caption)]
    expected, seen = (np.array([getattr(each, key) for each in found.standings]) for key in ("expected", "failures"))
    odd = np.isin([each.name for each in found.standings], [each.name for each in found.outliers])
    names, top = np.array([each.name for each in found.standings]), np.array([0, 1.05 * expected.max()])
    marks: list[Mark] = [Line(top, top, "As expected", dashed=True)]
    for own, label, colour in ((~odd, "Within chance", None), (odd, "Stands out", _CLEAR)):
        if own.any():
            named = own is odd or len(names) <= MOST_ROWS  # more names would bury one another
            marks.append(Points(expected[own], seen[own], label, colour, tags=tuple(names[own].tolist()) * named))
    caption = "Each group's failures, against those that it would have if all were alike."
    return [*charts, Chart("Failures against expected", Axis("Expected"), Axis("Failures"), tuple(marks), caption)]


def regression_charts(found: Regressions) -> list[Chart]:
    views, chosen = found.views, found.chosen
    if views is None:
        return []
    charts = [_response(each, found.unit, chosen.bounds_title) for each in views.responses[:_MOST_RESPONSES]]
    if any(len(level.ages) for level in views.levels):
        levels = list(views.levels)
        if chosen.life:
            levels.append(Level("In use", np.empty(0), np.empty(0), chosen.life))
        caption = "Each level's failures, and the fit's line for it. Points that leave their line put the law in doubt."
        charts.insert(
            0, _paper("Probability plot by level", levels, chosen.model, found.unit, caption, bool(chosen.life))
        )
    return [*charts, _residuals(views.residuals)]


def screening_charts(found: Screening) -> list[Chart]:
    rows = [(each.effect.header, each.effect.spread, None, each.matters) for each in found.trials if each.effect.spread]
    caption = "The longest life over the shortest, among a column's levels or across its range. Grey may be chance."
    return (
        [_ratios("How far each column moves the life", "Longest life / shortest", rows[:MOST_ROWS], caption)]
        if rows
        else []
    )


def _paper(
    title: str, levels: Sequence[Level], model: Model, unit: str, caption: str, last_in_use: bool = False
) -> Chart:
    scale: Scale = "normal" if model.id == "lognormal" else "weibull"
    ages, shares = (np.concatenate([getattr(level, side) for level in levels]) for side in ("ages", "shares"))
    low, high = min(shares.min() / 2, 0.05), max(min((1 + shares.max()) / 2, 3 * shares.max()), 0.2)
    reach = [level.life.ppf(0.1) for level in levels if level.life]
    reach = [age for age in reach if 0 < age < np.inf]
    first, last = min([ages.min(), *reach]) / 2, 2 * max([ages.max(), *reach])
    grid, marks = np.geomspace(first, last, 160), list[Mark]()
    for place, level in enumerate(levels):
        in_use = last_in_use and level is levels[-1]
        if level.life:
            marks.append(Line(grid, level.life.cdf(grid), level.name, None if in_use else place, dashed=in_use))
        if len(level.ages):
            marks.append(Points(level.ages, level.shares, "" if level.life else level.name, place))
    x = Axis(formatting.with_unit("Age", unit), "log", (first, last))
    return Chart(title, x, Axis("Failed", scale, (low, high), percent=True), tuple(marks), caption)


def _response(found: Response, unit: str, bounds_title: str) -> Chart:
    factor, at, where = found.factor, found.at, found.factor.values
    marks: list[Mark] = []
    if factor.law:
        x = Axis(factor.header, "log" if factor.law.name == "power" else "linear")
        marks += [Band(at, found.low, found.high, "", _B10)] * bool(np.isfinite(found.low).any())
        fitted: list[Mark] = [Line(at, found.b10, "B10", _B10, "bold"), Line(at, found.median, "Median", _MEDIAN)]
        fitted = fitted if np.isfinite(found.b10).sum() > 1 else []
        fitted += [] if factor.use is None else [Rule(factor.use, "In use")]
    else:
        x = Axis(factor.header, categories=tuple(factor.name(level) for level in at.tolist()))
        at = np.arange(len(at), dtype=float)
        where = np.searchsorted(found.at, where) - 0.12
        fitted = [Line(*_whiskers(at + 0.1, found.low, found.high), "", _B10), Points(at + 0.1, found.b10, "B10", _B10)]
        fitted.append(Points(at + 0.1, found.median, "Median", _MEDIAN))
    shown = found.ages > 0
    for own, label, symbol in ((found.failed & shown, "Failed", "ring"), (~found.failed & shown, "Suspended", "cross")):
        marks += [Points(where[own], found.ages[own], label, None, symbol)] * bool(own.any())  # type: ignore[arg-type]
    bounds = f" B10 has its {bounds_title.split(' ')[0]} % bounds." if bounds_title else ""
    caption = f"The ages by which 10 % and half have failed{f', at {found.held}' if found.held else ''}.{bounds}"
    y = Axis(formatting.with_unit("Life", unit), "log")
    return Chart(f"Life against {factor.title}", x, y, (*marks, *fitted), caption)


def _residuals(moved: Level) -> Chart:
    """Cox and Snell's residuals are a sample of the unit exponential, whatever the model."""
    if not len(moved.ages) or moved.life is None:
        return Chart.blank("Residuals", "No failure can be placed.")
    residuals = moved.life.cum_hazard(moved.ages)
    ends = np.array(
        [residuals[residuals > 0].min(initial=1.0) / 1.5, 1.5 * residuals[residuals < np.inf].max(initial=1e-9)]
    )
    marks = Line(ends, -np.expm1(-ends), "A perfect fit", dashed=True), Points(residuals, moved.shares, "Failures")
    y = Axis(
        "Failed", "weibull", (moved.shares[0] / 2, min((1 + moved.shares[-1]) / 2, 3 * moved.shares[-1])), percent=True
    )
    caption = "All the lives together, with the factors' effect taken out. A sound model follows the line."
    return Chart("Residuals", Axis("Cox–Snell residual", "log"), y, marks, caption)


def _ratios(title: str, label: str, rows: Sequence[tuple[str, float, Range | None, bool]], caption: str) -> Chart:
    names, values, ends, clear = zip(*rows)
    ratios, places, is_clear = np.array(values), np.arange(len(rows), dtype=float), np.array(clear)
    low, high = np.array([each or (1.0, ratio) for each, ratio in zip(ends, values)]).T
    known = np.r_[1.0, ratios, low, high]
    known = known[(known > 0) & (known < np.inf)]
    limits = known.min() / 1.2, known.max() * 1.2
    marks: list[Mark] = [Rule(1.0)]
    for own, colour in ((~is_clear, None), (is_clear, _CLEAR)):
        if own.any():
            y, x = _whiskers(places[own], np.clip(low[own], *limits), np.clip(high[own], *limits))
            marks += [
                Line(x, y, "", colour, "normal" if colour else "faint"),
                Points(ratios[own], places[own], "", colour),
            ]
    return Chart(title, Axis(label, "log", limits), Axis("", categories=names), tuple(marks), caption)


def _whiskers(at: Floats, low: Floats, high: Floats) -> tuple[Floats, Floats]:
    return np.repeat(at, 3), np.column_stack([low, high, np.full(len(at), np.nan)]).ravel()
