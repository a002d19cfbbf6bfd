"""Joins catalogue models into new ones. A joined model's id is its expression: `series(weibull,gompertz)`."""

from collections.abc import Iterable, Mapping
from functools import lru_cache, partial
from typing import Any

import numpy as np

from engine.base.errors import InputError
from engine.models import combinators, notation
from engine.models.catalogue import MODELS
from engine.models.expressions import Expression, parse
from engine.models.form import Form
from engine.models.model import Limit, Model

MAX_PARAMETERS = 12
FAMILY = "Your own"

# Expressions that the catalogue already has, in other parameters.
_CATALOGUED = {
    "series(weibull,weibull)": "additive_weibull",
    "series(exp_power,weibull)": "hwep",
    "series(chen,weibull)": "acw",
    "series(mw,weibull)": "inmw",
    "series(exponential,rayleigh)": "lfr",
    "series(lindley,lomax)": "lomax_lindley",
    "mixture(weibull,weibull)": "weibull_mixture",
    "compose(lindley,lomax)": "lindley_lomax",
    "compose(weibull,tpl)": "weibull_lindley",
    "poisson_min(lfr)": "clfr",
    "exponentiated(weibull)": "ew",
    "exponentiated(exponential)": "ged",
}


def find_model(model: str | Model) -> Model:
    """The catalogue model with this id, or the one that this expression describes. The text is parsed, never run."""
    if isinstance(model, Model):
        return model
    return MODELS.get(model) or _built(model)


def join(combinator: str, *members: str | Model) -> Model:
    """A new model. The parameters of its first catalogue model end in `_1`, those of the second in `_2`, and so on."""
    return find_model(f"{combinator}({','.join(find_model(member).id for member in members)})")


def lies_inside(model: Model, limit: Limit) -> bool:
    """Whether ordinary values of the model's parameters give the simpler one."""
    values = model.values_at(limit, {p.name: np.array(0.5) for p in find_model(limit.model).parameters})
    return all(p.domain.low < values[p.name] < p.domain.high for p in model.parameters)


def model_ids(models: str | Iterable[str]) -> tuple[str, ...]:
    """From a list, or from text such as "weibull,hwep". `all` stands for the whole catalogue."""
    names = split_ids(models) if isinstance(models, str) else list(models)
    if not names:
        raise InputError("No model is named. `bathtub models` lists them.")
    found = (MODELS if name == "all" else [find_model(name).id] for name in names)
    return tuple(dict.fromkeys(model for some in found for model in some))


def split_ids(text: str) -> list[str]:
    """Split a list of models at the commas that stand outside brackets."""
    ids, depth = [""], 0
    for character in text:
        depth += (character == "(") - (character == ")")
        if character == "," and depth == 0:
            ids.append("")
        else:
            ids[-1] += character
    return [model_id.strip() for model_id in ids if model_id.strip()]


@lru_cache(maxsize=256)
def _built(text: str) -> Model:
    expression = parse(text)
    if str(expression) != text:
        return find_model(str(expression))
    form = _form(expression)
    if len(form.parameters) > MAX_PARAMETERS:
        raise InputError(f"That model has {len(form.parameters)} parameters; at most {MAX_PARAMETERS} can be fitted.")
    leaves = {step.number: MODELS[step.word] for step in expression if not step.members}
    order = [f"{p.name}_{number}" for number, leaf in leaves.items() for p in leaf.parameters]
    order += [p.name for p in form.parameters if p.name not in order]
    members = [str(member) for member in expression.members]
    return Model(
        text,
        notation.name(expression),
        " ".join(order),
        form,
        notation.formula(expression),
        source=f"Joined from {', '.join(f'{leaf.name} ({number})' for number, leaf in leaves.items())}",
        family=FAMILY,
        found_by=find_model,
        limits=_limits(expression),
        same_as=_CATALOGUED.get(f"series({','.join(sorted(members))})" if expression.word == "series" else text, ""),
        depends_on_unit=_depends_on_unit(expression),
        symbols=notation.symbols(expression),
        rising=tuple(
            " ".join(f"{name}_{number}" for name in names.split())
            for number, leaf in leaves.items()
            for names in leaf.rising
        ),
    )


def _form(expression: Expression) -> Form:
    forms = [_form(member) for member in expression.members]
    match expression.word:
        case "series":
            return combinators.Series(*forms)
        case "mixture":
            return combinators.Mixture(forms[0], forms[1], expression.own_parameter)
        case "poisson_min":
            return combinators.poisson_min(forms[0], expression.own_parameter)
        case "exponentiated":
            return combinators.exponentiated(forms[0], expression.own_parameter)
        case "compose" if forms[0].whole_line:
            first = notation.name(expression.members[0])
            raise InputError(f"The first model of a composition must start at age 0, and {first} does not.")
        case "compose":
            return combinators.Compose(*forms)
    return combinators.Suffixed(MODELS[expression.word].form, f"_{expression.number}")


def _depends_on_unit(expression: Expression) -> bool:
    if not expression.members:
        return MODELS[expression.word].depends_on_unit
    # The first model of a composition meets only a cumulative hazard, which has no unit.
    return any(map(_depends_on_unit, expression.members[1:] if expression.word == "compose" else expression.members))


def _limits(expression: Expression) -> tuple[Limit, ...]:
    """Every joint but a composition contains each of its members."""
    if expression.word == "compose":
        return ()
    limits = []
    for index, member in enumerate(expression.members):
        value = {"mixture": 1 - index, "poisson_min": 0, "exponentiated": 1}.get(expression.word)
        ends = {} if value is None else {expression.own_parameter: value}
        limits.append(Limit(str(member), partial(_renumbered, member, ends)))
    return tuple(limits)


def _renumbered(member: Expression, ends: Mapping[str, float], values: Mapping[str, Any]) -> dict[str, Any]:
    """The `values` of a member that stands alone, under the names that they have within the whole."""
    leaves_before = next(step.number for step in member if not step.members) - 1

    def renamed(name: str) -> str:
        if not member.members:
            return f"{name}_{member.number}"
        stem = name.rstrip("0123456789")
        return f"{stem}{int(name[len(stem) :] or 1) + (leaves_before if stem.endswith('_') else member.number - 1)}"

    return {renamed(name): value for name, value in values.items()} | dict(ends)
