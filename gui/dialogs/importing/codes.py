"""Each event or status code, with its count and a meaning to choose."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QGroupBox, QWidget

from engine.base import counted, shown
from engine.reading import Preview
from gui.dialogs.importing.choice import Choice
from gui.dialogs.importing.wording import meaning_items
from gui.dialogs.parts import discard
from gui.messages import tooltip
from gui.theme import restyle
from gui.widgets.label import ElidedLabel, Label

_MOST_CODES = 200


class CodeList(QGroupBox):
    meaning_chosen = Signal(str, str)  # a code, and its meaning

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.meanings: dict[str, Choice] = {}  # by code
        self.counts: dict[str, Label] = {}
        self.remark = Label(tone="muted", wrap=True)
        self._names: list[Label] = []
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 6, 0, 0)
        self._grid.setVerticalSpacing(3)
        self._grid.setColumnStretch(0, 1)
        self._grid.addWidget(self.remark, _MOST_CODES, 0, 1, 3)

    def show_codes(self, preview: Preview) -> None:
        layout, header, codes = preview.layout, preview.code_header, preview.codes
        self.setTitle(f"What the codes in {shown(header, 24)} mean".replace("&", "&&") if header else "Codes")
        listed = codes[:_MOST_CODES]
        if {code.value for code in listed} != self.meanings.keys():  # or the list would move under the user's hand
            self._rebuild([code.value for code in listed])
        for code in listed:
            self.counts[code.value].setText(counted(code.rows, "row"))
            choice = self.meanings[code.value]
            choice.offer(meaning_items(layout), code.meaning)
            restyle(choice, "asking", not code.meaning)
        if not header:
            self.remark.setText(layout.without_codes + " Those in a list of renewals are not." * any(preview.renewals))
        else:
            self.remark.setText(f"{counted(len(codes) - len(listed), 'rarer code')} not listed. Is this the column?")
        self.setVisible(bool(header or layout.without_codes))
        self.remark.setVisible(not header or len(codes) > len(listed))

    def _rebuild(self, values: Sequence[str]) -> None:
        discard(*self._names, *self.counts.values(), *self.meanings.values())
        self._names, self.counts, self.meanings = [], {}, {}
        for row, value in enumerate(values):
            name = ElidedLabel(value or "(blank)")
            name.setToolTip(tooltip(value))
            count = self.counts[value] = Label(tone="muted")
            count.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            choice = self.meanings[value] = Choice(f"Meaning of {value or 'a blank'}")
            choice.setPlaceholderText("Choose…")
            choice.setMinimumContentsLength(13)
            choice.chosen.connect(partial(self.meaning_chosen.emit, value))
            self._names.append(name)
            for column, cell in enumerate((name, count, choice)):
                self._grid.addWidget(cell, row, column)
