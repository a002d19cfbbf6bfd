"""The results of the studies: tables, notes and charts."""

from collections.abc import Hashable, Sequence
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt, Slot
from PySide6.QtWidgets import (
    QHBoxLayout,
    QPushButton,
    QSplitter,
    QStackedLayout,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from engine.base import Note
from engine.charts import study_charts
from engine.reports import (
    FILE_KINDS,
    MEANINGS,
    Number,
    Table,
    outcomes_table,
    save_study,
    study_estimates_table,
    study_facts,
    study_in_brief,
    study_notes,
    study_title,
)
from engine.simulation import Study
from gui.messages import tooltip
from gui.plots.chart_grid import ChartGrid
from gui.session.document import Document
from gui.session.worker import Worker
from gui.widgets.forms import choice, scrolling
from gui.widgets.label import ElidedLabel, Label
from gui.widgets.notes import NotesList
from gui.widgets.report_table import cell_of
from gui.widgets.result_table import Cell, Column, ResultTable, Row
from gui.widgets.saving import ask_save_path

_INVITATION = (
    "How far can a fit of this model be trusted with this many units?\n\n"
    "A study draws many samples from values that you know, and fits each as it would fit your own data. It shows how "
    "far off the estimates are, and how often their bounds hold the truth.\n\n"
    "Set it up on the left, or start from a paper's design, and press Run study."
)


class StudyPage(QWidget):
    """Lists the project's studies, then those that are no part of it, and shows one."""

    def __init__(self, document: Document, worker: Worker, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document, self._worker = document, worker
        self._kept = document.project.studies
        self._loose: list[Study] = []  # stopped, or begun before these data were opened
        self._is_of_other_work = False  # the one that is running
        self._growing: Study | None = None
        self.study_box = choice({})
        self.study_box.setAccessibleName("Study")
        self.export_button = QPushButton("Export…")
        self.export_button.setToolTip("Save this study as a workbook, CSV, PDF or web page")
        self.remove_button = QPushButton("Remove")
        self.remove_button.setToolTip("Take this study out of the project and its report")
        self.facts = ElidedLabel(tone="muted")
        self.warning = ElidedLabel(tone="warning")
        self.estimates = ResultTable("Estimates")
        self.outcomes = ResultTable("How the runs ended")
        self.notes = NotesList()
        self.tabs = QTabWidget()
        self.charts = ChartGrid(worker)
        self._lay_out()
        self.study_box.currentIndexChanged.connect(self._switch)
        self.estimates.selected.connect(self._draw)
        self.export_button.clicked.connect(self._export)
        self.remove_button.clicked.connect(self._remove)
        document.loaded.connect(self._leave_old_work)
        document.project_changed.connect(self._follow_project)
        self._relist(0)

    @property
    def study(self) -> Study | None:
        """The one on show."""
        return self._listed[self.study_box.currentIndex()] if self._listed else None

    @property
    def _listed(self) -> list[Study]:
        return [*self._kept, *self._loose, *filter(None, [self._growing])]

    @Slot(bool)
    def note_start(self, has_started: bool) -> None:
        if has_started:
            self._is_of_other_work = False

    @Slot(object)
    def show_growing(self, study: Study) -> None:
        is_new, self._growing = self._growing is None, study
        if is_new:
            self._relist(len(self._listed) - 1)
        elif self.study is study:
            self._show()

    @Slot(object)
    def keep(self, study: Study | None) -> None:
        """In place of the one that was growing."""
        was_watched = self._growing is not None and self.study is self._growing
        shown = study if was_watched or self._growing is None else self.study
        self._growing = None
        if study and study.finished and not self._is_of_other_work:
            self._kept = (*self._kept, study)
            self._document.change("Run a study", studies=self._kept)
        elif study:
            self._loose.append(study)
        self._relist(self._place_of(shown), afresh=study is None or not was_watched)

    @Slot()
    def _leave_old_work(self) -> None:
        self._kept, self._loose, self._is_of_other_work = self._document.project.studies, [], True
        self._relist(0)

    @Slot()
    def _follow_project(self) -> None:
        if (studies := self._document.project.studies) != self._kept:
            shown = next((study for study in studies if study not in self._kept), self.study)
            self._kept = studies
            self._relist(self._place_of(shown))

    def _place_of(self, study: Study | None) -> int:
        return self._listed.index(study) if study in self._listed else max(0, self.study_box.currentIndex())

    def _lay_out(self) -> None:
        invitation, results = Label(_INVITATION, tone="muted", wrap=True, scale=1.1), QWidget()
        invitation.setAlignment(Qt.AlignmentFlag.AlignCenter)
        invitation.setContentsMargins(160, 0, 160, 60)
        self._pages = QStackedLayout(self)
        self._pages.addWidget(invitation)
        self._pages.addWidget(results)

        self._note_area = scrolling(self.notes)
        self.notes.setContentsMargins(4, 8, 4, 4)
        self.tabs.addTab(self.estimates, "Estimates")
        self.tabs.addTab(self.outcomes, "How the runs ended")
        self.tabs.addTab(self._note_area, "Notes")
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        splitter.addWidget(self.tabs)
        splitter.addWidget(self.charts)
        splitter.setSizes([220, 380])
        top, layout = QHBoxLayout(), QVBoxLayout(results)
        top.addWidget(self.study_box, 2)
        top.addWidget(self.facts, 3)
        top.addWidget(self.export_button)
        top.addWidget(self.remove_button)
        layout.setContentsMargins(0, 8, 0, 0)
        layout.setSpacing(4)
        layout.addLayout(top)
        layout.addWidget(self.warning)
        layout.addWidget(splitter, 1)

    def _relist(self, index: int, afresh: bool = True) -> None:
        with QSignalBlocker(self.study_box):
            self.study_box.clear()
            self.study_box.addItems([self._name(number, study) for number, study in enumerate(self._listed, 1)])
            self.study_box.setCurrentIndex(min(index, len(self._listed) - 1))
        if afresh:
            self._switch()
        else:
            self._show()

    def _name(self, number: int, study: Study) -> str:
        apart = "Running: " if study is self._growing else "Of earlier work: " if study.finished else "Stopped: "
        state = "" if study in self._kept else apart
        return f"{number}. {state}{study.model.name}"

    @Slot()
    def _switch(self) -> None:
        self.estimates.select(0)
        self._show()

    def _show(self) -> None:
        study = self.study
        self._pages.setCurrentIndex(study is not None)
        if study is None:
            return
        facts, running = study_facts(study), study is self._growing
        self.facts.setText(study_in_brief(study))
        self.facts.setToolTip(tooltip("\n".join(f"{name}: {text}" for name, text in facts)))
        self.export_button.setEnabled(not running)
        self.remove_button.setEnabled(not running)
        _fill(self.estimates, study_estimates_table(study), study)
        _fill(self.outcomes, outcomes_table(study), study)
        self._show_notes(study.notes if running else study_notes(study), facts)
        self._draw(self.estimates.selected_key)

    def _show_notes(self, notes: Sequence[Note], facts: Sequence[tuple[str, str]]) -> None:
        self.notes.set_notes([*notes, *(Note("fact", f"{name}: {text}.") for name, text in facts)])
        self.tabs.setTabText(self.tabs.indexOf(self._note_area), f"Notes ({len(notes)})" if notes else "Notes")
        warnings = [note.text for note in notes if note.warning]
        self.warning.setText(f"▲ {' '.join(warnings)}")
        self.warning.setToolTip(tooltip("\n".join(warnings)))
        self.warning.setVisible(bool(warnings))

    @Slot(object)
    def _draw(self, row: Hashable) -> None:
        if study := self.study:
            quantities = study.design.quantities
            cell, quantity = divmod(row if isinstance(row, int) else 0, len(quantities))
            call = partial(study_charts, study, study.cells[cell], quantities[quantity])
            self._worker.follow("simulate charts", call, partial(self.charts.set_charts, in_turn=True), owner=self)

    @Slot()
    def _export(self) -> None:
        if (study := self.study) and (path := ask_save_path(self, "Export study", study_title(study), FILE_KINDS)):
            self._worker.submit(f"save {path}", [partial(save_study, study, path)], title="Exporting the study")

    @Slot()
    def _remove(self) -> None:
        if (study := self.study) in self._loose:
            self._loose.remove(study)
            self._relist(self.study_box.currentIndex())
        else:
            self._document.change("Remove a study", studies=tuple(own for own in self._kept if own is not study))


def _fill(view: ResultTable, table: Table, study: Study) -> None:
    def cell(header: str, content: str | Number) -> Cell:
        if header == "Set" and isinstance(content, Number):
            index = int(content.value or 0) - 1
            return Cell(content.text, content.value, study.set_text(index), swatch=index)
        return cell_of(content)

    columns = [Column(header, MEANINGS[header], header not in ("Set", "Quantity")) for header in table.headers]
    view.set_rows([Row(key, list(map(cell, table.headers, row))) for key, row in enumerate(table.rows)], columns)
