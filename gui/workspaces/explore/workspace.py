"""The Explore workspace: the model's values on the left, its curves in the middle and its figures on the right."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeVar

from PySide6.QtCore import QSettings, Qt, Slot
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QSplitter, QToolButton, QVBoxLayout, QWidget

from engine.base import InputError, Note, number
from engine.charts import FUNCTIONS, Axis, Chart, explore_with_charts
from engine.models import Distribution, Exploration, Scene
from gui.messages import show_error, tooltip
from gui.plots.chart_grid import ChartGrid
from gui.session.worker import Worker
from gui.widgets.forms import scrolling
from gui.widgets.label import Label
from gui.widgets.notes import NotesList
from gui.widgets.number_field import NumberField
from gui.workspaces.explore.extras import OrderForm, SweepForm
from gui.workspaces.explore.model_form import ModelForm
from gui.workspaces.explore.summary import Summary
from gui.workspaces.explore.sweep_table import SweepTable

T = TypeVar("T")

_CHANNEL = "explore"
_CHARTS_SETTING = "explore/charts"
_FIRST_CHARTS = "hazard density reliability mrl"
_SIDE_CHARACTERS = 42


class ExploreWorkspace(QWidget):
    """It does no work until it is first shown."""

    def __init__(self, worker: Worker, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._worker = worker
        self.exploration: Exploration | None = None  # the one on show
        self._pin: Distribution | None = None
        self._pin_unit = ""
        self.model_form = ModelForm(worker)
        self.sweep_form = SweepForm(self.model_form.dials)
        self.order_form = OrderForm()
        self.toggles = {name: QToolButton() for name in FUNCTIONS}
        self.last_age = NumberField("The last age shown", low=1e-150, high=1e150, optional=True)
        self.notes = NotesList()
        self.charts = ChartGrid(worker)
        self.sweep_table = SweepTable()
        self.summary = Summary()
        self._lay_out()
        self._connect()

    def set_custom_models(self, ids: Sequence[str]) -> None:
        self.model_form.picker.set_custom_models(ids)

    def offer_fit(self, life: Distribution | None, unit: str) -> None:
        """The fit that the user can start from."""
        self.model_form.offer_fit(life, unit)
        if self.isVisible():
            self.model_form.follow_fit()

    def follow_fits_again(self) -> None:
        """For new data, whose fit matters more than the values that were tried on the old."""
        self.model_form.follow_fits_again()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.model_form.follow_fit()
        if not self.model_form.dials.dials:
            self.model_form.load(self.model_form.picker.model)

    def _lay_out(self) -> None:
        forms = QWidget()
        column = QVBoxLayout(forms)
        column.setContentsMargins(0, 0, 6, 0)
        for form in (self.model_form, self.sweep_form, self.order_form):
            column.addWidget(form)
        column.addStretch()
        controls, figures = scrolling(forms), scrolling(self.summary)
        for side in (controls, figures):
            side.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            side.setFixedWidth(max(296, _SIDE_CHARACTERS * self.fontMetrics().averageCharWidth()))

        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        splitter.addWidget(self.charts)
        splitter.addWidget(self.sweep_table)
        splitter.setSizes([450, 190])
        middle, layout = QVBoxLayout(), QHBoxLayout(self)
        layout.setContentsMargins(10, 6, 8, 8)
        layout.addWidget(controls)
        layout.addLayout(middle, 1)
        middle.addLayout(self._chart_bar())
        middle.addWidget(self.notes)
        middle.addWidget(splitter, 1)
        layout.addWidget(figures)
        self.notes.hide()

    def _chart_bar(self) -> QHBoxLayout:
        bar, chosen = QHBoxLayout(), str(QSettings().value(_CHARTS_SETTING, "")).split()
        bar.setSpacing(2)
        for name, toggle in self.toggles.items():
            toggle.setText(FUNCTIONS[name].short)
            toggle.setToolTip(tooltip(f"Show or hide: {FUNCTIONS[name].title}\n{FUNCTIONS[name].caption}"))
            toggle.setCheckable(True)
            toggle.setChecked(name in (FUNCTIONS.keys() & chosen or _FIRST_CHARTS.split()))
            toggle.setMinimumWidth(30)
            bar.addWidget(toggle)
        self.last_age.setPlaceholderText("auto")
        self.last_age.setToolTip(
            tooltip("The last age on the charts and in a sweep's table. Empty follows the curves.")
        )
        self.last_age.setFixedWidth(10 * self.fontMetrics().averageCharWidth())
        bar.addStretch()
        bar.addWidget(Label("Ages to "))
        bar.addWidget(self.last_age)
        return bar

    def _connect(self) -> None:
        self.model_form.model_changed.connect(self.sweep_form.set_model)
        self.model_form.model_changed.connect(self.summary.show_model)
        self.model_form.model_changed.connect(self._wait)
        self.model_form.started.connect(self.sweep_form.suggest)
        self.model_form.failed.connect(self._refuse)
        for form in (self.model_form, self.sweep_form, self.order_form):
            form.changed.connect(self._update)
        self.model_form.started.connect(self._update)
        self.last_age.value_changed.connect(self._update)
        for toggle in self.toggles.values():
            toggle.toggled.connect(self._choose_charts)
        self.summary.pin_button.clicked.connect(self._pin_present)
        self.summary.unpin_button.clicked.connect(self._unpin)

    def _functions(self) -> list[str]:
        return [name for name, toggle in self.toggles.items() if toggle.isChecked()]

    @Slot()
    def _update(self) -> None:
        form, problems = self.model_form, []
        if not form.has_values:
            return

        def read(field: Callable[[], T | None], prefix: str = "") -> T | None:
            try:
                return field()
            except InputError as error:
                problems.append(f"{prefix}{error}")
                return None

        # While a slider is dragged the axis holds still, or a change of scale would seem to do nothing.
        held = self.exploration.last_age if self.exploration and form.dials.dragging else None
        scene = Scene(
            form.picker.model,
            form.dials.values(),
            form.fit,
            form.unit,
            read(self.last_age.value) or held,
            self._pin,
            read(self.sweep_form.sweep, "Sweep: "),
            read(self.order_form.order),
        )
        if self._pin and form.unit and self._pin_unit not in ("", form.unit):
            problems.append(f"The pinned curve's ages are in {self._pin_unit}, and this one's in {form.unit}.")
        call = partial(explore_with_charts, scene, self._functions())
        self._worker.follow(_CHANNEL, call, partial(self._show, problems), on_error=self._refuse, owner=self)

    def _show(self, problems: list[str], result: tuple[Exploration, list[Chart]]) -> None:
        exploration, charts = result
        self._present(exploration, charts or [_blank("Choose a chart above.")], [*problems, *exploration.problems])

    def _present(self, exploration: Exploration | None, charts: Sequence[Chart], problems: Sequence[str]) -> None:
        self.exploration = exploration
        self.notes.set_notes(Note("input", problem, warning=True) for problem in problems)
        self.notes.setVisible(bool(problems))
        if len(charts) != len(self.charts.views):
            self.charts.set_columns(1 if len(charts) < 3 else 2 if len(charts) < 7 else 3)
        self.charts.set_charts(charts)
        self.summary.show_exploration(exploration)
        self.sweep_table.show_exploration(exploration)

    def _show_instead(self, message: str, problems: Sequence[str] = ()) -> None:
        self._present(None, [_blank(message, FUNCTIONS[name].title) for name in self._functions()], problems)

    @Slot()
    def _wait(self) -> None:
        self._worker.cancel(_CHANNEL)
        self._show_instead("Working…")

    @Slot(object)
    def _refuse(self, error: Exception) -> None:
        self._show_instead("There is no curve for these values.", [str(error)] if isinstance(error, InputError) else [])
        if not isinstance(error, InputError):
            show_error(error, self)

    @Slot()
    def _choose_charts(self) -> None:
        QSettings().setValue(_CHARTS_SETTING, " ".join(self._functions()))
        self._update()

    @Slot()
    def _pin_present(self) -> None:
        if self.exploration:
            scene, life = self.exploration.scene, self.exploration.subjects[0].life
            values = ", ".join(
                f"{life.model.symbol(name)}\N{NBSP}=\N{NBSP}{number(value)}" for name, value in scene.values.items()
            )
            self._set_pin(life, scene.unit, f"Pinned: {life.model.name}, {values}")

    @Slot()
    def _unpin(self) -> None:
        self.summary.pin_button.setFocus()
        self._set_pin(None, "", "")

    def _set_pin(self, pin: Distribution | None, unit: str, description: str) -> None:
        self._pin, self._pin_unit = pin, unit
        self.model_form.offer_pinned(pin, unit)
        self.summary.show_pinned(description)
        self._update()


def _blank(why: str, title: str = "") -> Chart:
    return Chart(title, Axis(""), Axis(""), (), why)
