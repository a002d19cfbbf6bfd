"""The remarks that came with a result."""

from collections.abc import Iterable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QWidget

from engine.base import Note
from gui.widgets.label import Label


class NotesList(QWidget):
    """Warnings come first, marked by a sign as well as by colour. It is as tall as its text needs."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.notes: list[Note] = []
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setVerticalSpacing(4)
        self._grid.setColumnStretch(1, 1)
        self._grid.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._labels: list[Label] = []

    def set_notes(self, notes: Iterable[Note]) -> None:
        ordered = sorted(dict.fromkeys(notes), key=lambda note: not note.warning)
        if ordered == self.notes:
            return
        self.notes = ordered
        while self._labels:
            label = self._labels.pop()
            label.hide()
            label.deleteLater()
        for row, note in enumerate(ordered):
            sign = Label("▲", tone="warning") if note.warning else Label("•", tone="muted")
            sign.setAlignment(Qt.AlignmentFlag.AlignTop | Qt.AlignmentFlag.AlignHCenter)
            text = Label(note.text, tone="text" if note.warning else "muted", wrap=True)
            text.setAlignment(Qt.AlignmentFlag.AlignTop)
            self._grid.addWidget(sign, row, 0)
            self._grid.addWidget(text, row, 1)
            self._labels += [sign, text]
