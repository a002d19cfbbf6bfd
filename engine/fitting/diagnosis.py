"""Turns where a search ended into a fit: its status, parameters, errors and notes."""

import math
from collections.abc import Iterator, Mapping

import numpy as np

from engine.base import formatting
from engine.base.arrays import Floats, Mask
from engine.base.notes import Note
from engine.data.lifedata import LifeData
from engine.fitting.derivatives import cross
from engine.fitting.fit import Fit, Status
from engine.fitting.optimum import Optimum
from engine.fitting.space import Space
from engine.models.builder import find_model
from engine.models.distribution import Distribution
from engine.models.form import Ages
from engine.models.model import Model
from engine.models.parameters import REAL, Parameter

FAILURES_PER_PARAMETER = 5
LARGEST_LOG = 700.0
NUDGE = 1e-6
LEVEL_CURVATURE = 0.1

_SPIKE_SET_ASIDE = Note(
    "spike",
    "This model could score higher by bending around one or two failures. That means nothing, and was set aside.",
)
_SPIKE_FORCED = Note(
    "spike",
    "The part whose shape is fixed rests on only one or two failure times, so its good score means little.",
    warning=True,
)
_ONLY_RUNAWAY = Note(
    "unbounded",
    "There is no best fit: the model scores ever higher as it bends around a single failure. "
    "If the times are rounded, giving their resolution cures that.",
    warning=True,
)
IMPOSSIBLE = Note("search-failed", "With the fixed values, some of these lives are impossible.", warning=True)
_NOT_FOUND = Note("search-failed", "The search found no fit.", warning=True)
_INFINITIES = {math.inf: "infinity", -math.inf: "minus infinity"}
_TIME_UNIT = Note("time-unit", "This model has no true scale, so its fit would change with the unit of time.")


def no_fit(asked: Space, method: str, data: LifeData, note: Note, status: Status = "no-estimate") -> Fit:
    blank = dict.fromkeys(parameter.name for parameter in asked.model.parameters + asked.extras)
    return Fit(asked.model, method, status, data.units, blank | dict(asked.fixed), blank, (note,), asked.fixed)


def diagnose(asked: Space, method: str, data: LifeData, optimum: Optimum) -> Fit:
    model, fixed, parameters = asked.model, asked.fixed, asked.model.parameters + asked.extras
    if optimum.verdict == "runaway":
        return no_fit(asked, method, data, _ONLY_RUNAWAY, "unbounded")
    if optimum.verdict == "lost":
        return no_fit(asked, method, data, IMPOSSIBLE if fixed else _NOT_FOUND)

    k, names = len(optimum.z), [parameter.name for parameter in parameters]
    linked = linked_parameters(model, optimum, optimum.z + NUDGE * cross(k))
    jacobian = (linked[1 : k + 1] - linked[k + 1 :]) / (2 * NUDGE)
    centre, notes = linked[0], []
    if optimum.verdict == "level":
        centre, running = _sent_to_limits(model, optimum, centre, jacobian)
        notes.append(_limit_note({p: end for p, end, runs in zip(parameters, centre, running) if runs}))
    values = {p.name: float(p.domain.unlink(value)) for p, value in zip(parameters, centre)} | dict(fixed)
    for parameter, value in zip(parameters, centre):
        if LARGEST_LOG < abs(value) < math.inf and parameter.domain.low == 0:
            values[parameter.name] = math.nan
            text = f"{parameter.name} is about 1e{round(value / math.log(10)):.6g}, beyond what a number here can hold."
            notes.append(Note("out-of-range", f"{text} The fit itself is not affected."))

    covariance, errors = None, dict.fromkeys(names, math.nan)
    if optimum.verdict == "peak" and method == "mle":
        stretch = np.array([math.nan if p.name in fixed else p.domain.stretch(values[p.name]) for p in parameters])
        of_links = jacobian.T @ np.linalg.solve(optimum.information, jacobian)
        covariance = of_links * stretch * stretch[:, None]
        errors = dict(zip(names, (np.sqrt(of_links.diagonal()) * stretch).tolist()))

    life = distribution_at(optimum, optimum.z)
    ends = [f"{name} is {value:g}" for name, value in optimum.space.fixed.items() if name not in fixed]
    if ends:
        notes.insert(0, Note("limit", f"The fit is best where {' and '.join(ends)}, at the end of the range."))
    if optimum.path:
        notes.insert(0, _collapse_note(life, optimum.verdict == "peak"))
    return Fit(
        model,
        method,
        "ok" if optimum.verdict == "peak" and not optimum.path and not ends else "boundary",
        data.units,
        {name: finite(value) for name, value in values.items()},
        {name: finite(error) for name, error in errors.items()},
        (*notes, *_spike_notes(optimum), *general_notes(model, data, len(names) - len(fixed), life)),
        fixed,
        loglik=optimum.value if method == "mle" else None,
        covariance=covariance,
        distribution=life,
        optimum=optimum,
    )


def finite(value: float) -> float | None:
    return value if math.isfinite(value) else None


