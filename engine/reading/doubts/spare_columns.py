"""Columns that have no role, and look as if they should."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import chain

import numpy as np

from engine.base.errors import InputError
from engine.base.notes import Note
from engine.base.text import listed, plain_words, shown
from engine.data.lives import Lives
from engine.data.text_column import TextColumn
from engine.reading.ambiguities import Question
from engine.reading.cells.currencies import currencies_in
from engine.reading.cells.kinds import Kind, sample
from engine.reading.cells.vocabulary import may_tell_censoring, notions, plain_meaning
from engine.reading.guessing.columns import Columns, Mapped
from engine.reading.guessing.dates import is_time_of_day, sides_of
from engine.reading.guessing.notes import other_column
from engine.reading.recipes.roles import CODE_ROLES, DATE_ROLES, UNUSED
from engine.reading.rows.rows import Rows

_COUNTS = {"failures", "suspensions", "survivors", "at_risk", "count"}
_NOT_FAILURES = {"renewal", "install", "ignore"}
_SEVERAL_EACH = 1.5  # parts of an asset, on average


def spare_columns(rows: Rows, *kinds: Kind) -> Iterator[tuple[Mapped, str, TextColumn]]:
    """Those of these kinds that nothing uses, and that the user has not dismissed."""
    named = (*rows.recipe.headers_of(UNUSED), rows.recipe.by, *(rule.header for rule in rows.recipe.filters))
    for file in rows.files:
        used = {*file.roles.values(), *map(file.table.find, named), *chain(*file.more.values())}
        for place, kind in enumerate(file.table.kinds):
            if kind in kinds and place not in used:
                yield file, file.table.headers[place], file.table.columns[place]


def missed_codes(rows: Rows, lives: Lives) -> Iterator[Note]:
    """Every row was taken as a failure, though some speak of inspections or overhauls."""
    for file, header, column in spare_columns(rows, Kind.TEXT):
        for text in sample(column) if not file.renewals and rows.code_role not in file.roles else ():
            words = [word for word in plain_words(text[:200]).split() if len(word) > 5]
            # "Running" in a sentence is more often "not running", or "running hot".
            if words and (plain_meaning(text) == "suspension" or _NOT_FAILURES & set(map(plain_meaning, words))):
                cure = other_column("give a column of codes", rows.code_role)
                found = f"Every row counts as a failure, but column {shown(header)} has {shown(text)}."
                advice = f"If some are not failures, filter them out, or {cure.action}."
                yield Note("all-failures", f"{found} {advice}", True, (cure,))
                return


def missed_censoring(rows: Rows, lives: Lives) -> Iterator[Note]:
    """Left and right may be sides of a machine, or say on which side of its age each unit failed."""
    for file, header, _ in spare_columns(rows, Kind.TEXT):
        columns = Columns(file.table, rows.recipe)
        if "status" not in file.roles and may_tell_censoring(header, columns.codes(file.table.headers.index(header))):
            text = f"Column {shown(header)} may say how each age is censored."
            cures = other_column("it does", "status", header), other_column("it says something else", UNUSED, header)
            if columns.is_open("status"):
                raise Question(text, cures)
            yield Note("unused-column", f"{text} It has no role, so every row counts as a failure.", True)


def empty_columns(rows: Rows, lives: Lives) -> Iterator[Note]:
    """An export can lose a column's values and keep its header."""
    for file, header, _ in spare_columns(rows, Kind.EMPTY):
        if not notions(header).keys().isdisjoint(CODE_ROLES) and rows.code_role not in file.roles:
            yield Note("empty-column", f"Column {shown(header)} is empty, so it marks no row as a suspension.", True)
        elif "count" in notions(header) and "count" not in file.roles:
            yield Note("empty-column", f"Column {shown(header)} is empty, so each row counts once.", warning=True)


def missed_counts(rows: Rows, lives: Lives) -> Iterator[Note]:
    """Where nothing else counts the units, a warning is not enough."""
    for file, header, _ in spare_columns(rows, Kind.NUMBER):
        is_weight = plain_words(header) in ("weight", "weights", "wt")
        if not (is_weight or (len(header) > 1 and not _COUNTS.isdisjoint(notions(header)))):
            continue
        columns, place = Columns(file.table, rows.recipe), file.table.headers.index(header)
        if not columns.is_whole(place) or columns.is_numbering(place):
            continue
        dismissal = other_column("it counts no units", UNUSED, header)
        if _COUNTS.isdisjoint(file.roles) and columns.is_open("count") and not rows.recipe.is_old:
            cure = other_column("each row stands for that many units", "count", header)
            raise Question(f"Does column {shown(header)} count units?", (cure, dismissal))
        if not is_weight:
            text = f"Column {shown(header)} seems to count units, but has no role, so the lives take no account of it."
            yield Note("unused-column", text, True, (dismissal,))


