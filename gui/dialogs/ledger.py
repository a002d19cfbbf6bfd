"""How the files became lives, and what became of every row."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, Qt, Slot
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QApplication, QDialog, QDialogButtonBox, QTabBar, QTableView, QVBoxLayout, QWidget

from engine.base import InputError, table_text, write_csv
from engine.reading import LEDGER_HEADERS, Fate, LedgerRows, Reading
from gui.dialogs.parts import column, split
from gui.messages import show_error, tooltip
from gui.theme import Tone, theme
from gui.widgets.forms import scrolling
from gui.widgets.label import Label
from gui.widgets.notes import NotesList
from gui.widgets.result_table import Index, Role
from gui.widgets.saving import ask_save_path
from gui.widgets.shortcuts import OwnShortcuts

FATE_TONES: dict[Fate, Tone] = {Fate.IGNORED: "muted", Fate.EXCLUDED: "muted", Fate.LEFT_OUT: "error"}
_FATE_TIPS = {
    Fate.USED: "Rows that begin or end a life.",
    Fate.MERGED: "Rows that tell of the same event as another row, and so count once with it.",
    Fate.IGNORED: "Rows that neither begin nor end a life, such as inspections, titles and totals.",
    Fate.EXCLUDED: "Rows that a filter drops, or that lie outside the time of observation.",
    Fate.LEFT_OUT: "Rows that could not be used. Correct them in the file, and read it again.",
}
_ROOT = QModelIndex()


class _Model(QAbstractTableModel):
    def __init__(self, rows: LedgerRows, parent: QObject) -> None:
        super().__init__(parent)
        self.rows = rows

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(LEDGER_HEADERS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role == Role.DisplayRole and orientation == Qt.Orientation.Horizontal:
            return LEDGER_HEADERS[section].capitalize()
        return None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.DisplayRole:
            return str(self.rows.cells(index.row())[index.column()])
        if role == Role.ToolTipRole:
            entry = self.rows[index.row()]
            return tooltip(entry.reason or _FATE_TIPS[entry.fate])
        if role == Role.ForegroundRole:
            return theme().tone(FATE_TONES.get(self.rows[index.row()].fate, "text"))
        return None


class LedgerDialog(QDialog):
    """It opens on the rows that were left out, if there are any."""

    def __init__(self, reading: Reading, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle("How the rows became lives")
        self._ledger = reading.ledger
        self.account = Label("\n".join(f"•  {sentence}" for sentence in reading.account), wrap=True)
        self.account.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.notes = NotesList()
        self.notes.set_notes(reading.notes)
        self.fates = QTabBar()
        self._model = _Model(LedgerRows(self._ledger), self)
        self.table = _row_table(self._model)
        copy = QAction("Copy", self.table, shortcut=QKeySequence(QKeySequence.StandardKey.Copy))
        copy.triggered.connect(self.copy)
        self.table.addAction(copy)
        OwnShortcuts(self.table)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        self.copy_button = buttons.addButton("&Copy", QDialogButtonBox.ButtonRole.ActionRole)
        self.copy_button.setToolTip("Copy the selected rows, or else all that are listed")
        self.copy_button.clicked.connect(self.copy)
        self.export_button = buttons.addButton("&Export as CSV…", QDialogButtonBox.ButtonRole.ActionRole)
        self.export_button.clicked.connect(self.export)
        self._lay_out(buttons)
        buttons.button(QDialogButtonBox.StandardButton.Close).setDefault(True)
        self._add_fates()
        self.resize(860, 640)

    @Slot()
    def copy(self) -> None:
        selection = self.table.selectionModel().selection()
        spans = sorted((span.top(), span.bottom() + 1) for span in map(selection.at, range(selection.count())))
        chosen = [row for span in spans for row in range(*span)] or None
        QApplication.clipboard().setText(table_text(self._model.rows.table(chosen), "\t"))

    @Slot()
    def export(self) -> None:
        if path := ask_save_path(self, "Export the rows", "Ledger", {"csv": "CSV table"}):
            try:
                write_csv(path, self._model.rows.table())
            except InputError as error:
                show_error(error, self)

    def _add_fates(self) -> None:
        self.fates.setAccessibleName("Rows to list")
        self.fates.setExpanding(False)
        self.fates.setDrawBase(False)
        self.fates.addTab(f"All rows ({len(self._model.rows):,})")
        for fate in Fate:
            count = len(LedgerRows(self._ledger, fate))
            tab = self.fates.addTab(f"{fate.label.capitalize()} ({count:,})")
            self.fates.setTabToolTip(tab, _FATE_TIPS[fate])
            self.fates.setTabEnabled(tab, count > 0)
        self.fates.currentChanged.connect(self._list)
        self.fates.setCurrentIndex(Fate.LEFT_OUT + 1 if self._ledger.rows_left_out else 0)

    @Slot(int)
    def _list(self, tab: int) -> None:
        self._model.beginResetModel()
        self._model.rows = LedgerRows(self._ledger, Fate(tab - 1) if tab else None)
        self._model.endResetModel()

    def _lay_out(self, buttons: QDialogButtonBox) -> None:
        story, rows = scrolling(column(self.notes, self.account)), column(self.fates, self.table)
        layout = QVBoxLayout(self)
        layout.addWidget(split(Qt.Orientation.Vertical, {story: 260, rows: 320}))
        layout.addWidget(buttons)


def _row_table(model: _Model) -> QTableView:
    table = QTableView(showGrid=False, wordWrap=False)
    table.setTabKeyNavigation(False)
    table.setModel(model)
    table.setAccessibleName("Rows of the files")
    table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
    table.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
    table.verticalHeader().hide()
    table.verticalHeader().setDefaultSectionSize(table.fontMetrics().height() + 6)
    header = table.horizontalHeader()
    header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
    header.setHighlightSections(False)
    header.setStretchLastSection(True)
    for place, letters in enumerate((28, 10, 11)):
        table.setColumnWidth(place, letters * table.fontMetrics().averageCharWidth())
    return table
