"""A form is a cumulative hazard H(t), written in coordinates that suit a search.

The papers' parameters can differ by a hundred orders of magnitude, and move together along narrow ridges. Coordinates
are anchored to the data instead: typically ln H at the oldest age, and the logarithm of a slope. They are of order 1 in
any time unit. Each parameter owns the coordinate at its own index, so that fixing it removes just that one.

Everything broadcasts. Ages run along the last axis, and each coordinate has length 1 there.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats, Ints, Mask
from engine.models.logmath import summand
from engine.models.parameters import Parameter

Coordinates = Sequence[Floats]
Linked = dict[str, Floats]  # parameters by name, each through its domain's link

ANCHORS = 2
LOG_ZERO = -1e5  # stands for the age 0, so that no block meets 0 × ∞


class Ages:
    """Ages, led by the two anchors: the oldest age that a unit reached, and the age at the first failure.

    A *frame* is the anchors alone.
    """

    def __init__(self, log: Floats, value: Floats | None = None) -> None:
        self.log = log
        if value is not None:
            self.value = value

    @classmethod
    def of(cls, value: Floats) -> Ages:
        return cls(np.fmax(np.log(value), LOG_ZERO), value)

    @cached_property
    def value(self) -> Floats:
        value: Floats = np.exp(self.log)
        return value

    @property
    def log_oldest(self) -> Floats:
        return self.log[..., :1]

    @cached_property
    def relative(self) -> Floats:
        """ln(t / oldest)"""
        relative: Floats = self.log - self.log_oldest
        return relative

    @property
    def frame(self) -> Ages:
        return Ages(self.log[..., :ANCHORS], self.value[..., :ANCHORS])

    def rows(self, rows: Ints | Mask) -> Ages:
        """A single row serves them all."""
        return self if len(self.log) == 1 else Ages(self.log[rows], self.value[rows])

    def followed_by(self, others: Ages) -> Ages:
        return Ages(behind_anchors(self.log, others.log), behind_anchors(self.value, others.value))


def behind_anchors(anchors: Floats, ages: Floats) -> Floats:
    joined = np.empty((*np.broadcast_shapes(anchors.shape[:-1], ages.shape[:-1]), ANCHORS + ages.shape[-1]))
    joined[..., :ANCHORS], joined[..., ANCHORS:] = anchors, ages
    return joined


Deferred = Floats | Callable[[], Floats]


class Curve:
    """ln H and ln h. Either may be given as a function, since many callers need only one of them.

    A likelihood needs H itself, which a form may give as `cum` where that spares taking a logarithm and undoing it.
    """

    __slots__ = ("_cum", "_log_cum", "_log_hazard")

    def __init__(self, log_cum: Deferred, log_hazard: Deferred, cum: Callable[[], Floats] | None = None) -> None:
        self._log_cum, self._log_hazard, self._cum = log_cum, log_hazard, cum

    def __iter__(self) -> Iterator[Floats]:
        return iter((self.log_cum, self.log_hazard))

    @property
    def log_cum(self) -> Floats:
        if callable(self._log_cum):
            self._log_cum = self._log_cum()
        return self._log_cum

    @property
    def log_hazard(self) -> Floats:
        if callable(self._log_hazard):
            self._log_hazard = self._log_hazard()
        return self._log_hazard

    def cum(self) -> Floats:
        """H, for sums: it is not accurate below 1e-200."""
        return self._cum() if self._cum else summand(self.log_cum)

    def mapped(self, change: Callable[[Floats], Floats]) -> Curve:
        """With the same change to both logarithms."""
        return Curve(lambda: change(self.log_cum), lambda: change(self.log_hazard))

    @property
    def as_ages(self) -> Ages:
        """H, for another form to take as its ages."""
        return Ages(np.maximum(self.log_cum, 100 * LOG_ZERO))


class Part(NamedTuple):
    """One cause within a model: its share of the density, and its steepness t·h/H."""

    parameters: tuple[Parameter, ...]
    log_share: Floats
    log_slope: Floats


@dataclass(frozen=True)
class Guess:
    """What a batch of starting points should roughly look like at the oldest age."""

    level: Floats  # ln H
    slope: Floats  # ln(t·h/H)
    frame: Ages
    failures: Floats  # evenly spaced quantiles of the distinct failure ages, as ln(t / oldest)
    random: np.random.Generator
    starts: int  # the candidates come in this many equal groups, and the best of each group is a start

    def uniform(self, low: float, high: float) -> Floats:
        # Every sample in a batch gets the same draws, so that its fit does not depend on its company.
        return self.random.uniform(low, high, self.level.shape[1:]) + np.zeros_like(self.level)

    def spread(self, low: Floats | float, high: Floats | float) -> Floats:
        """Like `uniform`, but each start keeps to its own slice of the range, so that together they cover it."""
        slices = np.repeat(self.random.permutation(self.starts), self.level.shape[1] // self.starts)[:, None]
        return low + (high - low) * (slices + self.uniform(0, 1)) / self.starts

    def failure(self, share: Floats) -> Floats:
        """ln(t / oldest) at the age by which this share of the failures has come."""
        places = np.minimum(share, 1 - 1e-9) * self.failures.shape[-1]
        return np.take_along_axis(self.failures[:, :, None], places.astype(int), axis=1)

    @property
    def failure_times(self) -> Floats:
        """How many the quantiles tell apart."""
        count: Floats = 1 + np.count_nonzero(np.diff(self.failures), axis=-1)[:, None, None]
        return count

    @property
    def first_failure(self) -> Floats:
        """As ln(t / oldest)."""
        return self.failures[:, :1, None]

    def aiming(self, level: Floats, slope: Floats) -> Guess:
        return replace(self, level=level, slope=slope)


class Form(ABC):
    parameters: tuple[Parameter, ...] = ()
    whole_line = False  # whether it gives a chance of failing before age 0
    rugged = False  # whether its likelihood tends to have many maxima
    kinked = False  # whether its hazard has corners, which put a kink in the likelihood at each failure

    @abstractmethod
    def curve(self, x: Coordinates, ages: Ages) -> Curve: ...

    @abstractmethod
    def linked(self, x: Coordinates, frame: Ages) -> Linked: ...

    @abstractmethod
    def coordinates(self, linked: Mapping[str, Floats], frame: Ages) -> Coordinates: ...

    @abstractmethod
    def start(self, guess: Guess) -> Coordinates: ...

    @property
    def starts(self) -> int:
        """How many starting points a search needs."""
        return 2 * len(self.parameters) if len(self.parameters) > 2 else 1

    @cached_property
    def has_moving_end(self) -> bool:
        return self.end_closeness([np.zeros(1)] * len(self.parameters)) is not None

    def inner_guess(self, guess: Guess) -> Guess:
        """What to ask of a form that this one is applied to. Here any level will do, since this form sets its own."""
        level = np.sinh(guess.spread(-2, np.arcsinh(np.maximum(9, -guess.first_failure))))
        return guess.aiming(level, guess.slope + guess.uniform(-1, 1))

    def centred(self) -> Form:
        """The same form, in coordinates that suit a population which may die out long before the oldest age."""
        return self

    def origin(self, x: Coordinates, frame: Ages) -> Floats:
        """The age before which no unit fails."""
        return np.zeros_like(frame.log_oldest)

    def end(self, x: Coordinates, frame: Ages) -> Floats:
        """An age by which every unit has failed: the first such, or else infinity."""
        return np.full_like(frame.log_oldest, np.inf)

    def parts(self, x: Coordinates, ages: Ages) -> list[Part]:
        """The causes that could pile up on one failure time."""
        return []

    def end_closeness(self, x: Coordinates) -> Floats | None:
        """-ln of the relative gap between an end of the support and the data, if it has an end that moves."""
        return None


class PlainForm(Form):
    """A form whose coordinates are its linked parameters."""

    def linked(self, x: Coordinates, frame: Ages) -> Linked:
        return {parameter.name: value for parameter, value in zip(self.parameters, x)}

    def coordinates(self, linked: Mapping[str, Floats], frame: Ages) -> Coordinates:
        return [linked[parameter.name] for parameter in self.parameters]

    def start(self, guess: Guess) -> Coordinates:
        return [guess.spread(-3, 3) for _ in self.parameters]
