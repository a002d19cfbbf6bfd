"""The step of reading that gives the rows their components and modes from their text."""

from dataclasses import dataclass

import numpy as np

from engine.base.arrays import Mask
from engine.base.errors import InputError
from engine.base.formatting import counted
from engine.base.notes import Cure, Note
from engine.base.progress import part_of_progress
from engine.base.text import listed, shown
from engine.data.text_column import TextColumn
from engine.data.unassigned import UNASSIGNED
from engine.reading.labelling.free_text import FreeText, text_header
from engine.reading.labelling.labelled import Labelled
from engine.reading.labelling.rules import AUTO, COMPONENT, LABELLED, MODE, Rules
from engine.reading.recipes.roles import CODE_ROLES, TEXT, UNUSED
from engine.reading.rows.meanings import codes_of
from engine.reading.rows.rows import Rows

_NAME_THE_COLUMN = Cure("name the column of text", "column", f"{TEXT}=", "HEADER")
_SUGGEST = Cure("label them from the text", "labels", AUTO)


@dataclass(frozen=True, eq=False)
class RowLabels:
    free_text: FreeText | None
    rules: Rules

    @property
    def roles(self) -> list[tuple[str, str]]:
        """To be saved with the rules, so that next month's export gets the same groups."""
        return [(TEXT, header) for header in self.free_text.headers] if self.free_text and self.rules else []


def label_rows(rows: Rows, rules: Rules) -> RowLabels:
    """Adds the components and modes to `rows.labels`, and says so in the rows' notes."""
    columns = rows.labels
    free_text = find_free_text(rows, needed=bool(rules))
    if free_text is None:
        return RowLabels(None, rules)
    if not rules:
        _offer_labels(rows, free_text)
        return RowLabels(free_text, rules)
    with part_of_progress(0, 0):
        labelled = Labelled.of(free_text, rules)
    if not labelled.rules:
        text = f"No labels came of {_source(free_text)}: the file has its own, or the text has no words to go by."
        rows.note("no-labels", text, warning=True)
    for role in LABELLED:
        wanting = free_text.lacking(role) & _open_to_rules(rows, role, role in free_text.given)
        if labelled.rules.of(role) and wanting.any():
            found = labelled.column(role)
            columns[role] = _filled(free_text.given.get(role, TextColumn.filled(len(rows))), found, wanting)
            rows.note("labels-from-rules", _account(role, free_text, found.take(wanting & free_text.counted)))
    if rows.is_log and COMPONENT in columns:  # an install that names no part is of the whole asset
        is_whole = columns[COMPONENT].where(UNASSIGNED.__eq__) & _meaning_is(rows, "install")
        columns[COMPONENT] = columns[COMPONENT].blanked(is_whole) if is_whole.any() else columns[COMPONENT]
    return RowLabels(free_text, labelled.rules)


def find_free_text(rows: Rows, needed: bool) -> FreeText | None:
    """In the columns that the recipe names, or else in the likeliest."""
    columns, named = rows.labels, rows.recipe.headers_of(TEXT)
    headers = _named_headers(rows, named) if named else _guessed_headers(rows, needed)
    if not headers and needed:
        everywhere = listed(map(shown, dict.fromkeys(h for file in rows.files for h in file.table.headers)), 30)
        text = f"No column is known to hold free text, so nothing can be labelled. The columns are {everywhere}."
        raise InputError(text, (_NAME_THE_COLUMN,))
    texts = tuple(columns[header] if header in columns else rows.cells_under(header) for header in headers)
    given = {role: columns[role] for role in LABELLED if rows.has(role) and rows.header(role) not in headers}
    return FreeText(headers, texts, rows.open.copy(), given) if headers else None


def _named_headers(rows: Rows, named: list[str]) -> tuple[str, ...]:
    places = ((file.table, file.table.find(header)) for header in filter(None, named) for file in rows.files)
    found = tuple(dict.fromkeys(table.headers[place] for table, place in places if place is not None))
    for header in filter(None, named):
        if all(file.table.find(header) is None for file in rows.files):
            everywhere = listed(map(shown, rows.files[0].table.headers), 30)
            raise InputError(f"There is no column {shown(header)} for the role text. The columns are {everywhere}.")
    return found


def _guessed_headers(rows: Rows, needed: bool) -> tuple[str, ...]:
    headers: list[str] = []
    for file in rows.files:
        if not file.is_register and all(file.table.find(header) is None for header in headers):
            unused = {p for header in rows.recipe.headers_of(UNUSED) if (p := file.table.find(header)) is not None}
            taken = {place for role, place in file.roles.items() if role not in CODE_ROLES}
            found = text_header(file.table, taken | unused, leniently=needed)
            if needed and not found and MODE in file.roles:  # under "Problem" there may be codes, or sentences
                found = text_header(file.table, taken - {file.roles[MODE]} | unused, leniently=True)
            headers += [found] if found else []
    return tuple(headers)


def _offer_labels(rows: Rows, free_text: FreeText) -> None:
    columns, by = rows.labels, rows.recipe.by.lower()
    is_header = any(file.table.find(by) is not None for file in rows.files)
    if by in LABELLED and by not in columns and not is_header and (by == COMPONENT or not rows.has(rows.code_role)):
        raise InputError(f"No column names the {by}s, but {_source(free_text)} holds free text.", (_SUGGEST,))
    if rows.is_log and COMPONENT not in columns:
        so = "" if is_header else ", so each asset counts as one part"  # a split by a column makes parts too
        text = f"No column is read as the component{so}. To find the components, {_SUGGEST.action}."
        rows.notes.append(Note("free-text", text, cures=(_SUGGEST,)))


def _open_to_rules(rows: Rows, role: str, has_column: bool) -> Mask:
    """A blank component is the whole asset: on an overhaul where the file names its parts, and on any retirement."""
    if has_column and (rows.is_log or role != COMPONENT):
        return _meaning_is(rows, "failure")
    if rows.is_log and role == COMPONENT:
        registers = np.repeat([file.is_register for file in rows.files], [len(file.table) for file in rows.files])
        return np.where(registers, False, ~_meaning_is(rows, "end", "suspension", "restored"))
    return np.ones(len(rows), dtype=bool)


def _meaning_is(rows: Rows, *meanings: str) -> Mask:
    found = np.full(len(rows), "failure" in meanings)
    if rows.has(role := rows.code_role):
        column, codes = codes_of(rows, rows.open)
        found = np.where(rows.having(role), np.array([code.meaning in meanings for code in codes])[column.codes], found)
    return np.where(rows.of_renewals, False, found)


def _filled(own: TextColumn, found: TextColumn, wanting: Mask) -> TextColumn:
    codes = np.where(wanting, found.codes + len(own.names), own.codes).astype(np.int32)
    return TextColumn(codes, (*own.names, *found.names)).compact()


def _account(role: str, free_text: FreeText, found: TextColumn) -> str:
    unassigned = int(found.where(UNASSIGNED.__eq__).sum())
    which = f"Where the file gives no {role}, it" if role in free_text.given else f"The {role}"
    outcome = f"{counted(len(found) - unassigned, 'row')} labelled, {unassigned:,} unassigned"
    return f"{which} comes from rules on the words of {_source(free_text)}: {outcome}."


def _source(free_text: FreeText) -> str:
    return f"column{'s' * (len(free_text.headers) > 1)} {listed(map(shown, free_text.headers))}"
