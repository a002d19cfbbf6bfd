"""When the simulated test stops, and how its failures are found."""

from PySide6.QtCore import QSignalBlocker, Signal, Slot
from PySide6.QtWidgets import QWidget

from engine.simulation import PLANS, Censoring
from gui.widgets.forms import Form, choice
from gui.widgets.number_field import NumberField

_SHARE = "% suspended"
_LIMITS = {"time": "as the age", "count": "failures", "random": "as the mean age"}
_USUAL_SHARE = 40


class CensoringForm(Form):
    changed = Signal()

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__("The test", parent)
        self.plan = choice(PLANS)
        self.amount = NumberField("Where the test stops", _USUAL_SHARE, low=0, exclusive=True)
        self.measure = choice({"share": _SHARE, "limit": ""})
        self.measure.setMinimumContentsLength(11)
        self.measure.setAccessibleName("What the number means")
        self.step = NumberField("The time between inspections", low=0, exclusive=True, optional=True)
        self.step.setPlaceholderText("failures are seen at once")
        self.add("Stops", "Units that still work when watching stops are suspended (right-censored).", self.plan)
        meaning = "The share of units to leave suspended, or else the age or the number of failures itself."
        self._amount_label = self.add("With", meaning, self.amount, self.measure)
        meaning = "Failures are found only by inspections this far apart, so each is known to an interval."
        self.add("Inspect every", meaning, self.step)

        self.plan.currentIndexChanged.connect(self._change_plan)
        self.measure.currentIndexChanged.connect(self.changed)
        self.amount.value_changed.connect(self.changed)
        self.step.value_changed.connect(self.changed)
        self._change_plan()

    def censoring(self) -> Censoring:
        plan, step = self.plan.currentData(), self.step.value()
        if plan == "none":
            return Censoring(step=step)
        amount = self.amount.value() or 0.0
        if self.measure.currentData() == "share":
            return Censoring(plan, suspended=amount / 100, step=step)
        return Censoring(plan, limit=amount, step=step)

    def reset(self) -> None:
        self.step.set_value(None)
        self.plan.setCurrentIndex(0)
        self.changed.emit()

    @Slot()
    def _change_plan(self) -> None:
        plan = self.plan.currentData()
        if self.measure.currentData() == "limit":  # an age is no number of failures
            with QSignalBlocker(self.measure):
                self.measure.setCurrentIndex(0)
            self.amount.set_value(_USUAL_SHARE)
        self.measure.setItemText(1, _LIMITS.get(plan, ""))
        self.rows.setRowVisible(self._amount_label, plan != "none")
        self.changed.emit()
