"""The Simulate workspace: the forms on the left, and on the right a sample or the studies."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, QTimer, Signal, Slot
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QTabWidget, QVBoxLayout, QWidget

from engine.base import InputError
from engine.models import Distribution
from engine.simulation import FEWEST_UNITS, MOST_UNITS, Design
from gui.messages import show_error, tooltip
from gui.session.document import Document
from gui.session.worker import Worker
from gui.widgets.forms import Form, scrolling, seed_field, whole
from gui.widgets.number_field import NumberField
from gui.workspaces.simulate.censoring_form import CensoringForm
from gui.workspaces.simulate.cluster_dialog import ClusterDialog
from gui.workspaces.simulate.sample_page import SamplePage
from gui.workspaces.simulate.study_form import StudyForm
from gui.workspaces.simulate.study_page import StudyPage
from gui.workspaces.simulate.study_runner import StudyRunner
from gui.workspaces.simulate.truth_form import TruthForm

_SIDE_WIDTH = 320


class SimulateWorkspace(QWidget):
    sample_ready = Signal(object)  # a Source, for the data table

    def __init__(self, document: Document, worker: Worker, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document, self._worker = document, worker
        self._sample: object = None  # the last that was sent to Fit
        self.runner = StudyRunner(worker, self)
        self.truth = TruthForm(worker)
        self.test = CensoringForm()
        self.sample_form = Form("The sample")
        self.units = NumberField("Units", 50, low=FEWEST_UNITS, high=MOST_UNITS, whole=True)
        self.seed = seed_field()
        self.again_button = QPushButton("Draw another")
        self.study_form = StudyForm()
        self.run_button = QPushButton()
        self.cluster_button = QPushButton()
        self.sample_page = SamplePage(worker)
        self.study_page = StudyPage(document, worker)
        self.tabs = QTabWidget()
        self._stale = True  # the sample does not match the forms
        self._redraw = QTimer(self, singleShot=True, interval=0)  # several changes at once draw one sample
        self._lay_out()
        self._connect()
        self._show_running(False)
        self._show_cluster()
        self._switch_page()

    def set_custom_models(self, ids: Sequence[str]) -> None:
        self.truth.picker.set_custom_models(ids)

    def offer_fit(self, life: Distribution | None, unit: str) -> None:
        """The fit that the user can start from."""
        self.truth.offer_fit(life, unit)
        if self.isVisible():
            self.truth.follow_fit()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.truth.follow_fit()
        self._redraw.start()

    def _lay_out(self) -> None:
        self.sample_form.add("Units", "How many units are put on test.", self.units)
        self.sample_form.add("Seed", "The same seed always gives the same sample.", self.seed, self.again_button)
        self.again_button.setToolTip("Draw with the next seed")
        self.run_button.setProperty("primary", True)
        self.tabs.addTab(self.sample_page, "One sample")
        self.tabs.addTab(self.study_page, "Study of many samples")

        forms = QWidget()
        column = QVBoxLayout(forms)
        column.setContentsMargins(0, 0, 6, 0)
        for form in (self.truth, self.test, self.sample_form, self.study_form):
            column.addWidget(form)
        column.addStretch()
        scroller = scrolling(forms)
        scroller.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scroller.setFixedWidth(max(_SIDE_WIDTH, 46 * self.fontMetrics().averageCharWidth()))

        buttons, side, layout = QHBoxLayout(), QVBoxLayout(), QHBoxLayout(self)
        buttons.setContentsMargins(0, 0, 6, 0)
        buttons.addWidget(self.run_button, 1)
        buttons.addWidget(self.cluster_button)
        side.addWidget(scroller, 1)
        side.addLayout(buttons)
        layout.setContentsMargins(10, 6, 8, 8)
        layout.addLayout(side)
        layout.addWidget(self.tabs, 1)

    def _connect(self) -> None:
        for changed in (self.truth.changed, self.test.changed, self.units.value_changed, self.seed.value_changed):
            changed.connect(self._outdate_sample)
        self._redraw.timeout.connect(self._draw_sample)
        self.again_button.clicked.connect(self._next_seed)
        self.sample_page.sample_ready.connect(self._send_sample)
        self._document.loaded.connect(self._on_loaded)
        self.truth.design_chosen.connect(self._take_design)
        self.tabs.currentChanged.connect(self._switch_page)
        self.run_button.clicked.connect(self._run_or_stop)
        self.cluster_button.clicked.connect(self._ask_for_cluster)
        self.runner.running_changed.connect(self._show_running)
        self.runner.running_changed.connect(self.study_page.note_start)
        self.runner.grew.connect(self.study_page.show_growing)
        self.runner.ended.connect(self.study_page.keep)

    @Slot(object)
    def _send_sample(self, source: object) -> None:
        self._sample = source
        self.sample_ready.emit(source)

    @Slot()
    def _on_loaded(self) -> None:
        """The fit of a sample must not replace the truth that it was drawn from."""
        self.truth.set_following(self._sample not in self._document.project.sources)

    @Slot()
    def _switch_page(self) -> None:
        for_study = self.tabs.currentWidget() is self.study_page
        self.truth.set_for_study(for_study)
        self.sample_form.setVisible(not for_study)
        for widget in (self.study_form, self.run_button, self.cluster_button):
            widget.setVisible(for_study)
        self._redraw.start()

    @Slot()
    def _outdate_sample(self) -> None:
        self._stale = True
        self._redraw.start()

    @Slot()
    def _draw_sample(self) -> None:
        if not (self._stale and self.sample_page.isVisible()):
            return
        self._stale, truth = False, self.truth
        if truth.waiting:
            self.sample_page.clear()
            return
        try:
            size, seed = whole(self.units), whole(self.seed)
            self.sample_page.draw(truth.picker.model.id, truth.values(), size, self.test.censoring(), seed, truth.unit)
        except InputError as error:
            self.sample_page.refuse(error)

    @Slot()
    def _next_seed(self) -> None:
        try:
            self.seed.set_value(whole(self.seed) + 1)
        except InputError as error:
            self.sample_page.refuse(error)
        else:
            self._outdate_sample()

    @Slot(object)
    def _take_design(self, design: Design) -> None:
        self.test.reset()
        self.study_form.show_design(design)
        self.tabs.setCurrentWidget(self.study_page)

    @Slot()
    def _run_or_stop(self) -> None:
        if self.runner.running:
            self.runner.cancel()
            return
        try:
            model, censoring = self.truth.picker.model.id, self.test.censoring()
            design = Design(model, self.truth.sets(), (), censoring=censoring, known=self.truth.known())
            self.runner.start(self.study_form.applied_to(design))
        except InputError as error:
            show_error(error, self)

    @Slot(bool)
    def _show_running(self, running: bool) -> None:
        self.run_button.setText("Stop" if running else "Run study")
        self.run_button.setToolTip(
            "Stop, and show the runs made so far. Only a finished study is saved" if running else ""
        )

    @Slot()
    def _ask_for_cluster(self) -> None:
        dialog = ClusterDialog(self._worker, self)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.accepted.connect(self._show_cluster)
        dialog.open()

    @Slot()
    def _show_cluster(self) -> None:
        address = self._worker.scheduler
        self.cluster_button.setText("Cluster: on…" if address else "Cluster: off…")
        where = f"the Dask cluster at {address}" if address else "this computer's cores"
        self.cluster_button.setToolTip(tooltip(f"Studies run on {where}. Click to change that."))
