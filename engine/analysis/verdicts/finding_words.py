"""A finding in plain words."""

import math
from collections.abc import Sequence

import numpy as np
from scipy import special

from engine.base import formatting
from engine.base.notes import Cure, Note
from engine.base.text import listed, shown
from engine.decisions.one_model.phases import life_phases
from engine.repairs.finding import Finding
from engine.repairs.runs import Runs
from engine.repairs.weighing.differences import Difference
from engine.repairs.weighing.evidence import Candidate, Evidence
from engine.repairs.weighing.judgement import Judgement
from engine.repairs.weighing.patterns import Pattern, turning_age

LEANINGS: dict[Pattern, str] = {
    "random": "random failures",
    "early": "early failures",
    "wear-out": "wear-out",
    "bathtub": "a bathtub",
    "hump": "a risk that rises and then falls",
    "mixed": "a mixed pattern",
    "ageing": "getting worse from repair to repair",
    "improving": "getting better from repair to repair",
    "unclear": "no clear pattern",
}
_ACTIONS: dict[Pattern, str] = {
    "random": "Replacing on a schedule will not help. Rely on condition monitoring and spares.",
    "wear-out": "Planned replacement can pay, if a failure costs enough more than a planned stop.",
    "early": "Replacing on a schedule would make things worse. Look at installation, repair quality and start-up.",
    "bathtub": "Look at installation and start-up, and consider replacing before wear-out.",
    "hump": "Units that pass the peak grow safer, so replacing old ones seldom pays. Look for a weak sub-population.",
    "mixed": "Several causes or populations are probably mixed. Split the data by failure mode or component.",
    "ageing": "A full overhaul or a new unit can pay, unless it is the duty or the reporting that has changed.",
    "improving": "An overhaul on a schedule will not help. Find out what changed, and keep it.",
}
_RISING: tuple[Pattern, ...] = ("wear-out", "ageing")
_MOSTLY = 0.85  # of the evidence
_SINCE = Cure("say when the assets were new", "since", blank="DATE")


def worded(
    judgement: Judgement, evidence: Evidence, lead: Candidate, difference: Difference | None, confidence: float
) -> Finding:
    pattern, runs = judgement.pattern, evidence.runs
    turn = turning_age(lead.process, evidence.fitted, pattern) if pattern in ("bathtub", "hump") else None
    basis = _rate(runs, confidence) if judgement.doubt == "few" else _basis(evidence, lead) * runs.is_log
    if judgement.sure:
        words = _described(pattern, lead, runs, turn), basis, _action(pattern, lead, runs.has_repairs), ""
    elif judgement.doubt == "assumed":
        described = _described(pattern, lead, runs, turn)
        settle = "Free the fixed parameters to see what the data say by themselves."
        words = f"As assumed: {described[0].lower()}{described[1:]}", "", "", settle
    else:
        why, settle = _doubted(judgement, evidence, difference)
        words = f"Cannot tell yet: {why}.", basis, "", settle
    return Finding(pattern, judgement.sure, *words, evidence=evidence, lead=lead, turn=turn)


def without_failures(runs: Runs, opening: int, confidence: float) -> Finding:
    """Where not even a constant rate can be fitted. A log may still open with a failure."""
    if runs.data.failures:
        return Finding("unclear", False, "Cannot tell yet: the failures have no time in service before them.")
    if not opening:
        why = "no unit has failed" if len(runs) else "there are no lives"
        return Finding("unclear", False, f"Cannot tell yet: {why}.", _rate(runs, confidence))
    own = "failure is the first record of its asset, and so ends"
    if opening > 1:
        own = f"{opening:,} failures are each the first record of an asset, and so end"
    text = f"To count the time before {'it' if opening == 1 else 'them'}, {_SINCE.action}."
    notes = (Note("opening-failures", text, cures=(_SINCE,)),)
    return Finding("unclear", False, f"Cannot tell yet: the {own} no known life.", _rate(runs, confidence), notes=notes)


def of_tally(evidence: Evidence, confidence: float) -> Finding:
    headline = "Cannot tell: the table counts the failures, and does not say when they came."
    basis, settle = _rate(evidence.runs, confidence), "The date of each failure would settle it."
    return Finding("unclear", False, headline, basis, "", settle, evidence=evidence, lead=evidence.candidates[0])


def of_mixed_conditions(evidence: Evidence, factors: Sequence[str]) -> Finding:
    headline = f"Cannot tell from one sample: these lives mix the levels of {listed(map(shown, factors))}."
    settle = "The regression tells the levels apart, and has the life at each."
    return Finding("unclear", False, headline, settle=settle, evidence=evidence, lead=evidence.candidates[0])


def opening_in_words(count: int) -> str:
    if count == 1:
        return "One more failure is the first record of its asset, so the time before it is not known."
    return f"{count:,} more failures are first records of their assets, so the time before them is not known."


