"""Blocks that bend another cumulative hazard z, through `Compose`."""

from collections.abc import Mapping

import numpy as np

from engine.base.arrays import Floats
from engine.models.form import Ages, Coordinates, Curve, Deferred, Form, Guess, Linked, PlainForm
from engine.models.logmath import (
    LOG_2,
    NEGLIGIBLE,
    log_add,
    log_cdf,
    log_cum_of_tails,
    log_expit,
    log_softplus,
    softplus,
    swap_tails,
)
from engine.models.parameters import SHARE, Domain, Parameter


def _scaled(ages: Ages, factor: Floats, log_hazard: Deferred) -> Curve:
    """H = factor·z"""
    return Curve(lambda: ages.log + np.log(factor), log_hazard, lambda: ages.value * factor)


class Expm1(PlainForm):
    """H = e^z - 1"""

    def curve(self, x: Coordinates, ages: Ages) -> Curve:
        z = ages.value
        return Curve(
            lambda: z + np.where(ages.log < NEGLIGIBLE, ages.log, np.log(-np.expm1(-z))), z, lambda: np.expm1(z)
        )

    def inner_guess(self, guess: Guess) -> Guess:
        level = log_softplus(guess.level)
        return guess.aiming(level, guess.slope + log_cdf(level) - level)


class Log1p(PlainForm):
    """H = ln(1 + z)"""

    def curve(self, x: Coordinates, ages: Ages) -> Curve:
        cum = softplus(ages.log)
        return Curve(lambda: np.where(ages.log < NEGLIGIBLE, ages.log, np.log(cum)), -cum, lambda: cum)

    def inner_guess(self, guess: Guess) -> Guess:
        level = np.minimum(guess.level, 2.5)
        return guess.aiming(np.exp(level) + log_cdf(level), guess.slope - log_cdf(level) + level)


class GentleBend(PlainForm):
    """A bend that leaves H of the same order as z."""

    def inner_guess(self, guess: Guess) -> Guess:
        return guess.aiming(guess.level + guess.uniform(-1.5, 1), guess.slope + guess.uniform(-1, 1))


class PoissonMin(GentleBend):
    """H = z + λ(1 - e^-z): the first of 1 + Poisson(λ) like causes."""

    def __init__(self, name: str) -> None:
        self.parameters = (Parameter(name),)

    def curve(self, x: Coordinates, ages: Ages) -> Curve:
        extra = np.exp(x[0])
        minus_z = np.minimum(-ages.value, -1e-300)
        return _scaled(ages, 1 + extra * np.expm1(minus_z) / minus_z, lambda: np.log(1 + extra * np.exp(minus_z)))


class Exponentiated(Form):
    """F = (1 - e^-z)^p. Coordinate: ln(-ln F) at the oldest age."""

    LARGEST_LOG = 1e6  # of p; beyond it the curve is a difference of huge numbers, and rounding invents maxima

    def __init__(self, name: str) -> None:
        self._name = name
        self.parameters = (Parameter(name),)

    def curve(self, x: Coordinates, ages: Ages) -> Curve:
        before = swap_tails(ages.log)
        log_p = x[0] - before[..., :1]
        after = before + np.where(log_p < self.LARGEST_LOG, log_p, np.nan)
        log_cum = swap_tails(after)
        log_hazard = log_p + (np.exp(before) - np.exp(after)) + (np.exp(log_cum) - ages.value)
        far_tail = np.maximum(before, after) < NEGLIGIBLE
        return Curve(np.where(ages.value < np.inf, log_cum, ages.log), np.where(far_tail, 0.0, log_hazard))

    def linked(self, x: Coordinates, frame: Ages) -> Linked:
        return {self._name: x[0] - swap_tails(frame.log_oldest)}

    def coordinates(self, linked: Mapping[str, Floats], frame: Ages) -> Coordinates:
        return [linked[self._name] + swap_tails(frame.log_oldest)]

    def start(self, guess: Guess) -> Coordinates:
        return [swap_tails(guess.level)]

    def inner_guess(self, guess: Guess) -> Guess:
        """A large z steepens the curve by about that factor, and a large power holds H down."""
        level = guess.spread(guess.level - 2, np.maximum(guess.level, guess.slope) + 1.5)
        return guess.aiming(level, guess.slope + guess.uniform(-1, 1.5) - softplus(level) + softplus(guess.level))


