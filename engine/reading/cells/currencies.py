"""The signs and codes of money."""

import re
from collections.abc import Iterable

from engine.reading.cells.header_words import CURRENCIES

_CURRENCY = re.compile(rf"(?i)[a-z]{{0,2}}\$|[€£¥₹]|(?<![a-z])(?:{CURRENCIES})\b")
_CODES = {"€": "EUR", "EURO": "EUR", "EUROS": "EUR", "£": "GBP", "₹": "INR", "ZŁ": "PLN", "R$": "BRL", "US$": "USD"}
_CODES |= {"A$": "AUD", "AU$": "AUD", "C$": "CAD", "CA$": "CAD"}
_SHARED = {"$": {"USD", "AUD", "CAD"}, "¥": {"JPY", "CNY"}, "KR": {"SEK", "NOK", "DKK"}}


def without_currency(amount: str) -> str:
    return _CURRENCY.sub("", amount).strip()


def currencies_in(texts: Iterable[str]) -> set[str]:
    """€ and EUR are one currency, and so are $ and AUD."""
    marks = set(re.findall(r"[^\d\s.,()+-]+", " ".join(texts)))
    found = {_CODES.get(sign, sign) for sign in _CURRENCY.findall(" ".join(marks).upper())}
    return {each for each in found if found.isdisjoint(_SHARED.get(each, ()))}
