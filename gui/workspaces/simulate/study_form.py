"""How large a study is, and how its samples are fitted."""

from dataclasses import replace

from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from engine.fitting import METHODS
from engine.simulation import FEWEST_RUNS, MOST_RUNS, STUDY_BOUNDS, Design, parse_sizes
from gui.messages import tooltip
from gui.widgets.forms import Form, choice, seed_field, whole
from gui.widgets.label import Label
from gui.widgets.number_field import NumberField


class StudyForm(Form):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__("The study", parent)
        self.sizes = QLineEdit("10, 20, 50, 100")
        self.runs = NumberField("Runs", 1000, low=FEWEST_RUNS, high=MOST_RUNS, whole=True)
        self.seed = seed_field()
        self.method = choice(METHODS)
        self.bounds = choice(STUDY_BOUNDS)
        self.confidence = NumberField("Confidence", 95, low=50, high=99.99)
        self.b_life = NumberField("B-life", 10, low=0, high=100, exclusive=True, optional=True)
        self.b_life.setPlaceholderText("none")
        self.correct_bias = QCheckBox("Correct for small-sample bias")
        for field, width in ((self.seed, 64), (self.confidence, 52)):
            field.setFixedWidth(width)
        self.confidence.setToolTip(tooltip("The confidence of the two-sided bounds."))
        self.correct_bias.setToolTip(tooltip("By Cox and Snell's formula where it holds, and else by the bootstrap."))

        self.add("Sample sizes", "The units in a sample. Put commas between several sizes.", self.sizes)
        meaning = "The samples of each size and set. Four times as many halve the Monte Carlo error."
        self.add("Runs", meaning, self.runs, Label("Seed"), self.seed)
        self.add("Fit by", "Each sample is fitted as your own data would be, never from the true values.", self.method)
        meaning = (
            "The bounds whose width and coverage to find. Wald is quick. Likelihood ratio is what Fit gives the "
            "recommended model, and is slower. Bootstrap refits every sample hundreds of times."
        )
        self.add("Bounds", meaning, self.bounds, self.confidence, Label("%"))
        meaning = "Also estimate the age by which this share has failed: 10 for B10. Leave it empty for none."
        self.add("B-life at", meaning, self.b_life, Label("% failed"))
        self.rows.addRow(self.correct_bias)

    def applied_to(self, design: Design) -> Design:
        """Raises InputError if a field is refused."""
        percent = self.b_life.value()
        return replace(
            design,
            sizes=parse_sizes(self.sizes.text()),
            runs=whole(self.runs),
            seed=whole(self.seed),
            method=self.method.currentData(),
            bounds=self.bounds.currentData(),
            confidence=(self.confidence.value() or 0) / 100,
            correct_bias=self.correct_bias.isChecked(),
            shares=(percent / 100,) if percent else (),
        )

    def show_design(self, design: Design) -> None:
        self.sizes.setText(", ".join(map(str, design.sizes)))
        self.runs.set_value(design.runs)
        self.method.setCurrentIndex(self.method.findData(design.method))
        self.bounds.setCurrentIndex(self.bounds.findData(design.bounds))
        self.confidence.set_value(100 * design.confidence)
        self.b_life.set_value(100 * design.shares[0] if design.shares else None)
        self.correct_bias.setChecked(design.correct_bias)
