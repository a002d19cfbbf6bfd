"""Each kind of mark as an item of the scene. For speed, items are reused from one chart to the next."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QBrush, QColor, QPainterPath, QPen
from PySide6.QtWidgets import QGraphicsPathItem

from engine.base import Floats
from engine.charts import Band, Bars, Frame, Line, Mark, Points, Rule, Span, palette
from gui.theme import theme

_WIDTHS = {"bold": 2.4, "normal": 1.5, "faint": 1.0}
_MOST_OUTLINED = 80  # bars; more are so thin that their outlines would hide them
_OPACITIES = {Band: palette.BAND_OPACITY, Span: palette.SPAN_OPACITY}


def pen_for(mark: Line | Rule, pixel_ratio: float = 1.0) -> QPen:
    """Opaque, with a faint line's colour mixed beforehand: only then can a line be drawn in quick segments."""
    if isinstance(mark, Rule):
        width, opacity, dashes = 1.0, 1.0, tuple(palette.DASHED)
    else:
        width, opacity, dashes = _WIDTHS[mark.weight], palette.OPACITY[mark.weight], palette.dashes_of(mark)
    ink, ground = theme().series(mark.colour), QColor(theme().colours.base)
    mixed = opacity * _channels(ink) + (1 - opacity) * _channels(ground)
    pen = QPen(QColor.fromRgbF(*mixed), width * pixel_ratio)
    if dashes:
        pen.setCapStyle(Qt.PenCapStyle.FlatCap)
        pen.setDashPattern([length * max(1, 1.5 / width) for length in dashes])
    return pen


def _channels(colour: QColor) -> Floats:
    return np.array([colour.redF(), colour.greenF(), colour.blueF()])


def fill_for(mark: Band | Bars | Span) -> QBrush:
    colour = theme().series(mark.colour)
    colour.setAlphaF(palette.opacity_of(mark) if isinstance(mark, Bars) else _OPACITIES[type(mark)])
    return QBrush(colour)


def item_type(mark: Mark) -> Any:
    if isinstance(mark, Line | Rule):
        return pg.PlotCurveItem
    return pg.ScatterPlotItem if isinstance(mark, Points) else QGraphicsPathItem


def draw(item: Any, mark: Mark, frame: Frame, pixel_ratio: float) -> None:
    """Makes `item`, of `item_type(mark)`, show the mark."""
    height = frame.y[1] - frame.y[0]
    floor, ceiling = frame.y[0] - 10 * height, frame.y[1] + 10 * height
    match mark:
        case Line():
            _draw_curve(item, *frame.line(mark), pen_for(mark, pixel_ratio))
        case Rule():
            _draw_curve(item, frame.across([mark.x, mark.x]), np.array([floor, ceiling]), pen_for(mark, pixel_ratio))
        case Points():
            _draw_points(item, mark, frame, pixel_ratio)
        case Band():
            _draw_area(item, mark, list(frame.outlines(mark)))
        case Bars():
            _draw_area(item, mark, [frame.bars(mark)])
            if len(mark.heights) <= _MOST_OUTLINED:
                item.setPen(pg.mkPen(theme().colours.base, width=pixel_ratio))
        case Span():
            x = frame.across([mark.start, mark.start, mark.end, mark.end])
            _draw_area(item, mark, [(x, np.array([floor, ceiling, ceiling, floor]))])


def _draw_curve(item: Any, x: Floats, y: Floats, pen: QPen) -> None:
    pen.setCosmetic(True)
    # Qt strokes a wide antialiased path very slowly, and its separate segments quickly. Dashes need the path.
    in_segments = pen.widthF() > 1 and pen.style() == Qt.PenStyle.SolidLine
    item.setSegmentedLineMode("on" if in_segments else "off")
    item.setData(x, y, pen=pen, connect="finite", antialias=True)


def _draw_points(item: Any, mark: Points, frame: Frame, pixel_ratio: float) -> None:
    x, y, _ = frame.points(mark)
    colour, is_ring = theme().series(mark.colour), mark.symbol == "ring"
    size = (5.5 if len(x) < 300 else 3.5) + (1.5 if mark.symbol == "cross" else 0)
    item.setPen(pg.mkPen(colour, width=1.2 * pixel_ratio) if is_ring else None, update=False)
    item.setBrush(None if is_ring else colour, update=False)
    item.setSymbol("x" if mark.symbol == "cross" else "o", update=False)
    item.setSize(size, update=False)
    item.setData(x=x, y=y, antialias=True)


def _draw_area(item: Any, mark: Band | Bars | Span, outlines: list[tuple[Floats, Floats]]) -> None:
    path = QPainterPath()
    for x, y in outlines:
        path.addPath(pg.arrayToQPath(x, y))
    item.setPath(path)
    item.setBrush(fill_for(mark))
    item.setPen(Qt.PenStyle.NoPen)
