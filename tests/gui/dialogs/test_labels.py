import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QInputDialog

from engine.project import Project, Settings
from engine.reading import Recipe, Source
from engine.reading.labelling.rules import Rule, Rules
from engine.reading.read import read
from gui.dialogs.labels.dialog import LabelsDialog, edit_labels
from gui.window import MainWindow

TEXTS = [*["Seal leaking"] * 3, "Shaft seal worn", *["Gasket blown"] * 2, "Belt snapped", "Odd smell", "Smell again"]
RULES = Rules(tuple(Rule("component", word, (word,)) for word in ("seal", "gasket", "belt")))
ROWS = [f"A,2024-01-{day:02},{text}" for day, text in enumerate(TEXTS, 1)]
SOURCE = Source("log.csv", "\n".join(("Asset,Date,Description", *ROWS)).encode())


def reading_of(rules=RULES):
    return read([SOURCE], Recipe(labels=rules))


def counts(view):
    return [(view.line(row).text, view.line(row).rows) for row in range(len(view))]


@pytest.fixture
def dialog(qtbot, worker, settle):
    reading = reading_of()
    dialog = LabelsDialog(worker, reading.free_text, reading.recipe)
    qtbot.addWidget(dialog)
    dialog.show()
    settle()
    return dialog


@pytest.fixture
def do(dialog, settle):
    """Selects groups and words by name, presses a button, and answers its question."""

    def do(tool, groups, words=(), answer=None):
        for view, names in ((dialog.browser.groups, groups), (dialog.browser.words, words)):
            if names:
                view.choose([row for row, (name, _) in enumerate(counts(view)) if name in names])
        assert dialog.tools[tool].isEnabled()
        dialog.tools[tool].click()
        if answer is not None:
            (box,) = (box for box in dialog.findChildren(QInputDialog) if box.isVisible())
            box.setTextValue(answer)
            box.accept()
        settle()
        return dict(counts(dialog.browser.groups))

    return do


def test_it_opens_on_the_largest_cluster_of_unassigned_rows(dialog):
    assert counts(dialog.browser.groups) == [("unassigned", 2), ("seal", 4), ("gasket", 2), ("belt", 1)]
    assert counts(dialog.browser.words) == [("smell", 2), ("odd", 1)]
    assert "22 % of the rows are unassigned" in dialog.summary.text()
    assert dialog.width() <= 1366 and dialog.height() <= 700


def test_a_groups_texts_have_their_words_marked(dialog):
    dialog.browser.groups.choose([1])
    lines = map(dialog.browser.texts.line, range(len(dialog.browser.texts)))
    assert [(line.text, line.rows, line.marked) for line in lines] == [
        ("Seal leaking", 3, (0, 4)),
        ("Shaft seal worn", 1, (6, 10)),
    ]
    assert not dialog.grab().isNull()


def test_counts_follow_each_change_and_its_undo(dialog, do, settle):
    before = counts(dialog.browser.groups)
    assert do("rename", ["belt"], answer="Drive")["Drive"] == 1
    assert do("split", ["seal"], ["shaft seal"], "Shaft seal").items() >= {"seal": 3, "Shaft seal": 1}.items()
    assert do("merge", ["seal", "gasket"], answer="Sealing")["Sealing"] == 5
    assert do("split", ["unassigned"], ["odd"], "drive").items() >= {"unassigned": 1, "Drive": 2}.items()
    assert do("add_word", ["Sealing"], answer="smells").items() >= {"unassigned": 0, "Sealing": 7}.items()
    assert do("remove_words", ["Sealing"], ["gasket"])["unassigned"] == 2
    assert do("remove_groups", ["Shaft seal"]) == {"unassigned": 2, "Sealing": 6, "Drive": 1}
    after = counts(dialog.browser.groups)
    for button, expected in ((dialog.undo_button, before), (dialog.redo_button, after)):
        for _ in range(7):
            button.click()
        settle()
        assert counts(dialog.browser.groups) == expected
    assert set(reading_of(dialog.recipe.labels).history.labels["component"].tolist()) == {
        "Sealing",
        "Drive",
        "unassigned",
    }


def test_a_bad_name_is_refused_and_changes_nothing(dialog, do, shown_messages):
    assert do("rename", ["belt"], answer="Unassigned")["belt"] == 1
    assert "cannot be named" in shown_messages()[0] and not dialog.undo_button.isEnabled()


def test_it_works_from_the_keyboard(dialog, qtbot, settle):
    dialog.activateWindow()
    qtbot.waitUntil(dialog.browser.groups.hasFocus)
    qtbot.keyClick(dialog.browser.groups, Qt.Key.Key_Down)
    qtbot.keyClick(dialog.browser.groups, Qt.Key.Key_Delete)
    settle()
    assert counts(dialog.browser.groups)[0] == ("unassigned", 6)
    qtbot.keyClick(dialog.browser.groups, Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    qtbot.waitUntil(lambda: dialog.browser.chosen_groups == ["seal"])


@pytest.mark.parametrize("taken", [True, False])
def test_suggestions_change_nothing_until_they_are_taken(dialog, worker, settle, taken):
    recipes = []
    edit_labels(dialog, worker, reading_of(Rules()), recipes.append)
    settle()
    editor = dialog.findChild(LabelsDialog)
    assert ("seal", 4) in counts(editor.browser.groups)
    editor.use_button.click() if taken else editor.reject()
    assert [(recipe.by, bool(recipe.labels.of("mode"))) for recipe in recipes] == [("component", True)] * taken


def test_the_edit_menu_labels_the_open_log_as_one_step_of_undo(worker, settle):
    window = MainWindow(worker)
    bench = window.workbench
    assert not bench.menus.labels.isEnabled()
    bench.document.load(Project((SOURCE,), settings=Settings(("exponential",))), reading_of(Rules()))
    bench.menus.labels.trigger()
    settle()
    window.findChild(LabelsDialog).use_button.click()
    settle()
    assert bench.document.project.recipe.by == "component"
    assert {"seal", "gasket"} < {group.name for group in bench.analyst.analysis.groups}
    bench.document.undo_stack.undo()
    assert "component" not in bench.document.lives.labels
    bench.close()
    worker.shutdown()
    window.deleteLater()
