"""How to fit. A change refits at once."""

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QWidget

from engine.fitting import METHODS
from engine.project import BOUNDS
from engine.simulation import FEWEST_TEST_RUNS, MOST_TEST_RUNS
from gui.messages import tooltip
from gui.session.analyst import Analyst
from gui.session.document import Document
from gui.widgets.forms import choice
from gui.widgets.label import Label
from gui.widgets.number_field import NumberField

_USUAL_TEST_RUNS = 499
_HELP = {
    "Method": "Maximum likelihood suits all data, and is the one to use unless you have a reason. Least squares fits "
    "the share failed. Rank regression draws a line on probability paper, for the six models that have one.",
    "Bounds": "Automatic gives likelihood-ratio bounds for the selected model, which are the more accurate, and the "
    "quick Wald bounds for the rest. The bootstrap is slow, and works with every method.",
    "Confidence (%)": "How sure the two-sided bounds should be to hold the true value.",
    "Resolution": "If failure ages are rounded, say to whole days, give the step. Each is then read as an interval.",
    "Test samples": "More samples give a finer p-value, and take longer.",
    "Seed": "The same seed gives the same bootstrap and forecast every time.",
}


class FitOptions(QWidget):
    def __init__(self, document: Document, analyst: Analyst) -> None:
        super().__init__()
        self._document, self._change = document, analyst.change_settings
        self.method, self.bounds = choice(METHODS), choice(BOUNDS)
        self.confidence = NumberField("Confidence", low=50, high=99.99)
        self.resolution = NumberField("Resolution", low=0, exclusive=True, optional=True)
        self.resolution.setPlaceholderText("exact")
        self.correct_bias, self.test = QCheckBox("Correct small-sample bias"), QCheckBox("Test each fit")
        self.correct_bias.setToolTip(tooltip("Few failures make a fitted shape too steep. This corrects for that."))
        self.test.setToolTip(tooltip("Simulates data from each fit, to see whether the real data could be its own."))
        self.test_runs = NumberField("Test samples", low=FEWEST_TEST_RUNS, high=MOST_TEST_RUNS, whole=True)
        self.seed = NumberField("Seed", low=0, high=1e15, whole=True)
        self._lay_out()
        self._show()
        self._connect()
        document.settings_changed.connect(self._show)

    def _lay_out(self) -> None:
        form = QFormLayout(self)
        form.setContentsMargins(2, 8, 2, 0)
        fields = (self.method, self.bounds, self.confidence, self.resolution, self.test_runs, self.seed)
        for (title, meaning), field in zip(_HELP.items(), fields):
            label = Label(title)
            for widget in (label, field):
                widget.setToolTip(tooltip(meaning))
            field.setAccessibleName(title)
            if field is self.test_runs:
                form.addRow(self.correct_bias)
                form.addRow(self.test)
            if isinstance(field, QComboBox):
                form.addRow(label)
                form.addRow(field)
            else:
                field.setMinimumWidth(60)
                form.addRow(label, field)

    def _connect(self) -> None:
        change = self._change
        self.method.activated.connect(lambda: change("Change the method", method=self.method.currentData()))
        self.bounds.activated.connect(lambda: change("Change the bounds", bounds=self.bounds.currentData()))
        self.confidence.value_changed.connect(lambda value: change("Change the confidence", confidence=value / 100))
        self.resolution.value_changed.connect(lambda value: change("Change the resolution", resolution=value))
        self.correct_bias.clicked.connect(lambda on: change("Change the bias correction", correct_bias=on))
        self.test.clicked.connect(lambda on: change("Change the test", test_runs=_USUAL_TEST_RUNS * on))
        self.test_runs.value_changed.connect(lambda value: change("Change the test", test_runs=int(value)))
        self.seed.value_changed.connect(lambda value: change("Change the seed", seed=int(value)))

    @Slot()
    def _show(self) -> None:
        settings = self._document.project.settings
        self.method.setCurrentIndex(self.method.findData(settings.method))
        self.bounds.setCurrentIndex(self.bounds.findData(settings.bounds))
        self.confidence.set_value(100 * settings.confidence)
        self.resolution.set_value(settings.resolution)
        self.correct_bias.setChecked(settings.correct_bias)
        self.test.setChecked(bool(settings.test_runs))
        self.test_runs.setEnabled(bool(settings.test_runs))
        self.test_runs.set_value(settings.test_runs or _USUAL_TEST_RUNS)
        self.seed.set_value(settings.seed)
