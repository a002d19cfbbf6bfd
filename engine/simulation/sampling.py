"""Seeded samples from a distribution, recorded as a life test would record them."""

import math
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from engine.base import formatting
from engine.base.arrays import Floats
from engine.base.errors import InputError
from engine.base.notes import Note
from engine.base.writing import table_text, write_csv
from engine.data.lifedata import LifeData
from engine.models.distribution import Distribution
from engine.reading.files.source import Source
from engine.simulation.censoring import COMPLETE, Censoring
from engine.simulation.inspections import rounds_around
from engine.simulation.options import FEWEST_UNITS, MOST_UNITS, require_count, require_seed
from engine.simulation.resampling import first_age

FOREVER = 1e300


def sample(life: Distribution, size: int, censoring: Censoring = COMPLETE, seed: int = 0, unit: str = "") -> LifeData:
    """`size` lives, youngest first. It is the first sample of a study with the same seed."""
    require_seed(seed)
    data = Sampler(life, size, censoring).draw(seed, [0])[0]
    order = np.argsort(data.lower, kind="stable")
    return LifeData(data.lower[order], data.upper[order], None, data.count[order], unit)


def sample_rows(data: LifeData) -> Iterator[Sequence[object]]:
    """Headers, then the lives, in a form that Bathtub reads back."""
    yield [formatting.with_unit("lower", data.unit), formatting.with_unit("upper", data.unit), "count"]
    upper = np.where(data.is_suspended, np.nan, data.upper)
    yield from zip(data.lower.tolist(), upper.tolist(), data.count.tolist())


def sample_source(data: LifeData, name: str) -> Source:
    return Source.from_text(f"{name}.csv", table_text(sample_rows(data)))


def save_sample(data: LifeData, path: str | Path) -> None:
    write_csv(path, sample_rows(data))


def early_notes(life: Distribution) -> Iterator[Note]:
    if (early := life.cdf(0.0)) > 1e-6:
        text = f"{formatting.percent(early, 2)} of this distribution lies below age 0."
        yield Note("negative-ages", f"{text} Such a draw is recorded as a failure by the very start.", warning=True)


class Sampler:
    """Refuses a plan that this distribution cannot follow."""

    def __init__(self, life: Distribution, size: int, censoring: Censoring) -> None:
        require_count("The sample size", size, FEWEST_UNITS, MOST_UNITS)
        self._life, self._size, self._censoring = life, int(size), censoring
        self._limit = _limit(life, size, censoring)

    @np.errstate(all="ignore")
    def draw(self, seed: int, runs: Sequence[int]) -> list[LifeData]:
        """Each run has its own stream of random numbers, so it does not depend on its company."""
        streams = [np.random.default_rng((seed, self._size, run)) for run in runs]
        levels = np.sort([stream.standard_exponential(self._size) for stream in streams])
        first = first_age(self._life)
        ages = self._life.age_at(levels).clip(first, FOREVER)
        lower = upper = ages
        if step := self._censoring.step:
            lower, upper = rounds_around(ages, 0.0, step)
            lower, upper = lower.clip(0, ages), np.maximum(upper, ages)
        ends = np.broadcast_to(self._ends(upper, streams), ages.shape)
        failed = ages <= ends
        lower = np.where(failed, np.where(ages > first, lower, 0.0), ends)
        upper = np.where(failed, np.minimum(upper, ends), np.inf)
        return [_counted(*bounds) for bounds in zip(lower, upper)]

    def _ends(self, seen: Floats, streams: Sequence[np.random.Generator]) -> Floats | float:
        if self._censoring.plan == "count":
            return seen[:, int(self._limit) - 1, None]
        if self._censoring.plan == "random":
            return self._limit * np.array([stream.standard_exponential(self._size) for stream in streams])
        return self._limit


def _counted(lower: Floats, upper: Floats) -> LifeData:
    """Equal neighbours become one row."""
    firsts = np.flatnonzero(np.append(True, (lower[1:] != lower[:-1]) | (upper[1:] != upper[:-1])))
    return LifeData(lower[firsts], upper[firsts], None, np.diff(firsts, append=len(lower)))


def _limit(life: Distribution, size: int, censoring: Censoring) -> float:
    immortal = life.sf(FOREVER)
    never = f"With {life!r}, {formatting.percent(immortal)} of units never fail"
    if censoring.plan in ("none", "count"):
        if immortal > 1e-12:
            raise InputError(f"{never}, so the test might not end. Stop it at a fixed age, or withdraw at random.")
        return censoring.failures_among(size) if censoring.plan == "count" else math.inf
    if censoring.suspended is None:
        return censoring.limit or math.inf
    share, most = censoring.suspended, life.sf(0.0)
    if not immortal < share < most:
        ends = f"between {formatting.percent(immortal)} and {formatting.percent(most)}"
        raise InputError(f"The share suspended is {formatting.percent(share)}; with {life!r} it must lie {ends}.")
    return float(life.isf(share)) if censoring.plan == "time" else _mean_withdrawal(life, share)


@np.errstate(all="ignore")
def _mean_withdrawal(life: Distribution, share: float) -> float:
    """The mean of exponential withdrawal ages that come first for this share of units, by bisection."""
    ages = life.ppf((np.arange(2000) + 0.5) / 2000).clip(0)
    low, high = -700.0, 700.0
    for _ in range(50):
        middle = (low + high) / 2
        low, high = (middle, high) if -np.expm1(-ages / math.exp(middle)).mean() > share else (low, middle)
    return math.exp(low)
