"""A function to climb, with its derivatives: its own where it has them, and otherwise by differences."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.fitting.derivatives import around, differentiate

# Free coordinates of shape (runs, points, k) and the runs' numbers, to values of shape (runs, points).
Heights = Callable[[Floats, Ints], Floats]
Derivatives = tuple[Floats, Floats, Floats]  # each run's value, gradient and Hessian
Exact = Callable[[Floats, Floats, Ints], Derivatives | None]  # from coordinates and steps (runs, k), and the runs


@dataclass(frozen=True)
class Objective:
    heights: Heights
    exact: Exact = lambda *_: None

    def __call__(self, z: Floats, runs: Ints) -> Floats:
        """-inf where it has no value."""
        values = self.heights(z, runs)
        return np.where(values < np.inf, values, -np.inf)

    def derivatives(self, z: Floats, steps: Floats, runs: Ints) -> Derivatives:
        if found := self.exact(z, steps, runs):
            return np.where(found[0] < np.inf, found[0], -np.inf), found[1], found[2]
        values = self(around(z, steps), runs)
        return values[:, 0], *differentiate(values, steps)

    def plus(self, term: Heights) -> Objective:
        def exact(z: Floats, steps: Floats, runs: Ints) -> Derivatives | None:
            if not (own := self.exact(z, steps, runs)):
                return None
            other = Objective(term).derivatives(z, steps, runs)
            return own[0] + other[0], own[1] + other[1], own[2] + other[2]

        return Objective(lambda z, runs: self.heights(z, runs) + term(z, runs), exact)

    def holding(self, index: int, values: Floats) -> Objective:
        """Without one coordinate, which each run keeps at its own value."""

        def whole(z: Floats, runs: Ints) -> Floats:
            return np.insert(z, index, values[runs, None], axis=2)

        def exact(z: Floats, steps: Floats, runs: Ints) -> Derivatives | None:
            found = self.exact(whole(z[:, None], runs)[:, 0], np.insert(steps, index, 1.0, axis=1), runs)
            return found and along([other for other in range(z.shape[1] + 1) if other != index], found)

        return Objective(lambda z, runs: self.heights(whole(z, runs), runs), exact)


def along(coordinates: list[int], derivatives: Derivatives) -> Derivatives:
    value, gradient, hessian = derivatives
    return value, gradient[:, coordinates], hessian[:, coordinates][:, :, coordinates]
