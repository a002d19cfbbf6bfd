"""The result in plain words: the finding, the life model that fits best, and how far to trust each."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from engine.analysis.fits.assessment import Assessment
from engine.analysis.verdicts.finding_words import LEANINGS
from engine.base import formatting
from engine.base.notes import Note
from engine.data.lifedata import LifeData
from engine.fitting.ranking import criterion_name, score
from engine.repairs.finding import Finding

_CLEARLY_WORSE = 6.0  # in AICc
# What would change the finding comes first, then what bears on the life models.
_URGENCY = (
    "repeats",
    "silent-allowed",
    "perhaps-retired",
    "groups-differ",
    "rounded-times",
    "pooled-lives",
    "poor-fit",
    "trend",
)


@dataclass(frozen=True)
class Verdict:
    headline: str
    basis: str = ""  # what it rests on, and which model fits best
    action: str = ""  # what to do, or else what would settle it
    cautions: tuple[Note, ...] = ()

    def __str__(self) -> str:
        return " ".join(filter(None, (self.headline, self.basis)))


def verdict_on(
    finding: Finding | None,
    ranking: Sequence[Assessment],
    best: Sequence[Assessment],
    data: LifeData,
    notes: Sequence[Note],
) -> Verdict:
    """`best` holds the models that fit about as well as any, with the recommended one first."""
    if finding is None:
        return Verdict("There are no lives to fit." if not data.units else "")
    cautions = {note.code: note for note in notes if note.warning}
    if data.only_rate:
        on_models = ""
    elif not best:
        on_models = _without_model(ranking, data)
    else:
        on_models = _basis(ranking, best[0])
        cautions |= {note.code: note for note in _cautions(finding, ranking, best[0])}
        if finding.evidence and finding.evidence.runs.is_log:
            is_aside = _pooling(finding) or finding.evidence.follow_up_window
            on_models = "" if is_aside else f"Of the life models, {on_models}"
    basis = " ".join(filter(None, (finding.basis, on_models)))
    ordered = sorted(cautions.values(), key=lambda note: (*_URGENCY, note.code).index(note.code))
    return Verdict(finding.headline, basis, finding.action or finding.settle, tuple(ordered))


def in_line_with(finding: Finding, note: Note) -> Note:
    """The trend test looks at one thing, and by itself raises a false alarm in one log of twenty."""
    if note.code != "trend" or not note.warning or finding.pattern == "unclear":
        return note
    if finding.pattern in ("ageing", "improving"):
        return replace(note, warning=not finding.sure)
    text = "Laplace's test by itself sees a trend over time, but weighed with all the rest, the log is better explained"
    return Note("trend", f"{text} by {LEANINGS[finding.pattern]}.")


def _cautions(finding: Finding, ranking: Sequence[Assessment], chosen: Assessment) -> Iterator[Note]:
    name = chosen.model.name
    if pooling := _pooling(finding):
        text = f"The Weibull and the other life models take all times between failures as one sample, as if {pooling}."
        text += " Their curves and figures can mislead."
        yield Note("pooled-lives", text, warning=True)
    elif chosen.fits_badly:
        why = "its curve strays too far from the data"
        if chosen.test.decisive:
            why = f"the test of fit rejects it ({_evidence(*chosen.test.decisive)})"
        text = f"{name} still fits badly: {why}. Treat its figures as rough; try more models, or split the data."
        yield Note("poor-fit", text, warning=True)
    yield from (note for note in chosen.notes if note.warning)
    if chosen.fit.fixed:
        text = f"The pattern may only reflect what you fixed: {formatting.parameters(chosen.fit.fixed)}."
        yield Note("assumed-pattern", text, warning=bool(chosen.fit.free_parameters))
    elif not pooling and _differs(finding, chosen):
        text = f"{name}'s own curve has another shape, which the evidence of all the models does not bear out."
        yield Note("shape-uncertain", text, warning=True)
    if leader := _far_better(ranking, chosen):
        simpler = leader.fit.collapsed_to
        how = f"as {simpler.name}, which is worth trying" if simpler else "only at a limit of its parameters"
        yield Note("better-at-limit", f"{leader.model.name} fits clearly better than {name}, but {how}.", warning=True)


def _pooling(finding: Finding) -> str:
    """What the life models assume, and the finding denies."""
    worn = finding.pattern in ("ageing", "improving")
    return " and ".join(["all failed alike"] * finding.assets_differ + ["each repair were a renewal"] * worn)


def _differs(finding: Finding, chosen: Assessment) -> bool:
    """Where the lives were read otherwise for the finding, a note of its own says so."""
    if not (finding.sure and chosen.pattern and finding.evidence and finding.evidence.allowed.is_as_read):
        return False
    return chosen.pattern.as_finding != finding.pattern


def _far_better(ranking: Sequence[Assessment], chosen: Assessment) -> Assessment | None:
    """A fit that ranks well ahead, but is at a limit and so cannot be recommended."""
    criterion, leader = criterion_name([each.fit for each in ranking]), ranking[0]
    margin = _CLEARLY_WORSE if criterion in ("aic", "aicc") else 0.0
    is_ahead = score(leader.fit, criterion) + margin < score(chosen.fit, criterion)
    return leader if leader.fit.status == "boundary" and is_ahead else None


def _basis(ranking: Sequence[Assessment], chosen: Assessment) -> str:
    name, tried = chosen.model.name, len(ranking)
    criterion = criterion_name([each.fit for each in ranking])
    leader = next(each for each in ranking if each.fit.status == "ok")
    if not chosen.fit.free_parameters:
        text = f"{name} has the parameters that you fixed."
    elif tried == 1:
        text = f"{name} is the only model tried."
    elif sum(each.fit.status == "ok" for each in ranking) == 1:
        text = f"{name} is the only one of the {tried} tried that has a sound fit."
    elif leader is not chosen:
        text = f"{name} is the simplest model that fits about as well as the best of the {tried} tried."
    elif score(ranking[0].fit, criterion) < score(chosen.fit, criterion):
        text = f"{name} is the best sound fit of the {tried} tried."
    else:
        text = f"{name} fits best of the {tried} tried."
    if chosen.test.decisive and not chosen.fits_badly:
        text += f" It passes the test of fit ({_evidence(*chosen.test.decisive)})."
    return text


def _evidence(test: str, p: float) -> str:
    return f"{test}, p = {formatting.number(p, 2)}"


def _without_model(ranking: Sequence[Assessment], data: LifeData) -> str:
    if weibayes := next((note for each in ranking for note in each.notes if note.code == "weibayes"), None):
        return weibayes.text
    if not ranking:
        return "No model is chosen." * bool(data.units)
    if not data.failures:
        return "If you know the Weibull shape from experience, fix it to get a lower bound on the life (Weibayes)."
    if all(any(note.code == "too-little-data" for note in each.notes) for each in ranking):
        return f"{formatting.counted(data.failures, 'failure')} cannot settle these models."
    if simpler := next((each.fit.collapsed_to for each in ranking if each.fit.collapsed_to), None):
        return f"No model has a sound fit of its own. The best becomes {simpler.name}: try that one."
    reason = next((f" {ranking[0].model.name}: {note.text}" for note in ranking[0].notes if note.warning), "")
    return f"No model has a sound fit to these lives.{reason}"
