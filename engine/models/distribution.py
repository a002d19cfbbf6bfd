"""A model with its parameters set, and everything that follows from its cumulative hazard."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from engine.arrays import Floats
from engine.errors import InputError
from engine.models.builder import find_model
from engine.models.combinators import Series
from engine.models.form import ANCHORS, Ages, Curve
from engine.models.inversion import FARTHEST, curve_after, curve_at, solve_log_age
from engine.models.logmath import log_cdf
from engine.models.model import Model
from engine.models.quadrature import log_panel_integrals
from engine.models.shape import ROUNDING, HazardShape, refine_peak, turns

# A float for a number, an array for an array.
Values = Any

_quiet = np.errstate(all="ignore")
# Values of ln H whose ages cut any distribution into panels on which it is smooth.
_LEVELS = np.concatenate([[-700, -300, -120, -60], np.arange(-36, -6, 3.0), np.arange(-6, 7, 0.5), np.arange(7, 13.0)])


def distribution(model: str | Model, params: Mapping[str, float]) -> Distribution:
    """The distribution that `model` has with these parameters."""
    model = find_model(model)
    values = model.checked(params)
    if missing := [parameter.name for parameter in model.parameters if parameter.name not in values]:
        raise InputError(f"{model.id} needs a value for {', '.join(missing)}.")
    with np.errstate(all="ignore"):
        # With no data to anchor the coordinates, try a ladder of ages and keep the one where H is nearest 1.
        frames = Ages.of(np.exp2(np.arange(-400.0, 400.0))[:, None] * [1, 1024])
        linked = {
            p.name: np.full((len(frames.log), 1), p.domain.link(np.array(values[p.name]))) for p in model.parameters
        }
        x = model.form.coordinates(linked, frames)
        curve = model.form.curve(x, frames)
        distance = np.abs(curve.log_cum[:, 0]) + 1e-3 * np.abs(curve.log_hazard + frames.log)[:, 0]
    if not np.isfinite(distance).any():
        raise InputError(f"These values give no {model.name} distribution: its ages must rise in the order named.")
    best = int(np.nanargmin(distance))
    return Distribution(model, np.array([each[best, 0] for each in x]), frames.value[best], values)


class Distribution:
    """Each function of age takes a number or an array. What does not exist is NaN; what is infinite, `inf`."""

    def __init__(self, model: Model, x: Floats, anchors: Floats, params: Mapping[str, float] | None = None) -> None:
        self.model = model
        self.coordinates = list(x[:, None])
        self.frame = Ages.of(anchors)
        if params is not None:
            self.params = {parameter.name: params[parameter.name] for parameter in model.parameters}

    def __repr__(self) -> str:
        return f"{self.model.id}({', '.join(f'{name}={value:.6g}' for name, value in self.params.items())})"

    @cached_property
    @_quiet
    def params(self) -> dict[str, float]:
        linked = self.model.form.linked(self.coordinates, self.frame)
        return {p.name: p.domain.unlink(linked[p.name]).item() for p in self.model.parameters}

    def cum_hazard(self, t: ArrayLike) -> Values:
        return self._of_curve(t, lambda curve: np.exp(curve.log_cum))

    def hazard(self, t: ArrayLike) -> Values:
        return self._of_curve(t, lambda curve: np.exp(curve.log_hazard))

    def sf(self, t: ArrayLike) -> Values:
        """The reliability."""
        return self._of_curve(t, lambda curve: np.exp(-np.exp(curve.log_cum)))

    def cdf(self, t: ArrayLike) -> Values:
        return self._of_curve(t, lambda curve: -np.expm1(-np.exp(curve.log_cum)))

    def pdf(self, t: ArrayLike) -> Values:
        return self._of_curve(t, lambda curve: np.exp(_log_density(curve)))

    def logpdf(self, t: ArrayLike) -> Values:
        return self._of_curve(t, _log_density)

    def reversed_hazard(self, t: ArrayLike) -> Values:
        return self._of_curve(t, lambda curve: np.exp(_log_density(curve) - log_cdf(curve.log_cum)))

    @_quiet
    def conditional_sf(self, period: ArrayLike, age: ArrayLike) -> Values:
        """The chance that a unit of this age survives the further period."""
        return np.exp(self.cum_hazard(age) - self.cum_hazard(np.add(age, period)))

    @_quiet
    def part_hazards(self, t: ArrayLike) -> list[tuple[tuple[str, ...], Floats]]:
        """For a series model, each part's parameter names and hazard."""
        form = self.model.form
        if not isinstance(form, Series):
            return []
        curves = form.member_curves(self.coordinates, self.frame.followed_by(Ages.of(np.ravel(t).astype(float))))
        names = [tuple(parameter.name for parameter in member.parameters) for member in form.members]
        return [(own, np.exp(curve.log_hazard[ANCHORS:])) for own, curve in zip(names, curves)]

    @_quiet
    def ppf(self, q: ArrayLike) -> Values:
        """The age by which the share `q` has failed."""
        return self.age_at(-np.log1p(np.negative(q, dtype=float)))

    @_quiet
    def isf(self, reliability: ArrayLike) -> Values:
        return self.age_at(-np.log(reliability))

    @_quiet
    def age_at(self, cum_hazard: ArrayLike) -> Values:
        levels = np.log(np.asarray(cum_hazard, dtype=float))
        ages = self._origin + np.exp(self._log_age_at(levels.ravel()))
        ages[levels.ravel() == -np.inf] = -np.inf if self.model.form.whole_line else self._origin
        return _shaped(ages, levels)

    def rvs(
        self, size: int | tuple[int, ...] | None = None, random_state: int | np.random.Generator | None = None
    ) -> Values:
        return self.age_at(np.random.default_rng(random_state).standard_exponential(size))

    def median(self) -> float:
        return float(self.ppf(0.5))

    def mean(self) -> float:
        return self._mean

    def var(self) -> float:
        return self._moment_about(self._mean, 2) if self._has_moment(2) else math.inf

    def std(self) -> float:
        return math.sqrt(self.var())

    def moment(self, r: float) -> float:
        """E[T^r], about zero."""
        if r < 0 or (self._origin < 0 and r != int(r)):
            raise InputError(
                f"The order of a moment is {r:g}; it must be 0 or more, and whole if ages can be negative."
            )
        if r == 0:
            return 1.0
        return self._moment_about(0.0, r) if self._has_moment(r) else math.inf

    def skewness(self) -> float:
        return self._standardised_moment(3)

    def kurtosis(self) -> float:
        """The excess over the normal's 3, as in scipy."""
        return self._standardised_moment(4) - 3

    @_quiet
    def mode(self) -> float:
        """The age of the highest density; the first age, where the density has no bound there."""
        grid = self._shape_grid(1e-12, 1e-12)
        log_density = _log_density(self._after(grid))
        if log_density[0] > log_density[1] and (log_density.argmax() == 0 or log_density[0] - log_density[1] > 1e-6):
            return self._origin
        return self._origin + math.exp(refine_peak(lambda y: _log_density(self._after(y)), grid))

    @_quiet
    def restricted_mean(self, t: ArrayLike) -> Values:
        """The mean time in service up to age t: the integral of the reliability from 0."""
        ages = np.append(np.asarray(t, dtype=float), 0.0)
        areas = np.exp(self._accumulated(ages, _log_sf)) + np.minimum(ages - self._origin, 0)
        if not self._has_moment(1):
            areas[ages == np.inf] = np.inf
        return _shaped(areas[:-1] - areas[-1], t)

    @_quiet
    def mit(self, t: ArrayLike) -> Values:
        """The mean inactivity time: how long ago a unit failed, given that it has by age t."""
        ages = np.ravel(t).astype(float)
        levels = self._at(ages).log_cum
        close_by = self._log_age_at((levels[levels < _LEVELS[4], None] - 2.0 ** np.arange(6)).ravel())
        log_area = self._accumulated(ages, _log_cdf, close_by)
        return _shaped(np.where(ages <= self._origin, 0.0, np.exp(log_area - log_cdf(levels))), t)

    @_quiet
    def mrl(self, t: ArrayLike) -> Values:
        """The mean residual life of a unit that has reached age t."""
        ages = np.ravel(t).astype(float)
        if not self._has_moment(1):
            return _shaped(np.full(len(ages), np.inf), t)
        curve = self._at(ages)
        cum = np.exp(curve.log_cum)
        close_by = self._log_age_at(np.log(cum[(cum > 20) & (cum < 1e7), None] + 2.0 ** np.arange(7)).ravel())
        residual = np.exp(self._accumulated(ages, _log_sf, close_by, backwards=True) + cum)
        # Where H has too few digits left to take differences, the hazard barely changes over the rest of the life.
        residual = np.where(cum < 1e7, residual, np.exp(-curve.log_hazard))
        return _shaped(residual + np.maximum(self._origin - ages, 0), t)

    @_quiet
    def hazard_shape(self, between: tuple[float, float] | None = None, least_change: float = ROUNDING) -> HazardShape:
        """The shape over the ages at which all but a billionth of units fail, or only `between` two ages.

        A rise or fall counts once it changes ln h by `least_change`.
        """
        grid = self._shape_grid(1e-9, 1e-9)
        if between is not None:
            low, high = np.log(np.maximum(np.subtract(between, self._origin), math.exp(max(grid[0], -700))))
            grid = np.union1d(np.linspace(low, high, 100), grid[(grid > low) & (grid < high)])
        log_hazard = self._after(grid).log_hazard
        name, found = turns(log_hazard, least_change)
        points = []
        for index, sign in found:
            level = np.flatnonzero(log_hazard == log_hazard[index])
            around = grid[level[0] - 1 : level[-1] + 2]
            points.append(self._origin + float(np.exp(refine_peak(lambda y: self._after(y).log_hazard, around, sign))))
        return HazardShape(name, tuple(points))

    def order_statistic(self, k: int, n: int) -> OrderStatistic:
        """The age at the k-th failure among n units."""
        if not 1 <= k <= n:
            raise InputError(f"The failure's number is {k}; it must be from 1 to the number of units, {n}.")
        return OrderStatistic(self, k, n)

    def _at(self, ages: Floats) -> Curve:
        curve = curve_at(self.model.form, self.coordinates, self.frame, Ages.of(np.minimum(ages, 1e308)))
        first = -np.inf if self.model.form.whole_line else self._origin
        blank = np.where(np.isnan(ages), np.nan, -np.inf)
        return Curve(np.where(ages > first, curve.log_cum, blank), np.where(ages >= first, curve.log_hazard, blank))

    def _after(self, y: Floats) -> Curve:
        return curve_after(self.model.form, self.coordinates, self.frame, np.array(self._origin), y)

    @_quiet
    def _of_curve(self, t: ArrayLike, function: Callable[[Curve], Floats]) -> Values:
        return _shaped(function(self._at(np.ravel(t).astype(float))), t)

    @cached_property
    def _origin(self) -> float:
        with np.errstate(all="ignore"):
            return float(self.model.form.origin(self.coordinates, self.frame).item())

    @cached_property
    def _table(self) -> tuple[Floats, Floats]:
        """ln H on a grid of y, to bracket any level."""
        y = np.log(abs(self.frame.value[0] - self._origin) + 1e-300) + 0.1 * np.sinh(np.linspace(-14.4, 14.4, 241))
        return y, np.maximum.accumulate(self._after(y).log_cum)

    def _log_age_at(self, levels: Floats) -> Floats:
        y, table = self._table
        found = np.where(np.isnan(levels), np.nan, np.where(levels <= table[0], -np.inf, np.inf))
        inside = (levels > table[0]) & (levels <= table[-1])
        if table[-1] == np.inf and not self._has_end:
            inside &= levels < np.inf
        if inside.any():
            wanted = np.minimum(levels[inside], 700)
            above = np.searchsorted(table, wanted)
            low, high = y[above - 1], y[above]
            share = np.nan_to_num((wanted - table[above - 1]) / (table[above] - table[above - 1]), nan=0.5)
            found[inside] = solve_log_age(
                self.model.form, self.coordinates, self.frame, wanted, low + share * (high - low), low, high
            )
        return found

    @cached_property
    def _has_end(self) -> bool:
        closeness = self.model.form.end_closeness(self.coordinates)
        return closeness is not None and bool(self._table[1][-1] == np.inf)

    @cached_property
    def _knots(self) -> Floats:
        y = self._log_age_at(_LEVELS)
        y = y[np.isfinite(y)]
        # Where H is level, as between two populations, its levels leave long gaps; the table's own grid fills them.
        grid = self._table[0][::4]
        if len(y) and self._table[1][-1] > _LEVELS[-1]:
            grid = grid[grid < y[-1]]
        return np.union1d(y, grid[grid > max(y.min(initial=0.0), -750) - 40])

    def _shape_grid(self, failed: float, surviving: float) -> Floats:
        """Values of y, dense both in age and in probability, between the ages at which these shares are reached."""
        most = min(-math.log(surviving), math.exp(min(self._table[1][-1], 10)) * (1 - surviving))
        least = min(failed, most * 1e-3)
        y = self._log_age_at(np.log(np.union1d(np.geomspace(least, most, 150), np.linspace(least, most, 100))))
        y = y[np.isfinite(y)]
        return np.union1d(y, np.linspace(y[0], y[-1], 200)[1:-1])

    def _accumulated(
        self, ages: Floats, log_function: Callable[[Curve], Floats], more: Floats | None = None, backwards: bool = False
    ) -> Floats:
        """ln of the integral of a function from the origin to each age, or from each age onwards."""
        y = np.log(np.maximum(ages - self._origin, 0))
        knots = np.concatenate([self._knots, y, y[y < self._knots[0] + 40] - 40, () if more is None else more])
        knots = np.unique(knots[np.isfinite(knots)])
        panels = log_panel_integrals(lambda at: at + log_function(self._after(at)), knots)
        if backwards:
            sums = np.append(np.logaddexp.accumulate(panels[::-1])[::-1], -np.inf)
        else:
            sums = np.append(-np.inf, np.logaddexp.accumulate(panels))
        return np.where(np.isnan(y), np.nan, sums[np.minimum(np.searchsorted(knots, y), len(knots) - 1)])

    @cached_property
    @_quiet
    def _tail_index(self) -> float:
        """The limit of t·h(t): the moments of lower order exist."""
        curve = self._after(np.array([FARTHEST]))
        return math.inf if curve.log_cum[0] > 30 else float(np.exp(curve.log_hazard[0] + FARTHEST))

    def _has_moment(self, r: float) -> bool:
        return r * (1 + 1e-8) < self._tail_index

    @cached_property
    def _mean(self) -> float:
        return self.moment(1)

    def _standardised_moment(self, r: int) -> float:
        if not self._has_moment(r):
            return math.inf if self._has_moment(2) else math.nan
        with np.errstate(all="ignore"):
            return float(self._moment_about(self._mean, r) / np.float64(self.std()) ** r)

    @_quiet
    def _moment_about(self, centre: float, r: float) -> float:
        """E[(T - centre)^r], by parts: from R above the centre and F below it, so that nothing cancels."""
        gap = centre - self._origin
        log_gap = float(np.log(abs(gap)))

        def log_integrand(y: Floats) -> Floats:
            apart = -np.abs(y - log_gap)
            log_distance = np.maximum(y, log_gap) + (np.log(-np.expm1(apart)) if gap > 0 else np.log1p(np.exp(apart)))
            curve = self._after(y)
            tail = np.where((y < log_gap) & (gap > 0), _log_cdf(curve), _log_sf(curve))
            return np.fmax(y + tail + (0.0 if r == 1 else (r - 1) * log_distance), -np.inf)

        knots = np.union1d(self._knots, [log_gap] if gap > 0 else [self._knots[0] - 40 / min(r, 1)])
        panels = r * np.exp(log_panel_integrals(log_integrand, knots))
        below = (knots[:-1] < log_gap) & (gap > 0)
        return float(panels[~below].sum() + (-1) ** int(r) * panels[below].sum() + np.maximum(-gap, 0) ** r)


