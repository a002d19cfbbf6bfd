import numpy as np
import pytest
from PySide6.QtCore import Qt

from engine.project.file import load_project, save_project
from engine.project.project import Project
from engine.project.settings import Settings
from engine.reading.files.source import Source
from engine.reading.recipes.recipe import Recipe
from tests.samples import BASE


def log_text():
    random, rows = np.random.default_rng(0), ["date,asset,component,event"]
    for asset in ("P1", "P2", "P3"):
        for part in ("Bearing", "Seal"):
            days = np.cumsum([0, *(1 + 100 * random.weibull(3, 20))]).astype(int)
            rows += [
                f"{np.datetime64('2020-01-01') + day},{asset},{part},{'failure' if day else 'install'}"
                for day in days
                if day < 1400
            ]
    return "\n".join(rows)


@pytest.fixture
def bench(window):
    return window.workbench


@pytest.fixture
def decide_on(window, bench, settle, tmp_path):
    def decide_on(text, by="", **settings):
        project = Project(
            (Source.from_text("data.csv", text),), Recipe(by=by), settings=Settings(("weibull",), **settings)
        )
        save_project(project, path := tmp_path / "given.bathtub")
        bench.opener.open_paths([path])
        settle()
        window.turn_to("Decide")
        settle()
        return bench.decide

    return decide_on


@pytest.fixture
def enter(bench, settle):
    def enter(**texts):
        for name, text in texts.items():
            bench.decide.form.boxes[name].setText(text)
            bench.decide.form.boxes[name].editingFinished.emit()
            settle()

    return enter


def tabs(decide):
    return [decide.topics.tabText(place) for place in range(decide.topics.count()) if decide.topics.isTabVisible(place)]


def test_decide_answers_and_refuses_costs_the_wrong_way_round(bench, decide_on, enter):
    decide = decide_on(BASE, fixed={"weibull": {"shape": 2.5, "scale": 1000}})
    enter(planned="1", failure="5")
    assert "eplace at 493" in decide.answer.sentence.text()
    assert decide.answer.table.contents()[1][:2] == ["Best replacement age", pytest.approx(493.047, 1e-3)]
    enter(planned="9")
    assert "cannot cost less" in decide.form.refusal.text()
    assert bench.document.project.settings.questions.costs == (1, 5)
    assert "Burn-in" in tabs(decide)
    assert "Change" not in tabs(decide)


def test_costs_typed_for_one_group_leave_the_others_alone_and_are_saved(bench, decide_on, enter, settle, tmp_path):
    decide = decide_on(log_text(), "component")
    for name, failure in (("Seal", "5"), ("Bearing", "50")):
        bench.analyst.view_group(name)
        assert decide.form.boxes["failure"].text() == ""
        enter(planned="1", failure=failure)
    assert {group.name: group.plan.costs for group in bench.analyst.groups} == {"Bearing": (1, 50), "Seal": (1, 5)}
    decide.form.share.click()
    settle()
    save_project(bench.document.project, tmp_path / "saved.bathtub")
    asked = load_project(tmp_path / "saved.bathtub").settings.questions
    assert (asked.costs, asked.own) == ((1, 50), {"Seal": {"costs": (1, 5)}})


def test_an_asset_can_be_taken_out_of_the_outlook_and_put_back(bench, decide_on, enter, settle):
    decide = decide_on(log_text())
    decide.open_topic("forecast")
    enter(horizon="90")
    for state, positions in ((Qt.CheckState.Unchecked, 4), (Qt.CheckState.Checked, 6)):
        decide.service.list.item(0).setCheckState(state)
        settle()
        assert f"among the {positions} units in service" in decide.answer.sentence.text()
    assert bench.document.project.settings.questions.in_service == ()
    assert decide.answer.details.tabText(2) == "Tests on the past"


def test_a_log_is_asked_about_burn_in_only_at_the_users_word(decide_on, enter, settle):
    decide = decide_on(log_text())
    assert "Burn-in" not in tabs(decide)
    decide.open_topic("change")
    enter(change="2022-01-01")
    assert decide.answer.sentence.text().startswith("The log cannot tell yet")
    decide.open_topic("phases")
    decide.form.switches["burn_in"].click()
    settle()
    assert "Burn-in" in tabs(decide)
