"""What a finding allowed for, and what differs within its group. Each note offers the reading that would cure it."""

from collections.abc import Iterator, Sequence

from engine.analysis.verdicts.finding_words import LEANINGS
from engine.base import formatting
from engine.base.notes import Cure, Note
from engine.base.text import listed, shown
from engine.reading.recipes.options import typed_values
from engine.repairs.finding import Finding
from engine.repairs.weighing.cases import Weighing
from engine.repairs.weighing.differences import Difference
from engine.repairs.weighing.evidence import Evidence
from engine.repairs.weighing.judgement import Judgement, leading

_MOST_NAMED, _MOST_RETIRED = 5, 20  # in a sentence, and in a flag
_END_SILENT = Cure("end each asset at its last record", "until", "last")


def notes_on(
    finding: Finding,
    judgement: Judgement,
    weighing: Weighing,
    difference: Difference | None,
    parts: str,
    log_stops: bool,
) -> Iterator[Note]:
    evidence = finding.evidence
    assert evidence
    otherwise = _as_read(finding, weighing)
    if evidence.follow_up_window or judgement.doubt == "follow-ups":
        yield _repeats(evidence, otherwise)
        otherwise = ""
    if evidence.silent:
        yield _silent(evidence, otherwise, log_stops)
        otherwise = ""
    if judgement.doubt == "retired" and weighing.at_worst:
        names, cure = _retiring([name for name in weighing.at_worst.silent if name not in evidence.silent])
        text = f"Nothing has been recorded of {names} for a long time. If no longer in service, {cure.action}."
        yield Note("perhaps-retired", text, warning=True, cures=(cure,))
    if evidence.allowed.starts_late:
        text = (
            "The log holds renewals from long before its first failure, so the finding takes failures to be recorded "
            f"only from then on.{otherwise} The life models count that time as free of failures."
        )
        yield Note("failures-start-late", text, warning=True)
        otherwise = ""
    if (step := evidence.allowed.step) > evidence.follow_up_window / 4 and not evidence.allowed.record.resolution:
        cure = Cure("read each age as an interval", "resolution", f"{step:g}")
        text = (
            f"The ages are rounded to {formatting.age(step, evidence.runs.data.unit)}, and the finding allows for that."
            f"{otherwise} For the life models to do so too, {cure.action}."
        )
        yield Note("rounded-times", text, warning=bool(otherwise), cures=(cure,))
    if difference:
        yield _split(difference)
    if finding.assets_differ:
        yield _unlike(finding, parts)
    if judgement.doubt == "strays":
        text = "Even the best model tried strays from the data. Treat all figures as rough."
        yield Note("poor-fit", text, warning=True)
    if len(evidence.fitted) < len(evidence.runs):
        some = f"{len(evidence.fitted):,} of the {len(evidence.runs):,} lives"
        text = f"For the finding, the models were fitted to {some}, taken evenly from all."
        yield Note("processes-sampled", text)


def _as_read(finding: Finding, weighing: Weighing) -> str:
    if weighing.allowed.is_as_read or weighing.as_read is None or finding.pattern == "unclear":
        return ""
    pattern = leading(weighing.as_read)[0]
    return "" if pattern == finding.pattern else f" As read, the lives would suggest {LEANINGS[pattern]}."


def _repeats(evidence: Evidence, otherwise: str) -> Note:
    cluster, data = evidence.allowed.cluster, evidence.as_read.data
    assert cluster
    window = formatting.age(cluster.window, data.unit)
    cure = Cure(f"merge orders within {window}", "merge", f"{cluster.window:.15g}")
    counted = f" The finding counts each breakdown once.{otherwise}" if cluster.is_clear else ""
    text = (
        f"{cluster.orders:,} of the {data.failures:,} failures come within {window} of the last. They are follow-up "
        f"orders, or else repairs that failed.{counted} If they are follow-ups, {cure.action}."
    )
    return Note("repeats", text, warning=True, cures=(cure,))


def _silent(evidence: Evidence, otherwise: str, log_stops: bool) -> Note:
    """Where the whole log all but stops, the silence of an asset is no sign that it was retired."""
    (names, cure), their = _retiring(evidence.silent), "its" if len(evidence.silent) == 1 else "their"
    allowance = f"takes {names} as retired, since {their} records stop so early"
    if log_stops:
        allowance, cure = f"leaves out the time after the last record of {names}", _END_SILENT
    text = f"The finding {allowance}.{otherwise} For the life models to do so too, {cure.action}."
    return Note("silent-allowed", text, warning=True, cures=(cure,))


def _retiring(assets: Sequence[str]) -> tuple[str, Cure]:
    names, typed = listed((shown(name or "the asset") for name in assets), _MOST_NAMED), typed_values(assets, ",")
    if not all(assets) or len(assets) > _MOST_RETIRED or "=" in typed:
        return names, _END_SILENT
    return names, Cure(f"mark {'it' if len(assets) == 1 else 'them'} as retired", "retired", typed)


def _split(difference: Difference) -> Note:
    cure = Cure(f"split by {difference.column}", "by", difference.column)
    how = f"{shown(difference.worst)} fails most for its time in service, and {shown(difference.best)} least"
    if difference.in_pattern:
        how = "their risks run differently with age"
    text = f"The values of {shown(difference.column)} differ: {how}. To see each by itself, {cure.action}."
    return Note("groups-differ", text, warning=True, cures=(cure,))


def _unlike(finding: Finding, parts: str) -> Note:
    text = f"Some {parts} fail more often than others, beyond chance{'; the finding allows for that' * finding.sure}."
    if names := finding.standouts:
        text += f" {listed(map(shown, names), _MOST_NAMED)} {'stands' if len(names) == 1 else 'stand'} out."
    return Note("assets-differ", text)
