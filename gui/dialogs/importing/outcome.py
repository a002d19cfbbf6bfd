"""What the choices give: the counts, the timeline, and the notes with their cures."""

from PySide6.QtCore import Qt, Signal, Slot
from PySide6.QtWidgets import QHBoxLayout, QScrollBar, QVBoxLayout, QWidget

from engine.charts import LANES, Axis, Chart, timeline_page
from engine.reading import OpenFiles, Reading, Summary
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

_NARROWEST_NOTES = 330
_NO_LIVES = Chart("Lives", Axis(""), Axis(""), caption="The lives appear here once the matter at the top is settled.")


class Outcome(QWidget):
    cured = Signal(object)  # with the Cure

    def __init__(self, worker: Worker, importer: Importer, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._importer = importer
        self.counts = Label(bold=True)
        self.counts.setToolTip(tooltip("A suspension is a life that ended, or still goes on, without a failure."))
        self.rows = ElidedLabel(tone="muted")
        self.assets_button = side_button("Assets…", "Merge and split their names, and say which are retired")
        self.labels_button = side_button("Label from te&xt…", "Find the components and failure modes in the free text")
        self.ledger_button = side_button("Every &row…", "How the rows became lives, and what became of each")
        self.ledger_button.setEnabled(False)
        self.ledger_button.clicked.connect(lambda: importer.look(self._open_ledger, OpenFiles.reading))
        self.timeline = ChartView(worker)
        self.lanes = QScrollBar(Qt.Orientation.Vertical)
        self.lanes.setAccessibleName("Assets on the timeline")
        self.lanes.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.lanes.setPageStep(LANES)
        self.lanes.valueChanged.connect(self._draw)
        self.notes = NotesList(on_cure=self.cured.emit)
        self._notes_area = scrolling(self.notes)
        self._notes_area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._notes_area.setMinimumWidth(_NARROWEST_NOTES)
        buttons = self.assets_button, self.labels_button, self.ledger_button
        heading, body, layout = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        for widget in (Label("Lives:"), self.counts, self.rows, *buttons):
            heading.addWidget(widget, widget is self.rows)
        for part, share in ((self._notes_area, 2), (self.timeline, 3), (self.lanes, 0)):
            body.addWidget(part, share)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(heading)
        layout.addLayout(body, 1)
        for hidden in (self.lanes, self._notes_area, self.assets_button, self.labels_button):
            hidden.hide()

    def show_summary(self, summary: Summary | None) -> None:
        self.ledger_button.setEnabled(summary is not None)
        self.labels_button.setVisible(summary is not None and summary.has_free_text)
        self.counts.setText(summary.counts if summary else "none yet")
        self.rows.setText(summary.rows if summary else "")
        self.rows.setToolTip(self.rows.text())
        self.notes.set_notes(summary.notes if summary else ())
        self._notes_area.setVisible(bool(self.notes.notes))
        self._draw()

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
