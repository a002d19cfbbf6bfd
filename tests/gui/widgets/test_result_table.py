import pytest
from PySide6.QtCore import QLocale, QPoint, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QApplication, QFileDialog

from gui.widgets.result_table import Cell, Column, ResultTable, Row

ROWS = [Row(name, [Cell(name, swatch=0), Cell.of(b10)]) for name, b10 in [("a", 1000 / 3), ("=b", None), ("c", 9)]]


@pytest.fixture
def table(qtbot):
    table = ResultTable("Ranking", [Column("Model", numeric=False), Column("B10")])
    qtbot.addWidget(table)
    table.set_rows(ROWS)
    table.show()
    return table


def test_clicks_sort_by_value_with_the_unknown_last_and_then_unsort(qtbot, table):
    header = table.horizontalHeader()
    for expected in (["c", "a", "=b"], ["a", "c", "=b"], ["a", "=b", "c"]):
        qtbot.mouseClick(header.viewport(), Qt.MouseButton.LeftButton, pos=QPoint(header.sectionPosition(1) + 20, 8))
        assert [row.key for row in table.rows] == expected


def test_the_selection_follows_its_key_and_only_the_user_announces_one(qtbot, table):
    heard = []
    table.selected.connect(heard.append)
    table.select("a")
    qtbot.keyClick(table, Qt.Key.Key_Down)
    table.set_rows([])
    table.set_rows([ROWS[1], ROWS[0]])
    assert (heard, table.selected_key, table.currentIndex().row()) == (["=b"], "=b", 0)


def test_copies_and_exports_hold_full_numbers_and_no_formula(qtbot, table, tmp_path, monkeypatch):
    rival = QAction(table, shortcut=QKeySequence.StandardKey.Copy)  # as a window's Edit menu would have
    table.viewport().addAction(rival)
    qtbot.keyClick(table, Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    point = QLocale().decimalPoint()
    assert QApplication.clipboard().text() == f"Model\tB10\na\t333{point}3333333333333\n'=b\t\nc\t9\n"
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "ranking"), ""))
    table.export()
    assert (tmp_path / "ranking.csv").read_text("utf-8-sig") == "Model,B10\na,333.3333333333333\n'=b,\nc,9\n"


def test_a_filter_keeps_the_rows_that_hold_every_word(table):
    table.set_filter("A 333")
    assert [row.key for row in table.rows] == ["a"]


def test_what_is_being_typed_outlasts_new_rows(qtbot, table):
    table.set_rows([Row("a", [Cell("a"), Cell("1", typed="1")])])
    table.edit(table.model().index(0, 1))
    table.set_rows(ROWS)
    editor = table.indexWidget(table.model().index(0, 1))
    qtbot.keyClicks(editor, "25")
    with qtbot.waitSignal(table.edited) as edit:
        qtbot.keyClick(editor, Qt.Key.Key_Return)
    assert (edit.args, len(table.rows)) == (["a", 1, "25"], 3)
