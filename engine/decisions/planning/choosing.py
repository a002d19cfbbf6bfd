"""Chooses the plan that costs least on average over the plausible models.

So a doubtful gain is not chased, and a likely ruin is not risked.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.base import formatting
from engine.base.arrays import Floats
from engine.base.notes import Note
from engine.decisions.extrapolation import FAR, is_far
from engine.decisions.grounds.ensemble import Ensemble
from engine.decisions.one_model.replacement import NEAR_BEST
from engine.decisions.planning.cycles import Action, Cases
from engine.decisions.planning.plan import PROJECTED, Curves, OwnPlan, Plan, Saving
from engine.decisions.planning.site import Site
from engine.decisions.questions import Costs
from engine.fitting.bounds import Range

LEAST_SAVING = 0.01  # a smaller share is not worth a timetable
OWN_SAVING = 0.1  # from which an asset needs a plan of its own
_FAR_ABOVE = 5  # times the rate of failures that the log has seen
_FEWEST_FOR_BOUNDS = 10  # draws


@dataclass(frozen=True)
class Standing:
    """What the finding allows the plan to say."""

    sure: bool = True
    rules_out_renewal: bool = False  # it is sure that the risk does not rise
    assets_differ: bool = False


def choose_plan(ensemble: Ensemble, site: Site, costs: Costs, standing: Standing, confidence: float, seed: int) -> Plan:
    return _Choice(ensemble, site, costs, standing, confidence, seed).plan()


@dataclass(frozen=True, eq=False)
class _Choice:
    ensemble: Ensemble
    site: Site
    costs: Costs
    standing: Standing
    confidence: float
    seed: int

    def plan(self) -> Plan:
        site, ages, run = self.site, self.ensemble.ages[:-1], self._by_draw(self._cases.run_rates)
        curves = {action: self._by_draw(rates) for action, rates in self._rates.items()}
        means = {action: each.mean(axis=0) for action, each in curves.items()}
        action, age = ("run", None) if self.standing.rules_out_renewal else _best(ages, means, float(run.mean()))
        shown = min(means, key=lambda each: (each != action, means[each].min()))
        cost = run if age is None else _at(ages, curves[shown], age)
        today = self._by_draw(self._cases.rates_under(site.practice)) if site.practice else run if site.is_log else None
        best_ages = np.where(
            curves[shown].min(axis=1) < run * (1 - LEAST_SAVING), ages[curves[shown].argmin(axis=1)], np.inf
        )
        seen = ages <= max(FAR * site.longest_record, 2 * (age or 0))
        band = np.quantile(curves[shown][:, seen], self._tails, axis=0) if len(run) >= _FEWEST_FOR_BOUNDS else None
        return Plan(
            action=action,
            age=age,
            age_bounds=None if age is None else self._bounds(best_ages),
            near_best=None if age is None else _near_best(ages, means[action], age),
            provisional=not self.standing.sure,
            costs=self.costs,
            unit=site.unit,
            cost_rate=float(cost.mean()),
            cost_bounds=self._bounds(cost),
            run_rate=float(run.mean()),
            run_bounds=self._bounds(run),
            today_rate=None if today is None else float(today.mean()),
            practice=site.practice,
            saving=self._saving(cost, run),
            saving_today=None if today is None else self._saving(cost, today),
            positions=site.positions,
            period=site.period[0],
            period_length=site.period[1],
            own_plans=self._own_plans(action, age),
            service_life=self._cases.service_life if (self.ensemble.q > 0).mean() > NEAR_BEST else None,
            oldest=site.oldest,
            curves=Curves(
                ages[seen],
                {each: means[each][seen] for each in dict.fromkeys((shown, *means))},
                None if band is None else (band[0], band[1]),
            ),
            notes=tuple(self._notes(action, age, today)),
        )

    @cached_property
    def _shares(self) -> Floats:
        """Of the positions, by draw and multiplier."""
        return self.site.multiplier_shares(len(self.ensemble))

    @cached_property
    def _cases(self) -> Cases:
        draw, node = np.nonzero(self._shares)
        life = FAR * self.site.longest_record
        return Cases(self.ensemble, draw, self.site.multipliers[node], self.costs, life, self.seed)

    @cached_property
    def _rates(self) -> dict[Action, Floats]:
        """By case and age. An action is tried only if some model could favour it."""
        q = self.ensemble.q
        tried: dict[Action, object] = {"replace": (q < 1).any(), "overhaul": (q > 0).any()}
        return {action: self._cases.rates(action)[:, :-1] for action, could in tried.items() if could}

    def _by_draw(self, values: Floats) -> Floats:
        weighted = (values.T * self._shares[self._shares > 0]).T
        return np.add.reduceat(weighted, np.flatnonzero(np.diff(self._cases.draw, prepend=-1)))

    @property
    def _tails(self) -> list[float]:
        return [(1 - self.confidence) / 2, (1 + self.confidence) / 2]

    def _bounds(self, values: Floats) -> Range | None:
        """Order statistics, so that infinite values count."""
        if len(values) < _FEWEST_FOR_BOUNDS:
            return None
        ordered, rank = np.sort(values), max(round((len(values) + 1) * self._tails[0] - 0.1), 1)
        return float(ordered[rank - 1]), float(ordered[-rank])

    def _saving(self, cost: Floats, against: Floats) -> Saving:
        scale, saved = self.site.period[1] * max(self.site.positions, 1), against - cost
        share, chance = float(saved.mean() / against.mean()), float((saved >= 0).mean())
        return Saving(
            share, self._bounds(saved / against), float(saved.mean() * scale), self._bounds(saved * scale), chance
        )

    def _own_plans(self, action: Action, age: float | None) -> tuple[OwnPlan, ...]:
        if not self.standing.assets_differ or self.standing.rules_out_renewal:
            return ()
        ages, (names, shares) = self.ensemble.ages[:-1], self.site.shares_by_asset(len(self.ensemble))
        weights = shares[:, self._shares > 0] / len(self.ensemble)
        run, curves = weights @ self._cases.run_rates, {each: weights @ rates for each, rates in self._rates.items()}
        common, found = run if age is None else _at(ages, curves[action], age), []
        for place, name in enumerate(names):
            own, own_age = _best(ages, {each: curve[place] for each, curve in curves.items()}, run[place])
            saved = common[place] - (run[place] if own_age is None else curves[own][place].min())
            if saved > OWN_SAVING * common[place]:
                found.append((saved, OwnPlan(name, own, own_age, float(saved / common[place]))))
        return tuple(plan for _, plan in sorted(found, key=lambda each: -each[0]))

    def _notes(self, action: Action, age: float | None, today: Floats | None) -> Iterator[Note]:
        site, (planned, failure) = self.site, self.costs
        if planned > failure:
            text = (
                "A planned renewal costs more than a failure here, which only the overhaul of an ageing machine "
                "can repay. Check that the two costs are the right way round."
            )
            yield Note("dear-renewal", text, warning=action == "run")
        if age is None:
            return
        if today is not None and site.seen_rate and today.mean() > _FAR_ABOVE * site.seen_rate * (failure + planned):
            text = (
                "The saving rests on wear that is only projected: it takes failures to come far more often than the "
                "log has seen, unless the plan is followed."
            )
            yield Note(PROJECTED, text, warning=True)
        if is_far(age, site.oldest):
            text = f"The plan's age lies far beyond the oldest observed, {formatting.age(site.oldest, site.unit)}."
            yield Note("extrapolated", text, warning=True)
        safe = self.ensemble.ages[self.ensemble.cum.max(axis=0) < 1e-20]
        if len(safe) and age <= 1.05 * safe[-1]:
            text = (
                "This plan rests wholly on the model's claim that no unit can fail before "
                f"{formatting.age(age, site.unit)}. Follow it only if you know that to be physically true."
            )
            yield Note("threshold", text, warning=True)


def _best(ages: Floats, curves: Mapping[Action, Floats], run: float) -> tuple[Action, float | None]:
    action = min(curves, key=lambda each: curves[each].min())
    curve = curves[action]
    if not curve[place := int(curve.argmin())] < run * (1 - LEAST_SAVING):
        return "run", None
    if 0 < place < len(ages) - 1:
        x, (before, lowest, after) = np.log(ages[place - 1 : place + 2] / ages[place]), curve[place - 1 : place + 2]
        falling, rising = (lowest - before) / -x[0], (after - lowest) / x[2]
        # A parabola does not follow a cliff.
        if rising > falling and after - lowest < LEAST_SAVING * lowest:
            return action, float(ages[place] * np.exp((x[0] - falling * (x[2] - x[0]) / (rising - falling)) / 2))
    return action, float(ages[place])


def _at(ages: Floats, curves: Floats, age: float) -> Floats:
    place = int(np.clip(np.searchsorted(ages, age), 1, len(ages) - 1))
    share = (age - ages[place - 1]) / (ages[place] - ages[place - 1])
    return np.asarray((1 - share) * curves[:, place - 1] + share * curves[:, place])


def _near_best(ages: Floats, curve: Floats, age: float) -> Range:
    level = curve.min() * (1 + NEAR_BEST)

    def end(side: Floats, step: int, otherwise: float) -> float:
        dearer = np.flatnonzero(side & (curve > level))[::step]
        if not len(dearer):
            return otherwise
        pair = [dearer[0] - step, dearer[0]]
        return float(np.interp(level, curve[pair], ages[pair]))

    return end(ages < age, -1, 0.0), end(ages > age, 1, math.inf)
