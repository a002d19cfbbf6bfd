"""The ways in which forms are joined."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import reduce

import numpy as np

from engine.base.arrays import Floats
from engine.models.blocks.bends import Exponentiated, PoissonMin
from engine.models.form import Ages, Coordinates, Curve, Form, Guess, Linked, Part
from engine.models.logmath import log_add, log_cdf, log_expit, logit_of_log
from engine.models.parameters import SHARE, Parameter


class Joined(Form):
    """Forms whose coordinates stand one after another."""

    def __init__(self, *members: Form) -> None:
        self.members = members
        self.parameters = tuple(parameter for member in members for parameter in member.parameters)
        self.whole_line = any(member.whole_line for member in members)
        self.rugged = any(member.rugged for member in members)
        self.kinked = any(member.kinked for member in members)

    def split(self, x: Coordinates) -> Iterator[tuple[Form, Coordinates]]:
        first = 0
        for member in self.members:
            yield member, x[first : first + len(member.parameters)]
            first += len(member.parameters)

    def member_curves(self, x: Coordinates, ages: Ages) -> list[Curve]:
        curves = [member.curve(own, ages) for member, own in self.split(x)]
        if not self.whole_line:
            return curves
        return [
            curve if member.whole_line else curve.mapped(lambda log: np.where(ages.value < 0, -np.inf, log))
            for member, curve in zip(self.members, curves)
        ]

    def linked(self, x: Coordinates, frame: Ages) -> Linked:
        return {name: value for member, own in self.split(x) for name, value in member.linked(own, frame).items()}

    def coordinates(self, linked: Mapping[str, Floats], frame: Ages) -> Coordinates:
        return [value for member in self.members for value in member.coordinates(linked, frame)]

    @property
    def starts(self) -> int:
        return max(super().starts, *(member.starts for member in self.members))

    def origin(self, x: Coordinates, frame: Ages) -> Floats:
        return reduce(np.minimum, (member.origin(own, frame) for member, own in self.split(x)))

    def end(self, x: Coordinates, frame: Ages) -> Floats:
        return reduce(np.minimum, (member.end(own, frame) for member, own in self.split(x)))

    def end_closeness(self, x: Coordinates) -> Floats | None:
        ends = [end for member, own in self.split(x) if (end := member.end_closeness(own)) is not None]
        return reduce(np.maximum, ends) if ends else None

    def _parts(self, x: Coordinates, ages: Ages, curves: list[Curve], log_shares: list[Floats]) -> list[Part]:
        parts = []
        for (member, own), curve, log_share in zip(self.split(x), curves, log_shares):
            parts.append(Part(member.parameters, log_share, curve.log_hazard + ages.log - curve.log_cum))
            parts += [part._replace(log_share=part.log_share + log_share) for part in member.parts(own, ages)]
        return parts


class Series(Joined):
    """H = H₁ + H₂ + …: the first of several causes ends the life."""

    def __init__(self, *members: Form) -> None:
        super().__init__(*members)
        self.rugged |= any(parameter.role == "shape" for parameter in self.parameters)

    def curve(self, x: Coordinates, ages: Ages) -> Curve:
        curves = self.member_curves(x, ages)
        return Curve(
            lambda: reduce(log_add, [curve.log_cum for curve in curves]),
            lambda: reduce(log_add, [curve.log_hazard for curve in curves]),
            lambda: reduce(np.add, [curve.cum() for curve in curves]),
        )

    @property
    def starts(self) -> int:
        return super().starts + (7 * len(self.members) if self.rugged else len(self.parameters) - 1)

    def start(self, guess: Guess) -> Coordinates:
        """One member, by turns, is the gentle bulk of the hazard. The others take over late, or add early failures."""
        gentle, within_turn = np.divmod(guess.spread(0, len(self.members)), 1)
        # Each turn begins with that member nearly alone, since the best fit may be just that.
        alone = self.rugged & (within_turn * guess.starts < len(self.members))
        x: list[Floats] = []
        for index, member in enumerate(self.members):
            steeper = np.where(alone, 0.0, guess.spread(-1.5, 5))
            level = guess.level + guess.uniform(-2.5, 0) + np.minimum(steeper, 0) - 10 * alone
            slope = np.where(gentle == index, guess.uniform(-1, 0.4), steeper) + guess.slope
            x += member.start(guess.aiming(np.where(gentle == index, guess.level - guess.uniform(0, 1), level), slope))
        return x

    def parts(self, x: Coordinates, ages: Ages) -> list[Part]:
        curves = self.member_curves(x, ages)
        total = reduce(log_add, (curve.log_hazard for curve in curves))
        return self._parts(x, ages, curves, [curve.log_hazard - total for curve in curves])


class Mixture(Joined):
    """R = w·R₁ + (1 - w)·R₂: two populations. The last coordinate is logit w."""

    def __init__(self, first: Form, second: Form, weight: str) -> None:
        super().__init__(first.centred(), second.centred())
        self._weight = weight
        self.parameters = (*self.parameters, Parameter(weight, SHARE))
        self.rugged = True

    def curve(self, x: Coordinates, ages: Ages) -> Curve:
        curves = self.member_curves(x, ages)
        first, second = (np.exp(curve.log_cum) for curve in curves)
        log_weight, log_rest = log_expit(x[-1]), log_expit(-x[-1])
        minus_failed = np.exp(log_weight) * np.expm1(-first) + np.exp(log_rest) * np.expm1(-second)
        log_r = np.where(minus_failed > -0.5, np.log1p(minus_failed), log_add(log_weight - first, log_rest - second))
        return Curve(
            lambda: np.log(-log_r), lambda: log_add(*self._hazard_terms(x[-1] - first + second, curves)), lambda: -log_r
        )

    def linked(self, x: Coordinates, frame: Ages) -> Linked:
        return {**super().linked(x, frame), self._weight: x[-1]}

    def coordinates(self, linked: Mapping[str, Floats], frame: Ages) -> Coordinates:
        return [*super().coordinates(linked, frame), linked[self._weight]]

    @property
    def starts(self) -> int:
        return super().starts + 32

    def start(self, guess: Guess) -> Coordinates:
        """One member, by turns, is the bulk. The other is a smaller and tighter population about some failure."""
        tight_is_first = guess.spread(0, 1) < 0.5
        # Its share of the failures, from two neighbouring failure times up.
        share = np.exp(guess.spread(np.log(np.minimum(1.2 / guess.failure_times, 0.5)), np.log(0.7)))
        # The first and the last failures stand apart most often, so the places crowd towards them.
        before = (1 - share) * np.sin(guess.spread(0, np.pi) + guess.uniform(0, np.pi / 2)) ** 2
        first, last = guess.failure(before), guess.failure(before + share)
        slope = np.clip(np.log(guess.uniform(1.5, 4) / (last - first)), guess.slope, guess.slope + 6)
        tight = (-np.exp(slope) * (first + 3 * last) / 4, slope)
        bulk = (guess.level + guess.uniform(-0.4, 0.4), guess.slope + guess.uniform(-0.4, 0.8) * np.sqrt(share))
        odds = logit_of_log(np.log(share * guess.uniform(0.5, 1.2)) + log_cdf(guess.level))
        x: list[Floats] = []
        for member, is_tight in zip(self.members, (tight_is_first, ~tight_is_first)):
            x += member.start(guess.aiming(*(np.where(is_tight, *options) for options in zip(tight, bulk))))
        return [*x, np.where(tight_is_first, odds, -odds)]

    def parts(self, x: Coordinates, ages: Ages) -> list[Part]:
        curves = self.member_curves(x, ages)
        terms = self._hazard_terms(x[-1] - np.exp(curves[0].log_cum) + np.exp(curves[1].log_cum), curves)
        return self._parts(x, ages, curves, [term - log_add(*terms) for term in terms])

    def end(self, x: Coordinates, frame: Ages) -> Floats:
        return reduce(np.maximum, (member.end(own, frame) for member, own in self.split(x)))

    @staticmethod
    def _hazard_terms(surviving_odds: Floats, curves: list[Curve]) -> list[Floats]:
        """Each population's hazard times its share of the survivors. One that has died out adds nothing."""
        shortfall = np.log(1 + np.exp(-np.abs(surviving_odds)))
        log_shares = (np.minimum(surviving_odds, 0) - shortfall, np.minimum(-surviving_odds, 0) - shortfall)
        return [np.fmax(log_share + curve.log_hazard, -np.inf) for log_share, curve in zip(log_shares, curves)]


