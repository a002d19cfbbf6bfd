"""A text as a row of words, in the form in which they are compared."""

import re
import unicodedata
from functools import lru_cache

Words = tuple[str, ...]

STOP = ","  # stands for any punctuation that ends a phrase
LONGEST_TEXT = 400  # characters. A long text goes on to tell of other things than the one that failed

_UNSPACED = "\u0e01-\u0e4e\u3041-\u3096\u3400-\u9fff"  # Thai, hiragana and Chinese: each character counts as a word
_KATAKANA = "\u30a1-\u30fc"
_MARKS = "\u0300-\u036f\u064b-\u0652\u0900-\u0963\u0981-\u0dff"  # accents and Indian vowels, which `\w` leaves out
_LETTER = rf"(?:[^\W_{_UNSPACED}{_KATAKANA}]|[{_MARKS}])"
_TOKEN = re.compile(
    rf"[{_UNSPACED}]|[{_KATAKANA}]+"
    r"|[a-z](?:[/.\\][a-z])+(?![^\W_])"  # L/H, a.c
    rf"|(?:(?:[a-z]|re|de|un|pre|non)-|o['’])?{_LETTER}+(?:['’][st]\b)?"  # O-ring, re-seal, won't
    r"|[,;:()\[\]/&+!?|\n，。、；：]|\.(?!\d)|(?<!\w)[-–]|[-–](?!\w)",
    re.IGNORECASE,
)
_IS_UNSPACED = re.compile(f"[{_UNSPACED}]")
_IRREGULAR = {"teeth": "tooth", "feet": "foot", "knives": "knife", "shelves": "shelf", "lenses": "lens", "lens": "lens"}


def tokens(text: str) -> list[str]:
    """The words and stops as they are written."""
    return _TOKEN.findall(text, 0, LONGEST_TEXT)


def words_of(text: str) -> Words:
    return tuple(map(key, tokens(text)))


def phrase_of(text: str) -> Words:
    """The words of a rule, in which punctuation does not count."""
    return tuple(word for word in words_of(text) if word != STOP)


def span(text: str, first: int, stop: int) -> tuple[int, int]:
    """Where words `first` to `stop` stand in the text."""
    found = list(_TOKEN.finditer(text, 0, LONGEST_TEXT))
    return found[first].start(), found[stop - 1].end()


@lru_cache(maxsize=200_000)
def key(token: str) -> str:
    """Without case, accents, inner punctuation or the ending of a plural."""
    if is_unspaced(token):
        return token
    plain = unicodedata.normalize("NFKD", token.casefold())
    word = "".join(c for c in plain if c.isalnum() or (unicodedata.category(c)[0] == "M" and c > "\u0900"))
    return _singular(word) if word else STOP


def is_unspaced(word: str) -> bool:
    """Whether it is of a script that is written without spaces."""
    return _IS_UNSPACED.match(word) is not None


def _singular(word: str) -> str:
    if word in _IRREGULAR:
        return _IRREGULAR[word]
    if len(word) < 4 or not word.endswith("s") or word.endswith(("ss", "us")):
        return word
    if word.endswith("ies") and len(word) > 4:
        return word[:-3] + "y"
    return word[:-2] if word.endswith(("sses", "xes", "ches", "shes")) else word[:-1]
