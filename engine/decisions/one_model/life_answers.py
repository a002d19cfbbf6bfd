"""The answers that describe a life: the calculator and the phases."""

import math
from dataclasses import replace

import numpy as np

from engine.base import formatting
from engine.decisions.answer import SAME_CONDITIONS, SHARE, Answer, Inquiry, Quantity
from engine.decisions.one_model.phases import DEFINITION, Phases, life_phases

# The shapes of a hazard that tell the same story as each pattern.
_SHAPES = {
    "random": ("constant",),
    "early": ("decreasing",),
    "wear-out": ("increasing",),
    "bathtub": ("bathtub",),
    "hump": ("hump",),
}

_Statement = tuple[str, list[Quantity]]


def answer_calculator(inquiry: Inquiry) -> Answer:
    statements = [_b_life(inquiry), *_at_ages(inquiry), *_further_life(inquiry)]
    sentence = " ".join(text for text, _ in statements)
    quantities = [quantity for _, own in statements for quantity in own]
    return inquiry.answer("calculator", None, "Reliability and life", sentence, quantities, [SAME_CONDITIONS])


def _b_life(inquiry: Inquiry) -> _Statement:
    share = inquiry.questions.b_life
    # A model on the whole line may have the share failed before age 0.
    age = inquiry.age("b_life", f"B{100 * share:g} life", inquiry.ask(lambda life: max(life.ppf(share), 0.0)))
    mean = inquiry.quantity(
        "mean", "Mean life", inquiry.ask(lambda life: life.mean()), inquiry.unit, inquiry.mean_is_far()
    )
    if own := inquiry.bounds:
        ends = own.b_lives.get(share)
        age, mean = age.with_bounds(ends and (max(ends[0], 0.0), max(ends[1], 0.0))), mean.with_bounds(own.mean)
    if age.value == math.inf:
        text = f"Under this model fewer than {formatting.percent(share)} of units ever fail."
    else:
        text = f"{formatting.percent(share)} of units fail by {age}."
    text += " The model has no finite mean life." if mean.value == math.inf else f" The mean life is {mean}."
    return text, [age, mean]


def _at_ages(inquiry: Inquiry) -> list[_Statement]:
    ages = inquiry.questions.ages
    if not ages:
        return []
    reliabilities, hazards = np.transpose(inquiry.ask(lambda life: (life.sf(ages), life.hazard(ages))), (1, 2, 0))
    statements = []
    for index, age in enumerate(ages):
        at, far = f"at {_given(inquiry, age)}", inquiry.is_far(age)
        reliability = inquiry.quantity(f"reliability_{index}", f"Reliability {at}", reliabilities[index], SHARE, far)
        hazard = inquiry.quantity(f"hazard_{index}", f"Hazard {at}", hazards[index], inquiry.rate_unit, far)
        if own := inquiry.bounds:
            reliability, hazard = (
                reliability.with_bounds(own.reliability.get(age)),
                hazard.with_bounds(own.hazard.get(age)),
            )
        text = f"Reliability {at} is {reliability}, and the hazard {hazard}."
        if hazard.value == math.inf:
            text = f"Reliability {at} is {reliability}; the hazard there has no finite value."
        statements.append((text, [reliability, hazard]))
    return statements


def _further_life(inquiry: Inquiry) -> list[_Statement]:
    given, mission = inquiry.questions.given_age, inquiry.questions.mission
    age = given or 0.0
    if math.isinf(inquiry.life.cum_hazard(age)):
        return [(f"Under this model no unit reaches {_given(inquiry, age)}.", [])]
    unit = f"A unit aged {_given(inquiry, age)}" if age else "A new unit"
    statements = []
    if mission is not None:
        further = f"a further {_given(inquiry, mission)}" if age else _given(inquiry, mission)
        chances = inquiry.ask(lambda life: life.conditional_sf(mission, age))
        far = inquiry.is_far(age + mission)
        chance = inquiry.quantity("conditional", f"Chance of surviving {further}", chances, SHARE, far, missing=0.0)
        statements.append((f"{unit} survives {further} with a chance of {chance}.", [chance]))
    if given is not None:
        label, lives = f"Mean residual life at {_given(inquiry, age)}", inquiry.ask(lambda life: life.mrl(age))
        left = inquiry.quantity("mrl", label, lives, inquiry.unit, inquiry.mean_is_far(age), missing=0.0)
        text = "no finite mean residual life" if left.value == math.inf else f"on average {left} left"
        statements.append((f"{unit} has {text}.", [left]))
    return statements


