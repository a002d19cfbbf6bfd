"""A slider and a number box for each parameter."""

import math
from collections.abc import Mapping

from PySide6.QtCore import QSignalBlocker, Qt, Signal, Slot
from PySide6.QtWidgets import QGridLayout, QSlider, QVBoxLayout, QWidget

from engine.models import Domain, Model, Parameter
from gui.messages import tooltip
from gui.widgets.label import ElidedLabel
from gui.widgets.number_field import NumberField

_STEPS = 100  # on each side of the middle


class Travel:
    """The values that a slider covers: for most parameters, from a tenth to ten times the `centre`."""

    def __init__(self, domain: Domain, centre: float) -> None:
        self._domain = domain
        self._by_ratio = domain.high == math.inf and -math.inf < domain.low < centre
        if self._by_ratio:
            self._middle, self._half = math.log10(centre - domain.low), 1.0
        elif domain.high < math.inf:
            self._middle, self._half = (domain.low + domain.high) / 2, (domain.high - domain.low) / 2
        elif domain.low > -math.inf:
            self._middle, self._half = domain.low + 5, 5.0
        else:
            self._middle, self._half = centre, max(2.0, abs(centre))

    def position(self, value: float) -> int:
        place = math.log10(value - self._domain.low) if self._by_ratio else value
        return round(_STEPS * (place - self._middle) / self._half)

    def value(self, position: int) -> float:
        """Round, and always possible."""
        place = self._middle + self._half * position / _STEPS
        if self._by_ratio:
            return max(
                self._domain.low + float(f"{10 ** min(place, 300):.3g}"), math.nextafter(self._domain.low, math.inf)
            )
        value = round(place, 2 - math.floor(math.log10(self._half))) + 0.0
        return value if value in self._domain else self.value(position - (1 if position > 0 else -1))


class Dial(QWidget):
    """A slider that is let go at an end moves its range there, so that it can be dragged on."""

    changed = Signal()

    def __init__(self, parameter: Parameter, label: str, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        domain = self._domain = parameter.domain
        self.value: float | None = None
        self._travel: Travel | None = None
        self.field = NumberField(parameter.name, low=domain.low, high=domain.high, exclusive=not domain.closed)
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setRange(-_STEPS, _STEPS)
        self.slider.setAccessibleName(f"{parameter.name} slider")
        self.setToolTip(tooltip(f"{parameter.name} must be {domain}."))
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(0)
        grid.addWidget(ElidedLabel(label), 0, 0)
        grid.addWidget(self.field, 0, 1)
        grid.addWidget(self.slider, 1, 0, 1, 2)
        grid.setColumnStretch(0, 1)
        self.field.setFixedWidth(self.field.sizeHint().width())
        self.field.value_changed.connect(self._take_typed)
        self.slider.valueChanged.connect(self._take_slid)
        self.slider.sliderReleased.connect(self._settle)
        self.set_value(None)

    def set_value(self, value: float | None, stand_in: str = "") -> None:
        """With None the box is empty but for the `stand_in`, and the slider rests. Emits nothing."""
        self.value = value
        self.field.set_value(value)
        self.field.setPlaceholderText(stand_in)
        self._centre()

    def _centre(self) -> None:
        self.slider.setEnabled(self.value is not None)
        if self.value is not None:
            self._travel = Travel(self._domain, self.value)
            with QSignalBlocker(self.slider):
                self.slider.setValue(self._travel.position(self.value))

    @Slot(object)
    def _take_typed(self, value: float) -> None:
        self.value = value
        self._centre()
        self.changed.emit()

    @Slot(int)
    def _take_slid(self, position: int) -> None:
        if self._travel:
            self.value = self._travel.value(position)
            self.field.set_value(self.value)
            self._settle()

    @Slot()
    def _settle(self) -> None:
        if abs(self.slider.value()) == _STEPS and not self.slider.isSliderDown():
            self._centre()
        self.changed.emit()


class Dials(QWidget):
    changed = Signal()

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.dials: dict[str, Dial] = {}
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.setSpacing(3)

    @property
    def dragging(self) -> bool:
        return any(dial.slider.isSliderDown() for dial in self.dials.values())

    def values(self) -> dict[str, float]:
        return {name: dial.value for name, dial in self.dials.items() if dial.value is not None}

    def set_model(self, model: Model, after: QWidget) -> None:
        """Empty dials, which the Tab key reaches `after` that widget."""
        for dial in self.dials.values():
            dial.hide()
            dial.deleteLater()
        self.dials = {parameter.name: Dial(parameter, model.label(parameter.name)) for parameter in model.parameters}
        for dial in self.dials.values():
            self._column.addWidget(dial)
            dial.changed.connect(self.changed)
            QWidget.setTabOrder(after, dial.field)
            QWidget.setTabOrder(dial.field, after := dial.slider)

    def set_values(self, values: Mapping[str, float], stand_ins: Mapping[str, str]) -> None:
        for name, dial in self.dials.items():
            dial.set_value(values.get(name), stand_ins.get(name, ""))
