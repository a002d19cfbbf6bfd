"""The tables under the plots: the ranking first, and the statistics one click deeper."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QTabWidget

from engine.analysis import Assessment, Findings, Reproduction, overall_verdict, reproductions
from engine.base import Note
from engine.charts import colour_of
from engine.reports import (
    COLUMNS,
    PRINTED_MEANINGS,
    printed_table,
    ranking_table,
    statistics_columns,
    status_meaning,
    summary_columns,
)
from engine.reports import Column as FitColumn
from gui.session.analyst import Analyst
from gui.session.document import Document
from gui.session.worker import Worker
from gui.theme import Tone
from gui.widgets.forms import scrolling
from gui.widgets.notes import NotesList
from gui.widgets.report_table import columns_of, rows_of
from gui.widgets.result_table import Column, ResultTable, Row
from gui.workspaces.fit.processes import Processes

_LONGEST_HEADING = 16


class Results(QTabWidget):
    def __init__(self, document: Document, analyst: Analyst, worker: Worker, groups: ResultTable) -> None:
        super().__init__()
        self._document, self._analyst, self._worker = document, analyst, worker
        self.groups = groups
        self.ranking, self.statistics = ResultTable("Ranking"), ResultTable("Statistics")
        self.printed, self.notes = ResultTable("Printed fits"), NotesList(analyst.cure)
        self.processes = Processes(analyst)
        self._notes_page = scrolling(self.notes)
        self.notes.setContentsMargins(6, 6, 6, 6)
        self._was_overview = False
        self._led: object = None  # the group for which a tab was last put in front
        for page, title, tip in (
            (groups, "Groups", "The groups with the most failures first. Double-click one to open it"),
            (self.ranking, "Ranking", "The best model first. Click one to see it in the plots"),
            (self.processes, "Repairs", "What a repair does, and whether assets differ. Click a process to see it"),
            (self.statistics, "Statistics", "Likelihoods, criteria and goodness of fit"),
            (self._notes_page, "Notes", "What you should know about the data and the result"),
            (self.printed, "Paper", "The fits that this example's paper prints, beside ours"),
        ):
            self.setTabToolTip(self.addTab(page, title), tip)
        self.setTabVisible(0, False)
        for table in (self.ranking, self.statistics, self.printed):
            table.selected.connect(analyst.select)
        analyst.changed.connect(self._show)

    @Slot()
    def _show(self) -> None:
        findings, example = self._analyst.findings, self._document.example
        has_paper = bool(example and example.printed)
        if self._analyst.groups:
            self._show_tabs(findings is None, has_paper)
        for view, columns_for in ((self.ranking, summary_columns), (self.statistics, _statistics_columns)):
            if findings:
                columns = columns_for(findings)
                table = ranking_table(findings, columns)
                rows = rows_of(table, [each.model.id for each in findings.ranking])
                marked = [
                    _marked(row, each, findings, view is self.ranking) for row, each in zip(rows, findings.ranking)
                ]
                view.set_rows(marked, _headings(columns_of(table, [column.meaning for column in columns])))
            else:
                view.set_rows(())
            if findings and findings.chosen and findings.is_fitted and view.selected_key != findings.chosen.model.id:
                view.select(findings.chosen.model.id)
        notes = self._notes()
        self.notes.set_notes(notes)
        warnings = len({note for note in notes if note.warning})
        self.setTabText(self.indexOf(self._notes_page), f"Notes  ▲ {warnings}" if warnings else "Notes")
        if example and has_paper and findings and findings.is_fitted:
            self._worker.follow("printed", partial(reproductions, example, findings), self._show_printed)
        else:
            self._worker.cancel("printed")
            self.printed.set_rows(())

    def _show_tabs(self, is_overview: bool, has_paper: bool) -> None:
        findings, is_one = self._analyst.findings, not is_overview
        is_log = bool(findings and findings.group.history is not None)
        shown = (bool(self._analyst.by), is_one, is_log, is_one, True, has_paper and is_one)
        for index, visible in enumerate(shown):
            self.setTabVisible(index, visible)
        if is_overview != self._was_overview or not self.isTabVisible(self.currentIndex()):
            self.setCurrentWidget(self.groups if is_overview else self.ranking)
        self._was_overview = is_overview
        if findings and findings.is_fitted and findings.group is not self._led:
            self._led = findings.group
            # Pooled curves would seem to gainsay the finding, so they are not the first thing seen.
            is_pooled = any(note.code == "pooled-lives" for note in findings.verdict.cautions)
            if self.currentWidget() in (self.ranking, self.processes):
                self.setCurrentWidget(self.processes if is_pooled else self.ranking)

    @Slot()
    def show_notes(self) -> None:
        self.setCurrentWidget(self._notes_page)

    def _notes(self) -> list[Note]:
        document, findings, analysis = self._document, self._analyst.findings, self._analyst.analysis
        notes = list(document.reading.notes if document.reading else ())
        if findings and findings.is_fitted:
            notes = [*findings.notes, *notes]
        elif analysis and not findings and all(group.is_fitted for group in analysis.groups):
            notes = [*overall_verdict(analysis).cautions, *notes]
        if example := document.example:
            notes.append(Note("credit", f"{example.about} {example.credit}"))
        return notes

    def _show_printed(self, found: list[Reproduction]) -> None:
        table = printed_table(found)
        keys = [each.ours.model.id for each in found]
        self.printed.set_rows(rows_of(table, keys), columns_of(table, PRINTED_MEANINGS))


def _statistics_columns(findings: Findings) -> list[FitColumn]:
    return [COLUMNS["model"], *statistics_columns(findings)]


def _headings(columns: list[Column]) -> list[Column]:
    """A long unit moves to the tooltip, or it would push its column out of sight."""
    return [
        replace(each, title=each.title.partition(" (")[0], tooltip=f"{each.title}. {each.tooltip}")
        if len(each.title) > _LONGEST_HEADING
        else each
        for each in columns
    ]


def _marked(row: Row, each: Assessment, findings: Findings, has_status: bool) -> Row:
    name, second, *rest = row.cells
    if findings.is_fitted and each is findings.recommended:
        name = replace(name, text=f"{name.text} ★", value=name.text, bold=True, tooltip="The recommended model.")
    if has_status:
        is_aside = each.life is None or findings.original_of(each)
        tone: Tone = "muted" if is_aside else "warning" if each.fits_badly or each.fit.status != "ok" else "ok"
        second = replace(second, tone=tone, tooltip=status_meaning(findings, each))
    return Row(row.key, [replace(name, swatch=colour_of(each.model.id)), second, *rest])
