"""A table of results that can be sorted, copied and exported, but not edited."""

import heapq
from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QLocale, QModelIndex, QObject, QPersistentModelIndex, Qt, Signal, Slot
from PySide6.QtGui import QAction, QFont, QFontMetrics, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QApplication, QTableView, QWidget

from engine.base import InputError, number, table_text, write_csv
from gui.messages import show_error, tooltip
from gui.theme import Tone, theme
from gui.widgets.saving import ask_save_path
from gui.widgets.shortcuts import OwnShortcuts
from gui.widgets.swatch import swatch

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
_ROOT = QModelIndex()
_WIDEST_COLUMN, _PADDING, _SWATCH = 360, 15, 23  # pixels
_CELLS_MEASURED = 12


@dataclass(frozen=True)
class Column:
    title: str
    tooltip: str = ""
    numeric: bool = True  # aligned to the right


@dataclass(frozen=True)
class Cell:
    """`value` is what is sorted, copied and exported; without one, the text is. NaN is unknown, and sorts last."""

    text: str
    value: float | str | None = None
    tooltip: str = ""
    swatch: int | None = None  # a place in the palette
    tone: Tone = "text"
    bold: bool = False

    @classmethod
    def of(cls, value: float | None, digits: int = 4, tooltip: str = "") -> "Cell":
        return cls(number(value, digits), float("nan") if value is None else value, tooltip)

    @property
    def content(self) -> float | str:
        return self.text if self.value is None else self.value


@dataclass(frozen=True)
class Row:
    key: Hashable
    cells: Sequence[Cell]


