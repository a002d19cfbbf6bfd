"""What the dialog has to say or to ask, with a button for each answer."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QGridLayout, QPushButton, QVBoxLayout, QWidget

from engine.reading import Answer, Recipe
from gui.dialogs.parts import discard, side_button
from gui.theme import Tone
from gui.widgets.label import Label

_SIDE_BY_SIDE = 4


class Banner(QFrame):
    chosen = Signal(Recipe)

    def __init__(self, scale: float = 1.0, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setProperty("card", True)
        self.text, self.detail = Label(wrap=True, scale=scale), Label(tone="muted", wrap=True)
        self.buttons: list[QPushButton] = []
        self._answers = QGridLayout()
        self._answers.setAlignment(Qt.AlignmentFlag.AlignLeft)
        column = QVBoxLayout(self)
        column.setContentsMargins(10, 7, 10, 7)
        column.setSpacing(4)
        column.addWidget(self.text)
        column.addLayout(self._answers)
        column.addWidget(self.detail)

    def say(self, text: str, tone: Tone = "text", answers: Sequence[Answer] = (), detail: str = "") -> None:
        self.text.setText(text)
        self.text.set_tone(tone)
        self.detail.setText(detail)
        self.detail.setVisible(bool(detail))
        discard(*self.buttons)
        self.buttons = [side_button(f"{a.label}\n{a.outcome}".strip().replace("&", "&&")) for a in answers]
        for place, (button, answer) in enumerate(zip(self.buttons, answers)):
            button.setMinimumWidth(1)  # long names of files must not widen the dialog
            button.clicked.connect(lambda _=False, recipe=answer.recipe: self.chosen.emit(recipe))
            self._answers.addWidget(button, *divmod(place, _SIDE_BY_SIDE))
