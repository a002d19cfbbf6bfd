"""Signs that one name stands for several assets, or several rows for one unit."""

import re
from collections.abc import Iterator

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.formatting import counted
from engine.base.notes import Cure, Note
from engine.base.text import plain_words, shown
from engine.data.lives import Lives
from engine.data.text_column import TextColumn
from engine.reading.ambiguities import Question
from engine.reading.cells.kinds import Kind
from engine.reading.cells.vocabulary import is_side, notions
from engine.reading.doubts.spare_columns import spare_columns
from engine.reading.guessing.notes import other_column
from engine.reading.recipes.options import typed_values
from engine.reading.recipes.roles import UNUSED
from engine.reading.rows.rows import Rows
from engine.reading.rows.units_over_rows import next_rows

_NEARLY_ALL = 0.8
_TRAVELS = r"\b(vehicle|truck|train|bus|locomotive|aircraft|fahrzeug|vehicule|vehiculo)\b"
_MOST_SPELLINGS, _FEWEST_TURNS, _MOST_TRIED = 20, 7, 6


def shared_name(rows: Rows, lives: Lives) -> Iterator[Note]:
    """A name that goes back and forth between places. One that moves once was moved."""
    places = [header for _, header, _ in spare_columns(rows, Kind.TEXT, Kind.NUMBER) if "place" in notions(header)]
    wholes = [header for _, header, _ in spare_columns(rows, Kind.NUMBER) if "asset" in notions(header)]
    if not rows.has("asset") or rows.times is None:
        return
    if re.search(_TRAVELS, plain_words(rows.header("asset"))):
        return
    if notions(rows.header("asset")).get("asset", 2) < 2:  # a capper in unit 1, and one in unit 2
        places += [header for _, header, _ in spare_columns(rows, Kind.TEXT) if notions(header).get("asset") == 2]
    if not (places or wholes):
        return
    asset = rows.cells("asset").folded()
    places += wholes if all(map(str.isdigit, asset.names[1:])) else []  # node 3 of system 2
    for header in dict.fromkeys(places):
        place = rows.cells_under(header).folded()
        if np.mean(place.codes > 0) < _NEARLY_ALL or any(map(is_side, place.names[:_MOST_SPELLINGS])):
            continue  # it says where on the asset
        before, after = next_rows(asset, rows.times, rows.is_sound & (place.codes > 0))
        moved = place.codes[before] != place.codes[after]
        owners, ends = asset.codes[before[moved]].astype(np.int64), np.append(before[moved], after[moved])
        visited = np.unique(np.tile(owners, 2) * len(place.names) + place.codes[ends]) // len(place.names)
        moves, stops = (np.bincount(codes, minlength=len(asset.names)) for codes in (owners, visited))
        returns = np.where(moves > 0, moves - stops + 1, 0)
        if returns.max(initial=0) > 1 or 4 * moved.sum() > len(moved) > 0 < returns.max():
            name, named = shown(asset.names[int(returns.argmax())]), [*rows.files[0].headers("asset"), header]
            cure = other_column(f"make {shown(header)} part of the name", "asset", "+".join(named))
            text = f"{name} goes back and forth in column {shown(header)}, and was read as one asset."
            yield Note("shared-name", f"{text} If each place has its own, {cure.action}.", True, (cure,))
            return


def repeated_serial(rows: Rows, lives: Lives) -> Iterator[Note]:
    """A unit that came out unfailed and went in again was read as new."""
    if rows.has("serial"):
        return
    headers = {name: rows.header(name) if rows.has(name) else name for name in lives.labels}
    serials = [name for name, header in headers.items() if "serial" in notions(header)]
    slots = [name for name, header in headers.items() if "slot" in notions(header)] if lives.start is not None else []
    # Whatever its header, a name that turns up in another slot is that of a unit.
    for name in serials or [name for name in list(headers)[: _MOST_TRIED * bool(slots)] if name not in slots]:
        if headers[name] in rows.recipe.headers_of(UNUSED):
            continue
        time = np.arange(len(lives), dtype=float) if lives.start is None else lives.start.astype(float)
        before, after = next_rows(lives.labels[name].folded(), time, np.ones(len(lives), dtype=bool))
        returns = lives.data.is_suspended[before] & (lives.data.entry[after] == 0)
        if not serials and not _moves(lives, lives.labels[slots[0]], before, after):
            continue
        if count := int(returns.sum()):
            cure = other_column("let its age go on", "serial", headers[name])
            text = (
                f"A unit of column {shown(headers[name])} comes back without having failed, {counted(count, 'time')}."
            )
            yield Note(
                "repeated-serial",
                f"{text} Each return was read as new. If it was only moved, {cure.action}.",
                True,
                (cure,),
            )
            return


def _moves(lives: Lives, slot: TextColumn, before: Ints, after: Ints) -> bool:
    """Each row of a name begins after the one before it has ended, and in another slot."""
    assert lives.start is not None and lives.end is not None
    is_move = (slot.codes[before] != slot.codes[after]) & (lives.start[after] >= lives.end[before])
    return len(before) > 2 and bool(is_move.mean() > _NEARLY_ALL)


def down_and_up(rows: Rows, lives: Lives) -> Iterator[Note]:
    """Two codes that take turns, one soon after the other, are a stop and the return to service."""
    if rows.times is None or rows.has("event") != rows.is_ignored.any():
        return
    spare = [header for _, header, column in spare_columns(rows, Kind.TEXT) if len(column.names) < _MOST_SPELLINGS]
    for header in [rows.header("event")] if rows.has("event") else dict.fromkeys(spare):
        column = rows.cells_under(header).folded()
        down = _stop_code(rows, column, rows.times) if len(column.names) == 3 else 0
        if not down:
            continue
        stop, up = column.names[down], column.names[3 - down]
        text = f"In column {shown(header)}, each {shown(stop)} is soon followed by {shown(up)}"
        if not rows.has("event"):
            cures = (
                Cure(f"{shown(stop)} means failed", "failure", typed_values([stop])),
                other_column("do not use it", UNUSED, header),
            )
            if not rows.recipe.is_old:
                raise Question(f"{text}. Is one a failure, and the other the return to service?", cures)
            yield Note("down-and-up", f"{text}, and both count as failures.", True, cures[:1])
        elif column.take(rows.is_ignored).commonest(1) == [up] and up not in dict(rows.recipe.meanings):
            cure = Cure(f"read {shown(up)} as back in service", "meaning", f"{up}=restored")
            yield Note("down-and-up", f"{text}, which was ignored, so downtime counts as life.", True, (cure,))


def _stop_code(rows: Rows, column: TextColumn, times: Floats) -> int:
    """Of the column's two codes, or 0."""
    asset = rows.cells("asset").folded()
    before, after = next_rows(TextColumn(asset.codes + 1, asset.names), times, ~rows.is_left_out & (column.codes > 0))
    codes = column.codes[before]
    if len(before) < _FEWEST_TURNS or np.mean(codes != column.codes[after]) < 0.9 or len(set(codes.tolist())) < 2:
        return 0
    gaps = [np.median((times[after] - times[before])[codes == code]) for code in (1, 2)]
    return 1 + int(np.argmin(gaps)) if min(gaps) < max(gaps) / 4 else 0
