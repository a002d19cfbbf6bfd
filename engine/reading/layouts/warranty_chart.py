"""A row for each period's shipment, and a column of returns for each later period, or for each age."""

import re
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats, Ints, Mask
from engine.base.errors import InputError
from engine.base.notes import Cure, Note
from engine.base.text import fold, plain_words, shown
from engine.data.text_column import TextColumn
from engine.data.warranty_chart import WarrantyChart
from engine.reading.cells.date_order import settle_order
from engine.reading.cells.dates import Dates, parse_dates
from engine.reading.cells.kinds import Kind
from engine.reading.cells.numbers import parse_numbers
from engine.reading.cells.units import DAY, factor, unit_in_header
from engine.reading.files.chart_headers import says_shipped
from engine.reading.files.table import Table
from engine.reading.guessing.columns import Columns
from engine.reading.layouts.layout import Layout
from engine.reading.ledger import Fate
from engine.reading.recipes.recipe import Recipe
from engine.reading.recipes.roles import UNUSED
from engine.reading.rows.ages import read_counts
from engine.reading.rows.draft import Draft
from engine.reading.rows.rows import Rows

_NO_PERIOD = r"\b(totals?|sum|summe|somme|suma|rate|percent|remaining|surviv\w+)\b"
_PERIOD = r"(returns? )?(in )?(months?|weeks?|years?|quarters?|periods?|monat|mois|mes|mis|[mwqp])?( in service)?"
_MONTH = re.compile(r"([^\W\d]{3,10})\.?[- ']*(\d\d)")  # Jan-24
_NUMBERED = re.compile(r"\D*(\d{1,4})\D*")


class _Periods(NamedTuple):
    ages: Ints  # of each shipment in each column, in periods
    length: float
    unit: str
    are_ages: bool = False  # the columns are ages, and not times in the calendar
    last: str = ""


def return_columns(table: Table, shipped: int, recipe: Recipe) -> list[int]:
    """Periods that are still to come are empty."""
    unused = set(map(table.find, recipe.headers_of(UNUSED)))
    places = [
        place
        for place in range(shipped + 1, len(table.headers))
        if table.kinds[place] in (Kind.NUMBER, Kind.EMPTY)
        and place not in unused
        and not ("%" in table.headers[place] or re.search(_NO_PERIOD, plain_words(table.headers[place])))
    ]
    while places and table.kinds[places[-1]] == Kind.EMPTY:
        places.pop()
    return places


def _shipped_column(columns: Columns) -> int | None:
    table = columns.table
    for place in columns.free(lambda place: says_shipped(table.headers[place]) and table.kinds[place] == Kind.NUMBER):
        if len(returns := return_columns(table, place, columns.recipe)) < 2:
            continue
        headers = [table.headers[at] for at in returns]
        is_numbered = _numbers(headers) is not None and re.fullmatch(
            _PERIOD, plain_words(re.sub(r"\d+", " ", headers[0]))
        )
        if _dates(headers) is not None or is_numbered or _is_stairs(table, returns):
            return place
    return None


def _is_stairs(table: Table, returns: list[int]) -> bool:
    """Each period has returns of one more shipment."""
    filled = [int(table.columns[place].where(fold).sum()) for place in returns]
    stairs = [min(1 + at, max(filled)) for at in range(len(filled))]
    return max(filled) > 2 and filled == stairs


def _suits(columns: Columns) -> bool:
    return "shipped" in columns.roles or (not columns.recipe.is_old and _shipped_column(columns) is not None)


def _guess(columns: Columns) -> list[Note]:
    columns.give("shipped", _shipped_column(columns))
    return []


def _dates(cells: list[str]) -> Dates | None:
    dates = parse_dates(TextColumn.of(_MONTH.sub(r"\1 20\2", c) if _MONTH.fullmatch(c) else c for c in cells))
    return None if np.isnan(np.fmax(dates.readings["dmy"], dates.readings["mdy"])).any() else dates


def _numbers(cells: list[str]) -> Ints | None:
    """As in 1, 2, 3 or Month 1, Month 2."""
    found = [_NUMBERED.fullmatch(cell) for cell in cells]
    if not all(found) or len({re.sub(r"\d+", "", cell).rstrip("s") for cell in cells}) > 1:
        return None
    return np.array([int(match[1]) for match in found if match])


