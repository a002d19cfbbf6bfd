"""What a search maximises, for a batch of samples at once."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.fitting.criteria.weighted_ages import WeightedAges
from engine.fitting.objective import Derivatives, Exact, Objective
from engine.fitting.optimum import Optimum
from engine.fitting.space import Extra, Point, Space
from engine.models.form import ANCHORS, Ages
from engine.models.tables import padded

# Arrays of about this many numbers stay in the processor's cache, and bound the memory whatever the data's size.
CHUNK = 12_000
STRETCH = 2048
# Once it has freed a large block, glibc keeps smaller ones instead of handing each back, which took a fifth of a fit.
np.empty(4_000_000)


class Criterion(ABC):
    """Arrays have one row for each sample. Coordinates have the shape (runs, points, 1), and each run has a sample."""

    extras: tuple[Extra, ...] = ()
    aligned = 0  # how many more failures its extras can bring to one age, for a spike to rest on
    pooled = False  # whether its coarse copies pool neighbouring ages, and so hardly differ from it

    def __init__(self, weighted: Sequence[WeightedAges]) -> None:
        self.weighted = weighted
        self.anchors = np.array([own.anchors for own in weighted])
        self.size = np.array([10 + 5 * own.failure_count for own in weighted])  # roughly its curvature
        self.ages = max(own.width for own in weighted)  # how many one evaluation takes
        self._frames = AgeTable(self.anchors, self.anchors[:, :0])

    @abstractmethod
    def value(self, at: Point, samples: Ints) -> Floats:
        """Shape (runs, points). NaN where the coordinates give no distribution."""

    def solved(self, space: Space) -> Sequence[Optimum | None]:
        """Each sample's optimum, where a shortcut gives it."""
        return ()

    def coarsened(self, bins: int) -> Criterion | None:
        """Nearly the same from about so many ages, if it can be had."""
        return None

    def failures(self, at: Point, samples: Ints) -> Iterable[tuple[Ages, Floats]]:
        """Ages behind their anchors, and the exact failures at each, on which a spike would raise the value."""
        return ()

    @property
    def width(self) -> int:
        """How many ages are evaluated at once."""
        return ANCHORS + min(self.ages, STRETCH)

    def frame(self, samples: Ints) -> Ages:
        return self._frames.of(samples)

    def objective(self, space: Space, samples: Ints | int) -> Objective:
        """For runs that belong to these samples, or all to one."""
        exact = self.exact(space)

        def chunks(runs: Ints, points: int) -> Iterable[tuple[slice, Ints]]:
            step = max(1, CHUNK // (points * self.width))
            owners = np.full(len(runs), samples) if isinstance(samples, int) else samples[runs]
            return ((slice(first, first + step), owners[first : first + step]) for first in range(0, len(runs), step))

        def heights(z: Floats, runs: Ints) -> Floats:
            values = np.empty(z.shape[:2])
            for chunk, own in chunks(runs, z.shape[1]):
                values[chunk] = self.value(space.point(z[chunk], self.frame(own)), own)
            return values

        def derivatives(z: Floats, steps: Floats, runs: Ints) -> Derivatives | None:
            value, gradient, hessian = np.empty(len(z)), np.empty(z.shape), np.empty((*z.shape, z.shape[1]))
            for chunk, own in chunks(runs, z.shape[1]):
                if not (found := exact and exact(z[chunk], steps[chunk], own)):
                    return None
                value[chunk], gradient[chunk], hessian[chunk] = found
            return value, gradient, hessian

        return Objective(heights, derivatives) if exact else Objective(heights)

    def exact(self, space: Space) -> Exact | None:
        """A quicker way to the derivatives than differences of the value. It is given the runs' samples."""
        return None


def stretches(rows: Sequence[Floats], filler: Floats | float) -> list[Floats]:
    """The padded table, cut into pieces of at most `STRETCH` columns."""
    table = padded(rows, filler)
    return [table[:, first : first + STRETCH] for first in range(0, table.shape[1], STRETCH)]


class AgeTable:
    """Each sample's ages, behind its anchors."""

    def __init__(self, anchors: Floats, ages: Floats) -> None:
        self._ages = Ages.of(np.concatenate([anchors, ages], axis=1)[:, None, :])

    def of(self, samples: Ints) -> Ages:
        return self._ages.rows(samples)
