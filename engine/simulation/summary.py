"""How one quantity's estimates behaved over the runs of one cell."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

import numpy as np

from engine.base.arrays import Floats


@dataclass(frozen=True, eq=False)
class Summary:
    """What cannot be found is None.

    An estimate that ran to infinity, or no longer matters after a collapse, is one of the `runaways`. The median counts
    the infinite ones; the other figures cannot. The coverage is among the runs that are `bounded`.
    """

    true: float
    mean: float | None
    median: float | None
    sd: float | None
    mse: float | None
    runaways: int
    bounded: int
    coverage: float | None
    width: float | None  # the mean, over the bounds that have two finite ends
    median_width: float | None  # over all bounds
    estimates: Floats = field(repr=False)  # one for each usable run

    @classmethod
    @np.errstate(all="ignore")
    def of(cls, true: float, estimates: Floats, widths: Floats, covered: Floats) -> Summary:
        finite, widths = estimates[np.isfinite(estimates)], widths[~np.isnan(widths)]
        return cls(
            true,
            _mean(finite),
            _median(estimates[~np.isnan(estimates)]),
            float(finite.std(ddof=1)) if len(finite) > 1 else None,
            _mean((finite - true) ** 2),
            len(estimates) - len(finite),
            len(widths),
            int(covered.sum()) / len(widths) if len(widths) else None,
            _mean(widths[widths < np.inf]),
            _median(widths),
            estimates,
        )

    @property
    def bias(self) -> float | None:
        return None if self.mean is None else self.mean - self.true

    @property
    def mc_error(self) -> float | None:
        """The standard error of the mean, and so of the bias."""
        return None if self.sd is None else self.sd / math.sqrt(len(self.estimates) - self.runaways)

    @property
    def coverage_error(self) -> float | None:
        return None if self.coverage is None else math.sqrt(self.coverage * (1 - self.coverage) / self.bounded)


def _mean(values: Floats) -> float | None:
    return float(values.mean()) if len(values) else None


def _median(values: Floats) -> float | None:
    return float(np.median(values)) if len(values) else None
