"""The costs that the log itself suggests for a plan."""

from collections.abc import Iterable
from dataclasses import dataclass

from engine.plant.overview import TrackRecord


@dataclass(frozen=True)
class SuggestedCosts:
    planned: float | None
    failure: float
    basis: str  # where they come from, in a sentence

    @property
    def pair(self) -> tuple[float, float] | None:
        return None if self.planned is None else (self.planned, self.failure)


def usual_ratio(records: Iterable[TrackRecord]) -> float | None:
    """Of a planned job's cost to a failure's, within groups: planned jobs are often of the dearer parts alone."""
    pairs = [(r.planned, r.cost_per_planned or 0, r.cost_per_failure or 0) for r in records]
    both = [(jobs * planned, jobs * failure) for jobs, planned, failure in pairs if planned > 0 and failure > 0]
    return sum(planned for planned, _ in both) / sum(failure for _, failure in both) if both else None


def suggested_costs(record: TrackRecord, ratio: float | None) -> SuggestedCosts | None:
    """A group with no planned job in the log borrows the `usual_ratio`."""
    failure, planned = record.cost_per_failure or 0, record.cost_per_planned or 0
    if failure <= 0:
        return None
    if planned > 0:
        basis = "The mean costs of its planned jobs and of its failures in the log."
    elif ratio:
        planned = failure * ratio
        basis = "The mean cost of its failures in the log. It has had no planned job, so the plant's ratio stands in."
    else:
        basis = "The mean cost of its failures in the log, which has no planned job with a cost."
    return SuggestedCosts(_rounded(planned) or None, _rounded(failure), basis)


def _rounded(cost: float) -> float:
    return float(f"{cost:.3g}")
