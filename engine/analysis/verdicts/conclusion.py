"""From groups to their findings."""

from __future__ import annotations

import logging
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.analysis.fits.assessment import NUMERICAL_TROUBLE, Assessment
from engine.analysis.verdicts import finding_notes, finding_words
from engine.base.notes import Note
from engine.base.progress import checkpoint
from engine.base.text import fold
from engine.data.groups import Group
from engine.data.history import History
from engine.data.lives import Lives
from engine.data.text_column import TextColumn
from engine.fitting.fit import Fit
from engine.project.settings import Settings
from engine.repairs.finding import Finding
from engine.repairs.fitting.candidates import ProcessFit
from engine.repairs.recording.allowances import Record
from engine.repairs.schemes import CONSTANT, STANDARD, Scheme
from engine.repairs.weighing.cases import Case, Weighing, weigh_each
from engine.repairs.weighing.differences import find_difference, is_factor, standouts
from engine.repairs.weighing.evidence import assumed
from engine.repairs.weighing.judgement import Judgement, judged, speaking_for


@dataclass(frozen=True, eq=False)
class Subject:
    """What a finding needs of a group, and little more, since it may cross to another process."""

    lives: Lives
    history: History | None
    hazards: tuple[str, ...]
    known: tuple[Fit, ...]
    fixed: Fit | None  # the recommended fit, if it rests on values that the user gave
    resolution: float | None
    confidence: float
    conditions: tuple[str, ...] = ()  # the factors that the user named, and whose levels it mixes

    @classmethod
    def of(cls, group: Group, settings: Settings, ranking: Sequence[Assessment], best: Assessment | None) -> Subject:
        free = [each.uncorrected for each in ranking if not each.fit.fixed]
        named = {fold(factor.header) for factor in settings.factors.factors}
        labels = {
            name: each
            for name, each in group.lives.labels.items()
            if name in ("asset", "component") or is_factor(name, each)
        }
        return cls(
            replace(group.lives, labels=labels, origins=None),
            None if group.history is None else group.history.bare(),
            tuple(fit.model.id for fit in free),
            tuple(free) if settings.method == "mle" and not settings.resolution else (),
            best.fit if best and best.fit.fixed else None,
            settings.resolution,
            settings.confidence,
            tuple(name for name, each in group.lives.labels.items() if fold(name) in named and _varies(each)),
        )

    @property
    def has_components(self) -> bool:
        return "component" in self.lives.labels and _varies(self.lives.labels["component"])

    @property
    def parts(self) -> str:
        """What its positions are, in the plural."""
        if not self.has_components:
            return "assets"
        assets = self.lives.labels.get("asset")
        return "assets or components" if assets is not None and _varies(assets) else "components"

    @property
    def factors(self) -> Mapping[str, TextColumn]:
        return {name: column for name, column in self.lives.labels.items() if is_factor(name, column)}


def _varies(column: TextColumn) -> bool:
    return bool(len(column) and np.ptp(column.codes))


def opening_failures(history: History | None) -> int:
    """Those that are the first record of their position, and so end no life."""
    return 0 if history is None else max(int(history.events.failed.sum()) - len(history.failures), 0)


def conclude_each(subjects: Sequence[Subject]) -> list[Finding]:
    """One group's trouble never stops the others."""
    try:
        cases = [Case(Record.of(own.lives, own.history, own.resolution), own.hazards, own.known) for own in subjects]
        return [_concluded(subject, weighing) for subject, weighing in zip(subjects, weigh_each(cases))]
    except NUMERICAL_TROUBLE as error:
        if len(subjects) > 1:
            return [finding for subject in subjects for finding in conclude_each([subject])]
        logging.getLogger(__name__).debug("Weighing failed", exc_info=True)
        note = Note("unfinished", f"The finding could not be worked out: {error}", warning=True)
        return [Finding("unclear", False, "Cannot tell: these lives defeat the arithmetic.", notes=(note,))]


def _concluded(subject: Subject, weighing: Weighing) -> Finding:
    checkpoint()
    evidence, runs, opening = weighing.evidence, weighing.allowed.runs, opening_failures(subject.history)
    if runs.data.only_rate and runs.data.failures:
        return finding_words.of_tally(assumed(weighing.allowed, weighing.fits[CONSTANT]), subject.confidence)
    processes = {each: found for each, found in weighing.fits.items() if runs.is_log and _is_shown(each, weighing)}
    if subject.fixed and runs.data.failures:
        evidence = assumed(weighing.allowed, ProcessFit(Scheme(hazard=subject.fixed.model.id), subject.fixed))
    if evidence is None:
        return finding_words.without_failures(runs, opening, subject.confidence)
    if subject.conditions:
        return replace(finding_words.of_mixed_conditions(evidence, subject.conditions), processes=processes)
    difference = find_difference(evidence.best, runs, subject.factors)
    if subject.fixed:
        judgement = Judgement(evidence.candidates[0].pattern or "unclear", "assumed")
    else:
        judgement = judged(evidence, weighing.at_worst, difference)
    lead = evidence.candidates[0] if judgement.pattern == "unclear" else speaking_for(evidence, judgement.pattern)
    finding = finding_words.worded(judgement, evidence, lead, difference, subject.confidence)
    outliers = standouts(runs) if evidence.assets_differ else ()
    finding = replace(finding, standouts=outliers, split_by=difference.column if difference else "")
    if finding.sure and finding.pattern in ("random", "early") and subject.has_components:
        finding = replace(finding, action=f"{finding.action} A single component may still wear out.")
    if opening:
        finding = replace(finding, basis=f"{finding.basis} {finding_words.opening_in_words(opening)}".strip())
    log_stops = subject.history is not None and subject.history.kept_until is not None
    notes = finding_notes.notes_on(finding, judgement, weighing, difference, subject.parts, log_stops)
    return replace(finding, notes=tuple(notes), processes=processes)


def _is_shown(scheme: Scheme, weighing: Weighing) -> bool:
    return scheme in STANDARD or weighing.allowed.is_as_read
