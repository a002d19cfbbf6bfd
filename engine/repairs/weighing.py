"""From groups of lives to the evidence on each. Many small groups are fitted as one batch."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from engine.base.progress import checkpoint
from engine.fitting.fit import Fit
from engine.repairs.allowances import Allowed, Record, allow_for_recording
from engine.repairs.candidates import ProcessFit, Trial, fit_further, fit_standard
from engine.repairs.evidence import Evidence, weighed
from engine.repairs.follow_ups import merged
from engine.repairs.runs import Runs
from engine.repairs.schemes import Scheme

MOST_RUNS = 10_000  # of a log, to which processes are fitted; more would only sharpen what is sharp already


@dataclass(frozen=True, eq=False)
class Case:
    record: Record
    hazards: tuple[str, ...] = ()  # the ticked models, best first
    known: tuple[Fit, ...] = ()  # their free fits by maximum likelihood to the lives as read


@dataclass(frozen=True, eq=False)
class Weighing:
    allowed: Allowed
    evidence: Evidence | None = None  # None with no failure
    as_read: Evidence | None = None  # the same, unless something was allowed for
    if_merged: Evidence | None = None  # where a cluster may or may not be follow-up orders
    fits: Mapping[Scheme, ProcessFit] = field(default_factory=dict)  # to the runs as read


def weigh(runs: Runs, hazards: Sequence[str] = ()) -> Evidence | None:
    """On runs just as they are."""
    record = Record.plain(runs)
    return _evidence([(Allowed(record, runs), Case(record, tuple(hazards)))])[0][0]


def weigh_each(cases: Sequence[Case]) -> list[Weighing]:
    with np.errstate(all="ignore"):
        allowed = allow_for_recording([case.record for case in cases])
    checkpoint(0.2)
    main = _evidence(list(zip(allowed, cases)))
    checkpoint(0.7)
    changed = [place for place, each in enumerate(allowed) if not each.is_as_read]
    readings = [(Allowed(cases[place].record, cases[place].record.runs), cases[place]) for place in changed]
    as_read = dict(enumerate(main)) | dict(zip(changed, _evidence(readings, further=False)))
    doubtful = [place for place, each in enumerate(allowed) if _may_mislead(each, main[place][0])]
    readings = [(_merged(allowed[place]), cases[place]) for place in doubtful]
    if_merged = {place: evidence for place, (evidence, _) in zip(doubtful, _evidence(readings))}
    return [
        Weighing(allowed[place], main[place][0], as_read[place][0], if_merged.get(place), as_read[place][1])
        for place in range(len(cases))
    ]


def _evidence(
    readings: Sequence[tuple[Allowed, Case]], further: bool = True
) -> list[tuple[Evidence | None, Mapping[Scheme, ProcessFit]]]:
    trials = []
    for allowed, case in readings:
        runs = allowed.runs.at_most(MOST_RUNS) if allowed.runs.is_log else allowed.runs
        trials.append(trial := Trial(runs, case.hazards, has_unknown_ages=case.record.has_unknown_ages))
        if runs is case.record.runs and not (runs.is_log and runs.data.has_intervals):
            trial.know(case.known)
    failing = [trial for trial in trials if trial.runs.data.failures]
    with np.errstate(all="ignore"):
        fit_standard(failing)
        if further:
            fit_further(failing)
    return [(weighed(allowed, trial), trial.fits) for (allowed, _), trial in zip(readings, trials)]


def _may_mislead(allowed: Allowed, evidence: Evidence | None) -> bool:
    """Follow-up orders pass for a risk that falls."""
    if not allowed.cluster or allowed.window or not evidence:
        return False
    return next(iter(evidence.plain_chances)) not in ("random", "wear-out", "ageing")


def _merged(allowed: Allowed) -> Allowed:
    assert allowed.cluster
    return replace(allowed, runs=merged(allowed.runs, allowed.cluster.window))
