"""What opens when a cell is edited."""

from functools import partial

from PySide6.QtCore import QAbstractItemModel, Signal, Slot
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QComboBox, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from engine.project.edits import Field, State
from gui.panels.data.model import Index, LivesModel, Role


class _StateBox(QComboBox):
    picked = Signal()  # from the open list; a choice by key waits for Enter, like any typing

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.addItems([state.label for state in State])
        self._was_opened = False
        self.activated.connect(self._on_activated)

    def showPopup(self) -> None:
        self._was_opened = True
        self.view().setMinimumWidth(self.sizeHint().width())
        super().showPopup()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.text().casefold() == "s":  # for suspended, as on a state sheet
            self.setCurrentIndex(State.RUNNING)
        else:
            super().keyPressEvent(event)
        event.accept()  # or the table would take Delete as meant for the life

    @Slot()
    def _on_activated(self) -> None:
        if self._was_opened:
            self.picked.emit()


class CellEditors(QStyledItemDelegate):
    """A list for the state, and a line of text for the rest."""

    def __init__(self, model: LivesModel, parent: QWidget) -> None:
        super().__init__(parent)
        self._model = model

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        if self._model.columns[index.column()] != Field.STATE:
            return super().createEditor(parent, option, index)
        box = _StateBox(parent)
        box.picked.connect(partial(self._finish, box))
        return box

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        model.setData(index, editor.currentText() if isinstance(editor, QComboBox) else editor.property("text"))

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        editor.setProperty("currentText" if isinstance(editor, QComboBox) else "text", index.data(Role.EditRole) or "")

    def updateEditorGeometry(self, editor: QWidget, option: QStyleOptionViewItem, index: Index) -> None:
        cell = option.rect
        width = editor.sizeHint().width() if isinstance(editor, QComboBox) else 0
        editor.setGeometry(cell.x(), cell.y(), max(cell.width(), width), cell.height())

    def _finish(self, editor: QWidget) -> None:
        self.commitData.emit(editor)
        self.closeEditor.emit(editor)
