"""Decide's answers for the life at a regression's conditions of use."""

from dataclasses import dataclass, replace

import numpy as np

from engine.base.notes import Note
from engine.data.groups import Group
from engine.data.lifedata import LifeData
from engine.data.lives import Lives
from engine.decisions.answer import Answer, Inquiry
from engine.decisions.grounds.basis import DRAWS, Basis
from engine.decisions.outlook.answer import answer_outlook
from engine.decisions.outlook.looking import look_ahead
from engine.decisions.questions import Questions
from engine.decisions.topics import advise, in_order
from engine.factors.regression.in_use import InUse
from engine.project.settings import Settings
from engine.repairs.process import Process
from engine.repairs.runs import Runs

_BASIS = (
    "These answers are for the regression's life at those conditions. Its resamples are drawn from the fit's errors."
)


@dataclass(frozen=True, eq=False)
class AnswersInUse:
    label: str
    answers: tuple[Answer, ...]  # each sentence names the conditions
    doubts: tuple[Note, ...]  # on the regression

    def answer(self, topic: str) -> Answer | None:
        return next((answer for answer in self.answers if answer.topic == topic), None)


def answers_in_use(use: InUse, settings: Settings, is_log: bool) -> AnswersInUse:
    """A log's outlook stays that of its own assets. Elsewhere it is for one new unit, since none is in service yet."""
    questions, data = settings.questions, use.data
    resamples = use.resamples if questions != Questions() else ()  # they are dear, and the calculator needs none
    asked = data.oldest, data.unit, questions, settings.confidence, use.bounds
    answers = list(advise(Inquiry(use.life, resamples, use.rivals, *asked, seed=settings.seed, is_log=is_log)).answers)
    if questions.horizon and not is_log:
        outlook = answer_outlook(look_ahead(_one_new_unit(use), questions, settings.confidence, settings.seed))
        answers.append(replace(outlook, sentence=f"For one new unit. {outlook.sentence}"))
    said = (
        replace(each, sentence=f"At {use.label}: {each.sentence}", assumptions=(_BASIS, *each.assumptions))
        for each in answers
    )
    return AnswersInUse(use.label, in_order(said), use.doubts)


def _one_new_unit(use: InUse) -> Basis:
    seen = use.data
    data = LifeData(
        np.r_[seen.lower, 0], np.r_[seen.upper, np.inf], np.r_[seen.entry, 0], np.r_[seen.count, 1], seen.unit
    )
    lives = Lives(data, np.arange(len(data)) == len(seen))
    runs, draws = Runs.of(lives, None), [Process(life) for life in use.resamples[:DRAWS] or [use.life]]
    return Basis(Group(use.label, lives, None, np.arange(len(data))), runs, runs, Process(use.life), draws)
