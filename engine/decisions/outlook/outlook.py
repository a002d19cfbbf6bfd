"""An outlook, and how such outlooks did in the log's past."""

from __future__ import annotations

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from engine.base import formatting
from engine.base.arrays import Floats, Ints
from engine.base.notes import Note
from engine.decisions.grounds.service import date_text

Interval = tuple[int, int]

_STANDS_OUT = 1.2  # times the mean; among positions that are alike, none is named


@dataclass(frozen=True)
class Period:
    start: float  # from now
    end: float
    expected: float
    interval: Interval
    dates: tuple[np.datetime64, np.datetime64] | None = None


@dataclass(frozen=True)
class AssetOutlook:
    name: str  # with its component; empty where the data name no units
    asset: str
    age: float  # since its last failure or renewal
    count: int  # of such units
    expected: float  # failures of each
    chance: float  # of at least one


@dataclass(frozen=True)
class LeftOut:
    asset: str
    why: str


@dataclass(frozen=True, eq=False)
class Backtest:
    """What the outlook would have said at earlier times, and what came. The oldest come first."""

    span: float
    starts: Floats  # below 0
    dates: Floats | None  # datetime64[s]
    expected: Floats
    low: Ints
    high: Ints
    actual: Floats
    before: Floats  # in the span before: the planner's guess
    unit: str

    @property
    def error(self) -> float:
        return float(np.abs(self.expected - self.actual).mean())

    @property
    def rival_error(self) -> float:
        return float(np.abs(self.before - self.actual).mean())

    @property
    def held(self) -> int:
        return int(((self.low <= self.actual) & (self.actual <= self.high)).sum())

    @property
    def sentence(self) -> str:
        own, rival = (formatting.number(error, 2) for error in (self.error, self.rival_error))
        periods = formatting.counted(len(self.starts), "past period")
        return (
            f"Tried on {periods} of {formatting.age(self.span, self.unit)}, "
            f"it was out by {own} failures on average, against {rival} for “as many as in the period before”, "
            f"and its interval held in {self.held}."
        )

    def to_json(self) -> dict[str, Any]:
        dates = [None] * len(self.starts) if self.dates is None else [date_text(each) for each in self.dates]
        columns = (
            each.tolist() for each in (self.starts, self.expected, self.low, self.high, self.actual, self.before)
        )
        tests = [
            {
                "start": start,
                "date": date,
                "expected": mean,
                "interval": [low, high],
                "actual": actual,
                "before": before,
            }
            for date, start, mean, low, high, actual, before in zip(dates, *columns)
        ]
        return {name: getattr(self, name) for name in ("span", "error", "rival_error", "held")} | {"tests": tests}


@dataclass(frozen=True, eq=False)
class Outlook:
    horizon: float
    unit: str
    confidence: float
    as_of: np.datetime64 | None
    positions: int  # in service
    left_out: tuple[LeftOut, ...] = ()
    expected: float = 0.0  # all failures
    interval: Interval = (0, 0)
    first_failures: float = 0.0  # the positions that fail at all
    planned: float = 0.0  # renewals
    spares: int = 0
    lead_time: float = 0.0
    service_level: float = 0.95
    periods: tuple[Period, ...] = ()
    assets: tuple[AssetOutlook, ...] = ()  # the worst first
    methods: tuple[tuple[str, float], ...] = ()  # each with its weight
    backtest: Backtest | None = None
    notes: tuple[Note, ...] = ()
    is_log: bool = True

    @property
    def sentence(self) -> str:
        if not self.positions:
            return "No unit is in service, so there is nothing to look ahead to."
        among = f"among the {self.positions:,} units" if self.positions > 1 else "on the one unit"
        day = "" if self.as_of is None else f" from {date_text(self.as_of)}"
        (low, high), span = self.interval, formatting.age(self.horizon, self.unit or "units of time", 7)
        parts = [
            f"Expect {formatting.age(self.expected, 'failures')} in the {span}{day}, "
            f"{among} in service; "
            f"the {formatting.percent(self.confidence)} prediction interval is {low:,} to {high:,}."
        ]
        worst, *rest = self.assets
        if worst.name and rest and worst.expected > _STANDS_OUT * self.expected / self.positions:
            parts.append(f"Most are expected of {worst.name}: {formatting.number(worst.expected, 2)}.")
        planned = " and planned renewal" * bool(self.planned)
        lead = (
            "that time"
            if self.lead_time == self.horizon
            else f"a lead time of {formatting.age(self.lead_time, self.unit, 7)}"
        )
        parts.append(
            f"Hold {formatting.counted(self.spares, 'spare')} to meet every failure{planned} in {lead} "
            f"with a chance of {formatting.percent(self.service_level)}."
        )
        return " ".join(parts)

    def to_json(self) -> dict[str, Any]:
        names = "expected interval horizon positions first_failures planned spares lead_time service_level sentence"
        periods = [asdict(each) | {"dates": each.dates and [*map(date_text, each.dates)]} for each in self.periods]
        return {
            **{name: getattr(self, name) for name in names.split()},
            "as_of": None if self.as_of is None else date_text(self.as_of),
            "periods": periods,
            "assets": [vars(each) for each in self.assets],
            "left_out": [vars(each) for each in self.left_out],
            "methods": [{"name": name, "weight": weight} for name, weight in self.methods],
            "backtest": self.backtest and self.backtest.to_json(),
            "notes": [note.to_json() for note in self.notes],
        }