def distribution_at(optimum: Optimum, z: Floats) -> Distribution:
    x = (
        np.concatenate(optimum.space.expand(z, Ages.of(optimum.anchors)))
        if optimum.space.held
        else z[: optimum.space.own]
    )
    return Distribution(optimum.space.model, x, optimum.anchors)


def linked_parameters(model: Model, optimum: Optimum, z: Floats, frame: Ages | None = None) -> Floats:
    """`model`'s linked parameters and the extras along the last axis, at coordinates of the optimum's space."""
    frame, space = frame or Ages.of(optimum.anchors), optimum.space
    linked = space.model.form.linked(space.expand(z, frame), frame)
    if optimum.path:
        simplest = {p.name: p.domain.unlink(linked[p.name]) for p in space.model.parameters}
        values = _lifted(model, optimum.path, simplest)
        blank = np.zeros((*z.shape[:-1], 1))
        linked = {p.name: p.domain.link(blank + values[p.name]) for p in model.parameters}
    return np.concatenate([*(linked[p.name] for p in model.parameters), *space.linked_extras(z).values()], axis=-1)


def _lifted(model: Model, path: tuple[int, ...], simplest: Mapping[str, Floats]) -> Mapping[str, Floats]:
    if not path:
        return simplest
    limit = model.limits[path[0]]
    simpler = _lifted(find_model(limit.model), path[1:], simplest)
    return model.values_at(limit, {name: np.asarray(value, dtype=float) for name, value in simpler.items()})


def _sent_to_limits(model: Model, optimum: Optimum, linked: Floats, jacobian: Floats) -> tuple[Floats, Mask]:
    """The parameters that move along a level direction go to the end of their range, or are unknown."""
    strides = np.maximum(np.abs(optimum.z) / 5, 1)[:, None]  # a coordinate that is far out moves in proportion
    curvatures, axes = np.linalg.eigh(optimum.information * strides * strides.T)
    level = axes[:, curvatures <= max(LEVEL_CURVATURE, 10 * abs(curvatures[0]))] * strides
    noticeable = 0.02 * np.linalg.norm(jacobian, axis=0)
    real = [p.domain == REAL for p in model.parameters + optimum.space.extras]
    noticeable = np.where(real, noticeable, np.clip(noticeable, 1e-3, 0.1))
    running = ~(np.linalg.norm(level.T @ jacobian, axis=0) <= noticeable) & np.isfinite(linked)
    drift = linked - linked_parameters(model, optimum, np.clip(optimum.z, -3, 3))
    return np.where(running, np.where(np.abs(drift) > 2, np.sign(drift) * np.inf, np.nan), linked), running


def _limit_note(running: Mapping[Parameter, Floats]) -> Note:
    """`running` gives each such parameter's linked end, or NaN."""
    ends = {p.name: float(p.domain.unlink(end)) for p, end in running.items() if np.isinf(end)}
    moves = [f"{name} runs to {_INFINITIES.get(end, f'{end:g}')}" for name, end in ends.items()]
    sentences = [f"The fit is as good or better as {' and '.join(moves)}."] if moves else []
    if unknown := [p.name for p in running if p.name not in ends]:
        sentences.append(f"The data do not pin down {', '.join(unknown)}.")
    cause = " ".join(sentences) or "The best fit lies at the very edge of what the model allows."
    return Note("limit", f"{cause} The curve shown fits as well as any of this model, but has no bounds.", warning=True)


def _collapse_note(life: Distribution, at_a_peak: bool) -> Note:
    values = ", ".join(f"{name} {formatting.number(value)}" for name, value in life.params.items())
    simpler = f"{life.model.name} ({values})" if at_a_peak else life.model.name
    return Note("collapse", f"Its extra parameters add nothing here: it becomes {simpler}.")


def _spike_notes(optimum: Optimum) -> Iterator[Note]:
    if optimum.spike_forced:
        yield _SPIKE_FORCED
        return
    if optimum.spike_set_aside:
        yield _SPIKE_SET_ASIDE
    if 0 < optimum.resting < 2 * FAILURES_PER_PARAMETER:
        text = f"A steep part of this fit rests on only {optimum.resting} failures, which may lie close by chance."
        yield Note("narrow-part", text, warning=True)


def general_notes(model: Model, data: LifeData, free: int, life: Distribution) -> Iterator[Note]:
    if data.failures < FAILURES_PER_PARAMETER * free:
        yield Note(
            "few-failures",
            f"Only {formatting.counted(data.failures, 'failure')} for {formatting.counted(free, 'parameter')}: "
            f"with fewer than {FAILURES_PER_PARAMETER} for each, the estimates are rough.",
            warning=True,
        )
    if model.depends_on_unit:
        yield _TIME_UNIT
    if model.same_as:
        yield Note("same-model", f"This is the {find_model(model.same_as).name} model, written in other parameters.")
    if life.model.form.whole_line and (early := life.cdf(0.0)) > 1e-3:
        text = f"This fit has {formatting.percent(early, 2)} of units failing before age 0, which cannot happen."
        yield Note("negative-ages", text, warning=True)
