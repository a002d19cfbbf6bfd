"""A plan, and what it saves."""

from __future__ import annotations

from dataclasses import asdict, dataclass
from typing import Any

from engine.base import formatting
from engine.base.arrays import Floats
from engine.base.notes import Note
from engine.base.text import listed
from engine.decisions.grounds.practice import Practice
from engine.decisions.one_model.replacement import NEAR_BEST
from engine.decisions.planning.cycles import Action
from engine.decisions.questions import Costs
from engine.fitting.bounds import Range

YEAR = "year"
PROJECTED, ACROSS_CHANGE = "saving-projected", "plan-across-change"
_MOST_NAMED = 4
_WORTH_TELLING = NEAR_BEST / 5  # a share saved


@dataclass(frozen=True)
class Saving:
    share: float  # of the cost that it is set against
    share_bounds: Range | None
    amount: float  # over all the plan's positions, in each of its periods
    bounds: Range | None
    chance: float  # the share of the plausible models in which it loses nothing


@dataclass(frozen=True)
class OwnPlan:
    """For an asset that the group's plan serves badly."""

    name: str
    action: Action
    age: float | None
    saving: float  # against the group's plan, as a share


@dataclass(frozen=True, eq=False)
class Curves:
    """The cost rate at each age."""

    ages: Floats
    means: dict[Action, Floats]
    band: tuple[Floats, Floats] | None  # of the first of them


@dataclass(frozen=True, eq=False)
class Plan:
    """Rates are costs for one position and one unit of time, on average over the plausible models."""

    action: Action
    age: float | None
    age_bounds: Range | None  # of the age that is best for each plausible model
    near_best: Range | None  # the ages that cost at most 5 % more
    provisional: bool
    costs: Costs
    unit: str
    cost_rate: float
    cost_bounds: Range | None
    run_rate: float
    run_bounds: Range | None
    today_rate: float | None  # None unless a log shows what is done
    practice: Practice | None
    saving: Saving  # against running to failure
    saving_today: Saving | None
    positions: int  # in service; 0 if none is, and amounts are then for one
    period: str  # "year", or such as "10,000 km"
    period_length: float
    own_plans: tuple[OwnPlan, ...]
    service_life: float | None  # over which what is never renewed is costed, if that plays a part
    oldest: float  # age that the data show
    curves: Curves
    notes: tuple[Note, ...] = ()

    @property
    def is_yearly(self) -> bool:
        return self.period.startswith(YEAR)

    @property
    def is_speculative(self) -> bool:
        """Its saving comes from wear that is neither sure nor seen."""
        return self.provisional and any(note.code == PROJECTED for note in self.notes)

    @property
    def is_doubtful(self) -> bool:
        codes = {note.code for note in self.notes}
        return "threshold" in codes or (ACROSS_CHANGE in codes and self.action != "run")

    @property
    def headline(self) -> str:
        return self.instruction[0].upper() + self.instruction[1:]

    @property
    def sentence(self) -> str:
        opening = f"Provisional, until the pattern is sure: {self.instruction}" if self.provisional else self.headline
        if self.is_doubtful:
            opening = f"Doubtful: {self.instruction}"
        parts = self._on_running() if self.action == "run" else self._on_renewing()
        return " ".join([f"{opening}.", *parts, *self._on_own_plans()])

    def to_json(self) -> dict[str, Any]:
        names = "action age age_bounds near_best provisional headline sentence costs cost_rate run_rate today_rate"
        savings = {"saving": self.saving, "saving_today": self.saving_today}
        return {
            **{name: getattr(self, name) for name in (*names.split(), "positions", "period", "period_length")},
            **{name: saving and asdict(saving) for name, saving in savings.items()},
            "own_plans": [asdict(each) for each in self.own_plans],
            "notes": [note.to_json() for note in self.notes],
        }

    @property
    def instruction(self) -> str:
        return in_words(self.action, self.age, self.unit)

    @property
    def each_period(self) -> str:
        each = f"a {self.period}" if self.is_yearly else f"per {self.period}"
        return f"{each} {self.for_whom}"

    @property
    def for_whom(self) -> str:
        return f"for {self.positions:,} units" if self.positions > 1 else "for one unit"

    def _on_running(self) -> list[str]:
        cost = formatting.number(self.cost_rate * self.period_length * max(self.positions, 1), 3)
        doubt = " on what is known so far" * self.provisional
        parts = [f"No planned renewal pays at these costs{doubt}; failures would cost about {cost} {self.each_period}."]
        if self.practice and (today := self.saving_today) and today.share > _WORTH_TELLING:
            parts.append(f"That is {_amount(today)} less than with the planned renewals that the log shows.")
        return parts

    def _on_renewing(self) -> list[str]:
        assert self.near_best
        saving, today = self.saving, self.saving_today
        as_today = ", as is done today" if today and not self.practice else ""
        parts = [
            f"That saves {_amount(saving)} {self.each_period}, or {formatting.percent(saving.share, 2)}, "
            f"against running to failure{as_today}."
        ]
        if self.is_speculative:
            parts = ["Its saving is too doubtful to count on."]
        elif self.practice and today:
            parts.append(
                f"Against the planned renewals that the log shows, it saves {_amount(today)}."
                if today.share > _WORTH_TELLING
                else "The planned renewals that the log shows cost about the same."
            )
        earliest, latest = self.near_best
        span = f"{formatting.number(earliest, 3)} to {formatting.age(latest, self.unit)}"
        span = span if latest < float("inf") else f"{formatting.age(earliest, self.unit)} on"
        what = "age" if self.action == "replace" else "interval"
        return [*parts, f"Any {what} from {span} costs within {formatting.percent(NEAR_BEST)} of the best."]

    def _on_own_plans(self) -> list[str]:
        if not self.own_plans:
            return []
        named = (f"{each.name} ({in_words(each.action, each.age, self.unit)})" for each in self.own_plans)
        who = "One asset needs a plan of its own" if len(self.own_plans) == 1 else "Some need a plan of their own"
        return [f"{who}: {listed(named, _MOST_NAMED)}."]


def in_words(action: Action, age: float | None, unit: str) -> str:
    when = formatting.age(age, unit)
    return {"run": "run to failure", "replace": f"replace at {when}", "overhaul": f"overhaul every {when}"}[action]


def _amount(saving: Saving) -> str:
    amount = formatting.number(saving.amount, 3)
    if saving.bounds is None:
        return amount
    return f"{amount} ({' to '.join(formatting.number(end, 2) for end in saving.bounds)})"
