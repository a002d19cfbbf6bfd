"""The one rule for which group is the worst: by cost, or else by downtime, or else by the number of failures."""

from collections.abc import Iterable

import numpy as np

from engine.data.groups import Group
from engine.data.history import Events, History
from engine.plant.overview import Measure


def measure_of(history: History) -> Measure:
    """A column that is blank or zero for most failures would rank them by how well the forms were filled in."""
    events = history.events
    columns: dict[Measure, np.ndarray | None] = {"cost": events.cost, "downtime": events.downtime}
    for measure, amounts in columns.items():
        if amounts is not None and 2 * (amounts[events.failed] > 0).sum() >= max(events.failed.sum(), 1):
            return measure
    return "failures"


def burdens_of(history: History, groups: Iterable[Group]) -> dict[str, float]:
    """By name. `history` is that of all the groups."""
    measure = measure_of(history)

    def burden(events: Events) -> float:
        return float(
            events.failed.sum() if measure == "failures" else np.nansum(getattr(events, measure)[events.failed])
        )

    return {group.name: burden(group.history.events) for group in groups if group.history}
