"""Cells that are typed or pasted into the table, turned into edits. One bad cell refuses them all."""

from collections.abc import Mapping
from dataclasses import replace
from enum import Enum, IntEnum

import numpy as np

from engine.base.arrays import Floats, Ints, Mask
from engine.base.errors import InputError
from engine.base.formatting import number
from engine.base.text import shown
from engine.data.lives import Lives
from engine.data.text_column import TextColumn
from engine.project.edits.record import LIFE, Edits
from engine.project.edits.sheet import Sheet, records
from engine.reading.ambiguities import Question
from engine.reading.cells.numbers import Numbers, parse_numbers
from engine.reading.cells.vocabulary import plain_meaning

_OLDEST = 1e100
_MOST_UNITS = 1e15


class Field(Enum):
    AGE = "age"
    UPPER = "upper age"
    STATE = "state"
    COUNT = "count"
    ENTRY = "entry age"


class State(IntEnum):
    FAILED = 0
    RUNNING = 1
    REMOVED = 2  # suspended, and no longer in service

    @property
    def label(self) -> str:
        return self.name.capitalize()


_STATES = {"failure": State.FAILED, "suspension": State.RUNNING, "renewal": State.REMOVED, "end": State.REMOVED}

Cells = Mapping[Field | str, TextColumn]  # a string names a column of labels


class CellError(InputError):
    """`line` counts the rows that were entered, from 0."""

    def __init__(self, message: str, line: int) -> None:
        super().__init__(message)
        self.line = line


def states(lives: Lives) -> Ints:
    suspended = np.where(lives.running, np.int8(State.RUNNING), np.int8(State.REMOVED))
    return np.where(lives.data.is_suspended, suspended, np.int8(State.FAILED))


def enter(sheet: Sheet, rows: Ints, cells: Cells, decimal_comma: bool = False) -> Edits:
    """The sheet's edits with `cells` written into `rows`. Rows past its end become new lives.

    `decimal_comma` says that the user's system writes one, so that 1.200 may be twelve hundred.
    """
    is_new = rows >= len(sheet)
    if is_new.any() and Field.AGE not in cells:
        raise CellError("A new life needs an age.", int(is_new.argmax()))
    edits, keys = sheet.edits, sheet.keys(rows)
    is_read = ~is_new
    is_read[is_read] = ~sheet.is_added[rows[is_read]]
    places = sheet.places[rows[is_read]]
    if any(isinstance(column, Field) for column in cells):
        lives = np.zeros(len(rows), LIFE)
        lives["count"] = 1
        lives[~is_new] = records(sheet.lives, rows[~is_new])
        _Entry(cells, sheet.lives.data.unit, decimal_comma).write(lives)
        as_read = is_read.copy()
        as_read[is_read] = lives[is_read] == records(sheet.read.lives, places)
        lives["key"] = keys
        edits = edits.unwriting(keys[as_read]).writing(lives[~as_read])
    for name, texts in cells.items():
        if isinstance(name, str):
            original = sheet.read.lives.labels.get(name)
            edits = _labelled(edits, name, keys, texts, is_read, None if original is None else original.take(places))
    return edits


def _labelled(edits: Edits, name: str, keys: Ints, typed: TextColumn, is_read: Mask, read: TextColumn | None) -> Edits:
    texts = TextColumn(typed.codes, tuple(text.strip() for text in typed.names))
    is_same = ~texts.where(bool)
    if read is not None:
        is_same[is_read] = [old.strip() == new for old, new in zip(read.tolist(), texts.take(is_read).tolist())]
    elif name not in edits.own_labels and not is_same.all():
        edits = replace(edits, own_labels=(*edits.own_labels, name))
    return edits.unlabelling(name, keys[is_same]).labelling(name, keys[~is_same], texts.take(~is_same))


