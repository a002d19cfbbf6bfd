"""Finds the words of a file that are slips or short forms of its other words.

There is no dictionary, so the evidence is the file's: a slip is much rarer than its word, and a short form keeps the
same company. Where that is in doubt, two words stay apart: merging two groups is easier than noticing a wrong join.
"""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator

from engine.reading.labelling.corpus import Corpus
from engine.reading.labelling.english import ENGLISH
from engine.reading.labelling.language import Language

_RARER = 3  # a slip is at least this many times rarer than its word
_OFTEN = 4  # a short word that occurs this often is a slip only if it shares a neighbour with its word
_SAME_COMPANY = 0.3  # the cosine between two words' neighbours
_VOWELS = frozenset("aeiouy")


def usual_spellings(corpus: Corpus, language: Language) -> dict[str, str]:
    """For each word that stands for another, that other."""
    listed = language.no_parts | language.known_nouns
    counts = dict.fromkeys(listed, 0) | {word: count for word, count in corpus.counts.items() if word.isalpha()}
    near: dict[str, list[str]] = defaultdict(list)
    starting: dict[str, list[str]] = defaultdict(list)
    for word in sorted(counts):
        if counts[word] > 1 or word in listed:
            for shorter in _less_a_letter(word):
                near[shorter].append(word)
        if counts[word] and word not in language.breaks:
            starting[word[0]].append(word)
    company = _Company(corpus, language)

    def slipped_from(word: str) -> list[str]:
        rivals = {other for shorter in _less_a_letter(word) for other in near.get(shorter, ())}
        found = [other for other in rivals if _is_slip(word, other) and _is_rarer(word, other, counts, other in listed)]
        return [other for other in found if counts[word] < _OFTEN or len(word) > 7 or company.likeness(word, other)]

    usual = {}
    for word in sorted(counts.keys() - listed):
        found = slipped_from(word)
        if not found and 3 <= len(word) <= 6 and word not in corpus.tags:
            found = _long_forms(word, starting[word[0]], counts, company)
        if found:
            usual[word] = max(found, key=lambda other: ((other,) not in language.mode_of, counts[other], other))
    usual |= _one_word_forms(counts, listed, language)
    return {word: _at_the_end(word, usual) for word in usual}


def _less_a_letter(word: str) -> Iterator[str]:
    if 4 <= len(word) <= 30:
        yield word
        yield from (word[:place] + word[place + 1 :] for place in range(len(word)))


def _is_rarer(word: str, other: str, counts: dict[str, int], is_listed: bool) -> bool:
    """Two letters swapped hardly ever give another word, so less proof will do."""
    if sorted(word) == sorted(other):
        return counts[other] > counts[word] or is_listed
    return counts[other] >= _RARER * counts[word] or (is_listed and len(other) > 6 and len(other) != len(word))


def _is_slip(word: str, other: str) -> bool:
    """One letter dropped, added, swapped or wrong. Short words differ so by right: seal and seat, filter and filler."""
    if word == other or word[0] != other[0] or len(other) < 5:
        return False
    short, long = sorted((word, other), key=len)
    if len(short) < len(long):
        if long.startswith(short):  # drive and driver
            return len(short) >= 7 or long[-1] == short[-1]
        place = next(place for place in range(len(short)) if short[place] != long[place])
        is_doubled = long[place] == long[place - 1]
        return is_doubled or len(other) >= (7 if word == long else 5 if long[place] in _VOWELS else 6)
    differing = [place for place in range(len(word)) if word[place] != other[place]]
    if sorted(word) == sorted(other):
        return differing[-1] - differing[0] <= 2
    if len(differing) > 1:
        return False
    return len(word) >= 8 or (len(word) >= 6 and {word[differing[0]], other[differing[0]]} <= _VOWELS)


def _one_word_forms(counts: dict[str, int], listed: frozenset[str], language: Language) -> dict[str, str]:
    """Air conditioning and air conditioner; and in other languages, words that differ only in their endings."""
    if language is ENGLISH:
        doers = {word: f"{word[:-3]}er" for word in counts if len(word) > 10 and word.endswith("ing")}
        return {word: doer for word, doer in doers.items() if counts.get(doer)}
    commonest: dict[str, str] = {}  # for each stem
    forms = {}
    for word in sorted(
        filter(counts.get, counts), key=lambda word: (word not in listed, -counts[word], len(word), word)
    ):
        stems = [stem for stem, least in ((word, 4), (word[:-1], 4), (word[:-2], 6)) if len(stem) >= least]
        if word not in listed and (known := next(filter(None, map(commonest.get, stems)), None)):
            forms[word] = known
        else:
            commonest |= {stem: word for stem in stems if stem not in commonest}
    return forms


def _long_forms(short: str, words: list[str], counts: dict[str, int], company: "_Company") -> list[str]:
    """`cyl` is the start of its word, and `brg` its bones."""
    if short.isascii() and _VOWELS.isdisjoint(short):
        bones = re.compile(".*".join(short))
        found = [word for word in words if len(word) > len(short) and bones.match(word)]
        sure = [word for word in found if word[-1] == short[-1] or re.sub("[aeiouy]", "", word) == short]
        if sure := [word for word in sure if 3 < len(word) <= 2 * len(short) + 1 and word not in company.common]:
            return sure
    else:  # "gear" is no short form of "gearbox", nor "heat" of "heater"
        found = [word for word in words if word.startswith(short) and _is_ending(word[len(short) :], counts)]
    return [word for word in found if company.likeness(short, word) >= _SAME_COMPANY]


def _is_ending(rest: str, counts: dict[str, int]) -> bool:
    return (
        len(rest) >= 3 and rest not in ("ing", "ter", "per", "ler", "ner", "ion", "ant", "age") and not counts.get(rest)
    )


def _at_the_end(word: str, usual: dict[str, str]) -> str:
    seen = {word}
    while usual.get(word, word) not in seen:
        word = usual[word]
        seen.add(word)
    return word


class _Company:
    """The words that stand next to each word, apart from those that could stand next to any."""

    def __init__(self, corpus: Corpus, language: Language) -> None:
        self.common = language.common
        self._neighbours: dict[str, Counter[tuple[int, str]]] = defaultdict(Counter)
        for (before, after), count in corpus.pairs.items():
            if before not in language.common:
                self._neighbours[after][-1, before] += count
            if after not in language.common:
                self._neighbours[before][1, after] += count

    def likeness(self, word: str, other: str) -> float:
        own, others = self._neighbours[word], self._neighbours[other]
        shared = sum(math.sqrt(count * others[neighbour]) for neighbour, count in own.items())
        return shared / math.sqrt(own.total() * others.total()) if shared else 0.0
