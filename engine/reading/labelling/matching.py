"""Which rule labels a text, where the words of several are in it.

The longest phrase wins over its words. The component is in the first name of a part, and is that name's main noun:
"hose" in "boom cylinder hose leaking at pump". The mode is the first that is not denied. Fallbacks come last.
"""

from collections.abc import Iterator
from typing import NamedTuple

from engine.reading.labelling.languages import LANGUAGES, OTHER
from engine.reading.labelling.rules import COMPONENT, Rule, Rules
from engine.reading.labelling.words import Words, phrase_of


class Match(NamedTuple):
    """Words `first` to `stop` of a text."""

    first: int
    stop: int
    rule: Rule


class Matcher:
    def __init__(self, rules: Rules) -> None:
        self.language = LANGUAGES[rules.language]
        self._places = {rule.label: place for place, rule in enumerate(rules.rules)}
        self._starting: dict[str, list[tuple[Words, Rule]]] = {}
        phrases = {(phrase_of(word), rule.role): rule for rule in rules.rules for word in rule.words}
        for (phrase, _), rule in sorted(phrases.items(), key=lambda entry: -len(entry[0][0])):
            self._starting.setdefault(phrase[0], []).append((phrase, rule))

    def labels(self, words: Words) -> tuple[Match | None, Match | None]:
        """The component and the mode."""
        parts: list[Match] = []
        modes: list[Match] = []
        for match in self.matches(words):
            (parts if match.rule.role == COMPONENT else modes).append(match)
        mode = min(modes, key=lambda match: match.rule.fallback, default=None)
        return self._component(words, parts, modes), mode

    def matches(self, words: Words) -> Iterator[Match]:
        """In order. Within one role they do not overlap, and no mode lies inside the name of a part."""
        part_stop = mode_stop = 0
        for first, word in enumerate(words):
            for phrase, rule in self._starting.get(word, ()):
                stop = first + len(phrase)
                if words[first:stop] != phrase:
                    continue
                if rule.role == COMPONENT:
                    if stop > max(part_stop, mode_stop) or (first, stop) == (mode_stop - len(phrase), mode_stop):
                        part_stop = stop
                        yield Match(first, stop, rule)
                elif first >= mode_stop and (stop > part_stop or len(phrase) > 1) and self._is_mode(words, first, stop):
                    mode_stop = stop
                    yield Match(first, stop, rule)

    def _is_mode(self, words: Words, first: int, stop: int) -> bool:
        language = self.language
        if first and words[first - 1] in language.denials and stop == first + 1:
            return False
        describes_next = stop == first + 1 and words[first] in language.modifiers and stop < len(words)
        return not (describes_next and words[stop] not in language.no_parts and words[stop].isalpha())

    def _component(self, words: Words, parts: list[Match], modes: list[Match]) -> Match | None:
        if len(parts) > 1:
            parts = [match for match in parts if not match.rule.fallback] or parts
        if len(parts) < 2:
            return parts[0] if parts else None
        if (
            self.language is OTHER
        ):  # with no grammar to go by, the later rule wins: suggestions put the rarer words last
            return max(parts, key=lambda match: self._places[match.rule.label])
        chosen = parts[0]
        for match in () if self.language.noun_first else parts[1:]:
            is_parted = any(chosen.stop <= mode.first < match.first for mode in modes)
            if is_parted or not self.language.breaks.isdisjoint(words[chosen.stop : match.first]):
                break
            chosen = match
        return chosen
