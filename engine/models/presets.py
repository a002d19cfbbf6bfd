"""Round parameter values that show off each shape that a model's hazard can take.

They are searched for rather than listed, so that a new or a joined model has them too.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import islice, pairwise
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats
from engine.base.errors import InputError
from engine.models.builder import find_model
from engine.models.distribution import distribution
from engine.models.form import ANCHORS, Ages, Coordinates
from engine.models.model import Model
from engine.models.shape import SHAPE_TITLES, ShapeName, turns

Preset = tuple[str, dict[str, float]]

_ROUND = np.array([1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9, 10])
# Each with its handicap. A model without a scale parameter takes some of its shapes only over short lives.
_LIFETIMES = {100.0: 0.0, 3.0: 1.5}
_DRAWN, _JUDGED, _VERIFIED = 6000, 400, 6
# Ages as shares of the lifetime: those that a chart shows, between two tails in which the hazard may turn again.
_EARLY, _SHOWN, _LATE = np.geomspace(1e-6, 0.01, 6), np.linspace(0.02, 1, 30), np.geomspace(1.2, 30, 8)
_IN_VIEW = slice(len(_EARLY), len(_EARLY) + len(_SHOWN))
_LAST_LEVEL = 3.5  # H at the lifetime: 97 % have failed
_PLAIN_CHANGE = 2.0  # a rise or fall in ln h that is easy to see and leaves the rest visible


class _Candidate(NamedTuple):
    fault: float
    shape: ShapeName  # as it appears on a coarse grid
    values: dict[str, float]


def presets_of(model: str | Model) -> list[Preset]:
    """Each shape's title with its values. There is at least one, and the first is a good default."""
    return [(title, dict(values)) for title, values in _presets(find_model(model))]


@lru_cache(maxsize=256)
@np.errstate(all="ignore")
def _presets(model: Model) -> list[Preset]:
    wanted = [shape for shape in SHAPE_TITLES if shape in model.shapes.split() or not model.shapes]
    candidates = [each for lifetime in _LIFETIMES for each in _candidates(model, lifetime)]
    candidates.sort(key=lambda candidate: candidate.fault)
    found = []
    for shape in wanted:
        best = islice((candidate.values for candidate in candidates if candidate.shape == shape), _VERIFIED)
        if values := next((values for values in best if _shape(model, values) == shape), None):
            found.append((SHAPE_TITLES[shape], values))
    if not found:
        raise InputError(f"No usable values were found for {model.name}. Try joining simpler models.")
    return found


def _candidates(model: Model, lifetime: float) -> Iterator[_Candidate]:
    """Random round values under which most units fail by about `lifetime`."""
    frame = Ages.of(np.array([lifetime, lifetime / 4]))
    values = _round_values(model, frame)
    x = model.form.coordinates({p.name: p.domain.link(values[p.name]) for p in model.parameters}, frame)
    misfit = np.abs(model.form.curve(x, frame).log_cum[:, 0] - np.log(_LAST_LEVEL))
    kept = np.argsort(misfit)[: min(_JUDGED, np.isfinite(misfit).sum())]
    x = [coordinate[kept] for coordinate in x]
    ages = frame.followed_by(Ages.of(lifetime * np.concatenate([_EARLY, _SHOWN, _LATE])))
    log_cums, log_hazards = (log[:, ANCHORS:] for log in model.form.curve(x, ages))
    faults = _LIFETIMES[lifetime] + 2 * misfit[kept] + _idleness(model, x, ages) + _oddness(model, values)[kept]
    faults += 3 * np.maximum(np.exp(log_cums[:, _IN_VIEW.start]) - 0.15, 0)  # too many fail at once
    if model.form.whole_line:  # ages below 0 are of no use
        faults += np.maximum(log_cums[:, 0] + 6, 0)
    for row, log_cum, log_hazard, fault in zip(kept, log_cums, log_hazards, faults):
        alive = (log_cum > -20) & (log_cum < 3)
        shape = turns(log_hazard[alive], 1e-6)[0]
        fault += _obscurity(log_hazard[_IN_VIEW][alive[_IN_VIEW]], shape)
        yield _Candidate(fault, shape, {name: float(f"{column[row, 0]:.2g}") for name, column in values.items()})


def _round_values(model: Model, frame: Ages) -> dict[str, Floats]:
    random, size = np.random.default_rng(0), (len(model.parameters), _DRAWN, 1)
    x = random.normal(0.3, 1, size) * random.uniform(0.5, 3, size[1:])
    if model.canonical:
        x[..., 0] = np.transpose([model.canonical(each) for each in x[..., 0].T])
    linked = model.form.linked(list(x), frame)
    values = {}
    for parameter, chance in zip(model.parameters, random.uniform(size=size)):
        value = parameter.domain.unlink(linked[parameter.name])
        power = 10 ** np.floor(np.log10(np.abs(value)))
        rounded = np.sign(value) * power * _ROUND[np.abs(np.abs(value) / power - _ROUND).argmin(axis=1), None]
        # A level hazard needs exact values, which chance alone would not meet.
        for special, likelihood in ((1.0, 0.25), (0.0, 0.1)):
            if special in parameter.domain and "constant" in model.shapes:
                rounded = np.where(chance < likelihood, special, rounded)
        values[parameter.name] = np.where(parameter.domain.holds(rounded), rounded, np.nan)
    return values


def _oddness(model: Model, values: dict[str, Floats]) -> Floats:
    """Values far from 1 are hard to read and to vary, and two ages that coincide hide the phase between them."""
    decades = np.abs(np.log10([np.abs(column[:, 0]) + (column[:, 0] == 0) for column in values.values()]))
    usual = [[0.7 if parameter.role == "shape" else 2.5] for parameter in model.parameters]
    oddness: Floats = np.maximum(decades - usual, 0).sum(axis=0) / 2
    for early, late in (pair for names in model.rising for pair in pairwise(names.split())):
        oddness += 5 * (values[early] == values[late])[:, 0]
    return oddness


def _idleness(model: Model, x: Coordinates, ages: Ages) -> Floats:
    """How far the parts of a joined model are from each leading at some age."""
    shares = (np.exp(part.log_share[:, ANCHORS:][:, _IN_VIEW]) for part in model.form.parts(x, ages))
    return sum((3 * np.fmax(0.6 - share.max(axis=1), 0) for share in shares), np.zeros(len(x[0])))


def _obscurity(log_hazard: Floats, shape: ShapeName) -> float:
    """How hard it is to make out the shape from these values: 0 if each leg is long and plain."""
    seen, found = turns(log_hazard, 1e-6)
    if seen != shape or len(log_hazard) < 2:
        return 20.0
    if shape == "constant":
        return 0.0
    ends = [0, *(index for index, _ in found), len(log_hazard) - 1]
    changes, lengths = np.abs(np.diff(log_hazard[ends])), np.diff(ends) / len(_SHOWN)
    return float(np.abs(np.log(changes / _PLAIN_CHANGE)).max() + 6 * max(0.25 - lengths.min(), 0))


def _shape(model: Model, values: dict[str, float]) -> ShapeName | None:
    try:
        return distribution(model, values).hazard_shape().name
    except InputError:
        return None
