"""Every answer that Bathtub gives. One that is declared here appears in the window, the commands and the reports."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Literal

from engine.decisions.answer import Answer, Inquiry
from engine.decisions.one_model.burn_in_answers import answer_burn_in, answer_joint_plan
from engine.decisions.one_model.hidden import answer_hidden
from engine.decisions.one_model.life_answers import answer_calculator, answer_phases
from engine.decisions.planning.answer import plan_for_life
from engine.decisions.prospects import Prospects
from engine.decisions.questions import Questions


@dataclass(frozen=True)
class Topic:
    tab: str
    asks: tuple[str, ...] = ()  # the questions in its form
    answer: Callable[[Inquiry], Answer] | None = None  # by one model; the others are a group's `Prospects`
    needs: str = ""  # the question without which there is no answer
    invitation: str = ""  # shown until that is asked; without one, it is not offered until then
    about: Literal["anything", "logs", "new units"] = "anything"

    def is_asked(self, questions: Questions) -> bool:
        return not self.needs or bool(getattr(questions, self.needs))

    def applies(self, questions: Questions, is_log: bool) -> bool:
        """What is repaired in place is not burnt in, unless the user says that it is."""
        if self.about == "new units" and is_log and not (questions.burn_in or questions.burn_in_cost):
            return False
        return (is_log or self.about != "logs") and (self.is_asked(questions) or bool(self.invitation))


_BURN_IN = ("mission", "costs", "burn_in_cost")

TOPICS = {
    "replacement": Topic(
        "Plan",
        ("costs",),
        needs="costs",
        invitation="Enter both costs to learn whether to run to failure, replace or overhaul, and what that saves.",
    ),
    "forecast": Topic(
        "Outlook",
        ("horizon", "as_of", "lead_time", "service_level"),
        needs="horizon",
        invitation="Enter a horizon to see the failures to expect, the assets at risk, and the spares to hold.",
    ),
    "change": Topic("Change", ("change",), about="logs"),
    "trend": Topic("Trend", about="logs"),
    "inspections": Topic(
        "Inspections",
        ("costs", "pf_interval", "detection", "inspection_cost"),
        needs="pf_interval",
        invitation="If a failure gives warning, such as noise, enter for how long to learn how often to inspect.",
    ),
    "hidden": Topic(
        "Hidden failures",
        ("unavailability",),
        answer_hidden,
        "unavailability",
        "For a trip, a relief valve or a standby unit, enter the unavailability allowed to learn how often to test it.",
    ),
    "calculator": Topic("Calculator", ("ages", "b_life", "given_age", "mission"), answer_calculator),
    "phases": Topic("Life phases", ("burn_in",), answer_phases),
    "burn_in": Topic("Burn-in", _BURN_IN, answer_burn_in, about="new units"),
    "mission_burn_in": Topic(
        "Mission burn-in",
        _BURN_IN,
        lambda inquiry: answer_burn_in(inquiry, inquiry.questions.mission),
        "mission",
        about="new units",
    ),
    "joint": Topic("Costed burn-in", _BURN_IN, answer_joint_plan, "burn_in_cost", about="new units"),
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


def model_topics(questions: Questions, is_log: bool) -> dict[str, Callable[[Inquiry], Answer]]:
    return {
        name: topic.answer
        for name, topic in TOPICS.items()
        if topic.answer and topic.is_asked(questions) and topic.applies(questions, is_log)
    }


def advise(inquiry: Inquiry) -> Advice:
    """All that one life can answer. Where it has a finding, the plan is not the life's to give."""
    questions, answers = inquiry.questions, []
    if inquiry.finding is None:
        plan = plan_for_life(inquiry) if questions.costs else None
        prospects = Prospects(questions).with_plan(plan, inquiry.unit)
        answers += [answer for answer in prospects.answers if answer.topic != "change"]
    answers += [answer(inquiry) for answer in model_topics(questions, inquiry.is_log).values()]
    return Advice(inquiry, tuple(answers))


def in_order(answers: Iterable[Answer]) -> tuple[Answer, ...]:
    return tuple(sorted(answers, key=lambda answer: list(TOPICS).index(answer.topic)))
