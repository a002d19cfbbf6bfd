"""The criterion of a fit over two of its parameters, with the others held at their estimates."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from engine.base.arrays import Floats
from engine.data.lifedata import LifeData
from engine.fitting.criteria.criterion import Criterion
from engine.fitting.criteria.least_squares import SquaredError, empirical_points, thinned
from engine.fitting.criteria.likelihood import Likelihood
from engine.fitting.criteria.weighted_ages import WeightedAges
from engine.fitting.space import Point
from engine.models.distribution import Distribution

_MOST_AGES = 600
_REACH, _STEPS = 7.0, 113  # of the grid, in standard errors


@dataclass(frozen=True, eq=False)
class Surface:
    """The grid leans along the ridge, so `x` and `y` are tables too."""

    x: Floats
    y: Floats
    drop: Floats  # of the log-likelihood from its value at the estimate; for least squares, the rise of ln(error)


@np.errstate(all="ignore")
def surface(life: Distribution, data: LifeData, names: tuple[str, str], least_squares: bool) -> Surface:
    criterion: Criterion = Likelihood([WeightedAges.of(data).coarsened(_MOST_AGES)])
    scale = 1.0
    if least_squares:
        points = thinned(empirical_points(data), _MOST_AGES)
        criterion, scale = SquaredError([data], [points]), 2 / points[2].sum()
    form, only = life.model.form, np.zeros(1, dtype=int)
    frame = criterion.frame(only)
    linked = {name: value.item() for name, value in form.linked(life.coordinates, life.frame).items()}

    def value(offsets: Floats) -> Floats:
        blank = np.zeros((1, len(offsets), 1))
        moved = {name: blank + linked[name] for name in linked}
        for name, offset in zip(names, offsets.T):
            moved[name] = moved[name] + offset[:, None]
        return criterion.value(Point(form, form.coordinates(moved, frame), frame), only).ravel()

    best = value(np.zeros((1, 2)))[0]
    ticks = np.linspace(-_REACH, _REACH, _STEPS)
    grid = np.stack(np.meshgrid(ticks, ticks), axis=-1) @ _axes(lambda offsets: best - value(offsets))
    x, y = (life.model.parameter(name).domain.unlink(linked[name] + grid[..., i]) for i, name in enumerate(names))
    return Surface(x, y, scale * np.array([best - value(row) for row in grid]))


def _axes(drop: Callable[[Floats], Floats]) -> Floats:
    """Two rows: steps of about one standard error, along and across the ridge."""
    axes, lengths = np.eye(2), np.geomspace(1e-9, 1e12, 170)

    def standard(direction: Floats) -> Floats:
        steps = lengths[:, None] * direction
        small = np.fmin(drop(steps), drop(-steps)) < 0.5
        return np.asarray(steps[-1 if small.all() else small.argmin()])

    one, other = map(standard, axes)
    return np.array([standard(one + other), standard(one - other)])
