"""The short line that stands for a model in a list."""

from functools import cache

from PySide6.QtCore import QLineF, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPen, QPixmap

from engine.charts import palette
from gui.theme import theme


def swatch(place: int) -> QIcon:
    """In the present theme's colour for that place in the palette, and with its dashes."""
    return _swatch(place, theme().dark)


@cache
def _swatch(place: int, dark: bool) -> QIcon:
    pixmap = QPixmap(64, 64)
    pixmap.fill(Qt.GlobalColor.transparent)
    pen = QPen(QColor(palette.colour(place, dark)), 16, c=Qt.PenCapStyle.FlatCap)
    if dashes := palette.dashes(place):
        pen.setDashPattern([length / 3 for length in dashes])  # shortened, so that a whole pattern shows
    with QPainter(pixmap) as painter:
        painter.setPen(pen)
        painter.drawLine(QLineF(0, 32, 64, 32))
    icon = QIcon(pixmap)
    icon.addPixmap(pixmap, QIcon.Mode.Selected)  # or Qt would tint it
    return icon
