"""Finds each sample's best true maximum, from many starts that the data suggest.

The starts climb a coarse copy of the data. Only the few that could win go on to finer copies, and to the data itself.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from engine.arrays import Floats, Ints, Mask
from engine.fitting.climbing import End, Runs, climb
from engine.fitting.criterion import Criterion
from engine.fitting.likelihood import Likelihood
from engine.fitting.space import Space
from engine.fitting.spikes import PAST_RETURN, Spikes, find_spikes
from engine.fitting.tally import Tally
from engine.models.builder import find_model
from engine.models.catalogue import MODELS
from engine.models.form import Guess
from engine.models.model import Model

AUDITION = 6  # each start is the best of this many random candidates
EXPLORING, FINISHING = 40, 150  # iterations
SLACK = 0.5  # how far behind a run may be, and still be worth finishing
BETTER = 1e-3  # what a model must gain over one that it contains
EQUAL = 1e-5

Verdict = Literal["peak", "level", "runaway", "lost"]


@dataclass(frozen=True, eq=False)
class Optimum:
    """Where one sample's search ended. After a collapse, `space` is that of the simpler model."""

    verdict: Verdict
    space: Space
    anchors: Floats
    z: Floats
    information: Floats
    value: float
    path: tuple[int, ...] = ()  # which of its limits each model took on the way down to `space`
    spike_set_aside: bool = False
    spike_forced: bool = False

    @property
    def found(self) -> bool:
        return self.verdict in ("peak", "level")