class Defective(GentleBend):
    """F = fraction·(1 - e^-z): the other units never fail."""

    parameters = (Parameter("fraction", SHARE),)

    def curve(self, x: Coordinates, ages: Ages) -> Curve:
        log_fraction = log_expit(x[0])
        log_cum = swap_tails(np.log(np.exp(swap_tails(ages.log)) - log_fraction))
        return Curve(log_cum, log_fraction - ages.value + np.exp(log_cum))

    def start(self, guess: Guess) -> Coordinates:
        return [np.minimum(guess.level, 1.5) + guess.uniform(0, 2)]

    def inner_guess(self, guess: Guess) -> Guess:
        slope = guess.slope + guess.uniform(-0.2, 1.5)
        return guess.aiming(-np.exp(slope) * guess.failure(guess.spread(0.3, 1)) + guess.uniform(-1, 0.5), slope)


class Transmuted(GentleBend):
    """F = (1 + q)G - qG², with G = 1 - e^-z."""

    parameters = (Parameter("q", Domain(-1, 1, closed=True)),)

    def curve(self, x: Coordinates, ages: Ages) -> Curve:
        z, log_g = ages.value, log_cdf(ages.log)
        early, late = LOG_2 + log_expit(x[0]) - z, LOG_2 + log_expit(-x[0]) + log_g
        log_rest = log_add(late, -z)  # ln(1 - qG)
        log_cum = log_cum_of_tails(log_g + log_add(early, log_g), log_rest - z)
        return Curve(log_cum, log_add(early, late) - log_rest)


class LindleyMix(GentleBend):
    """H = z - ln(1 + pz): a gamma of shape 2 with chance p, else an exponential. Its parameter is the odds of p."""

    parameters = (Parameter("odds"),)
    starts = 4  # the exponential end is a maximum of its own

    def curve(self, x: Coordinates, ages: Ages) -> Curve:
        p, rest = 1 / (1 + np.exp(-x[0])), 1 / (1 + np.exp(x[0]))
        y = p * np.minimum(ages.value, 1e300)
        grown = 1 + y
        lost = 1 - np.log(grown) / (grown - 1)  # as exact as with log1p(y) / y, and quicker
        if len(tiny := y[y < 1e-3]):
            lost[y < 1e-3] = tiny * (1 / 2 - tiny * (1 / 3 - tiny * (1 / 4 - tiny / 5)))
        return _scaled(ages, rest + p * lost, lambda: np.log((rest + y) / grown))


class Lindley(Form):
    """`LindleyMix` of z = δt with odds 1/δ. Coordinate: ln(δ × the oldest age)."""

    parameters = (Parameter("delta"),)

    def curve(self, x: Coordinates, ages: Ages) -> Curve:
        log_delta = x[0] - ages.log_oldest
        mix = LindleyMix().curve([-log_delta], Ages(log_delta + ages.log))
        return Curve(lambda: mix.log_cum, lambda: mix.log_hazard + log_delta, mix.cum)

    def linked(self, x: Coordinates, frame: Ages) -> Linked:
        return {"delta": x[0] - frame.log_oldest}

    def coordinates(self, linked: Mapping[str, Floats], frame: Ages) -> Coordinates:
        return [linked["delta"] + frame.log_oldest]

    def start(self, guess: Guess) -> Coordinates:
        return [np.maximum(guess.level, guess.level * guess.uniform(0.4, 1)) + guess.uniform(0, 0.5)]
