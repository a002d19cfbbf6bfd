"""Opens a dialog without waiting for it."""

from PySide6.QtWidgets import QDialog


def open_once(dialog: QDialog) -> None:
    """It is deleted after its answer has been delivered."""
    dialog.finished.connect(dialog.deleteLater)
    dialog.open()
