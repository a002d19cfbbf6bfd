"""Rules from words to labels, as a value that a recipe or a file of its own can hold."""

from __future__ import annotations

import json
import os
from dataclasses import dataclass
from typing import Any

from engine.base.errors import InputError
from engine.base.text import fold, listed, shown
from engine.data.unassigned import UNASSIGNED
from engine.reading.files.source import Source
from engine.reading.labelling.languages import LANGUAGES
from engine.reading.labelling.words import Words, phrase_of

FORMAT, VERSION = "bathtub-labels", 1
AUTO = "auto"
COMPONENT, MODE = LABELLED = ("component", "mode")


def is_name(label: str) -> bool:
    return fold(label) not in ("", UNASSIGNED)


@dataclass(frozen=True)
class Rule:
    """A text with any of `words`, each a word or a phrase, gets the label. A fallback yields to any other rule."""

    role: str
    label: str
    words: tuple[str, ...]
    fallback: bool = False

    def __post_init__(self) -> None:
        if self.role not in LABELLED:
            raise InputError(f"A rule gives a component or a mode, not {shown(self.role)}.")
        if not is_name(self.label):
            raise InputError(f"A group cannot be named {shown(self.label)}: that stands for rows with no label.")
        if empty := [word for word in self.words if not phrase_of(word)]:
            raise InputError(f"{shown(empty[0])} cannot be a word of {shown(self.label)}: it has no letter or digit.")

    def to_json(self) -> dict[str, Any]:
        return {"role": self.role, "label": self.label, "words": list(self.words), "fallback": self.fallback}


@dataclass(frozen=True)
class Rules:
    """False where nothing is to be labelled. With `auto`, the rules are still to be suggested from the file."""

    rules: tuple[Rule, ...] = ()
    language: str = "English"
    auto: bool = False

    def __post_init__(self) -> None:
        if self.language not in LANGUAGES:
            raise InputError(f"The language cannot be {shown(self.language)}. Choose from {listed(LANGUAGES)}.")
        owners: dict[tuple[str, Words], Rule] = {}
        for rule in self.rules:
            for word in rule.words:
                owner = owners.setdefault((rule.role, phrase_of(word)), rule)
                if fold(owner.label) != fold(rule.label):
                    raise InputError(f"{shown(word)} cannot mean both {shown(owner.label)} and {shown(rule.label)}.")

    def __bool__(self) -> bool:
        return self.auto or bool(self.rules)

    def of(self, role: str) -> list[Rule]:
        return [rule for rule in self.rules if rule.role == role]

    def to_saved(self) -> dict[str, Any]:
        saved = {"language": self.language, "rules": [rule.to_json() for rule in self.rules]}
        return saved | {AUTO: True} if self.auto else saved

    def to_json(self) -> str:
        """One rule to a line, for those who edit the file."""
        head = json.dumps({"format": FORMAT, "version": VERSION, "language": self.language})[:-1]
        lines = ",\n".join(f"  {json.dumps(rule.to_json(), ensure_ascii=False)}" for rule in self.rules)
        return f'{head}, "rules": [\n{lines}\n]}}\n'

    @classmethod
    def from_saved(cls, saved: object) -> Rules:
        """Rules are edited by hand, so nothing is taken on trust."""
        if not isinstance(saved, dict) or not isinstance(saved.get("rules"), list | tuple):
            raise InputError("There is no list of rules for labels.")
        rules = tuple(_restored(number, entry) for number, entry in enumerate(saved["rules"], 1))
        return cls(rules, str(saved.get("language", cls.language)), saved.get(AUTO) is True)

    @classmethod
    def from_path(cls, path: str | os.PathLike[str]) -> Rules:
        """From a file of rules, a recipe that holds some, or what `bathtub labels --json` printed."""
        content = Source.from_path(path).content
        try:
            rules = cls.from_saved(_rules_in(content))
        except InputError as error:
            raise InputError(f"Cannot take labels from {path}. {error}") from error
        if not rules:
            raise InputError(f"Cannot take labels from {path}. It holds no rules.")
        return rules

    @classmethod
    def from_option(cls, given: Rules | str | os.PathLike[str]) -> Rules:
        """`auto`, `none`, or the path of saved rules."""
        if isinstance(given, Rules):
            return given
        word = given.strip().lower() if isinstance(given, str) else None
        return cls(auto=word == AUTO) if word in (AUTO, "none", "") else cls.from_path(given)


NO_RULES = Rules()


def _rules_in(content: bytes) -> object:
    try:
        saved = json.loads(content)
    except json.JSONDecodeError as error:
        raise InputError(f"It is not a file of rules, or it is damaged at line {error.lineno}.") from error
    except (ValueError, RecursionError) as error:
        raise InputError("It is not a file of rules.") from error
    if not isinstance(saved, dict):
        return saved
    if saved.get("format") == FORMAT and isinstance(saved.get("version"), int) and saved["version"] > VERSION:
        raise InputError("It was saved by a newer Bathtub. Update Bathtub to use it.")
    return saved.get("labels", saved)


def _restored(number: int, entry: object) -> Rule:
    match entry:
        case {"role": str(role), "label": str(label), "words": [*words], **rest} if (
            all(isinstance(word, str) for word in words)
            and rest.keys() <= {"fallback"}
            and isinstance(fallback := rest.get("fallback", False), bool)
        ):
            return Rule(role, label.strip(), tuple(words), fallback)
    raise InputError(f'Rule {number} must have a "role", a "label", a list of "words", and at most a "fallback".')
