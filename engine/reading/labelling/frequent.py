"""The frequent words of a language that has no lists, including those of a script without spaces."""

from collections import Counter, defaultdict
from itertools import groupby

from engine.reading.labelling.corpus import Corpus
from engine.reading.labelling.words import Words, is_unspaced

_LEAST_SHARE, _LEAST_ROWS = 0.005, 2
_LONGEST = 12  # characters of a word in a script without spaces


def frequent_phrases(corpus: Corpus, usual: dict[str, str]) -> list[list[Words]]:
    """Each with its other spellings, the commonest first."""
    rows: Counter[Words] = Counter()
    for words, count in corpus.weights.items():
        for word in dict.fromkeys(usual.get(word, word) for word in words):
            if len(word) > 2 and not any(map(str.isdigit, word)):
                rows[word,] += count
    least = max(_LEAST_ROWS, _LEAST_SHARE * corpus.weights.total())
    rows.update(_unspaced_words(corpus, least))
    others: dict[Words, list[Words]] = defaultdict(list)
    for word, meant in usual.items():
        others[meant,].append((word,))
    return [[phrase, *others[phrase]] for phrase, count in rows.most_common() if count >= least]


def _unspaced_words(corpus: Corpus, least: float) -> dict[Words, int]:
    """A word is a frequent run of characters that has various neighbours, and is not made of shorter such words."""
    runs: Counter[Words] = Counter()
    for words, count in corpus.weights.items():
        for unspaced, run in groupby(words, is_unspaced):
            if unspaced:
                runs[tuple(run)] += count
    rows: Counter[Words] = Counter()
    for size in range(2, _LONGEST + 2):
        for own, count in runs.items():
            for first in range(len(own) - size + 1):
                if size == 2 or rows[own[first : first + size - 1]] >= least:
                    rows[own[first : first + size]] += count
    bound = {part for longer, count in rows.items() for part in (longer[1:], longer[:-1]) if count > 0.9 * rows[part]}
    free = {piece for piece, count in rows.items() if count >= least and piece not in bound and len(piece) <= _LONGEST}

    def holds_another(piece: Words) -> bool:
        return any(piece[:cut] in free or piece[-cut:] in free for cut in range(2, len(piece)))

    return {piece: count for piece, count in rows.items() if piece in free and not holds_another(piece)}
