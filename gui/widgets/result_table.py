"""A table of results that can be sorted, filtered, copied and exported."""

import heapq
from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from PySide6.QtCore import QLocale, Qt, Signal, Slot
from PySide6.QtGui import QAction, QFont, QFontMetrics, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QApplication, QTableView, QWidget

from engine.base import InputError, table_text, write_csv
from gui.messages import show_error
from gui.widgets.result_rows import Cell, Column, Index, Role, Row, RowsModel, SparkDelegate, sorted_rows
from gui.widgets.saving import ask_save_path
from gui.widgets.shortcuts import OwnShortcuts

__all__ = ["Cell", "Column", "Index", "ResultTable", "Role", "Row"]

_WIDEST_COLUMN, _NARROWEST_TEXT, _PADDING, _SWATCH = 360, 130, 15, 23  # pixels
_CELLS_MEASURED = 12


def _rough_width(cell: Cell) -> float:
    return len(cell.text) * (1.15 if cell.bold else 1) + 3 * (cell.swatch is not None)


def _narrowed(widths: list[int], columns: Sequence[Column], room: int) -> list[int]:
    """Long texts are cut short where that brings every column into view."""
    for most in range(_WIDEST_COLUMN, _NARROWEST_TEXT - 1, -10):
        cut = [width if column.numeric else min(width, most) for width, column in zip(widths, columns)]
        if sum(cut) <= room:
            return cut
    return widths


class ResultTable(QTableView):
    """Rows keep the order they were given in until a heading is clicked. `name` names the exported file."""

    selected = Signal(object)  # the key of the row that the user chose
    edited = Signal(object, int, str)  # a row's key, a column, and what was typed there

    def __init__(self, name: str, columns: Sequence[Column] = (), parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._name = name
        self._given: Sequence[Row] = ()
        self._key: Hashable = None
        self._words: list[str] = []
        self._refreshing = False
        self._waiting: tuple[Sequence[Row], Sequence[Column] | None] | None = None  # until an editor closes
        self._natural_widths: list[int] = []
        self._model = RowsModel(self)
        self._sparks = SparkDelegate(self)
        self.setModel(self._model)
        self.setAccessibleName(name)
        self._dress()
        self._add_action("Copy table", self.copy).setShortcut(QKeySequence.StandardKey.Copy)
        self._add_action("Export as CSV…", self.export)
        OwnShortcuts(self)
        self.horizontalHeader().sortIndicatorChanged.connect(self._refresh)
        self.selectionModel().selectionChanged.connect(self._on_selection)
        self._model.edited.connect(self.edited, Qt.ConnectionType.QueuedConnection)  # once the editor has closed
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
        if self.state() == QTableView.State.EditingState:
            self._waiting = rows, columns
        elif list(rows) != list(self._given) or (columns is not None and list(columns) != list(self._model.columns)):
            self._given = list(rows)
            self._refresh(columns=columns)

    def set_filter(self, search: str) -> None:
        """Shows only the rows in whose text every word of `search` stands."""
        self._words = search.casefold().split()
        self._refresh()

    def draw_sparks(self, column: int | None) -> None:
        """In that column alone, as a delegate slows the drawing of every cell that it has."""
        none: Any = None  # Qt takes it, though its stubs do not
        for each in range(len(self._model.columns)):
            self.setItemDelegateForColumn(each, self._sparks if each == column else none)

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

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        super().closeEditor(editor, hint)
        if waiting := self._waiting:
            self._waiting = None
            self.set_rows(*waiting)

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
            rows = [row for row in self._given if self._suits(row)] if self._words else self._given
            model.rows = sorted_rows(rows, by, descending) if is_sorted else rows
            model.arrows = {by: " ↓" if descending else " ↑"}
            model.endResetModel()
        self._natural_widths = [self._natural_width(column) for column in range(len(model.columns))]
        self._spread_columns()
        self._restore_selection()
        for bar, position in scrolled:
            bar.setValue(position)

    def _suits(self, row: Row) -> bool:
        text = " ".join(cell.text for cell in row.cells).casefold()
        return all(word in text for word in self._words)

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
        widths = _narrowed(self._natural_widths, self._model.columns, self.viewport().width())
        spare = max(0, self.viewport().width() - sum(widths))
        for column, width in enumerate(widths):
            share, left_over = divmod(spare, len(widths))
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
