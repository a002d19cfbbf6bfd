"""Puts the user's questions to an assessed fit, with the resamples and bounds that say how sure the answers are."""

from collections.abc import Mapping
from dataclasses import replace

from engine.analysis.assessment import Assessment, bounds_on_share
from engine.data.lifedata import LifeData
from engine.decisions.advice import Advice, advise
from engine.decisions.forecast import Fleet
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
    advice = advise(
        chosen.life,
        resampled.lives,
        rivals,
        fleet,
        data.oldest,
        data.unit,
        questions,
        settings.confidence,
        settings.seed,
        own,
    )
    remarks = [note for note in resampled.notes if note.code != "bootstrap-collapsed"]
    return replace(advice, answers=tuple(replace(each, notes=(*each.notes, *remarks)) for each in advice.answers))
