"""The model to draw from, and its sets of true values."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import partial

from PySide6.QtCore import QSignalBlocker, Signal, Slot
from PySide6.QtWidgets import QCheckBox, QMenu, QPushButton, QToolButton, QWidget

from engine.base import InputError
from engine.models import Distribution, Model, Preset, presets_of
from engine.simulation import PRESETS, Values
from gui.messages import show_error, tooltip
from gui.session.worker import Worker
from gui.widgets.forms import Form, choice
from gui.widgets.model_picker import ModelPicker
from gui.widgets.number_field import NumberField

_CHANNEL = "simulate presets"
_FIXED_ROWS = 3  # above the parameters


class TruthForm(Form):
    """The fields show one set at a time."""

    changed = Signal()
    design_chosen = Signal(object)  # a paper's Design, whose model and sets are already taken over

    def __init__(self, worker: Worker, parent: QWidget | None = None) -> None:
        super().__init__("Draw from", parent)
        self._worker = worker
        self.unit = ""
        self._fit: tuple[Distribution, str] | None = None
        self._shapes: list[Preset] = []
        self._sets: list[Values] = []
        self._shown = 0
        self._for_study = False
        self.fields: dict[str, NumberField] = {}
        self.known_boxes: dict[str, QCheckBox] = {}

        self.picker = ModelPicker()
        self.start_menu = QMenu(self)
        self.start_button = QPushButton("A fit, a shape or a paper")
        self.start_button.setMenu(self.start_menu)
        self.set_box = choice({})
        self.add_button = _button("+", "Add a set of values, as a copy of this one")
        self.remove_button = _button("−", "Remove this set of values")
        self.add("Model", "The model that the samples are drawn from.", self.picker)
        self.add(
            "Start from", "Fill in the values from your fit, a hazard shape or a paper's study.", self.start_button
        )
        meaning = "A study tries every set of true values. A sample is drawn from the one shown."
        self.add("Values", meaning, self.set_box, self.add_button, self.remove_button)

        self.picker.model_changed.connect(self._change_model)
        self.start_menu.aboutToShow.connect(self._fill_menu)
        self.set_box.currentIndexChanged.connect(self._switch_set)
        self.add_button.clicked.connect(self._add_set)
        self.remove_button.clicked.connect(self._remove_set)
        self.set_truth("weibull", [{"shape": 2.0, "scale": 100.0}])
        self.set_following(True)

    @property
    def waiting(self) -> bool:
        """For the first values of a model that has just been picked."""
        return not any(field.text() for field in self.fields.values()) and self._worker.is_running(_CHANNEL)

    def values(self) -> Values:
        """Raises InputError if a field is refused."""
        return self.picker.model.checked({name: field.value() or 0.0 for name, field in self.fields.items()})

    def sets(self) -> tuple[Values, ...]:
        self._sets[self._shown] = self.values()
        return tuple(self._sets)

    def known(self) -> tuple[str, ...]:
        return tuple(name for name, box in self.known_boxes.items() if box.isChecked())

    def set_truth(self, model: str | Model, sets: Sequence[Values], unit: str = "") -> None:
        self.picker.set_model(model)
        self.unit, self._sets, self._shapes = unit, list(sets), []
        self._build_fields()
        self._show_set(0)
        self._worker.submit(_CHANNEL, [partial(presets_of, self.picker.model.id)], on_result=self._take_shapes)

    def offer_fit(self, life: Distribution | None, unit: str) -> None:
        self._fit = (life, unit) if life else None

    def follow_fit(self) -> None:
        """Starts from the fit at hand, unless the user has set other values. A fit at a limit has none to draw from."""
        if self._fit and self._entries() == self._given:
            life, unit = self._fit
            with suppress(InputError):
                values = life.model.checked(life.params)
                if (life.model.id, [values], unit) != (self.picker.model.id, self._sets, self.unit):
                    self.set_truth(life.model, [values], unit)
                    self.set_following(True)

    def set_following(self, following: bool) -> None:
        self._given = self._entries() if following else None

    def _entries(self) -> object:
        return self.picker.model.id, len(self._sets), self.known(), [field.text() for field in self.fields.values()]

    def set_for_study(self, for_study: bool) -> None:
        self._for_study = for_study
        for box in self.known_boxes.values():
            box.setVisible(for_study)

    def _build_fields(self) -> None:
        while self.rows.rowCount() > _FIXED_ROWS:
            self.rows.removeRow(_FIXED_ROWS)
        self.fields, self.known_boxes = {}, {}
        model = self.picker.model
        previous: QWidget = self.remove_button
        for parameter in model.parameters:
            name, domain = parameter.name, parameter.domain
            field = self.fields[name] = NumberField(name, low=domain.low, high=domain.high, exclusive=not domain.closed)
            field.value_changed.connect(self.changed)
            box = self.known_boxes[name] = QCheckBox("known")
            box.setAccessibleName(f"{name} is known")
            box.setToolTip(tooltip(f"Hold {name} at its true value instead of estimating it."))
            self.add(model.label(name), f"The true value of {name}: {domain}.", field, box)
            QWidget.setTabOrder(previous, field)
            QWidget.setTabOrder(field, box)
            previous = box
        self.set_for_study(self._for_study)

    def _show_set(self, index: int) -> None:
        self._shown = index
        with QSignalBlocker(self.set_box):
            self.set_box.clear()
            self.set_box.addItems([f"Set {number + 1} of {len(self._sets)}" for number in range(len(self._sets))])
            self.set_box.setCurrentIndex(index)
        self.remove_button.setEnabled(len(self._sets) > 1)
        for name, field in self.fields.items():
            field.set_value(self._sets[index].get(name))
        self.changed.emit()

    def _keep_fields(self) -> bool:
        try:
            self.sets()
        except InputError as error:
            show_error(error, self)
            return False
        return True

    def _use(self, values: Mapping[str, float]) -> None:
        self._sets[self._shown] = values
        self._show_set(self._shown)

    def _take_shapes(self, _index: int, shapes: list[Preset]) -> None:
        self._shapes = shapes
        if not any(field.text() for field in self.fields.values()):
            self._use(shapes[0][1])

    def _take_design(self, key: str) -> None:
        design = PRESETS[key].design
        self.set_truth(design.model, design.sets)
        self.design_chosen.emit(design)

    @Slot(object)
    def _change_model(self, model: Model) -> None:
        self.set_truth(model, [{}])

    @Slot()
    def _fill_menu(self) -> None:
        menu = self.start_menu
        menu.clear()
        if self._fit:
            life, unit = self._fit
            menu.addAction(f"Your fit: {life.model.name}", partial(self.set_truth, life.model, [life.params], unit))
        else:
            menu.addAction("Your fit (select one under Fit first)").setEnabled(False)
        menu.addSeparator()
        for title, values in self._shapes:
            menu.addAction(f"Hazard shape: {title}", partial(self._use, values))
        menu.addSeparator()
        for key, preset in PRESETS.items():
            menu.addAction(preset.title, partial(self._take_design, key))

    @Slot(int)
    def _switch_set(self, index: int) -> None:
        if self._keep_fields():
            self._show_set(index)
        else:
            with QSignalBlocker(self.set_box):
                self.set_box.setCurrentIndex(self._shown)

    @Slot()
    def _add_set(self) -> None:
        if self._keep_fields():
            self._sets.append(self._sets[self._shown])
            self._show_set(len(self._sets) - 1)

    @Slot()
    def _remove_set(self) -> None:
        del self._sets[self._shown]
        self._show_set(min(self._shown, len(self._sets) - 1))


def _button(sign: str, meaning: str) -> QToolButton:
    button = QToolButton()
    button.setText(sign)
    button.setMinimumWidth(24)
    button.setToolTip(meaning)
    button.setAccessibleName(meaning)
    return button
