"""The parametric bootstrap: draw data like the user's from the fit, and fit them again."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np
from scipy import special

from engine.base import formatting
from engine.base.arrays import Floats
from engine.base.notes import Note
from engine.base.progress import checkpoint
from engine.data.lifedata import LifeData
from engine.fitting.bounds import Bounds, ranges, require_boundable
from engine.fitting.diagnosis import distribution_at
from engine.fitting.fit import Fit, Status
from engine.fitting.fitter import Fitter
from engine.fitting.goodness import empirical, judge
from engine.models.distribution import Distribution, distribution
from engine.parallel.pool import InlinePool, Pool
from engine.parallel.running import run_all
from engine.simulation.batches import batch_sizes, estimates_of
from engine.simulation.nodes import quick_mean
from engine.simulation.options import FEWEST_TEST_RUNS, MOST_TEST_RUNS, require_count, require_seed
from engine.simulation.resampling import MOST_FAILURES, Resampler, cum_hazard_by, resampler

LARGE_ROWS, AMPLE_FAILURES = 2000, 50  # with both, the second for each parameter, estimates are close to normal
MOST_UNFITTED = 0.025  # of the runs
LARGEST_SHIFT = 0.6  # of the bias correction, as a normal score; beyond it the bounds would rest on a few refits

_NO_FIT = Note("no-bootstrap", "There is no fit to draw samples from.")
_TOO_MANY = Note("no-bootstrap", f"The bootstrap cannot draw more than {MOST_FAILURES:,} separate failures.", True)
_NORMAL = Note(
    "bootstrap-normal",
    "With this much data, the bootstrap draws its fits from their normal approximation instead of refitting samples.",
)
_TOO_FEW = Note(
    "bootstrap-normal",
    "Too many bootstrap samples had too few failures to fit, so these bounds rest on the normal approximation instead. "
    "They are rough.",
    warning=True,
)
_FAR_TOO_FEW = Note(
    "no-bootstrap", "Too many bootstrap samples had too few failures to fit, so there are no bounds.", True
)
_TIES = Note(
    "bootstrap-ties",
    "Many failures share an age, and the test counts that against the fit. If the ages are rounded, give their "
    "resolution.",
    warning=True,
)


@dataclass(frozen=True, eq=False)
class CorrectedFit(Fit):
    """A fit whose estimates are corrected for bias. Refits are not, so they are drawn from the fit as it was."""

    uncorrected: Fit = field(kw_only=True, repr=False)


@dataclass(frozen=True, eq=False)
class Bootstrap:
    runs: int
    lives: tuple[Distribution, ...] = ()  # the usable refits; one that collapsed is of the simpler model
    estimates: Floats = field(default_factory=lambda: np.empty((0, 0)), repr=False)  # a row for each of `lives`
    notes: tuple[Note, ...] = ()
    p_ks: float | None = None
    p_ad: float | None = None
    p_cvm: float | None = None
    is_refitted: bool = True  # false for draws from the normal approximation, which know nothing of bias


@dataclass(frozen=True, eq=False)
class _Refit:
    status: Status
    life: Distribution | None
    estimates: Floats
    distances: Floats | None


def bootstrap(
    fit: Fit, data: LifeData, runs: int = 1000, seed: int = 0, test: bool = False, *, pool: Pool | None = None
) -> Bootstrap:
    """Refits by the fit's own method. With `test`, also p-values of fit that allow for the estimated parameters."""
    require_count("The number of bootstrap runs", runs, FEWEST_TEST_RUNS, MOST_TEST_RUNS)
    require_seed(seed)
    fit = uncorrected(fit)
    if fit.distribution is None:
        return Bootstrap(runs, notes=(_NO_FIT,))
    source = resampler(fit.distribution, data)
    large = source is None or (source.rows > LARGE_ROWS and data.failures >= AMPLE_FAILURES * fit.free_parameters)
    if large and not (test and source) and (approximate := _from_normal(fit, runs, seed)):
        return replace(approximate, notes=(_NORMAL, _TOO_MANY) if test else (_NORMAL,))
    if source is None:
        return Bootstrap(runs, notes=(_TOO_MANY,))

    calls = [
        partial(_refit_batch, fit, source, size, (seed, index), test, data.has_intervals)
        for index, size in enumerate(batch_sizes(runs, source.rows))
    ]
    batches = dict(run_all(calls, pool or InlinePool()))
    refits = [refit for index in sorted(batches) for refit in batches[index]]
    usable = [refit for refit in refits if refit.life]
    if not test and sum(refit.status == "no-estimate" for refit in refits) > MOST_UNFITTED * runs:
        # Those are the samples with the fewest failures, and so the longest lives: the rest would be too gloomy.
        approximate = _from_normal(fit, runs, seed)
        return replace(approximate, notes=(_TOO_FEW,)) if approximate else Bootstrap(runs, notes=(_FAR_TOO_FEW,))
    result = Bootstrap(
        runs,
        tuple(refit.life for refit in usable if refit.life),
        np.array([refit.estimates for refit in usable]).reshape(len(usable), len(fit.params)),
        tuple(_outcome_notes(Counter(refit.status for refit in refits))),
    )
    if not test or len(usable) < FEWEST_TEST_RUNS:
        return result
    observed = _distances(fit.distribution, data)
    as_far = (np.array([refit.distances for refit in usable]) >= observed * (1 - 1e-9)).sum(axis=0)
    p = [float(1 + count) / (1 + len(usable)) if own < np.inf else None for count, own in zip(as_far, observed)]
    tied = 2 * len(np.unique(data.lower[data.is_exact])) < data.count @ data.is_exact
    return replace(result, p_ks=p[0], p_ad=p[1], p_cvm=p[2], notes=result.notes + (_TIES,) * bool(tied))


