"""Simulates what positions will do, with planned renewals going on as in the log."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats, Ints, Mask
from engine.base.progress import checkpoint
from engine.decisions.grounds.ensemble import Ensemble
from engine.decisions.grounds.practice import Practice

MOST_EVENTS = 1000  # of one position; a process that goes beyond is not followed


class Starts(NamedTuple):
    """One entry for each path."""

    draw: Ints
    age: Floats  # virtual
    since_event: Floats
    since_renewal: Floats  # by the clock of the practice
    multiplier: Floats


@dataclass(frozen=True, eq=False)
class Futures:
    """By path, and then by the time up to which events are counted."""

    failures: Floats
    renewals: Floats
    weight: Floats  # the chance of such a path; otherwise nothing happens at all


def simulate(
    ensemble: Ensemble,
    starts: Starts,
    practice: Practice | None,
    blind: float,
    times: Floats,
    random: np.random.Generator,
) -> Futures | None:
    """Up to each of the rising `times`. None where the last of them spans too many events.

    For the time `blind` after a failure, another is taken for the same one.
    Without planned renewals every path is made to fail at least once, and is weighted by the chance of that. So a rare
    failure in a large fleet is counted as well as a common one.
    """
    count, horizon = len(starts.draw), times[-1]
    path, now, draw, age = np.arange(count), np.zeros(count), starts.draw, starts.age
    began, weight, due = np.maximum(age - starts.since_event, 0.0), np.ones(count), np.full(count, np.inf)
    if practice:
        due = practice.wait(starts.since_renewal, random)
    else:
        weight = failure_chances(ensemble, draw, age, horizon, starts.multiplier)
    shock = -np.log1p(-random.random(count) * weight)
    counts = np.zeros((2, count, len(times)))
    for event in range(MOST_EVENTS):
        checkpoint()
        reached = ensemble.failure_age(draw, age, shock / starts.multiplier[path])
        if not event and not practice:
            reached = np.where(weight < 1, np.minimum(reached, age + horizon * (1 - 1e-9)), reached)
        failed: Mask = now + (reached - age) < due
        now = np.where(failed, now + (reached - age), due)
        on = now <= horizon
        path, now, draw, failed, due, began, reached = (
            each[on] for each in (path, now, draw, failed, due, began, reached)
        )
        if not len(path):
            failures, renewals = np.cumsum(counts, axis=2)
            return Futures(failures, renewals, weight)
        counts[1 - failed, path, np.searchsorted(times, now)] += 1
        age = began = ensemble.age_after(draw, began * failed, np.where(failed, reached, 0.0))
        shock = random.standard_exponential(len(path))
        if practice:
            due = np.where(failed & (not practice.restarts), due, now + practice.wait(np.zeros(len(path)), random))
        unseen = np.minimum(blind * failed, due - now)
        age, now = age + unseen, now + unseen
    return None


def failure_chances(
    ensemble: Ensemble, draw: Ints, age: Floats, period: float, multiplier: Floats | float = 1.0
) -> Floats:
    """Of a first failure, with no planned renewal. A unit older than the model allows is certain to fail."""
    reached, later = ensemble.cum_at(draw, age), ensemble.cum_at(draw, age + period)
    return np.where(reached > 1e20, 1.0, -np.expm1(np.minimum(reached - later, 0.0) * multiplier))
