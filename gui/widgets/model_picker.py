"""A choice of one model."""

from collections.abc import Sequence
from itertools import groupby

from PySide6.QtCore import QSignalBlocker, QSize, Qt, Signal, Slot
from PySide6.QtGui import QStandardItem, QStandardItemModel
from PySide6.QtWidgets import QComboBox, QWidget

from engine.models import MODELS, Model, find_model
from gui.messages import tooltip

_ID = Qt.ItemDataRole.UserRole


class ModelPicker(QComboBox):
    """The catalogue by family, and then the user's own models. It starts on the Weibull."""

    model_changed = Signal(object)  # the Model that the user chose

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._items = QStandardItemModel(self)
        self._custom: list[Model] = []
        self.setModel(self._items)
        self.setAccessibleName("Model")
        self.setMaxVisibleItems(20)
        self.setStyleSheet("ModelPicker { combobox-popup: 0; }")  # a list that scrolls, not one as tall as the screen
        self.view().setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAsNeeded)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(14)
        self._fill(MODELS["weibull"])
        self.currentIndexChanged.connect(self._announce)

    @property
    def model(self) -> Model:  # type: ignore[override]
        return find_model(self.currentData(_ID))

    def set_model(self, model: str | Model) -> None:
        """A joined model that is not in the list is added to it. Emits nothing."""
        self._fill(find_model(model))

    def set_custom_models(self, ids: Sequence[str]) -> None:
        """The chosen model stays, even if it is not among `ids`. Emits nothing."""
        self._custom = [find_model(model_id) for model_id in ids]
        self._fill(self.model)

    def _fill(self, chosen: Model) -> None:
        models = {model.id: model for model in (*MODELS.values(), *self._custom, chosen)}
        with QSignalBlocker(self):
            self._items.clear()
            for family, members in groupby(models.values(), lambda model: model.family):
                self._items.appendRow(self._heading(family))
                for model in members:
                    item = self._item(model.name)
                    item.setData(model.id, _ID)
                    item.setToolTip(tooltip(_summary(model)))
                    self._items.appendRow(item)
            self.setCurrentIndex(self.findData(chosen.id, _ID))
        self.view().setMinimumWidth(min(self.view().sizeHintForColumn(0) + 24, 520))
        self.setToolTip(tooltip(_summary(chosen)))

    def _item(self, text: str) -> QStandardItem:
        item, metrics = QStandardItem(text), self.fontMetrics()
        item.setSizeHint(QSize(metrics.horizontalAdvance(text) + 12, metrics.height() + 7))
        return item

    def _heading(self, family: str) -> QStandardItem:
        item, font = self._item(family), self.font()
        font.setBold(True)
        item.setFont(font)
        item.setFlags(Qt.ItemFlag.NoItemFlags)
        return item

    @Slot()
    def _announce(self) -> None:
        self.setToolTip(tooltip(_summary(self.model)))
        self.model_changed.emit(self.model)


def _summary(model: Model) -> str:
    shapes = f"\nHazard shapes: {', '.join(model.shapes.split())}" if model.shapes else ""
    return f"{model.name}\nParameters: {', '.join(model.order.split())}{shapes}\n{model.source}"
