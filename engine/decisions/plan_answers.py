"""The answers that call for action: replacement, burn-in and the forecast."""

import math
from dataclasses import replace

import numpy as np

from engine.base import formatting
from engine.base.notes import Note
from engine.decisions.age_search import LEAST_GAIN
from engine.decisions.answer import SHARE, Answer, Inquiry, Quantity
from engine.decisions.burn_in import (
    MOST_LOST,
    best_burn_in,
    best_joint_plan,
    joint_cost_rates,
    merit,
)
from engine.decisions.forecast import MOST_LIVES, expected_failures, forecast
from engine.decisions.life_answers import SAME_CONDITIONS
from engine.decisions.replacement import NEAR_BEST, best_replacement, cost_rate
from engine.models.distribution import Distribution

_HEAVY_LOSS = 0.2
_BENCH = (
    "Time on the bench ages a unit as time in service does, and units that fail there are scrapped.",
    f"No burn-in that loses more than {formatting.percent(MOST_LOST)} of the units is considered.",
)


def answer_replacement(inquiry: Inquiry) -> Answer:
    costs = inquiry.questions.costs
    assert costs
    results = inquiry.ask(lambda life: best_replacement(life, costs))
    plan, tail_is_far = results[0], inquiry.mean_is_far()
    age = inquiry.age("age", "Best replacement age", [each.age for each in results], missing=math.inf)
    rates = [each.run_to_failure_rate for each in results]
    to_failure = inquiry.quantity("run_to_failure", "Cost of running to failure", rates, inquiry.rate_unit, tail_is_far)
    quantities = [age, to_failure]
    if plan.age is None or plan.near_best is None:
        sentence = "Replacing early does not pay: run to failure" + (
            f", at a cost of {to_failure}." if to_failure.value else ". The model has no finite mean life."
        )
    else:
        # The plan stays fixed while the distribution varies: that is the risk run by whoever follows it.
        chosen, at = plan.age, f"when replacing at {age.text}"
        planned = inquiry.ask(lambda life: float(cost_rate(life, costs, chosen)))
        rate = inquiry.quantity("cost_rate", f"Cost {at}", planned, inquiry.rate_unit, age.extrapolated)
        saving = inquiry.quantity("saving", f"Saving {at}", _savings(planned, rates), SHARE, tail_is_far)
        quantities = [age, rate, to_failure, saving]
        earliest, latest = plan.near_best
        span = (
            f"{formatting.number(earliest, 3)} to {inquiry.show(latest)}"
            if latest < math.inf
            else f"{inquiry.show(earliest)} on"
        )
        sentence = (
            f"Replace at {age}. That costs {rate.text}, and saves {saving} against running to failure. "
            f"Any age from {span} costs within {formatting.percent(NEAR_BEST)} of the best."
        )
    verdicts = [each.age is None for each in results]
    otherwise = "replacing early pays" if plan.age is None else "replacing early does not pay"
    assumptions, title = _cost_assumptions(costs), "Age replacement"
    answer = inquiry.answer("replacement", plan, title, sentence, quantities, assumptions, verdicts, otherwise)
    if plan.age is not None and plan.age <= 1.001 * inquiry.life.ppf(0.0):
        text = (
            f"This plan rests wholly on the model's claim that no unit can fail before {age.text}. "
            "Follow it only if you know that to be physically true."
        )
        answer = replace(
            answer,
            sentence=f"Doubtful: {sentence[0].lower()}{sentence[1:]}",
            notes=(Note("threshold", text, True), *answer.notes),
        )
    return answer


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
    return inquiry.answer(topic, plan, title, sentence, quantities, assumptions, verdicts, otherwise)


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
        sentence = f"At these costs burn-in does not pay: {then}."
    else:
        savings = _savings(planned, [each.rate_without_burn_in for each in results])
        saving = inquiry.quantity("saving", "Saving against the best plan without burn-in", savings, SHARE, far)
        lost = _share_lost(inquiry, start)
        quantities += [saving, lost]
        sentence = (
            f"Burn in for {burn_in}, then {then}. That costs {rate.text}, saves {saving} against the best plan "
            f"without burn-in, and loses {lost.text} of the units on the bench."
        )
    bench, loss = (formatting.number(cost, 7) for cost in burn_in_cost)
    assumptions = [f"The bench costs {bench} {inquiry.rate_unit} for each unit, and a unit lost there {loss}.", *_BENCH]
    assumptions += _cost_assumptions(costs)
    verdicts = [each.burn_in is None for each in results]
    otherwise = "burn-in pays" if plan.burn_in is None else "burn-in does not pay"
    title = "Burn-in and replacement together"
    return inquiry.answer("joint", plan, title, sentence, quantities, assumptions, verdicts, otherwise)


