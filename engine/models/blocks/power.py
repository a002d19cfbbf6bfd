"""The Weibull's power law, and its near relatives."""

from collections.abc import Mapping

import numpy as np

from engine.base.arrays import Floats
from engine.models.form import Ages, Coordinates, Curve, Form, Guess, Linked
from engine.models.logmath import log_expit, logit_of_log
from engine.models.parameters import NOT_NEGATIVE, Parameter


class Power(Form):
    """H = (t/scale)^shape, (rate·t)^shape or factor·t^shape; with none of these named, t^shape.

    `shape` is a parameter's name or a constant. Coordinates: ln shape, and ln H at the oldest age.
    """

    def __init__(self, shape: str | float = 1.0, *, scale: str = "", rate: str = "", factor: str = "") -> None:
        self._shape = shape
        self._level = scale or rate or factor
        self._exponent_sign = -1 if scale else 1 if rate else 0
        shapes = (Parameter(shape, role="shape"),) if isinstance(shape, str) else ()
        self.parameters = shapes + ((Parameter(self._level),) if self._level else ())

    def curve(self, x: Coordinates, ages: Ages) -> Curve:
        log_shape = self.log_shape(x)
        if self._shape == 1:
            log_rate = x[-1] - ages.log_oldest if self._level else log_shape
            log_cum = log_rate + ages.log
            return Curve(log_cum, lambda: log_rate + np.zeros(log_cum.shape))
        log_cum = np.exp(log_shape) * ages.relative + x[-1] if self._level else np.exp(log_shape) * ages.log
        return Curve(log_cum, lambda: log_cum - ages.log + log_shape)

    def linked(self, x: Coordinates, frame: Ages) -> Linked:
        linked = {self._shape: x[0]} if isinstance(self._shape, str) else {}
        if self._level:
            shape = np.exp(self.log_shape(x))
            linked[self._level] = (x[-1] - shape * frame.log_oldest) / self._exponent(shape)
        return linked

    def coordinates(self, linked: Mapping[str, Floats], frame: Ages) -> Coordinates:
        x = [linked[self._shape]] if isinstance(self._shape, str) else []
        if self._level:
            shape = np.exp(self.log_shape(x))
            x.append(linked[self._level] * self._exponent(shape) + shape * frame.log_oldest)
        return x

    def start(self, guess: Guess) -> Coordinates:
        shapes = [guess.slope] if isinstance(self._shape, str) else []
        return [*shapes, guess.level] if self._level else shapes

    def centred(self) -> Form:
        return CentredPower(self) if len(self.parameters) == 2 else self

    def log_shape(self, x: Coordinates) -> Floats:
        return x[0] if isinstance(self._shape, str) else np.asarray(np.log(self._shape))

    def _exponent(self, shape: Floats) -> Floats | float:
        """The power to which H holds the level parameter."""
        return self._exponent_sign * shape if self._exponent_sign else 1.0


class CentredPower(Form):
    """A `Power` in the coordinates ln shape and ln H / (1 + shape), which for a steep one is ln(oldest / scale)."""

    def __init__(self, power: Power) -> None:
        self._power = power
        self.parameters = power.parameters

    def curve(self, x: Coordinates, ages: Ages) -> Curve:
        return self._power.curve(self._uncentred(x), ages)

    def linked(self, x: Coordinates, frame: Ages) -> Linked:
        return self._power.linked(self._uncentred(x), frame)

    def coordinates(self, linked: Mapping[str, Floats], frame: Ages) -> Coordinates:
        log_shape, level = self._power.coordinates(linked, frame)
        return [log_shape, level / (1 + np.exp(log_shape))]

    def start(self, guess: Guess) -> Coordinates:
        return [guess.slope, guess.level / (1 + np.exp(guess.slope))]

    @staticmethod
    def _uncentred(x: Coordinates) -> Coordinates:
        return [x[0], x[1] * (1 + np.exp(x[0]))]


class GrowingPower(Form):
    """H = factor·t^shape·e^(growth·t). Coordinates: the power's, and ln(growth × the oldest age)."""

    def __init__(self, factor: str, shape: str | float, growth: str) -> None:
        self._power = Power(shape, factor=factor)
        self._factor, self._growth = factor, growth
        self.parameters = (*self._power.parameters, Parameter(growth, role="shape"))

    def curve(self, x: Coordinates, ages: Ages) -> Curve:
        power = self._power.curve(x[:-1], ages)
        log_cum = power.log_cum + np.exp(x[-1]) * np.expm1(ages.relative)
        slope = np.exp(self._power.log_shape(x)) + np.exp(x[-1] + ages.relative)
        return Curve(log_cum, log_cum + np.log(slope) - ages.log)

    def linked(self, x: Coordinates, frame: Ages) -> Linked:
        linked = self._power.linked(x[:-1], frame)
        return {**linked, self._factor: linked[self._factor] - np.exp(x[-1]), self._growth: x[-1] - frame.log_oldest}

    def coordinates(self, linked: Mapping[str, Floats], frame: Ages) -> Coordinates:
        growth = linked[self._growth] + frame.log_oldest
        power = self._power.coordinates({**linked, self._factor: linked[self._factor] + np.exp(growth)}, frame)
        return [*power, growth]

    def start(self, guess: Guess) -> Coordinates:
        power = self._power.start(guess.aiming(guess.level, guess.slope + guess.uniform(-1.5, 0)))
        return [*power, guess.slope + guess.spread(-2, 2)]


class Delay(Form):
    """H = t - location, from the location on. Coordinate: the logit of location / the first failure."""

    parameters = (Parameter("location", NOT_NEGATIVE, "start"),)

    def curve(self, x: Coordinates, ages: Ages) -> Curve:
        delayed = ages.value - self.origin(x, ages)
        log_cum = np.where(delayed < np.inf, Ages.of(delayed).log, ages.log)
        return Curve(log_cum, np.where(delayed >= 0, 0.0, -np.inf))

    def linked(self, x: Coordinates, frame: Ages) -> Linked:
        return {"location": frame.log[..., 1:2] + log_expit(x[0])}

    def coordinates(self, linked: Mapping[str, Floats], frame: Ages) -> Coordinates:
        log_share = linked["location"] - frame.log[..., 1:2]
        return [logit_of_log(np.where(log_share < 0, log_share, np.nan))]

    def start(self, guess: Guess) -> Coordinates:
        return [guess.spread(-3, 4)]

    def origin(self, x: Coordinates, frame: Ages) -> Floats:
        location: Floats = frame.value[..., 1:2] / (1 + np.exp(-x[0]))
        return location

    def end_closeness(self, x: Coordinates) -> Floats:
        return x[0]
