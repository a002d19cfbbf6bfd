"""The selected fit: its estimates with their bounds, its notes, and its formula."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import QFrame, QHBoxLayout, QVBoxLayout, QWidget

from engine.analysis import Assessment, Findings
from engine.base import Note
from engine.reports import (
    ESTIMATE_MEANINGS,
    Table,
    allowances_made,
    covariance_table,
    estimates_table,
    process_estimates,
)
from gui.dialogs.fixing import FixingDialog
from gui.session.analyst import Analyst
from gui.session.document import Document
from gui.session.worker import Worker
from gui.widgets.controls import button
from gui.widgets.dialog import open_once
from gui.widgets.forms import scrolling
from gui.widgets.formula import FormulaLabel
from gui.widgets.label import ElidedLabel, Label
from gui.widgets.notes import NotesList
from gui.widgets.report_table import fit_height, show_table
from gui.widgets.result_table import ResultTable


class Details(QFrame):
    def __init__(self, document: Document, analyst: Analyst, worker: Worker) -> None:
        super().__init__()
        self._document, self._analyst = document, analyst
        self.setProperty("card", True)
        self.name, self.bounds = ElidedLabel(bold=True), ElidedLabel(tone="muted")
        self.fix_button = button("Fix…", "Hold parameters at values that you know")
        self.fix_button.setStyleSheet("padding: 1px 10px")
        self.estimates, self.covariance = ResultTable("Estimates"), ResultTable("Covariance")
        self.warnings, self.notes = NotesList(), NotesList()
        self.formula, self.source = FormulaLabel(worker), Label(tone="muted", wrap=True)
        self._page = QWidget()
        self._process_of: Callable[[Findings], Findings] | None = None
        self._lay_out()
        self.fix_button.clicked.connect(self._fix)
        analyst.changed.connect(self._show)

    def _lay_out(self) -> None:
        page = QVBoxLayout(self._page)
        page.setContentsMargins(0, 0, 4, 4)
        page.setSpacing(4)
        for widget in (self.warnings, self.estimates, self.formula, self.notes, self.covariance, self.source):
            page.addWidget(widget)
        page.addStretch()
        for table in (self.estimates, self.covariance):
            table.setProperty("bare", True)
            table.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        scroller = scrolling(self._page)
        scroller.setProperty("bare", True)
        self.bounds.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        heading, layout = QHBoxLayout(), QVBoxLayout(self)
        heading.setSpacing(8)
        heading.addWidget(self.name)
        heading.addWidget(self.bounds, 1)
        heading.addWidget(self.fix_button)
        layout.setContentsMargins(8, 4, 4, 2)
        layout.setSpacing(2)
        layout.addLayout(heading)
        layout.addWidget(scroller, 1)

    def show_process(self, process_of: Callable[[Findings], Findings] | None) -> None:
        """A process in place of the life model, or with None that again."""
        self._process_of = process_of
        self._show()

    def _chosen(self) -> Assessment | None:
        findings = self._analyst.findings
        return findings.chosen if findings and (findings.is_fitted or self._analyst.stopped) else None

    @Slot()
    def _show(self) -> None:
        findings, chosen = self._analyst.findings, self._chosen()
        self.fix_button.setHidden(bool(self._process_of))
        if self._process_of:
            self._show_process(findings and self._process_of(findings))
            return
        self._page.setVisible(chosen is not None)
        self.fix_button.setEnabled(chosen is not None)
        table = estimates_table(findings, chosen) if findings and chosen else None
        covariance = covariance_table(chosen.fit) if chosen else None
        self.name.setText(chosen.model.name if chosen else "")
        self.bounds.setText(table.note.removesuffix(".") if table else "")
        show_table(self.estimates, _narrow(table), ESTIMATE_MEANINGS)
        show_table(self.covariance, covariance)
        if not (findings and chosen):
            return
        for view in (self.estimates, self.covariance):
            fit_height(view)
        self.estimates.setVisible(bool(chosen.life or findings.bounds(chosen)))
        self.covariance.setVisible(covariance is not None)
        urgent = [note for note in chosen.notes if note.warning or note.code in ("collapse", "weibayes")]
        others = [note for note in chosen.notes if note not in urgent]
        example = self._document.example
        if printed := example.printed.get(chosen.model.id) if example else None:
            (urgent if printed.remark else others).append(printed.note)
        self.warnings.set_notes(urgent)
        self.notes.set_notes(others)
        self.formula.set_formula(chosen.model.formula)
        self.source.setText(chosen.model.source)

    def _show_process(self, findings: Findings | None) -> None:
        found = findings.process if findings else None
        table = process_estimates(findings, found) if findings and found else None
        self._page.setVisible(table is not None)
        self.name.setText(table.title if table else "")
        self.bounds.setText(table.note.removesuffix(".") if table else "")
        if findings and found:
            show_table(self.estimates, _narrow(table), ESTIMATE_MEANINGS)
            fit_height(self.estimates)
            self.estimates.setVisible(found.fit.distribution is not None)
            self.covariance.hide()
            self.warnings.set_notes(note for note in found.fit.notes if note.warning)
            remarks = (note for note in found.fit.notes if not note.warning)
            self.notes.set_notes([Note("process", found.scheme.meaning), *remarks])
            self.formula.set_formula(found.fit.model.formula)
            self.source.setText(allowances_made(findings))

    @Slot()
    def _fix(self) -> None:
        if chosen := self._chosen():
            model, dialog = chosen.model, FixingDialog(chosen.fit, self)

            def apply() -> None:
                fixed = {**self._document.project.settings.fixed, model.id: dialog.fixed}
                self._analyst.select(model.id)
                self._analyst.change_settings(f"Fix {model.name}", fixed={m: own for m, own in fixed.items() if own})

            dialog.accepted.connect(apply)
            open_once(dialog)


def _narrow(table: Table | None) -> Table | None:
    """The last heading in full would not fit beside wide numbers. Its tooltip explains it."""
    return table and replace(table, headers=(*table.headers[:-1], "SE"))
