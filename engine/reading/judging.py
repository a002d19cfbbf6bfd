"""A guess is judged by the lives that it gives. If they are absurd, the next guess is tried."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from engine.base.errors import InputError
from engine.base.formatting import counted
from engine.base.notes import Cure, Note
from engine.base.text import shown
from engine.reading.ambiguities import ColumnQuestion, Question
from engine.reading.cells.kinds import Kind
from engine.reading.guessing.columns import Mapped, named_places
from engine.reading.guessing.files import FILE_HEADER
from engine.reading.guessing.notes import other_column
from engine.reading.layouts.layout import Layout
from engine.reading.ledger import Fate
from engine.reading.mapping import assign_roles
from engine.reading.reading import Reading
from engine.reading.recipes.recipe import VERSION, Recipe
from engine.reading.recipes.roles import ROLE_WORDS, UNUSED

Reader = Callable[[Layout, Sequence[Mapped], Recipe], Reading]

_DOUBTED = ("restored", "date_time", "restored_time", "date", "asset", "time", "start", "end")  # in the order tried
_SPARED = ("restored", "date_time", "restored_time")  # the lives can do without
_FEWEST_ROWS, _DOZENS, _MOST_RIVALS = 8, 24, 5
_MOST_LOST, _MOST_SINGLE, _MOST_AT_ONCE, _MOST_AT_ZERO = 0.5, 0.9, 0.75, 0.3


def best_reading(read: Reader, layout: Layout, files: Sequence[Mapped], recipe: Recipe) -> Reading:
    first, refusal = None, None
    try:
        first = read(layout, files, recipe)
    except Question:
        raise
    except InputError as error:
        refusal = error
    fault = "gives no lives" if first is None else absurdity(first)
    if fault and not recipe.is_old:
        for other in _other_readings(read, layout, files, recipe, fault):
            return other
        if first is not None:
            _ask_about_rivals(read, layout, files, recipe, fault)
    if first is None:
        raise refusal or InputError()
    if recipe.is_old:
        first = replace(first, notes=(*_changes_since_release(read, files, recipe, first), *first.notes))
    if not fault:
        return first
    text = f"This reading {fault}. Check the role of each column."
    cure = other_column(
        "choose another column", next(role for role in (*_DOUBTED[3:], *first.roles[0]) if role in first.roles[0])
    )
    return replace(first, notes=(Note("doubtful-reading", text, True, (cure,)), *first.notes))


def _changes_since_release(read: Reader, files: Sequence[Mapped], recipe: Recipe, old: Reading) -> Iterator[Note]:
    """An old recipe keeps its lives, and is told where today's rules would give others."""
    newer = replace(recipe, rules=VERSION)
    try:
        new = read(*assign_roles([file.table for file in files], [file.renewals for file in files], newer), newer)
    except InputError as error:
        change = f"Today's would stop: {error.text}"
    else:
        was, now = old.lives.data, new.lives.data
        if all(np.array_equal(getattr(was, name), getattr(now, name)) for name in ("lower", "upper", "entry", "count")):
            return
        reasons = (note.text for note in new.notes if note.code not in {own.code for own in old.notes})
        change = " ".join([f"Today's give other lives: {new.read_back}", *reasons])
        if now.has_late_entry > was.has_late_entry:
            change += " Units that were in service before observation began would enter at their true age, not as new."
    text = f"The files were read by the rules of Bathtub 1.0, under which these choices were saved. {change}"
    yield Note("old-rules", text, True, (Cure("read by today's rules", "rules", str(VERSION)),))


