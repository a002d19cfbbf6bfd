"""Holds some of a model's parameters at known values."""

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QWidget

from engine.base import InputError, formatting
from engine.fitting import Fit
from gui.messages import tooltip
from gui.widgets.label import Label
from gui.widgets.number_field import NumberField


class FixingDialog(QDialog):
    """Once accepted, `fixed` holds the values."""

    def __init__(self, fit: Fit, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Fix parameters of {fit.model.name}")
        self._model = fit.model
        self.fixed: dict[str, float] = {}
        self.fields: dict[str, NumberField] = {}
        self.refusal = Label(tone="error", wrap=True)
        form = QFormLayout(self)
        form.addRow(Label("A parameter with a value is held there. Leave it empty to have it fitted.", wrap=True))
        for parameter in fit.model.parameters:
            name, estimate = parameter.name, fit.params[parameter.name]
            field = self.fields[name] = NumberField(name, fit.fixed.get(name), optional=True)
            is_fitted = estimate is not None and name not in fit.fixed
            field.setPlaceholderText(f"fitted: {formatting.number(estimate)}" if is_fitted else "fitted")
            field.setToolTip(tooltip(f"It must be {parameter.domain}."))
            form.addRow(fit.model.label(name), field)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form.addRow(self.refusal)
        form.addRow(buttons)
        self.setMinimumWidth(380)

    def accept(self) -> None:
        try:
            values = {name: field.value() for name, field in self.fields.items()}
            self.fixed = self._model.checked({name: value for name, value in values.items() if value is not None})
        except InputError as error:
            self.refusal.setText(str(error))
        else:
            super().accept()
