"""Tells a runaway from an estimate.

With exact failure times, a flexible model can pile density on one of them and raise its likelihood without limit.
"""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats, Ints, Mask
from engine.fitting.criteria.criterion import CHUNK, Criterion
from engine.fitting.space import Space
from engine.models.logmath import LOG_2

STEEP = 20.0  # t·h/H
PAST_RETURN = 400.0  # a part this steep on one failure only gets steeper, so its run can stop
END_ON_A_FAILURE = 14.0  # -ln of the relative gap
PILED, ABSURD = np.log(100), np.log(3000)  # how many times t·f(t) at a failure exceeds that at the third densest, or 1


class Spikes(NamedTuple):
    """For each run."""

    spurious: Mask  # a free part rests on one or two failures, or an end of the support does
    forced: Mask  # a part whose shape the user fixed does
    piled: Mask  # the density at one or two failures is beyond reason, unless this is a true peak
    resting: Floats  # the fewest failures on which a steep part rests; 0 if none does


def find_spikes(space: Space, criterion: Criterion, z: Floats, samples: Ints, steep: float) -> Spikes:
    """A part counts as steep above this t·h/H."""
    step = max(1, CHUNK // criterion.width)
    chunks = [slice(first, first + step) for first in range(0, len(z), step)]
    found = [_inspect(space, criterion, z[chunk], samples[chunk], steep) for chunk in chunks]
    return Spikes(*map(np.concatenate, zip(*found)))


def _inspect(space: Space, criterion: Criterion, z: Floats, samples: Ints, steep: float) -> Spikes:
    form, spikes = space.model.form, Spikes._make([*np.zeros((3, len(z)), bool), np.zeros(len(z))])
    at = space.point(z[:, None, :], criterion.frame(samples))
    x = at.x
    fewest = 3 + criterion.aligned  # failure times that are no spike
    densest = np.full((len(z), fewest), -np.inf)
    rested_on: dict[tuple[int, bool], Floats] = {}  # for each part, the distinct failure times and the failures
    for ages, failures in criterion.failures(at, samples):
        counts = failures[:, None, :]
        failed = counts > 0
        curve = form.curve(x, ages)
        densities = np.where(failed, ages.log + curve.log_hazard - curve.cum(), -np.inf)[:, 0]
        densest = np.sort(np.hstack([densest, densities]), axis=1)[:, -fewest:]
        for index, part in enumerate(form.parts(x, ages) if form.rugged else []):
            key = index, any(p.role == "shape" and p.name in space.fixed for p in part.parameters)
            resting = failed & (part.log_share > -LOG_2) & (part.log_slope > np.log(steep))
            rested_on[key] = rested_on.get(key, 0) + np.array([resting, resting * counts]).sum(axis=(2, 3))
    piling = densest[:, -1] - np.maximum(densest[:, 0], 0)
    spikes.piled[piling > PILED] = True
    if len(x) > 2 and not space.held:
        spikes.spurious[(piling > ABSURD) & (densest[:, 0] > -np.inf)] = True
    for (_, shape_is_fixed), (times, units) in rested_on.items():
        (spikes.forced if shape_is_fixed else spikes.spurious)[(times > 0) & (times < fewest)] = True
        np.copyto(spikes.resting, units, where=(units > 0) & ((units < spikes.resting) | (spikes.resting == 0)))
    closeness = form.end_closeness(x)
    if closeness is not None and _end_can_run_away(space):
        spikes.spurious[(densest[:, -1] > -np.inf) & (closeness[:, 0, 0] > END_ON_A_FAILURE)] = True
    return spikes


def _end_can_run_away(space: Space) -> bool:
    """A fixed end cannot. Nor can a start with a fixed shape of 1 or more, since the density there is finite."""
    parameters = space.model.form.parameters
    ends = [p for p in parameters if p.role in ("start", "end")]
    gentle = all(space.fixed.get(p.name, 0) >= 1 for p in parameters if p.role == "shape")
    return not ends or any(p.name not in space.fixed and not (p.role == "start" and gentle) for p in ends)
