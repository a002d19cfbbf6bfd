"""The signs by which the layouts know their tables."""

import numpy as np

from engine.reading.cells.dates import parse_dates
from engine.reading.cells.vocabulary import is_flag, notions
from engine.reading.guessing.columns import Columns
from engine.reading.recipes.roles import DATE_ROLES, NUMBER_ROLES

_SAMPLE = slice(5_000)


def has_numbers(columns: Columns, *wanted: str) -> bool:
    return columns.best(*wanted, test=columns.is_number_or_empty) is not None


def asset_column(columns: Columns) -> int | None:
    return columns.roles.get("asset", columns.best("asset", test=columns.is_filled))


def code_meanings(columns: Columns) -> set[str]:
    """Those found in any column of codes."""
    places = [columns.roles[role] for role in ("event", "status") if role in columns.roles]
    return {meaning for place in places or columns.ranked("event", "status") for meaning in columns.meanings(place)}


def has_age(columns: Columns) -> bool:
    def is_age(place: int) -> bool:
        return columns.is_number(place) and not columns.means(place, "failures", "suspensions", "at_risk")

    return "time" in columns.roles or columns.best("life", "time", test=is_age) is not None


def _has_lives_beside_dates(columns: Columns) -> bool:
    """`Hours` beside a date may as well be the hours worked on the job, unless the table says more."""
    if columns.best("life", test=columns.is_number) is not None:
        return not code_meanings(columns) & {"install", "renewal", "ignore"}
    if columns.best("time", test=columns.is_amount) is None or is_service(columns):
        return False
    asset = asset_column(columns)
    return "suspension" in code_meanings(columns) or (asset is not None and not columns.repeats(asset))


def service_dates(columns: Columns) -> tuple[int | None, int | None]:
    """The start and the end, by their headers. Failing that, the only two dates of units that come once each."""
    start = columns.roles.get("installed", columns.best("installed", "start", test=columns.is_date))
    end = columns.best("removed", "end", "failed_on", test=columns.is_date_or_empty)
    dates = columns.free(columns.is_date)
    if None in (start, end) and len(dates) == 2 and not any(columns.means(at, "date", "restored") for at in dates):
        asset = asset_column(columns)
        is_once_each = not columns.repeats(0 if asset is None else asset) and (asset is not None or 0 not in dates)
        if is_once_each and start in (None, dates[0]) and end in (None, dates[1]):
            return dates[0], dates[1]
    return start, end


def is_service(columns: Columns) -> bool:
    start, end = service_dates(columns)
    if start is None or end is None:
        return False
    event = columns.best("date", "failed_on", test=columns.is_date)
    asset = asset_column(columns)
    if asset is None or not columns.repeats(asset):
        return (
            "suspension" in code_meanings(columns)
            or columns.means(end, "failed_on")
            or columns.means(start, "installed")
            or not _are_brief(columns, None, start, end)
        )
    if columns.means(start, "installed"):
        return event is None or not _is_fixed_for_each(columns, asset, start)
    return not _are_brief(columns, asset, start, end)


def _is_fixed_for_each(columns: Columns, asset: int, place: int) -> bool:
    """One install date on all of an asset's rows makes them events in one history."""
    component = columns.best("component")
    keys = [
        columns.table.columns[key].take(_SAMPLE).compact().folded().codes
        for key in (asset, component)
        if key is not None
    ]
    dates = columns.table.columns[place].take(_SAMPLE).compact().folded().codes
    positions = list(zip(*(key.tolist() for key in keys)))
    return len(set(zip(positions, dates.tolist()))) == len(set(positions)) < len(positions)


def _are_brief(columns: Columns, asset: int | None, start: int, end: int) -> bool:
    """Stoppages fill little of an asset's calendar, and spells of service most of it."""
    if "restored" in notions(columns.table.headers[end]):
        return True
    first, last = (parse_dates(columns.table.columns[place].take(_SAMPLE).compact()) for place in (start, end))
    shares = []
    for order in ("dmy", "mdy"):
        begins = first.readings[order][first.column.codes]
        lengths = last.readings[order][last.column.codes] - begins
        if (known := lengths >= 0).sum() > 1 and np.ptp(begins[known]):
            assets = 1 if asset is None else len(set(columns.table.columns[asset].codes[_SAMPLE].tolist()))
            shares.append(np.median(lengths[known]) * known.sum() / (assets * np.ptp(begins[known])))
    return bool(shares) and min(shares) < 0.2


def is_dated(columns: Columns) -> bool:
    """Whether the lives lie between dates. Roles that the user named decide."""
    if columns.roles.keys() & NUMBER_ROLES.keys() - {"count"}:
        return False
    return bool(columns.roles.keys() & DATE_ROLES or columns.free(columns.is_date)) and not _has_lives_beside_dates(
        columns
    )


def number_list(columns: Columns, notion: str) -> int | None:
    """A column of ages or of counts, and no flag."""
    return columns.best(notion, test=lambda place: columns.is_number(place) and not is_flag(columns.codes(place)))


def has_counts_by_age(columns: Columns) -> bool:
    is_listed = any(number_list(columns, notion) is not None for notion in ("failures", "suspensions"))
    return is_listed and has_age(columns) and columns.best("failures", test=columns.is_number) is not None


def has_two_ages(columns: Columns) -> bool:
    return has_numbers(columns, "lower", "start") and has_numbers(columns, "upper", "end", "life")
