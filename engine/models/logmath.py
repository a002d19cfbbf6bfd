"""Arithmetic on logarithms that keeps its digits in both tails. Callers silence numpy's warnings."""

import numpy as np

from engine.base.arrays import Floats

# Below e^-36, 1 - exp(-z), ln(1 + z) and their like all equal z to the last digit.
NEGLIGIBLE = -36.0
_LOST = -40.0  # e to this power, added to 1, leaves 1
_VANISHING = -500.0  # below about here, exp takes a path that is twice as slow
LOG_2 = float(np.log(2))


def log_add(a: Floats, b: Floats) -> Floats:
    """ln(e^a + e^b); several times faster than `np.logaddexp`, which is not vectorised."""
    larger = np.maximum(a, b)
    total: Floats = np.fmax(larger + np.log(1 + np.exp(np.maximum(np.minimum(a, b) - larger, _LOST))), larger)
    return total


def summand(log: Floats) -> Floats:
    """e^log, for a sum in which anything below 1e-200 is as good as 0."""
    value: Floats = np.exp(np.maximum(log, _VANISHING))
    return value


def softplus(x: Floats) -> Floats:
    """ln(1 + e^x)"""
    value: Floats = np.maximum(x, 0.0) + np.log1p(np.exp(-np.abs(x)))
    return value


def log_expit(x: Floats) -> Floats:
    return -softplus(-x)


def log_complement(log_p: Floats) -> Floats:
    """ln(1 - p)"""
    return np.where(log_p > -LOG_2, np.log(-np.expm1(log_p)), np.log1p(-np.exp(log_p)))


def logit_of_log(log_p: Floats) -> Floats:
    """The inverse of `log_expit`."""
    logit: Floats = log_p - log_complement(log_p)
    return logit


def log_softplus(log_z: Floats) -> Floats:
    """ln ln(1 + z)"""
    held = np.maximum(log_z, NEGLIGIBLE)
    value: Floats = np.log(softplus(held)) + np.minimum(log_z - NEGLIGIBLE, 0.0)
    return value


def log_cdf(log_cum: Floats) -> Floats:
    """ln F from ln H."""
    held = np.maximum(log_cum, NEGLIGIBLE)
    value: Floats = np.log(-np.expm1(-np.exp(held))) + np.minimum(log_cum - NEGLIGIBLE, 0.0)
    return value


def log_cum_of_cdf(log_f: Floats) -> Floats:
    """ln H from ln F, for F not close to 1."""
    held = np.maximum(log_f, NEGLIGIBLE)
    value: Floats = np.log(-np.log1p(-np.exp(held))) + np.minimum(log_f - NEGLIGIBLE, 0.0)
    return value


def log_cum_of_tails(log_f: Floats, log_r: Floats) -> Floats:
    """ln H from whichever of ln F and ln R holds the digits."""
    return np.where(log_f < -LOG_2, log_cum_of_cdf(log_f), np.log(-log_r))


def swap_tails(log_cum: Floats) -> Floats:
    """ln(-ln F) from ln(-ln R). It is its own inverse."""
    cum = np.exp(log_cum)
    return np.where(cum > LOG_2, log_cum_of_cdf(-cum), np.log(-log_cdf(log_cum)))