class Compose(Joined):
    """H = H_outer(H_inner(t)). The outer form is anchored at the inner one's values, so that both stay well scaled."""

    def __init__(self, outer: Form, inner: Form) -> None:
        super().__init__(outer, inner)
        self._outer, self._inner = outer, inner
        self._cut = len(outer.parameters)

    def curve(self, x: Coordinates, ages: Ages) -> Curve:
        return self.bent(x, self._inner.curve(x[self._cut :], ages))

    def bent(self, x: Coordinates, inner: Curve) -> Curve:
        """The curve, given the inner form's."""
        outer = self._outer.curve(x[: self._cut], inner.as_ages)
        return Curve(lambda: outer.log_cum, lambda: outer.log_hazard + inner.log_hazard, outer.cum)

    def linked(self, x: Coordinates, frame: Ages) -> Linked:
        inner = x[self._cut :]
        return self._outer.linked(x[: self._cut], self._through(inner, frame)) | self._inner.linked(inner, frame)

    def coordinates(self, linked: Mapping[str, Floats], frame: Ages) -> Coordinates:
        inner = self._inner.coordinates(linked, frame)
        return [*self._outer.coordinates(linked, self._through(inner, frame)), *inner]

    @property
    def starts(self) -> int:
        return max(super().starts, 4 * (len(self.parameters) - 1) if len(self.parameters) > 3 else 1)

    def start(self, guess: Guess) -> Coordinates:
        return self.start_around(self._inner.start(self._outer.inner_guess(guess)), guess)

    def start_around(self, inner: Coordinates, guess: Guess) -> Coordinates:
        """Given the inner form's start, the outer one makes up the level and the slope."""
        curve = self._inner.curve(inner, guess.frame)
        inner_slope = (curve.log_hazard + guess.frame.log - curve.log_cum)[..., :1]
        remaining = replace(guess, slope=guess.slope - inner_slope, frame=Ages(curve.log_cum))
        return [*self._outer.start(remaining), *inner]

    def inner_guess(self, guess: Guess) -> Guess:
        return self._inner.inner_guess(self._outer.inner_guess(guess))

    def origin(self, x: Coordinates, frame: Ages) -> Floats:
        return self._inner.origin(x[self._cut :], frame)

    def end(self, x: Coordinates, frame: Ages) -> Floats:
        """An end of the outer form is no age, and is not followed back to one."""
        return self._inner.end(x[self._cut :], frame)

    def parts(self, x: Coordinates, ages: Ages) -> list[Part]:
        inner = x[self._cut :]
        return self._inner.parts(inner, ages) + self._outer.parts(x[: self._cut], self._through(inner, ages))

    def _through(self, inner: Coordinates, ages: Ages) -> Ages:
        return Ages(self._inner.curve(inner, ages).log_cum)


