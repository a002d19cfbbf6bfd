"""The headers that columns are known by. Each pattern matches the whole of a header's `plain_words`."""

_ID = r"( ?(id|no|nr|num|number|nummer|tag|name|code|ref))?"
_WHEN = r"( (at|on|date|time|date ?time|timestamp|dt|d|am|le|el))*"
_ON = r"((date|time|datum|fecha|data) (of |de |du |der |d )?)?"
_STAMP = r"((date ?time|time ?stamp) )?"
_TABLE = r"(?!par |old |new |ref |sub )[a-z]{2,3} "  # databases put the name of a table before its columns
_TROUBLE = r"(prob|problem|incident|fault|failure|outage)"
CURRENCIES = "usd|eur|euros?|gbp|aud|cad|chf|sek|nok|dkk|pln|brl|zar|inr|jpy|cny|kr|zł"
_CURRENCY = rf"( (in )?({CURRENCIES}))?"
_OF_ORDER = r"((wo|work order|order|job) )?"
KINDS_OF_ASSET = (
    "pump|truck|engine|vehicle|motor|compressor|fan|turbine|generator|conveyor|aircraft|robot|gearbox|valve|transformer"
    "|locomotive|excavator|crane|press|device|train|bus|lift|elevator|escalator|boiler|chiller|inverter|server|host"
    "|node|tram|car|wagon|blower|loader|drill|crusher|agitator|centrifuge|forklift"
)

