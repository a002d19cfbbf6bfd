"""Numbers as people write them: decimal commas, thousands marks, a unit after them."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats, Mask
from engine.base.notes import Cure, Note
from engine.base.text import fold, shown, tidy
from engine.data.text_column import TextColumn
from engine.reading.ambiguities import Question
from engine.reading.cells.shapes import by_shape
from engine.reading.cells.units import factor, unit_named

_NUMBER = re.compile(
    r"(?P<before>[<>]?)=? ?(?P<sign>[-+]?)(?P<digits>[0-9][0-9.,' ]*|[.,][0-9]+)(?P<exponent>[eE][-+]?[0-9]{1,3})?"
    r" ?(?P<unit>[^\W\d_]*)\.? ?(?P<after>\+?)"
)
_GROUPED = {
    decimal: re.compile(
        rf"([0-9]*|[1-9][0-9]{{0,2}}(?:(?:[{thousands}' ][0-9]{{2}})*[{thousands}' ][0-9]{{3}})+)"
        rf"(?:[{decimal}]([0-9]*))?"
    )
    for decimal, thousands in (".,", ",.")
}
_DURATIONS = (  # as clocks and pandas write them, as ISO 8601 does, and in words
    re.compile(
        r"(?:(?P<days>-?[0-9]+) ?(?:days?,?|d) ?\+?)?(?P<hours>[0-9]{1,9}):(?P<minutes>[0-5][0-9])"
        r"(?::(?P<seconds>[0-5][0-9](?:\.[0-9]+)?))?"
    ),
    re.compile(
        r"P(?:(?P<days>[0-9]+)D)?T(?=[0-9])(?:(?P<hours>[0-9]+)H)?(?:(?P<minutes>[0-9]+)M)?"
        r"(?:(?P<seconds>[0-9]+(?:\.[0-9]+)?)S)?"
    ),
    re.compile(
        r"(?=[0-9]+[^0-9]+[0-9])(?:(?P<days>[0-9]+) ?d(?:ays?)?,? ?)?(?:(?P<hours>[0-9]+) ?h(?:rs?|ours?)?,? ?)?"
        r"(?:(?P<minutes>[0-9]+) ?m(?:ins?|inutes?)?,? ?)?(?:(?P<seconds>[0-9]+) ?s(?:ecs?|econds?)?)?"
    ),
    re.compile(r"(?P<hours>[0-9]+) ?[hH] ?(?P<minutes>[0-5][0-9])"),
)
_PER_HOUR = {"days": 1 / 24, "hours": 1, "minutes": 60, "seconds": 3600}
_INFINITE = re.compile(r"\+?(inf|infinity|∞)", re.IGNORECASE)
# A comma-free number that reads the same whatever the decimal mark, or settles that it is the point.
_SIMPLE = re.compile(r"[0-9]{1,30}(\.([0-9]{1,2}|[0-9]{4,}))?")


class _Written(NamedTuple):
    """A number's value if the decimal mark is a point, and if it is a comma; NaN where it cannot be."""

    point: float
    comma: float
    unit: str = ""
    bound: str = ""


_NOTHING = _Written(math.nan, math.nan)


@dataclass(frozen=True, eq=False)
class Numbers:
    values: Floats  # NaN where missing or unreadable
    unreadable: Mask
    above: Mask  # written `410+`, `410S`, `410*` or `>410`
    below: Mask
    unit: str = ""
    notes: tuple[Note, ...] = ()


def is_number(text: str) -> bool:
    written = _written(text)
    return math.isfinite(written.point) or math.isfinite(written.comma)


def plain_number(text: str) -> float:
    """Without regard to the rest of its column. 0 for what is no number."""
    return next((value for value in _written(text)[:2] if math.isfinite(value)), 0.0)


def _written(text: str) -> _Written:
    if _SIMPLE.fullmatch(text):
        return _Written(float(text), math.nan if "." in text else float(text))
    if len(text) > 60:
        return _NOTHING
    text = tidy(text).replace("−", "-").replace("’", "'").removeprefix("'")
    if _INFINITE.fullmatch(text):
        return _Written(math.inf, math.inf)
    if (hours := _hours(text)) is not None:
        return _Written(hours, hours, "hours")
    if marked := re.fullmatch(r"(.*\d)(?:([S*])|F)", text):  # as tables print suspensions and failures
        text = marked[1] + "+" * bool(marked[2])
    match = _NUMBER.fullmatch(text)
    # A lone s after a number marks a suspension more often than seconds.
    if not match or (match["unit"] and (not unit_named(match["unit"]) or match["unit"] in "sS")):
        return _NOTHING

    def value(decimal: str) -> float:
        parts = _GROUPED[decimal].fullmatch(match["digits"].rstrip())
        if not parts or (match["exponent"] and not (parts[1] or "0").isdigit()):
            return math.nan
        return float(f"{match['sign']}0{re.sub('[^0-9]', '', parts[1])}.{parts[2] or ''}{match['exponent'] or ''}")

    unit = unit_named(match["unit"]) if match["unit"] else ""
    return _Written(value("."), value(","), unit, match["before"] or match["after"].replace("+", ">"))


