"""The plotting area: marks in a pyqtgraph view box, on paper ruled by the engine's own ticks."""

import math
from collections import defaultdict
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QLineF, QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QMouseEvent, QPainter, QPen, QResizeEvent
from PySide6.QtWidgets import QApplication, QWidget

from engine.charts import Chart, Frame, Range, Tick, place_captions, place_tags, ticks
from gui.plots import items
from gui.plots.readout import Reading, read
from gui.theme import theme
from gui.widgets.label import Label

_GAP = 4.0
_CENTRE = Qt.AlignmentFlag.AlignCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


def small_font() -> QFont:
    font = QApplication.font()
    font.setPointSizeF(max(7.5, font.pointSizeF() * 0.88))
    return font


class Canvas(pg.GraphicsView):
    """The axes are painted here: pyqtgraph's own are several times slower, and take their labels for HTML."""

    picked = Signal(int)
    double_clicked = Signal()
    zoom_changed = Signal()

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, background=None)
        self.frame: Frame | None = None
        self.zoomed = False
        self.highlighted: list[tuple[float, float]] = []
        self.readout = Label(parent=self, scale=0.9)
        self.readout.setObjectName("readout")
        self.readout.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.readout.hide()
        self._reading: Reading | None = None
        self._pressed_at = QPointF()
        self._ticks: tuple[list[Tick], list[Tick]] = ([], [])
        self._items: defaultdict[type, list[Any]] = defaultdict(list)
        self._font = small_font()
        self._metrics = QFontMetricsF(self._font)
        self.box = pg.ViewBox(enableMenu=False, defaultPadding=0)
        self.box.disableAutoRange()
        self.box.sigRangeChangedManually.connect(self._on_zoom)
        self.addItem(self.box)
        self.setAntialiasing(True)
        self.setCacheMode(self.CacheModeFlag.CacheNone)
        self.setViewportUpdateMode(self.ViewportUpdateMode.FullViewportUpdate)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.setAcceptDrops(False)  # so that a file dropped on a plot reaches the window

    def show_chart(self, chart: Chart) -> None:
        """A zoom is kept for as long as the chart shows the same thing over the same ages."""
        old, frame = self.frame, Frame.of(chart)
        self.frame = frame
        used: defaultdict[type, int] = defaultdict(int)
        for order, mark in enumerate(chart.marks):
            kind = items.item_type(mark)
            if used[kind] == len(self._items[kind]):
                self._items[kind].append(kind())
                self.box.addItem(self._items[kind][-1], ignoreBounds=True)
            item = self._items[kind][used[kind]]
            used[kind] += 1
            items.draw(item, mark, frame, self.devicePixelRatioF())
            item.setZValue(order)
        for kind, kept in self._items.items():
            for place, item in enumerate(kept):
                item.setVisible(place < used[kind])
        self._show_reading(None)
        if self.zoomed and old and _subject(old) == _subject(frame):
            self._lay_out()
        else:
            self.reset_zoom()

    def view(self) -> tuple[Range, Range]:
        (left, right), (bottom, top) = self.box.viewRange()
        return (left, right), (bottom, top)

    def reset_zoom(self) -> None:
        if self.frame:
            self.box.invertY(bool(self.frame.chart.y.categories))
            self.box.setLimits(**_limits("x", self.frame.x), **_limits("y", self.frame.y))
            self.box.setRange(xRange=self.frame.x, yRange=self.frame.y, padding=0)
            self._set_zoomed(False)

    def zoom(self, factor: float) -> None:
        self.box.scaleBy((1 / factor, 1 / factor))
        self._set_zoomed(True)

    def pan(self, across: float, up: float) -> None:
        """By those shares of the view."""
        x, y = self.view()
        self.box.translateBy(x=across * (x[1] - x[0]), y=up * (y[1] - y[0]) * (-1 if self.box.yInverted() else 1))
        self._set_zoomed(True)

    def pixel_at(self, x: float, y: float) -> QPointF:
        """Of a position along the axes."""
        area, ((left, right), (bottom, top)) = self.box.geometry(), self.view()
        up = (y - bottom) / (top - bottom)
        down = up if self.box.yInverted() else 1 - up
        return QPointF(area.left() + area.width() * (x - left) / (right - left), area.top() + area.height() * down)

    def _on_zoom(self) -> None:
        self._show_reading(None)
        self._set_zoomed(True)

    def _set_zoomed(self, zoomed: bool) -> None:
        self._lay_out()
        if zoomed != self.zoomed:
            self.zoomed = zoomed
            self.zoom_changed.emit()

    def _lay_out(self) -> None:
        if not self.frame:
            return
        chart, (x, y), line = self.frame.chart, self.view(), self._metrics.height()
        size = self._metrics.horizontalAdvance("0") / 0.6
        top = line / 2
        height = max(1.0, self.height() - top - _GAP - line * (2 if chart.x.label else 1))
        up = ticks(chart.y, *y, height / size, vertical=True)
        widest = max((self._metrics.horizontalAdvance(tick.label) for tick in up), default=0)
        # In coarse steps, so that the plot does not tremble as its labels change.
        left = (line + _GAP if chart.y.label else 0) + min(12 * math.ceil(widest / 12), self.width() / 3) + _GAP + 1
        width = max(1.0, self.width() - left - 2 * _GAP)
        self._ticks = ticks(chart.x, *x, width / size), up
        self.box.setGeometry(QRectF(round(left), round(top), round(width), round(height)))
        self.viewport().update()

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if hasattr(self, "box"):  # pyqtgraph calls this while it is being built
            self._lay_out()

    def drawBackground(self, painter: QPainter, _exposed: QRectF) -> None:
        colours, area = theme().colours, self.box.geometry()
        painter.fillRect(self.sceneRect(), QColor(colours.base))
        if not self.frame:
            return
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        columns = [(self.pixel_at(tick.position, 0).x(), tick.label) for tick in self._ticks[0]]
        rows = [(self.pixel_at(0, tick.position).y(), tick.label) for tick in self._ticks[1]]
        rules = [(QLineF(x, area.top(), x, area.bottom()), label) for x, label in columns]
        rules += [(QLineF(area.left(), y, area.right(), y), label) for y, label in rows]
        painter.setPen(QColor(colours.grid))
        for is_major in (False, True):
            painter.setOpacity(1 if is_major else 0.4)
            painter.drawLines([rule for rule, label in rules if bool(label) == is_major])
        painter.setPen(QColor(colours.outline))
        painter.drawPolyline([area.topLeft(), area.bottomLeft(), area.bottomRight()])
        painter.setFont(self._font)
        painter.setPen(QColor(colours.muted))
        self._write_ticks(painter, self.frame.chart, columns, rows)
        self._write_axis_labels(painter, self.frame.chart)
        painter.restore()

    def _write_ticks(
        self, painter: QPainter, chart: Chart, columns: list[tuple[float, str]], rows: list[tuple[float, str]]
    ) -> None:
        area, line = self.box.geometry(), self._metrics.height()
        for x, label in columns:
            width = self._metrics.horizontalAdvance(label) + 1
            left = max(0, min(x - width / 2, self.width() - width))
            self._write(painter, QRectF(left, area.bottom() + _GAP / 2, width, line), label)
        margin = line + _GAP if chart.y.label else 0
        for y, label in rows:
            self._write(painter, QRectF(margin, y - line / 2, area.left() - margin - _GAP, line), label, _RIGHT)

    def _write_axis_labels(self, painter: QPainter, chart: Chart) -> None:
        area, line = self.box.geometry(), self._metrics.height()
        self._write(painter, QRectF(area.left(), self.height() - line - 1, area.width(), line), chart.x.label)
        length = min(self.height(), max(area.height(), self._metrics.horizontalAdvance(chart.y.label) + 1))
        painter.rotate(-90)
        self._write(painter, QRectF(-max(length, area.center().y() + length / 2), 0, length, line), chart.y.label)

    def _write(self, painter: QPainter, place: QRectF, text: str, alignment: Qt.AlignmentFlag = _CENTRE) -> None:
        if text:
            shortened = self._metrics.elidedText(text, Qt.TextElideMode.ElideRight, place.width() + 1)
            painter.drawText(place, alignment | Qt.TextFlag.TextSingleLine | Qt.TextFlag.TextDontClip, shortened)

    def drawForeground(self, painter: QPainter, _exposed: QRectF) -> None:
        if not self.frame:
            return
        colours, area, line = theme().colours, self.box.geometry(), self._metrics.height()
        painter.save()
        painter.setClipRect(area)
        painter.setFont(self._font)
        painter.setPen(QColor(colours.muted))
        ground = QColor(colours.base)
        ground.setAlphaF(0.6)
        for caption in place_captions(self.frame, self.view()[0], area.width(), self._metrics.horizontalAdvance):
            width = min(caption.right, area.width()) - caption.left
            place = QRectF(area.left() + caption.left, area.top() + 1 + line * caption.row, width, line)
            painter.fillRect(place, ground)
            self._write(painter, place, caption.text)
        painter.setPen(QColor(colours.text))
        self._write_tags(painter, self.frame)
        painter.setPen(QPen(QColor(colours.accent), 2))
        for position in self.highlighted:
            painter.drawEllipse(self.pixel_at(*position), 6.5, 6.5)
        if self._reading and self._reading.on_mark:
            painter.setPen(QPen(QColor(colours.text), 1.2))
            painter.drawEllipse(self.pixel_at(self._reading.x, self._reading.y), 4.5, 4.5)
        painter.restore()

    def _write_tags(self, painter: QPainter, frame: Frame) -> None:
        area, line = self.box.geometry(), self._metrics.height()

        def width(text: str) -> float:
            return float(min(self._metrics.horizontalAdvance(text), area.width() / 2))

        for tag in place_tags(frame, self.view(), (area.width(), area.height()), line, width):
            place = QRectF(tag.left, tag.middle - line / 2, tag.right - tag.left, line)
            self._write(painter, place.translated(area.topLeft()), tag.text)

    def _read_at(self, pixel: QPointF) -> Reading | None:
        area, (x, y) = self.box.geometry(), self.view()
        if not (self.frame and area.contains(pixel)):
            return None
        size = (x[1] - x[0]) / area.width(), (y[1] - y[0]) / area.height()
        up = pixel.y() - area.top() if self.box.yInverted() else area.bottom() - pixel.y()
        return read(self.frame, x[0] + (pixel.x() - area.left()) * size[0], y[0] + up * size[1], size)

    def _show_reading(self, reading: Reading | None) -> None:
        self._reading = reading
        if reading:
            self.readout.setText(reading.text)
            self.readout.adjustSize()
            at, size = self.pixel_at(reading.x, reading.y).toPoint(), self.readout.size()
            left = at.x() + 14 if at.x() + 14 + size.width() < self.width() else at.x() - 14 - size.width()
            top = at.y() - 8 - size.height() if at.y() - 8 > size.height() else at.y() + 14
            self.readout.move(QPoint(max(0, left), max(0, min(top, self.height() - size.height()))))
        self.readout.setVisible(reading is not None)
        self.viewport().update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        self._show_reading(self._read_at(event.position()) if event.buttons() == Qt.MouseButton.NoButton else None)

    def leaveEvent(self, event: QEvent) -> None:
        super().leaveEvent(event)
        self._show_reading(None)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = event.position()
        if event.button() != Qt.MouseButton.RightButton:  # that opens the menu, which swallows the release
            super().mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.RightButton:
            super().mouseReleaseEvent(event)
        clicked = (
            event.button() == Qt.MouseButton.LeftButton and (event.position() - self._pressed_at).manhattanLength() < 5
        )
        if clicked and (reading := self._read_at(event.position())) and reading.row is not None:
            self.picked.emit(reading.row)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.double_clicked.emit()


def _subject(frame: Frame) -> tuple[object, ...]:
    chart = frame.chart
    return chart.title, chart.x.label, chart.x.scale, chart.y.label, chart.y.scale, frame.x


def _limits(axis: str, view: Range) -> dict[str, float]:
    """Keeps the user near the chart, and short of a zoom at which numbers or painters give out."""
    span = view[1] - view[0]
    return {f"{axis}Min": view[0] - 2 * span, f"{axis}Max": view[1] + 2 * span, f"min{axis.upper()}Range": span * 1e-4}
