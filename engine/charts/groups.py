"""Groups side by side, and failure modes in series."""

from collections.abc import Callable, Sequence

import numpy as np

from engine.analysis.analysis import Analysis
from engine.analysis.answers.modes import ModeSeries
from engine.analysis.findings import Findings
from engine.base import formatting
from engine.base.arrays import Floats
from engine.charts.chart import Axis, Chart, Line, Mark, Points
from engine.data.survival import estimate_survival
from engine.models.distribution import Distribution

MOST_OVERLAID = 10


def overview_charts(analysis: Analysis, overlaid: Sequence[str]) -> list[Chart]:
    """The named groups together, or the failure modes in series. A group's place in `overlaid` is its colour."""
    groups = {group.name: group for group in analysis.groups}
    modes = analysis.modes if all(group.is_fitted for group in analysis.groups) else None
    return mode_charts(modes, overlaid) if modes else overlay_charts([groups[name] for name in overlaid])


def overlay_charts(groups: Sequence[Findings]) -> list[Chart]:
    """Each group's recommended model, over its own ages only, with its failures on probability paper."""
    groups = groups[:MOST_OVERLAID]
    fitted = [(place, group, group.recommended.life) for place, group in enumerate(groups) if group.recommended]
    if not fitted:
        return [Chart.blank(title, "None of the chosen groups has a fit.") for title in ("Reliability", "Failures")]
    unit = groups[0].data.unit

    def curves(function: Callable[[Distribution, Floats], Floats]) -> list[Mark]:
        spans = ((place, group.name, life, _ages(group.data.oldest)) for place, group, life in fitted)
        return [Line(ages, function(life, ages), name, place) for place, name, life, ages in spans if life]

    points = [
        Points(found.ages, found.shares, "", place)
        for place, group, _ in fitted
        if group.observed and not group.observed.start and not isinstance(found := group.observed.positions, str)
    ]
    ages, shares = (np.concatenate([getattr(each, side) for each in points] or [[]]) for side in "xy")
    age = formatting.with_unit("Age", unit)
    charts = [
        Chart(
            "Reliability",
            _age_axis(age, [(life, group.data.oldest) for _, group, life in fitted if life]),
            Axis("Still working", limits=(-0.02, 1.02), percent=True),
            tuple(curves(Distribution.sf)),
            "Each group's best model, up to its oldest age. The lowest curve is the worst actor.",
        )
    ]
    if len(ages):
        x = Axis(age, "log", (ages.min() / 1.5, 1.5 * ages.max()))
        y = Axis("Failed", "weibull", (shares.min() / 2, (1 + shares.max()) / 2), percent=True)
        caption = "The further to the upper left, the sooner a group fails."
        charts.append(Chart("Weibull probability plot", x, y, (*curves(Distribution.cdf), *points), caption))
    return charts


def _age_axis(label: str, lives: Sequence[tuple[Distribution, float]]) -> Axis:
    """Logarithmic where an even scale would squeeze the worst group into a corner."""
    start, half = (min(min(life.ppf(share), oldest) for life, oldest in lives) for share in (0.05, 0.5))
    end = 1.03 * max(min(life.ppf(0.99), oldest) for life, oldest in lives)
    return Axis(label, "log", (max(start, end / 1e5), end)) if end > 20 * half else Axis(label, limits=(0, end))


def mode_charts(modes: ModeSeries, overlaid: Sequence[str]) -> list[Chart]:
    """The whole always has every mode in it, whichever are drawn."""
    ages, shown = (
        _ages(modes.data.oldest),
        [(place, name) for place, name in enumerate(overlaid) if name in modes.lives],
    )
    x = Axis(formatting.with_unit("Age", modes.data.unit), limits=(0, modes.data.oldest))
    marks: list[Mark] = [Line(ages, modes.lives[name].sf(ages), name, place) for place, name in shown]
    marks.append(Line(ages, modes.sf(ages), "All modes", weight="bold"))
    if not modes.data.entry.min():
        seen = estimate_survival(modes.data)
        marks.append(Line(np.r_[0, seen.ages], np.r_[1, seen.reliability], seen.method, weight="faint", steps=True))
    shares = modes.hazard_shares(ages)
    lines = tuple(Line(ages, shares[name], name, place, "bold") for place, name in shown)
    whole, share = (Axis(name, limits=(-0.02, 1.02), percent=True) for name in ("Still working", "Share of failures"))
    return [
        Chart("The whole unit", x, whole, tuple(marks), "Each mode as if it were the only one, and all in series."),
        Chart("Each mode's share of the hazard", x, share, lines, "Which mode ends the lives at each age."),
    ]


def _ages(oldest: float) -> Floats:
    return np.union1d(np.linspace(0, oldest, 200)[1:], np.geomspace(1e-5 * oldest, oldest, 100))
