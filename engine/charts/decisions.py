"""The chart that goes with each answer of one model, and with the check for a trend."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from engine.base import formatting
from engine.base.arrays import Floats
from engine.charts.chart import Axis, Band, Chart, Colour, Line, Mark, Points, Rule, Span
from engine.decisions.answer import Answer, Inquiry
from engine.decisions.one_model.age_search import age_grid
from engine.decisions.one_model.burn_in import MOST_LOST, BurnIn, JointPlan, joint_cost_rates, merit
from engine.decisions.one_model.hidden import unavailability
from engine.decisions.one_model.phases import Phases
from engine.decisions.over_time.trend import Trend
from engine.models.distribution import Distribution

EARLY, _USEFUL, WORN, _OTHER_RIVAL = 1, 0, 2, 4  # places in the palette
_MOST_RIVALS = 4


def model_chart(answer: Answer, colour: Colour = 0, rivals: Mapping[str, Colour] | None = None) -> Chart:
    """By the painter's method of the topic's name. `colour` is the model's; `rivals` are theirs, by title."""
    assert answer.inquiry
    paint = getattr(_Painter(answer.inquiry, colour, rivals or {}), answer.topic, None)
    return paint(answer.result) if paint else Chart.blank("", "")


def trend_chart(trend: Trend, unit: str) -> Chart:
    title = "Mean cumulative failures"
    if not len(trend.ages):
        return Chart.blank(title, "The log holds no failure after the start of observation.")

    def steps(ages: Floats, mcf: Floats) -> tuple[Floats, Floats]:
        return np.r_[0.0, ages, trend.longest], np.r_[0.0, mcf, mcf.max(initial=0.0)]

    marks = [Line(*steps(*trend.merged), "Observed", weight="bold", steps=True)]
    if trend.shape is not None and trend.scale is not None:
        grid = np.linspace(0, trend.longest, 200)
        label = f"Crow-AMSAA, shape {formatting.number(trend.shape, 3)}"
        marks.append(Line(grid, (grid / trend.scale) ** trend.shape, label, 0))
    if not np.array_equal(trend.mcf, trend.merged[1]):
        marks.append(Line(*steps(trend.ages, trend.mcf), "Rows, before merging", 4, steps=True))
    x = Axis(formatting.with_unit("Time under observation", unit))
    caption = "A straight line means a steady rate of failures; one that bends upward, that they come ever faster."
    return Chart(title, x, Axis("Failures per unit"), tuple(marks), caption)


