"""Tests and bounds that allow for many lives from one asset.

Lives of one asset are alike, so they tell less than as many lives of different assets. How much less is measured from
how the assets' residuals scatter, against the scatter that independent lives would leave. A χ² is divided by that
ratio and referred to F, with the degrees of freedom that the assets give it (Rao and Scott's correction, with
Satterthwaite's degrees of freedom). In a balanced design this is the analysis of variance of the assets' means.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import linalg, sparse, special

from engine.base.arrays import Floats, Ints, Mask
from engine.data.lives import Lives

LEVEL = 0.05  # of every test of whether something is beyond chance
_LEAST_SEEN = 0.02  # the share of a contrast's scatter that the residuals must be able to show


@dataclass(frozen=True)
class Allowance:
    """It never makes a result more certain than independent lives would."""

    inflation: float = 1.0  # of the variance
    df: float = math.inf  # 0 where each level is one asset, so that the two cannot be told apart

    def p(self, chi2: float, df: int) -> float | None:
        if not (df and self.df):
            return None
        plain = float(special.chdtrc(df, max(chi2, 0.0)))
        if self.df == math.inf:
            return plain
        return max(plain, float(special.fdtrc(df, self.df, max(chi2, 0.0) / df / self.inflation)))

    def critical(self, confidence: float) -> float:
        """What stands for the normal score of two-sided bounds."""
        plain = float(special.ndtri(0.5 + confidence / 2))
        if self.df in (0, math.inf):
            return plain
        return max(plain, math.sqrt(self.inflation) * float(special.stdtrit(self.df, 0.5 + confidence / 2)))


@dataclass(frozen=True)
class Test:
    __test__ = False  # for pytest

    chi2: float  # as if the lives were independent
    df: int
    allowance: Allowance = Allowance()

    @property
    def p(self) -> float | None:
        return self.allowance.p(self.chi2, self.df)

    def below(self, level: float = LEVEL) -> bool:
        return self.p is not None and self.p < level

    def to_json(self) -> dict[str, object]:
        allowed = self.allowance.df < math.inf
        assets = {"inflation": self.allowance.inflation, "df": self.allowance.df} if allowed else None
        return {"chi2": self.chi2, "df": self.df, "p": self.p, "assets": assets}


def assets_of(lives: Lives) -> Ints | None:
    """Each life's asset, numbered from 0; None unless there are several, and one of them has failed more than once."""
    if "asset" not in lives.labels:
        return None
    asset = lives.labels["asset"].folded()
    # A life that names no asset stands alone.
    return repeated(np.where(asset.codes > 0, asset.codes, -1 - np.arange(len(lives))), ~lives.data.is_suspended)


def repeated(assets: Ints, failed: Mask) -> Ints | None:
    """The same rule for assets that have numbers already."""
    numbers = np.unique(assets, return_inverse=True)[1]
    failures = np.bincount(numbers, failed)
    return numbers if len(failures) > 1 and failures.max() > 1 else None


class AssetScatter:
    """One fit's residuals, summed by asset.

    `design` has a row for each life, with a constant column. `residuals` are the slopes of the lives' log-likelihoods
    in their rows' predictions, and `weights` the variances that those would have if the lives were independent.
    """

    def __init__(self, assets: Ints, design: Floats, weights: Floats, residuals: Floats) -> None:
        self._sum = sparse.csr_array((np.ones(len(assets)), (assets, np.arange(len(assets)))))
        weighted = design * np.sqrt(np.maximum(weights, 0))[:, None]
        self._whitening = _inverse_root(weighted.T @ weighted)
        self._design = weighted @ self._whitening
        self._scores = self._sum @ (design * residuals[:, None]) @ self._whitening

    def allowance(self, contrasts: Floats) -> Allowance:
        """For one or more contrasts together, each a row over the design's columns."""
        axes = linalg.orth((np.atleast_2d(contrasts) @ self._whitening).T)
        if not axes.size:
            return Allowance()
        seen = float(((self._scores @ axes) ** 2).sum())

        # With A each asset's share of the information, independent lives leave its residuals the variance A − A².
        along = self._design @ axes
        shares = np.stack([self._sum @ (self._design * column[:, None]) for column in along.T], axis=-1)
        squares = shares.transpose(0, 2, 1) @ shares
        variances = axes.T @ shares - squares
        expected = float(np.trace(variances, axis1=1, axis2=2).sum())
        if expected < _LEAST_SEEN * axes.shape[1]:
            return Allowance(df=0)
        # The assets' residuals are tied to one another too, since they sum to 0.
        flat = shares.transpose(1, 0, 2).reshape(len(axes), -1)
        ties = ((flat @ flat.T) ** 2).sum() - (squares**2).sum()
        return Allowance(max(seen / expected, 1e-9), max(1.0, expected**2 / float((variances**2).sum() + ties)))


def _inverse_root(information: Floats) -> Floats:
    """Directions of which nothing is known are left out."""
    curvatures, axes = linalg.eigh(information)
    known = curvatures > max(1e-9 * curvatures[-1], 1e-4)
    root: Floats = axes[:, known] / np.sqrt(curvatures[known])
    return root
