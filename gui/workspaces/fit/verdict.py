"""The result in plain words, above the plots."""

from PySide6.QtCore import Signal, Slot
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from engine.analysis import Verdict, overall_verdict
from engine.base import Cure, Note
from engine.base.formatting import counted
from gui.session.analyst import Analyst
from gui.widgets.controls import button
from gui.widgets.group_picker import GroupPicker
from gui.widgets.label import Label


class VerdictBar(QFrame):
    """Only the most urgent warning is here, but all of it. The Notes tab has the others."""

    export_requested = Signal()
    notes_requested = Signal()

    def __init__(self, analyst: Analyst) -> None:
        super().__init__()
        self._analyst = analyst
        self.setProperty("card", True)
        self.headline = Label(bold=True, wrap=True, scale=1.12)
        self.basis = Label(tone="muted", wrap=True)
        self.caution = Label(tone="warning", wrap=True)
        self.cure_button, self.more_button = _link(), _link()
        self._cure: Cure | None = None
        self.groups = GroupPicker(analyst)
        self.resume_button = button("Resume", "Work out what was left when you cancelled")
        self.export_button = button("Report…", "Export a PDF, a web page or a workbook (Ctrl+R)", primary=True)
        self._buttons = QHBoxLayout()
        self._lay_out()
        self.resume_button.clicked.connect(analyst.resume)
        self.export_button.clicked.connect(self.export_requested)
        self.cure_button.clicked.connect(self._apply_cure)
        self.more_button.clicked.connect(self.notes_requested)
        analyst.changed.connect(self._show)

    def add_button(self, added: QWidget) -> None:
        self._buttons.insertWidget(1, added)

    def _lay_out(self) -> None:
        self._buttons.addWidget(self.resume_button)
        self._buttons.addWidget(self.export_button)
        self.resume_button.hide()
        top, layout = QHBoxLayout(), QVBoxLayout(self)
        top.setSpacing(8)
        top.addWidget(self.groups)
        top.addWidget(self.headline, 1)
        top.addLayout(self._buttons)
        layout.setContentsMargins(10, 5, 6, 6)
        layout.setSpacing(2)
        layout.addLayout(top)
        layout.addWidget(self.basis)
        layout.addWidget(self.caution)
        links = QHBoxLayout()
        links.setSpacing(12)
        links.addWidget(self.cure_button)
        links.addWidget(self.more_button)
        links.addStretch()
        layout.addLayout(links)

    @Slot()
    def _show(self) -> None:
        verdict = self._verdict()
        # While a fit is under way the bar keeps its height, or the plots would jump twice.
        self.setMinimumHeight(self.height() if verdict is None and self.isVisible() else 0)
        verdict = verdict or Verdict("Stopped before every model was fitted." if self._analyst.stopped else "Fitting…")
        self.headline.setText(verdict.headline)
        self.basis.setText(_unbroken(f"{verdict.basis} {verdict.action}".strip()))
        self._show_cautions([note for note in verdict.cautions if note.warning])
        self.resume_button.setVisible(self._analyst.stopped)

    def _show_cautions(self, cautions: list[Note]) -> None:
        self._cure = next(iter(cautions[0].cures), None) if cautions else None
        self.caution.setText(_unbroken(f"▲ {cautions[0].text}") if cautions else "")
        self.caution.setVisible(bool(cautions))
        if cure := self._cure:
            self.cure_button.setText(f"{cure.title.replace('&', '&&')}{'…' if cure.blank else ''} ›")
        self.cure_button.setVisible(cure is not None)
        self.more_button.setText(f"{counted(len(cautions) - 1, 'more warning')} ›")
        self.more_button.setVisible(len(cautions) > 1)

    @Slot()
    def _apply_cure(self) -> None:
        if self._cure:
            self._analyst.cure(self._cure)

    def _verdict(self) -> Verdict | None:
        analyst = self._analyst
        if analyst.findings:
            return analyst.findings.verdict if analyst.findings.is_fitted else None
        analysis = analyst.analysis
        return overall_verdict(analysis) if analysis and all(group.is_fitted for group in analysis.groups) else None


def _link() -> QPushButton:
    link = QPushButton()
    link.setMinimumWidth(1)
    link.hide()
    link.setProperty("entry", True)
    link.setStyleSheet("padding: 0 2px")
    return link


def _unbroken(text: str) -> str:
    return text.replace(" %", "\N{NO-BREAK SPACE}%")
