"""Puts the questions to the chosen model: first for the answers alone, then again for their bounds."""

from functools import partial

from PySide6.QtCore import Signal, Slot
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QTabBar, QVBoxLayout, QWidget

from engine.analysis import ADVICE_RUNS, Findings
from engine.base import Note, plain_notes
from engine.charts import Chart, charted_advice, colour_of, fit_chart
from engine.decisions import TOPICS, Advice, Questions
from engine.reports import answer_table, at_risk_table
from gui.messages import tooltip
from gui.session.analyst import Analyst
from gui.session.document import Document
from gui.session.worker import Worker
from gui.widgets.controls import button, named
from gui.widgets.group_picker import GroupPicker
from gui.widgets.label import Label
from gui.widgets.swatch import swatch
from gui.workspaces.decide.answer import AnswerView
from gui.workspaces.decide.questions import QuestionForm

_CHANNEL = "decide"
_TREND = "trend"
# Each tab's title, and what to say while its question has not been asked.
_TOPICS = {
    **{name: (topic.tab, topic.invitation) for name, topic in TOPICS.items()},
    _TREND: ("Trend", "A trend can be seen only in an event log, where one position fails again and again."),
}


class DecideWorkspace(QWidget):
    export_requested = Signal()

    def __init__(self, document: Document, analyst: Analyst, worker: Worker) -> None:
        super().__init__()
        self._document, self._analyst, self._worker = document, analyst, worker
        self._asked: object = None  # what the advice is, or will be, for
        self._charts: dict[str, Chart] = {}
        self.advice: Advice | None = None
        self.groups, self.form, self.answer = GroupPicker(analyst), QuestionForm(), AnswerView(worker)
        self.model = named("Model", QComboBox())
        self.model.setToolTip(tooltip("The model that answers. The star marks the recommended one."))
        self.model.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.topics = named("Question", QTabBar(drawBase=False, expanding=False))
        for title, _ in _TOPICS.values():
            self.topics.addTab(title)
        self.export_button = button("Report…", "Export a report with these answers (Ctrl+R)", primary=True)
        self._lay_out()
        self.form.asked.connect(self._on_asked)
        self.model.activated.connect(lambda: analyst.select(self.model.currentData()))
        self.topics.currentChanged.connect(self._show_answer)
        self.export_button.clicked.connect(self.export_requested)
        analyst.changed.connect(self._update)

    def showEvent(self, event: QShowEvent) -> None:
        if self._analyst.findings is None and (analysis := self._analyst.analysis) and analysis.groups:
            self._analyst.view_group(analysis.worst_first[0].name)  # answers are for one group at a time
        self._update()

    def _lay_out(self) -> None:
        side = QWidget()
        side.setFixedWidth(20 * self.fontMetrics().height())
        asking, heading, answering, layout = QVBoxLayout(side), QHBoxLayout(), QVBoxLayout(), QHBoxLayout(self)
        asking.setContentsMargins(0, 6, 6, 0)
        for widget in (self.groups, Label("Model", bold=True), self.model, self.form):
            asking.addWidget(widget)
        asking.addStretch()
        heading.addWidget(self.topics, 1)
        heading.addWidget(self.export_button)
        answering.setSpacing(0)
        answering.addLayout(heading)
        answering.addWidget(self.answer, 1)
        layout.setContentsMargins(10, 4, 8, 6)
        layout.addWidget(side)
        layout.addLayout(answering, 1)

    @Slot(object, str)
    def _on_asked(self, questions: Questions, topic: str) -> None:
        self.topics.setCurrentIndex(list(_TOPICS).index(topic))
        self._analyst.change_settings("Change a question", questions=questions)

    @Slot()
    def _update(self) -> None:
        findings = self._analyst.findings
        ready = findings if findings and findings.is_fitted and findings.chosen and findings.chosen.life else None
        asked = (ready.group, ready.settings, ready.chosen.fit) if ready and ready.chosen else None
        if asked != self._asked:
            self._worker.cancel(_CHANNEL)
            self._asked, self.advice, self._charts = None, None, {}
        if not self.isVisible():
            return
        if ready and self._asked is None:
            self._asked = asked
            self._ask(ready, 0)
        self.form.set_questions(self._document.project.settings.questions)
        self.form.set_unit(findings.data.unit if findings else "")
        self._list_models(findings)
        self._show_answer()

    def _ask(self, findings: Findings, runs: int) -> None:
        def take(results: list[tuple[Advice | None, dict[str, Chart]]]) -> None:
            self.advice, self._charts = results[0]
            if not runs:
                self._ask(findings, ADVICE_RUNS)
            elif self.advice:
                self._analyst.include(self.advice)
            self._show_answer()

        title = "Working out the bounds of the answers" if runs else "Answering"
        self._worker.submit(_CHANNEL, [partial(charted_advice, findings, runs)], title=title, on_done=take, owner=self)

    def _list_models(self, findings: Findings | None) -> None:
        self.model.clear()
        for each in findings.ranking if findings and findings.is_fitted else ():
            if findings and each.life:
                name = f"{each.model.name} ★" if each is findings.recommended else each.model.name
                self.model.addItem(swatch(colour_of(each.model.id)), name, each.model.id)
        self.model.setCurrentIndex(
            self.model.findData(findings.chosen.model.id) if findings and findings.chosen else -1
        )

    @Slot()
    def _show_answer(self) -> None:
        topic, findings = list(_TOPICS)[self.topics.currentIndex()], self._analyst.findings
        trend = findings.observed.trend if findings and findings.observed else None
        answer = next((each for each in self.advice.answers if each.topic == topic), None) if self.advice else None
        if findings and trend and topic == _TREND:
            remarks = (note for note in trend.notes if note.text != trend.sentence)
            self.answer.show_answer(trend.sentence, fit_chart(_TREND, findings), remarks)
        elif findings and self.advice and answer:
            doubts = (*findings.doubts, *_unclear(findings), *(self._about_fleet() if topic == "forecast" else ()))
            notes = (*answer.notes, *doubts, *_as_notes(answer.assumptions))
            units = at_risk_table(self.advice) if topic == "forecast" else None
            table = answer_table(self.advice, answer)
            self.answer.show_answer(answer.sentence, self._charts[answer.topic], notes, table, units)
        else:
            self.answer.say(self._why_not(findings) or _TOPICS[topic][1])

    def _about_fleet(self) -> list[Note]:
        """An asset that was retired would count as running."""
        reading = self._document.reading
        return plain_notes(note for note in reading.notes if note.code == "silent-asset") if reading else []

    def _why_not(self, findings: Findings | None) -> str:
        if findings is None and self._analyst.groups:
            return "The answers are for one group at a time. Choose it at the top left."
        if findings is None or not findings.is_fitted:
            return "The fit was stopped. Resume it in the Fit workspace." if self._analyst.stopped else "Fitting…"
        if not (findings.chosen and findings.chosen.life):
            return "The selected model has no fit: choose another." if findings.recommended else str(findings.verdict)
        if self.advice is None:
            return "Working…" if self._worker.is_running(_CHANNEL) else "Stopped. Change a question to go on."
        return ""


def _as_notes(assumptions: tuple[str, ...]) -> list[Note]:
    return [Note("assumption", text) for text in assumptions]


def _unclear(findings: Findings) -> list[Note]:
    """The verdict is not in sight here."""
    is_unclear = findings.verdict.pattern and findings.verdict.pattern.is_unclear
    return [Note("unclear-pattern", findings.verdict.headline, warning=True)] if is_unclear else []
