"""Files to tables: which of a workbook's sheets are read, and which of them make one history."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from engine.base.errors import InputError
from engine.base.notes import Cure, Note
from engine.base.progress import part_of_progress
from engine.base.text import listed, plain_words, shown, tidy
from engine.data.text_column import TextColumn
from engine.reading.cells.kinds import Kind, is_value
from engine.reading.cells.vocabulary import is_known_header, notions, plain_meaning
from engine.reading.files import limits
from engine.reading.files.choices import FileChoices
from engine.reading.files.composing import composed
from engine.reading.files.forms import sheets_of
from engine.reading.files.raw_cells import Sheet
from engine.reading.files.source import Source
from engine.reading.files.table import Table, table_of
from engine.reading.recipes.recipe import Recipe

TABLES_SHARE = 0.4  # of the time that reading takes
SHEET_HEADER = "Sheet"
_MOST_TRIED, _MOST_CURES, _MOST_COMPARED = 6, 3, 2_000
_LOG_FIRST = 30  # a log with assets and dates beats a list of parts, or a summary, of up to this many times its rows
_CLOSE = 0.1

Judge = Callable[[Sequence[Table]], float]  # how much the tables give, of sound lives


def chosen_tables(sources: Sequence[Source], recipe: Recipe, judge: Judge) -> list[Table]:
    choices = FileChoices.of(recipe)
    if not sources:
        raise InputError("There is no file to read.")
    tables: list[Table] = []
    for number, source in enumerate(sources):
        limits.check_bytes(source.name, len(source.content))
        if twin := next((other for other in sources[:number] if other.content == source.content), None):
            raise InputError(f"{source.name} is given twice: {twin.name} holds the same. Its rows would count double.")
        twins = sum(other.name == source.name for other in sources[:number])  # from different folders
        name = f"{source.name} ({twins + 1})" if twins else source.name
        with part_of_progress(TABLES_SHARE * number / len(sources), TABLES_SHARE / len(sources)):
            own = _tables(name, sheets_of(name, source.content, choices), recipe, judge)
        tables += [replace(table, source=number, renewals=source.renewals) for table in own]
        limits.check_grid("The data", sum(map(len, tables)), 1)
    return _checked(tables, choices.sheets)


def _checked(tables: list[Table], wanted: Sequence[str]) -> list[Table]:
    """Each sheet that was named must be in some file."""
    titles = list(dict.fromkeys(title for table in tables for title in table.sheets))
    if missing := [title for title in wanted if _key(title) not in map(_key, titles)]:
        names = listed(dict.fromkeys(table.name for table in tables if table.sheets or not titles))
        if titles:
            raise InputError(f"There is no sheet {shown(missing[0])} in {names}, only {listed(map(shown, titles))}.")
        text = f"There are no sheets in {names}, so the choice of sheet {shown(missing[0])} has no effect."
        tables[0] = _noted(tables[0], Note("idle-option", text, warning=True))
    return tables


def _key(title: str) -> str:
    return tidy(title).casefold()


def _tables(name: str, sheets: list[Sheet], recipe: Recipe, judge: Judge) -> list[Table]:
    """A sheet that cannot be read blocks no other, unless it was named."""
    choices = FileChoices.of(recipe)
    named = [sheet for sheet in sheets if sheet.title and _key(sheet.title) in map(_key, choices.sheets)]
    titles = tuple(sheet.title for sheet in sheets if sheet.title)
    found, refusals = [], []
    for sheet in named or [sheet for sheet in sheets if sheet.is_visible] or sheets:
        try:
            if (table := table_of(name, sheet.grid(), choices.as_released)) is not None:
                found.append(replace(table if recipe.is_old else composed(table), sheet=sheet.title, sheets=titles))
        except InputError as error:
            refusals.append(error)
    tables = [table for table in found if len(table)]
    if refusals and (named or not tables):
        raise refusals[0]
    if not tables:
        subject = f"Sheet {shown(named[0].title)} of {name}" if named else name
        if not found:
            raise InputError(f"{subject} is empty.")
        raise InputError(f"{subject} has no rows of data under its headers ({listed(map(shown, found[0].headers))}).")
    chosen, has_rival = tables, False
    if not named:
        chosen, has_rival = (
            ([max(tables, key=_promise)], False) if recipe.is_old else _best_group(tables, recipe, judge)
        )
    notes = [Note("unread-sheet", f"{error.text} It was passed over.", True) for error in refusals[:_MOST_CURES]]
    others = [table for table in tables if table not in chosen and _promise(table)[0]]
    first, *rest = _told_apart(chosen)
    return [_noted(first, *notes, *_about_choice(name, chosen, others, has_rival)), *rest]


def _promise(table: Table) -> tuple[bool, bool, int]:
    """How likely a sheet is to hold the data, by its looks."""
    valued = [header for header, kind in zip(table.headers, table.kinds) if kind not in (Kind.EMPTY, Kind.TEXT)]
    return bool(valued) and len(table) > 1, any(map(is_known_header, valued)), len(table)


def _best_group(tables: list[Table], recipe: Recipe, judge: Judge) -> tuple[list[Table], bool]:
    """Sheets with the same headers go together, but for those that only repeat another's rows.

    Also whether another group gives nearly as much.
    """
    groups: list[list[Table]] = []
    for table in sorted(tables, key=_promise, reverse=True):
        group = next((group for group in groups if _are_alike(group[0], table)), None)
        if group is None:
            groups.append([table])
        elif not any(_repeats(table, other) for other in group):
            group.append(table)
    having = [sum(group[0].find(header) is not None for _, header in recipe.columns) for group in groups]
    groups = [group for group, count in zip(groups, having) if count == max(having)]
    tried = [group for group in groups if _promise(group[0])[0]][:_MOST_TRIED]
    if len(tried) < 2:
        return [table for table in tables if table in groups[0]], False
    worths = [judge(group) * (_LOG_FIRST if _is_log(group[0]) else 1) for group in tried]
    best = tried[worths.index(max(worths))]
    return [table for table in tables if table in best], sorted(worths)[-2] > _CLOSE * max(worths)


def _is_log(table: Table) -> bool:
    return Kind.DATE in table.kinds and _has(table, "asset")


def _has(table: Table, notion: str) -> bool:
    return any(notion in notions(header) for header in table.headers)


def _are_alike(table: Table, other: Table) -> bool:
    """One year's sheet may have gained a column or two."""
    own, others = (set(map(plain_words, each.headers)) for each in (table, other))
    is_known = all(header in own & others or not is_known_header(header) for header in own | others)
    return (
        table.has_headers
        and other.has_headers
        and (own == others or (is_known and len(own & others) > 2 * len(own ^ others)))
    )


