"""A model with its parameters set, and everything that follows from its cumulative hazard."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from engine.base.arrays import Floats
from engine.base.errors import InputError
from engine.models.builder import find_model
from engine.models.combinators import Compose, Series
from engine.models.cumulative import CumulativeHazard, LogFunction, log_density, log_failed, log_sf
from engine.models.form import ANCHORS, Ages, Curve, Form
from engine.models.logmath import log_cdf
from engine.models.model import Model
from engine.models.order import KthFailure
from engine.models.shape import ROUNDING, HazardShape, refine_peaks

# A float for a number, an array for an array.
Values = Any

MOST_UNITS = 1_000_000

_MOST_STACKED = 40  # more would not fit the processor's cache
_STEEPEST = 1e12  # a larger ln H at the nearest anchor leaves too few digits for the ages that matter
_quiet = np.errstate(all="ignore")


def distribution(model: str | Model, params: Mapping[str, float]) -> Distribution:
    """The distribution that `model` has with these parameters."""
    model = find_model(model)
    values = model.checked(params)
    if missing := [parameter.name for parameter in model.parameters if parameter.name not in values]:
        raise InputError(f"{model.id} needs a value for {', '.join(missing)}.")
    return _from_links(model, values, {})


@_quiet
def _from_links(model: Model, values: Mapping[str, float], links: Mapping[str, float]) -> Distribution:
    """`links` gives the linked form of the parameters that `values` leaves out."""
    linked = {
        p.name: p.domain.link(np.array(values[p.name])) if p.name in values else links[p.name] for p in model.parameters
    }
    # With no data to anchor the coordinates, try a ladder of ages and keep the one where H is nearest 1.
    frames = Ages.of(np.exp2(np.arange(-400.0, 400.0))[:, None] * [1, 1024])
    x = model.form.coordinates({name: np.full((len(frames.log), 1), link) for name, link in linked.items()}, frames)
    curve = model.form.curve(x, frames)
    distance = np.abs(curve.log_cum[:, 0]) + 1e-3 * np.abs(curve.log_hazard + frames.log)[:, 0]
    if not (distance < _STEEPEST).any():
        given = ", ".join(f"{name} = {value:g}" for name, value in values.items())
        raise InputError(f"{model.name} with {given} is beyond the range of numbers that Bathtub can hold.")
    best = int(np.nanargmin(distance))
    params = {p.name: values.get(p.name, float(p.domain.unlink(np.array(linked[p.name])))) for p in model.parameters}
    return Distribution(model, np.array([each[best, 0] for each in x]), frames.value[best], params)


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
        return {p.name: float(p.domain.unlink(np.array(self.links[p.name]))) for p in self.model.parameters}

    @cached_property
    @_quiet
    def links(self) -> dict[str, float]:
        """Each parameter through its domain's link, where it keeps a value that `params` would round to 0 or ∞."""
        return {name: link.item() for name, link in self.model.form.linked(self.coordinates, self.frame).items()}

    def changed(self, params: Mapping[str, float]) -> Distribution:
        """The same model with these values. Its other parameters stay, even those that a float cannot hold."""
        return _from_links(self.model, self.model.checked(params), self.links)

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
        return self._of_curve(t, lambda curve: np.exp(log_density(curve)))

    def logpdf(self, t: ArrayLike) -> Values:
        return self._of_curve(t, log_density)

    def reversed_hazard(self, t: ArrayLike) -> Values:
        return self._of_curve(t, _reversed_hazard)

    @_quiet
    def conditional_sf(self, period: ArrayLike, age: ArrayLike) -> Values:
        """The chance that a unit of this age survives the further period."""
        return np.exp(self.cum_hazard(age) - self.cum_hazard(np.add(age, period)))

    @_quiet
    def part_hazards(self, t: ArrayLike) -> list[tuple[tuple[str, ...], Floats]]:
        """For a series model, each part's parameter names and hazard."""
        form = self._form
        if not isinstance(form, Series):
            return []
        curves = form.member_curves(self.coordinates, self.frame.followed_by(Ages.of(_row(t)[0])))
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
        return _shaped(self.cumulative.age_at(_row(levels)), levels)

    def rvs(
        self, size: int | tuple[int, ...] | None = None, random_state: int | np.random.Generator | None = None
    ) -> Values:
        return self.age_at(np.random.default_rng(random_state).standard_exponential(size))

    def median(self) -> float:
        return float(self.ppf(0.5))

    def mean(self) -> float:
        return self._mean

    @_quiet
    def var(self) -> float:
        return float(np.exp(self._log_var))

    @_quiet
    def std(self) -> float:
        return float(np.exp(self._log_var / 2))

    @_quiet
    def moment(self, r: float) -> float:
        """E[T^r], about zero."""
        if not 0 <= r < math.inf or (self._origin < 0 and r != int(r)):
            raise InputError(
                f"The order of a moment is {r:g}; it must be 0 or more, and whole if ages can be negative."
            )
        return 1.0 if r == 0 else float(self.cumulative.moment(r).item())

    def skewness(self) -> float:
        return self._standardised_moment(3)

    def kurtosis(self) -> float:
        """The excess over the normal's 3, as in scipy."""
        return self._standardised_moment(4) - 3

    @_quiet
    def mode(self) -> float:
        """The age of the highest density; the first age, where the density has no bound there."""
        cum, origin = self.cumulative, self._origin
        (grid,) = cum.dense_ages(1e-12)
        first, second, *later = log_density(cum.after(grid[None]))[0]
        if first > second and (first >= max(later) or first - second > 1e-6):
            return origin + (0.0 if self.logpdf(origin) > -math.inf else float(np.exp(grid[0])))
        return origin + float(np.exp(refine_peaks(lambda y: log_density(cum.after(y)), grid[None])[0]))

    @_quiet
    def restricted_mean(self, t: ArrayLike) -> Values:
        """The mean time in service up to age t: the integral of the reliability from 0."""
        ages = _row(np.append(t, 0.0))
        areas = np.exp(self.cumulative.log_areas(ages, log_sf, ages[:, :0])) + np.minimum(ages - self._origin, 0)
        areas[(ages == np.inf) & ~self.cumulative.has_moment(1)] = np.inf
        return _shaped(areas[0, :-1] - areas[0, -1], t)

    @_quiet
    def mit(self, t: ArrayLike) -> Values:
        """The mean inactivity time: how long ago a unit failed, given that it has by age t."""
        ages = _row(t)
        levels = self.cumulative.at(ages).log_cum
        close_by = _row(levels[levels < -36, None] - 2.0 ** np.arange(6))
        mit = np.exp(self.cumulative.log_areas(ages, log_failed, close_by) - log_cdf(levels))
        mit = np.where(levels == -np.inf, 0.0, np.where(ages == np.inf, np.inf, mit))
        if self._form.whole_line and (remote := levels < -300).any():
            mit[remote] = self._remote_mit(ages[remote])
        return _shaped(mit, t)

    @_quiet
    def mrl(self, t: ArrayLike) -> Values:
        """The mean residual life of a unit that has reached age t."""
        return _shaped(self.cumulative.residual_lives(_row(t)), t)

    @_quiet
    def hazard_shape(self, between: tuple[float, float] | None = None, least_change: float = ROUNDING) -> HazardShape:
        """The shape over the ages at which all but a billionth of units fail, or only `between` two ages.

        A rise or fall counts once it changes ln h by `least_change`.
        """
        return self.cumulative.shapes(None if between is None else _row(between), least_change)[0]

    def order_statistic(self, k: int, n: int) -> OrderStatistic:
        """The age at the k-th failure among n units."""
        if not 1 <= n <= MOST_UNITS or n != int(n):
            raise InputError(f"The number of units is {n}; it must be a whole number from 1 to {MOST_UNITS:,}.")
        if not 1 <= k <= n or k != int(k):
            raise InputError(f"The failure's number is {k}; it must be a whole number from 1 to the {n:,} units.")
        return OrderStatistic(self, int(k), int(n))

    @property
    def _form(self) -> Form:
        return self.model.form

    @cached_property
    @_quiet
    def cumulative(self) -> CumulativeHazard:
        return CumulativeHazard(self._form, np.array(self.coordinates).T, self.frame.value[None])

    @property
    def _origin(self) -> float:
        return float(self.cumulative.origin.item())

    def __getstate__(self) -> dict[str, Any]:
        # Forms hold lambdas, which cannot cross to another process.
        return {name: value for name, value in vars(self).items() if name != "cumulative"}

    @_quiet
    def _of_curve(self, t: ArrayLike, function: LogFunction) -> Values:
        return _shaped(function(self.cumulative.at(_row(t))), t)

    @cached_property
    def _mean(self) -> float:
        return self.moment(1)

    @cached_property
    @_quiet
    def _log_var(self) -> float:
        exists = self.cumulative.has_moment(2).item() and math.isfinite(self._mean)
        return float(self.cumulative.log_moment_about(self._mean, 2)[1].item()) if exists else math.inf

    @_quiet
    def _standardised_moment(self, r: int) -> float:
        if self._log_var == math.inf:
            return math.nan
        if not self.cumulative.has_moment(r):
            return math.inf
        sign, log = self.cumulative.log_moment_about(self._mean, r)
        return float((sign * np.exp(log - r / 2 * self._log_var)).item())

    def _remote_mit(self, ages: Floats) -> Floats:
        """Far down a tail on the whole line, where ln F is nearly straight: Gauss-Laguerre quadrature on its slope."""
        nodes, weights = np.polynomial.laguerre.laggauss(8)
        lengths = 1 / self.reversed_hazard(ages)
        earlier = self._of_curve(ages - nodes[:, None] * lengths, log_failed)
        mit: Floats = lengths * (weights @ np.exp(nodes[:, None] + earlier - self._of_curve(ages, log_failed)))
        return mit


