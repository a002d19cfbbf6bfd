import io

import pytest
import xlsxwriter
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QFileDialog, QPushButton

from engine.reading.files.source import Source
from engine.reading.recipes.recipe import Filter, Recipe
from gui.dialogs.importing.assets import AssetsDialog
from gui.dialogs.importing.dialog import ImportDialog
from gui.dialogs.labels.dialog import LabelsDialog
from tests.pump_log import PATH

ORDERS = """Asset,Date,Order Type,Status,Area
A,2024-01-01,PM01,CLOSE,North
A,2024-01-05,PM02,CLOSE,North
A,2024-01-07,PM01,CAN,North
A,2024-01-15,PM01,CLOSE,North
A,2024-01-21,PM06,CLOSE,North
"""


@pytest.fixture
def opened(qtbot, worker, settle):
    def opened(*files, recipe=None):
        sources = [file if isinstance(file, Source) else Source.from_text("log.csv", file) for file in files]
        dialog = ImportDialog(worker, sources, recipe)
        qtbot.addWidget(dialog)
        dialog.open()
        settle()
        return dialog

    return opened


@pytest.fixture
def imported(qtbot):
    """Presses the button, and gives the ages of the lives and which of them failed."""

    def imported(dialog):
        with qtbot.waitSignal(dialog.accepted, timeout=60_000):
            dialog.import_button.click()
        data = dialog.reading.lives.data
        return list(zip(data.lower.tolist(), (~data.is_suspended).tolist()))

    return imported


def name_the_codes(dialog):
    dialog.codes.meanings["PM01"].choose("failure")
    dialog.codes.meanings["PM02"].choose("renewal")


def link(dialog, words):
    return next(b for b in dialog.outcome.notes.findChildren(QPushButton) if b.text().startswith(words))


def test_a_clean_file_needs_one_key(qtbot, opened):
    dialog = opened(Source.from_path(PATH))
    assert dialog.table.roles["Pump"].currentText() == "Asset"
    assert " pumps " in dialog.banner.text.text() and not dialog.options.encoding.isVisible()
    assert dialog.minimumSizeHint().width() < 1326 and dialog.minimumSizeHint().height() < 700
    assert dialog.outcome.timeline.chart.y.categories[:2] == ("P-101 Bearing", "P-101 Seal")
    with qtbot.waitSignal(dialog.accepted, timeout=60_000):
        qtbot.keyClick(dialog, Qt.Key.Key_Return)
    assert dialog.result() == QDialog.DialogCode.Accepted
    assert (dialog.sources[0].name, dialog.reading.recipe.headers_of("asset")) == ("pumps.csv", ["Pump"])


def test_the_timeline_scrolls_to_every_position(opened, settle):
    dialog = opened(Source.from_path(PATH))
    outcome = dialog.outcome
    outcome.lanes.setValue(outcome.lanes.maximum())
    settle()
    assert outcome.timeline.chart.y.categories[-1] == "P-310 Seal"


def test_rows_are_fetched_as_they_come_into_view(opened, settle):
    dialog = opened("Hours\n" + "\n".join(map(str, range(1, 1001))) + "\nsoon")
    model = dialog.table.model()
    assert (model.rowCount(), model.index(0, 0).data(), model.index(999, 0).data()) == (1001, "1", None)
    dialog.table.scrollToBottom()
    settle()
    assert (model.index(999, 0).data(), model.headerData(999, Qt.Orientation.Vertical)) == ("1000", "1001")
    assert "left out" in model.index(1000, 0).data(Qt.ItemDataRole.ToolTipRole)


def test_site_codes_are_asked_about_and_the_counts_follow(opened, settle, imported):
    dialog = opened(ORDERS)
    assert "Order Type" in dialog.banner.text.text() and not dialog.import_button.isEnabled()
    assert dialog.codes.counts["PM01"].text() == "3 rows"
    name_the_codes(dialog)
    settle()
    assert dialog.outcome.counts.text() == "2 failures, 2 suspensions"
    assert dialog.codes.meanings["PM06"].value == "ignore"
    assert not any("--" in note.text for note in dialog.outcome.notes.notes)
    assert imported(dialog) == [(4, False), (2, True), (8, True), (6, False)]


