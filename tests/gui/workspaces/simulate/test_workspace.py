"""The Simulate workspace, worked as a user would."""

import pytest
from PySide6.QtCore import Qt

import engine
from engine.reading.read import read
from engine.reading.recipes.recipe import Recipe
from engine.reports.studies import study_as_json
from engine.simulation.study import run_study
from gui.session.document import Document
from gui.workspaces.simulate import study_page
from gui.workspaces.simulate.cluster_dialog import ClusterDialog
from gui.workspaces.simulate.workspace import SimulateWorkspace


@pytest.fixture
def document(worker):
    return Document(worker)


@pytest.fixture
def space(qtbot, document, worker):
    space = SimulateWorkspace(document, worker)
    qtbot.addWidget(space)
    space.resize(1366, 690)
    space.show()
    return space


@pytest.fixture
def enter(qtbot):
    def enter(field, text):
        field.selectAll()
        qtbot.keyClicks(field, text)
        qtbot.keyClick(field, Qt.Key.Key_Return)

    return enter


@pytest.fixture
def drawn(qtbot, space, settle):
    def drawn():
        qtbot.wait(10)
        settle()
        qtbot.wait(10)
        settle()
        return space.sample_page.shown

    return drawn


def start_from(space, words):
    space.truth.start_menu.aboutToShow.emit()
    next(action for action in space.truth.start_menu.actions() if words in action.text()).trigger()


def test_a_sample_from_the_users_fit_goes_to_the_data_table(qtbot, space, enter, drawn):
    space.offer_fit(engine.distribution("gamma", {"shape": 3.123456789, "scale": 7}), "days")
    start_from(space, "Your fit")
    space.test.plan.setCurrentText("After a number of failures")
    enter(space.units, "30")
    assert drawn().life.params == {"shape": 3.123456789, "scale": 7}
    with qtbot.waitSignal(space.sample_ready, timeout=60_000) as sent:
        space.sample_page.send_button.click()
    reading = read(sent.args, Recipe())
    assert (reading.lives.data.failures, reading.lives.data.suspensions, reading.lives.data.unit) == (18, 12, "days")


def test_another_seed_or_model_draws_another_sample(space, drawn):
    first = drawn().data.lower[0]
    space.again_button.click()
    assert drawn().data.lower[0] != first
    space.set_custom_models(["series(weibull,gompertz)"])
    space.truth.picker.setCurrentIndex(space.truth.picker.count() - 1)
    assert drawn().life.model.id == "series(weibull,gompertz)"


def test_a_refused_plan_leaves_no_old_sample_on_show(space, enter, drawn):
    space.test.plan.setCurrentText("At a fixed age")
    assert drawn()
    enter(space.test.amount, "140")
    assert drawn() is None
    assert "140 %" in space.sample_page.account.text()
    assert not space.sample_page.send_button.isEnabled()


def test_a_study_of_two_sets_runs_is_exported_and_is_removed(space, document, enter, settle, tmp_path, monkeypatch):
    space.tabs.setCurrentIndex(1)
    space.truth.add_button.click()
    enter(space.truth.fields["shape"], "0.5")
    enter(space.study_form.sizes, "10, 20")
    enter(space.study_form.runs, "20")
    space.run_button.click()
    settle()
    (study,), page = document.project.studies, space.study_page
    assert [values["shape"] for values in study.design.sets] == [2, 0.5]
    assert study_as_json(study) == study_as_json(run_study(study.design))
    page.estimates.selectRow(11)
    settle()
    assert page.charts.views[0].chart.title == "Estimates of B10 life: 20 units, set 2"
    monkeypatch.setattr(study_page, "ask_save_path", lambda *_: tmp_path / "study.csv")
    page.export_button.click()
    settle()
    assert len((tmp_path / "study.csv").read_text(encoding="utf-8").splitlines()) == 1 + 12
    page.remove_button.click()
    assert (document.project.studies, page.study) == ((), None)


def test_a_study_fills_in_and_can_be_stopped(qtbot, space, document, enter, settle):
    space.tabs.setCurrentIndex(1)
    enter(space.study_form.runs, "200000")
    space.run_button.click()
    page = space.study_page
    qtbot.waitUntil(lambda: bool(page.study and page.study.runs), timeout=60_000)
    assert space.run_button.text() == "Stop"
    space.run_button.click()
    settle()
    assert 0 < page.study.runs < 800_000
    assert "stopped after" in page.warning.text()
    assert (document.project.studies, space.run_button.text()) == ((), "Run study")


def test_a_papers_design_fills_the_forms(space):
    start_from(space, "CLFR")
    assert (len(space.truth.sets()), space.study_form.sizes.text()) == (8, "100, 200, 300")
    assert space.tabs.currentWidget() is space.study_page


def test_tab_goes_down_the_forms_after_a_change_of_model(space):
    start_from(space, "Lindley")
    truth, form = space.truth, space.study_form
    wanted = [truth.set_box, *truth.fields.values(), space.test.plan, form.sizes, form.correct_bias, space.run_button]
    widget, met = truth.picker, []
    while (widget := widget.nextInFocusChain()) is not truth.picker:
        met.append(widget)
    assert [widget for widget in met if widget in wanted] == wanted


def test_an_impossible_study_is_refused(space, enter, settle, shown_messages):
    enter(space.study_form.sizes, "1")
    space.run_button.click()
    settle()
    assert shown_messages() == ["The sample size is 1; it must be a whole number from 2 to 1,000,000."]
    assert (space.study_page.study, space.run_button.text()) == (None, "Run study")


def test_the_clusters_address_is_kept(qtbot, space, worker):
    space.cluster_button.click()
    dialog = space.findChild(ClusterDialog)
    qtbot.keyClicks(dialog.address, "tcp://127.0.0.1:8786")
    qtbot.keyClick(dialog.address, Qt.Key.Key_Return)
    assert (worker.scheduler, space.cluster_button.text()) == ("tcp://127.0.0.1:8786", "Cluster: on…")
