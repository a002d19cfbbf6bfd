"""The texts are made up, and their right labels are model-labelled."""

from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.reading.labelling.corpus import Corpus
from engine.reading.labelling.matching import Matcher
from engine.reading.labelling.rules import Rules
from engine.reading.labelling.suggesting import suggest
from engine.reading.labelling.words import span, words_of


def rules_for(texts):
    counts = Counter(texts)
    return suggest(Corpus(counts, counts.values()))


def labels(texts):
    matcher = Matcher(rules_for(texts))
    return {text: tuple(match and match.rule.label for match in matcher.labels(words_of(text))) for text in texts}


def varied(text, times):
    return [f"{text} {number}" for number in range(times)]


TRADES = {
    "process": {
        "P-101A mech seal leaking": ("seal", "leak"),
        "DE bearing high vibration": ("bearing", "vibration"),
        "NDE brg noisy, replace": ("bearing", "noise"),
        "Control valve FV-1203 sticking": ("valve", "seized"),
        "Pump cavitating": ("pump", "cavitating"),
        "No flow from dosing pump": ("pump", "not working"),
        "VFD fault F0012": ("vfd", "unspecified fault"),
        "Oil leak at agitator gearbox": ("gearbox", "leak"),
        "Oil leak": ("oil", "leak"),
        "Motor failed, winding burnt": ("motor", "burnt"),
        "Checked flange, no leak": ("flange", None),
        "Replace wear ring": ("ring", None),
        "Operator reports that the compressor is making a loud noise": ("compressor", "noise"),
        "Acme to repair hoist": ("hoist", None),
        "500 hr service": (None, None),
        "": (None, None),
    },
    "buildings": {
        "AHU-3 supply fan belt squealing": ("belt", "noise"),
        "Leaking faucet in kitchen": ("faucet", "leak"),
        "Elevator door will not close": ("door", "not working"),
        "Smoke detector beeping": ("detector", "beeping"),
        "Chiller #2 tripped on low flow": ("chiller", "tripped"),
    },
    "aircraft": {
        "R/H ENGINE #4 ROCKER COVER GASKET IS LEAKING.": ("gasket", "leak"),
        "NOSE STRUT CORRODED": ("strut", "corroded"),
        "PILOT REPORTED ENGINE RAN ROUGH": ("engine", "erratic"),
    },
    "German": {
        "Lager an Pumpe defekt": ("lager", "unspecified fault"),
        "Dichtungen erneuern": ("dichtung", None),
        "Dichtung undicht": ("dichtung", "leak"),
        "Motor läuft nicht": ("motor", "not working"),
    },
    "Spanish": {
        "Cambio de rodamiento del motor": ("rodamiento", None),
        "Fuga de aceite en reductor": ("reductor", "leak"),
        "Bomba hidráulica no funciona": ("bomba", "not working"),
    },
    "Portuguese": {
        "Vazamento de óleo no redutor": ("redutor", "leak"),
        "Trocar correia quebrada": ("correia", "broken"),
    },
    "French": {
        "Fuite d'huile sur le vérin": ("vérin", "leak"),
        "Remplacement roulement moteur": ("roulement", None),
        "Changer l'électrovanne": ("électrovanne", None),
    },
}


@pytest.mark.parametrize("trade", TRADES)
def test_it_finds_the_part_and_the_mode(trade):
    assert labels(list(TRADES[trade])) == TRADES[trade]


@pytest.mark.parametrize(
    ("usual", "other"),
    [
        ("battery", "batteries"),
        ("tooth", "teeth"),
        ("gauge", "guage"),
        ("solenoid", "solinoid"),
        ("impeller", "impeler"),
        ("valve", "vlv"),
        ("tilt cylinder", "tilt cyl"),
        ("gearbox", "gear box"),
        ("o-ring", "o ring"),
        ("air conditioner", "A/C"),
    ],
)
def test_spellings_are_joined(usual, other):
    found = labels([*varied(f"replace {usual}", 6), f"replace {other}", "replace filter"])
    assert found[f"replace {other}"] == found[f"replace {usual} 0"] != found["replace filter"]


@pytest.mark.parametrize(
    ("common", "rare"),
    [("seal", "seat"), ("filter", "filler"), ("bearing", "gearing"), ("drive", "driver"), ("pinion", "pin")],
)
def test_other_words_are_not_taken_for_slips(common, rare):
    assert labels([*varied(f"replace {common}", 9), f"replace {rare}s"])[f"replace {rare}s"] == (f"{rare}s", None)


def test_kinds_of_a_part_are_told_apart_where_each_is_frequent():
    found = labels([*varied("fuel pump seized", 9), *varied("vacuum pump noisy", 9), "sump pump noisy", "pump hot"])
    assert Counter(part for part, _ in found.values()) == {"fuel pump": 9, "vacuum pump": 9, "pump": 2}


def test_a_name_may_be_turned_round_as_in_a_parts_list():
    found = labels(
        [*varied("fuel pump seized", 9), *varied("vacuum pump noisy", 9), "vacuum low", "Change PUMP VACUUM"]
    )
    assert found["Change PUMP VACUUM"] == ("vacuum pump", None)


def test_in_a_large_file_a_rare_noun_yields_to_a_frequent_one():
    found = labels([*["boom cracked"] * 3_000, "boom gusset cracked", "gusset cracked"])
    assert [part for part, _ in found.values()] == ["boom", "boom", None]


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        ("Wymiana paska|Wymiana paska klinowego|Wymiana filtra|Wymiana filtru oleju", ["paska"] * 2 + ["filtra"] * 2),
        ("更换轴承|轴承损坏|更换皮带|皮带断裂|更换 1|更换 2", ["轴承", "轴承", "皮带", "皮带"]),
    ],
)
def test_other_languages_get_their_frequent_words(texts, expected):
    texts = texts.split("|")
    assert [part for part, _ in labels(texts).values()][:4] == expected


@settings(max_examples=150, derandomize=True, deadline=None)
@given(
    st.lists(
        st.lists(
            st.sampled_from(
                ["pump", "pumps", "o", "ring", "oring", "a/c", "air", "con", "not", "leak", "-", "oil", "2"]
            )
            | st.text(max_size=5),
            max_size=6,
        ).map(" ".join),
        max_size=12,
    )
)
def test_any_texts_give_rules_that_can_be_saved_and_words_that_can_be_marked(texts):
    rules = rules_for(texts)
    assert Rules.from_saved(rules.to_saved()) == rules
    for text in texts:
        for match in filter(None, Matcher(rules).labels(words_of(text))):
            assert text[slice(*span(text, match.first, match.stop))].strip()