def missed_clocks(rows: Rows, lives: Lives) -> Iterator[Note]:
    """Times of day beside bare dates, or a duration that was taken for them."""
    for file, header, _ in spare_columns(rows, Kind.CLOCK, Kind.NUMBER):
        columns, place = Columns(file.table, rows.recipe), file.table.headers.index(header)
        dates = [role for role in DATE_ROLES if role in file.roles and role != "installed"]
        bare = [
            role for role in dates if f"{role}_time" not in file.roles and not columns.has_own_times(file.roles[role])
        ]
        if (
            dates == ["date"]
            and "restored_time" not in file.roles
            and ("date_time" in file.roles or "end" in sides_of(header))
        ):
            bare.append("restored")
        has_other_date = len(columns.free(columns.is_date)) + len(columns.roles.keys() & DATE_ROLES) > len(dates)
        if bare and is_time_of_day(columns, place) and not has_other_date:
            title = DATE_ROLES[bare[0]].title
            cure = other_column(f"make it the time of day of '{title}'", f"{bare[0]}_time", header)
            yield Note(
                "unused-column", f"Column {shown(header)} seems to hold times of day, and has no role.", True, (cure,)
            )


def missed_starts(rows: Rows, lives: Lives) -> Iterator[Note]:
    """A date that is one to each asset, and before all its events, may be when it was new."""
    if rows.has("installed") or not rows.has("date") or not rows.has("asset") or rows.times is None:
        return
    asset = rows.cells("asset")
    for file, header, column in spare_columns(rows, Kind.DATE):
        if not 1 < len(column.names) <= len(asset.names) + 1 < len(rows) or "created" in notions(header):
            continue
        with suppress(InputError):
            dates = rows.dates_under(header)
            known = ~np.isnan(dates) & ~np.isnan(rows.times)
            is_one_each = np.unique([asset.codes[known], dates[known]], axis=1).shape[1] == len(set(asset.codes[known]))
            if known.any() and is_one_each and (dates <= rows.times)[known].all():
                cure = other_column("use it as the install date", "installed", header)
                text = f"Column {shown(header)} of {file.table.name} gives each asset one date, before all its events."
                yield Note("unused-column", f"{text} If it was new then, {cure.action}.", True, (cure,))


def missed_install_dates(rows: Rows, lives: Lives) -> Iterator[Note]:
    """Without assets, nothing says whose install it is."""
    for file, header, _ in spare_columns(rows, Kind.NUMBER, Kind.DATE):
        is_settled = rows.has("installed") or rows.has("age") or rows.recipe.headers_of("installed")
        if not is_settled and not notions(header).keys().isdisjoint({"install_year", "installed"}):
            cure = other_column("use it as the install date", "installed", header)
            if "asset" not in file.roles:
                cure = other_column("name the column of assets", "asset")
            text = f"Column {shown(header)} seems to say when each asset was installed, but has no role."
            yield Note("unused-column", text, True, (cure,))


def missed_components(rows: Rows, lives: Lives) -> Iterator[Note]:
    """A system may hold many assets, or be one of each asset's parts. Only the second kind is offered."""
    if rows.has("component") or "component" in lives.labels or not rows.has("asset"):
        return
    for _, header, _ in spare_columns(rows, Kind.TEXT):
        if "assembly" in notions(header):
            asset, part = rows.cells("asset").folded(), rows.cells_under(header).folded()
            pairs = np.unique(((asset.codes.astype(np.int64) << 32) + part.codes)[rows.is_sound & (part.codes > 0)])
            if len(pairs) > _SEVERAL_EACH * len(np.unique(pairs >> 32)):
                cure = other_column("make it the component", "component", header)
                text = f"Column {shown(header)} seems to name each asset's parts. To judge each part, {cure.action}."
                yield Note("no-component", text, cures=(cure,))
                return


def mixed_currencies(rows: Rows, lives: Lives) -> Iterator[Note]:
    named = [header for _, header, _ in spare_columns(rows, Kind.TEXT) if "currency" in notions(header)]
    priced = rows.headers("cost")
    cells = (rows.cells_under(header).take(rows.is_sound).compact().names for header in (*priced, *named))
    if priced and len(found := currencies_in(chain(priced, *cells))) > 1:
        text = f"The costs are in several currencies ({listed(sorted(found))}), and were added as they stand."
        yield Note("mixed-currencies", f"{text} Convert them to one in the file.", True)
