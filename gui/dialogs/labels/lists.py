"""The editor's lists: names with their counts, and texts with the matched words marked."""

from collections.abc import Callable, Collection, Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import (
    QAbstractTableModel,
    QItemSelection,
    QItemSelectionModel,
    QModelIndex,
    QObject,
    QPointF,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor, QFont, QPainter, QTextCharFormat, QTextLayout, QTextOption
from PySide6.QtWidgets import QHeaderView, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QTableView

from gui.messages import tooltip
from gui.theme import Tone, theme
from gui.widgets.result_table import Index, Role

_ROOT = QModelIndex()
_MARGIN, _LONGEST_SHOWN = 4, 400


class Line(NamedTuple):
    text: str
    rows: int
    tone: Tone = "text"
    tip: str = ""
    marked: tuple[int, int] | None = None


class _Model(QAbstractTableModel):
    """Lines are made as they are shown, since a group can have tens of thousands of texts."""

    def __init__(self, heading: str, parent: QObject) -> None:
        super().__init__(parent)
        self.heading, self.length = heading, 0
        self.line: Callable[[int], Line] = lambda _: Line("", 0)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self.length

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else 2

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return None
        if role == Role.ToolTipRole and section:
            return "Rows of the file, whether or not they are failures"
        return {Role.DisplayRole: (self.heading, "Rows")[section], Role.TextAlignmentRole: _side(section)}.get(
            Role(role)
        )

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        match role:
            case Role.DisplayRole:
                line = self.line(index.row())
                return f"{line.rows:,}" if index.column() else line.text
            case Role.ToolTipRole:
                line = self.line(index.row())
                return tooltip(line.tip or line.text[: 4 * _LONGEST_SHOWN])
            case Role.ForegroundRole:
                return theme().tone(self.line(index.row()).tone)
            case Role.TextAlignmentRole:
                return _side(index.column())
        return None


def _side(column: int) -> Qt.AlignmentFlag:
    return (Qt.AlignmentFlag.AlignRight if column else Qt.AlignmentFlag.AlignLeft) | Qt.AlignmentFlag.AlignVCenter


class _Marker(QStyledItemDelegate):
    """Paints the marked words bold and in colour. No markup is involved, so a text shows as it is."""

    def __init__(self, model: _Model) -> None:
        super().__init__(model)
        self._model = model

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        line = self._model.line(index.row())
        if line.marked is None:
            super().paint(painter, option, index)
            return
        text = "".join(" " if character.isspace() else character for character in line.text[:_LONGEST_SHOWN])
        first, stop = (len(text[:place].encode("utf-16-le", "replace")) // 2 for place in line.marked)  # as Qt counts
        mark = QTextLayout.FormatRange()
        mark.start, mark.length, mark.format = first, stop - first, QTextCharFormat()
        mark.format.setFontWeight(QFont.Weight.Bold)
        mark.format.setForeground(QColor(theme().colours.accent))
        layout, unwrapped = QTextLayout(text, option.font), QTextOption()
        unwrapped.setWrapMode(QTextOption.WrapMode.NoWrap)
        layout.setTextOption(unwrapped)
        layout.setFormats([mark])
        layout.beginLayout()
        layout.createLine()
        layout.endLayout()
        height = layout.boundingRect().height()
        painter.save()
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(option.rect, option.palette.highlight())
        painter.setClipRect(option.rect)
        painter.setPen(theme().tone("text"))
        painter.translate(option.rect.left() + _MARGIN, option.rect.top() + (option.rect.height() - height) / 2)
        layout.draw(painter, QPointF())
        painter.restore()


class CountedList(QTableView):
    """Typing the start of a name goes to it."""

    chosen = Signal()  # the user changed the selection

    def __init__(self, heading: str) -> None:
        super().__init__(showGrid=False, wordWrap=False)
        self._model, self._is_filling = _Model(heading, self), False
        self.setModel(self._model)
        self.setItemDelegateForColumn(0, _Marker(self._model))
        self.setAccessibleName(heading)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        header = self.horizontalHeader()
        header.setSectionsClickable(False)
        header.setHighlightSections(False)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.setColumnWidth(1, self.fontMetrics().horizontalAdvance("000,000") + 2 * _MARGIN)
        self.selectionModel().selectionChanged.connect(self._on_selection)

    def __len__(self) -> int:
        return self._model.length

    def __bool__(self) -> bool:
        return True

    def line(self, row: int) -> Line:
        return self._model.line(row)

    @property
    def selection(self) -> list[int]:
        return sorted(index.row() for index in self.selectionModel().selectedRows())

    def show_lines(self, heading: str, length: int, line: Callable[[int], Line]) -> None:
        self._model.beginResetModel()
        self._model.heading, self._model.length, self._model.line = heading, length, line
        self._model.endResetModel()

    def show_list(self, heading: str, lines: Sequence[Line], selected: Collection[str] = ()) -> None:
        """Emits nothing."""
        scrolled, self._is_filling = self.verticalScrollBar().value(), True
        self.show_lines(heading, len(lines), lines.__getitem__)
        if rows := [row for row, line in enumerate(lines) if line.text in selected]:
            self.verticalScrollBar().setValue(scrolled)
            self.choose(rows)
        else:
            self.scrollToTop()
        self._is_filling = False

    def choose(self, rows: Sequence[int]) -> None:
        selection, flags = QItemSelection(), QItemSelectionModel.SelectionFlag
        for row in rows:
            selection.select(self._model.index(row, 0), self._model.index(row, 1))
        self.selectionModel().setCurrentIndex(self._model.index(rows[0], 0), flags.NoUpdate)
        self.selectionModel().select(selection, flags.ClearAndSelect)
        self.scrollTo(self.currentIndex())

    def _on_selection(self) -> None:
        if not self._is_filling:
            self.chosen.emit()
