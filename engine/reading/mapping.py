"""A layout for the files, and a role for each column: as the recipe names it, or guessed."""

from collections.abc import Sequence

from engine.base.errors import InputError
from engine.base.notes import Note
from engine.base.text import listed, shown
from engine.reading.ambiguities import ColumnQuestion
from engine.reading.cells.kinds import Kind
from engine.reading.files.table import Table
from engine.reading.guessing.codes import find_given_codes, guess_codes
from engine.reading.guessing.columns import Columns, Mapped, named_places
from engine.reading.guessing.comma_list import as_one_list, ask_if_one_list
from engine.reading.guessing.dates import guess_outlay, guess_times_of_day
from engine.reading.guessing.files import ask_what_files_hold, is_named, with_files_as_assets
from engine.reading.guessing.labels import guess_labels
from engine.reading.guessing.matching import match_labels
from engine.reading.guessing.notes import other_column
from engine.reading.layouts.catalogue import guess_layout
from engine.reading.layouts.layout import Layout
from engine.reading.recipes.recipe import Recipe
from engine.reading.recipes.roles import UNUSED


def assign_roles(tables: Sequence[Table], renewals: Sequence[bool], recipe: Recipe) -> tuple[Layout, list[Mapped]]:
    """The first file that is not a list of renewals sets the layout. Needed roles may be missing: see `check_roles`."""
    files = [Columns(as_one_list(table, recipe), recipe) for table in tables]
    renewals = [flag or is_named(table, recipe.renewals) for table, flag in zip(tables, renewals)]
    layout = guess_layout(files[renewals.index(False) if False in renewals else 0])
    notes = [_guess_roles(columns, layout, flag) for columns, flag in zip(files, renewals)]
    match_labels(files)
    if strangers := [shown(name) for name in recipe.renewals if not any(is_named(table, [name]) for table in tables)]:
        notes[0].append(
            Note("idle-option", f"No file or sheet {listed(strangers)} was read, so it renews nothing.", True)
        )
    mapped = [Mapped(f.table, f.roles, flag, tuple(own), f.more) for f, flag, own in zip(files, renewals, notes)]
    return layout, with_files_as_assets(mapped, recipe) if layout.is_log else mapped


def check_roles(layout: Layout, files: Sequence[Mapped], recipe: Recipe) -> None:
    everywhere = listed((shown(header) for header in dict.fromkeys(h for f in files for h in f.table.headers)), 30)
    for role in dict.fromkeys(role for role, header in recipe.columns if header and role != UNUSED):
        headers = [header for header in recipe.headers_of(role) if header]
        if len(files) == 1 and not (recipe.headers or recipe.is_old):  # with one file, a name cannot be another's
            headers = [header for header in headers if not named_places(files[0].table, header)] or headers
        if not any(named_places(file.table, header) for file in files for header in headers):
            raise InputError(
                f"There is no column {shown(headers[0])} for the role {role}. The columns are {everywhere}."
            )
    for file in files:
        if strangers := file.roles.keys() - layout.roles:
            roles = listed(sorted(layout.roles), 20)
            raise InputError(f"The role {min(strangers)} has no place in the layout '{layout}', which has: {roles}.")
        if not recipe.columns and "status" not in file.roles:
            ask_if_one_list(file.table)
        is_register = file.is_register and any("date" in other.roles for other in files)
        for choice in layout.needs:
            if file.roles.keys().isdisjoint(choice) and not is_register:
                raise _missing(
                    file, choice[0], "ages or dates" if choice[0] in ("time", "date") else f"the role {choice[0]}"
                )
        if layout.is_log:
            needed = ["meter"] * (recipe.clock == "meter")
            needed += [role for role in ("date", "age", "asset") if any(role in other.roles for other in files)]
            for role in needed:
                if role not in file.roles and not (is_register and role != "asset"):
                    raise _missing(file, role, f"the {role}")
    if layout.is_log:
        ask_what_files_hold(files, recipe)


def _missing(file: Mapped, role: str, need: str) -> ColumnQuestion:
    headers = listed(map(shown, file.table.headers), 30)
    text = f"No column of {file.table.name} is known to hold {need}. It has {headers}."
    if need != "ages or dates":
        return ColumnQuestion(text, (other_column("give one that role", role),))
    cures = [other_column("name the ages", "time"), other_column("name the dates", "date")]
    numbers = [header for header, kind in zip(file.table.headers, file.table.kinds) if kind == Kind.NUMBER]
    if file.table.has_headers and 1 < len(numbers) == len(file.table.headers):
        cures.insert(0, other_column("each column holds the ages of a group", "time", "+".join(numbers)))
    return ColumnQuestion(text, tuple(cures))


def _guess_roles(columns: Columns, layout: Layout, renewals: bool) -> list[Note]:
    columns.roles = {layout.own_name(role): place for role, place in columns.roles.items()}
    has_codes = layout.code_role in layout.roles and not renewals
    if has_codes:
        find_given_codes(columns, layout.code_role)
    notes = layout.guess(columns)
    if has_codes:
        guess_codes(columns, layout.code_role, layout.reads_flags)
    notes += guess_labels(columns, layout.is_log)
    guess_times_of_day(columns, layout.is_log)
    if layout.is_log:
        guess_outlay(columns)
    for place, role in columns.surplus.items():
        if place not in columns.roles.values():
            text = f"The role {role} takes one column, so {shown(columns.table.headers[place])} was not used."
            notes.append(Note("idle-option", text, True))
    return notes
