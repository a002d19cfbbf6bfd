"""The form in which the user puts questions to the fit."""

import re
from dataclasses import dataclass

from PySide6.QtCore import Signal, Slot
from PySide6.QtWidgets import QFormLayout, QLineEdit, QWidget

from engine.base import InputError
from engine.decisions import Questions
from gui.messages import tooltip
from gui.widgets.controls import named
from gui.widgets.label import Label
from gui.widgets.number_field import NumberField, parse_number


@dataclass(frozen=True)
class _Field:
    heading: str
    title: str
    topic: str  # the answer that it bears on most
    meaning: str
    is_age: bool = False


_LIFE, _REPLACEMENT, _BURN_IN, _FORECAST = "Life", "Cost of a replacement", "Cost of a burn-in", "Forecast"
_FIELDS = {
    "ages": _Field(_LIFE, "At ages", "calculator", "The reliability and hazard at these ages, as in 100; 500.", True),
    "b_life": _Field(_LIFE, "B-life (%)", "calculator", "The age by which this percentage has failed."),
    "given_age": _Field(_LIFE, "Age now", "calculator", "The life that is left to a unit this old.", True),
    "mission": _Field(_LIFE, "Mission", "calculator", "The chance of surviving this much longer.", True),
    "planned": _Field(_REPLACEMENT, "Planned", "replacement", "Parts, labour and lost output, in any currency."),
    "failure": _Field(_REPLACEMENT, "After a failure", "replacement", "The same, with the breakdown's own cost."),
    "bench": _Field(_BURN_IN, "Per unit of time", "joint", "Of keeping one unit on the bench. It may be 0."),
    "loss": _Field(_BURN_IN, "Per unit lost", "joint", "Of a unit that fails on the bench. It may be 0."),
    "horizon": _Field(_FORECAST, "Horizon", "forecast", "How far ahead to look.", True),
    "service_level": _Field(_FORECAST, "Service level (%)", "forecast", "The chance that the spares suffice."),
}


class QuestionForm(QWidget):
    asked = Signal(object, str)  # the Questions, and the topic that changed

    def __init__(self) -> None:
        super().__init__()
        self.ages = named("At ages", QLineEdit())
        self.numbers = {
            name: NumberField(field.title, optional=name not in ("b_life", "service_level"))
            for name, field in _FIELDS.items()
            if name != "ages"
        }
        self.refusal = Label(tone="error", wrap=True)
        self._inputs: dict[str, QLineEdit] = {"ages": self.ages, **self.numbers}
        self._shown = Questions()
        self._lay_out()
        self._write(self._shown)

    def set_questions(self, questions: Questions) -> None:
        """Half of a pair of costs stays as typed, since it changes no question yet."""
        if questions != self._shown:
            self._write(questions)

    def set_unit(self, unit: str) -> None:
        for name, field in _FIELDS.items():
            self._inputs[name].setPlaceholderText(unit if field.is_age else "")

    def _lay_out(self) -> None:
        form, heading = QFormLayout(self), ""
        form.setContentsMargins(0, 0, 0, 0)
        for name, field in _FIELDS.items():
            if field.heading != heading:
                heading = field.heading
                title = Label(heading, bold=True)
                title.setContentsMargins(0, 8, 0, 0)
                form.addRow(title)
            label, entry = Label(field.title), self._inputs[name]
            for widget in (label, entry):
                widget.setToolTip(tooltip(field.meaning))
            entry.setAlignment(self.numbers["b_life"].alignment())
            entry.setProperty("topic", field.topic)
            entry.editingFinished.connect(self._submit)
            form.addRow(label, entry)
        form.addRow(self.refusal)

    def _write(self, questions: Questions) -> None:
        self._shown = q = questions
        self.ages.setText("; ".join(f"{age:.15g}" for age in q.ages))
        pairs = (*(q.costs or (None, None)), *(q.burn_in_cost or (None, None)))
        values = (100 * q.b_life, q.given_age, q.mission, *pairs, q.horizon, 100 * q.service_level)
        for field, value in zip(self.numbers.values(), values):
            field.set_value(value, digits=12)
        self.refusal.clear()

    @Slot()
    def _submit(self) -> None:
        try:
            questions = self._read()
        except InputError as error:
            self.refusal.setText(f"{error} The answers are still those to the last sound entries.")
            return
        self.refusal.clear()
        if questions != self._shown:
            self._shown = questions
            self.asked.emit(questions, self.sender().property("topic"))

    def _read(self) -> Questions:
        values = {name: field.value() for name, field in self.numbers.items()}

        def pair(*names: str) -> tuple[float, float] | None:
            first, second = (values[name] for name in names)
            return None if first is None or second is None else (first, second)

        return Questions(
            tuple(parse_number(age) for age in re.split(r",?\s+|;", self.ages.text()) if age),
            (values["b_life"] or 0) / 100,
            values["given_age"],
            values["mission"],
            pair("planned", "failure"),
            pair("bench", "loss"),
            values["horizon"],
            (values["service_level"] or 0) / 100,
        )
