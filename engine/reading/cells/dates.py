"""Dates and times of day in their usual spellings, as seconds since 1970."""

import datetime
import re
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats, Ints, Mask
from engine.base.text import fold, plain_words
from engine.data.text_column import TextColumn
from engine.reading.cells.shapes import Shaped, by_shape, shape_of
from engine.reading.cells.units import DAY

ORDERS = ("dmy", "mdy", "ymd")
_MONTHS = (
    "january januar janner janvier enero gennaio janeiro januari",
    "february februar fevrier febrero febbraio fevereiro februari",
    "march marz maerz mrz mars marzo marco maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro",
)
_ZONES = {"z": 0, "utc": 0, "gmt": 0, "cet": 1, "cest": 2, "mez": 1, "mesz": 2, "aest": 10, "aedt": 11, "awst": 8}
_ZONES |= {"est": -5, "edt": -4, "cst": -6, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7, "bst": 1}
_CLOCK = (
    r"(?P<hour>00?)(?:[:.h](?P<minute>00)(?:[:.](?P<second>00)(?:[.,](?P<fraction>0{1,9}))?)?|(?= ?[ap]\.? ?m))"
    r" ?(?:(?P<half>[ap])\.? ?m\.?|uhr|h|hrs)?"
)
_ZONE = rf" ?(?P<zone>{'|'.join(_ZONES)})? ?(?:(?P<sign>[-+])(?P<zone_hour>00?):?(?P<zone_minute>00)?)?"
_THEN_CLOCK = rf"(?:(?:,? |t|,? (?:at|um|à|-) |[-:_]){_CLOCK}{_ZONE})?"
_WEEKDAY = r"'?(?:[^\W\d]{2,10}\.?,? )??"
_NAME, _GAP, _YEAR = r"(?P<name>[^\W\d]{3,10})\.?", r"(?:[-/. ]|[.,] | de | of )?", r"'?(?P<year>0000|00)"
_DAY = r"(?P<day>00?)(?:st|nd|rd|th|er)?"
_FORMS = [
    re.compile(form)
    for form in (
        rf"{_WEEKDAY}(?P<year>0000)[-/.年] ?(?P<month>00?)[-/.月] ?(?P<day>00?)日?{_THEN_CLOCK}",
        rf"{_WEEKDAY}(?P<first>00?)[-/.] ?(?P<middle>00?)[-/.] ?(?P<year>0000|00){_THEN_CLOCK}",
        rf"{_WEEKDAY}{_DAY}{_GAP}{_NAME}{_GAP}{_YEAR}{_THEN_CLOCK}",
        rf"{_WEEKDAY}{_NAME}{_GAP}{_DAY}(?:[-/ ]|, ?){_YEAR}{_THEN_CLOCK}",
        rf"(?P<year>0000){_GAP}{_NAME}{_GAP}{_DAY}{_THEN_CLOCK}",
        rf"{_WEEKDAY}{_NAME}  ?{_DAY} {_CLOCK}{_ZONE} (?P<year>0000)",
        r"(?P<year>0000)[-/](?P<month>00)",
        r"(?P<month>00?)/(?P<year>0000)",
        rf"{_NAME}[- ](?P<year>0000)",
        rf"(?P<year>0000)(?P<month>00)(?P<day>00)(?:[t ]?(?P<hour>00):?(?P<minute>00):?(?P<second>00)?{_ZONE})?",
    )
]
_SERIAL = re.compile(r"00000(?:[.,]0+)?|0{9,10}|0{13}")
_TIME_OF_DAY = re.compile(rf"(?:0000-00-00[ t])?{_CLOCK}{_ZONE}")
_PACKED_TIME = re.compile(r"(?P<hour>00?)(?P<minute>00)(?P<second>00)?")
_LONGEST = 60
_YEARS = range(1800, 2200)
_MONTH_STARTS = np.arange("1800-01", "2200-02", dtype="datetime64[M]").astype("datetime64[D]").astype(float)
_SPREADSHEET_EPOCH = 25_569  # the serial number of 1 January 1970
_FROM_1904 = 1_462  # days by which the serial numbers of such a workbook are lower


