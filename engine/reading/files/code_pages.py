"""Which code page a file is in, often from a handful of words.

Detectors need paragraphs, and do not say when they are unsure. Here each language gets a cost, about the negative
logarithm of the chance that it would write these words. A close second is a doubt.
"""

import re
import unicodedata
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1254": "Turkish",
    "cp1257": "Baltic",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp874": "Thai",
    "cp1258": "Vietnamese",
    "gb18030": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp932": "Japanese",
    "cp949": "Korean",
}
_MOST_WORDS = 300
_CLOSE = 2.5
_USUAL, _RARE, _ODD = 2.5, 5.0, 12.0
_SIGNS = "°µ€£§±²³×–—‘’“”„«»…•·®™©½¼¾ºª¿¡´№\xa0、。，（）：・،"
_INSIDE_WORDS = "–—‘’´×…\xa0、。，（）：・،"
_NOT_WESTERN = re.compile(
    r"ø[eiía]|iø\b|[ìòùà][^\W\d]|è[aeiouáí]|\bè[^\W\d]|ã(?![eos])|õ(?!e)|ñ(?![aeiouáéíó])|iæ|[ûî]\b"
)


class Guess(NamedTuple):
    page: str
    words: list[str]


def _latin(usual: str, borrowed: str, word: str) -> float:
    lower = word.replace("İ", "ı").lower()
    cost = sum(_USUAL if c in usual else _RARE if c in borrowed else _ODD for c in lower if _is_foreign_letter(c))
    return cost + _RARE * len(re.findall(r"(?=[^\W\x00-\x7f]{3})", word))


def _western(usual: str, word: str) -> float:
    """People's names, and loans, bring in the letters of the neighbours."""
    return _latin(usual, "àáâãäåæçèéêëìíîïñòóôõöøùúûüßœ", word) + _RARE * len(_NOT_WESTERN.findall(word.lower()))


def _alphabet(usual: str, others: str, misplaced: str, word: str) -> float:
    lower = word.lower()
    cost = sum(_USUAL if c in usual else 4.0 if c in others else 9.0 for c in lower if _is_foreign_letter(c))
    return cost + _ODD * len(re.findall(rf"[a-z][^\W\x00-\x7f]|[^\W\x00-\x7f][a-z]|{misplaced}", lower))


def _ideographs(page: str, costs: dict[tuple[int, int], float], word: str) -> float:
    """Each standard puts its everyday characters in one range of codes."""
    codes = (int.from_bytes(c.encode(page, "replace")) for c in word if _is_foreign_letter(c))
    cost = sum(next((own for (low, high), own in costs.items() if low <= code <= high), 16.0) for code in codes)
    return cost + _RARE * len(re.findall(r"[a-z][^\W\x00-\x7f]|[^\W\x00-\x7f][a-z]", word))


def _is_foreign_letter(character: str) -> bool:
    return not character.isascii() and character not in _SIGNS and unicodedata.category(character)[0] in "LM"


# A page, the cost of choosing the language at all, and the cost of a word.
_LANGUAGES: tuple[tuple[str, float, Callable[[str], float]], ...] = (
    *(
        ("cp1252", 0, partial(_western, own))
        for own in ("äöüß", "éèàêçô", "áéíóúñ", "ãçõáéíóúêâ", "æøå", "äöå", "àèéìòù")
    ),
    ("cp1252", 8, partial(_latin, "áðéíóúýþæö", "")),
    *(
        ("cp1250", 3, partial(_latin, own, "äöüéô"))
        for own in ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áčďéíľĺňóôŕšťúýž", "áéíóöőúüű", "čćđšž", "ăâîşţ")
    ),
    ("cp1254", 3, partial(_latin, "çğıöşü", "âîû")),
    *(("cp1257", 4, partial(_latin, own, "")) for own in ("ąčęėįšųūž", "āčēģīķļņšūž", "äöõüšž")),
    ("cp1258", 5, partial(_latin, "ăâđêôơưàáèéíóùú\u0300\u0301\u0303\u0309\u0323", "")),
    ("cp1251", 3, partial(_alphabet, "оеаинтсрвлк", "мдпугяызбйьчхжцшюіщфэ", r"\b[ьыъ]")),
    ("cp1253", 5, partial(_alphabet, "ατοιενρσκηπ", "ςυμλίόάγέδήωχθύφβώξζψ", r"ς\w|[άέήίόύώ]\w*[άέήίόύώ]")),
    ("cp1255", 5, partial(_alphabet, "יוהלרבתמאש", "נעםדקחפסכגטצןזךףץ", r"[םןךףץ]\w|\w[מנכצ]\b")),
    ("cp1256", 4, partial(_alphabet, "اليمونرتبة", "عدسفهكقأحجشطصىخإضزغثذئءپچگک", r"[ةى]\w")),
    ("cp874", 5, partial(_alphabet, "านรอกเงมยลวัี่้", "ดทสตะปบคหแจพชขใไโิึืุู็์ำซถผฟธศณ๊", r"(?<![ก-๎])[ะ-ฺ็-๎]|[เ-ไ](?![ก-ฮ])")),
    ("gb18030", 3, partial(_ideographs, "gb2312", {(0xB0A1, 0xD7F9): 7.0})),
    ("cp950", 4, partial(_ideographs, "cp950", {(0xA440, 0xC67E): 7.0})),
    ("cp932", 3, partial(_ideographs, "cp932", {(0x815B, 0x8396): 4.0, (0x889F, 0x9872): 7.0, (0xA6, 0xDF): 6.0})),
    ("cp949", 4, partial(_ideographs, "euc_kr", {(0xB0A1, 0xC8FE): 6.0})),
)


def likely_pages(sample: bytes) -> list[Guess]:
    """The likeliest, and any other that comes close and reads differently."""
    words = [word for word in dict.fromkeys(re.split(rb"[\x00-\x2f:-?]+", sample)) if not word.isascii()]
    costs: dict[tuple[str, ...], tuple[float, str]] = {}
    for page, prior, cost_of in _LANGUAGES:
        texts = tuple(word.decode(page, "replace")[:60] for word in words[:_MOST_WORDS])
        cost = prior + sum(cost_of(text) + _misprints(text) for text in texts)
        costs[texts] = min((cost, page), costs.get(texts, (cost, page)))
    least = min(costs.values())[0]
    ranked = sorted(costs, key=costs.__getitem__)
    return [Guess(costs[texts][1], list(texts)) for texts in ranked if costs[texts][0] < least + _CLOSE]


def _misprints(word: str) -> float:
    """What no language does: signs amid letters, and capitals after small letters."""
    cost = 0.0
    for before, character, after in zip(f" {word}", word, f"{word[1:]} "):
        if _is_foreign_letter(character):
            cost += _ODD * (before.islower() and character.isupper())
        elif character in _SIGNS:
            is_amid = before.isalpha() and (after.isalpha() or character in "¿¡£±§¾¼")
            is_crowded = not (before.isascii() or after.isascii())
            cost += _ODD if (is_amid or is_crowded) and character not in _INSIDE_WORDS else _USUAL
        elif not character.isascii():
            cost += 2 * _ODD if character == "\ufffd" else _ODD
    return cost
