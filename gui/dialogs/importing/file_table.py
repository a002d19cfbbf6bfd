"""A file as it was read, with a role to choose over each column."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QEvent, QModelIndex, QObject, QSize, Qt, Signal, Slot
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QHeaderView, QTableView, QWidget

from engine.reading import Entry, Fate, Layout, Ledger, Table
from gui.dialogs.importing.choice import Choice
from gui.dialogs.importing.wording import ROLES, role_items
from gui.dialogs.ledger import FATE_TONES
from gui.messages import tooltip
from gui.theme import theme
from gui.widgets.result_table import Index, Role

_ROOT = QModelIndex()
_NARROWEST, _WIDEST, _GAP = 90, 260, 3
_LONGEST_TEXT = 500


class _Model(QAbstractTableModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.table: Table | None = None
        self.ledger: Ledger | None = None
        self.first_entry = 0  # of this file, in the ledger

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() or self.table is None else len(self.table)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() or self.table is None else len(self.table.headers)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role != Role.DisplayRole or self.table is None:
            return None
        if orientation == Qt.Orientation.Horizontal:
            return self.table.headers[section] if section < len(self.table.headers) else None
        return str(self.table.rows[section]) if section < len(self.table) else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.DisplayRole and self.table is not None:
            return self.table.columns[index.column()][index.row()][:_LONGEST_TEXT]
        if role == Role.ForegroundRole and (entry := self._entry(index)):
            return theme().tone(FATE_TONES.get(entry.fate, "text"))
        if role == Role.ToolTipRole:
            entry = self._entry(index)
            fate = f"\nRow {entry.fate.label}: {entry.reason}" if entry and entry.fate != Fate.USED else ""
            return tooltip(f"{self.data(index)}{fate}".strip())
        return None

    def _entry(self, index: Index) -> Entry | None:
        return None if self.ledger is None else self.ledger[self.first_entry + index.row()]


class _RoleHeader(QHeaderView):
    """Taller than usual, with room for a drop-down list over each heading."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(Qt.Orientation.Horizontal, parent)
        self.choices: list[Choice] = []
        self.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignBottom)
        self.setTextElideMode(Qt.TextElideMode.ElideRight)
        self.sectionResized.connect(self.place_choices)

    def sizeHint(self) -> QSize:
        room = self.choices[0].sizeHint().height() + 2 * _GAP if self.choices else 0
        return super().sizeHint() + QSize(0, room)

    @Slot()
    def place_choices(self) -> None:
        for column, choice in enumerate(self.choices):
            left, width = self.sectionViewportPosition(column), self.sectionSize(column)
            choice.setGeometry(left + _GAP, _GAP, width - 2 * _GAP, choice.sizeHint().height())


class FileTable(QTableView):
    """Rows that give no life are grey, or red if they cannot be used; their tooltip says why."""

    role_chosen = Signal(str, str)  # a header, and its role or ""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent, wordWrap=False, cornerButtonEnabled=False)
        self.setTabKeyNavigation(False)
        self.roles: dict[str, Choice] = {}  # by header
        self._model = _Model(self)
        self._header = _RoleHeader(self)
        self.setHorizontalHeader(self._header)
        self.setModel(self._model)
        self.setAccessibleName("The file as read")
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 4)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setResizeContentsPrecision(40)
        self.horizontalScrollBar().valueChanged.connect(self._header.place_choices)

    def show_table(self, table: Table) -> None:
        if table is self._model.table:
            return
        for choice in self.roles.values():
            choice.hide()
            choice.deleteLater()
        self.roles = {header: self._new_choice(header) for header in table.headers}
        self._header.choices = []
        self._model.beginResetModel()
        self._model.table, self._model.ledger = table, None
        self._model.endResetModel()
        for column in range(len(self.roles)):
            natural = max(self._width_of_cells(table, column), self._header.sectionSizeHint(column))
            self.setColumnWidth(column, min(max(natural, _NARROWEST), _WIDEST))
        self._header.choices = list(self.roles.values())
        self.updateGeometries()
        self._header.place_choices()

    def show_roles(self, layout: Layout, roles: Mapping[str, str]) -> None:
        items, role_of = role_items(layout), {header: role for role, header in roles.items()}
        for column, (header, choice) in enumerate(self.roles.items()):
            role = role_of.get(header, "")
            choice.offer(items, role)
            choice.setToolTip(tooltip(ROLES[role][1] if role else "Choose what this column holds."))
            font = QFont(self.font())
            font.setBold(bool(role))
            choice.setFont(font)
            needed = choice.fontMetrics().horizontalAdvance(choice.currentText()) + 46
            self.setColumnWidth(column, max(self.columnWidth(column), needed))

    def show_fates(self, ledger: Ledger | None, first_entry: int = 0) -> None:
        self._model.ledger, self._model.first_entry = ledger, first_entry
        self.viewport().update()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusIn and isinstance(watched, Choice):
            self.scrollTo(self._model.index(max(self.rowAt(0), 0), self._header.choices.index(watched)))
        return super().eventFilter(watched, event)

    def _width_of_cells(self, table: Table, column: int) -> int:
        cells = table.columns[column].take(slice(30)).tolist()
        return max(self.fontMetrics().horizontalAdvance(cell[:60]) for cell in cells) + 16

    def _new_choice(self, header: str) -> Choice:
        choice = Choice(f"Role of the column {header}", parent=self._header.viewport())
        choice.chosen.connect(partial(self.role_chosen.emit, header))
        choice.installEventFilter(self)
        choice.show()
        return choice
