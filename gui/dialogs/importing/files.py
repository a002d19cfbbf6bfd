"""Which files make the history, and which of them is on show."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QFileDialog, QHBoxLayout, QMenu, QTabBar, QWidget

from engine.reading import Outline, Source
from gui.dialogs.importing.choice import Choice
from gui.dialogs.parts import side_button
from gui.messages import tooltip

_KINDS = "Tables (*.csv *.tsv *.txt *.dat *.xlsx *.xlsm *.xlsb *.xls *.ods);;All files (*)"


class FileBar(QWidget):
    added = Signal(list, bool)  # paths, and whether their rows are all renewals
    removed = Signal(int)
    marked = Signal(int, bool)  # as a file of renewals, or not

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._sources: Sequence[Source] = ()
        self.tabs = QTabBar(expanding=False, drawBase=False, elideMode=Qt.TextElideMode.ElideMiddle)
        self.tabs.setAccessibleName("Files")
        self.sheet = Choice("Sheet")
        self.sheet.setMinimumContentsLength(14)
        self.renewals = QCheckBox("All rows are rene&wals")
        self.renewals.setToolTip(tooltip("For a file that lists only planned replacements or overhauls."))
        self.remove_button = side_button("Remove", "Read the other files without this one")
        self.add_button = side_button("&Add a file", "Several files make one history")
        menu = QMenu(self.add_button)
        self.add_action = menu.addAction("More of the log…", lambda: self._add("Add more of the log", False))
        self.add_renewals_action = menu.addAction(
            "A list of planned renewals…", lambda: self._add("Add renewals", True)
        )
        self.add_button.setMenu(menu)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.tabs, 1)
        for widget in (self.sheet, self.renewals, self.remove_button, self.add_button):
            layout.addWidget(widget)
        self.renewals.clicked.connect(lambda renewals: self.marked.emit(self.current, renewals))
        self.remove_button.clicked.connect(lambda: self.removed.emit(self.current))

    @property
    def current(self) -> int:
        return max(self.tabs.currentIndex(), 0)

    def show_sources(self, sources: Sequence[Source]) -> None:
        """A file that was just added comes to the front."""
        current = len(sources) - 1 if 0 < len(self._sources) < len(sources) else min(self.current, len(sources) - 1)
        self._sources = sources
        self.tabs.blockSignals(True)
        while self.tabs.count():
            self.tabs.removeTab(0)
        for source in sources:
            self.tabs.setTabToolTip(self.tabs.addTab(source.name.replace("&", "&&")), tooltip(source.path))
        self.tabs.setCurrentIndex(current)
        self.tabs.blockSignals(False)
        self.sheet.hide()
        self.remove_button.setVisible(len(sources) > 1)
        self.renewals.setVisible(len(sources) > 1 or sources[0].renewals)

    def show_table(self, table: Outline) -> None:
        self.renewals.setChecked(self._sources[self.current].renewals)
        self.sheet.offer(((name, f"Sheet: {name}") for name in table.sheets), table.sheet)
        self.sheet.setVisible(len(table.sheets) > 1)

    def _add(self, title: str, renewals: bool) -> None:
        folder = str(Path(self._sources[0].path).parent) if self._sources[0].path else ""
        if paths := QFileDialog.getOpenFileNames(self, title, folder, _KINDS)[0]:
            self.added.emit(paths, renewals)
