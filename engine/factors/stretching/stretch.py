"""Fits any model to lives that the columns of a matrix stretch, and reads lives and contrasts off the fit."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy import special

from engine.base.arrays import Floats, Ints
from engine.data.lifedata import LifeData
from engine.factors.allowance import Allowance, AssetScatter, Test
from engine.factors.stretching.likelihood import PinnedLives, StretchedLives, shrunk
from engine.factors.stretching.separation import Separation, separation_of
from engine.fitting.bounding.quantities import Formula
from engine.fitting.bounding.scan import scanned_bounds
from engine.fitting.bounds import Bounds, Range, bounds
from engine.fitting.diagnosis import diagnose
from engine.fitting.fit import Fit
from engine.fitting.fitter import Fitter
from engine.fitting.optimum import Optimum
from engine.fitting.space import Point, Space
from engine.models.builder import join
from engine.models.catalogue import MODELS
from engine.models.distribution import Distribution
from engine.models.form import Ages
from engine.models.model import Model

WEIBULL = MODELS["weibull"]
_CONCAVE = ("exponential", "weibull", "lognormal", "loglogistic", "gamma")  # in ln t
_PILOT = 1000  # failures, and as many suspensions, that give large data their first guess
_WEDGED = 6.0  # -ln of the relative gap between an end of the support and the data
_MOST_SCANNED = 5e6  # lives × coefficients², past which a one-sided bound would take too long


def stretchable(model: Model) -> Model:
    """A model that depends on the time unit gets a rate for its clock, or the fit would depend on the factors' zero."""
    return join("compose", model, "exponential") if model.depends_on_unit else model


