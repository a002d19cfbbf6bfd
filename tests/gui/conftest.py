"""Keeps tests of the window away from the user's settings, and gives them a worker."""

import pytest
from PySide6.QtCore import QEvent, QSettings, QStandardPaths
from PySide6.QtWidgets import QApplication, QMessageBox

from engine.parallel.processes import ProcessPool
from gui.session.worker import Worker
from gui.theme import theme
from gui.window import MainWindow


@pytest.fixture(autouse=True)
def private_folders(qapp, tmp_path_factory, monkeypatch):
    """Covers `QSettings()` and `QStandardPaths.writableLocation`."""
    home = tmp_path_factory.mktemp("home")
    qapp.setOrganizationName("Bathtub tests")
    qapp.setApplicationName("Bathtub")
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(home))
    monkeypatch.setattr(QStandardPaths, "writableLocation", lambda location: str(home / location.name))
    if not qapp.styleSheet():
        theme().apply()
    yield home
    for box in _message_boxes():
        box.close()
    qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def _message_boxes():
    return [box for box in QApplication.topLevelWidgets() if isinstance(box, QMessageBox) and box.isVisible()]


@pytest.fixture
def shown_messages():
    """Call it for the texts of the message boxes on screen."""
    return lambda: [box.text() for box in _message_boxes()]


@pytest.fixture(scope="session")
def warm_pool():
    with ProcessPool(3) as pool:
        yield pool


@pytest.fixture
def worker(qapp, warm_pool):
    """A new worker for each test, over processes that all tests share."""
    worker = Worker(pool=warm_pool)
    yield worker
    worker.shutdown()


@pytest.fixture
def settle(qtbot, worker):
    """Call it to wait until the worker has nothing left to do."""
    return lambda: qtbot.waitUntil(lambda: not worker.busy, timeout=120_000)


@pytest.fixture
def window(qtbot, worker):
    window = MainWindow(worker)
    window.resize(1366, 740)
    window.show()
    yield window
    window.workbench.close()
    worker.shutdown()
    window.hide()
    window.deleteLater()
