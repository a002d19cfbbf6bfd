"""The charts of a model that is being explored."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.base.arrays import Floats
from engine.base.formatting import per, with_unit
from engine.charts import palette
from engine.charts.chart import Axis, Chart, Colour, Line, Mark, Rule, Weight
from engine.charts.model_colours import colour_of
from engine.models.distribution import Distribution, distribution
from engine.models.exploration import Exploration, Scene, Subject, explore, reach
from engine.models.model import Model
from engine.models.presets import presets_of

_OTHER_COLOURS = (2, 1, 3, 7, 6, 5, 8, 4, 9, 0, None)  # for an order statistic, then a sweep or the parts of a series
_SHARES = np.linspace(0, 1, 41)[1:-1]


@dataclass(frozen=True)
class Function:
    title: str
    short: str
    symbol: str
    of: Callable[[Distribution, Floats], Floats]
    kind: Literal["share", "density", "rate", "time"]
    caption: str


FUNCTIONS = {
    "hazard": Function(
        "Hazard",
        "Hazard",
        "h(t)",
        Distribution.hazard,
        "rate",
        "The rate at which the units still working at an age fail.",
    ),
    "density": Function(
        "Density",
        "Density",
        "f(t)",
        Distribution.pdf,
        "density",
        "Where the failures lie: its area over some ages is the share failing then.",
    ),
    "reliability": Function(
        "Reliability", "Reliability", "R(t)", Distribution.sf, "share", "The share of units still working."
    ),
    "distribution": Function(
        "Distribution", "Distribution", "F(t)", Distribution.cdf, "share", "The share of units that have failed."
    ),
    "reversed_hazard": Function(
        "Reversed hazard",
        "Reversed hazard",
        "f(t)/F(t)",
        Distribution.reversed_hazard,
        "rate",
        "For a unit found failed at an age, how likely it is to have only just failed.",
    ),
    "mrl": Function(
        "Mean residual life",
        "Residual life",
        "Life left",
        Distribution.mrl,
        "time",
        "How much longer a unit that has reached an age lasts, on average.",
    ),
    "mit": Function(
        "Mean inactivity time",
        "Inactivity",
        "Time failed",
        Distribution.mit,
        "time",
        "How long ago a unit found failed at an age did fail, on average.",
    ),
}


def explore_with_charts(scene: Scene, functions: Sequence[str]) -> tuple[Exploration, list[Chart]]:
    """One chart for each of the named FUNCTIONS."""
    exploration = explore(scene)
    curves = [_Curve.of(subject, role_colour(subject, scene), exploration.last_age) for subject in exploration.subjects]
    return exploration, [_chart(exploration, curves, name) for name in functions]


def shapes_chart(model: Model) -> Chart:
    """The hazard of each preset, in units that bring them all into one view."""
    lines, shares = [], np.linspace(0, 1, 201)
    for colour, (title, values) in enumerate(presets_of(model)):
        life = distribution(model, values)
        last = reach(life)
        lines.append(Line(shares, life.hazard(shares * last) * last / life.cum_hazard(last), title, colour))
    x, y = Axis("Share of the life span", limits=(0, 1), percent=True), Axis("Hazard ÷ its mean", limits=(0, 4))
    return Chart("Hazard shapes that it can take", x, y, tuple(lines), "Found by trying values; there may be more.")


def role_colour(subject: Subject, scene: Scene) -> Colour:
    """A model's own, as everywhere. A pinned curve that would look like the main one has the text's colour."""
    own, main = colour_of(subject.life.model.id), colour_of(scene.model.id)
    if subject.role == "main":
        return main
    if subject.role == "pinned":
        return None if palette.colour(own) == palette.colour(main) else own
    order, *sweep = _spare_colours(scene)
    return order if subject.role == "order" else sweep[subject.place]


def _spare_colours(scene: Scene) -> list[Colour]:
    models = (scene.model, *([scene.pin.model] if scene.pin else ()))
    taken = {palette.colour(colour_of(model.id)) for model in models}
    return [colour for colour in _OTHER_COLOURS if palette.colour(colour) not in taken]


@dataclass(frozen=True)
class _Curve:
    subject: Subject
    colour: Colour
    ages: Floats  # even, and closer where the failures are
    lived: float  # the last of them that many units reach

    @classmethod
    def of(cls, subject: Subject, colour: Colour, last: float) -> "_Curve":
        quantiles = subject.life.ppf(_SHARES)
        ages = np.concatenate([np.linspace(0, last, 161), last * np.geomspace(1e-4, 0.005, 5), quantiles])
        ages = np.unique(ages[(ages >= 0) & (ages <= last)])
        return cls(subject, colour, ages, float(quantiles[-1]) if 0.05 * last < quantiles[-1] < last else last)

    def line(self, function: Function, labelled: bool) -> Line:
        life, role = self.subject.life, self.subject.role
        values = function.of(life, self.ages)
        if function.of is Distribution.mrl:  # no unit reaches an age beyond the end
            values = np.where(life.cum_hazard(self.ages) < math.inf, values, math.nan)
        label = self.subject.label if labelled else ""
        weight: Weight = "bold" if role == "main" else "normal"
        return Line(self.ages, values, label, self.colour, weight, dashed=role == "pinned")


def _chart(exploration: Exploration, curves: list[_Curve], name: str) -> Chart:
    function, unit = FUNCTIONS[name], exploration.scene.unit
    parts = list(_parts(curves[0], exploration.scene)) if name == "hazard" and not exploration.table else []
    # The main curve goes under the others, which are thinner and would be lost where they meet it.
    lines = [curve.line(function, len(curves) + len(parts) > 1) for curve in curves]
    x = Axis(with_unit("Age", unit), limits=(0, exploration.last_age))
    if not any(np.isfinite(line.y).any() for line in lines):
        why = "It is infinite at every age, as the mean life is." if name == "mrl" else "No unit fails at these ages."
        return Chart(function.title, x, Axis(""), (), why)
    marks: list[Mark] = [*lines, *parts, *(_turns(exploration) if name == "hazard" else ())]
    if function.kind == "share":
        y = Axis(function.symbol, limits=(0, 1.02), percent=True)
    else:
        y_unit = unit if function.kind == "time" else per(unit)
        top = 1.06 * max(_top(line, curve.lived, function) for line, curve in zip(lines, curves))
        y = Axis(with_unit(function.symbol, y_unit), limits=(0, top) if top else None)
    return Chart(function.title, x, y, tuple(marks), function.caption)


def _parts(main: _Curve, scene: Scene) -> Iterator[Line]:
    life, model = main.subject.life, main.subject.life.model
    for (names, hazard), colour in zip(life.part_hazards(main.ages), _spare_colours(scene)[1:]):
        symbols = ", ".join(model.symbol(p.name) for p in model.parameters if p.name in names)
        yield Line(main.ages, hazard, f"Part: {symbols}", colour, dashed=True)


def _turns(exploration: Exploration) -> list[Rule]:
    figures = exploration.subjects[0].figures
    if figures is None or exploration.table:
        return []
    label = {"bathtub": "Lowest", "hump": "Highest"}.get(figures.shape.name, "")
    return [
        Rule(age, label, colour_of(exploration.scene.model.id))
        for age in figures.shape.turning_points
        if 0 < age < exploration.last_age
    ]


def _top(line: Line, lived: float, function: Function) -> float:
    """The highest value worth showing: a curve that runs to infinity at an end must not flatten the rest."""
    even = np.interp(np.linspace(0.02, 1, 50) * lived, line.x, line.y)
    even, values = even[np.isfinite(even) & (even > 0)], line.y[np.isfinite(line.y)]
    if not len(even) or function.kind == "time":
        return float(values.max(initial=0))
    is_peak = (values[1:-1] > values[:-2]) & (values[1:-1] > values[2:])
    usual = 5 * np.quantile(even, 0.7) if function.kind == "rate" else 1.5 * even.max()
    return float(min(values.max(), values[1:-1][is_peak].max(initial=usual)))
