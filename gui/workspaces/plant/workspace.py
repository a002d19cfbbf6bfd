"""Lays out the plant, and keeps it up to date while findings and plans come in."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, QTimer, Signal, Slot
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSplitter, QVBoxLayout, QWidget

from engine.analysis import Action, Analysis, Site
from engine.base import fold
from engine.plant import usual_split
from engine.reading import Reading, Recipe
from engine.reports import Summary, summarise
from gui.dialogs.labels.dialog import edit_labels
from gui.session.analyst import Analyst
from gui.session.document import Document
from gui.session.worker import Worker
from gui.workspaces.plant.charts import SiteCharts
from gui.workspaces.plant.headline import Headline
from gui.workspaces.plant.tabs import SiteTabs

_MANY_GROUPS, _CALM_MS = 100, 700  # a table of more groups is redrawn no more often


class PlantWorkspace(QWidget):
    export_requested = Signal()
    fit_requested = Signal()

    def __init__(self, document: Document, analyst: Analyst, worker: Worker) -> None:
        super().__init__()
        self._document, self._analyst, self._worker = document, analyst, worker
        self.site: Site | None = None
        self._selected: str | None = None
        self._to_open: str | None = None  # once the lives have been split
        self.headline, self.charts = Headline(document, analyst), SiteCharts(worker)
        self.tabs = SiteTabs(analyst, worker)
        self.table = self.tabs.groups
        self._later = QTimer(self, singleShot=True, interval=_CALM_MS)
        self._lay_out()
        self._connect()

    def showEvent(self, event: QShowEvent) -> None:
        self.table.setFocus()
        self._describe()

    def _lay_out(self) -> None:
        splitter = QSplitter(Qt.Orientation.Vertical, handleWidth=6)
        for place, part in enumerate((self.charts, self.tabs)):
            splitter.addWidget(part)
            splitter.setStretchFactor(place, 1)
        splitter.setSizes([1000, 1050])
        layout = QVBoxLayout(self)
        layout.setContentsMargins(8, 6, 8, 4)
        layout.addWidget(self.headline)
        layout.addWidget(splitter, 1)

    def _connect(self) -> None:
        self._analyst.changed.connect(self._on_changed)
        self._document.loaded.connect(self._start_afresh)
        self._document.split_abandoned.connect(self._describe)
        self._later.timeout.connect(self._describe)
        self.headline.export_button.clicked.connect(self.export_requested)
        self.headline.labels_button.clicked.connect(self._edit_labels)
        self.headline.action_chosen.connect(self._follow_action)
        self.charts.group_picked.connect(self._list_orders)
        self.charts.period_picked.connect(self._list_period)
        self.charts.whole_button.clicked.connect(self._select_none)
        self.charts.enlarged_changed.connect(self.tabs.setHidden)
        self.tabs.split_button.clicked.connect(self._split)
        self.table.selected.connect(self._select)
        self.table.deselected.connect(self._select_none)
        self.table.opened.connect(self._open)
        self.table.orders_wanted.connect(self._list_orders)

    @Slot()
    def _start_afresh(self) -> None:
        self._selected = self._to_open = None
        self.tabs.filter_box.clear()
        self._show(None)

    @Slot()
    def _on_changed(self) -> None:
        if self._to_open and self._analyst.by:
            self._open(self._to_open)
        is_filling_in = self.site and self._analyst.analysis and len(self.site.entries) > _MANY_GROUPS
        if self.isVisible() and not is_filling_in:
            self._describe()
        elif self.isVisible() and not self._later.isActive():
            self._later.start()

    @Slot()
    def _describe(self) -> None:
        reading = self._document.reading
        self.headline.resume_button.setVisible(self._analyst.stopped)
        self.headline.labels_button.setVisible(bool(reading and reading.free_text))
        self.headline.labels_button.setText("Edit labels…" if reading and reading.recipe.labels else "Label from text…")
        self._worker.follow("plant/site", partial(_described, self._analyst.analysis), self._show)

    def _show(self, found: tuple[Site, Summary] | None) -> None:
        self.site = found[0] if found else None
        if found:
            self.headline.show_summary(*found)
            self.tabs.show_notes(found[1])
        else:
            self.headline.show_waiting(
                "Stopped before the failures were counted." if self._analyst.stopped else "Counting…"
            )
        self.tabs.show_site(self.site)
        self.charts.show_site(self.site, self._selected)

    @Slot(object)
    def _select(self, name: str | None) -> None:
        self._selected = name
        self.table.select(name)
        self.tabs.show_controls()
        self.charts.show_site(self.site, name)

    @Slot()
    def _select_none(self) -> None:
        self._select(None)

    @Slot(str)
    def _list_orders(self, name: str) -> None:
        if self.site:
            self._select(name)
            self.tabs.list_orders(self.site.label, name)

    @Slot(int)
    def _list_period(self, period: int) -> None:
        if self.site:
            entry = self.site.entry(self._selected)
            self.tabs.list_orders(self.site.label if entry else "", entry.name if entry else "", period)

    @Slot(object)
    def _follow_action(self, action: Action) -> None:
        if action.is_bad_actor:
            self.tabs.list_orders(action.label, action.name)
        elif action.label:
            self._open(action.name)
        else:
            self.fit_requested.emit()

    @Slot(str)
    def _open(self, name: str) -> None:
        self._to_open = None
        if self.site and self._analyst.by != self.site.label:
            self._split()
            self._to_open = name
        elif group := next((group for group in self._analyst.groups if fold(group.name) == fold(name)), None):
            self._analyst.view_group(group.name)
            self.fit_requested.emit()

    @Slot()
    def _split(self) -> None:
        if self.site:
            self._document.split_by(self.site.label)

    @Slot()
    def _edit_labels(self) -> None:
        def take(recipe: Recipe) -> None:
            is_first = self.site and "component" not in self.site.overview.records
            self._document.read_by(replace(recipe, by="component") if is_first else recipe, "Label from text")

        if reading := self._document.reading:
            edit_labels(self, self._worker, reading, take)


def is_plant(reading: Reading | None) -> bool:
    """Whether it is a log with several assets or components."""
    return bool(reading and usual_split(reading.history))


def _described(analysis: Analysis | None) -> tuple[Site, Summary] | None:
    site = Site.of(analysis) if analysis else None
    return (site, summarise(site)) if site else None
