"""The runs of one model over a batch of samples: which go on, which are set aside, and which wins."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from engine.base.arrays import Floats, Ints, Mask
from engine.fitting.criteria.criterion import Criterion
from engine.fitting.optimum import Optimum, Verdict
from engine.fitting.searching.climbing import LEVEL, LOST, PEAK, RISING, Runs, climb, confirm_peaks, polish
from engine.fitting.searching.spikes import PAST_RETURN, STEEP, Spikes, find_spikes
from engine.fitting.space import Space

SPRINT, EXPLORING, FINISHING = 15, 25, 100  # iterations
HEATS, RUNS_IN_A_HEAT = 3, 2
SLACK = 0.5  # how far behind a run may be, and still be worth finishing
BETTER = 1e-3  # what a model must gain over one that it contains
EQUAL = 1e-5
TOGETHER = 0.1  # two runs this close, in height and in every coordinate, will end at the same place


class Multistart:
    """A `floor` is what each sample's best simpler model reaches on the criterion at hand."""

    def __init__(self, space: Space, starts: Floats, criterion: Criterion, floor: Floats) -> None:
        """`starts` has the shape (samples, starts, free coordinates)."""
        self._space = space
        self._shape = starts.shape[:2]
        self._firsts = starts.shape[1] * np.arange(len(starts))
        self._samples = np.repeat(np.arange(len(starts)), starts.shape[1])
        self._starts = starts.reshape(len(self._samples), starts.shape[2])
        self._runs = Runs(self._starts)
        self._runaway, self._forced = np.zeros((2, len(self._samples)), bool)
        self._resting = np.zeros(len(self._samples))
        self._contending = np.ones(len(self._samples), bool)
        self._settled = np.zeros(len(starts), bool)  # the samples in which some run came to rest while exploring
        self._move_to(criterion, floor)

    def explore(self) -> None:
        """Every run climbs the first criterion."""
        runs, merging = self._runs, not self._space.model.form.kinked
        self._climb(np.arange(len(self._samples)), SPRINT, self._floor, merging)
        # Most runs have arrived by now. The others need not crawl on far below them.
        going = self._contending & (runs.end == RISING)
        if going.any():
            best = self._best_of(np.where(self._contending & ~going, runs.value, -np.inf))
            self._climb(np.flatnonzero(going), EXPLORING, np.maximum(self._floor, best), merging)
        self._settled = (self._contending & (self._runs.end != RISING)).reshape(self._shape).any(axis=1)
        self._drop_twins()
        self._finish(self._runs.end != RISING, SLACK)

    def refine(self, criterion: Criterion, floor: Floats) -> None:
        """The runs that could win climb a finer criterion."""
        self._drop_losers()
        self._move_to(criterion, floor)
        # A run that leant a cliff on a bin's centre may now be over the edge; it is better off at its start.
        runs, rest = self._runs, np.flatnonzero(self._contending)
        options = np.stack([runs.z[rest], self._starts[rest]], axis=1)
        heights = self._objective(options, rest)
        runs.z[rest], runs.value[rest] = options[np.arange(len(rest)), heights.argmax(axis=1)], heights.max(axis=1)
        # The more lives there are, the more a run gains from seeing them better.
        self._finish(np.zeros_like(self._contending), SLACK + 2e-5 * self._size)

    def confirm(self) -> None:
        """Test the winning peaks. One that fails is only level, and may then lose to another."""
        runs = self._runs
        while True:
            winners = self._winners()
            peaks = winners[(runs.end[winners] == PEAK) & self._beats(winners)]
            doubted = peaks[~confirm_peaks(self._objective, runs, peaks)]
            if not len(doubted):
                return
            runs.end[doubted] = LEVEL
            self._inspect(doubted)

    def polish(self, criterion: Criterion, floor: Floats) -> None:
        """Take only the winners to a criterion that is too costly to climb, and hardly differs from the last."""
        winners = self._winners()
        winners = winners[self._beats(winners)]
        self._move_to(criterion, floor)
        polish(self._objective, self._runs, winners)
        self._contending[:] = False
        self._contending[winners] = True

    def results(self, simpler: Sequence[Optimum | None]) -> list[Optimum]:
        best = self._winners()
        winners = dict(zip(self._samples[best].tolist(), best.tolist()))
        ran_away = self._runaway.reshape(self._shape).sum(axis=1) > 0
        # Where every run drove an end of the support onto a failure, the simpler model is no maximum either.
        collapses = self._settled | ~ran_away | self._space.model.form.rugged
        collapses[self._samples[best]] = ~self._beats(best)
        return [
            replace(limit, spike_set_aside=limit.spike_set_aside or bool(ran_away[sample]))
            if limit and collapses[sample]
            else self._result(sample, winners.get(sample), bool(ran_away[sample]))
            for sample, limit in enumerate(simpler)
        ]

    def _finish(self, finished: Mask, slack: Floats | float) -> None:
        """Carry on the leading runs, until none that is unfinished is within `slack` of winning."""
        for _ in range(HEATS):
            values = np.where(self._contending, self._runs.value, -np.inf)
            bar = np.maximum(self._best_of(np.where(finished, values, -np.inf)), self._floor) - slack
            waiting = np.where(~finished & (values > bar), values, -np.inf)
            leaders = np.argsort(-waiting.reshape(self._shape), axis=1, kind="stable")[:, :RUNS_IN_A_HEAT]
            leaders = (leaders + self._firsts[:, None]).ravel()
            leaders = leaders[(waiting > self._best_of(waiting) - 4 * slack)[leaders]]
            if not len(leaders):
                break
            self._climb(leaders, FINISHING if self._criterion.ages < 1000 else FINISHING // 5, self._floor)
            finished[leaders] = True
        self._contending &= finished

    def _best_of(self, values: Floats) -> Floats:
        """For each run, the highest value in its sample."""
        best: Floats = values.reshape(self._shape).max(axis=1)[self._samples]
        return best

    def _result(self, sample: int, best: int | None, ran_away: bool) -> Optimum:
        runs, model, anchors = self._runs, self._space.model, self._criterion.anchors[sample]
        if best is None:
            return Optimum("runaway" if ran_away else "lost", self._space, anchors, np.empty(0), np.empty(0), -np.inf)
        z, information = runs.z[best], runs.information[best]
        if model.canonical and not self._space.held:
            z, information = _reordered(model.canonical, self._space.own, z, information)
        verdict: Verdict = "peak" if runs.end[best] == PEAK else "level"
        spikes = ran_away, bool(self._forced[best]), int(self._resting[best])
        return Optimum(verdict, self._space, anchors, z, information, float(runs.value[best]), (), *spikes)

    def _beats(self, runs: Ints) -> Mask:
        return np.asarray(self._runs.value[runs] > self._floor[runs] + self._margin[runs])

    def _move_to(self, criterion: Criterion, floor: Floats) -> None:
        self._criterion, self._floor = criterion, floor[self._samples]
        self._objective = criterion.objective(self._space, self._samples)
        self._size = criterion.size[self._samples]
        if self._space.model.form.kinked:
            # The differences must fit between two kinks, and there is one for each age.
            self._runs.fineness = min(max(100 / criterion.ages, 0.03), 1.0)
        self._margin = BETTER + 1e-11 * self._size

    def _winners(self) -> Ints:
        """The best run of each sample that has one. One creeping along a ridge does not displace a peak as high."""
        runs = self._runs
        standing = np.where(self._contending, runs.value + self._margin * (runs.end == PEAK), -np.inf)
        best: Ints = standing.reshape(self._shape).argmax(axis=1) + self._firsts
        return best[standing[best] > -np.inf]

    def _climb(self, active: Ints, iterations: int, floor: Floats, merging: bool = False) -> None:
        watching_spikes = self._space.model.form.rugged or self._space.model.form.has_moving_end

        def pointless(going: Ints, iteration: int) -> Mask:
            """Runs that only follow another, or are too far up a spike to come back."""
            if merging and iteration > 1 and self._shape[1] > 1:
                self._contending[going[self._following(going)]] = False
            if watching_spikes and iteration % 3 == 2:
                return ~self._contending[going] | self._spikes(going, PAST_RETURN).spurious
            return ~self._contending[going]

        climb(self._objective, self._runs, active, self._size, iterations, floor, pointless)
        if self._contending[active].any():
            self._inspect(active[self._contending[active]])

    def _inspect(self, active: Ints) -> None:
        spikes, ends = self._spikes(active, STEEP), self._runs.end[active]
        self._runaway[active] = (ends != LOST) & (spikes.spurious | (spikes.piled & (ends != PEAK)))
        self._forced[active], self._resting[active] = spikes.forced, spikes.resting
        self._contending[active] = (ends != LOST) & ~self._runaway[active]

    def _following(self, active: Ints) -> Mask:
        """Whether each run is just behind another of its sample."""
        runs, samples = self._runs, self._samples[active]
        lead = runs.value.reshape(self._shape)[samples] - runs.value[active, None]
        apart = np.abs(runs.z.reshape(*self._shape, -1)[samples] - runs.z[active, None]).max(axis=2)
        ahead = (lead > 0) & (lead < TOGETHER) & (apart < TOGETHER) & self._contending.reshape(self._shape)[samples]
        return np.asarray(ahead.any(axis=1))

    def _spikes(self, active: Ints, steep: float) -> Spikes:
        return find_spikes(self._space, self._criterion, self._runs.z[active], self._samples[active], steep)

    def _drop_losers(self) -> None:
        """The best run stays even if it only matches a simpler model, since a finer view may part the two."""
        self._drop_twins()
        winners = self._winners()
        self._contending &= (self._runs.end == PEAK) | (self._runs.value > self._floor + BETTER)
        self._contending[winners] = True

    def _drop_twins(self) -> None:
        """Of the runs that came to rest in the same way and equally high, one is enough."""
        for end, tolerance in ((PEAK, EQUAL), (LEVEL, BETTER / 10)):
            heights = np.where(self._contending & (self._runs.end == end), self._runs.value, np.nan)
            heights = heights.reshape(self._shape)
            twins = np.abs(heights[:, :, None] - heights[:, None, :]) < tolerance
            self._contending &= ~(twins & np.tri(self._shape[1], k=-1, dtype=bool)).any(axis=2).ravel()


def _reordered(
    canonical: Callable[[Floats], Floats], own: int, z: Floats, information: Floats
) -> tuple[Floats, Floats]:
    """`canonical` only permutes coordinates and flips their signs, so nudging each shows where it went."""
    nudged = z + 1e-9 * np.eye(len(z) + 1, len(z), k=-1)
    moved, *others = (np.append(canonical(point[:own]), point[own:]) for point in nudged)
    turn = np.rint((others - moved) / 1e-9).clip(-1, 1)
    return moved, turn.T @ information @ turn