def absurdity(reading: Reading) -> str:
    """What is unlikely about these lives, if anything. It follows "This reading"."""
    counts, data, history = reading.ledger.counts, reading.lives.data, reading.history
    rows = reading.ledger.rows_read - counts[Fate.EXCLUDED]
    if rows < _FEWEST_ROWS:
        return ""
    if counts[Fate.LEFT_OUT] > _MOST_LOST * rows:
        return f"loses {counts[Fate.LEFT_OUT]:,} of {counted(rows, 'row')}"
    is_lopsided = any(note.code == "lopsided-loss" for note in reading.notes)
    if is_lopsided and 0 in (data.failures, data.suspensions):
        return f"loses every {'suspension' if data.failures else 'failure'}"
    at_zero = int(data.count[(data.lower == 0) & (data.upper < np.inf)].sum())
    if at_zero > _MOST_AT_ZERO * data.units and any(note.code == "zero-time" for note in reading.notes):
        return f"gives {at_zero:,} lives of no length"
    if history is None or "asset" not in history.labels:
        return ""
    if counts[Fate.MERGED] > _MOST_AT_ONCE * rows and not reading.recipe.merge:
        return f"puts {counts[Fate.MERGED]:,} of {counted(rows, 'row')} at the same instant as another"
    events = history.column("asset").counts()
    single = int((events == 1).sum())
    if single >= _DOZENS and single > _MOST_SINGLE * np.count_nonzero(events) and not history.known_start.any():
        return f"makes {counted(single, 'asset')} with one event each"
    return ""


def _guessed_roles(files: Sequence[Mapped], recipe: Recipe) -> Iterator[tuple[str, list[str]]]:
    named = {
        file.table.headers[at] for file in files for _, own in recipe.columns for at in named_places(file.table, own)
    }
    for role in _DOUBTED:
        headers = list(dict.fromkeys(file.header(role) for file in files if role in file.roles))
        if headers and named.isdisjoint(headers) and FILE_HEADER not in headers:
            yield role, headers


def _if_sound(
    read: Reader, layout: Layout, files: Sequence[Mapped], recipe: Recipe, *columns: tuple[str, str]
) -> Reading | None:
    tried = replace(recipe, columns=(*recipe.columns, *columns))
    try:
        other = read(*assign_roles([file.table for file in files], [file.renewals for file in files], tried), tried)
    except InputError:
        return None
    return other if other.layout == layout and not absurdity(other) else None


def _other_readings(
    read: Reader, layout: Layout, files: Sequence[Mapped], recipe: Recipe, fault: str
) -> Iterator[Reading]:
    """Each without one of the columns that were guessed, and sound."""
    for role, headers in _guessed_roles(files, recipe):
        other = _if_sound(read, layout, files, recipe, *((UNUSED, header) for header in headers))
        taken = next((roles[role] for roles in other.roles if role in roles), "") if other else ""
        if other and (taken or role in _SPARED):
            text = f"{_blame(role, headers[0], fault)} {shown(taken) if taken else 'No column'} was taken instead."
            yield replace(other, notes=(Note("guessed-column", text, True, (_insist(role, headers[0]),)), *other.notes))


def _ask_about_rivals(read: Reader, layout: Layout, files: Sequence[Mapped], recipe: Recipe, fault: str) -> None:
    """Columns that nothing marks for the role are not taken unasked, however sound their lives."""
    table, taken = files[0].table, files[0].roles.values()
    for role, headers in _guessed_roles(files[:1], recipe):
        kind = table.kinds[files[0].roles[role]]
        kinds = (Kind.TEXT, Kind.NUMBER) if role == "asset" else () if role in _SPARED else (kind,)
        rivals = [header for at, header in enumerate(table.headers) if at not in taken and table.kinds[at] in kinds]
        if sound := [own for own in rivals[:_MOST_RIVALS] if _if_sound(read, layout, files, recipe, (role, own))]:
            cures = (*(other_column(f"use {shown(own)}", role, own) for own in sound), _insist(role, headers[0]))
            raise ColumnQuestion(f"{_blame(role, headers[0], fault)} Which column is it?", cures)


def _blame(role: str, header: str, fault: str) -> str:
    return f"As the {ROLE_WORDS[role].title.lower()}, column {shown(header)} {fault}."


def _insist(role: str, header: str) -> Cure:
    return other_column(f"use {shown(header)} all the same", role, header)
