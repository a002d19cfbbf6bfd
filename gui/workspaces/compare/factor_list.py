"""The columns that can be factors. One that is ticked shows its law and its value in use."""

from collections.abc import Sequence

from PySide6.QtCore import Signal, Slot
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QSizePolicy, QVBoxLayout, QWidget

from engine.factors import LAW_NAMES, FactorChoice, FactorChoices, Offer, temperature_law
from gui.messages import tooltip
from gui.widgets.controls import named
from gui.widgets.forms import choice
from gui.widgets.label import Label

_LAWS = (
    "How the value stretches the life. Arrhenius suits a temperature, and a power a voltage or a load. "
    "A category gives each level a life of its own."
)


class FactorRow(QWidget):
    changed = Signal()

    def __init__(self, offer: Offer) -> None:
        super().__init__()
        self.offer = offer
        self.tick = QCheckBox(offer.header.replace("&", "&&"))
        self.tick.setToolTip(tooltip(f"{offer.header}: {offer.summary}"))
        self.tick.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.law = named(f"Law of {offer.header}", choice({law: LAW_NAMES[law] for law in _laws_for(offer)}))
        self.law.setToolTip(tooltip(_LAWS))
        self.use = named(f"{offer.header} in use", choice({level: level for level in ("", *offer.levels)}))
        self.use.setToolTip(
            tooltip("Its value in service. Once each factor has one, Decide answers for those conditions.")
        )
        self.use.setEditable(offer.is_numbers or not offer.levels)
        self.use.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self._details = QWidget()
        form, layout = QFormLayout(self._details), QVBoxLayout(self)
        form.setContentsMargins(22, 0, 0, 4)
        form.setVerticalSpacing(3)
        form.addRow(Label("Law"), self.law)
        form.addRow(Label("In use"), self.use)
        form.setRowVisible(self.law, self.law.count() > 1)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(3)
        layout.addWidget(self.tick)
        layout.addWidget(self._details)
        for signal in (self.tick.clicked, self.law.activated, self.use.activated):
            signal.connect(self.changed)
        if field := self.use.lineEdit():
            self.use.setCompleter(None)  # type: ignore[arg-type]
            field.editingFinished.connect(self.changed)

    @property
    def choice(self) -> FactorChoice | None:
        chosen = FactorChoice(self.offer.header, self.law.currentData(), self.use.currentText().strip())
        return chosen if self.tick.isChecked() else None

    def show_choice(self, chosen: FactorChoice | None) -> None:
        self.tick.setChecked(chosen is not None)
        self._details.setVisible(chosen is not None)
        if chosen is None:
            return
        if chosen.law and self.law.findData(chosen.law) < 0:
            self.law.addItem(LAW_NAMES[chosen.law], chosen.law)
        self.law.setCurrentIndex(max(self.law.findData(chosen.law), 0))
        if not self.use.isEditable() and self.use.findText(chosen.use) < 0:
            self.use.addItem(chosen.use)
        self.use.setCurrentText(chosen.use)


def _laws_for(offer: Offer) -> list[str]:
    if not offer.is_numbers:
        return ["category"]
    heat = (
        ["arrhenius"] if temperature_law(offer.header) else [law for law in LAW_NAMES if law.startswith("arrhenius-")]
    )
    return ["linear", "power", *heat, "reciprocal", *["category"] * bool(offer.levels)]


class FactorList(QWidget):
    asked = Signal(object)  # the FactorChoices

    def __init__(self) -> None:
        super().__init__()
        self.rows: dict[str, FactorRow] = {}
        self._choices = FactorChoices()
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.addWidget(Label("Factors", bold=True))
        self._layout.addStretch()

    def show_choices(self, choices: FactorChoices, offers: Sequence[Offer]) -> None:
        """A factor that the data no longer offer stays in the list, so that it can be unticked."""
        offered = FactorChoices(tuple(FactorChoice(offer.header) for offer in offers))
        wanted = [*offers, *(Offer(header) for header in choices.headers if not offered.named(header))]
        rebuilt = wanted != [row.offer for row in self.rows.values()]
        if rebuilt:
            for row in self.rows.values():
                row.hide()
                row.deleteLater()
            self.rows = {offer.header: FactorRow(offer) for offer in wanted}
            for place, row in enumerate(self.rows.values(), 1):
                self._layout.insertWidget(place, row)
                row.changed.connect(self._submit)
        if rebuilt or choices.factors != self._choices.factors:
            for header, row in self.rows.items():
                row.show_choice(choices.named(header))
        self._choices = choices

    @Slot()
    def _submit(self) -> None:
        row = next(row for row in self.rows.values() if row is self.sender())
        chosen = row.choice
        self.asked.emit(self._choices.including(chosen) if chosen else self._choices.without(row.offer.header))
