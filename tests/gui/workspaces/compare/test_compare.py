"""Drives Compare in the real window."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton

from engine.project.project import Project, project_lives
from engine.project.settings import Settings
from engine.reading.files.source import Source
from tests.factor_examples import EXAMPLES, FOLDER
from tests.unlike_assets import unlike_log

OVEN, WARRANTY = ((FOLDER / name).read_text(encoding="utf-8") for name in EXAMPLES)


@pytest.fixture
def opened(window, settle):
    def open_text(text):
        project = Project((Source("data.csv", text.encode()),), settings=Settings(models=("weibull",)))
        window.workbench.document.load(project, project_lives(project)[0])
        settle()
        window.turn_to("Compare")
        settle()
        return window.workbench.compare

    return open_text


@pytest.fixture
def enter(qtbot, settle):
    def type_in(field, text):
        field.selectAll()
        qtbot.keyClicks(field, text)
        qtbot.keyClick(field, Qt.Key.Key_Return)
        settle()

    return type_in


def tabs(compare):
    return [compare.subjects.tabText(at) for at in range(compare.subjects.count()) if compare.subjects.isTabVisible(at)]


def test_ticking_a_factor_shows_its_effect_and_undo_takes_it_back(window, opened, enter, settle):
    compare = opened(OVEN)
    assert tabs(compare) == ["Factors", "Groups", "What matters?", "Test plan"]
    heat = compare.factors.rows["temperature (°C)"]
    heat.tick.click()
    heat.law.setCurrentIndex(heat.law.findData("arrhenius"))
    heat.law.activated.emit(heat.law.currentIndex())
    enter(heat.use.lineEdit(), "55")
    assert "more temperature halves the life" in compare.page.sentences.text()
    assert "At temperature 55 °C, 10 % fail by" in compare.page.sentences.text()
    titles = [view.chart.title for view in compare.page.charts.views]
    assert titles == ["Probability plot by level", "Life against temperature", "Residuals"]
    assert window.minimumSizeHint().width() <= 1366

    window.turn_to("Decide")
    window.workbench.decide.open_topic("calculator")
    settle()
    assert window.workbench.decide.answer.sentence.text().startswith("At temperature 55 °C: 10 % of units fail by")
    window.turn_to("Compare")

    enter(heat.use.lineEdit(), "-300")
    assert "needs values above -273.15 °C" in compare.page.warnings.notes[0].text
    for _ in range(4):
        window.workbench.document.undo_stack.undo()
    settle()
    assert not heat.tick.isChecked()
    assert compare.page.sentences.text().startswith("Tick a factor")


def test_a_split_is_compared(opened, settle):
    compare = opened(OVEN)
    compare.turn_to("comparison")
    compare.split.by.setCurrentIndex(compare.split.by.findData("temperature (°C)"))
    compare.split.by.activated.emit(compare.split.by.currentIndex())
    settle()
    assert compare.page.sentences.text().startswith("The 3 groups differ beyond chance")


def test_what_matters_leads_to_the_factor(opened, settle):
    compare = opened(unlike_log(1, assets=16, maker_b=0.3, scale=500))
    compare.turn_to("what_matters")
    compare.screening.tick.click()
    settle()
    compare.page.remarks.findChild(QPushButton).click()
    settle()
    assert (compare.subject, compare.factors.rows["maker"].tick.isChecked()) == ("regression", True)
    assert compare.page.sentences.text().startswith("'B' lasts 0.")


def test_a_warranty_chart_opens_on_its_returns(opened, enter):
    compare = opened(WARRANTY)
    assert compare.subject == "warranty"
    enter(compare.warranty.length, "12")
    enter(compare.warranty.shipments, "1400; 1500")
    assert "2,900 still to be shipped" in compare.page.sentences.text()
    assert compare.page.tables[0].view.contents()[-2][0] == "2027-02"


def test_a_test_is_planned_without_data(window, enter):
    window.turn_to("Compare")
    compare = window.workbench.compare
    assert tabs(compare) == ["Test plan"]
    enter(compare.plan.fields["failures"], "2")
    assert compare.page.sentences.text().startswith("Test 52 units")
    enter(compare.plan.fields["units"], "20")
    assert "give the life to show" in compare.plan.refusal.text()
    assert compare.page.sentences.text().startswith("Test 52 units")
