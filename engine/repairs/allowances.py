"""What a log's way of recording does to its lives, and the runs as they would be without it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.base.arrays import Floats, Mask
from engine.data.history import History
from engine.data.lives import Lives
from engine.repairs.follow_ups import Cluster, find_cluster, merged
from engine.repairs.rounding import rounding_step, unrounded
from engine.repairs.runs import Runs
from engine.repairs.silence import ended, find_retired


@dataclass(frozen=True, eq=False)
class Record:
    """One group's runs as they were read, with what the reader knows of their gaps."""

    runs: Runs
    quiet: Floats  # for each position in service, the time since its asset's last record
    silent: Mask  # the reader already doubts that it is in service
    merge: float = 0.0  # orders this close were read as one
    resolution: float = 0.0  # the step of the times, if the user gave it
    has_unknown_ages: bool = False  # some position's record opens at a failure, and not when it was new

    @classmethod
    def of(cls, lives: Lives, history: History | None = None, resolution: float | None = None) -> Record:
        runs = Runs.of(lives, history)
        quiet, silent = np.zeros(runs.positions), np.zeros(runs.positions, bool)
        if history is not None and len(history):
            spell = history.spell_of(lives)[runs.rows[runs.last]]
            in_service = (runs.running & ~runs.failed)[runs.last] & (spell >= 0)
            quiet = np.clip((history.length - history.last_record)[spell], 0, runs.watched[runs.last]) * in_service
            silent = history.silent[spell] & in_service
        merge, unknown = history.merge if history is not None else 0.0, bool((runs.fresh & runs.repaired).any())
        return cls(runs, quiet, silent, merge, resolution or 0.0, unknown)


@dataclass(frozen=True, eq=False)
class Allowed:
    record: Record
    runs: Runs  # with the same positions as the record's
    step: float = 0.0  # to which the times are rounded
    cluster: Cluster | None = None  # of follow-up orders; they are merged only if it is clear
    silent: tuple[str, ...] = ()  # the assets that were ended at their last record

    @property
    def is_as_read(self) -> bool:
        return self.runs is self.record.runs

    @property
    def window(self) -> float:
        return self.cluster.window if self.cluster and self.cluster.is_clear else 0.0


def allow_for_recording(records: Sequence[Record]) -> list[Allowed]:
    found = [_without_follow_ups(_without_rounding(record)) for record in records]
    quiet = [np.minimum(each.record.quiet, each.runs.watched[each.runs.last]) for each in found]
    found = [_ended(each, own * each.record.silent) for each, own in zip(found, quiet)]
    quiet = [own * ~each.record.silent for each, own in zip(found, quiet)]
    retired = find_retired([each.runs for each in found], quiet)
    return [_ended(each, own * gone) for each, own, gone in zip(found, quiet, retired)]


def _without_rounding(record: Record) -> Allowed:
    runs, step = record.runs, record.resolution or rounding_step(record.runs)
    if step:
        runs = unrounded(runs, step)
    if record.merge:
        unseen = (record.merge // step + 0.5) * step if step else record.merge
        runs = runs.retimed(runs.length, np.maximum(runs.data.entry, unseen))
    return Allowed(record, runs, step)


def _without_follow_ups(allowed: Allowed) -> Allowed:
    allowed = replace(allowed, cluster=find_cluster(allowed.runs))
    return replace(allowed, runs=merged(allowed.runs, allowed.window)) if allowed.window else allowed


def _ended(allowed: Allowed, quiet: Floats) -> Allowed:
    if not quiet.any():
        return allowed
    names = (allowed.runs.names[position] for position in np.argsort(-quiet)[: np.count_nonzero(quiet)])
    return replace(allowed, runs=ended(allowed.runs, quiet), silent=tuple(dict.fromkeys((*allowed.silent, *names))))