def test_the_keyboard_starts_at_the_question_and_reaches_the_roles(qtbot, opened):
    dialog, stops = opened(ORDERS), []
    qtbot.waitUntil(dialog.codes.meanings["PM06"].isVisible)
    for _ in range(30):
        stops.append(dialog.focusWidget())
        dialog.focusNextChild()
    assert stops[:7] == [*dialog.banner.buttons, *dialog.codes.meanings.values(), dialog.options.since]
    assert stops.index(dialog.table.roles["Area"]) < stops.index(dialog.cancel_button)


def test_the_button_waits_for_what_was_just_typed(opened, imported):
    dialog = opened(ORDERS)
    name_the_codes(dialog)
    dialog.options.unit.choose("hours")
    dialog.options.end.choose("typed")
    dialog.options.until.setText("2024-01-06")
    assert imported(dialog) == [(96, False), (24, False)]


@pytest.mark.parametrize(("field", "message"), [("merge", "not a duration"), ("since", "is not a date")])
def test_a_bad_entry_is_explained_and_nothing_is_imported(opened, settle, imported, field, message):
    dialog = opened(ORDERS, recipe=Recipe(failure=("PM01",)))
    getattr(dialog.options, field).setText("soon")
    dialog.import_button.click()
    settle()
    assert message in dialog.banner.text.text() and dialog.isVisible()
    getattr(dialog.options, field).clear()
    assert len(imported(dialog)) == 3


def test_a_flag_is_asked_about_with_the_counts_either_way(opened, imported):
    dialog = opened("Hours,Censor\n1,0\n2,0\n3,1")
    assert [button.text().split("\n")[1] for button in dialog.banner.buttons] == [
        "2 failures, 1 suspension",
        "1 failure, 2 suspensions",
    ]
    dialog.banner.buttons[0].click()
    assert imported(dialog) == [(1, True), (2, True), (3, False)]


def test_the_order_of_dates_is_asked(opened, imported):
    dialog = opened("Asset,Date\nA,01/02/2024\nA,01/03/2024")
    assert "01 February 2024" in dialog.banner.buttons[0].text()
    dialog.banner.buttons[0].click()
    assert imported(dialog) == [(29, True)]


def test_a_column_is_given_its_role(opened, imported):
    dialog = opened("x,y\n3,410\n9,780")
    dialog.table.roles["y"].choose("time")
    assert imported(dialog) == [(410, True), (780, True)]


def test_a_filter_drops_rows(opened, imported):
    dialog = opened(ORDERS, recipe=Recipe(failure=("PM01",)))
    dialog.filters.add_button.click()
    dialog.filters.editors[0].column.choose("Status")
    dialog.filters.editors[0].values.setText("can")
    assert imported(dialog) == [(14, True), (6, False)]


def test_a_warning_offers_its_remedy(opened, settle):
    dialog = opened(ORDERS, recipe=Recipe(failure=("PM01",)))
    link(dialog, "Drop the cancelled").click()
    settle()
    assert dialog.filters.rules == (Filter("Status", "equals", ("CAN",)),)
    assert dialog.outcome.counts.text() == "1 failure, 1 suspension"


def test_a_recipe_is_shown_as_it_was_given(opened, imported):
    rule = Filter("Date", "between", ("2024-01-02", ""), keep=True)
    recipe = Recipe(failure=("PM01",), filters=(rule,), until="2024-01-31", merge="1h", unit="weeks", by="Area")
    dialog = opened(ORDERS, recipe=recipe)
    dialog.options.merge.setText("2h")
    imported(dialog)
    kept = dialog.reading.recipe
    assert (kept.filters, kept.until, kept.merge, kept.unit, kept.by) == ((rule,), "2024-01-31", "2h", "weeks", "Area")


def test_a_recipe_is_offered_again_for_the_same_headers(opened, imported):
    first = opened(ORDERS)
    name_the_codes(first)
    imported(first)
    assert not opened("Hours\n5").offer.isVisible()
    grown = opened(f"{ORDERS}A,2024-01-31,PM01,CLOSE,North\n")
    assert "'PM01' as failure" in grown.offer.text.text() and grown.offer.isVisible()
    grown.offer.buttons[0].click()
    assert imported(grown)[-1] == (16, True)


