"""Drives the real window as a user would."""

import json
from pathlib import Path

import pytest
from pypdf import PdfReader
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QApplication, QDialog, QFileDialog, QMessageBox

from engine.charts.chart import Line
from tests.samples import BASE, TWO_MODES

TICKED, UNTICKED = Qt.CheckState.Checked, Qt.CheckState.Unchecked
# With PM01 a failure and PM02 a renewal, these orders give the lives of BASE, in days.
ORDERS = """Asset,Date,Type
A,2000-01-01,PM02
A,2001-02-14,PM01
A,2002-01-01,PM03
A,2003-04-05,PM01
A,2005-09-21,PM02
A,2008-11-14,PM01
A,2015-09-19,PM03
B,1998-02-20,PM02
B,2002-07-29,PM01
B,2008-11-14,PM01
"""


@pytest.fixture
def bench(window):
    return window.workbench


@pytest.fixture
def opened(bench, settle, tmp_path):
    """Call it to import some text with one click, and to fit these models."""

    def open_text(text, models=("weibull",)):
        path = tmp_path / "lives.csv"
        path.write_text(text)
        bench.analyst.change_settings("Tick", models=models)
        bench.opener.open_paths([path])
        settle()
        dialog().import_button.click()
        settle()

    return open_text


@pytest.fixture
def saving_to(monkeypatch):
    return lambda path: monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), ""))


def dialog():
    return next(each for each in QApplication.topLevelWidgets() if isinstance(each, QDialog) and each.isVisible())


def press(text):
    box = dialog()
    assert isinstance(box, QMessageBox)
    next(button for button in box.buttons() if button.text().replace("&", "") == text).click()


def table(view):
    headers, *rows = view.contents()
    return {row[0]: dict(zip(headers, row)) for row in rows}


def shape(bench):
    return table(bench.fit.details.estimates)["shape (β)"]


def curves(bench):
    return {mark.label for mark in bench.fit.plots.grid.views[0].chart.marks if isinstance(mark, Line)}


def test_from_a_log_to_a_pdf(window, bench, qtbot, settle, tmp_path, monkeypatch, saving_to):
    log = tmp_path / "orders.csv"
    log.write_text(ORDERS)
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: ([str(log)], ""))
    window.welcome.open_button.click()
    settle()
    importing = dialog()
    assert not importing.import_button.isEnabled()
    for code, meaning in {"PM01": "failure", "PM02": "renewal"}.items():
        importing.codes.meanings[code].choose(meaning)
        settle()
    importing.import_button.click()
    settle()
    assert window.pages.currentWidget() is bench.plant
    window.turn_to("Fit")
    settle()
    assert len(table(bench.fit.results.ranking)) == 10

    bench.fit.models.tick_none.trigger()
    bench.fit.models.items["weibull"].setCheckState(0, TICKED)
    qtbot.waitUntil(lambda: bench.document.project.settings.models == ("weibull",))
    settle()
    assert curves(bench) == {"Weibull"}
    assert [shape(bench)[end] for end in ("Estimate", "Lower", "Upper")] == pytest.approx(
        [1.62987, 0.6729, 3.1162], 1e-4
    )
    assert table(bench.fit.results.statistics)["Weibull"]["Log-likelihood"] == pytest.approx(-43.29846)

    saving_to(tmp_path / "report.pdf")
    bench.fit.verdict.export_button.click()
    dialog().plant.setText("North pit")
    dialog().export_button.click()
    settle()
    text = " ".join(" ".join(page.extract_text().split()) for page in PdfReader(tmp_path / "report.pdf").pages)
    on_screen = [cell.text for row in bench.fit.details.estimates.rows for cell in row.cells[1:]]
    for said in ("North pit", "orders.csv", "5 failures and 3 suspensions", "1.63", "2,193", "-43.30", *on_screen):
        assert said in text
    assert bench.fit.verdict.headline.text().replace(" ", "") in text.replace(" ", "")  # kerning reads as spaces


def test_an_edit_clears_the_old_result_at_once_and_undo_brings_it_back(bench, opened, settle):
    opened(BASE)
    model = bench.fit.data.model
    age = next(column for column in range(model.columnCount()) if model.headerData(column, Qt.Horizontal) == "Age")
    assert model.setData(model.index(0, age), "41")
    assert not bench.fit.results.ranking.rows
    assert not bench.fit.details.estimates.rows
    assert not any(view.chart.marks for view in bench.fit.plots.grid.views)
    settle()
    assert shape(bench)["Estimate"] < 1.2
    bench.menus.undo.trigger()
    settle()
    assert shape(bench)["Estimate"] == pytest.approx(1.62987, 1e-5)


def test_cancel_stops_the_fits_and_resume_finishes_them(bench, opened, worker, settle):
    opened(BASE)
    bench.fit.models.tick_all.trigger()
    worker.cancel("analysis/fit")
    settle()
    assert bench.fit.verdict.headline.text().startswith("Stopped")
    bench.fit.verdict.resume_button.click()
    settle()
    assert len(bench.fit.results.ranking.rows) == 45
    assert len(curves(bench)) == 5


def test_a_family_is_ticked_in_one_step(bench, opened, qtbot):
    opened(BASE)
    bench.fit.models.items["lfr"].parent().setCheckState(0, TICKED)
    qtbot.waitUntil(lambda: len(bench.document.project.settings.models) > 1)
    assert set(bench.document.project.settings.models) == {"weibull", "lfr", "clfr", "ged"}
    bench.menus.undo.trigger()
    assert bench.fit.models.items["clfr"].checkState(0) == UNTICKED


