"""The model that is explored, and its values."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import Signal, Slot
from PySide6.QtWidgets import QMenu, QPushButton, QWidget

from engine.models import Distribution, Model, Preset, editable, presets_of, values_near
from gui.session.worker import Worker
from gui.widgets.forms import Form
from gui.widgets.formula import FormulaLabel
from gui.widgets.model_picker import ModelPicker
from gui.workspaces.explore.dials import Dials

_PRESETS, _FIT, _NEAR = "explore presets", "explore fit", "explore near"


class ModelForm(Form):
    """It has no values until `load` has been called, and the model's presets have come."""

    model_changed = Signal(object)
    started = Signal()  # all values were set afresh
    changed = Signal()
    failed = Signal(object)  # the error for which there are no values

    def __init__(self, worker: Worker, parent: QWidget | None = None) -> None:
        super().__init__("Model", parent)
        self._worker = worker
        self.unit = ""
        self.fit: Distribution | None = None  # holds the parameters whose dials are empty
        self._offer: tuple[Distribution, str] | None = None
        self._pinned: tuple[Distribution, str] | None = None
        self._presets: list[Preset] = []
        self._near: dict[str, float] | None = None
        self._is_users_own = False  # the model or its values
        self._followed: object = None
        self.picker = ModelPicker()
        self.formula = FormulaLabel(worker)
        self.start_menu = QMenu(self)
        self.start_button = QPushButton("Start from a shape or your fit")
        self.start_button.setMenu(self.start_menu)
        self.dials = Dials()
        self.rows.setVerticalSpacing(8)
        for widget in (self.picker, self.formula, self.start_button, self.dials):
            self.rows.addRow(widget)
        self.picker.model_changed.connect(self.load)
        self.start_menu.aboutToShow.connect(self._fill_menu)
        self.dials.changed.connect(self.changed)
        for by_user in (self.picker.model_changed, self.start_menu.triggered, self.dials.changed):
            by_user.connect(self._leave_to_user)

    @property
    def has_values(self) -> bool:
        return self.fit is not None or 0 < len(self.dials.values()) == len(self.dials.dials)

    @Slot(object)
    def load(self, model: Model) -> None:
        """Empties the dials. They take the first preset when it comes, unless they have been filled by then."""
        self._worker.cancel(_FIT)
        self.picker.set_model(model)
        self.fit, self.unit, self._presets = None, "", []
        self.formula.set_formula(model.formula)
        self.dials.set_model(model, after=self.start_button)
        self.model_changed.emit(model)
        self._worker.submit(_PRESETS, [partial(presets_of, model)], on_result=self._take_presets, on_error=self._fail)
        self._look_near()

    def offer_fit(self, life: Distribution | None, unit: str) -> None:
        self._offer = (life, unit) if life else None

    def follow_fit(self) -> None:
        """Starts from the fit at hand, unless the user has chosen something else."""
        if self._offer and not self._is_users_own:
            life, unit = self._offer
            if (fit := (life.model.id, repr(life.params), unit)) != self._followed:
                self._followed = fit
                self._start_from_fit(life, unit)

    @Slot()
    def follow_fits_again(self) -> None:
        self._is_users_own, self._followed = False, None

    @Slot()
    def _leave_to_user(self) -> None:
        self._is_users_own = True

    def offer_pinned(self, life: Distribution | None, unit: str) -> None:
        self._pinned = (life, unit) if life else None
        self._look_near()

    def _look_near(self) -> None:
        self._near = None
        calls = [partial(values_near, self.picker.model, self._pinned[0])] if self._pinned else []
        self._worker.submit(_NEAR, calls, on_result=self._take_near, direct=True)

    def _take_near(self, _index: int, values: dict[str, float] | None) -> None:
        self._near = values

    def _take_presets(self, _index: int, found: list[Preset]) -> None:
        self._presets = found
        if not self.has_values and not self._worker.is_running(_FIT):
            self._start(found[0][1] | self.dials.values())

    def _fail(self, error: Exception) -> None:
        if not self.has_values:
            self.failed.emit(error)

    def _start(self, values: Mapping[str, float], unit: str = "") -> None:
        self.fit, self.unit = None, unit
        self.dials.set_values(values, {})
        self.started.emit()

    def _start_from_fit(self, life: Distribution, unit: str) -> None:
        def take(_index: int, split: tuple[dict[str, float], dict[str, str]]) -> None:
            self.fit, self.unit = life, unit
            self.dials.set_values(*split)
            self.started.emit()

        self.load(life.model)
        self._worker.submit(_FIT, [partial(editable, life)], on_result=take, owner=self, direct=True)

    @Slot()
    def _fill_menu(self) -> None:
        add = self.start_menu.addAction
        self.start_menu.clear()
        for title, values in self._presets:
            add(f"Hazard shape: {title}", partial(self._start, values))
        self.start_menu.addSeparator()
        if self._near and self._pinned:
            add(f"Near the pinned {self._pinned[0].model.name}", partial(self._start, self._near, self._pinned[1]))
        if self._offer:
            add(f"Your fit: {self._offer[0].model.name}", partial(self._start_from_fit, *self._offer))
        else:
            add("Your fit (select one under Fit first)").setEnabled(False)
