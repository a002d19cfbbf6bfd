"""What a log's way of recording does to its lives, and the runs as they would be without it."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from engine.base.arrays import Floats, Mask
from engine.data.history import Happening, History
from engine.data.lives import Lives
from engine.data.survival import nelson_aalen
from engine.repairs.recording.follow_ups import Cluster, find_cluster, merged
from engine.repairs.recording.rounding import rounding_step, unrounded
from engine.repairs.recording.silence import ended
from engine.repairs.runs import Runs

_MISSED = 10  # failures that were to be expected before the first, from which their absence is no chance


@dataclass(frozen=True, eq=False)
class Record:
    """One group's runs as they were read, with what the reader knows of their gaps."""

    runs: Runs
    quiet: Floats  # for each position in service, the time since its asset's last record
    silent: Mask  # the reader already doubts that it is in service
    opened_by_renewal: Mask  # for each run: a planned renewal is the first that is known of its position
    merge: float = 0.0  # orders this close were read as one
    resolution: float = 0.0  # the step of the times, if the user gave it
    has_unknown_ages: bool = False  # some position's record opens at a failure, and not when it was new

    @classmethod
    def plain(cls, runs: Runs) -> Record:
        return cls(runs, np.zeros(runs.positions), np.zeros(runs.positions, bool), np.zeros(len(runs), bool))

    @classmethod
    def of(cls, lives: Lives, history: History | None = None, resolution: float | None = None) -> Record:
        runs, links = Runs.of(lives, history), lives.links
        if history is None or links is None or not len(history):
            return replace(cls.plain(runs), resolution=resolution or 0.0)
        spell = history.spell_of(lives)[runs.rows[runs.last]]
        in_service = (runs.running & ~runs.failed)[runs.last] & (spell >= 0)
        return cls(
            runs,
            np.clip((history.length - history.last_record)[spell], 0, runs.watched[runs.last]) * in_service,
            history.silent[spell] & in_service,
            ((links.began == Happening.RENEWAL) & (links.order == 0))[runs.rows],
            history.merge,
            resolution or 0.0,
            bool((runs.fresh & runs.repaired).any()),
        )


@dataclass(frozen=True, eq=False)
class Allowed:
    record: Record
    runs: Runs  # with the same positions as the record's
    step: float = 0.0  # to which the times are rounded
    cluster: Cluster | None = None  # of follow-up orders; they are merged only if it is clear
    silent: tuple[str, ...] = ()  # the assets that were ended at their last record
    starts_late: bool = False  # failures were taken to be recorded only from the first on

    @property
    def is_as_read(self) -> bool:
        return self.runs is self.record.runs

    @property
    def quiet(self) -> Floats:
        runs = self.runs
        return np.asarray(np.minimum(self.record.quiet, (runs.watched * runs.running)[runs.last]))

    @property
    def window(self) -> float:
        return self.cluster.window if self.cluster and self.cluster.is_clear else 0.0


def allow_for_recording(record: Record) -> Allowed:
    """All that needs no fit."""
    allowed = _from_first_failure(_without_rounding(record))
    return _without_follow_ups(_ended(allowed, allowed.quiet * record.silent))


def without_retired(allowed: Allowed, positions: Mask) -> Allowed:
    assets = allowed.runs.asset.codes[allowed.runs.last]
    return _ended(allowed, allowed.quiet * np.isin(assets, assets[positions])) if positions.any() else allowed


def _without_rounding(record: Record) -> Allowed:
    runs, step = record.runs, record.resolution or rounding_step(record.runs)
    if step := step * (not runs.data.only_rate):
        runs = unrounded(runs, step)
    if record.merge:
        unseen = (record.merge // step + 0.5) * step if step else record.merge
        runs = runs.retimed(runs.length, np.maximum(runs.data.entry, unseen))
    return Allowed(record, runs, step)


def _from_first_failure(allowed: Allowed) -> Allowed:
    """A register of replacements often reaches back further than the log of failures, and those lives look too good."""
    runs, early = allowed.runs, allowed.record.opened_by_renewal
    if not early.any() or not runs.data.failures:
        return allowed
    lead_in = np.clip((runs.started + runs.length)[runs.failed].min() * (1 - 1e-9) - runs.started, 0, runs.length)
    if not (later := runs.data.take(lead_in == 0)).failures:
        return allowed
    if -np.log(nelson_aalen(later).at(lead_in[early])).sum() < _MISSED:
        return allowed
    return replace(allowed, runs=runs.retimed(runs.length, np.maximum(runs.data.entry, lead_in)), starts_late=True)


def _without_follow_ups(allowed: Allowed) -> Allowed:
    allowed = replace(allowed, cluster=find_cluster(allowed.runs))
    return replace(allowed, runs=merged(allowed.runs, allowed.window)) if allowed.window else allowed


def _ended(allowed: Allowed, quiet: Floats) -> Allowed:
    if not quiet.any():
        return allowed
    names = (allowed.runs.names[position] for position in np.argsort(-quiet)[: np.count_nonzero(quiet)])
    return replace(allowed, runs=ended(allowed.runs, quiet), silent=tuple(dict.fromkeys((*allowed.silent, *names))))