@np.errstate(all="ignore")
def bootstrap_bounds(
    fit: Fit,
    resampled: Bootstrap,
    confidence: float = 0.95,
    *,
    shares: Sequence[float] = (0.1,),
    ages: Sequence[float] = (),
    mean: bool = True,
) -> Bounds:
    """Bias-corrected percentile bounds. They are empty if too few refits were usable."""
    require_boundable(confidence, shares, ages)
    fit = uncorrected(fit)
    if fit.distribution is None or len(resampled.lives) < FEWEST_TEST_RUNS:
        return Bounds("bootstrap", confidence)

    mean_of = quick_mean if mean and math.isfinite(fit.distribution.mean()) else Distribution.mean

    def figures(life: Distribution) -> Floats:
        checkpoint()
        by_age = [life.sf(ages), life.hazard(ages)] if len(ages) else []
        return np.concatenate([life.ppf(shares) if len(shares) else [], *by_age, [mean_of(life) if mean else np.nan]])

    centres = np.append(estimates_of(fit), figures(fit.distribution))
    draws = np.hstack([resampled.estimates, [figures(life) for life in resampled.lives]])
    # At a boundary the refits lie to one side by necessity, which is no sign of bias.
    ends = _percentiles(draws, centres, confidence, LARGEST_SHIFT if fit.status == "ok" else 0.0)
    params, b_lives, reliability, hazard, means = np.split(
        ends, np.cumsum([len(fit.params), len(shares), len(ages), len(ages)]), axis=1
    )
    for column, parameter in zip(params.T, fit.model.parameters):
        column[:] = np.nan if parameter.name in fit.fixed else column.clip(parameter.domain.low, parameter.domain.high)
    return Bounds(
        "bootstrap",
        confidence,
        ranges(list(fit.params), params),
        ranges(shares, b_lives),
        ranges(ages, reliability),
        ranges(ages, hazard),
        ranges(["mean"], means).get("mean"),
    )


def uncorrected(fit: Fit) -> Fit:
    return fit.uncorrected if isinstance(fit, CorrectedFit) else fit


