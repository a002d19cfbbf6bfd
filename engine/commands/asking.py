"""The flags that put questions."""

import argparse
import re
from typing import Any

from engine.base.errors import InputError
from engine.decisions.questions import ASKINGS, Asking


def add_asking_options(parser: argparse.ArgumentParser) -> None:
    about = "A flag that shows [GROUP=] may be repeated, to give groups values of their own."
    add = parser.add_argument_group("asking", about).add_argument
    for asking in ASKINGS.values():
        if asking.kind == "switch":
            add(_flag(asking), action="store_true", default=None, help=asking.help)
        else:
            add(
                _flag(asking), action="append", metavar="[GROUP=]" * asking.per_group + asking.metavar, help=asking.help
            )


def asked_options(args: argparse.Namespace) -> dict[str, Any]:
    """As the library takes them."""
    return {each.option: _given(each, getattr(args, each.option)) for each in ASKINGS.values()}


def _flag(asking: Asking) -> str:
    return f"--{asking.option.replace('_', '-')}"


def _given(asking: Asking, texts: list[str] | bool | None) -> Any:
    if not isinstance(texts, list):
        return texts
    if asking.kind == "names":
        return [name.strip() for text in texts for name in text.split(",") if name.strip()]
    parts = (text.rpartition("=") for text in texts)
    return {group.strip() if equals else None: _value(asking, value) for group, equals, value in parts}


def _value(asking: Asking, text: str) -> Any:
    if asking.kind == "text":
        return text
    if asking.kind == "numbers" and re.search(r"\d,0\d", text):
        raise InputError(f"{_flag(asking)} {text}: commas part the values here, so write 1000 for 1,000.")
    numbers = []
    for item in text.split(",") if asking.kind == "numbers" else [text]:
        try:
            numbers.append(float(item))
        except ValueError:
            raise InputError(f"{_flag(asking)} takes numbers, and '{item}' is not one.") from None
    return numbers if asking.kind == "numbers" else numbers[0]
