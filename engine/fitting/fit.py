"""The result of fitting one model to one set of lives."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from engine.base.arrays import Floats
from engine.base.notes import Note
from engine.fitting.optimum import Optimum
from engine.models.distribution import Distribution
from engine.models.model import Model

Status = Literal["ok", "boundary", "unbounded", "no-estimate"]

STATUSES: dict[Status, str] = {
    "ok": "The best fit was found, and checked.",
    "boundary": "A simpler model fits as well, or a parameter is not settled. It is ranked, but never recommended.",
    "unbounded": "It only fits better by bending around single failures, so it has no best fit. It is not ranked.",
    "no-estimate": "There is too little data for it, or no fit was found. It is not ranked.",
}


@dataclass(frozen=True, eq=False)
class Fit:
    """What is unknown or infinite is None. A fit that is `unbounded` or has `no-estimate` has only its notes."""

    model: Model
    method: str
    status: Status
    units: int
    params: Mapping[str, float | None]
    se: Mapping[str, float | None]
    notes: tuple[Note, ...] = ()
    fixed: Mapping[str, float] = field(default_factory=dict)
    loglik: float | None = None
    sse: float | None = None  # for least squares
    r2: float | None = None  # for rank regression
    covariance: Floats | None = field(default=None, repr=False)  # in the order of `params`; NaN where there is no error
    distribution: Distribution | None = None
    optimum: Optimum | None = field(default=None, repr=False)

    @property
    def free_parameters(self) -> int:
        return len(self.params) - len(self.fixed)

    @property
    def collapsed_to(self) -> Model | None:
        return self.optimum.space.model if self.optimum and self.optimum.path else None

    @property
    def aic(self) -> float | None:
        return self._penalised(2 * self.free_parameters)

    @property
    def aicc(self) -> float | None:
        k = self.free_parameters
        return self._penalised(2 * k * self.units / (self.units - k - 1)) if self.units > k + 1 else None

    @property
    def bic(self) -> float | None:
        return self._penalised(self.free_parameters * math.log(max(self.units, 1)))

    def _penalised(self, penalty: float) -> float | None:
        """Information criteria hold only at the likelihood's maximum."""
        return penalty - 2 * self.loglik if self.loglik is not None and self.method == "mle" else None
