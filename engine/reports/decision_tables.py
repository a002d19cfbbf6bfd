"""The tables of an answer. The window and the reports show these same ones."""

from engine.base import formatting
from engine.decisions.answer import SHARE, Answer, Quantity
from engine.decisions.topics import Advice
from engine.reports.document import Cell, Number, Table
from engine.reports.fit_tables import share

OWN_COLUMNS = ("Quantity", "Estimate", "Lower", "Upper")
ANSWER_MEANINGS = {
    "Estimate": "By the chosen model. Any further columns are by the models that fit about as well.",
    "Lower": "The lower confidence bound. The notes below name its method.",
    "Upper": "The upper confidence bound. The notes below name its method.",
    "Units": "How many units have this age.",
    "Chance of failing": "Within the horizon, for each such unit.",
}


def quantity_label(quantity: Quantity) -> str:
    label = formatting.with_unit(quantity.label, "" if quantity.unit == SHARE else quantity.unit)
    return f"{label}, beyond the data" if quantity.extrapolated else label


def quantity_cells(quantity: Quantity, *values: float | None) -> tuple[Cell, ...]:
    return tuple(Number(value, quantity.format(value, with_unit=quantity.unit == SHARE)) for value in values)


def answer_table(advice: Advice, answer: Answer) -> Table:
    """A column for each model that fits about as well shows how far the answer rests on the choice of model."""
    rivals = tuple(advice.inquiry.rivals)

    def row(quantity: Quantity) -> tuple[Cell, ...]:
        bounds = quantity_cells(quantity, *quantity.bounds) if quantity.bounds else (Number.of(None),) * 2
        others = quantity_cells(quantity, *(dict(quantity.rivals).get(name) for name in rivals))
        return quantity_label(quantity), *quantity_cells(quantity, quantity.value), *bounds, *others

    headers = (*OWN_COLUMNS, *(f"With {name}" for name in rivals))
    return Table("", headers, tuple(map(row, answer.quantities)))


def at_risk_table(advice: Advice) -> Table | None:
    if not ((forecast := advice.result("forecast")) and forecast.at_risk):
        return None
    rows = tuple(
        (unit.name or "(unnamed)", Number.of(unit.age), Number.count(unit.count), share(unit.chance))
        for unit in forecast.at_risk
    )
    headers = ("Unit", formatting.with_unit("Age", advice.inquiry.unit), "Units", "Chance of failing")
    return Table("Most at risk", headers, rows)
