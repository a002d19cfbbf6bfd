"""The plant's figures, as plain data. `counting.py` works them out."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any, Literal

Measure = Literal["cost", "downtime", "failures"]
Direction = Literal["rising", "falling", "steady"]


@dataclass(frozen=True, eq=False)
class TrackRecord:
    """Of an asset, a component, a failure mode or the whole plant. What the log cannot tell is None."""

    name: str
    failures: int = 0
    downtime: float | None = None  # of its failures, as is the cost
    cost: float | None = None
    operating_time: float | None = None
    mtbf: float | None = None
    mttr: float | None = None
    availability: float | None = None
    planned: int = 0  # renewals
    planned_downtime: float | None = None
    planned_cost: float | None = None
    cost_per_failure: float | None = None  # among those whose cost is known
    cost_per_planned: float | None = None
    worst_cost: float | None = None  # of any one failure
    worst_downtime: float | None = None
    trend: Direction | None = None
    rates: tuple[float, ...] = ()  # of failure, in equal parts of the log's span; NaN where it was not watched

    def amount(self, measure: Measure) -> float:
        return float(getattr(self, measure) or 0)

    def to_json(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "rates"}


@dataclass(frozen=True)
class BadActor:
    name: str
    failures: int  # those that ended a known time in service
    expected: float  # at the fleet's rate
    ratio: float  # its rate over the fleet's, shrunk towards 1
    in_service: bool
    years: float | None  # for which it was watched
    mostly: tuple[tuple[str, int], ...]  # the components or modes with the largest excess, and their failures


@dataclass(frozen=True, eq=False)
class Overview:
    """Times are in `unit`, and downtimes in `downtime_unit`, which differs where lives are not measured in time."""

    whole: TrackRecord
    records: Mapping[str, tuple[TrackRecord, ...]] = field(default_factory=dict)  # by label; most failures first
    bad_actors: tuple[BadActor, ...] = ()  # the worst first
    fleet: Mapping[str, tuple[int, float]] = field(default_factory=dict)  # as a bad actor's failures and expected
    unit: str = ""
    downtime_unit: str = ""
    days: tuple[float, float] | None = None  # the first and the last, since 1970, where the log has dates
    unknown: Mapping[Measure, int] = field(default_factory=dict)  # failures with no cost, or no downtime

    @property
    def years(self) -> float | None:
        return (self.days[1] - self.days[0]) / 365.25 or None if self.days else None

    @property
    def measures(self) -> list[Measure]:
        """Those that the log has."""
        known: tuple[Measure, ...] = ("cost", "downtime")
        return [*(measure for measure in known if self.whole.amount(measure) > 0), "failures"]

    def to_json(self) -> dict[str, Any]:
        def listed(label: str) -> list[dict[str, Any]]:
            return [record.to_json() for record in self.records.get(label, ())]

        return {
            "unit": self.unit,
            "downtime_unit": self.downtime_unit,
            "whole": self.whole.to_json(),
            **{f"{label}s": listed(label) for label in ("asset", "component", "mode")},
            "bad_actors": [asdict(each) | {"mostly": dict(each.mostly)} for each in self.bad_actors],
        }
