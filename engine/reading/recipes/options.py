"""The options of reading, as the flags, the library's arguments and the cures name them, and how they are typed."""

import csv
from collections.abc import Iterable, Mapping
from datetime import date, timedelta
from typing import Any, NamedTuple

from engine.base.errors import InputError
from engine.base.text import shown
from engine.reading.recipes.roles import CLOCK_ROLES, ROLES

MEANINGS: tuple[str, ...] = ("failure", "renewal", "install", "restored", "end", "suspension", "ignore", "none")
MEANINGS += ("failed-before", "failed-between")
_ROLES = ", ".join(role for role in ROLES if role not in CLOCK_ROLES)


class Option(NamedTuple):
    help: str
    form: str = ""  # of its value. With neither a form nor choices, it is a switch
    choices: tuple[str, ...] = ()
    repeats: bool = False


OPTIONS = {
    "column": Option(f"give a column a role: {_ROLES}", "ROLE=HEADER", repeats=True),
    "failure": Option("the codes that mean a failure", "V,V", repeats=True),
    "renewal": Option("the codes that mean a planned replacement or overhaul", "V,V", repeats=True),
    "meaning": Option(f"any code's meaning: {', '.join(MEANINGS)}", "CODE=MEANING", repeats=True),
    "exclude": Option("drop the rows that have one of these values", "HEADER=V,V", repeats=True),
    "only": Option("keep only the rows that have one of these values", "HEADER=V,V", repeats=True),
    "since": Option("when observation began; what has no known age is new then", "DATE"),
    "until": Option("when observation ended (default: the latest date), or 'last' for each asset's own", "DATE"),
    "retired": Option("assets that were retired, at their last record or on a date", "ASSET[=DATE],…", repeats=True),
    "name": Option("the asset, or assets, that a name stands for; nothing for none", "WRITTEN=NAME,NAME", repeats=True),
    "exact_names": Option("take names as written: join no spellings, and know no lists or stand-ins"),
    "all_positions": Option("give every asset every component, even one that it has no row for"),
    "renewals": Option("a file, or a sheet, whose rows are all renewals", "FILE", repeats=True),
    "each_file": Option("what each of several files holds: one asset, or more failures", choices=("asset", "failures")),
    "merge": Option("events this close are one event, as in 12h or 2d", "DURATION"),
    "unit": Option("the unit of ages: hours, days, weeks, months, years, …", "UNIT"),
    "downtime_unit": Option("the unit of downtimes that name none", choices=("seconds", "minutes", "hours", "days")),
    "duplicates": Option("whether a row that repeats another adds its cost and downtime", choices=("count", "once")),
    "clock": Option("measure ages by the calendar (default) or by the meter", choices=("calendar", "meter")),
    "date_order": Option("how to read 03/05/2024", choices=("dmy", "mdy", "ymd")),
    "decimal": Option("how to read 1,234", choices=("point", "comma")),
    "sheet": Option("a sheet of a workbook, or a file in a .zip; repeat it to read several", "NAME", repeats=True),
    "encoding": Option("the encoding of a text file, such as cp1250", "NAME"),
    "hidden_rows": Option("what to do with the rows that a workbook hides", choices=("read", "skip")),
    "error_cells": Option("leave out the rows with an error such as #N/A (default), or not", choices=("skip", "blank")),
    "swapped_dates": Option("what to do where a spreadsheet swapped day and month", choices=("mend", "keep")),
    "returns": Option("the age of a return in a warranty chart (default: between)", choices=("between", "exact")),
    "rules": Option("read by the rules of this version of recipe (default: the recipe's own)", choices=("1", "2")),
    "labels": Option("find components and modes in free text, by suggested or saved rules", "auto|FILE"),
    "by": Option("split by asset, component, mode or any column", "ROLE|HEADER"),
}


def as_text(value: object) -> str:
    if isinstance(value, timedelta):
        return f"{value.total_seconds():f}s"
    return value.isoformat() if isinstance(value, date) else str(value).strip()


def as_values(values: object) -> tuple[str, ...]:
    if isinstance(values, str):
        values = next(csv.reader([" ".join(values.splitlines())], skipinitialspace=True)) or [""]
    return tuple(map(as_text, values if isinstance(values, Iterable) else [values]))


def as_pairs(option: str, given: Any) -> list[tuple[str, Any]]:
    if isinstance(given, Mapping):
        return [(as_text(key), value) for key, value in given.items()]
    pairs = []
    for item in [given] if isinstance(given, str) else given:
        key, equals, value = item.partition("=") if isinstance(item, str) else (item[0], "=", item[1])
        if not equals:
            raise InputError(f"The option '{option}' takes {OPTIONS[option].form}, not {shown(item)}.")
        pairs.append((as_text(key), value))
    return pairs


def parsed_values(text: str) -> tuple[str, ...]:
    """Values as someone types them: parted by commas, and in quotes if they hold one or are blank."""
    typed = " ".join(text.split()).strip(" ,")
    return tuple(value.strip() for value in next(csv.reader([typed], skipinitialspace=True)))


def typed_values(values: Iterable[str], between: str = ", ") -> str:
    def typed(value: str) -> str:
        return '"{}"'.format(value.replace('"', '""')) if not value or "," in value or '"' in value else value

    return between.join(map(typed, values))
