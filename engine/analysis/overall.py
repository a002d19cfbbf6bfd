"""The verdict on several groups at once: who the bad actors are, and how each fails."""

from engine import formatting
from engine.analysis.verdict import Verdict
from engine.analysis.whole import Analysis
from engine.notes import Note
from engine.reading.text import listed

_MOST_NAMED = 4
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
        pattern = group.recommended.pattern if group.recommended else None
        name = "No fit" if pattern is None else "Not clear" if pattern.is_unclear else pattern.name
        patterns.setdefault(name, []).append(group.name)
    basis = " ".join(f"{pattern}: {listed(names, _MOST_NAMED)}." for pattern, names in patterns.items())

    modes = analysis.modes
    cautions = [
        Note(code, f"{doubt} for {listed(names, _MOST_NAMED)}.", warning=True)
        for code, doubt in _DOUBTS.items()
        if (names := [group.name for group in groups if any(note.code == code for note in group.verdict.cautions)])
    ]
    return Verdict(headline, basis, modes.sentence if modes else "", (*cautions, *(modes.notes if modes else ())))
