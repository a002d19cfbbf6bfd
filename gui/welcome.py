"""The first screen: drop a file, paste a column, or open an example or a recent file."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLabel, QPushButton, QVBoxLayout, QWidget

from engine.project import all_examples
from gui.messages import tooltip
from gui.session.recent import recent_files
from gui.theme import icon, restyle
from gui.widgets.label import Label

_MOST_RECENT, _LONGEST_NAME = 7, 44


class Welcome(QWidget):
    requested = Signal(str, str)  # "browse", "paste", "type", "example" or "file"; and for the last two, which

    def __init__(self) -> None:
        super().__init__()
        self.open_button = self._button("Open a file…", "browse", tip="A CSV, text or Excel log, or a Bathtub project")
        self.paste_button = self._button("Paste", "paste", tip="Cells that you have copied in a spreadsheet")
        self.type_button = self._button("Type lives", "type", tip="Start with an empty table")
        restyle(self.open_button, "primary", True)
        self._recent = QVBoxLayout()
        self._recent.setSpacing(0)

        page = QWidget()
        page.setFixedWidth(720)
        column = QVBoxLayout(page)
        column.setSpacing(18)
        column.addLayout(_heading())
        column.addWidget(self._drop_area())
        column.addLayout(self._lists())
        QVBoxLayout(self).addWidget(page, alignment=Qt.AlignmentFlag.AlignCenter)

    def showEvent(self, event: QShowEvent) -> None:
        while item := self._recent.takeAt(0):
            if widget := item.widget():
                widget.hide()
                widget.deleteLater()
        for path in recent_files()[:_MOST_RECENT]:
            name = path.name if len(path.name) <= _LONGEST_NAME else f"{path.name[:_LONGEST_NAME]}…"
            self._recent.addWidget(self._link(name, "file", str(path), str(path)))
        if not self._recent.count():
            self._recent.addWidget(Label("The files that you open will be listed here.", tone="muted"))
        self.open_button.setFocus()

    def _button(self, text: str, request: str, name: str = "", tip: str = "") -> QPushButton:
        button = QPushButton(text.replace("&", "&&"), autoDefault=True)  # so that Enter presses it
        button.setToolTip(tooltip(tip))
        button.clicked.connect(lambda: self.requested.emit(request, name))
        return button

    def _link(self, text: str, request: str, name: str, tip: str) -> QPushButton:
        link = self._button(text, request, name, tip)
        link.setProperty("entry", True)
        link.setCursor(Qt.CursorShape.PointingHandCursor)
        return link

    def _drop_area(self) -> QFrame:
        area = QFrame()
        area.setProperty("card", True)
        buttons = QHBoxLayout()
        buttons.addStretch()
        for button in (self.open_button, self.paste_button, self.type_button):
            buttons.addWidget(button)
        buttons.addStretch()
        layout = QVBoxLayout(area)
        layout.setContentsMargins(24, 26, 24, 26)
        layout.setSpacing(10)
        for label in (
            Label("Drop a failure log here", bold=True, scale=1.25),
            Label("Work orders with dates, or simply a column of ages at failure. CSV, text or Excel.", tone="muted"),
        ):
            layout.addWidget(label, alignment=Qt.AlignmentFlag.AlignHCenter)
        layout.addSpacing(4)
        layout.addLayout(buttons)
        return area

    def _lists(self) -> QHBoxLayout:
        samples = QVBoxLayout()
        samples.setSpacing(0)
        for example in all_examples().values():
            samples.addWidget(self._link(example.title, "example", example.id, f"{example.about}\n{example.credit}"))
        lists = QHBoxLayout()
        for title, entries in (("Examples", samples), ("Recent files", self._recent)):
            side = QVBoxLayout()
            side.setSpacing(6)
            side.addWidget(Label(title, bold=True))
            side.addLayout(entries)
            side.addStretch()
            lists.addLayout(side, 1)
        return lists


def _heading() -> QHBoxLayout:
    picture, words, heading = QLabel(), QVBoxLayout(), QHBoxLayout()
    picture.setPixmap(icon("bathtub").pixmap(64, 64))
    words.setSpacing(2)
    words.addWidget(Label("Bathtub", bold=True, scale=2.0))
    words.addWidget(Label("Does your equipment die young, at random, or of old age?", tone="muted", scale=1.15))
    heading.addWidget(picture)
    heading.addLayout(words, 1)
    return heading
