import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget

from engine.project.file import load_project
from engine.project.project import Project, read_project
from engine.project.settings import Settings
from engine.reading.files.source import Source
from gui.session import saving
from gui.session.document import Document
from gui.session.recent import recent_files
from gui.session.saving import ProjectFiles
from tests.editing import LIVES, excluded


class Desk:
    """A window's worth of parts, with a log open."""

    def __init__(self, worker, log):
        self.window, self.document = QWidget(), Document(worker)
        self.files = ProjectFiles(self.document, worker, self.window)
        self.done = []
        project = Project((Source.from_path(log),))
        self.document.load(project, read_project(project))

    def work(self, row=0):
        self.document.change("Exclude", edits=excluded(self.document.sheet, row).edits)

    def leave(self):
        self.files.when_safe(lambda: self.done.append(True))

    def box(self):
        (box,) = [box for box in self.window.findChildren(QMessageBox) if box.isVisible()]
        return box

    def answer(self, text):
        next(button for button in self.box().buttons() if button.text().replace("&", "") == text).click()

    def crash(self):
        """As when the process dies: the lock goes, and the copy stays."""
        self.files.autosave._spare.release()


@pytest.fixture
def log(tmp_path):
    (tmp_path / "pumps.csv").write_text(LIVES)
    return tmp_path / "pumps.csv"


@pytest.fixture
def new_desk(qtbot, worker, log):
    desks = []

    def make():
        desks.append(Desk(worker, log))
        qtbot.addWidget(desks[-1].window)
        return desks[-1]

    return make


@pytest.fixture
def desk(new_desk):
    return new_desk()


@pytest.fixture
def target(tmp_path, monkeypatch):
    monkeypatch.setattr(saving, "ask_save_path", lambda *_: tmp_path / "plant.bathtub")
    return tmp_path / "plant.bathtub"


@pytest.fixture
def autosaved(desk, settle):
    desk.work()
    desk.files.autosave.write()
    settle()
    return desk


def test_a_saved_project_opens_without_its_source(desk, new_desk, target, log, settle):
    other = new_desk()
    desk.work()
    desk.files.save()
    settle()
    assert (desk.document.modified, desk.document.name, recent_files()) == (False, "plant", [target])
    log.unlink()
    other.files.open(target)
    settle()
    assert (other.document.lives.data.lower.tolist(), other.document.modified) == ([100, 200, 400], False)


def test_of_two_quick_saves_the_later_wins(desk, target, settle):
    desk.files.save_as()
    desk.work()
    desk.files.save()
    settle()
    assert (load_project(target), desk.document.modified) == (desk.document.project, False)


def test_a_file_that_cannot_be_opened_costs_nothing(desk, log, settle, shown_messages):
    desk.work()
    desk.files.open(log)
    settle()
    assert (shown_messages(), len(desk.document.lives)) == (["pumps.csv is not a Bathtub project."], 3)


def test_work_done_while_a_project_opens_is_asked_about(desk, target, settle):
    desk.files.save()
    settle()
    desk.files.open(target)
    desk.work()
    settle()
    desk.answer("Cancel")
    assert len(desk.document.lives) == 3


def test_a_log_that_was_only_opened_needs_no_prompt(desk):
    desk.leave()
    assert desk.done


@pytest.mark.parametrize(("answer", "goes_on", "saves"), [("Save", 1, 1), ("Discard", 1, 0), ("Cancel", 0, 0)])
def test_unsaved_work_prompts(desk, target, settle, answer, goes_on, saves):
    desk.work()
    desk.leave()
    assert not desk.done
    desk.answer(answer)
    settle()
    assert (len(desk.done), target.exists()) == (goes_on, saves)


def test_escape_and_closing_the_prompt_cancel(desk, qtbot, target, settle):
    desk.work()
    for dismiss in (lambda box: qtbot.keyClick(box, Qt.Key.Key_Escape), QMessageBox.close):
        desk.leave()
        dismiss(desk.box())
        qtbot.waitUntil(lambda: not any(box.isVisible() for box in desk.window.findChildren(QMessageBox)))
    settle()
    assert (desk.done, target.exists()) == ([], False)


def test_a_save_that_fails_does_not_go_on(desk, target, settle, shown_messages):
    target.mkdir()
    desk.work()
    desk.leave()
    desk.answer("Save")
    settle()
    assert (desk.done, desk.document.modified, desk.document.path) == ([], True, None)
    assert "it is a folder" in shown_messages()[0]


def test_reload_reads_the_new_rows_and_keeps_the_edits(desk, log, settle):
    desk.work()
    log.write_text(LIVES + "P-3,50,F,Acme\n")
    desk.files.reload()
    settle()
    assert desk.document.lives.data.lower.tolist() == [100, 200, 400, 50]
    desk.document.undo_stack.undo()
    assert len(desk.document.lives) == 3


@pytest.mark.parametrize(
    ("content", "message"),
    [(LIVES, "nothing new"), (None, "There is no file"), (LIVES + "P-3,50,M2,Acme\n", "raise a question")],
)
def test_a_reload_that_gives_nothing_says_why(desk, log, settle, shown_messages, content, message):
    log.write_text(content) if content else log.unlink()
    desk.files.reload()
    settle()
    assert message in shown_messages()[0]
    assert not desk.document.modified


def test_a_change_is_copied_unasked(desk, qtbot, private_folders):
    desk.document.change("Tick", settings=Settings(("gamma",)))
    qtbot.waitUntil(lambda: any(private_folders.rglob("work.bathtub")), timeout=60_000)
    assert load_project(next(private_folders.rglob("work.bathtub"))).settings.models == ("gamma",)


def test_work_is_offered_back_after_a_crash_until_it_is_saved(autosaved, new_desk, settle, target, private_folders):
    autosaved.crash()
    later = new_desk()
    later.files.offer_recovery()
    assert "pumps.csv" in later.box().text()
    later.answer("Restore")
    settle()
    assert (len(later.document.lives), later.document.modified) == (3, True)
    assert any(private_folders.rglob("work.bathtub"))
    later.files.save()
    settle()
    assert not any(private_folders.rglob("work.bathtub"))


@pytest.mark.parametrize(("answer", "offers"), [("Discard", 0), ("Ask next time", 1)])
def test_only_discard_throws_recovered_work_away(autosaved, new_desk, shown_messages, answer, offers):
    autosaved.crash()
    later = new_desk()
    later.files.offer_recovery()
    later.answer(answer)
    new_desk().files.offer_recovery()
    assert len(shown_messages()) == offers


def test_a_running_window_keeps_its_own_copy(autosaved, new_desk, shown_messages, private_folders):
    other = new_desk()
    other.files.offer_recovery()
    other.files.close()
    assert (shown_messages(), len(list(private_folders.rglob("work.bathtub")))) == ([], 1)


def test_a_clean_exit_leaves_nothing_even_in_the_middle_of_a_copy(autosaved, settle, private_folders):
    autosaved.files.autosave.write()
    autosaved.files.close()
    settle()
    assert not any(private_folders.rglob("recovery/*"))


def test_a_copy_that_cannot_be_kept_is_told_once(desk, private_folders, shown_messages):
    (private_folders / "AppLocalDataLocation").write_text("in the way")
    desk.work()
    desk.files.autosave.write()
    desk.files.autosave.write()
    (message,) = shown_messages()
    assert "save it soon" in message
