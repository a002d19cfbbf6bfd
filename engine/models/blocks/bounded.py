"""Blocks whose ages can have an upper end. Their coordinates keep that end beyond the oldest unit."""

from collections.abc import Mapping

import numpy as np

from engine.base.arrays import Floats
from engine.models.form import Ages, Coordinates, Curve, Form, Guess, Linked, Part
from engine.models.logmath import NEGLIGIBLE, log_complement, log_expit, log_softplus, logit_of_log, summand
from engine.models.parameters import REAL, SHARE, Domain, Parameter


def _omega_excess(log_w: Floats) -> Curve:
    """By what factors the omega's H and h exceed the Weibull's at w = (t/d)^β: artanh(w)/w and 1/(1 - w²)."""
    held = np.minimum(np.maximum(log_w, NEGLIGIBLE), 0.0)
    w, gap = np.exp(held), np.abs(np.expm1(held))
    factor = np.log1p(2 * w / gap) / (2 * w)
    return Curve(lambda: np.log(factor), lambda: -np.log(gap * (1 + w)), lambda: factor)


class Omega(Form):
    """H = α·d^β·artanh((t/d)^β). Coordinates: ln(α·oldest^β), ln β unless it is 1, and logit (oldest/d)^β."""

    starts = 5

    def __init__(self, shaped: bool = True) -> None:
        self._shaped = shaped
        shapes = (Parameter("beta", role="shape"),) if shaped else ()
        self.parameters = (Parameter("alpha"), *shapes, Parameter("d", role="end"))

    def curve(self, x: Coordinates, ages: Ages) -> Curve:
        log_beta = x[1] if self._shaped else 0.0
        log_power = np.exp(log_beta) * ages.relative
        excess = _omega_excess(log_power + log_expit(x[-1]))
        log_weibull = x[0] + log_power
        return Curve(
            lambda: log_weibull + excess.log_cum,
            lambda: log_weibull + log_beta - ages.log + excess.log_hazard,
            lambda: summand(log_weibull) * excess.cum(),
        )

    def linked(self, x: Coordinates, frame: Ages) -> Linked:
        beta = np.exp(x[1]) if self._shaped else 1.0
        linked = {"alpha": x[0] - beta * frame.log_oldest, "d": frame.log_oldest - log_expit(x[-1]) / beta}
        return {**linked, "beta": x[1]} if self._shaped else linked

    def coordinates(self, linked: Mapping[str, Floats], frame: Ages) -> Coordinates:
        shapes = [linked["beta"]] if self._shaped else []
        beta = np.exp(linked["beta"]) if self._shaped else 1.0
        end = logit_of_log(beta * (frame.log_oldest - linked["d"]))
        return [linked["alpha"] + beta * frame.log_oldest, *shapes, end]

    def start(self, guess: Guess) -> Coordinates:
        return [guess.level, *([guess.slope] if self._shaped else []), guess.spread(-4, 3)]

    def end(self, x: Coordinates, frame: Ages) -> Floats:
        return np.exp(self.linked(x, frame)["d"])

    def end_closeness(self, x: Coordinates) -> Floats:
        return x[-1]


class GeneralizedWeibull(Form):
    """R = (1 - αλt^θ)^(1/λ). Coordinates: ln(αt^θ) at the oldest age, ln θ, and arsinh(λH) there."""

    parameters = (Parameter("alpha"), Parameter("theta", role="shape"), Parameter("lambda", REAL))

    def curve(self, x: Coordinates, ages: Ages) -> Curve:
        bend = self._bend(x)
        log_reach = self._log_reach(bend)
        log_z = log_reach + np.exp(x[1]) * ages.relative  # ln |αλt^θ|
        held = np.clip(log_z, NEGLIGIBLE, 0.0)
        bounded = np.log(-log_complement(held)) + np.minimum(log_z - NEGLIGIBLE, 0.0)
        log_bent = np.where(bend > 0, bounded, log_softplus(log_z))  # ln |λH|
        log_lambda = log_reach - x[0]
        log_hazard = log_z - log_lambda + x[1] - ages.log + np.sign(bend) * np.exp(log_bent)
        return Curve(log_bent - log_lambda, log_hazard)

    def linked(self, x: Coordinates, frame: Ages) -> Linked:
        bent = np.sign(x[2]) * np.exp(self._log_reach(self._bend(x)) - x[0])
        return {"alpha": x[0] - np.exp(x[1]) * frame.log_oldest, "theta": x[1], "lambda": bent}

    def coordinates(self, linked: Mapping[str, Floats], frame: Ages) -> Coordinates:
        log_weibull = linked["alpha"] + np.exp(linked["theta"]) * frame.log_oldest
        return [log_weibull, linked["theta"], np.arcsinh(-np.log1p(-linked["lambda"] * np.exp(log_weibull)))]

    def start(self, guess: Guess) -> Coordinates:
        turn = guess.spread(-3, 1.5)
        bend = np.sinh(turn)
        return [guess.level + self._log_reach(bend) - np.log(np.abs(bend)), guess.slope - turn / 4, turn]

    def end(self, x: Coordinates, frame: Ages) -> Floats:
        return np.where(x[2] > 0, np.exp(frame.log_oldest - self._log_reach(self._bend(x)) / np.exp(x[1])), np.inf)

    def end_closeness(self, x: Coordinates) -> Floats:
        return self._bend(x)

    @staticmethod
    def _bend(x: Coordinates) -> Floats:
        return np.where(np.abs(x[2]) < 1e-30, 1e-30, np.sinh(x[2]))

    @staticmethod
    def _log_reach(bend: Floats) -> Floats:
        """ln |1 - e^-bend|"""
        return np.where(bend > 0, log_complement(-bend), log_complement(bend) - bend)


