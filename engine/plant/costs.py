"""The costs that the log itself suggests for a plan."""

from dataclasses import dataclass

from engine.plant.overview import Overview, TrackRecord


@dataclass(frozen=True)
class SuggestedCosts:
    planned: float | None
    failure: float
    basis: str  # where they come from, in a sentence

    @property
    def pair(self) -> tuple[float, float] | None:
        return None if self.planned is None else (self.planned, self.failure)


def suggested_costs(record: TrackRecord, overview: Overview) -> SuggestedCosts | None:
    """A group with no planned job in the log borrows the plant's ratio of a planned job's cost to a failure's."""
    failure, planned, whole = record.cost_per_failure or 0, record.cost_per_planned or 0, overview.whole
    if failure <= 0:
        return None
    if planned > 0:
        basis = "The mean costs of its planned jobs and of its failures in the log."
    elif (whole.cost_per_planned or 0) > 0 and (whole.cost_per_failure or 0) > 0:
        planned = failure * (whole.cost_per_planned or 0) / (whole.cost_per_failure or 1)
        basis = "The mean cost of its failures in the log. It has had no planned job, so the plant's ratio stands in."
    else:
        basis = "The mean cost of its failures in the log, which has no planned job with a cost."
    return SuggestedCosts(_rounded(planned) or None, _rounded(failure), basis)


def _rounded(cost: float) -> float:
    return float(f"{cost:.3g}")
