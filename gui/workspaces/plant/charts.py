"""The plant's three charts, and the orders behind whatever is picked in them."""

from functools import partial

from PySide6.QtCore import Signal, Slot
from PySide6.QtWidgets import QComboBox

from engine.analysis import Site
from engine.charts import Chart, pareto_chart, periods_chart, severity_chart
from engine.plant import Measure
from gui.messages import tooltip
from gui.plots.chart_grid import ChartGrid
from gui.session.worker import Worker
from gui.widgets.controls import button, named


class SiteCharts(ChartGrid):
    group_picked = Signal(str)
    period_picked = Signal(int)

    def __init__(self, worker: Worker) -> None:
        super().__init__(worker, columns=3)
        self._site: Site | None = None
        self._selected: str | None = None
        self._drawn_for: tuple[object, ...] = ()
        self.set_charts([None] * 3)
        self.pareto, self.severity, self.periods = self.views
        self.measure_box = named("Pareto by", QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents))
        self.measure_box.setToolTip(tooltip("What the bars measure"))
        self.measure_box.setProperty("bare", True)
        self.whole_button = button("Whole plant", "Show the failures of the whole plant again (Esc in the table)")
        self.whole_button.setProperty("entry", True)
        self.whole_button.setProperty("bare", True)
        self.pareto.add_control(self.measure_box)
        self.periods.add_control(self.whole_button)
        self.whole_button.hide()
        self.measure_box.activated.connect(self._draw)
        self.pareto.row_picked.connect(self._pick_group)
        self.severity.row_picked.connect(self._pick_group)
        self.periods.row_picked.connect(self.period_picked)

    def show_site(self, site: Site | None, selected: str | None) -> None:
        if site and not (self._site and self._site.overview is site.overview):
            self.measure_box.clear()
            for measure in site.overview.measures:
                self.measure_box.addItem(f"by {measure}", measure)
            self.measure_box.setCurrentIndex(max(0, self.measure_box.findData(site.measure)))
            self.measure_box.setVisible(self.measure_box.count() > 1)
        self._site, self._selected = site, selected
        self._draw()

    @Slot()
    def _draw(self) -> None:
        """Most findings that arrive change none of the charts."""
        site, measure = self._site, self.measure_box.currentData()
        if site is None:
            self._worker.cancel("plant/charts")
            self._drawn_for = ()
            self.set_charts([None] * 3)
            return
        entry = site.entry(self._selected)
        development = site.development_of(entry)
        place = site.entries.index(entry) if entry else None
        self.severity.highlight_row(place)
        self.whole_button.setVisible(entry is not None)
        subject = (id(site.overview), site.label, measure, place, id(development.outlook), id(development.change))
        if subject != self._drawn_for:
            self._drawn_for = subject
            self._worker.follow("plant/charts", partial(_charts, site, measure, self._selected), self._show_charts)

    def _show_charts(self, charts: list[Chart | None]) -> None:
        self.set_charts(charts, in_turn=True)

    @Slot(int)
    def _pick_group(self, place: int) -> None:
        if self._site and place < len(self._site.entries):
            self.group_picked.emit(self._site.entries[place].name)


def _charts(site: Site, measure: Measure, selected: str | None) -> list[Chart | None]:
    return [pareto_chart(site, measure), severity_chart(site), periods_chart(site, site.entry(selected))]
