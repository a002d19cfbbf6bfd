"""Which files and sheets make the history, what each of them holds, and which is on show."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal, Slot
from PySide6.QtWidgets import QFileDialog, QHBoxLayout, QMenu, QTabBar, QWidget

from engine.base import InputError, fold
from engine.reading import SUFFIXES, Recipe, Source, within
from gui.dialogs.importing.choice import Choice
from gui.dialogs.importing.importer import Importer
from gui.dialogs.parts import side_button
from gui.messages import show_error, tooltip

FILE_PATTERNS = " ".join(f"*.{suffix}" for suffix in SUFFIXES.split())
_WIDEST_TITLE = 220  # pixels. Tabs that lack room scroll
_HOLDS = (
    ("", "Holds: part of the log", "Its rows join those of the other files, and its codes say what each is."),
    ("renewals", "Holds: planned renewals", "Every row is a planned replacement or an overhaul."),
    ("asset", "Holds: one asset's log", "No column names the asset. Each file or sheet is one, called by its name."),
)


class FileBar(QWidget):
    restarted = Signal(Recipe)  # other cells, for which no choice made so far holds

    def __init__(self, importer: Importer, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._importer = importer
        self.tabs = QTabBar(expanding=False, drawBase=False, elideMode=Qt.TextElideMode.ElideNone)
        self.tabs.setAccessibleName("Files")
        self.sheet, self.holds = Choice("Sheet"), Choice("What this file holds", _HOLDS)
        self.sheet.setMinimumContentsLength(14)
        self.holds.setMinimumContentsLength(19)
        self.remove_button = side_button("Remove", "Read the others without this one")
        self.add_button = side_button("&Add", "Several files or sheets make one history")
        self.add_menu = QMenu(self.add_button)
        self.add_button.setMenu(self.add_menu)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.tabs, 1)
        for widget in (self.sheet, self.holds, self.remove_button, self.add_button):
            layout.addWidget(widget)
        for widget in (self.sheet, self.holds, self.remove_button):
            widget.hide()
        self.sheet.chosen.connect(self._choose_sheet)
        self.holds.chosen.connect(self._choose_content)
        self.remove_button.clicked.connect(self._remove)

    @property
    def current(self) -> int:
        return max(self.tabs.currentIndex(), 0)

    def show_tables(self) -> None:
        """A file that was just added comes to the front."""
        tables, sources = self._importer.tables, self._importer.sources
        current = len(tables) - 1 if 0 < self.tabs.count() < len(tables) else min(self.current, len(tables) - 1)
        self.tabs.blockSignals(True)
        while self.tabs.count():
            self.tabs.removeTab(0)
        for table in tables:
            title = table.sheet if len(sources) == 1 < len(tables) else table.name
            title = self.fontMetrics().elidedText(title, Qt.TextElideMode.ElideMiddle, _WIDEST_TITLE)
            tab = self.tabs.addTab(title.replace("&", "&&"))
            self.tabs.setTabToolTip(tab, tooltip(sources[table.source].path or table.name))
        self.tabs.setCurrentIndex(current)
        self.tabs.blockSignals(False)
        self.remove_button.setVisible(len(tables) > 1)

    def show_current(self) -> None:
        tables, preview = self._importer.tables, self._importer.preview
        table, read = tables[self.current], self._sheets_read()
        spare = [title for title in table.sheets if title not in read]
        self.sheet.offer(((t, f"Sheet: {t}") for t in table.sheets if t in (table.sheet, *spare)), table.sheet)
        self.sheet.setVisible(bool(spare))
        self.add_menu.clear()
        self.add_menu.addAction("More of the log…", partial(self._browse, "Add more of the log", False))
        self.add_menu.addAction("A list of planned renewals…", partial(self._browse, "Add planned renewals", True))
        for title in spare:
            self.add_menu.addAction(f"Sheet: {title}".replace("&", "&&"), partial(self._read_sheets, [*read, title]))
        if preview:
            recipe = preview.summary.recipe if preview.summary else self._importer.recipe
            holds = "renewals" if preview.renewals[self.current] else "asset" if recipe.each_file == "asset" else ""
            self.holds.offer(value=holds)
            self.holds.setVisible(bool(holds) or (len(tables) > 1 and preview.layout.is_log))

    def add_files(self, paths: Sequence[str], renewals: bool = False) -> None:
        try:
            added = [Source.from_path(path, renewals) for path in paths]
        except InputError as error:
            show_error(error, self)
        else:
            self._importer.open([*self._importer.sources, *added], self._importer.recipe)

    def _browse(self, title: str, renewals: bool) -> None:
        folder = str(Path(path).parent) if (path := self._importer.sources[0].path) else ""
        if paths := QFileDialog.getOpenFileNames(self, title, folder, f"Tables ({FILE_PATTERNS});;All files (*)")[0]:
            self.add_files(paths, renewals)

    def _sheets_read(self, without: int = -1) -> list[str]:
        return [table.sheet for place, table in enumerate(self._importer.tables) if table.sheet and place != without]

    def _read_sheets(self, titles: Sequence[str], recipe: Recipe | None = None) -> None:
        self._importer.use(replace(recipe or self._importer.recipe, sheet=":".join(dict.fromkeys(titles))))

    @Slot(str)
    def _choose_sheet(self, title: str) -> None:
        if len(self._importer.tables) == 1:
            self.restarted.emit(Recipe(sheet=title))
        else:
            self._read_sheets([*self._sheets_read(self.current), title], self._for_the_others())

    @Slot(str)
    def _choose_content(self, holds: str) -> None:
        """A whole file carries the mark of renewals itself, so that a recipe suits next month's under another name."""
        tables, sources, recipe = self._importer.tables, list(self._importer.sources), self._importer.recipe
        table, is_renewals = tables[self.current], holds == "renewals"
        is_whole = sum(other.source == table.source for other in tables) == 1
        others = tuple(name for name in recipe.renewals if fold(name) not in (fold(table.name), fold(table.sheet)))
        recipe = replace(
            recipe,
            renewals=(*others, table.sheet) if is_renewals and not is_whole else others,
            each_file="asset" if holds == "asset" else "" if is_renewals else "failures",
        )
        if sources[table.source].renewals == (is_renewals and is_whole):
            self._importer.use(recipe)
        else:
            sources[table.source] = replace(sources[table.source], renewals=is_renewals and is_whole)
            self._importer.open(sources, recipe)

    @Slot()
    def _remove(self) -> None:
        tables, sources = self._importer.tables, list(self._importer.sources)
        source, recipe = tables[self.current].source, self._for_the_others()
        if sum(table.source == source for table in tables) == 1:
            del sources[source]
        self._importer.open(sources, replace(recipe, sheet=":".join(dict.fromkeys(self._sheets_read(self.current)))))

    def _for_the_others(self) -> Recipe:
        """Without what the recipe says only of the table on show."""
        others = [table for place, table in enumerate(self._importer.tables) if place != self.current]
        recipe = within(self._importer.recipe, (header for table in others for header in table.columns))
        names = {fold(name) for table in others for name in (table.name, table.sheet)}
        renewals = tuple(name for name in recipe.renewals if fold(name) in names)
        return replace(recipe, renewals=renewals, each_file=recipe.each_file if len(others) > 1 else "")
