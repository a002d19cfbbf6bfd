"""Evaluates, inverts and integrates cumulative hazards. Callers silence numpy's warnings.

The work is done in y = ln(t - origin), which stays finite where the age itself would overflow.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from engine.base.arrays import Floats, Ints, Mask
from engine.models.form import Ages, Curve, Form
from engine.models.inversion import curve_after, curve_at, solve_log_age
from engine.models.logmath import log_cdf
from engine.models.quadrature import log_panel_integrals
from engine.models.shape import ROUNDING, HazardShape, refine_peaks, turns
from engine.models.tables import in_order, padded

LogFunction = Callable[[Curve], Floats]

# Values of ln H whose ages cut any distribution into panels on which it is smooth.
_LEVELS = np.concatenate([[-700, -300, -120, -60], np.arange(-36, -6, 3.0), np.arange(-6, 7, 0.5), np.arange(7, 13.0)])
_TABLE_STEPS = 0.1 * np.sinh(np.linspace(-14.4, 14.4, 241))
_BY_LEVEL, _BY_HAZARD, _BY_AGE = np.linspace(0, 1, 150), np.linspace(0, 1, 100)[1:-1], np.linspace(0, 1, 200)[1:-1]
_BETWEEN = np.linspace(0, 1, 100)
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
    return np.broadcast_to(panels.max(axis=1, keepdims=True, initial=-np.inf), panels.shape)


def _places(tables: Floats, values: Floats) -> Ints:
    return np.array([table.searchsorted(own) for table, own in zip(tables, values)]).clip(max=tables.shape[1] - 1)


class CumulativeHazard:
    """A form with its coordinates set, for one life or for many. Every array has a row for each life."""

    def __init__(self, form: Form, x: Floats, anchors: Floats) -> None:
        self.form, self._x, self._frame = form, list(x.T[..., None]), Ages.of(anchors)
        self.origin = form.origin(self._x, self._frame)
        self._rows = np.arange(len(x))[:, None]

    def at(self, ages: Floats) -> Curve:
        log_cum, log_hazard = curve_at(self.form, self._x, self._frame, Ages.of(np.minimum(ages, 1e308)))
        log_hazard = np.where((log_cum == np.inf) & (log_hazard == -np.inf), np.inf, log_hazard)
        first = -np.inf if self.form.whole_line else self.origin
        blank = np.where(np.isnan(ages), np.nan, -np.inf)
        return Curve(np.where(ages > first, log_cum, blank), np.where(ages >= first, log_hazard, blank))

    def after(self, y: Floats, lives: Ints | None = None) -> Curve:
        """`lives` says whose each row of `y` is, unless there is one for each."""
        if lives is None:
            return curve_after(self.form, self._x, self._frame, self.origin, y)
        if len(self._rows) == 1:
            return self.after(y.reshape(1, -1)).mapped(lambda log: log.reshape(y.shape))
        return curve_after(self.form, [x[lives] for x in self._x], self._frame.rows(lives), self.origin[lives], y)

    def end(self) -> Floats:
        return self.form.end(self._x, self._frame)

    def age_at(self, levels: Floats) -> Floats:
        """Where ln H reaches each level."""
        first = -np.inf if self.form.whole_line else self.origin
        return np.where(levels == -np.inf, first, self.origin + np.exp(self.y_at(levels)))

    def y_at(self, levels: Floats, tolerance: float = 1e-9) -> Floats:
        """Infinite for a level that is never reached. One row of levels can serve every life."""
        y, table, has_end = self._table
        beyond = np.where(has_end, y[:, -1:], np.inf)
        found = np.where(np.isnan(levels), np.nan, np.where(levels <= table[:, :1], -np.inf, beyond))
        inside = (levels > table[:, :1]) & (levels <= table[:, -1:]) & (levels < np.inf)
        if not inside.any():
            return found
        wanted = np.where(inside, np.minimum(levels, 700), table[:, :1])
        above = _places(table, wanted)
        lower, upper = (self._rows, np.maximum(above - 1, 0)), (self._rows, above)
        low, high, share = y[lower], y[upper], (wanted - table[lower]) / (table[upper] - table[lower])
        guess = low + np.where(share > 0, share, 0.5) * (high - low)
        return np.where(
            inside, solve_log_age(self.form, self._x, self._frame, wanted, guess, low, high, tolerance), found
        )

    def dense_ages(self, share: float) -> list[Floats]:
        """Values of y, dense both in age and in probability, that leave out this share of the failures at each end."""
        grid, table, has_end = self._table
        top = math.log(-math.log(share))
        tops = np.where(has_end, top, np.minimum(top, table[:, -1:] + math.log1p(-share)))
        bottoms = np.minimum(math.log(share), tops - 7)
        found = self.y_at(np.hstack([bottoms + (tops - bottoms) * _BY_LEVEL, tops + np.log(_BY_HAZARD)]))
        dense = []
        for y, own_grid, own_table in zip(found, grid, table):
            y = np.unique(y[np.isfinite(y)])
            # With fewer than three, every unit fails at one age, or at ages beyond any float.
            more = y[0] + (y[-1] - y[0]) * _BY_AGE if len(y) > 2 else own_grid[: max(3, own_table.searchsorted(np.inf))]
            dense.append(np.union1d(y, more))
        return dense

    def shapes(self, between: Floats | None = None, least_change: float = ROUNDING) -> list[HazardShape]:
        """Of each hazard, over the ages at which all but a billionth of units fail, or only `between` two ages."""
        grids = self._all_but_a_billionth
        if between is not None:
            ends = np.log(np.maximum(between - self.origin, np.exp([[max(grid[0], -700)] for grid in grids])))
            grids = [
                np.union1d(low + (high - low) * _BETWEEN, grid[(grid > low) & (grid < high)])
                for grid, (low, high) in zip(grids, ends)
            ]
        names, turning, around = [], [], []
        for life, (grid, log_hazard) in enumerate(zip(grids, self.after(_filled(grids)).log_hazard)):
            name, found = turns(log_hazard[: len(grid)], least_change)
            names.append(name)
            for index, sign in found:
                level = np.flatnonzero(log_hazard == log_hazard[index])
                turning.append((life, sign))
                around.append(grid[max(level[0] - 1, 0) : level[-1] + 2])
        if not turning:
            return [HazardShape(name) for name in names]
        lives, signs = np.array(turning).T
        y = refine_peaks(lambda y: signs[:, None] * self.after(y, lives).log_hazard, _filled(around))
        ages = self.origin[lives, 0] + np.exp(y)
        return [HazardShape(name, tuple(ages[lives == life].tolist())) for life, name in enumerate(names)]

    def log_areas(self, ages: Floats, function: LogFunction, levels: Floats, backwards: bool = False) -> Floats:
        """ln of the integral from the origin to each age, or from each age onwards, with more knots at `levels`."""
        y = np.log(np.maximum(ages - self.origin, 0))
        earlier = np.where(y < self._knots[:, :1] + 40, y - 40, np.nan)
        knots = in_order(self._knots, y, earlier, self.y_at(levels[:, ~np.isnan(levels).all(axis=0)]))
        asked, way = (self._rows, _places(knots, y)), slice(None, None, -1 if backwards else 1)

        def sums(panels: Floats) -> Floats:
            """At each knot."""
            return np.logaddexp.accumulate(np.insert(panels[:, way], 0, -np.inf, axis=1), axis=1)[:, way]

        def least_wanted(panels: Floats) -> Floats:
            wanted = np.full(knots.shape, np.inf)
            wanted[asked] = sums(panels)[asked]
            return np.minimum.accumulate(wanted[:, way][:, ::-1], axis=1)[:, -2::-1][:, way]

        panels = log_panel_integrals(lambda at, lives: at + function(self.after(at, lives)), knots, least_wanted)
        return np.where(np.isnan(y), np.nan, sums(panels)[asked])

    def residual_lives(self, ages: Floats) -> Floats:
        """The mean life that is left at each age."""
        residual = np.full(ages.shape, np.inf)
        if self.has_moment(1).any():
            curve = self.at(ages)
            cum = np.exp(curve.log_cum)
            close_by = np.log(np.where((cum > 20) & (cum < 1e7), cum, np.nan)[..., None] + 2.0 ** np.arange(7))
            areas = np.exp(self.log_areas(ages, log_sf, close_by.reshape(len(ages), -1), backwards=True) + cum)
            # Where H has too few digits left to take differences, the hazard barely changes over the rest of the life.
            residual = np.where(self.has_moment(1), np.where(cum < 1e7, areas, np.exp(-curve.log_hazard)), np.inf)
        return np.where(ages < np.inf, residual + np.maximum(self.origin - ages, 0), np.nan)

    def has_moment(self, r: float) -> Mask:
        return np.asarray(r * (1 + 1e-8) < self._tail_index)

    def moment(self, r: float) -> Floats:
        """E[T^r]"""
        sign, log = self.log_moment_about(0.0, r) if self.has_moment(r).any() else (1, np.inf)
        return np.where(self.has_moment(r), sign * np.exp(log), np.inf)

    def log_moment_about(self, centre: float, r: float) -> tuple[Floats, Floats]:
        """The sign and ln |E[(T - centre)^r]|. By parts, from R above the centre and F below it, so little cancels."""
        gap = centre - self.origin
        log_gap, is_inside = np.log(np.abs(gap)), gap > 0

        def log_integrand(y: Floats, lives: Ints) -> Floats:
            curve, inside = self.after(y, lives), is_inside[lives]
            log: Floats = y + log_sf(curve)
            if inside.any():
                log = np.where(inside & (y < log_gap[lives]), y + log_failed(curve), log)
            if r != 1:
                apart = -np.abs(y - log_gap[lives])
                nearness = np.log(np.where(inside, -np.expm1(apart), 1 + np.exp(apart)))
                log += (r - 1) * (np.maximum(y, log_gap[lives]) + nearness)
            log[np.isnan(log)] = -np.inf
            return log

        knots = in_order(self._knots, np.where(is_inside, log_gap, self._knots[:, :1] - 40 / min(r, 1)))
        panels = math.log(r) + log_panel_integrals(log_integrand, knots, _largest)
        logs = np.hstack([panels, np.where(gap < 0, r * log_gap, -np.inf)])
        signs = np.where((knots < log_gap) & is_inside, (-1) ** int(r), 1)
        largest = logs.max(axis=1, keepdims=True, initial=-1e300)
        total = np.vecdot(signs, np.exp(logs - largest))[:, None]
        return np.where(total < 0, -1.0, 1.0), largest + np.log(np.abs(total))

    @cached_property
    def _all_but_a_billionth(self) -> list[Floats]:
        return self.dense_ages(1e-9)

    @cached_property
    def _table(self) -> tuple[Floats, Floats, Mask]:
        """ln H on a grid of y that brackets any level, and whether the grid stops at an age that no unit outlives."""
        y = np.log(np.abs(self._frame.value[:, :1] - self.origin) + 1e-300) + _TABLE_STEPS
        table = np.maximum.accumulate(self.after(y).log_cum, axis=1)
        has_end = (table[:, :1] < np.inf) & (table[:, -1:] == np.inf) & self.form.has_moving_end
        if not has_end.any():
            return y, table, has_end
        last = self._rows, _last_finite(table)
        end = self._end_between(y[last], y[self._rows, last[1] + 1])
        closing = np.hstack([end - (end - y[last]) * _APPROACH, end])
        levels = np.maximum.accumulate(np.maximum(table[last], self.after(closing).log_cum), axis=1)
        has_end &= levels[:, -1:] < _OVERFLOWING
        y, table = (
            np.hstack([np.where(has_end, np.minimum(old, old[last]), old), np.where(has_end, new, old[:, -1:])])
            for old, new in ((y, closing), (table, levels))
        )
        return y, table, has_end

    def _end_between(self, low: Floats, high: Floats) -> Floats:
        for _ in range(7):
            y = low + (high - low) * _SECTIONS
            last = _last_finite(self.after(y).log_cum)
            low, high = y[self._rows, last], y[self._rows, last + 1]
        return low

    @cached_property
    def _knots(self) -> Floats:
        grid, table, _ = self._table
        y = self.y_at(_LEVELS[None], tolerance=0.1)
        finite = np.isfinite(y)
        first = y.min(axis=1, keepdims=True, where=finite, initial=0.0)
        last = y.max(axis=1, keepdims=True, where=finite, initial=-np.inf)
        last[(table[:, -1:] <= _LEVELS[-1]) | (last == -np.inf)] = np.inf
        # Where H is level, as between two populations, its levels leave long gaps; the table's own grid fills them.
        grid = np.hstack([grid[:, : len(_TABLE_STEPS) : 4], grid[:, len(_TABLE_STEPS) :]])
        return in_order(y, np.where((grid > np.maximum(first, -750) - 40) & (grid < last), grid, np.nan))

    @cached_property
    def _tail_index(self) -> Floats:
        """The limit of t·h(t): the moments of lower order exist."""
        y, table, has_end = self._table
        overflows = (table[:, -1:] == np.inf) & self.form.whole_line
        light = ((table[:, -1:] > 30) | has_end) & ~overflows
        if light.all():
            return np.full(light.shape, np.inf)
        y = np.where(overflows, _LAST_SQUARE, y[:, -1:])
        curve = self.after(y)
        return np.where(light | (curve.log_cum > 30), np.inf, np.exp(curve.log_hazard + y))


def _last_finite(log_cum: Floats) -> Ints:
    """The place in each row, which is never its last."""
    return np.asarray((log_cum < np.inf).sum(axis=1, keepdims=True).clip(1, log_cum.shape[1] - 1) - 1)


def _filled(rows: Sequence[Floats]) -> Floats:
    """As one table, in which short rows repeat their last value."""
    return padded(rows, np.array([row[-1:] for row in rows]))
