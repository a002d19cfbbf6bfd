"""The window's fixed parts: its menu bar, its tabs, and the pages that they turn."""

from typing import NamedTuple

from PySide6.QtWidgets import QMainWindow, QStackedWidget, QTabBar

from gui.messages import tooltip
from gui.session.worker import Worker
from gui.welcome import Welcome


class Workspace(NamedTuple):
    purpose: str
    needs_data: bool = True


# Each is the workbench's attribute of the same name, in lower case.
WORKSPACES = {
    "Plant": Workspace("What to fix first, what to do about it, and what that saves"),
    "Fit": Workspace("Fit lifetime models to the data"),
    "Compare": Workspace("Groups, factors, accelerated tests, warranty returns and test plans", needs_data=False),
    "Decide": Workspace("Replacement, burn-in, spares and other answers from the fit"),
    "Explore": Workspace("See what a model's parameters do. Needs no data", needs_data=False),
    "Simulate": Workspace("Draw samples from a model, and study its estimates. Needs no data", needs_data=False),
}
_MENUS = ("&File", "&Edit", "&View", "E&xamples", "&Help")


class Frame(QMainWindow):
    def __init__(self, worker: Worker | None = None) -> None:
        super().__init__()
        self.worker = worker or Worker(self)
        self.menus = {title.replace("&", ""): self.menuBar().addMenu(title) for title in _MENUS}
        self.tabs = QTabBar(drawBase=False)
        for name, workspace in WORKSPACES.items():
            self.tabs.setTabToolTip(self.tabs.addTab(name), tooltip(workspace.purpose))
        self.welcome = Welcome()
        self.pages = QStackedWidget()
        self.pages.addWidget(self.welcome)
        self.turn_to("Fit")
        self.offer("Plant", False)

    @property
    def workspace(self) -> str:
        return list(WORKSPACES)[self.tabs.currentIndex()]

    def turn_to(self, name: str) -> None:
        if self.tabs.isTabVisible(index := list(WORKSPACES).index(name)):
            self.tabs.setCurrentIndex(index)

    def offer(self, name: str, applies: bool) -> None:
        """A workspace that does not apply to the data at hand has no tab."""
        self.tabs.setTabVisible(list(WORKSPACES).index(name), applies)
        self.menuBar().adjustSize()