def _hours(text: str) -> float | None:
    """A minus counts for the whole of -1:30, but only for the days of `-1 days +22:30:00`."""
    for form in _DURATIONS:
        if (match := form.fullmatch(text)) or (match := form.fullmatch(text.removeprefix("-"))):
            hours = sum(float(match.groupdict().get(part) or 0) / per_hour for part, per_hour in _PER_HOUR.items())
            return hours if match[0] == text else -hours
    return None


def parse_numbers(column: TextColumn, header: str, separator: str, decimal: str = "", unit: str = "") -> Numbers:
    """`unit` is that of the bare numbers, if known. Cells in other units are converted."""
    column = column.compact()
    point, comma = _simple_numbers(column.names)
    others = np.flatnonzero(np.isnan(point) & np.isnan(comma))
    cells = [_written(column.names[code]) for code in others.tolist()]
    point[others], comma[others] = [cell.point for cell in cells], [cell.comma for cell in cells]
    notes: tuple[Note, ...] = ()
    if not decimal:
        decimal, notes = _decimal_mark(column.names, point, comma, header, separator)
    chosen, other = (point, comma) if decimal == "point" else (comma, point)
    values = np.where(np.isnan(chosen), other, chosen)
    if units := Counter(cell.unit for cell in cells if cell.unit):
        unit = unit or units.most_common(1)[0][0]
        with np.errstate(over="ignore"):
            values[others] *= np.array([factor(cell.unit, unit) for cell in cells])
    unreadable = np.isnan(values)
    unreadable[unreadable] = [bool(fold(column.names[code])) for code in np.flatnonzero(unreadable).tolist()]
    bounds = np.zeros(len(values), dtype="U1")
    bounds[others] = [cell.bound for cell in cells]
    codes = column.codes
    return Numbers(values[codes], unreadable[codes], (bounds == ">")[codes], (bounds == "<")[codes], unit, notes)


def _simple_numbers(names: Sequence[str]) -> tuple[Floats, Floats]:
    """As `_written`, for many at once. Both are NaN for those that need a closer look."""
    point, comma = np.full(len(names), np.nan), np.full(len(names), np.nan)
    for cells in by_shape(names):
        if match := re.fullmatch(r"(0{1,30})(?:([.,])(0{1,30}))?", cells.shape):
            as_decimal, as_thousands = (comma, point) if match[2] == "," else (point, comma)
            values = as_decimal[cells.places] = cells.floats()
            if not match[2]:
                as_thousands[cells.places] = values
            elif len(match[1]) <= 3 == len(match[3]):
                as_thousands[cells.places] = np.where(
                    cells.characters[:, 0] > ord("0"), np.round(values * 1000), np.nan
                )
    return point, comma


def _decimal_mark(
    names: Sequence[str], point: Floats, comma: Floats, header: str, separator: str
) -> tuple[str, tuple[Note, ...]]:
    """One telling number settles the column. Failing that, the file's separator does, or the user."""
    is_point, is_comma = ~np.isnan(point), ~np.isnan(comma)
    doubtful = np.flatnonzero(is_point & is_comma & (point != comma))
    if not len(doubtful):
        return "point", ()
    says_point, says_comma = (is_point & ~is_comma).any(), (is_comma & ~is_point).any()
    example = int(doubtful[0])
    has_comma = bool(point[example] > comma[example])
    if says_point != says_comma and (says_point or separator or has_comma):  # a workbook's own numbers have points
        return "point" if says_point else "comma", ()
    whole = point[point == comma]
    as_decimal, as_thousands = ("comma", "point") if has_comma else ("point", "comma")
    guess = ""
    if not (says_point and says_comma):
        if separator == "," or (not separator and not has_comma and not says_comma):
            return "point", ()
        if (whole >= 1000).any() or (not has_comma and separator != ";" and not whole.any()):
            return as_decimal, ()  # had thousands been marked, they would have been marked throughout
        if (separator == ";") != (has_comma and bool(whole.any())) and (has_comma or whole.any()):
            guess = as_thousands if whole.any() else as_decimal
        elif separator == ";" and not whole.any():
            guess = "point"
    readings = {"point": f"{point[example]:.12g}", "comma": f"{comma[example]:.12g}"}
    subject = f"In column {shown(header)}, {shown(names[example])}"
    if guess:
        cures = tuple(Cure(f"Read it as {value}", "decimal", mark) for mark, value in readings.items() if mark != guess)
        return guess, (Note("decimal-mark", f"{subject} was read as {readings[guess]}.", cures=cures),)
    prompt = f"{subject} could be {readings['point']} or {readings['comma']}."
    answers = tuple(Cure(f"It is {value}", "decimal", mark) for mark, value in readings.items())
    raise Question(prompt, answers)


def finest_step(values: Floats) -> float:
    """The last decimal place that the values use; 1 for whole numbers."""
    finite = np.unique(values[np.isfinite(values) & (np.abs(values) < 1e15)])
    for places in range(15):
        if np.allclose(finite, np.round(finite, places), rtol=1e-12, atol=0):
            return 10.0**-places
    return 1e-15
