"""Files and a recipe to lives, with a ledger."""

import os
import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from engine.base.errors import InputError
from engine.base.formatting import counted
from engine.base.notes import Cure, Note
from engine.base.progress import checkpoint, part_of_progress
from engine.base.text import listed, shown
from engine.data.lifedata import LifeData
from engine.reading.cells.date_order import ORDER_NAMES
from engine.reading.doubts.spare_columns import empty_columns
from engine.reading.files import limits
from engine.reading.files.source import Source
from engine.reading.files.table import Table, read_table
from engine.reading.guessing.columns import Mapped
from engine.reading.labelling.applying import RowLabels, label_rows
from engine.reading.layouts.layout import Layout
from engine.reading.ledger import Fate, Ledger
from engine.reading.mapping import assign_roles, check_roles
from engine.reading.options import typed_values
from engine.reading.reading import Reading
from engine.reading.recipe import Recipe
from engine.reading.roles import TEXT, TEXT_ROLES, UNUSED
from engine.reading.rows.draft import finish
from engine.reading.rows.filters import apply_filters, cancellations, header_for
from engine.reading.rows.rows import Rows

Paths = str | os.PathLike[str] | Iterable[str | os.PathLike[str]]

_OPTION_NAMES = {
    "since": "the start of observation",
    "until": "the end of observation",
    "merge": "merging",
    "failure": "the codes for failure",
    "renewal": "the codes for renewal",
    "clock": "the meter",
}
_MOST_LISTED = 5
_TABLES_SHARE = 0.4  # of the time that reading takes


class ReadingWarning(UserWarning):
    """A note from `load`, which returns only the lives."""


def load(paths: Paths, renewals: Paths = (), **options: Any) -> LifeData:
    """The lives in one file or several. Options are named as the command's flags; notes become warnings.

    >>> load("orders.csv", failure=["CM", "EM"], renewal="PM", exclude={"STATUS": "CAN"})  # doctest: +SKIP
    """
    reading = read(open_sources(paths, renewals), Recipe.from_options(**options))
    for note in reading.notes:
        warnings.warn(str(note), ReadingWarning, stacklevel=2)
    return reading.lives.data


def open_sources(paths: Paths, renewals: Paths = ()) -> list[Source]:
    return [
        Source.from_path(path, is_renewals)
        for given, is_renewals in ((paths, False), (renewals or (), True))
        for path in ([given] if isinstance(given, str | os.PathLike) else given)
    ]


def read(sources: Sequence[Source], recipe: Recipe | None = None) -> Reading:
    """Raises a `Question` where the files do not settle how they are to be read."""
    recipe = recipe or Recipe()
    tables = read_tables(sources, recipe.sheet)
    return read_mapped(*assign_roles(tables, [source.renewals for source in sources], recipe), recipe)


def read_tables(sources: Sequence[Source], sheet: str) -> list[Table]:
    if not sources:
        raise InputError("There is no file to read.")
    tables: list[Table] = []
    for number, source in enumerate(sources):
        limits.check_bytes(source.name, len(source.content))
        if twin := next((other for other in sources[:number] if other.content == source.content), None):
            raise InputError(f"{source.name} is given twice: {twin.name} holds the same. Its rows would count double.")
        with part_of_progress(_TABLES_SHARE * number / len(sources), _TABLES_SHARE / len(sources)):
            twins = sum(other.name == source.name for other in sources[:number])  # from different folders
            tables.append(read_table(replace(source, name=f"{source.name} ({twins + 1})") if twins else source, sheet))
        limits.check_grid("The data", sum(map(len, tables)), 1)
    return tables


def read_mapped(layout: Layout, files: Sequence[Mapped], recipe: Recipe) -> Reading:
    check_roles(layout, files, recipe)
    with part_of_progress(_TABLES_SHARE, 1 - _TABLES_SHARE):
        rows = Rows(files, recipe, layout.is_log)
        rows.leave_out(np.concatenate([file.table.shifted for file in files]), "more cells than there are headers")
        apply_filters(rows)
        labelled = label_rows(rows, recipe.labels)
        rows.by = _split(rows)
        draft = layout.read(rows)
        lives, ledger = finish(rows, draft), rows.ledger()
        doubts = (note for doubt in (*layout.doubts, empty_columns) for note in doubt(rows, lives))
        notes = (*_left_out(ledger), *rows.notes, *doubts, *_cancelled(rows))
        notes += tuple(_idle_options(layout, recipe))
        checkpoint(1.0)
    account = (*_opening(rows, layout), *rows.account, _closing(ledger, lives.data))
    notes, resolved = tuple(dict.fromkeys(notes)), _resolved(rows, labelled)
    return Reading(lives, ledger, notes, layout, resolved, account, draft.history, labelled.free_text)


