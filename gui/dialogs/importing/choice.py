"""A drop-down list of labelled values."""

from collections.abc import Iterable

from PySide6.QtCore import Qt, Signal, Slot
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QComboBox, QWidget

from gui.messages import tooltip

Item = tuple[str, str] | tuple[str, str, str] | None  # a value, its label and its tooltip; None draws a line


class Choice(QComboBox):
    """`chosen` tells of every change but those made by `offer`."""

    chosen = Signal(str)

    def __init__(self, name: str, items: Iterable[Item] = (), parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._items: list[Item] = []
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMaxVisibleItems(30)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(6)
        self.offer(items)
        self.currentIndexChanged.connect(self._announce)

    @property
    def value(self) -> str:
        return str(self.currentData() or "")

    def choose(self, value: str) -> None:
        """As the user would."""
        self.setCurrentIndex(self.findData(value))

    def offer(self, items: Iterable[Item] | None = None, value: str = "") -> None:
        """Shows `value` among the `items`, which by default stay as they are."""
        items = self._items if items is None else list(items)
        self.blockSignals(True)
        if items != self._items:
            self._items = items
            self.clear()
            for item in items:
                if item is None:
                    self.insertSeparator(self.count())
                else:
                    self.addItem(item[1], item[0])
                    self.setItemData(self.count() - 1, tooltip("".join(item[2:])), Qt.ItemDataRole.ToolTipRole)
        found = self.findData(value)
        self.setCurrentIndex(found if self.placeholderText() else max(found, 0))
        self.blockSignals(False)

    def showPopup(self) -> None:
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 30)
        super().showPopup()

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # someone who scrolls past must not change how the file is read

    @Slot()
    def _announce(self) -> None:
        self.chosen.emit(self.value)