def _described(pattern: Pattern, lead: Candidate, runs: Runs, turn: float | None) -> str:
    def at(age: float | None) -> str:
        return formatting.age(age, runs.data.unit)

    early = worn = None
    if pattern in ("wear-out", "bathtub") and (pattern == "bathtub" or lead.found.scheme.hazard != "weibull"):
        phases = life_phases(lead.process.hazard)
        early, worn = (
            age if age and age <= runs.data.oldest else None for age in (phases.early_end, phases.wear_out_start)
        )
    since = "the time since the last repair" if runs.has_repairs else "age"
    match pattern:
        case "random":
            return "Random failures: age has no clear effect on the risk."
        case "early" if runs.has_repairs:
            return "Early failures: the risk is highest just after a repair, and then falls."
        case "early":
            return "Early failures: units die young, and the risk falls with age."
        case "wear-out":
            return f"Wear-out: the risk rises with {since}{f', markedly from about {at(worn)}' if worn else ''}."
        case "bathtub" if early and worn:
            return f"Bathtub-shaped: early failures fade by {at(early)}, and wear-out starts near {at(worn)}."
        case "bathtub":
            return f"Bathtub-shaped: the risk falls until about {at(turn)}, and then rises."
        case "hump":
            return f"Rises, then falls: the risk is highest at about {at(turn)}{' after a repair' * runs.has_repairs}."
        case "ageing" if lead.process.drift:
            return "Getting worse: failures come ever faster as the years go by, whatever an asset's age."
        case "ageing":
            return "Getting worse: the risk builds up from repair to repair, since a repair does not fully renew."
        case "improving":
            return "Getting better: the risk falls from repair to repair."
    return "Mixed pattern: the risk neither rises nor falls steadily."


def _action(pattern: Pattern, lead: Candidate, has_repairs: bool) -> str:
    if pattern == "ageing" and lead.process.drift:
        return "Renewals have not reset it. Look at what has changed in the duty, the upkeep or the reporting."
    if pattern == "early" and has_repairs:
        return "Replacing on a schedule would make things worse. Look at repair quality, and at repeated orders."
    return _ACTIONS[pattern]


def _doubted(judgement: Judgement, evidence: Evidence, difference: Difference | None) -> tuple[str, str]:
    """Why it is not sure, and what would settle it."""
    runs, chances = evidence.runs, evidence.chances
    count, leaning = runs.data.failures, LEANINGS[judgement.pattern]
    failures, rival = _failures(evidence), LEANINGS[judgement.rival or "unclear"]
    more = _more_failures(judgement.needed - count, runs)
    match judgement.doubt:
        case "few" if judgement.pattern == "unclear":
            return f"{failures} cannot show whether age matters", more
        case "few":
            return f"the {failures} lean towards {leaning}, but are too few", more
        case "ages":
            lean = "" if judgement.pattern == "unclear" else f", though they lean towards {leaning}"
            why = f"the ages of the {failures} are too alike to settle a model{lean}"
            return why, "Failures at known and different ages would settle it."
        case "no-trend-yet":
            return f"the {failures} look random, but could hide an effect of age", more
        case "rival" if sum(chances.get(each, 0.0) for each in _RISING) > _MOSTLY and judgement.rival in _RISING:
            return f"the risk rises with age, but the {failures} cannot show whether a repair renews", more
        case "rival" if judgement.pattern == "unclear":
            return f"the {failures} fit several patterns about equally well", more
        case "rival":
            return f"the {failures} lean towards {leaning}, but may also mean {rival}", more
        case "follow-ups":
            settle = "See whether the orders that come soon after a failure tell of the same breakdown."
            return f"the failures lean towards {leaning}, but follow-up orders would look the same", settle
        case "retired":
            settle = "See whether the assets that have long been quiet are still in service."
            return (
                f"the failures lean towards {leaning}, but assets that left without a record would look the same",
                settle,
            )
        case "mixture" if difference:
            why = f"taken together the failures look like {leaning}, but they differ by {shown(difference.column)}"
            return why, f"A split by {shown(difference.column)} would settle it."
        case "drifts":
            settle = "Find out what changed and when, and keep to the time since then."
            return f"the failures lean towards {leaning}, but their rate also drifts over the years", settle
    settle = "More models may settle it, or a finer split if the group mixes kinds of failure."
    return f"the failures lean towards {leaning}, but no model tried follows them well", settle


def _failures(evidence: Evidence) -> str:
    return formatting.counted(evidence.runs.data.failures, "breakdown" if evidence.follow_up_window else "failure")


def _more_failures(more: int, runs: Runs) -> str:
    more = max(more, runs.data.failures // 3, 5)
    more = int(float(f"{more:.{1 if more < 100 else 2}g}"))
    text = f"Roughly {more:,} more failures could settle it"
    if not (runs.is_log and runs.data.unit) or not (running := int(runs.running.sum())):
        return f"{text}."
    wait = more * float(runs.watched @ runs.data.count) / runs.data.failures / running
    if wait > 2 * np.ptp(np.append(runs.started, runs.started + runs.length)):
        return f"{text}, which this log alone will not give soon."
    return f"{text}: {formatting.age(float(f'{wait:.2g}'), runs.data.unit)} more of this log, at its rate so far."


def _basis(evidence: Evidence, lead: Candidate) -> str:
    params = lead.found.fit.params
    figures = ", ".join(f"{name} {formatting.number(params[name], 3)}" for name in ("shape", "q") if params.get(name))
    name = f"{lead.found.scheme.phrase}{f'; {figures}' if figures else ''}"
    return f"It rests on {_failures(evidence)} ({name})."


def _rate(runs: Runs, confidence: float) -> str:
    """What even a few failures give: exact Poisson bounds on a constant rate."""
    data = runs.data
    time, count = float(runs.watched @ data.count), data.failures
    if not 0 < time < math.inf or data.has_intervals:
        return ""

    def at(gap: float) -> str:
        return formatting.age(gap, data.unit)

    level = formatting.percent(confidence, 4)
    if not count:
        least = at(time / -math.log1p(-confidence))
        return f"With no failure in {at(time)} of running, a constant rate has an MTBF of at least {least} ({level})."
    high, low = time / special.gammaincinv([count, count + 1], [(1 - confidence) / 2, (1 + confidence) / 2])
    ends = f"{level} bounds at a constant rate: {formatting.number(low, 3)} to {at(high)}"
    return f"The MTBF so far is {at(time / count)} ({ends})."
