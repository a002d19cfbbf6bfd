"""Puts the user's questions to a group: to all its evidence, and to the chosen model with its resamples."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from engine.analysis.fits.assessment import Assessment, bounds_on_share
from engine.base.progress import checkpoint
from engine.data.groups import Group
from engine.data.lifedata import LifeData
from engine.decisions.answer import Inquiry
from engine.decisions.grounds.basis import Basis
from engine.decisions.grounds.forecast import Fleet, expected_failures
from engine.decisions.one_model.burn_in import best_burn_in
from engine.decisions.one_model.replacement import best_replacement
from engine.decisions.outlook.looking import look_ahead
from engine.decisions.outlook.outlook import Outlook
from engine.decisions.over_time.change import Change
from engine.decisions.planning.choosing import Standing
from engine.decisions.prospects import Prospects, course_and_change, prospects_of
from engine.decisions.questions import Questions
from engine.decisions.topics import Advice, advise, model_topics
from engine.models.distribution import Distribution
from engine.project.settings import Settings
from engine.repairs.finding import Finding
from engine.simulation.bootstrap import Bootstrap, bootstrap

_NO_RISE = ("random", "early", "improving")
# The questions that only the chosen model answers.
_OF_THE_MODEL = ("ages", "b_life", "given_age", "mission", "burn_in_cost", "unavailability", "burn_in")


def slim(group: Group) -> Group:
    """Only what its prospects need, since it may cross to another process."""
    labels = {name: each for name, each in group.lives.labels.items() if name in ("asset", "component")}
    history = None if group.history is None else group.history.bare()
    return replace(group, lives=replace(group.lives, labels=labels, origins=None), history=history)


def basis_of(group: Group, finding: Finding, seed: int, drawn: bool = True) -> Basis:
    if finding.evidence is None:
        return Basis.steady(group)
    return Basis.of(group, finding.evidence, np.random.default_rng(seed) if drawn else None)


def standing_of(finding: Finding) -> Standing:
    return Standing(finding.sure, finding.sure and finding.pattern in _NO_RISE, finding.assets_differ)


def prospect_terms(settings: Settings, name: str) -> tuple[Questions, float, int]:
    """All that a group's prospects depend on, beside its finding."""
    unasked = {question: getattr(Questions, question) for question in _OF_THE_MODEL}
    return replace(settings.questions.of_group(name), **unasked), settings.confidence, settings.seed


def prospects_for(
    group: Group, finding: Finding, questions: Questions, confidence: float, seed: int, is_mode: bool
) -> Prospects:
    """One mode of a part has no plan of its own, since a renewal renews all the modes."""
    basis = basis_of(group, finding, seed, drawn=bool(questions.costs or questions.horizon))
    standing = Standing(rules_out_renewal=True) if is_mode else standing_of(finding)
    found = prospects_of(basis, questions, standing, confidence, seed)
    return replace(found, plan=None) if is_mode else found


def whole_outlook(
    group: Group,
    questions: Questions,
    confidence: float,
    seed: int,
    horizon: float | None = None,
    parts: Sequence[Outlook] = (),
) -> Outlook:
    """For a whole log, with no fit. Given its groups' outlooks as `parts`, it adds up to them."""
    return look_ahead(
        Basis.steady(group), replace(questions, horizon=horizon or questions.horizon), confidence, seed, parts
    )


def whole_change(group: Group, questions: Questions, confidence: float) -> Change | None:
    return course_and_change(Basis.steady(group), questions, confidence)[1]


def advice_on(
    chosen: Assessment,
    rivals: Mapping[str, Distribution],
    data: LifeData,
    finding: Finding,
    is_log: bool,
    settings: Settings,
    bounds_method: str,
    runs: int,
) -> Advice:
    """The calculator takes the fit's own bounds, so that a figure has the same ones wherever it is shown."""
    assert chosen.life
    questions, resampled, own = settings.questions, Bootstrap(0), None
    if runs and chosen.fit.free_parameters:
        own = bounds_on_share(chosen, data, bounds_method, questions.b_life)
        if own is None or _needs_resamples(questions, is_log):
            resampled = bootstrap(chosen.uncorrected, chosen.terms.fitted(data), runs, settings.seed)
    asked = data.oldest, data.unit, questions, settings.confidence
    advice = advise(Inquiry(chosen.life, tuple(resampled.lives), rivals, *asked, own, finding, settings.seed, is_log))
    remarks = [note for note in resampled.notes if note.code != "bootstrap-collapsed"]
    return replace(advice, answers=tuple(replace(each, notes=(*each.notes, *remarks)) for each in advice.answers))


def _needs_resamples(questions: Questions, is_log: bool) -> bool:
    """They are dear, and a log of which only a plan or an outlook is asked has no use for them."""
    further = questions.given_age is not None or questions.mission
    return bool(further or model_topics(questions, is_log).keys() - {"calculator", "phases"})


@dataclass(frozen=True)
class BareAnswers:
    """By model, then by topic: what each fit answers, without words or bounds. Programs compare models by them."""

    results: Mapping[str, Mapping[str, Any]]


def bare_answers(
    lives: Mapping[str, Distribution], fleet: Fleet | None, questions: Questions, advice: Advice | None
) -> BareAnswers:
    def results(life: Distribution) -> Iterator[tuple[str, object]]:
        checkpoint()
        known = advice.result if advice and advice.inquiry.life.model.id == life.model.id else lambda _: None
        if questions.costs:
            planned, failure = questions.costs
            yield "replacement", best_replacement(life, questions.costs) if planned <= failure else None
            yield "burn_in", known("burn_in") or best_burn_in(life)
        if fleet and questions.horizon:
            yield "forecast", expected_failures(life, fleet, questions.horizon)

    return BareAnswers({model: dict(results(life)) for model, life in lives.items()})
