"""Every way in for data: files, the clipboard, examples, samples and an empty table."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Slot
from PySide6.QtWidgets import QApplication, QFileDialog, QWidget

from engine.base import InputError
from engine.project import PREFIX, SUFFIX, Project, Settings, find_example, read_project
from engine.reading import Reading, Recipe, Source
from gui.dialogs.importing.dialog import ImportDialog
from gui.dialogs.importing.files import FILE_PATTERNS
from gui.messages import show_error
from gui.session import recent
from gui.session.document import Document
from gui.session.saving import ProjectFiles
from gui.session.worker import Worker
from gui.widgets.dialog import open_once

Then = Callable[[Sequence[Source], Reading], None]

_CHANNEL = "open"
_FOLDER_SETTING = "folders/open"
_FILE_KINDS = f"Logs and projects ({FILE_PATTERNS} *{SUFFIX});;All files (*)"


class Opener(QObject):
    """What is loaded stays loaded until its successor has been read, and its unsaved work is dealt with."""

    def __init__(self, document: Document, files: ProjectFiles, worker: Worker, window: QWidget) -> None:
        super().__init__(window)
        self._document, self._files, self._worker, self._window = document, files, worker, window
        files.ask_how_to_read = self._ask_again

    def start(self, request: str, name: str = "") -> None:
        """What the first screen asks for."""
        if request in ("file", "example"):
            self.open_paths([PREFIX + name if request == "example" else name])
        else:
            {"browse": self.browse, "paste": self.paste, "type": self.new_table}[request]()

    @Slot()
    def browse(self) -> None:
        folder = str(QSettings().value(_FOLDER_SETTING, ""))
        paths, _ = QFileDialog.getOpenFileNames(self._window, "Open a log or a project", folder, _FILE_KINDS)
        if paths:
            QSettings().setValue(_FOLDER_SETTING, str(Path(paths[0]).parent))
            self.open_paths(paths)

    def open_paths(self, paths: Sequence[str | Path]) -> None:
        """Several logs make one history."""
        whole = [str(path) for path in paths if str(path).startswith(PREFIX) or Path(path).suffix.lower() == SUFFIX]
        for path in paths:
            if not str(path).startswith(PREFIX) and not Path(path).exists():
                recent.forget(path)
        if whole and len(paths) > 1:
            self._refuse(InputError(f"{Path(whole[0]).name} holds its own data. Open it by itself."))
        elif whole and whole[0].startswith(PREFIX):
            self._open_example(whole[0])
        elif whole:
            self._files.when_safe(partial(self._files.open, whole[0]))
        elif paths:
            calls = [partial(Source.from_path, path) for path in paths]
            self._worker.submit(
                _CHANNEL, calls, title="Opening", on_done=self._ask, on_error=self._refuse, direct=True, owner=self
            )

    @Slot()
    def paste(self) -> None:
        copied = QApplication.clipboard().mimeData()
        if paths := [url.toLocalFile() for url in copied.urls() if url.isLocalFile()] if copied else []:
            self.open_paths(paths)
        elif copied and copied.text().strip():
            self._ask([Source.from_text("Pasted data", copied.text())])
        else:
            self._refuse(InputError("The clipboard holds no text. Copy some cells in a spreadsheet first."))

    @Slot()
    def new_table(self) -> None:
        self._load(self._fresh_project(), None)

    @Slot(object)
    def open_sample(self, source: Source) -> None:
        self._read(self._fresh_project(source))

    @Slot()
    def read_again(self) -> None:
        if self._document.project.sources:
            self._ask_again(self._document.project.sources)

    def _open_example(self, name: str) -> None:
        try:
            self._read(find_example(name).project())
        except InputError as error:
            self._refuse(error)

    def _read(self, project: Project) -> None:
        self._worker.submit(
            _CHANNEL,
            [partial(read_project, project)],
            title="Reading",
            on_result=lambda _, reading: self._load(project, reading),
            on_error=self._refuse,
            owner=self,
        )

    def _ask(self, sources: Sequence[Source]) -> None:
        def load(chosen: Sequence[Source], reading: Reading) -> None:
            recipe, path = reading.recipe, chosen[0].path
            is_work = (
                bool(
                    recipe.failure
                    or recipe.meanings
                    or recipe.filters
                    or recipe.labels
                    or recipe.names
                    or recipe.retired
                )
                or not path
            )
            self._load(self._fresh_project(*chosen), reading, modified=is_work)
            if len(chosen) == 1 and path:
                recent.remember(path)

        self._import(sources, None, load)

    def _ask_again(self, sources: Sequence[Source]) -> None:
        self._import(sources, self._document.project.recipe, self._document.reread)

    def _import(self, sources: Sequence[Source], recipe: Recipe | None, then: Then) -> None:
        dialog = ImportDialog(self._worker, sources, recipe, self._window)
        dialog.accepted.connect(lambda: then(dialog.sources, dialog.reading))
        open_once(dialog)

    def _fresh_project(self, *sources: Source) -> Project:
        """The user's choice of models carries over. Fixed values and costs belong to the old data."""
        old = self._document.project
        models = Settings().models if old.example else old.settings.models
        return Project(sources, settings=Settings(models=models), custom_models=old.custom_models)

    def _load(self, project: Project, reading: Reading | None, modified: bool = False) -> None:
        self._files.when_safe(partial(self._document.load, project, reading, modified=modified))

    def _refuse(self, error: Exception) -> None:
        show_error(error, self._window)
