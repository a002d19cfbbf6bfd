"""The form in which the user puts questions. It shows those of one topic, for one group."""

import re
from collections.abc import Collection
from typing import Any

from PySide6.QtCore import Qt, Signal, Slot
from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QWidget

from engine.base import InputError
from engine.decisions import ASKINGS, Asking, Entry, Questions, require_dearer_failure
from gui.messages import tooltip
from gui.widgets.controls import button, named
from gui.widgets.label import Label
from gui.widgets.number_field import NumberField, parse_number

_UNASKED = Questions()
_BOXED = {name: asking for name, asking in ASKINGS.items() if asking.entries}


class QuestionForm(QWidget):
    asked = Signal(object)  # the Questions

    def __init__(self) -> None:
        super().__init__()
        self.boxes: dict[str, QLineEdit] = {}
        self.switches: dict[str, QCheckBox] = {}
        self.scope = Label(tone="muted", wrap=True)
        self.share = button("Make them the default", "For every group that has no values of its own")
        self.refusal = Label(tone="error", wrap=True)
        self._questions, self._names, self._is_log = Questions(), list[str](), False
        self._group: str | None = None  # whose own values are typed
        self._form = QFormLayout(self)
        self._lay_out()
        self._write()
        self.share.clicked.connect(self._make_default)

    def set_questions(self, questions: Questions, group: str | None) -> None:
        """Half of a pair of costs stays as typed, since it changes no question yet."""
        if (questions, group) != (self._questions, self._group):
            self._questions, self._group = questions, group
            self._write()

    def set_data(self, unit: str, is_log: bool, is_dated: bool) -> None:
        self._is_log = is_log
        hints = {"age": unit, "date": "YYYY-MM-DD" if is_dated else unit}
        for entry in (entry for asking in _BOXED.values() for entry in asking.entries if entry.name in self.boxes):
            self.boxes[entry.name].setPlaceholderText(hints.get(entry.unit, ""))

    def show_only(self, names: Collection[str]) -> None:
        self._names = list(names)
        for name, asking in _BOXED.items():
            for entry in asking.entries:
                self._form.setRowVisible(self.boxes.get(entry.name) or self.switches[entry.name], name in names)
        self._say_scope()

    def _lay_out(self) -> None:
        self._form.setContentsMargins(0, 6, 0, 0)
        for name, asking in _BOXED.items():
            for entry in asking.entries:
                if asking.kind == "switch":
                    switch = self.switches[entry.name] = QCheckBox(entry.title)
                    switch.setToolTip(tooltip(entry.meaning))
                    switch.clicked.connect(self._submit)
                    self._form.addRow(switch)
                    continue
                default, label = getattr(_UNASKED, name), Label(entry.title)
                if asking.kind == "text" or default == ():
                    box = named(entry.title, QLineEdit(alignment=Qt.AlignmentFlag.AlignRight))
                else:
                    box = NumberField(entry.title, optional=default is None or asking.per_group)
                for widget in (label, box):
                    widget.setToolTip(tooltip(entry.meaning))
                box.editingFinished.connect(self._submit)
                self.boxes[entry.name] = box
                self._form.addRow(label, box)
        for row in (self.scope, self.share, self.refusal):
            self._form.addRow(row)

    @property
    def _shown(self) -> Questions:
        return self._questions if self._group is None else self._questions.of_group(self._group)

    @property
    def _own(self) -> dict[str, Any]:
        own = {} if self._group is None else self._questions.own_of(self._group)
        return {name: value for name, value in own.items() if name in self._names}

    def _write(self) -> None:
        shown = self._shown
        for name, asking in _BOXED.items():
            asked = getattr(shown, name)
            for place, entry in enumerate(asking.entries):
                if asking.kind == "switch":
                    self.switches[entry.name].setChecked(asked)
                elif isinstance(box := self.boxes[entry.name], NumberField):
                    value = asked[place] if isinstance(asked, tuple) else asked
                    box.set_value(100 * value if value and entry.unit == "%" else value, digits=12)
                else:
                    box.setText(asked or "" if asking.kind == "text" else "; ".join(f"{each:.15g}" for each in asked))
        self.refusal.clear()
        self._say_scope()

    def _say_scope(self) -> None:
        is_per_group = self._group is not None and any(ASKINGS[name].per_group for name in self._names)
        own = [entry.title for name in self._own for entry in ASKINGS[name].entries]
        what = "These costs are" if list(self._own) == ["costs"] else f"{', '.join(own)}:"
        self.scope.setText(
            f"{what} for {self._group} only. Empty a box to go back to the default."
            if own
            else f"What you enter here is for {self._group} only{self._but_for_all()}."
        )
        self._form.setRowVisible(self.scope, is_per_group)
        self._form.setRowVisible(self.share, bool(own))

    def _but_for_all(self) -> str:
        shared = [
            entry.title.lower()
            for name in self._names
            if not ASKINGS[name].per_group
            for entry in ASKINGS[name].entries
        ]
        return f", but for the {', '.join(shared)}" if shared else ""

    @Slot()
    def _make_default(self) -> None:
        own = self._own
        self._offer(self._questions.with_own(None, **own).with_own(self._group, **dict.fromkeys(own)))

    @Slot()
    def _submit(self) -> None:
        try:
            questions = self._read()
        except InputError as error:
            self.refusal.setText(f"{error} The answers are still those to the last sound entries.")
            return
        self.refusal.clear()
        self._offer(questions)

    def _offer(self, questions: Questions) -> None:
        if questions != self._questions:
            self._questions = questions
            self._write()
            self.asked.emit(questions)

    def _read(self) -> Questions:
        shown, shared, own = self._shown, dict[str, Any](), dict[str, Any]()
        for name, asking in _BOXED.items():
            values = tuple(self._value(asking, entry) for entry in asking.entries)
            value = values[0] if len(values) == 1 else None if None in values else values
            if value != getattr(shown, name):
                if self._group is not None and asking.per_group:
                    own[name] = value
                else:
                    shared[name] = getattr(_UNASKED, name) if value is None else value
        questions = self._questions.with_own(None, **shared).with_own(self._group, **own)
        if (costs := (shared | own).get("costs")) and not self._is_log:
            require_dearer_failure(costs)
        return questions

    def _value(self, asking: Asking, entry: Entry) -> Any:
        if asking.kind == "switch":
            return self.switches[entry.name].isChecked()
        if isinstance(box := self.boxes[entry.name], NumberField):
            value = box.value()
            return float(f"{value / 100:.15g}") if value is not None and entry.unit == "%" else value
        if asking.kind == "text":
            return box.text().strip() or None
        return tuple(parse_number(each) for each in re.split(r",?\s+|;", box.text()) if each)
