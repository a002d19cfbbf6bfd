"""Asks what a report should hold and where it should go, and has it written."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QUrl, Signal, Slot
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QMainWindow, QPushButton

from engine.analysis import Site
from engine.base import InputError
from engine.project import default_title
from engine.reports import FORMATS, export_report
from gui.dialogs.report import ReportDialog
from gui.messages import show_error
from gui.session.analyst import Analyst
from gui.session.document import Document
from gui.session.worker import Worker
from gui.widgets.dialog import open_once
from gui.widgets.saving import ask_save_path


class Exporter(QObject):
    exported = Signal(object)  # the path

    def __init__(self, document: Document, analyst: Analyst, worker: Worker, window: QMainWindow) -> None:
        super().__init__(window)
        self._document, self._analyst, self._worker, self._window = document, analyst, worker, window
        self._written = Path()
        self.open_button = QPushButton()
        self.open_button.setProperty("entry", True)
        self.open_button.clicked.connect(self._open_written)
        window.statusBar().addWidget(self.open_button)
        self.open_button.hide()
        document.loaded.connect(self.open_button.hide)

    @Slot()
    def ask(self) -> None:
        self._ask(self._analyst.findings.name if self._analyst.by and self._analyst.findings else "")

    @Slot()
    def ask_for_site(self) -> None:
        self._ask("")

    def _ask(self, group: str) -> None:
        project = self._document.project
        if not self._document.lives:
            show_error(InputError("There are no lives to report on yet."), self._window)
            return
        is_site = bool(not group and (analysis := self._analyst.analysis) and Site.of(analysis))
        dialog = ReportDialog(
            project.report, default_title(project.sources, is_site), bool(project.studies), group, self._window
        )
        dialog.accepted.connect(lambda: self._choose_path(dialog, group if dialog.is_for_one_group() else ""))
        open_once(dialog)

    def export(self, path: Path, group: str = "") -> None:
        """Of the analysis as it stands now; what it still lacks is worked out on the way."""
        project, analysis = self._document.project, self._analyst.analysis
        if analysis is None:
            show_error(InputError("The lives are still being sorted into groups. Try again in a moment."), self._window)
            return
        analysis = analysis.only(group) if group else analysis
        self._worker.submit(
            f"export {path}",
            [partial(export_report, analysis, project.report, path, project.example, project.studies)],
            title=f"Writing {path.name}",
            on_done=lambda _: self._announce(path),
            on_error=lambda error: show_error(error, self._window),
            owner=self,
        )

    def _choose_path(self, dialog: ReportDialog, group: str) -> None:
        options, kind = dialog.options(), dialog.kind()
        self._document.change("Set up the report", report=options)
        name = f"{Path(self._document.name).stem} {group} report"
        if path := ask_save_path(self._window, "Export report", name, {kind: FORMATS[kind]} | FORMATS):
            self.export(path, group)

    def _announce(self, path: Path) -> None:
        self._written = path
        self._window.statusBar().clearMessage()
        self.open_button.setText(f"Exported {path.name.replace('&', '&&')[:80]}. Open it ›")
        self.open_button.show()
        self.exported.emit(path)

    @Slot()
    def _open_written(self) -> None:
        if not QDesktopServices.openUrl(QUrl.fromLocalFile(self._written)):
            show_error(InputError(f"No program is set up to open it. The report is {self._written}."), self._window)
