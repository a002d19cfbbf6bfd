import pytest

from engine.project.project import Project, project_lives, read_project
from engine.project.settings import Settings
from gui.session.document import Document
from tests.editing import INF, LIVES, LOG, excluded, project_of, spans, typed

SIGNALS = ("loaded", "lives_changed", "settings_changed", "state_changed")


@pytest.fixture
def document(worker):
    document = Document(worker)
    document.load(project_of(LOG), read_project(project_of(LOG)))
    return document


@pytest.fixture
def heard(document):
    names = []
    for name in SIGNALS:
        getattr(document, name).connect(lambda name=name: names.append(name))
    return names


def test_nothing_is_loaded_at_first_and_a_new_table_is_empty(worker):
    document = Document(worker)
    document.change("Tick", settings=Settings(("gamma",)))
    assert (document.lives, document.modified) == (None, False)
    document.load(Project(), None)
    assert (len(document.lives), document.name) == (0, "Untitled")


def test_a_change_of_settings_leaves_the_lives_alone(document, heard):
    lives = document.lives
    document.change("Tick Gamma", settings=Settings(("gamma",)))
    assert heard == ["settings_changed", "state_changed"]
    assert document.lives is lives
    assert document.modified
    document.undo_stack.undo()
    assert (document.project.settings, document.modified) == (Settings(), False)


def test_a_change_to_the_same_is_no_step(document, heard):
    document.change("Nothing", settings=Settings())
    assert (heard, document.undo_stack.count()) == ([], 0)


def test_work_done_during_a_save_is_still_unsaved(document, tmp_path):
    written = document.project
    document.change("Exclude", edits=excluded(document.sheet, 0).edits)
    document.mark_saved(written, tmp_path / "plant.bathtub")
    assert (document.modified, document.name) == (True, "plant")


def test_a_split_by_asset_needs_no_reading(document, worker, heard):
    document.split_by("asset")
    assert not worker.busy
    assert (document.reading.recipe.by, heard[0]) == ("asset", "lives_changed")


def test_a_split_that_parts_a_logs_rows_reads_it_again_and_can_be_undone(document, settle):
    before = spans(document.lives)
    document.split_by("Crew")
    settle()
    assert sorted(spans(document.lives)) == [(10, INF), (30, 30), (30, INF), (35, 35)]
    assert "Crew" in document.reading.history.labels
    document.undo_stack.undo()
    assert (spans(document.lives), document.project.recipe.by) == (before, "")


def test_a_column_that_was_typed_in_can_split_the_lives(document):
    document.change("Mode", edits=typed(document.sheet, [0], mode=["Seal"]).edits)
    document.split_by("mode")
    reading, lives = project_lives(document.project)
    assert (reading.recipe.by, lives.labels["mode"].tolist()) == ("mode", ["Seal", "", "", ""])


def test_rereading_keeps_the_settings_tells_of_dropped_edits_and_can_be_undone(document, qtbot):
    document.change("Work", edits=excluded(document.sheet, 0).edits, settings=Settings(("gamma",)))
    other = project_of(LIVES)
    with qtbot.waitSignal(document.edits_dropped):
        document.reread(other.sources, read_project(other))
    assert (len(document.lives), document.project.settings.models) == (4, ("gamma",))
    document.undo_stack.undo()
    assert spans(document.lives) == [(20, 20), (10, INF), (35, 35)]
