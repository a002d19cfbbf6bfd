from functools import partial

import pytest
from PySide6.QtWidgets import QAbstractButton

from engine.analysis import Survey
from engine.base import Cure, Note
from engine.project import Project, Settings, read_project
from engine.reading import Source
from gui.session.analyst import Analyst
from gui.session.document import Document
from gui.widgets.notes import NotesList


@pytest.fixture
def document(worker):
    return Document(worker)


@pytest.fixture
def analyst(document, worker, settle):
    analyst = Analyst(document, worker)
    log = "Asset,Date\nA,2020-01-01\nA,2020-01-11\nA,2020-01-12\nA,2020-03-01\nB,2020-01-01\nB,2020-02-10\n"
    project = Project((Source.from_text("log.csv", log),), settings=Settings(models=("exponential",)))
    document.load(project, read_project(project))
    settle()
    return analyst


def test_a_cure_of_the_reading_is_one_step_of_undo(analyst, document, settle):
    assert analyst.findings.data.failures == 4
    analyst.cure(Cure("merge orders within 2 days", "merge", "2d"))
    settle()
    assert analyst.findings.data.failures == 3
    assert document.undo_stack.undoText() == "Merge orders within 2 days"
    document.undo_stack.undo()
    settle()
    assert analyst.findings.data.failures == 4


def test_a_cure_may_split_the_lives_or_change_a_setting(analyst, document, settle):
    for cure in (Cure("split", "by", "asset"), Cure("round", "resolution", "1"), Cure("try", "models", "weibull")):
        analyst.cure(cure)
        settle()
    assert [group.name for group in analyst.groups] == ["A", "B"]
    assert (document.project.settings.resolution, document.project.settings.models) == (1, ("exponential", "weibull"))


def test_a_cure_that_lacks_its_value_opens_the_reading(analyst, qtbot):
    with qtbot.waitSignal(analyst.reading_wanted):
        analyst.cure(Cure("say when recording began", "since", blank="DATE"))


def test_a_notes_button_gives_its_cure(qtbot):
    taken, cure = [], Cure("split by R&D", "by", "R&D")
    qtbot.addWidget(notes := NotesList(taken.append))
    notes.set_notes([Note("fact", "They differ.", cures=(cure,))])
    (button,) = notes.findChildren(QAbstractButton)
    button.click()
    assert (taken, button.text()) == ([cure], "Split by R&&D ›")


def test_a_survey_is_worked_out_again_only_when_its_terms_change(analyst, monkeypatch, settle):
    asked = []

    def step(analysis):
        asked.append(analysis.settings.confidence)
        return partial(float, analysis.settings.confidence)

    survey = Survey("Counting", step, terms=lambda settings: settings.confidence)
    monkeypatch.setattr("gui.session.analyst.SURVEYS", (survey,))
    for change in ({"seed": 1}, {"seed": 2}, {"confidence": 0.9}):
        analyst.change_settings("Change", **change)
        settle()
    assert (asked, analyst.analysis.surveyed(survey)) == ([0.95, 0.9], 0.9)
