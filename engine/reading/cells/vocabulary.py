"""The words that headers and codes are known by. Patterns match the whole of a text's `plain_words`."""

import re
from functools import lru_cache

from engine.base.text import fold, plain_words
from engine.reading.cells.units import unit_in_header, unit_named

_ID = r"( ?(id|no|nr|num|number|nummer|tag|name|code|ref))?"
_WHEN = r"( (at|on|date|time|date ?time|timestamp|dt|d|am|le|el))*"
_ON = r"((date|time|datum|fecha|data) (of |de |du |der |d )?)?"
_CURRENCIES = "usd|eur|euros?|gbp|aud|cad|chf|sek|nok|dkk|pln|brl|zar|inr|jpy|cny|kr|zł"
_CURRENCY = rf"( (in )?({_CURRENCIES}))?"

# For each notion, the surest pattern comes first. Notions that are not roles are settled in `roles`.
_HEADERS = {
    "asset": (
        r"(asset|equipment|equip|eqpt|equnr|machine|anlage|maschine|equipement|equipo|maquina|activo"
        rf"|equipamento){_ID}",
        rf"(pump|truck|engine|vehicle|motor|compressor|fan|turbine|generator|conveyor|aircraft|robot|gearbox|valve"
        rf"|transformer|locomotive|excavator|crane|press|device|tag|pumpe|pompe|bomba|fahrzeug|vehicule|gerat){_ID}",
        rf"(functional loc(ation)?|func(t)? ?loc(ation)?|floc|tplnr|techn(ischer)? platz|position|unit|system){_ID}",
        rf"(serial|sn|s n|serien|item|specimen|location|line){_ID}",
    ),
    "component": (rf"(component|comp|sub ?system|sub ?assembly|komponente|bauteil|composant|componente){_ID}",),
    "mode": (
        r"((failure|fail|fault|damage) ?)?modes?( (id|code|of failure))?|fm|mode de defaillance|modo de fall[ao]"
        r"|ausfallart|fehlerart|schadensbild|problem ?code",
        r"((failure|fault|root) ?)?cause( code| of failure)?|(failure|fault|damage) ?(code|type|mechanism|reason)"
        r"|problem|damage|ursache|causa|subset id",
    ),
    "event": (
        r"event( ?(type|code|kind))?|work ?type|wo ?type|(work )?order type|notifi?c(a)?t(io)?n type"
        r"|notif type|pm ?type"
        r"|(maintenance|maint|job|activity|record) type|type of (work|event|maintenance)|auart|qmart|meldungsart"
        r"|auftragsart|ereignis(art)?|evenement|evento|type d (intervention|evenement|ordre)|tipo de (orden"
        r"|evento|trabajo)",
        r"work|type|art|typ|tipo|kind|action|activity|category|code|intervention|vorgang|what|(un)?(planned|scheduled)"
        r"|(work|wo|order|job|maint|maintenance|event|task|service) (class|category|code|kind|type)",
    ),
    "status": (
        r"(is |has |right )?(censor(ed|ing)?|cens|suspended|suspension|survived|running|zensiert|censure|censurado)"
        r"( (flag|indicator|code|status|type))?|(state )?f (or )?s|s (or )?f|(failed|failure) (or )?suspen(ded|sion)",
        r"(is |has )?(failed|failure|fail|broken|breakdown|dead|died|ausfall|ausgefallen|defaillant|fall[ao])( (flag"
        r"|indicator|y n))?",
        r"status|state|outcome|result|condition|zustand|statut|etat|estado|(removal )?reason( for removal)?"
        r"|observed|delta|c",
    ),
    "life": (
        r"(time|times|hours|days|cycles|km|miles|distance|age) (to|at|until|before|between) (fail(ure|ures)?"
        r"|event|removal)"
        r"|ttf|tbf|(failure|survival) (times?|age)|life ?(time|length|span)?s?|lives|state end time|time to f or s"
        r"|lebensdauer|standzeit|duree de vie|vida( util)?|tiempo (hasta|de|a) (la |el )?fall[ao]",
    ),
    "time": (
        r"times?|t|ages?|alter|edad|zeit|temps|tiempo|tempo|laufzeit|(run(ning)?|operating|service|op) ?(time)?"
        r"|time in service|in service|duration|dauer|duree|duracion|distance|usage|period",
    ),
    "count": (
        r"counts?|freq(uency)?|quantity|qty|n|units|number in state|(number|no|num) of (units|items)|anzahl"
        r"|haufigkeit|menge|quantite|effectif|cantidad|frecuencia",
    ),
    "entry": (r"entry( (age|time))?|age at entry|(left )?truncat(ion|ed)( (age|time))?|eintritt(salter)?",),
    "lower": (r"(lower|left|low)( (bound|limit|age|time))?|l|last inspect(ed|ion)|last (seen )?(good|ok)|untergrenze",),
    "upper": (r"(upper|right|high)( (bound|limit|age|time))?|r|u|found failed|obergrenze",),
    "failures": (r"((number|no|num|n) (of )?)?(failures?|failed)( (times?|ages?))?|f|ausfalle|defaillances|fall[ao]s",),
    "suspensions": (
        r"((number|no|num|n) (of )?)?(suspensions?|suspended|(right )?censored|survivors|run ?outs)( (times?|ages?))?|s"
        r"|(not |un|non ?)fail(ed|ures)|survived|still running|withdrawn|suspensiones|durchlaufer",
    ),
    "survivors": (
        r"((number|no|num|n|units) (of )?)?(survivors|surviving|alive|remaining|still (working|running)|working)"
        r"|uberlebende|survivants|supervivientes",
    ),
    "at_risk": (r"((number|no|num|n|units) )?(at risk|in service|on test|inspected|tested)|population|fleet size",),
    "meter": (
        r"(hour ?)?meter( ?reading)?|odo(meter)?( reading)?|smu|smr|counter( reading)?|reading|zahler(stand)?"
        r"|(betriebs)?stundenzahler|km stand|kilometerstand|compteur|horometro|odometro",
    ),
    "failed_on": (
        rf"{_ON}(fail(ed|ure)?|fault|breakdown|malfunct(ion)? start|start malfn|ausfall|storung|panne|defaillance"
        rf"|(la )?fall[ao]|averia){_WHEN}|faildate|ausfalldatum|storungsbeginn|ausvn",
        rf"(down|outage|downtime|trip(ped)?|stopped)( (start|from|since))?{_WHEN}",
    ),
    "date": (
        r"((event|work|wo|order|occurrence) )?(date|date ?time|date and time|time ?stamp|datum|fecha|data"
        r"|when|occurred)",
        rf"{_ON}(report(ed)?|notif(ication)?|meldungs?) ?(date|datum)?{_WHEN}",
        rf"(bas|basic|bsc|act|actual) ?start{_WHEN}|eckstart(termin)?",
        rf"{_ON}(created|raised|opened){_WHEN}",
    ),
    "restored": (
        rf"{_ON}(restor(ed|e|ation)|repaired|fixed|restart(ed)?|up|back (in service|up|online)|return(ed)? to service"
        r"|malfunct(ion)? end|malf end|end (of )?malfn|(down(time)?|outage|repair|failure) end"
        rf"|remise en service){_WHEN}"
        r"|storungsende|ausbs",
        rf"(act|actual) ?(finish|end){_WHEN}",
    ),
    "installed": (
        rf"{_ON}(install(ed|ation)?|commission(ed|ing)|in ?service|fitted|insert(ed)?|start ?up|inbetriebnahme|einbau"
        rf"|eingebaut|mise en service|instalacion|montage){_WHEN}|installdate|einbaudatum",
    ),
    "removed": (
        rf"{_ON}(remov(e|ed|al)|retired|replaced|decommissioned|out of service|ausbau|ausgebaut|depose|retiro){_WHEN}"
        r"|ausbaudatum",
    ),
    "start": (
        rf"{_ON}((interval|t) ?)?(start(ed)?|begin|from|beginn|von|debut|inicio|desde)( age)?{_WHEN}|startdatum",
        rf"(age|time) at start|date in|in date|{_ON}(ship(ped|ment)?|purchased?|sold|sale|deliver(ed|y)|built){_WHEN}",
    ),
    "end": (
        rf"{_ON}((interval|t) ?)?(end(ed)?|stop|finish(ed)?|to|until|ende|bis|fin|hasta)( age)?{_WHEN}|enddatum",
        r"(age|time) at (end|exit)|exit( age| time)?|date out|out date"
        rf"|{_ON}(return(ed)?|(bas|basic) fin(ish)?){_WHEN}",
    ),
    "downtime": (
        r"(total )?(down ?time|time down|(hours|hrs|minutes|mins|days) down|ausfall(zeit|dauer)"
        r"|stillstand(szeit|sdauer)?"
        r"|(breakdown|outage|stop(page)?|down ?time) (dur(ation)?|length)|(temps|duree) d arret|auszt"
        r"|(tiempo|tempo|horas) de (paro|parada|inactividad)|lost time|time lost)",
        r"down|outage|repair (time|duration)|time to repair|ttr|reparatur(zeit|dauer)|duration|dauer|duree|duracion"
        r"|duracao|(tiempo|tempo|temps) de (reparacion|reparo|reparation)",
    ),
    "cost": (
        rf"((total|tot|actual|act) ?)*(costs?|kosten|couts?|cost[eo]s?|custos?)( (total|actual|act))*{_CURRENCY}",
        rf"((repair|maintenance|order|wo|job|work) costs?|(ist|gesamt|reparatur) ?kosten|spend){_CURRENCY}",
    ),
    "clock": (r"((event|start|end|failure|report) )?time( of day)?|uhrzeit|zeit|heure|hora|ora|.* t|auztv|auztb",),
    "id": (r"id|ident|name",),
}

