"""Finds each sample's best true maximum, from many starts that the data suggest.

The starts climb a coarse copy of the data. Only the few that could win go on to finer copies, and to the data itself.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from engine.base.arrays import Floats
from engine.fitting.criterion import Criterion
from engine.fitting.multistart import BETTER, EQUAL, Multistart
from engine.fitting.optimum import Optimum
from engine.fitting.space import Space
from engine.fitting.weighted_ages import WeightedAges
from engine.models.builder import find_model
from engine.models.catalogue import MODELS
from engine.models.distribution import Distribution
from engine.models.form import Guess
from engine.models.model import Limit, Model

AUDITION = 12  # each start is the best of this many random candidates
# The bins of the coarse copies. A rugged model can use finer detail, so it must see more from the start.
SMOOTH_LADDER, RUGGED_LADDER = (48, 600, 4000), (120, 600, 4000)
WIDEST_CLIMBED = 1.5 * SMOOTH_LADDER[-1]  # on wider data, one Newton step from the finest copy's peak is enough


class Search:
    """One batch of samples. It remembers each model's optima, since the models that contain it ask for them."""

    def __init__(self, tallies: Sequence[WeightedAges], criterion_in: Callable[[int | None], Criterion]) -> None:
        """`criterion_in` gives what to maximise, with the data in about so many bins, or as they are."""
        self._tallies = tallies
        self._criterion_in = criterion_in
        self._exact = criterion_in(None)
        self._binned: dict[int, Criterion] = {}
        self._known: dict[str, list[Optimum]] = {}

    def optima(self, model: Model, fixed: Mapping[str, float] | None = None) -> list[Optimum]:
        if fixed:
            return self._search(Space(model, fixed), [])
        if model.id not in self._known:
            contained = [[_within(limit, o) for o in self.optima(find_model(limit.model))] for limit in model.limits]
            self._known[model.id] = self._search(Space(model), contained)
        return self._known[model.id]

    def _search(self, space: Space, contained: list[list[Optimum]]) -> list[Optimum]:
        simpler = [_best_limit(options) for options in zip(*contained)] or [None] * len(self._tallies)
        first, *finer = [*self._copies(space.model.form.rugged), self._exact]
        # To match a simpler model that lies inside this one's range is an ordinary fit, and no collapse.
        leeway = 2 * BETTER if all(_lies_inside(space.model, limit) for limit in space.model.limits) else 0.0

        def floor(criterion: Criterion) -> Floats:
            if criterion is self._exact:
                return np.array([limit.value - leeway if limit else -np.inf for limit in simpler])
            return _heights(simpler, criterion) - leeway

        race = Multistart(space, self._starts(space, first), first, floor(first))
        race.explore()
        too_wide = self._exact.ages > WIDEST_CLIMBED
        for criterion in finer[:-1] if too_wide else finer:
            race.refine(criterion, floor(criterion))
        race.confirm()
        if too_wide:
            race.polish(self._exact, floor(self._exact))
        return race.results(simpler)

    def _copies(self, rugged: bool) -> list[Criterion]:
        ladder = [bins for bins in (RUGGED_LADDER if rugged else SMOOTH_LADDER) if self._exact.ages > 1.5 * bins]
        self._binned |= {bins: self._criterion_in(bins) for bins in ladder if bins not in self._binned}
        return [self._binned[bins] for bins in ladder]

    def _starts(self, space: Space, criterion: Criterion) -> Floats:
        """Shape (samples, starts, free coordinates)."""
        form, samples = space.model.form, np.arange(len(self._tallies))
        starts, random = form.starts * (3 if _is_constrained(space) else 1), np.random.default_rng(0)
        centres = self._constant_hazards if len(form.parameters) == 1 or space.model.id == "weibull" else self._weibulls
        slope, level = centres.T[:, :, None, None] + 0.3 * random.standard_normal((2, 1, starts * AUDITION, 1))
        x = form.start(Guess(level, slope, criterion.frame(samples), self._quantiles, random, starts))
        candidates = np.concatenate([x[index] for index in space.free], axis=-1).reshape(-1, AUDITION, len(space.free))
        runs = np.arange(len(candidates))
        heights = space.objective(criterion, runs // starts)(candidates, runs)
        winners: Floats = candidates[runs, heights.argmax(axis=1)]
        winners = winners.reshape(len(samples), starts, -1)
        return self._with_free_optima(space, winners) if _is_constrained(space) else winners

    def _with_free_optima(self, space: Space, starts: Floats) -> Floats:
        """Users mostly fix a parameter near its best value, so the fit without that constraint is a good start."""
        for own, optimum in zip(starts, self.optima(space.model)):
            if optimum.found and not optimum.path:
                own[0] = optimum.z[space.free]
        return starts

    @cached_property
    def _constant_hazards(self) -> Floats:
        """Each sample's slope and level, as a `Guess` has them."""
        return np.array([[0.0, tally.crude_level] for tally in self._tallies])

    @cached_property
    def _weibulls(self) -> Floats:
        """The slope and level that a Weibull sees in each sample."""
        pairs = zip(self.optima(MODELS["weibull"]), self._constant_hazards)
        return np.array([weibull.z if weibull.verdict == "peak" else crude for weibull, crude in pairs])

    @cached_property
    def _quantiles(self) -> Floats:
        return np.array([tally.failure_quantiles for tally in self._tallies])


def _is_constrained(space: Space) -> bool:
    """Whether fixed parameters leave a search in which the form's own starts may be far off."""
    return bool(space.fixed) and len(space.model.parameters) > 2


def _lies_inside(model: Model, limit: Limit) -> bool:
    values = model.values_at(limit, {p.name: np.array(0.5) for p in find_model(limit.model).parameters})
    return all(p.domain.low < values[p.name] < p.domain.high for p in model.parameters)


def _within(limit: Limit, simpler: Optimum) -> Optimum:
    """A simpler fit that the limit does not cover counts as not found."""
    if limit.only_if is None or not simpler.found:
        return simpler
    life = Distribution(simpler.space.model, simpler.z, simpler.anchors)
    return simpler if not simpler.path and limit.only_if(life.params) else replace(simpler, verdict="lost")


def _best_limit(options: Sequence[Optimum]) -> Optimum | None:
    best = None
    for index, option in enumerate(options):
        if option.found and (best is None or option.value > best.value + EQUAL):
            best = replace(option, path=(index, *option.path))
    return best


def _heights(optima: Sequence[Optimum | None], criterion: Criterion) -> Floats:
    """The criterion at each sample's optimum; -inf where it has none."""
    heights = np.full(len(optima), -np.inf)
    by_space: dict[Space, dict[int, Floats]] = {}
    for sample, optimum in enumerate(optima):
        if optimum:
            by_space.setdefault(optimum.space, {})[sample] = optimum.z
    for space, points in by_space.items():
        samples = np.array(list(points))
        z = np.array(list(points.values()))[:, None, :]
        heights[samples] = space.objective(criterion, samples)(z, np.arange(len(samples)))[:, 0]
    return heights
