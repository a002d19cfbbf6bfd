"""From values to positions along an axis and back, and the ticks that label them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import count, pairwise

import numpy as np
from numpy.typing import ArrayLike

from engine.base.arrays import Floats
from engine.charts.chart import Axis, Scale

PAPERS = ("weibull", "normal", "exponential")
_DIGITS = 14  # that a label can have; a double holds little more

# Shares for probability paper, the most wanted first.
_SHARES = (
    [0.5, 0.0, *(share for k in range(1, 13) for share in (10.0**-k, 1 - 10.0**-k))],
    [10.0**-k for k in range(15, 300, 5)],
    [0.05, 0.2, 0.7, 0.02, 0.3, 0.95, 0.8, *(m * 10.0**-k for m in (5, 2) for k in range(3, 13)), 0.4, 0.6, 0.98],
)

# Steps along the calendar, the finest first: numpy's unit, how many of it, and how a date is written.
_CALENDAR = (
    *(("D", days, "%d %b %Y") for days in (1, 2, 7, 14)),
    *(("M", months, "%b %Y") for months in (1, 2, 3, 6)),
    *(("Y", years, "%Y") for years in (1, 2, 5, 10, 50, 200, 1000)),
)
_DAYS = (-719_162, 2_932_896)  # the years 1 to 9999
_MOST_DATES = 12


@dataclass(frozen=True)
class Tick:
    position: float
    label: str = ""  # a tick without a label is a minor one


def forward(scale: Scale, values: ArrayLike) -> Floats:
    """Positions along the axis: infinite at the scale's ends (0 on a log scale), and NaN beyond them."""
    x = np.asarray(values, dtype=float)
    with np.errstate(all="ignore"):
        match scale:
            case "linear":
                return x
            case "log":
                return np.asarray(np.log10(x))
            case "weibull":
                return np.asarray(np.log(-np.log1p(-x)))
            case "exponential":
                return np.asarray(-np.log1p(-x))
            case "normal":
                from scipy.special import ndtri

                return np.asarray(ndtri(x))


def inverse(scale: Scale, positions: ArrayLike) -> Floats:
    x = np.asarray(positions, dtype=float)
    with np.errstate(all="ignore"):
        match scale:
            case "linear":
                return x
            case "log":
                return np.asarray(10.0**x)
            case "weibull":
                return np.asarray(-np.expm1(-np.exp(x)))
            case "exponential":
                return np.asarray(-np.expm1(-x))
            case "normal":
                from scipy.special import ndtr

                return np.asarray(ndtr(x))


def ticks(axis: Axis, low: float, high: float, length: float, vertical: bool = False) -> list[Tick]:
    """Ticks between the positions `low` and `high`, on an axis as long as `length` times its labels' font size."""
    if not (math.isfinite(high - low) and high > low and length > 0):
        return []
    ruler = _Ruler(axis, low, high, length, vertical)
    if axis.categories:
        return _category_ticks(ruler)
    if axis.dates:
        return _date_ticks(ruler)
    if axis.scale == "linear":
        return _even_ticks(ruler)
    found = _decade_ticks(ruler) if axis.scale == "log" else _paper_ticks(ruler)
    if _labelled(found) < 3:  # zoomed so far in that the scale is nearly straight
        return max(found, _even_ticks(ruler), key=_labelled)
    return found


def _labelled(found: Sequence[Tick]) -> int:
    return sum(bool(tick.label) for tick in found)


@dataclass(frozen=True)
class _Ruler:
    axis: Axis
    low: float
    high: float
    length: float
    vertical: bool

    def visible(self, values: Sequence[float], plain: bool | None = None) -> list[Tick]:
        slack = 1e-9 * (self.high - self.low)
        return [
            Tick(position, _label(value, self.axis.percent, plain))
            for value, position in zip(values, forward(self.axis.scale, values).tolist())
            if self.low - slack <= position <= self.high + slack
        ]

    def fits(self, found: Sequence[Tick], gap: float = 0.9) -> bool:
        """Whether neighbouring labels stay `gap` font sizes apart."""
        sizes = self.length / (self.high - self.low)
        return all(
            abs(b.position - a.position) * sizes >= (self._room(a) + self._room(b)) / 2 + gap
            for a, b in pairwise(found)
        )

    def _room(self, tick: Tick) -> float:
        if self.vertical:
            return 1.0
        return sum(0.64 if character < "\u1100" else 1.0 for character in tick.label)  # East Asian letters are square