@dataclass(frozen=True)
class _Painter:
    inquiry: Inquiry
    colour: Colour
    rival_colours: Mapping[str, Colour]

    def calculator(self, _: None) -> Chart:
        inquiry = self.inquiry
        life, questions = inquiry.life, inquiry.questions
        b_life = life.ppf(questions.b_life)
        given = [] if questions.given_age is None else [questions.given_age]
        asked = np.array([*questions.ages, *given, *([sum(given) + questions.mission] if questions.mission else [])])
        ages = self._ages(self._reach(b_life, *asked))
        marks = self._curves(ages, lambda each: each.sf(ages))
        if 0 < b_life < math.inf:
            marks.append(Rule(b_life, f"B{100 * questions.b_life:g}: {inquiry.show(b_life)}"))
        if len(asked):
            marks.append(Points(asked, life.sf(asked), "Ages asked"))
        y = Axis("Reliability", limits=(0, 1.02), percent=True)
        return self._chart("Reliability", "Age", ages, y, marks, "The share of new units that reach each age.")

    def phases(self, phases: Phases | None) -> Chart:
        if phases is None:
            return Chart.blank("", "")
        inquiry = self.inquiry
        life = inquiry.life
        ages = self._ages(self._reach(phases.early_end, phases.bottom, phases.wear_out_start, phases.peak))[1:]
        end = float(ages[-1])
        spans = []
        if phases.shape != "hump":
            early_end = end if phases.shape == "decreasing" else phases.early_end or 0.0
            worn = end if phases.wear_out_start is None else phases.wear_out_start
            spans = [
                Span(0.0, early_end, "Early failures", EARLY),
                Span(early_end, worn, "Useful life", _USEFUL),
                Span(worn, end, "Wear-out", WORN),
            ]
        marks: list[Mark] = [span for span in spans if span.end > span.start]
        marks += self._curves(ages, lambda each: each.hazard(ages))
        even = life.hazard(np.linspace(0.02, 0.98, 50) * end)
        top = 1.3 * even[np.isfinite(even)].max(initial=0.0)
        if turn := phases.bottom or phases.peak:
            marks.append(self._point(turn, life.hazard(turn), "Lowest" if phases.bottom else "Highest"))
            # The walls of a tub may run to infinity, and would flatten its floor.
            top = (
                max(min(top, 8 * life.hazard(turn)), 3 * life.hazard(turn))
                if phases.bottom
                else 1.4 * life.hazard(turn)
            )
        y = Axis(f"Hazard ({inquiry.rate_unit})", limits=(0, top) if top > 0 else None)
        return self._chart("Life phases", "Age", ages, y, marks, "The rate at which the survivors fail at each age.")

    def hidden(self, longest: float) -> Chart:
        inquiry, target = self.inquiry, self.inquiry.questions.unavailability
        assert target
        is_found = 0 < longest < math.inf
        ages = np.linspace(0, 2.5 * longest if is_found else inquiry.oldest, 100)[1:]
        marks = self._curves(ages, lambda each: unavailability(each, ages))
        marks.append(Line(ages[[0, -1]], np.full(2, target), "Target", dashed=True))
        if is_found:
            marks.append(self._point(longest, target, "Longest"))
        caption = "The share of the time for which a unit lies failed and unseen, at each interval between tests."
        return self._chart(
            "Hidden failures", "Test interval", ages, Axis("Unavailability", percent=True), marks, caption
        )

    def mission_burn_in(self, plan: BurnIn) -> Chart:
        return self.burn_in(plan, self.inquiry.questions.mission)

    def burn_in(self, plan: BurnIn, mission: float | None = None) -> Chart:
        inquiry = self.inquiry
        title = "Burn-in for the longest life" if mission is None else "Burn-in for the mission"
        if math.isinf(plan.merit):
            return Chart.blank(title, "The model has no finite mean life.")
        ages = self._burn_ins(plan.age)
        marks = self._curves(ages, lambda each: merit(each, mission, ages))
        marks.append(Line(ages[[0, -1]], np.full(2, plan.merit_without), "No burn-in", dashed=True))
        if plan.age is not None:
            marks.append(self._point(plan.age, plan.merit, "Best"))
        if mission is None:
            y = Axis(formatting.with_unit("Mean residual life", inquiry.unit))
        else:
            y = Axis(f"Reliability over {inquiry.show(mission)}", percent=True)
        return self._chart(title, "Burn-in", ages, y, marks, "What to expect of a unit that has survived the burn-in.")

    def joint(self, plan: JointPlan) -> Chart:
        inquiry, costs, burn_in_cost = self.inquiry, self.inquiry.questions.costs, self.inquiry.questions.burn_in_cost
        assert costs and burn_in_cost
        title = "Cost of burn-in and replacement"
        if not plan.cost_rate:
            return Chart.blank(
                title, "The model has no finite mean life, so every plan that runs to failure costs nothing."
            )
        burn_ins = self._burn_ins(plan.burn_in)

        def lowest_rates(life: Distribution) -> Floats:
            ages = np.append(age_grid(life), [np.inf, (plan.burn_in or 0) + (plan.replacement_age or 0)])
            return np.asarray(joint_cost_rates(life, costs, burn_in_cost, burn_ins, ages).min(axis=1))

        marks = self._curves(burn_ins, lowest_rates, band=False)
        marks.append(Line(burn_ins[[0, -1]], np.full(2, plan.rate_without_burn_in), "No burn-in", dashed=True))
        if plan.burn_in is not None:
            marks.append(self._point(plan.burn_in, plan.cost_rate, "Best"))
        y = Axis(f"Cost {inquiry.rate_unit}", limits=(0, 2 * plan.rate_without_burn_in))
        caption = "The long-run cost with each length of burn-in, and the replacement age that suits it best."
        return self._chart(title, "Burn-in", burn_ins, y, marks, caption)

    def _reach(self, *ages: float | None) -> float:
        """The end of an axis that shows the data's ages, and these."""
        marked = [1.08 * age for age in ages if age is not None and age < math.inf]
        inquiry = self.inquiry
        all_failed = 1.5 * inquiry.life.ppf(0.99)  # a straggler must not squeeze the curve into a corner
        return max([1.05 * (min(inquiry.oldest, all_failed) if all_failed > 0 else inquiry.oldest), *marked])

    def _ages(self, end: float) -> Floats:
        own = age_grid(self.inquiry.life)
        return np.union1d(np.linspace(0, end, 200), own[(own > 1e-4 * end) & (own < end)])

    def _burn_ins(self, best: float | None) -> Floats:
        inquiry = self.inquiry
        longest = min(inquiry.life.ppf(MOST_LOST), inquiry.oldest)
        return self._ages(
            max(min(5 * best, longest), 1.1 * best) if best else longest if longest > 0 else inquiry.oldest
        )

    def _curves(self, x: Floats, function: Callable[[Distribution], Floats], band: bool = True) -> list[Mark]:
        """The band of the resamples, the closest rivals, and the model itself on top."""
        inquiry = self.inquiry
        marks: list[Mark] = []
        if band and (bounds := inquiry.band(function)):
            marks.append(Band(x, *bounds, f"{formatting.percent(inquiry.confidence)} bounds", self.colour))
        for place, (name, life) in enumerate(list(inquiry.rivals.items())[:_MOST_RIVALS]):
            marks.append(Line(x, function(life), name, self.rival_colours.get(name, _OTHER_RIVAL + place), "faint"))
        return [*marks, Line(x, function(inquiry.life), inquiry.life.model.name, self.colour, "bold")]

    def _point(self, age: float, value: float, name: str) -> Points:
        return Points(np.array([age]), np.array([value]), f"{name}: {self.inquiry.show(age)}")

    def _chart(self, title: str, x_label: str, ages: Floats, y: Axis, marks: list[Mark], caption: str) -> Chart:
        inquiry = self.inquiry
        if ages[-1] > 1.2 * inquiry.oldest:
            marks = [*marks, Rule(inquiry.oldest, "Oldest observed")]
        x = Axis(formatting.with_unit(x_label, inquiry.unit), limits=(0, float(ages[-1])))
        return Chart(title, x, y, tuple(marks), caption)