class Search:
    """One batch of samples. It remembers each model's optima, since the models that contain it ask for them."""

    def __init__(self, tallies: Sequence[Tally], criteria: Callable[[bool], Sequence[Criterion]] | None = None) -> None:
        """`criteria` gives what to maximise, coarsest first, for a rugged or a smooth model. By default, the likelihood."""
        self._tallies = tallies
        self._criteria = criteria or self._likelihoods
        self._by_bins: dict[float, Likelihood] = {}
        self._known: dict[str, list[Optimum]] = {}

    def optima(self, model: Model, fixed: Mapping[str, float] | None = None) -> list[Optimum]:
        if fixed:
            return self._search(Space(model, fixed), [])
        if model.id not in self._known:
            contained = [self.optima(find_model(limit.model)) for limit in model.limits]
            self._known[model.id] = self._search(Space(model), contained)
        return self._known[model.id]

    def _likelihoods(self, rugged: bool) -> list[Criterion]:
        width = max(tally.width for tally in self._tallies)
        ladder = [bins for bins in (200 if rugged else 48, 1500) if width > 1.5 * bins]
        for bins in {*ladder, np.inf} - set(self._by_bins):
            tallies = self._tallies if bins == np.inf else [tally.coarsened(int(bins)) for tally in self._tallies]
            self._by_bins[bins] = Likelihood(tallies)
        return [self._by_bins[bins] for bins in (*ladder, np.inf)]

    def _search(self, space: Space, contained: list[list[Optimum]]) -> list[Optimum]:
        criteria = self._criteria(space.model.form.rugged)
        simpler = [_best_limit(options) for options in zip(*contained)] or [None] * len(self._tallies)
        field = _Field(space, self._starts(space, criteria[0]))
        field.explore(criteria[0], _heights(simpler, criteria[0]))
        for criterion in criteria[1:-1]:
            field.finish(criterion, _heights(simpler, criterion))
        field.finish(criteria[-1], np.array([limit.value if limit else -np.inf for limit in simpler]))
        return [field.optimum(sample, limit) for sample, limit in enumerate(simpler)]

    def _starts(self, space: Space, criterion: Criterion) -> Floats:
        """Shape (samples, starts, free coordinates)."""
        form, samples = space.model.form, np.arange(len(self._tallies))
        if not space.free:
            return np.empty((len(samples), 1, 0))
        # Every other model starts from what a Weibull sees in the data.
        centres = np.array([[0.0, tally.crude_level] for tally in self._tallies])
        if space.model.id != "weibull" and len(form.parameters) > 1:
            for centre, weibull in zip(centres, self.optima(MODELS["weibull"])):
                centre[:] = weibull.z if weibull.verdict == "peak" else centre
        starts = form.starts if len(form.parameters) > 2 or form.rugged else 1
        audition = AUDITION * (2 if starts == 1 else 1)
        random = np.random.default_rng(0)
        slope, level = centres.T[:, :, None, None] + 0.3 * random.standard_normal((2, 1, starts * audition, 1))
        quantiles = np.array([tally.failure_quantiles for tally in self._tallies])
        x = form.start(Guess(level, slope, criterion.frame(samples), quantiles, random))
        candidates = np.concatenate([x[index] for index in space.free], axis=-1).reshape(
            len(samples) * starts, audition, -1
        )
        runs = np.arange(len(candidates))
        heights = space.objective(criterion, runs // starts)(candidates, runs)
        winners: Floats = candidates[runs, heights.argmax(axis=1)]
        return winners.reshape(len(samples), starts, -1)


class _Field:
    """The runs of one model over a batch, and what is known of each."""

    def __init__(self, space: Space, starts: Floats) -> None:
        self._space = space
        self._shape = starts.shape[:2]
        self._samples = np.repeat(np.arange(len(starts)), starts.shape[1])
        self._runs = Runs.starting_at(starts.reshape(len(self._samples), starts.shape[2]))
        self._runaway = np.zeros(len(self._samples), bool)
        self._forced = np.zeros(len(self._samples), bool)
        self._contending = np.ones(len(self._samples), bool)

    def explore(self, criterion: Criterion, floor: Floats) -> None:
        self._criterion = criterion
        self._climb(np.arange(len(self._samples)), floor, EXPLORING)
        self._settled = (self._contending & (self._runs.end != End.RISING)).reshape(self._shape).any(axis=1)

    def finish(self, criterion: Criterion, floor: Floats) -> None:
        """Carry on the leading runs, until none that is unfinished could win."""
        runs = self._runs
        self._drop_twins()
        finished = runs.end != End.RISING
        if criterion is not self._criterion:
            self._contending &= (runs.end == End.PEAK) | (runs.value > self._floor[self._samples] + BETTER)
            self._criterion, finished = criterion, np.zeros_like(finished)
            rest = np.flatnonzero(self._contending)
            runs.value[rest] = self._space.objective(criterion, self._samples)(runs.z[rest, None, :], rest)[:, 0]
        for _ in range(4):
            values = np.where(self._contending, runs.value, -np.inf)
            bar = np.maximum(np.where(finished, values, -np.inf).reshape(self._shape).max(axis=1), floor) - SLACK
            waiting = np.where(~finished & (values > bar[self._samples]), values, -np.inf).reshape(self._shape)
            leaders = np.argsort(-waiting, axis=1, kind="stable")[:, :2] + self._shape[1] * np.arange(len(bar))[:, None]
            leaders = leaders[waiting.ravel()[leaders] > waiting.max(axis=1, keepdims=True) - 4 * SLACK]
            if not len(leaders):
                break
            self._climb(leaders, floor, FINISHING if criterion.width < 1000 else FINISHING // 6)
            finished[leaders] = True
        self._contending &= finished
        self._floor = floor

    def optimum(self, sample: int, simpler: Optimum | None) -> Optimum:
        runs, own = self._runs, slice(sample * self._shape[1], (sample + 1) * self._shape[1])
        margin = BETTER + 1e-11 * self._criterion.size[sample]
        # A run that is still creeping along a ridge does not displace a peak that is as high.
        standing = np.where(self._contending[own], runs.value[own] + margin * (runs.end[own] == End.PEAK), -np.inf)
        best = own.start + int(standing.argmax())
        ran_away = bool(self._runaway[own].any())
        verdict: Verdict = "peak" if runs.end[best] == End.PEAK else "level"
        if standing.max() == -np.inf:
            verdict = "runaway" if ran_away else "lost"
        beats_simpler = simpler is None or runs.value[best] > simpler.value + margin
        # Where every run drove an end of the support onto a failure, the simpler model is no maximum either.
        only_runs_away = verdict == "runaway" and not self._settled[sample] and not self._space.model.form.rugged
        if simpler and not only_runs_away and not (beats_simpler and verdict in ("peak", "level")):
            return replace(simpler, spike_set_aside=ran_away)
        z, information = runs.z[best], runs.information[best]
        if self._space.model.canonical and not self._space.fixed and verdict in ("peak", "level"):
            z, information = _reordered(self._space.model.canonical, z, information)
        anchors, value = self._criterion.anchors[sample], float(runs.value[best])
        return Optimum(verdict, self._space, anchors, z, information, value, (), ran_away, bool(self._forced[best]))

    def _climb(self, active: Ints, floor: Floats, iterations: int) -> None:
        runs, form = self._runs, self._space.model.form
        objective = self._space.objective(self._criterion, self._samples)
        self._floor = floor
        if self._space.free:
            can_spike = form.rugged or form.end_closeness(np.zeros((len(form.parameters), 1))) is not None
            size = self._criterion.size[self._samples]
            climb(
                objective, runs, active, size, iterations, floor[self._samples], self._hopeless if can_spike else None
            )
        else:
            runs.value[active] = objective(runs.z[active, None, :], active)[:, 0]
            runs.end[active] = np.where(runs.value[active] > -np.inf, End.PEAK, End.LOST)
        spikes = self._spikes(active)
        lost = runs.end[active] == End.LOST
        self._runaway[active] = ~lost & (spikes.spurious | (spikes.piled & (runs.end[active] != End.PEAK)))
        self._forced[active] = spikes.forced
        self._contending[active] = ~lost & ~self._runaway[active]

    def _hopeless(self, active: Ints) -> Mask:
        return self._spikes(active, steep=PAST_RETURN).spurious

    def _spikes(self, active: Ints, **steepness: float) -> Spikes:
        if not isinstance(self._criterion, Likelihood) or not self._space.free:
            return Spikes(*np.zeros((3, len(active)), bool))
        return find_spikes(self._space, self._criterion, self._runs.z[active], self._samples[active], **steepness)

    def _drop_twins(self) -> None:
        """Of the peaks that are equally high, one is enough."""
        peaks = np.where(self._contending & (self._runs.end == End.PEAK), self._runs.value, np.nan).reshape(self._shape)
        twins = np.abs(peaks[:, :, None] - peaks[:, None, :]) < EQUAL
        self._contending &= ~np.tril(twins, -1).any(axis=2).ravel()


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


def _reordered(canonical: Callable[[Floats], Floats], z: Floats, information: Floats) -> tuple[Floats, Floats]:
    """`canonical` only permutes coordinates and flips their signs, so nudging each shows where it went."""
    moved = canonical(z)
    turn = np.rint([(canonical(z + nudge) - moved) / 1e-9 for nudge in 1e-9 * np.eye(len(z))]).clip(-1, 1)
    return moved, turn.T @ information @ turn
