"""What is known of all the groups so far."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Generic, TypeVar

from engine.analysis.answers.modes import ModeSeries, series_of_modes
from engine.analysis.findings import Findings
from engine.data.groups import NAMELESS
from engine.data.history import History
from engine.data.lifedata import LifeData
from engine.data.lives import Lives
from engine.project.settings import Settings
from engine.reading.files.source import Source
from engine.reading.reading import Reading

T = TypeVar("T")

# Which groups get a band and decisions, and a full section in a report.
MOST_DETAILED, FEWEST_FOR_DETAIL = 30, 5  # groups, failures


@dataclass(frozen=True)
class Survey(Generic[T]):
    """A result about all the groups together. Commands and window work out each of `pipeline.SURVEYS`."""

    title: str  # of its progress
    step: Callable[[Analysis], Callable[[], T] | None]  # a picklable call; None where it does not apply, or not yet
    terms: Callable[[Settings], object] = lambda _: None  # the settings on which it depends


@dataclass(frozen=True, eq=False)
class Analysis:
    lives: Lives  # of all groups
    settings: Settings
    groups: tuple[Findings, ...]
    by: str = ""  # the label that splits the lives into groups
    sources: tuple[Source, ...] = ()
    reading: Reading | None = None
    edits: tuple[str, ...] = ()  # what the user changed in the lives, in sentences
    part: str = ""  # which group this is, if it is only one of several
    surveys: Mapping[str, tuple[object, Any]] = field(default_factory=dict)  # by title: the terms, and the result
    burdens: Mapping[str, float] = field(default_factory=dict)  # of a log's groups: their cost, downtime or failures

    @property
    def data(self) -> LifeData:
        return self.lives.data

    @property
    def history(self) -> History | None:
        """Of all the groups, where the data are a log."""
        whole = self.reading.history if self.reading else None
        return self.groups[0].group.history if self.part else whole

    @property
    def worst_first(self) -> list[Findings]:
        """The costliest, in a log. The lives without a label come last: they name no culprit."""
        return sorted(self.groups, key=lambda g: (g.name in NAMELESS, -self.burdens.get(g.name, 0), -g.data.failures))

    @property
    def detailed(self) -> list[Findings]:
        groups = [group for group in self.worst_first if not self.by or group.data.failures >= FEWEST_FOR_DETAIL]
        return groups[:MOST_DETAILED]

    def has(self, survey: Survey[T]) -> bool:
        """Whether it has been worked out for the present settings, even if its result was None."""
        return survey.title in self.surveys and self.surveys[survey.title][0] == survey.terms(self.settings)

    def surveyed(self, survey: Survey[T]) -> T | None:
        return self.surveys[survey.title][1] if self.has(survey) else None

    def including(self, survey: Survey[T], result: T) -> Analysis:
        return replace(self, surveys={**self.surveys, survey.title: (survey.terms(self.settings), result)})

    def only(self, name: str) -> Analysis:
        """One group, as if there were no others."""
        (group,) = (group for group in self.groups if group.name == name)
        return replace(self, lives=group.group.lives, groups=(group,), by="", surveys={}, part=f"{self.by} {name}")

    @property
    def modes(self) -> ModeSeries | None:
        return series_of_modes(self.groups, self.data) if self.by == "mode" else None
