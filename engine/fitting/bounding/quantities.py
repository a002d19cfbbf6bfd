"""The things that get bounds, each as a function of a fit's coordinates, on a scale where it has no limits."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.fitting.derivatives import cross, steps_for
from engine.fitting.diagnosis import linked_parameters
from engine.fitting.optimum import Optimum
from engine.fitting.space import Point
from engine.models.cumulative import CumulativeHazard
from engine.models.form import Ages, Curve
from engine.models.inversion import curve_at, solve_log_age
from engine.models.model import Model
from engine.models.tables import in_order, rows_of

NODES, WEIGHTS = np.polynomial.legendre.leggauss(3)

Formula = Callable[[Point], Floats]  # a value of shape (runs, points, 1)


class Tangents(NamedTuple):
    """For each fit and linked quantity: its value, its gradient in the coordinates, and its standard error."""

    centres: Floats
    gradients: Floats
    errors: Floats


class Peaks:
    """Fits in one space, from an optimum with a row for each. `stretch` is the logarithm of a factor on every life."""

    def __init__(self, optimum: Optimum, stretch: Formula | None) -> None:
        self.optimum, self.form, self._stretch = optimum, optimum.space.model.form, stretch
        self.frames = Ages.of(optimum.anchors[:, None])
        self.best = self.at(optimum.z[:, None], np.arange(len(optimum.z)))

    def at(self, z: Floats, fits: Ints) -> Point:
        return self.optimum.space.point(z, self.frames.rows(fits))

    def log_factor(self, at: Point) -> Floats:
        return self._stretch(at) if self._stretch else np.zeros((1, 1, 1))

    @cached_property
    def lives(self) -> CumulativeHazard:
        return CumulativeHazard(self.form, np.concatenate(self.best.x, axis=-1)[:, 0], self.optimum.anchors)


class Quantities(ABC):
    """Several of one kind, of several fits."""

    def __init__(self, peaks: Peaks, count: int) -> None:
        self.peaks, self.count = peaks, count

    @abstractmethod
    def linked(self, z: Floats, fits: Ints, which: Ints) -> Floats:
        """Quantity `which[run]` of `fits[run]` at each of that run's points: (runs, points, k) to (runs, points)."""

    def natural(self, linked: Floats) -> Floats:
        """Linked values of shape (fits, any, quantities), as users know them."""
        return np.exp(linked)

    def tangents(self) -> Tangents:
        """By central differences at the optimum; the errors by the delta method."""
        z, information = self.peaks.optimum.z, self.peaks.optimum.information
        k, steps = z.shape[1], steps_for(information, np.array(1.0))[:, None]
        points = z[:, None] + cross(k) * steps
        fits, which = np.divmod(np.arange(len(z) * self.count), self.count)
        values = self.linked(points[fits], fits, which).reshape(len(z), self.count, -1)
        gradients = (values[..., 1 : k + 1] - values[..., k + 1 :]) / (2 * steps)
        errors = np.sqrt(np.vecdot(gradients, np.linalg.solve(information, gradients.mT).mT))
        return Tangents(values[..., 0], gradients, errors)


class Parameters(Quantities):
    def __init__(self, peaks: Peaks, model: Model) -> None:
        self._model, self._parameters = model, model.parameters + peaks.optimum.space.extras
        super().__init__(peaks, len(self._parameters))

    def linked(self, z: Floats, fits: Ints, which: Ints) -> Floats:
        linked = linked_parameters(self._model, self.peaks.optimum, z, self.peaks.frames.rows(fits))
        return linked[np.arange(len(z)), :, which]

    def natural(self, linked: Floats) -> Floats:
        oldest, first_failure = self.peaks.optimum.anchors.T[..., None]
        ranges = {"start": (0.0, first_failure), "end": (oldest, np.inf)}
        columns = [
            np.clip(parameter.domain.unlink(linked[..., index]), *ranges.get(parameter.role, (-np.inf, np.inf)))
            for index, parameter in enumerate(self._parameters)
        ]
        return np.stack(columns, axis=-1)


class Derived(Quantities):
    def __init__(self, peaks: Peaks, formulas: Sequence[Formula]) -> None:
        super().__init__(peaks, len(formulas))
        self._formulas = formulas

    def linked(self, z: Floats, fits: Ints, which: Ints) -> Floats:
        values = np.empty((*z.shape[:2], 1))
        for index in np.unique(which):
            own = which == index
            values[own] = self._formulas[index](self.peaks.at(z[own], fits[own]))
        return values[..., 0]

    def natural(self, linked: Floats) -> Floats:
        return linked


class Hazards(Quantities):
    def __init__(self, peaks: Peaks, ages: Sequence[float]) -> None:
        super().__init__(peaks, len(ages))
        self._ages = np.array(ages, dtype=float)

    def linked(self, z: Floats, fits: Ints, which: Ints) -> Floats:
        return self._at_ages(self.peaks.at(z, fits), which).log_hazard

    def _at_ages(self, at: Point, which: Ints) -> Curve:
        """Before its first age a form gives huge logarithms that only stand for 0, and have no bounds."""
        log_factor = self.peaks.log_factor(at)
        ages = self._ages[which, None, None] / np.exp(log_factor)
        begun = (ages > at.form.origin(at.x, at.frame)) | at.form.whole_line
        log_cum, log_hazard = curve_at(at.form, at.x, at.frame, Ages.of(ages))
        return Curve(log_cum, log_hazard - log_factor).mapped(lambda log: np.where(begun, log, np.nan)[..., 0])