def _label(value: float, percent: bool, plain: bool | None) -> str:
    exact = Decimal(f"{value * 100 if percent else value:.{_DIGITS}g}").normalize()
    if plain is None:
        plain = -4 <= exact.adjusted() < 7
    text = "0" if not exact else f"{exact:,f}" if plain else f"{exact:e}".replace("+", "")
    return f"{text} %" if percent else text


def _round_steps(least: float) -> Iterator[float]:
    """1, 2, 5, 10, … from `least` upward."""
    for power in count(math.floor(math.log10(least))):
        yield from (step for m in (1, 2, 5) if (step := float(f"{m}e{power}")) >= least)


def _even_ticks(ruler: _Ruler) -> list[Tick]:
    first, last = inverse(ruler.axis.scale, [ruler.low, ruler.high]).tolist()
    if ruler.axis.scale in PAPERS:
        first = max(first, 0.0)
    if not 1e-300 < last - first < 1e300:
        return []
    largest = max(abs(first), abs(last))
    plain = 1e-3 <= largest * (100 if ruler.axis.percent else 1) < 1e7
    most = min(12, max(5.5, ruler.length / (3 if ruler.vertical else 5)))  # more would fit, but look crowded
    steps = _round_steps(max((last - first) / most, largest * 10.0 ** (1 - _DIGITS)))
    while True:
        step = next(steps)
        found = ruler.visible([k * step for k in range(math.floor(first / step), math.ceil(last / step) + 1)], plain)
        if ruler.fits(found, gap=0.5):
            return found


def _decade_ticks(ruler: _Ruler) -> list[Tick]:
    decades = range(max(math.floor(ruler.low), -300), min(math.ceil(ruler.high), 300) + 1)

    def at(multiples: Sequence[int], stride: int = 1) -> list[Tick]:
        return ruler.visible([m * 10.0**k for k in decades if k % stride == 0 for m in multiples])

    major = at((1, 2, 5)) if len(decades) <= 5 else []
    strides = _round_steps(1)
    if not (major and ruler.fits(major)):
        while not ruler.fits(major := at((1,), int(next(strides)))):
            pass
    decade = ruler.length / (ruler.high - ruler.low)
    minor = at(range(1, 10)) if decade >= 6 else at((1,)) if decade >= 1 else []
    taken = {tick.position for tick in major}
    return major + [Tick(tick.position) for tick in minor if tick.position not in taken]


def _paper_ticks(ruler: _Ruler) -> list[Tick]:
    found: list[Tick] = []
    for tick in (tick for shares in _SHARES for tick in ruler.visible(shares)):
        if all(ruler.fits([tick, other], gap=0.7) for other in found):
            found.append(tick)
    return sorted(found, key=lambda tick: tick.position)


def date_label(days: float, form: str = "%d %b %Y") -> str:
    return format(np.datetime64(math.floor(np.clip(days, *_DAYS)), "D").item(), form)


def _date_ticks(ruler: _Ruler) -> list[Tick]:
    ends = np.clip([ruler.low, ruler.high], *_DAYS).astype(int).astype("datetime64[D]")
    for unit, step, form in _CALENDAR:
        first, last = ends.astype(f"datetime64[{unit}]").astype(int).tolist()
        if last - first <= _MOST_DATES * step:
            dates = np.arange(first // step * step, last + 1, step).astype(f"datetime64[{unit}]")
            days = dates.astype("datetime64[D]").astype(int).tolist()
            found = [Tick(day, date_label(day, form)) for day in days if ruler.low <= day <= ruler.high]
            if ruler.fits(found):
                return found
    return []


def _category_ticks(ruler: _Ruler) -> list[Tick]:
    named = [Tick(place, name) for place, name in enumerate(ruler.axis.categories) if ruler.low <= place <= ruler.high]
    return next(named[::stride] for stride in count(1) if ruler.fits(named[::stride], gap=0.15))
