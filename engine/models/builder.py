"""Joins catalogue models into new ones. A joined model's id is its recipe: `series(weibull,gompertz)`."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import count
from typing import Any

from engine.errors import InputError
from engine.models import combinators
from engine.models.catalogue import MODELS
from engine.models.form import Form
from engine.models.model import Limit, Model

MAX_DEPTH = 3
MAX_PARAMETERS = 12
FAMILY = "Your own"


@dataclass(frozen=True)
class Combinator:
    meaning: str
    fewest: int
    most: int
    formula: str
    name: str  # how the joined model is named


COMBINATORS = {
    "series": Combinator("The first of several causes ends the life", 2, 4, "{sum}", "{sum}"),
    "mixture": Combinator(
        "Two populations", 2, 2, r"-\ln(w\, e^{{-({0})}} + (1 - w)\, e^{{-({1})}})", "Mixture of {0} and {1}"
    ),
    "compose": Combinator(
        "The first model, aged by the second's cumulative hazard", 2, 2, r"[{0}] \circ [{1}]", "{0} of {1}"
    ),
    "poisson_min": Combinator(
        "The first of a random number of like causes",
        1,
        1,
        r"{0} + \lambda\,(1 - e^{{-({0})}})",
        "Poisson minimum of {0}",
    ),
    "exponentiated": Combinator(
        "The share failed, raised to a power", 1, 1, r"-\ln(1 - (1 - e^{{-({0})}})^{{p}})", "Exponentiated {0}"
    ),
}


@dataclass(frozen=True)
class _Node:
    word: str
    members: tuple[_Node, ...] = ()

    def __str__(self) -> str:
        return f"{self.word}({','.join(map(str, self.members))})" if self.members else self.word


def find_model(model: str | Model) -> Model:
    """The catalogue model with this id, or the one that this recipe describes. The text is parsed, never run."""
    if isinstance(model, Model):
        return model
    return MODELS.get(model) or _built(model)


def join(combinator: str, *members: str | Model) -> Model:
    """A new model. The parameters of its first catalogue model end in `_1`, those of the second in `_2`, and so on."""
    return find_model(f"{combinator}({','.join(find_model(member).id for member in members)})")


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
    tokens = deque(re.findall(r"\w+|\S", text.lower()))
    node = _parse(tokens, 0)
    if tokens:
        raise InputError(f"The model '{text}' has '{tokens[0]}' after its end.")
    if not node.members:
        return MODELS[node.word]
    leaves: list[Model] = []
    form, formula, name = _assemble(node, leaves, count(1))
    if len(form.parameters) > MAX_PARAMETERS:
        raise InputError(f"That model has {len(form.parameters)} parameters; at most {MAX_PARAMETERS} can be fitted.")
    order = [f"{p.name}_{index}" for index, leaf in enumerate(leaves, 1) for p in leaf.parameters]
    order += [p.name for p in form.parameters if p.name not in order]
    key = ", ".join(f"H{index} is {leaf.name}" for index, leaf in enumerate(leaves, 1))
    return Model(
        str(node),
        name,
        " ".join(order),
        form,
        f"H = {formula}",
        source=f"Joined by the user: {key}",
        family=FAMILY,
        limits=_limits(node),
        depends_on_unit=any(leaf.depends_on_unit for leaf in leaves),
    )


def _parse(tokens: deque[str], depth: int) -> _Node:
    word = tokens.popleft() if tokens else ""
    if word in MODELS:
        return _Node(word)
    if word not in COMBINATORS:
        raise InputError(f"There is no model '{word}'. `bathtub models` lists them.")
    if depth == MAX_DEPTH:
        raise InputError(f"Models can be nested at most {MAX_DEPTH} deep.")
    members: list[_Node] = []
    while tokens and tokens[0] == ("," if members else "("):
        tokens.popleft()
        members.append(_parse(tokens, depth + 1))
    rule = COMBINATORS[word]
    if not tokens or tokens.popleft() != ")" or not rule.fewest <= len(members) <= rule.most:
        wanted = rule.fewest if rule.fewest == rule.most else f"{rule.fewest} to {rule.most}"
        raise InputError(f"{word} takes {wanted} of the models in brackets, as in series(weibull,gompertz).")
    return _Node(word, tuple(members))


def _assemble(node: _Node, leaves: list[Model], joints: Iterator[int]) -> tuple[Form, str, str]:
    """The form, formula and name of `node`. Its catalogue models are added to `leaves`."""
    if not node.members:
        leaves.append(MODELS[node.word])
        return combinators.Suffixed(leaves[-1].form, f"_{len(leaves)}"), f"H_{{{len(leaves)}}}", leaves[-1].name
    suffix = "" if (joint := next(joints)) == 1 else str(joint)
    forms, formulas, names = zip(*(_assemble(member, leaves, joints) for member in node.members))
    names = tuple(f"({name})" if member.members else name for member, name in zip(node.members, names))
    rule = COMBINATORS[node.word]
    return (
        _joined_form(node.word, forms, suffix),
        rule.formula.format(*formulas, sum=" + ".join(formulas)),
        rule.name.format(*names, sum=" + ".join(names)),
    )


def _joined_form(word: str, forms: tuple[Form, ...], suffix: str) -> Form:
    match word:
        case "series":
            return combinators.Series(*forms)
        case "mixture":
            return combinators.Mixture(forms[0], forms[1], "weight" + suffix)
        case "poisson_min":
            return combinators.poisson_min(forms[0], "lambda" + suffix)
        case "exponentiated":
            return combinators.exponentiated(forms[0], "power" + suffix)
    if forms[0].whole_line:
        raise InputError("The first model of compose must start at age 0; the normal and extreme-value models do not.")
    return combinators.Compose(*forms)


def _limits(node: _Node) -> tuple[Limit, ...]:
    """A series, mixture or Poisson minimum contains each of its members."""
    if node.word in ("compose", "exponentiated"):
        return ()
    limits = []
    leaves_before, joints_before = 0, 1
    for index, member in enumerate(node.members):
        ends = {"mixture": {"weight": 1 - index}, "poisson_min": {"lambda": 0}}.get(node.word, {})
        limits.append(
            Limit(str(member), partial(_renumbered, bool(member.members), leaves_before, joints_before, ends))
        )
        words = re.findall(r"\w+", str(member))
        leaves_before += sum(word in MODELS for word in words)
        joints_before += sum(word in COMBINATORS for word in words)
    return tuple(limits)


def _renumbered(
    joined: bool, leaves_before: int, joints_before: int, ends: Mapping[str, float], values: Mapping[str, Any]
) -> dict[str, Any]:
    def renamed(name: str) -> str:
        if not joined:
            return f"{name}_{leaves_before + 1}"
        stem = name.rstrip("0123456789")
        return f"{stem}{int(name[len(stem) :] or 1) + (leaves_before if stem.endswith('_') else joints_before)}"

    return {renamed(name): value for name, value in values.items()} | dict(ends)
