"""Shows a page that the engine has described: its sentences, warnings, charts, tables and remarks."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QGridLayout, QScrollArea, QVBoxLayout, QWidget

from engine.base import Cure
from engine.reports import FACTOR_MEANINGS, Page, Table
from gui.plots.chart_grid import ChartGrid
from gui.session.worker import Worker
from gui.widgets.label import Label
from gui.widgets.notes import NotesList
from gui.widgets.report_table import fit_height, show_table
from gui.widgets.result_table import ResultTable

_CHART_LINES = 18  # the height of a row of charts, in lines of text


class PageView(QScrollArea):
    def __init__(self, worker: Worker, on_cure: Callable[[Cure], object]) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.sentences = Label(wrap=True, scale=1.15)
        self.warnings, self.remarks = NotesList(on_cure), NotesList(on_cure)
        self.charts = ChartGrid(worker)
        self.tables: list[TitledTable] = []
        self._tables = QGridLayout()
        card, page = QFrame(), QWidget()
        card.setProperty("card", True)
        said, layout = QVBoxLayout(card), QVBoxLayout(page)
        said.setContentsMargins(12, 10, 12, 10)
        said.addWidget(self.sentences)
        said.addWidget(self.warnings)
        layout.setContentsMargins(0, 8, 4, 0)
        layout.addWidget(card)
        layout.addWidget(self.charts)
        layout.addLayout(self._tables)
        layout.addWidget(self.remarks)
        layout.addStretch(1)
        self.setWidget(page)

    def say(self, text: str) -> None:
        """In place of a result."""
        self.show_page(Page([text]))
        self.sentences.set_tone("muted")

    def show_page(self, page: Page) -> None:
        self.sentences.setText("\n".join(page.sentences))
        self.sentences.set_tone("text")
        self.sentences.setVisible(bool(page.sentences))
        for view, warning in ((self.warnings, True), (self.remarks, False)):
            view.set_notes(note for note in page.notes if note.warning == warning)
            view.setVisible(bool(view.notes))
        charts = page.charts()
        columns = 3 if len(charts) in (3, 5, 6) else 2
        self.charts.set_columns(columns)
        self.charts.set_charts(charts, in_turn=True)
        self.charts.setFixedHeight(-(-len(charts) // columns) * _CHART_LINES * self.fontMetrics().height())
        self.charts.setVisible(bool(charts))
        while self.tables:
            old = self.tables.pop()
            old.hide()
            old.deleteLater()
        for place, table in enumerate(page.tables):
            self.tables.append(TitledTable(table))
            self._tables.addWidget(self.tables[-1], place, 0)


class TitledTable(QWidget):
    def __init__(self, table: Table) -> None:
        super().__init__()
        self.view = ResultTable(table.title)
        self.view.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        show_table(self.view, table, FACTOR_MEANINGS)
        fit_height(self.view)
        for row in table.highlighted:
            self.view.select(row)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 4, 0, 0)
        layout.setSpacing(3)
        layout.addWidget(Label(table.title, bold=True))
        layout.addWidget(self.view)
        if table.note:
            layout.addWidget(Label(table.note, tone="muted", wrap=True))
