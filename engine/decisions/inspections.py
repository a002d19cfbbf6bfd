"""Inspections for a failure that gives warning over a P-F interval."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from engine.base import formatting
from engine.base.arrays import Floats
from engine.decisions.answer import SHARE, Answer, Quantity
from engine.decisions.planning.plan import Plan

_CAUGHT = 0.95  # what an interval must catch, where no costs choose it


@dataclass(frozen=True, eq=False)
class Inspections:
    pf_interval: float
    detection: float
    unit: str
    cost: float | None = None  # of one
    plan: Plan | None = None

    @property
    def is_costed(self) -> bool:
        return bool(self.cost and self.plan)

    def caught(self, interval: ArrayLike) -> Floats:
        part, whole = np.modf(self.pf_interval / np.asarray(interval, dtype=float))
        return np.asarray(1 - (1 - self.detection) ** whole * (1 - part * self.detection))

    def longest_catching(self, share: float) -> float:
        missed = 1 - self.detection
        whole = math.floor(math.log1p(-share) / math.log(missed)) if missed else 0
        return self.pf_interval / (whole + (1 - (1 - share) / missed**whole) / self.detection)

    def cost_rate(self, interval: ArrayLike) -> Floats:
        """Failures arise as they do when run to failure, and one that is caught costs a planned job."""
        assert self.plan and self.cost
        planned, failure = self.plan.costs
        return np.asarray(
            self.cost / np.asarray(interval)
            + self.plan.run_rate * (1 - self.caught(interval) * (1 - planned / failure))
        )

    @property
    def interval(self) -> float | None:
        """The best, if costed, or None if none pays. The cost is linear in the looks between whole numbers of them."""
        if not (self.plan and self.cost):
            return self.longest_catching(_CAUGHT)
        planned, failure = self.plan.costs
        first_look = self.plan.run_rate * (1 - planned / failure) * self.detection * self.pf_interval / self.cost
        if first_look <= 1:
            return None
        return self.pf_interval / (
            1 if self.detection == 1 else math.ceil(-math.log(first_look) / math.log1p(-self.detection))
        )

    @property
    def beats_plan(self) -> bool:
        return bool(self.plan and self.cost and self.interval and self.cost_rate(self.interval) < self.plan.cost_rate)


def answer_inspections(found: Inspections) -> Answer:
    interval, plan, rate_unit = found.interval, found.plan, formatting.per(found.unit)
    every = Quantity("interval", "Inspection interval", interval, found.unit)
    quantities = [every]
    sentence = "No inspection pays at these costs: it would cost more than the failures that it catches."
    if interval is not None:
        quantities.append(caught := Quantity("caught", "Failures caught in time", float(found.caught(interval)), SHARE))
        sentence = f"Inspecting every {every.text} catches {caught.text} of the failures in time."
    if interval is not None and plan and found.cost:
        rate, scale = float(found.cost_rate(interval)), plan.period_length * max(plan.positions, 1)
        quantities += [
            Quantity("cost_rate", "Cost with inspections", rate, rate_unit),
            Quantity("plan", "Cost without", plan.cost_rate, rate_unit, plan.cost_bounds),
        ]
        gap = formatting.number(abs(rate - plan.cost_rate) * scale, 3)
        rival = "running to failure" if plan.action == "run" else f"the plan to {plan.instruction}"
        way = "less" if found.beats_plan else "more"
        sentence += f" No interval is cheaper, and it costs {gap} {way} {plan.each_period} than {rival}."
    elif interval is not None:
        sentence += " With the costs of an inspection, a planned job and a failure, it is set beside the plan."
    assumptions = [
        f"Every failure gives warning for {formatting.age(found.pf_interval, found.unit, 7)}, and each inspection sees "
        f"that with a chance of {formatting.percent(found.detection)}, whatever the others saw.",
        *["Failures arise as often as when run to failure, and one that is caught costs a planned job."]
        * found.is_costed,
    ]
    return Answer("inspections", "Inspections", sentence, tuple(quantities), tuple(assumptions), result=found)
