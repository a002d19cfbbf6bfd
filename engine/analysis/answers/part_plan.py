"""A part that fails in several ways is renewed as a whole, so it gets one plan."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from engine.analysis.analysis import Analysis, Survey
from engine.analysis.answers.advising import basis_of, slim, standing_of
from engine.analysis.answers.modes import INDEPENDENCE
from engine.analysis.verdicts.conclusion import Subject, conclude_each
from engine.base import formatting
from engine.base.notes import Note
from engine.base.text import listed
from engine.data.groups import Group, split
from engine.decisions.grounds.ensemble import Ensemble
from engine.decisions.grounds.service import find_service
from engine.decisions.planning.choosing import Standing, choose_plan
from engine.decisions.planning.plan import Plan
from engine.decisions.planning.site import Site
from engine.decisions.questions import Costs
from engine.project.settings import Settings
from engine.repairs.finding import Finding

_Mode = tuple[str, Finding, Costs, int]  # its name, finding, costs and failures


def _step(analysis: Analysis) -> Callable[[], Plan] | None:
    if analysis.part or not any(group.is_mode for group in analysis.groups):
        return None
    questions = analysis.settings.questions
    modes = [
        (mode.name, mode.finding, costs, mode.data.failures)
        for mode in analysis.groups
        if mode.finding and (costs := questions.costs_of(mode.name))
    ]
    if len(modes) < len(analysis.groups):
        return None
    (whole,) = split(analysis.lives, analysis.history, "")
    return partial(_part_plan, slim(whole), modes, analysis.settings)


def _terms(settings: Settings) -> object:
    asked = settings.questions
    own = {name: values.get("costs") for name, values in asked.own.items()}
    return asked.costs, own, asked.in_service, asked.out_of_service, replace(settings, questions=type(asked)())


PART_PLAN = Survey("Planning for the whole part", _step, _terms)


def _part_plan(whole: Group, modes: Sequence[_Mode], settings: Settings) -> Plan:
    """In a table of lives the modes' risks add up. In a log, what a repair does shows only in all the failures."""
    names, findings, costs, failures = zip(*modes)
    (finding,), seed = conclude_each([Subject.of(whole, settings, (), None)]), settings.seed
    basis, standing = basis_of(whole, finding, seed), standing_of(finding)
    planned, failure = max(each[0] for each in costs), float(np.average([each[1] for each in costs], weights=failures))
    notes = [
        Note("part-plan", f"This plan is for the whole part, since a renewal meets all its modes: {listed(names, 6)}.")
    ]
    if basis.runs.is_log:
        ensemble = basis.ensemble
    else:
        bases = [basis_of(whole, each, seed + place) for place, each in enumerate(findings)]
        own = [Ensemble.of(each.draws, basis.ages, each.unfitted) for each in bases]
        ensemble = Ensemble.in_series(own, [each[1] / failure for each in costs])
        standings = [standing_of(each) for each in findings]
        rises = any(each.sure and not each.rules_out_renewal for each in standings)
        standing = Standing(
            rises or all(each.sure for each in standings), all(each.rules_out_renewal for each in standings)
        )
        notes.append(Note("independent-modes", INDEPENDENCE))
    if len(set(costs)) > 1:
        dearest = formatting.number(planned, 7)
        text = f"Each mode's failures have their own cost, and a renewal that of the dearest: {dearest}."
        notes.append(Note("part-costs", text))
    site = Site.of(basis, find_service(basis, settings.questions), seed)
    plan = choose_plan(ensemble, site, (planned, failure), standing, settings.confidence, seed)
    return replace(plan, notes=(*notes, *plan.notes))
