"""The returns to expect, and the chance of passing a test."""

import numpy as np

from engine.charts.chart import Axis, Band, Bars, Chart, Line, Rule
from engine.factors.demonstration import DemonstrationPlan
from engine.factors.warranty import WarrantyOutlook


def returns_chart(outlook: WarrantyOutlook) -> Chart:
    expected, low, high = np.array([period[1:] for period in outlook.periods]).T
    edges = np.arange(len(expected) + 1) + 0.5
    band = Band(edges, np.append(low, low[-1]), np.append(high, high[-1]), "Interval", steps=True)
    x = Axis(f"Periods ahead (1 is {outlook.periods[0].period})", limits=(edges[0], edges[-1]))
    caption = f"The returns to expect in each period, with {100 * outlook.confidence:g} % intervals."
    marks = Bars(edges, expected, "Expected", 0), band
    return Chart("Returns by period", x, Axis("Returns", limits=(0, 1.05 * max(high.max(), 1))), marks, caption)


def passing_chart(plan: DemonstrationPlan) -> Chart:
    """Against the true life where the shape is known, and otherwise against the true reliability."""
    asked = plan.asked
    best, worst = (-np.log(plan.reliability_to_pass(chance)) for chance in (0.95, (1 - asked.confidence) / 3))
    reliabilities = np.exp(-np.geomspace(best, worst, 150))
    if asked.shape is None:
        x, axis, goal = reliabilities, Axis("True reliability", percent=True), asked.reliability
    else:
        x = np.array([plan.life_ratio(reliability) for reliability in reliabilities.tolist()])
        axis, goal = Axis("True life, in times the life to be shown", "log"), 1.0
    marks = Line(x, plan.chance_of_passing(reliabilities), "", 0, "bold"), Rule(goal, "To be shown")
    caption = "A product that only just meets the goal will mostly fail the test. It needs a margin."
    return Chart("Chance of passing", axis, Axis("Chance of passing", limits=(0, 1.02), percent=True), marks, caption)
