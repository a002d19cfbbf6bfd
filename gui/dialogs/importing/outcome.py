"""What the choices give: the counts, the timeline and the notes."""

from PySide6.QtCore import QRect, Qt, Slot
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QHBoxLayout, QScrollBar, QVBoxLayout, QWidget

from engine.charts import LANES, Axis, Chart, timeline_page
from engine.reading import OpenFiles, Reading, Summary
from gui.dialogs.importing.banner import Answers
from gui.dialogs.importing.importer import Importer
from gui.dialogs.ledger import LedgerDialog
from gui.dialogs.parts import side_button
from gui.messages import tooltip
from gui.plots.chart_view import ChartView
from gui.session.worker import Worker
from gui.widgets.dialog import open_once
from gui.widgets.forms import scrolling
from gui.widgets.label import ElidedLabel, Label
from gui.widgets.notes import NotesList

_NOTE_MARGINS = 40
_NO_LIVES = Chart("Lives", Axis(""), Axis(""), caption="The lives appear here once the matter at the top is settled.")
_TALLEST_NOTES = 5  # lines


class Outcome(QWidget):
    def __init__(self, worker: Worker, importer: Importer, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._importer = importer
        self.counts = Label(bold=True, scale=1.1)
        self.counts.setToolTip(tooltip("A suspension is a life that ended, or still goes on, without a failure."))
        self.rows = ElidedLabel(tone="muted")
        self.ledger_button = side_button("Every &row…", "How the rows became lives, and what became of each")
        self.ledger_button.setEnabled(False)
        self.ledger_button.clicked.connect(lambda: importer.look(self._open_ledger, OpenFiles.reading))
        self.timeline = ChartView(worker)
        self.lanes = QScrollBar(Qt.Orientation.Vertical)
        self.lanes.setAccessibleName("Positions on the timeline")
        self.lanes.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.lanes.setPageStep(LANES)
        self.lanes.hide()
        self.lanes.valueChanged.connect(self._draw)
        self.notes = NotesList()
        self._notes_area = scrolling(self.notes)
        self._notes_area.hide()
        self.remedies = Answers(QBoxLayout.Direction.TopToBottom)
        heading = QHBoxLayout()
        heading.setSpacing(12)
        heading.addWidget(self.counts)
        heading.addWidget(self.rows, 1)
        heading.addWidget(self.ledger_button)
        chart = QHBoxLayout()
        chart.setSpacing(0)
        chart.addWidget(self.timeline, 1)
        chart.addWidget(self.lanes)
        remarks = QHBoxLayout()
        remarks.addWidget(self._notes_area, 1)
        remarks.addWidget(self.remedies)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(heading)
        layout.addLayout(chart, 1)
        layout.addLayout(remarks)

    def show_summary(self, summary: Summary | None) -> None:
        self.ledger_button.setEnabled(summary is not None)
        self.counts.setText(summary.counts if summary else "No lives yet")
        self.rows.setText(summary.rows if summary else "")
        self.notes.set_notes(summary.notes if summary else ())
        self._notes_area.setVisible(bool(self.notes.notes))
        self._fit_notes()
        self._draw()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_notes()

    def _fit_notes(self) -> None:
        """As tall as their text, up to a few lines; then they scroll."""
        taken = max((button.sizeHint().width() for button in self.remedies.buttons), default=0)
        room, metrics = QRect(0, 0, self.width() - taken - _NOTE_MARGINS, 0), self.fontMetrics()
        texts = (metrics.boundingRect(room, Qt.TextFlag.TextWordWrap, note.text) for note in self.notes.notes)
        height = sum(text.height() + 4 for text in texts)
        self._notes_area.setFixedHeight(min(height, _TALLEST_NOTES * metrics.lineSpacing() + 4))

    @Slot()
    def _draw(self) -> None:
        if self.ledger_button.isEnabled():
            self._importer.look(self._show_page, timeline_page, self.lanes.value())
        else:
            self._show_page(None)

    def _show_page(self, page: tuple[Chart, int] | None) -> None:
        chart, lanes = page if page and self.ledger_button.isEnabled() else (_NO_LIVES, 0)
        self.timeline.set_chart(chart)
        self.lanes.setMaximum(max(lanes - LANES, 0))
        self.lanes.setVisible(lanes > LANES)

    def _open_ledger(self, reading: Reading | None) -> None:
        if reading:
            open_once(LedgerDialog(reading, self))
