"""Several charts side by side, any of which can take the whole space."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal, Slot
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QGridLayout, QWidget

from engine.charts import Chart
from gui.plots.chart_view import ChartView
from gui.session.worker import Worker

_TURN_MS = 35


class ChartGrid(QWidget):
    row_picked = Signal(int)
    enlarged_changed = Signal(bool)

    def __init__(self, worker: Worker, columns: int = 2, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._worker = worker
        self._columns = columns
        self._row: int | None = None
        self.views: list[ChartView] = []
        self.enlarged: int | None = None
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setSpacing(6)

    def set_charts(self, charts: Sequence[Chart | None], in_turn: bool = False) -> None:
        """One view for each; None leaves its view blank. Drawn `in_turn`, they never hold the window up for long."""
        if len(charts) != len(self.views):
            self._resize(len(charts))
        for place, (view, chart) in enumerate(zip(self.views, charts)):
            if chart is not view.chart:
                view.set_chart(chart, after_ms=in_turn * (1 + place) * _TURN_MS)

    def set_columns(self, columns: int) -> None:
        self._columns = columns
        self._arrange()

    def highlight_row(self, row: int | None) -> None:
        self._row = row
        for view in self.views:
            view.highlight_row(row)

    def enlarge(self, index: int | None) -> None:
        """None restores the grid, as Escape does."""
        self.enlarged = index
        self._arrange()
        self.enlarged_changed.emit(index is not None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.enlarged is not None:
            self.enlarge(None)
        else:
            super().keyPressEvent(event)

    def _resize(self, count: int) -> None:
        while len(self.views) > count:
            view = self.views.pop()
            self._grid.removeWidget(view)
            view.hide()
            view.deleteLater()
        while len(self.views) < count:
            view = ChartView(self._worker, self)
            view.highlight_row(self._row)
            view.row_picked.connect(self.row_picked)
            view.enlarge_requested.connect(self._toggle)
            self.views.append(view)
        self.enlarge(self.enlarged if self.enlarged is not None and self.enlarged < count else None)

    def _arrange(self) -> None:
        shown = self.views if self.enlarged is None else [self.views[self.enlarged]]
        columns = max(1, min(self._columns, len(shown)))
        for view in self.views:
            self._grid.removeWidget(view)
            view.set_enlarged(self.enlarged is not None if len(self.views) > 1 else None)
        for place, view in enumerate(shown):
            row, column = divmod(place, columns)
            self._grid.addWidget(view, row, column, 1, columns - column if view is shown[-1] else 1)
        for row in range(self._grid.rowCount()):
            self._grid.setRowStretch(row, int(row * columns < len(shown)))
        for column in range(self._grid.columnCount()):
            self._grid.setColumnStretch(column, int(column < columns))
        for view in self.views:
            view.setVisible(view in shown)

    @Slot()
    def _toggle(self) -> None:
        index = next(index for index, view in enumerate(self.views) if view is self.sender())
        self.enlarge(index if self.enlarged is None else None)
        self.views[index].setFocus()
