"""Did the fix work? The failure rate after a moment over the rate before it, for a given moment or the likeliest."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from engine.base import formatting
from engine.base.notes import Note
from engine.decisions.over_time.course import Course
from engine.fitting.bounds import Range

FOUND_AT = 0.01  # the chance, after the search, below which a step is reported
_WARN_AT = 0.05
_EDGE = 0.05  # the share of the running time, at each end, in which no step is looked for
_FEWEST_SEARCHED = 8  # failures
_BEATS_TREND = 2.0  # in log-likelihood
_MARKED = 1.5  # a ratio of rates
_BENDS = np.geomspace(0.02, 50, 60)


@dataclass(frozen=True)
class Spell:
    failures: int
    exposure: float

    @property
    def rate(self) -> float:
        return self.failures / self.exposure


@dataclass(frozen=True, eq=False)
class Change:
    at: float  # on the course's axis
    found: bool  # by a search, and not given
    before: Spell
    after: Spell
    bounds: Range
    p: float  # of no change; it allows for the search, if there was one
    confidence: float
    course: Course
    notes: tuple[Note, ...] = ()

    @property
    def date(self) -> np.datetime64 | None:
        return np.datetime64(round(self.at * 86_400), "s") if self.course.is_dated else None

    @property
    def ratio(self) -> float:
        return (
            self.after.rate / self.before.rate
            if self.before.failures
            else math.inf
            if self.after.failures
            else math.nan
        )

    @property
    def is_plain(self) -> bool:
        """Large, beyond chance, and with no other explanation."""
        low, high = self.bounds
        is_marked = (high < 1 and self.ratio < 1 / _MARKED) or (low > 1 and self.ratio > _MARKED)
        allowed_for = {"change-clusters"} if self.found else set()  # by the search
        return is_marked and {note.code for note in self.notes if note.warning} <= allowed_for

    @property
    def pace(self) -> float:
        """The rate since, over that of the whole log."""
        return self.after.rate * self.course.exposure / len(self.course.failures)

    @property
    def in_brief(self) -> str:
        when = f"{'about ' * self.found}{self.course.text(self.at)}"
        if not self.after.failures:
            return f"It has not failed since {when}."
        return f"Since {when} it fails {formatting.number(self.ratio, 2)} times as often as before."

    @property
    def label(self) -> str:
        """Short enough for a chart."""
        if not self.before.failures or not self.after.failures:
            return "No failure since" if self.before.failures else "No failure before"
        return f"Rate × {formatting.number(self.ratio, 2)}"

    @property
    def sentence(self) -> str:
        when, (low, high) = self.course.text(self.at), self.bounds
        if self.found:
            opening = f"The failure rate {'fell' if self.ratio < 1 else 'rose'} at about {when}."
        elif high < 1 or low > 1:
            opening = f"The failure rate has {'fallen' if high < 1 else 'risen'} since {when}."
        else:
            opening = f"The log cannot tell yet whether the failure rate changed at {when}."
        before, after = (
            f"{each.failures:,} in {formatting.age(each.exposure, self.course.unit)}"
            for each in (self.before, self.after)
        )
        counts = f"Failures went from {before} of service to {after}"
        if not self.before.failures:
            return f"{opening} {counts}."
        ratio, span = formatting.number(self.ratio, 2), " to ".join(formatting.number(end, 2) for end in self.bounds)
        return (
            f"{opening} {counts}: {ratio} times the rate before ({formatting.percent(self.confidence)} bounds {span})."
        )

    def to_json(self) -> dict[str, Any]:
        sides = {"before": self.before, "after": self.after}
        return {
            **{name: getattr(self, name) for name in ("ratio", "bounds", "p", "found", "sentence")},
            "date": self.course.text(self.at) if self.course.is_dated else None,
            "age": None if self.course.is_dated else self.at,
            **{name: vars(side) | {"rate": side.rate} for name, side in sides.items()},
            "notes": [note.to_json() for note in self.notes],
        }


def change_at(course: Course, at: float, confidence: float, p_of_search: float | None = None) -> Change | None:
    """None unless something ran on both sides of that moment."""
    share, earlier = float(course.share_by(at)), int(np.count_nonzero(course.failures <= at))
    if not 0 < share < 1:
        return None
    before, after = (
        Spell(earlier, share * course.exposure),
        Spell(len(course.failures) - earlier, (1 - share) * course.exposure),
    )
    bounds, is_found = ratio_bounds(before.failures, after.failures, share, confidence), p_of_search is not None
    tails = (
        special.bdtr(earlier, len(course.failures), share),
        special.bdtr(after.failures, len(course.failures), 1 - share),
    )
    p = min(2 * float(min(tails)), 1.0) if p_of_search is None else p_of_search
    notes = tuple(_cautions(course, at, bounds, is_found, confidence))
    return Change(at, is_found, before, after, bounds, p, confidence, course, notes)


def ratio_bounds(before: float, after: float, share_before: float, confidence: float) -> Range:
    """Given all the failures, those after are binomial: these are Clopper and Pearson's bounds, as a ratio of rates."""
    tail, odds = (1 - confidence) / 2, share_before / (1 - share_before)
    low = float(special.betaincinv(after, before + 1, tail)) if after else 0.0
    rest = float(special.betaincinv(before, after + 1, tail)) if before else 0.0
    return odds * low / (1 - low), odds * (1 - rest) / rest if rest else math.inf


