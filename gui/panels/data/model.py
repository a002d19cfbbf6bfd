"""The document's sheet as a Qt table. A cell's text is made as it is drawn, so a million lives cost no more."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QLocale, QModelIndex, QObject, QPersistentModelIndex, Qt, Signal, Slot
from PySide6.QtGui import QFont

from engine.base import InputError, Ints
from engine.data import TextColumn
from engine.project.edits import Cells, Edits, Field, KeyedLives, Sheet, enter, lives_text, no_lives
from gui.messages import tooltip
from gui.panels.data import columns
from gui.panels.data.arranging import in_group, matching_rows, sorted_rows
from gui.panels.data.columns import Column, Extra
from gui.session.document import Document
from gui.theme import theme

Index = QModelIndex | QPersistentModelIndex
Role, Flag = Qt.ItemDataRole, Qt.ItemFlag
INVITATION = "Add…"
_ROOT = QModelIndex()
_PLAIN = Flag.ItemIsEnabled | Flag.ItemIsSelectable
_EDITABLE, _CHECKABLE = _PLAIN | Flag.ItemIsEditable, _PLAIN | Flag.ItemIsUserCheckable
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter


class LivesModel(QAbstractTableModel):
    """Line `i` of the table is row `rows[i]` of the sheet. One more line, at the end, takes a new life."""

    refused = Signal(str)
    refreshed = Signal()

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.sheet = self._current_sheet()
        self.rows: Ints = np.empty(0, dtype=np.int64)
        self.columns: list[Column] = []
        self.search = ""
        self.group = ""  # the only one that is shown, if any
        self.group_size = 0
        self._chosen: dict[Column, bool] = {}
        self._sorting: tuple[Column, bool] | None = None
        self._arrange()
        document.loaded.connect(self._start_afresh)
        document.lives_changed.connect(self._refresh)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() or self._document.sheet is None else len(self.rows) + 1

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical or not 0 <= section < len(self.columns):
            return None
        column = self.columns[section]
        match role:
            case Role.DisplayRole:
                arrows = {(column, False): " ↑", (column, True): " ↓", None: ""}
                return columns.title(column) + arrows.get(self._sorting, "")
            case Role.ToolTipRole:
                return tooltip(columns.explanation(column))
            case Role.TextAlignmentRole:
                return _RIGHT if columns.is_numeric(column) else _LEFT
        return None

    def flags(self, index: Index) -> Qt.ItemFlag:
        if not index.isValid():
            return Flag.NoItemFlags
        column = self.columns[index.column()]
        if index.row() == len(self.rows):
            return _EDITABLE if column == Field.AGE else _PLAIN
        return _CHECKABLE if column == Extra.TICK else _PLAIN if column == Extra.SOURCE else _EDITABLE

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        column, sheet = self.columns[index.column()], self.sheet
        if role == Role.TextAlignmentRole:
            return _RIGHT if columns.is_numeric(column) else _LEFT
        if index.row() == len(self.rows):
            return _invitation(role) if column == Field.AGE else None
        row = int(self.rows[index.row()])
        match role:
            case Role.DisplayRole:
                return columns.text(sheet.lives, column, row)
            case Role.FontRole if sheet.excluded[row] or sheet.is_edited[row]:
                return _font(struck=bool(sheet.excluded[row]), italic=bool(sheet.is_edited[row]))
            case Role.ForegroundRole if sheet.excluded[row] or column == Extra.SOURCE:
                return theme().tone("muted")
            case Role.CheckStateRole if column == Extra.TICK:
                return Qt.CheckState.Unchecked if sheet.excluded[row] else Qt.CheckState.Checked
            case Role.EditRole:
                found = columns.value(sheet.lives, column, row)
                return found if isinstance(found, str) else f"{found:.12g}"
            case Role.ToolTipRole:
                full = columns.text(sheet.lives, column, row) if isinstance(column, str) else ""
                return tooltip(f"{full}\n{self.story(index.row())}".strip())
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        line, column = index.row(), self.columns[index.column()]
        if role == Role.CheckStateRole:
            self.exclude(np.array([line]), Qt.CheckState(value) == Qt.CheckState.Unchecked)
            return True
        if isinstance(column, Extra) or value == (self.data(index, Role.EditRole) or ""):
            return False
        text = "Add a life" if line == len(self.rows) else f"Change {columns.title(column)}"
        try:
            self.write(text, np.array([line]), {column: TextColumn.filled(1, str(value))})
        except InputError as error:
            self.refused.emit(str(error))
            return False
        return True

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        is_column = 0 <= column < len(self.columns)
        self._sorting = (self.columns[column], order == Qt.SortOrder.DescendingOrder) if is_column else None
        self._arrange()

    def cycle_sort(self, section: int) -> None:
        """Ascending, then descending, then as read."""
        column = self.columns[section]
        order = Qt.SortOrder.DescendingOrder if self._sorting == (column, False) else Qt.SortOrder.AscendingOrder
        self.sort(-1 if self._sorting == (column, True) else section, order)

    def set_search(self, search: str) -> None:
        if search.strip() != self.search:
            self.search = search.strip()
            self._arrange()

    def set_group(self, name: str) -> None:
        if name != self.group:
            self.group = name
            self._arrange()

    def show_column(self, column: Column, is_shown: bool) -> None:
        self._chosen[column] = is_shown
        self._arrange()

    def line_of(self, row: int) -> int | None:
        found = np.flatnonzero(self.rows == row)
        return int(found[0]) if len(found) else None

    def story(self, line: int) -> str:
        """Where the life came from, and what was done to it."""
        if not 0 <= line < len(self.rows):
            return ""
        sheet, row = self.sheet, int(self.rows[line])
        if sheet.is_added[row]:
            told = ["Typed in." if len(sheet.read.lives) else ""]
        else:
            told = [columns.provenance(sheet.lives, row), *columns.changes(sheet, row, self.columns)]
        return " ".join([*told, "Excluded from the fit." if sheet.excluded[row] else ""]).strip()

    def write(self, text: str, lines: Ints, cells: Cells) -> None:
        """Lines past the last life become new lives. Raises InputError, and then changes nothing."""
        rows = lines - len(self.rows) + len(self.sheet)
        rows[lines < len(self.rows)] = self.rows[lines[lines < len(self.rows)]]
        self._document.change(text, edits=enter(self.sheet, rows, cells, QLocale().decimalPoint() == ","))

    def exclude(self, lines: Ints, is_excluded: bool) -> None:
        edits, keys = self.sheet.edits, self.sheet.keys(self.rows[lines])
        if is_excluded:
            self._document.change(f"Exclude {lives_text(len(keys))}", edits=edits.excluding(keys))
        else:
            self._document.change(f"Include {lives_text(len(keys))}", edits=edits.including(keys))

    def delete(self, lines: Ints) -> None:
        edits = self.sheet.edits.deleting(self.sheet.keys(self.rows[lines]))
        self._document.change(f"Delete {lives_text(len(lines))}", edits=edits)

    def revert(self) -> None:
        """Unlike undo, this also reaches the edits that came with a saved project."""
        self._document.change("Drop all edits", edits=Edits(own_labels=self.sheet.edits.own_labels))

    def _current_sheet(self) -> Sheet:
        sheet = self._document.sheet
        return Sheet(KeyedLives(no_lives("")), Edits()) if sheet is None else sheet

    def _wanted_columns(self, sheet: Sheet) -> list[Column]:
        return columns.shown_columns(sheet, self._document.project.recipe.by, self._chosen)

    @Slot()
    def _start_afresh(self) -> None:
        self.search, self.group, self._chosen, self._sorting = "", "", {}, None
        self._arrange()

    @Slot()
    def _refresh(self) -> None:
        """As in a spreadsheet, a row that is edited or added stays put, whatever the sorting and the filter."""
        old, new = self.sheet, self._current_sheet()
        rows_stay = new.read is old.read and np.array_equal(new.places[: len(old)], old.places)
        if not rows_stay:
            self._arrange()
            return
        if added := len(new) - len(old):
            # The line for a new life becomes the first of them, so that the cursor stays on what was typed.
            self.beginInsertRows(_ROOT, len(self.rows) + 1, len(self.rows) + added)
            self.sheet, self.rows = new, np.append(self.rows, np.arange(len(old), len(new)))
            self.endInsertRows()
        self.sheet = new
        self._change_columns(self._wanted_columns(new))
        self.dataChanged.emit(self.index(0, 0), self.index(len(self.rows), len(self.columns) - 1))
        self.refreshed.emit()

    def _change_columns(self, wanted: Sequence[Column]) -> None:
        """One at a time, since a reset would close the editor before Enter had moved the cursor on."""
        for column in [column for column in self.columns if column not in wanted]:
            section = self.columns.index(column)
            self.beginRemoveColumns(_ROOT, section, section)
            del self.columns[section]
            self.endRemoveColumns()
        for section, column in enumerate(wanted):
            if column not in self.columns:
                self.beginInsertColumns(_ROOT, section, section)
                self.columns.insert(section, column)
                self.endInsertColumns()

    def _arrange(self) -> None:
        self.beginResetModel()
        self.sheet = self._current_sheet()
        self.columns = self._wanted_columns(self.sheet)
        members = in_group(self.sheet, self._document.project.recipe.by, self.group)
        matching = matching_rows(self.sheet, self.columns, self.search)
        self.rows, self.group_size = matching[members[matching]], int(members.sum())
        if self._sorting and self._sorting[0] in self.columns:
            self.rows = sorted_rows(self.sheet, self.rows, *self._sorting)
        self.endResetModel()
        self.refreshed.emit()


def _invitation(role: int) -> Any:
    match role:
        case Role.DisplayRole:
            return INVITATION
        case Role.ForegroundRole:
            return theme().tone("muted")
        case Role.ToolTipRole:
            return tooltip("Type or paste ages here to add lives.")
    return None


def _font(struck: bool, italic: bool) -> QFont:
    font = QFont()
    font.setStrikeOut(struck)
    font.setItalic(italic)
    return font
