"""Signs that a file was read otherwise than it was meant. None stops the reading; each is told."""

import re
from collections.abc import Iterator

import numpy as np

from engine.base.formatting import counted
from engine.base.notes import Note
from engine.base.text import fold, listed, plain_words, shown
from engine.data.lives import Lives
from engine.reading.cells.kinds import Kind, sample
from engine.reading.cells.vocabulary import notions, plain_meaning
from engine.reading.guessing.roles import Mapped
from engine.reading.layouts.catalogue import Layout, code_role
from engine.reading.layouts.rows import Rows
from engine.reading.recipe import CODE_ROLES, UNUSED

_COUNTS = {"failures", "suspensions", "survivors", "at_risk", "count"}
_NOT_FAILURES = ("renewal", "install", "suspension", "ignore")
_LEAST_RISES = 6  # that many by chance would be rare


def doubts(rows: Rows, layout: Layout, lives: Lives) -> Iterator[Note]:
    for file in rows.files:
        dismissed = {file.table.find(header) for header in (*rows.recipe.headers_of(UNUSED), rows.recipe.by)}
        dismissed |= {file.table.find(rule.header) for rule in rows.recipe.filters}
        spare = [place for place in range(len(file.table.headers)) if place not in {*file.roles.values(), *dismissed}]
        if layout in (Layout.EVENTS, Layout.LIVES) and not file.renewals and file.roles.keys().isdisjoint(CODE_ROLES):
            yield from _missed_codes(file, spare, code_role(layout))
        yield from _empty_columns(file, spare)
        if layout not in (Layout.EVENTS, Layout.SERVICE):
            yield from _missed_counts(file, spare)
        if layout == Layout.LIVES and not rows.recipe.headers_of("time"):
            yield from _missed_dates(file, spare)
    if layout == Layout.EVENTS:
        yield from _unlike_files(rows)
        yield from _ages_of_a_log(rows)
    if layout == Layout.LIVES and not rows.recipe.headers_of("time"):
        yield from _rising_ages(rows, lives)
    if layout == Layout.COUNTS and not rows.has("suspensions"):
        text = "No column counts the units that did not fail. If there were any, the lives are too short without them."
        yield Note("no-suspensions", text, warning=True)


def _missed_codes(file: Mapped, spare: list[int], role: str) -> Iterator[Note]:
    """Every row was taken as a failure, though some speak of inspections or overhauls."""
    for place in spare:
        texts = sample(file.table.columns[place]) if file.table.kinds[place] == Kind.TEXT else []
        for text in texts:
            if any(len(word) > 5 and plain_meaning(word) in _NOT_FAILURES for word in plain_words(text[:200]).split()):
                found = (
                    f"Every row counts as a failure, but column {shown(file.table.headers[place])} has {shown(text)}."
                )
                advice = (
                    f"If some are not failures, filter them out, or give a column of codes (--column {role}=HEADER)."
                )
                yield Note("all-failures", f"{found} {advice}", warning=True)
                return


def _empty_columns(file: Mapped, spare: list[int]) -> Iterator[Note]:
    """An export can lose a column's values and keep its header."""
    for header in (file.table.headers[place] for place in spare if file.table.kinds[place] == Kind.EMPTY):
        if not notions(header).keys().isdisjoint(CODE_ROLES) and file.roles.keys().isdisjoint(CODE_ROLES):
            yield Note("empty-column", f"Column {shown(header)} is empty, so it marks no row as a suspension.", True)
        elif "count" in notions(header) and "count" not in file.roles:
            yield Note("empty-column", f"Column {shown(header)} is empty, so each row counts once.", warning=True)


def _missed_counts(file: Mapped, spare: list[int]) -> Iterator[Note]:
    for place in spare:
        header = file.table.headers[place]
        if file.table.kinds[place] == Kind.NUMBER and len(header) > 1 and not _COUNTS.isdisjoint(notions(header)):
            text = f"Column {shown(header)} seems to count units, but has no role, so the lives take no account of it."
            yield Note("unused-column", text, warning=True)


