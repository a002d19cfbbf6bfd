"""What to fix first, and why."""

from collections.abc import Iterator
from dataclasses import dataclass

from engine.analysis.site.site import Entry, Site
from engine.analysis.site.wording import MEASURES, amount_text, bad_actor_sentence, capitalised, subject, yearly
from engine.analysis.verdicts.finding_words import LEANINGS
from engine.base import formatting
from engine.decisions.planning.plan import Plan, Saving
from engine.plant.overview import BadActor

_LEAST_STAKE = 0.01  # a saving of less than this share of the plant's burden does not come before its costliest groups
_MANY = 5  # failures
_SAVES, _LOOK_INTO = "Saves", "look into its failures"
_ADVICE = {
    "random": "find and remove the cause",
    "early": "check parts and repair work",
    "wear-out": "plan its replacement",
    "bathtub": "plan its replacement",
    "ageing": "plan an overhaul",
    "mixed": "tell its failure modes apart",
}


@dataclass(frozen=True)
class Action:
    label: str  # of its subject, such as "component"; empty for the whole fleet
    name: str
    deed: str  # such as "replace at 590 days"
    why: str
    worth: str  # what it saves, or else what is at stake
    sureness: str
    saving: float | None = None  # a year
    is_bad_actor: bool = False

    @property
    def title(self) -> str:
        return f"{capitalised(subject(self.label, self.name))}: {self.deed}"

    @property
    def saves(self) -> bool:
        return self.worth.startswith(_SAVES)

    def to_json(self) -> dict[str, object]:
        return vars(self).copy()


def ranked_actions(site: Site, most: int) -> list[Action]:
    """What saves the most comes first, and then the costliest of the rest. Each subject comes once."""
    found: dict[tuple[str, str], Action] = {}
    for action in _by_rank(site):
        found.setdefault((action.label, action.name), action)
        if len(found) == most:
            break
    return list(found.values())


def _by_rank(site: Site) -> Iterator[Action]:
    entries = [entry for entry in site.entries if _is_worth_a_look(site, entry)]
    entries.sort(key=lambda entry: -entry.share * entry.pace)
    pooled = site.pooled if site.label != "component" else None  # unlike components, pooled, tell nothing
    if pooled and (pooled.saving or pooled.finding):
        entries.insert(0, pooled)
    stakes: list[tuple[float, Entry | BadActor]] = [*_stakes_of_plans(entries)]
    total = site.overview.whole.amount(site.measure) or 1
    stakes += [(_excess(site, bad) / total, bad) for bad in site.overview.bad_actors if site.is_in_service(bad.name)]
    for stake, each in sorted(stakes, key=lambda pair: -pair[0]):
        if stake >= _LEAST_STAKE or site.label == "asset":  # among many assets, each is a small share
            yield _on_group(site, each) if isinstance(each, Entry) else _on_bad_actor(site, each)
    yield from (_on_group(site, entry) for entry in entries)


def _is_worth_a_look(site: Site, entry: Entry) -> bool:
    """Among like assets one always has the most failures. That alone, within chance, is no reason to act."""
    if not (entry.is_named and entry.record.failures):
        return False
    is_telling = site.measure != "failures" or entry.is_bad_actor or bool(entry.finding and entry.finding.sure)
    return site.label != "asset" or (is_telling and site.is_in_service(entry.name))


def _stakes_of_plans(entries: list[Entry]) -> list[tuple[float, Entry]]:
    """As shares of the plant's burden, since typed costs need not be in the log's money, nor in money at all."""
    paying = [(entry.saving, entry) for entry in entries if entry.saving]
    scale = sum(saving.share * entry.share for saving, entry in paying) / (sum(s.amount for s, _ in paying) or 1)
    return [(saving.amount * scale * entry.pace, entry) for saving, entry in paying]


def _excess(site: Site, bad: BadActor) -> float:
    record = next(record for record in site.overview.records["asset"] if record.name == bad.name)
    return record.amount(site.measure) * (1 - 1 / bad.ratio)


def _on_bad_actor(site: Site, bad: BadActor) -> Action:
    excess = _excess(site, bad) / (bad.years or 1)
    worth = f"{_SAVES} {amount_text(site, excess)}{' a year' * bool(bad.years)}"
    saving = excess if bad.years and site.measure == "cost" else None
    sureness = "If brought to the fleet's rate"
    return Action(
        "asset", bad.name, "find why it fails so often", bad_actor_sentence(bad), worth, sureness, saving, True
    )


def _on_group(site: Site, entry: Entry) -> Action:
    finding, plan, saving = entry.finding, entry.plan, entry.saving
    label, why = "" if entry is site.pooled else site.label, _burden(site, entry)
    if entry.step:
        why = f"{why} {entry.step.in_brief}"
    if finding:
        leaning = "" if finding.pattern == "unclear" else f" It leans towards {LEANINGS[finding.pattern]}."
        why = f"{why} {finding.headline if finding.sure else f'Cannot tell yet how it fails.{leaning}'}"
    if plan and saving:
        deed = "stop replacing on a schedule" if plan.action == "run" else plan.instruction
        period = f"a {plan.period}" if plan.is_yearly else f"per {plan.period}"
        span = " to ".join(formatting.number(end, 2) for end in saving.bounds or ())
        worth = f"{_SAVES} {formatting.number(saving.amount, 2)} {period}"
        sureness = _sureness(plan, saving) + f" ({span})" * bool(span)
        return Action(label, entry.name, deed, why, worth, sureness, saving.amount if plan.is_yearly else None)
    deed, sureness = _LOOK_INTO, ""
    if finding:
        sureness = "Sure of the pattern" if finding.sure else "Not yet sure of the pattern"
        deed = _ADVICE.get(finding.pattern, _LOOK_INTO) if finding.sure else _LOOK_INTO
        if (plan or (site.label == "mode" and site.pooled)) and deed.startswith("plan"):
            deed, why = _ADVICE["random"], f"{why} At these costs, no change of schedule pays."
    return Action(label, entry.name, deed, why, yearly(site, entry.record), sureness)


def _sureness(plan: Plan, saving: Saving) -> str:
    if plan.is_doubtful:
        return "Doubtful"
    if plan.provisional:
        return "Provisional"
    return "Likely" if saving.bounds and saving.bounds[0] <= 0 else "Sure"


def _burden(site: Site, entry: Entry) -> str:
    """One ruinous failure is another matter than many."""
    record, measure = entry.record, site.measure
    said = formatting.counted(record.failures, "failure")
    if entry is not site.pooled:
        said += f", {formatting.percent(entry.share, 2)} of {MEASURES[measure]}"
    worst = {"cost": record.worst_cost, "downtime": record.worst_downtime}.get(measure) or 0
    if record.failures >= _MANY and worst > record.amount(measure) / 2 > 0:
        said += ", most of it from one"
    return f"{said}."
