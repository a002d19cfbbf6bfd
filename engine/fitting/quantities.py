"""The things that get bounds, each as a function of a fit's coordinates, on a scale where it has no limits."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.fitting.derivatives import steps_for
from engine.fitting.diagnosis import distribution_at, linked_parameters
from engine.fitting.optimum import Optimum
from engine.fitting.space import Point
from engine.models.form import Ages, Coordinates, Curve
from engine.models.inversion import curve_at, solve_log_age
from engine.models.model import Model

NODES, WEIGHTS = np.polynomial.legendre.leggauss(3)

Formula = Callable[[Point], Floats]  # a value of shape (runs, points, 1)


class Tangents(NamedTuple):
    """For each linked quantity: its value, its gradient in the coordinates, and its standard error."""

    centres: Floats
    gradients: Floats
    errors: Floats


class Quantities(ABC):
    """Several of one kind."""

    count: int

    def __init__(self, optimum: Optimum, stretch: Formula | None = None) -> None:
        """`stretch` is the logarithm of a factor on every life."""
        self._optimum, self._form, self._frame = optimum, optimum.space.model.form, Ages.of(optimum.anchors)
        self._stretch = stretch

    @abstractmethod
    def linked(self, z: Floats, which: Ints) -> Floats:
        """Quantity `which[run]` at each of that run's points: (runs, points, k) to (runs, points)."""

    def natural(self, linked: Floats) -> Floats:
        """Rows of linked values, one column for each quantity, as users know them."""
        return np.exp(linked)

    def tangents(self) -> Tangents:
        """By central differences at the optimum; the errors by the delta method."""
        z, information = self._optimum.z, self._optimum.information
        k, steps = len(z), steps_for(information, np.array(1.0))
        points = z + np.vstack([np.zeros(k), np.eye(k), -np.eye(k)]) * steps
        values = self.linked(np.tile(points, (self.count, 1, 1)), np.arange(self.count))
        gradients = (values[:, 1 : k + 1] - values[:, k + 1 :]) / (2 * steps)
        errors = np.sqrt(np.vecdot(gradients, np.linalg.solve(information, gradients.T).T))
        return Tangents(values[:, 0], gradients, errors)

    def _x(self, z: Floats) -> Coordinates:
        return self._optimum.space.expand(z, self._frame)

    def _log_factor(self, z: Floats) -> Floats:
        return self._stretch(self._optimum.space.point(z, self._frame)) if self._stretch else np.zeros((1, 1, 1))

    def _curve(self, z: Floats, ages: Floats) -> Curve:
        return curve_at(self._form, self._x(z), self._frame, Ages.of(ages))


class Parameters(Quantities):
    def __init__(self, optimum: Optimum, model: Model) -> None:
        super().__init__(optimum)
        self._model, self._parameters = model, model.parameters + optimum.space.extras
        self.count = len(self._parameters)

    def linked(self, z: Floats, which: Ints) -> Floats:
        return linked_parameters(self._model, self._optimum, z)[np.arange(len(z)), :, which]

    def natural(self, linked: Floats) -> Floats:
        oldest, first_failure = self._optimum.anchors
        ranges = {"start": (0.0, first_failure), "end": (oldest, np.inf)}
        columns = [
            np.clip(parameter.domain.unlink(column), *ranges.get(parameter.role, (-np.inf, np.inf)))
            for parameter, column in zip(self._parameters, linked.T)
        ]
        return np.array(columns).T


class Derived(Quantities):
    def __init__(self, optimum: Optimum, formulas: Sequence[Formula]) -> None:
        super().__init__(optimum)
        self._formulas, self.count = formulas, len(formulas)

    def linked(self, z: Floats, which: Ints) -> Floats:
        values = np.empty((*z.shape[:2], 1))
        for index in np.unique(which):
            values[which == index] = self._formulas[index](self._optimum.space.point(z[which == index], self._frame))
        return values[..., 0]

    def natural(self, linked: Floats) -> Floats:
        return linked


class Hazards(Quantities):
    def __init__(self, optimum: Optimum, ages: Sequence[float], stretch: Formula | None = None) -> None:
        super().__init__(optimum, stretch)
        self._ages, self.count = np.array(ages, dtype=float), len(ages)

    def linked(self, z: Floats, which: Ints) -> Floats:
        return self._at_ages(z, which).log_hazard - self._log_factor(z)[..., 0]

    def _at_ages(self, z: Floats, which: Ints) -> Curve:
        """Before its first age a form gives huge logarithms that only stand for 0, and have no bounds."""
        ages = self._ages[which, None, None] / np.exp(self._log_factor(z))
        begun = (ages > self._form.origin(self._x(z), self._frame)) | self._form.whole_line
        return Curve(*(np.where(begun, log, np.nan)[..., 0] for log in self._curve(z, ages)))


