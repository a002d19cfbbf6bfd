"""A role for each column: as the recipe names it, or guessed from its header and content."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from engine.base.errors import InputError
from engine.base.notes import Note
from engine.base.text import listed, plain_words, shown
from engine.reading.ambiguities import ColumnQuestion
from engine.reading.cells.kinds import Kind, sample
from engine.reading.cells.numbers import is_number
from engine.reading.cells.units import unit_in_header
from engine.reading.cells.vocabulary import notions, without_currency
from engine.reading.files.comma_list import as_one_list, ask_if_one_list
from engine.reading.files.table import Table
from engine.reading.guessing.code_guess import codes_by_content, find_given_codes, guess_codes
from engine.reading.guessing.columns import Columns
from engine.reading.guessing.layout_guess import guess_layout
from engine.reading.guessing.matching import match_labels
from engine.reading.layouts.catalogue import NEEDED, Layout, code_role, roles_of
from engine.reading.recipe import DATE_ROLES, OUTLAY_ROLES, UNUSED, Recipe

_NOT_A_LIFE = r"\b(down|downtime|repair|labou?r|worked|cost|ttr|mttr|year|month)\b"


@dataclass(frozen=True, eq=False)
class Mapped:
    """A table, and the place of the column that has each role."""

    table: Table
    roles: dict[str, int]
    renewals: bool = False
    notes: tuple[Note, ...] = ()

    @property
    def is_register(self) -> bool:
        """A list of assets and their install dates, to go with a log."""
        return "installed" in self.roles and "date" not in self.roles

    def header(self, role: str) -> str:
        return self.table.headers[self.roles[role]]


def assign_roles(tables: Sequence[Table], renewals: Sequence[bool], recipe: Recipe) -> tuple[Layout, list[Mapped]]:
    """The first file that is not a list of renewals sets the layout. Needed roles may be missing: see `check_roles`."""
    files = [Columns(as_one_list(table, recipe), recipe) for table in tables]
    layout = guess_layout(files[renewals.index(False) if False in renewals else 0])
    notes = [_guess_roles(columns, layout, flag) for columns, flag in zip(files, renewals)]
    match_labels(files)
    return layout, [Mapped(file.table, file.roles, flag, tuple(own)) for file, flag, own in zip(files, renewals, notes)]


def check_roles(layout: Layout, files: Sequence[Mapped], recipe: Recipe) -> None:
    everywhere = listed((shown(header) for header in dict.fromkeys(h for f in files for h in f.table.headers)), 30)
    for role in dict.fromkeys(role for role, header in recipe.columns if header and role != UNUSED):
        headers = [header for header in recipe.headers_of(role) if header]
        if all(file.table.find(header) is None for file in files for header in headers):
            raise InputError(
                f"There is no column {shown(headers[0])} for the role {role}. The columns are {everywhere}."
            )
    for file in files:
        if strangers := file.roles.keys() - roles_of(layout):
            roles = listed(sorted(roles_of(layout)), 20)
            raise InputError(f"The role {min(strangers)} has no place in the layout '{layout}', which has: {roles}.")
        if not recipe.columns and "status" not in file.roles:
            ask_if_one_list(file.table)
        is_register = file.is_register and any("date" in other.roles for other in files)
        for choice in NEEDED[layout]:
            if file.roles.keys().isdisjoint(choice) and not is_register:
                raise _missing(
                    file, choice[0], "ages or dates" if choice[0] in ("time", "date") else f"the role {choice[0]}"
                )
        if layout == Layout.EVENTS:
            needed = ["meter"] * (recipe.clock == "meter")
            needed += [role for role in ("date", "age", "asset") if any(role in other.roles for other in files)]
            for role in needed:
                if role not in file.roles and not (is_register and role != "asset"):
                    raise _missing(file, role, f"the {role}")


def _missing(file: Mapped, role: str, need: str) -> ColumnQuestion:
    headers = listed(map(shown, file.table.headers), 30)
    prompt = f"No column of {file.table.name} is known to hold {need}."
    flags = "time=HEADER or --column date=HEADER" if need == "ages or dates" else f"{role}=HEADER"
    return ColumnQuestion(
        f"{prompt} It has {headers}; name one with --column {flags}.", f"{prompt} Choose its role above the column."
    )


def _guess_roles(columns: Columns, layout: Layout, renewals: bool) -> list[Note]:
    aliases = {"event": code_role(layout), "status": code_role(layout)}
    if layout == Layout.INTERVALS:
        aliases |= {"start": "lower", "end": "upper"}
    elif layout == Layout.SERVICE:
        aliases |= {"installed": "start"}
    columns.roles = {aliases.get(role, role): place for role, place in columns.roles.items()}
    has_codes = code_role(layout) in roles_of(layout) and not renewals
    if has_codes:
        find_given_codes(columns, code_role(layout))
    notes = _GUESSES[layout](columns)
    if has_codes:
        guess_codes(columns, layout)
    notes += _guess_labels(columns, layout)
    _guess_times_of_day(columns)
    if layout == Layout.EVENTS:
        _guess_outlay(columns)
    return notes


def _guessed(text: str, role: str) -> Note:
    return Note("guessed-column", f"{text} If that is wrong, choose another column (--column {role}=HEADER).")


def _guess_lives(columns: Columns) -> list[Note]:
    # Beside a column of ranges such as 100-200, the failures are counts.
    has_ranges = any(re.search(r"\d ?(-|–|to) ?\d", columns.table.columns[p][0]) for p in columns.free(columns.is_text))
    notes = _guess_age(columns, "time", "end", *([] if has_ranges else ["failures"]))
    start = columns.best("start", test=columns.is_number)
    if not columns.give("entry", columns.best("entry", test=columns.is_number)) and columns.give("entry", start):
        header = shown(columns.table.headers[columns.roles["entry"]])
        notes.append(_guessed(f"Column {header} was taken as the age at which observation of a unit began.", "entry"))
    _guess_count(columns)
    return notes


def _guess_age(columns: Columns, role: str, *also: str) -> list[Note]:
    if not columns.is_open(role):
        return []
    headers = columns.table.headers

    def is_age(place: int) -> bool:
        is_start = columns.means(place, "start", "entry") and len(headers) > 1
        return columns.table.kinds[place] in (Kind.NUMBER, Kind.CLOCK) and not (is_start or columns.is_calendar(place))

    def sounds_like_age(place: int) -> bool:
        words = plain_words(headers[place])
        hint = unit_in_header(headers[place]) or re.search(r"\b(times?|age|life)\b", words)
        return bool(hint) and is_age(place) and columns.is_amount(place) and not re.search(_NOT_A_LIFE, words)

    found = columns.ranked("life", "time", test=is_age) or columns.ranked(*also, "meter", test=columns.is_amount)
    found = found or columns.free(sounds_like_age)
    notes = []
    if len(found) > 1:
        text = f"The ages were taken from column {shown(headers[found[0]])}, not {shown(headers[found[1]])}."
        notes.append(_guessed(text, role))
    amounts = columns.free(lambda place: columns.is_amount(place) and not notions(headers[place]))
    if len(headers) == 1:
        found = columns.free(is_age)
    elif not found and len(amounts) == 1 and (not columns.table.has_headers or codes_by_content(columns) is not None):
        found = amounts
    columns.give(role, *found)
    return notes


def _guess_count(columns: Columns) -> None:
    columns.give(
        "count", columns.best("count", test=lambda place: columns.is_number(place) and not columns.is_numbering(place))
    )


def _guess_intervals(columns: Columns) -> list[Note]:
    columns.give("lower", columns.best("lower", "start", test=columns.is_number_or_empty))
    columns.give("upper", columns.best("upper", "end", "life", test=columns.is_number_or_empty))
    columns.give("entry", columns.best("entry", test=columns.is_number))
    _guess_count(columns)
    if columns.give("count", columns.best("failures", test=columns.is_tally)):
        columns.give("suspensions", columns.best("suspensions", test=columns.is_number))
    return []


def _guess_lists(columns: Columns) -> list[Note]:
    for role in ("failures", "suspensions"):
        columns.give(role, columns.best(role, test=columns.is_number_or_empty))
    return []


def _guess_counts(columns: Columns) -> list[Note]:
    return _guess_lists(columns) + _guess_age(columns, "time")


def _guess_survivors(columns: Columns) -> list[Note]:
    columns.give("survivors", columns.best("survivors", test=columns.is_number))
    notes = _guess_age(columns, "time")
    if len(columns.table.headers) == 2:
        columns.give("time", *columns.free(columns.is_number))
    return notes


def _guess_service(columns: Columns) -> list[Note]:
    columns.give("start", columns.best("installed", "start", test=columns.is_date))
    columns.give("end", columns.best("removed", "end", "failed_on", test=columns.is_date_or_empty))
    _guess_count(columns)
    return []


def _guess_events(columns: Columns) -> list[Note]:
    columns.give("meter", columns.best("meter", test=columns.is_number))
    if columns.recipe.clock == "meter":
        columns.give("meter", columns.best("time", test=columns.is_number))
    if "age" in columns.roles:
        return []
    if not columns.free(columns.is_date) and columns.roles.keys().isdisjoint({"date", "installed"}):
        notes = _guess_age(columns, "age") if "meter" not in columns.roles else []
        if "age" not in columns.roles and "meter" not in columns.roles:
            columns.give("date", columns.best("date", "failed_on"))
        return notes
    notes = _guess_date(columns)
    if "date" in columns.roles:
        ends = ("restored", "end") if columns.means(columns.roles["date"], "start", "failed_on") else ("restored",)
        columns.give("restored", columns.best(*ends, test=columns.is_date))
    columns.give("installed", columns.best("installed", test=columns.is_date))
    return notes


def _guess_date(columns: Columns) -> list[Note]:
    """A failure date is the best date, unless it is kept only for some of the rows."""
    others = columns.free(lambda place: columns.is_date(place) and not columns.means(place, "installed"))
    found = list(dict.fromkeys(columns.ranked("failed_on", "date", "start", test=columns.is_date) + others))
    if not found or not columns.is_open("date"):
        return []
    filled = list(map(columns.filled, found))
    columns.give("date", next(place for place, count in zip(found, filled) if count >= 0.9 * max(filled)))
    chosen, headers = columns.roles["date"], columns.table.headers
    if rivals := [shown(headers[p]) for p in found if p != chosen and not columns.means(p, "restored", "end")]:
        text = f"Events are dated by column {shown(headers[chosen])}, not {listed(rivals)}."
        return [_guessed(text, "date")]
    return []


_GUESSES = {
    Layout.LIVES: _guess_lives,
    Layout.INTERVALS: _guess_intervals,
    Layout.TWO_LISTS: _guess_lists,
    Layout.COUNTS: _guess_counts,
    Layout.SURVIVORS: _guess_survivors,
    Layout.SERVICE: _guess_service,
    Layout.EVENTS: _guess_events,
}


def _guess_labels(columns: Columns, layout: Layout) -> list[Note]:
    headers = columns.table.headers
    assets = columns.ranked("asset", test=columns.is_filled)
    if layout == Layout.EVENTS:
        fullest = max(map(columns.filled, assets), default=0)  # an order may name its location and no equipment
        assets.sort(key=lambda place: (columns.filled(place) < 0.7 * fullest, not columns.repeats(place)))
    columns.give("asset", *assets, columns.best("id", test=columns.repeats))
    columns.give("component", columns.best("component", test=columns.is_filled))

    def is_named_failure(place: int) -> bool:
        return notions(headers[place]).get("status") == 1 and columns.table.kinds[place] == Kind.TEXT

    columns.give("mode", columns.best("mode", test=columns.is_filled), *columns.free(is_named_failure))
    if layout != Layout.EVENTS or "component" in columns.roles:
        return []

    def looks_like_ids(place: int) -> bool:
        names = sample(columns.table.columns[place])
        is_short = all(len(name) < 25 and (len(name) < 4 or re.search(r"\d", name)) for name in names)
        is_text = columns.table.kinds[place] == Kind.TEXT or (place == 0 and all(map(str.isdigit, names)))
        return (
            bool(names)
            and is_text
            and (is_short or place == 0)
            and columns.repeats(place)
            and not notions(headers[place])
        )

    if columns.give("asset", *columns.free(looks_like_ids)):
        text = f"Column {shown(headers[columns.roles['asset']])} was taken to name the asset."
        return [_guessed(text, "asset")]
    return []


def _guess_outlay(columns: Columns) -> None:
    def has_amounts(place: int) -> bool:
        cells = sample(columns.table.columns[place])
        return not columns.is_date(place) and 2 * sum(is_number(without_currency(c)) for c in cells) > len(cells)

    for role in OUTLAY_ROLES:
        columns.give(role, columns.best(role, test=has_amounts))


def _guess_times_of_day(columns: Columns) -> None:
    """A time of day belongs to the date whose header it echoes, or else to the date beside it."""
    headers = columns.table.headers
    dated = {role: columns.roles[role] for role in DATE_ROLES if role in columns.roles}

    def is_time_of_day(place: int) -> bool:
        if re.search(r"down ?time|duration|dauer|duree|hours|labou?r|repair time", plain_words(headers[place])):
            return False
        if columns.table.kinds[place] == Kind.NUMBER and columns.means(place, "clock"):
            return all(
                re.fullmatch(r"0([.,]\d+)?|\d[.,]\d+[eE]-\d+|[0-2]?\d[0-5]\d([0-5]\d)?", name)
                for name in sample(columns.table.columns[place])
            )
        return columns.table.kinds[place] == Kind.CLOCK

    def side(place: int) -> set[str]:
        return set(re.findall(r"start|end|fail|rest|report|notif|creat|begin|finish", headers[place].casefold()))

    dates = {*dated.values(), *columns.free(columns.is_date)}
    for place in columns.free(is_time_of_day) if dated else ():
        owner = min(dates, key=lambda date: (not side(date) & side(place), date > place, abs(date - place)))
        for role in (role for role, date in dated.items() if date == owner):
            columns.give(f"{role}_time", place)