def _given(inquiry: Inquiry, age: float) -> str:
    """An age that the user typed keeps its digits."""
    return formatting.age(age, inquiry.unit, digits=7)


def answer_phases(inquiry: Inquiry) -> Answer:
    """Phases are marked only on a curve that has the shape of the finding, and only if that is sure."""
    finding, name = inquiry.finding, inquiry.life.model.name
    if finding is None:
        return _phases_of(inquiry)
    if not finding.sure:
        why = "No phases are marked until the pattern is sure."
    elif finding.pattern in ("ageing", "improving"):
        why = "A repair starts no new life here, so there are no phases to mark."
    else:
        lives = [] if finding.assets_differ else [inquiry.life]
        lives += (
            [each.process.hazard for each in finding.evidence.candidates if each.pattern == finding.pattern]
            if finding.evidence
            else []
        )
        for life in lives:
            if _tells(life_phases(life), finding.pattern):
                if life is inquiry.life:
                    return _phases_of(inquiry)
                answer = _phases_of(replace(inquiry, life=life, resamples=(), rivals={}))
                whose = "an average asset's" if finding.assets_differ else "the"
                text = (
                    f"These phases are those of {whose} {life.model.name} curve, which has the pattern that was found."
                )
                return replace(answer, assumptions=(text, *answer.assumptions))
        why = f"Beyond the ages observed the {name} curve takes another course, so no phases are marked."
    return Answer("phases", "Life phases", f"{finding.headline} {why}", (), (), inquiry=inquiry)


def _tells(phases: Phases, pattern: str) -> bool:
    if phases.shape == "increasing" and phases.wear_out_start is None:
        return False
    return phases.shape in _SHAPES[pattern] if pattern in _SHAPES else (phases.shape,) not in _SHAPES.values()


def _phases_of(inquiry: Inquiry) -> Answer:
    results = inquiry.ask(life_phases)
    labels = {
        "early_end": "Early failures fade",
        "bottom": "Bottom of the tub",
        "wear_out_start": "Wear-out begins",
        "peak": "Peak of the hazard",
    }
    ages = {
        key: inquiry.age(key, label, [getattr(result, key) for result in results])
        for key, label in labels.items()
        if getattr(results[0], key)
    }
    assumptions = [
        DEFINITION,
        *(["The bounds on an age come from the resamples that have it."] if ages and inquiry.resamples else []),
    ]
    shapes = [result.shape for result in results]
    sentence = _describe_phases(results[0], ages)
    otherwise = "the hazard has another shape"
    return inquiry.answer(
        "phases", results[0], "Life phases", sentence, [*ages.values()], assumptions, shapes, otherwise
    )


def _describe_phases(phases: Phases, ages: dict[str, Quantity]) -> str:
    match phases.shape:
        case "constant":
            return "The hazard is constant: failures come at random, with no early failures and no wear-out."
        case "decreasing":
            return "The hazard falls at every age: early failures prevail, and there is no wear-out."
        case "hump":
            return f"The hazard rises to a peak at {ages['peak']} and then falls: there is no lasting wear-out."
        case "increasing" if phases.wear_out_start is None:
            return "The hazard rises with age, but never doubles: there are no early failures, and no marked wear-out."
        case "increasing" if not phases.wear_out_start:
            return "The hazard rises from the start: units wear out, with no early failures and no level stretch."
        case "increasing":
            return f"There are no early failures. The hazard rises, and wear-out begins at {ages['wear_out_start']}."
    opening = "The hazard is bathtub-shaped" if phases.shape == "bathtub" else "The hazard turns more than once"
    early = f"early failures fade by {ages['early_end']}" if "early_end" in ages else "early failures are slight"
    late = f"wear-out begins at {ages['wear_out_start']}" if "wear_out_start" in ages else "wear-out is slight"
    bottom = f", the bottom of the tub is at {ages['bottom']}," if "bottom" in ages else ""
    return f"{opening}: {early}{bottom} and {late}."
