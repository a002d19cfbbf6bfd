"""The rows of all files as one list, read role by role, with a record of what becomes of each."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.base.arrays import Floats, Ints, Mask
from engine.base.errors import InputError
from engine.base.notes import Cure, Note
from engine.base.text import listed, shown
from engine.data.lives import Places
from engine.data.text_column import TextColumn
from engine.reading.ambiguities import Question
from engine.reading.cells.clocks import has_own_times, read_clocks
from engine.reading.cells.date_order import ORDER_NAMES, one_date, settle_order
from engine.reading.cells.dates import Dates, parse_dates
from engine.reading.cells.numbers import Numbers, parse_numbers
from engine.reading.cells.units import DAY, factor, unit_in_header
from engine.reading.guessing.columns import Mapped
from engine.reading.ledger import Fate, Ledger
from engine.reading.recipes.recipe import Recipe
from engine.reading.recipes.roles import DATE_ROLES, OUTLAY_ROLES, TEXT_ROLES
from engine.reading.rows.date_cells import dates_at

NO_CLOCK = "not a time of day"


@dataclass(frozen=True, eq=False)
class Moments:
    seconds: Floats  # NaN where missing or unreadable
    unreadable: Mask
    bad_clock: Mask  # the date is sound, and its time of day is not
    role: str

    def leave_out(self, rows: "Rows", reason: str) -> None:
        """Each row is told of by the cell that is at fault."""
        rows.leave_out(self.bad_clock, NO_CLOCK, f"{self.role}_time")
        rows.leave_out(self.unreadable, reason, self.role)


class Rows:
    """A row is `open` until a fate is recorded for it. Those still open at the end were used."""

    def __init__(self, files: Sequence[Mapped], recipe: Recipe, is_log: bool = False) -> None:
        self.files, self.recipe, self.is_log = files, recipe, is_log
        self.code_role = "event" if is_log else "status"
        self.by = ""  # the one of `labels` that the lives are split by
        self.times: Floats | None = None  # when each row of a log happened, once that is read
        self.notes = [note for file in files for note in (*file.table.notes, *file.notes)]
        self.account: list[str] = []
        self._lengths = [len(file.table) for file in files]
        self.open = np.ones(len(self), dtype=bool)
        self.of_renewals = self.of_files(lambda file: file.renewals)
        names = TextColumn.joined([TextColumn.filled(len(file.table), file.table.name) for file in files])
        self.places = Places(names, np.concatenate([file.table.rows for file in files]).astype(np.int32))
        self._fates = np.zeros(len(self), dtype=np.int8)
        self._reason_codes, self._reasons = np.zeros(len(self), dtype=np.int32), [""]
        self._cell_codes, self._cells = np.zeros(len(self), dtype=np.int32), [""]
        self._orders: list[str] | None = None

    def __len__(self) -> int:
        return sum(self._lengths)

    @property
    def is_sound(self) -> Mask:
        """Neither left out nor excluded."""
        return self._fates < Fate.EXCLUDED

    @property
    def is_left_out(self) -> Mask:
        return np.equal(self._fates, Fate.LEFT_OUT)

    @property
    def is_ignored(self) -> Mask:
        return np.equal(self._fates, Fate.IGNORED)

    def of_files(self, test: Callable[[Mapped], bool]) -> Mask:
        return np.repeat(list(map(test, self.files)), self._lengths)

    def has(self, role: str) -> bool:
        return any(role in file.roles for file in self.files)

    def having(self, role: str) -> Mask:
        """The rows whose file has the role."""
        return self.of_files(lambda file: role in file.roles)

    def header(self, role: str) -> str:
        return next(file.header(role) for file in self.files if role in file.roles)

    def headers(self, role: str) -> list[str]:
        """Of all the role's columns, in every file."""
        return list(dict.fromkeys(header for file in self.files for header in file.headers(role)))

    def cells(self, role: str) -> TextColumn:
        return TextColumn.joined([file.cells(role) for file in self.files])

    def cells_under(self, header: str) -> TextColumn:
        found = ((file.table, file.table.find(header)) for file in self.files)
        return TextColumn.joined([TextColumn.filled(len(t)) if at is None else t.columns[at] for t, at in found])

    @cached_property
    def labels(self) -> dict[str, TextColumn]:
        """The text roles, and every column that does not make the lives."""
        labels = {role: self.cells(role) for role in TEXT_ROLES if self.has(role)}
        for file in self.files:
            taken = {place for role, place in file.roles.items() if role not in OUTLAY_ROLES}
            taken.update(file.more.get("time", ()))
            for place, header in enumerate(file.table.headers):
                if place not in taken and header not in labels:
                    labels[header] = self.cells_under(header)
        return labels

    def unit_of(self, *roles: str) -> str:
        """The unit that the headers give, if any."""
        headers = (header for file in self.files for role in roles for header in file.headers(role))
        return next(filter(None, map(unit_in_header, headers)), "")

    def numbers(
        self, role: str, bare_unit: str = "", unit: str = "", tidied: Callable[[TextColumn], TextColumn] | None = None
    ) -> Numbers:
        """In `unit`, or else in the first that is found. Cells under a header without a unit are in `bare_unit`."""
        parts = []
        for file in self.files:
            column, header = file.cells(role), next(iter(file.headers(role)), "")
            column = tidied(column) if tidied else column
            own_unit = unit_in_header(header) or bare_unit
            parts.append(parse_numbers(column, header, file.table.separator, self.recipe.decimal, own_unit))
            self.notes += parts[-1].notes
        unit = unit or next((part.unit for part in parts if part.unit), "")
        with np.errstate(over="ignore"):
            values = np.concatenate([part.values * factor(part.unit, unit) for part in parts])
        masks = (np.concatenate([getattr(part, name) for part in parts]) for name in ("unreadable", "above", "below"))
        return Numbers(values, next(masks), next(masks), next(masks), unit)

    @cached_property
    def _dates(self) -> list[dict[str, Dates]]:
        return [
            {
                role: dates_at(file.table, file.roles[role], self.recipe, self.notes, role in ("installed", "start"))
                for role in DATE_ROLES
                if role in file.roles
            }
            for file in self.files
        ]

    @property
    def date_orders(self) -> list[str]:
        """Of each file. One that does not settle its own follows the others."""
        if self._orders is None:
            outcomes: list[str | Question] = []
            for file, dates in zip(self.files, self._dates):
                try:
                    outcomes.append(
                        settle_order(file.table.name, list(dates.values()), self.recipe.date_order) if dates else ""
                    )
                except Question as question:
                    outcomes.append(question)
            self._orders = [self._followed(file, outcome, outcomes) for file, outcome in zip(self.files, outcomes)]
        return self._orders

    def _followed(self, file: Mapped, outcome: str | Question, outcomes: list[str | Question]) -> str:
        if isinstance(outcome, str):
            return outcome
        alike = {
            o
            for f, o in zip(self.files, outcomes)
            if o and isinstance(o, str) and f.table.headers == file.table.headers
        }
        if len(alike) != 1:
            raise outcome
        order = alike.pop()
        self.note(
            "date-order", f"The dates in {file.table.name} were read {ORDER_NAMES[order]}, like the other files'."
        )
        return order

    @property
    def date_order(self) -> str:
        """The one order that the files have, if they have one."""
        orders = set(self.date_orders) - {""}
        return orders.pop() if len(orders) == 1 else self.recipe.date_order

    def typed_date(self, text: str, subject: str) -> float:
        return one_date(text, subject, self.date_order)

    def dates(self, role: str) -> Moments:
        seconds, unreadable, bad_clock, zoned = [], [], [], []
        for file, dates, order in zip(self.files, self._dates, self.date_orders):
            found = dates.get(role) or parse_dates(TextColumn.filled(len(file.table)))
            values, codes = _in_order(found, order), found.column.codes
            is_dated = ~np.isnan(values)
            if f"{role}_time" in file.roles:
                values = self._with_clock(file, role, values)
            bad_clock.append(is_dated & np.isnan(values))
            seconds.append(values)
            unreadable.append(np.isnan(values) & ~found.missing[codes])
            zoned.append(found.zoned[codes][~np.isnan(values)])
        if 0 < np.concatenate(zoned).sum() < sum(map(len, zoned)):
            text = (
                f"Only some times in column {shown(self.header(role))} give a time zone. The others were read as UTC."
            )
            self.note("time-zones", text, warning=True)
        return Moments(np.concatenate(seconds), np.concatenate(unreadable), np.concatenate(bad_clock), role)

    def _with_clock(self, file: Mapped, role: str, dates: Floats) -> Floats:
        """A full timestamp keeps its own time, so a column of other times cannot be what it was named as."""
        clocks, header = read_clocks(file.cells(f"{role}_time"), self.recipe.is_old), shown(file.header(f"{role}_time"))
        joined = np.where(clocks.is_unreadable, np.nan, dates // DAY * DAY + np.nan_to_num(clocks.seconds))
        if clocks.remark:
            self.account.append(f"In column {header}, {clocks.remark}.")
        if self.recipe.is_old or not has_own_times(dates):
            return joined
        has_time = dates % DAY > 0
        if (differ := has_time & (np.abs(dates % DAY - clocks.seconds) >= 60)).any():
            stamp, clock = (shown(file.cells(own)[int(differ.argmax())]) for own in (role, f"{role}_time"))
            text = f"Column {shown(file.header(role))} has its own times, as in {stamp}, where {header} has {clock}."
            raise InputError(text, (Cure("keep the dates' own times", "column", f"{role}_time="),))
        return np.where(has_time, dates, joined)

    def dates_under(self, header: str) -> Floats:
        """Any column as dates, for a filter."""
        parts = []
        for file, order in zip(self.files, self.date_orders):
            place = file.table.find(header)
            blank = TextColumn.filled(len(file.table))
            found = parse_dates(blank) if place is None else dates_at(file.table, place, self.recipe, self.notes)
            parts.append(_in_order(found, order or settle_order(file.table.name, [found], "")))
        return np.concatenate(parts)

    def note(self, code: str, text: str, warning: bool = False, *cures: Cure) -> None:
        self.notes.append(Note(code, text, warning, cures))

    def record(self, rows: Mask | Ints, fate: Fate, reason: str, about: str | TextColumn = "") -> None:
        """Settles those of `rows` that are still open. `about` is the role, or the column, that the reason quotes."""
        chosen = np.flatnonzero(rows & self.open) if rows.dtype == bool else rows[self.open[rows]]
        if not len(chosen):
            return
        if reason not in self._reasons:
            self._reasons.append(reason)
        self.open[chosen], self._fates[chosen], self._reason_codes[chosen] = False, fate, self._reasons.index(reason)
        if about != "":
            quoted = (self.cells(about) if isinstance(about, str) else about).take(chosen).compact()
            self._cell_codes[chosen] = quoted.codes + len(self._cells)
            self._cells += quoted.names

    def leave_out(self, rows: Mask | Ints, reason: str, about: str = "") -> None:
        self.record(rows, Fate.LEFT_OUT, reason, about)

    def ledger(self) -> Ledger:
        reasons = TextColumn(self._reason_codes, tuple(self._reasons))
        skipped = tuple(entry for file in self.files for entry in file.table.skipped)
        return Ledger(self.places, self._fates, reasons, TextColumn(self._cell_codes, tuple(self._cells)), skipped)

    def refusal(self, advice: str = "", *cures: Cure) -> InputError:
        """For when no life came of the rows: says what became of them."""
        ledger = self.ledger()
        fates = [f"{count:,} {fate.label}" for fate, count in ledger.counts.items() if count and fate == Fate.USED]
        for fate in (fate for fate in Fate if fate != Fate.USED and ledger.counts[fate]):
            example = next(ledger.entries(fate))
            fates.append(f"{ledger.counts[fate]:,} {fate.label} (row {example.row}: {example.reason})")
        names = listed(file.table.name for file in self.files)
        return InputError(f"No lives came of the rows of {names}: {'; '.join(fates)}. {advice}".strip(), cures)


def _in_order(dates: Dates, order: str) -> Floats:
    return dates.readings[order or "dmy"][dates.column.codes]
