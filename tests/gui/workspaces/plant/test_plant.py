"""Drives the real window as a user would, on the example site."""

from dataclasses import replace

import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QDialog, QDialogButtonBox, QFileDialog

from engine.project.examples import find_example
from engine.project.project import read_project
from tests import site_log

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def plant(window, settle):
    """The example, with no costs yet."""
    project = find_example("site").project()
    settings = replace(project.settings, models=("weibull",), questions=type(project.settings.questions)())
    window.workbench.document.load(replace(project, settings=settings), read_project(project))
    settle()
    return window.workbench.plant


def dialog():
    return next(each for each in QApplication.topLevelWidgets() if isinstance(each, QDialog) and each.isVisible())


def shown(table):
    headings, *_ = table.contents()
    return {row.key: dict(zip(headings, (cell.text for cell in row.cells))) for row in table.rows}


def test_from_a_file_with_only_free_text_to_a_site_report_takes_few_clicks(
    qtbot, window, settle, tmp_path, monkeypatch
):
    bench, clicks, report = window.workbench, [], tmp_path / "site.pdf"

    def click(button):
        assert button.isVisible()
        assert button.isEnabled()
        clicks.append(button)
        qtbot.mouseClick(button, LEFT)
        settle()

    def save_as(*_):
        clicks.append("Save")
        return str(report), ""

    monkeypatch.setattr(QFileDialog, "getSaveFileName", save_as)
    bench.analyst.change_settings("Tick", models=("weibull",))
    bench.opener.open_paths([site_log.PATH])
    settle()
    dialog().codes.meanings["Preventive"].choose("renewal")
    clicks += ["Open the list of meanings", "Choose one"]
    settle()
    click(dialog().import_button)
    assert window.workspace == "Plant"
    click(bench.plant.headline.labels_button)
    buttons = dialog().findChild(QDialogButtonBox)
    click(next(each for each in buttons.buttons() if buttons.buttonRole(each) == buttons.ButtonRole.AcceptRole))
    click(bench.plant.headline.export_button)
    click(dialog().export_button)
    assert len(clicks) <= 8
    first = PdfReader(report).pages[0].extract_text()
    assert all(text in first for text in ("Seal: plan its", "Impeller: plan its", site_log.BAD_ACTOR))


def test_costs_typed_in_a_row_plan_that_group_alone(qtbot, window, plant, settle, shown_messages):
    def type_costs(text):
        plant.table.type_costs()
        editor = plant.table.indexWidget(plant.table.currentIndex().siblingAtColumn(11))
        editor.setText(text)
        with qtbot.waitSignal(plant.table.edited):
            qtbot.keyClick(editor, Qt.Key.Key_Return)
        settle()

    seal = plant.table.rows[0].key
    plant.table.select(seal)
    type_costs("800 / 5000")
    assert window.workspace == "Plant"
    assert [name for name, row in shown(plant.table).items() if row["Plan"] not in ("", "Needs costs")] == [seal]
    assert shown(plant.table)["impeller"]["Plan"] == "Needs costs"
    assert plant.headline.cards[0].title.text() == f"Seal: {shown(plant.table)[seal]['Plan'].lower()}"
    type_costs("cheap")
    assert "Type two costs" in shown_messages()[0]
    plant.tabs.costs_button.click()
    settle()
    rows = shown(plant.table)
    assert rows[seal]["Planned / failure"] == "800 / 5,000"
    assert [name for name, row in rows.items() if not row["Plan"]] == ["unassigned"]


def test_a_bar_shows_its_orders_and_a_row_opens_its_group_in_fit(qtbot, window, plant, settle):
    pareto, impeller = plant.charts.pareto.canvas, plant.table.rows[1].key
    qtbot.waitUntil(lambda: pareto.frame is not None)
    qtbot.mouseClick(pareto.viewport(), LEFT, pos=pareto.pixel_at(50_000, 1).toPoint())
    settle()
    texts = {row["Description"] for row in shown(plant.tabs.orders).values()}
    assert plant.tabs.orders.isVisible()
    assert texts == {*site_log.PARTS["Impeller"].texts, *site_log.PARTS["Impeller"].planned_texts}

    plant.tabs.setCurrentIndex(0)
    plant.tabs.open_button.click()
    settle()
    lives = window.workbench.fit.data.model
    assert (window.workspace, window.workbench.analyst.findings.name) == ("Fit", impeller)
    assert set(lives.sheet.lives.labels["component"].take(lives.rows).tolist()) == {impeller}


def test_the_table_counts_by_asset_filters_and_copies(plant, settle):
    box = plant.headline.split_box
    box.setCurrentIndex(box.findData("asset"))
    box.activated.emit(box.currentIndex())
    settle()
    plant.tabs.filter_box.setText(site_log.BAD_ACTOR)
    plant.tabs.copy_button.click()
    headings, row = (line.split("\t") for line in QApplication.clipboard().text().splitlines())
    failures = site_log.simulated_log().count(f"{site_log.BAD_ACTOR},Breakdown")
    assert (headings[:2], row[:2]) == (["Asset", "Failures"], [site_log.BAD_ACTOR, str(failures)])
    assert plant.window().minimumSizeHint().width() <= 1366


def test_a_table_of_lives_has_no_plant(window, settle):
    window.workbench.opener.start("example", "appliances")
    settle()
    assert (window.workspace, window.tabs.isTabVisible(0)) == ("Fit", False)
