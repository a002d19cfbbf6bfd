"""Where a chart's marks lie, as positions along its axes. Both renderers draw from this."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np
from numpy.typing import ArrayLike

from engine.base.arrays import Floats, Ints
from engine.charts.chart import Axis, Band, Bars, Chart, Line, Mark, Points, Rule, Span
from engine.charts.drawing.scales import PAPERS, forward

Range = tuple[float, float]

_MARGIN = 0.04
_BAR_GAP = 0.12  # on either side of a lying bar, as a share of its lane
_MOST_TAGS, _TAGS_IN_A_CROWD, _CLOUD = 12, 5, 300  # in a cloud of points, no name could be read
_REACH = 1e3  # in widths of the view; painters overflow on what lies much farther out


@dataclass(frozen=True)
class Frame:
    """A chart, and the positions in view when nobody has zoomed."""

    chart: Chart
    x: Range
    y: Range

    @classmethod
    def of(cls, chart: Chart) -> "Frame":
        extents = [extent(mark) for mark in chart.marks]
        x = _view(chart.x, [xs for xs, _ in extents])
        y = _view(chart.y, [ys for _, ys in extents])
        return cls(chart, x, y)

    def across(self, values: ArrayLike) -> Floats:
        return _within_reach(forward(self.chart.x.scale, values), self.x)

    def up(self, values: ArrayLike) -> Floats:
        return _within_reach(forward(self.chart.y.scale, values), self.y)

    def line(self, line: Line) -> tuple[Floats, Floats]:
        """NaN where the line breaks."""
        x, y = self.across(line.x), self.up(line.y)
        if line.steps:
            return _stairs(x, y)
        # A step may leave the paper, but a slope toward infinity has no direction to draw.
        ends = np.isinf(forward(self.chart.x.scale, line.x)) | np.isinf(forward(self.chart.y.scale, line.y))
        return x, np.where(ends, np.nan, y)

    def points(self, points: Points) -> tuple[Floats, Floats, Ints]:
        """The points that have a place on these scales, and their indices."""
        x, y = forward(self.chart.x.scale, points.x), forward(self.chart.y.scale, points.y)
        placed = np.flatnonzero(np.isfinite(x) & np.isfinite(y))
        return _within_reach(x[placed], self.x), _within_reach(y[placed], self.y), placed

    def outlines(self, band: Band) -> Iterator[tuple[Floats, Floats]]:
        """A polygon for each stretch over which the band is known."""
        x, low, high = self.across(band.x), self.up(band.low), self.up(band.high)
        if band.steps:
            (_, low), (x, high) = _stairs(x, low), _stairs(x, high)
        known = np.flatnonzero(~np.isnan(x + low + high))
        for run in np.split(known, np.flatnonzero(np.diff(known) > 1) + 1):
            if len(run) > 1:
                yield np.concatenate([x[run], x[run[::-1]]]), np.concatenate([low[run], high[run[::-1]]])

    def bars(self, bars: Bars) -> tuple[Floats, Floats]:
        """One line that traces every bar from the ground and back."""
        along, out = (self.up, self.across) if bars.lying else (self.across, self.up)
        edges, ground = along(bars.edges), float(out(0.0))
        gaps = _BAR_GAP * np.diff(edges) * bars.lying
        starts, ends = edges[:-1] + gaps, edges[1:] - gaps
        tops = np.nan_to_num(out(bars.heights), nan=ground)
        floor = np.full_like(tops, ground)
        sides = np.column_stack([starts, starts, ends, ends]).ravel()
        heights = np.column_stack([floor, tops, tops, floor]).ravel()
        return (heights, sides) if bars.lying else (sides, heights)


def extent(mark: Mark) -> tuple[ArrayLike, ArrayLike]:
    """The values of x and of y that a mark takes."""
    match mark:
        case Line() | Points():
            return mark.x, mark.y
        case Band():
            return mark.x, np.concatenate([mark.low, mark.high])
        case Bars():
            heights = np.append(mark.heights, 0.0)
            return (heights, mark.edges) if mark.lying else (mark.edges, heights)
        case Span():
            return [mark.start, mark.end], []
        case Rule():
            return [mark.x], []


def legend_marks(chart: Chart) -> list[Line | Points | Band | Bars]:
    """The first mark of each label. Spans and rules carry their labels themselves."""
    first: dict[str, Line | Points | Band | Bars] = {}
    for mark in chart.marks:
        if mark.label and not isinstance(mark, Span | Rule):
            first.setdefault(mark.label, mark)
    return list(first.values())


@dataclass(frozen=True)
class Caption:
    """The label of a span or a rule, in one of the rows of text at the top of the plot."""

    text: str
    left: float
    right: float
    row: int


def place_captions(frame: Frame, view: Range, width: float, measure: Callable[[str], float]) -> list[Caption]:
    """Places labels on a plot `width` wide that shows `view`, each in the first row where it meets no other."""
    placed: list[Caption] = []
    for mark in frame.chart.marks:
        if not (isinstance(mark, Span | Rule) and mark.label):
            continue
        ends = (frame.across(extent(mark)[0]) - view[0]) * width / (view[1] - view[0])
        if not (ends[0] <= width and ends[-1] >= 0):
            continue
        size = measure(mark.label)
        if isinstance(mark, Span):
            left = float(ends.clip(0, width).mean()) - size / 2
        else:
            left = ends[0] + 4 if ends[0] + 4 + size <= width else ends[0] - 4 - size
        left = max(2.0, min(left, width - size - 2))
        taken = {other.row for other in placed if other.left < left + size + 4 and left < other.right + 4}
        placed.append(Caption(mark.label, left, left + size, min(set(range(len(taken) + 1)) - taken)))
    return placed


@dataclass(frozen=True)
class Tag:
    """The name of a point or a bar. Its place counts from the plot's top left corner."""

    text: str
    left: float
    right: float
    middle: float


