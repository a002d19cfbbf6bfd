"""The k-th failure among n like units, as one more bend of their cumulative hazard."""

import numpy as np
from scipy import special

from engine.base.arrays import Floats
from engine.models.form import Ages, Coordinates, Curve, PlainForm
from engine.models.logmath import log_cdf, log_complement, log_cum_of_tails


class KthFailure(PlainForm):
    """F = I(k, n - k + 1), the regularised incomplete beta function at one unit's 1 - e^-z."""

    def __init__(self, k: int, n: int) -> None:
        self._failed, self._left = k, n - k + 1

    def curve(self, x: Coordinates, ages: Ages) -> Curve:
        a, b = self._failed, self._left
        log_p, log_q = log_cdf(ages.log), -ages.value
        log_kernel = a * log_p + b * log_q - special.betaln(a, b)
        early = log_p < np.log(a / (a + b))
        log_ratio = np.where(early, _log_ratio(a, b, log_p, log_kernel), _log_ratio(b, a, log_q, log_kernel))
        log_tail = np.minimum(log_kernel + log_ratio, 0.0)
        log_rest = log_complement(log_tail)
        log_cum = log_cum_of_tails(np.where(early, log_tail, log_rest), np.where(early, log_rest, log_tail))
        # The density is the kernel over p. It is written out, because p may have underflowed even in its logarithm.
        log_density = (a - 1) * np.maximum(log_p, -1e300) + b * log_q - special.betaln(a, b)
        return Curve(log_cum, np.where(early, log_density - log_rest, -log_p - log_ratio))


def _log_ratio(a: int, b: int, log_p: Floats, log_kernel: Floats) -> Floats:
    """ln(I_p(a, b) / kernel), which keeps its digits where the tail itself underflows."""
    p = np.exp(log_p)
    fraction = np.zeros_like(p)
    for m in range(12, 0, -1):
        fraction = m * (b - m) * p / ((a + 2 * m - 1) * (a + 2 * m)) / (1 + fraction)
        fraction = -(a + m - 1) * (a + b + m - 1) * p / ((a + 2 * m - 2) * (a + 2 * m - 1)) / (1 + fraction)
    direct = np.log(special.betainc(a, b, p)) - log_kernel
    log_ratio: Floats = np.where(log_kernel > -600, direct, -np.log(a * (1 + fraction)))
    return log_ratio