class _Model(QAbstractTableModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.columns: Sequence[Column] = ()
        self.rows: Sequence[Row] = ()
        self.arrows: dict[int, str] = {}  # Qt's own sort indicator would widen every column

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal or not 0 <= section < len(self.columns):
            return None
        column = self.columns[section]
        if role == Role.TextAlignmentRole:
            return _alignment(column)
        if role == Role.DisplayRole:
            return column.title + self.arrows.get(section, "")
        return tooltip(column.tooltip) if role == Role.ToolTipRole else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        cell = self.rows[index.row()].cells[index.column()]
        match role:
            case Role.DisplayRole:
                return cell.text
            case Role.ToolTipRole:
                return tooltip(cell.tooltip or self.columns[index.column()].tooltip)
            case Role.TextAlignmentRole:
                return _alignment(self.columns[index.column()])
            case Role.DecorationRole if cell.swatch is not None:
                return swatch(cell.swatch)
            case Role.ForegroundRole if cell.tone != "text":
                return theme().tone(cell.tone)
            case Role.FontRole if cell.bold:
                font = QFont()
                font.setBold(True)
                return font
        return None


def _alignment(column: Column) -> Qt.AlignmentFlag:
    side = Qt.AlignmentFlag.AlignRight if column.numeric else Qt.AlignmentFlag.AlignLeft
    return side | Qt.AlignmentFlag.AlignVCenter


def _rough_width(cell: Cell) -> float:
    return len(cell.text) * (1.15 if cell.bold else 1) + 3 * (cell.swatch is not None)


def _sorted(rows: Sequence[Row], column: int, descending: bool) -> list[Row]:
    """Numbers, then text, then what is unknown, in either direction."""
    contents = [(row.cells[column].content, row) for row in rows]
    numbers = [(value, row) for value, row in contents if not isinstance(value, str) and value == value]
    texts = [(value.casefold(), row) for value, row in contents if isinstance(value, str)]
    numbers.sort(key=lambda pair: pair[0], reverse=descending)
    texts.sort(key=lambda pair: pair[0], reverse=descending)
    return [row for _, row in (*numbers, *texts)] + [row for value, row in contents if value != value]


class ResultTable(QTableView):
    """Rows keep the order they were given in until a heading is clicked. `name` names the exported file."""

    selected = Signal(object)  # the key of the row that the user chose

    def __init__(self, name: str, columns: Sequence[Column] = (), parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._name = name
        self._given: Sequence[Row] = ()
        self._key: Hashable = None
        self._refreshing = False
        self._natural_widths: list[int] = []
        self._model = _Model(self)
        self.setModel(self._model)
        self.setAccessibleName(name)
        self._dress()
        self._add_action("Copy table", self.copy).setShortcut(QKeySequence.StandardKey.Copy)
        self._add_action("Export as CSV…", self.export)
        OwnShortcuts(self)
        self.horizontalHeader().sortIndicatorChanged.connect(self._refresh)
        self.selectionModel().selectionChanged.connect(self._on_selection)
        self.set_rows((), columns)

    @property
    def rows(self) -> Sequence[Row]:
        """In the order shown."""
        return self._model.rows

    @property
    def selected_key(self) -> Hashable:
        chosen = self.selectionModel().selectedRows()
        return self.rows[chosen[0].row()].key if chosen else None

    def set_rows(self, rows: Sequence[Row], columns: Sequence[Column] | None = None) -> None:
        """Keeps the selection, the sorting and the scrolling. Emits nothing."""
        if list(rows) != list(self._given) or (columns is not None and list(columns) != list(self._model.columns)):
            self._given = list(rows)
            self._refresh(columns=columns)

    def select(self, key: Hashable) -> None:
        """Emits nothing. A row with that key is selected whenever there is one."""
        self._key = key
        if (row := self._restore_selection()) is not None:
            self.scrollTo(self._model.index(row, max(0, self.columnAt(0))))

    def contents(self) -> list[list[float | str]]:
        """The headings, then the rows as shown, with numbers in full."""
        headings: list[float | str] = [column.title for column in self._model.columns]
        return [headings, *([cell.content for cell in row.cells] for row in self.rows)]

    @Slot()
    def copy(self) -> None:
        QApplication.clipboard().setText(table_text(self.contents(), "\t", QLocale().decimalPoint()))

    @Slot()
    def export(self) -> None:
        if path := ask_save_path(self, "Export table", self._name, {"csv": "CSV table"}):
            try:
                write_csv(path, self.contents())
            except InputError as error:
                show_error(error, self)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._spread_columns()

    def _dress(self) -> None:
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setSectionsClickable(True)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)

    def _add_action(self, text: str, slot: object) -> QAction:
        action = QAction(text, self)
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.triggered.connect(slot)
        self.addAction(action)
        return action

    @contextmanager
    def _quietly(self) -> Iterator[None]:
        before, self._refreshing = self._refreshing, True
        try:
            yield
        finally:
            self._refreshing = before

    def _refresh(self, *_: object, columns: Sequence[Column] | None = None) -> None:
        header, model = self.horizontalHeader(), self._model
        by, descending = header.sortIndicatorSection(), header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder
        scrolled = [(bar, bar.value()) for bar in (self.horizontalScrollBar(), self.verticalScrollBar())]
        with self._quietly():
            model.beginResetModel()
            model.columns = model.columns if columns is None else columns
            is_sorted = 0 <= by < len(model.columns)
            model.rows = _sorted(self._given, by, descending) if is_sorted else self._given
            model.arrows = {by: " ↓" if descending else " ↑"}
            model.endResetModel()
        self._natural_widths = [self._natural_width(column) for column in range(len(model.columns))]
        self._spread_columns()
        self._restore_selection()
        for bar, position in scrolled:
            bar.setValue(position)

    def _natural_width(self, column: int) -> int:
        """Qt's own measure asks the model for every role of every cell, which is slow enough to be felt."""
        bold = QFont(self.font())
        bold.setBold(True)
        metrics = self.fontMetrics(), QFontMetrics(bold)
        cells = heapq.nlargest(_CELLS_MEASURED, (row.cells[column] for row in self.rows), key=_rough_width)
        texts = (metrics[c.bold].horizontalAdvance(c.text) + _SWATCH * (c.swatch is not None) for c in cells)
        heading = metrics[0].horizontalAdvance(self._model.headerData(column, Qt.Orientation.Horizontal))
        return min(_WIDEST_COLUMN, max([heading, *texts]) + _PADDING)

    def _spread_columns(self) -> None:
        spare = max(0, self.viewport().width() - sum(self._natural_widths))
        for column, width in enumerate(self._natural_widths):
            share, left_over = divmod(spare, len(self._natural_widths))
            self.setColumnWidth(column, width + share + (column < left_over))

    def _restore_selection(self) -> int | None:
        found = next((number for number, row in enumerate(self.rows) if row.key == self._key), None)
        with self._quietly():
            if found is None:
                self.clearSelection()
            else:
                self.setCurrentIndex(self._model.index(found, max(0, self.columnAt(0))))
        return found

    @Slot()
    def _on_selection(self) -> None:
        if not self._refreshing and (key := self.selected_key) is not None and key != self._key:
            self._key = key
            self.selected.emit(key)
