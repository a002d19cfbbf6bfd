"""Where studies run: on this computer, or on a Dask cluster."""

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLineEdit, QVBoxLayout, QWidget

from gui.session.worker import Worker
from gui.widgets.label import Label

WARNING = (
    "▲ Use only a cluster that you trust, on a network that you trust. It can run code on this computer, and what you "
    "send travels to it unencrypted."
)


class ClusterDialog(QDialog):
    def __init__(self, worker: Worker, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._worker = worker
        self.setWindowTitle("Run on a cluster")
        self.setMinimumWidth(440)
        self.address = QLineEdit(worker.scheduler, placeholderText="tcp://HOST:8786", clearButtonEnabled=True)
        self.address.setAccessibleName("The address of a Dask scheduler")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self._save)
        buttons.rejected.connect(self.reject)
        purpose = (
            "Enter the address of a Dask scheduler to run studies on its workers. A seed gives the same numbers there. "
            "Leave it empty to use this computer."
        )
        layout = QVBoxLayout(self)
        layout.setSpacing(10)
        for widget in (Label(purpose, wrap=True), self.address, Label(WARNING, tone="warning", wrap=True), buttons):
            layout.addWidget(widget)

    @Slot()
    def _save(self) -> None:
        self._worker.scheduler = self.address.text()
        self.accept()
