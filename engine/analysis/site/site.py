"""A log seen as a plant: each group's track record beside its finding and its plan, the costliest first."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

from engine.analysis.analysis import Analysis
from engine.analysis.answers.advising import prospect_terms
from engine.analysis.answers.part_plan import PART_PLAN
from engine.analysis.findings import Findings
from engine.analysis.site.surveys import DEVELOPMENT, OVERVIEW, Development
from engine.base.text import fold
from engine.data.groups import NAMELESS
from engine.data.history import History
from engine.decisions.over_time.change import Change
from engine.decisions.planning.plan import Plan, Saving
from engine.plant.burden import measure_of
from engine.plant.costs import SuggestedCosts, suggested_costs, usual_ratio
from engine.plant.labels import usual_split
from engine.plant.overview import Measure, Overview, TrackRecord
from engine.repairs.finding import Finding

POOLED = "The fleet"
_LEAST_SAVING = 0.01  # of a group's cost


@dataclass(frozen=True, eq=False)
class Entry:
    """One line of the table of actions."""

    record: TrackRecord
    group: Findings | None  # None until the lives are split this way
    share: float  # of the plant's cost, downtime or failures
    is_bad_actor: bool
    suggested: SuggestedCosts | None
    part_plan: Plan | None = None  # failure modes share one

    @property
    def name(self) -> str:
        return self.record.name

    @property
    def is_named(self) -> bool:
        """Failures without a label name no culprit, however much they cost."""
        return self.name not in NAMELESS

    @property
    def finding(self) -> Finding | None:
        return self.group.finding if self.group else None

    @property
    def step(self) -> Change | None:
        change = self.group.change if self.group else None
        return change if change and change.is_plain else None

    @property
    def pace(self) -> float:
        """Its present rate over the whole log's. What has been mended no longer comes first."""
        return self.step.pace if self.step else 1.0

    @property
    def costs(self) -> tuple[float, float] | None:
        return self.group.questions.costs if self.group else None

    @property
    def plan(self) -> Plan | None:
        return self.group.plan if self.group else self.part_plan

    @property
    def saving(self) -> Saving | None:
        """Against what is done today, where the log shows that. None where it is too slight or speculative."""
        if self.plan is None or self.plan.is_speculative:
            return None
        saving = self.plan.saving_today or self.plan.saving
        is_doubtful_stop = self.plan.action == "run" and saving.bounds is not None and saving.bounds[0] <= 0
        return saving if saving.amount > 0 and saving.share >= _LEAST_SAVING and not is_doubtful_stop else None


@dataclass(frozen=True, eq=False)
class Site:
    analysis: Analysis
    history: History
    overview: Overview
    label: str  # by which its failures are counted

    @classmethod
    def of(cls, analysis: Analysis) -> Site | None:
        """None for data that are no log, or hold nothing to compare, and until the failures have been counted."""
        history, overview = analysis.history, analysis.surveyed(OVERVIEW)
        if history is None or overview is None or analysis.part:
            return None
        label = analysis.by if analysis.by in overview.records else usual_split(history)
        return cls(analysis, history, overview, label) if label else None

    @property
    def is_split(self) -> bool:
        """Whether the groups that are fitted are those that are counted."""
        return self.label == self.analysis.by

    @cached_property
    def measure(self) -> Measure:
        return measure_of(self.history)

    def development_of(self, entry: Entry | None) -> Development:
        """Of one group, or else of the whole plant."""
        if entry is None:
            return self.analysis.surveyed(DEVELOPMENT) or Development()
        return Development(entry.group.outlook, entry.group.change) if entry.group else Development()

    @cached_property
    def entries(self) -> list[Entry]:
        overview, measure = self.overview, self.measure
        groups = {fold(group.name): group for group in self.analysis.groups} if self.is_split else {}
        bad = {each.name for each in overview.bad_actors} if self.label == "asset" else set()
        total, ratio = overview.whole.amount(measure) or 1, usual_ratio(overview.records[self.label])

        def entry(record: TrackRecord, group: Findings | None) -> Entry:
            share = record.amount(measure) / total
            return Entry(record, group, share, record.name in bad, suggested_costs(record, ratio))

        found = [entry(record, groups.pop(fold(record.name), None)) for record in overview.records[self.label]]
        found += [entry(TrackRecord(group.name), group) for group in groups.values()]  # which only edits have made
        return sorted(found, key=lambda each: (not each.is_named, -each.share))

    @cached_property
    def pooled(self) -> Entry | None:
        """The whole plant, where it has one finding or one plan."""
        analysis, whole = self.analysis, replace(self.overview.whole, name=POOLED)
        if not analysis.by:
            return Entry(whole, analysis.groups[0], 1.0, False, None)
        plan = analysis.surveyed(PART_PLAN)
        return Entry(whole, None, 1.0, False, None, plan) if plan else None

    def is_in_service(self, asset: str) -> bool:
        """As the outlook has it, which also knows what the user said."""
        if outlook := self.development_of(None).outlook:
            return all(each.asset != asset for each in outlook.left_out)
        return all(bad.in_service for bad in self.overview.bad_actors if bad.name == asset)

    def entry(self, name: str | None) -> Entry | None:
        return next((each for each in self.entries if each.name == name), None)


def asks_of_model(group: Findings) -> bool:
    """Whether the user put a question that only the chosen model answers."""
    return prospect_terms(group.settings, group.name)[0] != group.questions