def test_a_recipe_is_saved_and_loaded(opened, settle, imported, tmp_path, monkeypatch):
    path = str(tmp_path / "orders.json")
    for ask in ("getSaveFileName", "getOpenFileName"):
        monkeypatch.setattr(QFileDialog, ask, lambda *_: (path, ""))
    dialog = opened(ORDERS, recipe=Recipe(failure=("PM01",)))
    dialog.save_button.click()
    dialog.reset_button.click()
    settle()
    assert not dialog.import_button.isEnabled()
    dialog.load_button.click()
    assert imported(dialog) == [(6, True), (8, True), (6, False)]


def test_a_file_of_renewals_is_added_and_removed(opened, settle, imported, tmp_path, shown_messages):
    (tmp_path / "renewals.csv").write_text("Equipment,Date\nA,2024-01-05\n")
    (tmp_path / "empty.csv").write_text("")
    dialog = opened("Asset,Date\nA,2024-01-01\nA,2024-01-15")
    dialog.files.add_files([str(tmp_path / "renewals.csv")], renewals=True)
    settle()
    assert (dialog.outcome.counts.text(), dialog.files.holds.value) == ("1 failure, 1 suspension", "renewals")
    dialog.files.add_files([str(tmp_path / "empty.csv")])
    settle()
    assert shown_messages() == ["empty.csv is empty."]
    dialog.files.remove_button.click()
    assert imported(dialog) == [(14, True)]


def test_another_sheet_is_chosen(opened, imported):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        book.add_worksheet("Old").write_column(0, 0, ["Hours", 1, 2, 3])
        book.add_worksheet("New").write_column(0, 0, ["Days", 7])
    dialog = opened(Source("book.xlsx", file.getvalue()))
    dialog.files.sheet.choose("New")
    assert imported(dialog) == [(7, True)]


def test_a_file_that_is_no_table_gets_one_message(opened, shown_messages):
    dialog = opened(Source("photo.jpg", bytes(range(256))))
    assert not dialog.isVisible() and dialog.result() == QDialog.DialogCode.Rejected
    assert len(shown_messages()) == 1 and "photo.jpg is not a text file" in shown_messages()[0]


def test_cancel_stops_the_reading(qtbot, worker):
    dialog = ImportDialog(worker, [Source.from_text("log.csv", ORDERS)])
    qtbot.addWidget(dialog)
    dialog.open()
    assert worker.busy
    dialog.cancel_button.click()
    assert not worker.busy and not dialog.isVisible()


def test_a_common_code_is_named_in_one_click_and_so_are_labels_from_text(opened, settle, imported):
    texts = ["seal leaking", "replace bearing", "seal worn out", "bearing is noisy"] * 3
    rows = [f"A,2024-01-{day + 13},{'PM01' if day < 12 else f'PM{day}'},{(texts * 2)[day]}" for day in range(15)]
    dialog = opened("\n".join(["Asset,Date,Order type,Description", *rows]))
    assert dialog.banner.buttons[0].text().startswith("'PM01' means failed\n11 failures")
    dialog.banner.buttons[0].click()
    settle()
    link(dialog, "Label them").click()
    settle()
    assert (dialog.options.by.currentText(), dialog.table.roles["Description"].value) == ("Component", "text")
    dialog.outcome.labels_button.click()
    settle()
    dialog.findChild(LabelsDialog).accept()
    assert [age for age, failed in imported(dialog) if failed] == [2] * 10


def assets_of(dialog, settle):
    dialog.outcome.assets_button.click()
    settle()
    return next(editor for editor in dialog.findChildren(AssetsDialog) if editor.isVisible())


def select(editor, *names):
    editor.table.clearSelection()
    editor.table.setSelectionMode(editor.table.SelectionMode.MultiSelection)
    for row, name in enumerate(editor.model.names):
        if name.written in names:
            editor.table.selectRow(row)


NAMES = "Asset,Date,Bay\nP-1,2024-01-01,N\nP-1,2024-01-03,S\nP1,2024-01-07,N\nFeed,2024-01-15,S\nK,2024-01-31,N"


