"""A field for a number of any size."""

import math
import re

from PySide6.QtCore import QSize, Qt, Signal, Slot
from PySide6.QtWidgets import QLineEdit, QToolTip, QWidget

from engine.base import InputError
from gui.messages import tooltip
from gui.theme import restyle

_PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?")
_AMBIGUOUS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([,.'\s])\d{3}(\1\d{3})*((?!\1)[.,]\d+)?")


def parse_number(text: str, whole: bool = False) -> float:
    """Takes a decimal point or comma, and grouped thousands where they cannot be mistaken for either."""
    text = text.strip().replace("−", "-")
    grouped = _GROUPED.fullmatch(text)
    if _AMBIGUOUS.fullmatch(text) and not whole:
        thousands, decimal = text.replace(",", ""), text.replace(",", ".")
        raise InputError(f"“{text}” could mean {thousands} or {decimal}: write one of those.")
    if grouped and (whole or not _PLAIN.fullmatch(text)):
        text = text.replace(grouped[1], "")
    if not _PLAIN.fullmatch(text):
        raise InputError(f"“{text}” is not a number: write it like 250, 0.05 or 1e-5.")
    value = float(text.replace(",", "."))
    if math.isinf(value) or (value == 0 and re.match(r"[^eE]*[1-9]", text)):
        raise InputError(f"{text} is beyond the range of numbers that Bathtub can hold.")
    if whole and not value.is_integer():
        raise InputError(f"{text} is not a whole number.")
    return value


class NumberField(QLineEdit):
    """`name` starts its messages. The value lies between `low` and `high`, and with `exclusive` on neither."""

    value_changed = Signal(object)  # by the user, to a valid float; or to None, if the field is optional

    def __init__(
        self,
        name: str,
        value: float | None = None,
        parent: QWidget | None = None,
        *,
        low: float = -math.inf,
        high: float = math.inf,
        exclusive: bool = False,
        whole: bool = False,
        optional: bool = False,
    ) -> None:
        super().__init__(parent)
        self.low, self.high, self.exclusive = low, high, exclusive
        self._name, self._whole, self._optional = name, whole, optional
        self.setAccessibleName(name)
        self.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.set_value(value)
        self.editingFinished.connect(self._commit)
        self.textEdited.connect(self._clear_refusal)

    def sizeHint(self) -> QSize:
        return QSize(self.fontMetrics().horizontalAdvance("0" * 13), super().sizeHint().height())

    def value(self) -> float | None:
        """What the field shows now. Raises InputError if that is refused, so an old value is never used unseen."""
        try:
            return self._checked(self._value if self.text() == self._shown else self._parsed())
        except InputError as error:
            raise InputError(f"{self._name}: {error}") from None

    def set_value(self, value: float | None, digits: int = 6) -> None:
        """Shows `digits` of the value but keeps them all. Emits nothing."""
        self._value = value
        self._shown = "" if value is None else _written(value, 15 if self._whole else digits)
        self.setText(self._shown)
        self.setCursorPosition(0)
        self._clear_refusal()

    def _parsed(self) -> float | None:
        return parse_number(self.text(), self._whole) if self.text().strip() else None

    def _checked(self, value: float | None) -> float | None:
        if value is None:
            if not self._optional:
                raise InputError("a number is needed.")
        elif not self.low <= value <= self.high or (self.exclusive and value in (self.low, self.high)):
            words = ("above", "below") if self.exclusive else ("at least", "at most")
            ends = [f"{word} {_written(end)}" for word, end in zip(words, (self.low, self.high)) if math.isfinite(end)]
            raise InputError(f"{_written(value)} is out of range; it must be {' and '.join(ends)}.")
        return value

    @Slot()
    def _commit(self) -> None:
        if self.text() == self._shown:
            return
        try:
            value = self.value()
        except InputError as error:
            restyle(self, "invalid", True)
            self.setAccessibleDescription(str(error))
            QToolTip.showText(self.mapToGlobal(self.rect().bottomLeft()), tooltip(str(error)), self)
            return
        changed = value != self._value
        self.set_value(value, digits=15)
        if changed:
            self.value_changed.emit(value)

    @Slot()
    def _clear_refusal(self) -> None:
        if self.property("invalid"):
            restyle(self, "invalid", False)
            self.setAccessibleDescription("")
            QToolTip.hideText()


def _written(value: float, digits: int = 15) -> str:
    return re.sub(r"e\+?(-?)0*", r"e\1", f"{float(f'{value:.{digits}g}'):.15g}")