class Habits(NamedTuple):
    """What is known of a column from outside it."""

    is_1904: bool = False
    may_be_years: bool = False  # 1966 alone is a date
    first_year: int = _YEARS.start


_USUAL = Habits()


@dataclass(frozen=True, eq=False)
class Dates:
    """A column read in each order. Where a date is written without doubt, the readings agree."""

    readings: dict[str, Floats]  # for each name; NaN where it is no date in that order
    missing: Mask  # for each name: blank, or a stand-in such as 9999-12-31
    zoned: Mask
    column: TextColumn
    year_only: str = ""  # one such cell, if there are any

    @property
    def has_one_reading(self) -> bool:
        return self.readings["dmy"] is self.readings["mdy"]


class _Cells(NamedTuple):
    """The cells of one shape, as a matrix of their characters."""

    characters: Ints
    match: re.Match[str]

    def field(self, name: str, default: int = 0) -> Floats:
        if not self.text(name):
            return np.full(len(self.characters), default, dtype=np.int32)
        start, stop = self.match.span(name)
        value = np.zeros(len(self.characters), dtype=np.int32)
        for place in range(start, stop):
            value = value * 10 + (self.characters[:, place] - ord("0"))
        return value

    def text(self, name: str) -> str:
        return self.match.groupdict().get(name) or ""


def is_date(text: str) -> bool:
    """By its look alone. A bare number does not count, though a column of dates may hold them."""
    if not 6 <= len(text) <= _LONGEST:
        return False
    shape = shape_of(text)
    return not shape.isdigit() and _date_form(shape) is not None


def is_time_of_day(text: str) -> bool:
    return (
        re.fullmatch(r"(1(899|900)-\d\d-\d\d[ T])?[0-2]?\d:[0-5]\d(:\d\d(\.\d+)?)? ?([AaPp]\.?[Mm]\.?|Uhr)?", text)
        is not None
    )


def parse_dates(column: TextColumn, habits: Habits = _USUAL) -> Dates:
    size, year_only = len(column.names), ""
    readings = dict.fromkeys(ORDERS, np.full(size, np.nan))
    missing, zoned = np.ones(size, dtype=bool), np.zeros(size, dtype=bool)
    for shaped in by_shape(column.names):
        shape, places, characters = shaped
        if match := _date_form(shape):
            cells = _Cells(characters, match)
            found, missing[places] = _read(cells, habits.first_year)
            zoned[places] = bool(cells.text("zone") or cells.text("sign"))
        elif _SERIAL.fullmatch(shape):
            found, missing[places] = {"": _from_serial(shaped, habits.is_1904)}, False
        elif shape == "0000" and habits.may_be_years:
            years, year_only = shaped.floats().astype(int), column.names[int(places[0])]
            found, missing[places] = {"": _days(years, years * 0 + 1, years * 0 + 1) * DAY}, np.isin(years, (0, 9999))
        else:
            missing[places] = characters[:, 0] == ord("0") if shape == "0" else not fold(shape)
            continue
        if "" not in found and readings["dmy"] is readings["mdy"]:
            readings = {order: seconds.copy() for order, seconds in readings.items()}
        for order in ORDERS:
            readings[order][places] = found.get(order, found.get(""))
    return Dates(readings, missing, zoned, column, year_only)


def parse_times_of_day(column: TextColumn) -> Floats:
    """Seconds since midnight for each row; 0 where blank, NaN where unreadable."""
    seconds = np.zeros(len(column.names))
    for shaped in by_shape(column.names):
        shape, places, characters = shaped
        if re.fullmatch(r"0([.,]0+)?(e-00)?", shape):  # a spreadsheet's share of a day
            shares = shaped.floats()
            seconds[places] = np.where(shares < 1, np.round(shares * DAY), np.nan)
        elif match := _TIME_OF_DAY.fullmatch(shape.lower()) or _PACKED_TIME.fullmatch(shape):
            seconds[places] = _clock(_Cells(characters, match))
        elif fold(shape):
            seconds[places] = np.nan
    return seconds[column.codes]


def date_text(seconds: float) -> str:
    return str(np.datetime64(round(seconds), "s")).replace("T", " ").removesuffix(":00").removesuffix(" 00:00")


