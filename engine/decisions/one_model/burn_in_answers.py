"""Whether to burn units in: for a long life, for a mission, or for the least cost."""

import math
from dataclasses import replace

import numpy as np

from engine.base import formatting
from engine.decisions.answer import SAME_CONDITIONS, SHARE, Answer, Inquiry, Quantity
from engine.decisions.one_model.age_search import LEAST_GAIN
from engine.decisions.one_model.burn_in import (
    MOST_LOST,
    best_burn_in,
    best_joint_plan,
    joint_cost_rates,
    merit,
)
from engine.models.distribution import Distribution

_HEAVY_LOSS = 0.2
_BENCH = (
    "Time on the bench ages a unit as time in service does, and units that fail there are scrapped.",
    f"No burn-in that loses more than {formatting.percent(MOST_LOST)} of the units is considered.",
)


def answer_burn_in(inquiry: Inquiry, mission: float | None = None) -> Answer:
    results = inquiry.ask(lambda life: best_burn_in(life, mission))
    plan = results[0]
    aim = "mean residual life" if mission is None else f"reliability over {inquiry.show(mission)}"
    age = inquiry.age("age", "Best burn-in", [math.inf if each.endless else each.age for each in results], missing=0.0)
    quantities = [age]
    if plan.age is not None:
        chosen, after = plan.age, f"a burn-in of {age.text}"
        unit = inquiry.unit if mission is None else SHARE
        far = inquiry.mean_is_far(chosen) if mission is None else inquiry.is_far(chosen + mission)
        merits, name = inquiry.ask(lambda life: merit(life, mission, chosen)), aim[0].upper() + aim[1:]
        gained = inquiry.quantity("merit", f"{name} after {after}", merits, unit, far)
        without = inquiry.quantity("merit_without", f"{name} when new", [each.merit_without for each in results], unit)
        lost = _share_lost(inquiry, chosen)
        quantities += [gained, without, lost]
        sentence = (
            f"Burn in for {age}. That raises the {aim} from {without.text} to {gained.text}, "
            f"and loses {lost} of the units."
        )
        if plan.share_lost > _HEAVY_LOSS:
            sentence += " So great a loss seldom pays: give the costs of a burn-in to weigh it."
    elif plan.endless:
        quantities = [replace(age, value=None, bounds=None, extrapolated=False)]
        sentence = (
            f"No length of burn-in is best: the {aim} keeps rising while units are lost. Only its cost can settle it."
        )
    elif math.isinf(plan.merit):
        sentence = "The model has no finite mean life for a burn-in to raise. Give a mission to judge it by."
    else:
        sentence = f"Burn-in does not pay: it does not raise the {aim}."
    topic = "burn_in" if mission is None else "mission_burn_in"
    title = "Burn-in for the longest life" if mission is None else "Burn-in for the mission"
    verdicts = [each.age is not None or each.endless for each in results]
    otherwise = "burn-in does not help" if verdicts[0] else "burn-in helps"
    assumptions = [*_BENCH, "The cost of the burn-in is not counted."]
    answer = inquiry.answer(topic, plan, title, sentence, quantities, assumptions, verdicts, otherwise)
    return _beside_finding(answer, inquiry, verdicts[0])


def answer_joint_plan(inquiry: Inquiry) -> Answer:
    costs, burn_in_cost = inquiry.questions.costs, inquiry.questions.burn_in_cost
    assert costs and burn_in_cost
    results = inquiry.ask(lambda life: best_joint_plan(life, costs, burn_in_cost))
    plan = results[0]
    burn_in = inquiry.age("burn_in", "Best burn-in", [each.burn_in for each in results], missing=0.0)
    age = inquiry.age("age", "Best time in service", [each.replacement_age for each in results], missing=math.inf)
    start = plan.burn_in or 0.0
    end = start + (plan.replacement_age or math.inf)

    def rate_of_plan(life: Distribution) -> float:
        return float(joint_cost_rates(life, costs, burn_in_cost, np.array([start]), np.array([end]))[0, 0])

    planned = inquiry.ask(rate_of_plan)
    far = inquiry.is_far(end) if end < math.inf else inquiry.mean_is_far(start)
    rate = inquiry.quantity("cost_rate", "Cost of this plan", planned, inquiry.rate_unit, far)
    quantities = [burn_in, age, rate]
    then = "run to failure" if plan.replacement_age is None else f"replace after {age} in service"
    if plan.burn_in is None:
        sentence, quantities = "At these costs burn-in does not pay, so the plan stands as it is.", [burn_in]
    else:
        savings = _savings(planned, [each.rate_without_burn_in for each in results])
        saving = inquiry.quantity("saving", "Saving against the best plan without burn-in", savings, SHARE, far)
        lost = _share_lost(inquiry, start)
        quantities += [saving, lost]
        sentence = (
            f"With a burn-in of {burn_in}, it would be best to {then}. That costs {rate.text}, "
            f"saves {saving} against the best plan without burn-in, and loses {lost.text} of the units on the bench."
        )
    bench, loss = (formatting.number(cost, 7) for cost in burn_in_cost)
    assumptions = [f"The bench costs {bench} {inquiry.rate_unit} for each unit, and a unit lost there {loss}.", *_BENCH]
    assumptions += _cost_assumptions(costs)
    verdicts = [each.burn_in is None for each in results]
    otherwise = "burn-in pays" if plan.burn_in is None else "burn-in does not pay"
    title = "Burn-in and replacement together"
    answer = inquiry.answer("joint", plan, title, sentence, quantities, assumptions, verdicts, otherwise)
    return _beside_finding(answer, inquiry, plan.burn_in is not None)


def _beside_finding(answer: Answer, inquiry: Inquiry, helps: bool) -> Answer:
    """One model's curve gives no instruction that the finding does not bear out."""
    finding = inquiry.finding
    if not helps or finding is None or (finding.sure and finding.pattern in ("early", "bathtub", "mixed", "hump")):
        return answer
    alone = f"Only the {inquiry.life.model.name} curve, taken alone, would gain from one."
    return replace(answer, sentence=f"The finding does not support a burn-in. {alone}")


def _savings(rates: list[float], references: list[float]) -> list[float]:
    return [1 - rate / reference if reference else -math.inf for rate, reference in zip(rates, references)]


def _share_lost(inquiry: Inquiry, burn_in: float) -> Quantity:
    label = f"Units lost in a burn-in of {inquiry.show(burn_in)}"
    return inquiry.quantity("share_lost", label, inquiry.ask(lambda life: life.cdf(burn_in)), SHARE)


def _cost_assumptions(costs: tuple[float, float]) -> list[str]:
    planned, failure = (formatting.number(cost, 7) for cost in costs)
    return [
        f"A planned replacement costs {planned}, and one after a failure {failure}, downtime included.",
        "Each replacement is prompt and as good as new. Costs are long-run averages for one unit, not discounted.",
        f"A saving below {formatting.percent(LEAST_GAIN)} does not count.",
        SAME_CONDITIONS,
    ]
