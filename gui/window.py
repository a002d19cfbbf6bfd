"""The main window. It imports little, so that it is on screen at once; the workbench loads behind it."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, partial
from importlib import import_module
from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, QSettings, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent

from gui.frame import Frame
from gui.session.worker import Worker
from gui.widgets.progress import ProgressWidget

if TYPE_CHECKING:
    from gui.workbench import Workbench

_GEOMETRY_SETTING = "window/geometry"
_SIZE, _SMALLEST = (1500, 900), (1000, 600)
_SLOW_TO_LOAD = ("engine.analysis.pipeline", "engine.charts.fits", "engine.reports.fit_tables")
_FOR_THE_POOL = ("engine.analysis.pipeline", "engine.reading.read", "engine.plant.counting")


class MainWindow(Frame):
    def __init__(self, worker: Worker | None = None) -> None:
        super().__init__(worker)
        self.progress = ProgressWidget(self.worker)
        self._may_close = False
        self._dress()
        self.tabs.currentChanged.connect(lambda: self.workbench.show_workspace())
        self.welcome.requested.connect(lambda request, name: self.workbench.opener.start(request, name))

    @cached_property
    def workbench(self) -> Workbench:
        from gui.workbench import Workbench

        return Workbench(self)

    def load_the_rest(self, files: Sequence[str] = ()) -> None:
        """Call it once the window has been shown."""

        def finish(_: object) -> None:
            if files:
                self.workbench.opener.open_paths(files)
            self.workbench.files.offer_recovery()

        def start() -> None:
            self.worker.warm_up(_FOR_THE_POOL)
            imports = [partial(import_module, module) for module in _SLOW_TO_LOAD]
            self.worker.submit("start", imports, on_done=finish, direct=True)

        QTimer.singleShot(30, self, start)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile()]
        QTimer.singleShot(0, self, lambda: self.workbench.opener.open_paths(paths))  # let go of the file manager first
        event.acceptProposedAction()

    def closeEvent(self, event: QCloseEvent) -> None:
        if "workbench" in vars(self):
            if not self._may_close:
                event.ignore()
                self.workbench.files.when_safe(self._close_for_good)
                return
            self.workbench.close()
        QSettings().setValue(_GEOMETRY_SETTING, self.saveGeometry())
        self.worker.shutdown()
        event.accept()

    def _close_for_good(self) -> None:
        self._may_close = True
        QTimer.singleShot(0, self, self.close)  # Qt ignores a close from within a close

    def _dress(self) -> None:
        self.setWindowTitle("Bathtub")
        self.setAcceptDrops(True)
        self.setCentralWidget(self.pages)
        self.setMinimumSize(*_SMALLEST)
        self.tabs.setAccessibleName("Workspace")
        if self.menuBar().isNativeMenuBar():  # as on macOS, where the bar is not part of the window
            self.addToolBar("Workspace").addWidget(self.tabs)
        else:
            self.menuBar().setCornerWidget(self.tabs)
        self.statusBar().addPermanentWidget(self.progress)
        saved = QSettings().value(_GEOMETRY_SETTING)
        if not (isinstance(saved, QByteArray) and self.restoreGeometry(saved)):
            room = self.screen().availableSize()
            self.resize(min(_SIZE[0], room.width()), min(_SIZE[1], room.height() - 30))
