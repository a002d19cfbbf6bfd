"""The remarks that came with a result."""

from collections.abc import Callable, Iterable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QVBoxLayout, QWidget

from engine.base import Cure, Note
from gui.widgets.controls import button
from gui.widgets.label import Label


class NotesList(QWidget):
    """Warnings come first, marked by a sign as well as by colour. It is as tall as its text needs."""

    def __init__(self, on_cure: Callable[[Cure], object] | None = None) -> None:
        """With `on_cure`, each cure is a button under its note."""
        super().__init__()
        self._on_cure = on_cure
        self.notes: list[Note] = []
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setVerticalSpacing(4)
        self._grid.setColumnStretch(1, 1)
        self._grid.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._shown: list[QWidget] = []

    def set_notes(self, notes: Iterable[Note]) -> None:
        ordered = sorted(dict.fromkeys(notes), key=lambda note: not note.warning)
        if ordered == self.notes:
            return
        self.notes = ordered
        while self._shown:
            old = self._shown.pop()
            old.hide()
            old.deleteLater()
        for place, note in enumerate(ordered):
            sign = Label("▲", tone="warning") if note.warning else Label("•", tone="muted")
            sign.setAlignment(Qt.AlignmentFlag.AlignTop | Qt.AlignmentFlag.AlignHCenter)
            text = Label(note.text, tone="text" if note.warning else "muted", wrap=True)
            text.setAlignment(Qt.AlignmentFlag.AlignTop)
            self._grid.addWidget(sign, 2 * place, 0)
            self._grid.addWidget(text, 2 * place, 1)
            self._shown += [sign, text]
            if self._on_cure and note.cures:
                self._shown.append(buttons := cure_buttons(note.cures, self._on_cure))
                self._grid.addWidget(buttons, 2 * place + 1, 1)


def cure_buttons(cures: Iterable[Cure], on_cure: Callable[[Cure], object]) -> QWidget:
    """They read as links, one under another, and shrink before they would widen the window."""
    column = QVBoxLayout(holder := QWidget())
    column.setContentsMargins(0, 0, 0, 0)
    column.setSpacing(0)
    for cure in cures:
        link = button(f"{cure.title.replace('&', '&&')}{'…' if cure.blank else ''} ›", cure.title)
        link.setProperty("entry", True)
        link.setAutoDefault(False)
        link.setMinimumWidth(1)
        link.clicked.connect(lambda _=False, cure=cure: on_cure(cure))
        column.addWidget(link, alignment=Qt.AlignmentFlag.AlignLeft)
    return holder
