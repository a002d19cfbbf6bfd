"""From groups of lives to the evidence on each. Many small groups are fitted as one batch."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from engine.base.progress import checkpoint
from engine.fitting.fit import Fit
from engine.repairs.fitting.candidates import ProcessFit, Trial, fit_further, fit_standard
from engine.repairs.recording.allowances import Allowed, Record, allow_for_recording, without_retired
from engine.repairs.recording.follow_ups import merged
from engine.repairs.recording.silence import find_retired
from engine.repairs.runs import Runs
from engine.repairs.schemes import Scheme
from engine.repairs.weighing.evidence import Evidence, weighed

MOST_RUNS = 10_000  # to which processes are fitted; more would only sharpen what is sharp already
_TABLE_TIMES = 3  # as many failures, since a table is cheaper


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
    at_worst: Evidence | None = None  # where there may or may not be follow-up orders, or retired assets
    fits: Mapping[Scheme, ProcessFit] = field(default_factory=dict)  # to the runs as read


def weigh_each(cases: Sequence[Case]) -> list[Weighing]:
    with np.errstate(all="ignore"):
        read = [_trial(case.record.runs, case) for case in cases]
        allowed, harsher, trials = zip(*_allowed(cases, read))
        checkpoint(0.2)
        main = list(map(weighed, allowed, _fitted(trials)))
        checkpoint(0.7)
        fit_standard([trial for trial in read if trial.runs.data.failures])
        doubtful = {
            place: each for place, each in enumerate(harsher) if each is not allowed[place] and _falls(main[place])
        }
        others = _fitted([_trial(each.runs, cases[place]) for place, each in doubtful.items()])
        at_worst = {place: weighed(doubtful[place], trial) for place, trial in zip(doubtful, others)}

        def as_read(place: int) -> Evidence | None:
            record = cases[place].record
            return main[place] if allowed[place].is_as_read else weighed(Allowed(record, record.runs), read[place])

        return [
            Weighing(allowed[place], main[place], as_read(place), at_worst.get(place), read[place].fits)
            for place in range(len(cases))
        ]


def _allowed(cases: Sequence[Case], read: Sequence[Trial]) -> Iterator[tuple[Allowed, Allowed, Trial]]:
    """With what is clear allowed for, and with what is possible too. Fits to runs that did not change are kept."""
    first = [allow_for_recording(case.record) for case in cases]
    trials = [trial if each.is_as_read else _trial(each.runs, case) for each, case, trial in zip(first, cases, read)]
    # Who has left a huge log is judged on all of it, since each asset has to be.
    whole = [trial if trial.runs is each.runs else Trial(each.runs) for each, trial in zip(first, trials)]
    for each, case, trial, gone in zip(first, cases, trials, find_retired(whole, [each.quiet for each in first])):
        final = without_retired(each, gone.surely)
        yield (
            final,
            _merged(without_retired(final, gone.possibly & ~gone.surely)),
            trial if final is each else _trial(final.runs, case),
        )


def _trial(runs: Runs, case: Case) -> Trial:
    # A huge table may hold few failures, so it is those that are counted.
    runs_to_a_failure = 1 if runs.is_log else len(runs) // max(int(runs.failed.sum()), 1)
    some = runs.at_most(MOST_RUNS * max(runs_to_a_failure, 1) * (1 if runs.is_log else _TABLE_TIMES))
    trial = Trial(some, case.hazards, has_unknown_ages=case.record.has_unknown_ages)
    if some is case.record.runs and not (runs.is_log and runs.data.has_intervals):
        trial.know(case.known)
    return trial


def _fitted(trials: Sequence[Trial]) -> Sequence[Trial]:
    failing = [trial for trial in trials if trial.runs.data.failures]
    with np.errstate(all="ignore"):
        fit_standard(failing)
        fit_further(failing)
    return trials


def _falls(evidence: Evidence | None) -> bool:
    """Follow-up orders and silent years both pass for a risk that falls."""
    return bool(evidence and next(iter(evidence.plain_chances)) not in ("random", "wear-out", "ageing"))


def _merged(allowed: Allowed) -> Allowed:
    if allowed.window or not allowed.cluster:
        return allowed
    return replace(allowed, runs=merged(allowed.runs, allowed.cluster.window))
