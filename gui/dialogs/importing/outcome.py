"""What the choices give: the counts, the timeline and the notes."""

from functools import partial

from PySide6.QtCore import QRect, Qt, Slot
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QHBoxLayout, QScrollBar, QVBoxLayout, QWidget

from engine.base import counted, plain_notes
from engine.charts import LANES, Axis, Chart, Timeline
from engine.reading import Reading
from gui.dialogs.importing.banner import Answers
from gui.dialogs.ledger import LedgerDialog
from gui.dialogs.parts import side_button
from gui.messages import tooltip
from gui.plots.chart_view import ChartView
from gui.session.worker import Worker
from gui.widgets.forms import scrolling
from gui.widgets.label import ElidedLabel, Label
from gui.widgets.notes import NotesList

_NOTE_MARGINS = 40
_CHANNEL = "import timeline"
_NO_LIVES = Chart("Lives", Axis(""), Axis(""), caption="The lives appear here once the matter at the top is settled.")
_TALLEST_NOTES = 5  # lines


class Outcome(QWidget):
    def __init__(self, worker: Worker, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._worker = worker
        self._reading: Reading | None = None
        self._timeline: Timeline | None = None
        self.counts = Label(bold=True, scale=1.1)
        self.counts.setToolTip(tooltip("A suspension is a life that ended, or still goes on, without a failure."))
        self.rows = ElidedLabel(tone="muted")
        self.ledger_button = side_button("Every &row…", "How the rows became lives, and what became of each")
        self.ledger_button.setEnabled(False)
        self.ledger_button.clicked.connect(self._open_ledger)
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

    def show_reading(self, reading: Reading | None, timeline: Timeline | None) -> None:
        self._reading, self._timeline = reading, timeline if reading else None
        self.lanes.setMaximum(max(len(self._timeline or ()) - LANES, 0))
        self.lanes.setVisible(self.lanes.maximum() > 0)
        self.ledger_button.setEnabled(reading is not None)
        self.rows.setText(reading.ledger.summary() if reading else "")
        self.notes.set_notes(plain_notes(reading.notes) if reading else ())
        self._notes_area.setVisible(bool(self.notes.notes))
        self._fit_notes()
        if reading is None:
            self._worker.cancel(_CHANNEL)
            self.counts.setText("No lives yet")
            self.timeline.set_chart(_NO_LIVES)
            return
        data = reading.lives.data
        self.counts.setText(f"{counted(data.failures, 'failure')}, {counted(data.suspensions, 'suspension')}")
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
        if self._timeline:
            self._worker.follow(_CHANNEL, partial(self._timeline.chart, self.lanes.value()), self.timeline.set_chart)

    @Slot()
    def _open_ledger(self) -> None:
        if self._reading:
            dialog = LedgerDialog(self._reading, self)
            dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            dialog.open()
