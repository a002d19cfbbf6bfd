"""The state of an import: files, a recipe, and what the worker last made of them."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Signal

from engine.charts import Timeline, preview_with_timeline
from engine.reading import Preview, Recipe, Source, Table, read_tables, within
from gui.session.worker import Worker

CHANNEL = "import"


class Importer(QObject):
    """Files are split into cells once. Each change of the recipe then repeats only the steps after that."""

    began = Signal()
    tables_read = Signal()
    previewed = Signal()
    failed = Signal(object)  # with the error
    cancelled = Signal()

    def __init__(self, worker: Worker, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._worker = worker
        self.sources: tuple[Source, ...] = ()
        self.tables: Sequence[Table] = ()
        self.recipe = Recipe()
        self.preview: Preview | None = None  # of an earlier recipe, while the worker is busy
        self.timeline: Timeline | None = None
        self.is_splitting = False

    @property
    def is_busy(self) -> bool:
        return self._worker.is_running(CHANNEL)

    @property
    def headers(self) -> list[str]:
        return list(dict.fromkeys(header for table in self.tables for header in table.headers))

    def open(self, sources: Sequence[Source], recipe: Recipe) -> None:
        """If the files cannot be read, those from before stay."""
        self.is_splitting = True
        call = partial(read_tables, sources, recipe.sheet)
        self._submit("Reading the file", call, partial(self._take_tables, sources, recipe), self._keep_tables)

    def remove(self, file: int) -> None:
        tables = [table for place, table in enumerate(self.tables) if place != file]
        recipe = within(self.recipe, (header for table in tables for header in table.headers))
        self._take_tables(self.sources[:file] + self.sources[file + 1 :], recipe, tables)

    def mark_renewals(self, file: int, renewals: bool) -> None:
        sources = list(self.sources)
        sources[file] = replace(sources[file], renewals=renewals)
        self._take_tables(sources, self.recipe, self.tables)

    def use(self, recipe: Recipe) -> None:
        if recipe.sheet != self.recipe.sheet:
            self.open(self.sources, recipe)
            return
        self.recipe = recipe
        call = partial(preview_with_timeline, self.tables, [source.renewals for source in self.sources], recipe)
        self._submit("Finding the lives", call, self._take_preview, self._drop_preview)

    def stop(self) -> None:
        self._worker.cancel(CHANNEL)

    def _submit(
        self, title: str, call: Callable[[], Any], take: Callable[[Any], None], fail: Callable[[Exception], None]
    ) -> None:
        self._worker.submit(
            CHANNEL,
            [call],
            title=title,
            on_done=lambda values: take(values[0]),
            on_error=fail,
            on_cancelled=self.cancelled.emit,
            owner=self,
        )
        self.began.emit()

    def _take_tables(self, sources: Sequence[Source], recipe: Recipe, tables: Sequence[Table]) -> None:
        self.sources, self.recipe, self.tables = tuple(sources), recipe, tables
        self.preview, self.is_splitting = None, False
        self.tables_read.emit()
        self.use(recipe)

    def _keep_tables(self, error: Exception) -> None:
        if self.tables:
            self._take_tables(self.sources, self.recipe, self.tables)
        self.failed.emit(error)

    def _take_preview(self, found: tuple[Preview, Timeline | None]) -> None:
        self.preview, self.timeline = found
        self.previewed.emit()

    def _drop_preview(self, error: Exception) -> None:
        self.preview = None
        self.failed.emit(error)
