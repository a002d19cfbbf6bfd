"""Leaves out of a chart what no eye could see, so that a million lives draw as quickly as a thousand."""

from dataclasses import replace

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.charts.chart import Band, Chart, Line, Mark, Points
from engine.charts.drawing.scales import forward

LIMIT = 2000


def thin(chart: Chart, limit: int = LIMIT) -> Chart:
    """The same picture with at most about `limit` points in each mark. Tails, peaks, breaks and `rows` are kept."""
    return replace(chart, marks=tuple(_thinned(mark, chart, limit) for mark in chart.marks))


def _thinned(mark: Mark, chart: Chart, limit: int) -> Mark:
    if not isinstance(mark, Line | Points | Band) or len(mark.x) <= limit:
        return mark
    across = forward(chart.x.scale, mark.x)
    match mark:
        case Points():
            kept = _scattered(across, forward(chart.y.scale, mark.y), limit)
            rows = None if mark.rows is None else mark.rows[kept]
            tags = mark.tags and tuple(mark.tags[at] for at in kept.tolist())
            return replace(mark, x=mark.x[kept], y=mark.y[kept], rows=rows, tags=tags)
        case Line():
            kept = _traced(across, [mark.y], limit)
            return replace(mark, x=mark.x[kept], y=mark.y[kept])
        case Band():
            kept = _traced(across, [mark.low, mark.high], limit)
            return replace(mark, x=mark.x[kept], low=mark.low[kept], high=mark.high[kept])


def _cells(positions: Floats, cells: int) -> Ints:
    """Which of `cells` equal parts of their range the positions fall in."""
    finite = positions[np.isfinite(positions)]
    if not len(finite) or finite.min() == finite.max():
        return np.zeros(len(positions), dtype=int)
    shares = (np.nan_to_num(positions).clip(finite.min(), finite.max()) - finite.min()) / np.ptp(finite)
    return np.asarray(np.minimum(shares * cells, cells - 1), dtype=int)


def _scattered(x: Floats, y: Floats, limit: int) -> Ints:
    """The outermost points, and one from each occupied cell of the finest grid that the limit allows."""
    kept = np.flatnonzero(np.isfinite(x) & np.isfinite(y))
    if len(kept) <= limit:
        return kept
    tail = max(1, limit // 40)
    ranked = [kept[np.argpartition(values[kept], (tail, -tail))] for values in (x, y)]
    tails = np.unique([end for order in ranked for end in (order[:tail], order[-tail:])])
    cells = 1024
    while len(kept) > limit - len(tails) and cells:
        occupant = np.full(cells * cells, -1)
        occupant[_cells(x[kept], cells) * cells + _cells(y[kept], cells)] = kept
        kept, cells = occupant[occupant >= 0], cells // 2
    return np.union1d(kept, tails)


def _traced(x: Floats, curves: list[Floats], limit: int) -> Ints:
    """The ends, the lowest and the highest point of each short run of a curve."""
    columns = max(1, limit // 8)
    # A run ends at a new column of the picture, at a break, and after its share of the points, for those who zoom in.
    starts_run = np.arange(len(x)) % -(-len(x) // columns) == 0
    for key in (_cells(x, columns), *(np.isnan(y) for y in (x, *curves))):
        starts_run[1:] |= key[1:] != key[:-1]
    starts, run = np.flatnonzero(starts_run), np.cumsum(starts_run) - 1
    kept = [starts, starts[1:] - 1, np.array([len(x) - 1])]
    for y in curves:
        for extreme in (np.fmin, np.fmax):
            hits = np.flatnonzero(y == extreme.reduceat(y, starts)[run])
            kept.append(hits[np.diff(run[hits], prepend=-1) > 0])
    return np.unique(np.concatenate(kept))
