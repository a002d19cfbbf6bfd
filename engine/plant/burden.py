"""The one rule for which group is the worst: by cost, or else by downtime, or else by the number of failures."""

import numpy as np

from engine.data.history import History
from engine.plant.overview import Measure


def measure_of(history: History) -> Measure:
    """A column that is blank or zero for most failures would rank them by how well the forms were filled in."""
    events = history.events
    columns: dict[Measure, np.ndarray | None] = {"cost": events.cost, "downtime": events.downtime}
    for measure, amounts in columns.items():
        if amounts is not None and 2 * (amounts[events.failed] > 0).sum() >= max(events.failed.sum(), 1):
            return measure
    return "failures"


def burden_of(history: History, measure: Measure) -> float:
    failed = history.events.failed
    return float(failed.sum() if measure == "failures" else np.nansum(getattr(history.events, measure)[failed]))
