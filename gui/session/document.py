"""The work that is open in the window, and its history of changes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from engine.data import Lives
from engine.project import Example, Project, all_examples, read_sources, split_shapes_lives, with_split
from engine.project.edits import KeyedLives, Sheet, carry_over, has_same_columns, no_lives
from engine.reading import Reading, Recipe, Source
from gui.messages import show_error
from gui.session.worker import Worker

_UNDO_STEPS = 200
_READ_CHANNEL = "document/read"


@dataclass(frozen=True, eq=False)
class _State:
    """All is immutable, so a step of undo is two states that share most of what they hold."""

    project: Project
    reading: Reading | None
    read: KeyedLives

    @classmethod
    def of(cls, project: Project, reading: Reading | None) -> "_State":
        return cls(project, reading, KeyedLives(reading.lives if reading else no_lives(project.unit)))


class _Step(QUndoCommand):
    def __init__(self, text: str, document: "Document", before: _State, after: _State) -> None:
        super().__init__(text)
        self._enter, self._before, self._after = document._enter, before, after

    def redo(self) -> None:
        self._enter(self._after)

    def undo(self) -> None:
        self._enter(self._before)


class Document(QObject):
    loaded = Signal()
    lives_changed = Signal()  # also on loading, and on a change of split
    settings_changed = Signal()  # also on loading, and for custom models
    state_changed = Signal()  # the name, the path or `modified`
    project_changed = Signal()  # anything that would be saved
    edits_dropped = Signal(str)  # a message about edits whose lives a new reading lacks
    split_abandoned = Signal()  # it failed or was cancelled

    def __init__(self, worker: Worker, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self, undoLimit=_UNDO_STEPS)
        self.path: Path | None = None
        self.sheet: Sheet | None = None  # every row of the table, the excluded too
        self._worker = worker
        self._state = _State.of(Project(), None)
        self._saved: Project | None = self.project

    @property
    def project(self) -> Project:
        return self._state.project

    @property
    def reading(self) -> Reading | None:
        """As the files gave it, before any edit."""
        return self._state.reading

    @property
    def lives(self) -> Lives | None:
        """What is to be fitted. None until something is loaded."""
        return None if self.sheet is None else self.sheet.fitted

    @property
    def example(self) -> Example | None:
        """The one that the project began as."""
        return all_examples().get(self.project.example)

    @property
    def name(self) -> str:
        if self.path:
            return self.path.stem
        return self.project.sources[0].name if self.project.sources else "Untitled"

    @property
    def has_work(self) -> bool:
        """A study needs no data."""
        return self.sheet is not None or bool(self.project.studies) or self.undo_stack.count() > 0

    @property
    def modified(self) -> bool:
        return self.project is not self._saved

    def load(self, project: Project, reading: Reading | None, path: Path | None = None, modified: bool = False) -> None:
        """Starts afresh. `modified` says that the project already holds work that no file has."""
        state = _State.of(replace(project, recipe=reading.recipe) if reading else project, reading)
        sheet = Sheet(state.read, project.edits)
        self._worker.cancel(_READ_CHANNEL)
        self._state, self.sheet, self.path = state, sheet, path
        self._saved = None if modified else state.project
        self.undo_stack.clear()
        for signal in (
            self.loaded,
            self.lives_changed,
            self.settings_changed,
            self.project_changed,
            self.state_changed,
        ):
            signal.emit()

    def mark_saved(self, project: Project, path: Path) -> None:
        """`project` is the one that was written: the user may have worked on since."""
        self._saved, self.path = project, path
        self.state_changed.emit()

    def change(self, text: str, **project_fields: Any) -> None:
        """One step of undo, unless nothing differs. Sources and the recipe change by `reread` and `split_by`."""
        project = replace(self.project, **project_fields)
        if project.unit != self.project.unit and self.reading is None:
            self._push(text, _State.of(project, None))
        elif project != self.project:
            self._push(text, replace(self._state, project=project))

    def split_by(self, label: str) -> None:
        """`label` is a key of `lives.labels`, or empty. Some splits part a log's rows, which are then read again."""
        self._worker.cancel(_READ_CHANNEL)
        project, reading = self.project, self.reading
        if label == project.recipe.by:
            return
        text, recipe = f"Split by {label}" if label else "Remove the split", replace(project.recipe, by=label)
        of_files = {label, project.recipe.by} - set(project.edits.own_labels)
        if reading and any(split_shapes_lives(reading, by) for by in of_files):
            self.read_by(recipe, text)
        else:
            self._push(
                text, _State(replace(project, recipe=recipe), reading and with_split(reading, label), self._state.read)
            )

    def read_by(self, recipe: Recipe, text: str) -> None:
        """Reads the same files again on the worker, as one step of undo."""
        project = self.project
        self._worker.submit(
            _READ_CHANNEL,
            [partial(read_sources, project.sources, recipe, project.edits.own_labels)],
            title="Reading",
            on_done=lambda readings: self.reread(project.sources, readings[0], text),
            on_error=self._on_read_failed,
            on_cancelled=self.split_abandoned.emit,
        )

    def reread(self, sources: Sequence[Source], reading: Reading, text: str = "Read the data again") -> None:
        """Replaces the data in one step of undo. The settings stay, and so do the edits whose lives are still there."""
        read = KeyedLives(reading.lives)
        edits, loss = carry_over(self.project.edits, self._state.read, read, has_same_columns(self.reading, reading))
        project = replace(self.project, sources=tuple(sources), recipe=reading.recipe, edits=edits)
        self._push(text, _State(project, reading, read))
        if loss:
            self.edits_dropped.emit(f"{loss}\n\nUndo brings back the data as it was, with all your edits.")

    def _on_read_failed(self, error: Exception) -> None:
        self.split_abandoned.emit()
        show_error(error)

    def _push(self, text: str, state: _State) -> None:
        if not (self.has_work or state.reading or state.project.edits or state.project.studies):
            self._saved = state.project  # settings that are chosen before any data is loaded are not yet work
            self._enter(state)
        else:
            self.undo_stack.push(_Step(text, self, self._state, state))

    def _enter(self, state: _State) -> None:
        old, new, title = self._state, state.project, (self.name, self.modified)
        has_new_rows = state.read is not old.read or new.edits is not old.project.edits
        if has_new_rows:
            self.sheet = Sheet(state.read, new.edits)
        self._state = state
        if state.reading is not old.reading:
            self._worker.cancel(_READ_CHANNEL)
        if has_new_rows or new.recipe.by != old.project.recipe.by:
            self.lives_changed.emit()
        if (new.settings, new.custom_models) != (old.project.settings, old.project.custom_models):
            self.settings_changed.emit()
        self.project_changed.emit()
        if title != (self.name, self.modified):
            self.state_changed.emit()
