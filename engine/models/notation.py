"""How a joined model is written: its name, its formula, and the symbols of its parameters.

Catalogue models carry their numbers as subscripts, and inner joints the letters A, B, …
"""

import re
from string import ascii_uppercase
from unicodedata import normalize

from engine.models.catalogue import MODELS
from engine.models.expressions import COMBINATORS, Expression
from engine.models.model import GREEK

_COMMANDS = {letter: f"\\{name}" for name, letter in (GREEK | {"eta": "η"}).items()}
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_FUNCTIONS = frozenset("HhFfRGTz")
_TOKEN = re.compile(r"\\mathrm\{[^}]*\}|(\\[A-Za-z]+|[A-Za-z])(?:_(\d))?")


def name(expression: Expression) -> str:
    if not expression.members:
        return MODELS[expression.word].name
    names = [f"({name(member)})" if member.members else name(member) for member in expression.members]
    return COMBINATORS[expression.word].name.format(*names, all=" + ".join(names))


def formula(expression: Expression) -> str:
    """A line for each joint, followed by the definitions of what it joins."""
    return "\n".join(_joint_formula(step) if step.members else _leaf_formula(step) for step in expression)


def symbols(expression: Expression) -> dict[str, str]:
    found = {}
    for step in expression:
        if not step.members:
            model, number = MODELS[step.word], str(step.number).translate(_SUBSCRIPTS)
            for parameter in model.parameters:
                symbol = model.symbol(parameter.name)
                found[f"{parameter.name}_{step.number}"] = f"{symbol}{',' if len(symbol) > 1 else ''}{number}"
        elif step.own_parameter:
            found[step.own_parameter] = f"{COMBINATORS[step.word].symbol}_{mark(step)}".rstrip("_")
    return found


def mark(step: Expression) -> str:
    """What tells this step from the others in the formula; nothing for the whole."""
    if not step.members:
        return str(step.number)
    return ascii_uppercase[step.number - 2] if step.number > 1 else ""


def _subscript(step: Expression) -> str:
    return f"_{{{mark(step)}}}" if mark(step) else ""


def _joint_formula(joint: Expression) -> str:
    rule, members = COMBINATORS[joint.word], [_subscript(member) for member in joint.members]
    return rule.formula.format(
        *members,
        all=" + ".join(f"H{member}(t)" for member in members),
        own=_subscript(joint),
        x=_COMMANDS.get(rule.symbol, rule.symbol) + _subscript(joint),
    )


def _leaf_formula(leaf: Expression) -> str:
    model = MODELS[leaf.word]
    plain = (normalize("NFKC", model.symbol(parameter.name)) for parameter in model.parameters)
    own = _FUNCTIONS | {_COMMANDS.get(symbol[0], symbol[0]) + symbol[1:] for symbol in plain}

    def numbered(token: re.Match[str]) -> str:
        letter, digit = token[1] or "", token[2] or ""
        return f"{letter}_{{{digit}{digit and ','}{leaf.number}}}" if letter + digit in own else token[0]

    return _TOKEN.sub(numbered, model.formula)