def test_names_are_merged_and_an_asset_is_retired(opened, settle, imported):
    editor = assets_of(dialog := opened(NAMES), settle)
    assert editor.summary.text() == "4 names, 3 assets"
    select(editor, "P-1", "Feed")
    editor.merge_button.click()
    editor.model.setData(editor.model.index([n.written for n in editor.model.names].index("P1"), 4), "2024-01-25")
    assert editor.summary.text() == "4 names, 2 assets, 1 retired"
    editor.accept()
    assert imported(dialog) == [(2, True), (4, True), (8, True), (10, False)]


def test_spellings_are_kept_apart_and_a_name_is_dropped(opened, settle, imported):
    editor = assets_of(dialog := opened(NAMES), settle)
    select(editor, "P1")
    editor.apart_button.click()
    select(editor, "Feed")
    editor.drop_button.click()
    editor.accept()
    assert sorted(imported(dialog)) == [(2, True), (24, False), (28, False)]
    assert dialog.reading.ledger.rows_left_out == 1


def test_a_name_is_split_by_another_column_which_outlasts_other_choices(opened, settle, imported):
    editor = assets_of(dialog := opened(NAMES), settle)
    editor.second.choose("Bay")
    editor.accept()
    settle()
    assert dialog.table.roles["Bay"].value == "asset"
    dialog.table.roles["Date"].chosen.emit("date")
    assert [age for age, failed in imported(dialog) if failed] == [6]


def test_each_sheet_says_what_it_holds_and_can_be_taken_out_and_added(opened, settle, imported):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        for name, days in {"Early": (13, 15), "Late": (19, 27), "Last": (30, 31)}.items():
            book.add_worksheet(name).write_column(0, 0, ["Date", *(f"2024-01-{day}" for day in days)])
        book.worksheets()[0].set_row(1, options={"hidden": True})
    dialog = opened(Source("book.xlsx", file.getvalue()))
    dialog.files.tabs.setCurrentIndex(2)
    dialog.files.remove_button.click()
    settle()
    assert dialog.outcome.counts.text() == "3 failures, 0 suspensions"
    dialog.files.add_menu.actions()[-1].trigger()
    settle()
    dialog.files.holds.choose("renewals")
    dialog.options.hidden_rows.choose("skip")
    assert imported(dialog) == [(4, True), (8, True), (3, False), (1, False)]


def test_the_alphabet_is_asked_and_can_be_changed(opened, settle, imported):
    dialog = opened(Source("log.csv", "Asset;Hours\nČerpadlo;5\n".encode("cp1250")))
    next(button for button in dialog.banner.buttons if "Èerpadlo" in button.text()).click()
    settle()
    dialog.options.encoding.choose("cp1250")
    imported(dialog)
    assert dialog.reading.lives.labels["asset"].tolist() == ["Čerpadlo"]


def test_beside_a_known_failure_the_other_codes_are_offered_as_planned_work(opened, imported):
    dialog = opened("Asset,Date,Job type\nA,2024-01-01,repair\nA,2024-01-05,PM\nA,2024-01-15,repair")
    assert [button.text().split("\n") for button in dialog.banner.buttons] == [
        ["'PM': the life goes on", "1 failure, 0 suspensions"],
        ["'PM': a planned renewal", "1 failure, 1 suspension"],
        ["'PM' means failed", "2 failures, 0 suspensions"],
    ]
    dialog.banner.buttons[1].click()
    assert imported(dialog) == [(4, False), (10, True)]


def test_a_period_of_a_warranty_chart_is_shown_as_returns_and_can_be_left_out(opened, imported):
    dialog = opened("Month,Shipped,2024-02,2024-03,2024-04\n2024-01,100,1,0,3")
    assert dialog.table.roles["2024-04"].currentText() == "Returns"
    dialog.table.roles["2024-04"].choose("")
    assert imported(dialog) == [(0, True), (2, False)]


def test_a_new_log_is_split_by_its_components_unless_the_user_says_not(opened, imported):
    log = "Asset,Component,Date\nA,Seal,2024-01-01\nA,Fan,2024-01-02\nA,Seal,2024-01-15"
    usual = opened(log)
    assert usual.options.by.currentText() == "Component"
    lives, pooled = imported(usual), opened(log)
    pooled.options.by.choose("")
    assert lives == imported(pooled) == imported(earlier := opened(log, recipe=Recipe()))
    assert [dialog.reading.recipe.by for dialog in (usual, pooled, earlier)] == ["component", "", ""]
