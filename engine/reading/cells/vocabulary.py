"""The words that headers and codes are known by. Patterns match the whole of a text's `plain_words`."""

import re
from functools import lru_cache

from engine.base.text import fold, plain_words
from engine.reading.cells.header_words import HEADERS, KINDS_OF_ASSET
from engine.reading.cells.units import unit_in_header, unit_named

_OUTAGE = r"(fault|failure|outage|down ?time|down|breakdown|trip|alarm|error|stop(page)?)"
_CODES = {
    r"failure": r"fail(s|ed|ure|ures)?|fault|break ?down|broken?|malfunction|trip(ped)?|dead"
    r"|died|defect(ive)?"
    r"|(corrective|emergency|breakdown|unplanned|unscheduled)( (maintenance|repair|replacement|removal|work))?"
    r"|ausfall|ausgefallen|storung|stoerung|defekt|schaden|panne|defaillance|defaillant|correctif"
    r"|fall[ao]|falha|averia|correctivo|guasto"
    rf"|{_OUTAGE} (begins?|began|start(ed)?|on|raised|set|occurred)",
    "failed-before": r"left ?censor(ed|ing)?|failed before|links ?zensiert|censure a gauche",
    "failed-between": r"interval ?censor(ed|ing)?|failed between|intervall ?zensiert",
    "renewal": r"renew(al|ed)?|overhaul(ed)?|rebuil[dt]|refurbish(ed|ment)|u(e)?berholung|erneuerung|revision"
    r"|(planned|preventive|preventative|scheduled) (replacement|renewal|overhaul|change|removal)"
    r"|renouvellement|renovacion",
    "repair": r"repair(ed)?|reparatur|reparation|reparacion",
    "restored": r"restored|restarted|back (in service|online|up)|return(ed)? to service|recover(ed|y)|resumed"
    rf"|{_OUTAGE} (over|end(ed)?|off|clear(ed)?|reset|resolved|gone)",
    "replacement": r"replace(d|ment)?|change ?out|exchanged?|austausch|remplacement|reemplazo|sustitucion",
    "install": r"install(ed|ation)?|commission(ed|ing)?|new|fitted|start|start of observation|put in(to)? service"
    r"|inbetriebnahme|einbau|mise en service|instalacion|puesta en (marcha|servicio)",
    "end": r"end(ed)?|end of (observation|study|test|data|service)|retire(d|ment)|decommission(ed|ing)?|scrapped|sold"
    r"|removed|removal|ende|stilllegung|ausgebaut|fin|baja",
    "suspension": r"suspen(ded|sion|d)|susp|(right )?censor(ed)?|(still )?(running|working|operating|in service|alive)"
    r"|surviv(ed|or|ing)|ok|good|active|(not|no|un) ?fail(ed|ure)|run ?out|zensiert|intakt|lauft|in betrieb|censure"
    r"|en service|en marche|censurado|suspendido|en servicio|funcionando",
    "ignore": r"inspect(ion|ed)?|check(ed)?|lubrication|lube|greas(e|ing)|clean(ing|ed)?|calibration|(meter )?reading"
    r"|oil (change|sample)|note|prufung|inspektion|kontrolle|reinigung|controle|graissage|inspeccion|lubricacion",
}
# Words that say what they mean only as a pair, or under a header that speaks of censoring.
_DOWN_AND_UP = ("down up", "stop start", "stopped started", "stopped running", "offline online", "stop run")
_CENSORING = {"left": "failed-before", "interval": "failed-between", "right": "suspension", "exact": "failure"}
_STAND_INS = (
    r"0+|unknown|unk|tb[acd]|none|n ?a|x+|misc(ellaneous)?|various|general|dummy|unassigned|unspecified|undefined"
    r"|not (known|given|assigned|specified|applicable|recorded)|(no|unknown) (asset|equipment|tag|id)|unbekannt|diverse"
    r"|keine?|inconnue?|divers|aucun|desconocid[oa]|varios|ninguno|desconhecido|sconosciuto|onbekend|okand|nieznan[ye]|"
)
_NUMBERED = re.compile("[1-9]")
_LETTERS = {"f": "failure", "s": "suspension"}
_YES = frozenset({"1", "true", "yes", "y", "t", "x", "ja", "j", "wahr", "oui", "vrai", "si", "sí", "verdadero"})
_NO = frozenset({"0", "false", "no", "n", "nein", "falsch", "non", "faux", "falso"})
_FLAG = r"( (flag|indicator|ind|code|status|observed|occurred|y|n|yes|no|true|false|0|1))*"
_YES_FAILED = (
    r"(is |has )?(fail(ed|ure)?|event|status|dead|died|broken|breakdown|observed|ausfall|ausgefallen|fall[ao])"
)
_YES_SURVIVED = r"(is |has |right |still )?(censored|suspended|suspension|survived|running|zensiert|censurado)"
# A word or two, and then one of these, as in "Seal failure".
_PHRASES = {"failure": "failure|failed|breakdown", "renewal": "overhaul|renewal|rebuild", "ignore": "inspection|check"}
_HEDGES = r"\b(no|not|non|near|potential|possible|suspected|false|pre|post|before|after|without|test|cancell?ed)\b"
_WORK_TYPES = r"z?(pm|cm|em|bm|bd|pdm|cbm|ppm|insp|corr|prev|brk|emer)|z?(pm|cm|m)\d\d?|z[a-z]\d{0,2}|z\d"
_WORKFLOW = (
    r"open|closed?|comp|((repair|work|job|order) )?(completed?|closed)"
    r"|done|finished|approved|w?appr|wsch|wmatl|inprg|in progress|pending|on hold|released"
    r"|rel|crtd|teco|clsd|noco|osno|nopr|offen|abgeschlossen|erledigt"
)
# Only these may have a unit in their header: "Engine hours" names no engine.
_MEASURED = {"life", "time", "entry", "lower", "upper", "failures", "suspensions", "meter", "start", "end"}
_MEASURED |= {"downtime"}
_CANCELLED = (
    r"can|canc|cancell?ed|void(ed)?|rejected|duplicate|deleted|dlfl|dlt|lovm|ptbo|storniert|annule|cancelad[ao]"
)


