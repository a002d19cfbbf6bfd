"""What each of several files holds: renewals, the failures of one asset, or more of the same."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations
from pathlib import PurePath

import numpy as np

from engine.base.arrays import Floats
from engine.base.notes import Cure, Note
from engine.base.text import fold, listed, shown
from engine.data.text_column import TextColumn
from engine.reading.ambiguities import Question
from engine.reading.cells.dates import parse_dates
from engine.reading.files.table import Table
from engine.reading.guessing.columns import Mapped
from engine.reading.recipes.recipe import Recipe

FILE_HEADER = "(file)"
_ALL_FAILURES = Cure("all of them list failures of the same assets", "each_file", "failures")
_SAME_ROWS = 0.9  # of the rows where two exports overlap


def is_named(table: Table, names: Sequence[str]) -> bool:
    return not {fold(table.name), fold(table.sheet)}.isdisjoint({fold(PurePath(name).name) for name in names} - {""})


def with_files_as_assets(files: Sequence[Mapped], recipe: Recipe) -> list[Mapped]:
    """Logs without assets whose dates overlap cannot be one asset's, unless they differ in kind."""
    if recipe.each_file != "asset":
        if len(files) < 2 or any("asset" in file.roles for file in files) or recipe.each_file:
            return list(files)
        is_alike = len({tuple(map(fold, file.table.headers)) for file in files}) == 1
        is_open = not (recipe.is_old or "" in recipe.headers_of("asset") or any(file.renewals for file in files))
        if not (is_alike and is_open and any(_overlap(*pair) for pair in combinations(files, 2))):
            return list(files)
    sheets = [file.table.sheet for file in files]
    names = sheets if len(set(sheets)) == len(files) else [PurePath(file.table.name).stem for file in files]
    names = names if len(set(names)) == len(files) else [file.table.name for file in files]
    text = f"No column names the asset, and the files cover the same time, so each is one asset: {listed(names, 4)}."
    notes = () if recipe.each_file else (Note("asset-per-file", text, cures=(_ALL_FAILURES,)),)
    return [_with_asset(file, name, notes) for file, name in zip(files, names)]


def _with_asset(file: Mapped, name: str, notes: tuple[Note, ...]) -> Mapped:
    table = file.table
    if FILE_HEADER in table.headers:
        return replace(file, roles=file.roles | {"asset": table.headers.index(FILE_HEADER)})
    wider = replace(
        table, headers=(*table.headers, FILE_HEADER), columns=(*table.columns, TextColumn.filled(len(table), name))
    )
    return replace(file, table=wider, roles=file.roles | {"asset": len(table.headers)}, notes=(*file.notes, *notes))


def ask_what_files_hold(files: Sequence[Mapped], recipe: Recipe) -> None:
    """Two lists of the same positions and the same time, with no codes, are seldom both of failures."""
    if recipe.is_old or recipe.each_file == "failures":
        return
    uncoded = [file for file in files if not (file.renewals or file.is_register or "event" in file.roles)]
    for pair in combinations(uncoded, 2):
        if _share_positions(*pair) and _overlap(*pair):
            names = [file.table.name for file in pair]
            cures = [Cure(f"{shown(name)} lists planned renewals", "renewals", name) for name in reversed(names)]
            if pair[0].table.headers == pair[1].table.headers or "asset" not in pair[0].roles:
                cures.append(Cure("each is one asset", "each_file", "asset"))
            text = f"What do {names[0]} and {names[1]} hold? They cover the same assets and time, and no column says."
            raise Question(text, (*cures, _ALL_FAILURES))


def _times(file: Mapped) -> Floats:
    """In the order of days and months that reads the most."""
    dates = parse_dates(file.table.columns[file.roles["date"]])
    seconds = min(dates.readings.values(), key=lambda values: int(np.isnan(values).sum()))[dates.column.codes]
    return np.unique(seconds[~np.isnan(seconds)])


def _overlap(first: Mapped, second: Mapped) -> bool:
    """Much of one's time is the other's too, and not because both exports hold the same rows."""
    if "date" not in first.roles or "date" not in second.roles:
        return "age" in first.roles
    times = _times(first), _times(second)
    if not (len(times[0]) and len(times[1])):
        return False
    low, high = max(own[0] for own in times), min(own[-1] for own in times)
    inside = [own[(own >= low) & (own <= high)] for own in times]
    is_twice = len(np.intersect1d(*inside)) >= _SAME_ROWS * max(map(len, inside))
    is_alike = first.table.headers == second.table.headers
    return high >= low and 2 * (high - low) >= min(np.ptp(own) for own in times) and not (is_twice and is_alike)


def _share_positions(first: Mapped, second: Mapped) -> bool:
    def names(file: Mapped, role: str) -> set[str]:
        return set(map(fold, file.cells(role).compact().names))

    roles = [role for role in ("asset", "component") if role in first.roles and role in second.roles]
    return not any(names(first, role).isdisjoint(names(second, role)) for role in roles)
