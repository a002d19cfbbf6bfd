"""One tab for each subject that applies to the data, with its form at the left and its page at the right."""

from collections.abc import Sequence

from PySide6.QtCore import Signal, Slot
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QTabBar, QVBoxLayout, QWidget

from engine.analysis import columns_of, warranty_chart_of
from engine.base import Cure
from engine.factors import Demonstration, FactorChoices, Offer
from engine.reports import SUBJECTS, planned
from gui.session.analyst import Analyst
from gui.session.document import Document
from gui.session.worker import Worker
from gui.widgets.controls import button, named
from gui.widgets.forms import scrolling, side_by_side
from gui.workspaces.compare.factor_list import FactorList
from gui.workspaces.compare.forms import PlanForm, ScreeningForm, SplitForm, WarrantyForm
from gui.workspaces.compare.page import PageView

_CHANNEL = "compare/columns"
_INVITATIONS = {
    "regression": "Tick a factor to see how it changes the life. Give its value in use to see the life there.",
    "comparison": "Split the data by a column to learn whether its groups differ beyond chance.",
    "what_matters": "Tick “Try each column” to rank the columns that change the life.",
}


class CompareWorkspace(QWidget):
    export_requested = Signal()

    def __init__(self, document: Document, analyst: Analyst, worker: Worker) -> None:
        super().__init__()
        self._document, self._analyst, self._worker = document, analyst, worker
        self._offers: Sequence[Offer] = ()
        self._offered_for: object = None  # the lives whose columns are listed
        self._shown: object = None
        self._is_chosen = False  # whether the user has picked a tab for these data
        self.factors, self.split = FactorList(), SplitForm()
        self.screening, self.warranty, self.plan = ScreeningForm(), WarrantyForm(), PlanForm()
        self._forms = dict(zip(SUBJECTS, (self.factors, self.split, self.screening, self.warranty, self.plan)))
        self.subjects = named("Subject", QTabBar(drawBase=False, expanding=False))
        for subject in SUBJECTS.values():
            self.subjects.addTab(subject.title)
        self.page = PageView(worker, self._cure)
        self.export_button = button("Report…", "Export a report with these results (Ctrl+R)", primary=True)
        self._lay_out()
        for form in (self.factors, self.screening, self.warranty, self.plan):
            form.asked.connect(self._on_asked)
        self.split.by.activated.connect(lambda: document.split_by(self.split.by.currentData()))
        self.subjects.currentChanged.connect(self._on_turned)
        self.export_button.clicked.connect(self.export_requested)
        document.loaded.connect(self._forget_choice)
        for signal in (analyst.changed, document.settings_changed, document.split_abandoned):
            signal.connect(self._update)

    @property
    def subject(self) -> str:
        return list(SUBJECTS)[self.subjects.currentIndex()]

    def turn_to(self, subject: str) -> None:
        self.subjects.setCurrentIndex(list(SUBJECTS).index(subject))

    def showEvent(self, event: QShowEvent) -> None:
        self._update()

    @property
    def _choices(self) -> FactorChoices:
        return self._document.project.settings.factors

    def _lay_out(self) -> None:
        forms = QWidget()
        asking = QVBoxLayout(forms)
        asking.setContentsMargins(0, 6, 6, 0)
        for form in self._forms.values():
            asking.addWidget(form)
        asking.addStretch()
        side = scrolling(forms)
        side.setFixedWidth(16 * self.fontMetrics().height())
        side_by_side(self, side, self.subjects, self.export_button, self.page)

    @Slot(object)
    def _on_asked(self, choices: FactorChoices) -> None:
        self._is_chosen = True
        self._analyst.change_settings(f"Change {SUBJECTS[self.subject].title.rstrip('?').lower()}", factors=choices)

    def _cure(self, cure: Cure) -> None:
        self._analyst.cure(cure)
        if cure.option == "factor":
            self.turn_to("regression")

    @Slot()
    def _on_turned(self) -> None:
        self._is_chosen = True
        self._update()

    @Slot()
    def _forget_choice(self) -> None:
        self._is_chosen = False

    @Slot()
    def _update(self) -> None:
        if not self.isVisible():
            return
        self._list_columns()
        self._offer_subjects()
        lives, choices = self._document.lives, self._choices
        self.factors.show_choices(choices, self._offers)
        self.split.show_split(list(lives.labels) if lives else [], self._document.project.recipe.by)
        for form in (self.screening, self.warranty, self.plan):
            form.show_choices(choices)
        for subject, each in self._forms.items():
            each.setVisible(subject == self.subject)
        self.export_button.setVisible(lives is not None)
        self._show_page()

    def _list_columns(self) -> None:
        def take(results: list[list[Offer]]) -> None:
            self._offers = results[0]
            self._update()

        analysis = self._analyst.analysis
        if self._document.lives is None:
            self._offers, self._offered_for = (), None
        elif analysis and analysis.lives is not self._offered_for:
            self._offered_for = analysis.lives
            self._worker.submit(_CHANNEL, [columns_of(analysis).offers], on_done=take, owner=self, direct=True)

    def _offer_subjects(self) -> None:
        analysis, choices, by = self._analyst.analysis, self._choices, self._document.project.recipe.by
        if analysis is None and self._document.lives is not None:  # it is on its way
            return
        asked = {
            "regression": bool(choices.factors),
            "comparison": bool(by),
            "what_matters": choices.screen,
            "warranty": bool(analysis and warranty_chart_of(analysis)) or bool(choices.warranty or choices.shipments),
            "test_plan": False,
        }
        applies = {subject: is_asked or bool(self._offers) for subject, is_asked in asked.items()}
        applies |= {"warranty": asked["warranty"], "test_plan": True}
        self.subjects.blockSignals(True)
        for place, subject in enumerate(SUBJECTS):
            if self.subjects.isTabVisible(place) != applies[subject]:  # an idle call makes Qt forget to close a gap
                self.subjects.setTabVisible(place, applies[subject])
        if not (self._is_chosen and applies[self.subject]):
            self.turn_to(max(SUBJECTS, key=lambda subject: (asked[subject], applies[subject])))
        self.subjects.blockSignals(False)

    def _show_page(self) -> None:
        subject, analysis = SUBJECTS[self.subject], self._analyst.analysis
        if subject.key == "test_plan":  # it needs no data
            asked = self._choices.demonstration or Demonstration()
            if asked != self._shown:
                self._shown = asked
                self.page.show_page(subject.page_of(planned(asked)))
        elif (result := subject.result(analysis) if analysis else None) is None:
            self._shown = None
            self.page.say(self._why_not())
        elif result is not self._shown:
            self._shown = result
            self.page.show_page(subject.page_of(result))

    def _why_not(self) -> str:
        choices, by = self._choices, self._document.project.recipe.by
        if not {"regression": choices.factors, "comparison": by, "what_matters": choices.screen}.get(
            self.subject, True
        ):
            return _INVITATIONS[self.subject]
        if self._analyst.stopped:
            return "The work was stopped. Change a choice to go on."
        if self._worker.busy:
            return "Working…"
        if self.subject == "comparison":
            return "There is nothing to compare: that takes two named groups, and a failure."
        return "These data are no warranty chart."
