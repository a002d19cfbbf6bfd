"""Opening, saving and reloading. A step that fails leaves what was loaded as it was."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Qt, Signal, Slot
from PySide6.QtWidgets import QMessageBox, QWidget

from engine.base import listed
from engine.project import STRAY_EDITS, SUFFIX, Project, newer_sources, open_project, read_sources, save_project
from engine.reading import Question, Reading, Source
from gui.messages import show_error
from gui.session import recent
from gui.session.document import Document
from gui.session.recovery import Autosave, Leftover, claim_leftover
from gui.session.worker import Worker
from gui.widgets.saving import ask_save_path

Then = Callable[[], object]
Answers = Mapping[str, tuple[QMessageBox.ButtonRole, Then]]  # by the text on the button
_Role = QMessageBox.ButtonRole
_OPEN, _SAVE, _RELOAD = "project/open", "project/save", "project/reload"


class ProjectFiles(QObject):
    """No method waits: each returns at once, and goes on when the worker or the user has answered."""

    told = Signal(str)  # news for the status bar

    def __init__(self, document: Document, worker: Worker, window: QWidget) -> None:
        super().__init__(window)
        self._document, self._worker, self._window = document, worker, window
        # Given newer sources that the recipe does not settle, it asks the user and ends in `document.reread`.
        self.ask_how_to_read: Callable[[tuple[Source, ...]], object] | None = None
        self.autosave = Autosave(document, worker, self)
        self._after_save: list[Then] = []
        self._loads = 0
        self.autosave.failed.connect(self._on_autosave_failed)
        document.loaded.connect(self._on_loaded)
        document.edits_dropped.connect(self._inform)

    @property
    def can_reload(self) -> bool:
        return any(source.path for source in self._document.project.sources)

    def open(self, path: str | Path) -> None:
        """It does not ask about unsaved work: call it through `when_safe`."""
        file = Path(path).absolute()

        def show(project: Project, reading: Reading | None) -> None:
            self._document.load(project, reading, file)
            recent.remember(file)
            for note in reading.notes if reading else ():
                if note.code == STRAY_EDITS:
                    self._inform(note.text)

        self._read_project(file, f"Opening {file.name}", show)

    def save(self, then: Then | None = None) -> None:
        """`then` is called only once the file is whole."""
        if self._worker.is_running(_SAVE):
            self._after_save.append(partial(self.save, then))
        elif self._document.path:
            self._write(self._document.path, then)
        else:
            self.save_as(then)

    def save_as(self, then: Then | None = None) -> None:
        document = self._document
        name = document.name if document.path else Path(document.name).stem
        if path := ask_save_path(self._window, "Save project", name, {SUFFIX[1:]: "Bathtub project"}):
            self._write(path, then)

    def reload(self) -> None:
        """Reads the files again by the same recipe, as one step of undo."""
        if not self.can_reload:
            self._inform("These lives did not come from a file, so there is nothing to reload.")
            return
        path = self._document.path
        call = partial(newer_sources, self._document.project.sources, path and path.parent)
        self._run(_RELOAD, call, "Reloading", lambda found: self._read_newer(found[0]))

    def when_safe(self, then: Then) -> None:
        """Calls `then` once no work can be lost by it, or the user has said to discard that work."""
        if self._worker.is_running(_SAVE):
            self._after_save.append(partial(self.when_safe, then))
        elif self._document.modified:
            text = f"Save your work on {self._document.name}?\n\nYour changes will be lost if you do not."
            answers: Answers = {
                "&Save": (_Role.AcceptRole, partial(self.save, partial(self.when_safe, then))),
                "&Discard": (_Role.DestructiveRole, then),
                "Cancel": (_Role.RejectRole, lambda: None),
            }
            self._ask(text, answers)
        else:
            then()

    def offer_recovery(self) -> None:
        if leftover := claim_leftover():
            when = f"{leftover.time:%H:%M} on {leftover.time.day} {leftover.time:%B %Y}"
            text = f"Bathtub closed before your work on {leftover.name} was saved.\n\nRestore it as it was at {when}?"
            answers: Answers = {
                "&Restore": (_Role.AcceptRole, partial(self.when_safe, partial(self._restore, leftover))),
                "&Discard": (_Role.DestructiveRole, partial(self._discard, leftover)),
                "Ask next time": (_Role.RejectRole, leftover.spare.release),
            }
            self._ask(text, answers)

    def close(self) -> None:
        """For a clean exit, after `when_safe`."""
        self.autosave.close()

    def _run(self, channel: str, call: Then, title: str, on_done: Callable[..., object]) -> None:
        self._worker.submit(channel, [call], title=title, on_done=on_done, on_error=self._show_error, owner=self)

    def _read_project(self, file: Path, title: str, show: Callable[[Project, Reading | None], None]) -> None:
        before = self._document.project

        def finish(opened: list[tuple[Project, Reading | None]]) -> None:
            if self._document.project is before:
                show(*opened[0])
            else:  # the user worked on while it was being read
                self.when_safe(partial(show, *opened[0]))

        self._run(_OPEN, partial(open_project, file), title, finish)

    def _write(self, path: Path, then: Then | None) -> None:
        """One at a time, or an older project could land on top of a newer."""
        if self._worker.is_running(_SAVE):
            self._after_save.append(partial(self._write, path, then))
            return
        project, loads = self._document.project, self._loads

        def finish(_: object) -> None:
            if loads == self._loads:
                self._document.mark_saved(project, path)
            recent.remember(path)
            self.told.emit(f"Saved {path.name}")
            waiting, self._after_save = self._after_save, []
            for step in filter(None, (then, *waiting)):
                step()

        self._after_save = []  # what waited for a save that failed must not follow this one
        self._run(_SAVE, partial(save_project, project, path), f"Saving {path.name}", finish)

    def _read_newer(self, sources: tuple[Source, ...]) -> None:
        project = self._document.project
        names = listed(source.name for source in sources if source.path)
        if [source.content for source in sources] == [source.content for source in project.sources]:
            self._inform(f"There is nothing new in {names}.")
            return

        def show(readings: list[Reading]) -> None:
            if self._document.project.recipe != project.recipe:  # the user chose another split meanwhile
                self._read_newer(sources)
                return
            self._document.reread(sources, readings[0], "Reload")
            self.told.emit(f"Reloaded {names}. {readings[0].ledger.summary()}")

        def refuse(error: Exception) -> None:
            if not isinstance(error, Question):
                self._show_error(error)
            elif self.ask_how_to_read:
                self.ask_how_to_read(sources)
            else:
                self._inform(f"The new rows raise a question, so {names} must be opened afresh. {error.text}")

        call = partial(read_sources, sources, project.recipe, project.edits.own_labels)
        self._worker.submit(_RELOAD, [call], title="Reloading", on_done=show, on_error=refuse, owner=self)

    def _restore(self, leftover: Leftover) -> None:
        def show(project: Project, reading: Reading | None) -> None:
            self.autosave.adopt(leftover.spare)
            self._document.load(project, reading, leftover.path, modified=True)

        self._read_project(leftover.spare.copy, f"Restoring {leftover.name}", show)

    def _discard(self, leftover: Leftover) -> None:
        leftover.spare.remove()
        self.offer_recovery()

    @Slot()
    def _on_loaded(self) -> None:
        """Whatever was asked of the last document is not for this one."""
        self._loads += 1
        self._after_save = []
        for channel in (_OPEN, _RELOAD):
            self._worker.cancel(channel)

    @Slot(object)
    def _on_autosave_failed(self, error: Exception) -> None:
        self._inform(f"Bathtub cannot keep a spare copy of your unsaved work, so save it soon. {error}")

    def _show_error(self, error: Exception) -> None:
        show_error(error, self._window)

    @Slot(str)
    def _inform(self, text: str) -> None:
        box = self._message(QMessageBox.Icon.Information, text)
        box.open()

    def _ask(self, text: str, answers: Answers) -> None:
        """The first answer is the default, and the last is given by Escape or by closing the box."""
        box = self._message(QMessageBox.Icon.Question, text)
        steps = {box.addButton(label, role): step for label, (role, step) in answers.items()}
        first, *_, last = steps
        box.setDefaultButton(first)
        box.setEscapeButton(last)
        box.finished.connect(lambda _: next((s for b, s in steps.items() if b is box.clickedButton()), steps[last])())
        box.open()

    def _message(self, icon: QMessageBox.Icon, text: str) -> QMessageBox:
        box = QMessageBox(icon, "Bathtub", "", parent=self._window)
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setText(text)
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        return box
