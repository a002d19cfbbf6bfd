"""Columns that have no role, and look as if they should."""

from collections.abc import Iterator

from engine.base.notes import Note
from engine.base.text import plain_words, shown
from engine.data.lives import Lives
from engine.data.text_column import TextColumn
from engine.reading.cells.kinds import Kind, sample
from engine.reading.cells.vocabulary import notions, plain_meaning
from engine.reading.guessing.columns import Mapped
from engine.reading.guessing.notes import other_column
from engine.reading.roles import CODE_ROLES, UNUSED
from engine.reading.rows.rows import Rows

_COUNTS = {"failures", "suspensions", "survivors", "at_risk", "count"}
_NOT_FAILURES = ("renewal", "install", "suspension", "ignore")


def spare_columns(rows: Rows, *kinds: Kind) -> Iterator[tuple[Mapped, str, TextColumn]]:
    """Those of these kinds that nothing uses, and that the user has not dismissed."""
    named = (*rows.recipe.headers_of(UNUSED), rows.recipe.by, *(rule.header for rule in rows.recipe.filters))
    for file in rows.files:
        used = {*file.roles.values(), *map(file.table.find, named)}
        for place, kind in enumerate(file.table.kinds):
            if kind in kinds and place not in used:
                yield file, file.table.headers[place], file.table.columns[place]


def missed_codes(rows: Rows, lives: Lives) -> Iterator[Note]:
    """Every row was taken as a failure, though some speak of inspections or overhauls."""
    for file, header, column in spare_columns(rows, Kind.TEXT):
        for text in sample(column) if not file.renewals and rows.code_role not in file.roles else ():
            if any(len(word) > 5 and plain_meaning(word) in _NOT_FAILURES for word in plain_words(text[:200]).split()):
                cure = other_column("give a column of codes", rows.code_role)
                found = f"Every row counts as a failure, but column {shown(header)} has {shown(text)}."
                advice = f"If some are not failures, filter them out, or {cure.action}."
                yield Note("all-failures", f"{found} {advice}", True, (cure,))
                return


def empty_columns(rows: Rows, lives: Lives) -> Iterator[Note]:
    """An export can lose a column's values and keep its header."""
    for file, header, _ in spare_columns(rows, Kind.EMPTY):
        if not notions(header).keys().isdisjoint(CODE_ROLES) and rows.code_role not in file.roles:
            yield Note("empty-column", f"Column {shown(header)} is empty, so it marks no row as a suspension.", True)
        elif "count" in notions(header) and "count" not in file.roles:
            yield Note("empty-column", f"Column {shown(header)} is empty, so each row counts once.", warning=True)


def missed_counts(rows: Rows, lives: Lives) -> Iterator[Note]:
    for _, header, _ in spare_columns(rows, Kind.NUMBER):
        if len(header) > 1 and not _COUNTS.isdisjoint(notions(header)):
            text = f"Column {shown(header)} seems to count units, but has no role, so the lives take no account of it."
            yield Note("unused-column", text, warning=True)
