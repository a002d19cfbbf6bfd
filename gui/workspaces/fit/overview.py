"""All groups at a glance: a table in which the bad actors stand out, and the chosen ones overlaid."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QEvent, QModelIndex, QObject, Qt, Slot
from PySide6.QtGui import QAction

from engine.analysis import Analysis
from engine.charts import MOST_OVERLAID, Chart, overview_charts
from engine.reports import OVERVIEW_MEANINGS, overview_table
from gui.plots.chart_grid import ChartGrid
from gui.session.analyst import Analyst
from gui.session.worker import Worker
from gui.widgets.report_table import columns_of, rows_of
from gui.widgets.result_table import Cell, Column, ResultTable, Row

_OVERLAID_AT_FIRST, _MANY_GROUPS = 5, 50
_PLOT_COLUMN = Column("Plot", f"Click, or press Space, to overlay a group: up to {MOST_OVERLAID}.", numeric=False)


class Overview(QObject):
    def __init__(self, analyst: Analyst, worker: Worker) -> None:
        super().__init__(analyst)
        self._analyst, self._worker = analyst, worker
        self._by = ""
        self._overlaid: list[str] | None = None  # None until the user has chosen
        self.table, self.charts = ResultTable("Groups"), ChartGrid(worker)
        for text, key, slot in (
            ("Open this group", Qt.Key.Key_Return, self._open),
            ("Overlay this group, or not", Qt.Key.Key_Space, self._toggle),
        ):
            action = QAction(text, self.table, shortcutContext=Qt.ShortcutContext.WidgetShortcut)
            action.setShortcut(key)
            action.triggered.connect(slot)
            self.table.addAction(action)
        self.table.clicked.connect(self._on_clicked)
        self.table.doubleClicked.connect(self._on_double_clicked)
        analyst.changed.connect(self._show)
        for part in (self.table, self.charts):
            part.installEventFilter(self)

    def eventFilter(self, _: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Show:
            self._show()
        return False

    @property
    def overlaid(self) -> list[str]:
        analysis = self._analyst.analysis
        names = [group.name for group in analysis.worst_first] if analysis else []
        first = MOST_OVERLAID if self._by == "mode" else _OVERLAID_AT_FIRST
        return names[:first] if self._overlaid is None else [n for n in self._overlaid if n in names]

    @Slot()
    def _show(self) -> None:
        analysis = self._analyst.analysis
        if not (analysis and analysis.by):
            self._worker.cancel("overview")
            self._worker.cancel("overview/rows")
            self.table.set_rows(())
            self.charts.set_charts([None] * len(self.charts.views))
            return
        if analysis.by != self._by:
            self._by, self._overlaid = analysis.by, None
        if len(analysis.groups) <= _MANY_GROUPS:
            self._fill(_rows(analysis, overlaid := self.overlaid))
        elif self.table.isVisible() or self.charts.isVisible():  # their rows take long enough to be felt
            self._worker.follow("overview/rows", partial(_rows, analysis, overlaid := self.overlaid), self._fill)
        else:
            return
        if self._analyst.findings is None:
            self._worker.follow("overview", partial(overview_charts, analysis, overlaid), self._draw)

    def _fill(self, found: tuple[list[Row], list[Column]]) -> None:
        self.table.set_rows(*found)

    def _draw(self, charts: list[Chart]) -> None:
        self.charts.set_charts(charts)

    @Slot(QModelIndex)
    def _on_clicked(self, index: QModelIndex) -> None:
        if index.column() == 0:
            self._toggle()

    @Slot(QModelIndex)
    def _on_double_clicked(self, index: QModelIndex) -> None:
        if index.column():
            self._open()

    @Slot()
    def _toggle(self) -> None:
        if isinstance(name := self.table.selected_key, str):
            others = [other for other in self.overlaid if other != name]
            self._overlaid = others if name in self.overlaid else [*others, name][-MOST_OVERLAID:]
            self._show()

    @Slot()
    def _open(self) -> None:
        if isinstance(name := self.table.selected_key, str):
            self._analyst.view_group(name)


def _rows(analysis: Analysis, overlaid: list[str]) -> tuple[list[Row], list[Column]]:
    groups = analysis.worst_first
    table = overview_table(groups, analysis.by)
    rows = rows_of(table, [group.name for group in groups])
    return [_marked(row, overlaid) for row in rows], [_PLOT_COLUMN, *columns_of(table, OVERVIEW_MEANINGS)]


def _marked(row: Row, overlaid: list[str]) -> Row:
    name, *figures, caution = row.cells
    place = overlaid.index(name.text) if name.text in overlaid else None
    tick = Cell("☐" if place is None else "☑", "no" if place is None else "yes")
    return Row(row.key, [tick, replace(name, swatch=place), *figures, replace(caution, tone="warning")])
