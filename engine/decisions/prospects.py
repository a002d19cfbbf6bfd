"""What is answered from all the evidence on a group, and not by one model: the plan, the outlook and any change."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from engine.base import formatting
from engine.base.notes import Cure, Note
from engine.base.text import shown
from engine.decisions.answer import Answer, Quantity
from engine.decisions.grounds.basis import Basis
from engine.decisions.grounds.forecast import Fleet
from engine.decisions.grounds.service import find_service, fleet_of
from engine.decisions.inspections import Inspections, answer_inspections
from engine.decisions.outlook.answer import answer_outlook
from engine.decisions.outlook.looking import look_ahead
from engine.decisions.outlook.outlook import Outlook
from engine.decisions.over_time.change import Change, change_at, find_change
from engine.decisions.over_time.course import Course
from engine.decisions.planning.answer import answer_plan
from engine.decisions.planning.choosing import Standing, choose_plan
from engine.decisions.planning.plan import ACROSS_CHANGE, Plan
from engine.decisions.planning.site import Site
from engine.decisions.questions import Questions, moment


@dataclass(frozen=True, eq=False)
class Prospects:
    """What was not asked, or does not apply, is None."""

    questions: Questions
    plan: Plan | None = None
    outlook: Outlook | None = None
    fleet: Fleet | None = None  # in service, if there is an outlook
    course: Course | None = None
    change: Change | None = None
    inspections: Inspections | None = None

    @cached_property
    def answers(self) -> tuple[Answer, ...]:
        found = [
            answer_plan(self.plan) if self.plan else None,
            answer_outlook(self.outlook) if self.outlook else None,
            self.change_answer if self.change or self.questions.change else None,
            answer_inspections(self.inspections) if self.inspections else None,
        ]
        return tuple(filter(None, found))

    @property
    def change_answer(self) -> Answer:
        change, course, title = self.change, self.course, "Did the rate change?"
        if change is None:
            return Answer("change", title, why_no_change(course, self.questions.change), (), (), result=course)
        rate = formatting.per(change.course.unit)
        quantities = (
            Quantity("ratio", "Rate after, over the rate before", change.ratio, "", change.bounds),
            Quantity("before", "Failures of a unit before", change.before.rate, rate),
            Quantity("after", "Failures of a unit after", change.after.rate, rate),
        )
        method = "The bounds are the exact conditional binomial ones, for a steady rate on each side."
        return Answer("change", title, change.sentence, quantities, (method,), change.notes, result=change)

    def to_json(self) -> dict[str, Any]:
        results = {"plan": self.plan, "outlook": self.outlook, "change": self.change}
        return {name: result.to_json() for name, result in results.items() if result}

    def with_plan(self, plan: Plan | None, unit: str) -> Prospects:
        """And with the inspections that are set beside it."""
        asked = self.questions
        inspections = (
            Inspections(asked.pf_interval, asked.detection, unit, asked.inspection_cost, plan)
            if asked.pf_interval
            else None
        )
        if plan and inspections and inspections.beats_plan:
            text = f"Inspecting every {formatting.age(inspections.interval, unit)} would cost less than this plan."
            plan = replace(plan, notes=(Note("inspections-cheaper", text, warning=True), *plan.notes))
        if plan and self.change and self.change.is_plain:
            plan = replace(plan, notes=(_across_change(self.change), *plan.notes))
        return replace(self, plan=plan, inspections=inspections)


def _across_change(change: Change) -> Note:
    when, side = change.course.text(change.at), "high" if change.ratio < 1 else "low"
    text = f"{change.in_brief} The plan rests on the whole log, so its costs are too {side} for today."
    cures = [Cure(f"begin observation on {when}", "since", when)] * change.course.is_dated
    return Note(ACROSS_CHANGE, text, True, tuple(cures))


def prospects_of(basis: Basis, questions: Questions, standing: Standing, confidence: float, seed: int) -> Prospects:
    plan, outlook, fleet = None, None, None
    service = find_service(basis, questions)
    if questions.costs:
        plan = choose_plan(basis.ensemble, Site.of(basis, service, seed), questions.costs, standing, confidence, seed)
    if questions.horizon:
        outlook, fleet = look_ahead(basis, questions, confidence, seed), fleet_of(basis, service)
    course, change = course_and_change(basis, questions, confidence)
    return Prospects(questions, None, outlook, fleet, course, change).with_plan(plan, basis.runs.data.unit)


def course_and_change(basis: Basis, questions: Questions, confidence: float) -> tuple[Course | None, Change | None]:
    """The search leaves out the years in which an asset lay silent. After a given fix, silence may be its success."""
    runs, service = basis.as_read, find_service(basis, questions)
    # A process that ages would take a real step for its own trend.
    is_timeless = basis.best.repair == "renewal" and not basis.best.drift
    course, quiet = Course.of(runs, basis.group.lives, basis.best if is_timeless else None), np.zeros(len(runs))
    quiet[runs.rows[runs.last]] = service.quiet * ~service.counts
    if course is None or not (kept := course.shortened(quiet, service.end)).exposure:
        return None, None
    if questions.change is None:
        return kept, find_change(kept, confidence)
    at = course.place_of(moment(questions.change))
    change = None if at is None else change_at(course, at, confidence)
    if change and kept is not course:
        text = "Some records stop long before the end. If those assets were retired, the rate after is too low."
        change = replace(change, notes=(Note("change-silent", text, warning=True), *change.notes))
    return course, change


def why_no_change(course: Course | None, asked: str | None) -> str:
    if course is None:
        return "A change in the failure rate can be seen only in an event log."
    if asked is None:
        return "No step in the failure rate stands out from chance or a smooth trend. To test a fix, enter its date."
    if course.place_of(moment(asked)) is None:
        kind = (
            "has dates, so give the change as a date"
            if course.is_dated
            else "has no dates, so give the change as an age"
        )
        return f"This log {kind}, and not as {shown(asked)}."
    first, last = (course.text(each) for each in course.times[[0, -1]].tolist())
    return f"There is nothing to compare on one side of {asked}: these lives run from {first} to {last}."