def find_change(course: Course, confidence: float) -> Change | None:
    """The likeliest step, unless chance, clusters, a smooth trend or the positions' own ages would explain it."""
    shares, count = course.shares, len(course.failures)
    if count < _FEWEST_SEARCHED:
        return None
    # The likelihood peaks at a failure, or just before one.
    moments = np.unique(
        np.concatenate(
            [
                course.failures,
                np.nextafter(course.failures, -np.inf),
                np.interp([_EDGE, 1 - _EDGE], course.reached, course.times),
            ]
        )
    )
    cuts, earlier = course.share_by(moments), np.searchsorted(course.failures, moments, "right")
    gains = np.where(
        np.abs(cuts - 0.5) <= 0.5 - _EDGE + 1e-9, _gain(earlier, count, np.clip(cuts, 1e-9, 1 - 1e-9)), 0.0
    )
    best = int(gains.argmax())
    at, gain = float(moments[best]), float(gains[best])
    scatter = max(_scatter(course, at)[0], 1.0)
    if _p_of_search(gain / scatter) >= FOUND_AT or gain - _gain_of_trend(shares) < _BEATS_TREND * scatter:
        return None
    if _p_of_steady_sides(course, at, scatter) < FOUND_AT:
        return None
    p = _p_of_search(min(gain, float(_gain(earlier[best], count, course.expected_share_by(at)))) / scatter)
    return change_at(course, at, confidence, p) if p < FOUND_AT else None


def _gain(earlier: Any, count: int, share: Any) -> Any:
    """In log-likelihood, of two rates over one."""
    return special.rel_entr(earlier, count * share) + special.rel_entr(count - earlier, count * (1 - share))


def _p_of_search(gain: float) -> float:
    """Miller and Siegmund's (1982) approximation for the greatest of all the tests."""
    z = math.sqrt(2 * max(gain, 1.0))
    density = math.exp(-z * z / 2) / math.sqrt(2 * math.pi)
    return min(density * ((z - 1 / z) * 2 * math.log((1 - _EDGE) / _EDGE) + 4 / z), 1.0)


def _gain_of_trend(shares: Any) -> float:
    """Of a rate that runs as a power of the time, or as its exponential, over a constant one."""
    mean, mean_log, slopes = shares.mean(), np.log(np.maximum(shares, 1e-9)).mean(), np.append(_BENDS, -_BENDS)
    power, exponential = (
        -np.log(-mean_log or 1e-9) - 1 - mean_log,
        (np.log(slopes / np.expm1(slopes)) + slopes * mean).max(),
    )
    return float(len(shares) * max(power, exponential))


def _sides(course: Course, at: float) -> list[Any]:
    """Each side's failures, as shares of that side's running time."""
    cut, is_before = float(course.share_by(at)), course.failures <= at
    return [course.shares[is_before] / max(cut, 1e-12), (course.shares[~is_before] - cut) / max(1 - cut, 1e-12)]


def _p_of_steady_sides(course: Course, at: float, scatter: float = 1.0) -> float:
    """By Laplace's test on each."""
    statistics = [abs(side.mean() - 0.5) * math.sqrt(12 * len(side)) for side in _sides(course, at) if len(side) > 3]
    return min(4 * float(special.ndtr(-max(statistics, default=0) / math.sqrt(scatter))), 1.0)


def _scatter(course: Course, at: float) -> tuple[float, float]:
    """The variance of the counts in equal stretches of each side over Poisson's, and the chance of so much."""
    pearson, freedom = 0.0, 0
    for side in _sides(course, at):
        if (stretches := min(len(side) // 3, 25)) > 1:
            counts = np.histogram(np.clip(side, 0, 1), stretches, (0, 1))[0]
            pearson, freedom = pearson + stretches * counts.var() / counts.mean(), freedom + stretches - 1
    return (pearson / freedom, float(special.chdtrc(freedom, pearson))) if freedom else (1.0, 1.0)


def _cautions(course: Course, at: float, bounds: Range, is_found: bool, confidence: float) -> Iterator[Note]:
    (before, after), share = _sides(course, at), float(course.share_by(at))
    scatter, p = _scatter(course, at)
    if _p_of_steady_sides(course, at) < _WARN_AT:
        text = "The rate is not steady on each side, so a trend may pass for a step, and the bounds are too narrow."
        yield Note("change-trend", text, warning=True)
    if p < _WARN_AT:
        wider = ratio_bounds(len(before) / scatter, len(after) / scatter, share, confidence)
        span = " to ".join(formatting.number(end, 2) for end in wider)
        yield Note(
            "change-clusters", f"Failures come in clusters, so the bounds are too narrow: {span} allows for that.", True
        )
    expected = course.expected_share_by(at)
    explained = (1 - expected) / expected * share / (1 - share)
    is_marked = max(explained, 1 / explained) > _MARKED
    if not bounds[0] <= 1 <= bounds[1] and (is_marked or bounds[0] <= explained <= bounds[1]):
        text = f"The ages and the mix of what ran would alone give a ratio of about {formatting.number(explained, 2)}."
        yield Note("change-explained", text, warning=True)
    if not len(before):
        text = "No failure is recorded before that. If the recording of failures only began then, nothing changed."
        yield Note("change-from-none", text, warning=True)
    if is_found:
        yield Note("change-searched", "The moment was chosen to make the step largest, so the ratio overstates it.")
    else:
        yield Note("change-after-bad-spell", "A fix that was made because of a bad spell looks good by chance alone.")
