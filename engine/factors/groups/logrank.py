"""The log-rank test, with late entry, counts and strata, for any number of groups."""

from dataclasses import dataclass

import numpy as np
from scipy import linalg, sparse

from engine.base.arrays import Floats, Ints
from engine.base.progress import checkpoint
from engine.data.lifedata import LifeData

# The exact variance takes time in proportion to groups² × failure times. Past this, the groups are so many that the
# sum of (O − E)² / E, which errs on the side of no difference, is all but the same.
_MOST_WORK = 3e9
_BLOCK = 1_000_000  # numbers held at once


@dataclass(frozen=True, eq=False)
class LogRank:
    chi2: float
    df: int
    exposure: Floats  # the failures that each row would be expected to have, if the groups were alike


def log_rank(data: LifeData, groups: Ints, strata: Ints | None = None) -> LogRank:
    """`groups` and `strata` number each row's from 0; a row meets only those of its stratum. No row is an interval."""
    failed, count = data.is_exact, int(groups.max()) + 1
    # Each stratum gets a stretch of its own on one axis of ranks.
    ages, ranks = np.unique(np.r_[data.lower, data.entry], return_inverse=True)
    age, entry = ranks.reshape(2, -1) + (0 if strata is None else strata * len(ages))
    times, place = np.unique(age[failed], return_inverse=True)
    failures = np.bincount(place, data.count[failed], len(times))
    # A row is at risk at the failure times first, …, stop − 1: after its entry, and up to its age.
    stop = np.searchsorted(times, age, side="right")
    first = np.minimum(np.searchsorted(times, entry, side="right"), stop - failed)
    changes = sparse.csr_array(
        (np.r_[data.count, -data.count], (np.r_[first, stop], np.r_[groups, groups])), shape=(len(times) + 1, count)
    )
    at_risk = np.cumsum(changes.sum(axis=1))[:-1]
    cum_hazard = np.r_[0.0, np.cumsum(failures / at_risk)]
    exposure = data.count * (cum_hazard[stop] - cum_hazard[first])
    observed, expected = (np.bincount(groups, each, count) for each in (data.count * failed, exposure))

    excess, met = observed - expected, expected > 0
    if count**2 * max(len(times), 10 * count) > _MOST_WORK and count > 50:
        return LogRank(float((excess[met] ** 2 / expected[met]).sum()), int(met.sum()) - 1, exposure)
    weights = failures * (at_risk - failures) / np.maximum(at_risk - 1, 1) / at_risk
    variances, axes = linalg.eigh(_covariance(changes, at_risk, weights))
    informed = variances > 1e-10 * max(variances[-1], 1)
    chi2 = ((excess @ axes[:, informed]) ** 2 / variances[informed]).sum()
    return LogRank(float(chi2), int(informed.sum()), exposure)


def _covariance(changes: sparse.csr_array, at_risk: Floats, weights: Floats) -> Floats:
    """The hypergeometric covariance of the groups' failures, summed over the failure times."""
    count = changes.shape[1]
    covariance, before, step = np.zeros((count, count)), np.zeros(count), max(1, _BLOCK // count)
    for start in range(0, len(at_risk), step):
        checkpoint()
        block = slice(start, min(start + step, len(at_risk)))
        own = before + np.cumsum(changes[block].toarray(), axis=0)
        covariance += np.diag(weights[block] @ own) - (own.T * (weights[block] / at_risk[block])) @ own
        before = own[-1]
    return covariance
