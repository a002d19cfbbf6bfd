"""Whether groups differ beyond chance, by how much, and whether they share a shape."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from engine.base import formatting
from engine.base.arrays import Floats, Ints
from engine.base.notes import Note
from engine.base.text import listed
from engine.data.groups import NAMELESS, Group
from engine.data.lifedata import LifeData
from engine.data.lives import Lives
from engine.factors.allowance import LEVEL, Allowance, AssetScatter, Test, assets_of, repeated
from engine.factors.design.cases import Cases
from engine.factors.design.columns import MOST_LEVELS
from engine.factors.design.factor import Factor
from engine.factors.design.matrix import Design
from engine.factors.groups.logrank import log_rank
from engine.factors.groups.pairs import Pairs, pairs_of
from engine.factors.regression.effects import p_words
from engine.factors.regression.views import MOST_DRAWN, Level, level_of
from engine.factors.stretching.stretch import Stretcher

MOST_PAIRED = 30  # groups
_MOST_PAIRED_CELLS = 1e7  # lives × groups
_MOST_LIVES = 2e7  # which groups by mode can pass, since each holds them all
_MOST_NAMED = 3
_FIELDS = ("lower", "upper", "entry", "count")


class Standing(NamedTuple):
    name: str
    failures: float
    expected: float  # if the groups were alike
    p: float  # of so great a gap in any of the groups

    @property
    def excess(self) -> float:
        return self.failures / self.expected if self.expected > 0 else math.nan


@dataclass(frozen=True, eq=False)
class Comparison:
    by: str
    method: str
    test: Test
    standings: tuple[Standing, ...]
    pairs: Pairs | None  # None where the groups are too many
    levels: tuple[Level, ...]
    unit: str
    notes: tuple[Note, ...]

    @property
    def differ(self) -> bool:
        return self.test.below()

    @property
    def outliers(self) -> list[Standing]:
        """The groups that stand out, the clearest first."""
        return sorted((each for each in self.standings if self.differ and each.p < LEVEL), key=lambda each: each.p)

    @property
    def headline(self) -> str:
        groups, test = f"{len(self.standings):,} groups", f"{self.method} test, {p_words(self.test.p)}"
        if self.test.p is None:
            return f"The {groups} cannot be compared: no age was seen at which their failures could differ."
        return f"The {groups} {'differ' if self.differ else 'do not differ'} beyond chance ({test})."

    @property
    def detail(self) -> str:
        worse = listed((each.name for each in self.outliers if each.excess > 1), _MOST_NAMED)
        if self.by == "mode":
            return f"Clearly more frequent than the average mode: {worse}." * bool(worse)
        if self.pairs and (widest := self.pairs.widest):
            if self.differ:
                return widest.sentence
            ends = widest.ratio.ratio_bounds if len(self.standings) == 2 else None
            low, high = (formatting.number(end, 2) for end in ends or (None, None))
            return f"{widest.first} may still last {low} to {high} times as long as {widest.second}." if ends else ""
        if not worse:
            return "No single one stands out as failing sooner." * (self.differ and len(self.standings) > 2)
        return f"Failing clearly sooner than the rest: {worse}."

    @property
    def sentence(self) -> str:
        return f"{self.headline} {self.detail}".strip()

    def to_json(self) -> dict[str, Any]:
        pairs = self.pairs
        return {
            "by": self.by,
            "differ": self.differ,
            "p": self.test.p,
            "method": self.method,
            "logrank": self.test.to_json() if self.method == "log-rank" else None,
            "test": self.test.to_json(),
            "groups": [each._asdict() for each in self.standings],
            "model": pairs and pairs.model.id,
            "shape": pairs and pairs.shapes and pairs.shapes.to_json(),
            "pairs": [pair.to_json() for pair in pairs.all] if pairs else [],
            "bounds_title": pairs and pairs.bounds_title,
            "sentence": self.sentence,
            "notes": [note.to_json() for note in self.notes],
        }


def compare_groups(lives: Lives, groups: Sequence[Group], by: str, confidence: float = 0.95) -> Comparison | None:
    """None unless two groups have a name, and one of them a failure. Groups by mode each hold all the `lives`."""
    named = [group for group in groups if group.name not in NAMELESS]
    names, parts = [group.name for group in named], [group.lives.data for group in named]
    if len(named) < 2 or not any(own.failures for own in parts) or sum(map(len, parts)) > _MOST_LIVES:
        return None
    lower, upper, entry, count = (np.concatenate([getattr(own, key) for own in parts]) for key in _FIELDS)
    data, rows = LifeData(lower, upper, entry, count, lives.data.unit), np.concatenate([group.rows for group in named])
    codes = np.repeat(np.arange(len(named)), [len(own) for own in parts])
    owners = None if by == "asset" else assets_of(lives)
    assets = None if owners is None else repeated(owners[rows], ~data.is_suspended)
    components = _components(lives, rows) if by not in ("mode", "component") else 0 * codes
    strata = components if _are_mixed(components, codes) else 0 * codes

    failures = np.bincount(codes, data.count * ~data.is_suspended)
    chi2, df, exposure = (_by_likelihood if data.has_intervals else _by_ranks)(data, codes, strata)
    expected = np.bincount(codes, exposure)
    allowance = _allowance(data, codes, assets, exposure, failures / np.maximum(expected, 1e-300))
    confounded = "component" if components.any() and not strata.any() and by != "asset" else ""
    if not allowance.df:
        allowance, assets, confounded = Allowance(), None, "asset"

    pairs = None
    if (
        len(named) <= MOST_PAIRED
        and strata.max() < MOST_LEVELS
        and len(data) * (len(named) + strata.max()) <= _MOST_PAIRED_CELLS
    ):
        beside = [Factor.category("component", strata, [""] * (strata.max() + 1))] if strata.any() else []
        pairs = pairs_of(Cases(data, (Factor.category(by, codes, names), *beside), assets), confidence)
    if data.has_intervals and pairs and pairs.test:
        chi2, df = pairs.test.chi2, pairs.test.df
    method = "log-rank" if not data.has_intervals else "likelihood-ratio" if pairs and pairs.test else "score"
    lives_of = pairs.lives if pairs and len(named) <= MOST_DRAWN else {}
    return Comparison(
        by,
        method,
        Test(chi2, df, allowance),
        tuple(map(Standing, names, failures.tolist(), expected.tolist(), _chances(failures, expected, allowance))),
        pairs,
        tuple(level_of(name, own, lives_of[name]) for name, own in zip(names, parts) if name in lives_of),
        data.unit,
        tuple(
            _notes(
                [group.name for group in groups if group.name in NAMELESS],
                by,
                bool(strata.any()),
                assets is not None,
                confounded,
                pairs,
            )
        ),
    )


def _components(lives: Lives, rows: Ints) -> Ints:
    """A log's components, numbered from 0."""
    if lives.links is None or "component" not in lives.labels:
        return np.zeros(len(rows), int)
    return np.unique(lives.labels["component"].folded().codes[rows], return_inverse=True)[1]


