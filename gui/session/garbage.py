"""Keeps Python's cycle collector on the GUI thread. On any other it would destroy widgets there, and crash."""

import gc
from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer

_OLDEST = 2


class GarbageCollector(QObject):
    def __init__(self, parent: QObject, is_busy: Callable[[], bool]) -> None:
        super().__init__(parent)
        self._is_busy = is_busy
        self._was_automatic = gc.isenabled()
        gc.disable()
        self._timer = QTimer(self, interval=250)
        self._timer.timeout.connect(self._collect)
        self._timer.start()

    def stop(self) -> None:
        self._timer.stop()
        if self._was_automatic:
            gc.enable()

    def _collect(self) -> None:
        """The oldest generation that is due, as Python itself would choose."""
        due = [age for age, (count, limit) in enumerate(zip(gc.get_count(), gc.get_threshold())) if count > limit]
        if self._is_busy():  # a full pass walks every result so far, so it waits until they are all in
            due = [age for age in due if age < _OLDEST]
        if due:
            gc.collect(due[-1])