def _missed_dates(file: Mapped, spare: list[int]) -> Iterator[Note]:
    dated = [file.table.headers[place] for place in spare if file.table.kinds[place] == Kind.DATE]
    if dated and "status" not in file.roles and "life" not in notions(file.header("time")):
        text = f"Each row was read as one life, as long as its {shown(file.header('time'))}."
        advice = f"If it is a log of events instead, make {shown(dated[0])} the event date (--column date=HEADER)."
        yield Note("guessed-layout", f"{text} {advice}", warning=True)


def _ages_of_a_log(rows: Rows) -> Iterator[Note]:
    if rows.has("age") and not rows.has("event") and not rows.recipe.headers_of("age"):
        text = f"Column {shown(rows.header('age'))} was read as the asset's age at each of its failures."
        advice = "If each row is a life of its own, make it the length of life (--column time=HEADER)."
        yield Note("guessed-layout", f"{text} {advice}", warning=True)


def _rising_ages(rows: Rows, lives: Lives) -> Iterator[Note]:
    if "asset" not in lives.labels or "life" in notions(rows.header("time")):
        return
    order = np.argsort(lives.labels["asset"].codes, kind="stable")
    steps = np.diff(lives.data.lower[order])[np.diff(lives.labels["asset"].codes[order]) == 0]
    if len(steps) >= _LEAST_RISES and (steps >= 0).all() and steps.any():
        text = f"Each row was read as one life, but for every asset {shown(rows.header('time'))} only ever rises."
        advice = "If it counts from when the asset was new, make it the asset's age (--column age=HEADER)."
        yield Note("guessed-layout", f"{text} {advice}", warning=True)


def _unlike_files(rows: Rows) -> Iterator[Note]:
    if len(rows.files) < 2:
        return
    lacking = [file.table.name for file in rows.files if "component" not in file.roles and "date" in file.roles]
    if rows.has("component") and any(not f.renewals for f in rows.files if f.table.name in lacking):
        text = (
            f"{listed(lacking)} has no component, so its failures do not end the lives of the other files' components."
        )
        yield Note("unlike-files", f"{text} Give a column that role (--column component=HEADER).", warning=True)
    logs = [file.table for file in rows.files if not (file.renewals or file.is_register or "event" in file.roles)]
    if len({tuple(map(fold, table.headers)) for table in logs}) > 1:
        text = f"Every row of {listed(table.name for table in logs)} counts as a failure, though their columns differ."
        advice = "If one lists planned replacements, mark all its rows as renewals (--renewals FILE)."
        yield Note("all-failures", f"{text} {advice}", warning=True)
    if rows.has("asset"):
        yield from _unlike_ids(rows)


def _unlike_ids(rows: Rows) -> Iterator[Note]:
    """A spreadsheet turns 007 into 7, and the asset's history then falls in two."""
    assets = [set(map(fold, file.table.columns[file.roles["asset"]].compact().names)) - {""} for file in rows.files]
    for place, (file, own) in enumerate(zip(rows.files, assets)):
        earlier = set().union(*assets[:place])
        bare = {_bare(name): name for name in earlier - own}
        if twins := sorted(name for name in own - earlier if _bare(name) in bare):
            example = f"{shown(twins[0])} and {shown(bare[_bare(twins[0])])}"
            text = f"{counted(len(twins), 'asset')} of {file.table.name} may be spelled otherwise elsewhere: {example}."
            yield Note("unlike-files", f"{text} They were read as different assets.", warning=True)
        elif file.renewals and place and own.isdisjoint(earlier):
            yield Note("unlike-files", f"No asset of {file.table.name} is in the files before it.", warning=True)


def _bare(name: str) -> str:
    return re.sub(r"[\W_]|(?<!\d)0+(?=\d)", "", name)
