"""Tells the user what went wrong, in plain text, and lets the window live on."""

import html
import platform
import sys
import threading
import traceback
from datetime import datetime
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, QStandardPaths, Qt, Signal, Slot
from PySide6.QtWidgets import QApplication, QMessageBox, QWidget

from engine.base import Cancelled, InputError

_LOG_LIMIT = 1_000_000  # bytes
_open_boxes: dict[str, QMessageBox] = {}


def tooltip(text: str) -> str:
    """Qt guesses whether a tooltip is markup. This makes `text` show as it is, and wrap."""
    return f'<p style="white-space: pre-wrap">{html.escape(text)}</p>' if text else ""


def log_path() -> Path:
    return Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppLocalDataLocation)) / "errors.log"


def show_error(error: BaseException, parent: QWidget | None = None) -> None:
    """An InputError is shown as it is. Anything else is our fault, and is logged too. Does not wait for an answer."""
    if isinstance(error, InputError):
        _show(str(error), QMessageBox.Icon.Warning, parent)
    elif isinstance(error, MemoryError):
        _show("There is not enough memory for this.", QMessageBox.Icon.Warning, parent)
    elif not isinstance(error, Cancelled):
        details = "".join(traceback.format_exception(error))
        where = f" The details are in {log_path()}." if _log(details) else ""
        text = f"Bathtub met an error of its own, and could not finish that step. You can go on working.{where}"
        _show(text, QMessageBox.Icon.Critical, parent, details)


def _log(details: str) -> bool:
    path = log_path()
    heading = f"{datetime.now():%Y-%m-%d %H:%M:%S}, Python {platform.python_version()}, {platform.platform()}"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and path.stat().st_size > _LOG_LIMIT:
            path.replace(path.with_suffix(".old.log"))
        with path.open("a", encoding="utf-8", errors="backslashreplace") as log:
            log.write(f"{heading}\n{details}\n")
    except OSError:
        return False
    return True


def _show(text: str, icon: QMessageBox.Icon, parent: QWidget | None, details: str = "") -> None:
    if text in _open_boxes:  # an error in painting comes again with every frame
        return
    box = QMessageBox(icon, "Bathtub", "", QMessageBox.StandardButton.Ok, parent or QApplication.activeWindow())
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    box.setDetailedText(details)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    _open_boxes[text] = box
    box.destroyed.connect(lambda: _open_boxes.pop(text, None))
    box.open()


class _Relay(QObject):
    """Brings an error from any thread, or from the middle of a paint, to a moment when a dialog can open."""

    raised = Signal(object)

    def __init__(self, parent: QObject | None) -> None:
        super().__init__(parent)
        self.raised.connect(self._show, Qt.ConnectionType.QueuedConnection)

    @Slot(object)
    def _show(self, error: BaseException) -> None:
        show_error(error)


def install_excepthook() -> None:
    """From now on an error that nobody catches is shown by `show_error`. Needs the QApplication."""
    relay = _Relay(QApplication.instance())

    def hook(_kind: type[BaseException], error: BaseException | None, _trace: TracebackType | None) -> None:
        if isinstance(error, KeyboardInterrupt):
            QApplication.quit()
        elif error is not None:
            relay.raised.emit(error)

    sys.excepthook = hook
    threading.excepthook = lambda raised: hook(raised.exc_type, raised.exc_value, raised.exc_traceback)
