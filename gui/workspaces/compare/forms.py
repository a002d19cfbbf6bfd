"""The forms beside the pages: the split, the columns to try, the warranty, and the test plan."""

import re
from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt, Signal, Slot
from PySide6.QtWidgets import QCheckBox, QLineEdit

from engine.base import InputError
from engine.factors import Demonstration, FactorChoices
from gui.messages import tooltip
from gui.widgets.controls import button
from gui.widgets.forms import Form, choice
from gui.widgets.label import Label
from gui.widgets.number_field import NumberField, parse_number


class SplitForm(Form):
    def __init__(self) -> None:
        super().__init__("Groups")
        self.by = choice({})
        self.add("Split by", "The column whose values are the groups. Fit and Decide use the same split.", self.by)

    def show_split(self, labels: list[str], by: str) -> None:
        if ["", *labels] != [self.by.itemData(place) for place in range(self.by.count())]:
            self.by.clear()
            for label in ("", *labels):
                self.by.addItem(label or "Nothing", label)
        self.by.setCurrentIndex(self.by.findData(by))


class ChoicesForm(Form):
    """It asks as soon as a field is left. What is refused stays as typed, with the reason below it."""

    asked = Signal(object)  # the FactorChoices

    def __init__(self, title: str) -> None:
        super().__init__(title)
        self.refusal = Label(tone="error", wrap=True)
        self._choices: FactorChoices | None = None

    def show_choices(self, choices: FactorChoices) -> None:
        if choices != self._choices:
            self._choices = choices
            self._write(choices)
            self.refusal.clear()

    def _write(self, choices: FactorChoices) -> None:
        raise NotImplementedError

    def _read(self) -> dict[str, Any]:
        raise NotImplementedError

    @Slot()
    def _submit(self) -> None:
        try:
            choices = replace(self._choices or FactorChoices(), **self._read())
        except InputError as error:
            self.refusal.setText(f"{error.text} What is shown is still for the last sound entries.")
            return
        self.refusal.clear()
        if choices != self._choices:
            self.asked.emit(choices)


class ScreeningForm(ChoicesForm):
    def __init__(self) -> None:
        super().__init__("What matters?")
        self.tick = QCheckBox("Try each column")
        self.tick.setToolTip(tooltip("Ranks the columns that change the life, here and in the report."))
        self.tick.clicked.connect(self._submit)
        self.rows.addRow(self.tick)

    def _write(self, choices: FactorChoices) -> None:
        self.tick.setChecked(choices.screen)

    def _read(self) -> dict[str, Any]:
        return {"screen": self.tick.isChecked()}


class WarrantyForm(ChoicesForm):
    def __init__(self) -> None:
        super().__init__("Warranty")
        self.length = NumberField("Periods covered", low=1, whole=True, optional=True)
        self.shipments = QLineEdit(alignment=Qt.AlignmentFlag.AlignRight, placeholderText="600; 650")
        self.add("Periods covered", "For how many of the chart's periods a unit is covered.", self.length)
        self.add("To be shipped", "The units of each coming period, as in 600; 650; 700.", self.shipments)
        self.rows.addRow(self.refusal)
        for field in (self.length, self.shipments):
            field.editingFinished.connect(self._submit)

    def _write(self, choices: FactorChoices) -> None:
        self.length.set_value(choices.warranty)
        self.shipments.setText("; ".join(map(str, choices.shipments)))

    def _read(self) -> dict[str, Any]:
        length, parts = self.length.value(), re.split(r",?\s+|;", self.shipments.text())
        planned = tuple(int(parse_number(each, whole=True)) for each in parts if each)
        return {"warranty": length and int(length), "shipments": planned}


# By the plan's field: its title, and what it means.
_PLAN = {
    "reliability": ("Reliability (%)", "The reliability to show."),
    "confidence": ("Confidence (%)", "With which a pass is to show it."),
    "failures": ("Failures allowed", "The most with which the test is passed."),
    "life": ("At the age", "The age at which the reliability is to hold."),
    "shape": ("Weibull shape", "Taken as known. It is needed where the test is not as long as that age."),
    "units": ("Units at hand", "Give the units, and the plan finds the duration."),
    "duration": ("or Duration", "Give the time for which each unit can run, and the plan finds the units."),
}
_SHARES, _COUNTS = ("reliability", "confidence"), ("failures", "units")


class PlanForm(ChoicesForm):
    def __init__(self) -> None:
        super().__init__("To show")
        usual = Demonstration()
        self.fields = {
            name: NumberField(title, whole=name in _COUNTS, optional=getattr(usual, name) is None)
            for name, (title, _) in _PLAN.items()
        }
        for name, field in self.fields.items():
            self.add(*_PLAN[name], field)
            field.editingFinished.connect(self._submit)
        self.keep = button("", "A plan that is kept is saved with the project, and printed in its reports.")
        self.keep.clicked.connect(self._toggle)
        self.rows.addRow(self.refusal)
        self.rows.addRow(self.keep)

    def _write(self, choices: FactorChoices) -> None:
        self.keep.setText("Drop the plan" if choices.demonstration else "Keep the plan")
        for name, field in self.fields.items():
            value = getattr(choices.demonstration or Demonstration(), name)
            field.set_value(100 * value if name in _SHARES else value, digits=12)

    def _read(self) -> dict[str, Any]:
        values = {name: field.value() for name, field in self.fields.items()}
        plan = Demonstration.of(values | {name: round((values[name] or 0) / 100, 14) for name in _SHARES})
        is_untouched = plan == Demonstration() and not (self._choices and self._choices.demonstration)
        return {"demonstration": None if is_untouched else plan}

    @Slot()
    def _toggle(self) -> None:
        choices = self._choices or FactorChoices()
        self.asked.emit(replace(choices, demonstration=None if choices.demonstration else Demonstration()))
