"""Below the charts: the table of actions, the bad actors, the orders behind what was picked, and the notes."""

from functools import partial

from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QTabWidget, QVBoxLayout, QWidget

from engine.analysis import Site
from engine.base import Note
from engine.charts import Chart, bad_actors_chart
from engine.reports import BAD_ACTOR_MEANINGS, Summary, Table, bad_actors_table, orders_table
from gui.plots.chart_view import ChartView
from gui.session.analyst import Analyst
from gui.session.worker import Worker
from gui.widgets.controls import button, named
from gui.widgets.forms import scrolling
from gui.widgets.label import ElidedLabel
from gui.widgets.notes import NotesList
from gui.widgets.report_table import columns_of, rows_of
from gui.widgets.result_table import Column, ResultTable, Row
from gui.workspaces.plant.groups import GroupsTable

_NO_ORDERS = "Pick a bar or a point, or press Space on a row, to see the orders behind it."
_ACTIONS, _BAD_ACTORS, _ORDERS, _NOTES = range(4)
_Listing = tuple[str, list[Row], list[Column]]


class SiteTabs(QTabWidget):
    def __init__(self, analyst: Analyst, worker: Worker) -> None:
        super().__init__()
        self._worker = worker
        self._site: Site | None = None
        self.groups, self.orders = GroupsTable(analyst, worker), ResultTable("Orders")
        self.bad_actors, self.fleet = ResultTable("Bad actors"), ChartView(worker)
        self.orders_note, self.bad_actors_note = ElidedLabel(_NO_ORDERS), ElidedLabel()
        self.notes = NotesList(on_cure=analyst.cure)
        self.filter_box = named("Filter", QLineEdit(placeholderText="Filter…", clearButtonEnabled=True))
        self.costs_button = button("Use the log's costs", "Plan each group with the mean costs that the log shows")
        self.split_button = button("Find each one's pattern", "Fit each group on its own, and plan for it")
        self.open_button = button("Open in Fit", "See the models and the lives of the selected row (Enter)")
        self.copy_button = button("Copy", "Copy the table, for a spreadsheet (Ctrl+C)")
        self._lay_out()
        self.filter_box.textChanged.connect(self._filter)
        self.costs_button.clicked.connect(self.groups.take_suggestions)
        self.open_button.clicked.connect(self.groups.open_selected)
        self.copy_button.clicked.connect(self._copy)
        self.bad_actors.activated.connect(self._pick_bad_actor)
        self.fleet.row_picked.connect(self._pick_asset)
        self.currentChanged.connect(self.show_controls)

    def show_site(self, site: Site | None) -> None:
        is_new = not (site and self._site and site.overview is self._site.overview)
        self._site = site
        self.groups.show_site(site)
        self.show_controls()
        if is_new:
            self._worker.cancel("plant/orders")
            self._show_orders((_NO_ORDERS, [], []))
            self.setCurrentIndex(_ACTIONS)
        if site and is_new:
            count = len(site.overview.bad_actors)
            self.setTabVisible(_BAD_ACTORS, len(site.overview.records.get("asset", ())) > 1)
            self.setTabText(_BAD_ACTORS, f"Bad actors ({count:,})" if count else "Bad actors")
            self._worker.follow("plant/bad actors", partial(_bad_actors, site), self._show_bad_actors)

    def show_notes(self, summary: Summary) -> None:
        self.notes.set_notes([*(Note("change", text) for text in summary.changes), *summary.notes])
        self.setTabText(_NOTES, f"Notes  ▲ {len(summary.cautions)}" if summary.cautions else "Notes")

    def list_orders(self, label: str, name: str, period: int | None = None) -> None:
        if site := self._site:
            self.orders_note.setText("Looking them up…")
            self.setCurrentIndex(_ORDERS)
            self._worker.follow("plant/orders", partial(_orders, site, label, name, period), self._show_orders)

    @Slot()
    def show_controls(self) -> None:
        site, on_actions = self._site, self.currentIndex() == _ACTIONS
        self.split_button.setVisible(on_actions and site is not None and not site.is_split)
        self.costs_button.setVisible(on_actions and any(self.groups.with_suggestions()))
        self.open_button.setVisible(on_actions)
        self.open_button.setEnabled(self.groups.selected_key is not None)
        for control in (self.filter_box, self.copy_button):
            control.setEnabled(self.currentIndex() != _NOTES)

    def _lay_out(self) -> None:
        beside = QHBoxLayout(bad_actors := QWidget())
        beside.setContentsMargins(0, 4, 0, 0)
        beside.addWidget(_under(self.bad_actors_note, self.bad_actors), 2)
        beside.addWidget(self.fleet, 1)
        self.notes.setContentsMargins(8, 8, 8, 8)
        self.addTab(self.groups, "Actions")
        self.addTab(bad_actors, "Bad actors")
        self.addTab(_under(self.orders_note, self.orders), "Orders")
        self.addTab(scrolling(self.notes), "Notes")
        controls = QHBoxLayout(corner := QWidget())
        controls.setContentsMargins(0, 0, 0, 0)
        self.filter_box.setFixedWidth(170)
        for control in (self.split_button, self.costs_button, self.open_button, self.copy_button, self.filter_box):
            controls.addWidget(control)
        self.setCornerWidget(corner, Qt.Corner.TopRightCorner)

    def _show_orders(self, listing: _Listing) -> None:
        self.orders_note.setText(listing[0])
        self.orders.set_rows(*listing[1:])
        self.orders.scrollToTop()

    def _show_bad_actors(self, found: tuple[_Listing, Chart]) -> None:
        (note, rows, columns), chart = found
        self.bad_actors_note.setText(note)
        self.bad_actors.set_rows(rows, columns)
        self.fleet.set_chart(chart)

    @Slot(str)
    def _filter(self, search: str) -> None:
        for table in (self.groups, self.bad_actors, self.orders):
            table.set_filter(search)

    @Slot()
    def _copy(self) -> None:
        (self.groups, self.bad_actors, self.orders)[self.currentIndex()].copy()

    @Slot()
    def _pick_bad_actor(self) -> None:
        self.list_orders("asset", self.bad_actors.rows[self.bad_actors.currentIndex().row()].cells[0].text)

    @Slot(int)
    def _pick_asset(self, place: int) -> None:
        if self._site:
            self.list_orders("asset", list(self._site.overview.fleet)[place])


def _under(note: QWidget, table: QWidget) -> QWidget:
    column = QVBoxLayout(page := QWidget())
    column.setContentsMargins(0, 4, 0, 0)
    note.setContentsMargins(6, 0, 0, 0)
    column.addWidget(note)
    column.addWidget(table, 1)
    return page


def _listing(table: Table, meanings: dict[str, str]) -> _Listing:
    return table.note, rows_of(table), columns_of(table, meanings)


def _orders(site: Site, label: str, name: str, period: int | None) -> _Listing:
    table = orders_table(site, label, name, period)
    return _listing(table, dict.fromkeys(table.headers, "As the log has it. Rows that were merged are one order."))


def _bad_actors(site: Site) -> tuple[_Listing, Chart]:
    table = bad_actors_table(site)
    return _listing(table.without_empty_columns() if table.rows else table, BAD_ACTOR_MEANINGS), bad_actors_chart(site)
