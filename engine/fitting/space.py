"""The coordinates that are left to search once the user has fixed some parameters."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.fitting.criterion import CHUNK, Criterion
from engine.models.form import Ages, Coordinates
from engine.models.model import Model

# Free coordinates of shape (runs, points, k) and the runs' numbers, to values of shape (runs, points).
Objective = Callable[[Floats, Ints], Floats]


@dataclass(frozen=True, eq=False)
class Space:
    model: Model
    fixed: Mapping[str, float] = field(default_factory=dict)

    @cached_property
    def free(self) -> list[int]:
        return [index for index, p in enumerate(self.model.form.parameters) if p.name not in self.fixed]

    def expand(self, z: Floats, frame: Ages) -> Coordinates:
        """All the form's coordinates, from the free ones along the last axis of `z`."""
        x = [z[..., index : index + 1] for index in range(z.shape[-1])]
        if not self.fixed:
            return x
        form, blank = self.model.form, np.zeros((*z.shape[:-1], 1))
        held = {name: blank + self.model.parameter(name).domain.link(np.array(v)) for name, v in self.fixed.items()}
        given = dict(zip(self.free, x))
        x = [given.get(index, blank) for index in range(len(form.parameters))]
        # A fixed parameter's coordinate may depend on another's, but never in a circle, so each pass settles one more.
        for _ in self.fixed:
            solved = form.coordinates(form.linked(x, frame) | held, frame)
            x = [given.get(index, value) for index, value in enumerate(solved)]
        return x

    def objective(self, criterion: Criterion, samples: Ints) -> Objective:
        """The criterion for runs that belong to these samples; -inf where it has no value."""

        def evaluate(z: Floats, runs: Ints) -> Floats:
            values = np.empty(z.shape[:2])
            step = max(1, CHUNK // (z.shape[1] * criterion.width))
            for first in range(0, len(z), step):
                chunk = slice(first, first + step)
                own = samples[runs[chunk]]
                x = self.expand(z[chunk], criterion.frame(own)) if self.fixed else self.expand(z[chunk], _NO_FRAME)
                values[chunk] = criterion.value(self.model.form, x, own)
            return np.where(values < np.inf, values, -np.inf)

        return evaluate


_NO_FRAME = Ages(np.empty(0))
