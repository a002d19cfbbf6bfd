"""Puts the user's questions to a fitted life, to its resamples and to its rivals."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

from engine.decisions.answer import Answer, Inquiry, Topic
from engine.decisions.burn_in import BurnIn, JointPlan
from engine.decisions.forecast import Fleet, Forecast
from engine.decisions.life_answers import answer_calculator, answer_phases
from engine.decisions.phases import Phases
from engine.decisions.plan_answers import answer_burn_in, answer_forecast, answer_joint_plan, answer_replacement
from engine.decisions.questions import Questions, require_share
from engine.decisions.replacement import Replacement
from engine.fitting.bounds import Bounds
from engine.models.distribution import Distribution

_Result = TypeVar("_Result")


@dataclass(frozen=True, eq=False)
class Advice:
    """`answers` are for people. The results below them are for programs, and None where the question was not asked."""

    inquiry: Inquiry
    fleet: Fleet | None  # in cohorts
    answers: tuple[Answer, ...]
    phases: Phases
    burn_in: BurnIn
    replacement: Replacement | None
    mission_burn_in: BurnIn | None
    joint: JointPlan | None
    forecast: Forecast | None

    def answer(self, topic: Topic) -> Answer | None:
        return next((answer for answer in self.answers if answer.topic == topic), None)


def advise(
    life: Distribution,
    resamples: Sequence[Distribution],
    rivals: Mapping[str, Distribution],
    fleet: Fleet | None,
    oldest: float,
    unit: str,
    questions: Questions,
    confidence: float = 0.95,
    seed: int = 0,
    bounds: Bounds | None = None,
) -> Advice:
    """`rivals` are the models that fit about as well, by title; `oldest` is the greatest age in the data.

    The calculator prefers the fit's own `bounds` to those of the resamples.
    """
    require_share("The confidence", confidence)
    inquiry = Inquiry(life, tuple(resamples), dict(rivals), oldest, unit, questions, confidence, bounds)
    answers = [answer_calculator(inquiry)]

    def noted(found: tuple[_Result, Answer]) -> _Result:
        answers.append(found[1])
        return found[0]

    costs, bench, mission, horizon = questions.costs, questions.burn_in_cost, questions.mission, questions.horizon
    phases = noted(answer_phases(inquiry))
    replacement = noted(answer_replacement(inquiry, costs)) if costs else None
    burn_in = noted(answer_burn_in(inquiry, None))
    for_mission = noted(answer_burn_in(inquiry, mission)) if mission else None
    joint = noted(answer_joint_plan(inquiry, costs, bench)) if costs and bench else None
    forecast = noted(answer_forecast(inquiry, fleet, horizon, seed)) if fleet and horizon else None
    cohorts = fleet.cohorts if fleet and horizon else None
    return Advice(inquiry, cohorts, tuple(answers), phases, burn_in, replacement, for_mission, joint, forecast)
