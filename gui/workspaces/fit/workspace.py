"""Lays out the data, the models and what comes of them."""

from PySide6.QtCore import QByteArray, QSettings, Qt, Slot
from PySide6.QtWidgets import QHBoxLayout, QSplitter, QStackedWidget, QTabWidget, QVBoxLayout, QWidget

from gui.panels.data.panel import DataPanel
from gui.panels.models.list import ModelList
from gui.panels.models.options import FitOptions
from gui.session.analyst import Analyst
from gui.session.document import Document
from gui.session.worker import Worker
from gui.widgets.forms import scrolling
from gui.workspaces.fit.details import Details
from gui.workspaces.fit.overview import Overview
from gui.workspaces.fit.plots import Plots
from gui.workspaces.fit.results import Results
from gui.workspaces.fit.verdict import VerdictBar

# For each splitter: the sizes of its two sides at 1366 × 768, and how they share any more room.
_SPLITS = {
    "data": ((300, 1060), (1, 2)),
    "results": ((485, 215), (5, 2)),
    "models": ((825, 230), (2, 1)),
    "details": ((640, 430), (3, 2)),
}


class FitWorkspace(QWidget):
    def __init__(self, document: Document, analyst: Analyst, worker: Worker) -> None:
        super().__init__()
        self._analyst = analyst
        self.data = DataPanel(document)
        self.verdict = VerdictBar(analyst)
        self.plots = Plots(document, analyst, worker)
        self.overview = Overview(analyst, worker)
        self.results = Results(document, analyst, worker, self.overview.table)
        self.details = Details(document, analyst, worker)
        self.models, self.options = ModelList(document, analyst, worker), FitOptions(document, analyst)
        self.side = QTabWidget()
        self._pictures = QStackedWidget()
        self._splitters: dict[str, QSplitter] = {}
        self._lay_out()
        self._restore_layout()
        self.plots.grid.row_picked.connect(self._pick_life)
        self.plots.grid.enlarged_changed.connect(self._show_page)
        self.results.currentChanged.connect(self._show_printed)
        self.results.currentChanged.connect(self._show_process)
        self.results.processes.viewed.connect(self._show_process)
        self.plots.chosen.connect(self._leave_processes)
        self.verdict.notes_requested.connect(self.results.show_notes)
        analyst.changed.connect(self._show_page)

    def find_model(self) -> None:
        self.side.setCurrentWidget(self.models)
        self.models.search.setFocus()

    def save_layout(self) -> None:
        if self._analyst.analysis:  # or they were never laid out
            self.plots.grid.enlarge(None)
            for name, splitter in self._splitters.items():
                QSettings().setValue(f"layout/{name}", splitter.saveState())

    def reset_layout(self) -> None:
        for name, splitter in self._splitters.items():
            splitter.setSizes(list(_SPLITS[name][0]))

    def _restore_layout(self) -> None:
        self.reset_layout()
        for name, splitter in self._splitters.items():
            if isinstance(saved := QSettings().value(f"layout/{name}"), QByteArray):
                splitter.restoreState(saved)

    def _lay_out(self) -> None:
        self.side.addTab(self.models, "Models")
        self.side.addTab(scrolling(self.options), "Options")
        self._pictures.addWidget(self.plots)
        self._pictures.addWidget(self.overview.charts)
        self.verdict.add_button(self.plots.button)
        middle = QWidget()
        column = QVBoxLayout(middle)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.verdict)
        column.addWidget(self._pictures, 1)
        upper, lower = self._split("models", middle, self.side), self._split("details", self.results, self.details)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 4, 6, 4)
        layout.addWidget(self._split("data", self.data, self._split("results", upper, lower, Qt.Orientation.Vertical)))

    def _split(
        self, name: str, first: QWidget, second: QWidget, orientation: Qt.Orientation = Qt.Orientation.Horizontal
    ) -> QSplitter:
        splitter = self._splitters[name] = QSplitter(orientation, handleWidth=6)
        for side, (widget, stretch) in enumerate(zip((first, second), _SPLITS[name][1])):
            splitter.addWidget(widget)
            splitter.setStretchFactor(side, stretch)
        return splitter

    @Slot()
    def _show_page(self) -> None:
        if self._analyst.groups:
            is_overview = self._analyst.findings is None
            self._pictures.setCurrentIndex(is_overview)
            self.details.setHidden(is_overview)
            self.plots.button.setHidden(is_overview)
            self._splitters["details"].setHidden(self.plots.grid.enlarged is not None and not is_overview)

    @Slot()
    def _show_printed(self) -> None:
        if self.results.currentWidget() is self.results.printed and not self.plots.printed.isChecked():
            self.plots.printed.trigger()

    @Slot()
    def _show_process(self) -> None:
        processes = self.results.processes
        process_of = processes.looking_at if self.results.currentWidget() is processes else None
        self.plots.show_process(process_of)
        self.details.show_process(process_of)

    @Slot()
    def _leave_processes(self) -> None:
        if self.results.currentWidget() is self.results.processes:
            self.results.setCurrentWidget(self.results.ranking)

    @Slot(int)
    def _pick_life(self, row: int) -> None:
        if findings := self._analyst.findings:
            self.plots.grid.highlight_row(row)
            self.data.select_life(int(findings.group.rows[row]))
