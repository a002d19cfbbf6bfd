"""Every choice made in reading a file, as one value that can be saved and used on next month's export."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, fields, replace
from datetime import date, timedelta
from typing import Any

from engine.base.errors import InputError
from engine.base.text import fold, shown
from engine.reading.cells.units import duration, unit_named
from engine.reading.files.source import Source

FORMAT, VERSION = "bathtub-recipe", 1

DATE_ROLES = ("date", "restored", "installed", "start", "end")
NUMBER_ROLES = ("time", "count", "entry", "lower", "upper", "failures", "suspensions", "survivors", "age", "meter")
TEXT_ROLES = ("asset", "component", "event", "status", "mode")
OUTLAY_ROLES = ("downtime", "cost")  # what an event cost. They do not move the lives
CODE_ROLES = ("event", "status")  # one role under two names
CLOCK_ROLES = tuple(f"{role}_time" for role in DATE_ROLES)  # the time of day, where it has a column of its own
ROLES = (*TEXT_ROLES, *DATE_ROLES, *NUMBER_ROLES, *OUTLAY_ROLES, *CLOCK_ROLES)
UNUSED = "unused"  # in place of a role: the column is to have none

MEANINGS = ("failure", "renewal", "install", "restored", "end", "suspension", "ignore", "none")
TESTS = ("equals", "contains", "between")
CHOICES = {"clock": ("calendar", "meter"), "date_order": ("", "dmy", "mdy", "ymd"), "decimal": ("", "point", "comma")}

Pairs = tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class Filter:
    """FailureMasses the rows that pass the test or, with `keep`, all the others.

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
    clock: str = "calendar"
    date_order: str = ""
    decimal: str = ""
    sheet: str = ""
    by: str = ""
    headers: tuple[str, ...] = ()  # of the files that it was made for

    def __post_init__(self) -> None:
        for role, _ in self.columns:
            _check_choice("A column's role", role, (*ROLES, UNUSED))
        for _, meaning in self.meanings:
            _check_choice("A code's meaning", meaning, MEANINGS)
        for name, choices in CHOICES.items():
            _check_choice(f"--{name.replace('_', '-')}", getattr(self, name), choices)
        if both := set(map(fold, self.failure)) & set(map(fold, self.renewal)):
            raise InputError(f"{shown(min(both))} cannot be both a failure and a renewal.")
        if self.merge:
            duration(self.merge)

    def headers_of(self, role: str) -> list[str]:
        return [header for named, header in self.columns if named == role]

    def suits(self, headers: Iterable[str]) -> bool:
        """Whether it was made for files with these headers, in any order."""
        return bool(self.headers) and set(map(fold, headers)) == set(map(fold, self.headers))

    def to_dict(self) -> dict[str, Any]:
        return {"format": FORMAT, "version": VERSION, **asdict(self)}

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
        return cls.from_json(Source.from_path(path).content)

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
                added = (Filter(header, test, _values(values), keep) for header, values in _pairs(name, value))
                changes["filters"] += tuple(added)
            elif name == "column":
                changes["columns"] = _columns(base.columns, value)
            elif name == "meaning":
                added_meanings = ((code, _text(meaning).lower()) for code, meaning in _pairs(name, value))
                changes["meanings"] = (*base.meanings, *added_meanings)
            elif name in ("failure", "renewal"):
                changes[name] = _values(value)
            elif name in ("since", "until", "merge", "sheet", "by", *CHOICES):
                changes[name] = _text(value)
            elif name == "unit":
                changes[name] = unit_named(_text(value)) or _text(value)
            else:
                raise InputError(f"There is no reading option {shown(name)}.")
        if "failure" in changes and "meaning" not in given:  # a new list of failures replaces the saved one
            changes["meanings"] = tuple(pair for pair in base.meanings if pair[1] != "failure")
        return replace(base, **changes)


_FILTER_OPTIONS = {"exclude": ("equals", False), "only": ("equals", True)}


def _check_choice(subject: str, value: str, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise InputError(f"{subject} cannot be {shown(value)}. Choose from {', '.join(filter(None, choices))}.")


def _restored(name: str, value: Any) -> Any:
    """A saved entry as the field holds it. Recipes are edited by hand, so nothing is taken on trust."""

    def texts(items: Any) -> tuple[str, ...]:
        if not isinstance(items, list | tuple) or not all(isinstance(item, str) for item in items):
            raise TypeError
        return tuple(items)

    try:
        if name in ("columns", "meanings"):
            return tuple((key, item) for key, item in map(texts, value))
        if name == "filters":
            named = ((texts([f["header"], f["test"]]), texts(f["values"]), f.get("keep") is True) for f in value)
            return tuple(Filter(header, test, values, keep) for (header, test), values, keep in named)
        return texts(value) if name in ("failure", "renewal", "headers") else texts([value])[0]
    except (TypeError, ValueError, KeyError) as error:
        raise InputError(f"The recipe is damaged: its entry {shown(name)} cannot be read.") from error


def _text(value: object) -> str:
    if isinstance(value, timedelta):
        return f"{value.total_seconds():f}s"
    return value.isoformat() if isinstance(value, date) else str(value).strip()


def _values(values: object) -> tuple[str, ...]:
    if isinstance(values, str):
        values = values.split(",")
    return tuple(map(_text, values if isinstance(values, Iterable) else [values]))


def _pairs(option: str, given: Any) -> list[tuple[str, Any]]:
    if isinstance(given, Mapping):
        return [(_text(key), value) for key, value in given.items()]
    pairs = []
    for item in [given] if isinstance(given, str) else given:
        key, equals, value = item.partition("=") if isinstance(item, str) else (item[0], "=", item[1])
        if not equals:
            form = {"column": "ROLE=HEADER", "meaning": "CODE=MEANING"}.get(option, "HEADER=VALUE,VALUE")
            raise InputError(f"--{option} takes {form}, not {shown(item)}.")
        pairs.append((_text(key), value))
    return pairs


def _columns(saved: Pairs, given: Any) -> Pairs:
    named = [
        (role.lower(), _text(header))
        for role, headers in _pairs("column", given)
        for header in (headers if isinstance(headers, list | tuple) else [headers or ""])
    ]
    roles, headers = {role for role, _ in named}, {fold(header) for _, header in named if header}
    return (*(pair for pair in saved if pair[0] not in roles and fold(pair[1]) not in headers), *named)