# For each notion, the surest pattern comes first. The layouts settle the notions that are not roles.
HEADERS = {
    "asset": (
        r"((plant|main|sap|failed|affected) )?(asset|equipment|equip|eqpt|equnr|machine|anlage|maschine|equipement"
        r"|equipo|maquina|activo|equipamento|ativo|macchina|impianto|apparaat|maskin|utrustning|maszyna|urzadzenie"
        rf"|stroj|zarizeni|ekipman|makine|plant item){_ID}",
        rf"({KINDS_OF_ASSET}|tag|pumpe|pompe|bomba|fahrzeug|vehicule|vehiculo|veiculo|veicolo|gerat){_ID}"
        rf"|{_TABLE}(asset|equip(ment)?|machine|vehicle) (id|no|nr|num|number)",
        r"(functional loc(ation)?|func(t)? ?loc(ation)?|floc|tplnr|techn(ischer)? platz|ubicacion tecnica|ubic tecn?"
        rf"|poste technique|local de instalacao|sede tecnica|functieplaats|position|unit|system){_ID}",
        rf"(serial|sn|s n|serien|item|specimen|location|line){_ID}",
    ),
    "place": (
        r"(\w+ )?(line|area|site|plant|location|building|hall|section|depot|facility|factory|mine"
        r"|farm|station|cell|zone|workshop|shop|sector|setor|secteur"
        r"|vessel|rig|linie|werk|bereich|standort|halle|ligne|usine|atelier|linea|planta|linha|fabrica"
        rf"|reparto|stabilimento|lijn|linje|linia|wydzia[lł]|mill){_ID}",
    ),
    "slot": (rf"(slot|bay|position|pos|socket|location|aircraft|tail|platz|einbauort|emplacement|posicion){_ID}",),
    "mtbf": (r"mtbf|mtbr|failure rate|failures per \w+",),
    "serial": (r"(\w+ )?(serial|sn|s n|serien|sernr)( ?(no|nr|num|number|nummer|id))?|(n|no|num|numero) de serie",),
    "component": (
        rf"(component|comp|sub ?system|sub ?assembly|komponente|bauteil|composant|componente|onderdeel|komponent){_ID}",
    ),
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
        r"|evento|trabajo|aviso|mantenimiento|ordem|nota|manutencao)|clase de (aviso|orden)|type d avis"
        r"|tipo (di )?(avviso|ordine|intervento)|ordersoort|meldingssoort|ordertyp|(typ|rodzaj) zlecenia",
        r"work|type|art|typ|tipo|kind|action|activity|category|code|intervention|vorgang|what|(un)?(planned|scheduled)"
        r"|(work|wo|order|job|maint|maintenance|event|task|service) (class|category|code|kind|type)",
    ),
    "status": (
        r"(is |has |right )?(censor(ed|ing)?|cens|suspended|suspension|survived|running|zensiert|zensierung"
        r"|censure|censura(do)?)"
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
        r"|event time|exposure|betriebs(jahre|zeit|dauer)"
        r"|(time )?(in (service|use|operation)|on test|since new)"
        r"|duration|dauer|duree|duracion|distance|usage|period",
    ),
    "count": (
        r"counts?|freq(uency)?|quantity|qty|n|units|number in state|(number|no|num) of (units|items)|anzahl"
        r"|haufigkeit|menge|quantite|effectif|cantidad|frecuencia",
    ),
    "entry": (r"entry( (age|time))?|age at entry|(left )?truncat(ion|ed)( (age|time))?|eintritt(salter)?",),
    "lower": (r"(lower|left|low)( (bound|limit|age|time))?|l|last inspect(ed|ion)|last (seen )?(good|ok)|untergrenze",),
    "upper": (r"(upper|right|high)( (bound|limit|age|time))?|r|u|found failed|obergrenze",),
    "failures": (
        r"((number|no|num|n) (of )?)?(failures?|failed)( (times?|ages?))?|f|ausfalle|defaillances|fall[ao]s",
        r"((total|number|no|num|n|count|anzahl|nombre|numero|aantal|antal) (of |de |di |der )?)?(failures|breakdowns"
        r"|faults|trips|repairs|ausfalle|storungen|pannes|defaillances|averias|avarias|fall[ao]s|falhas|guasti|storingen)"
        r"( (count|total|recorded))?|(failure|breakdown|fault) count"
        r"|(number|no|num|count) (of )?(stops|stoppages|outages|incidents)",
    ),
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
        r"(hour ?)?meter( ?reading)?|meter \d reading|odo(meter)?( reading)?|smu|smr|counter( reading)?|reading"
        r"|zahler(stand)?|(betriebs)?stundenzahler|km stand|kilometerstand|compteur|horometro|odometro",
    ),
    "failed_on": (
        rf"{_ON}(fail(ed|ure)?|fault|breakdown|malfunct(ion)? start|start malfn|ausfall|storung|panne|defaillance"
        rf"|(la )?fall[ao]|averia){_WHEN}|faildate|ausfalldatum|storungsbeginn|ausvn"
        r"|(inicio|debut|inizio) (de |da |del |du |di )?(la )?(averia|avaria|fall[ao]|falha|panne|guasto|parada)",
        rf"((down|outage|downtime|trip(ped)?|stopped)( (start|from|since))?|{_TROUBLE} (start(ed)?|began)){_WHEN}",
    ),
    "date": (
        r"((event|work|wo|order|occurrence) )?(date|date ?time|date and time|time ?stamp|datum|fecha|data"
        r"|when|occurred)",
        rf"{_ON}(report(ed)?|notif(ication)?|meldungs?|aviso|avis|nota|avviso) ?(date|datum)?{_WHEN}",
        rf"(bas|basic|bsc|act|actual) ?start{_WHEN}|eckstart(termin)?"
        rf"|((sched(uled)?|targ(et)?|planned) ?start|due) ?(date)?|{_ON}(inicio|debut|inizio) (extrem[oa]|cardine)",
        rf"{_ON}(created|raised|opened){_WHEN}",
    ),
    "created": (
        rf"{_ON}(created?|creation|entered|raised|logged|report(ed)?|angelegt|erstellt|erfasst|cree|creado|creacion"
        rf"|criado|criacao|creato){_WHEN}( em| il)?|(create|report|entry) ?date|erdat|erfassungsdatum",
    ),
    "restored": (
        rf"{_ON}(restor(ed|e|ation)|repair(ed)?|fixed|restart(ed)?|up"
        r"|back (in service|up|online)|return(ed)? to service"
        r"|malfunct(ion)? end|malf end|end (of )?malfn|(down(time)?|outage|repair|failure) end"
        rf"|remise en service|return to normal|{_TROUBLE} (fixed|resolved|cleared|ended)){_WHEN}"
        r"|storungsende|ausbs|running again|(fin|fim|fine) (de |da |del |du |di )?(la )?(averia|avaria|fall[ao]|falha"
        r"|panne|guasto|parada)",
        rf"(act|actual) ?(finish|end){_WHEN}",
    ),
    "installed": (
        rf"{_ON}(install(ed|ation)?|commission(ed|ing)|in ?service|fitted|insert(ed)?|start ?up|inbetriebnahme|einbau"
        rf"|eingebaut|mise en service|instalacion|montage){_WHEN}|installdate|einbaudatum",
    ),
    "install_year": (
        r"(\w+ )?((year|yr|annee|ano|anno) (of |de |d |di )?(inst|instal\w*|commission\w*|in service|mise en service"
        r"|laid)|(inst|install\w*|commission\w*|in service) (year|yr))|(einbau|inbetriebnahme) ?jahr",
    ),
    "removed": (
        rf"{_ON}(remov(e|ed|al)|retired|replaced|decommissioned|out of service|ausbau|ausgebaut|depose|retiro){_WHEN}"
        r"|ausbaudatum",
    ),
    "start": (
        rf"{_STAMP}{_ON}((interval|t) ?)?(start(ed)?|begin|from|beginn|von|debut|inicio|inizio|desde)( age)?{_WHEN}"
        r"|startdatum",
        r"(first|min|earliest) ?(date|seen|day|observed)( date)?|(age|time) at start|date in|in date"
        rf"|{_ON}(ship(ped|ment)?|purchased?|sold|sale|deliver(ed|y)|built){_WHEN}",
    ),
    "end": (
        rf"{_STAMP}{_ON}((interval|t) ?)?(end(ed)?|stop|finish(ed)?|to|until|ende|bis|fin|fim|fine|termino|hasta)"
        rf"( age)?{_WHEN}|enddatum",
        r"(last|max|latest) ?(date|seen|day|observed)( date)?|(age|time) at (end|exit)|exit( age| time)?"
        rf"|date out|out date|{_ON}(return(ed)?|(bas|basic) fin(ish)?){_WHEN}",
    ),
    "downtime": (
        rf"{_OF_ORDER}(total )?(down ?time|time down|(hours|hrs|minutes|mins|days) down|ausfall(zeit|dauer)"
        r"|stillstand(szeit|sdauer)?"
        r"|(breakdown|outage|stop(page)?|down ?time) (dur(ation)?|length)|(temps|duree) d arret|auszt"
        r"|(tiempo|tempo|horas) de (paro|parada|inactividad)|lost( time)?|time lost)",
        r"down|outage|repair (time|duration)|time to repair|ttr|reparatur(zeit|dauer)|duration|dauer|duree|duracion"
        r"|duracao|(tiempo|tempo|temps) de (reparacion|reparo|reparation)"
        r"|down ?time (?!cost|code|id|no|count|events?|pct|percent|rate|ratio|factor|reason|type)[a-z]+",
    ),
    "cost": (
        rf"{_OF_ORDER}((total|tot|actual|act) ?)*(costs?|kosten|couts?|cost[eo]s?|custos?)"
        rf"( (total|actual|act))*{_CURRENCY}",
        rf"((repair|maintenance|order|wo|job|work) costs?|(ist|gesamt|reparatur) ?kosten|spend){_CURRENCY}",
    ),
    "part_of_cost": (
        rf"{_OF_ORDER}(act(ual)? ?)?(lab(ou?r)?|mat(erials?)?|(spare )?parts?|spares|serv(ices?)?|tools?|contractors?"
        rf"|lohn|personal|fremd) ?(costs?|kosten){_CURRENCY}",
    ),
    "currency": (r"(\w+ )?currency( code)?|curr|crcy|waers|wahrung|devise|moneda|moeda|valuta",),
    "assembly": (rf"(assembly|(major )?system|module|baugruppe|sous ensemble|subconjunto|conjunto){_ID}",),
    "clock": (r"((event|start|end|failure|report) )?time( of day)?|uhrzeit|zeit|heure|hora|ora|.* t|auztv|auztb",),
    "id": (r"id|ident|name",),
}
