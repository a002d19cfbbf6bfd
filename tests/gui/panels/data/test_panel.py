import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication

from engine.project.edits.entering import Field
from engine.project.project import Project, read_project
from gui.panels.data.columns import Extra
from gui.panels.data.panel import DataPanel
from gui.session.document import Document
from tests.editing import INF, LIVES, LOG, project_of, spans

Key = Qt.Key
KEYS = {"\n": Key.Key_Return, "\t": Key.Key_Tab, " ": Key.Key_Space, "⌦": Key.Key_Delete}
CONTROL, SHIFT = Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.ShiftModifier


@pytest.fixture
def document(worker):
    return Document(worker)


@pytest.fixture
def panel(qtbot, document):
    panel = DataPanel(document)
    qtbot.addWidget(panel)
    with qtbot.waitActive(panel):
        panel.show()
        panel.activateWindow()
    load(document, LIVES)
    panel.table.setFocus()
    return panel


@pytest.fixture
def press(qtbot):
    def press(keys, modifier=Qt.KeyboardModifier.NoModifier):
        for key in keys:
            qtbot.keyClick(QApplication.focusWidget(), KEYS.get(key, key), modifier)
            QApplication.processEvents()

    return press


@pytest.fixture
def paste(press):
    def paste(text):
        QApplication.clipboard().setText(text)
        press("v", CONTROL)

    return paste


def load(document, text=""):
    project = project_of(text) if text else Project()
    document.load(project, read_project(project))


def headings(panel):
    return [panel.model.headerData(n, Qt.Orientation.Horizontal) for n in range(panel.model.columnCount())]


def shown(panel, column):
    section = panel.model.columns.index(column)
    return [panel.model.index(line, section).data() for line in range(len(panel.model.rows))]


def click_heading(qtbot, panel, column):
    header = panel.table.horizontalHeader()
    left = header.sectionViewportPosition(panel.model.columns.index(column))
    qtbot.mouseClick(header.viewport(), Qt.MouseButton.LeftButton, pos=QPoint(left + 15, 8))


def test_the_columns_suit_the_data(panel, document):
    assert headings(panel) == ["Fit", "Asset", "Age", "State", "Rows"]
    panel.columns_menu.aboutToShow.emit()
    next(action for action in panel.columns_menu.actions() if action.text() == "Supplier").trigger()
    assert shown(panel, "Supplier") == ["Acme", "Bolt", "Acme", "Bolt"]
    load(document, "Lower,Upper,Count,Entry\n10,20,3,5\n")
    assert headings(panel) == ["Fit", "Age", "Failed by", "State", "Count", "Entry", "Rows"]


def test_the_summary_counts_and_links(panel, document, qtbot):
    load(document, LIVES + "P-3,soon,F,Acme\n")
    summary = panel.summary
    texts = [part.text() for part in (summary.source, summary.unit, summary.counts, summary.ledger_link)]
    assert texts == ["pumps.csv", "hours", "3 failed, 1 not", "1 row left out ›"]
    with qtbot.waitSignals([panel.ledger_requested, panel.import_requested]):
        summary.ledger_link.click()
        summary.import_link.click()


def test_a_new_table_is_filled_from_the_keyboard(panel, document, press):
    load(document)
    press("12\n410+\n30\ts\n7\t\t3\n")
    assert spans(document.lives) == [(12, 12), (410, INF), (30, INF), (7, 7)]
    assert document.lives.data.count.tolist() == [1, 1, 1, 3]
    panel.summary.unit_box.setFocus()
    press("h\n")
    assert document.lives.data.unit == "hours"
    while document.undo_stack.canUndo():
        document.undo_stack.undo()
    assert (panel.model.rowCount(), document.modified) == (1, False)


@pytest.mark.qt_log_ignore("propagateSizeHints")
@pytest.mark.qt_log_level_fail("WARNING")
def test_typing_goes_on_after_a_cell_that_brings_a_new_column(panel, document, press):
    load(document)
    press("12\n<50\n30\n")
    assert (spans(document.lives), headings(panel)[2]) == ([(12, 12), (0, 50), (30, 30)], "Failed by")


def test_a_bad_cell_is_refused_and_the_cursor_stays(panel, document, press):
    panel.table.go_to(1)
    press("-4\n")
    assert "'-4' is negative" in panel.message.text()
    assert (document.modified, panel.table.currentIndex().row()) == (False, 1)
    press("4\n")
    assert (shown(panel, Field.AGE), panel.table.currentIndex().row()) == (["300", "4", "200", "400"], 2)


def test_opening_a_cell_and_leaving_it_does_not_round_it(panel, document, press):
    load(document, "Hours\n0.12345678901234567\n")
    panel.table.go_to(0)
    press([Key.Key_F2, "\n"])
    assert not document.modified


def test_a_paste_writes_over_and_adds_in_one_step(panel, document, paste):
    panel.table.go_to(3, "asset")
    paste("Tag\tHours\tStatus\r\nX\t1\tS\r\nY\t2,5\tF\r\n\r\n")
    assert (spans(document.lives)[3:], shown(panel, "asset")[3:]) == ([(1, INF), (2.5, 2.5)], ["X", "Y"])
    assert (
        panel.message.text() == "The paste wrote over 1 life and added 1 life. Its first line was taken for headings."
    )
    document.undo_stack.undo()
    assert shown(panel, Field.AGE) == ["300", "100", "200", "400"]


