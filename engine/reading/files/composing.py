"""Values that a file spreads over several columns, or packs into one, put as every layout expects them."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from engine.base.arrays import Floats
from engine.base.notes import Note
from engine.base.text import fold, listed, plain_words, shown
from engine.data.text_column import TextColumn
from engine.reading.cells.dates import month_named, parse_dates
from engine.reading.cells.kinds import Kind, sample
from engine.reading.cells.units import DAY, unit_in_header, unit_named
from engine.reading.cells.vocabulary import notions
from engine.reading.files.table import Table, distinct_headers

# In the order in which a timestamp has them, each with the largest value that it can take.
_PARTS = {
    "year|yr|yyyy|jahr|annee|an|ano|anno|jaar|rok|年": 2199,
    "month|mon|mo|mm|monat|mois|mes|mese|maand|miesiac|月": 12,
    "day|dd|tag|jour|dia|giorno|dag|dzien|日": 31,
    "hour|hr|hh|stunde|heure|hora|ora|uur": 24,
    "minute|min|minuto": 59,
    "second|sec|sekunde|seconde|segundo": 60,
}
_MOST_COMPARED = 200  # rows
_MEASURES = {"life", "time", "lower", "upper", "start", "end", "entry", "meter", "downtime"}
_UNIT_HEADER = r"(.* )?(units?|uom|einheit|unite|unidad|unidade|unita|eenheid|maueh)( .*)?"
_RANGE_HEADER = r"\b(interval|range|bin|class|period|klasse|intervall[eo]?|intervalo|rango)\b"
_AGE = r"\d[\d.,' ]*"
_RANGE = re.compile(rf"[(\[]?({_AGE}?) ?(?:[-–—;~]|\.\.|, |to|bis|à|a) ?<?({_AGE}?) ?([^\W\d]*)[)\]]?")
_OPEN = re.compile(rf"(?:[>≥]=? ?|over )({_AGE})([^\W\d]*)|({_AGE})([^\W\d]*) ?(?:\+|-|and over)")
_BEFORE = re.compile(rf"(?:[<≤]=? ?|under |up to )({_AGE}[^\W\d]*)")


def composed(table: Table) -> Table:
    if table.has_headers:
        for step in (_with_whole_dates, _with_units, _with_ranges_split):
            table = step(table)
    return table


def _with_whole_dates(table: Table) -> Table:
    """Year, month and day, and any hour and minute, under headers that are otherwise alike."""
    groups: dict[str, dict[int, int]] = {}
    for place, header in enumerate(table.headers):
        for part, (words, most) in enumerate(_PARTS.items()):
            rest, found = re.subn(rf"\b({words})\b( (of|de|du)\b)?", "", plain_words(header), count=1)
            if found and _holds_part(table.columns[place], part, most):
                groups.setdefault(" ".join(rest.split()), {}).setdefault(part, place)
    for subject, parts in groups.items():
        places = [parts[part] for part in range(next(part for part in range(7) if part not in parts))]
        if len(places) >= 3 and not _repeat_a_date(table, places[:3]):
            header = f"{subject} date".strip().capitalize()
            text = f"Columns {listed(shown(table.headers[p]) for p in places)} were joined as {shown(header)}."
            dates = _joined([table.columns[place] for place in places], _timestamp)
            return _with_whole_dates(_replaced(table, places, {header: dates}, Note("joined-columns", text)))
    return table


def _repeat_a_date(table: Table, places: list[int]) -> bool:
    """Such parts were worked out from another column, which may have the time of day too."""
    some = slice(None, None, len(table) // _MOST_COMPARED + 1)

    def days(column: TextColumn) -> list[Floats]:
        dates = parse_dates(column.compact())
        return [seconds[dates.column.codes] // DAY for seconds in dates.readings.values()]

    own = days(_joined([table.columns[place].take(some) for place in places], _timestamp))[0]
    others = (column.take(some) for column, kind in zip(table.columns, table.kinds) if kind == Kind.DATE)
    return any((other == own).sum() >= 0.9 * np.isfinite(own).sum() for column in others for other in days(column))


def _holds_part(column: TextColumn, part: int, most: int) -> bool:
    cells = [_part_of_date(cell) for cell in sample(column)]
    fits = [cell.isdecimal() and (1800 if part == 0 else 0) <= int(cell[:5]) <= most for cell in cells]
    return sum(fits) > 0.7 * len(fits)


def _part_of_date(cell: str) -> str:
    return str(month) if cell[:1].isalpha() and (month := month_named(cell)) else re.sub(r"\.0*$", "", cell)


def _timestamp(*cells: str) -> str:
    year, month, day, *clock = (_part_of_date(cell) if fold(cell) else "" for cell in cells)
    time = ":".join(part.zfill(2) for part in [*clock, "", ""][:3]) if any(clock) else ""
    return f"{year}-{month}-{day} {time}".strip() if year or month or day else ""


def _with_units(table: Table) -> Table:
    """A column of units goes with the numbers to its left, or else with the only column that measures anything."""
    for place in filter(lambda place: _holds_units(table, place), range(len(table.headers))):
        numbers = [at for at, kind in enumerate(table.kinds) if kind == Kind.NUMBER]
        measures = [at for at in numbers if _MEASURES & notions(table.headers[at]).keys()]
        is_beside = place - 1 in numbers and (place - 1 in measures or not notions(table.headers[place - 1]))
        owners = [place - 1] if is_beside else measures if len(measures) == 1 else []
        while owners and owners[-1] - 1 in measures and _begins_span(table.headers[owners[-1] - 1]):
            owners.append(owners[-1] - 1)
        header = shown(table.headers[place])
        if not owners:
            text = f"Column {header} holds units, but it is not clear of which column, so they were not used."
            return replace(table, notes=(*table.notes, Note("unused-column", text, warning=True)))
        columns = list(table.columns)
        for owner in owners:
            columns[owner] = _joined([columns[owner], columns[place]], _with_unit)
        names = listed(shown(table.headers[at]) for at in owners[::-1])
        text = f"Each row of {names} was read in the unit that column {header} gives it."
        return _with_units(_replaced(replace(table, columns=tuple(columns)), [place], {}, Note("joined-columns", text)))
    return table


def _begins_span(header: str) -> bool:
    return bool(notions(header).keys() & {"lower", "start", "entry"})


def _holds_units(table: Table, place: int) -> bool:
    """Lone letters are as likely to name the units of a plant."""
    if table.kinds[place] != Kind.TEXT or not re.fullmatch(_UNIT_HEADER, plain_words(table.headers[place])):
        return False
    cells = {fold(cell) for cell in sample(table.columns[place])}
    units = {cell for cell in cells if unit_named(cell)}
    return len(units) > len(cells) / 2 and (cells <= {"h", "d"} or any(len(unit) > 1 for unit in units))


def _with_unit(number: str, unit: str) -> str:
    """A number whose unit is missing is not taken to be in any."""
    if not fold(number):
        return ""
    amount, mark = (number[:-1], "+") if number.endswith("+") else (number, "")
    return f"{amount} {unit_named(unit) or unit or '(no unit)'}{mark}"


def _with_ranges_split(table: Table) -> Table:
    for place, (header, column) in enumerate(zip(table.headers, table.columns) if Kind.DATE not in table.kinds else ()):
        is_age = notions(header).keys() & {"life", "time"} or re.search(_RANGE_HEADER, plain_words(header))
        cells = sample(column) if is_age and table.kinds[place] in (Kind.TEXT, Kind.NUMBER) else []
        ranges = sum(bool(_range(cell)) for cell in cells)
        # Beside other ages, it only puts them in classes.
        others = (other for other in table.headers if other != header)
        if ranges > len(cells) / 4 and not any(notions(other).keys() & _MEASURES - {"downtime"} for other in others):
            column, unit = column.compact(), unit_in_header(header)
            sides = zip(("Lower", "Upper"), zip(*map(_bounds, column.names)))
            split = {f"{side} ({unit or header})": TextColumn(column.codes, names) for side, names in sides}
            text = f"The ranges in column {shown(header)} were split into a lower and an upper age."
            return _replaced(table, [place], split, Note("split-column", text))
    return table


def _range(cell: str) -> tuple[str, str] | None:
    found = _RANGE.fullmatch(cell)
    if not found or (found[3] and not unit_named(found[3])):
        return None
    return f"{found[1]} {found[3]}".strip(), f"{found[2]} {found[3]}".strip()


def _bounds(cell: str) -> tuple[str, str]:
    if beyond := _OPEN.fullmatch(cell.lower()):
        return " ".join(filter(None, beyond.groups())), ""
    if before := _BEFORE.fullmatch(cell.lower()):
        return "0", before[1]
    return _range(cell) or (cell, cell)


def _joined(columns: list[TextColumn], join: Callable[..., str]) -> TextColumn:
    """`join` is called once for each set of cells that occurs."""
    codes = np.zeros(len(columns[0]), dtype=np.int64)
    for column in columns:
        _, firsts, codes = np.unique(codes * len(column.names) + column.codes, return_index=True, return_inverse=True)
    cells: Iterator[tuple[str, ...]] = zip(*(column.take(firsts).tolist() for column in columns))
    return TextColumn(codes.astype(np.int32), tuple(join(*own) for own in cells))


def _replaced(table: Table, places: list[int], new: dict[str, TextColumn], note: Note) -> Table:
    """The new columns stand where the first of the old did, and have their errors."""
    old = [table.errors[place] for place in places if place in table.errors]
    errors = _joined(old, lambda *cells: max(cells)) if old else None
    entries = [(*own, table.errors.get(place)) for place, own in enumerate(zip(table.headers, table.columns))]
    kept: list[tuple[str, TextColumn, TextColumn | None]] = []
    for place, entry in enumerate(entries):
        kept += [(*own, errors) for own in new.items()] if place == min(places) else [entry] * (place not in places)
    return replace(
        table,
        headers=distinct_headers([header for header, _, _ in kept]),
        columns=tuple(column for _, column, _ in kept),
        errors={place: own for place, (_, _, own) in enumerate(kept) if own is not None},
        notes=(*table.notes, note),
    )
