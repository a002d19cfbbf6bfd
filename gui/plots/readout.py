"""Finds what lies under the pointer, and says it in the data's own terms."""

from dataclasses import dataclass

import numpy as np

from engine.base import Floats, number, percent
from engine.charts import Axis, Bars, Frame, Line, Points, date_label, inverse

_POINT_REACH, _LINE_REACH = 7.0, 12.0  # pixels


@dataclass(frozen=True)
class Reading:
    x: float
    y: float
    text: str
    on_mark: bool = False
    row: int | None = None


def read(frame: Frame, x: float, y: float, pixel: tuple[float, float]) -> Reading:
    """At the position (x, y), where a pixel is `pixel` wide and high. A point wins over a line, a line over a bar."""
    found: list[tuple[int, float, Reading]] = []
    for mark in frame.chart.marks:
        if isinstance(mark, Points):
            xs, ys, indices = frame.points(mark)
            if near := _nearest((xs - x) / pixel[0], (ys - y) / pixel[1], _POINT_REACH):
                at, distance = near
                found.append((0, distance, _point_reading(frame, mark, int(indices[at]))))
        elif isinstance(mark, Line):
            xs, ys = frame.line(mark)
            across, up = _closest_on_segments((xs - x) / pixel[0], (ys - y) / pixel[1])
            if near := _nearest(across, up, _LINE_REACH):
                at, distance = near
                reading = _reading(frame, mark.label, x + across[at] * pixel[0], y + up[at] * pixel[1])
                found.append((1, distance - 2 * (mark.weight == "bold"), reading))
        elif isinstance(mark, Bars):
            # A bar that can be picked wins, and a short one is hit anywhere along its lane.
            can_be_picked = mark.rows is not None
            along, edges = (y, frame.up(mark.edges)) if mark.lying else (x, frame.across(mark.edges))
            out, tops = (x, frame.across(mark.heights)) if mark.lying else (y, frame.up(mark.heights))
            hit = (edges[:-1] <= along) & (along < edges[1:]) & (out <= tops + (np.inf if can_be_picked else 0))
            for at in np.flatnonzero(hit).tolist():
                found.append((0 if can_be_picked else 2, _POINT_REACH, _point_reading(frame, mark.tips, at)))
    return min(found, key=lambda entry: entry[:2])[2] if found else Reading(x, y, _values(frame, x, y))


def _closest_on_segments(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """The point of each segment that is closest to the origin."""
    dx, dy = np.diff(x), np.diff(y)
    along = np.clip(-(x[:-1] * dx + y[:-1] * dy) / np.maximum(dx * dx + dy * dy, 1e-12), 0, 1)
    return x[:-1] + along * dx, y[:-1] + along * dy


def _nearest(x: Floats, y: Floats, reach: float) -> tuple[int, float] | None:
    distances = np.hypot(x, y)
    if not (distances <= reach).any():
        return None
    at = int(np.nanargmin(distances))
    return at, float(distances[at])


def _point_reading(frame: Frame, points: Points, at: int) -> Reading:
    x, y = float(frame.across(points.x[at])), float(frame.up(points.y[at]))
    row = None if points.rows is None else int(points.rows[at])
    return _reading(frame, points.tags[at] if points.tags else points.label, x, y, row)


def _reading(frame: Frame, label: str, x: float, y: float, row: int | None = None) -> Reading:
    return Reading(float(x), float(y), f"{label}\n{_values(frame, x, y)}".strip(), True, row)


def _values(frame: Frame, x: float, y: float) -> str:
    return f"{_value(frame.chart.x, x)}\n{_value(frame.chart.y, y)}"


def _value(axis: Axis, position: float) -> str:
    value = float(inverse(axis.scale, position))
    if axis.categories:
        text = axis.categories[min(max(round(value), 0), len(axis.categories) - 1)]
    elif axis.dates:
        text = date_label(value)
    else:
        text = percent(value) if axis.percent else number(value)
    return f"{axis.label}: {text}" if axis.label else text