class OrderStatistic(Distribution):
    """The age at the k-th failure among n units. `model` and `params` are those of one unit."""

    def __init__(self, life: Distribution, k: int, n: int) -> None:
        super().__init__(life.model, np.concatenate(life.coordinates), life.frame.value, life.params)
        self._life, self.k, self.n = life, k, n

    def __repr__(self) -> str:
        return f"{self._life!r}.order_statistic({self.k}, {self.n})"

    @property
    def _form(self) -> Form:
        return Compose(KthFailure(self.k, self.n), self._life._form)


def stacked_lives(lives: Sequence[Distribution | None]) -> Iterator[tuple[list[int], CumulativeHazard]]:
    """The places of lives of one form, and those lives as one. Many cost little more than one."""
    alike: dict[Form, dict[int, Distribution]] = {}
    for place, life in enumerate(lives):
        if life:
            alike.setdefault(life._form, {})[place] = life
    for form, some in alike.items():
        for first in range(0, len(some), _MOST_STACKED):
            places = list(some)[first : first + _MOST_STACKED]
            x, anchors = zip(*((some[place].coordinates, some[place].frame.value) for place in places))
            lone = some[places[0]].cumulative if len(places) == 1 else None  # it keeps what is worked out
            yield places, lone or CumulativeHazard(form, np.array(x)[..., 0], np.array(anchors))


def _reversed_hazard(curve: Curve) -> Floats:
    # It is the ratio of two tiny numbers, and in the end even their logarithms hold too few digits.
    lost = (curve.log_cum < -1e11) & (curve.log_cum > -np.inf)
    return np.where(lost, np.nan, np.exp(log_density(curve) - log_failed(curve)))


def _row(t: ArrayLike) -> Floats:
    return np.ravel(t).astype(float)[None]


def _shaped(values: Floats, like: ArrayLike) -> Values:
    return values.reshape(np.shape(like)) if np.ndim(like) else float(values.item())