class Stretcher:
    """One set of lives with a failure, and one matrix, whose first column is the constant."""

    def __init__(self, data: LifeData, matrix: Floats) -> None:
        self.data, self.matrix = data, matrix
        self.separation: Separation = separation_of(data, matrix)
        self._found: dict[tuple[Model, tuple[tuple[str, float], ...]], Stretch] = {}
        self._told, self._columns = data, matrix[:, 1:]
        if self.separation.unknown.size:
            # With no failure left, the search is to report what it meets.
            certain = self.separation.certain
            self.rows = ~certain if (~certain & ~data.is_suspended).any() else certain | True
            self._told, self._columns = data.take(self.rows), matrix[self.rows][:, self.separation.kept[1:]]
        else:
            self.rows = np.ones(len(data), bool)

    def fit(self, model: Model, fixed: Mapping[str, float] | None = None) -> Stretch:
        if model is WEIBULL and not fixed:
            return self._weibull
        if (key := (model, tuple((fixed or {}).items()))) not in self._found:
            likelihood, fitter = self._from_weibull
            self._found[key] = Stretch(self, likelihood, _unless_wedged(fitter.fits(model, fixed)[0], likelihood))
        return self._found[key]

    def plainest(self) -> Stretch:
        """The Weibull; or the exponential where inspections show no shape, as when all are at one age."""
        is_shapeless = self._weibull.fit.status != "ok" and self.data.has_intervals
        return self.fit(MODELS["exponential"]) if is_shapeless else self._weibull

    @cached_property
    def _weibull(self) -> Stretch:
        data, pilot, starts = self._told, np.zeros(self._columns.shape[1]), None
        if len(data) > 4 * _PILOT:
            kinds = [np.flatnonzero(own) for own in (data.is_suspended, ~data.is_suspended)]
            strides = [len(own) // _PILOT + 1 for own in kinds]
            some = data.take(rows := np.concatenate([own[::stride] for own, stride in zip(kinds, strides)]))
            some = LifeData(some.lower, some.upper, some.entry, some.count * np.where(some.is_suspended, *strides))
            guess = Stretch(self, own := StretchedLives(some, self._columns[rows], pilot, False), _first(own))
            if guess.fit.status == "ok":
                pilot, starts = guess.coefficients, [[{name: guess.fit.params[name] for name in ("shape", "scale")}]]
        likelihood = StretchedLives(data, self._columns, pilot, pooling=False)
        return Stretch(self, likelihood, _first(likelihood, starts))

    @cached_property
    def _from_weibull(self) -> tuple[StretchedLives, Fitter]:
        weibull = self._weibull
        pilot = weibull.coefficients if weibull.fit.status == "ok" else np.zeros(self._columns.shape[1])
        likelihood = StretchedLives(self._told, self._columns, pilot)
        return likelihood, Fitter(likelihood)


def _unless_wedged(fit: Fit, likelihood: StretchedLives) -> Fit:
    """A run that drives an end of the support onto a failure can stall where a second one arrives there too."""
    optimum, data = fit.optimum, likelihood.samples[0]
    if optimum is None or optimum.verdict != "level" or not data.is_exact.any():
        return fit
    at = optimum.space.point(optimum.z, Ages.of(optimum.anchors))
    if (closeness := at.form.end_closeness(at.x)) is None or closeness.item() < _WEDGED:
        return fit
    return diagnose(Space(fit.model, fit.fixed, likelihood.extras), "mle", data, replace(optimum, verdict="runaway"))


def _first(likelihood: StretchedLives, starts: Any = None) -> Fit:
    return Fitter(likelihood).fits(WEIBULL, None, starts)[0]


@dataclass(frozen=True, eq=False)
class Stretch:
    """A fit. A row of the matrix stands for some conditions, and a contrast is the difference of two such rows."""

    source: Stretcher
    likelihood: StretchedLives
    fit: Fit

    @property
    def optimum(self) -> Optimum:
        assert self.fit.optimum
        return self.fit.optimum

    @property
    def coefficients(self) -> Floats:
        """Of the columns that have an estimate."""
        return self.likelihood.pilot + self.likelihood.moves(self._point(self.optimum.z))

    @property
    def base_coordinates(self) -> Floats:
        return np.concatenate(self._point(self.optimum.z).x)

    def estimate(self, contrast: Floats) -> float:
        """Infinite where it runs away, and NaN where it could be anything."""
        return self.source.separation.runs_to(contrast) or float(self._own(contrast) @ self.coefficients)

    def error(self, contrast: Floats) -> float | None:
        if self.fit.covariance is None or self.source.separation.runs_to(contrast):
            return None
        own = self._own(contrast)
        return math.sqrt(own @ self._covariance[-len(own) :, -len(own) :] @ own) if len(own) else 0.0

    def life_at(self, row: Floats, z: Floats | None = None) -> Distribution | None:
        """`z` are other coordinates than the best."""
        if self.fit.optimum is None or self.source.separation.runs_to(row):
            return None
        at = self._point(self.optimum.z if z is None else z)
        if not abs(log_factor := self._log_factor(row)(at).item()) < 300:
            return None
        return Distribution(self.optimum.space.model, np.concatenate(at.x), self.optimum.anchors * math.exp(log_factor))

    def draws(self, row: Floats, count: int, seed: int, widening: float = 1.0) -> list[Distribution]:
        """Lives that the data also allow, from the normal approximation in the search's coordinates."""
        if self.fit.covariance is None:
            return []
        z = self.optimum.z
        half = np.random.default_rng(seed).multivariate_normal(0 * z, self._covariance, (count + 1) // 2, method="eigh")
        lives = (self.life_at(row, z + widening * move) for move in np.vstack([half, -half])[:count])
        return [life for life in lives if life]

    def log_factors(self, rows: Floats) -> Floats:
        """By how much each row or contrast stretches ln life, as far as that has an estimate."""
        offset = self.likelihood.offset(self._point(self.optimum.z))
        return np.asarray(rows[:, self.source.separation.kept[1:]] @ self.coefficients + rows[:, 0] * offset)

    def rescaled(self) -> LifeData:
        """The lives that the fit rests on, each with its own stretch undone."""
        data, told = self.source.data.take(self.source.rows), self.source.matrix[self.source.rows]
        return shrunk(data, self.log_factors(told))

    def slopes(self) -> tuple[Floats, Floats]:
        """As `StretchedLives.slopes`, for every life."""
        slopes = np.zeros((2, len(self.source.data)))
        slopes[:, self.source.rows] = np.nan_to_num(self.likelihood.slopes(self._point(self.optimum.z)))
        return slopes[0], slopes[1]

    def scatter(self, assets: Ints | None) -> AssetScatter | None:
        if assets is None or self.fit.optimum is None:
            return None
        if (
            self.optimum.space.model.id not in _CONCAVE
        ):  # its lives' curvatures are no weights, so the Weibull's stand in
            return self.source.fit(WEIBULL).scatter(assets)
        residuals, weights = self.slopes()
        return AssetScatter(assets, self.source.matrix, weights, residuals)

    def against(self, simpler: Stretch, df: int, allowance: Allowance) -> Test | None:
        """The likelihood-ratio test. None where either has no fit."""
        if self.fit.loglik is None or simpler.fit.loglik is None or df < 1:
            return None
        return Test(max(2 * (self.fit.loglik - simpler.fit.loglik), 0.0), df, allowance)

    def bounds(
        self, method: str, confidence: float, contrasts: Sequence[Floats] = (), row: Floats | None = None, **asked: Any
    ) -> Bounds | None:
        """On what is `asked` of the life at `row`; and on any contrasts, by their numbers, with the model's shapes."""
        runs_to = self.source.separation.runs_to
        derived = {str(place): self._log_factor(each) for place, each in enumerate(contrasts) if not runs_to(each)}
        of_life: dict[str, Any] = {"shares": (), "mean": False}
        if row is not None and not runs_to(row):
            of_life |= {"stretch": self._log_factor(row), **asked}
        shapes = {p.name for p in self.fit.model.parameters if p.role == "shape" and len(contrasts)}
        fit = replace(self.fit, se={name: error if name in shapes else None for name, error in self.fit.se.items()})
        likelihood = copy(self.likelihood)
        likelihood.pooling = True
        return bounds(fit, likelihood, method, confidence, derived=derived, **of_life)

    def one_sided(self, contrast: Floats, confidence: float) -> Range | None:
        """The likelihood-ratio bounds of a contrast that runs away."""
        size, columns = float(np.linalg.norm(contrast)), self.source.matrix[:, 1:]
        unit = contrast[1:] / size
        pivot = int(np.abs(unit).argmax())
        own = columns[:, pivot] / unit[pivot]
        turned = np.column_stack([np.delete(columns - np.outer(own, unit), pivot, axis=1), own])
        ends = self._scanned(StretchedLives(self.source.data, turned, 0 * unit, False), contrast, confidence)
        return ends and (size * ends[0], size * ends[1])

    def one_sided_life(self, row: Floats, share: float, confidence: float) -> Range | None:
        """The same for a B-life."""
        pinned = PinnedLives(self.source.data, (self.source.matrix - row)[:, 1:], share)
        ends, oldest = self._scanned(pinned, row, confidence), float(pinned.anchors[0, 0])
        return ends and (oldest * math.exp(ends[0]), oldest * math.exp(ends[1]))

    def _scanned(self, likelihood: StretchedLives, contrast: Floats, confidence: float) -> Range | None:
        towards, best = self.source.separation.runs_to(contrast), self.fit
        if not (math.isinf(towards) and best.optimum) or likelihood.ages * len(contrast) ** 2 > _MOST_SCANNED:
            return None
        fit = Fitter(likelihood).fits(best.optimum.space.model, best.fixed)[0]
        if fit.optimum is None:
            return None
        # The search stops on the way to the limit, whose height is known.
        fit = replace(fit, optimum=replace(fit.optimum, value=max(fit.optimum.value, best.optimum.value)))
        low, high = scanned_bounds(fit, likelihood, likelihood.extras[-1].name, confidence)
        end = low if towards > 0 else high
        return None if math.isinf(end) else (min(end, towards), max(end, towards))

    @cached_property
    def _covariance(self) -> Floats:
        return np.linalg.inv(self.optimum.information)

    def _own(self, contrast: Floats) -> Floats:
        return contrast[self.source.separation.kept[1:]]

    def _point(self, z: Floats) -> Point:
        return self.optimum.space.point(z, Ages.of(self.optimum.anchors))

    def _log_factor(self, contrast: Floats) -> Formula:
        own, likelihood = self._own(contrast), self.likelihood
        return lambda at: (likelihood.pilot + likelihood.moves(at)) @ own[:, None] + contrast[0] * likelihood.offset(at)


def allowance_of(scatter: AssetScatter | None, contrasts: Floats) -> Allowance:
    return scatter.allowance(contrasts) if scatter else Allowance()


def widening(allowance: Allowance, confidence: float) -> float:
    """How many times as far from the estimate the bounds lie, for the assets' sake."""
    return allowance.critical(confidence) / float(special.ndtri(0.5 + confidence / 2))


def widened(ends: Range, centre: float, times: float) -> Range:
    return centre + (ends[0] - centre) * times, centre + (ends[1] - centre) * times
