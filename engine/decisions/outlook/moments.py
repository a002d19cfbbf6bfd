"""The mean and variance of the counts to come, by the plausible processes and by the fading rates."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.decisions.grounds.basis import Basis
from engine.decisions.grounds.forecast import Fleet
from engine.decisions.grounds.service import Service
from engine.decisions.outlook.fading import Rates
from engine.decisions.outlook.futures import MOST_EVENTS, Futures, Starts, failure_chances, simulate

_PATHS, _PATHS_EACH = 24_000, 2000  # in all, and at most for one position
_EVENTS = 200_000  # over all paths
_MOST_PATHS, _FEWEST_DRAWS = 200_000, 4  # a whole site is followed under only some of the draws, to bound the memory


class Moments(NamedTuple):
    """The counts are the failures in each period, in the horizon and in the lead time; then the spares needed in it."""

    mean: Floats
    variance: Floats
    expected: Floats  # by position in service, within the horizon
    chance: Floats
    planned: float = 0.0


def process_moments(
    basis: Basis, service: Service, fleet: Fleet, edges: Floats, lead_time: float, random: np.random.Generator
) -> Moments | None:
    """None where the horizon spans too many failures to follow."""
    ensemble, times, units = (
        basis.ensemble,
        np.union1d(edges[1:], lead_time),
        fleet if basis.runs.is_log else fleet.cohorts,
    )
    busiest = times[-1] * basis.runs.data.failures / max(float(basis.runs.watched @ basis.runs.data.count), 1e-300)
    if busiest > MOST_EVENTS:
        return None
    paths = min(_PATHS, _PATHS_EACH * len(units.ages), _EVENTS / (1 + busiest))
    blocks = len(ensemble) * math.ceil(paths / len(ensemble) / len(units.ages) / 2)
    blocks = min(blocks, max(_MOST_PATHS // (2 * len(units.ages)), _FEWEST_DRAWS))
    # Each block has one draw, and two paths for each unit: their product tells chance from the draws' differences.
    block, _, unit = np.indices((blocks, 2, len(units.ages))).reshape(3, -1)
    draw, age = block * max(len(ensemble), blocks) // blocks % len(ensemble), units.ages[unit]
    starts = Starts(draw, age, age, age, np.ones(len(age)))
    if basis.runs.is_log:
        starts = _from_records(basis, service, draw, np.flatnonzero(service.counts)[unit], random)
    if (futures := simulate(ensemble, starts, basis.practice, basis.blind, times, random)) is None:
        return None
    ends, lead, orders = np.searchsorted(times, edges[1:]), np.searchsorted(times, lead_time), basis.orders_per_failure
    failures = futures.failures * orders
    periods, total, in_lead = np.diff(failures[:, ends], prepend=0.0), failures[:, ends[-1]], failures[:, lead]
    counts = np.column_stack([periods, total, in_lead, in_lead + futures.renewals[:, lead]])
    mean, variance = _of_totals(counts, futures, units.counts, blocks)
    variance += np.append(mean[:-1], mean[-2]) * (orders - 1)  # the number of follow-up orders varies too

    def by_unit(values: Floats) -> Floats:
        return np.asarray((values * futures.weight).reshape(-1, len(units.ages)).mean(axis=0))

    expected, chance = by_unit(total), by_unit(total > 0)
    planned = float(by_unit(futures.renewals[:, ends[-1]]) @ units.counts)
    if units is not fleet:
        further = np.interp(fleet.ages, units.ages, expected / np.maximum(chance, 1e-300))
        chance = np.zeros(len(fleet.ages))
        for each in range(len(ensemble)):
            chance += failure_chances(ensemble, np.array([each]), fleet.ages, edges[-1]) / len(ensemble)
        expected = chance * np.maximum(further, 1.0)
    return Moments(mean, variance, expected, chance, planned)


def long_run_moments(basis: Basis, fleet: Fleet, edges: Floats, lead_time: float) -> Moments:
    """Over very many lives, renewal theory needs only a life's mean and variance."""
    ensemble = basis.ensemble
    ages, failing = np.append(0.0, ensemble.ages), np.diff(-np.exp(-ensemble.cum), prepend=-1.0)
    middles = (ages[1:] + ages[:-1]) / 2
    life, square = failing @ middles, failing @ middles**2
    lengths = np.append(np.diff(edges), [edges[-1], lead_time, lead_time])
    means = fleet.units * lengths / life[:, None]
    variance = (means * (square / life**2 - 1)[:, None]).mean(axis=0) + means.var(axis=0)
    each = np.ones(len(fleet.ages))
    return Moments(means.mean(axis=0), variance, each * edges[-1] * (1 / life).mean(), each)


def _from_records(basis: Basis, service: Service, draw: Ints, position: Ints, random: np.random.Generator) -> Starts:
    read, runs, presents = basis.as_read, basis.runs, basis.presents
    since_event = np.where(runs.failed, 0.0, runs.length)[runs.last]
    # A record that ends with a planned renewal has no run after it.
    carried = np.where(basis.renewed[read.last], 0.0, 1.0)
    clock = np.zeros(runs.positions)
    if basis.practice and not basis.practice.restarts:
        clock = (basis.practice.clock(read) + read.length * ~read.running)[read.last] * carried
    began = np.maximum(presents.age[draw, position] - since_event[position], 0.0) * carried[position]
    age = service.age[position]
    return Starts(draw, began + age, age, clock[position] + age, presents.multipliers(draw, position, random))


def _of_totals(counts: Floats, futures: Futures, units: Floats, blocks: int) -> tuple[Floats, Floats]:
    shape = blocks, 2, len(units), -1
    weighted = (counts * futures.weight[:, None]).reshape(shape)
    squares = (weighted * counts.reshape(shape)).mean(axis=(0, 1))
    within = units @ (squares - (weighted[:, 0] * weighted[:, 1]).mean(axis=0))
    totals = units @ weighted
    mean = totals.mean(axis=(0, 1))
    between = ((totals[:, 0] - mean) * (totals[:, 1] - mean)).mean(axis=0)
    return mean, np.maximum(within, 0.0) + np.maximum(between, 0.0)


def rate_moments(
    basis: Basis, fading: Rates, service: Service, edges: Floats, lead_time: float, process: Moments | None
) -> list[Moments]:
    """For each way of forgetting. Planned renewals are as the `process` has them, or else as frequent as in the log."""
    lengths = np.append(np.diff(edges), [edges[-1], lead_time, lead_time])
    planned = np.zeros((2, len(lengths)))
    if process:
        planned[:, -1] = process.mean[-1] - process.mean[-2], max(process.variance[-1] - process.variance[-2], 0.0)
    else:
        planned[:, -1] = lead_time * service.counts.sum() * basis.renewed.sum() / basis.as_read.watched.sum()
    in_horizon, found = process.planned if process else planned[0, -1] * edges[-1] / lead_time, []
    for rates, worth in zip(*fading):
        own = rates[service.counts]
        mean = own.sum() * lengths
        variance = (mean + mean**2 / worth) * (2 * basis.orders_per_failure - 1)
        expected = own * edges[-1]
        found.append(
            Moments(
                mean + planned[0],
                variance + planned[1],
                expected,
                -np.expm1(-expected / basis.orders_per_failure),
                in_horizon,
            )
        )
    return found
