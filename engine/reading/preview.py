"""Files while someone decides how to read them: how far a recipe gets, or what stands in its way."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from engine.base.errors import InputError
from engine.base.formatting import counted
from engine.base.notes import Cure, Note
from engine.reading.ambiguities import Code, Question
from engine.reading.files.source import Source
from engine.reading.files.table import Table
from engine.reading.guessing.columns import Mapped
from engine.reading.layouts.layout import Layout
from engine.reading.ledger import Entry
from engine.reading.mapping import assign_roles
from engine.reading.read import read_mapped, read_tables
from engine.reading.reading import Reading
from engine.reading.recipe import Recipe
from engine.reading.rows.filters import apply_filters
from engine.reading.rows.meanings import codes_of
from engine.reading.rows.rows import Rows

_COMMONEST, _LONGEST_TEXT = 200, 500


@dataclass(frozen=True)
class Answer:
    """One way to settle a question. `outcome` gives the counts that would follow, if nothing else is in the way."""

    label: str
    recipe: Recipe
    outcome: str = ""


@dataclass(frozen=True)
class Summary:
    """What is shown of a reading."""

    recipe: Recipe
    counts: str
    rows: str
    unit: str
    notes: tuple[Note, ...]


@dataclass(frozen=True, eq=False)
class Preview:
    """It has a `reading` and its `summary`, or else an `obstacle` in plain words."""

    layout: Layout
    roles: tuple[dict[str, str], ...]  # for each file, the header that has each role
    codes: tuple[Code, ...]  # the commonest first
    reading: Reading | None = None
    summary: Summary | None = None
    obstacle: str = ""
    is_question: bool = False
    answers: tuple[Answer, ...] = ()
    remedies: tuple[Answer, ...] = ()  # the changes that the reading's notes advise

    @property
    def code_header(self) -> str:
        role = self.layout.code_role
        return next((roles[role] for roles in self.roles if role in roles), "")


class Outline(NamedTuple):
    """A table without its rows."""

    columns: dict[str, list[str]]  # the commonest cells under each header
    length: int
    has_headers: bool
    sheet: str
    sheets: tuple[str, ...]


class ShownRow(NamedTuple):
    number: int
    cells: list[str]
    entry: Entry | None  # once there are lives


class OpenFiles:
    """The cells and the last recipe's lives stay here. Every answer but `reading` is small enough to send."""

    def __init__(self, sources: Sequence[Source], recipe: Recipe | None = None) -> None:
        self.sources, self._recipe = sources, recipe or Recipe()
        self._last: tuple[Recipe, Preview] | None = None

    @cached_property
    def _tables(self) -> list[Table]:
        return read_tables(self.sources, self._recipe)

    def outlines(self) -> list[Outline]:
        def common(table: Table) -> dict[str, list[str]]:
            return {header: column.commonest(_COMMONEST) for header, column in zip(table.headers, table.columns)}

        return [Outline(common(t), len(t), t.has_headers, t.sheet, t.sheets) for t in self._tables]

    def preview(self, recipe: Recipe) -> Preview:
        return replace(self._previewed(recipe), reading=None)

    def reading(self, recipe: Recipe) -> Reading | None:
        return self._previewed(recipe).reading

    def rows(self, recipe: Recipe, file: int, rows: range) -> dict[int, ShownRow]:
        table, before, reading = self._tables[file], sum(map(len, self._tables[:file])), self.reading(recipe)
        return {
            row: ShownRow(
                int(table.rows[row]),
                [column[row][:_LONGEST_TEXT] for column in table.columns],
                reading.ledger[before + row] if reading else None,
            )
            for row in range(rows.start, min(rows.stop, len(table)))
        }

    def _previewed(self, recipe: Recipe) -> Preview:
        if not self._last or self._last[0] != recipe:
            self._last = None  # two readings of a large file may not fit in memory
            self._last = recipe, preview(self._tables, [table.renewals for table in self._tables], recipe)
        return self._last[1]


def preview(tables: Sequence[Table], renewals: Sequence[bool], recipe: Recipe) -> Preview:
    layout, files = assign_roles(tables, renewals, recipe)
    roles = tuple({role: file.header(role) for role in file.roles} for file in files)
    found = Preview(layout, roles, _codes(layout, files, recipe))
    try:
        reading = read_mapped(layout, files, recipe)
    except Question as question:
        answers = tuple(_tried(answer, tables, renewals) for answer in _answers(question.cures, recipe))
        return replace(found, obstacle=question.text, is_question=True, answers=answers)
    except InputError as error:
        return replace(found, obstacle=error.text)
    notes = reading.notes
    cures = (cure for note in notes if note.warning or note.code == "idle-meter" for cure in note.cures)
    summary = Summary(reading.recipe, _counts(reading), reading.ledger.summary(), reading.lives.data.unit, notes)
    return replace(found, reading=reading, summary=summary, remedies=tuple(_answers(cures, recipe)))


def _codes(layout: Layout, files: Sequence[Mapped], recipe: Recipe) -> tuple[Code, ...]:
    rows = Rows(files, recipe, layout.is_log)
    if not rows.has(layout.code_role):
        return ()
    with suppress(InputError):  # reading meets the same trouble, and reports it
        apply_filters(rows)
    codes = codes_of(rows, rows.open)[1]
    return tuple(sorted((code for code in codes if code.rows), key=lambda code: -code.rows))


def _answers(cures: Iterable[Cure], recipe: Recipe) -> Iterator[Answer]:
    return (Answer(cure.action[:1].upper() + cure.action[1:], recipe.cured(cure)) for cure in cures if not cure.blank)


def _tried(answer: Answer, tables: Sequence[Table], renewals: Sequence[bool]) -> Answer:
    try:
        reading = read_mapped(*assign_roles(tables, renewals, answer.recipe), answer.recipe)
    except InputError:
        return answer
    left_out = reading.ledger.rows_left_out
    return replace(answer, outcome=_counts(reading) + f", {counted(left_out, 'row')} left out" * bool(left_out))


def _counts(reading: Reading) -> str:
    return f"{counted(reading.lives.data.failures, 'failure')}, {counted(reading.lives.data.suspensions, 'suspension')}"
