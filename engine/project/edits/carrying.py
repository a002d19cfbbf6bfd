"""Moves edits from one reading to the next, when a file has grown or the recipe has changed."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from engine.base.arrays import Ints, Mask
from engine.base.errors import InputError
from engine.base.formatting import age
from engine.base.text import listed
from engine.data.lives import Lives
from engine.data.text_column import TextColumn
from engine.project.edits.keys import (
    FIRST_READ_KEY,
    POSITION_LABELS,
    KeyedLives,
    Trait,
    ages,
    fingerprints,
    insertion_places,
    last_source_rows,
    places_in,
    twin_numbers,
)
from engine.project.edits.record import Edits, lives_text
from engine.reading.cells.units import factor
from engine.reading.layouts.layout import Layout
from engine.reading.reading import Reading
from engine.reading.recipes.roles import DATE_ROLES, NUMBER_ROLES

_EXAMPLES = 5


def carry_over(edits: Edits, old: KeyedLives, new: KeyedLives, same_columns: bool) -> tuple[Edits, str]:
    """The edits for the `new` lives, and a message about those that were dropped, if any.

    `same_columns` says that both readings take their ages from the same columns, so that a life may have moved to
    another row. An edit is dropped unless its life is found beyond doubt.
    """
    if not edits:
        return replace(edits, own_labels=_own_labels(edits, new.lives)), ""
    old_unit, new_unit = old.lives.data.unit, new.lives.data.unit
    try:
        scale = factor(old_unit, new_unit)
    except InputError:
        return Edits(), f"Your edits were dropped, since ages in {old_unit} cannot be turned into {new_unit}."
    keys = edits.touched()
    rows = old.find(keys)
    keys, rows = keys[rows >= 0], rows[rows >= 0]
    same, grown = _matches(old.lives, rows, new.lives, scale, same_columns)
    lost = np.zeros(len(keys), dtype=bool)

    def moved(own: Ints, targets: Ints) -> tuple[Ints, Mask]:
        """The new keys of those that have one, and which those are. Added lives keep theirs."""
        places = places_in(keys, own)
        found = np.append(targets, -1)[places]
        lost[places[(places >= 0) & (found < 0)]] = True
        renamed, is_kept = own.copy(), (found >= 0) | (own < FIRST_READ_KEY)
        if (found >= 0).any():
            renamed[found >= 0] = new.keys[found[found >= 0]]
        return renamed[is_kept], is_kept

    either = np.maximum(same, grown)
    carried = Edits(own_labels=_own_labels(edits, new.lives))
    carried = carried.deleting(moved(edits.deleted, either)[0]).excluding(moved(edits.excluded, either)[0])
    renamed, is_kept = moved(edits.written["key"], same)  # the file's newer age outranks one that was typed
    written = edits.written[is_kept]
    written["key"] = renamed
    for name in ("lower", "upper", "entry"):
        written[name] *= scale
    for name, own in edits.labels.items():
        has_column = name in new.lives.labels or name in carried.own_labels
        renamed, is_kept = moved(own.keys, either if has_column else np.full(len(keys), -1))
        if has_column:
            carried = carried.labelling(name, renamed, own.texts.take(is_kept))
    return carried.writing(written), _loss(old.lives, rows[lost])


def has_same_columns(old: Reading | None, new: Reading) -> bool:
    """Whether both take their ages from the same columns."""

    def columns(reading: Reading) -> tuple[Layout, str, set[tuple[str, str]]]:
        pairs = reading.recipe.columns
        return reading.layout, reading.recipe.sheet, {p for p in pairs if p[0] in DATE_ROLES | NUMBER_ROLES}

    return old is not None and columns(old) == columns(new)


def _own_labels(edits: Edits, lives: Lives) -> tuple[str, ...]:
    return tuple(name for name in edits.own_labels if name not in lives.labels)


def _matches(old: Lives, rows: Ints, new: Lives, scale: float, same_columns: bool) -> tuple[Ints, Ints]:
    """For each of `rows`, the new life that is the same, and the one that is the same but older; or -1."""
    if not len(rows):
        return rows, rows
    shared = [name for name in old.labels if name in new.labels]
    position = [name for name in POSITION_LABELS if name in shared]
    is_dated = old.start is not None and new.start is not None

    def origin(lives: Lives) -> list[Trait]:
        start: list[Trait] = [lives.start.astype(np.int64)] if is_dated and lives.start is not None else []
        return start if same_columns else [*start, last_source_rows(lives)]

    def whole(lives: Lives) -> list[Trait]:
        return [*origin(lives), *(_hashed(lives.labels[name]) for name in shared)]

    def identity(lives: Lives) -> list[Trait]:
        return [*origin(lives), *(lives.labels[name] for name in position)]

    old_ages, new_ages = fingerprints(ages(old, scale)), fingerprints(ages(new))
    same = _equals(old, rows, new, old_ages, new_ages, whole)
    if "asset" not in position or (same >= 0).all():
        return same, np.full(len(rows), -1)
    # A later export may reword a work order, and it makes every running life older.
    heir = _sole_match(fingerprints(identity(old)), fingerprints(identity(new)))[rows]
    heir[(same >= 0) | np.isin(heir, same)] = -1
    is_same = (heir >= 0) & (old_ages[rows] == new_ages[heir])
    has_grown = (heir >= 0) & old.running[rows] & new.running[heir]
    has_grown &= new.data.lower[heir] >= old.data.lower[rows] * scale
    return np.where(is_same, heir, same), np.where(has_grown, heir, -1)


def _equals(
    old: Lives, rows: Ints, new: Lives, old_ages: Ints, new_ages: Ints, traits: Callable[[Lives], list[Trait]]
) -> Ints:
    """Lives that are equal in everything pair off in order, unless some have gone: then nobody knows which."""
    wanted = np.sort(old_ages[rows])

    def candidates(lives: Lives, age_prints: Ints) -> tuple[Ints, Ints]:
        found = np.flatnonzero(places_in(wanted, age_prints) >= 0)
        return found, age_prints[found] ^ fingerprints(traits(lives.take(found)))

    (old_rows, old_prints), (new_rows, new_prints) = candidates(old, old_ages), candidates(new, new_ages)
    order = np.argsort(new_prints, kind="stable")
    first, copies = _runs(new_prints[order], old_prints)
    is_found = copies >= _runs(np.sort(old_prints), old_prints)[1]
    places = np.where(is_found, first + twin_numbers(old_prints).astype(np.int64), -1)
    return np.append(new_rows[order], -1)[places][np.searchsorted(old_rows, rows)]


def _hashed(column: TextColumn) -> Ints:
    """Good for this process only, but quick for a million work-order numbers."""
    used = column.compact()
    return np.fromiter(map(hash, used.names), np.int64, len(used.names))[used.codes]


def _sole_match(old: Ints, new: Ints) -> Ints:
    """For each old value, the place of the new one that equals it, if each side has it just once; or -1."""
    order = np.argsort(new)
    first, copies = _runs(new[order], old)
    is_sole = (copies == 1) & (_runs(np.sort(old), old)[1] == 1)
    return np.append(order, -1)[np.where(is_sole, first, -1)]


def _runs(ordered: Ints, values: Ints) -> tuple[Ints, Ints]:
    """Where each value first stands among the `ordered`, and how many times."""
    first = insertion_places(ordered, values)
    return first, insertion_places(ordered, values, "right") - first


def _loss(lives: Lives, rows: Ints) -> str:
    if not len(rows):
        return ""
    examples = listed(_described(lives, row) for row in np.sort(rows)[:_EXAMPLES].tolist())
    more = f" and {len(rows) - _EXAMPLES:,} more" if len(rows) > _EXAMPLES else ""
    they = "it is" if len(rows) == 1 else "they are"
    return f"Your edits to {lives_text(len(rows))} were dropped, since {they} now different or gone: {examples}{more}."


def _described(lives: Lives, row: int) -> str:
    position = " ".join(lives.labels[name][row] for name in POSITION_LABELS if name in lives.labels).strip()
    place = "".join(f" (row {place.row})" for place in lives.source_rows(row)[-1:])
    return f"{position or 'the life'} at {age(lives.data.lower[row], lives.data.unit, 4)}{place}"
