"""Checks a model against those that it contains: each sets a floor that its search must beat."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from engine.base.arrays import Floats
from engine.fitting.criteria.criterion import Criterion
from engine.fitting.diagnosis import distribution_at, linked_parameters
from engine.fitting.optimum import Optimum, stacked
from engine.fitting.searching.multistart import BETTER, EQUAL
from engine.fitting.space import Space
from engine.models.builder import find_model, lies_inside
from engine.models.form import Ages
from engine.models.model import Limit, Model

LEEWAY = 2 * BETTER  # to match a simpler model that lies inside this one's range is an ordinary fit, and no collapse


class Contained:
    """The fits of a model's limits, and of the model itself with an extra parameter at an end of its range."""

    def __init__(
        self, space: Space, samples: int, optima: Callable[[Model, Mapping[str, float]], list[Optimum]], thorough: bool
    ) -> None:
        """Unless `thorough`, those inside its range are left out: a search that meets one maximum cannot trail them."""
        self._space = space
        self._inside: list[list[Optimum]] = []
        self.best: list[Optimum | None] = [None] * samples
        self._leeway = np.zeros(samples)
        for index, limit in enumerate(() if space.held else space.model.limits):
            inside = lies_inside(space.model, limit)
            if thorough or not inside:
                found = [_within(index, limit, optimum) for optimum in optima(find_model(limit.model), space.fixed)]
                self._weigh(found, LEEWAY * inside)
                self._inside += [found] * inside
        for extra in space.extras if len(space.free) > 1 else ():
            for end in () if extra.name in space.fixed else extra.ends:
                self._weigh(optima(space.model, {**space.fixed, extra.name: end}), 0.0)

    def floor(self, coarse: Criterion | None = None) -> Floats:
        """What the best of them reaches in each sample, on the exact criterion or on a coarse one."""
        heights = np.array([optimum.value if optimum else -np.inf for optimum in self.best])
        for samples, stack in stacked(self.best) if coarse else ():
            assert coarse
            heights[samples] = coarse.objective(stack.space, samples)(stack.z[:, None], np.arange(len(samples)))[:, 0]
        return np.asarray(heights - self._leeway)

    def with_seeds(self, starts: Floats) -> Floats:
        """One more start for each that lies inside the range, at its fit. A climb from there cannot trail it."""
        space, seeds = self._space, np.repeat(starts[:, :1], len(self._inside), axis=1)
        names = [p.name for p in space.model.parameters + space.extras]
        for index, optima in enumerate(self._inside):
            for samples, stack in stacked(optima):
                linked = linked_parameters(space.model, stack, stack.z)
                z = space.coordinates(dict(zip(names, linked.T[..., None])), Ages.of(stack.anchors))
                usable = np.isfinite(z).all(axis=1)
                seeds[samples[usable], index] = z[usable]
        return np.concatenate([starts, seeds], axis=1)

    def _weigh(self, optima: Sequence[Optimum], leeway: float) -> None:
        for sample, (optimum, best) in enumerate(zip(optima, self.best)):
            if optimum.found and (best is None or optimum.value - leeway > best.value - self._leeway[sample] + EQUAL):
                self.best[sample], self._leeway[sample] = optimum, leeway


def _within(index: int, limit: Limit, simpler: Optimum) -> Optimum:
    """The simpler fit, as reached by a model's limit of this number. One that the limit does not cover is not found."""
    covered = not (limit.only_if and simpler.found)
    if limit.only_if and not covered and not simpler.path:
        covered = limit.only_if(distribution_at(simpler, simpler.z).params)
    return replace(simpler, path=(index, *simpler.path)) if covered else replace(simpler, verdict="lost")
