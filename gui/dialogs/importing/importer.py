"""The state of an import: files, a recipe, and what the worker last made of them."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Signal

from engine.parallel import Resident, Visit
from engine.reading import FileChoices, OpenFiles, Outline, Preview, Reading, Recipe, Source
from gui.session.worker import Worker

CHANNEL = "import"


class Importer(QObject):
    """The cells and the lives stay in one worker process, which is asked for what is on show."""

    began = Signal()
    tables_read = Signal()
    previewed = Signal()
    failed = Signal(object)  # with the error
    cancelled = Signal()

    def __init__(self, worker: Worker, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._worker = worker
        self._files: Resident[OpenFiles] | None = None
        self.sources: tuple[Source, ...] = ()
        self.tables: Sequence[Outline] = ()
        self.recipe = Recipe()
        self.preview: Preview | None = None  # of an earlier recipe, while the worker is busy
        self.is_splitting = False

    @property
    def is_busy(self) -> bool:
        return self._worker.is_running(CHANNEL)

    @property
    def headers(self) -> list[str]:
        return list(dict.fromkeys(header for table in self.tables for header in table.columns))

    def open(self, sources: Sequence[Source], recipe: Recipe) -> None:
        """If the files cannot be read, those from before stay."""
        self.is_splitting = True
        files = Resident(OpenFiles(sources, recipe))
        take = partial(self._take_tables, files, recipe)
        self._submit("Reading the file", Visit(files, OpenFiles.outlines), take, self._keep_tables)

    def use(self, recipe: Recipe) -> None:
        """A recipe that names other columns may be meant for another sheet."""
        is_foreign = not {header for _, header in recipe.columns} <= {"", *self.headers}
        has_sheets = any(len(table.sheets) > 1 for table in self.tables)
        if FileChoices.of(recipe) != FileChoices.of(self.recipe) or (is_foreign and has_sheets):
            self.open(self.sources, recipe)
        else:
            self._preview(recipe)

    def _preview(self, recipe: Recipe) -> None:
        if self._files:
            self.recipe = recipe
            self._submit("Finding the lives", Visit(self._files, OpenFiles.preview, recipe), self._take_preview)

    def look(self, take: Callable[[Any], object], function: Callable[..., Any], *arguments: object) -> None:
        """Hands `function(files, recipe, *arguments)` to `take`. Of several looks in a row, the newest counts."""
        if self._files and not self.is_splitting:
            visit = Visit(self._files, function, self.recipe, *arguments)
            self._worker.follow(f"{CHANNEL} {function.__name__}", visit, take, owner=self, direct=False)

    def fetch_reading(self, take: Callable[[Reading], None]) -> None:
        if self._files:
            self._submit("Taking the lives", Visit(self._files, OpenFiles.reading, self.recipe), take)

    def stop(self) -> None:
        self._files = None
        self._worker.cancel_all(CHANNEL)

    def _submit(
        self, title: str, call: Visit, take: Callable[[Any], None], fail: Callable[[Exception], None] | None = None
    ) -> None:
        self._worker.submit(
            CHANNEL,
            [call],
            title=title,
            on_done=lambda values: take(values[0]),
            on_error=fail or self._drop_preview,
            on_cancelled=self.cancelled.emit,
            owner=self,
        )
        self.began.emit()

    def _take_tables(self, files: Resident[OpenFiles], recipe: Recipe, tables: Sequence[Outline]) -> None:
        self._worker.cancel_all(CHANNEL)
        self._files, self.sources, self.recipe, self.tables = files, tuple(files.value.sources), recipe, tables
        self.preview, self.is_splitting = None, False
        self._preview(recipe)
        self.tables_read.emit()

    def _keep_tables(self, error: Exception) -> None:
        if self._files:
            self._take_tables(self._files, self.recipe, self.tables)
        self.failed.emit(error)

    def _take_preview(self, preview: Preview) -> None:
        self.preview = preview
        self.previewed.emit()

    def _drop_preview(self, error: Exception) -> None:
        self.preview = None
        self.failed.emit(error)
