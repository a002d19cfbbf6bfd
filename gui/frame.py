"""The window's fixed parts: its menu bar, its tabs, and the pages that they turn."""

from PySide6.QtWidgets import QMainWindow, QStackedWidget, QTabBar

from gui.messages import tooltip
from gui.session.worker import Worker
from gui.welcome import Welcome

WORKSPACES = {
    "Fit": "Fit lifetime models to the data",
    "Explore": "See what a model's parameters do. Needs no data",
    "Simulate": "Draw samples from a model, and study its estimates. Needs no data",
    "Decide": "Replacement, burn-in, spares and other answers from the fit",
}
_MENUS = ("&File", "&Edit", "&View", "E&xamples", "&Help")


class Frame(QMainWindow):
    def __init__(self, worker: Worker | None = None) -> None:
        super().__init__()
        self.worker = worker or Worker(self)
        self.menus = {title.replace("&", ""): self.menuBar().addMenu(title) for title in _MENUS}
        self.tabs = QTabBar(drawBase=False)
        for name, purpose in WORKSPACES.items():
            self.tabs.setTabToolTip(self.tabs.addTab(name), tooltip(purpose))
        self.welcome = Welcome()
        self.pages = QStackedWidget()
        self.pages.addWidget(self.welcome)
