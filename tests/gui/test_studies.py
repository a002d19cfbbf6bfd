"""Explore and Simulate within the window: they start from the fit at hand, and a study belongs to the project."""

import pytest
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox

from engine.charts.chart import Line
from engine.charts.model_colours import colour_of
from engine.project import Project, Settings, read_project
from engine.reading import Source
from engine.reports.studies import study_as_json
from gui.window import MainWindow


@pytest.fixture
def bench(worker):
    window = MainWindow(worker)
    window.show()
    yield window.workbench
    window.workbench.close()
    worker.shutdown()
    window.hide()
    window.deleteLater()


@pytest.fixture
def turn_to(bench, qtbot, settle):
    def turn_to(name):
        bench.window.turn_to(name)
        qtbot.wait(10)
        settle()
        return getattr(bench, name.lower())

    return turn_to


@pytest.fixture
def load(bench, qtbot, settle):
    """Fits the exponential, whose mean is then that of the ages."""

    def load(*ages):
        source = Source("lives.csv", "\n".join(map(str, ("Hours", *ages))).encode())
        project = Project((source,), settings=Settings(("exponential",)))
        bench.document.load(project, read_project(project))
        qtbot.waitUntil(lambda: bool(bench.analyst.findings and bench.analyst.findings.is_fitted), timeout=60_000)
        settle()

    return load


def start_study(space):
    space.tabs.setCurrentWidget(space.study_page)
    space.study_form.sizes.setText("10")
    space.study_form.runs.set_value(20)
    space.run_button.click()


def test_a_study_is_work_that_is_saved_and_stays_with_its_project(bench, turn_to, load, settle, tmp_path, monkeypatch):
    start_study(space := turn_to("Simulate"))
    settle()
    (study,) = bench.document.project.studies
    assert bench.menus.save.isEnabled()
    bench.window.close()
    (box,) = (own for own in QApplication.topLevelWidgets() if isinstance(own, QMessageBox) and own.isVisible())
    assert "Save your work" in box.text() and bench.window.isVisible()
    box.close()

    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "study.bathtub"), ""))
    bench.menus.save.trigger()
    settle()
    load(10, 20, 60)
    assert (space.study_page.study, bench.document.project.studies) == (None, ())
    bench.files.open(tmp_path / "study.bathtub")
    settle()
    assert study_as_json(space.study_page.study) == study_as_json(study)
    space.study_page.remove_button.click()
    assert bench.document.modified and space.study_page.study is None
    bench.document.undo_stack.undo()
    assert space.study_page.study.runs == 20


def test_a_study_that_ends_after_other_data_were_opened_is_no_part_of_them(bench, turn_to, load):
    start_study(space := turn_to("Simulate"))
    load(10, 20, 60)
    assert bench.document.project.studies == () and not bench.document.modified
    assert "Of earlier work" in space.study_page.study_box.currentText()


def test_explore_starts_from_the_fit_in_its_colour_until_the_user_takes_over(bench, turn_to, load, settle):
    load(10, 20, 60)
    explore = turn_to("Explore")
    assert explore.exploration.subjects[0].figures.mean == pytest.approx(30)
    (curve,) = (mark for mark in explore.charts.views[0].chart.marks if isinstance(mark, Line))
    assert curve.colour == colour_of("exponential") != colour_of("weibull")
    picker = explore.model_form.picker
    picker.setCurrentIndex(picker.findData("gamma"))
    turn_to("Fit")
    assert turn_to("Explore").exploration.scene.model.id == "gamma"
    load(1, 2, 6)
    assert turn_to("Explore").exploration.subjects[0].figures.mean == pytest.approx(3)


def test_simulate_starts_from_the_fit_but_not_from_that_of_its_own_sample(bench, turn_to, load, qtbot, settle):
    load(10, 20, 60)
    space = turn_to("Simulate")
    truth = space.truth.values()
    assert space.truth.picker.model.id == "exponential" and space.truth.unit == "hours"
    assert truth == bench.analyst.findings.chosen.life.params
    qtbot.waitUntil(lambda: space.sample_page.shown is not None)
    with qtbot.waitSignal(bench.document.loaded, timeout=60_000):
        space.sample_page.send_button.click()
    qtbot.waitUntil(lambda: bool(bench.analyst.findings and bench.analyst.findings.is_fitted), timeout=60_000)
    assert turn_to("Simulate").truth.values() == truth
