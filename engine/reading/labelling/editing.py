"""The changes that a user makes to rules. Each gives new rules, so the old ones are the undo."""

from collections.abc import Collection, Iterable
from dataclasses import replace

from engine.base.errors import InputError
from engine.base.text import fold, tidy
from engine.reading.labelling.rules import Rule, Rules
from engine.reading.labelling.words import phrase_of


def merged(rules: Rules, role: str, labels: Collection[str], name: str) -> Rules:
    """The groups under one name, which may be new or another group's. With one group, this renames it."""
    name = _group_named(name, (rule for rule in rules.of(role) if rule.label not in labels))
    changed = (replace(own, label=name) if own.role == role and own.label in labels else own for own in rules.rules)
    return _tidied(rules, changed)


def with_words(rules: Rules, role: str, words: Collection[str], name: str) -> Rules:
    """The words give this label, and no longer another. Under a new name, this splits their group."""
    added = Rule(role, _group_named(name, rules.of(role)), tuple(map(tidy, words)))
    return _tidied(rules, (*without_words(rules, role, words).rules, added))


def without_words(rules: Rules, role: str, words: Collection[str]) -> Rules:
    phrases = set(map(phrase_of, words))

    def kept(rule: Rule) -> Rule:
        return replace(rule, words=tuple(word for word in rule.words if phrase_of(word) not in phrases))

    return _tidied(rules, (kept(rule) if rule.role == role else rule for rule in rules.rules))


def without_groups(rules: Rules, role: str, labels: Collection[str]) -> Rules:
    return _tidied(rules, (rule for rule in rules.rules if rule.role != role or rule.label not in labels))


def _group_named(name: str, others: Iterable[Rule]) -> str:
    """Names that differ only in case are one group in every result, so they are one here."""
    if not tidy(name):
        raise InputError("A group needs a name.")
    return next((rule.label for rule in others if fold(rule.label) == fold(name)), tidy(name))


def _tidied(rules: Rules, changed: Iterable[Rule]) -> Rules:
    """One rule for each label, and one more for its fallback words."""
    words: dict[tuple[str, str, bool], list[str]] = {}
    for rule in changed:
        words.setdefault((rule.role, rule.label, rule.fallback), []).extend(rule.words)
    found = (Rule(role, label, tuple(own), fallback) for (role, label, fallback), own in words.items() if own)
    return replace(rules, rules=tuple(found))
