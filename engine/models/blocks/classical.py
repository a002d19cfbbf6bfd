"""Blocks that are defined by a density: the normal, extreme-value and gamma families."""

from collections.abc import Callable, Mapping

import numpy as np
from scipy import special

from engine.base.arrays import Floats
from engine.models.form import Ages, Coordinates, Curve, Form, Guess, Linked
from engine.models.logmath import LOG_2, log_complement, log_cum_of_cdf, log_cum_of_tails
from engine.models.parameters import REAL, Parameter

LOG_ROOT_2PI = 0.5 * float(np.log(2 * np.pi))
MU, SIGMA = Parameter("mu", REAL), Parameter("sigma", role="shape")


def standard_normal(z: Floats) -> Curve:
    log_scaled_tail = np.log(special.erfcx(np.abs(z) / np.sqrt(2))) - LOG_2
    log_tail = log_scaled_tail - z * z / 2
    early = log_cum_of_cdf(log_tail)
    log_hazard = np.where(z < 0, np.exp(early) - z * z / 2, -log_scaled_tail) - LOG_ROOT_2PI
    return Curve(np.where(z < 0, early, np.log(-log_tail)), log_hazard)


def standard_gumbel(z: Floats) -> Curve:
    return Curve(z, z)


def _normal_start(guess: Guess) -> Coordinates:
    """The normal score at the oldest age, and the logarithm of its slope against ln t."""
    return [-special.ndtri_exp(-np.exp(np.clip(guess.level, -30, 5))), guess.slope - 0.3]


class WholeLine(Form):
    """A standard form of z = (t - μ)/σ that starts at z = `reach`. Coordinates: z at the oldest age, ln(oldest/σ)."""

    parameters = (MU, SIGMA)
    whole_line = True

    def __init__(self, standard: Callable[[Floats], Curve], reach: float) -> None:
        self._standard, self._reach = standard, reach

    def curve(self, x: Coordinates, ages: Ages) -> Curve:
        curve = self._standard(x[0] + np.exp(x[1]) * (ages.value / ages.value[..., :1] - 1))
        return Curve(curve.log_cum, curve.log_hazard + x[1] - ages.log_oldest)

    def linked(self, x: Coordinates, frame: Ages) -> Linked:
        return {"mu": frame.value[..., :1] * (1 - x[0] * np.exp(-x[1])), "sigma": frame.log_oldest - x[1]}

    def coordinates(self, linked: Mapping[str, Floats], frame: Ages) -> Coordinates:
        return [(frame.value[..., :1] - linked["mu"]) * np.exp(-linked["sigma"]), frame.log_oldest - linked["sigma"]]

    def start(self, guess: Guess) -> Coordinates:
        score, slope = _normal_start(guess)
        return [score, slope + 1]

    def origin(self, x: Coordinates, frame: Ages) -> Floats:
        origin: Floats = frame.value[..., :1] * (1 + (self._reach - x[0]) * np.exp(-x[1]))
        return origin


class Lognormal(Form):
    """Coordinates: (ln t - μ)/σ at the oldest age, and -ln σ."""

    parameters: tuple[Parameter, ...] = (MU, SIGMA)

    def curve(self, x: Coordinates, ages: Ages) -> Curve:
        curve = self._standard(x[0] + np.exp(x[1]) * ages.relative, x)
        return Curve(curve.log_cum, curve.log_hazard + x[1] - ages.log)

    def linked(self, x: Coordinates, frame: Ages) -> Linked:
        return {"mu": frame.log_oldest - x[0] * np.exp(-x[1]), "sigma": -x[1]}

    def coordinates(self, linked: Mapping[str, Floats], frame: Ages) -> Coordinates:
        return [(frame.log_oldest - linked["mu"]) * np.exp(-linked["sigma"]), -linked["sigma"]]

    def start(self, guess: Guess) -> Coordinates:
        return _normal_start(guess)

    def _standard(self, z: Floats, x: Coordinates) -> Curve:
        return standard_normal(z)


