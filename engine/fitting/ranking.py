"""Puts fits in order, and picks the one to recommend."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from engine.fitting.fit import Fit

AS_GOOD = 2.0  # a difference in AICc that the data cannot tell apart


@dataclass(frozen=True)
class Standing:
    """How far a fit is behind the best, and its Akaike weight. Only likelihood fits have them."""

    delta: float | None = None
    weight: float | None = None


def criterion_name(fits: Sequence[Fit]) -> str:
    """The attribute by which these fits are ranked."""
    if fits and fits[0].method != "mle":
        return "sse" if fits[0].method == "lsq" else "r2"
    return "aicc" if any(fit.aicc is not None for fit in fits) else "aic"


def score(fit: Fit, criterion: str) -> float:
    """Lower is better; infinite where the fit has none."""
    value: float | None = getattr(fit, criterion)
    return math.inf if value is None else -value if criterion == "r2" else value


def ranked(fits: Iterable[Fit]) -> list[Fit]:
    fits = list(fits)
    criterion = criterion_name(fits)

    def place(fit: Fit) -> tuple[bool, float, float, bool, bool]:
        # Rounding lets equal fits fall back on their status, then on which is the original spelling of a model.
        own, fallback = (float(f"{score(fit, name):.8g}") for name in (criterion, "aic"))
        return fit.distribution is None, own, fallback, fit.status != "ok", bool(fit.model.same_as)

    return sorted(fits, key=place)


def recommend(fits: Sequence[Fit]) -> Fit | None:
    """The `ok` fit with the fewest parameters among those about as good as the best `ok` one."""
    return min(as_good_as_best(fits), key=lambda fit: fit.free_parameters, default=None)


def as_good_as_best(fits: Sequence[Fit]) -> list[Fit]:
    sound = ranked(fit for fit in fits if fit.status == "ok")
    criterion = criterion_name(sound)
    margin = AS_GOOD if criterion in ("aic", "aicc") else 0.0
    return [fit for fit in sound if score(fit, criterion) <= score(sound[0], criterion) + margin]


def standings(fits: Sequence[Fit]) -> dict[str, Standing]:
    """By model id. A model that repeats another in the list shows that one's weight, but is not counted twice."""
    criterion = criterion_name(fits)
    scores = {fit.model.id: score(fit, criterion) for fit in fits if criterion in ("aic", "aicc")}
    best = min(scores.values(), default=math.inf)
    deltas = {model: value - best for model, value in scores.items() if value < math.inf}
    twins = {
        fit.model.id for fit in fits if abs(scores.get(fit.model.same_as, math.inf) - score(fit, criterion)) < 1e-3
    }
    total = sum(math.exp(-delta / 2) for model, delta in deltas.items() if model not in twins)
    found = {model: Standing(delta, math.exp(-delta / 2) / total) for model, delta in deltas.items()}
    return {fit.model.id: found.get(fit.model.id, Standing()) for fit in fits}
