"""Comparing users' texts, and quoting them in messages."""

import re
import unicodedata
from collections.abc import Iterable

# What people, databases and spreadsheets write where there is no value.
MISSING = frozenset(
    {"", "-", "--", "---", "–", "—", "*", "?", ".", "na", "n/a", "n.a.", "n.a", "nan", "nat", "null", "(null)", "<na>"}
    | {"#n/a", "#na", "#nv", "#value!", "#ref!", "#div/0!", "#name?", "#num!", "#null!", "\\n", "k.a.", "(blank)"}
)
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200e\u200f\u2060\ufeff\u00ad"))


def tidy(text: str) -> str:
    """With plain letters, digits and single spaces in place of their look-alikes."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).translate(_INVISIBLE)
    return " ".join(text.split())


def fold(text: str) -> str:
    """The form in which ids and codes are compared. It is empty where the value is missing."""
    folded = tidy(text).casefold()
    return "" if folded in MISSING else folded


def plain_words(text: str) -> str:
    """Lower-case words without accents or punctuation: `BscStartDate` and `Bsc. start_date` are alike."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", text)
    letters = (c for c in unicodedata.normalize("NFKD", spaced.casefold()) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W_]+", "".join(letters)))


def natural_order(text: str) -> list[tuple[int, str]]:
    """A sorting key that puts P-9 before P-10."""
    parts = re.split(r"([0-9]+)", text.casefold())
    return [(len(part.lstrip("0")), part.lstrip("0")) if place % 2 else (0, part) for place, part in enumerate(parts)]


def shown(text: str, most: int = 40) -> str:
    """A user's text inside a message: quoted, on one line, and short."""
    line = "".join(c for c in " ".join(text[: 4 * most].split()) if c.isprintable())
    return f"'{line if len(line) <= most else line[: most - 1] + '…'}'"


def listed(items: Iterable[str], most: int = 12) -> str:
    names = list(items)
    return ", ".join(names[:most]) + (f" and {len(names) - most:,} more" if len(names) > most else "")