def _refit_batch(
    fit: Fit, source: Resampler, runs: int, seed: tuple[int, int], test: bool, intervals: bool
) -> list[_Refit]:
    random = np.random.default_rng(seed)
    samples, refits = source.draw(runs, random), []
    for sample, refit in zip(samples, Fitter(samples, fit.method).attempts(fit.model, fit.fixed)):
        checkpoint()
        life, distances = refit.distribution, None
        if test and life:
            stray = sample.has_intervals and not intervals
            distances = _distances(*_spread_out(life, sample, random)) if stray else _distances(life, sample)
        refits.append(_Refit(refit.status, life, estimates_of(refit, of_curve=True), distances))
    return refits


def _distances(life: Distribution, data: LifeData) -> Floats:
    """KS, AD and CvM; infinite where there is none."""
    goodness = judge(life, data, empirical(data))
    return np.array([np.inf if value is None else value for value in (goodness.ks, goodness.ad, goodness.cvm)])


def _spread_out(life: Distribution, sample: LifeData, random: np.random.Generator) -> tuple[Distribution, LifeData]:
    """Exact lives on the scale of H, for a sample whose only intervals are draws before age 0."""
    early = -np.log1p(-life.cdf(sample.upper) * random.random(len(sample)))
    lower = np.where(sample.is_interval, early, cum_hazard_by(life, sample.lower)).clip(1e-300, 1e300)
    entry = np.minimum(cum_hazard_by(life, sample.entry), lower)
    lives = LifeData(lower, np.where(sample.is_suspended, np.inf, lower), entry, sample.count)
    return distribution("exponential", {"rate": 1.0}), lives


@np.errstate(all="ignore")
def _from_normal(fit: Fit, runs: int, seed: int) -> Bootstrap | None:
    optimum = fit.optimum
    if optimum is None or fit.covariance is None or fit.status != "ok":
        return None
    spread = np.linalg.cholesky(np.linalg.inv(optimum.information))
    points = optimum.z + np.random.default_rng(seed).standard_normal((runs, len(optimum.z))) @ spread.T
    lives = tuple(distribution_at(optimum, z) for z in points)
    return Bootstrap(runs, lives, np.array([list(life.params.values()) for life in lives]), is_refitted=False)


def _outcome_notes(statuses: Counter[Status]) -> Iterator[Note]:
    runs, unusable = statuses.total(), statuses["unbounded"] + statuses["no-estimate"]
    of_all = f"of {formatting.counted(runs, 'bootstrap sample')}"
    if collapsed := statuses["boundary"]:
        text = f"In {collapsed:,} {of_all} a simpler model did as well, or a parameter was not settled. They are kept."
        yield Note("bootstrap-collapsed", text)
    if unusable:
        enough = runs - unusable >= FEWEST_TEST_RUNS
        outcome = "They are left out." if enough else "Too few are left for bounds or a test."
        text = f"{unusable:,} {of_all} gave no estimate. {outcome}"
        yield Note("bootstrap-failed", text, warning=unusable > 0.05 * runs)


def _percentiles(draws: Floats, centres: Floats, confidence: float, largest_shift: float) -> Floats:
    """The low and the high bound for each column. A draw that is NaN could be anything, so it widens both."""
    known = ~np.isnan(draws)
    below = ((draws < centres).sum(axis=0) + (draws == centres).sum(axis=0) / 2) / known.sum(axis=0)
    shift = np.where(np.isfinite(centres), np.nan_to_num(special.ndtri(below)).clip(-largest_shift, largest_shift), 0)
    tails = special.ndtr(2 * shift + special.ndtri(0.5 + confidence / 2) * np.array([[-1], [1]]))
    places = (np.rint(tails * (len(draws) + 1)).astype(int) - 1).clip(0, len(draws) - 1)
    columns = np.arange(draws.shape[1])
    low = np.sort(np.where(known, draws, -np.inf), axis=0)[places[0], columns]
    high = np.sort(np.where(known, draws, np.inf), axis=0)[places[1], columns]
    return np.where(np.isnan(centres) | (low == np.inf) | (np.isinf(low) & np.isinf(high)), np.nan, [low, high])