def place_tags(
    frame: Frame, view: tuple[Range, Range], size: tuple[float, float], line: float, measure: Callable[[str], float]
) -> list[Tag]:
    """To the right of its point or else to the left, in text `line` high. One that would meet another is left out."""
    (left, right), (bottom, top) = view
    placed: list[Tag] = []
    for mark in frame.chart.marks:
        if not (isinstance(mark, Points | Bars) and mark.tags):
            continue
        x, y, indices = frame.points(mark.tips if isinstance(mark, Bars) else mark)
        up = (y - bottom) / (top - bottom)
        x, y = size[0] * (x - left) / (right - left), size[1] * (up if frame.chart.y.categories else 1 - up)
        in_view = np.flatnonzero((x >= 0) & (x <= size[0]) & (y >= 0) & (y <= size[1]))
        for at in in_view if len(in_view) <= _MOST_TAGS else in_view[: _TAGS_IN_A_CROWD * (len(in_view) < _CLOUD)]:
            text = mark.tags[indices[at]]
            width, gap = measure(text), 0.55 * line
            sides = (Tag(text, start, start + width, y[at]) for start in (x[at] + gap, x[at] - gap - width))
            free = (tag for tag in sides if tag.left >= 0 and tag.right <= size[0] and _is_clear(tag, placed, line))
            placed += islice(free, 1)
    return placed


def _is_clear(tag: Tag, others: list[Tag], line: float) -> bool:
    level = (other for other in others if abs(other.middle - tag.middle) < 0.75 * line)
    return not any(other.left < tag.right + line / 2 and tag.left < other.right + line / 2 for other in level)


def _view(axis: Axis, values: list[ArrayLike]) -> Range:
    limits = forward(axis.scale, axis.limits or (math.nan, math.nan)).tolist()
    if math.isfinite(limits[1] - limits[0]) and limits[0] < limits[1]:
        return limits[0], limits[1]
    if axis.categories:
        return -0.5, len(axis.categories) - 0.5
    low, high = _around(axis, forward(axis.scale, np.concatenate([np.empty(0), *values])))
    # One limit may be usable where the other is not, as 0 is not on a log scale.
    return limits[0] if -math.inf < limits[0] < high else low, limits[1] if low < limits[1] < math.inf else high


def _around(axis: Axis, positions: Floats) -> Range:
    positions = positions[np.abs(positions) < 1e300]
    if not len(positions):
        positions = forward(axis.scale, (0.01, 0.99)) if axis.scale in PAPERS else np.array([0.0, 1.0])
    low, high = float(positions.min()), float(positions.max())
    size = max(abs(low), abs(high))
    margin = _MARGIN * (high - low)
    if high - low <= 1e-9 * size:  # a constant, up to rounding
        margin = size / 2 if axis.scale == "linear" and size else 0.5
    starts_at_zero = low == 0 and axis.scale in ("linear", "exponential")
    return low if starts_at_zero else low - margin, high + margin


def _within_reach(positions: Floats, view: Range) -> Floats:
    reach = _REACH * (view[1] - view[0])
    return np.asarray(np.clip(positions, view[0] - reach, view[1] + reach))


def _stairs(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    return np.repeat(x, 2)[1:], np.repeat(y, 2)[:-1]
