"""What a joined model means in plain words, and what to beware of in it."""

import numpy as np

from engine.base.formatting import counted
from engine.base.notes import Note
from engine.models import notation
from engine.models.builder import find_model
from engine.models.distribution import distribution
from engine.models.expressions import COMBINATORS, Expression, parse
from engine.models.form import Ages
from engine.models.inversion import curve_at
from engine.models.model import Model
from engine.models.presets import presets_of

_MANY_PARAMETERS = 7
_STEP = 1e-5
_NOISE = 1e-8  # of central differences with that step


def story(model: Model) -> list[str]:
    """A paragraph for each joint."""
    return [_story(step) for step in parse(model.id) if step.members]


def cautions(model: Model) -> list[Note]:
    notes, size = [], len(model.parameters)
    if (distinct := distinct_parameters(model)) < size:
        text = f"Its {size} parameters act as only {distinct}: different values give the same curve."
        notes.append(Note("redundant", f"{text} To fit it, fix {counted(size - distinct, 'parameter')}.", warning=True))
    if model.same_as:
        notes.append(Note("same-model", f"This is the catalogue's {find_model(model.same_as).name} model."))
    if size >= _MANY_PARAMETERS:
        notes.append(
            Note("few-failures", f"With {size} parameters it needs {5 * size} failures or more, and fits slowly.")
        )
    if model.depends_on_unit:
        notes.append(Note("time-unit", "A part has no scale parameter, so its fit depends on the time unit."))
    if model.form.whole_line:
        notes.append(Note("negative-ages", "It gives some chance of failing before age 0."))
    return notes


def distinct_parameters(model: Model) -> int:
    """How many parameters data could ever tell apart: the rank of ln H's derivatives with respect to them."""
    return max(_rank(model, values) for _, values in presets_of(model))


@np.errstate(all="ignore")
def _rank(model: Model, values: dict[str, float]) -> int:
    life, size = distribution(model, values), len(model.parameters)
    # Round values can be special ones, such as a shape of 1, at which parameters merge that elsewhere do not.
    x = np.nan_to_num(np.concatenate(life.coordinates), posinf=2, neginf=-2)
    x += np.random.default_rng(0).uniform(-0.2, 0.2, size)
    steps = _STEP * np.stack([np.eye(size), -np.eye(size)], axis=1)[..., None]
    ages = life.age_at(np.geomspace(1e-4, 30, 200))
    log_cum = curve_at(
        model.form, list(x[:, None, None, None] + steps), life.frame, Ages.of(ages[np.isfinite(ages)])
    ).log_cum
    slopes = (log_cum[0] - log_cum[1]) / (2 * _STEP)
    slopes = slopes[:, np.isfinite(slopes).all(axis=0)]
    slopes /= np.maximum(np.abs(slopes).max(axis=0, initial=0), 1)
    return int(np.linalg.matrix_rank(slopes, rtol=_NOISE)) if slopes.size else size


def _story(joint: Expression) -> str:
    names = [f"{notation.name(member)} ({notation.mark(member)})" for member in joint.members]
    everyone = f"{', '.join(names[:-1])} and {names[-1]}"
    story = COMBINATORS[joint.word].story.format(*names, all=everyone, x=joint.own_parameter)
    return f"{notation.mark(joint)}: {story}" if notation.mark(joint) else story
