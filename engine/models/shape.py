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
    "hump": "Rising then falling",
    "decreasing": "Decreasing",
    "complex": "Several turns",
    "constant": "Constant",
}
ROUNDING = 1e-9
_ZOOM = np.linspace(0, 1, 65)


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
    # Only the ends and the turns matter, and a level stretch counts where it begins.
    places = np.flatnonzero(np.append(True, log_values[1:] != log_values[:-1]))
    rises = log_values[places[1:]] > log_values[places[:-1]]
    places = places[np.concatenate([[True], rises[1:] != rises[:-1], [True]])[: len(places)]]
    values = log_values[places].tolist()
    directions: list[int] = []
    found = []
    lowest = highest = 0
    for index, value in enumerate(values):
        lowest = index if value < values[lowest] else lowest
        highest = index if value > values[highest] else highest
        for direction, extreme in ((1, lowest), (-1, highest)):
            if directions[-1:] != [direction] and direction * (value - values[extreme]) > least_change:
                if directions:
                    found.append((int(places[extreme]), -direction))
                directions.append(direction)
                lowest = highest = index
                break
    return _NAMES.get(tuple(directions), "complex"), found


def refine_peak(function: Callable[[Floats], Floats], grid: Floats, sign: int = 1) -> float:
    """Where sign × function peaks, by zooming in on the best point of `grid`."""
    return float(refine_peaks(lambda rows: sign * function(rows[0])[None], grid[None])[0])


def refine_peaks(function: Callable[[Floats], Floats], grids: Floats) -> Floats:
    """The same for many functions, each with a row."""
    rows = np.arange(len(grids))
    for _ in range(4):
        values, width = np.fmax(function(grids), -np.inf), grids.shape[1]
        best = values >= values.max(axis=1, keepdims=True) - 1e-13
        first, last = best.argmax(axis=1), width - 1 - best[:, ::-1].argmax(axis=1)
        middle: Floats = (grids[rows, first] + grids[rows, last]) / 2
        low, high = grids[rows, np.maximum(first - 1, 0), None], grids[rows, np.minimum(last + 1, width - 1), None]
        grids = low + (high - low) * _ZOOM
    return middle