_CODES = {
    r"failure": r"fail(s|ed|ure|ures)?|fault|break ?down|broken?|malfunction|trip(ped)?|dead"
    r"|died|defect(ive)?"
    r"|(corrective|emergency|breakdown|unplanned|unscheduled)( (maintenance|repair|replacement|removal|work))?"
    r"|ausfall|ausgefallen|storung|stoerung|defekt|schaden|panne|defaillance|defaillant|correctif"
    r"|fall[ao]|falha|averia|correctivo|guasto",
    "renewal": r"renew(al|ed)?|overhaul(ed)?|rebuil[dt]|refurbish(ed|ment)|u(e)?berholung|erneuerung|revision"
    r"|(planned|preventive|preventative|scheduled) (replacement|renewal|overhaul|change|removal)"
    r"|renouvellement|renovacion",
    "repair": r"repair(ed)?|reparatur|reparation|reparacion",
    "restored": r"restored|restarted|back (in service|online|up)|return(ed)? to service",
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
_WORK_TYPES = r"z?(pm|cm|em|bm|bd|pdm|cbm|ppm|insp|corr|prev|brk|emer)|z?(pm|cm|m)\d\d?"
_WORKFLOW = (
    r"open|closed?|comp|completed?|done|finished|approved|w?appr|wsch|wmatl|inprg|in progress|pending|on hold|released"
    r"|rel|crtd|teco|clsd|noco|osno|nopr|offen|abgeschlossen|erledigt"
)
# Only these may have a unit in their header: "Engine hours" names no engine.
_MEASURED = {"life", "time", "entry", "lower", "upper", "failures", "suspensions", "meter", "start", "end"}
_MEASURED |= {"downtime"}
_CANCELLED = r"can|canc|cancell?ed|void(ed)?|rejected|duplicate|deleted|dlfl|storniert|annule|cancelad[ao]"


@lru_cache(maxsize=4096)
def notions(header: str) -> dict[str, int]:
    """What the header may stand for, each with a rank; 0 is the surest."""
    if len(header) > 80 or not (words := plain_words(header)):
        return {}
    bare = plain_words(re.sub(r"[(\[].*", "", header))
    unitless = " ".join(word for word in re.sub(r" (in|en) (?=\w+$)", " ", bare).split() if not unit_named(word))
    found = {}
    for notion, patterns in _HEADERS.items():
        spellings = {words, bare, unitless if notion in _MEASURED else ""} - {""}
        ranks = [rank for rank, pattern in enumerate(patterns) if any(re.fullmatch(pattern, s) for s in spellings)]
        if ranks:
            found[notion] = ranks[0]
    if not unitless and unit_in_header(header):
        found["time"] = 0
    elif unitless != bare and any(re.fullmatch(pattern, unitless) for pattern in _HEADERS["asset"]):
        found["time"] = 1
    if bare == "running":
        found["suspensions"] = 0
    return found


def is_known_header(cell: str) -> bool:
    """A single letter is too often a code to mark a row of headers."""
    return len(cell) > 1 and not cell[0].isdigit() and bool(notions(cell))


def without_currency(amount: str) -> str:
    return re.sub(rf"(?i)[a-z]{{0,2}}\$|[€£¥₹]|(?<![a-z])({_CURRENCIES})\b", "", amount).strip()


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


def is_cancellation(code: str) -> bool:
    return re.fullmatch(_CANCELLED, plain_words(code)) is not None
