"""One answer: its sentence, its plot, its numbers, and what it rests on."""

from collections.abc import Iterable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QScrollArea, QVBoxLayout, QWidget

from engine.base import Note
from engine.charts import Chart
from engine.reports import ANSWER_MEANINGS, Table
from gui.plots.chart_view import ChartView
from gui.session.worker import Worker
from gui.widgets.label import Label
from gui.widgets.notes import NotesList
from gui.widgets.report_table import fit_height, show_table
from gui.widgets.result_table import ResultTable


class AnswerView(QScrollArea):
    def __init__(self, worker: Worker) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.sentence = Label(wrap=True, scale=1.15)
        self.warnings, self.assumptions = NotesList(), NotesList()
        self.chart = ChartView(worker)
        self.chart.setMinimumHeight(250)
        self.table, self.units = ResultTable("Answer"), ResultTable("Most at risk")
        self._card = QFrame()
        self._card.setProperty("card", True)
        self._lay_out()

    def say(self, text: str) -> None:
        """In place of an answer."""
        self.show_answer(text, None)
        self.sentence.set_tone("muted")

    def show_answer(
        self,
        sentence: str,
        chart: Chart | None,
        notes: Iterable[Note] = (),
        table: Table | None = None,
        units: Table | None = None,
    ) -> None:
        notes = list(notes)
        self.sentence.setText(sentence)
        self.sentence.set_tone("text")
        self.warnings.set_notes(note for note in notes if note.warning)
        self.warnings.setVisible(bool(self.warnings.notes))
        self.assumptions.set_notes(note for note in notes if not note.warning)
        self.chart.set_chart(chart)
        self.chart.setVisible(chart is not None)
        for view, shown in ((self.table, table), (self.units, units)):
            show_table(view, shown, ANSWER_MEANINGS)
            view.setVisible(bool(shown and shown.rows))
        fit_height(self.table)

    def _lay_out(self) -> None:
        said = QVBoxLayout(self._card)
        said.setContentsMargins(12, 10, 12, 10)
        said.addWidget(self.sentence)
        said.addWidget(self.warnings)
        self.table.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        pictured = QHBoxLayout()
        pictured.addWidget(self.chart, 3)
        pictured.addWidget(self.units, 2)
        page = QWidget()
        layout = QVBoxLayout(page)
        layout.setContentsMargins(0, 8, 0, 0)
        layout.addWidget(self._card)
        layout.addLayout(pictured, 100)
        layout.addWidget(self.table)
        layout.addWidget(self.assumptions)
        layout.addStretch(1)
        self.setWidget(page)
