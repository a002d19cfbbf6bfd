"""What the plots of one group have in common: which models they show, and at which ages."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.analysis.findings import Findings
from engine.analysis.fits.assessment import Assessment
from engine.analysis.fits.observed import Observed
from engine.base import formatting
from engine.base.arrays import Floats
from engine.charts.chart import Axis, Band, Line, Mark, Weight
from engine.charts.model_colours import colour_of
from engine.models.distribution import Distribution

MOST_CURVES = 5

Curve = Callable[[Distribution], tuple[Floats, Floats]]


@dataclass(frozen=True, eq=False)
class Scene:
    findings: Findings
    observed: Observed
    printed: Distribution | None = None  # a paper's own fit of the chosen model

    @property
    def unit(self) -> str:
        return self.findings.data.unit

    @cached_property
    def shown(self) -> list[Assessment]:
        """The best few, and last the chosen one. A twin would only hide the curve that it repeats."""
        chosen = self.findings.chosen
        first = [chosen] if chosen and chosen.life else []
        distinct: dict[str, Assessment] = {}
        for each in (*first, *self.findings.ranking):
            if each.life:
                distinct.setdefault(each.model.original, each)
        return list(distinct.values())[:MOST_CURVES][::-1]

    @property
    def condition(self) -> str:
        """With late entry, the data can speak only of units that reached the earliest entry age."""
        start = self.observed.start
        return f" All is for units that reached {formatting.age(start, self.unit)}." if start else ""

    def age_axis(self, end: float | None = None) -> Axis:
        return Axis(formatting.with_unit("Age", self.unit), limits=(0, 1.03 * (end or self.observed.reach)))

    @cached_property
    def ages(self) -> Floats:
        """They reach past the data, and are dense at the start and wherever a curve falls fast."""
        start, end = self.observed.start, 1.1 * (self.findings.data.oldest or 1.0)
        seen = self.observed.survival.ages
        first = min(seen[0] if len(seen) else end, end / 100) / 3
        parts = [np.linspace(0, 1.1 * self.observed.reach, 240), np.linspace(0, end, 60), np.geomspace(first, end, 100)]
        parts.append(seen[:: max(1, len(seen) // 60)])
        ages = np.unique(np.concatenate([*parts, [start]]))
        return np.asarray(ages[(ages >= start) & (ages > 0)])

    def cum_hazard(self, life: Distribution, ages: Floats) -> Floats:
        start = self.observed.start
        with np.errstate(invalid="ignore"):
            return np.asarray(life.cum_hazard(ages) - (life.cum_hazard(start) if start else 0.0))

    def failed(self, life: Distribution, ages: Floats) -> Floats:
        return -np.expm1(-self.cum_hazard(life, ages))

    def lines(self, curve: Curve) -> list[Mark]:
        marks: list[Mark] = []
        for each in self.shown:
            assert each.life
            weight: Weight = "bold" if each is self.findings.chosen else "faint"
            marks.append(Line(*curve(each.life), each.model.name, colour_of(each.model.id), weight))
        if (chosen := self.findings.chosen) and (bound := chosen.lower_bound):
            marks.append(Line(*curve(bound), "Weibayes bound", colour_of(chosen.model.id), "bold", dashed=True))
        if self.printed:
            marks.append(Line(*curve(self.printed), "As printed", weight="bold", dashed=True))
        return marks

    def curves(self, function: Callable[[Distribution, Floats], Floats]) -> list[Mark]:
        return self.lines(lambda life: (self.ages, function(life, self.ages)))

    def band(self, quantity: str, shown_as: Callable[[Floats], Floats] = np.asarray) -> list[Mark]:
        """The chosen model's bounds on the `reliability` or the `hazard`."""
        chosen = self.findings.chosen
        bounds = self.findings.band(chosen) if chosen else None
        ranges = getattr(bounds, quantity, None)
        if not (chosen and bounds and ranges) or (self.observed.start and quantity == "reliability"):
            return []
        with np.errstate(divide="ignore"):
            low, high = np.sort(shown_as(np.array(list(ranges.values()))), axis=1).T
        return [Band(np.array(list(ranges)), low, high, bounds.title, colour_of(chosen.model.id))]