class Reliabilities(Hazards):
    """Linked as ln(-ln R)."""

    def linked(self, z: Floats, fits: Ints, which: Ints) -> Floats:
        return self._at_ages(self.peaks.at(z, fits), which).log_cum

    def natural(self, linked: Floats) -> Floats:
        return np.exp(-np.exp(linked))


class AgeQuantities(Quantities):
    """Linked as a logarithm, unless the model allows negative ages."""

    def natural(self, linked: Floats) -> Floats:
        return linked if self.peaks.form.whole_line else np.exp(linked)

    def _link(self, at: Point, ages: Floats) -> Floats:
        log_factor = self.peaks.log_factor(at)
        return (ages * np.exp(log_factor) if at.form.whole_line else np.log(ages) + log_factor)[..., 0]


class BLives(AgeQuantities):
    def __init__(self, peaks: Peaks, shares: Sequence[float]) -> None:
        super().__init__(peaks, len(shares))
        self._levels = np.log(-np.log1p(-np.array(shares, dtype=float)))
        self._guesses = np.minimum(peaks.lives.y_at(self._levels[None]), 700) if self.count else self._levels

    def linked(self, z: Floats, fits: Ints, which: Ints) -> Floats:
        at, guesses = self.peaks.at(z, fits), self._guesses[fits, which, None, None] + np.zeros((*z.shape[:2], 1))
        y = solve_log_age(at.form, at.x, at.frame, self._levels[which, None, None], guesses)
        return self._link(at, at.form.origin(at.x, at.frame) + np.exp(y))


class MeanLife(AgeQuantities):
    """By quadrature on fixed nodes, which makes it smooth in the coordinates.

    The node u stands for the age u / (1 + u/end), so that an end of the support never crosses a node.
    """

    REACH = 40.0  # the nodes run to e^REACH times the oldest age, or the mean if that is far greater
    SPREAD = np.exp(np.concatenate([np.arange(-12, -2, 0.7), np.arange(-2, 3, 0.15), np.arange(3, REACH, 0.7)]))
    LEVELS = np.arange(-8, 6, 0.4)[None]  # of ln H
    CHANCES = 0.4 * np.exp(LEVELS - np.exp(LEVELS)).T  # of failing near each

    def __init__(self, peaks: Peaks) -> None:
        super().__init__(peaks, 1)
        lives, oldest = peaks.lives, peaks.optimum.anchors[:, :1]
        self._exists, ages = lives.has_moment(1), lives.origin + np.exp(lives.y_at(self.LEVELS, tolerance=0.01))
        rough_means = np.where(ages < np.inf, ages, 0) @ self.CHANCES
        self._scale = np.where(self._exists, np.maximum(oldest, rough_means), oldest)
        parts = [0 * oldest, ages / np.maximum(1 - np.maximum(ages, 0) / lives.end(), 1e-9), oldest * self.SPREAD]
        if (far := self._scale > 10 * oldest).any():
            parts.append(np.where(far, self._scale, np.nan) * self.SPREAD)
        if lives.form.whole_line:
            parts.append(-oldest * self.SPREAD[: self.SPREAD.searchsorted(np.exp(5))])
        knots = in_order(*parts)[..., None]
        half = np.diff(knots, axis=1) / 2
        self._nodes = (knots[:, :-1] + half * (1 + NODES)).reshape(len(knots), 1, -1)
        self._weights = (half * WEIGHTS).reshape(len(knots), -1, 1)

    def linked(self, z: Floats, fits: Ints, which: Ints) -> Floats:
        at, nodes = self.peaks.at(z, fits), rows_of(self._nodes, fits)
        squeeze = 1 / (1 + np.maximum(nodes, 0) / at.form.end(at.x, at.frame))
        lasting = np.exp(-np.exp(curve_at(at.form, at.x, at.frame, Ages.of(nodes * squeeze)).log_cum))
        mean = ((lasting - (nodes < 0)) * squeeze**2) @ rows_of(self._weights, fits)
        return self._link(at, np.where(self._exists[fits, None], mean, np.nan))

    def natural(self, linked: Floats) -> Floats:
        means = super().natural(linked)
        # A mean this far out is set by where the nodes stop.
        farthest = self._scale[..., None] * np.exp(self.REACH / 3 + self.peaks.log_factor(self.peaks.best))
        return np.where(means > farthest, np.inf, means)


class Joint(Quantities):
    """Several kinds, numbered one after another."""

    def __init__(self, kinds: Sequence[Quantities]) -> None:
        self._kinds, self._firsts = kinds, np.cumsum([0, *(kind.count for kind in kinds)])
        super().__init__(kinds[0].peaks, int(self._firsts[-1]))

    def linked(self, z: Floats, fits: Ints, which: Ints) -> Floats:
        values, kinds = np.empty(z.shape[:2]), self._firsts.searchsorted(which, side="right") - 1
        for index in set(kinds.tolist()):
            own = kinds == index
            values[own] = self._kinds[index].linked(z[own], fits[own], which[own] - self._firsts[index])
        return values

    def split(self, linked: Floats) -> list[Floats]:
        return [kind.natural(own) for kind, own in zip(self._kinds, np.split(linked, self._firsts[1:-1], axis=-1))]
