"""What the units still running will do within a horizon, and the spares that they will need."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from engine.base.arrays import Floats
from engine.base.errors import InputError
from engine.base.progress import checkpoint
from engine.data.lives import Lives
from engine.data.text_column import TextColumn
from engine.decisions.questions import require_positive, require_share
from engine.models.distribution import Distribution

RUNS = 10_000
MOST_LIVES = 100  # spares are not worked out over a horizon of more lives than this
_COHORTS = 128
_AT_RISK_LISTED = 10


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

    @classmethod
    def of(cls, lives: Lives) -> Fleet:
        running = lives.running
        names = tuple(lives.labels[role].take(running) for role in ("asset", "component") if role in lives.labels)
        return cls(lives.data.lower[running], lives.data.count[running], names)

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


@dataclass(frozen=True)
class UnitAtRisk:
    name: str  # empty where the data name no units
    age: float
    count: int
    chance: float  # of each, to fail within the horizon


@dataclass(frozen=True)
class Forecast:
    expected: float  # first failures
    interval: tuple[int, int]  # the prediction interval for their number
    at_risk: tuple[UnitAtRisk, ...]
    spares: int | None  # None where the horizon spans more than MOST_LIVES lives
    expected_replacements: float | None  # failures of the replacements too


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


def forecast(
    life: Distribution,
    fleet: Fleet,
    horizon: float,
    service_level: float = 0.95,
    confidence: float = 0.95,
    seed: int = 0,
    resamples: Sequence[Distribution] = (),
) -> Forecast:
    """The runs are shared among any `resamples`, so that the interval and the spares allow for the fit's error."""
    expected = expected_failures(life, fleet, horizon)
    require_share("The service level", service_level)
    require_share("The confidence", confidence)
    if not fleet.units:
        return Forecast(0.0, (0, 0), (), 0, 0.0)

    lives_spanned = horizon / life.restricted_mean(horizon)
    steps = int(np.clip(24 * lives_spanned, 96, 24 * MOST_LIVES)) if lives_spanned <= MOST_LIVES else 0
    cohorts, generator = fleet.cohorts, np.random.default_rng(seed)
    runs = math.ceil(max(RUNS, min(20 / (1 - service_level), 10 * RUNS)) / max(len(resamples), 1))
    outcomes = [_simulate(each, cohorts, horizon, steps, runs, generator) for each in resamples or [life]]
    first, every = np.concatenate(outcomes, axis=1)

    low, high = np.quantile(first, [(1 - confidence) / 2, (1 + confidence) / 2], method="inverted_cdf")
    spares = int(np.quantile(every, service_level, method="inverted_cdf")) if steps else None
    further = float(cohorts.counts @ _at_least(life, cohorts.ages, horizon, steps)[:, 1:].sum(axis=1))
    at_risk = _most_at_risk(life, fleet, horizon)
    return Forecast(expected, (int(low), int(high)), at_risk, spares, expected + further if steps else None)


def _most_at_risk(life: Distribution, fleet: Fleet, horizon: float) -> tuple[UnitAtRisk, ...]:
    chances = failure_chances(life, fleet.ages, horizon)
    rows = np.lexsort((-fleet.ages, -chances.round(12)))[:_AT_RISK_LISTED].tolist()
    return tuple(
        UnitAtRisk(fleet.name(row), float(fleet.ages[row]), int(fleet.counts[row]), float(chances[row])) for row in rows
    )


def _simulate(
    life: Distribution, cohorts: Fleet, horizon: float, steps: int, runs: int, generator: np.random.Generator
) -> Floats:
    """The first failures and all failures in each run.

    Each round draws how many of the positions that have failed n times fail once more, so the work does not grow with
    the size of the fleet.
    """
    checkpoint()
    failed = np.tile(cohorts.counts.astype(np.int64), (runs, 1))
    before, totals = np.ones(len(cohorts.ages)), []
    for chance in _at_least(life, cohorts.ages, horizon, steps).T:
        failed = generator.binomial(failed, np.clip(chance / np.maximum(before, 1e-300), 0, 1))
        totals.append(failed.sum(axis=1))
        before = chance
        if not totals[-1].any():
            break
    return np.array([totals[0], np.sum(totals, axis=0)])


def _at_least(life: Distribution, ages: Floats, horizon: float, steps: int) -> Floats:
    """For a position at each age, the chances of at least 1, 2, … failures, when each failed unit is replaced."""
    if not steps:
        return failure_chances(life, ages, horizon)[:, None]
    failed_by = failure_chances(life, np.append(0.0, ages)[:, None], np.linspace(0, horizon, steps + 1))
    new, running = np.diff(failed_by[0], prepend=0.0), np.diff(failed_by[1:, 1:], prepend=0.0)
    chances, further = [failed_by[1:, -1]], failed_by[0]
    # `further` is the chance that n new units in turn have all failed by each time. A failure falls mid-step.
    while further[-1] > 1e-9 and len(chances) < 10 * MOST_LIVES:
        midway = (further[:-1] + further[1:]) / 2
        chances.append(running @ midway[::-1])
        further = np.convolve(new, midway)[: steps + 1]
    return np.transpose(chances)
