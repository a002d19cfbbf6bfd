"""What is known of one group so far, and the steps that are still to be taken.

A step is a picklable call whose value `Findings.including` takes in. The commands run them to the end; the window runs
the same ones on its worker, and shows each value as it arrives.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

from engine.analysis.answers.advising import BareAnswers, advice_on, bare_answers, prospect_terms, prospects_for, slim
from engine.analysis.batches import Batchable
from engine.analysis.fits.assessing import assess_each
from engine.analysis.fits.assessment import Assessment, FitTest, Terms, deepen, profile_each
from engine.analysis.fits.observed import Observed, observe
from engine.analysis.verdicts.conclusion import Subject, conclude_each, opening_failures
from engine.analysis.verdicts.verdict import Verdict, in_line_with, verdict_on
from engine.base.notes import Note
from engine.data.groups import Group
from engine.data.lifedata import LifeData
from engine.decisions.answer import Answer
from engine.decisions.grounds.forecast import Fleet
from engine.decisions.outlook.outlook import Outlook
from engine.decisions.over_time.change import Change
from engine.decisions.planning.plan import Plan
from engine.decisions.prospects import Prospects
from engine.decisions.questions import Questions
from engine.decisions.topics import Advice, in_order
from engine.fitting.bounds import Bounds
from engine.fitting.fit import Fit
from engine.fitting.ranking import Standing, as_good_as_best, criterion_name, ranked, recommend, standings
from engine.project.settings import Settings
from engine.repairs.finding import Finding
from engine.repairs.fitting.candidates import ProcessFit
from engine.repairs.process_bounds import ProcessBounds, bound_processes

Outcome = Observed | Finding | ProcessBounds | Prospects | Advice | BareAnswers | Sequence[Assessment]
Step = Callable[[], Outcome]

ADVICE_RUNS = 199
PROCESS = "process/"  # before its id, where what is selected is no life model
_MOST_RIVALS = 6
_LIFE_MODELS_ASSUME = (
    "The life models take each repair or renewal to make the asset as good as new; the finding does not."
)


@dataclass(frozen=True, eq=False)
class Findings:
    group: Group
    settings: Settings
    selected: str = ""  # the model that the user looks at, if not the recommended one
    observed: Observed | None = None
    known: Mapping[str, Assessment] = field(default_factory=dict)  # by model, whether or not it is still ticked
    advice: Advice | None = None
    bare_answers: BareAnswers | None = None
    finding: Finding | None = None
    process_bounds: ProcessBounds = field(default_factory=ProcessBounds)
    prospects: Prospects | None = None
    is_mode: bool = False  # one of several ways in which a part fails

    @property
    def name(self) -> str:
        return self.group.name

    @property
    def data(self) -> LifeData:
        return self.group.lives.data

    @property
    def failures(self) -> int:
        """Also those that open a position's record, and so end no life."""
        return self.data.failures + opening_failures(self.group.history)

    @cached_property
    def questions(self) -> Questions:
        """With this group's own costs and the like."""
        return self.settings.questions.of_group(self.name)

    @property
    def plan(self) -> Plan | None:
        return self.prospects.plan if self.prospects else None

    @property
    def outlook(self) -> Outlook | None:
        return self.prospects.outlook if self.prospects else None

    @property
    def change(self) -> Change | None:
        return self.prospects.change if self.prospects else None

    @property
    def fleet(self) -> Fleet | None:
        return self.prospects.fleet if self.prospects else None

    @property
    def answers(self) -> tuple[Answer, ...]:
        return in_order(answer for each in (self.prospects, self.advice) if each for answer in each.answers)

    @cached_property
    def ranking(self) -> list[Assessment]:
        fits = ranked(self.known[model].fit for model in self.settings.models if model in self.known)
        return [self.known[fit.model.id] for fit in fits]

    @property
    def fits(self) -> list[Fit]:
        return [each.fit for each in self.ranking]

    @property
    def criterion(self) -> str:
        return criterion_name(self.fits)

    @cached_property
    def standings(self) -> dict[str, Standing]:
        return standings(self.fits)

    @cached_property
    def best(self) -> list[Assessment]:
        """The recommended model, then the others that fit about as well."""
        first = recommend(self.fits)
        return [self.known[fit.model.id] for fit in sorted(as_good_as_best(self.fits), key=lambda f: f is not first)]

    @property
    def recommended(self) -> Assessment | None:
        return self.best[0] if self.best else None

    @property
    def chosen(self) -> Assessment | None:
        """The selected model, or else the recommended, or else the first."""
        selected = (each for each in self.ranking if each.model.id == self.selected)
        return next(selected, None) or self.recommended or next(iter(self.ranking), None)

    @property
    def process(self) -> ProcessFit | None:
        """The selected process, or else the one that speaks for the finding."""
        if not (self.finding and self.finding.evidence and self.finding.lead):
            return None
        selected = (each for each in self.finding.evidence.fits.values() if PROCESS + each.scheme.id == self.selected)
        return next(selected, self.finding.lead.found)

    @cached_property
    def verdict(self) -> Verdict:
        verdict = verdict_on(self.finding, self.ranking, self.best, self.data, self._about_data)
        is_planned = self.plan and not self.plan.provisional
        return (
            replace(verdict, action=f"At these costs, {self.plan.instruction}.")
            if self.plan and is_planned
            else verdict
        )

    @property
    def notes(self) -> tuple[Note, ...]:
        """On the group as a whole; each fit has its own too."""
        assumed = [Note("as-good-as-new", _LIFE_MODELS_ASSUME)] if self.group.history is not None else []
        about_lives = (*self._about_data, *self.group.notes)
        return tuple(dict.fromkeys((*self.verdict.cautions, *about_lives, *self._about_settings(), *assumed)))

    def _about_settings(self) -> Iterator[Note]:
        settings = self.settings
        if settings.factors.factors:
            text = "This fit takes all levels of the factors together; the regression tells them apart."
            yield Note("factors-ignored", text, warning=True)
        if settings.method != "mle" and settings.bounds != "bootstrap":
            yield Note("no-bounds", "Only the bootstrap gives bounds for this method.")
        if settings.method != "mle" and settings.resolution:
            text = "With a resolution, this method fits Turnbull's estimate at the intervals' ends, not median ranks."
            yield Note("interval-positions", text, warning=True)
        if settings.questions != Questions() and self.chosen and not self.chosen.life:
            yield Note("no-answers", f"{self.chosen.model.name} has no fit, so it answers no question.", warning=True)

    @property
    def _about_data(self) -> list[Note]:
        notes = self.observed.notes if self.observed else ()
        return [*self.finding.notes, *(in_line_with(self.finding, note) for note in notes)] if self.finding else []

    @property
    def doubts(self) -> list[Note]:
        """The warnings that bear on whatever the chosen model answers."""
        chosen = self.chosen
        if chosen is None or chosen is self.recommended:
            return [note for note in self.verdict.cautions if note.warning]
        how = "fits badly" if chosen.fits_badly else "is not the recommended model"
        own = [] if chosen in self.best else [Note("not-recommended", f"{chosen.model.name} {how}.", warning=True)]
        return [note for note in (*own, *self._about_data, *chosen.notes) if note.warning]

    @property
    def is_fitted(self) -> bool:
        return self.finding is not None and self._has_all_fits

    @property
    def _has_all_fits(self) -> bool:
        return not len(self.data) or (self.observed is not None and len(self.ranking) == len(self.settings.models))

    def original_of(self, assessment: Assessment) -> Assessment | None:
        """The fit in the ranking that this one repeats in other parameters."""
        other = self.known.get(assessment.model.same_as)
        if other is None or other.model.id not in self.settings.models or assessment.fit.fixed or other.fit.fixed:
            return None
        return other if assessment.life and other.life else None

    def bounds_method(self, assessment: Assessment) -> str:
        if self.settings.bounds != "auto":
            return self.settings.bounds
        return "likelihood" if assessment in (self.recommended, self.chosen) else "wald"

    def bounds(self, assessment: Assessment) -> Bounds | None:
        """Wald's stand in until those that were asked for have arrived. Either way they name their method."""
        return assessment.bounds.get(self.bounds_method(assessment), assessment.bounds.get("wald"))

    def band(self, assessment: Assessment) -> Bounds | None:
        return assessment.bands.get(self.bounds_method(assessment))

    def under(self, settings: Settings, selected: str) -> Findings:
        """Keeps whatever still holds with these settings."""
        known = {
            model: each if each.test.runs in (0, settings.test_runs) else replace(each, test=FitTest())
            for model, each in self.known.items()
            if each.terms == Terms.of(settings, model)
        }
        observed = self.observed if settings.confidence == self.settings.confidence else None
        advice = self.advice if (settings, selected) == (self.settings, self.selected) else None
        kept = Findings(self.group, settings, selected, observed, known, advice, is_mode=self.is_mode)
        if _fitting_terms(settings) != _fitting_terms(self.settings):
            return kept
        bounds = self.process_bounds if settings.bounds == self.settings.bounds else ProcessBounds()
        holds = prospect_terms(settings, self.name) == prospect_terms(self.settings, self.name)
        return replace(kept, finding=self.finding, process_bounds=bounds, prospects=self.prospects if holds else None)

    def including(self, outcome: Outcome) -> Findings:
        if isinstance(outcome, Observed):
            return replace(self, observed=outcome)
        if isinstance(outcome, Finding):
            return replace(self, finding=outcome)
        if isinstance(outcome, ProcessBounds):
            return replace(self, process_bounds=outcome)
        if isinstance(outcome, Prospects):
            return replace(self, prospects=outcome)
        if isinstance(outcome, Advice):
            return replace(self, advice=outcome)
        if isinstance(outcome, BareAnswers):
            return replace(self, bare_answers=outcome)
        return replace(self, known={**self.known, **{each.model.id: each for each in outcome}})

    def fitting_steps(self, one_by_one: bool = False) -> list[Step]:
        """The models, and once they are in, the finding. Fitted together, models share the fits that they contain."""
        if self.is_fitted:
            return []
        if self._has_all_fits:
            subject = Subject.of(self.group, self.settings, self.ranking, self.recommended)
            return [Batchable(conclude_each, subject, len(self.data))]
        missing = [model for model in self.settings.models if model not in self.known]
        batches = [[model] for model in missing] if one_by_one else [missing] if missing else []
        steps: list[Step] = [
            Batchable(assess_each, self.data, len(self.data), (batch, self.settings)) for batch in batches
        ]
        if self.observed is None:
            steps.insert(0, partial(observe, self.data, self.group.history, self.settings.confidence))
        return steps

    def deepening_steps(self, with_band: bool, in_detail: bool = True) -> list[Step]:
        """Once every model is fitted: the bounds that were asked for, the chosen model's band, and the tests."""
        steps: list[Step] = []
        runs = self.settings.test_runs
        for each in sorted(self.ranking, key=lambda each: each is not self.chosen):
            method, banded = self.bounds_method(each), with_band and each is self.chosen
            lacking = method not in each.bounds or (banded and method not in each.bands) or each.test.runs != runs
            if each.life and lacking and method == "likelihood" and not banded and each.test.runs == runs:
                steps.append(Batchable(profile_each, (each, self.data), len(self.data)))
            elif each.life and lacking:
                steps.append(partial(deepen, each, self.data, method, banded, runs))
        method, finding = self.settings.bounds, self.finding
        is_due = method != self.process_bounds.method and method != "wald" and (in_detail or method != "auto")
        if is_due and finding and finding.processes and finding.lead:
            steps.append(partial(bound_processes, finding, method, self.settings.confidence))
        return steps

    def prospect_steps(self) -> list[Step]:
        """Once the finding is in: the plan, the outlook and any change in the rate."""
        if self.finding is None or self.prospects is not None:
            return []
        terms = prospect_terms(self.settings, self.name)
        return [partial(prospects_for, slim(self.group), self.finding, *terms, self.is_mode)]

    def advice_steps(self, runs: int = ADVICE_RUNS) -> list[Step]:
        """The answers that the chosen model gives. Without `runs` they come at once, but have no bounds."""
        chosen = self.chosen
        if chosen is None or chosen.life is None or self.finding is None:
            return []
        rivals = [each for each in self.best if each.model.original != chosen.model.original]
        lives = {each.model.name: each.life for each in rivals[:_MOST_RIVALS] if each.life}
        method = self.bounds_method(chosen)
        settings, is_log = replace(self.settings, questions=self.questions), self.group.history is not None
        return [partial(advice_on, chosen, lives, self.data, self.finding, is_log, settings, method, runs)]

    def bare_answer_steps(self) -> list[Step]:
        lives = {each.model.id: each.life for each in self.ranking if each.life}
        return [partial(bare_answers, lives, self.fleet, self.questions, self.advice)]


def _fitting_terms(settings: Settings) -> tuple[object, ...]:
    factors = {factor.header for factor in settings.factors.factors}
    return set(settings.models), settings.method, settings.fixed, settings.resolution, settings.confidence, factors
