"""Finds, before any search, the coefficients that have no finite estimate.

Where no unit failed at some level, the likelihood rises for ever as that level's life grows. Such a direction moves no
failure, lengthens only suspended lives, and shortens only those that failed before the first look. In the limit those
lives are certain, and the fit is that of the others.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from scipy import linalg, optimize

from engine.base.arrays import Floats, Ints, Mask
from engine.data.lifedata import LifeData

_NIL = 1e-7


@dataclass(frozen=True, eq=False)
class Separation:
    certain: Mask  # the lives that the limit explains wholly
    kept: Ints  # the columns that the other lives tell apart
    unknown: Floats  # the directions of which they say nothing, as columns
    pulls: Floats  # how each direction moves the distinct certain lives, positive where that helps

    def runs_to(self, contrast: Floats) -> float:
        """0 for a contrast that has an estimate, ±∞ for one that runs away, and NaN for one that could be anything."""
        along = contrast @ self.unknown
        if np.linalg.norm(along) <= 1e-5 * np.linalg.norm(contrast):
            return 0.0
        along = along / np.linalg.norm(along)
        for sign in (1, -1):
            if len(self.pulls) and optimize.nnls(self.pulls.T, sign * along)[1] < 1e-5:
                return sign * math.inf
        return math.nan


def separation_of(data: LifeData, matrix: Floats) -> Separation:
    side = np.where(data.is_suspended, 1.0, np.where(data.lower > data.entry, 0.0, -1.0 * data.is_interval))
    pinned = side == 0
    certain = np.zeros(len(data), bool)
    free = _null_space(matrix, pinned)
    if not free.shape[1]:
        return Separation(certain, np.arange(matrix.shape[1]), free, free[:0])

    watched = ~pinned & (data.lower + data.is_interval > data.entry)
    pulls, place = np.unique(np.round(matrix[watched] @ free * side[watched, None], 9), axis=0, return_inverse=True)
    certain[watched] = _movable(pulls)[place]
    unknown = _null_space(matrix, (pinned | watched) & ~certain)
    # The constant always stays, for the base model's scale stands in for it.
    dropped = 1 + linalg.qr(unknown[1:].T, pivoting=True)[2][: unknown.shape[1]] if unknown[1:].size else []
    pulls = np.unique(np.round(matrix[certain] @ unknown * side[certain, None], 9), axis=0)
    return Separation(certain, np.setdiff1d(np.arange(matrix.shape[1]), dropped), unknown, pulls)


def _null_space(matrix: Floats, rows: Mask) -> Floats:
    sizes, axes = linalg.eigh((matrix.T * rows) @ matrix)
    null: Floats = axes[:, sizes < 1e-11 * max(sizes[-1], 1.0)]
    return null


def _movable(pulls: Floats) -> Mask:
    """The rows that some direction helps while it harms none."""
    movable = np.zeros(len(pulls), bool)
    while not movable.all():
        best = optimize.linprog(-pulls[~movable].sum(axis=0), -pulls, np.full(len(pulls), 1e-9), bounds=(-1, 1))
        moved = ~movable & (pulls @ best.x > 100 * _NIL) if best.success else movable & False
        if not moved.any():
            break
        movable |= moved
    return movable
