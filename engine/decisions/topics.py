"""Every answer that Bathtub gives. One that is declared here appears in the window, the commands and the reports."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from engine.decisions.answer import Answer, Inquiry
from engine.decisions.life_answers import answer_calculator, answer_phases
from engine.decisions.plan_answers import answer_burn_in, answer_forecast, answer_joint_plan, answer_replacement


@dataclass(frozen=True)
class Topic:
    tab: str
    answer: Callable[[Inquiry], Answer]
    needs: str = ""  # the question without which there is no answer
    invitation: str = ""  # shown until that is asked
    heading: str = ""  # above its questions in the form


TOPICS = {
    "calculator": Topic("Calculator", answer_calculator, heading="Life"),
    "phases": Topic("Life phases", answer_phases),
    "replacement": Topic(
        "Replacement",
        answer_replacement,
        "costs",
        "Enter both costs of a replacement to learn whether replacing early pays, and when.",
        "Cost of a replacement",
    ),
    "burn_in": Topic("Burn-in", answer_burn_in),
    "mission_burn_in": Topic(
        "Mission burn-in",
        lambda inquiry: answer_burn_in(inquiry, inquiry.questions.mission),
        "mission",
        "Enter a mission to find the burn-in that best prepares a unit for it.",
    ),
    "joint": Topic(
        "Joint plan",
        answer_joint_plan,
        "burn_in_cost",
        "Enter the costs of a replacement and of a burn-in to choose both ages together.",
        "Cost of a burn-in",
    ),
    "forecast": Topic(
        "Forecast",
        answer_forecast,
        "horizon",
        "Enter a horizon to see the failures to expect, the units at risk, and the spares to hold.",
        "Forecast",
    ),
}


@dataclass(frozen=True, eq=False)
class Advice:
    inquiry: Inquiry
    answers: tuple[Answer, ...]

    def answer(self, topic: str) -> Answer | None:
        return next((answer for answer in self.answers if answer.topic == topic), None)

    def result(self, topic: str) -> Any:
        """None where the question was not asked."""
        return answer.result if (answer := self.answer(topic)) else None


def advise(inquiry: Inquiry) -> Advice:
    asked = (topic for topic in TOPICS.values() if not topic.needs or getattr(inquiry.questions, topic.needs))
    return Advice(inquiry, tuple(topic.answer(inquiry) for topic in asked))
