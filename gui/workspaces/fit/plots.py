"""The live plots, and the choice of which to show."""

from collections.abc import Callable
from functools import partial
from itertools import combinations

from PySide6.QtCore import QSettings, Signal, Slot
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QMenu, QVBoxLayout, QWidget

from engine.analysis import Assessment, Findings
from engine.charts import PLOTS, PROCESS_PLOTS, TITLE, USUAL_PLOTS, Chart, contour_chart, contour_parameters, fit_charts
from gui.plots.chart_grid import ChartGrid
from gui.session.analyst import Analyst
from gui.session.document import Document
from gui.session.worker import Worker
from gui.widgets.controls import button

_SETTING = "view/plots"
_TALL = 900  # pixels of screen, from which two rows of plots can be read
_CONTOUR = "contour"
_TITLES = {kind: plot.title for kind, plot in PLOTS.items()} | {_CONTOUR: TITLE}


class Plots(QWidget):
    chosen = Signal()

    def __init__(self, document: Document, analyst: Analyst, worker: Worker) -> None:
        super().__init__()
        self._document, self._analyst, self._worker = document, analyst, worker
        self._charts: dict[str, Chart] = {}
        self._subject: object = None  # what the charts are of
        self._contoured: tuple[Assessment | None, tuple[str, ...]] | None = None
        self._pair: tuple[str, ...] = ()
        self._process_of: Callable[[Findings], Findings] | None = None
        self.grid = ChartGrid(worker)
        self.menu = QMenu("&Plots", self)
        self.choices = {kind: self._checkable(title) for kind, title in _TITLES.items()}
        self._pairs = self.menu.addMenu("Parameters of the contours")
        self.menu.addSeparator()
        self.printed = self._checkable("The paper's printed fit, for an example")
        self.button = button("Plots", "Choose the plots. Double-click one to enlarge it")
        self.button.setMenu(self.menu)
        saved = str(QSettings().value(_SETTING, "")).split()
        for kind in [kind for kind in saved if kind in _TITLES] or USUAL_PLOTS[: self._room()]:
            self.choices[kind].setChecked(True)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.grid)
        self._pairs.aboutToShow.connect(self._list_pairs)
        analyst.changed.connect(self._request)

    @property
    def kinds(self) -> list[str]:
        return list(PROCESS_PLOTS) if self._process_of else self._ticked

    @property
    def _ticked(self) -> list[str]:
        return [kind for kind, action in self.choices.items() if action.isChecked()]

    def show_process(self, process_of: Callable[[Findings], Findings] | None) -> None:
        """The plots of a process in place of the chosen ones, or with None those again."""
        if process_of or self._process_of:
            self._process_of = process_of
            self._request()

    def _room(self) -> int:
        return 4 if self.screen().availableGeometry().height() >= _TALL else 2

    def _checkable(self, title: str) -> QAction:
        action = self.menu.addAction(title)
        action.setCheckable(True)
        action.triggered.connect(self._on_chosen)
        return action

    @Slot()
    def _on_chosen(self) -> None:
        if not self._ticked:
            self.choices[USUAL_PLOTS[0]].setChecked(True)
        QSettings().setValue(_SETTING, " ".join(self._ticked))
        self.chosen.emit()
        self._request()

    @Slot()
    def _list_pairs(self) -> None:
        self._pairs.clear()
        findings, group = self._analyst.findings, QActionGroup(self._pairs)
        pairs = list(combinations(contour_parameters(findings.chosen if findings else None), 2))
        for pair in pairs:
            action = group.addAction(" and ".join(pair))
            action.setCheckable(True)
            action.setChecked(pair == (self._pair if self._pair in pairs else pairs[0]))
            action.triggered.connect(partial(self._choose_pair, pair))
        self._pairs.addActions(group.actions())
        if not pairs:
            self._pairs.addAction("The selected model has no two").setEnabled(False)

    def _choose_pair(self, pair: tuple[str, ...]) -> None:
        self._pair = pair
        self.choices[_CONTOUR].setChecked(True)
        self._on_chosen()

    @Slot()
    def _request(self) -> None:
        findings, example = self._analyst.findings, self._document.example
        self.printed.setEnabled(bool(example and example.printed))
        if (subject := findings and findings.group) is not self._subject:
            self._subject, self._charts, self._contoured = subject, {}, None
            self.grid.highlight_row(None)
            for channel in ("plots", "plots/contour"):
                self._worker.cancel(channel)
            self._draw({})
        if findings is None:
            return
        findings = self._process_of(findings) if self._process_of else findings
        kinds = [kind for kind in self.kinds if kind != _CONTOUR]
        shown = example if self.printed.isChecked() else None
        self._worker.follow("plots", partial(fit_charts, kinds, findings, shown), self._draw)
        chosen, (old, pair) = findings.chosen if findings.is_fitted else None, self._contoured or (None, None)
        if _CONTOUR in self.kinds and ((chosen and chosen.fit) is not (old and old.fit) or pair != self._pair):
            self._contoured = chosen, self._pair
            self._charts.pop(_CONTOUR, None)
            calls = [partial(contour_chart, chosen, findings.data, self._pair)] if findings.is_fitted else []
            self._worker.submit("plots/contour", calls, on_result=self._draw_contour)

    def _draw_contour(self, _: int, chart: Chart) -> None:
        self._draw({_CONTOUR: chart})

    def _draw(self, charts: dict[str, Chart]) -> None:
        kinds = self.kinds
        self._charts = {kind: chart for kind, chart in (self._charts | charts).items() if kind in kinds}
        if _CONTOUR not in kinds:
            self._contoured = None
        shown = [self._charts.get(kind) or Chart.blank(_TITLES[kind], "") for kind in kinds]
        self.grid.set_charts(shown, in_turn=True)
        self.grid.set_columns(2 if len(kinds) <= 4 else 3 if len(kinds) <= 9 else 4)
