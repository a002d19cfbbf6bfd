"""Finding the column of a table that best fits a notion, by its header and its content."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from engine.base.notes import Note
from engine.base.text import fold, plain_words
from engine.data.text_column import TextColumn
from engine.reading.cells.clocks import has_own_times
from engine.reading.cells.dates import parse_dates
from engine.reading.cells.kinds import Kind, sample
from engine.reading.cells.units import unit_in_header
from engine.reading.cells.vocabulary import code_key, flag_meanings, is_flag, joint_meanings, notions, plain_meaning
from engine.reading.files.table import Table
from engine.reading.recipes.recipe import Recipe
from engine.reading.recipes.roles import DATE_ROLES, OUTLAY_ROLES, ROLES, TEXT, UNUSED

Test = Callable[[int], bool]
_MOST_CODES = 500
_SEVERAL = ("asset", "component", "time", "cost")  # the roles that several columns may have
_CALENDAR = ("year", "jahr", "annee", "ano", "month", "monat", "mois", "mes", "week", "day", "tag", "jour", "dia")
_DATED = ("date", "failed_on", "restored", "installed", "removed")


@dataclass(frozen=True, eq=False)
class Mapped:
    """A table, and the place of the column that has each role."""

    table: Table
    roles: dict[str, int]
    renewals: bool = False
    notes: tuple[Note, ...] = ()
    more: Mapping[str, Sequence[int]] = field(default_factory=dict)  # further columns of a role that takes several

    @property
    def is_register(self) -> bool:
        """A list of assets and their install dates, to go with a log."""
        return "installed" in self.roles and "date" not in self.roles

    def header(self, role: str) -> str:
        place = self.place(role)
        assert place is not None
        return self.table.headers[place]

    def headers(self, role: str) -> list[str]:
        return [self.table.headers[place] for place in self._places(role)]

    def place(self, role: str) -> int | None:
        """`time=HEADER` stands for one of the role's several columns."""
        return self.table.find(role.partition("=")[2]) if "=" in role else self.roles.get(role)

    def cells(self, role: str) -> TextColumn:
        """Blank if no column has the role. The parts of a name are joined."""
        columns = [self.table.columns[place] for place in self._places(role)]
        return TextColumn.zipped(columns) if columns else TextColumn.filled(len(self.table))

    def _places(self, role: str) -> list[int]:
        return [] if (place := self.place(role)) is None else [place, *self.more.get(role, ())]


def named_places(table: Table, header: str) -> list[int]:
    """The column with that header, or the several of `A+B`."""
    places = [table.find(header)] if table.find(header) is not None else list(map(table.find, header.split("+")))
    return [] if None in places else [place for place in places if place is not None]


