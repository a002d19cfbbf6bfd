"""The plan as an answer: its figures, and what they rest on."""

from collections.abc import Iterator

from engine.base import formatting
from engine.decisions.answer import SAME_CONDITIONS, SHARE, Answer, Inquiry, Quantity
from engine.decisions.extrapolation import is_far
from engine.decisions.grounds.ensemble import Ensemble, ages_around
from engine.decisions.planning.choosing import LEAST_SAVING, Standing, choose_plan
from engine.decisions.planning.plan import Plan, Saving
from engine.decisions.planning.site import Site
from engine.repairs.process import Process


def answer_plan(plan: Plan) -> Answer:
    disagreement = None if plan.age is None or plan.cost_bounds is None else 1 - plan.saving.chance
    said = tuple(_quantities(plan)), tuple(_assumptions(plan)), plan.notes
    return Answer("replacement", "The plan", plan.sentence, *said, disagreement, plan)


def plan_for_life(inquiry: Inquiry) -> Plan:
    """For a life that no data of its own stand behind, such as one at the conditions of use."""
    assert inquiry.questions.costs
    median = inquiry.life.median()
    typical = median if 0 < median < float("inf") else inquiry.oldest
    ages = ages_around(typical, min(max(inquiry.oldest, typical), 20 * typical))
    ensemble = Ensemble.of([Process(life) for life in inquiry.resamples or [inquiry.life]], ages)
    site = Site(inquiry.unit, inquiry.oldest, max(inquiry.oldest, typical))
    return choose_plan(ensemble, site, inquiry.questions.costs, Standing(), inquiry.confidence, inquiry.seed)


def _quantities(plan: Plan) -> Iterator[Quantity]:
    rate, each = formatting.per(plan.unit), f"per {plan.period}"
    key, label = (
        ("interval", "Best overhaul interval") if plan.action == "overhaul" else ("age", "Best replacement age")
    )
    yield Quantity(key, label, plan.age, plan.unit, plan.age_bounds, extrapolated=is_far(plan.age, plan.oldest))
    if plan.age is not None:
        yield Quantity("cost_rate", "Cost of the plan, for one unit", plan.cost_rate, rate, plan.cost_bounds)
    yield Quantity("run_to_failure", "Cost of running to failure, for one unit", plan.run_rate, rate, plan.run_bounds)

    def savings(key: str, against: str, saving: Saving) -> Iterator[Quantity]:
        yield Quantity(
            f"{key}_amount", f"Saving against {against}, {plan.for_whom}", saving.amount, each, saving.bounds
        )
        yield Quantity(key, f"Share saved against {against}", saving.share, SHARE, saving.share_bounds)

    if plan.age is not None:
        yield from savings("saving", "running to failure", plan.saving)
    if plan.practice and plan.saving_today:
        yield from savings("saving_today", "today's practice", plan.saving_today)


def _assumptions(plan: Plan) -> Iterator[str]:
    planned, failure = (formatting.number(cost, 7) for cost in plan.costs)
    yield f"A planned renewal costs {planned} and a failure {failure}, downtime included and not discounted."
    yield {
        "run": "A planned renewal would leave the unit as good as new.",
        "replace": "The age counts from the last renewal or failure, and a replacement is as good as new.",
        "overhaul": "The interval counts from the last overhaul, which is as good as new, whatever fails in between.",
    }[plan.action]
    if plan.cost_bounds:
        yield (
            "The plan is the one that costs least on average over the plausible models and their parameters, and its "
            f"bounds are percentiles over them. A saving below {formatting.percent(LEAST_SAVING)} does not count."
        )
    if plan.service_life:
        life = formatting.age(plan.service_life, plan.unit, 2)
        yield f"Where repairs leave wear behind, running to failure is costed over {life} from new."
    if practice := plan.practice:
        clock = "renewal or failure" if practice.restarts else "planned one"
        yield (
            f"Today's practice is read from the log's {formatting.counted(practice.count, 'planned renewal')}: "
            f"half come due within {formatting.age(practice.median, plan.unit, 2)} of the last {clock}. "
            "They may have reasons that these costs do not show."
        )
    yield SAME_CONDITIONS
