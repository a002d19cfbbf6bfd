"""Which columns the table of lives has, and what each shows."""

from collections.abc import Iterator, Mapping, Sequence
from enum import Enum

import numpy as np

from engine.base import Floats, listed, number
from engine.data import Lives
from engine.project.edits import Field, Sheet, State


class Extra(Enum):
    TICK = "tick"
    SOURCE = "source"


Column = Field | Extra | str  # a string names a column of labels

_LEADING_LABELS = ("asset", "component")
_LABEL_TITLES = {"asset": "Asset", "component": "Component", "mode": "Mode", "event": "Event", "status": "Status"}
_HEADINGS: dict[Column, tuple[str, str]] = {
    Extra.TICK: ("Fit", "Untick a life to keep it in the table but out of the fit."),
    Field.AGE: (
        "Age",
        "The age at which the life ended or was last seen. 410+ is still running; <50 failed before 50.",
    ),
    Field.UPPER: ("Failed by", "The unit failed between Age and this age. It is empty for one that did not fail."),
    Field.STATE: ("State", "Failed; Running, if still in service; or Removed without failing. Both are suspensions."),
    Field.COUNT: ("Count", "How many units had this same life."),
    Field.ENTRY: ("Entry", "The age at which the unit was first watched, if that was not from new."),
    Extra.SOURCE: ("Rows", "The rows of the file that began and ended the life."),
}
_ROWS_IN_A_CELL, _ROWS_IN_A_SENTENCE = 3, 8


def title(column: Column) -> str:
    return _LABEL_TITLES.get(column, column) if isinstance(column, str) else _HEADINGS[column][0]


def explanation(column: Column) -> str:
    return f"{title(column)}: a label to sort, filter or split by." if isinstance(column, str) else _HEADINGS[column][1]


def is_numeric(column: Column) -> bool:
    return isinstance(column, Field) and column != Field.STATE


def possible_columns(sheet: Sheet) -> list[Column]:
    """In the order of the table. An asset and a mode can always be typed in."""
    labels = dict.fromkeys(("asset", "mode", *sheet.lives.labels))
    leading = [name for name in _LEADING_LABELS if name in labels]
    source = [Extra.SOURCE] if sheet.lives.origins else []
    return [Extra.TICK, *leading, *Field, *(name for name in labels if name not in leading), *source]


def needed_columns(sheet: Sheet) -> set[Column]:
    """Those without which a life would be misread."""
    data = sheet.lives.data
    present = {Field.UPPER: data.has_intervals, Field.COUNT: data.units > len(data), Field.ENTRY: data.has_late_entry}
    return {Extra.TICK, Field.AGE, Field.STATE, *(column for column, is_present in present.items() if is_present)}


def shown_columns(sheet: Sheet, by: str, chosen: Mapping[Column, bool]) -> list[Column]:
    """`chosen` holds those that the user has shown or hidden."""
    labels = sheet.lives.labels
    usual: set[Column] = {name for name in (*_LEADING_LABELS, "mode", by, *sheet.edits.labels) if name in labels}
    usual.add(Extra.SOURCE if sheet.lives.origins else Field.COUNT)
    needed = needed_columns(sheet)
    return [column for column in possible_columns(sheet) if column in needed or chosen.get(column, column in usual)]


def numbers(lives: Lives, field: Field) -> Floats:
    data = lives.data
    return {Field.AGE: data.lower, Field.UPPER: data.upper, Field.COUNT: data.count, Field.ENTRY: data.entry}[field]


def value(lives: Lives, column: Column, row: int) -> float | str:
    """In full, as it is copied and edited."""
    if isinstance(column, str):
        return lives.labels[column][row] if column in lives.labels else ""
    if isinstance(column, Extra):
        return _source_cell(lives, row) if column == Extra.SOURCE else ""
    if column == Field.STATE:
        suspended = State.RUNNING if lives.running[row] else State.REMOVED
        return (suspended if lives.data.is_suspended[row] else State.FAILED).label
    found = float(numbers(lives, column)[row])
    return "" if found == np.inf else found


def text(lives: Lives, column: Column, row: int) -> str:
    found = value(lives, column, row)
    if isinstance(found, str):
        return " ".join(found[:200].split())
    return f"{found:,.0f}" if 1e4 <= found < 1e15 else number(found, 5)


def provenance(lives: Lives, row: int) -> str:
    """A sentence on where the life came from."""
    if lives.origins is None:
        return ""
    places, rows = lives.origins.places, lives.origins.ledger_rows(row)
    by_file: dict[str, list[str]] = {}
    for place in map(places.__getitem__, rows[:_ROWS_IN_A_SENTENCE].tolist()):
        by_file.setdefault(place.file, []).append(str(place.row))
    parts = [f"{'rows' if len(own) > 1 else 'row'} {listed(own)} of {file}" for file, own in by_file.items()]
    parts += [f"{len(rows) - _ROWS_IN_A_SENTENCE:,} more"] * (len(rows) > _ROWS_IN_A_SENTENCE)
    sentence = f"From {' and '.join(parts)}." if parts else "No event began or ended it."
    if lives.start is not None and lives.end is not None:
        sentence += f" It ran from {_moment(lives.start[row])} to {_moment(lives.end[row])}."
    return sentence


def changes(sheet: Sheet, row: int, among: Sequence[Column]) -> Iterator[str]:
    """What the files say, for each cell of the row that now says otherwise."""
    place = int(sheet.places[row])
    for column in among:
        if value(sheet.read.lives, column, place) != value(sheet.lives, column, row):
            yield f"{title(column)} was {text(sheet.read.lives, column, place) or 'empty'}."


def _source_cell(lives: Lives, row: int) -> str:
    if lives.origins is None:
        return ""
    rows = lives.origins.places.rows[lives.origins.ledger_rows(row)]
    return ", ".join(map(str, rows)) if len(rows) <= _ROWS_IN_A_CELL else f"{rows[0]} … {rows[-1]}"


def _moment(time: np.datetime64) -> str:
    return str(np.datetime_as_string(time, unit="m")).replace("T", " ").removesuffix(" 00:00")
