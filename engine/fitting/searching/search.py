"""Finds each sample's best true maximum, from many starts that the data suggest.

The starts climb a coarse copy of the data. Only the few that could win go on to finer copies, and to the data itself.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache, cached_property
from itertools import product, zip_longest

import numpy as np

from engine.base.arrays import Floats
from engine.fitting.criteria.criterion import Criterion
from engine.fitting.optimum import Optimum
from engine.fitting.searching.multistart import Multistart
from engine.fitting.searching.nesting import Contained
from engine.fitting.space import Extra, Space
from engine.models.catalogue import MODELS
from engine.models.form import Guess
from engine.models.model import Model
from engine.models.parameters import Parameter

AUDITION = 12  # each start is the best of this many random candidates
NEAR_AN_END = 4.0  # where a start that is given at an end of its range is put, linked
# The bins of the coarse copies. A rugged model can use finer detail, so it must see more from the start.
SMOOTH_LADDER, RUGGED_LADDER = (48, 600, 4000), (120, 600, 4000)
COARSER = 1.5  # how many times narrower a copy must be, to be worth climbing
WIDEST_CLIMBED = COARSER * SMOOTH_LADDER[-1]  # on wider data, one Newton step from the finest copy's peak is enough


Starts = Sequence[Sequence[Mapping[str, float | None]]]  # for each sample equally many, each with parameters by name


def rung(ages: int) -> int:
    """Data with as many ages on the same rung climb the same coarse copies."""
    return sum(ages > COARSER * bins for bins in {*SMOOTH_LADDER, *RUGGED_LADDER})


class Search:
    """One batch of samples. It remembers each model's optima, since the models that contain it ask for them."""

    def __init__(self, criterion: Criterion) -> None:
        self._exact, self._samples = criterion, np.arange(len(criterion.anchors))
        self._coarsened = cache(criterion.coarsened)
        self._known: dict[object, list[Optimum]] = {}

    def optima(self, model: Model, fixed: Mapping[str, float], starts: Starts | None = None) -> list[Optimum]:
        space = Space(model, fixed, self._exact.extras)
        if starts:
            return self._search(space, starts)
        if space.key not in self._known:
            self._known[space.key] = self._search(space)
        return self._known[space.key]

    def _search(self, space: Space, given: Starts | None = None) -> list[Optimum]:
        model = space.model
        if model.same_as and model.id in MODELS and not space.held and not given:
            return _respelled(self.optima(MODELS[model.same_as], space.fixed), model)
        solved = self._exact.solved(space)
        if solved and all(solved):
            return [optimum for optimum in solved if optimum]
        contained = Contained(space, len(self._samples), self.optima, thorough=model.form.starts > 1 and not given)
        first, *finer = [*self._copies(model.form.rugged), self._exact]

        def floor(criterion: Criterion) -> Floats:
            return contained.floor(None if criterion is self._exact else criterion)

        starts = self._given_starts(space, given) if given else contained.with_seeds(self._starts(space, first))
        multistart = Multistart(space, starts, first, floor(first))
        multistart.explore()
        too_wide = self._exact.pooled and self._exact.ages > WIDEST_CLIMBED
        for criterion in finer[:-1] if too_wide else finer:
            multistart.refine(criterion, floor(criterion))
        multistart.confirm()
        if too_wide:
            multistart.polish(self._exact, floor(self._exact))
        return [known or found for known, found in zip_longest(solved, multistart.results(contained.best))]

    def _copies(self, rugged: bool) -> list[Criterion]:
        ladder = [bins for bins in (RUGGED_LADDER if rugged else SMOOTH_LADDER) if self._exact.ages > COARSER * bins]
        return [copy for bins in ladder if (copy := self._coarsened(bins))]

    def _starts(self, space: Space, criterion: Criterion) -> Floats:
        """Shape (samples, starts, free coordinates)."""
        form, random = space.model.form, np.random.default_rng(0)
        centres, extras = self._centres(space)
        # With a parameter fixed, the form's own starts may be far off.
        constrained = bool(space.held) and len(form.parameters) > 2
        starts = max(form.starts * (3 if constrained else 1), extras.shape[1])
        slope, level = centres.T[:, :, None, None] + 0.3 * random.standard_normal((2, 1, starts * AUDITION, 1))
        x = form.start(Guess(level, slope, criterion.frame(self._samples), self._quantiles, random, starts))
        extras = extras[:, np.arange(starts * AUDITION) // AUDITION % extras.shape[1]]
        candidates = np.concatenate([*(x[index] for index in space.free[: space.own]), extras], axis=-1)
        candidates = candidates.reshape(-1, AUDITION, len(space.free))
        runs = np.arange(len(candidates))
        heights = criterion.objective(space, runs // starts)(candidates, runs)
        winners: Floats = candidates[runs, heights.argmax(axis=1)].reshape(len(self._samples), starts, -1)
        if constrained:
            # Users mostly fix a parameter near its best value, so the fit without that constraint is a good start.
            for own, optimum in zip(winners, self.optima(space.model, {})):
                if optimum.found and not optimum.path and not optimum.space.fixed:
                    own[0] = optimum.z[space.free]
        return winners

    def _centres(self, space: Space) -> tuple[Floats, Floats]:
        """Each sample's slope and level, as a `Guess` has them, and its starts for the free extras.

        They are a Weibull's where it has a peak, and otherwise a constant hazard and the extras' own starts.
        """
        centres = np.array([[0.0, own.crude_level] for own in self._exact.weighted])
        declared = [p.domain.link(np.array(p.starts, float)) for p in space.extras if p.name not in space.fixed]
        extras = np.tile(np.array(list(product(*declared))), (len(centres), 1, 1))
        if len(space.model.parameters) > 1 and space.model.id != "weibull":
            fixed = {name: value for name, value in space.fixed.items() if name not in space.held}
            for sample, weibull in enumerate(self.optima(MODELS["weibull"], fixed)):
                if weibull.verdict == "peak":
                    centres[sample] = weibull.z[:2]
                    if weibull.space.fixed == fixed:
                        extras[sample, 0] = weibull.z[2:]
        return centres, extras

    def _given_starts(self, space: Space, starts: Starts) -> Floats:
        def column(p: Parameter) -> Floats:
            usual = p.starts[0] if isinstance(p, Extra) else np.nan
            values = np.array([[space.fixed.get(p.name, start.get(p.name)) for start in own] for own in starts], float)
            linked = p.domain.link(np.where(np.isnan(values), usual, values))[..., None]
            return np.where(np.isinf(linked), np.sign(linked) * NEAR_AN_END, linked)

        return space.coordinates({p.name: column(p) for p in space.parameters}, self._exact.frame(self._samples))

    @cached_property
    def _quantiles(self) -> Floats:
        return np.array([own.failure_quantiles for own in self._exact.weighted])


def _respelled(optima: Sequence[Optimum], model: Model) -> list[Optimum]:
    """A catalogue model that is another in other parameters has its coordinates and limits, and so its optima."""
    spaces = {space: replace(space, model=model) for space in {optimum.space for optimum in optima}}
    return [optimum if optimum.path else replace(optimum, space=spaces[optimum.space]) for optimum in optima]
