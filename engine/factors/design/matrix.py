"""Factors as the columns of a matrix, centred and scaled so that a search meets numbers of order 1."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from scipy import linalg

from engine.base.arrays import Floats, Ints
from engine.base.errors import InputError
from engine.base.text import shown
from engine.factors.design.factor import Factor

_TWINS = 1e-9  # the least variance that a mix of the scaled columns must keep
ALIKE = 0.95  # the share of a factor's variance that the others explain, past which its own effect is hard to see


class Design:
    """The matrix's first column is the constant, so that a *contrast* is a row as wide as it is."""

    def __init__(self, factors: Sequence[Factor], lives: int) -> None:
        self.factors = tuple(factors)
        blocks = [factor.x(factor.values).T for factor in factors]
        ends = np.cumsum([1, *map(len, blocks)])
        self.places = [slice(int(start), int(stop)) for start, stop in pairwise(ends)]
        columns = np.concatenate([np.ones((1, lives)), *blocks])
        self._centres = np.append(0.0, columns[1:].mean(axis=1))
        columns -= self._centres[:, None]
        self.scales = np.sqrt(np.vecdot(columns, columns) / lives)
        columns /= self.scales[:, None]
        self.matrix: Floats = columns.T

    @property
    def width(self) -> int:
        return len(self.scales)

    def row_at(self, values: Sequence[float]) -> Floats:
        x = [factor.x(np.array([value], dtype=float))[0] for factor, value in zip(self.factors, values)]
        row: Floats = (np.concatenate([[1.0], *x]) - self._centres) / self.scales
        return row

    def contrasts(self, index: int) -> Floats:
        """A row for each of a factor's coefficients, which it gives in the factor's own units."""
        return np.diag(1 / self.scales)[self.places[index]]

    def without(self, index: int) -> Floats:
        return np.delete(self.matrix, self.places[index], axis=1)

    @cached_property
    def _correlations(self) -> Floats:
        correlations: Floats = self.matrix.T @ self.matrix / len(self.matrix)
        return correlations

    def twins(self) -> list[Factor]:
        """The factors of which one follows from the others."""
        variances, mixes = linalg.eigh(self._correlations)
        involved = np.abs(mixes[:, variances < _TWINS]).sum(axis=1) > 1e-4
        return [factor for factor, own in zip(self.factors, self.places) if involved[own].any()]

    def require_no_twins(self) -> None:
        if twins := self.twins():
            raise InputError(
                f"{names_of(twins)} are twins: one follows from the {'other' if len(twins) == 2 else 'others'}, "
                "so their effects cannot be told apart. Leave one out."
            )

    def near_twins(self) -> list[Factor]:
        inverse = linalg.inv(self._correlations)
        inflations = [
            linalg.eigvals(inverse[own, own] @ self._correlations[own, own]).real.max() for own in self.places
        ]
        return [factor for factor, inflation in zip(self.factors, inflations) if 1 - 1 / inflation > ALIKE]


@dataclass(frozen=True, eq=False)
class Cells:
    """The combinations of levels at which there are lives."""

    factors: tuple[Factor, ...]
    codes: Ints  # each life's
    values: Floats  # a row for each cell, and a column for each factor

    @classmethod
    def of(cls, factors: Sequence[Factor], most: int) -> Cells | None:
        if not all(factor.has_few_levels(most) for factor in factors):
            return None
        codes = np.zeros(len(factors[0].values), int)
        for factor in factors:
            mixed = codes * most + np.searchsorted(factor.levels, factor.values)
            _, firsts, codes = np.unique(mixed, return_index=True, return_inverse=True)
        values = np.column_stack([factor.values[firsts] for factor in factors])
        return cls(tuple(factors), codes, values) if len(values) <= most else None

    @property
    def names(self) -> list[str]:
        return [", ".join(f.name(value) for f, value in zip(self.factors, row)) for row in self.values.tolist()]

    def as_factor(self) -> Factor:
        return Factor.category(", ".join(factor.title for factor in self.factors), self.codes, self.names)


def names_of(factors: Sequence[Factor]) -> str:
    *first, last = (shown(factor.header) for factor in factors)
    return f"{', '.join(first)} and {last}" if first else last
