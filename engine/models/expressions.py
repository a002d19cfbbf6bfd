"""Reads the expression of a joined model, such as `series(weibull,gompertz)`. The text is parsed, never run."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, replace
from difflib import get_close_matches
from itertools import count

from engine.base.errors import InputError
from engine.models.catalogue import MODELS

MAX_DEPTH = 3


@dataclass(frozen=True)
class Combinator:
    """In the templates {0} and {1} stand for members, {all} for all of them, and {own} for the joint itself."""

    title: str
    meaning: str
    fewest: int
    most: int
    name: str
    formula: str  # here a member or the joint is its subscript, and {x} is the joint's parameter
    story: str  # here {x} is the parameter's name
    parameter: str = ""
    symbol: str = ""


COMBINATORS = {
    "series": Combinator(
        "Series",
        "The first of several causes ends the life",
        2,
        4,
        name="{all}",
        formula="H{own}(t) = {all}",
        story="Every unit faces independent causes of failure, {all}, and the first to strike ends its life. "
        "Their hazards add up, so one can give early failures and another wear-out.",
    ),
    "mixture": Combinator(
        "Mixture",
        "Two populations",
        2,
        2,
        name="Mixture of {0} and {1}",
        formula=r"R{own}(t) = {x}\, R{0}(t) + (1 - {x})\, R{1}(t)",
        story="Each unit comes from one of two populations, such as a weak and a sound batch. "
        "The share “{x}” follows {0}, and the rest follow {1}.",
        parameter="weight",
        symbol="w",
    ),
    "compose": Combinator(
        "Composition",
        "The first model, aged by the second's cumulative hazard",
        2,
        2,
        name="{0} of {1}",
        formula="H{own}(t) = H{0}(H{1}(t))",
        story="Damage builds up with age as the cumulative hazard of {1}. "
        "The amount of damage that a unit can bear follows {0}.",
    ),
    "poisson_min": Combinator(
        "Poisson minimum",
        "The first of a random number of like causes",
        1,
        1,
        name="Poisson minimum of {0}",
        formula=r"H{own}(t) = H{0}(t) + {x}\, F{0}(t)",
        story="Each unit has one flaw and a random number more, “{x}” on average. "
        "Each flaw's life follows {0}, and the first to fail ends the unit's.",
        parameter="lambda",
        symbol="λ",
    ),
    "exponentiated": Combinator(
        "Exponentiated",
        "The share failed, raised to a power",
        1,
        1,
        name="Exponentiated {0}",
        formula="F{own}(t) = F{0}(t)^{{{x}}}",
        story="A unit lasts until the last of “{x}” like parts has failed, each following {0}. "
        "That number need not be whole: below 1 it adds early failures.",
        parameter="power",
        symbol="p",
    ),
}


@dataclass(frozen=True)
class Expression:
    """A catalogue model, or a joint of members. Each kind is numbered from 1, in the order of reading."""

    word: str
    number: int
    members: tuple[Expression, ...] = ()

    def __str__(self) -> str:
        return f"{self.word}({','.join(map(str, self.members))})" if self.members else self.word

    def __iter__(self) -> Iterator[Expression]:
        yield self
        for member in self.members:
            yield from member

    @property
    def own_parameter(self) -> str:
        """The name of the parameter that a joint adds, if it adds one."""
        name = COMBINATORS[self.word].parameter
        return f"{name}{self.number}" if name and self.number > 1 else name


def parse(text: str) -> Expression:
    tokens = deque(re.findall(r"\w+|\S", text.lower()))
    expression = _parse(tokens, 0, count(1), count(1))
    if tokens:
        raise InputError(f"The model '{text}' has '{tokens[0]}' after its end.")
    return expression


def _parse(tokens: deque[str], depth: int, leaves: Iterator[int], joints: Iterator[int]) -> Expression:
    word = tokens.popleft() if tokens else ""
    if word in MODELS:
        return Expression(word, next(leaves))
    if word not in COMBINATORS:
        raise InputError(_unknown(word, is_joint=bool(tokens) and tokens[0] == "("))
    if depth == MAX_DEPTH:
        raise InputError(f"Models can be nested at most {MAX_DEPTH} deep.")
    joint, members = Expression(word, next(joints)), list[Expression]()
    while tokens and tokens[0] == ("," if members else "("):
        tokens.popleft()
        members.append(_parse(tokens, depth + 1, leaves, joints))
    rule = COMBINATORS[word]
    if not tokens or tokens.popleft() != ")" or not rule.fewest <= len(members) <= rule.most:
        wanted = {1: "one model", 2: "two models"}.get(rule.most, f"{rule.fewest} to {rule.most} models")
        example = ",".join(("weibull", "gompertz")[: rule.fewest])
        raise InputError(f"{word} takes {wanted} in brackets, as in {word}({example}).")
    return replace(joint, members=tuple(members))


def _unknown(word: str, is_joint: bool) -> str:
    if is_joint:
        return f"There is no combinator '{word}'. Models are joined by {', '.join(COMBINATORS)}."
    if not word.isidentifier():
        return f"A model's id is missing{f' before {word!r}' if word else ''}. `bathtub models` lists them."
    hint = "".join(f" Did you mean {close}?" for close in get_close_matches(word, MODELS, 1))
    return f"There is no model '{word}'.{hint} `bathtub models` lists them."
