"""The verdict on several groups at once: who the bad actors are, and how each fails."""

from engine.analysis.analysis import Analysis
from engine.analysis.factor_surveys import COMPARISON
from engine.analysis.site.site import Site
from engine.analysis.site.wording import site_headline
from engine.analysis.verdicts.verdict import Verdict
from engine.base import formatting
from engine.base.notes import Note
from engine.base.text import listed
from engine.data.groups import BLANK, NAMELESS, NO_MODE
from engine.repairs.weighing.patterns import NAMES, Pattern

_MOST_NAMED = 4
_DOUBTS = {
    "repeats": "The log seems to hold follow-up orders",
    "poor-fit": "Even the best model fits badly",
    "groups-differ": "Unlike parts are taken together",
}


def overall_verdict(analysis: Analysis) -> Verdict:
    groups = analysis.worst_first
    if not (failures := sum(group.failures for group in groups)):
        return Verdict("No unit has failed, so no model can be fitted.")
    named = [group for group in groups if group.name not in NAMELESS] or groups
    most = max(group.failures for group in named)
    worst = [group.name for group in named if group.failures == most]
    part = f"{most:,} of {formatting.counted(failures, 'failure')}, or {formatting.percent(most / failures, 2)}"
    headline = f"Most failures: {listed(worst, 3)}, {'each ' * (len(worst) > 1)}with {part}."
    if (site := Site.of(analysis)) and site.is_split:
        headline = site_headline(site)

    patterns: dict[Pattern, list[str]] = {}
    for group in groups:
        finding = group.finding
        patterns.setdefault(finding.pattern if finding and finding.sure else "unclear", []).append(group.name)
    basis = " ".join(_sentence(each, patterns[each]) for each in sorted(patterns, key=lambda each: each == "unclear"))

    modes, compared = analysis.modes, analysis.surveyed(COMPARISON)
    cautions = [
        *groups[0].group.notes,
        *(
            Note(
                "unlabelled",
                f"{each.failures:,} of the failures have no {analysis.by}, and are grouped as {each.name}.",
                True,
            )
            for each in groups
            if each.name in (BLANK, NO_MODE) and each.failures
        ),
        *(
            Note(code, f"{doubt} for {listed(names, _MOST_NAMED)}.", warning=True)
            for code, doubt in _DOUBTS.items()
            if (names := [group.name for group in groups if any(note.code == code for note in group.verdict.cautions)])
        ),
        *(modes.notes if modes else ()),
        *(note for note in (compared.notes if compared else ()) if note.warning),
    ]
    if compared and analysis.history is None and analysis.by not in ("asset", "mode"):
        # How many of a table's units failed says more of how long they were run than of how good they are.
        headline, compared = compared.sentence, None
    unassigned = (note.text for note in groups[0].group.notes if not note.warning)
    basis = " ".join([*([compared.sentence] if compared else []), basis, *unassigned])
    return Verdict(headline, basis, modes.sentence if modes else "", tuple(cautions))


def _sentence(pattern: Pattern, names: list[str]) -> str:
    only_counted = pattern == "unclear" and len(names) > 2
    return (
        f"{NAMES[pattern]}: {formatting.counted(len(names), 'group') if only_counted else listed(names, _MOST_NAMED)}."
    )
