"""What stands beside the charts: the hazard's shape in words, the figures, and the comparison with a pinned curve."""

from collections.abc import Callable

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from engine.base import age, number
from engine.models import SHAPE_TITLES, SHARES, Exploration, Figures, HazardShape, Larger, Model, find_model
from gui.messages import tooltip
from gui.widgets.forms import Form
from gui.widgets.label import Label
from gui.widgets.result_table import Cell, Column, ResultTable, Row

_FIGURES: list[tuple[str, str, Callable[[Figures], float]]] = [
    ("Mean", "The mean life, or MTTF. ∞ means that it is infinite.", lambda figures: figures.mean),
    ("Std. dev.", "The standard deviation: how widely the lives spread.", lambda figures: figures.std),
    ("Variance", "The square of the standard deviation.", lambda figures: figures.variance),
    (
        "Skewness",
        "Above 0, the long tail is that of long lives. – means that there is none.",
        lambda figures: figures.skewness,
    ),
    (
        "Kurtosis",
        "How heavy the tails are; 0 for the normal. – means that there is none.",
        lambda figures: figures.kurtosis,
    ),
    ("Mode", "The age at which the density is highest.", lambda figures: figures.mode),
]
_ORDERS = {
    "More survive": "Which has the higher reliability at every age shown: the usual stochastic order.",
    "Lower hazard": "Which has the lower hazard at every age shown: the hazard-rate order.",
    "Fails later": "Whose density, divided by the other's, rises over all the ages shown: the likelihood-ratio order.",
}
_VERDICTS: dict[Larger, str] = {
    "first": "This one",
    "second": "The pinned one",
    "equal": "They are the same",
    "neither": "It depends on the age",
}
_SHAPES = {
    "constant": "Age makes no difference to the chance of failing.",
    "increasing": "Units wear out: the older, the likelier to fail.",
    "decreasing": "Failures come early: the older a unit, the safer it is.",
    "bathtub": "The hazard falls until {}, and then rises as units wear out.",
    "hump": "The hazard rises to a peak at {}, and then falls.",
    "complex": "The hazard turns at {}.",
}


class Summary(QWidget):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.shape = Label(bold=True, scale=1.25)
        self.shape.setToolTip(tooltip("The hazard's shape, over the ages at which all but a billionth of units fail."))
        self.meaning = Label(wrap=True, tone="muted")
        self.meaning.setMinimumHeight(2 * self.fontMetrics().lineSpacing() + 2)  # or the table would jump
        self.table = ResultTable("Properties")
        self.pin_button = QPushButton("Pin this curve")
        self.pin_button.setToolTip(tooltip("Keep it on the charts while you change the values or the model."))
        self.unpin_button = QPushButton("Unpin")
        self.pinned = Label(wrap=True, tone="muted")
        self.verdicts = {name: Label() for name in _ORDERS}
        self.about = Label(wrap=True, tone="muted")
        self._compare = Form("Compare")
        self._lay_out()
        self.show_pinned("")
        self.show_exploration(None)

    @Slot(object)
    def show_model(self, model: Model) -> None:
        same = [f"It is the {find_model(model.same_as).name} model in other parameters."] if model.same_as else []
        shapes = [title.lower() for shape, title in SHAPE_TITLES.items() if shape in model.shapes.split()]
        can_take = [f"Hazard shapes: {', '.join(shapes)}."] if shapes else []
        self.about.setText("\n".join([*can_take, *same, f"{model.source}."]))

    def show_pinned(self, description: str) -> None:
        self.pinned.setText(description or "Pin a curve, then change the values or the model to compare the two.")
        self.unpin_button.setEnabled(bool(description))
        for verdict in self.verdicts.values():
            verdict.clear()
        for row in range(self._compare.rows.rowCount())[-len(_ORDERS) :]:
            self._compare.rows.setRowVisible(row, bool(description))

    def show_exploration(self, exploration: Exploration | None) -> None:
        """None empties it."""
        subjects = [(s, s.figures) for s in exploration.subjects if s.figures] if exploration else []
        self.pin_button.setEnabled(bool(subjects))
        titles = {"main": "This one" if len(subjects) > 1 else "Value", "pinned": "Pinned"}
        columns = [Column(titles.get(subject.role, subject.label), subject.label) for subject, _ in subjects]
        self.table.set_rows(_rows([figures for _, figures in subjects]), [Column("", numeric=False), *columns])
        if exploration:
            shape = subjects[0][1].shape
            self.shape.setText(SHAPE_TITLES[shape.name] + (" in the hazard" if shape.name == "complex" else " hazard"))
            self.meaning.setText(_in_words(shape, exploration.scene.unit))
        else:
            self.shape.setText(" ")
            self.meaning.clear()
        orders = exploration.orders if exploration else None
        larger = (orders.usual, orders.hazard_rate, orders.likelihood_ratio) if orders else ()
        for index, label in enumerate(self.verdicts.values()):
            label.setText(_VERDICTS[larger[index]] if larger else "")

    def _lay_out(self) -> None:
        buttons = QHBoxLayout()
        buttons.setSpacing(6)
        buttons.addWidget(self.pin_button, 1)
        buttons.addWidget(self.unpin_button)
        self._compare.rows.addRow(buttons)
        self._compare.rows.addRow(self.pinned)
        for name, meaning in _ORDERS.items():
            self._compare.add(name, meaning, self.verdicts[name])
        column = QVBoxLayout(self)
        column.setContentsMargins(4, 0, 0, 0)
        column.addWidget(self.shape)
        column.addWidget(self.meaning)
        column.addWidget(self.table)
        column.addWidget(self._compare)
        column.addWidget(about := Form("About the model"))
        column.addStretch()
        about.rows.addRow(self.about)
        lines = len(_FIGURES) + len(SHARES) + 1.5  # with the heading, and room to scroll sideways
        self.table.setFixedHeight(round(lines * self.table.verticalHeader().defaultSectionSize()) + 6)


def _in_words(shape: HazardShape, unit: str) -> str:
    *earlier, last = shape.turning_points or (None,)
    ages = f"{', '.join(number(each, 3) for each in earlier)} and " * bool(earlier) + age(last, unit)
    return _SHAPES[shape.name].format(ages if unit else f"age{'s' * bool(earlier)} {ages}")


def _rows(columns: list[Figures]) -> list[Row]:
    def row(name: str, meaning: str, cells: list[Cell]) -> Row:
        return Row(name, [Cell(name, tooltip=meaning), *cells])

    rows = [
        row(name, meaning, [Cell.of(read(each), 4, meaning) for each in columns]) for name, meaning, read in _FIGURES
    ]
    for index, share in enumerate(SHARES):
        name = "Median" if share == 0.5 else f"B{100 * share:g} life"
        meaning = f"The age by which {100 * share:g} % have failed. ∞ means that so many never do."
        rows.append(row(name, meaning, [Cell.of(each.quantiles[index], 4, meaning) for each in columns]))
    return rows
