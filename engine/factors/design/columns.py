"""The columns of a file as factors: the value that each life had while it ran."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.errors import InputError
from engine.base.progress import checkpoint
from engine.base.text import fold, listed, natural_order, shown
from engine.data.history import History
from engine.data.lives import Lives
from engine.data.text_column import TextColumn
from engine.reading.cells.numbers import Numbers, is_number, parse_numbers
from engine.reading.reading import Reading
from engine.reading.recipes.roles import UNUSED

OUTCOMES = ("event", "status", "mode")  # they say how a life ended, so they cannot explain it
MOST_LEVELS = 60  # of a category
_WITH_UNIT = re.compile(r"\s*([-+−]?[0-9][0-9.,]*)\s*([^\s0-9.,][^0-9]{0,7})")


@dataclass(frozen=True, eq=False)
class Column:
    header: str
    text: TextColumn  # folded, with an entry for each life
    decimal: str = ""
    from_first_row: bool = False  # a log's column that changes from row to row

    @cached_property
    def names(self) -> list[str]:
        return list(self.text.names[1:])

    @cached_property
    def is_numbers(self) -> bool:
        return all(map(is_number, self.text.names[1:200])) and not np.isnan(self.numbers[1:]).any()

    @property
    def is_serial(self) -> bool:
        """Whole numbers that never repeat, as those of work orders."""
        unique = len(self.names) > max(0.95 * np.count_nonzero(self.text.codes), 10)
        return unique and self.is_numbers and bool((self.numbers[1:] % 1 == 0).all())

    @cached_property
    def unit(self) -> str:
        """What follows the number in every cell, as in `85 °C`."""
        found = [_WITH_UNIT.fullmatch(name) for name in self.names[: 10 * MOST_LEVELS]]
        units = {match[2].strip() if match else "" for match in found}
        return units.pop() if len(units) == 1 else ""

    @cached_property
    def parsed(self) -> Numbers:
        names = [name.removesuffix(self.unit) for name in self.text.names] if self.unit else self.text.names
        return parse_numbers(TextColumn(np.arange(len(names)), names), self.header, "", self.decimal)

    @cached_property
    def numbers(self) -> Floats:
        """For each of the text's names; NaN for what is no number."""
        found = self.parsed
        return np.where(found.above | found.below | np.isinf(found.values), np.nan, found.values)

    @property
    def levels(self) -> list[str]:
        """In the order in which they are shown."""
        if self.is_numbers:
            return [self.text.names[code] for code in np.argsort(self.numbers)[:-1].tolist()]
        return sorted(self.names, key=natural_order)


class Offer(NamedTuple):
    """A column that could be a factor, for a form."""

    header: str
    is_numbers: bool = False
    levels: tuple[str, ...] = ()  # none where they are too many
    summary: str = ""


@dataclass(frozen=True, eq=False)
class Columns:
    """The lives' labels, found by their headers or their roles."""

    lives: Lives
    roles: Mapping[str, str] = field(default_factory=dict)  # by header
    decimal: str = ""
    history: History | None = None

    @classmethod
    def of(cls, lives: Lives, reading: Reading | None) -> Columns:
        if reading is None:
            return cls(lives)
        roles = {header: role for role, header in reading.recipe.columns if header and role != UNUSED}
        return cls(lives, roles, reading.recipe.decimal, reading.history)

    @property
    def headers(self) -> list[str]:
        """Of the columns that could explain a life."""
        by_role = {role: header for header, role in self.roles.items()}
        return [by_role.get(label, label) for label in self.lives.labels if label not in OUTCOMES]

    def only(self, headers: Iterable[str]) -> Columns:
        """These columns and what is read with them, to be sent to another process. An unknown header keeps them all."""
        try:
            kept = {"asset", "component", *map(self.label_of, headers)}
        except InputError:
            kept = set(self.lives.labels)
        labels = {label: column for label, column in self.lives.labels.items() if label in kept}
        history = self.history
        if history is not None:
            history = replace(
                history.bare(), columns={key: history.columns[key] for key in kept & set(history.columns)}
            )
        return replace(self, lives=replace(self.lives, labels=labels, origins=None), history=history)

    def offers(self) -> list[Offer]:
        offers = []
        for column in map(self.column, self.headers):
            checkpoint()
            few = len(column.names) <= MOST_LEVELS
            try:
                if len(column.names) > 1 and (few or column.is_numbers):
                    levels = column.levels
                    summary = f"{levels[0]} to {levels[-1]}" if column.is_numbers else listed(levels, 8)
                    offers.append(Offer(column.header, column.is_numbers, tuple(levels) if few else (), summary))
            except InputError as error:  # a doubt about its decimal mark, which is raised again once it is ticked
                offers.append(Offer(column.header, True, (), error.text))
        return offers

    def label_of(self, header: str) -> str:
        labels = {fold(name): role for name, role in self.roles.items()} | {
            fold(name): name for name in self.lives.labels
        }
        label = header if header in self.lives.labels else labels.get(fold(header))
        others = f"The columns that can be factors are: {listed(self.headers)}." if self.headers else ""
        others = others or "The data have no other column."
        if label is None:
            raise InputError(f"There is no column {shown(header)} to take as a factor. {others}")
        if label in OUTCOMES or label not in self.lives.labels:
            raise InputError(f"{shown(header)} is read as the {label.replace('_', ' ')}, so it is no factor. {others}")
        return label

    def column(self, header: str) -> Column:
        label = self.label_of(header)
        header = next((name for name in self.headers if fold(name) == fold(header)), header)
        lives, last = self.lives, self.lives.labels[label]
        history = self.history
        if lives.links is None or history is None or label in history.labels or label not in history.columns:
            return Column(header, last.folded(), self.decimal)
        both = TextColumn.joined([history.opening(lives, label), last]).folded()
        first, codes = both.codes[: len(lives)], both.codes.reshape(2, -1)
        owners = [lives.labels["asset"].folded().codes] if "asset" in lives.labels else []
        for owner in (*owners, lives.links.position):
            if (own := _one_each(owner, codes)) is not None:
                return Column(header, TextColumn(own, both.names).folded(), self.decimal)
        # The row that ends a life is written after it, and a running life has none.
        return Column(header, TextColumn(first, both.names).folded(), self.decimal, from_first_row=True)


def _one_each(owners: Ints, codes: Ints) -> Ints | None:
    """Each life's code, if no owner has two. `codes` has a row for each source, with 0 for a blank."""
    place = np.unique(owners, return_inverse=True)[1]
    own = np.zeros(place.max(initial=0) + 1, dtype=codes.dtype)
    np.maximum.at(own, place, codes.max(axis=0))
    return own[place] if ((codes == own[place]) | (codes == 0)).all() else None
