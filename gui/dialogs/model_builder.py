"""Joins models into a new one."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import Slot
from PySide6.QtWidgets import (
    QButtonGroup,
    QDialog,
    QDialogButtonBox,
    QFrame,
    QHBoxLayout,
    QPushButton,
    QRadioButton,
    QVBoxLayout,
    QWidget,
)

from engine.base import InputError, Note
from engine.charts import shapes_chart
from engine.models import COMBINATORS, MAX_DEPTH, Model, cautions, join, story
from gui.messages import show_error, tooltip
from gui.plots.chart_view import ChartView
from gui.session.worker import Worker
from gui.widgets.forms import Form, scrolling
from gui.widgets.formula import FormulaLabel
from gui.widgets.label import Label
from gui.widgets.model_picker import ModelPicker
from gui.widgets.notes import NotesList

_CHANNEL = "model builder"
_FIRST_MEMBERS = ("weibull", "gompertz", "exponential", "lognormal")


class ModelBuilderDialog(QDialog):
    """Once it is accepted, `model_id` is the id for `find_model`. Without the window's `worker` it starts its own."""

    def __init__(self, existing: Sequence[str], worker: Worker, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._worker = worker
        self._existing, self._parts = list(existing), list[str]()
        self.model_id = ""  # empty while the choices give no model
        self._count = 2  # of the members, where the combinator leaves a choice
        self.ways = {word: QRadioButton(rule.title) for word, rule in COMBINATORS.items()}
        self.pickers = [ModelPicker() for _ in _FIRST_MEMBERS]
        self.more_button, self.fewer_button = QPushButton("Add a cause"), QPushButton("Remove the last")
        self.title = Label(bold=True, wrap=True, scale=1.25)
        self.formula = FormulaLabel(self._worker)
        self.story, self.facts = Label(wrap=True), Label(wrap=True)
        self.notes = NotesList()
        self.shapes = ChartView(self._worker)
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.add_button = self.buttons.addButton("Add this model", QDialogButtonBox.ButtonRole.AcceptRole)
        self.nest_button = QPushButton("Join this with more")
        self._members = Form("What to join")
        self._lay_out()
        for picker, member in zip(self.pickers, _FIRST_MEMBERS):
            picker.set_custom_models(existing)
            picker.set_model(member)
        self.ways["series"].setChecked(True)
        self._connect()
        self._rebuild()

    def _lay_out(self) -> None:
        self.setWindowTitle("Build a model")
        self.resize(900, 620)
        how = Form("How to join")
        for word, way in self.ways.items():
            meaning = Label(COMBINATORS[word].meaning, tone="muted", wrap=True)
            meaning.setContentsMargins(20, 0, 0, 6)
            way.setAccessibleDescription(meaning.text())
            how.rows.addRow(way)
            how.rows.addRow(meaning)
        how.rows.setVerticalSpacing(0)
        for place, picker in zip(("First", "Second", "Third", "Fourth"), self.pickers):
            picker.setAccessibleName(f"{place} model")
            self._members.rows.addRow(place, picker)
        counting = QHBoxLayout()
        counting.setSpacing(6)
        counting.addWidget(self.more_button)
        counting.addWidget(self.fewer_button)
        self._members.rows.addRow(counting)
        choices = QWidget()
        choices.setFixedWidth(48 * self.fontMetrics().averageCharWidth())
        _stack(choices, 0, how, self._members)

        preview = QFrame()
        preview.setProperty("card", True)
        _stack(preview, 14, self.title, self.notes, self.formula, self.story, self.facts)
        self.nest_button.setToolTip(tooltip(f"Make this model the first part of another, up to {MAX_DEPTH} deep."))
        for button in (self.more_button, self.fewer_button, self.nest_button):
            button.setAutoDefault(False)
        self.add_button.setDefault(True)
        layout, body, foot = QVBoxLayout(self), QHBoxLayout(), QHBoxLayout()
        layout.addLayout(body, 1)
        layout.addLayout(foot)
        body.setSpacing(14)
        body.addWidget(choices)
        body.addLayout(result := QVBoxLayout(), 1)
        result.setSpacing(6)
        result.addWidget(scrolling(preview), 3)
        result.addWidget(self.shapes, 2)
        foot.addWidget(self.nest_button)
        foot.addWidget(self.buttons, 1)

    def _connect(self) -> None:
        group = QButtonGroup(self)
        for way in self.ways.values():
            group.addButton(way)
        group.buttonToggled.connect(self._rebuild)
        for picker in self.pickers:
            picker.model_changed.connect(self._rebuild)
        self.more_button.clicked.connect(self._add_member)
        self.fewer_button.clicked.connect(self._remove_member)
        self.nest_button.clicked.connect(self._nest)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)

    @Slot()
    def _rebuild(self) -> None:
        word = next(word for word, way in self.ways.items() if way.isChecked())
        rule = COMBINATORS[word]
        count = min(self._count, rule.most)
        for row in range(len(self.pickers)):
            self._members.rows.setRowVisible(row, row < count)
        self._members.rows.setRowVisible(len(self.pickers), rule.most > rule.fewest)
        self.more_button.setEnabled(count < rule.most)
        self.fewer_button.setEnabled(count > rule.fewest)
        try:
            model = join(word, *(picker.model for picker in self.pickers[:count]))
        except InputError as error:
            self._refuse(error)
            return
        self._show(model)
        calls: list[Callable[[], Any]] = [partial(cautions, model), partial(shapes_chart, model)]
        self._worker.submit(_CHANNEL, calls, on_done=self._show_findings, on_error=self._refuse)

    def _show(self, model: Model) -> None:
        known = model.id in self._existing
        self._set_id(model.id, can_add=not known)
        self.title.setText(model.name)
        self.formula.set_formula(model.formula)
        self.story.setText("\n\n".join(story(model)))
        parameters = ", ".join(model.label(parameter.name) for parameter in model.parameters)
        self.facts.setText(f"Parameters: {parameters}\nIn commands: {model.id}")
        self._set_notes([Note("known", "You already have this model.", warning=True)] if known else [])

    def _show_findings(self, findings: list[Any]) -> None:
        notes, chart = findings
        self._set_notes([*self.notes.notes, *notes])
        self.shapes.set_chart(chart)

    def _set_notes(self, notes: list[Note]) -> None:
        self.notes.set_notes(notes)
        self.notes.setVisible(bool(notes))

    def _refuse(self, error: Exception) -> None:
        if not isinstance(error, InputError):
            show_error(error, self)
            return
        self._worker.cancel(_CHANNEL)
        self._set_id("", can_add=False)
        self.title.setText("These cannot be joined")
        self._set_notes([Note("input", str(error), warning=True)])

    def _set_id(self, model_id: str, can_add: bool) -> None:
        self.model_id = model_id
        self.shapes.set_chart(None)
        self.add_button.setEnabled(can_add)
        self.nest_button.setEnabled(bool(model_id))
        for widget in (self.formula, self.story, self.facts):
            widget.setVisible(bool(model_id))

    @Slot()
    def _add_member(self) -> None:
        self._count += 1
        self._rebuild()

    @Slot()
    def _remove_member(self) -> None:
        self._count -= 1
        self._rebuild()

    @Slot()
    def _nest(self) -> None:
        self._parts.append(self.model_id)
        for picker in self.pickers:
            picker.set_custom_models([*self._existing, *self._parts])
        self.pickers[0].set_model(self.model_id)
        self._count = 2
        self._rebuild()


def _stack(widget: QWidget, margin: int, *children: QWidget) -> None:
    column = QVBoxLayout(widget)
    column.setContentsMargins(margin, margin, margin, margin)
    column.setSpacing(12)
    for child in children:
        column.addWidget(child)
    column.addStretch()
