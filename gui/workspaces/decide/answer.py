"""One answer: its sentence, its plot, its numbers, and what it rests on."""

from collections.abc import Callable, Iterable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QScrollArea, QTabBar, QVBoxLayout, QWidget

from engine.base import Cure, Note
from engine.charts import Chart
from engine.reports import ANSWER_MEANINGS, Table
from gui.plots.chart_view import ChartView
from gui.session.worker import Worker
from gui.widgets.controls import named
from gui.widgets.label import Label
from gui.widgets.notes import NotesList
from gui.widgets.report_table import fit_height, show_table
from gui.widgets.result_table import ResultTable


class AnswerView(QScrollArea):
    def __init__(self, worker: Worker, on_cure: Callable[[Cure], object] | None = None) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.sentence = Label(wrap=True, scale=1.15)
        self.warnings, self.assumptions = NotesList(on_cure), NotesList(on_cure)
        self.chart = ChartView(worker)
        self.chart.setMinimumHeight(250)
        self.table, self.detail = ResultTable("Answer"), ResultTable("Details")
        self.details = named("Details", QTabBar(drawBase=False, expanding=False))
        self._details: Sequence[Table] = ()
        self._card, self._beside = QFrame(), QWidget()
        self._card.setProperty("card", True)
        self._lay_out()
        self.details.currentChanged.connect(self._show_detail)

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
        details: Sequence[Table] = (),
    ) -> None:
        notes = list(notes)
        self.sentence.setText(sentence)
        self.sentence.set_tone("text")
        self.warnings.set_notes(note for note in notes if note.warning)
        self.warnings.setVisible(bool(self.warnings.notes))
        self.assumptions.set_notes(note for note in notes if not note.warning)
        self.chart.set_chart(chart)
        self.chart.setVisible(bool(chart and (chart.marks or chart.caption)))
        show_table(self.table, table, ANSWER_MEANINGS)
        self.table.setVisible(bool(table and table.rows))
        fit_height(self.table)
        self._list_details(details)

    def _list_details(self, details: Sequence[Table]) -> None:
        self._details, titles = details, [table.title for table in details]
        if details and titles != [self.details.tabText(place) for place in range(self.details.count())]:
            self.details.blockSignals(True)
            while self.details.count():
                self.details.removeTab(0)
            for title in titles:
                self.details.addTab(title)
            self.details.blockSignals(False)
        self._beside.setVisible(bool(details))
        self._show_detail()

    def _show_detail(self) -> None:
        show_table(self.detail, self._details[self.details.currentIndex()] if self._details else None, ANSWER_MEANINGS)

    def _lay_out(self) -> None:
        said = QVBoxLayout(self._card)
        said.setContentsMargins(12, 10, 12, 10)
        said.addWidget(self.sentence)
        said.addWidget(self.warnings)
        self.table.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        beside = QVBoxLayout(self._beside)
        beside.setContentsMargins(0, 0, 0, 0)
        beside.addWidget(self.details)
        beside.addWidget(self.detail)
        pictured = QHBoxLayout()
        pictured.addWidget(self.chart, 4)
        pictured.addWidget(self._beside, 3)
        page = QWidget()
        layout = QVBoxLayout(page)
        layout.setContentsMargins(0, 8, 0, 0)
        layout.addWidget(self._card)
        layout.addLayout(pictured, 100)
        layout.addWidget(self.table)
        layout.addWidget(self.assumptions)
        layout.addStretch(1)
        self.setWidget(page)
