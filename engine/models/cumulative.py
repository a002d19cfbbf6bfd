"""Evaluates, inverts and integrates one cumulative hazard. Callers silence numpy's warnings.

The work is done in y = ln(t - origin), which stays finite where the age itself would overflow.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np

from engine.base.arrays import Floats
from engine.models.form import Ages, Coordinates, Curve, Form
from engine.models.inversion import curve_after, curve_at, solve_log_age
from engine.models.logmath import log_cdf
from engine.models.quadrature import log_panel_integrals

LogFunction = Callable[[Curve], Floats]

# Values of ln H whose ages cut any distribution into panels on which it is smooth.
_LEVELS = np.concatenate([[-700, -300, -120, -60], np.arange(-36, -6, 3.0), np.arange(-6, 7, 0.5), np.arange(7, 13.0)])
_TABLE_STEPS = 0.1 * np.sinh(np.linspace(-14.4, 14.4, 241))
_SECTIONS = np.linspace(0, 1, 257)
_APPROACH = np.exp2(-np.arange(1.0, 56))
_OVERFLOWING = 50  # an H that is above e^50 when it turns infinite has overflowed, rather than met an end
_LAST_SQUARE = 300.0  # the y of about the last age that a float can square


def log_sf(curve: Curve) -> Floats:
    log: Floats = -np.exp(curve.log_cum)
    return log


def log_failed(curve: Curve) -> Floats:
    return log_cdf(curve.log_cum)


def log_density(curve: Curve) -> Floats:
    cum = np.exp(curve.log_cum)
    return np.where(cum == np.inf, -np.inf, curve.log_hazard - cum)


def _largest(panels: Floats) -> Floats:
    return np.full_like(panels, panels.max(initial=-np.inf))


class CumulativeHazard:
    """A form with its coordinates set."""

    def __init__(self, form: Form, x: Coordinates, frame: Ages) -> None:
        self.form, self._x, self._frame = form, x, frame
        self.origin = float(form.origin(x, frame).item())

    def at(self, ages: Floats) -> Curve:
        log_cum, log_hazard = curve_at(self.form, self._x, self._frame, Ages.of(np.minimum(ages, 1e308)))
        log_hazard = np.where((log_cum == np.inf) & (log_hazard == -np.inf), np.inf, log_hazard)
        first = -np.inf if self.form.whole_line else self.origin
        blank = np.where(np.isnan(ages), np.nan, -np.inf)
        return Curve(np.where(ages > first, log_cum, blank), np.where(ages >= first, log_hazard, blank))

    def after(self, y: Floats) -> Curve:
        return curve_after(self.form, self._x, self._frame, np.array(self.origin), y)

    def y_at(self, levels: Floats, tolerance: float = 1e-9) -> Floats:
        """Where ln H reaches each level; infinite if it never does."""
        y, table, has_end = self._table
        found = np.where(np.isnan(levels), np.nan, np.where(levels <= table[0], -np.inf, y[-1] if has_end else np.inf))
        inside = (levels > table[0]) & (levels <= table[-1]) & (levels < np.inf)
        if inside.any():
            wanted = np.minimum(levels[inside], 700)
            above = np.searchsorted(table, wanted)
            low, high = y[above - 1], y[above]
            share = (wanted - table[above - 1]) / (table[above] - table[above - 1])
            guess = low + np.where(share > 0, share, 0.5) * (high - low)
            found[inside] = solve_log_age(self.form, self._x, self._frame, wanted, guess, low, high, tolerance)
        return found

    def dense_ages(self, share: float) -> Floats:
        """Values of y, dense both in age and in probability, that leave out this share of the failures at each end."""
        grid, table, has_end = self._table
        top = math.log(-math.log(share))
        top = top if has_end else min(top, table[-1] + math.log1p(-share))
        levels = np.linspace(min(math.log(share), top - 7), top, 150)
        y = self.y_at(np.append(levels, top + np.log(np.linspace(0, 1, 100)[1:-1])))
        y = np.unique(y[np.isfinite(y)])
        if len(y) < 3:  # every unit fails at one age, or at ages beyond any float
            return np.union1d(y, grid[: max(3, np.searchsorted(table, np.inf))])
        return np.union1d(y, np.linspace(y[0], y[-1], 200)[1:-1])

    def log_areas(self, ages: Floats, function: LogFunction, levels: Floats, backwards: bool = False) -> Floats:
        """ln of the integral from the origin to each age, or from each age onwards, with more knots at `levels`."""
        y = np.log(np.maximum(ages - self.origin, 0))
        knots = np.concatenate([self._knots, y, y[y < self._knots[0] + 40] - 40, self.y_at(levels)])
        knots = np.unique(knots[np.isfinite(knots)])
        asked = np.minimum(np.searchsorted(knots, y), len(knots) - 1)

        def sums(panels: Floats) -> Floats:
            """At each knot."""
            if backwards:
                return np.append(np.logaddexp.accumulate(panels[::-1])[::-1], -np.inf)
            return np.append(-np.inf, np.logaddexp.accumulate(panels))

        def least_wanted(panels: Floats) -> Floats:
            wanted = np.full(len(knots), np.inf)
            wanted[asked] = sums(panels)[asked]
            return np.minimum.accumulate(wanted)[:-1] if backwards else np.minimum.accumulate(wanted[::-1])[-2::-1]

        panels = log_panel_integrals(lambda at: at + function(self.after(at)), knots, least_wanted)
        return np.where(np.isnan(y), np.nan, sums(panels)[asked])

    def has_moment(self, r: float) -> bool:
        return r * (1 + 1e-8) < self._tail_index

    def log_moment_about(self, centre: float, r: float) -> tuple[int, float]:
        """The sign and ln |E[(T - centre)^r]|. By parts, from R above the centre and F below it, so little cancels."""
        gap = centre - self.origin
        log_gap = float(np.log(abs(gap)))

        def log_integrand(y: Floats) -> Floats:
            curve = self.after(y)
            log: Floats = y + (np.where(y < log_gap, log_failed(curve), log_sf(curve)) if gap > 0 else log_sf(curve))
            if r != 1:
                apart = -np.abs(y - log_gap)
                log += (r - 1) * (np.maximum(y, log_gap) + np.log(-np.expm1(apart) if gap > 0 else 1 + np.exp(apart)))
            log[np.isnan(log)] = -np.inf
            return log

        knots = np.union1d(self._knots, [log_gap] if gap > 0 else [self._knots[0] - 40 / min(r, 1)])
        panels = math.log(r) + log_panel_integrals(log_integrand, knots, _largest)
        logs = np.append(panels, r * log_gap if gap < 0 else -np.inf)
        signs = np.where((knots < log_gap) & (gap > 0), (-1) ** int(r), 1)
        largest = max(logs.max(), -1e300)
        total = signs @ np.exp(logs - largest)
        return (-1 if total < 0 else 1), float(largest + np.log(abs(total)))

    @cached_property
    def _table(self) -> tuple[Floats, Floats, bool]:
        """ln H on a grid of y that brackets any level, and whether the grid stops at an age that no unit outlives."""
        y = np.log(abs(self._frame.value[0] - self.origin) + 1e-300) + _TABLE_STEPS
        table = np.maximum.accumulate(self.after(y).log_cum)
        if table[0] < table[-1] == np.inf and self.form.has_moving_end:
            last = np.searchsorted(table, np.inf) - 1
            end = self._last_finite(y[last], y[last + 1])
            closing = np.append(end - (end - y[last]) * _APPROACH, end)
            levels = np.maximum.accumulate(np.append(table[: last + 1], self.after(closing).log_cum))
            if levels[-1] < _OVERFLOWING:
                return np.append(y[: last + 1], closing), levels, True
        return y, table, False

    def _last_finite(self, low: float, high: float) -> float:
        for _ in range(7):
            y = low + (high - low) * _SECTIONS
            last = min((self.after(y).log_cum < np.inf).sum(), len(y) - 1) - 1
            low, high = y[last], y[last + 1]
        return low

    @cached_property
    def _knots(self) -> Floats:
        grid, table, has_end = self._table
        y = self.y_at(_LEVELS, tolerance=0.1)
        y = y[np.isfinite(y)]
        # Where H is level, as between two populations, its levels leave long gaps; the table's own grid fills them.
        grid = np.append(grid[::4], grid[-len(_APPROACH) :] if has_end else ())
        if len(y) and table[-1] > _LEVELS[-1]:
            grid = grid[grid < y[-1]]
        return np.union1d(y, grid[grid > max(y.min(initial=0.0), -750) - 40])

    @cached_property
    def _tail_index(self) -> float:
        """The limit of t·h(t): the moments of lower order exist."""
        y, table, has_end = self._table
        if table[-1] == np.inf and self.form.whole_line:
            y = np.array([_LAST_SQUARE])
        elif table[-1] > 30 or has_end:
            return math.inf
        curve = self.after(y[-1:])
        return math.inf if curve.log_cum[0] > 30 else float(np.exp(curve.log_hazard[0] + y[-1]))
