"""What a table of results holds, and how its cells are drawn."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, QPointF, Qt, Signal
from PySide6.QtGui import QFont, QPainter, QPen
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem

from engine.base import number
from gui.messages import tooltip
from gui.theme import Tone, theme
from gui.widgets.swatch import swatch

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
_ROOT = QModelIndex()
_WIDEST_SPARK = 110  # pixels
_PLAIN = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _PLAIN | Qt.ItemFlag.ItemIsEditable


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
    spark: tuple[float, ...] = ()  # drawn as a small line in place of the text
    typed: str | None = None  # what an editor opens with; None where the cell cannot be edited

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


class RowsModel(QAbstractTableModel):
    edited = Signal(object, int, str)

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

    def flags(self, index: Index) -> Qt.ItemFlag:
        is_editable = index.isValid() and self.rows[index.row()].cells[index.column()].typed is not None
        return _EDITABLE if is_editable else _PLAIN

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        row = self.rows[index.row()]
        if str(value).strip() != row.cells[index.column()].typed:
            self.edited.emit(row.key, index.column(), str(value).strip())
        return True

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        cell = self.rows[index.row()].cells[index.column()]
        match role:
            case Role.DisplayRole:
                return cell.text
            case Role.EditRole:
                return cell.typed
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


def sorted_rows(rows: Sequence[Row], column: int, descending: bool) -> list[Row]:
    """Numbers, then text, then what is unknown, in either direction."""
    contents = [(row.cells[column].content, row) for row in rows]
    numbers = [(value, row) for value, row in contents if not isinstance(value, str) and value == value]
    texts = [(value.casefold(), row) for value, row in contents if isinstance(value, str)]
    numbers.sort(key=lambda pair: pair[0], reverse=descending)
    texts.sort(key=lambda pair: pair[0], reverse=descending)
    return [row for _, row in (*numbers, *texts)] + [row for value, row in contents if value != value]


class SparkDelegate(QStyledItemDelegate):
    """Each line has its own scale, from 0 to its highest value. NaN is left out."""

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        model = index.model()
        assert isinstance(model, RowsModel)
        cell = model.rows[index.row()].cells[index.column()]
        known = [(place, value) for place, value in enumerate(cell.spark) if value == value]
        if len(known) < 2:
            return
        area = option.rect.adjusted(6, 5, -6, -5)
        area.setWidth(min(area.width(), _WIDEST_SPARK))
        step, rise = area.width() / (len(cell.spark) - 1), area.height() / (max(value for _, value in known) or 1)
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(theme().tone(cell.tone), 1.4))
        painter.drawPolyline([QPointF(area.left() + at * step, area.bottom() - value * rise) for at, value in known])
        painter.restore()