def _are_mixed(strata: Ints, codes: Ints) -> bool:
    """Whether the groups can be compared within the strata: some stratum holds two of them."""
    count = int(codes.max()) + 1
    return bool(np.bincount(np.unique(strata * count + codes) // count).max() > 1)


def _by_ranks(data: LifeData, codes: Ints, strata: Ints) -> tuple[float, int, Floats]:
    found = log_rank(data, codes, strata)
    return found.chi2, found.df, found.exposure


def _by_likelihood(data: LifeData, codes: Ints, strata: Ints) -> tuple[float, int, Floats]:
    """The score test under one Weibull for all. Each row's score is its failures less those to expect."""
    beside = [Factor.category("", strata, [""] * (strata.max() + 1))] if 0 < strata.max() < MOST_LEVELS else []
    found, failed = Stretcher(data, Design(beside, len(data)).matrix).plainest(), data.count * ~data.is_suspended
    if found.fit.status != "ok" or not (shape := found.fit.params.get("shape", 1.0)):
        return 0.0, 0, failed
    slopes, weights = found.slopes()
    scores, variances = np.bincount(codes, slopes), np.bincount(codes, weights)
    told = variances > 0
    return float((scores[told] ** 2 / variances[told]).sum()), int(told.sum()) - 1, failed + slopes / shape


def _allowance(data: LifeData, codes: Ints, assets: Ints | None, exposure: Floats, excess: Floats) -> Allowance:
    """From the residuals that are left once each group has its own rate."""
    if assets is None:
        return Allowance()
    count = len(excess)
    fitted = exposure * excess[codes]
    residuals = data.count * ~data.is_suspended - fitted
    if count <= MOST_LEVELS and len(data) * count <= _MOST_PAIRED_CELLS:
        design = np.eye(count)[codes]
        return AssetScatter(assets, design, exposure, residuals).allowance(np.eye(count)[1:] - np.eye(count)[0])
    # With so many groups, the pooled scatter of the assets within them is measured well enough.
    _, firsts, cells = np.unique(assets * count + codes, return_index=True, return_inverse=True)
    share = np.bincount(cells, fitted) / np.maximum(np.bincount(codes, fitted)[codes[firsts]], 1e-300)
    expected, df = float(np.bincount(cells, fitted) @ (1 - share)), len(firsts) - count
    return (
        Allowance(float((np.bincount(cells, residuals) ** 2).sum()) / expected, df) if expected > 1 else Allowance(df=0)
    )


def _chances(failures: Floats, expected: Floats, allowance: Allowance) -> list[float]:
    """Each group's Poisson tail, times the number of groups and of sides."""
    seen, mean = (each / max(allowance.inflation, 1.0) for each in (failures, expected))
    tails = np.minimum(np.where(seen > 0, special.gammainc(seen, mean), 1.0), special.gammaincc(seen + 1, mean))
    chances: list[float] = np.fmin(2 * len(failures) * tails, 1.0).tolist()
    return chances


def _notes(
    unnamed: Sequence[str], by: str, strata: bool, assets: bool, confounded: str, pairs: Pairs | None
) -> Iterator[Note]:
    if confounded:
        text = f"The {confounded}s are not compared like with like here, so a difference may be theirs, not the {by}'s."
        yield Note("groups-confounded", text, warning=True)
    if pairs and pairs.shapes and pairs.shapes.differ:
        text = f"The groups do not share a shape: {pairs.shapes.range_words}. Their curves can cross"
        yield Note("shapes-differ", f"{text}, so a ratio of lives is only an average, and the test can miss it.", True)
    elif pairs and pairs.shapes:
        yield Note("shapes-alike", f"One shape will do for all: {pairs.shapes.range_words}.")
    if strata:
        yield Note(
            "like-with-like", "Each component is compared only with its like, so the groups' mix of them is no cause."
        )
    if assets:
        yield Note("allows-for-assets", "The test and the bounds allow for many lives from one asset.")
    if unnamed:
        yield Note("unlabelled", f"The lives that name no {by} are not compared: {listed(unnamed)}.")
    if pairs is None:
        text = f"Pairs and shapes are compared only for up to {MOST_PAIRED} groups, to which a model can be fitted."
        yield Note("no-pairs", text)
