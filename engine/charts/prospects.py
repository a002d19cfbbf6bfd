"""The charts of a plan, an outlook, a change in the rate, and inspections."""

import math

import numpy as np

from engine.base import formatting
from engine.charts.chart import Axis, Band, Chart, Line, Mark, Points, Rule, Span
from engine.decisions.inspections import Inspections
from engine.decisions.one_model.replacement import NEAR_BEST
from engine.decisions.outlook.outlook import Outlook
from engine.decisions.over_time.change import Change
from engine.decisions.over_time.course import Course
from engine.decisions.planning.plan import Plan
from engine.plant.periods import days_of

_OWN, _OTHER = 0, 1  # places in the palette
_ACTIONS = {"replace": "Replace at this age", "overhaul": "Overhaul at this interval"}


def prospect_chart(result: object) -> Chart:
    match result:
        case Plan():
            return plan_chart(result)
        case Outlook():
            return outlook_chart(result)
        case Change():
            return change_chart(result.course, result)
        case Course():
            return change_chart(result)
        case Inspections():
            return inspections_chart(result)
    return Chart.blank("", "")


def plan_chart(plan: Plan) -> Chart:
    curves, scale = plan.curves, plan.period_length * max(plan.positions, 1)
    reach = 1.05 * plan.oldest if plan.age is None else max(1.3 * plan.age, min(4 * plan.age, 1.05 * plan.oldest))
    top, ends = 2 * plan.run_rate * scale, np.array([0, reach])
    if plan.age is not None:
        top = min(top, max(5 * plan.cost_rate * scale, 0.6 * top))
    seen = (curves.ages <= 1.05 * reach) & (next(iter(curves.means.values())) * scale < 20 * top)
    ages, marks = curves.ages[seen], list[Mark]()
    if plan.near_best:
        marks.append(
            Span(plan.near_best[0], min(plan.near_best[1], reach), f"Within {formatting.percent(NEAR_BEST)}", _OWN)
        )
    if curves.band:
        marks.append(Band(ages, curves.band[0][seen] * scale, curves.band[1][seen] * scale, "Bounds", _OWN))
    for colour, (action, rates) in enumerate(curves.means.items()):
        marks.append(Line(ages, rates[seen] * scale, _ACTIONS[action], colour, "normal" if colour else "bold"))
    marks.append(Line(ends, np.full(2, plan.run_rate * scale), "Run to failure", dashed=True))
    if plan.practice and plan.today_rate:
        marks.append(Line(ends, np.full(2, plan.today_rate * scale), "Today's practice", 2, dashed=True))
        top = max(top, 1.15 * plan.today_rate * scale)
    if plan.age is not None:
        marks.append(Points(np.array([plan.age]), np.array([plan.cost_rate * scale]), plan.headline))
    x = Axis(formatting.with_unit("Age or interval", plan.unit), limits=(0, reach))
    caption = f"The cost {plan.each_period} of renewing at each age, on average over the plausible models."
    return Chart("Cost of each plan", x, Axis(f"Cost per {plan.period}", limits=(0, top)), tuple(marks), caption)


