"""Which layout a table is in. Roles that the user named decide; otherwise headers and content do."""

import numpy as np

from engine.base.text import fold
from engine.reading.cells.dates import parse_dates
from engine.reading.cells.vocabulary import is_flag, notions
from engine.reading.guessing.columns import Columns
from engine.reading.layouts.catalogue import Layout

_SAMPLE = slice(5_000)


def guess_layout(columns: Columns) -> Layout:
    named = columns.roles.keys()
    if named & {"lower", "upper"}:
        return Layout.INTERVALS
    if "survivors" in named:
        return Layout.SURVIVORS
    if named & {"failures", "suspensions"}:
        return Layout.COUNTS if "time" in named or _age_beside_lists(columns) else Layout.TWO_LISTS
    if bounds := [columns.roles[role] for role in ("start", "end") if role in named]:
        are_ages = all(columns.is_number(place) and not columns.reads_as_dates(place) for place in bounds)
        return Layout.INTERVALS if are_ages else Layout.SERVICE
    if named & {"date", "age", "restored", "meter"} or columns.recipe.clock == "meter":
        return Layout.EVENTS
    if named & {"time", "entry"}:
        return _of_ages(columns, may_be_log=False)
    if columns.best("lower", test=columns.is_number_or_empty) is not None and _has(columns, "upper"):
        return Layout.INTERVALS
    if ("installed" in named or columns.free(columns.is_date)) and not _has_lives_beside_dates(columns):
        return Layout.SERVICE if _is_service(columns) else Layout.EVENTS
    return _of_ages(columns, may_be_log=True)


def _has(columns: Columns, *wanted: str) -> bool:
    return columns.best(*wanted, test=columns.is_number_or_empty) is not None


def _asset(columns: Columns) -> int | None:
    return columns.roles.get("asset", columns.best("asset", test=columns.is_filled))


def _meanings(columns: Columns) -> set[str]:
    """Those found in any column of codes."""
    places = [columns.roles[role] for role in ("event", "status") if role in columns.roles]
    return {meaning for place in places or columns.ranked("event", "status") for meaning in columns.meanings(place)}


def _age_beside_lists(columns: Columns) -> bool:
    def is_age(place: int) -> bool:
        return columns.is_number(place) and not columns.means(place, "failures", "suspensions", "at_risk")

    return columns.best("life", "time", test=is_age) is not None


def _of_ages(columns: Columns, may_be_log: bool) -> Layout:
    def is_list(place: int) -> bool:
        return columns.is_number(place) and not is_flag(columns.codes(place))

    has_age = "time" in columns.roles or _age_beside_lists(columns)
    failures = columns.best("failures", test=columns.is_number)
    suspensions = columns.best("suspensions", test=columns.is_number_or_empty)
    if may_be_log and _has(columns, "lower", "start") and _has(columns, "upper", "end", "life"):
        # Start, stop and an event: the start is the age at entry.
        end = columns.best("upper", "end", "life", test=columns.is_number_or_empty)
        has_open_end = end is not None and not columns.table.columns[end].where(fold).all()
        is_spell = not (_has(columns, "lower") or has_open_end) and "suspension" in _meanings(columns)
        return Layout.LIVES if is_spell else Layout.INTERVALS
    if failures is None and columns.best("survivors", test=is_list) is not None:
        return Layout.SURVIVORS
    if failures is not None and has_age:
        if is_list(failures) or (suspensions is not None and is_list(suspensions)):
            survivors = columns.best("survivors", test=is_list)
            return Layout.COUNTS if survivors is None else Layout.SURVIVORS
    elif failures is not None and suspensions is not None and is_list(failures):
        return Layout.TWO_LISTS
    if not may_be_log:
        return Layout.LIVES
    if columns.best(
        "date", "failed_on", test=lambda place: not columns.is_number(place) and not columns.codes(place) & {"1", "0"}
    ) is not None and not columns.free(columns.is_number):
        return Layout.EVENTS  # its dates cannot be read, and the refusal should say so
    return Layout.EVENTS if _is_log_by_age(columns, has_age) else Layout.LIVES


def _is_log_by_age(columns: Columns, has_age: bool) -> bool:
    meanings = _meanings(columns)
    if not columns.repeats(_asset(columns)) or "suspension" in meanings:
        return False
    if not has_age:
        return _has(columns, "meter")
    says_age = any(columns.table.headers[place].casefold().startswith("age") for place in columns.ranked("time"))
    return bool(meanings & {"end", "install"}) or says_age or "event" in columns.roles


def _has_lives_beside_dates(columns: Columns) -> bool:
    """`Hours` beside a date may as well be the hours worked on the job, unless the table says more."""
    if columns.best("life", test=columns.is_number) is not None:
        return not _meanings(columns) & {"install", "renewal", "ignore"}
    if columns.best("time", test=columns.is_amount) is None or _is_service(columns):
        return False
    asset = _asset(columns)
    return "suspension" in _meanings(columns) or (asset is not None and not columns.repeats(asset))


def _is_service(columns: Columns) -> bool:
    start = columns.roles.get("installed", columns.best("installed", "start", test=columns.is_date))
    end = columns.best("removed", "end", "failed_on", test=columns.is_date_or_empty)
    if start is None or end is None:
        return False
    event = columns.best("date", "failed_on", test=columns.is_date)
    asset = _asset(columns)
    if asset is None or not columns.repeats(asset):
        return (
            "suspension" in _meanings(columns)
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