def _periods(rows: Rows, labels: list[str], headers: list[str], is_filled: Mask, unit: str) -> _Periods:
    """From the dates of rows and columns, or their numbers, or else from where each row's cells begin."""
    if dates := _dates([*labels, *headers]):
        return _in_calendar(rows, dates, len(labels))
    numbers, starts = _numbers(headers), is_filled.argmax(axis=1)[is_filled.any(axis=1)]
    ends = is_filled.shape[1] - is_filled[:, ::-1].argmax(axis=1)[is_filled.any(axis=1)]
    if numbers is not None and numbers[0] < 1800 and np.ptp(starts) <= np.ptp(ends) and np.median(starts) == 0:
        step = max(int(np.gcd.reduce(numbers)), 1)
        return _Periods(np.tile(numbers // step, (len(labels), 1)), step, unit, are_ages=True)
    if numbers is not None and (shipped := _numbers(labels)) is not None:
        return _Periods(numbers - shipped[:, None], 1, "years" if numbers[0] > 1800 else unit)
    offsets = (is_filled.argmax(axis=1) - np.arange(len(labels)))[is_filled.any(axis=1)]
    if np.ptp(offsets) > 0:
        raise InputError(
            f"The periods of the chart, such as {shown(headers[0])}, are not dates, and its rows do not each begin one "
            "column later. Write the periods as 2025-01, or fill in the noughts."
        )
    ages = np.arange(len(headers)) - np.arange(len(labels))[:, None] - offsets[0] + 1
    return _Periods(ages, 1, unit, last=headers[-1])


def _in_calendar(rows: Rows, dates: Dates, shipments: int) -> _Periods:
    order = settle_order(rows.files[0].table.name, [dates], rows.recipe.date_order)
    days = (dates.readings[order or "dmy"][dates.column.codes] // DAY).astype(np.int64)
    if np.diff(np.unique(days[shipments:])).min(initial=31) >= 28:
        counts, unit = days.astype("datetime64[D]").astype("datetime64[M]").astype(np.int64), "months"
    else:
        counts, unit = days, "days"
    step = max(int(np.gcd.reduce(np.diff(counts[shipments:]))), 1)
    ages = -((counts[:shipments, None] - counts[shipments:]) // step)
    whole = {("months", 12): "years", ("days", 7): "weeks"}.get((unit, step))
    year, month = divmod(int(counts[shipments:].max()) + 12 * 1970, 12)
    last = {("months", 1): f"{year}-{month + 1:02}", ("months", 3): f"{year}-Q{month // 3 + 1}"}.get((unit, step), "")
    return _Periods(ages, 1, whole) if whole else _Periods(ages, step, unit, last=last)


def _returns(rows: Rows, table: Table, places: list[int]) -> Floats:
    """NaN where blank."""
    returns = []
    for place in places:
        header, column = table.headers[place], table.columns[place]
        cells = parse_numbers(column, header, table.separator, rows.recipe.decimal)
        is_faulty = (
            cells.unreadable | (cells.values < 0) | (np.floor(cells.values) < cells.values) | np.isinf(cells.values)
        )
        rows.record(is_faulty, Fate.LEFT_OUT, f"the returns under {shown(header)} are not a whole number", column)
        if errors := table.errors.get(place):
            rows.record(errors.is_written(), Fate.LEFT_OUT, f"a spreadsheet's error under {shown(header)}", errors)
        returns.append(np.where(is_faulty, np.nan, cells.values))
    return np.column_stack(returns)


def _read(rows: Rows) -> Draft:
    table, at = rows.files[0].table, rows.files[0].roles["shipped"]
    if len(rows.files) > 1:
        raise InputError(f"{table.name} is a warranty chart, which is read by itself. Leave out the other tables.")
    if not (places := return_columns(table, at, rows.recipe)):
        raise InputError(f"{table.name} has no columns of returns to the right of {shown(table.headers[at])}.")
    shipped, returns = read_counts(rows, "shipped"), _returns(rows, table, places)
    rows.leave_out(np.nansum(returns, axis=1) > shipped, "more returns than units shipped", "shipped")
    kept = np.flatnonzero(rows.open)
    if np.isnan(returns := returns[kept]).all():
        raise rows.refusal()
    label = next((place for place in range(at) if table.kinds[place] == Kind.DATE), at - 1)
    labels = table.columns[label].take(kept).tolist() if at else [""] * len(kept)
    headers = [table.headers[place] for place in places]
    named = unit_in_header(headers[0]) or (unit_in_header(table.headers[label]) if at else "")
    periods = _periods(rows, labels, headers, ~np.isnan(returns), named)
    return _lives(rows, kept, shipped[kept], returns, periods)


def _lives(rows: Rows, kept: Ints, shipped: Floats, returns: Floats, periods: _Periods) -> Draft:
    ages, is_filled, counts = periods.ages, ~np.isnan(returns), np.nan_to_num(returns)
    rows.leave_out(kept[((ages < 0) & (counts > 0)).any(axis=1)], "returns before the shipment")
    if ((ages == 0) & (counts > 0))[rows.open[kept]].any():
        ages = ages + 1
        rows.note(
            "same-period-returns",
            "Some units came back in the period that they were shipped in, so it counts as their first.",
        )
    # Where noughts are written, a blank at the end of a row was not watched, as after the warranty.
    is_watched = is_filled if periods.are_ages or (returns == 0).any() else np.ones_like(is_filled)
    oldest = np.where(is_watched, ages, 0).max(axis=1, initial=0)
    is_new = (oldest == 0) & (shipped > 0) & rows.open[kept]
    waiting = tuple(zip(np.maximum(-ages[is_new].max(axis=1), 0).tolist(), shipped[is_new].tolist()))
    rows.record(kept[(oldest == 0) | (shipped == 0)], Fate.IGNORED, "no unit has been in the field for a period")
    row, column = np.nonzero((counts > 0) & rows.open[kept, None])
    left = np.flatnonzero(rows.open[kept] & (shipped > counts.sum(axis=1)))
    unit = rows.recipe.unit or periods.unit
    length, is_exact = periods.length * factor(periods.unit, unit), rows.recipe.returns == "exact"
    lower = np.append(ages[row, column] - (not is_exact), oldest[left]) * length
    upper = np.append(ages[row, column] * length, np.full(len(left), np.inf))
    count = np.append(counts[row, column], (shipped - counts.sum(axis=1))[left])
    if is_exact:
        said, cure = "at exactly the age k", Cure("Take it as between k − 1 and k", "returns", "between")
    else:
        said, cure = (
            "between the ages k − 1 and k",
            Cure("Take the age k as exact, as Weibull++ does", "returns", "exact"),
        )
    rows.note("returns", f"A unit that came back k periods after its shipment failed {said}.", False, cure)
    rows.account.append("Units that have not come back are suspended at their whole age.")
    chart = WarrantyChart(length, periods.last, waiting)
    return Draft(kept[np.append(row, left)], lower, upper, upper == np.inf, unit, length, None, count, warranty=chart)


WARRANTY = Layout(
    "warranty chart",
    "a warranty chart",
    needs=(("shipped",),),
    may_have=(),
    suits=_suits,
    guess=_guess,
    read=_read,
)
