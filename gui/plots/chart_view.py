"""One chart, live: its title, plot and legend, and what can be done with it."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSize, Qt, QTimer, Signal, Slot
from PySide6.QtGui import QAction, QContextMenuEvent, QImage, QKeyEvent, QKeySequence, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QApplication, QFrame, QHBoxLayout, QMenu, QSizePolicy, QToolButton, QVBoxLayout, QWidget

from engine.charts import Axis, Bars, Chart, Points, Range, forward, inverse, legend_marks, picture, save_picture, thin
from gui.messages import tooltip
from gui.plots.canvas import Canvas
from gui.plots.legend import Legend
from gui.session.worker import Worker
from gui.theme import icon, theme
from gui.widgets.label import ElidedLabel, Label
from gui.widgets.saving import ask_save_path
from gui.widgets.shortcuts import OwnShortcuts

_PICTURES = {"png": "PNG image", "svg": "SVG drawing", "pdf": "PDF document"}
_PANS = {Qt.Key.Key_Left: (-0.1, 0), Qt.Key.Key_Right: (0.1, 0), Qt.Key.Key_Up: (0, 0.1), Qt.Key.Key_Down: (0, -0.1)}
_ZOOMS = {Qt.Key.Key_Plus: 1.25, Qt.Key.Key_Equal: 1.25, Qt.Key.Key_Minus: 0.8}


class ChartView(QFrame):
    """The wheel or + and − zoom, dragging or the arrow keys pan, Home resets and Enter enlarges."""

    row_picked = Signal(int)  # from the `rows` of the point or bar that was clicked
    enlarge_requested = Signal()

    def __init__(self, worker: Worker, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._worker = worker
        self.chart: Chart | None = None
        self._row: int | None = None
        self._drawn = True
        self._later = QTimer(self, singleShot=True)
        self._later.timeout.connect(self._draw)
        self.title = ElidedLabel(bold=True)
        self.message = Label(tone="muted", wrap=True)
        self.canvas = Canvas(self)
        self.legend = Legend(self)
        self._menu = QMenu(self)
        self.copy_action = self._add_action("Copy image", self.copy_image, QKeySequence.StandardKey.Copy)
        self.save_action = self._add_action("Save as PNG, SVG or PDF…", self.save_as)
        self.reset_action = self._add_action("Reset zoom", self.canvas.reset_zoom, Qt.Key.Key_Home)
        self.enlarge_action = self._add_action("Enlarge", self.enlarge_requested.emit, Qt.Key.Key_Return)
        self._reset_button = _button("reset", "Reset zoom (Home)", self.reset_action.trigger)
        self._menu_button = _button("menu", "Copy or save this chart", self._open_menu)
        self._enlarge_button = _button("enlarge", "", self.enlarge_action.trigger)
        OwnShortcuts(self)
        self._lay_out()
        self.canvas.picked.connect(self.row_picked)
        self.canvas.double_clicked.connect(self.enlarge_action.trigger)
        self.canvas.zoom_changed.connect(self._update_controls)
        theme().changed.connect(self._draw)
        self.set_enlarged(None)
        self.set_chart(None)

    def set_chart(self, chart: Chart | None, after_ms: int = 0) -> None:
        """A view that is hidden puts off drawing until it is shown. A new subject blanks the view meanwhile."""
        if not (chart and self.chart and chart.title == self.chart.title):
            self._show_canvas(False)
        self.chart = chart
        title, caption = (chart.title, chart.caption) if chart else ("", "")
        has_marks = bool(chart and chart.marks)
        self.title.setText(title)
        self.title.setToolTip(tooltip(f"{title}\n{caption}".strip()))
        self.setAccessibleName(title)
        self.setAccessibleDescription(caption)
        self.message.setText("" if has_marks else caption)
        self._update_controls()
        if not (after_ms and has_marks):
            self._draw()
        elif not self._later.isActive():
            self._later.start(after_ms)

    def add_control(self, control: QWidget) -> None:
        """Beside the title."""
        self._heading.insertWidget(1, control)

    def highlight_row(self, row: int | None) -> None:
        """Rings the points that stand for that row, in this chart and the next."""
        self._row = row
        self.canvas.highlighted = [] if row is None or self.chart is None else _positions_of(row, self.chart)
        self.canvas.viewport().update()

    def set_enlarged(self, enlarged: bool | None) -> None:
        """Which way the enlarge button points. None, as at first, hides it."""
        text = "Restore" if enlarged else "Enlarge"
        self.enlarge_action.setText(text)
        self.enlarge_action.setVisible(enlarged is not None)
        self._enlarge_button.setIcon(icon(text.lower()))
        self._enlarge_button.setToolTip(f"{text} (double-click)")
        self._enlarge_button.setAccessibleName(text)
        self._enlarge_button.setVisible(enlarged is not None)

    def chart_in_view(self) -> Chart | None:
        """The chart, limited to what the user has zoomed in on."""
        if not (self.chart and self.canvas.zoomed):
            return self.chart
        x, y = self.canvas.view()
        return replace(self.chart, x=_limited(self.chart.x, x), y=_limited(self.chart.y, y))

    @Slot()
    def copy_image(self) -> None:
        if chart := self.chart_in_view():
            self._worker.submit(
                "copy chart",
                [partial(picture, chart, "png")],
                title="Copying the chart",
                on_result=lambda _, png: QApplication.clipboard().setImage(QImage.fromData(png)),
            )

    @Slot()
    def save_as(self) -> None:
        if (chart := self.chart_in_view()) and (path := ask_save_path(self, "Save chart", chart.title, _PICTURES)):
            self._worker.submit(f"save {path}", [partial(save_picture, chart, path)], title=f"Saving {path.name}")

    def sizeHint(self) -> QSize:
        return QSize(420, 280)

    def minimumSizeHint(self) -> QSize:
        return QSize(200, 130)

    def showEvent(self, event: QShowEvent) -> None:
        if not self._drawn:
            self._draw()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fill_legend()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self._menu.popup(event.globalPos())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _PANS:
            self.canvas.pan(*_PANS[Qt.Key(event.key())])
        elif event.key() in _ZOOMS:
            self.canvas.zoom(_ZOOMS[Qt.Key(event.key())])
        else:
            super().keyPressEvent(event)

    def _lay_out(self) -> None:
        self.setProperty("card", True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.message.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.message.setMargin(10)
        heading = self._heading = QHBoxLayout()
        heading.addWidget(self.title, 1)
        for button in (self._reset_button, self._menu_button, self._enlarge_button):
            heading.addWidget(button)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(7, 2, 3, 3)
        layout.setSpacing(0)
        layout.addLayout(heading)
        layout.addWidget(self.message, 1)
        layout.addWidget(self.canvas, 1)
        layout.addWidget(self.legend)

    def _add_action(
        self, text: str, slot: Callable[[], object], shortcut: QKeySequence.StandardKey | Qt.Key | None = None
    ) -> QAction:
        action = self._menu.addAction(text)
        action.triggered.connect(slot)
        if shortcut is not None:
            action.setShortcut(QKeySequence(shortcut))
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            self.addAction(action)
        return action

    @Slot()
    def _open_menu(self) -> None:
        self._menu.popup(self._menu_button.mapToGlobal(self._menu_button.rect().bottomLeft()))

    @Slot()
    def _update_controls(self) -> None:
        has_marks = bool(self.chart and self.chart.marks)
        for control in (self.copy_action, self.save_action, self._menu_button):
            control.setEnabled(has_marks)
        self.reset_action.setEnabled(has_marks and self.canvas.zoomed)
        self._reset_button.setVisible(has_marks and self.canvas.zoomed)

    @Slot()
    def _draw(self) -> None:
        self._later.stop()
        self._show_canvas(bool(self.chart and self.chart.marks))
        self._drawn = self.isVisible()
        if self._drawn and self.chart and self.chart.marks:
            self._fill_legend()
            self.canvas.show_chart(thin(self.chart))
            self.highlight_row(self._row)

    def _show_canvas(self, shown: bool) -> None:
        self.message.setVisible(not shown)
        self.canvas.setVisible(shown)
        self.legend.setVisible(shown)

    def _fill_legend(self) -> None:
        self.legend.set_entries(legend_marks(self.chart) if self.chart else (), 0.16 * self.height() - 10)


def _button(icon_name: str, tip: str, slot: Callable[[], object]) -> QToolButton:
    button = QToolButton()
    button.setIcon(icon(icon_name))
    button.setFixedSize(20, 20)
    button.setToolTip(tip)
    button.setAccessibleName(tip)
    button.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # the view itself takes the keys, and has a menu
    button.clicked.connect(slot)
    return button


def _limited(axis: Axis, view: Range) -> Axis:
    low, high = inverse(axis.scale, view).tolist()
    return replace(axis, limits=(low, high))


def _positions_of(row: int, chart: Chart) -> list[tuple[float, float]]:
    found: list[tuple[float, float]] = []
    for mark in (mark.tips if isinstance(mark, Bars) else mark for mark in chart.marks):
        if isinstance(mark, Points) and mark.rows is not None:
            chosen = mark.rows == row
            found += zip(
                forward(chart.x.scale, mark.x[chosen]).tolist(), forward(chart.y.scale, mark.y[chosen]).tolist()
            )
    return [(x, y) for x, y in found if math.isfinite(x + y)]
