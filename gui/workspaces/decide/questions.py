"""The form in which the user puts questions to the fit."""

import re
from itertools import groupby
from typing import Any

from PySide6.QtCore import Qt, Signal, Slot
from PySide6.QtWidgets import QFormLayout, QLineEdit, QWidget

from engine.base import InputError
from engine.decisions import ASKINGS, TOPICS, Entry, Questions
from gui.messages import tooltip
from gui.widgets.controls import named
from gui.widgets.label import Label
from gui.widgets.number_field import NumberField, parse_number

_UNASKED = Questions()


class QuestionForm(QWidget):
    asked = Signal(object, str)  # the Questions, and the topic that changed

    def __init__(self) -> None:
        super().__init__()
        self.numbers: dict[str, NumberField] = {}
        self._inputs: dict[Entry, QLineEdit] = {}
        for name, asking in ASKINGS.items():
            default = getattr(_UNASKED, name)
            for entry in asking.entries:
                if default == ():
                    self._inputs[entry] = named(entry.title, QLineEdit(alignment=Qt.AlignmentFlag.AlignRight))
                else:
                    self._inputs[entry] = self.numbers[entry.name] = NumberField(entry.title, optional=default is None)
        self.refusal = Label(tone="error", wrap=True)
        self._shown = Questions()
        self._lay_out()
        self._write(self._shown)

    def set_questions(self, questions: Questions) -> None:
        """Half of a pair of costs stays as typed, since it changes no question yet."""
        if questions != self._shown:
            self._write(questions)

    def set_unit(self, unit: str) -> None:
        for entry, box in self._inputs.items():
            box.setPlaceholderText(unit if entry.unit == "age" else "")

    def _lay_out(self) -> None:
        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        for topic, askings in groupby(ASKINGS.values(), lambda asking: asking.topic):
            title = Label(TOPICS[topic].heading or TOPICS[topic].tab, bold=True)
            title.setContentsMargins(0, 8, 0, 0)
            form.addRow(title)
            for entry in (entry for asking in askings for entry in asking.entries):
                label, box = Label(entry.title), self._inputs[entry]
                for widget in (label, box):
                    widget.setToolTip(tooltip(entry.meaning))
                box.setProperty("topic", topic)
                box.editingFinished.connect(self._submit)
                form.addRow(label, box)
        form.addRow(self.refusal)

    def _write(self, questions: Questions) -> None:
        self._shown = questions
        for name, asking in ASKINGS.items():
            asked = getattr(questions, name)
            for place, entry in enumerate(asking.entries):
                if isinstance(box := self._inputs[entry], NumberField):
                    value = asked[place] if isinstance(asked, tuple) else asked
                    box.set_value(100 * value if value and entry.unit == "%" else value, digits=12)
                else:
                    box.setText("; ".join(f"{each:.15g}" for each in asked))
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
        def value(entry: Entry) -> Any:
            if not isinstance(box := self._inputs[entry], NumberField):
                return tuple(parse_number(each) for each in re.split(r",?\s+|;", box.text()) if each)
            return (box.value() or 0) / 100 if entry.unit == "%" else box.value()

        def asked(values: tuple[Any, ...]) -> Any:
            return values[0] if len(values) == 1 else None if None in values else values

        return Questions(**{name: asked(tuple(map(value, asking.entries))) for name, asking in ASKINGS.items()})