def _repeats(table: Table, other: Table) -> bool:
    """Whether most of its rows are in the other too, as in a copy or a filtered view."""
    shared = [(at, place) for at, header in enumerate(table.headers) if (place := other.find(header)) is not None]
    some = slice(None, None, len(table) // _MOST_COMPARED + 1)
    rows = list(zip(*(table.columns[at].take(some).tolist() for at, _ in shared)))
    known = set(zip(*(other.columns[place].tolist() for _, place in shared)))
    return sum(row in known for row in rows) > len(rows) / 2


def _about_choice(name: str, chosen: list[Table], others: list[Table], has_rival: bool) -> Iterator[Note]:
    titles = listed(shown(table.sheet) for table in chosen)
    if len(chosen) > 1:
        cures = tuple(Cure(f"Read only {shown(table.sheet)}", "sheet", table.sheet) for table in chosen[:_MOST_CURES])
        is_dated = all(Kind.DATE in table.kinds for table in chosen)
        text = f"Sheets {titles} of {name} were read together."
        if is_dated or _title_header(chosen) != SHEET_HEADER:
            yield Note("several-sheets", text)
        else:
            apart = Cure("split by sheet", "by", SHEET_HEADER)
            yield Note("several-sheets", f"{text} If they hold unlike units, {apart.action}.", True, (apart, *cures))
    if others:
        subject = f"Sheets {titles} of {name} were" if len(chosen) > 1 else f"Sheet {titles} of {name} was"
        cures = tuple(Cure(f"Read {shown(table.sheet)}", "sheet", table.sheet) for table in others[:_MOST_CURES])
        text = f"{subject} read, and not {listed(shown(table.sheet) for table in others)}."
        yield Note("other-sheets", text, has_rival, cures)
    for table in others if not any(map(_has_installs, chosen)) else ():
        if _has_installs(table):
            cure = Cure("read it too", "sheet", ":".join(own.sheet for own in (*chosen, table)))
            text = f"Sheet {shown(table.sheet)} has install dates. If they begin these assets' lives, {cure.action}."
            yield Note("unused-sheet", text, True, (cure,))


def _has_installs(table: Table) -> bool:
    return _has(table, "asset") and _has(table, "installed")


def _title_header(tables: list[Table]) -> str:
    """If one sheet is called "Failures", and no column says what happened, then the titles do."""
    has_codes = any(_has(table, "event") or _has(table, "status") for table in tables)
    if has_codes or not any(plain_meaning(table.sheet) in ("failure", "renewal") for table in tables):
        return SHEET_HEADER
    return "Event (sheet)" if Kind.DATE in tables[0].kinds else "Status (sheet)"


def _told_apart(tables: list[Table]) -> list[Table]:
    """Each of several sheets gets a name of its own in the ledger, and a column that holds its title."""

    def named(table: Table) -> Table:
        name = f"{table.name} [{table.sheet}]"
        table = replace(table, name=name, skipped=tuple(entry._replace(file=name) for entry in table.skipped))
        if table.find(header := _title_header(tables)) is not None:
            return table
        may_mislead = header == SHEET_HEADER and (is_value(table.sheet) or plain_meaning(table.sheet))
        title = TextColumn.filled(len(table), f"{table.sheet} sheet" if may_mislead else table.sheet)
        return replace(table, headers=(*table.headers, header), columns=(*table.columns, title))

    return list(map(named, tables)) if len(tables) > 1 else tables


def _noted(table: Table, *notes: Note) -> Table:
    return replace(table, notes=(*table.notes, *notes)) if notes else table
