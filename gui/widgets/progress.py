"""What the worker is doing, for the status bar."""

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QPushButton, QSizePolicy, QWidget

from gui.session.worker import Progress, Worker
from gui.widgets.label import ElidedLabel, Label

_STEPS = 1000


def time_left(seconds: float | None) -> str:
    if seconds is None:
        return ""
    if seconds < 90:
        return f"{max(1, round(seconds))} s left"
    return f"about {round(seconds / 60)} min left" if seconds < 5400 else f"about {seconds / 3600:.1f} h left"


def show_fraction(bar: QProgressBar, fraction: float) -> None:
    """Until something is done, the bar only shows that it is busy."""
    bar.setUpdatesEnabled(False)  # or it repaints at once, and with it all that waits to be painted
    bar.setRange(0, _STEPS if fraction else 0)
    bar.setValue(round(_STEPS * fraction))
    bar.setUpdatesEnabled(True)


class ProgressWidget(QWidget):
    """Hidden while there is nothing to show. Cancel stops the request that is shown."""

    def __init__(self, worker: Worker, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._worker = worker
        self._channel = ""
        self.text = ElidedLabel()
        self.bar = QProgressBar(textVisible=False)
        self.bar.setFixedSize(160, 6)
        self.time_left = Label(tone="muted")
        self.cancel_button = QPushButton("Cancel")
        self.cancel_button.setStyleSheet("padding: 1px 10px")
        self.cancel_button.clicked.connect(self._cancel)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(6, 0, 6, 0)
        layout.setSpacing(10)
        layout.addStretch()
        for widget in (self.text, self.time_left, self.bar, self.cancel_button):
            layout.addWidget(widget)
        policy = self.sizePolicy()
        policy.setHorizontalPolicy(QSizePolicy.Policy.Maximum)
        policy.setRetainSizeWhenHidden(True)  # or the whole window would shift with every request
        self.setSizePolicy(policy)
        self.hide()
        worker.progressed.connect(self._show)

    @Slot(object)
    def _show(self, progress: Progress | None) -> None:
        self.setVisible(progress is not None)
        if progress is None:
            return
        self._channel = progress.channel
        count = f": {progress.done:,} of {progress.total:,}" if progress.total > 1 else "…"
        count *= not progress.title.endswith("…")
        self.text.setText(progress.title + count)
        show_fraction(self.bar, progress.fraction)
        self.time_left.setText(time_left(progress.seconds_left))

    @Slot()
    def _cancel(self) -> None:
        self._worker.cancel(self._channel)