@pytest.mark.parametrize(
    ("text", "reason"),
    [("1\n2\nx\n", "Line 3: The age 'x'"), ("1\n\n2\n", "Line 2: The age is empty"), ("1\tF\t3\n", "has 3 columns")],
)
def test_a_bad_paste_changes_nothing(panel, document, paste, text, reason):
    panel.table.go_to(0)
    paste(text)
    assert reason in panel.message.text()
    assert not document.modified


def test_one_value_fills_the_selection(panel, press, paste):
    panel.table.go_to(0, Field.STATE)
    press([Key.Key_Down], SHIFT)
    paste("Removed")
    assert shown(panel, Field.STATE) == ["Removed", "Removed", "Running", "Failed"]


def test_copied_lives_paste_back_whole(panel, document, press):
    press("ac", CONTROL)
    assert QApplication.clipboard().text().splitlines()[1:3] == ["P-9\t100\tFailed", "P-2\t200\tRunning"]
    panel.table.go_to(4, Extra.TICK)
    press("v", CONTROL)
    assert spans(document.lives)[4:] == spans(document.lives)[:4]


def test_a_label_is_never_a_formula_or_markup(panel, document, press):
    load(document, "Asset,Hours\n=<b>x</b>,5\n")
    press("ac", CONTROL)
    assert QApplication.clipboard().text().startswith("'=")
    assert "&lt;b&gt;" in panel.model.index(0, 1).data(Qt.ItemDataRole.ToolTipRole)


def test_a_heading_sorts_up_down_and_back_without_touching_the_fit(panel, document, qtbot):
    orders = []
    for _ in range(3):
        click_heading(qtbot, panel, "asset")
        orders.append(" ".join(shown(panel, "asset")))
    assert orders == ["P-1 P-2 P-9 P-10", "P-10 P-9 P-2 P-1", "P-10 P-9 P-2 P-1"]
    assert (headings(panel)[1], document.modified) == ("Asset", False)


def test_edits_in_a_sorted_and_filtered_table_reach_the_life_that_is_shown(panel, document, qtbot, press):
    click_heading(qtbot, panel, Field.AGE)
    panel.filter_box.setText("fail > 150")
    qtbot.waitUntil(lambda: shown(panel, Field.AGE) == ["300", "400"])
    assert "2 of 4" in panel.hidden_note.text()
    panel.table.go_to(0)
    press("5\n⌦")
    assert document.lives.data.lower.tolist() == [5, 100, 200]


def test_space_and_the_tick_exclude_and_include(panel, document, qtbot, press):
    panel.table.go_to(1)
    press(" ")
    assert (len(document.lives), panel.summary.counts.text()) == (3, "2 failed, 1 not; 1 excluded")
    tick = panel.table.visualRect(panel.model.index(1, 0))
    qtbot.mouseClick(panel.table.viewport(), Qt.MouseButton.LeftButton, pos=QPoint(tick.left() + 10, tick.center().y()))
    assert len(document.lives) == 4


def test_keys_in_an_open_editor_do_not_act_on_the_life(panel, document, press):
    panel.table.go_to(0, Field.STATE)
    press([Key.Key_F2, "⌦", Key.Key_Escape])
    assert not document.modified


def test_a_picked_point_selects_its_life_and_shows_its_rows(panel, document, qtbot, press):
    load(document, LOG)
    panel.table.go_to(0)
    press(" ")
    panel.filter_box.setText("B")
    qtbot.waitUntil(lambda: len(panel.model.rows) == 1)
    panel.select_life(0)
    assert (panel.table.selected_lines().tolist(), shown(panel, Extra.SOURCE)[1]) == ([1], "3, 4")
    assert panel.message.text() == "From rows 3, 4 of pumps.csv. It ran from 2024-01-11 to 2024-01-31."


def test_the_split_follows_the_box_and_undo(panel, document, press):
    box = panel.split_box
    assert [box.itemText(n) for n in range(box.count())] == ["Nothing", "Asset", "Supplier"]
    box.setFocus()
    press("s")
    assert (document.project.recipe.by, "Supplier" in headings(panel)) == ("Supplier", True)
    document.undo_stack.undo()
    assert box.currentText() == "Nothing"


def test_several_codes_for_failure_can_stand_in_for_modes(panel, document, press, settle):
    project = project_of("Hours,Code\n1,Seal\n2,Shaft\n3,None\n", failure="Seal,Shaft")
    document.load(project, read_project(project))
    panel.split_box.setFocus()
    press("f")
    settle()
    assert (panel.split_box.currentText(), shown(panel, "mode")) == ("Failure mode", ["Seal", "Shaft", ""])


def test_the_group_in_view_is_all_that_the_table_shows_until_it_is_left(panel, document):
    load(document, "time,asset\n10,A\n20,B\n30,a\n40,B\n50,C\n")
    document.split_by("asset")
    panel.show_group("A")
    panel.model.exclude(panel.model.rows[:1], True)
    assert panel.model.sheet.lives.data.lower[panel.model.rows].tolist() == [10, 30]
    assert panel.hidden_note.text() == "Showing 2 of 5 lives. They are those of A."
    panel.show_group("")
    assert len(panel.model.rows) == 5
