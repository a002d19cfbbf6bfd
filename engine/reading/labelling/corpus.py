"""The distinct texts of a file as words, with how often each word occurs and how it is written."""

from collections import Counter
from collections.abc import Iterable
from functools import cached_property
from itertools import pairwise

from engine.base.progress import checkpoint
from engine.reading.labelling.words import STOP, Words, is_unspaced, key, tokens


class Corpus:
    def __init__(self, texts: Iterable[str], rows: Iterable[int]) -> None:
        """`rows` is how many rows hold each text."""
        self.texts, self.rows = list(texts), list(rows)
        self.words: list[Words] = []
        self.weights: Counter[Words] = Counter()  # the rows of each distinct row of words
        written: Counter[str] = Counter()
        for number, (text, count) in enumerate(zip(self.texts, self.rows)):
            if not number % 2_000:
                checkpoint()
            own = tokens(text)
            self.words.append(tuple(map(key, own)))
            if own and count:
                self.weights[self.words[-1]] += count
                written.update(own)
        self.counts: Counter[str] = Counter()  # in distinct texts, so that a typing slip that is copied stays rare
        self._spellings: dict[str, Counter[str]] = {}
        for token, count in written.items():
            self.counts[key(token)] += count
            self._spellings.setdefault(key(token), Counter())[token.lower()] += count
        del self.counts[STOP]

    @cached_property
    def pairs(self) -> Counter[Words]:
        """How often each word follows each other."""
        return Counter(pair for words in self.weights for pair in pairwise(words))

    @cached_property
    def tags(self) -> set[str]:
        """The words that are mostly followed by a number, as in "PMP 104"."""
        numbered: Counter[str] = Counter()
        for (word, following), count in self.pairs.items():
            numbered[word] += count * following[0].isdigit()
        return {word for word, count in numbered.items() if 2 * count > self.counts[word]}

    def spellings(self, word: str) -> Counter[str]:
        return self._spellings.get(word) or Counter([word])

    def written(self, phrase: Words) -> str:
        """As the file most often has it, and in the singular if it ever has that."""
        return ("" if is_unspaced(phrase[0]) else " ").join(map(self._written, phrase))

    def _written(self, word: str) -> str:
        spellings = self.spellings(word)
        return max(spellings, key=lambda own: (_is_singular(own, word), spellings[own]))


def _is_singular(spelling: str, word: str) -> bool:
    return spelling.replace("/", "").endswith(word[-3:]) if spelling.isascii() else not spelling.endswith("s")
