"""A file as it was read, with a role to choose over each column."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QEvent, QModelIndex, QObject, QSize, Qt, Signal, Slot
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QHeaderView, QTableView, QWidget

from engine.reading import Fate, Layout, Outline, ShownRow
from gui.dialogs.importing.choice import Choice
from gui.dialogs.importing.wording import role_items
from gui.dialogs.ledger import FATE_TONES
from gui.dialogs.parts import discard
from gui.messages import tooltip
from gui.theme import theme
from gui.widgets.result_table import Index, Role

_ROOT = QModelIndex()
_NARROWEST, _WIDEST, _GAP = 90, 260, 3
_ABOVE, _BELOW = 50, 150  # rows that are fetched around the top one


class _Model(QAbstractTableModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.table: Outline | None = None
        self.rows: Mapping[int, ShownRow] = {}

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() or self.table is None else self.table.length

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() or self.table is None else len(self.table.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role != Role.DisplayRole or self.table is None:
            return None
        if orientation == Qt.Orientation.Horizontal:
            return list(self.table.columns)[section] if section < len(self.table.columns) else None
        return str(self.rows[section].number) if section in self.rows else " " * 2 * len(str(section))

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if not (row := self.rows.get(index.row())):
            return None
        cell, entry = row.cells[index.column()], row.entry
        if role == Role.ForegroundRole and entry:
            return theme().tone(FATE_TONES.get(entry.fate, "text"))
        if role == Role.ToolTipRole:
            fate = f"\nRow {entry.fate.label}: {entry.reason}" if entry and entry.fate != Fate.USED else ""
            return tooltip(f"{cell}{fate}".strip())
        return cell if role == Role.DisplayRole else None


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

    def show_table(self, table: Outline) -> None:
        if table is self._model.table:
            return
        discard(*self.roles.values())
        self.roles = {header: self._new_choice(header) for header in table.columns}
        self._header.choices = []
        self._model.beginResetModel()
        self._model.table, self._model.rows = table, {}
        self._model.endResetModel()
        for column, cells in enumerate(table.columns.values()):
            widest = max(self.fontMetrics().horizontalAdvance(cell[:60]) for cell in cells[:30]) + 16
            natural = max(widest, self._header.sectionSizeHint(column))
            self.setColumnWidth(column, min(max(natural, _NARROWEST), _WIDEST))
        self._header.choices = list(self.roles.values())
        self.updateGeometries()
        self._header.place_choices()

    def show_roles(self, layout: Layout, role_of: Mapping[str, str]) -> None:
        items = role_items(layout)
        for column, (header, choice) in enumerate(self.roles.items()):
            role = role_of.get(header, "")
            choice.offer(items, role)
            choice.setToolTip(choice.currentData(Role.ToolTipRole) if role else "Choose what this column holds.")
            font = QFont(self.font())
            font.setBold(bool(role))
            choice.setFont(font)
            needed = choice.fontMetrics().horizontalAdvance(choice.currentText()) + 46
            self.setColumnWidth(column, max(self.columnWidth(column), needed))

    @property
    def wanted_rows(self) -> range:
        top = self.verticalScrollBar().value()
        return range(max(top - _ABOVE, 0), top + _BELOW)

    def show_rows(self, table: Outline, rows: Mapping[int, ShownRow]) -> None:
        if table is self._model.table and rows:
            self._model.rows = rows
            self._model.headerDataChanged.emit(Qt.Orientation.Vertical, min(rows), max(rows))
            self.viewport().update()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusIn and isinstance(watched, Choice):
            self.scrollTo(self._model.index(max(self.rowAt(0), 0), self._header.choices.index(watched)))
        return super().eventFilter(watched, event)

    def _new_choice(self, header: str) -> Choice:
        choice = Choice(f"Role of the column {header}", parent=self._header.viewport())
        choice.chosen.connect(partial(self.role_chosen.emit, header))
        choice.installEventFilter(self)
        choice.show()
        return choice