@lru_cache(maxsize=4096)
def notions(header: str) -> dict[str, int]:
    """What the header may stand for, each with a rank; 0 is the surest."""
    if len(header) > 80 or not (words := plain_words(header)):
        return {}
    bare = plain_words(re.sub(r"[(\[].*", "", header))
    unitless = " ".join(word for word in re.sub(r" (in|en) (?=\w+$)", " ", bare).split() if not unit_named(word))
    found = {}
    for notion, patterns in HEADERS.items():
        spellings = {words, bare, unitless if notion in _MEASURED else ""} - {""}
        ranks = [rank for rank, pattern in enumerate(patterns) if any(re.fullmatch(pattern, s) for s in spellings)]
        if ranks:
            found[notion] = ranks[0]
    if not unitless and unit_in_header(header):
        found["time"] = 0
    elif unitless != bare and any(re.fullmatch(pattern, unitless) for pattern in HEADERS["asset"]):
        found["time"] = 1
    if bare == "running":
        found["suspensions"] = 0
    return found


def is_known_header(cell: str) -> bool:
    """A single letter is too often a code to mark a row of headers."""
    return len(cell) > 1 and not cell[0].isdigit() and bool(notions(cell))


def code_key(code: str) -> str:
    """As `fold`, and 1.0 is the code 1."""
    return re.sub(r"^(\d+)[.,]0+$", r"\1", fold(code))


@lru_cache(maxsize=4096)
def plain_meaning(code: str, phrases: bool = True) -> str:
    """What a plain word means, or nothing. Site codes such as PM01 or CM differ between plants, and are not here."""
    words = plain_words(code) if len(code) < 50 else ""
    found = _LETTERS.get(words) or next((kind for kind, known in _CODES.items() if re.fullmatch(known, words)), "")
    *first, last = words.split() or [""]
    if found or not phrases or not 1 <= len(first) <= 2 or re.search(_HEDGES, words):
        return found
    kind = next((kind for kind, known in _PHRASES.items() if re.fullmatch(known, last)), "")
    return kind if {plain_meaning(word) for word in first if len(word) > 1} <= {"", kind} else ""


def says_running(code: str) -> bool:
    """A suspension may have been taken out of service. These words say that it was not."""
    return plain_meaning(code) == "suspension" and not re.search(r"susp|[cz]ens|^s$", plain_words(code))


def says_gone(code: str) -> bool:
    return re.search(r"retire|decommission|scrap|sold|remov|stillleg|ausgebaut|baja", fold(code)) is not None


