"""A legend in rows beneath the plot, where it can hide no data."""

from collections.abc import Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QFontMetrics, QPainter, QPaintEvent, QPen, QResizeEvent
from PySide6.QtWidgets import QWidget

from engine.charts import Band, Bars, Line, Points
from gui.messages import tooltip
from gui.plots.canvas import small_font
from gui.plots.items import fill_for, pen_for
from gui.theme import theme

Entry = Line | Points | Band | Bars

_KEY, _GAP = 22, 10


class Legend(QWidget):
    """When not all entries fit, it shows those that matter most and counts the rest."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setFont(small_font())
        self._entries: Sequence[Entry] = ()
        self._most_rows = 1
        self.rows: list[list[tuple[Entry | None, str]]] = []

    def set_entries(self, entries: Sequence[Entry], height: float) -> None:
        """It takes at least one row, and otherwise no more than `height`."""
        self._entries = entries
        self._most_rows = max(1, int(height // self._row_height()))
        self._arrange()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def _row_height(self) -> int:
        return self.fontMetrics().height() + 1

    def _arrange(self) -> None:
        metrics, entries = self.fontMetrics(), list(self._entries)
        rows = self._flow(entries, metrics, hidden=0)
        if len(rows) > self._most_rows:
            entries.sort(key=_importance)
        shown = len(entries)
        while len(rows) > self._most_rows and shown:
            shown = min(shown - 1, sum(map(len, rows[: self._most_rows])))
            rows = self._flow(entries[:shown], metrics, hidden=len(entries) - shown)
        self.rows = rows
        hidden = ", ".join(entry.label for entry in entries[shown:])
        self.setToolTip(tooltip(f"Also drawn: {hidden}. Point at a curve to see its name.") if hidden else "")
        self.setFixedHeight(len(rows) * self._row_height())
        self.update()

    def _flow(self, entries: list[Entry], metrics: QFontMetrics, hidden: int) -> list[list[tuple[Entry | None, str]]]:
        room = max(40, self.width() - _KEY - _GAP - (metrics.horizontalAdvance("+00 more") + _GAP if hidden else 0))
        cells: list[tuple[Entry | None, str]] = [
            (entry, metrics.elidedText(entry.label, Qt.TextElideMode.ElideRight, room)) for entry in entries
        ]
        rows: list[list[tuple[Entry | None, str]]] = []
        used = 0
        for cell in [*cells, (None, f"+{hidden} more")] if hidden else cells:
            width = _width(cell, metrics)
            if not rows or used + width > self.width() + _GAP:
                rows.append([])
                used = 0
            rows[-1].append(cell)
            used += width
        return rows

    def paintEvent(self, event: QPaintEvent) -> None:
        metrics, height = self.fontMetrics(), self._row_height()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for number, row in enumerate(self.rows):
                left = (self.width() + _GAP - sum(_width(cell, metrics) for cell in row)) / 2
                for entry, text in row:
                    if entry:
                        _draw_key(painter, entry, QPointF(left + _KEY / 2 - 2, (number + 0.5) * height))
                    painter.setPen(theme().tone("text" if entry and _importance(entry) == 0 else "muted"))
                    painter.drawText(QPointF(left + (_KEY if entry else 0), number * height + metrics.ascent()), text)
                    left += _width((entry, text), metrics)


def _importance(entry: Entry) -> int:
    return (
        {"bold": 0, "normal": 1, "faint": 3}[entry.weight] if isinstance(entry, Line) else 1 + isinstance(entry, Band)
    )


def _width(cell: tuple[Entry | None, str], metrics: QFontMetrics) -> int:
    return (_KEY if cell[0] else 0) + metrics.horizontalAdvance(cell[1]) + _GAP


def _draw_key(painter: QPainter, entry: Entry, centre: QPointF) -> None:
    x, y = centre.x(), centre.y()
    if isinstance(entry, Line):
        pen = pen_for(entry)
        pen.setWidthF(max(pen.widthF(), 1.6))  # a hairline's colour cannot be told
        pen.setDashPattern([length * 0.6 for length in pen.dashPattern()])
        painter.setPen(pen)
        painter.drawLine(QLineF(x - 8, y, x + 8, y))
    elif isinstance(entry, Points):
        colour = theme().series(entry.colour)
        painter.setPen(QPen(colour, 1.2))
        painter.setBrush(colour if entry.symbol == "dot" else Qt.BrushStyle.NoBrush)
        if entry.symbol == "cross":
            painter.drawLines([QLineF(x - 2.5, y - rise, x + 2.5, y + rise) for rise in (-2.5, 2.5)])
        else:
            painter.drawEllipse(centre, 2.4, 2.4)
    else:
        painter.fillRect(QRectF(x - 8, y - 4, 16, 8), fill_for(entry))