class _Entry:
    def __init__(self, cells: Cells, unit: str, decimal_comma: bool) -> None:
        self._cells, self._unit, self._decimal_comma = cells, unit, decimal_comma

    def write(self, lives: Floats) -> None:
        """`lives` is an array of `LIFE`, as they stand."""
        if Field.ENTRY in self._cells:
            lives["entry"] = np.nan_to_num(self._ages(Field.ENTRY).values)
        if Field.COUNT in self._cells:
            lives["count"] = self._counts()
        if Field.AGE in self._cells:
            self._write_ages(lives)
        if Field.UPPER in self._cells:
            lives["upper"] = np.nan_to_num(self._ages(Field.UPPER).values, nan=np.inf, posinf=np.inf)
        if Field.STATE in self._cells:
            self._write_states(lives)
        lower, upper = lives["lower"], lives["upper"]
        lives["running"] &= upper == np.inf
        _require(upper >= lower, "The interval would end at {1:g}, before it begins at {0:g}.", lower, upper)
        _require(upper > 0, "A life cannot fail at age 0. For a failure before age 1, write <1.")
        _require((lower > 0) | (upper < np.inf), "A suspension needs an age above 0.")
        _require(lives["entry"] <= lower, "The entry age, {:g}, would be past the age, {:g}.", lives["entry"], lower)

    def _write_ages(self, lives: Floats) -> None:
        """`410+` is still running at 410, and `<50` failed before 50."""
        ages = self._ages(Field.AGE)
        values, is_blank = ages.values, np.isnan(ages.values)
        if Field.UPPER in self._cells:
            self._refuse(Field.AGE, ages.above | ages.below, "cannot have +, > or < beside an upper age")
            values, is_blank = (
                np.where(is_blank, lives["entry"], values),
                is_blank & ~self._cells[Field.UPPER].where(str.strip),
            )
        _require(~is_blank, "The age is empty. Every life needs one.")
        upper = np.where((lives["lower"] == lives["upper"]) | ages.below, values, lives["upper"])
        lives["upper"] = np.where(ages.above, np.inf, upper)
        lives["lower"] = np.where(ages.below, np.minimum(lives["entry"], values), values)
        lives["running"] |= ages.above

    def _write_states(self, lives: Floats) -> None:
        column = self._cells[Field.STATE]
        state = np.array([_STATES.get(plain_meaning(name), -1) for name in column.names])[column.codes]
        self._refuse(Field.STATE, state < 0, "is not known. Write Failed (F), Running (S) or Removed")
        failed, has_end = state == State.FAILED, lives["upper"] < np.inf
        if Field.AGE in self._cells:
            ages = self._ages(Field.AGE)
            self._refuse(Field.STATE, np.where(failed, ages.above, ages.below), "contradicts the sign on the age")
        if Field.UPPER in self._cells:
            self._refuse(Field.STATE, ~failed & has_end & (lives["upper"] > lives["lower"]), "cannot have an upper age")
        lives["upper"] = np.where(failed, np.where(has_end, lives["upper"], lives["lower"]), np.inf)
        lives["running"] = state == State.RUNNING

    def _counts(self) -> Floats:
        numbers = self._numbers(Field.COUNT, "")
        counts = np.where(np.isnan(numbers.values), 1.0, numbers.values)
        is_sound = (counts >= 1) & (counts <= _MOST_UNITS) & (counts == np.floor(counts))
        is_dressed = numbers.above | numbers.below | bool(numbers.unit)
        self._refuse(Field.COUNT, ~is_sound | is_dressed, "is not a whole number from 1 to 1e15")
        return counts

    def _ages(self, field: Field) -> Numbers:
        """NaN where blank."""
        numbers = self._numbers(field, self._unit)
        if numbers.unit != self._unit:
            self._refuse(field, self._cells[field].where(_names_a_unit), "has a unit, but the table has none")
        is_open = np.isinf(numbers.values) & (field == Field.UPPER)
        self._refuse(field, numbers.values < 0, "is negative; it must be 0 or more")
        self._refuse(field, (numbers.values > _OLDEST) & ~is_open, f"is past the limit of {number(_OLDEST)}")
        self._refuse(field, (numbers.above | numbers.below) & (field != Field.AGE), "is not a plain number")
        return numbers

    def _numbers(self, field: Field, unit: str) -> Numbers:
        column = self._cells[field]
        # Told of no separator, the reader trusts a point to be the decimal mark.
        separator = "\t" if self._decimal_comma or any("," in name for name in column.names) else ""
        try:
            numbers = parse_numbers(column, field.value, separator, unit=unit)
        except Question as question:
            raise InputError(f"{question.text} Write it without a thousands mark, or add a decimal.") from None
        except InputError:
            raise InputError(f"The {field.value} has a unit that does not suit {unit or 'the others'}.") from None
        if numbers.notes:
            raise InputError(f"The {field.value}s may have thousands marks or decimals. Write them without the marks.")
        self._refuse(field, np.isnan(numbers.values) & column.where(str.strip), "is not a number")
        return numbers

    def _refuse(self, field: Field, faulty: Mask, reason: str) -> None:
        if faulty.any():
            line = int(faulty.argmax())
            raise CellError(f"The {field.value} {shown(self._cells[field][line])} {reason}.", line)


def _names_a_unit(text: str) -> bool:
    return ":" in text or text.rstrip(" .+")[-1:].isalpha()


def _require(holds: Mask, message: str, *values: Floats) -> None:
    if not holds.all():
        line = int(holds.argmin())
        raise CellError(message.format(*(column[line] for column in values)), line)
