"""Every choice made in reading a file, as one value that can be saved and used on next month's export."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, fields, replace
from pathlib import Path
from typing import Any

from engine.base.errors import InputError
from engine.base.notes import Cure
from engine.base.text import fold, shown
from engine.reading.cells.units import duration, unit_named
from engine.reading.labelling.rules import NO_RULES, Rules
from engine.reading.recipes.options import MEANINGS, OPTIONS, as_pairs, as_text, as_values, typed_values
from engine.reading.recipes.roles import ROLES, UNUSED

FORMAT, VERSION = "bathtub-recipe", 2

LAST = "last"  # for `until`: each asset ends at its own last record
_MOST_BYTES = 50_000_000
TESTS = ("equals", "contains", "between")

Pairs = tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class Filter:
    """Drops the rows that pass the test or, with `keep`, all the others.

    `equals` and `contains` pass on any of `values`. `between` takes the first and the last date; either may be empty.
    """

    header: str
    test: str
    values: tuple[str, ...]
    keep: bool = False

    def __post_init__(self) -> None:
        _check_choice("A filter's test", self.test, TESTS)
        if self.test == "between" and len(self.values) != 2:
            raise InputError(f"The date range on {shown(self.header)} needs a first and a last date.")

    def __str__(self) -> str:
        values = " or ".join(shown(value) for value in self.values)
        if self.test == "between":
            values = " ".join(f"{word} {value}" for word, value in zip(("from", "to"), self.values) if value)
        verb = "contains" if self.test == "contains" else "is"
        return f"{'only' if self.keep else 'not'} where {self.header} {verb} {values}"


@dataclass(frozen=True)
class Recipe:
    """What is left empty is worked out from the file, or asked."""

    columns: Pairs = ()  # (role, header). A file uses the header that it has; an empty header forbids a guess
    failure: tuple[str, ...] = ()
    renewal: tuple[str, ...] = ()
    meanings: Pairs = ()  # (code, one of MEANINGS)
    filters: tuple[Filter, ...] = ()
    since: str = ""
    until: str = ""  # a date, an age, or "last"
    merge: str = ""
    unit: str = ""
    downtime_unit: str = ""
    duplicates: str = ""
    clock: str = "calendar"
    date_order: str = ""
    decimal: str = ""
    sheet: str = ""  # several titles are parted by colons
    encoding: str = ""
    hidden_rows: str = ""
    error_cells: str = ""
    swapped_dates: str = ""
    returns: str = ""
    by: str = ""
    labels: Rules = NO_RULES  # for components and modes from free text
    names: Pairs = ()  # (an asset's name as written, the assets that it stands for, parted by commas)
    exact_names: bool = False
    retired: Pairs = ()  # (asset, date or age). With neither, at its last record
    all_positions: bool = False
    renewals: tuple[str, ...] = ()  # the files and sheets that list only renewals
    each_file: str = ""
    rules: int = VERSION  # 1 reads as release 1.0 did, so that what it saved keeps its lives
    headers: tuple[str, ...] = ()  # of the files that it was made for

    def __post_init__(self) -> None:
        for role, _ in self.columns:
            _check_choice("A column's role", role, (*ROLES, UNUSED))
        for _, meaning in self.meanings:
            _check_choice("A code's meaning", meaning, MEANINGS)
        for name, option in OPTIONS.items():
            if option.choices and name != "rules":
                _check_choice(
                    f"The {name.replace('_', ' ')}", getattr(self, name), (getattr(Recipe, name), *option.choices)
                )
        if both := set(map(fold, self.failure)) & set(map(fold, self.renewal)):
            raise InputError(f"{shown(min(both))} cannot be both a failure and a renewal.")
        if self.merge:
            duration(self.merge)

    @property
    def is_old(self) -> bool:
        return self.rules < VERSION

    def headers_of(self, role: str) -> list[str]:
        return [header for named, header in self.columns if named == role]

    def suits(self, headers: Iterable[str]) -> bool:
        """Whether it was made for files with these headers, in any order."""
        return bool(self.headers) and set(map(fold, headers)) == set(map(fold, self.headers))

    def to_dict(self) -> dict[str, Any]:
        return {"format": FORMAT, "version": VERSION, **asdict(self), "labels": self.labels.to_saved()}

    def to_json(self) -> str:
        return json.dumps(self.to_dict(), indent=2, ensure_ascii=False) + "\n"

    @classmethod
    def from_dict(cls, saved: object) -> Recipe:
        if not isinstance(saved, dict) or saved.get("format") != FORMAT or not isinstance(saved.get("version"), int):
            raise InputError("This is not a Bathtub recipe.")
        if saved["version"] > VERSION:
            raise InputError("This recipe was saved by a newer Bathtub. Update Bathtub to use it.")
        choices = {name: value for name, value in saved.items() if name not in ("format", "version")}
        if unknown := choices.keys() - {field.name for field in fields(cls)}:
            raise InputError(f"The recipe is damaged: it has an unknown entry {shown(min(unknown))}.")
        choices.setdefault("rules", min(max(saved["version"], 1), VERSION))
        return cls(**{name: _restored(name, value) for name, value in choices.items()})

    @classmethod
    def from_json(cls, text: str | bytes) -> Recipe:
        try:
            saved = json.loads(text)
        except (ValueError, RecursionError) as error:
            raise InputError("This is not a Bathtub recipe, or it is damaged.") from error
        return cls.from_dict(saved)

    @classmethod
    def from_path(cls, path: str | os.PathLike[str]) -> Recipe:
        try:
            with Path(path).open("rb") as file:
                return cls.from_json(file.read(_MOST_BYTES))
        except OSError as error:
            raise InputError(f"The recipe {path} cannot be read: {error.strerror or error}.") from error

    @classmethod
    def from_options(cls, recipe: Recipe | str | os.PathLike[str] | None = None, **options: Any) -> Recipe:
        """From options named as the command's flags, laid over a saved `recipe`.

        Lists may be lists or `"A,B"`. `column`, `meaning` and the filters may be mappings or `"KEY=VALUE"` strings.
        """
        base = recipe if isinstance(recipe, Recipe) else cls.from_path(recipe) if recipe else cls()
        given = {name: value for name, value in options.items() if value is not None}
        changes: dict[str, Any] = {"filters": base.filters}
        for name, value in given.items():
            if name in _FILTER_OPTIONS:
                test, keep = _FILTER_OPTIONS[name]
                added = (Filter(header, test, as_values(values), keep) for header, values in as_pairs(name, value))
                changes["filters"] += tuple(added)
            elif name == "column":
                changes["columns"] = _columns(base.columns, value)
            elif name == "meaning":
                added_meanings = ((code, as_text(meaning).lower()) for code, meaning in as_pairs(name, value))
                changes["meanings"] = (*base.meanings, *added_meanings)
            elif name in ("failure", "renewal"):
                changes[name] = as_values(value)
            elif name == "name":
                meant = ((written, typed_values(as_values(own or ""), ",")) for written, own in as_pairs(name, value))
                changes["names"] = _updated(base.names, meant)
            elif name == "retired":
                changes[name] = _updated(base.retired, _retired(value))
            elif name == "renewals":
                changes[name] = (*base.renewals, *as_values([value] if isinstance(value, str) else value))
            elif name in _SWITCHES:
                changes[name] = as_text(value).lower() not in ("false", "no", "0")  # a bare flag has no value
            elif name == "rules":
                _check_choice("The rules", as_text(value), OPTIONS[name].choices)
                changes[name] = int(value)
            elif name == "labels":
                changes[name] = Rules.from_option(value)
            elif name == "sheet" and isinstance(value, list | tuple):
                changes[name] = ":".join(map(as_text, value))
            elif name == "unit":
                changes[name] = unit_named(as_text(value)) or as_text(value)
            elif name in OPTIONS:
                changes[name] = as_text(value)
            else:
                raise InputError(f"There is no reading option {shown(name)}.")
        if "failure" in changes and "meaning" not in given:  # a new list of failures replaces the saved one
            changes["meanings"] = tuple(pair for pair in base.meanings if pair[1] != "failure")
        return replace(base, **changes)

    def cured(self, cure: Cure) -> Recipe:
        """As if the cure's flag had been added."""
        return Recipe.from_options(self, **{cure.option: cure.value})


