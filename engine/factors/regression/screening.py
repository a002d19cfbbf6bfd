"""What matters? Each other column is tried as a factor, and those that change the life are ranked."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from engine.base import formatting
from engine.base.errors import InputError
from engine.base.notes import Cure, Note
from engine.base.progress import checkpoint
from engine.base.text import listed, shown
from engine.factors.allowance import LEVEL, assets_of
from engine.factors.choices import FactorChoice
from engine.factors.design.cases import Cases
from engine.factors.design.columns import MOST_LEVELS, Column, Columns
from engine.factors.design.factor import Factor, factor_of
from engine.factors.regression.effects import Effect, contrasts_of, effect_of
from engine.factors.regression.regressor import estimates_of
from engine.factors.stretching.stretch import Stretcher, allowance_of

_FAILURES_PER_COEFFICIENT = 3


@dataclass(frozen=True)
class Trial:
    effect: Effect
    lives: int  # that have a value
    p: float | None = None  # by Holm's rule, for the number of columns tried
    stands_for: str = ""  # a clearer column, beside which this one has no effect

    @property
    def matters(self) -> bool:
        return self.p is not None and self.p < LEVEL

    @property
    def verdict(self) -> str:
        if self.p is None:
            return "Cannot be told from the assets"
        return (
            "No clear effect"
            if not self.matters
            else f"May only mirror {self.stands_for}"
            if self.stands_for
            else "Matters"
        )

    def to_json(self) -> dict[str, Any]:
        found = {"matters": self.matters, "p": self.p, "p_alone": self.effect.p, "stands_for": self.stands_for or None}
        return (
            self.effect.to_json()
            | found
            | {"sentence": self.effect.size, "lives": self.lives, "spread": self.effect.spread}
        )


@dataclass(frozen=True)
class Screening:
    trials: tuple[Trial, ...]  # the clearest first
    skipped: tuple[tuple[str, str], ...]  # each column that was not tried, and why
    notes: tuple[Note, ...]

    @property
    def sentences(self) -> list[str]:
        tried, clear = formatting.counted(len(self.trials), "column"), [each for each in self.trials if each.matters]
        if not clear:
            return [f"No clear effect on the life, in {tried} tried." if self.trials else "No column could be tried."]
        named = listed((shown(each.effect.header) for each in clear), 5)
        sizes = [f"By {each.effect.header} alone: {each.effect.size}" for each in clear if not each.stands_for]
        return [f"Of {tried} tried, the life changes with {named}.", *sizes[:3]]

    def to_json(self) -> dict[str, Any]:
        return {
            "columns": [trial.to_json() for trial in self.trials],
            "skipped": [{"header": header, "why": why} for header, why in self.skipped],
            "sentence": " ".join(self.sentences),
            "notes": [note.to_json() for note in self.notes],
        }


def screen(columns: Columns, confidence: float = 0.95) -> Screening:
    """By Weibull regression. In a log with components, each column is tried beside them."""
    lives, assets = columns.lives, assets_of(columns.lives)
    beside = _components(columns)
    fixed = ("asset", "component") if beside else ("asset",)
    headers = [header for header in columns.headers if columns.label_of(header) not in fixed]

    def tried(factor: Factor, *others: Factor) -> Trial:
        return _trial(Cases.of(lives.data, [factor], assets, [*beside, *others]), confidence)

    factors, trials, skipped, changing = {}, [], [], []
    for done, header in enumerate(headers):
        checkpoint(done / len(headers))
        try:
            factors[header] = _factor(column := columns.column(header))
            trials.append(tried(factors[header]))
            changing += [header] * column.from_first_row
        except InputError as error:
            skipped.append((header, error.text))
    trials = _adjusted(trials)
    for place, trial in enumerate(trials):
        for clearer in (each.effect.header for each in trials[:place] if trial.matters and not each.stands_for):
            try:
                own = tried(factors[trial.effect.header], factors[clearer]).effect.test
            except InputError:
                own = None
            if not (own and own.below()):
                trials[place] = replace(trial, stands_for=clearer)
                break
    return Screening(tuple(trials), tuple(skipped), tuple(_notes(trials, bool(beside), assets is not None, changing)))


def _components(columns: Columns) -> list[Factor]:
    lives = columns.lives
    if lives.links is None or "component" not in lives.labels:
        return []
    text = lives.labels["component"].folded()
    return [Factor.category("component", text.codes, list(text.names))] if 2 < len(text.names) <= MOST_LEVELS else []


def _factor(column: Column) -> Factor:
    if len(column.names) > MOST_LEVELS and not column.is_numbers:
        raise InputError(f"It has {len(column.names):,} different texts.")
    if column.from_first_row and column.is_serial:
        raise InputError("It numbers the rows.")
    return factor_of(column, FactorChoice(column.header))


def _trial(cases: Cases, confidence: float) -> Trial:
    data, design = cases.data, cases.design()
    design.require_no_twins()
    contrasts, levels = contrasts_of(design, 0, ~data.is_suspended)
    if data.failures < _FAILURES_PER_COEFFICIENT * (len(contrasts) + 1):
        raise InputError(f"It has too few failures: {data.failures:,}.")
    found = Stretcher(data, design.matrix).plainest()
    if found.fit.status != "ok":
        raise InputError("It has no fit.")
    scatter, simpler = found.scatter(cases.assets), Stretcher(data, design.without(0)).fit(found.fit.model)
    test = found.against(simpler, len(contrasts), allowance_of(scatter, np.array(contrasts)))
    estimates = estimates_of(found, contrasts, found.bounds("wald", confidence, contrasts), scatter, confidence, False)
    return Trial(effect_of(cases.factors[0], list(estimates), test, levels), data.units)


def _adjusted(trials: Sequence[Trial]) -> list[Trial]:
    tested = sorted((each for each in trials if each.effect.p is not None), key=lambda each: each.effect.p or 0.0)
    alone = np.array([each.effect.p for each in tested], dtype=float)
    holm = np.minimum(np.maximum.accumulate(alone * np.arange(len(tested), 0, -1)), 1.0)
    return [replace(each, p=p) for each, p in zip(tested, holm.tolist())] + [t for t in trials if t.effect.p is None]


def _notes(trials: Sequence[Trial], beside: bool, assets: bool, changing: Sequence[str]) -> Iterator[Note]:
    allowed = ["the number of columns tried", *["many lives from one asset"] * assets]
    how = "beside the component" if beside else "on its own"
    yield Note(
        "screening",
        f"Each column was tried {how}, by Weibull regression. Its p allows for {' and for '.join(allowed)}.",
    )
    if changing:
        text = "A life takes a column that changes from row to row from the row that began it"
        yield Note("value-at-start", f"{text}: {listed(map(shown, changing), 4)}.")
    if clear := [trial.effect.header for trial in trials if trial.matters and not trial.stands_for]:
        cures = tuple(
            Cure(f"take {shown(header)} as a factor", "factor", header) for header in clear[:3] if "=" not in header
        )
        yield Note("not-a-cause", "A column that goes with the life need not be its cause.", cures=cures)