def outlook_chart(outlook: Outlook) -> Chart:
    """With a back-test, each past period beside the one to come. Without, the failures in each period to come."""
    interval, test = f"{formatting.percent(outlook.confidence)} prediction interval", outlook.backtest
    if not outlook.positions:
        return Chart.blank("", "")
    first, last = outlook.periods[0].dates, outlook.periods[-1].dates
    origin, pace = 0.0, 1.0
    if first and last:
        origin, pace = float(days_of(first[0])), float(days_of(last[1]) - days_of(first[0])) / outlook.horizon
    x = Axis("", dates=True) if first else Axis(formatting.with_unit("Time from now", outlook.unit))
    if test is None or test.span != outlook.horizon:
        edges = origin + pace * np.array([0.0, *(each.end for each in outlook.periods)])
        expected, low, high = np.array(
            [(each.expected, *each.interval) for each in (*outlook.periods, outlook.periods[-1])]
        ).T
        ahead = (
            Band(edges, low, high, interval, _OWN, steps=True),
            Line(edges, expected, "Expected", _OWN, "bold", steps=True),
        )
        y = Axis("Failures in the period", limits=(0, 1.15 * max(high.max(), 1)))
        return Chart("Outlook", x, y, ahead, "The failures to expect in each period.")
    ends = origin + pace * (test.starts + test.span)
    coming, (least, most) = np.full(2, origin + pace * outlook.horizon), outlook.interval
    marks = (
        Band(ends, test.low.astype(float), test.high.astype(float), interval, _OWN),
        Line(ends, test.expected, "Outlook at the time", _OWN, "bold"),
        Points(ends, test.actual, "Came"),
        Line(coming, np.array([least, most], float), colour=_OTHER, weight="bold"),
        Points(coming[:1], np.array([outlook.expected]), "To come", _OTHER),
    )
    span = formatting.age(test.span, outlook.unit)
    y = Axis(f"Failures in {span}", limits=(0, 1.15 * max(test.high.max(), test.actual.max(), most, 1)))
    caption = (
        f"The failures in the {span} up to each time: what the outlook would have said, what came, and what is to come."
    )
    return Chart("Outlook, and its test on the past", x, y, marks, caption)


def change_chart(course: Course, change: Change | None = None) -> Chart:
    times, count = course.times, len(course.failures)
    steps = np.r_[times[0], course.failures, times[-1]], np.r_[0.0, np.arange(1, count + 1), count]
    marks: list[Mark] = [Line(*steps, "Observed", weight="bold", steps=True)]
    if change is None:
        marks.append(Line(times, course.reached * count, "At one steady rate", _OWN))
    else:
        times = np.union1d(times, change.at)
        run = course.share_by(times) * course.exposure
        earlier, later = np.minimum(run, change.before.exposure), np.maximum(run - change.before.exposure, 0)
        marks.append(Line(times, change.before.rate * run, "At the rate before", _OTHER, dashed=True))
        marks.append(Line(times, change.before.rate * earlier + change.after.rate * later, "With the change", _OWN))
        marks.append(Rule(change.at, course.text(change.at)))
    x = Axis("", dates=True) if course.is_dated else Axis(formatting.with_unit("Age", course.unit))
    caption = "All failures so far. The fitted lines also bend where units join or leave."
    return Chart("Failures over time", x, Axis("Failures", limits=(0, 1.4 * max(count, 1))), tuple(marks), caption)


def inspections_chart(found: Inspections) -> Chart:
    looks = found.pf_interval / np.arange(1, 30)
    shortest = min(found.pf_interval / 12, (found.interval or math.inf) / 3)
    intervals = np.union1d(np.linspace(shortest, 2 * found.pf_interval, 150), looks[looks > shortest])
    x, plan = (
        Axis(formatting.with_unit("Inspection interval", found.unit), limits=(0, float(intervals[-1]))),
        found.plan,
    )
    curve = found.cost_rate if found.is_costed else found.caught
    marks: list[Mark] = [
        Line(intervals, curve(intervals), "With inspections", _OWN, "bold"),
        Rule(found.pf_interval, "P-F interval"),
    ]
    if best := found.interval:
        marks.append(Points(np.array([best]), curve([best]), f"Every {formatting.age(best, found.unit)}"))
    if not (plan and found.is_costed):
        y = Axis("Caught in time", limits=(0, 1.02), percent=True)
        return Chart("Inspections", x, y, tuple(marks), "The share of failures that each interval catches in time.")
    marks.append(Line(intervals[[0, -1]], np.full(2, plan.cost_rate), plan.headline, dashed=True))
    y = Axis(f"Cost {formatting.per(found.unit)}", limits=(0, 1.5 * max(plan.cost_rate, float(curve(intervals[-1])))))
    return Chart("Inspections", x, y, tuple(marks), "The cost for one unit at each interval, beside that of the plan.")
