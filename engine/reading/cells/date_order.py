"""Whether 03/05/2024 is in March or in May."""

from collections.abc import Sequence

import numpy as np

from engine.base.arrays import Floats
from engine.base.errors import InputError
from engine.base.notes import Cure
from engine.base.text import shown
from engine.data.text_column import TextColumn
from engine.reading.ambiguities import Question
from engine.reading.cells.dates import ORDERS, Dates, date_text, parse_dates

ORDER_NAMES = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_MOST_MISFITS = 0.2  # of the dates; beyond that, the order given is more likely wrong than they are


def settle_order(file: str, columns: Sequence[Dates], given: str) -> str:
    """The order of one file's dates, or nothing if all orders read them alike."""
    if all(dates.has_one_reading for dates in columns):
        return given
    used = [np.flatnonzero(dates.column.counts()) for dates in columns]
    readings = {o: np.concatenate([d.readings[o][codes] for d, codes in zip(columns, used)]) for o in ORDERS}
    fits = {order: ~np.isnan(values) for order, values in readings.items()}
    any_fit = fits["dmy"] | fits["mdy"] | fits["ymd"]

    def cell(place: int) -> str:
        return [dates.column.names[code] for dates, codes in zip(columns, used) for code in codes.tolist()][place]

    if given:
        misfits = any_fit & ~fits[given]
        if misfits.sum() > max(1, _MOST_MISFITS * any_fit.sum()):
            example = shown(cell(int(misfits.argmax())))
            cures = tuple(
                Cure(f"Read them {ORDER_NAMES[o]}", "date_order", o) for o in ORDERS if (fits[o] == any_fit).all()
            )
            raise InputError(f"The dates in {file} are not {ORDER_NAMES[given]}: see {example}.", cures)
        return given
    orders = _possible_orders(readings)
    if len(orders) == 1:
        return orders[0]
    differ = np.zeros(len(any_fit), dtype=bool)
    for order in orders[1:]:
        differ |= (readings[order] != readings[orders[0]]) & (fits[order] | fits[orders[0]])
    if not differ.any():
        return ""
    doubtful = differ & np.all([fits[order] for order in orders], axis=0)
    place = int((doubtful if doubtful.any() else differ).argmax())
    if (differ == doubtful).all():
        names = " or ".join(ORDER_NAMES[order] for order in orders)
        prompt = f"The dates in {file}, such as {shown(cell(place))}, could be {names}."
    else:
        examples = (f"{shown(cell(int((differ & ~doubtful & fits[o]).argmax())))} is {ORDER_NAMES[o]}" for o in orders)
        prompt = f"The dates in {file} are not all in one order: {', and '.join(examples)}."
    answers = tuple(Cure(_answer(order, readings[order][place]), "date_order", order) for order in orders)
    raise Question(prompt, answers)


def _possible_orders(readings: dict[str, Floats]) -> list[str]:
    dmy, mdy, ymd = (~np.isnan(readings[order]) for order in ORDERS)
    told = [order for order, own, other in (("dmy", dmy, mdy), ("mdy", mdy, dmy)) if (own & ~other).any()]
    orders = told or ["dmy", "mdy"]
    # 24-01-15 is a fair day-first date too. Read the wrong way round, a log's days scatter over thirty years.
    if ymd.any() and not ((dmy | mdy) & ~ymd).any():
        spans = [np.ptp(readings[order][~np.isnan(readings[order])]) for order in orders if (dmy | mdy).any()]
        if not spans or np.ptp(readings["ymd"][ymd]) < min(spans) / 2:
            return [*orders, "ymd"] if spans else ["ymd"]
    return orders


def _answer(order: str, seconds: float) -> str:
    name = ORDER_NAMES[order].capitalize()
    return name if np.isnan(seconds) else f"{name} ({np.datetime64(date_text(seconds)[:10]).item():%d %B %Y})"


def one_date(text: str, subject: str, order: str) -> float:
    """A date that the user typed. It takes the order of the file's dates, where it could be read in two."""
    readings = parse_dates(TextColumn.of([text.strip()])).readings
    if order and not np.isnan(readings[order][0]):
        return float(readings[order][0])
    values = {float(readings[order][0]) for order in ("dmy", "mdy") if not np.isnan(readings[order][0])}
    if len(values) != 1:
        trouble = "could be day first or month first" if values else "is not a date"
        raise InputError(f"{subject}, {shown(text)}, {trouble}. Write it as year-month-day, such as 2025-01-31.")
    return values.pop()
