"""Failures by week, month, quarter or year."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from engine.base.arrays import Floats, Ints
from engine.base.formatting import number
from engine.data.history import History

_MOST_PERIODS, _FEWEST_MONTHS, _AGE_BANDS = 100, 6, 20
_MONTHS = {"month": 1, "quarter": 3, "year": 12}
_A_MONDAY = 4  # in days since 1970


def days_of(dates: ArrayLike) -> Floats:
    """Since 1970."""
    return np.asarray(np.asarray(dates, dtype="datetime64[s]").astype(float) / 86_400)


@dataclass(frozen=True, eq=False)
class Periods:
    name: str  # such as "month"; "age" where the log has no dates
    edges: Floats  # days since 1970, or ages
    of_event: Ints

    def __len__(self) -> int:
        return len(self.edges) - 1

    def title(self, period: int) -> str:
        start, end = self.edges[period : period + 2].tolist()
        if self.name == "age":
            return f"from {number(start, 3)} to {number(end, 3)}"
        first = np.datetime64(int(start), "D")
        return month_name(start) if self.name == "month" else f"the {self.name} from {first}"


def periods_of(history: History) -> Periods:
    events = history.events
    if history.start is None or history.end is None or events.time is None:
        name, times, edges = "age", events.age, np.linspace(0, history.length.max(initial=0) or 1, _AGE_BANDS + 1)
    else:
        times, (name, edges) = days_of(events.time), _calendar(history.start.min(), history.end.max())
    return Periods(name, edges, np.searchsorted(edges[1:-1], times, side="right"))


def _calendar(first: np.datetime64, last: np.datetime64) -> tuple[str, Floats]:
    ends = np.array([first, max(first, last - np.timedelta64(1, "s"))])  # midnight closes the period before it
    start, end = ends.astype("datetime64[M]").astype(int).tolist()
    if end - start < _FEWEST_MONTHS:
        start, end = ((days_of(ends) - _A_MONDAY) // 7).astype(int).tolist()
        return "week", 7.0 * np.arange(start, end + 2) + _A_MONDAY
    name = next((name for name, step in _MONTHS.items() if (end - start) / step <= _MOST_PERIODS), "year")
    step = _MONTHS[name]
    return name, days_of((step * np.arange(start // step, end // step + 2)).astype("datetime64[M]"))


def month_name(day: float) -> str:
    return f"{np.datetime64(int(day // 1), 'D').item():%b %Y}"


def usual_horizon(history: History) -> float:
    """How far to look ahead unasked: a year, or a round quarter of a shorter log."""
    quarter = float(history.length.max(initial=0)) / 4 or 1.0
    year = 365.25 * 86_400 / history.seconds if history.seconds else np.inf
    return float(f"{year:.3g}" if year <= quarter else f"{quarter:.1g}")
