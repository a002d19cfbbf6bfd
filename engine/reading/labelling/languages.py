"""The languages that have word lists, and which of them a file is written in."""

from collections.abc import Mapping

from engine.reading.labelling.english import ENGLISH
from engine.reading.labelling.language import NOT_WORKING, UNSPECIFIED, Language
from engine.reading.labelling.words import STOP

_LEAST_KNOWN = 0.12  # of a file's words. Work orders in a language with lists have about half of theirs in them

GERMAN = Language(
    "German",
    actions="""tauschen getauscht austauschen ausgetauscht austausch tausch wechseln gewechselt wechsel ersetzen ersetzt
        erneuern erneuert reparieren repariert reparatur prüfen geprüft prüfung überprüfen kontrollieren kontrolle
        reinigen gereinigt reinigung einstellen eingestellt instandsetzen wartung beheben behoben nachziehen""",
    sides="links rechts linke linker rechte rechter vorne vorn hinten oben unten innen außen",
    filler="der die das den dem des ein eine einen ist sind hat wurde macht bitte neu neue stark sehr nr anlage wieder",
    links="an am auf in im bei beim von vom zu zum zur mit und oder für nach vor wegen aus",
    negations="nicht kein keine",
    media="öl wasser luft druckluft dampf hydraulik elektrik",
    modes={
        "leak": "undicht undichte undichtigkeit leck leckt leckage tropft ölverlust",
        "cracked": "riss risse gerissen",
        "broken": "gebrochen bruch abgebrochen abgerissen",
        "damaged": "beschädigt schaden verbogen",
        "worn": "verschlissen verschleiß abgenutzt ausgeschlagen",
        "corroded": "korrodiert korrosion rost verrostet",
        "loose": "lose locker",
        "missing": "fehlt fehlen",
        "blocked": "verstopft verschmutzt",
        "seized": "klemmt blockiert fest festgefressen schwergängig",
        "overheating": "überhitzt heiß übertemperatur",
        "noise": "geräusch geräusche laut quietscht",
        "vibration": "vibration vibrationen vibriert schwingungen",
        "tripped": "ausgelöst",
        NOT_WORKING: "ohne_funktion funktioniert_nicht läuft_nicht geht_nicht",
        UNSPECIFIED: "defekt defekte defekter störung fehler ausfall ausgefallen kaputt",
    },
)
SPANISH = Language(
    "Spanish",
    actions="""cambiar cambio cambia reemplazar reemplazo sustituir sustitución reparar reparación revisar revisión
        limpiar limpieza ajustar ajuste instalar inspeccionar inspección verificar mantenimiento corregir realizar""",
    sides="izquierdo izquierda derecho derecha delantero delantera trasero trasera superior inferior lado",
    filler="el la los las un una se es está hay tiene presenta nuevo nueva muy sistema equipo unidad",
    links="de del en a al con por para y o que",
    negations="no sin",
    media="aceite agua aire vapor combustible grasa refrigerante",
    modes={
        "leak": "fuga goteo gotea pérdida",
        "cracked": "fisura fisurado fisurada grieta agrietado",
        "broken": "roto rota rotura quebrado quebrada",
        "damaged": "dañado dañada daño doblado",
        "worn": "desgaste desgastado desgastada gastado gastada",
        "corroded": "corrosión corroído oxidado oxidada",
        "loose": "suelto suelta flojo floja",
        "blocked": "obstruido obstruida tapado tapada",
        "seized": "atascado atascada trabado trabada agarrotado",
        "overheating": "sobrecalentamiento recalentamiento caliente alta_temperatura",
        "burnt": "quemado quemada",
        "noise": "ruido ruidoso",
        "vibration": "vibración vibraciones vibra",
        "fails to start": "no_arranca",
        NOT_WORKING: "no_funciona",
        UNSPECIFIED: "falla fallo avería averiado averiada defectuoso defectuosa problema",
    },
    noun_first=True,
)
PORTUGUESE = Language(
    "Portuguese",
    actions="""trocar troca substituir substituição reparar reparo consertar revisar revisão limpar limpeza ajustar
        ajuste instalar inspecionar inspeção verificar manutenção corrigir realizar fazer""",
    sides="esquerdo esquerda direito direita dianteiro dianteira traseiro traseira superior inferior lado",
    filler="o a os as um uma está apresenta novo nova muito sistema equipamento unidade",
    links="de do da dos das em no na nos nas ao com por para e ou que",
    negations="não sem",
    media="óleo água ar vapor combustível graxa",
    modes={
        "leak": "vazamento vazando fuga",
        "cracked": "trinca trincado trincada rachado",
        "broken": "quebrado quebrada quebra rompido rompida partido",
        "damaged": "danificado danificada empenado",
        "worn": "desgaste desgastado desgastada gasto gasta",
        "corroded": "corrosão corroído oxidado",
        "loose": "solto solta frouxo folga",
        "blocked": "entupido entupida obstruído obstruída",
        "seized": "travado travada travando emperrado",
        "overheating": "superaquecimento aquecimento aquecendo",
        "burnt": "queimado queimada",
        "noise": "ruído barulho",
        "vibration": "vibração vibrando",
        "fails to start": "não_liga não_parte",
        NOT_WORKING: "não_funciona inoperante",
        UNSPECIFIED: "falha defeito avaria problema",
    },
    noun_first=True,
)
FRENCH = Language(
    "French",
    actions="""remplacer remplacement remplacé changer changement changé réparer réparation contrôler contrôle vérifier
        vérification nettoyer nettoyage régler réglage installer resserrer entretien révision faire""",
    sides="gauche droit droite avant arrière haut bas supérieur inférieur côté",
    filler="le la les l un une est sont ne n nouveau neuf très système équipement anormal",
    links="de d du des sur à au aux en dans avec par pour et ou sous suite",
    negations="pas sans",
    media="huile eau air vapeur carburant graisse",
    modes={
        "leak": "fuite fuit",
        "cracked": "fissure fissuré fissurée",
        "broken": "cassé cassée rupture rompu",
        "damaged": "endommagé endommagée abîmé abîmée tordu percé déchiré déchirée",
        "worn": "usé usée usure",
        "corroded": "corrosion corrodé rouillé",
        "loose": "desserré desserrée",
        "blocked": "bouché bouchée colmaté encrassé",
        "seized": "grippé grippée bloqué bloquée coincé",
        "overheating": "surchauffe échauffement",
        "burnt": "grillé brûlé",
        "noise": "bruit bruyant",
        "vibration": "vibration vibre",
        "fails to start": "ne_démarre_pas",
        NOT_WORKING: "ne_fonctionne_pas ne_marche_pas",
        UNSPECIFIED: "panne défaut défectueux défectueuse hs hors_service problème",
    },
    noun_first=True,
)
OTHER = Language("other")

LANGUAGES = {language.name: language for language in (ENGLISH, GERMAN, SPANISH, PORTUGUESE, FRENCH, OTHER)}


def language_of(counts: Mapping[str, int]) -> Language:
    """From how often each word occurs. Short words tell little, since many languages share them."""
    words = {word: count for word, count in counts.items() if word != STOP and len(word) > 2 and word.isalpha()}

    def known(language: Language) -> int:
        return sum(words.get(word, 0) for word in language.no_parts | language.known_nouns)

    best = max(LANGUAGES.values(), key=known)
    total = sum(words.values()) + sum(count for word, count in counts.items() if len(word) == 1 and word > "\u0e00")
    return best if known(best) > _LEAST_KNOWN * total else OTHER
