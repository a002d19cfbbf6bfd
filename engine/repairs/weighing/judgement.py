"""Which pattern leads, whether that is sure, and if not, why not."""

import math
from dataclasses import dataclass
from typing import Literal

from engine.repairs.schemes import POWER_LAW, RENEWAL
from engine.repairs.weighing.checking import drifts, strays
from engine.repairs.weighing.differences import Difference
from engine.repairs.weighing.evidence import Candidate, Evidence
from engine.repairs.weighing.patterns import Pattern

SURE, LEADS = 0.9, 0.5  # shares of the evidence
FEWEST, FEWEST_FOR_RANDOM = 10, 30  # failures
RANDOM_WITHIN = 1.6  # the Weibull shape's 95 % bounds, and their inverses, must stay below this
_SHORT_LOG, _SURE_IF_SHORT, _RANDOM_IF_SHORT = 60, 0.98, 0.8  # failures, and shares of the evidence
_FEWEST_TO_LEAN = 3
_NORMAL_SCORE = 1.96
_MOST_FORESEEN = 4  # times the failures so far

Doubt = Literal[
    "few", "rival", "no-trend-yet", "ages", "strays", "drifts", "follow-ups", "retired", "mixture", "assumed"
]


@dataclass(frozen=True)
class Judgement:
    pattern: Pattern
    doubt: Doubt | None = None
    rival: Pattern | None = None  # the next likeliest
    needed: int = 0  # roughly the failures in all that would settle it, where more would

    @property
    def sure(self) -> bool:
        return self.doubt is None


def leading(evidence: Evidence) -> tuple[Pattern, float, float]:
    """The pattern, with its share of the evidence after Occam's razor and before it."""
    plain, chances = evidence.plain_chances, evidence.chances
    first = next(iter(plain))
    kin: tuple[Pattern, ...] = (first,)
    # A bathtub whose early wall is in doubt still wears out.
    if first == "wear-out" or (first == "bathtub" and plain[first] < SURE and "wear-out" in plain):
        kin = ("wear-out", "bathtub")
    share = sum(plain.get(each, 0.0) for each in kin)
    if first == "bathtub" and share < SURE:
        kin, share = (first,), plain[first]
    return kin[0], share, sum(chances.get(each, 0.0) for each in kin)


def speaking_for(evidence: Evidence, pattern: Pattern) -> Candidate:
    """The candidate that gives a pattern most of its weight."""
    return max(evidence.candidates, key=lambda each: each.weight * each.shares.get(pattern, 0.0))


def judged(evidence: Evidence, at_worst: Evidence | None, difference: Difference | None) -> Judgement:
    failures, (pattern, plain, share) = evidence.runs.data.failures, leading(evidence)
    same = ("wear-out", "bathtub") if pattern == "wear-out" else (pattern,)
    rival = next((each for each in evidence.chances if each not in same), None)
    for_random = _needed_for_random(evidence) if pattern == "random" else 0
    if failures < FEWEST:
        leans = failures >= _FEWEST_TO_LEAN and share >= LEADS and pattern != "random"
        needed = FEWEST + (FEWEST if leans else FEWEST_FOR_RANDOM)
        return Judgement(pattern if leans else "unclear", "few", rival, needed)
    if for_random is None or evidence.candidates[0].found.fit.status != "ok":
        return Judgement("unclear" if for_random is None else pattern, "ages")
    if difference and (difference.in_pattern or not (evidence.best.spread or pattern in ("wear-out", "ageing"))):
        return Judgement(pattern, "mixture")
    if at_worst and ((other := leading(at_worst))[0] != pattern or other[1] < SURE):
        if (pattern, other[0]) != ("bathtub", "wear-out"):
            return Judgement(pattern, "retired" if at_worst.silent != evidence.silent else "follow-ups", other[0])
        pattern, plain, share = other
    if not _is_strong(evidence, pattern, plain, share):
        return Judgement(pattern if share >= LEADS else "unclear", "rival", rival, _needed(failures, min(plain, share)))
    if for_random > failures:
        return Judgement(pattern, "no-trend-yet", rival, for_random)
    if strays(evidence.best, evidence.runs):
        return Judgement(pattern, "strays")
    if pattern not in ("ageing", "improving") and drifts(evidence.best, evidence.runs):
        return Judgement(pattern, "drifts")
    return Judgement(pattern, None, rival)


def _is_strong(evidence: Evidence, pattern: Pattern, plain: float, share: float) -> bool:
    """In a short log, bursts of early failures pass for unlike assets or a trend more often than the weights say."""
    is_short = evidence.runs.has_repairs and evidence.runs.data.failures < _SHORT_LOG
    if pattern == "random" and is_short and share < _RANDOM_IF_SHORT:
        return False
    is_constant = evidence.candidates[0].found.scheme.is_constant  # which the razor leaves next to no rival
    return share >= LEADS and (is_constant or plain >= (_SURE_IF_SHORT if is_short else SURE))


def _needed_for_random(evidence: Evidence) -> int | None:
    """The failures with which a marked trend would have shown. None if these ages can show none."""
    failures, needed = evidence.runs.data.failures, [FEWEST_FOR_RANDOM]
    for scheme in (RENEWAL, POWER_LAW)[: 1 + evidence.runs.has_repairs]:
        fit = evidence.fits[scheme.differing if evidence.best.spread else scheme].fit
        shape, error = fit.params["shape"], fit.se["shape"]
        if not shape or not error:
            return None
        room = math.log(RANDOM_WITHIN) - abs(math.log(shape))
        factor = (_NORMAL_SCORE * error / shape / max(room, math.log(RANDOM_WITHIN) / 4)) ** 2
        needed.append(math.ceil(failures * min(factor if room > 0 else max(factor, 2), _MOST_FORESEEN)))
    return max(needed)


def _needed(failures: int, share: float) -> int:
    """The log of the odds grows in step with the failures, from about what a parameter costs."""
    start, odds = math.log(failures) / 2, math.log(max(share, LEADS) / (1 - min(share, SURE)))
    return math.ceil(failures * max((start + math.log(SURE / (1 - SURE)) + 1) / (start + odds), 1.5))
