"""What is inside the window's frame: the document, its analysis, and the workspaces."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Slot
from PySide6.QtWidgets import QWidget

from gui.frame import WORKSPACES, Frame
from gui.menus import Menus
from gui.session.analyst import Analyst
from gui.session.document import Document
from gui.session.exporter import Exporter
from gui.session.opener import Opener
from gui.session.saving import ProjectFiles
from gui.workspaces.decide.workspace import DecideWorkspace
from gui.workspaces.fit.workspace import FitWorkspace
from gui.workspaces.plant.workspace import PlantWorkspace, is_plant

if TYPE_CHECKING:
    from gui.workspaces.compare.workspace import CompareWorkspace
    from gui.workspaces.explore.workspace import ExploreWorkspace
    from gui.workspaces.simulate.workspace import SimulateWorkspace

_NEWS_MS = 8000


class Workbench(QObject):
    def __init__(self, window: Frame) -> None:
        super().__init__(window)
        self.window, self.worker = window, window.worker
        self.document = Document(self.worker, self)
        self.analyst = Analyst(self.document, self.worker, self)
        self.files = ProjectFiles(self.document, self.worker, window)
        self.opener = Opener(self.document, self.files, self.worker, window)
        self.exporter = Exporter(self.document, self.analyst, self.worker, window)
        self.fit = FitWorkspace(self.document, self.analyst, self.worker)
        self._with_models: list[ExploreWorkspace | SimulateWorkspace] = []
        window.pages.addWidget(self.fit)
        self.menus = Menus(window, self.document, self.opener, self.files, self.exporter, self.fit)

        self.fit.data.ledger_requested.connect(self.menus.ledger.trigger)
        self.fit.data.import_requested.connect(self.opener.read_again)
        self.fit.verdict.export_requested.connect(self.exporter.ask)
        self.analyst.reading_wanted.connect(self.opener.read_again)
        self.files.told.connect(self._tell)
        self.document.loaded.connect(self._show_loaded)
        self.document.lives_changed.connect(self._offer_plant)
        self.document.state_changed.connect(self._retitle)
        self.document.settings_changed.connect(self._share_models)
        self.analyst.changed.connect(self._share_fit)

    @cached_property
    def plant(self) -> PlantWorkspace:
        workspace = PlantWorkspace(self.document, self.analyst, self.worker)
        workspace.export_requested.connect(self.exporter.ask_for_site)
        workspace.fit_requested.connect(lambda: self.window.turn_to("Fit"))
        self.window.pages.addWidget(workspace)
        return workspace

    @cached_property
    def explore(self) -> ExploreWorkspace:
        from gui.workspaces.explore.workspace import ExploreWorkspace

        self._adopt(workspace := ExploreWorkspace(self.worker))
        self.document.loaded.connect(workspace.follow_fits_again)
        return workspace

    @cached_property
    def simulate(self) -> SimulateWorkspace:
        from gui.workspaces.simulate.workspace import SimulateWorkspace

        self._adopt(workspace := SimulateWorkspace(self.document, self.worker))
        workspace.sample_ready.connect(self.opener.open_sample)
        return workspace

    @cached_property
    def compare(self) -> CompareWorkspace:
        from gui.workspaces.compare.workspace import CompareWorkspace

        workspace = CompareWorkspace(self.document, self.analyst, self.worker)
        workspace.export_requested.connect(self.exporter.ask)
        self.window.pages.addWidget(workspace)
        return workspace

    @cached_property
    def decide(self) -> DecideWorkspace:
        workspace = DecideWorkspace(self.document, self.analyst, self.worker)
        workspace.export_requested.connect(self.exporter.ask)
        self.window.pages.addWidget(workspace)
        return workspace

    @Slot()
    def show_workspace(self) -> None:
        """The one whose tab is chosen. Those that need data show the first screen until there is some."""
        name = self.window.workspace
        lacks_data = WORKSPACES[name].needs_data and self.document.lives is None
        page: QWidget = self.window.welcome if lacks_data else getattr(self, name.lower())
        self.window.pages.setCurrentWidget(page)

    def close(self) -> None:
        self.fit.save_layout()
        self.files.close()

    def _adopt(self, workspace: ExploreWorkspace | SimulateWorkspace) -> None:
        self._with_models.append(workspace)
        self.window.pages.addWidget(workspace)
        self._share_models()
        self._share_fit()

    @Slot()
    def _share_models(self) -> None:
        for workspace in self._with_models:
            workspace.set_custom_models(self.document.project.custom_models)

    @Slot()
    def _share_fit(self) -> None:
        findings = self.analyst.findings
        if self.analyst.groups:  # or they are on their way
            self.fit.data.show_group(findings.name if findings and self.analyst.by else "")
        chosen = findings.chosen if findings and findings.is_fitted else None
        for workspace in self._with_models:
            workspace.offer_fit(chosen.life if chosen else None, findings.data.unit if findings else "")

    @Slot()
    def _show_loaded(self) -> None:
        self._offer_plant()
        reading = self.document.reading
        compares = self.document.project.settings.factors.factors or (reading and reading.warranty)
        self.window.turn_to("Plant" if is_plant(reading) else "Compare" if compares else "Fit")
        self.show_workspace()

    @Slot()
    def _offer_plant(self) -> None:
        self.window.offer("Plant", is_plant(self.document.reading))

    @Slot()
    def _retitle(self) -> None:
        self.window.setWindowTitle(f"{self.document.name.replace('[*]', '[*][*]')}[*] – Bathtub")
        self.window.setWindowModified(self.document.modified)

    @Slot(str)
    def _tell(self, news: str) -> None:
        self.window.statusBar().showMessage(news, _NEWS_MS)
