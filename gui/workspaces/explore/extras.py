"""The forms that add curves: a sweep of one parameter, and the k-th failure among n units."""

import re

from PySide6.QtCore import QSignalBlocker, Signal, Slot
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QLineEdit, QWidget

from engine.models import MOST_SWEPT, MOST_UNITS, Model, Sweep
from gui.messages import tooltip
from gui.widgets.forms import Form, choice
from gui.widgets.label import Label
from gui.widgets.number_field import NumberField, parse_number
from gui.workspaces.explore.dials import Dials, Travel

_SUGGESTED = (-60, -30, 30, 60)  # positions of a slider


class SweepForm(Form):
    changed = Signal()

    def __init__(self, dials: Dials, parent: QWidget | None = None) -> None:
        super().__init__("Sweep", parent)
        self._dials = dials
        self._model: Model | None = None
        self.parameter = choice({})
        self.values = QLineEdit()
        self.add(
            "Parameter", "Draw a curve for each of several values, and tabulate their reliability.", self.parameter
        )
        self.add("Values", f"Up to {MOST_SWEPT} numbers, with spaces between them.", self.values)
        self.parameter.currentIndexChanged.connect(self._choose)
        self.values.editingFinished.connect(self.changed)

    def sweep(self) -> Sweep | None:
        """Raises InputError for a value that is not a number."""
        if not (name := self.parameter.currentData()):
            return None
        words = re.split(r"[\s;]+", self.values.text())
        return Sweep(name, tuple(parse_number(word.removesuffix(",")) for word in words if word.strip(",")))

    @Slot(object)
    def set_model(self, model: Model) -> None:
        self._model = model
        with QSignalBlocker(self.parameter):
            self.parameter.clear()
            self.parameter.addItem("None", "")
            for parameter in model.parameters:
                self.parameter.addItem(model.label(parameter.name), parameter.name)
        self.suggest()

    @Slot()
    def suggest(self) -> None:
        """Values around the parameter's present one."""
        name = self.parameter.currentData()
        self.values.setEnabled(bool(name))
        self.values.clear()
        if self._model and (value := self._dials.values().get(name)) is not None:
            domain = self._model.parameter(name).domain
            around = (Travel(domain, value).value(position) for position in _SUGGESTED)
            rounded = (float(f"{each:.2g}") if float(f"{each:.2g}") in domain else each for each in around)
            self.values.setText(" ".join(dict.fromkeys(f"{each:.12g}" for each in rounded)))
            self.values.setCursorPosition(0)

    @Slot()
    def _choose(self) -> None:
        self.suggest()
        self.changed.emit()


class OrderForm(Form):
    changed = Signal()

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__("A group of units", parent)
        self.shown = QCheckBox("Failure")
        self.shown.setAccessibleName("Show one failure in a group of units")
        self.k = NumberField("The failure's number", 1, low=1, high=MOST_UNITS, whole=True)
        self.n = NumberField("The number of units", 5, low=1, high=MOST_UNITS, whole=True)
        self.setToolTip(
            tooltip(
                "Show the age at the k-th failure among n like units. The first is the life of a system that needs "
                "them all; the last, of one that needs only one."
            )
        )
        line = QHBoxLayout()
        line.setSpacing(6)
        for widget in (self.shown, self.k, Label("of"), self.n, Label("units")):
            line.addWidget(widget)
        self.rows.addRow(line)
        self.shown.toggled.connect(self.changed)
        for field in (self.k, self.n):
            field.value_changed.connect(self._show)

    def order(self) -> tuple[int, int] | None:
        """Raises InputError if a field is refused."""
        return (int(self.k.value() or 0), int(self.n.value() or 0)) if self.shown.isChecked() else None

    @Slot()
    def _show(self) -> None:
        self.shown.setChecked(True)
        self.changed.emit()