def is_flag(keys: set[str]) -> bool:
    return bool(keys) and keys <= _YES | _NO | {"f"} and keys != {"f"}


def flag_meanings(header: str, keys: set[str]) -> dict[str, str]:
    """The meanings in a column of two values, if they or the header settle them. The blank may be one of the two."""
    written, opposite = keys - {""}, {"failure": "suspension", "suspension": "failure"}
    if written == {"f", "c"}:  # Minitab's
        return {"f": "failure", "c": "suspension"}
    header = re.sub(r"(?i)\b(1 ?= ?(yes|true)|0 ?= ?(no|false))\b", "", header)
    if legend := re.findall(r"(\w+) ?[=:] ?([^\W\d][^,;/()\[\]\d]*)", header):  # as in "Status (0 = failed)"
        known = {code_key(key): meaning for key, word in legend if (meaning := plain_meaning(word)) in opposite}
        if len(known) == len(legend) == 1 and is_flag(written) and len(written | known.keys()) <= 2:
            return dict.fromkeys(written, opposite[next(iter(known.values()))]) | known
        return known
    for pattern, yes in ((_YES_FAILED, "failure"), (_YES_SURVIVED, "suspension")):
        if is_flag(written) and re.fullmatch(pattern + _FLAG, plain_words(header)):
            return {key: yes if key in _YES else opposite[yes] for key in (keys if written == {"x"} else written)}
    return {}


def is_work_type(code: str) -> bool:
    """Whether it looks like a site's code for a kind of work. What it means is another matter."""
    return re.fullmatch(_WORK_TYPES, code.casefold()) is not None


def is_workflow(code: str) -> bool:
    """Whether it tells how far the paperwork has got, and not what happened."""
    return re.fullmatch(f"{_WORKFLOW}|{_CANCELLED}", plain_words(code)) is not None


def cancellation_in(cell: str) -> str:
    """The code that says so, if any. A cell may list several statuses."""
    words = re.findall(r"[^\W_]+", cell[:200])
    codes = (word for word in words if len(words) == 1 or word.isupper() or len(word) > 3)
    is_denied = re.search(r"(?i)\b(no|not|non|nicht)\b", cell)
    return "" if is_denied else next((word for word in codes if re.fullmatch(_CANCELLED, plain_words(word))), "")


def joint_meanings(header: str, keys: set[str], is_status: bool = False) -> dict[str, str]:
    """Of words that mean nothing alone, as "left" or "up"."""
    written = keys - {""}
    for down, up in map(str.split, _DOWN_AND_UP):
        if {down, up} <= written:
            return {down: "failure", up: "restored"}
    words = _CENSORING | {"uncensored": "failure"}
    if "cens" in header.casefold() and len(written) > 1 and not written.isdisjoint("li"):
        words |= {word[0]: meaning for word, meaning in _CENSORING.items()}
    is_said = not notions(header).keys().isdisjoint({"status"}) or not written.isdisjoint({"interval", "exact"})
    is_said |= is_status or "cens" in header.casefold()
    return {key: words[key] for key in written & words.keys()} if is_said else {}


def may_tell_censoring(header: str, keys: set[str]) -> bool:
    is_of_sides = re.search(r"side|hand|position|location|wheel|wing|bank|seite|cote|lado", plain_words(header))
    return len(keys) > 1 and keys <= _CENSORING.keys() and not is_of_sides


def is_stand_in(name: str) -> bool:
    """What people write where they do not know the asset."""
    return (
        len(name) < 20
        and not _NUMBERED.search(name)
        and re.fullmatch(_STAND_INS, plain_words(name)) is not None
        and name.casefold() != "x"
    )


def is_side(place: str) -> bool:
    return (
        re.fullmatch(r"left|right|front|rear|top|bottom|n?de|(non )?drive end|[lr] ?h", plain_words(place)) is not None
    )


def says_new_meter(code: str) -> bool:
    words = plain_words(code[:100])
    is_meter = re.search(r"meter|counter|zahler|compteur|[oó]metro", words)
    return bool(is_meter and re.search(r"new|replac|chang|reset|swap|tausch|neu|remplac|cambi", words))


def asset_noun(header: str) -> str:
    """What the header calls the assets, if that makes a plain plural."""
    found = re.match(rf"({KINDS_OF_ASSET}|machine)\b", plain_words(header))
    return found[1] if found and not found[1].endswith(("s", "x", "craft")) else "asset"
