"""The tables of an answer. The window and the reports show these same ones."""

from engine.base import formatting
from engine.decisions.answer import SHARE, Answer, Quantity
from engine.decisions.grounds.service import date_text
from engine.decisions.inspections import Inspections
from engine.decisions.outlook.outlook import Backtest, Outlook
from engine.decisions.planning.plan import Plan, in_words
from engine.reports.document import Cell, Number, Table
from engine.reports.fit_tables import share

OWN_COLUMNS = ("Quantity", "Estimate", "Lower", "Upper")
ANSWER_MEANINGS = {
    "Estimate": "Any columns after the bounds are by the models that fit about as well.",
    "Lower": "The lower bound. The notes below name its method.",
    "Upper": "The upper bound. The notes below name its method.",
    "In service": "The assets that count. The age is the time since the last failure or renewal.",
    "Expected": "The mean number of failures.",
    "At least": "The lower end of the prediction interval.",
    "At most": "The upper end of the prediction interval.",
    "Came": "The failures that the log then recorded.",
    "Period before": "The failures in the period before: the guess that the outlook has to beat.",
    "Saves": "Against following the group's plan, for this asset.",
    "Caught": "The share of failures that an inspection finds in time.",
    "Units": "How many units have this age.",
    "Chance of failing": "Within the horizon, for each such unit.",
}


def quantity_label(quantity: Quantity) -> str:
    label = formatting.with_unit(quantity.label, "" if quantity.unit == SHARE else quantity.unit)
    return f"{label}, beyond the data" if quantity.extrapolated else label


def quantity_cells(quantity: Quantity, *values: float | None) -> tuple[Cell, ...]:
    return tuple(Number(value, quantity.format(value, with_unit=quantity.unit == SHARE)) for value in values)


def answer_table(answer: Answer) -> Table:
    """A column for each model that fits about as well shows how far the answer rests on the choice of model."""
    rivals = tuple(answer.inquiry.rivals) if answer.inquiry else ()

    def row(quantity: Quantity) -> tuple[Cell, ...]:
        bounds = quantity_cells(quantity, *quantity.bounds) if quantity.bounds else (Number.of(None),) * 2
        others = quantity_cells(quantity, *(dict(quantity.rivals).get(name) for name in rivals))
        return quantity_label(quantity), *quantity_cells(quantity, quantity.value), *bounds, *others

    headers = (*OWN_COLUMNS, *(f"With {name}" for name in rivals))
    return Table("", headers, tuple(map(row, answer.quantities)))


def detail_tables(answer: Answer, most: int | None = None) -> list[Table]:
    """Those that go with an answer's own. A long one has at `most` so many rows."""
    match found := answer.result:
        case Plan():
            tables = [_own_plans(found, most)]
        case Outlook():
            tables = [
                assets_table(found, most),
                _periods(found),
                *([_tests(found.backtest, most)] if found.backtest else []),
            ]
        case Inspections():
            tables = [_intervals(found)]
        case _:
            tables = []
    return [table for table in tables if table.rows]


def _own_plans(plan: Plan, most: int | None) -> Table:
    rows = (
        (each.name, in_words(each.action, each.age, plan.unit), share(each.saving)) for each in plan.own_plans[:most]
    )
    return Table("Plans of their own", ("Asset", "Plan", "Saves"), tuple(rows), _rest(len(plan.own_plans), most))


def assets_table(outlook: Outlook, most: int | None = None) -> Table:
    rows = tuple(
        (
            each.name or "(unnamed)",
            Number.of(each.age, 3),
            Number.count(each.count),
            _amount(each.expected),
            Number(each.chance, "over 99 %" if each.chance > 0.995 else formatting.percent(each.chance, 2)),
        )
        for each in outlook.assets[:most]
    )
    headers = ("In service", formatting.with_unit("Age", outlook.unit), "Units", "Expected", "Chance of failing")
    table = Table("By asset", headers, rows, _rest(len(outlook.assets), most))
    return table if any(each.count > 1 for each in outlook.assets) else table.of_columns((0, 1, 3, 4))


def _periods(outlook: Outlook) -> Table:
    is_dated = any(each.dates for each in outlook.periods)
    rows = (
        (
            date_text(each.dates[1]) if each.dates else Number.of(each.end),
            _amount(each.expected),
            *map(Number.count, each.interval),
        )
        for each in outlook.periods
    )
    return Table(
        "By period",
        (formatting.with_unit("Up to", "" if is_dated else outlook.unit), "Expected", "At least", "At most"),
        tuple(rows),
    )


def _tests(test: Backtest, most: int | None) -> Table:
    starts: list[Cell] = (
        [Number.of(-each) for each in test.starts] if test.dates is None else [*map(date_text, test.dates)]
    )
    counts = zip(*(each.astype(int).tolist() for each in (test.low, test.high, test.actual, test.before)))
    rows = (
        (start, _amount(mean), *map(Number.count, rest))
        for start, mean, rest in zip(starts, test.expected.tolist(), counts)
    )
    first = formatting.with_unit("Before the end", test.unit) if test.dates is None else "From"
    return Table(
        "Tests on the past",
        (first, "Expected", "At least", "At most", "Came", "Period before"),
        tuple(rows)[::-1][:most],
        _rest(len(starts), most),
    )


def _intervals(found: Inspections) -> Table:
    intervals = [found.pf_interval / looks for looks in (0.5, 1, 2, 3, 4, 6)]
    rows = (
        (
            Number.of(each, 3),
            share(float(found.caught(each))),
            Number.of(float(found.cost_rate(each)) if found.is_costed else None, 3),
        )
        for each in intervals
    )
    headers = (formatting.with_unit("Every", found.unit), "Caught", f"Cost {formatting.per(found.unit)}")
    return Table("Other intervals", headers, tuple(rows)).without_empty_columns()


def _amount(expected: float) -> Number:
    return Number.of(expected, 2 if expected < 10 else 3)


def _rest(count: int, most: int | None) -> str:
    return f"And {count - most:,} more." if most and count > most else ""
