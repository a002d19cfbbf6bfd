"""The lives as they were read, one lane for each asset or part: the quickest way to see that a log was misread."""

from collections.abc import Iterator, Sequence
from weakref import WeakKeyDictionary

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.formatting import with_unit
from engine.base.text import natural_order
from engine.charts.chart import Axis, Chart, Line, Mark, Points
from engine.data.lives import Lives
from engine.data.text_column import TextColumn
from engine.reading.previewing.open_files import OpenFiles
from engine.reading.reading import Reading
from engine.reading.recipes.recipe import Recipe

LANES = 12
_LIFE, _FAILED, _REMOVED = 4, 2, 0  # places in the palette
_MOST_DAYS = 400  # beyond this, the axis counts months
_MOST_SORTED = 50_000  # names
_CAPTION = "Each line is a life. A gap is time that belongs to no life, such as a repair."


class Timeline:
    """All the lanes, of which a chart shows a few at a time. Without positions, each life has a lane."""

    def __init__(self, reading: Reading) -> None:
        lives = self._lives = reading.lives
        self._by_position = reading.layout.is_log or (lives.start is not None and "asset" in lives.labels)
        keys = dict.fromkeys(("asset", "component", reading.recipe.by)) if self._by_position else {}
        self._labels = [lives.labels[key].folded() for key in keys if key in lives.labels and key != "mode"]
        self._lane = _positions(self._labels, len(lives)) if self._by_position else np.arange(len(lives))
        self._count = int(self._lane.max()) + 1

    def __len__(self) -> int:
        return self._count

    def chart(self, first: int = 0, most: int = LANES) -> Chart:
        stop = min(first + most, len(self))
        chosen = np.flatnonzero((self._lane >= first) & (self._lane < stop))
        lives, lanes = self._lives.take(chosen), self._lane[chosen] - first
        start, end, axis = self._by_age(lives, lanes) if lives.start is None else self._on_calendar(lives)
        names = tuple(map(self._name, chosen[np.unique(lanes, return_index=True)[1]].tolist()))
        title = ("Lives", "Lives of each asset", "Lives of each asset's parts")[min(len(self._labels), 2)]
        if stop - first < len(self):
            title += f": {first + 1:,} to {stop:,} of {len(self):,}"
        return Chart(title, axis, Axis("", categories=names), tuple(_marks(lives, lanes, start, end)), _CAPTION)

    def _name(self, life: int) -> str:
        if self._by_position:
            return " ".join(label[life] for label in self._labels).strip() or "All"
        count, rows = int(self._lives.data.count[life]), self._lives.source_rows(life)
        return f"row {rows[0].row if rows else life + 1}" + (f" (×{count:,})" if count > 1 else "")

    def _on_calendar(self, lives: Lives) -> tuple[Floats, Floats, Axis]:
        """The axis counts days or months, and has a name for each."""
        assert not (self._lives.start is None or self._lives.end is None or lives.start is None or lives.end is None)
        first, last = self._lives.start.min(), self._lives.end.max()
        step, form = ("D", "%d %b %Y") if last - first < np.timedelta64(_MOST_DAYS, "D") else ("M", "%b %Y")
        low, high = np.array([first, last]).astype(f"datetime64[{step}]").astype(np.int64)
        steps = np.arange(low, high + 2).astype(f"datetime64[{step}]")
        seconds, places = steps.astype("datetime64[s]").astype(float), np.arange(len(steps))
        start, end = (np.interp(dates.astype(float), seconds, places) for dates in (lives.start, lives.end))
        names = tuple(f" {date:{form}} " for date in steps.tolist())
        return start, end, Axis("", limits=(-0.02 * len(steps), 1.02 * len(steps) - 1), categories=names)

    def _by_age(self, lives: Lives, lanes: Ints) -> tuple[Floats, Floats, Axis]:
        data = lives.data
        ages = np.where(data.is_suspended, data.lower, data.upper)
        if not self._by_position:
            return data.entry, ages, Axis(with_unit("Age", data.unit), limits=(0, 1.03 * self._lives.data.oldest))
        end = np.zeros(len(ages))
        for lane in np.unique(lanes):
            end[lanes == lane] = np.cumsum(ages[lanes == lane])
        return end - ages, end, Axis(with_unit("Time in service", data.unit))


_timelines: WeakKeyDictionary[Reading, Timeline] = WeakKeyDictionary()


def timeline_page(files: OpenFiles, recipe: Recipe, first: int) -> tuple[Chart, int] | None:
    """The chart from lane `first` on, and how many lanes there are."""
    if not (reading := files.reading(recipe)):
        return None
    timeline = _timelines[reading] = _timelines.get(reading) or Timeline(reading)
    return timeline.chart(min(first, max(len(timeline) - LANES, 0))), len(timeline)


def _positions(labels: Sequence[TextColumn], length: int) -> Ints:
    """The lane of each life, in order of name."""
    lane = np.zeros(length, dtype=np.int64)
    for label in labels:
        rank = np.arange(len(label.names))
        if len(rank) <= _MOST_SORTED:
            rank = np.argsort(sorted(rank.tolist(), key=lambda code: natural_order(label.names[code])))
        lane = np.unique(lane * len(rank) + rank[label.codes], return_inverse=True)[1]
    return lane


def _marks(lives: Lives, lanes: Ints, start: Floats, end: Floats) -> Iterator[Mark]:
    def segments(first: Floats, last: Floats, heights: Ints) -> tuple[Floats, Floats]:
        return np.column_stack([first, last, np.full(len(first), np.nan)]).ravel(), np.repeat(heights, 3).astype(float)

    data, height = lives.data, lanes.astype(float)
    yield Line(*segments(start, end, lanes), colour=_LIFE)
    is_span = data.is_interval & (lives.start is None)
    if is_span.any():
        first = end - (data.upper - data.lower)
        yield Line(*segments(first[is_span], end[is_span], lanes[is_span]), "Failed in this span", _FAILED, "bold")
    if (failed := ~data.is_suspended & ~is_span).any():
        yield Points(end[failed], height[failed], "Failed", _FAILED, "cross")
    if (removed := data.is_suspended & ~lives.running).any():
        yield Points(end[removed], height[removed], "Renewed or removed", _REMOVED)
    if lives.running.any():
        yield Points(end[lives.running], height[lives.running], "Still running", symbol="ring")