class GeneralizedGamma(Lognormal):
    """Prentice's form. Coordinates: the lognormal's, and arsinh q."""

    parameters = (MU, SIGMA, Parameter("q", REAL))
    starts = 4
    NEARLY_NORMAL = 2e-3  # below this |q| the incomplete gamma function loses more digits than Wilson and Hilferty

    def linked(self, x: Coordinates, frame: Ages) -> Linked:
        return {**super().linked(x, frame), "q": np.sinh(x[2])}

    def coordinates(self, linked: Mapping[str, Floats], frame: Ages) -> Coordinates:
        return [*super().coordinates(linked, frame), np.arcsinh(linked["q"])]

    def start(self, guess: Guess) -> Coordinates:
        return [*super().start(guess), guess.spread(-1.5, 1.5)]

    def _standard(self, z: Floats, x: Coordinates) -> Curve:
        q = np.sinh(x[2])
        nearly_normal = np.abs(q) < self.NEARLY_NORMAL
        exact = _log_gamma_variate(np.where(nearly_normal, 1.0, q), z)
        if not nearly_normal.any():
            return exact
        normal = standard_normal(z * special.exprel(q * z / 3) + q / 3)
        return Curve(
            np.where(nearly_normal, normal.log_cum, exact.log_cum),
            np.where(nearly_normal, normal.log_hazard + q * z / 3, exact.log_hazard),
        )


class Gamma(Form):
    """Coordinates: ln shape, and ln(oldest / mean)."""

    parameters = (Parameter("shape", role="shape"), Parameter("scale"))

    def curve(self, x: Coordinates, ages: Ages) -> Curve:
        q = np.exp(-x[0] / 2)
        curve = _log_gamma_variate(q, (x[1] + ages.relative) / q)
        return Curve(curve.log_cum, curve.log_hazard + x[0] / 2 - ages.log)

    def linked(self, x: Coordinates, frame: Ages) -> Linked:
        return {"shape": x[0], "scale": frame.log_oldest - x[0] - x[1]}

    def coordinates(self, linked: Mapping[str, Floats], frame: Ages) -> Coordinates:
        return [linked["shape"], frame.log_oldest - linked["shape"] - linked["scale"]]

    def start(self, guess: Guess) -> Coordinates:
        return [guess.slope * guess.uniform(1, 2), guess.level * np.exp(-guess.slope)]


def _log_gamma_variate(q: Floats, z: Floats) -> Curve:
    """The curve of z, where k·e^(qz) is a gamma variate of shape k = 1/q²."""
    k, log_k = 1 / (q * q), -2 * np.log(np.abs(q))
    stirling = np.where(
        k > 100, (1 / 12 - 1 / (360 * k * k)) / k, special.gammaln(k) - (k - 0.5) * log_k + k - LOG_ROOT_2PI
    )
    log_density = -k * (np.expm1(q * z) - q * z) - stirling - LOG_ROOT_2PI
    log_kernel = log_density + log_k / 2  # ln(y^k e^-y / Γ(k))
    k, y = np.broadcast_arrays(k, k * np.exp(q * z))

    # The smaller tail is the kernel times a ratio of modest size, which keeps its digits where the tail underflows.
    lower = y < np.maximum(k, 1.1)
    tail = np.empty(y.shape)
    tail[lower] = special.gammainc(k[lower], y[lower])
    tail[~lower] = special.gammaincc(k[~lower], y[~lower])
    log_ratio = np.log(tail) - log_kernel
    far = (log_kernel < -600) | (y < 1e-300)
    if far.any():
        log_ratio[far] = _log_far_ratio(k[far], y[far])
    log_tail = np.minimum(log_kernel + log_ratio, 0.0)
    log_rest = log_complement(log_tail)
    failed_is_tail = lower == (q > 0)
    log_f, log_r = np.where(failed_is_tail, log_tail, log_rest), np.where(failed_is_tail, log_rest, log_tail)
    return Curve(
        log_cum_of_tails(log_f, log_r), np.where(failed_is_tail, log_density - log_rest, -log_ratio - log_k / 2)
    )


def _log_far_ratio(k: Floats, y: Floats) -> Floats:
    """ln(tail / kernel) far from the gamma's mode, by the continued fraction for that side."""
    below = above = np.zeros_like(y)
    for n in range(12, 0, -1):
        below = n * y / (k + n - y + below)
        above = n * (k - n) / (y + 2 * n + 1 - k + above)
    log_ratio: Floats = -np.log(np.where(y < k, k - y + below, y + 1 - k + above))
    return log_ratio