def test_a_parameter_is_fixed_and_a_bad_value_refused(bench, opened, settle):
    opened(BASE)
    bench.fit.details.fix_button.click()
    fixing = dialog()
    fixing.fields["shape"].setText("-2")
    fixing.accept()
    assert "above 0" in fixing.refusal.text()
    fixing.fields["shape"].setText("2")
    fixing.accept()
    settle()
    assert table(bench.fit.details.estimates)["scale (η)"]["Estimate"] == pytest.approx(2159.8, 1e-4)


def test_a_split_gives_an_overview_and_a_point_picks_its_row(bench, opened, settle):
    opened(TWO_MODES)
    bench.document.split_by("mode")
    settle()
    assert [row.key for row in bench.fit.overview.table.rows] == ["Bearing", "Seal"]
    assert bench.fit.overview.charts.views[0].chart.title == "The whole unit"
    bench.analyst.view_group("Bearing")
    settle()
    assert shape(bench)["Estimate"] > 5
    bench.fit.plots.grid.row_picked.emit(5)
    assert bench.fit.data.table.currentIndex().row() == 5


def test_an_example_opens_with_its_papers_models_and_printed_fits(bench, settle):
    bench.opener.start("example", "generators")
    settle()
    hwep = table(bench.fit.results.printed)["HWEP"]
    assert (hwep["ℓ, printed"], hwep["Our best"]) == (-63.95, pytest.approx(-68.193, abs=1e-3))
    bench.analyst.select("hwep")
    bench.fit.results.setCurrentWidget(bench.fit.results.printed)
    settle()
    assert "As printed" in curves(bench)


@pytest.mark.parametrize("content", [None, b"", bytes(range(256)) * 9])
def test_a_bad_file_gets_one_message_and_the_data_stay(bench, opened, settle, tmp_path, shown_messages, content):
    opened(BASE)
    if content is not None:
        (tmp_path / "bad.csv").write_bytes(content)
    bench.opener.open_paths([tmp_path / "bad.csv"])
    settle()
    (message,) = shown_messages()
    assert "bad.csv" in message
    assert shape(bench)["Estimate"] == pytest.approx(1.62987, 1e-5)


def test_an_unwritable_report_gets_one_message(bench, opened, settle, tmp_path, shown_messages):
    opened(BASE)
    bench.exporter.export(tmp_path / "missing" / "report.pdf")
    settle()
    assert shown_messages() == [f"Cannot write {tmp_path / 'missing' / 'report.pdf'}: its folder does not exist."]


def test_a_dropped_file_and_a_pasted_column_both_reach_the_import_dialog(window, bench, qtbot, settle, tmp_path):
    (tmp_path / "lives.csv").write_text(BASE)
    dropped = QMimeData()
    dropped.setUrls([QUrl.fromLocalFile(tmp_path / "lives.csv")])
    window.dropEvent(QDropEvent(QPointF(), Qt.CopyAction, dropped, Qt.LeftButton, Qt.NoModifier))
    qtbot.waitUntil(lambda: bool(window.findChild(QDialog)))
    assert dialog().sources[0].name == "lives.csv"
    dialog().reject()
    QApplication.clipboard().setText("12\n30\n45\n")
    window.welcome.paste_button.click()
    settle()
    dialog().import_button.click()
    settle()
    assert bench.document.lives.data.lower.tolist() == [12, 30, 45]


def test_closing_in_the_middle_of_a_fit_asks_to_save_and_then_closes(window, bench, opened, qtbot, tmp_path, saving_to):
    opened(BASE)
    bench.fit.models.tick_all.trigger()
    window.close()
    press("Cancel")
    assert window.isVisible()
    saving_to(tmp_path / "plant.bathtub")
    window.close()
    press("Save")
    qtbot.waitUntil(lambda: not window.isVisible(), timeout=60_000)
    assert Path(tmp_path / "plant.bathtub").stat().st_size


def test_the_window_fits_a_small_screen_in_every_workspace(window, bench, settle):
    bench.opener.start("example", "aarset")
    for index in range(window.tabs.count()):
        settle()
        window.tabs.setCurrentIndex(index)
    bench.menus.guide.trigger()
    assert "five minutes" in dialog().text.toPlainText()
    dialog().close()
    needed = window.centralWidget().minimumSizeHint()
    assert needed.width() <= 1366
    assert needed.height() <= 660


def test_tab_goes_round_the_whole_workspace(window, bench, opened):
    opened(BASE)
    bench.fit.models.search.setFocus()
    visited = set()
    for _ in range(40):
        window.focusNextChild()
        visited.add(window.focusWidget())
    fit = bench.fit
    assert {fit.data.table, fit.verdict.export_button, fit.results.ranking, fit.models.search} <= visited


def test_with_a_group_open_the_report_is_for_that_group(bench, opened, settle, tmp_path, saving_to):
    opened(TWO_MODES)
    bench.document.split_by("mode")
    settle()
    bench.analyst.view_group("Seal")
    saving_to(tmp_path / "seal.json")
    bench.menus.export.trigger()
    dialog().export_button.click()
    settle()
    assert [group["name"] for group in json.loads((tmp_path / "seal.json").read_text())["groups"]] == ["Seal"]
