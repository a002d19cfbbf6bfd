"""The verdict on several groups at once: who the bad actors are, and how each fails."""

from engine.analysis.pipeline import Analysis
from engine.analysis.verdict import Verdict
from engine.base import formatting
from engine.base.notes import Note
from engine.base.text import listed
from engine.data.groups import BLANK, NO_MODE

_MOST_NAMED = 4
_NO_FIT, _UNCLEAR = "No fit", "No clear pattern"
_DOUBTS = {"poor-fit": "Even the best model fits badly", "trend": "Repairs are not as good as new"}


def overall_verdict(analysis: Analysis) -> Verdict:
    groups, failures = analysis.worst_first, analysis.data.failures
    if not failures:
        return Verdict("No unit has failed, so no model can be fitted.")
    most = groups[0].data.failures
    worst = [group.name for group in groups if group.data.failures == most]
    part = f"{most:,} of {formatting.counted(failures, 'failure')}, or {formatting.percent(most / failures, 2)}"
    headline = f"Most failures: {listed(worst, 3)}, {'each ' * (len(worst) > 1)}with {part}."

    patterns: dict[str, list[str]] = {}
    for group in groups:
        pattern = group.verdict.pattern
        name = _NO_FIT if pattern is None else _UNCLEAR if pattern.is_unclear else pattern.name
        patterns.setdefault(name, []).append(group.name)
    basis = " ".join(_sentence(pattern, names) for pattern, names in patterns.items())

    modes, unnamed = analysis.modes, groups[-1].data.failures if groups[-1].name in (BLANK, NO_MODE) else 0
    cautions = [
        Note(code, f"{doubt} for {listed(names, _MOST_NAMED)}.", warning=True)
        for code, doubt in _DOUBTS.items()
        if (names := [group.name for group in groups if any(note.code == code for note in group.verdict.cautions)])
    ]
    if unnamed:
        text = f"{unnamed:,} of the failures have no {analysis.by}, and are grouped as {groups[-1].name}."
        cautions.insert(0, Note("unlabelled", text, warning=True))
    return Verdict(headline, basis, modes.sentence if modes else "", (*cautions, *(modes.notes if modes else ())))


def _sentence(pattern: str, names: list[str]) -> str:
    only_counted = pattern in (_NO_FIT, _UNCLEAR) and len(names) > 2
    return f"{pattern}: {formatting.counted(len(names), 'group') if only_counted else listed(names, _MOST_NAMED)}."
