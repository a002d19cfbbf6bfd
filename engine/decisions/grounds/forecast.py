"""The units in service, and the first failures that one life model expects of them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from engine.base.arrays import Floats
from engine.base.errors import InputError
from engine.data.text_column import TextColumn
from engine.decisions.questions import require_positive
from engine.models.distribution import Distribution

_COHORTS = 128


@dataclass(frozen=True, eq=False)
class Fleet:
    """The units still running: `counts` of them at each of the `ages`. A name joins the entries of `names`' columns."""

    ages: Floats
    counts: Floats
    names: tuple[Sequence[str] | TextColumn, ...] = ()

    def __post_init__(self) -> None:
        if any(len(column) != len(self.ages) for column in (self.counts, *self.names)):
            raise InputError("A fleet needs one count and one name for each age.")
        if not (np.isfinite(self.ages) & (self.ages >= 0) & (self.counts >= 1) & (self.counts % 1 == 0)).all():
            raise InputError("A fleet's ages must be 0 or more, and its counts whole numbers above 0.")

    @property
    def units(self) -> int:
        return int(self.counts.sum())

    def name(self, row: int) -> str:
        return " / ".join(filter(None, (column[row] for column in self.names)))

    @cached_property
    def cohorts(self) -> Fleet:
        """Units of the same age together; in a large fleet, those of nearly the same age, at their mean."""
        ages, cohort = np.unique(self.ages, return_inverse=True)
        if len(ages) > _COHORTS:
            shares = np.linspace(0, 1, _COHORTS // 2)
            edges = np.union1d(np.quantile(self.ages, shares), ages[0] + shares * (ages[-1] - ages[0]))
            cohort = np.unique(np.searchsorted(edges, self.ages), return_inverse=True)[1]
        counts = np.bincount(cohort, self.counts)
        return Fleet(np.bincount(cohort, self.counts * self.ages) / counts, counts)


def failure_chances(life: Distribution, ages: ArrayLike, period: ArrayLike) -> Floats:
    """A unit older than the model allows is certain to fail."""
    reached = life.cum_hazard(ages)
    with np.errstate(invalid="ignore"):
        return np.where(
            np.isinf(reached), 1.0, -np.expm1(np.minimum(reached - life.cum_hazard(np.add(ages, period)), 0))
        )


def expected_failures(life: Distribution, fleet: Fleet, horizon: float) -> float:
    """First failures only: a unit that fails is not replaced."""
    require_positive("The horizon", horizon)
    return float(fleet.counts @ failure_chances(life, fleet.ages, horizon))
