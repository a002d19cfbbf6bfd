"""Recipes: saved and restored, built one choice at a time, and used by the command."""

import argparse
import json

import pytest

from engine.base.errors import InputError
from engine.commands import lives as command
from engine.reading.files.source import Source
from engine.reading.loading import ReadingWarning, load
from engine.reading.previewing.choices import with_meaning, with_role
from engine.reading.previewing.preview import preview
from engine.reading.read import read_tables
from engine.reading.recipes.options import parsed_values, typed_values
from engine.reading.recipes.recipe import Filter, Recipe

LOG = "Asset,Date,Type,State\nA,2024-01-01,CM,ok\nA,2024-01-05,PM,ok\nA,2024-01-07,CM,void\nA,2024-01-15,CM,ok\n"


def previewed(text, recipe=None):
    return preview(read_tables([Source.from_text("file", text)], Recipe()), [False], recipe or Recipe())


def run(*words):
    parser = argparse.ArgumentParser()
    command.configure(parser)
    return command.run(parser.parse_args(list(map(str, words))))


def test_a_recipe_survives_saving():
    recipe = Recipe((("date", "Datum"),), ("Störung",), filters=(Filter("A", "between", ("", "2024-01-01"), True),))
    assert Recipe.from_json(recipe.to_json()) == recipe


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format": "other"}, "not a Bathtub recipe"),
        ({"version": 99}, "newer Bathtub"),
        ({"failure": "CM"}, "damaged"),
        ({"filters": [{"header": "A"}]}, "damaged"),
        ({"colour": "red"}, "unknown entry"),
        ({"merge": "soon"}, "not a duration"),
    ],
)
def test_a_bad_recipe_is_refused(change, message):
    with pytest.raises(InputError, match=message):
        Recipe.from_json(json.dumps(Recipe().to_dict() | change))


def test_typed_values_may_hold_commas_quotes_and_blanks():
    values = ("CAN", "Seal, drive end", '3" pipe', "")
    assert parsed_values(typed_values(values)) == values
    assert parsed_values(" ") == ()


def test_a_question_comes_with_the_counts_either_way():
    found = previewed("Time,Censor\n1,0\n2,0\n3,1")
    assert [(answer.label, answer.outcome) for answer in found.answers] == [
        ("'0' means failed", "2 failures, 1 suspension"),
        ("'1' means failed", "1 failure, 2 suspensions"),
    ]
    assert found.is_question and "--" not in found.obstacle


def test_codes_are_counted_while_another_question_is_open():
    found = previewed("Asset,Date,Event\nA,01/02/2024,failure\nA,01/03/2024,failure")
    assert [tuple(code) for code in found.codes] == [("failure", 2, "failure")]
    assert [answer.recipe.date_order for answer in found.answers] == ["dmy", "mdy"]


def test_naming_a_failure_keeps_the_plain_words():
    text = "Asset,Date,Event\nA,2024-01-01,failure\nA,2024-01-02,overhaul\nA,2024-01-04,EM\nA,2024-01-08,X"
    found = previewed(text)
    recipe = with_meaning(Recipe(), found.layout, found.code_header, found.codes, ["EM"], "failure")
    meanings = {code.value: code.meaning for code in previewed(text, recipe).codes}
    assert meanings == {"failure": "failure", "overhaul": "renewal", "EM": "failure", "X": "ignore"}


def test_a_role_of_another_layout_changes_the_layout():
    text = "Asset,Date,Run\nA,2024-01-01,5\nA,2024-01-02,7"
    recipe = with_role(Recipe(), previewed(text).roles, 0, "Run", "time")
    assert previewed(text, recipe).roles == ({"time": "Run", "asset": "Asset"},)


def test_a_role_taken_away_is_not_guessed_again_until_it_is_given_back():
    text = "Asset,Tag,Date\nA,t1,2024-01-01\nA,t1,2024-01-02"
    without = with_role(Recipe(), previewed(text).roles, 0, "Asset", "")
    assert previewed(text, without).roles == ({"date": "Date"},)
    again = with_role(without, previewed(text, without).roles, 0, "Asset", "asset")
    assert previewed(text, again).roles == ({"date": "Date", "asset": "Asset"},)


def test_a_saved_recipe_reads_a_file_that_has_grown(tmp_path, capsys):
    log, recipe, ledger = tmp_path / "log.csv", tmp_path / "recipe.json", tmp_path / "ledger.csv"
    log.write_text(LOG)
    run(
        log,
        "--failure",
        "CM",
        "--renewal",
        "PM",
        "--exclude",
        "State=void",
        "--save-recipe",
        recipe,
        "--ledger",
        ledger,
    )
    assert "4,excluded,filter: not where State is 'void'" in ledger.read_text(encoding="utf-8-sig")
    log.write_text(f"{LOG}A,2024-01-31,CM,ok\n")
    capsys.readouterr()
    run(log, "--recipe", recipe, "--json")
    lives = json.loads(capsys.readouterr().out)["lives"]
    assert [(life["lower"], life["upper"]) for life in lives] == [(4, None), (10, 10), (16, 16)]


def test_the_lives_that_the_command_prints_read_back(tmp_path, capsys, lives_of):
    (log := tmp_path / "log.csv").write_text(LOG)
    run(log, "--failure", "CM", "--renewal", "PM", "--until", "2024-01-20")
    assert lives_of(capsys.readouterr().out) == "4+ 2 8 5+"


def test_the_command_never_writes_over_a_source(tmp_path):
    (log := tmp_path / "log.csv").write_text(LOG)
    with pytest.raises(InputError, match="being read"):
        run(log, "--failure", "CM", "--ledger", log)
    assert log.read_text() == LOG


def test_load_turns_notes_into_warnings(tmp_path):
    (path := tmp_path / "lives.csv").write_text("Hours\n48\nsoon\n")
    with pytest.warns(ReadingWarning, match="row 3"):
        assert load(path, unit="days").lower.tolist() == [2]
