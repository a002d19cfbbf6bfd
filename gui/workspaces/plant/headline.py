"""The plant in a sentence, the choice of what to count by, and the three things to fix first."""

from collections.abc import Callable, Sequence
from itertools import zip_longest

from PySide6.QtCore import Qt, Signal, Slot
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QComboBox, QFrame, QGridLayout, QHBoxLayout, QSizePolicy, QVBoxLayout, QWidget

from engine.analysis import Action, Site
from engine.base import Cure, Note
from engine.reports import Summary
from gui.messages import tooltip
from gui.session.analyst import Analyst
from gui.session.document import Document
from gui.widgets.controls import button, named
from gui.widgets.label import ElidedLabel, Label
from gui.widgets.notes import cure_buttons

ACTIONS_SHOWN, _CURES_SHOWN = 3, 2
_WAYS_TO_SPLIT = ("no-component", "free-text")
_SPLIT_TITLES = {"mode": "failure mode"}


class Headline(QWidget):
    action_chosen = Signal(object)

    def __init__(self, document: Document, analyst: Analyst) -> None:
        super().__init__()
        self._document, self._analyst = document, analyst
        self.title, self.basis = Label(bold=True, wrap=True, scale=1.3), Label(tone="muted", wrap=True)
        self.caution = Caution(self._cure)
        self.split_box = named("Count by", QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents))
        self.split_box.setToolTip(tooltip("Count the failures, and find their patterns, by this label"))
        self.labels_button = button("Label from text…", "Find components and failure modes in the text of the orders")
        self.resume_button = button("Resume", "Work out what was left when you cancelled")
        self.export_button = button("Report…", "Export the site report as a PDF, a web page or a workbook", True)
        self.cards = [ActionCard(rank) for rank in range(1, ACTIONS_SHOWN + 1)]
        self._lay_out()
        self.split_box.activated.connect(self._split)
        self.resume_button.clicked.connect(analyst.resume)
        for card in self.cards:
            card.chosen.connect(self.action_chosen)

    def show_summary(self, site: Site, summary: Summary) -> None:
        self.title.setText(_unbroken(summary.headline))
        self.basis.setText(_unbroken(summary.basis))
        notes = (*(note for note in summary.notes if note.code in _WAYS_TO_SPLIT), *summary.cautions)
        self.caution.show_note(next(iter(notes), None))
        self._show_actions(summary.actions)
        labels = list(site.overview.records)
        if labels != [self.split_box.itemData(place) for place in range(self.split_box.count())]:
            self.split_box.clear()
            for label in labels:
                self.split_box.addItem(f"By {_SPLIT_TITLES.get(label, label)}"[:32], label)
        self.split_box.setCurrentIndex(labels.index(site.label))

    def show_waiting(self, text: str) -> None:
        self.title.setText(text)
        self.basis.clear()
        self.caution.show_note(None)
        self._show_actions(())

    def _show_actions(self, actions: Sequence[Action]) -> None:
        for card, action in zip_longest(self.cards, actions[:ACTIONS_SHOWN]):
            card.show_action(action)

    def _lay_out(self) -> None:
        top, cards, layout = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        top.setSpacing(6)
        top.addWidget(self.title, 1)
        for control in (self.resume_button, self.labels_button, self.split_box, self.export_button):
            top.addWidget(control)
        words = QVBoxLayout()
        words.setContentsMargins(6, 0, 0, 0)
        words.setSpacing(2)
        words.addLayout(top)
        words.addWidget(self.basis)
        words.addWidget(self.caution)
        for card in self.cards:
            cards.addWidget(card, 1)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(6)
        layout.addLayout(words)
        layout.addLayout(cards)

    def _cure(self, cure: Cure) -> None:
        if cure.option == "labels":
            self.labels_button.click()
        else:
            self._analyst.cure(cure)

    @Slot(int)
    def _split(self, place: int) -> None:
        self._document.split_by(self.split_box.itemData(place))


class Caution(QWidget):
    """One note, with its cures beside it. The Notes tab has them all."""

    def __init__(self, on_cure: Callable[[Cure], object]) -> None:
        super().__init__()
        self._on_cure, self._cures = on_cure, list[QWidget]()
        self.note: Note | None = None
        self.text = Label(wrap=True)
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(0, 0, 0, 0)
        self._row.addWidget(self.text, 1)

    def show_note(self, note: Note | None) -> None:
        self.setVisible(note is not None)
        if note and note != self.note:
            self.note = note
            self.text.setText("▲ " * note.warning + note.text)
            self.text.set_tone("warning" if note.warning else "text")
            while self._cures:
                self._cures[-1].hide()
                self._cures.pop().deleteLater()
            self._cures += (cure_buttons([cure], self._on_cure) for cure in note.cures[:_CURES_SHOWN])
            for link in self._cures:
                self._row.addWidget(link)


class ActionCard(QFrame):
    """A click, Enter or Space chooses it."""

    chosen = Signal(object)

    def __init__(self, rank: int) -> None:
        super().__init__()
        self.action: Action | None = None
        self.title, self.why = ElidedLabel(bold=True, scale=1.1), Label(tone="muted", wrap=True)
        self.worth, self.sureness = Label(bold=True), ElidedLabel(tone="muted")
        self._rank = Label(str(rank), bold=True, scale=1.9, tone="accent")
        self.why.setTextInteractionFlags(Qt.TextInteractionFlag.NoTextInteraction)
        self.why.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.setProperty("card", True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        policy = QSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)
        grid = QGridLayout(self)
        grid.setContentsMargins(12, 7, 10, 7)
        grid.setHorizontalSpacing(10)
        grid.setVerticalSpacing(2)
        grid.addWidget(self._rank, 0, 0, 3, 1, Qt.AlignmentFlag.AlignTop)
        grid.addWidget(self.title, 0, 1, 1, 2)
        grid.addWidget(self.why, 1, 1, 1, 2)
        grid.addWidget(self.worth, 2, 1)
        grid.addWidget(self.sureness, 2, 2)
        grid.setColumnStretch(2, 1)
        grid.setRowStretch(1, 1)

    def show_action(self, action: Action | None) -> None:
        self.action = action
        self.setVisible(action is not None)
        if action:
            self.title.setText(action.title)
            self.why.setText(_unbroken(action.why))
            self.worth.setText(action.worth)
            self.worth.set_tone("ok" if action.saves else "text")
            self.sureness.setText(action.sureness)
            then = "see its orders" if action.is_bad_actor else "open it in Fit"
            self.setToolTip(tooltip(f"{action.title}\n{action.worth}. {action.sureness}\nClick to {then}."))
            self.setAccessibleName(action.title)
            self.setAccessibleDescription(f"{action.why} {action.worth}. {action.sureness}")

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and self.rect().contains(event.position().toPoint()):
            self.chosen.emit(self.action)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space):
            self.chosen.emit(self.action)
        else:
            super().keyPressEvent(event)


def _unbroken(text: str) -> str:
    return text.replace(" %", "\N{NO-BREAK SPACE}%")
