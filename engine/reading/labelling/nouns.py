"""The name of the part that each text is about, found as what is left when the known words are taken away."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterator

from engine.reading.labelling.corpus import Corpus
from engine.reading.labelling.language import Language
from engine.reading.labelling.matching import Matcher
from engine.reading.labelling.words import STOP, Words

_CLEAR_LEAD = 1.25  # over the next name with these initials, for "A/C" to stand for the commonest
_SHAPES = ("o", "v", "u", "t")  # as in "V belt"


class Nouns:
    """A name is a main noun, alone or with the word that stands next to it, in their usual spellings."""

    def __init__(self, corpus: Corpus, language: Language, usual: dict[str, str], modes: Matcher) -> None:
        self._corpus, self._language, self._usual = corpus, language, usual
        self._plain = {word for word in corpus.counts if self._may_name(usual.get(word, word))}
        self._plain -= {word for word in corpus.tags if self._is_code(word)}
        self._codes = {word for word in self._plain if self._is_code(word)}
        self._media = {word for word in self._plain if usual.get(word, word) in language.fluids}
        self._found: Counter[Words] = Counter()  # as they are written
        for words, rows in corpus.weights.items():
            names = list(self._names(words, modes))
            if names:
                self._found[min(names, key=lambda own: (self.main(own)[0] in self._codes, self.is_medium(own)))] += rows
        self._joined = self._joins()
        self._spellings: dict[Words, Counter[Words]] = defaultdict(Counter)
        for written, rows in self._found.items():
            for phrase in (written, self.main(written)):
                if len(phrase) == 1 or self._spelt(self.main(phrase)) not in self._joined:
                    self._spellings[self._meant(phrase)][phrase] += rows
        for word in sorted(usual.keys() & self._plain):
            self._spellings[self._meant((word,))][word,] += 0

    def tally(self, apart: Container[Words] | None = None) -> Counter[Words]:
        """The rows of each name. Given those that stand `apart`, the others count for their main noun."""
        rows: Counter[Words] = Counter()
        wholes = set(self._joined.values())
        for written, count in self._found.items():
            name = self._meant(written)
            is_whole = apart is None or name in wholes or name in apart
            rows[name if is_whole else self._meant(self.main(written))] += count
        return rows

    def spellings(self, name: Words) -> list[Words]:
        return list(dict.fromkeys([name, *(phrase for phrase, _ in self._spellings[name].most_common())]))

    def inversions(self, names: Container[Words]) -> Iterator[tuple[Words, Words]]:
        """Each name that the file also has as a parts list would, "CYLINDER BOOM", and that spelling."""
        pairs = self._corpus.pairs
        for written, count in pairs.items():
            name = self._spelt(written[::-1])
            if name in names and count < pairs[name] and self._spelt(written) not in names:
                yield name, written

    def is_medium(self, name: Words) -> bool:
        return self.main(name)[0] in self._media

    def main(self, name: Words) -> Words:
        return name[:1] if self._language.noun_first else name[-1:]

    def _spelt(self, phrase: Words) -> Words:
        return tuple(self._usual.get(word, word) for word in phrase)

    def _meant(self, phrase: Words) -> Words:
        spelt = self._spelt(phrase)
        return self._joined.get(spelt) or self._joined.get(self.main(spelt), spelt)

    def _may_name(self, word: str) -> bool:
        language = self._language
        if word in language.no_parts or len(word) < 2 or not word.isalpha():
            return False
        has_plural = f"{word}s" in self._corpus.spellings(word)
        return not language.is_action(word) and (has_plural or not language.is_verb_like(word))

    def _is_code(self, word: str) -> bool:
        """Somebody's initials, the letters of a tag, or a word cut short by the end of the field."""
        if len(word) == 2:
            return word not in self._language.known_nouns and not self._is_initials(word)
        is_doubtful = self._corpus.counts[word] < 3 or word in self._corpus.tags
        return is_doubtful and word not in self._usual and set(word) <= set("bcdfghjklmnpqrstvwxz")

    def _is_initials(self, word: str) -> bool:
        return len(word) == 2 and "/".join(word) in self._corpus.spellings(word)

    def _names(self, words: Words, modes: Matcher) -> Iterator[Words]:
        """One for each phrase of the text."""
        language = self._language
        in_modes = {place for match in modes.matches(words) for place in range(match.first, match.stop)}
        # In "Acme to repair hoist" and "drain and clean tank", the first word is no part.
        leads_in = len(words) > 3 and words[1] in ("to", "and") and words[2] in language.verbs
        places: list[int] = []
        for place, word in enumerate((*words, STOP)):
            if place in in_modes or word in language.breaks:
                if any(len(words[own]) > 2 or words[own] not in self._codes for own in places):
                    yield self._name(words, places)
                places = []
            elif word in self._plain and (place or not leads_in):
                places.append(place)

    def _name(self, words: Words, places: list[int]) -> Words:
        first = self._language.noun_first
        ordered = places if first else places[::-1]
        main = min(ordered, key=lambda place: (words[place] in self._codes, words[place] in self._media))
        beside = main + 1 if first else main - 1
        if beside in places or (not first and main and words[beside] in _SHAPES):
            return words[min(main, beside) : max(main, beside) + 1]
        return (words[main],)

    def _joins(self) -> dict[Words, Words]:
        """Names that are also written as one word, or by their initials: "gear box", "gearbox" and "G/B"."""
        joined: dict[Words, Words] = {}
        pairs: Counter[Words] = Counter()
        for written, rows in self._found.items():
            if len(written) > 1:
                pairs[self._spelt(written)] += rows
        for written in (own for own in self._found if len(own) > 1 and "".join(own) in self._plain):
            whole, pair = self._spelt(("".join(written),)), self._spelt(written)
            if whole not in joined and pair not in joined:
                is_spaced = pair != written or pairs[pair] > 2 * self._corpus.counts[whole[0]]
                joined |= {whole: pair} if is_spaced else {pair: whole}
            elif joined.get(pair) != whole:
                joined.setdefault(whole, joined.get(pair, pair))
        pairs.update({pair: self._corpus.counts[one[0]] for one, pair in joined.items() if len(pair) > 1})
        for word in sorted(filter(self._is_initials, self._plain)):
            own = Counter({pair: rows for pair, rows in pairs.items() if pair[0][0] + pair[1][0] == word})
            (best, rows), (_, next_rows), *_ = *own.most_common(2), ((), 0), ((), 0)
            if rows > max(1, _CLEAR_LEAD * next_rows, own.total() / 3):
                joined[word,] = joined.get(best, best)
        return joined