def _split(rows: Rows) -> str:
    """Which of the labels the recipe splits by. One that is missing is added."""
    labels, wanted = rows.labels, rows.recipe.by
    if wanted.lower() == "mode" and "mode" not in labels and rows.code_role in labels:
        labels["mode"] = labels[rows.code_role]  # several codes for failure are modes
    if not wanted or (wanted.lower() in TEXT_ROLES and wanted.lower() in labels):
        return wanted.lower()
    header = header_for(rows, wanted)
    by = next((role for role in TEXT_ROLES if rows.has(role) and rows.header(role) == header), header)
    if by == "event" and by in labels:  # to split a position's rows by their event would part each life from its start
        labels["mode"] = labels[by]
        return "mode"
    labels.setdefault(by, rows.cells_under(header))
    return by


def _left_out(ledger: Ledger) -> Iterator[Note]:
    """A few rows are listed one by one, and many by their reasons."""
    rows = ledger.indices(Fate.LEFT_OUT)

    def place(index: int) -> str:
        file, row = ledger.places[index]
        return f"{file} row {row}" if len(ledger.places.files.names) > 1 else f"row {row}"

    if len(rows) > _MOST_LISTED:
        reasons = ledger.reasons.take(rows)
        firsts = {reasons[at]: int(rows[at]) for at in np.unique(reasons.codes, return_index=True)[1].tolist()}
        parts = [f"{why} ({count:,}, from {place(firsts[why])})" for why, count in ledger.reason_counts(Fate.LEFT_OUT)]
    else:
        parts = [f"{place(index)}, {ledger[index].reason}" for index in rows.tolist()]
    if parts:
        yield Note("rows-left-out", f"{counted(len(rows), 'row')} left out: {'; '.join(parts)}.", warning=True)


def _cancelled(rows: Rows) -> Iterator[Note]:
    for rule, count in cancellations(rows):
        text = f"{counted(count, 'row')} with {shown(rule.values[0])} in column {shown(rule.header)} counted as real."
        cure = Cure("drop the cancelled rows", "exclude", f"{rule.header}={typed_values(rule.values, ',')}")
        yield Note("cancelled-rows", f"{text} If that means cancelled, {cure.action}.", True, (cure,))


def _idle_options(layout: Layout, recipe: Recipe) -> Iterator[Note]:
    heeded = (*layout.options, *(("failure", "renewal") if layout.code_role in layout.roles else ()))
    given = (name for name in _OPTION_NAMES if getattr(recipe, name) != getattr(Recipe, name))
    if idle := [_OPTION_NAMES[name] for name in given if name not in heeded]:
        yield Note("idle-option", f"Of no effect, since the file was read as {layout}: {listed(idle)}.", warning=True)


def _opening(rows: Rows, layout: Layout) -> Iterator[str]:
    for file, order in zip(rows.files, rows.date_orders):
        table = file.table
        name = f"Sheet {shown(table.sheet)} of {table.name}" if table.sheet else table.name
        kind = "renewals" if file.renewals else layout.title if layout.is_log else layout
        roles = ", ".join(f"{role.replace('_time', ' time')} from {shown(file.header(role))}" for role in file.roles)
        yield f"{name} was read as {kind}: {roles}.{f' Dates are {ORDER_NAMES[order]}.' if order else ''}"


def _closing(ledger: Ledger, data: LifeData) -> str:
    lives = f"{counted(data.failures, 'failure')} and {counted(data.suspensions, 'suspension')}"
    return f"{ledger.summary()} They give {lives}."


def _resolved(rows: Rows, labelled: RowLabels) -> Recipe:
    """The end of observation stays open, so that the recipe also suits a file that has grown."""
    found = [(role, file.header(role)) for file in rows.files for role in file.roles]
    forbidden = [(role, header) for role, header in rows.recipe.columns if role in (UNUSED, TEXT) or not header]
    headers = dict.fromkeys(header for file in rows.files for header in file.table.headers)
    columns = tuple(dict.fromkeys(found + forbidden + labelled.roles))
    recipe = replace(rows.recipe, labels=labelled.rules)
    return replace(recipe, columns=columns, date_order=rows.date_order, by=rows.by, headers=tuple(headers))
