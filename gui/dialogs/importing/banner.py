"""What the dialog has to say or to ask, with a button for each answer."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QBoxLayout, QFrame, QHBoxLayout, QPushButton, QWidget

from engine.reading import Answer, Recipe
from gui.dialogs.parts import discard, side_button
from gui.theme import Tone
from gui.widgets.label import Label


class Answers(QWidget):
    chosen = Signal(Recipe)

    def __init__(self, direction: QBoxLayout.Direction, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.buttons: list[QPushButton] = []
        self._box = QBoxLayout(direction, self)
        self._box.setContentsMargins(0, 0, 0, 0)
        self._box.setAlignment(Qt.AlignmentFlag.AlignTop)

    def offer(self, answers: Sequence[Answer]) -> None:
        discard(*self.buttons)
        self.buttons = []
        for answer in answers:
            button = side_button(f"{answer.label}\n{answer.outcome}".strip().replace("&", "&&"))
            button.clicked.connect(lambda _=False, recipe=answer.recipe: self.chosen.emit(recipe))
            self._box.addWidget(button)
            self.buttons.append(button)


class Banner(QFrame):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setProperty("card", True)
        self.text = Label(wrap=True)
        self.answers = Answers(QBoxLayout.Direction.LeftToRight)
        row = QHBoxLayout(self)
        row.setContentsMargins(10, 6, 6, 6)
        row.addWidget(self.text, 1)
        row.addWidget(self.answers)

    @property
    def buttons(self) -> list[QPushButton]:
        return self.answers.buttons

    def say(self, text: str, tone: Tone = "text", answers: Sequence[Answer] = ()) -> None:
        self.text.setText(text)
        self.text.set_tone(tone)
        self.answers.offer(answers)