def poisson_min(form: Form, extra_causes: str) -> Form:
    return Compose(PoissonMin(extra_causes), form)


def exponentiated(form: Form, power: str) -> Form:
    return Compose(Exponentiated(power), form)


class Relabelled(Joined):
    """The same curve under other parameters."""

    def curve(self, x: Coordinates, ages: Ages) -> Curve:
        return self.members[0].curve(x, ages)

    def start(self, guess: Guess) -> Coordinates:
        return self.members[0].start(guess)

    def parts(self, x: Coordinates, ages: Ages) -> list[Part]:
        renamed = dict(zip(self.members[0].parameters, self.parameters))
        parts = self.members[0].parts(x, ages)
        return [part._replace(parameters=tuple(renamed[old] for old in part.parameters)) for part in parts]


class Suffixed(Relabelled):
    """Adds a suffix to each parameter's name, so that a model can be joined with its like."""

    def __init__(self, form: Form, suffix: str) -> None:
        super().__init__(form)
        self._suffix = suffix
        self.parameters = tuple(replace(parameter, name=parameter.name + suffix) for parameter in form.parameters)

    def linked(self, x: Coordinates, frame: Ages) -> Linked:
        return {name + self._suffix: value for name, value in super().linked(x, frame).items()}

    def coordinates(self, linked: Mapping[str, Floats], frame: Ages) -> Coordinates:
        return super().coordinates({p.name: linked[p.name + self._suffix] for p in self.members[0].parameters}, frame)

    def centred(self) -> Form:
        return Suffixed(self.members[0].centred(), self._suffix)


Term = Callable[[Mapping[str, Floats]], Floats | float]


class Respelled(Relabelled):
    """Swaps one parameter for a paper's own: linked new = (linked old + offset) × gain, both set by the others."""

    def __init__(self, form: Form, old: str, new: Parameter, offset: Term, gain: Term = lambda _: 1.0) -> None:
        super().__init__(form)
        self._old, self._new, self._offset, self._gain = old, new.name, offset, gain
        self.parameters = tuple(new if parameter.name == old else parameter for parameter in form.parameters)

    def linked(self, x: Coordinates, frame: Ages) -> Linked:
        linked = super().linked(x, frame)
        old = linked.pop(self._old)
        return {**linked, self._new: (old + self._offset(linked)) * self._gain(linked)}

    def coordinates(self, linked: Mapping[str, Floats], frame: Ages) -> Coordinates:
        old = linked[self._new] / self._gain(linked) - self._offset(linked)
        return super().coordinates({**linked, self._old: old}, frame)
