"""Lets the widget with the focus have its own shortcuts."""

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QWidget


class OwnShortcuts(QObject):
    """If the window's menu has Ctrl+C too, Qt finds the key ambiguous and fires neither. With this, the widget wins."""

    def __init__(self, widget: QWidget) -> None:
        super().__init__(widget)
        widget.installEventFilter(self)

    def eventFilter(self, widget: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and isinstance(widget, QWidget):
            for action in widget.actions():
                if action.isEnabled() and QKeySequence(event.keyCombination()) in action.shortcuts():
                    if event.type() == QEvent.Type.KeyPress:
                        action.trigger()
                    event.accept()
                    return True
        return False
