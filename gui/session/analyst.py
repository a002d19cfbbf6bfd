"""Keeps the analysis up to date with the document, by running what it lacks on the worker."""

import os
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal, Slot

from engine.analysis import (
    OVERVIEW,
    SURVEYS,
    Analysis,
    Findings,
    Outcome,
    Step,
    Survey,
    begin,
    checked,
    in_batches,
    survey_step,
)
from engine.base import Cure, InputError
from engine.reading import OPTIONS
from gui.messages import show_error
from gui.session.document import Document
from gui.session.worker import Worker


def _channel(survey: Survey[Any]) -> str:
    return f"analysis/{survey.title}"


_BEGIN, _FIT, _DEEPEN, _GROUPS = "analysis/begin", "analysis/fit", "analysis/deepen", "analysis/groups"
_CHANNELS = (_BEGIN, _FIT, _DEEPEN, _GROUPS, *map(_channel, SURVEYS))
_FIRST_WAVE, _LARGEST_WAVE = 10, 400  # groups
_REDRAW_MS = 80  # results that arrive closer together are shown together


class Analyst(QObject):
    """A result never outlives the data or the settings that it is for."""

    changed = Signal()
    reading_wanted = Signal()  # a cure needs a choice that only the user can make

    def __init__(self, document: Document, worker: Worker, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._document, self._worker = document, worker
        self._begun: Analysis | None = None
        self._group_name: str | None = None
        self._selected = ""
        self._cancelling = False
        self.groups: list[Findings] = []
        self.stopped = False  # by Cancel or an error, until `resume` or the next change
        self._redraw = QTimer(self, singleShot=True, interval=_REDRAW_MS)
        self._redraw.timeout.connect(self.changed)
        document.loaded.connect(self._forget_choices)
        document.lives_changed.connect(self._start)
        document.settings_changed.connect(self._apply_settings)

    @property
    def analysis(self) -> Analysis | None:
        """As far as it has got."""
        return self._begun and replace(self._begun, groups=tuple(self.groups))

    @property
    def by(self) -> str:
        return self._begun.by if self._begun else ""

    @property
    def findings(self) -> Findings | None:
        """Of the group in view. None while the overview of all groups is."""
        place = self._place()
        return None if place is None else self.groups[place]

    def view_group(self, name: str | None) -> None:
        self._group_name = name
        self._selected = self.findings.selected if self.findings else ""
        self._restart()

    def select(self, model: str) -> None:
        if (place := self._place()) is not None and model != self._selected:
            self._selected = model
            self.groups[place] = self.groups[place].under(self.groups[place].settings, model)
            self._cancel(_DEEPEN)
            self._advance()
            self.changed.emit()

    def change_settings(self, text: str, **changes: Any) -> bool:
        """One step of undo. False, after a message, if they are refused."""
        try:
            settings = checked(replace(self._document.project.settings, **changes))
        except InputError as error:
            show_error(error)
            return False
        self._document.change(text, settings=settings)
        return True

    def cure(self, cure: Cure) -> None:
        """What a note's button does, as one step of undo."""
        project = self._document.project
        if cure.option == "by":
            self._document.split_by(cure.value)
        elif cure.option in OPTIONS:
            if cure.blank:
                self.reading_wanted.emit()
            else:
                self._document.read_by(project.recipe.cured(cure), cure.title)
        else:
            self._document.change(cure.title, settings=checked(project.settings.cured(cure)))

    def include(self, outcome: Outcome) -> None:
        """Something that was worked out elsewhere for the group in view."""
        if (place := self._place()) is not None:
            self.groups[place] = self.groups[place].including(outcome)

    @Slot()
    def resume(self) -> None:
        if self._begun:
            self._restart()
        else:
            self._start()

    def _place(self) -> int | None:
        if not self.by:
            return 0 if self.groups else None
        if self._group_name is None:
            return None
        return next((place for place, group in enumerate(self.groups) if group.name == self._group_name), None)

    @Slot()
    def _forget_choices(self) -> None:
        self._group_name, self._selected = None, ""

    @Slot()
    def _start(self) -> None:
        self._cancel(*_CHANNELS)
        self._begun, self.groups, self.stopped = None, [], False
        document = self._document
        if document.lives is not None:
            self._worker.submit(
                _BEGIN,
                [partial(begin, document.project, document.reading, document.lives)],
                on_result=self._on_begun,
                on_error=self._on_error,
                direct=True,
            )
        self.changed.emit()

    def _on_begun(self, _: int, analysis: Analysis) -> None:
        self._begun, self.groups = analysis, list(analysis.groups)
        self._apply_settings()

    @Slot()
    def _apply_settings(self) -> None:
        if self._begun:
            settings, in_view = checked(self._document.project.settings), self.findings
            self._cancel(*(_channel(s) for s in SURVEYS if s.terms(settings) != s.terms(self._begun.settings)))
            self._begun = replace(self._begun, settings=settings)
            self.groups = [
                g
                if g.settings == settings and g is not in_view
                else g.under(settings, self._selected if g is in_view else g.selected)
                for g in self.groups
            ]
            self._restart()

    def _restart(self) -> None:
        self._cancel(_FIT, _DEEPEN, _GROUPS)
        self.stopped = False
        self._advance()
        self.changed.emit()

    def _advance(self) -> None:
        """The group in view first, model by model; its bounds and the other groups once it is fitted."""
        if self.stopped:
            return
        for survey in SURVEYS:
            self._survey(survey)
            if self.by and self._worker.is_running(_channel(OVERVIEW)):
                return  # the counts take a moment, if they need not share the cores
        if (place := self._place()) is not None:
            if not self.groups[place].is_fitted:
                self._submit(_FIT, "Fitting", [(place, step) for step in self.groups[place].fitting_steps(True)])
                return
            self._submit(_FIT, "Planning", [(place, step) for step in self.groups[place].prospect_steps()])
            title = "Testing the fits" if self.groups[place].settings.test_runs else "Working out the bounds"
            self._submit(_DEEPEN, title, [(place, step) for step in self.groups[place].deepening_steps(True)])
        if not self._worker.is_running(_GROUPS) and (analysis := self.analysis):
            places = {group.name: place for place, group in enumerate(self.groups)}
            self._advance_groups([places[group.name] for group in analysis.worst_first], place)

    def _advance_groups(self, order: list[int], in_view: int | None) -> None:
        """In waves that grow, so that the costliest have their findings and plans while the rest are still to fit."""
        start = 0
        while wave := order[start : start + min(max(4 * start, _FIRST_WAVE), _LARGEST_WAVE)]:
            steps = [(at, step) for at in wave for step in self.groups[at].fitting_steps()]
            plans = [(at, step) for at in wave if at != in_view for step in self.groups[at].prospect_steps()]
            if steps or plans:
                some = f"groups {start + 1:,} to {start + len(wave):,} of {len(order):,}"
                which = "the groups" if len(wave) == len(order) else some
                self._submit(_GROUPS, f"{'Fitting' if steps else 'Planning for'} {which}", steps or plans)
                return
            start += len(wave)

    def _survey(self, survey: Survey[Any]) -> None:
        def take(results: list[object]) -> None:
            self._begun = self._begun and self._begun.including(survey, results[0])
            self._on_done(results)

        analysis, channel = self.analysis, _channel(survey)
        if analysis and not self._worker.is_running(channel) and (step := survey_step(analysis, survey)):
            ends: dict[str, Any] = {"on_error": self._on_error, "on_cancelled": self._on_cancelled}
            self._worker.submit(channel, [step], title=survey.title, on_done=take, **ends)

    def _submit(self, channel: str, title: str, steps: Sequence[tuple[int, Step]]) -> None:
        batches = in_batches([step for _, step in steps], os.cpu_count() or 1)

        def take(batch: int, outcomes: list[Outcome]) -> None:
            for index, outcome in zip(batches[batch][0], outcomes):
                place = steps[index][0]
                self.groups[place] = self.groups[place].including(outcome)
            if not self._redraw.isActive():
                self._redraw.start()

        if steps and not self._worker.is_running(channel):
            self._worker.submit(
                channel,
                [call for _, call in batches],
                title=f"{title}…",  # a count of its batches would pass for one of groups or models
                on_result=take,
                on_done=self._on_done,
                on_error=self._on_error,
                on_cancelled=self._on_cancelled,
                cluster=channel == _GROUPS,
            )

    def _on_done(self, _: object) -> None:
        self._redraw.stop()
        self._advance()
        self.changed.emit()

    def _on_error(self, error: Exception) -> None:
        self._on_cancelled()
        show_error(error)

    def _on_cancelled(self) -> None:
        if not self._cancelling:
            self._cancel(*_CHANNELS)
            self.stopped = True
            self.changed.emit()

    def _cancel(self, *channels: str) -> None:
        self._cancelling = True
        for channel in channels:
            self._worker.cancel(channel)
        self._cancelling = False
