"""The words by which a group's texts fall apart: what to split a group by, and what to label next."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from engine.data.unassigned import UNASSIGNED
from engine.reading.labelling.labelled import Labelled
from engine.reading.labelling.languages import LANGUAGES
from engine.reading.labelling.rules import COMPONENT
from engine.reading.labelling.words import STOP, Words, is_unspaced, phrase_of, span

_MOST = 200


@dataclass(frozen=True, eq=False)
class Cluster:
    words: str
    rows: int
    texts: list[int]  # the commonest first
    is_rule: bool  # or else a word that could become one


def clusters(labelled: Labelled, role: str, label: str) -> list[Cluster]:
    """A group's own words and then its longer names, or the words of the unassigned texts. The largest come first."""
    own = {phrase_of(word): word for rule in labelled.rules.of(role) if rule.label == label for word in rule.words}
    texts: dict[Words, list[int]] = defaultdict(list, {phrase: [] for phrase in own})
    phrases = _unmatched_words if label == UNASSIGNED else _matched_phrases
    for text in labelled.texts_of(role, label):
        for phrase in dict.fromkeys(phrases(labelled, role, text)):
            texts[phrase].append(text)
    rows = {phrase: sum(labelled.rows[role][text] for text in found) for phrase, found in texts.items()}
    ordered = sorted(texts, key=lambda phrase: (not rows[phrase], phrase not in own, -rows[phrase]))
    others = set([phrase for phrase in ordered if phrase not in own][:_MOST])
    return [
        Cluster(own.get(phrase) or labelled.corpus.written(phrase), rows[phrase], texts[phrase], phrase in own)
        for phrase in ordered
        if phrase in own or phrase in others
    ]


def place_of(words: str, labelled: Labelled, text: int) -> tuple[int, int] | None:
    """Where a cluster's words stand in one of its texts."""
    phrase, own = phrase_of(words), labelled.corpus.words[text]
    first = next((first for first in range(len(own)) if own[first : first + len(phrase)] == phrase), None)
    return None if first is None else span(labelled.corpus.texts[text], first, first + len(phrase))


def _matched_phrases(labelled: Labelled, role: str, text: int) -> Iterator[Words]:
    words, language = labelled.corpus.words[text], LANGUAGES[labelled.rules.language]
    if match := labelled.match(role, text):
        yield words[match.first : match.stop]
        if language.noun_first:  # "bomba de agua"
            beside = match.stop + (words[match.stop : match.stop + 1] in (("de",), ("d",), ("do",), ("da",)))
        else:
            beside = match.first - 1
        if 0 <= beside < len(words) and words[beside].isalpha() and words[beside] not in language.no_parts:
            yield words[min(beside, match.first) : max(beside + 1, match.stop)]


def _unmatched_words(labelled: Labelled, role: str, text: int) -> Iterator[Words]:
    """Apart from those that gave the text its other label."""
    words, language = labelled.corpus.words[text], LANGUAGES[labelled.rules.language]
    passed = language.no_parts if role == COMPONENT else language.common
    used = [range(match.first, match.stop) for match in labelled.matches[text] if match]
    for place, word in enumerate(words):
        if word not in passed and not any(map(str.isdigit, word)) and not any(place in own for own in used):
            if len(word) > 1:
                yield (word,)
            elif is_unspaced(word) and STOP not in (pair := words[place : place + 2]) and len(pair) == 2:
                yield pair
