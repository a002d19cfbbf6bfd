"""What is worked out for a plant as a whole."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from engine.analysis.analysis import Analysis, Survey
from engine.analysis.answers.advising import slim, whole_change, whole_outlook
from engine.data.groups import Group, split
from engine.data.history import History
from engine.decisions.outlook.outlook import Outlook
from engine.decisions.over_time.change import Change
from engine.plant.labels import usual_split
from engine.plant.overview import Overview
from engine.plant.periods import usual_horizon
from engine.project.settings import Settings


@dataclass(frozen=True, eq=False)
class Development:
    """Where the failures are heading."""

    outlook: Outlook | None = None
    change: Change | None = None


def _counting(analysis: Analysis) -> Callable[[], Overview] | None:
    return partial(_overview_of, analysis.history.bare()) if analysis.history else None


def _overview_of(history: History) -> Overview:
    from engine.plant.counting import overview_of  # pandas is slow to load

    return overview_of(history)


def _looking_ahead(analysis: Analysis) -> Callable[[], Development] | None:
    """With a horizon each group has an outlook, and the plant's waits for those, so as to be their sum."""
    history, groups = analysis.history, [group for group in analysis.groups if len(group.data)]
    if not (history and groups and (analysis.by or usual_split(history))) or analysis.part:
        return None
    asked = analysis.settings.questions.horizon
    if asked and not all(group.prospects for group in groups):
        return None
    if asked and not analysis.by:
        return partial(Development, groups[0].outlook, groups[0].change)
    parts = [group.outlook for group in groups if group.outlook]
    (whole,) = split(analysis.lives, history, "")
    return partial(_development_of, slim(whole), analysis.settings, asked or usual_horizon(history), parts)


def _development_of(whole: Group, settings: Settings, horizon: float, parts: Sequence[Outlook]) -> Development:
    terms = whole, settings.questions, settings.confidence
    return Development(whole_outlook(*terms, settings.seed, horizon, parts), whole_change(*terms))


def _terms(settings: Settings) -> object:
    """Costs change no outlook."""
    return replace(
        settings, questions=replace(settings.questions, costs=None, burn_in_cost=None, inspection_cost=None, own={})
    )


OVERVIEW = Survey("Counting the failures", _counting)
DEVELOPMENT = Survey("Looking ahead", _looking_ahead, _terms)
