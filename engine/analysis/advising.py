"""Puts the user's questions to an assessed fit, with the resamples and bounds that say how sure the answers are."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from engine.analysis.assessment import Assessment, bounds_on_share
from engine.base.progress import checkpoint
from engine.data.lifedata import LifeData
from engine.decisions.answer import Inquiry
from engine.decisions.burn_in import best_burn_in
from engine.decisions.forecast import Fleet, expected_failures
from engine.decisions.questions import Questions
from engine.decisions.replacement import best_replacement
from engine.decisions.topics import Advice, advise
from engine.models.distribution import Distribution
from engine.project.settings import Settings
from engine.simulation.bootstrap import Bootstrap, bootstrap


def advice_on(
    chosen: Assessment,
    rivals: Mapping[str, Distribution],
    data: LifeData,
    fleet: Fleet | None,
    settings: Settings,
    bounds_method: str,
    runs: int,
) -> Advice:
    """The calculator takes the fit's own bounds, so that a figure has the same ones wherever it is shown."""
    assert chosen.life
    questions, resampled, own = settings.questions, Bootstrap(0), None
    if runs and chosen.fit.free_parameters:
        resampled = bootstrap(chosen.uncorrected, chosen.terms.fitted(data), runs, settings.seed)
        own = bounds_on_share(chosen, data, bounds_method, questions.b_life)
    asked = data.oldest, data.unit, questions, settings.confidence
    advice = advise(Inquiry(chosen.life, tuple(resampled.lives), rivals, *asked, own, fleet, settings.seed))
    remarks = [note for note in resampled.notes if note.code != "bootstrap-collapsed"]
    return replace(advice, answers=tuple(replace(each, notes=(*each.notes, *remarks)) for each in advice.answers))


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
            yield "replacement", known("replacement") or best_replacement(life, questions.costs)
            yield "burn_in", known("burn_in") or best_burn_in(life)
        if fleet and questions.horizon:
            yield "forecast", expected_failures(life, fleet, questions.horizon)

    return BareAnswers({model: dict(results(life)) for model, life in lives.items()})
