"""What the plan and the outlook rest on: the processes that might have made the data, and the positions' present."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from engine.base.arrays import Floats, Ints, Mask
from engine.base.progress import checkpoint
from engine.data.groups import Group
from engine.data.history import Happening
from engine.decisions.grounds.ensemble import Ensemble, ages_around
from engine.decisions.grounds.practice import Practice, practice_in
from engine.decisions.grounds.unfitted import Unfitted, bathtubs, constant_rates
from engine.fitting.diagnosis import FAILURES_PER_PARAMETER
from engine.models.distribution import distribution
from engine.repairs.process import Process
from engine.repairs.runs import Runs
from engine.repairs.schemes import CONSTANT, Scheme
from engine.repairs.weighing.evidence import Evidence

DRAWS = 100
_MANY_RUNS, _FEWER_DRAWS = 20_000, 40  # so many lives leave little doubt, and make each draw dear
_BATHTUB_PARAMETERS = 4
_BATHTUB_ODDS = 0.5  # against a constant rate, before the data are seen


@dataclass(frozen=True, eq=False)
class Presents:
    """By draw and position, at the end of its last run."""

    age: Floats  # virtual
    shape: Floats  # of the gamma law of its multiplier, given its record; infinite where positions are alike
    mean: Floats

    def multipliers(self, draw: Ints, position: Ints, random: np.random.Generator) -> Floats:
        shape, found = self.shape[draw, position], self.mean[draw, position]
        differs = np.isfinite(shape)
        found[differs] *= random.gamma(shape[differs]) / shape[differs]
        return np.maximum(found, 1e-12)


@dataclass(frozen=True, eq=False)
class Basis:
    group: Group
    as_read: Runs
    runs: Runs  # as the processes saw them, with the same positions
    best: Process
    draws: Sequence[Process]  # equally plausible
    unfitted: Unfitted | None = None  # further draws, each a renewal
    scheme: Scheme | None = None  # of the best

    @classmethod
    def steady(cls, group: Group) -> Basis:
        """A constant rate, as uncertain as Jeffreys's prior leaves it. That needs no failure at all."""
        runs = Runs.of(group.lives, group.history)
        oldest, failures = runs.data.oldest or 1.0, runs.data.failures + 0.5
        exposure = float(runs.watched @ runs.data.count) or oldest
        best = Process(distribution("exponential", {"rate": failures / exposure}))
        return cls(group, runs, runs, best, (), constant_rates(failures, exposure, DRAWS))

    @classmethod
    def of(cls, group: Group, evidence: Evidence, random: np.random.Generator | None) -> Basis:
        """Without `random` it has no draws, which only the plan and the outlook need."""
        runs, scheme = evidence.runs, evidence.candidates[0].found.scheme
        basis = cls(group, evidence.as_read, runs, evidence.best, (), scheme=scheme)
        if random is None:
            return basis
        count, unfitted = DRAWS if len(runs) < _MANY_RUNS else _FEWER_DRAWS, None
        constant = next((each.weight for each in evidence.candidates if each.found.scheme == CONSTANT), 0.0)
        if constant and runs.data.failures < FAILURES_PER_PARAMETER * _BATHTUB_PARAMETERS:
            unfitted = bathtubs(runs, constant * _BATHTUB_ODDS, count, random)
        draws = evidence.draws(count - (len(unfitted.amounts) if unfitted else 0), random)
        return replace(basis, draws=draws, unfitted=unfitted)

    @property
    def orders_per_failure(self) -> float:
        return self.as_read.data.failures / self.runs.data.failures if self.runs.data.failures else 1.0

    @cached_property
    def blind(self) -> float:
        """For how long after a failure the processes see no other, since orders are merged or dates rounded."""
        entries = self.runs.data.entry[self.runs.repaired & ~self.runs.fresh]
        return float(entries.mean()) if len(entries) else 0.0

    @cached_property
    def ages(self) -> Floats:
        lengths = self.runs.length[self.runs.length > 0]
        return ages_around(float(np.median(lengths)), self.longest_record) if len(lengths) else ages_around(1.0, 1.0)

    @cached_property
    def longest_record(self) -> float:
        runs = self.runs
        return float(np.bincount(runs.position, runs.length + runs.unseen).max(initial=0.0))

    @cached_property
    def ensemble(self) -> Ensemble:
        return Ensemble.of(self.draws, self.ages, self.unfitted)

    @cached_property
    def renewed(self) -> Mask:
        """The runs, as read, that a planned renewal ended."""
        runs, links = self.as_read, self.group.lives.links
        return (
            np.zeros(len(runs), bool) if links is None else (links.ended[runs.rows] == Happening.RENEWAL) & ~runs.failed
        )

    @cached_property
    def practice(self) -> Practice | None:
        return practice_in(self.as_read, self.renewed)

    @cached_property
    def presents(self) -> Presents:
        runs = self.runs
        age = np.tile(np.where(runs.failed, 0.0, runs.length)[runs.last], (len(self.ensemble), 1))
        shape, mean = np.full(age.shape, np.inf), np.ones(age.shape)
        for draw, process in enumerate(self.draws):
            if process.spread or process.repair != "renewal":
                checkpoint()
                present = process.present(runs)
                age[draw], mean[draw] = present.age, np.nan_to_num(present.multiplier, nan=1.0)
                shape[draw] = 1 / process.spread + present.failures if process.spread else np.inf
        return Presents(age, shape, mean)
