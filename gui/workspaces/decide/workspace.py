"""Shows one topic's questions beside its answer.

The plan, the outlook and any change come with the analysis. The chosen model is asked only when one of its topics is
in view: first for the answers alone, then again for their bounds.
"""

from functools import partial

from PySide6.QtCore import Signal, Slot
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QTabBar, QVBoxLayout, QWidget

from engine.analysis import ADVICE_RUNS, IN_USE, AnswersInUse, Findings, awaits_use, doubts_on, part_answers
from engine.base import Note
from engine.charts import Chart, answer_chart, charted_advice, colour_of, fit_chart
from engine.decisions import TOPICS, Advice, Answer, Questions
from engine.reports import answer_table, detail_tables
from gui.messages import tooltip
from gui.session.analyst import Analyst
from gui.session.document import Document
from gui.session.worker import Worker
from gui.widgets.controls import button, named
from gui.widgets.forms import side_by_side
from gui.widgets.group_picker import GroupPicker
from gui.widgets.label import Label
from gui.widgets.swatch import swatch
from gui.workspaces.decide.answer import AnswerView
from gui.workspaces.decide.questions import QuestionForm
from gui.workspaces.decide.service import ServiceList

_CHANNEL = "decide"


class DecideWorkspace(QWidget):
    export_requested = Signal()

    def __init__(self, document: Document, analyst: Analyst, worker: Worker) -> None:
        super().__init__()
        self._document, self._analyst, self._worker = document, analyst, worker
        self._asked: object = None  # what the advice is, or will be, for
        self._charts: dict[str, Chart] = {}
        self.advice: Advice | None = None
        self.groups, self.form, self.service = GroupPicker(analyst), QuestionForm(), ServiceList()
        self.answer = AnswerView(worker, analyst.cure)
        self.model, self._model_title = named("Model", QComboBox()), Label("Model", bold=True)
        self.model.setToolTip(tooltip("The model that answers. The star marks the recommended one."))
        self.model.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.topics = named("Question", QTabBar(drawBase=False, expanding=False))
        for topic in TOPICS.values():
            self.topics.addTab(topic.tab)
        self.export_button = button("Report…", "Export a report with these answers (Ctrl+R)", primary=True)
        self._lay_out()
        self.form.asked.connect(self._on_asked)
        self.service.asked.connect(self._on_asked)
        self.model.activated.connect(lambda: analyst.select(self.model.currentData()))
        self.topics.currentChanged.connect(self._update)
        self.export_button.clicked.connect(self.export_requested)
        analyst.changed.connect(self._update)

    @property
    def topic(self) -> str:
        return list(TOPICS)[self.topics.currentIndex()]

    def open_topic(self, name: str) -> None:
        self.topics.setCurrentIndex(list(TOPICS).index(name))

    def showEvent(self, event: QShowEvent) -> None:
        if self._analyst.findings is None and (analysis := self._analyst.analysis) and analysis.groups:
            self._analyst.view_group(analysis.worst_first[0].name)  # answers are for one group at a time
        self._update()

    def _lay_out(self) -> None:
        side = QWidget()
        side.setFixedWidth(18 * self.fontMetrics().height())
        asking = QVBoxLayout(side)
        asking.setContentsMargins(0, 6, 6, 0)
        for widget in (self.groups, self._model_title, self.model, self.form):
            asking.addWidget(widget)
        asking.addWidget(self.service, 100)
        asking.addStretch(1)
        side_by_side(self, side, self.topics, self.export_button, self.answer)

    @Slot(object)
    def _on_asked(self, questions: Questions) -> None:
        name, before = self._group_name(), self._document.project.settings.questions
        self._analyst.change_settings("Change a question", questions=questions)
        for key, topic in TOPICS.items():
            is_new = topic.is_asked(questions.of_group(name)) and not topic.is_asked(before.of_group(name))
            if is_new and topic.asks == TOPICS[self.topic].asks:
                self.open_topic(key)

    def _group_name(self) -> str:
        return findings.name if (findings := self._analyst.findings) else ""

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
        self._show_questions(findings)
        if ready and self._asked is None and TOPICS[self.topic].answer:
            self._asked = asked
            self._ask(ready, 0)
        self._show_answer()

    def _show_questions(self, findings: Findings | None) -> None:
        questions, analysis = self._document.project.settings.questions, self._analyst.analysis
        if analysis is None:  # it is on its way
            return
        own, lives = questions.of_group(self._group_name()), analysis.lives
        is_log, is_dated = lives.links is not None, lives.end is not None
        self.topics.blockSignals(True)
        for place, topic in enumerate(TOPICS.values()):
            if self.topics.isTabVisible(place) != (applies := topic.applies(own, is_log)):
                self.topics.setTabVisible(place, applies)
        self.topics.blockSignals(False)
        # A part's first costs are for all its modes, since its plan needs them all.
        is_shared = findings is None or (findings.is_mode and questions.costs is None)
        is_own = not is_shared and bool(analysis.by or questions.own_of(self._group_name()))
        self.form.set_questions(questions, self._group_name() if is_own else None)
        self.form.set_data(lives.data.unit, is_log, is_dated)
        idle = {"burn_in"} if not is_log else set()
        self.form.show_only(
            [
                name
                for name in TOPICS[self.topic].asks
                if name not in idle and (name != "as_of" or (is_log and is_dated))
            ]
        )
        for widget in (self._model_title, self.model):
            widget.setVisible(TOPICS[self.topic].answer is not None and not self._in_use())
        self._list_models(findings)
        if outlook := findings and findings.outlook:
            self.service.show_assets(outlook, questions)
        self.service.setVisible(
            self.topic == "forecast"
            and not self._in_use()
            and bool(own.horizon and findings and self.service.list.count())
        )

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

    def _show_answer(self) -> None:
        findings = self._analyst.findings
        trend = findings.observed.trend if findings and findings.observed else None
        if use := self._in_use():
            answer = use.answer(self.topic)
            assert answer
            notes = (*answer.notes, *use.doubts, *(Note("assumption", text) for text in answer.assumptions))
            table = answer_table(answer).without_empty_columns()
            self.answer.show_answer(answer.sentence, answer_chart(answer), notes, table, detail_tables(answer))
        elif self._awaits_use():
            self.answer.say("Working…")
        elif findings and trend and findings.finding and self.topic == "trend":
            sentence = next((note.text for note in findings.notes if note.code == "trend"), trend.sentence)
            remarks = (note for note in trend.notes if note.code != "trend")
            self.answer.show_answer(sentence, fit_chart("trend", findings), remarks)
        elif findings and (answer := self._answer(findings)):
            assumed = (Note("assumption", text) for text in answer.assumptions)
            notes = (*answer.notes, *doubts_on(findings, answer), *assumed)
            chart = self._charts[answer.topic] if answer.inquiry else answer_chart(answer)
            table = answer_table(answer).without_empty_columns()
            self.answer.show_answer(answer.sentence, chart, notes, table, detail_tables(answer))
        else:
            self.answer.say(self._why_not(findings))

    def _in_use(self) -> AnswersInUse | None:
        """Where Compare has conditions of use, the life there answers whatever it can."""
        use = analysis.surveyed(IN_USE) if (analysis := self._analyst.analysis) else None
        return use if use and use.answer(self.topic) else None

    def _awaits_use(self) -> bool:
        analysis = self._analyst.analysis
        return bool(analysis and not self._analyst.stopped and awaits_use(analysis))

    def _answer(self, findings: Findings) -> Answer | None:
        if TOPICS[self.topic].answer:
            return self.advice.answer(self.topic) if self.advice else None
        if self.topic == "change":
            return findings.prospects.change_answer if findings.prospects else None
        answers = (*part_answers(analysis), *findings.answers) if (analysis := self._analyst.analysis) else ()
        return next((answer for answer in answers if answer.topic == self.topic), None)

    def _why_not(self, findings: Findings | None) -> str:
        topic, questions = TOPICS[self.topic], self._document.project.settings.questions
        if findings is None and self._analyst.groups:
            return "Choose a group at the top left to see its answers. What you enter now is the default for all."
        if not topic.is_asked(questions.of_group(self._group_name())):
            return topic.invitation
        if self._analyst.stopped:
            return "The fit was stopped. Resume it in the Fit workspace."
        if findings is None or not findings.is_fitted:
            return "Fitting…"
        if not topic.answer:
            return "Working…"
        if not (findings.chosen and findings.chosen.life):
            return "The selected model has no fit: choose another." if findings.recommended else str(findings.verdict)
        return "Working…" if self._worker.is_running(_CHANNEL) else "Stopped. Change a question to go on."
