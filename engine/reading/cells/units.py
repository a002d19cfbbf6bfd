"""The units in which ages are given."""

import re

from engine.base.errors import InputError
from engine.base.notes import Cure
from engine.base.text import plain_words, shown

DAY = 86_400.0
SECONDS = {
    "seconds": 1.0,
    "minutes": 60.0,
    "hours": 3_600.0,
    "days": DAY,
    "weeks": 7 * DAY,
    "months": 365.25 / 12 * DAY,
    "years": 365.25 * DAY,
}
_SPELLINGS = {
    "seconds": "s sec secs second sekunden secondes segundos",
    "minutes": "min mins minute minuten minutos",
    "hours": "h hr hrs hour std stunde stunden betriebsstunden bh heure heures hora horas ore uren",
    "days": "d day tage tagen jour jours dia dias giorni dagen",
    "weeks": "w wk wks week woche wochen semaine semaines semana semanas",
    "months": "mo mos mth mths month monat monate mois mes meses",
    "years": "y yr yrs year jahr jahre ans annees anos",
    "cycles": "cyc cycle zyklen lastwechsel ciclos cicli",
    "kilocycles": "kcycles",
    "km": "kms kilometer kilometers kilometre kilometres kilometros",
    "miles": "mi mile mileage",
    "revolutions": "rev revs",
    "operations": "ops",
    "starts": "",
    "landings": "",
    "tonnes": "tons",
}
UNITS = tuple(_SPELLINGS)
_UNITS = {word: unit for unit, words in _SPELLINGS.items() for word in (unit, *words.split())}


def unit_named(word: str) -> str:
    """The usual name of the unit, or nothing if the word is not one."""
    return _UNITS.get(plain_words(word), "")


def unit_in_header(header: str) -> str:
    words = plain_words(header).split()
    if re.search(r"\b(thousands?|millions?|10+|k)\b", " ".join(words)):
        return ""  # a multiple of the unit is not the unit
    units = [_UNITS[word] for word in words if word in _UNITS and (len(word) > 1 or word == words[-1] != words[0])]
    return units[-1] if units else ""


def duration(text: str) -> tuple[float, str]:
    """The amount and the unit of `36h` or `2 days`. A bare number has no unit."""
    match = re.fullmatch(r"\s*([0-9]+(?:\.[0-9]*)?|\.[0-9]+)\s*(\w*)\s*", text)
    if not match or (match[2] and not unit_named(match[2])):
        raise InputError(f"{shown(text)} is not a duration. Write it as 30min, 12h or 2d.")
    return float(match[1]), unit_named(match[2])


def factor(unit: str, wanted: str) -> float:
    """What turns an age in `unit` into one in `wanted`. An age without a unit takes any."""
    if not unit or not wanted or unit == wanted:
        return 1.0
    if unit not in SECONDS or wanted not in SECONDS:
        raise InputError(f"Ages in {unit} cannot be turned into {wanted}.", (Cure(f"Use {unit}", "unit", unit),))
    return SECONDS[unit] / SECONDS[wanted]
