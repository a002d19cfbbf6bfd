"""One model's regression: each factor's effect, the life at the conditions of use, and every reason for doubt."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, partial
from typing import Any

import numpy as np

from engine.base.arrays import Floats
from engine.base.notes import Note
from engine.base.text import listed, shown
from engine.factors.allowance import AssetScatter
from engine.factors.design.cases import Cases
from engine.factors.design.factor import Factor
from engine.factors.design.matrix import Cells, names_of
from engine.factors.regression.assumptions import MOST_CELLS, SHAPES, LawTest, Shapes, law_tests, shapes_of
from engine.factors.regression.effects import Effect, Estimate, contrasts_of, effect_of
from engine.factors.regression.use import SHARES, Use, use_of
from engine.factors.stretching.stretch import WEIBULL, Stretch, Stretcher, allowance_of, stretchable, widened, widening
from engine.fitting.bounds import Bounds, Range
from engine.fitting.fit import Fit, Status
from engine.models.distribution import Distribution
from engine.models.model import Model

_FEW_CELLS = 8  # up to which a flexible model tests its own laws; past that, the Weibull does


@dataclass(frozen=True, eq=False)
class Regression:
    model: Model
    fit: Fit = field(repr=False)  # its last parameters are the search's own, not the factors' coefficients
    status: Status
    notes: tuple[Note, ...]
    effects: tuple[Effect, ...] = ()
    shapes: Mapping[str, tuple[float | None, Range | None]] = field(default_factory=dict)  # what no factor changes
    use: Use | None = None
    law_tests: tuple[LawTest, ...] = ()
    level_shapes: Shapes | None = None
    bounds_title: str = ""

    @property
    def loglik(self) -> float | None:
        return self.fit.loglik

    @property
    def life(self) -> Distribution | None:
        """At the conditions of use."""
        return self.use.life if self.use else None

    def to_json(self) -> dict[str, Any]:
        fit = self.fit
        return {
            "status": self.status,
            "collapsed_to": fit.collapsed_to.id if fit.collapsed_to else None,
            **{name: getattr(fit, name) for name in ("loglik", "aic", "aicc", "bic", "units")},
            "factors": [effect.to_json() for effect in self.effects],
            "shapes": {name: {"value": value, "bounds": ends} for name, (value, ends) in self.shapes.items()},
            "use": self.use and self.use.to_json(),
            "law_tests": [each.to_json() for each in self.law_tests],
            "shape_test": self.level_shapes and self.level_shapes.to_json(),
            "bounds_title": self.bounds_title or None,
            "notes": [note.to_json() for note in self.notes],
        }


class Regressor:
    """One set of cases. Its models share the pilot fits, and the fits of those that they contain."""

    def __init__(self, cases: Cases, fixed: Mapping[str, Mapping[str, float]] | None = None) -> None:
        self.cases, self.design, self._fixed = cases, cases.design(), fixed or {}
        self.design.require_no_twins()
        self._stretchers = {_key(cases.factors): Stretcher(cases.data, self.design.matrix)}
        self._shapes_by, self._law_tests_by = cache(self._shapes), cache(self._law_tests)

    @cached_property
    def cells(self) -> Cells | None:
        return Cells.of(self.cases.factors, MOST_CELLS)

    @cached_property
    def use_row(self) -> Floats | None:
        """None unless every factor has its value in use."""
        values = [factor.use for factor in self.cases.factors if factor.use is not None]
        return self.design.row_at(values) if len(values) == len(self.cases.factors) else None

    def stretch(self, model: Model, factors: Sequence[Factor] | None = None) -> Stretch:
        key = _key(self.cases.factors if factors is None else factors)
        if key not in self._stretchers:
            stretcher = Stretcher(self.cases.data, self.cases.design(factors).matrix)
            if any(not factor.header for factor in factors or ()):
                return stretcher.fit(stretchable(model), self._held(model))
            self._stretchers[key] = stretcher
        return self._stretchers[key].fit(stretchable(model), self._held(model))

    def regression(self, model: Model, method: str = "likelihood", confidence: float = 0.95) -> Regression:
        cases, found = self.cases, self.stretch(model)
        fit = found.fit
        if fit.optimum is None:
            unknown = (Effect(f.header, f.law, (Estimate(math.nan),), None) for f in cases.factors)
            return Regression(model, fit, fit.status, (*fit.notes, *cases.notes), tuple(unknown))

        fit_to, scatter = partial(self.stretch, model), found.scatter(cases.assets)
        named = [contrasts_of(self.design, index, ~cases.data.is_suspended) for index in range(len(cases.factors))]
        contrasts = [contrast for own, _ in named for contrast in own]
        bounds = found.bounds(method, confidence, contrasts)
        estimates = iter(estimates_of(found, contrasts, bounds, scatter, confidence))
        effects = []
        for factor, (own, levels) in zip(cases.factors, named):
            simpler = fit_to([other for other in cases.factors if other is not factor])
            test = found.against(simpler, len(own), allowance_of(scatter, np.array(own)))
            effects.append(effect_of(factor, [next(estimates) for _ in own], test, levels))

        is_dear = len(model.parameters) > 2 and not (self.cells and len(self.cells.values) <= _FEW_CELLS)
        laws = self._law_tests_by(WEIBULL if is_dear else model)
        shapes = self._shapes_by(model if model.id in SHAPES else WEIBULL)
        use = None
        if (row := self.use_row) is not None:
            times = widening(allowance_of(scatter, row), confidence)
            in_use = found.bounds(method, confidence, row=row, widening=times, shares=SHARES, mean=True)
            use = use_of(cases, found, row, in_use, confidence, fit_to)
        notes = (
            *self._separation_notes(found, effects),
            *(each.note for each in laws if each.note),
            *(use.notes if use else ()),
            *self._design_notes(model, shapes),
            *_in_users_terms(fit.notes),
            *cases.notes,
        )
        limited = found.source.separation.unknown.size and fit.status == "ok"
        own_shapes = {
            p.name: (fit.params[p.name], bounds.params.get(p.name) if bounds else None)
            for p in fit.model.parameters
            if p.role == "shape"
        }
        title = bounds.title + ", widened for unlike assets" * bool(scatter) if bounds else ""
        status = "boundary" if limited else fit.status
        return Regression(model, fit, status, notes, tuple(effects), own_shapes, use, tuple(laws), shapes, title)

    def _held(self, model: Model) -> dict[str, float]:
        """Only a shape can be held, since the factors move whatever sets the scale."""
        given = self._fixed.get(model.id, {}) if stretchable(model) is model else {}
        return {name: value for name, value in given.items() if model.parameter(name).role == "shape"}

    def _law_tests(self, model: Model) -> list[LawTest]:
        found, simple = self.stretch(model), model if len(model.parameters) <= 2 else WEIBULL
        fits_to = (partial(self.stretch, each) for each in (model, simple))
        return law_tests(self.cases, found, *fits_to) if found.fit.optimum else []

    def _shapes(self, model: Model) -> Shapes | None:
        return shapes_of(self.cases.data, self.cells.as_factor(), model, self.cases.assets) if self.cells else None

    def _separation_notes(self, found: Stretch, effects: Sequence[Effect]) -> Iterator[Note]:
        data, certain = self.cases.data, found.source.separation.certain
        for factor, effect in zip(self.cases.factors, effects):
            if all(math.isfinite(each.value) for each in effect.estimates):
                continue
            failed_at = np.unique(factor.values[~data.is_suspended])
            spared = [factor.name(level) for level in np.setdiff1d(factor.levels, failed_at)[:MOST_CELLS]]
            if factor.law and len(failed_at) == 1:
                why = f"Units failed at only one level of {shown(factor.header)}, {factor.name(failed_at[0])}"
            elif spared and not factor.law:
                why = f"No unit failed at {listed(map(shown, spared), 4)} of {shown(factor.header)}"
            elif (certain & ~data.is_suspended).any():
                why = f"At some levels of {shown(factor.header)}, every unit had failed before the first look"
            else:
                why = f"The failures do not part {shown(factor.header)} from the other factors"
            bounded = any(each.bounds for each in effect.estimates if not math.isfinite(each.value))
            rest = "has no estimate, only a one-sided bound" if bounded else "has no estimate"
            yield Note("no-failures-at-level", f"{why}, so the effect there {rest}.", warning=True)

    def _design_notes(self, model: Model, shapes: Shapes | None) -> Iterator[Note]:
        factors = self.cases.factors
        if shapes and shapes.differ:
            text = f"The levels do not share a shape: {shapes.range_words}. A factor is taken only to stretch time"
            yield Note("shapes-differ", f"{text}, so another way of failing may be at work.", warning=True)
        if len(alike := self.design.near_twins()) > 1:
            text = f"{names_of(alike)} nearly follow from each other, so the effect of each alone is hard to see."
            yield Note("near-twins", text, warning=True)
        if lacking := [factor for factor in factors if factor.use is None]:
            text = f"For the life in service, and decisions on it, give the value in use of {names_of(lacking)}."
            yield Note("use-incomplete", text, warning=len(lacking) < len(factors))
        if self.cases.assets is not None:
            assets = f"{self.cases.assets.max() + 1:,} assets"
            yield Note("allows-for-assets", f"The lives come from {assets}; the tests and bounds allow for that.")
        if stretchable(model) is not model:
            text = f"{model.name} has no scale of its own, so it is given one: its clock runs at a fitted rate."
            yield Note("scale-added", text)
        if idle := sorted(set(self._fixed.get(model.id, {})) - set(self._held(model))):
            yield Note("idle-option", f"A regression can hold only a shape, so {listed(idle)} is left free.", True)


def estimates_of(
    found: Stretch,
    contrasts: Sequence[Floats],
    bounds: Bounds | None,
    scatter: AssetScatter | None,
    confidence: float,
    one_sided: bool = True,
) -> Iterator[Estimate]:
    """`bounds` has those of the contrasts by their numbers, as if the lives were independent."""
    for place, contrast in enumerate(contrasts):
        if not math.isfinite(value := found.estimate(contrast)):
            yield Estimate(value, None, found.one_sided(contrast, confidence) if one_sided else None)
            continue
        allowance, error = allowance_of(scatter, contrast), found.error(contrast)
        ends = bounds.derived.get(str(place)) if bounds else None
        error = error and error * math.sqrt(max(allowance.inflation, 1.0))
        yield Estimate(value, error, ends and widened(ends, value, widening(allowance, confidence)))


def _key(factors: Sequence[Factor]) -> tuple[tuple[str, object], ...]:
    return tuple((factor.header, factor.law) for factor in factors)


def _in_users_terms(notes: Sequence[Note]) -> Iterator[Note]:
    """The values in a collapse's note hold only at the centre of the factors."""
    for note in notes:
        yield replace(note, text=note.text.split(" (")[0].rstrip(".") + ".") if note.code == "collapse" else note
