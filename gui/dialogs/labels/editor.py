"""The rules while they are being edited: their steps of undo, and the labels that they give."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from engine.reading import FreeText, Labelled, Rules
from gui.session.worker import Worker

_CHANNEL = "labels"


class _Step(QUndoCommand):
    def __init__(self, text: str, before: Callable[[], None], after: Callable[[], None]) -> None:
        super().__init__(text)
        self._before, self._after = before, after

    def redo(self) -> None:
        self._after()

    def undo(self) -> None:
        self._before()


class Editor(QObject):
    """`rules` change at once, and `labelled` follows from the worker."""

    changed = Signal(str, list)  # `labelled` is new: the role and the groups to look at
    stopped = Signal(object)  # with the error, or None if the user cancelled

    def __init__(self, worker: Worker, free_text: FreeText, parent: QObject) -> None:
        super().__init__(parent)
        self._worker, self._free_text = worker, free_text
        self.undo_stack = QUndoStack(self)
        self.rules = Rules()
        self.labelled: Labelled | None = None

    def start(self, rules: Rules) -> None:
        """From suggestions, if there are no rules yet. On a later call, this is a step that can be undone."""
        self._worker.submit(
            _CHANNEL,
            [partial(Labelled.of, self._free_text, rules or Rules(auto=True))],
            title="Reading the texts",
            on_result=lambda _, labelled: self._begin_with(labelled),
            on_error=self.stopped.emit,
            on_cancelled=lambda: self.stopped.emit(None),
            owner=self,
        )

    def change(self, text: str, rules: Rules, role: str = "", before: list[str] | None = None, after: str = "") -> None:
        """`before` are the groups that were selected, and `after` is the one to look at next."""
        if rules != self.rules:
            back = partial(self._enter, self.rules, role, before or [])
            self.undo_stack.push(_Step(text, back, partial(self._enter, rules, role, [after])))

    def cancel(self) -> None:
        self._worker.cancel(_CHANNEL)

    def _begin_with(self, labelled: Labelled) -> None:
        if self.labelled is None:
            self.rules = labelled.rules
            self._show("", [], labelled)
        else:
            self.change("Suggest afresh", labelled.rules)

    def _enter(self, rules: Rules, role: str, groups: list[str]) -> None:
        assert self.labelled is not None
        self.rules = rules
        self._worker.submit(
            _CHANNEL,
            [partial(self.labelled.under, rules)],
            on_result=lambda _, labelled: self._show(role, groups, labelled),
            on_error=self.stopped.emit,
            direct=True,
            owner=self,
        )

    def _show(self, role: str, groups: list[str], labelled: Labelled) -> None:
        self.labelled = labelled
        self.changed.emit(role, groups)
