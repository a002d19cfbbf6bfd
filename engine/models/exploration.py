"""Everything that Explore shows of a model: its curves and figures, and those of what it is set beside."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from engine.base.arrays import Floats
from engine.base.errors import InputError
from engine.base.formatting import number, ordinal
from engine.models.comparison import Orders, stochastic_orders
from engine.models.distribution import Distribution, distribution
from engine.models.model import Model
from engine.models.shape import HazardShape

Role = Literal["main", "pinned", "order", "sweep"]

MOST_SWEPT = 8
SHARES = (0.01, 0.1, 0.5, 0.9, 0.99)  # failed, for the quantiles

_ROUND_AGES = np.array([1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10])
_TABLE_STEPS = 10
_LARGEST = 1e150  # charts square their coordinates


@dataclass(frozen=True)
class Sweep:
    parameter: str
    values: tuple[float, ...]


@dataclass(frozen=True)
class Scene:
    model: Model
    values: Mapping[str, float]
    fit: Distribution | None = None  # it supplies the parameters that `values` leaves out
    unit: str = ""
    last_age: float | None = None  # None follows the curves
    pin: Distribution | None = None
    sweep: Sweep | None = None
    order: tuple[int, int] | None = None  # k and n


@dataclass(frozen=True)
class Figures:
    mean: float
    std: float
    variance: float
    skewness: float
    kurtosis: float
    mode: float
    quantiles: tuple[float, ...]  # at SHARES
    shape: HazardShape

    @classmethod
    def of(cls, life: Distribution) -> Figures:
        moments = life.mean(), life.std(), life.var(), life.skewness(), life.kurtosis()
        return cls(*moments, life.mode(), tuple(life.ppf(SHARES).tolist()), life.hazard_shape())


@dataclass(frozen=True)
class Subject:
    role: Role
    label: str
    life: Distribution
    figures: Figures | None = None  # a sweep's curves have none
    value: float = math.nan  # of the parameter that is swept
    place: int = 0  # among the curves of its role


@dataclass(frozen=True, eq=False)
class Exploration:
    scene: Scene
    subjects: tuple[Subject, ...]  # the main one first
    last_age: float
    orders: Orders | None  # of the main curve against the pinned one
    table_ages: Floats
    table: tuple[tuple[Subject, Floats], ...]  # in a sweep, its curves and the main one, with their reliabilities
    problems: tuple[str, ...]  # why something that was asked for is missing


def explore(scene: Scene) -> Exploration:
    """Raises InputError only if the main curve cannot be had."""
    life = scene.fit.changed(scene.values) if scene.fit else distribution(scene.model, scene.values)
    main = Subject("main", scene.model.name, life, Figures.of(life))
    others, swept, problems = [], [], []
    if scene.pin:
        label = "Pinned" if scene.pin.model.id == scene.model.id else f"Pinned {scene.pin.model.name}"
        others.append(Subject("pinned", label, scene.pin, Figures.of(scene.pin)))
    try:
        if scene.order:
            k, n = scene.order
            kth = life.order_statistic(k, n)
            others.append(Subject("order", f"{ordinal(k)} of {n:,}", kth, Figures.of(kth)))
    except InputError as error:
        problems.append(str(error))
    try:
        if scene.sweep:
            main, *swept = _swept(scene, scene.sweep, main)
    except InputError as error:
        problems.append(f"Sweep: {error}")
    last_age = scene.last_age or _last_age([each.life for each in (main, *others)], [each.life for each in swept])
    ages = np.array([float(f"{age:.12g}") for age in np.linspace(0, last_age, _TABLE_STEPS + 1)])
    tabled = sorted((main, *swept), key=lambda each: each.value) if not math.isnan(main.value) else []
    return Exploration(
        scene,
        (main, *others, *swept),
        last_age,
        stochastic_orders(life, scene.pin, last_age) if scene.pin else None,
        ages,
        tuple((each, each.life.sf(ages)) for each in tabled),
        tuple(problems),
    )


def editable(life: Distribution) -> tuple[dict[str, float], dict[str, str]]:
    """The parameters that a float can hold, and a description of each of the others."""
    values, others = {}, {}
    for parameter in life.model.parameters:
        name, domain = parameter.name, parameter.domain
        value, link = life.params[name], life.links[name]
        if value in domain and (value == 0 or 1e-300 < abs(value) < 1e300):
            values[name] = value
        else:
            is_power = domain.low == 0 and math.isfinite(link) and (link < 0 or domain.high == math.inf)
            others[name] = f"about 1e{link / math.log(10):.0f}" if is_power else f"nearly {number(value)}"
    return values, others


def values_near(model: Model, simpler: Distribution) -> dict[str, float] | None:
    """Values with which `model` becomes the `simpler` life as its last possible age grows, if it can."""
    for limit in model.limits:
        if limit.model == simpler.model.id:
            with np.errstate(all="ignore"):
                values = model.values_at(limit, {name: np.float64(value) for name, value in simpler.params.items()})
            ends = {p.name: float(f"{1.2 * simpler.ppf(0.95):.2g}") for p in model.parameters if p.role == "end"}
            try:
                return model.checked(values | ends) if ends else None
            except InputError:
                return None
    return None


def reach(life: Distribution) -> float:
    """Nearly the last failure, unless a long tail would squeeze all the others against the axis."""
    ever = 1.0 if math.isfinite(life.ppf(0.999)) else life.cdf(math.inf)
    most, nearly_all = life.ppf(ever * np.array([0.85, 0.99])).tolist()
    return float(min(nearly_all, 3 * most) if most > 0 else nearly_all)


def _swept(scene: Scene, sweep: Sweep, main: Subject) -> list[Subject]:
    """The main curve under its value of the parameter, and then those of the other values."""
    if not 1 <= len(sweep.values) <= MOST_SWEPT:
        raise InputError(f"there are {len(sweep.values)} values; give from 1 to {MOST_SWEPT}.")
    name, symbol = sweep.parameter, scene.model.symbol(sweep.parameter)
    own = main.life.params[scene.model.parameter(name).name]
    subjects = [
        replace(main, label=f"{symbol} = {own:.6g}" if name in scene.values else f"{symbol} as fitted", value=own)
    ]
    for place, value in enumerate(sorted(set(sweep.values) - {own})):
        life = main.life.changed({**scene.values, name: value})
        subjects.append(Subject("sweep", f"{symbol} = {value:.12g}", life, value=value, place=place))
    return subjects


def _last_age(lives: list[Distribution], swept: list[Distribution]) -> float:
    """A round age by which the lives have shown what they do. A sweep may stretch it, but only so far."""
    age = max(map(reach, lives))
    if not 1 / _LARGEST < age < _LARGEST:
        where = "before age 0" if age < 0 else "at ages too small or too large to draw"
        raise InputError(f"With these values nearly every unit fails {where}.")
    age = min(max([age, *map(reach, swept)]), 2 * age)
    power = 10.0 ** math.floor(math.log10(age))
    return float(f"{power * _ROUND_AGES[np.searchsorted(_ROUND_AGES, age / power * (1 - 1e-9))]:.3g}")