class Columns:
    """A table's columns, by place, and the roles given to them so far."""

    def __init__(self, table: Table, recipe: Recipe) -> None:
        self.table, self.recipe = table, recipe
        self.roles: dict[str, int] = {}
        self.more: dict[str, list[int]] = {}
        self.surplus: dict[int, str] = {}  # named for a role that takes one column, and has it
        self._forbidden = {role for role, header in recipe.columns if not header}
        if self._forbidden & {"event", "status"}:
            self._forbidden |= {"event", "status"}
        if recipe.is_old and recipe.headers and set(map(fold, table.headers)) <= set(map(fold, recipe.headers)):
            self._forbidden |= set(ROLES) - OUTLAY_ROLES.keys()  # it lists every role that release 1.0 found
        self._unused = {table.find(header) for role, header in recipe.columns if role in (UNUSED, TEXT)}
        for role, header in recipe.columns:
            for place in named_places(table, header) if role not in (UNUSED, TEXT) else ():
                self._name(role, place)

    def _name(self, role: str, place: int) -> None:
        if self.table.kinds[place] == Kind.CLOCK:
            role = "date" if role == "time" and self.recipe.headers_of("date") else role
            role = f"{role}_time" if role in DATE_ROLES else role
        if self.roles.setdefault(role, place) == place or self.recipe.is_old:
            return
        if role in _SEVERAL:
            self.more[role] = list(dict.fromkeys([*self.more.get(role, ()), place]))
        else:
            self.surplus[place] = role

    def free(self, test: Test = lambda place: True) -> list[int]:
        taken = {*self.roles.values(), *self._unused, *(place for own in self.more.values() for place in own)}
        return [place for place in range(len(self.table.headers)) if place not in taken and test(place)]

    def best(self, *wanted: str, test: Test = lambda place: True) -> int | None:
        """The free column whose header is surest to mean the first notion that any means."""
        return next(iter(self.ranked(*wanted, test=test)), None)

    def ranked(self, *wanted: str, test: Test = lambda place: True) -> list[int]:
        ranks = [
            (order, found[notion], place)
            for place in self.free()
            for order, notion in enumerate(wanted)
            if notion in (found := notions(self.table.headers[place]))
        ]
        return [place for place in dict.fromkeys(place for *_, place in sorted(ranks)) if test(place)]

    def is_open(self, role: str) -> bool:
        return role not in self.roles and role not in self._forbidden

    def give(self, role: str, *candidates: int | None) -> bool:
        """Gives the role to the first candidate, unless the recipe has settled it."""
        place = next((place for place in candidates if place is not None), None)
        if place is None or not self.is_open(role):
            return False
        self.roles[role] = place
        return True

    def means(self, place: int, *wanted: str) -> bool:
        return not notions(self.table.headers[place]).keys().isdisjoint(wanted)

    def is_filled(self, place: int) -> bool:
        return self.table.kinds[place] != Kind.EMPTY

    def filled(self, place: int) -> int:
        return int(np.count_nonzero(self.table.columns[place].is_written()))

    def is_text(self, place: int) -> bool:
        return self.table.kinds[place] == Kind.TEXT

    def is_tally(self, place: int) -> bool:
        return self.is_number(place) and not (is_flag(self.codes(place)) and self.means(place, "status"))

    def is_whole(self, place: int) -> bool:
        return all(re.fullmatch(r"\d+([.,]0)?", cell) for cell in sample(self.table.columns[place]))

    def has_own_times(self, place: int) -> bool:
        """Whether its dates are full timestamps."""
        return has_own_times(parse_dates(TextColumn.of(sample(self.table.columns[place]))).readings["dmy"])

    def is_calendar(self, place: int) -> bool:
        """A calendar year, or the month, week or day beside one."""
        words = [plain_words(header) for header in self.table.headers]
        years = (sample(column) for word, column in zip(words, self.table.columns) if word in _CALENDAR[:4])
        return words[place] in _CALENDAR and any(all(re.fullmatch(r"(19|20)\d\d", y) for y in some) for some in years)

    def is_number(self, place: int) -> bool:
        return self.table.kinds[place] == Kind.NUMBER and not self.is_date(place)

    def is_number_or_empty(self, place: int) -> bool:
        return self.is_number(place) or not self.is_filled(place)

    def is_amount(self, place: int) -> bool:
        """Numbers that are neither a flag nor a numbering of the rows."""
        return self.is_number(place) and not is_flag(self.codes(place)) and not self.is_numbering(place)

    def is_numbering(self, place: int) -> bool:
        cells = self.table.columns[place].take(slice(50)).tolist()
        return len(cells) > 3 and any(cells == [str(first + n) for n in range(len(cells))] for first in (0, 1))

    def is_date(self, place: int) -> bool:
        return place in self._dates

    def is_date_or_empty(self, place: int) -> bool:
        return self.is_date(place) or not self.is_filled(place)

    @cached_property
    def _dates(self) -> set[int]:
        """Bare numbers are dates only under a header that says so."""
        found = set()
        has_assets = any("asset" in notions(header) for header in self.table.headers)
        for place, (header, kind) in enumerate(zip(self.table.headers, self.table.kinds)):
            says_date = self.means(place, *_DATED) or re.search(r"date|datum|fecha", plain_words(header))
            may_be_serial = (says_date or (has_assets and self.means(place, "start", "end"))) and not unit_in_header(
                header
            )
            if kind == Kind.DATE or (kind == Kind.NUMBER and may_be_serial and self.reads_as_dates(place)):
                found.add(place)
        return found

    def reads_as_dates(self, place: int) -> bool:
        dates = parse_dates(TextColumn.of(sample(self.table.columns[place])))
        return bool(np.mean(~np.isnan(dates.readings["dmy"]) | dates.missing) > 0.8) if len(dates.missing) else False

    def codes(self, place: int) -> set[str]:
        """The keys of the column's values; none, if there are too many for them to be codes."""
        column = self.table.columns[place]
        used = np.flatnonzero(column.counts())
        return set() if len(used) > _MOST_CODES else {code_key(column.names[code]) for code in used.tolist()} - {""}

    def meanings(self, place: int) -> list[str]:
        """Of each code, as far as plain words and the header settle it."""
        codes = self.codes(place)
        flags = flag_meanings(self.table.headers[place], codes) | joint_meanings(self.table.headers[place], codes)
        # Descriptions such as "Seal failure" make a column of codes only if every one is understood.
        phrases = all(map(plain_meaning, codes))
        meanings = (flags.get(code) or plain_meaning(code, phrases) for code in codes)
        return [
            "failure" if meaning in ("repair", "failed-before", "failed-between") else meaning for meaning in meanings
        ]

    def repeats(self, place: int | None) -> bool:
        if place is None:
            return False
        column = self.table.columns[place]
        if any(fold(column.names[code]) for code in np.flatnonzero(column.counts() > 1)[:50].tolist()):
            return True
        return bool((column.take(slice(2_000)).compact().folded().counts()[1:] > 1).any())