_SWITCHES = tuple(name for name, option in OPTIONS.items() if not (option.form or option.choices))
_FILTER_OPTIONS = {"exclude": ("equals", False), "only": ("equals", True)}


def _check_choice(subject: str, value: str, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise InputError(
            f"{subject} cannot be {shown(value)}. Choose from {', '.join(dict.fromkeys(filter(None, choices)))}."
        )


def _restored(name: str, value: Any) -> Any:
    """A saved entry as the field holds it. Recipes are edited by hand, so nothing is taken on trust."""

    def texts(items: Any) -> tuple[str, ...]:
        if not isinstance(items, list | tuple) or not all(isinstance(item, str) for item in items):
            raise TypeError
        return tuple(items)

    if name == "labels":
        return Rules.from_saved(value)
    try:
        if name == "rules":
            return {1: 1, VERSION: VERSION}[value]
        if name in _SWITCHES:
            return {False: False, True: True}[value]
        if name in ("columns", "meanings", "names", "retired"):
            return tuple((key, item) for key, item in map(texts, value))
        if name == "filters":
            named = ((texts([f["header"], f["test"]]), texts(f["values"]), f.get("keep") is True) for f in value)
            return tuple(Filter(header, test, values, keep) for (header, test), values, keep in named)
        return texts(value) if name in ("failure", "renewal", "renewals", "headers") else texts([value])[0]
    except (TypeError, ValueError, KeyError) as error:
        raise InputError(f"The recipe is damaged: its entry {shown(name)} cannot be read.") from error


def _updated(saved: Pairs, given: Iterable[tuple[str, str]]) -> Pairs:
    return tuple({fold(name): (name, value) for name, value in (*saved, *given)}.values())


def _retired(given: Any) -> list[tuple[str, str]]:
    if isinstance(given, Mapping):
        return [(name, as_text(when or "")) for name, when in as_pairs("retired", given)]
    lists = [given] if isinstance(given, str) else given
    parted = (item.partition("=") for items in lists for item in as_values(items) if item)
    return [(name.strip(), when.strip()) for name, _, when in parted]


def _columns(saved: Pairs, given: Any) -> Pairs:
    named = [
        (role.lower(), as_text(header))
        for role, headers in as_pairs("column", given)
        for header in (headers if isinstance(headers, list | tuple) else [headers or ""])
    ]
    given_roles, headers = {role for role, _ in named}, {fold(header) for _, header in named if header}
    return (*(pair for pair in saved if pair[0] not in given_roles and fold(pair[1]) not in headers), *named)