class OrderStatistic:
    """The distribution of the k-th failure among n units."""

    def __init__(self, life: Distribution, k: int, n: int) -> None:
        self._life, self._failed, self._left = life, k, n - k + 1

    def cdf(self, t: ArrayLike) -> Values:
        return special.betainc(self._failed, self._left, self._life.cdf(t))

    def sf(self, t: ArrayLike) -> Values:
        return special.betainc(self._left, self._failed, self._life.sf(t))

    @_quiet
    def pdf(self, t: ArrayLike) -> Values:
        others = special.xlogy(self._failed - 1, self._life.cdf(t)) + special.xlogy(self._left - 1, self._life.sf(t))
        return np.exp(self._life.logpdf(t) + others - special.betaln(self._failed, self._left))

    def ppf(self, q: ArrayLike) -> Values:
        return self._life.ppf(special.betaincinv(self._failed, self._left, q))


def _log_sf(curve: Curve) -> Floats:
    log_sf: Floats = -np.exp(curve.log_cum)
    return log_sf


def _log_cdf(curve: Curve) -> Floats:
    return log_cdf(curve.log_cum)


def _log_density(curve: Curve) -> Floats:
    cum = np.exp(curve.log_cum)
    return np.where(cum == np.inf, -np.inf, curve.log_hazard - cum)


def _shaped(values: Floats, like: ArrayLike) -> Values:
    return values.reshape(np.shape(like)) if np.ndim(like) else float(values[0])
