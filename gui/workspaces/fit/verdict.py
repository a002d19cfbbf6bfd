"""The result in plain words, above the plots."""

from itertools import chain, repeat

from PySide6.QtCore import Signal, Slot
from PySide6.QtWidgets import QFrame, QHBoxLayout, QVBoxLayout, QWidget

from engine.analysis import Verdict, overall_verdict
from gui.messages import tooltip
from gui.session.analyst import Analyst
from gui.widgets.controls import button
from gui.widgets.group_picker import GroupPicker
from gui.widgets.label import ElidedLabel, Label

_CAUTIONS_SHOWN = 2  # the Notes tab has them all


class VerdictBar(QFrame):
    export_requested = Signal()

    def __init__(self, analyst: Analyst) -> None:
        super().__init__()
        self._analyst = analyst
        self.setProperty("card", True)
        self.headline = Label(bold=True, wrap=True, scale=1.12)
        self.basis = Label(tone="muted", wrap=True)
        self.cautions = [ElidedLabel(tone="warning") for _ in range(_CAUTIONS_SHOWN)]
        self.groups = GroupPicker(analyst)
        self.resume_button = button("Resume", "Work out what was left when you cancelled")
        self.export_button = button("Report…", "Export a PDF, a web page or a workbook (Ctrl+R)", primary=True)
        self._buttons = QHBoxLayout()
        self._lay_out()
        self.resume_button.clicked.connect(analyst.resume)
        self.export_button.clicked.connect(self.export_requested)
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
        for line in self.cautions:
            layout.addWidget(line)

    @Slot()
    def _show(self) -> None:
        verdict = self._verdict()
        # While a fit is under way the bar keeps its height, or the plots would jump twice.
        self.setMinimumHeight(self.height() if verdict is None and self.isVisible() else 0)
        verdict = verdict or Verdict("Stopped before every model was fitted." if self._analyst.stopped else "Fitting…")
        self.headline.setText(verdict.headline)
        self.basis.setText(f"{verdict.basis} {verdict.action}".strip().replace(" %", "\N{NO-BREAK SPACE}%"))
        cautions = [note.text for note in verdict.cautions if note.warning]
        for line, text in zip(self.cautions, chain(cautions, repeat(""))):
            line.setText(f"▲ {text}")
            line.setToolTip(tooltip("\n\n".join(cautions)))
            line.setVisible(bool(text))
        self.resume_button.setVisible(self._analyst.stopped)

    def _verdict(self) -> Verdict | None:
        analyst = self._analyst
        if analyst.findings:
            return analyst.findings.verdict if analyst.findings.is_fitted else None
        analysis = analyst.analysis
        return overall_verdict(analysis) if analysis and all(group.is_fitted for group in analysis.groups) else None
