"""The table of lives, which behaves as a spreadsheet does."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QItemSelectionModel, QLocale, Qt, Signal, Slot
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QApplication, QHeaderView, QTableView, QWidget

from engine.base import InputError, Ints, counted
from engine.data import TextColumn
from engine.project.edits import CellError, Field, lives_text
from gui.panels.data.clipboard import copied_text, pasted_cells
from gui.panels.data.columns import Column
from gui.panels.data.editors import CellEditors
from gui.panels.data.model import LivesModel
from gui.panels.data.widths import Width, measure, spread
from gui.widgets.shortcuts import OwnShortcuts

_Hint = QAbstractItemDelegate.EndEditHint


class LivesTable(QTableView):
    told = Signal(str)  # what was done, or where the current life came from
    refused = Signal(str)

    def __init__(self, lives: LivesModel, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.lives = lives
        self._was_refused = False
        self._place: tuple[int, Column, int] | None = None  # the cursor and the scrolling, kept over a reset
        self._widths: list[Width] = []
        self.setModel(lives)
        self.setItemDelegate(CellEditors(lives, self))
        self._dress()
        keys = QKeySequence.StandardKey
        self.copy_action = self._add_action("&Copy cells", self.copy, keys.Copy)
        self.paste_action = self._add_action("&Paste into table", self.paste, keys.Paste)
        self.add_action = self._add_action("&Add a life", self.add, Qt.Key.Key_Insert)
        self.delete_action = self._add_action("&Delete lives", self.delete, keys.Delete)
        self.exclude_action = self._add_action("E&xclude from the fit", self.toggle_excluded, Qt.Key.Key_Space)
        self.sort_action = self._add_action("&Sort by this column", self.sort_by_current)
        self.revert_action = self._add_action("Drop all &edits", lives.revert)
        OwnShortcuts(self)
        lives.refused.connect(self._refuse)
        lives.refreshed.connect(self._on_refreshed)
        lives.modelAboutToBeReset.connect(self._keep_place)
        lives.modelReset.connect(self._restore_place)
        self.selectionModel().selectionChanged.connect(self._update_actions)
        self.selectionModel().currentChanged.connect(self._tell_story)
        self._on_refreshed()

    def selected_lines(self) -> Ints:
        """Those that hold a life. Qt's own list would make an object of every selected cell."""
        chosen = np.zeros(len(self.lives.rows), dtype=bool)
        for block in self.selectionModel().selection().toList():
            chosen[block.top() : block.bottom() + 1] = True
        return np.flatnonzero(chosen)

    def go_to(self, line: int, column: Column = Field.AGE) -> None:
        shown = self.lives.columns
        section = shown.index(column if column in shown else Field.AGE)
        index = self.lives.index(min(line, len(self.lives.rows)), section)
        self.selectionModel().setCurrentIndex(index, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def show_line(self, line: int) -> None:
        self.go_to(line)
        flags = QItemSelectionModel.SelectionFlag
        self.selectionModel().select(self.currentIndex(), flags.ClearAndSelect | flags.Rows)
        self.scrollTo(self.currentIndex(), QTableView.ScrollHint.PositionAtCenter)

    def copy(self) -> None:
        rows = self.lives.rows[self.selected_lines()].tolist()
        chosen = [self.lives.columns[section] for section in self._selected_sections()]
        QApplication.clipboard().setText(copied_text(self.lives.sheet.lives, rows, chosen, QLocale().decimalPoint()))
        self.told.emit(f"Copied {counted(len(rows), 'row')}.")

    def paste(self) -> None:
        """From the selection's first cell on, adding lives past the end. One line fills all that are selected."""
        lives, selected = self.lives, self.selected_lines()
        section = min(self._selected_sections(), default=lives.columns.index(Field.AGE))
        cells, headings = pasted_cells(QApplication.clipboard().text(), lives.columns[section:])
        length = len(next(iter(cells.values())))
        lines = np.arange(length) + (selected[0] if len(selected) else len(lives.rows))
        if length == 1 and len(selected) > 1:
            lines, cells = selected, {key: TextColumn.filled(len(selected), own[0]) for key, own in cells.items()}
        added = int((lines >= len(lives.rows)).sum())
        try:
            lives.write("Paste", lines, cells)
        except CellError as error:
            where = f"Line {error.line + headings + 1:,}: " if length > 1 else ""
            raise InputError(f"Nothing was pasted. {where}{error}") from None
        done = [f"{verb} {lives_text(n)}" for verb, n in (("wrote over", len(lines) - added), ("added", added)) if n]
        self.told.emit(f"The paste {' and '.join(done)}.{' Its first line was taken for headings.' * headings}")

    def add(self) -> None:
        self.setFocus()
        self.go_to(len(self.lives.rows))
        self.edit(self.currentIndex())

    def delete(self) -> None:
        lines, column = self.selected_lines(), self._current_column()
        self.lives.delete(lines)
        self.go_to(int(lines[0]), column)
        self.told.emit(f"Deleted {lives_text(len(lines))}. Undo brings {'them' if len(lines) > 1 else 'it'} back.")

    def toggle_excluded(self) -> None:
        self.lives.exclude(self.selected_lines(), not self._are_all_excluded())

    def sort_by_current(self) -> None:
        self._sort(self.lives.columns.index(self._current_column()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and not self._is_editing():
            self._step_down()
            return
        is_typing = event.text().isprintable() and event.text().strip()
        if is_typing and self.lives.rowCount() and self.currentIndex().row() in (-1, len(self.lives.rows)):
            self.go_to(len(self.lives.rows))
        super().keyPressEvent(event)

    def commitData(self, editor: QWidget) -> None:
        self._was_refused = False
        super().commitData(editor)

    def closeEditor(self, editor: QWidget, hint: _Hint) -> None:
        """Enter goes down and Tab across, but the cursor stays on a cell that was refused."""
        hint = _Hint.NoHint if self._was_refused else hint
        self._was_refused = False
        super().closeEditor(editor, hint)
        if hint == _Hint.SubmitModelCache:
            self._step_down()
        elif hint == _Hint.EditNextItem and self.currentIndex().row() == len(self.lives.rows):
            self.go_to(len(self.lives.rows))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._spread_columns()

    def _dress(self) -> None:
        self.setAccessibleName("Lives")
        self.setStyleSheet("QHeaderView::section { padding: 3px; } QTableView::corner { border: none; }")
        triggers = QTableView.EditTrigger
        self.setEditTriggers(triggers.DoubleClicked | triggers.EditKeyPressed | triggers.AnyKeyPressed)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)  # serial numbers differ at their ends
        lines, header = self.verticalHeader(), self.horizontalHeader()
        lines.hide()
        lines.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        lines.setDefaultSectionSize(self.fontMetrics().height() + 8)
        header.setMinimumSectionSize(20)
        header.setHighlightSections(False)
        header.setTextElideMode(Qt.TextElideMode.ElideRight)
        # To draw itself, a header asks of every line whether it is selected. With a selection of its own it has none.
        header.setSelectionModel(QItemSelectionModel(self.lives, header))
        header.sectionPressed.disconnect()
        header.sectionEntered.disconnect()
        header.sectionClicked.connect(self._sort)

    def _add_action(
        self, text: str, step: Callable[[], None], shortcut: QKeySequence.StandardKey | Qt.Key | None = None
    ) -> QAction:
        def run() -> None:
            if editor := self.indexWidget(self.currentIndex()):
                self.commitData(editor)
                self.closeEditor(editor, _Hint.NoHint)
            try:
                step()
            except InputError as error:
                self.refused.emit(str(error))

        action = QAction(text, self)
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        if shortcut is not None:
            action.setShortcut(QKeySequence(shortcut))
        action.triggered.connect(run)
        self.addAction(action)
        return action

    def _is_editing(self) -> bool:
        return self.state() == QTableView.State.EditingState

    def _current_column(self) -> Column:
        return self.lives.columns[self.currentIndex().column()] if self.currentIndex().isValid() else Field.AGE

    def _selected_sections(self) -> list[int]:
        blocks = self.selectionModel().selection().toList()
        return sorted({section for block in blocks for section in range(block.left(), block.right() + 1)})

    def _are_all_excluded(self) -> bool:
        excluded = self.lives.sheet.excluded[self.lives.rows[self.selected_lines()]]
        return bool(len(excluded) and excluded.all())

    def _step_down(self) -> None:
        line = self.currentIndex().row() + 1
        self.go_to(line, self._current_column() if line < len(self.lives.rows) else Field.AGE)

    @Slot(int)
    def _sort(self, section: int) -> None:
        self.lives.cycle_sort(section)
        self.go_to(0, self.lives.columns[section])
        self.scrollToTop()

    @Slot(str)
    def _refuse(self, reason: str) -> None:
        self._was_refused = True
        self.refused.emit(reason)

    @Slot()
    def _keep_place(self) -> None:
        self._place = self.currentIndex().row(), self._current_column(), self.verticalScrollBar().value()

    @Slot()
    def _restore_place(self) -> None:
        if self._place and self._place[0] >= 0 and self.lives.rowCount():
            line, column, scrolled = self._place
            self.go_to(line, column)
            self.verticalScrollBar().setValue(scrolled)
        self._widths = []

    @Slot()
    def _on_refreshed(self) -> None:
        measured = measure(self.lives, self.fontMetrics())
        if len(measured) != len(self._widths) or any(
            new.natural > old.natural for new, old in zip(measured, self._widths)
        ):
            self._widths = measured
            self._spread_columns()
        self._update_actions()
        self._tell_story()

    @Slot()
    def _tell_story(self) -> None:
        self.told.emit(self.lives.story(self.currentIndex().row()))

    @Slot()
    def _update_actions(self) -> None:
        for action in (self.copy_action, self.delete_action, self.exclude_action):
            action.setEnabled(bool(len(self.selected_lines())))
        for action in (self.paste_action, self.add_action, self.sort_action):
            action.setEnabled(bool(self.lives.rowCount()))
        self.revert_action.setEnabled(bool(self.lives.sheet.edits and len(self.lives.sheet.read.lives)))
        self.exclude_action.setText("&Include in the fit" if self._are_all_excluded() else "E&xclude from the fit")

    def _spread_columns(self) -> None:
        for section, width in enumerate(spread(self._widths, self.viewport().width())):
            self.setColumnWidth(section, width)
