"""Files while someone decides how to read them. They stay in one process, which is asked for what is on show."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from engine.reading.files.source import Source
from engine.reading.files.table import Table
from engine.reading.labelling.free_text import FreeText
from engine.reading.ledger import Entry
from engine.reading.mapping import assign_roles
from engine.reading.previewing.asset_list import AssetName, asset_names
from engine.reading.previewing.preview import Preview, preview
from engine.reading.read import read_tables
from engine.reading.reading import Reading
from engine.reading.recipes.recipe import Recipe

_COMMONEST, _LONGEST_TEXT = 200, 500


class Outline(NamedTuple):
    """A table without its rows."""

    name: str
    source: int
    columns: dict[str, list[str]]  # the commonest cells under each header
    length: int
    has_headers: bool
    sheet: str
    sheets: tuple[str, ...]
    code_page: str
    hidden_rows: int


class ShownRow(NamedTuple):
    number: int
    cells: list[str]
    entry: Entry | None  # once there are lives


class OpenFiles:
    """Every answer but `reading` is small enough to send. The first recipe chooses the sheets and the encoding."""

    def __init__(self, sources: Sequence[Source], recipe: Recipe) -> None:
        self.sources, self._recipe = sources, recipe
        self._last: tuple[Recipe, Preview] | None = None

    @cached_property
    def _tables(self) -> list[Table]:
        return read_tables(self.sources, self._recipe)

    @property
    def _renewals(self) -> list[bool]:
        return [table.renewals for table in self._tables]

    def outlines(self) -> list[Outline]:
        def outline(t: Table) -> Outline:
            common = {header: column.commonest(_COMMONEST) for header, column in zip(t.headers, t.columns)}
            return Outline(
                t.name, t.source, common, len(t), t.has_headers, t.sheet, t.sheets, t.code_page, len(t.hidden)
            )

        return list(map(outline, self._tables))

    def preview(self, recipe: Recipe) -> Preview:
        return replace(self._previewed(recipe), reading=None)

    def reading(self, recipe: Recipe) -> Reading | None:
        return self._previewed(recipe).reading

    def free_text(self, recipe: Recipe) -> tuple[FreeText, Recipe] | None:
        reading = self.reading(recipe)
        return (reading.free_text, reading.recipe) if reading and reading.free_text else None

    def assets(self, recipe: Recipe) -> list[AssetName]:
        recipe = reading.recipe if (reading := self.reading(recipe)) else recipe
        return asset_names(assign_roles(self._tables, self._renewals, recipe)[1], recipe)

    def rows(self, recipe: Recipe, file: int, rows: range) -> dict[int, ShownRow]:
        table, before, reading = self._tables[file], sum(map(len, self._tables[:file])), self.reading(recipe)
        columns = [(column, table.errors.get(place, column)) for place, column in enumerate(table.columns)]
        return {
            row: ShownRow(
                int(table.rows[row]),
                [(column[row] or errors[row])[:_LONGEST_TEXT] for column, errors in columns],
                reading.ledger[before + row] if reading else None,
            )
            for row in range(rows.start, min(rows.stop, len(table)))
        }

    def _previewed(self, recipe: Recipe) -> Preview:
        if not self._last or self._last[0] != recipe:
            self._last = None  # two readings of a large file may not fit in memory
            self._last = recipe, preview(self._tables, self._renewals, recipe)
        return self._last[1]
