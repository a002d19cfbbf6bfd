"""Files and a recipe to lives, with a ledger."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from engine.base.errors import InputError
from engine.base.formatting import counted
from engine.base.notes import Cure, Note
from engine.base.progress import checkpoint, part_of_progress
from engine.base.text import listed, shown
from engine.data.lifedata import LifeData
from engine.reading.ambiguities import ColumnQuestion, Question
from engine.reading.cells.date_order import ORDER_NAMES
from engine.reading.doubts.losses import lopsided_loss
from engine.reading.doubts.spare_columns import empty_columns
from engine.reading.files.source import Source
from engine.reading.files.table import Table
from engine.reading.guessing.columns import Mapped
from engine.reading.guessing.files import FILE_HEADER
from engine.reading.judging import best_reading
from engine.reading.layouts.layout import Layout
from engine.reading.ledger import Fate, Ledger
from engine.reading.mapping import assign_roles, check_roles
from engine.reading.read_back import read_back
from engine.reading.reading import Reading
from engine.reading.recipes.options import typed_values
from engine.reading.recipes.recipe import Recipe
from engine.reading.recipes.roles import TEXT, TEXT_ROLES, UNUSED
from engine.reading.rows.draft import finish
from engine.reading.rows.faulty_cells import check_tables, settle_errors, settle_hidden_rows
from engine.reading.rows.filters import apply_filters, cancellations, header_for
from engine.reading.rows.rows import Rows
from engine.reading.rows.text_labels import RowLabels, label_rows
from engine.reading.sheets import TABLES_SHARE, chosen_tables

_OPTION_NAMES = {
    "since": "the start of observation",
    "until": "the end of observation",
    "merge": "merging",
    "failure": "the codes for failure",
    "renewal": "the codes for renewal",
    "clock": "the meter",
    "retired": "the retired assets",
    "names": "the names of assets",
    "all_positions": "every component for every asset",
    "each_file": "what each file holds",
}
_MOST_LISTED = 5


def read(sources: Sequence[Source], recipe: Recipe | None = None) -> Reading:
    """Raises a `Question` where the files do not settle how they are to be read."""
    recipe = recipe or Recipe()
    tables = read_tables(sources, recipe)
    return read_mapped(*assign_roles(tables, [table.renewals for table in tables], recipe), recipe)


def read_tables(sources: Sequence[Source], recipe: Recipe) -> list[Table]:
    return chosen_tables(sources, recipe, _worth)


def _worth(tables: Sequence[Table]) -> float:
    """Of some sheets, by the lives that they give unaided. An open question leaves room for hope."""
    try:
        with part_of_progress(0, 0):
            reading = read_mapped(*assign_roles(tables, [False] * len(tables), Recipe()), Recipe())
    except InputError as error:
        return sum(map(len, tables)) / 2 if isinstance(error, Question) and not isinstance(error, ColumnQuestion) else 0
    sound = 1 - reading.ledger.rows_left_out / reading.ledger.rows_read
    return sound * min(reading.lives.data.failures, reading.ledger.rows_read)


def read_mapped(layout: Layout, files: Sequence[Mapped], recipe: Recipe) -> Reading:
    """The reading may have other roles than the files, where a guess proves absurd."""
    return best_reading(_read_as_mapped, layout, files, recipe)


def _read_as_mapped(layout: Layout, files: Sequence[Mapped], recipe: Recipe) -> Reading:
    check_tables(files, recipe)
    check_roles(layout, files, recipe)
    with part_of_progress(TABLES_SHARE, 1 - TABLES_SHARE):
        rows = Rows(files, recipe, layout.is_log)
        rows.leave_out(np.concatenate([file.table.shifted for file in files]), "more cells than there are headers")
        settle_hidden_rows(rows)
        apply_filters(rows)
        settle_errors(rows)
        labelled = label_rows(rows, recipe.labels)
        rows.by = _split(rows, layout)
        draft = layout.read(rows)
        lives, ledger = finish(rows, draft), rows.ledger()
        doubts = (note for doubt in (lopsided_loss, *layout.doubts, empty_columns) for note in doubt(rows, lives))
        notes = (*_left_out(ledger), *rows.notes, *doubts, *_cancelled(rows))
        notes += tuple(_idle_options(layout, recipe))
        checkpoint(1.0)
    account = (*_opening(rows, layout), *rows.account, _closing(ledger, lives.data))
    notes, resolved = tuple(dict.fromkeys(notes)), _resolved(rows, labelled)
    roles = tuple({role: file.header(role) for role in file.roles} for file in files)
    words = read_back(lives, draft, ledger, {role: header for own in reversed(roles) for role, header in own.items()})
    return Reading(
        lives, ledger, notes, layout, resolved, account, draft.history, labelled.free_text, draft.warranty, roles, words
    )


def _split(rows: Rows, layout: Layout) -> str:
    """Which of the labels the recipe splits by. One that is missing is added."""
    labels, wanted = rows.labels, rows.recipe.by
    if layout.own_label and wanted.lower() in ("", layout.own_label):
        return layout.own_label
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
        name = f"Sheet {shown(table.sheet)} of {table.name}" if table.sheet and "]" not in table.name else table.name
        kind = "renewals" if file.renewals else layout.title if layout.is_log else layout
        roles = ", ".join(
            f"{role.replace('_time', ' time')} from {' and '.join(map(shown, file.headers(role)))}"
            for role in file.roles
        )
        yield f"{name} was read as {kind}: {roles}.{f' Dates are {ORDER_NAMES[order]}.' if order else ''}"


def _closing(ledger: Ledger, data: LifeData) -> str:
    lives = f"{counted(data.failures, 'failure')} and {counted(data.suspensions, 'suspension')}"
    return f"{ledger.summary()} They give {lives}."


def _resolved(rows: Rows, labelled: RowLabels) -> Recipe:
    """The end of observation stays open, so that the recipe also suits a file that has grown."""
    found = [(role, header) for file in rows.files for role in file.roles for header in file.headers(role)]
    forbidden = [(role, header) for role, header in rows.recipe.columns if role in (UNUSED, TEXT) or not header]
    headers = dict.fromkeys(header for file in rows.files for header in file.table.headers)
    columns = tuple(pair for pair in dict.fromkeys(found + forbidden + labelled.roles) if pair[1] != FILE_HEADER)
    each_file = "asset" if headers.pop(FILE_HEADER, True) is None else rows.recipe.each_file
    recipe = replace(rows.recipe, labels=labelled.rules, each_file=each_file)
    return replace(recipe, columns=columns, date_order=rows.date_order, by=rows.by, headers=tuple(headers))
