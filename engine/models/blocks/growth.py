"""Hazards of exponential or logarithmic growth that need coordinates or starts of their own."""

from collections.abc import Mapping

import numpy as np

from engine.base.arrays import Floats
from engine.models.blocks.bends import Expm1, Log1p
from engine.models.blocks.power import Power
from engine.models.combinators import Compose
from engine.models.form import Ages, Coordinates, Curve, Form, Guess, Linked
from engine.models.logmath import log_cdf, log_softplus, softplus
from engine.models.parameters import Parameter


class Gompertz(Form):
    """h = a·e^(bt). Coordinates: ln H at the oldest age, and ln(b × that age)."""

    parameters = (Parameter("a"), Parameter("b", role="shape"))

    def curve(self, x: Coordinates, ages: Ages) -> Curve:
        exponent = x[0] - log_cdf(x[1]) + np.exp(x[1]) * np.expm1(ages.relative)
        return Curve(exponent + log_cdf(x[1] + ages.relative), exponent + x[1] - ages.log_oldest)

    def linked(self, x: Coordinates, frame: Ages) -> Linked:
        log_b = x[1] - frame.log_oldest
        return {"a": x[0] - log_cdf(x[1]) - np.exp(x[1]) + log_b, "b": log_b}

    def coordinates(self, linked: Mapping[str, Floats], frame: Ages) -> Coordinates:
        growth = linked["b"] + frame.log_oldest
        return [linked["a"] - linked["b"] + log_cdf(growth) + np.exp(growth), growth]

    def start(self, guess: Guess) -> Coordinates:
        return [guess.level, guess.slope + guess.uniform(-1.5, 0.5)]


class LateGompertz(Form):
    """H = e^-θ·(e^(λt) - 1), θ > 0. Coordinates: b = λ × the oldest age as ln b, and c, where θ = ln(1 + e^(b - c)).

    For a large θ, c is ln H at the oldest age.
    """

    parameters = (Parameter("lambda", role="shape"), Parameter("theta"))

    def curve(self, x: Coordinates, ages: Ages) -> Curve:
        log_z = x[0] + ages.relative
        exponent = np.exp(log_z) - softplus(np.exp(x[0]) - x[1])
        return Curve(exponent + log_cdf(log_z), exponent + x[0] - ages.log_oldest)

    def linked(self, x: Coordinates, frame: Ages) -> Linked:
        return {"lambda": x[0] - frame.log_oldest, "theta": log_softplus(np.exp(x[0]) - x[1])}

    def coordinates(self, linked: Mapping[str, Floats], frame: Ages) -> Coordinates:
        growth = linked["lambda"] + frame.log_oldest
        return [growth, np.exp(growth) - np.exp(linked["theta"]) - log_cdf(linked["theta"])]

    def start(self, guess: Guess) -> Coordinates:
        return [guess.slope, guess.level]


class Burr(Compose):
    """H = ln(1 + a power of t), times a factor. It turns from a power into a logarithm at a corner."""

    def __init__(self, factor: Power, power: Power) -> None:
        super().__init__(Compose(factor, Log1p()), power.centred())
        self._shaped = len(power.parameters) == 2

    @property
    def starts(self) -> int:
        return 3 + 3 * self._shaped

    def start(self, guess: Guess) -> Coordinates:
        """The corner may lie anywhere from before the first failure to beyond the oldest age."""
        slope = (guess.slope + guess.uniform(-0.5, 2)) * self._shaped
        corner = guess.spread(guess.first_failure - 1, 2 / np.exp(slope))
        return self.start_around(self.members[1].start(guess.aiming(-np.exp(slope) * corner, slope)), guess)


class Chen(Compose):
    """H = factor·(exp(t^shape) - 1). It has no scale, so the shape that gives a slope depends on the time unit."""

    def __init__(self, factor: str, shape: str) -> None:
        super().__init__(Power(factor=factor), Compose(Expm1(), Power(shape)))

    def start(self, guess: Guess) -> Coordinates:
        log_shapes = np.linspace(-5, 6, 221)
        log_z = np.exp(log_shapes) * guess.frame.log_oldest
        slopes = log_shapes + log_z - log_cdf(log_z)
        return [guess.level, log_shapes[np.abs(slopes - guess.slope).argmin(axis=-1, keepdims=True)]]
