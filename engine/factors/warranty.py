"""The warranty returns to expect in each coming period, from the units in the field and those still to be shipped."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from engine.base import formatting
from engine.base.arrays import Floats
from engine.base.notes import Note
from engine.base.progress import checkpoint
from engine.data.lives import Lives
from engine.models.distribution import Distribution

USUAL_PERIODS = 12  # where the warranty has no length
_DRAWS = 4000


@dataclass(frozen=True, eq=False)
class Fleet:
    """Batches of units that share a life. Ages are in periods; a batch that is still to be shipped is below 0."""

    ages: Floats
    units: Floats
    life: Distribution
    resamples: Sequence[Distribution] = ()

    @classmethod
    def of(
        cls, lives: Lives, period: float, to_ship: Sequence[tuple[int, float]], fits: Sequence[Distribution]
    ) -> Fleet:
        """`to_ship` has each shipment's period, counted from the last one seen. The fit leads its resamples."""
        running = lives.running & lives.data.is_suspended
        ages = np.r_[lives.data.lower[running] / period, [-when for when, _ in to_ship]]
        ages, place = np.unique(np.round(ages, 9), return_inverse=True)
        units = np.bincount(place, np.r_[lives.data.count[running], [units for _, units in to_ship]], len(ages))
        return cls(ages, units, fits[0], fits[1:])

    def chances(self, life: Distribution, period: float, length: float, periods: int) -> Floats:
        """For each batch, that a unit comes back in each period."""
        edges = np.clip(self.ages[:, None] + np.arange(periods + 1), 0, length) * period
        cum = np.minimum(np.where(edges > 0, life.cum_hazard(edges), 0.0), 1e300)
        chances: Floats = np.maximum(-np.diff(np.exp(cum[:, :1] - cum)), 0.0)
        return chances


class Returns(NamedTuple):
    period: str
    expected: float
    low: float
    high: float


@dataclass(frozen=True)
class WarrantyOutlook:
    periods: tuple[Returns, ...]
    total: Returns
    covered: int  # units in the field whose warranty still runs
    planned: int
    length: int | None
    confidence: float
    notes: tuple[Note, ...]

    @property
    def sentences(self) -> list[str]:
        if not self.periods:
            return ["No unit is still under warranty, so no return is to be expected."]

        def words(returns: Returns) -> str:
            return f"{formatting.number(returns.expected, 3)} returns ({returns.low:,.0f} to {returns.high:,.0f})"

        first, last = self.periods[0], self.periods[-1]
        until = f"until the last warranty ends in {last.period}" if self.length else f"up to {last.period}"
        units = formatting.counted(self.covered, "unit") + " in the field"
        units += f" and {self.planned:,} still to be shipped" * bool(self.planned)
        return [f"Expect {words(first)} in {first.period}.", f"From {units}, expect {words(self.total)} {until}."]

    def to_json(self) -> dict[str, Any]:
        def one(returns: Returns) -> dict[str, Any]:
            return {"period": returns.period, "expected": returns.expected, "interval": [returns.low, returns.high]}

        return {
            "periods": [one(each) for each in self.periods],
            "total": one(self.total),
            **{key: getattr(self, key) for key in ("covered", "planned", "length", "confidence")},
            "sentence": " ".join(self.sentences),
            "notes": [note.to_json() for note in self.notes],
        }


def periods_ahead(fleets: Sequence[Fleet], length: int | None) -> int:
    youngest = min((fleet.ages[fleet.units > 0].min(initial=math.inf) for fleet in fleets), default=math.inf)
    if youngest == math.inf:
        return 0
    return max(math.ceil(length - youngest), 0) if length else max(USUAL_PERIODS, math.ceil(1 - youngest))


def warranty_outlook(
    fleets: Sequence[Fleet], period: float, length: int | None, names: Sequence[str], confidence: float, seed: int
) -> WarrantyOutlook:
    """`names` are those of the periods ahead. The intervals hold both chance and the doubt about the fit."""
    random, limit, count = np.random.default_rng(seed), length or math.inf, len(names)
    expected, drawn = np.zeros(count), np.zeros((_DRAWS, count))
    for fleet in fleets:
        expected += fleet.units @ fleet.chances(fleet.life, period, limit, count)
        lives = fleet.resamples or [fleet.life]
        for own, life in zip(np.array_split(drawn, len(lives)), lives):
            checkpoint()
            chances = np.nan_to_num(fleet.chances(life, period, limit, count)) * (1 - 1e-12)
            outcomes = np.column_stack([chances, 1 - chances.sum(axis=1)])
            own += random.multinomial(fleet.units.astype(int), outcomes, (len(own), len(outcomes))).sum(axis=1)[:, :-1]
    tails = (1 - confidence) / 2, (1 + confidence) / 2
    low, high = np.quantile(np.column_stack([drawn, drawn.sum(axis=1)]), tails, axis=0, method="inverted_cdf").tolist()
    *periods, total = map(Returns, [*names, "All"], [*expected.tolist(), float(expected.sum())], low, high)
    covered = sum(int(fleet.units @ ((fleet.ages >= 0) & (fleet.ages < limit))) for fleet in fleets)
    planned = sum(int(fleet.units @ (fleet.ages < 0)) for fleet in fleets)
    notes = tuple(_notes(fleets, length, count))
    return WarrantyOutlook(tuple(periods), total, covered, planned, length, confidence, notes)


def _notes(fleets: Sequence[Fleet], length: int | None, count: int) -> Iterator[Note]:
    if not all(fleet.resamples for fleet in fleets):
        yield Note("no-bounds", "The intervals hold only chance, not the doubt about the fit.", warning=True)
    if length is None:
        yield Note("no-warranty-length", "No warranty length is given, so every unit counts, however old.")
    yield Note("returns-not-replaced", "A unit that comes back is not replaced by one that could come back again.")
