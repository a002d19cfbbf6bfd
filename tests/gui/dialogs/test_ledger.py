import pytest
from PySide6.QtWidgets import QApplication, QFileDialog

from engine.reading.files.source import Source
from engine.reading.read import read
from gui.dialogs.ledger import LedgerDialog


@pytest.fixture
def dialog(qtbot):
    dialog = LedgerDialog(read([Source.from_text("=test.csv", "Bench test\n\nHours,Status\n410,F\nsoon,F\n780,S\n")]))
    qtbot.addWidget(dialog)
    return dialog


def listed(dialog):
    model = dialog.table.model()
    return [[model.index(row, column).data() for column in (1, 2, 3)] for row in range(model.rowCount())]


def test_it_opens_on_the_rows_left_out_and_lists_every_row(dialog):
    assert "3 rows read: 2 used, 1 left out." in dialog.account.text()
    assert listed(dialog) == [["5", "left out", "not a number: 'soon'"]]
    dialog.fates.setCurrentIndex(0)
    assert [row[:2] for row in listed(dialog)] == [["1", "ignored"], ["4", "used"], ["5", "left out"], ["6", "used"]]


def test_the_selected_rows_are_copied_and_the_listed_ones_exported(dialog, tmp_path, monkeypatch):
    dialog.fates.setCurrentIndex(1)
    dialog.table.selectRow(1)
    dialog.copy_button.click()
    assert QApplication.clipboard().text() == "file\trow\tfate\treason\n'=test.csv\t6\tused\t\n"
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "rows.csv"), ""))
    dialog.export_button.click()
    assert (tmp_path / "rows.csv").read_text(encoding="utf-8-sig").count("used") == 2
