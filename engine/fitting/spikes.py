"""Tells a runaway from an estimate.

With exact failure times, a flexible model can pile density on one of them and raise its likelihood without limit.
"""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, Ints, Mask
from engine.fitting.criterion import CHUNK, rows_of
from engine.fitting.likelihood import Likelihood
from engine.fitting.space import Space
from engine.models.logmath import LOG_2

STEEP = 20.0  # t·h/H
PAST_RETURN = 400.0  # a part this steep on one failure only gets steeper, so its run can stop
END_ON_A_FAILURE = 14.0  # -ln of the relative gap
HIGHEST_DENSITY = np.log(1e4)  # t·f(t), for a run that found no peak


@dataclass(frozen=True)
class Spikes:
    """For each run."""

    spurious: Mask  # a free part rests on one or two failures, or an end of the support does
    forced: Mask  # a part whose shape the user fixed does
    piled: Mask  # the density at some failure is beyond reason, unless this is a true peak


def find_spikes(space: Space, likelihood: Likelihood, z: Floats, samples: Ints, steep: float = STEEP) -> Spikes:
    spikes = Spikes(*np.zeros((3, len(z)), bool))
    step = max(1, CHUNK // likelihood.width)
    for first in range(0, len(z), step):
        chunk = slice(first, first + step)
        _inspect(space, likelihood, z[chunk], samples[chunk], steep, *(flags[chunk] for flags in vars(spikes).values()))
    return spikes


def _inspect(
    space: Space,
    likelihood: Likelihood,
    z: Floats,
    samples: Ints,
    steep: float,
    spurious: Mask,
    forced: Mask,
    piled: Mask,
) -> None:
    form = space.model.form
    x = space.expand(z[:, None, :], likelihood.frame(samples))
    rested_on: dict[tuple[int, bool], Ints] = {}
    any_exact = np.zeros(len(z), bool)
    for table, failures, _ in likelihood.timed:
        ages, failed = table.of(samples), rows_of(failures, samples)[:, None, :] > 0
        any_exact |= failed.any(axis=(1, 2))
        curve = form.curve(x, ages)
        piled |= (failed & (ages.log + curve.log_hazard - np.exp(curve.log_cum) > HIGHEST_DENSITY)).any(axis=(1, 2))
        for index, part in enumerate(form.parts(x, ages) if form.rugged else []):
            key = index, any(p.role == "shape" and p.name in space.fixed for p in part.parameters)
            resting = failed & (part.log_share > -LOG_2) & (part.log_slope > np.log(steep))
            rested_on[key] = rested_on.get(key, 0) + resting.sum(axis=(1, 2))
    for (_, shape_is_fixed), times in rested_on.items():
        flags = forced if shape_is_fixed else spurious
        flags |= (times == 1) | (times == 2)
    ends_are_free = any(p.role in ("start", "end") and p.name not in space.fixed for p in form.parameters)
    closeness = form.end_closeness(x)
    if closeness is not None and (ends_are_free or not space.fixed):
        spurious |= any_exact & (closeness[:, 0, 0] > END_ON_A_FAILURE)
