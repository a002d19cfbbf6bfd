"""Rows that the file itself marks as doubtful: hidden ones, and those with a spreadsheet's error."""

from collections.abc import Iterator, Sequence

import numpy as np

from engine.base.errors import InputError
from engine.base.formatting import counted
from engine.base.notes import Cure
from engine.base.text import listed, shown
from engine.data.text_column import TextColumn
from engine.reading.cells.errors import UNCALCULATED
from engine.reading.cells.vocabulary import is_known_header
from engine.reading.guessing.columns import Mapped
from engine.reading.ledger import Fate
from engine.reading.recipes.recipe import Recipe
from engine.reading.recipes.roles import OUTLAY_ROLES, UNUSED
from engine.reading.rows.rows import Rows

_ONLY_DESCRIBE = {"mode", "text", *OUTLAY_ROLES}  # a life stands without them
_CALCULATE = "Open the workbook in a spreadsheet program, and save it again."
_AS_BLANKS = Cure("read them as blanks", "error_cells", "blank")


def check_tables(files: Sequence[Mapped], recipe: Recipe) -> None:
    """Raises what must be settled before any guess about the columns counts."""
    for table in (file.table for file in files):
        if table.question:
            raise table.question
        for place, errors in table.errors.items():
            header = table.headers[place]
            is_wanted = is_known_header(header) and header not in recipe.headers_of(UNUSED)
            is_lost = UNCALCULATED in errors.names and not table.columns[place].is_written().any()
            if is_wanted and is_lost and not (recipe.error_cells or recipe.is_old):
                text = f"Column {shown(header)} of {table.name} holds formulas that were never calculated. {_CALCULATE}"
                raise InputError(text, (Cure("do without that column", "column", f"{UNUSED}={header}"),))


def settle_hidden_rows(rows: Rows) -> None:
    starts = np.cumsum([0, *(len(file.table) for file in rows.files)])
    hidden = np.concatenate([start + file.table.hidden for start, file in zip(starts, rows.files)])
    if not len(hidden):
        return
    first = rows.places[int(hidden[0])]
    found = f"{counted(len(hidden), 'hidden row')}, from row {first.row} of {first.file},"
    if rows.recipe.hidden_rows == "skip":
        rows.record(hidden, Fate.EXCLUDED, "hidden in the workbook")
        rows.note("hidden-rows", f"{found} passed over.", False, Cure("Read them too", "hidden_rows", "read"))
    else:
        cure = Cure("Pass them over", "hidden_rows", "skip")
        rows.note("hidden-rows", f"{found} read like the others.", not rows.recipe.hidden_rows, cure)


def settle_errors(rows: Rows) -> None:
    """An error is not a blank: in a column of failure dates, a blank would say that the unit still runs."""
    choice = rows.recipe.error_cells or ("blank" if rows.recipe.is_old else "skip")
    for role, header, errors in _errors(rows):
        faulty = errors.is_written() & rows.open
        if not faulty.any():
            continue
        first = int(faulty.argmax())
        is_formula = errors[first] == UNCALCULATED
        kind = "a formula that was never calculated" if is_formula else f"an error such as {shown(errors[first])}"
        numbers = listed((str(number) for number in rows.places.rows[faulty][:1000].tolist()), 5)
        text = f"Column {shown(header)} holds {kind} in {counted(int(faulty.sum()), 'row')} (row {numbers})."
        advice = f" {_CALCULATE}" * is_formula
        if role in _ONLY_DESCRIBE or choice == "blank":
            cures = () if role in _ONLY_DESCRIBE else (Cure("Leave such rows out", "error_cells", "skip"),)
            rows.note("error-cells", f"{text} They were read as blanks.{advice}", not rows.recipe.error_cells, *cures)
        elif role in ("failures", "suspensions") and not rows.has("time") and not rows.has("lower"):
            rows.note("error-cells", f"{text} Those ages are missing from the list.{advice}", warning=True)
        else:
            rows.record(faulty, Fate.LEFT_OUT, f"a spreadsheet's error under {shown(header)}", errors)
            advice = advice or f" If they only mean that there is no value, {_AS_BLANKS.action}."
            rows.note("error-cells", f"{text} Such rows were left out.{advice}", True, _AS_BLANKS)


def _errors(rows: Rows) -> Iterator[tuple[str, str, TextColumn]]:
    """Under each column that has a role, or splits the lives: a cell for every row of all files."""
    for file in rows.files:
        roles = {file.table.find(rows.recipe.by): "by"} | {place: role for role, place in file.roles.items()}
        for place, errors in file.table.errors.items():
            if place in roles:
                parts = [errors if own is file else TextColumn.filled(len(own.table)) for own in rows.files]
                yield roles[place], file.table.headers[place], TextColumn.joined(parts)
