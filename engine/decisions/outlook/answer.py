"""The outlook as an answer: its figures, and what they rest on."""

from collections.abc import Iterator

from engine.base import formatting
from engine.decisions.answer import SAME_CONDITIONS, Answer, Quantity
from engine.decisions.outlook.outlook import Outlook

_WORTH_NAMING = 0.05  # a method's weight


def answer_outlook(outlook: Outlook) -> Answer:
    sentence = f"{outlook.sentence} {outlook.backtest.sentence}" if outlook.backtest else outlook.sentence
    said = (tuple(_quantities(outlook)), tuple(_assumptions(outlook))) if outlook.positions else ((), ())
    return Answer("forecast", "Outlook", sentence, *said, outlook.notes, result=outlook)


def _quantities(outlook: Outlook) -> Iterator[Quantity]:
    yield Quantity("failures", "Failures", outlook.expected, "", outlook.interval)
    yield Quantity("expected", "First failures among them", outlook.first_failures, "")
    if outlook.planned:
        yield Quantity("planned", "Planned renewals", outlook.planned, "")
    yield Quantity(
        "spares", f"Spares for a {formatting.percent(outlook.service_level)} service level", outlook.spares, ""
    )


def _assumptions(outlook: Outlook) -> Iterator[str]:
    if outlook.is_log:
        yield "Failures count as the log was read, follow-up orders too, and planned renewals go on as in the log."
        shares = (
            f"{name} {formatting.percent(weight, 2)}" for name, weight in outlook.methods if weight >= _WORTH_NAMING
        )
        yield f"The outlook weighs {'; '.join(shares)}."
    else:
        yield "Each unit that fails gives way at once to a new one, which may fail too; none is replaced sooner."
    if outlook.backtest:
        yield (
            "Each past period is foretold from what came before it, for the units that ran through it. "
            "Only the choice of model, the shape of a life and the rhythm of planned renewals come from the whole log."
        )
    yield "Every unit runs throughout, and each failure or planned renewal takes one spare."
    yield SAME_CONDITIONS
