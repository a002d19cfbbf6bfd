"""How far a recipe gets with some tables: the roles and the codes, and then the lives, or what stands in their way."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from engine.base.errors import InputError
from engine.base.formatting import counted
from engine.base.notes import Cure, Note
from engine.base.text import listed, shown
from engine.reading.ambiguities import Code, CodeQuestion, Question
from engine.reading.files.choices import FileChoices
from engine.reading.files.table import Table
from engine.reading.guessing.columns import Mapped
from engine.reading.guessing.files import FILE_HEADER
from engine.reading.layouts.layout import Layout
from engine.reading.layouts.warranty_chart import return_columns
from engine.reading.mapping import assign_roles
from engine.reading.previewing.choices import with_meaning, with_role
from engine.reading.read import read_mapped
from engine.reading.reading import Reading
from engine.reading.recipes.recipe import Recipe
from engine.reading.recipes.roles import TEXT
from engine.reading.rows.filters import apply_filters
from engine.reading.rows.meanings import codes_of
from engine.reading.rows.rows import Rows

RETURNS = "returns"  # shown as a role over the columns of a warranty chart
_MOST_CODES_OFFERED = 4
_OTHER_MEANINGS = {"ignore": "the life goes on", "renewal": "a planned renewal"}
_MOST_ROWS_TRIED = 100_000  # to try every answer on more would keep the question waiting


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
    read_back: str
    counts: str
    rows: str
    unit: str
    notes: tuple[Note, ...]
    has_free_text: bool


@dataclass(frozen=True, eq=False)
class Preview:
    """It has a `reading` and its `summary`, or else an `obstacle` in plain words."""

    layout: Layout
    roles: tuple[dict[str, str], ...]  # for each table, the header that has each role
    shared: tuple[dict[str, str], ...]  # for each table, the role of each further column that shares one
    renewals: tuple[bool, ...]
    codes: tuple[Code, ...]  # the commonest first
    reading: Reading | None = None
    summary: Summary | None = None
    obstacle: str = ""
    is_question: bool = False
    answers: tuple[Answer, ...] = ()
    blanks: tuple[Cure, ...] = ()  # ways past the obstacle for which the user must give a value

    @property
    def code_header(self) -> str:
        role = self.layout.code_role
        return next((roles[role] for roles in self.roles if role in roles), "")

    def has(self, role: str) -> bool:
        return any(role in roles for roles in self.roles)

    def roles_by_header(self, table: int) -> dict[str, str]:
        return self.shared[table] | {header: role for role, header in self.roles[table].items()}

    def with_role(self, recipe: Recipe, table: int, header: str, role: str) -> Recipe:
        """A role that several columns share stays with the others."""
        if role == RETURNS:
            return replace(recipe, columns=tuple(pair for pair in recipe.columns if pair[1] != header))
        changed = with_role(recipe, self.roles, table, header, role)
        shared = ((own, other) for columns in self.shared for other, own in columns.items() if other != header)
        kept = (pair for pair in shared if pair[0] not in (role, TEXT) and any(changed.headers_of(pair[0])))
        return replace(changed, columns=tuple(dict.fromkeys((*changed.columns, *kept))))


def preview(tables: Sequence[Table], renewals: Sequence[bool], recipe: Recipe) -> Preview:
    layout, files = assign_roles(tables, renewals, recipe)
    try:
        reading = read_mapped(layout, files, recipe)
    except InputError as error:
        found = _outline(layout, files, recipe)
        if isinstance(error, CodeQuestion) and error.codes:  # its counts leave out the rows that cannot be used
            found = replace(found, codes=_commonest_first(error.codes))
        answers = _answers(error, found, recipe)
        if sum(map(len, tables)) <= _MOST_ROWS_TRIED:
            answers = (_tried(answer, tables, renewals, recipe) for answer in answers)
        blanks = tuple(cure for cure in error.cures if cure.blank)
        is_question = isinstance(error, Question)
        return replace(found, obstacle=error.text, is_question=is_question, answers=tuple(answers), blanks=blanks)
    if reading.roles != tuple({role: file.header(role) for role in file.roles} for file in files):
        layout, files = assign_roles(tables, renewals, reading.recipe)  # the first guess proved absurd
    summary = Summary(
        reading.recipe,
        reading.read_back,
        _counts(reading),
        reading.ledger.summary(),
        reading.lives.data.unit,
        reading.notes,
        reading.free_text is not None,
    )
    return replace(_outline(layout, files, reading.recipe), reading=reading, summary=summary)


def _outline(layout: Layout, files: Sequence[Mapped], recipe: Recipe) -> Preview:
    def shared(file: Mapped) -> dict[str, str]:
        texts = {header: TEXT for header in recipe.headers_of(TEXT) if header in file.table.headers}
        returns = return_columns(file.table, file.roles["shipped"], recipe) if "shipped" in file.roles else ()
        texts |= {file.table.headers[place]: RETURNS for place in returns}
        return texts | {header: role for role in file.roles for header in file.headers(role)[1:]}

    roles = tuple({r: file.header(r) for r in file.roles if file.header(r) != FILE_HEADER} for file in files)
    renewals = tuple(file.renewals for file in files)
    return Preview(layout, roles, tuple(map(shared, files)), renewals, _codes(layout, files, recipe))


def _codes(layout: Layout, files: Sequence[Mapped], recipe: Recipe) -> tuple[Code, ...]:
    rows = Rows(files, recipe, layout.is_log)
    if not rows.has(layout.code_role):
        return ()
    with suppress(InputError):  # reading meets the same trouble, and reports it
        apply_filters(rows)
    return _commonest_first(codes_of(rows, rows.open)[1])


def _commonest_first(codes: Sequence[Code]) -> tuple[Code, ...]:
    return tuple(sorted((code for code in codes if code.rows), key=lambda code: -code.rows))


def _answers(error: InputError, found: Preview, recipe: Recipe) -> Iterator[Answer]:
    """Where the codes are too many for the question to list its answers, the commonest are offered."""
    whole = [cure for cure in error.cures if not cure.blank]
    yield from (Answer(cure.title, recipe.cured(cure)) for cure in whole)
    if not isinstance(error, CodeQuestion) or whole:
        return
    unknown = [code.value for code in found.codes if not code.meaning]
    offers = [([value], "failure", f"{shown(value, 20)} means failed") for value in unknown if value]
    if unknown and any(code.meaning == "failure" for code in found.codes):  # then the others seldom do
        names = listed((shown(value, 20) if value else "blank" for value in unknown), 3)
        words = _OTHER_MEANINGS if found.layout.is_log else {"suspension": "did not fail"}
        offers[:0] = [(unknown, meaning, f"{names}: {said}") for meaning, said in words.items()]
    for values, meaning, label in offers[:_MOST_CODES_OFFERED]:
        yield Answer(label, with_meaning(recipe, found.layout, found.code_header, found.codes, values, meaning))


def _tried(answer: Answer, tables: Sequence[Table], renewals: Sequence[bool], recipe: Recipe) -> Answer:
    if FileChoices.of(answer.recipe) != FileChoices.of(recipe):
        return answer
    try:
        reading = read_mapped(*assign_roles(tables, renewals, answer.recipe), answer.recipe)
    except InputError:
        return answer
    left_out = reading.ledger.rows_left_out
    return replace(answer, outcome=_counts(reading) + f", {counted(left_out, 'row')} left out" * bool(left_out))


def _counts(reading: Reading) -> str:
    return f"{counted(reading.lives.data.failures, 'failure')}, {counted(reading.lives.data.suspensions, 'suspension')}"
