"""The head of the data panel: where the lives came from, and how many there are."""

from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from engine.base import counted, listed
from engine.project.edits import Sheet
from engine.reading import unit_named
from gui.messages import tooltip
from gui.session.document import Document
from gui.theme import theme
from gui.widgets.label import ElidedLabel, Label

_UNITS = ("", "hours", "days", "weeks", "months", "years", "cycles", "km", "miles")
_LINK_STYLE = """
QPushButton { color: %s; background: none; border: none; padding: 2px 0; }
QPushButton:hover, QPushButton:focus { text-decoration: underline; }
"""


class Summary(QWidget):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.source, self.unit, self.counts = ElidedLabel(bold=True), Label(tone="muted"), Label(wrap=True)
        self.unit_box = QComboBox(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        self.unit_box.addItems(_UNITS)
        self.unit_box.setAccessibleName("Unit")
        self.unit_box.setToolTip(tooltip("The unit of the ages that you type. Changing it does not convert them."))
        self.unit_box.textActivated.connect(self._set_unit)
        if field := self.unit_box.lineEdit():
            field.setPlaceholderText("unit")
            field.editingFinished.connect(self._set_unit)
        self.ledger_link, self.import_link = _link(), _link("Reading options…")
        self.import_link.setToolTip(
            tooltip("Change how the file is read: its columns, codes, filters, dates and unit.")
        )
        heading, links, layout = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        heading.addWidget(self.source, 1)
        heading.addWidget(self.unit)
        heading.addWidget(self.unit_box)
        links.addWidget(self.ledger_link)
        links.addStretch()
        links.addWidget(self.import_link)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        layout.addLayout(heading)
        layout.addWidget(self.counts)
        layout.addLayout(links)
        document.lives_changed.connect(self._refresh)
        theme().changed.connect(self._refresh)
        self._refresh()

    @Slot()
    def _refresh(self) -> None:
        project, reading, sheet = self._document.project, self._document.reading, self._document.sheet
        self.source.setText(listed(s.name for s in project.sources) or ("No data" if sheet is None else "Typed in"))
        self.source.setToolTip(tooltip("\n".join(source.path or source.name for source in project.sources)))
        self.counts.setText("" if sheet is None else _counts(sheet))
        self.unit.setText(reading.lives.data.unit if reading else "")
        self.unit_box.setEditText(project.unit)
        self.unit_box.setVisible(reading is None and sheet is not None)
        left_out = reading.ledger.rows_left_out if reading else 0
        if reading:
            rows = f"{counted(left_out, 'row')} left out" if left_out else f"{counted(len(reading.ledger), 'row')} read"
            self.ledger_link.setText(f"{rows} ›")
            self.ledger_link.setToolTip(tooltip(f"{reading.ledger.summary()} See what became of each."))
        colours = theme().colours
        for link, is_warning in ((self.ledger_link, bool(left_out)), (self.import_link, False)):
            link.setVisible(reading is not None)
            link.setStyleSheet(_LINK_STYLE % (colours.warning if is_warning else colours.accent))

    @Slot()
    def _set_unit(self) -> None:
        typed = self.unit_box.currentText().strip()
        if self._document.reading is None:
            self._document.change("Change the unit", unit=unit_named(typed) or typed)


def _link(text: str = "") -> QPushButton:
    link = QPushButton(text)
    link.setCursor(Qt.CursorShape.PointingHandCursor)
    return link


def _counts(sheet: Sheet) -> str:
    """In units, so a life with a count of 5 is five."""
    if not len(sheet):
        return "No lives yet."
    data = sheet.fitted.data
    excluded = sheet.lives.data.units - data.units
    return f"{data.failures:,} failed, {data.suspensions:,} not" + (f"; {excluded:,} excluded" if excluded else "")