class Reliabilities(Hazards):
    """Linked as ln(-ln R)."""

    def linked(self, z: Floats, which: Ints) -> Floats:
        return self._at_ages(z, which).log_cum

    def natural(self, linked: Floats) -> Floats:
        return np.exp(-np.exp(linked))


class AgeQuantities(Quantities):
    """Linked as a logarithm, unless the model allows negative ages."""

    def natural(self, linked: Floats) -> Floats:
        return linked if self._form.whole_line else np.exp(linked)

    def _link(self, z: Floats, ages: Floats) -> Floats:
        log_factor = self._log_factor(z)[..., 0]
        return ages * np.exp(log_factor) if self._form.whole_line else np.log(ages) + log_factor


class BLives(AgeQuantities):
    def __init__(self, optimum: Optimum, shares: Sequence[float], stretch: Formula | None = None) -> None:
        super().__init__(optimum, stretch)
        self._levels, self.count = np.log(-np.log1p(-np.array(shares, dtype=float))), len(shares)
        ages = distribution_at(optimum, optimum.z).ppf(np.array(shares, dtype=float))
        self._guesses = np.minimum(np.log(ages - self._form.origin(self._x(optimum.z), self._frame)), 700)

    def linked(self, z: Floats, which: Ints) -> Floats:
        x = self._x(z)
        guesses = np.broadcast_to(self._guesses[which, None, None], (*z.shape[:2], 1))
        y = solve_log_age(self._form, x, self._frame, self._levels[which, None, None], guesses)
        return self._link(z, (self._form.origin(x, self._frame) + np.exp(y))[..., 0])


class MeanLife(AgeQuantities):
    """By quadrature on fixed nodes, which makes it smooth in the coordinates.

    The node u stands for the age u / (1 + u/end), so that an end of the support never crosses a node.
    """

    count = 1
    REACH = 40.0  # the nodes run to e^REACH times the oldest age, or the mean if that is far greater

    def __init__(self, optimum: Optimum, stretch: Formula | None = None) -> None:
        super().__init__(optimum, stretch)
        life, oldest = distribution_at(optimum, optimum.z), optimum.anchors[0]
        self._exists = np.isfinite(life.mean())
        self._scale = max(oldest, life.mean()) if self._exists else oldest
        spread = np.concatenate([np.arange(-12, -2, 0.7), np.arange(-2, 3, 0.15), np.arange(3, self.REACH, 0.7)])
        ages = life.age_at(np.exp(np.arange(-8, 6, 0.4)))
        room = np.maximum(1 - np.maximum(ages, 0) / self._form.end(life.coordinates, self._frame), 1e-9)
        knots = np.concatenate([[0.0], ages / room, oldest * np.exp(spread)])
        if self._scale > 10 * oldest:
            knots = np.concatenate([knots, self._scale * np.exp(spread)])
        if self._form.whole_line:
            knots = np.concatenate([knots, -oldest * np.exp(spread[spread < 5])])
        knots = np.unique(knots[np.isfinite(knots)])
        half = np.diff(knots)[:, None] / 2
        self._nodes, self._weights = (knots[:-1, None] + half * (1 + NODES)).ravel(), (half * WEIGHTS).ravel()

    def linked(self, z: Floats, which: Ints) -> Floats:
        squeeze = 1 / (1 + np.maximum(self._nodes, 0) / self._form.end(self._x(z), self._frame))
        cum = np.exp(self._curve(z, self._nodes * squeeze).log_cum)
        mean = (np.where(self._nodes > 0, np.exp(-cum), np.expm1(-cum)) * squeeze**2) @ self._weights
        return self._link(z, mean if self._exists else mean * np.nan)

    def natural(self, linked: Floats) -> Floats:
        means = super().natural(linked)
        # A mean this far out is set by where the nodes stop.
        return np.where(
            means > self._scale * np.exp(self.REACH / 3 + self._log_factor(self._optimum.z[None, None]).item()),
            np.inf,
            means,
        )


class Joint(Quantities):
    """Several kinds, numbered one after another."""

    def __init__(self, kinds: Sequence[Quantities]) -> None:
        super().__init__(kinds[0]._optimum)
        self._kinds = kinds
        self._firsts = np.cumsum([0, *(kind.count for kind in kinds)])
        self.count = int(self._firsts[-1])

    def linked(self, z: Floats, which: Ints) -> Floats:
        values = np.empty(z.shape[:2])
        for kind, first in zip(self._kinds, self._firsts):
            own = (which >= first) & (which < first + kind.count)
            if own.any():
                values[own] = kind.linked(z[own], which[own] - first)
        return values

    def split(self, linked: Floats) -> list[Floats]:
        return [kind.natural(own) for kind, own in zip(self._kinds, np.split(linked, self._firsts[1:-1], axis=1))]