@lru_cache(maxsize=4096)
def _date_form(shape: str) -> re.Match[str] | None:
    lower = shape.lower()
    if len(lower) != len(shape) or len(shape) > _LONGEST or "00" not in shape:
        return None
    for form in _FORMS:
        if (match := form.fullmatch(lower)) and ("name" not in form.groupindex or month_named(match["name"])):
            return match
    return None


def month_named(name: str) -> int:
    start = plain_words(name)
    months = [n for n, words in enumerate(_MONTHS, 1) if any(word.startswith(start) for word in words.split())]
    return months[0] if len(months) == 1 else 0


def _read(cells: _Cells, first_year: int) -> tuple[dict[str, Floats], Mask]:
    """The readings by order, or the only one under no name; and which cells only stand in for "no date"."""
    written_year, clock = cells.field("year"), _clock(cells)
    is_short = len(cells.text("year")) == 2
    year = _full_year(written_year) if is_short else written_year
    if cells.text("first"):
        day, month = cells.field("first"), cells.field("middle")
        days = {"dmy": _days(year, month, day), "mdy": _days(year, day, month)}
        days["ymd"] = _days(_full_year(day), month, written_year) if is_short else np.full(len(year), np.nan)
    else:
        day, month = cells.field("day", 1), cells.field("month", month_named(cells.text("name")))
        days = {"": _days(year, month, day)}
    is_stand_in = np.isin(year, (0, 1, 1753, 2999, 4712, 9999)) | ((day == 0) & (month == 0))
    # Spreadsheets and databases write a zero as one of the days around the turn of 1900.
    is_zero = ((year == 1899) & (day + month >= 42)) | ((year == 1900) & (day + month <= 3))
    is_stand_in |= is_zero | (np.isin(year, (1899, 1900)) & (year < first_year))
    clock = np.where(is_stand_in | (year < first_year), np.nan, clock)
    return {order: own * DAY + clock for order, own in days.items()}, is_stand_in


def _full_year(year: Floats) -> Floats:
    """A log is of the past: two digits mean the latest such year that is not over ten years ahead."""
    latest = datetime.date.today().year + 10
    return np.asarray(latest - (latest - year) % 100)


def _days(year: Floats, month: Floats, day: Floats) -> Floats:
    months = np.clip((year - _YEARS.start) * 12 + month - 1, 0, len(_MONTH_STARTS) - 2)
    first, following = _MONTH_STARTS.take(months), _MONTH_STARTS.take(months + 1)
    is_valid = (year >= _YEARS.start) & (year < _YEARS.stop) & (month >= 1) & (month <= 12)
    is_valid &= (day >= 1) & (day <= following - first)
    return np.where(is_valid, first + day - 1, np.nan)


def _clock(cells: _Cells) -> Floats:
    """Seconds since midnight, in UTC where the zone is given."""
    hour, minute, second = cells.field("hour"), cells.field("minute"), cells.field("second")
    is_valid = ((hour < 24) | (hour + minute + second == 24)) & (hour <= 24) & (minute < 60) & (second <= 60)
    if half := cells.text("half"):
        hour = np.where(hour > 12, hour, hour % 12 + (12 if half == "p" else 0))
    offset = (cells.field("zone_hour") * 3600 + cells.field("zone_minute") * 60) * (
        -1 if cells.text("sign") == "-" else 1
    )
    fraction = cells.field("fraction") / 10 ** len(cells.text("fraction"))
    seconds = (hour - _ZONES.get(cells.text("zone"), 0)) * 3600 + minute * 60 + second + fraction - offset
    return np.where(is_valid, seconds, np.nan)


def _from_serial(cells: Shaped, is_1904: bool) -> Floats:
    """A spreadsheet's count of days, or Unix time in seconds or milliseconds."""
    values = cells.floats()
    days = values - _SPREADSHEET_EPOCH + _FROM_1904 * is_1904
    from_days = np.where((values > 10_000) & (values < 80_000), np.round(days * DAY), np.nan)
    unix = np.where(values > 1e11, values / 1000, values)
    return np.where((unix > 3e8) & (unix < 4e9), unix, from_days)
