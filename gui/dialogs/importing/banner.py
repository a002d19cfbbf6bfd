"""What the dialog has to say or to ask, with a button for each answer."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QWidget

from engine.reading.preview import Answer
from engine.reading.recipe import Recipe
from gui.theme import Tone
from gui.widgets.label import Label


class Banner(QFrame):
    answered = Signal(Recipe)

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setProperty("card", True)
        self.text = Label(wrap=True)
        self.buttons: list[QPushButton] = []
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(10, 6, 6, 6)
        self._row.addWidget(self.text, 1)

    def say(self, text: str, tone: Tone = "text", answers: Sequence[Answer] = ()) -> None:
        self.text.setText(text)
        self.text.set_tone(tone)
        while self.buttons:
            button = self.buttons.pop()
            button.hide()
            button.deleteLater()
        for answer in answers:
            button = QPushButton(f"{answer.label}\n{answer.outcome}".strip().replace("&", "&&"), autoDefault=False)
            button.clicked.connect(partial(self._answer, answer.recipe))
            self._row.addWidget(button)
            self.buttons.append(button)

    def _answer(self, recipe: Recipe) -> None:
        self.answered.emit(recipe)
