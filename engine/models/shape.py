"""The shape of a curve: where it turns, and what engineers call that."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.base.arrays import Floats

ShapeName = Literal["constant", "increasing", "decreasing", "bathtub", "hump", "complex"]

_NAMES: dict[tuple[int, ...], ShapeName] = {
    (): "constant",
    (1,): "increasing",
    (-1,): "decreasing",
    (-1, 1): "bathtub",
    (1, -1): "hump",
}
SHAPE_TITLES: dict[ShapeName, str] = {
    "bathtub": "Bathtub",
    "increasing": "Increasing",
    "hump": "Hump",
    "decreasing": "Decreasing",
    "complex": "Several turns",
    "constant": "Constant",
}
ROUNDING = 1e-9


@dataclass(frozen=True)
class HazardShape:
    name: ShapeName
    turning_points: tuple[float, ...] = ()

    @property
    def bottom(self) -> float | None:
        """The age at the bottom of a bathtub; the middle of it, where it is level."""
        return self.turning_points[0] if self.name == "bathtub" else None


def turns(log_values: Floats, least_change: float = ROUNDING) -> tuple[ShapeName, list[tuple[int, int]]]:
    """The shape of a sampled curve, and the index and direction (1 for a peak) of each turn.

    A rise or fall counts once it exceeds `least_change`.
    """
    values = log_values.tolist()
    directions: list[int] = []
    found = []
    lowest = highest = 0
    for index, value in enumerate(values):
        lowest = index if value < values[lowest] else lowest
        highest = index if value > values[highest] else highest
        for direction, extreme in ((1, lowest), (-1, highest)):
            if directions[-1:] != [direction] and direction * (value - values[extreme]) > least_change:
                if directions:
                    found.append((extreme, -direction))
                directions.append(direction)
                lowest = highest = index
                break
    return _NAMES.get(tuple(directions), "complex"), found


def refine_peak(function: Callable[[Floats], Floats], grid: Floats, sign: int = 1) -> float:
    """Where sign × function peaks, by zooming in on the best point of `grid`."""
    for _ in range(4):
        values = np.nan_to_num(sign * function(grid), nan=-np.inf, posinf=np.inf, neginf=-np.inf)
        best = np.flatnonzero(values >= values.max() - 1e-13)
        middle = (grid[best[0]] + grid[best[-1]]) / 2
        grid = np.linspace(grid[max(best[0] - 1, 0)], grid[min(best[-1] + 1, len(grid) - 1)], 65)
    return float(middle)
