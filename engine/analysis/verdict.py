"""The result in plain words: how the equipment fails, which model says so, and how far to trust it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from engine.analysis.assessment import Assessment
from engine.analysis.pattern import Pattern
from engine.base import formatting
from engine.base.notes import Note
from engine.base.text import listed
from engine.data.lifedata import LifeData
from engine.fitting.ranking import criterion_name, recommend, score
from engine.models.shape import ShapeName

_ACTIONS: dict[ShapeName, str] = {
    "constant": "Replacing on a schedule will not help. Rely on condition monitoring and spares.",
    "increasing": "Planned replacement can pay, if a failure costs enough more than a planned stop.",
    "decreasing": (
        "Replacing on a schedule would make things worse. Look at installation, repair quality and start-up."
    ),
    "bathtub": "Look at installation and start-up, and consider replacing before wear-out.",
    "hump": "Units that pass the peak grow safer, so replacing old ones seldom pays. Look for a weak sub-population.",
    "complex": "Several causes or populations are probably mixed. Split the data by failure mode or component.",
}
_LEANINGS: dict[ShapeName, str] = {
    "increasing": "wear-out",
    "decreasing": "early failures",
    "bathtub": "a bathtub",
    "hump": "a hump",
    "complex": "a mixed pattern",
}
_DOUBTS = ("assumed-pattern", "few-failures", "narrow-part", "shape-uncertain")
_CLEARLY_WORSE = 6.0  # in AICc


@dataclass(frozen=True)
class Verdict:
    headline: str
    basis: str = ""  # which model, and how it compares
    action: str = ""
    cautions: tuple[Note, ...] = ()
    pattern: Pattern | None = None  # the one that the headline speaks of

    def __str__(self) -> str:
        return " ".join(filter(None, (self.headline, self.basis)))


def verdict_on(ranking: Sequence[Assessment], best: Sequence[Assessment], data: LifeData) -> Verdict:
    """`best` holds the models that fit about as well as any, with the recommended one first."""
    if not best or not best[0].pattern:
        return _no_verdict(ranking, data)
    chosen, pattern = best[0], best[0].pattern
    cautions = tuple(_cautions(ranking, best, pattern))
    if not chosen.fit.free_parameters:
        basis = f"This follows from the {chosen.model.name} parameters that you fixed."
        return Verdict(describe(pattern, data), basis, "", cautions, pattern)
    basis = _basis(ranking, chosen)
    if (steadier := _steadier(ranking, chosen)) and steadier.pattern:
        pattern = steadier.pattern
        basis += f" But that may be chance, so this pattern is the one of the next best, {steadier.model.name}."
    if (leader := _far_better(ranking, chosen)) and leader.pattern and leader.pattern.shape != pattern.shape:
        headline = f"No clear pattern: only a model at its limit follows these data.{_leaning(leader.pattern)}"
        return Verdict(headline, basis, "", cautions, replace(leader.pattern, is_unclear=True))
    if pattern.is_unclear and chosen.fits_badly:
        headline = "No clear pattern: even the best model tried does not follow these data."
        return Verdict(headline, basis, "", cautions, pattern)
    if pattern.is_unclear:
        failures = formatting.counted(data.failures, "failure")
        headline = f"No clear pattern: {'these ' * (data.failures > 1)}{failures} cannot show whether age matters."
        action = "Do not plan on either random failures or ageing yet."
        return Verdict(headline + _leaning(pattern), basis, action, cautions, pattern)
    headline = describe(pattern, data)
    if any(note.code in _DOUBTS for note in cautions):
        return Verdict(f"Perhaps {headline[0].lower()}{headline[1:]}", basis, "", cautions, pattern)
    return Verdict(headline, basis, _ACTIONS[pattern.shape], cautions, pattern)


def _steadier(ranking: Sequence[Assessment], chosen: Assessment) -> Assessment | None:
    """If the chosen fit wins by a steep part on a few failures, the one to recommend among those that have none."""
    plain = {each.fit: each for each in ranking if all(note.code != "narrow-part" for note in each.notes)}
    other = recommend(list(plain))
    return plain[other] if other and chosen.fit not in plain else None


def _far_better(ranking: Sequence[Assessment], chosen: Assessment) -> Assessment | None:
    """A fit that ranks well ahead, but is at a limit and so cannot be recommended."""
    criterion, leader = criterion_name([each.fit for each in ranking]), ranking[0]
    margin = _CLEARLY_WORSE if criterion in ("aic", "aicc") else 0.0
    is_ahead = score(leader.fit, criterion) + margin < score(chosen.fit, criterion)
    return leader if leader.fit.status == "boundary" and is_ahead else None


def _rivals(ranking: Sequence[Assessment], best: Sequence[Assessment]) -> Sequence[Assessment]:
    """Among many models some wavy one will win by chance, so it has to win clearly."""
    chosen, criterion = best[0], criterion_name([each.fit for each in ranking])
    if not (chosen.pattern and chosen.pattern.shape == "complex" and criterion in ("aic", "aicc")):
        return best[1:]
    limit = score(chosen.fit, criterion) + _CLEARLY_WORSE
    return [each for each in ranking if each.fit.status == "ok" and score(each.fit, criterion) <= limit]


def _leaning(pattern: Pattern) -> str:
    return f" They lean towards {_LEANINGS[pattern.shape]}." if pattern.shape in _LEANINGS else ""


def describe(pattern: Pattern, data: LifeData) -> str:
    def at(age: float | None) -> str:
        return formatting.age(age, data.unit)

    early, worn = (
        age if age and age <= data.oldest else None for age in (pattern.phases.early_end, pattern.phases.wear_out_start)
    )
    match pattern.shape:
        case "constant":
            return "Random failures: age has no clear effect on the risk."
        case "decreasing":
            return "Early failures: units die young, and the risk falls with age."
        case "increasing":
            return f"Wear-out: the risk rises with age{f', markedly from about {at(worn)}' if worn else ''}."
        case "bathtub" if early and worn:
            return f"Bathtub-shaped: early failures fade by {at(early)}, and wear-out starts near {at(worn)}."
        case "bathtub":
            return f"Bathtub-shaped: the risk falls until about {at(pattern.turn)}, and then rises."
        case "hump":
            return f"Hump-shaped: the risk rises until about {at(pattern.turn)}, and then falls."
    return "Mixed pattern: the risk rises and falls more than once."


def _basis(ranking: Sequence[Assessment], chosen: Assessment) -> str:
    name, tried = chosen.model.name, len(ranking)
    criterion = criterion_name([each.fit for each in ranking])
    leader = next(each for each in ranking if each.fit.status == "ok")
    if tried == 1:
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


def _cautions(ranking: Sequence[Assessment], best: Sequence[Assessment], pattern: Pattern) -> Iterator[Note]:
    chosen, name = best[0], best[0].model.name
    if chosen.fits_badly:
        why = "its curve strays too far from the data"
        if chosen.test.decisive:
            why = f"the test of fit rejects it ({_evidence(*chosen.test.decisive)})"
        text = f"{name} still fits badly: {why}. Treat its figures as rough; try more models, or split the data."
        yield Note("poor-fit", text, warning=True)
    yield from (note for note in chosen.notes if note.warning)
    if chosen.fit.fixed and chosen.fit.free_parameters:
        text = f"The pattern may only reflect what you fixed: {formatting.parameters(chosen.fit.fixed)}."
        yield Note("assumed-pattern", text, warning=True)
    elif chosen.fit.free_parameters and all(each.model.shapes == pattern.shape for each in ranking):
        text = f"{name} can show only this pattern, whatever the data. Try the Weibull too."
        yield Note("assumed-pattern", text, warning=True)
    if pattern.is_half_a_tub:
        wall = "early failures" if pattern.shape == "increasing" else "wear-out"
        yield Note("half-a-tub", f"The fitted hazard is a bathtub, but its {wall} could be chance.")
    if others := [each for each in _rivals(ranking, best) if each.pattern and each.pattern.shape != pattern.shape]:
        named = listed((f"{each.model.name} ({each.pattern.name.lower()})" for each in others if each.pattern), 3)
        yield Note("shape-uncertain", f"Another pattern fits nearly as well: {named}.", warning=True)
    if leader := _far_better(ranking, chosen):
        simpler = leader.fit.collapsed_to
        how = f"as {simpler.name}, which is worth trying" if simpler else "only at a limit of its parameters"
        yield Note("better-at-limit", f"{leader.model.name} fits clearly better than {name}, but {how}.", warning=True)


def _no_verdict(ranking: Sequence[Assessment], data: LifeData) -> Verdict:
    if weibayes := next((note for each in ranking for note in each.notes if note.code == "weibayes"), None):
        return Verdict("Too few failures for a fit, but there is a lower bound.", weibayes.text)
    if not data.units:
        return Verdict("There are no lives to fit.")
    if not ranking:
        return Verdict("No model is chosen.")
    if not data.failures:
        action = "If you know the Weibull shape from experience, fix it to get a lower bound on the life (Weibayes)."
        return Verdict("No unit has failed, so no model can be fitted.", action)
    if all(any(note.code == "too-little-data" for note in each.notes) for each in ranking):
        return Verdict(f"Too little data: {formatting.counted(data.failures, 'failure')} cannot settle these models.")
    if simpler := next((each.fit.collapsed_to for each in ranking if each.fit.collapsed_to), None):
        return Verdict("No model has a sound fit of its own.", f"The best collapses to {simpler.name}: try that one.")
    reason = next((note.text for note in ranking[0].notes if note.warning), "")
    return Verdict("No model has a sound fit to these lives.", f"{ranking[0].model.name}: {reason}" if reason else "")