class ThreePhases(Form):
    """A falling, a level and a rising hazard, joined at t1 and t2: Weibull hazards, or omega hazards with one end d.

    Coordinates: ln(rate × oldest), logit(t1/t2), ln(t2/oldest), logit shape1, ln(shape3 - 1), logit(oldest/d).
    """

    rugged = kinked = True
    starts = 32

    def __init__(self, bounded: bool) -> None:
        self._bounded = bounded
        self.parameters = (
            *map(Parameter, ("rate", "t1", "t2")),
            Parameter("shape1", SHARE),
            Parameter("shape3", Domain(1), "shape"),
            *((Parameter("d", role="end"),) if bounded else ()),
        )

    def curve(self, x: Coordinates, ages: Ages) -> Curve:
        t, t2 = ages.relative, x[2]  # every age here is ln(t / oldest)
        t1 = t2 + log_expit(x[1])
        shape1, shape3 = np.exp(log_expit(x[3])), 1 + np.exp(x[4])
        end = -log_expit(x[5]) if self._bounded else None

        def phase(shape: Floats, log_shape: Floats, age: Floats) -> Curve:
            """A phase's hazard and its integral from 0, each but for a constant factor."""
            log_hazard = (shape - 1) * age
            if end is None:
                return Curve(log_hazard + age - log_shape, log_hazard)
            excess = _omega_excess(shape * (age - end))
            return Curve(log_hazard + age - log_shape + excess.log_cum, log_hazard + excess.log_hazard)

        # Each outer phase is scaled to meet the middle one, and each phase carries on from the H before it.
        shapes, knots = np.ones((2, 4, *np.broadcast_shapes(*map(np.shape, x))))
        shapes[0], shapes[3], knots[:2], knots[2:] = shape1, shape3, t1, t2
        log_shapes = np.log(shapes)
        at_knots = phase(shapes, log_shapes, knots)
        match1, match3 = at_knots.log_hazard[[1, 2]] - at_knots.log_hazard[[0, 3]]
        cum = at_knots.log_cum
        carried2 = np.exp(cum[0] + match1) - np.exp(cum[1])
        carried3 = carried2 + np.exp(cum[2]) - np.exp(cum[3] + match3)

        early, late = t < t1, t > t2
        own = phase(
            np.where(early, shape1, np.where(late, shape3, 1.0)), early * log_shapes[0] + late * log_shapes[3], t
        )
        match = early * match1 + late * match3
        log_cum = own.log_cum + match
        log_cum = log_cum + np.where(early, 0.0, np.log(1 + np.where(late, carried3, carried2) * np.exp(-log_cum)))
        return Curve(x[0] + log_cum, x[0] - ages.log_oldest + own.log_hazard + match)

    def linked(self, x: Coordinates, frame: Ages) -> Linked:
        oldest = frame.log_oldest
        t2 = x[2] + oldest
        linked = {"rate": x[0] - oldest, "t1": t2 + log_expit(x[1]), "t2": t2, "shape1": x[3], "shape3": x[4]}
        return {**linked, "d": oldest - log_expit(x[5])} if self._bounded else linked

    def coordinates(self, linked: Mapping[str, Floats], frame: Ages) -> Coordinates:
        oldest, t2 = frame.log_oldest, linked["t2"]
        x = [linked["rate"] + oldest, logit_of_log(linked["t1"] - t2), t2 - oldest, linked["shape1"], linked["shape3"]]
        return [*x, logit_of_log(oldest - linked["d"])] if self._bounded else x

    def start(self, guess: Guess) -> Coordinates:
        t2 = guess.failure(np.sin(guess.spread(0.1, np.pi / 2))) - np.exp(guess.uniform(-6, -2))
        t1 = np.minimum(guess.failure(guess.spread(0, 1) ** 1.5) + guess.uniform(0.01, 0.3), t2 - 0.03)
        rise = np.log(guess.uniform(0.3, 3.5) / -t2)
        x = [guess.level + guess.uniform(-2, 0), logit_of_log(t1 - t2), t2, guess.uniform(-0.5, 2), rise]
        return [*x, guess.uniform(-1, 3)] if self._bounded else x

    def parts(self, x: Coordinates, ages: Ages) -> list[Part]:
        curve = self.curve(x, ages)
        log_slope = np.maximum(curve.log_hazard + ages.log - curve.log_cum, x[4])
        return [Part(self.parameters, np.where(ages.relative > x[2], 0.0, -np.inf), log_slope)]

    def end(self, x: Coordinates, frame: Ages) -> Floats:
        return np.exp(self.linked(x, frame)["d"]) if self._bounded else super().end(x, frame)

    def end_closeness(self, x: Coordinates) -> Floats | None:
        return x[5] if self._bounded else None
