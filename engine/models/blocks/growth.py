"""Exponentially growing hazards that need coordinates or starts of their own."""

from collections.abc import Mapping

import numpy as np

from engine.arrays import Floats
from engine.models.blocks.bends import Expm1
from engine.models.blocks.power import Power
from engine.models.combinators import Compose
from engine.models.form import Ages, Coordinates, Curve, Form, Guess, Linked
from engine.models.logmath import log_cdf, log_softplus, softplus
from engine.models.parameters import Parameter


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


class Chen(Compose):
    """H = factor·(exp(t^shape) - 1). It has no scale, so the shape that gives a slope depends on the time unit."""

    def __init__(self, factor: str, shape: str) -> None:
        super().__init__(Power(factor=factor), Compose(Expm1(), Power(shape)))

    def start(self, guess: Guess) -> Coordinates:
        log_shapes = np.linspace(-5, 6, 221)
        log_z = np.exp(log_shapes) * guess.frame.log_oldest
        slopes = log_shapes + log_z - log_cdf(log_z)
        return [guess.level, log_shapes[np.abs(slopes - guess.slope).argmin(axis=-1, keepdims=True)]]
