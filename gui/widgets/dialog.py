"""Opens a dialog without waiting for it."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QDialog


def open_once(dialog: QDialog, after_ms: int = 0) -> None:
    """It is deleted after its answer has been delivered."""
    dialog.finished.connect(dialog.deleteLater)
    if after_ms:
        QTimer.singleShot(after_ms, dialog, dialog.open)
    else:
        dialog.open()