def answer_forecast(inquiry: Inquiry) -> Answer:
    fleet, horizon, seed = inquiry.fleet, inquiry.questions.horizon, inquiry.seed
    assert fleet and horizon
    level, confidence = inquiry.questions.service_level, inquiry.confidence
    result = forecast(inquiry.life, fleet, horizon, level, confidence, seed, inquiry.resamples)
    if not fleet.units:
        sentence = "No unit is still running, so there is nothing to forecast."
        why = "In a log, a unit is running if observation ends after its last event: see the reading options."
        return Answer("forecast", "Forecast", sentence, (), (why,), result=result)
    far = inquiry.is_far(float(fleet.ages.max()) + horizon)
    means = inquiry.ask(lambda life: expected_failures(life, fleet.cohorts, horizon))
    expected = inquiry.quantity("expected", "Expected first failures", [result.expected, *means[1:]], "", far)
    quantities = [expected]
    low, high = result.interval
    sentence = (
        f"Among the {formatting.counted(fleet.units, 'unit')} still running, expect {expected.text} first "
        f"failures within {formatting.age(horizon, inquiry.unit, 7)}; "
        f"the {formatting.percent(confidence)} prediction interval is {low:,} to {high:,}."
    )
    if (worst := result.at_risk[0]).name:
        sentence += f" Most at risk is {worst.name}, with a chance of {formatting.percent(worst.chance)}."
    if result.spares is None:
        sentence += f" The horizon spans more than {MOST_LIVES} lives, too many to work out the spares."
    else:
        rivals = [
            (name, forecast(life, fleet.cohorts, horizon, level, seed=seed).spares)
            for name, life in inquiry.rivals.items()
        ]
        label = f"Spares for a {formatting.percent(level)} service level"
        quantities.append(Quantity("spares", label, result.spares, "", None, tuple(rivals), far))
        spares = formatting.counted(result.spares, "spare")
        in_all = formatting.number(result.expected_replacements, 3)
        sentence += f" With the replacements' own failures, expect {in_all}."
        sentence += f" Hold {spares} to meet every failure with a chance of {formatting.percent(level)}."
    assumptions = [
        SAME_CONDITIONS,
        "Every unit runs throughout the horizon, and none is replaced before it fails.",
        "For the spares, each failed unit gives way at once to a new one, which may fail too; none is restocked.",
        "The prediction interval and the spares are simulated, "
        + ("and allow for the fit's own uncertainty." if inquiry.resamples else "and take the fit to be exact."),
    ]
    return inquiry.answer("forecast", result, "Forecast", sentence, quantities, assumptions)


def _savings(rates: list[float], references: list[float]) -> list[float]:
    return [1 - rate / reference if reference else -math.inf for rate, reference in zip(rates, references)]


def _share_lost(inquiry: Inquiry, burn_in: float) -> Quantity:
    label = f"Units lost in a burn-in of {inquiry.show(burn_in)}"
    return inquiry.quantity("share_lost", label, inquiry.ask(lambda life: life.cdf(burn_in)), SHARE)


def _cost_assumptions(costs: tuple[float, float]) -> list[str]:
    planned, failure = (formatting.number(cost, 7) for cost in costs)
    return [
        f"A planned replacement costs {planned}, and one after a failure {failure}, downtime included.",
        "Each replacement is prompt and as good as new. Costs are long-run averages for one position, not discounted.",
        f"A saving below {formatting.percent(LEAST_GAIN)} does not count.",
        SAME_CONDITIONS,
    ]
