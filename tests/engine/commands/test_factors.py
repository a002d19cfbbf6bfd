"""What drives the life, through the commands, the library, a project and the reports."""

import json
import re
import shlex
from pathlib import Path

import pytest

import engine
from engine.factors.choices import FactorChoices
from engine.project.file import load_project, save_project
from engine.project.project import Project
from engine.project.settings import Settings
from engine.reading.files.source import Source
from main import main
from tests.factor_examples import ACTIVATION_ENERGY, EXAMPLES, FIELD_SHAPE, FOLDER, SUPPLIERS

OVEN, WARRANTY = (str(FOLDER / name) for name in EXAMPLES)
MEANS = "hours,maker,volts|90,A,10 V|110,A,10 V|300,B,20 V|500,B,20 V|70,,20 V|".replace("|", "\n")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("means.csv").write_text(MEANS)


@pytest.fixture
def fitted(capsys):
    def run(*words, models="exponential"):
        assert main(["fit", *words, "--models", models, "--json"]) == 0
        return json.loads(capsys.readouterr().out, parse_constant=pytest.fail)

    return run


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_generator_gives_the_example(name):
    assert (FOLDER / name).read_text(encoding="utf-8") == EXAMPLES[name]()


def test_the_oven_test_holds_the_truth_that_it_was_drawn_from(fitted):
    heat, supplier = fitted("example:oven_test", models="weibull")["regression"]["weibull"]["factors"]
    assert heat["bounds"][0] < ACTIVATION_ENERGY < heat["bounds"][1]
    low, high = supplier["levels"][0]["ratio_bounds"]
    assert low < SUPPLIERS["B"] < high < 1


def test_a_row_without_a_value_is_counted_in_the_ledger(fitted):
    result = fitted("means.csv", "--factor", "Maker", "--use", "maker=b")
    found = result["regression"]["exponential"]
    assert (found["units"], result["groups"][0]["data"]["rows_left_out"]) == (4, 1)
    assert (found["use"]["mean"], found["factors"][0]["levels"][0]["ratio"]) == pytest.approx((400, 4), rel=1e-4)
    assert "no-factor-value" in [note["code"] for note in found["notes"]]


def test_a_unit_in_every_cell_is_understood():
    found = engine.analyse("means.csv", models="exponential", factor={"volts": "power"}, use={"volts": "40 V"})
    assert found["regression"]["exponential"]["use"]["mean"] == pytest.approx(290 * 2.9, rel=1e-4)


@pytest.mark.parametrize(
    ("words", "named"),
    [
        (["--factor", "make"], "no column 'make'"),
        (["--factor", "hours"], "'hours' is read as the time"),
        (["--factor", "maker", "--use", "maker=C"], "no level 'C'"),
        (["--use", "maker=A"], "No factor has been named"),
        (["--warranty", "12"], "only to a warranty chart"),
        (["--test-plan", "reliability=2"], "between 0 and 1"),
    ],
)
def test_bad_input_is_named(words, named, capsys):
    assert main(["fit", "means.csv", *words]) == 2
    assert named in capsys.readouterr().err


def test_a_split_is_compared(fitted):
    found = fitted(OVEN, "--by", "temperature (°C)")["comparison"]
    assert (found["differ"], found["logrank"]["df"], found["pairs"][0]["first"]) == (True, 2, "85")


def test_the_warranty_chart_gives_its_truth_and_its_returns(fitted):
    result = fitted(WARRANTY, "--warranty", "12", "--shipments", "1400", models="weibull")
    low, high = result["groups"][0]["fits"][0]["bounds"]["shape"]
    assert low < FIELD_SHAPE < high
    assert [each["period"] for each in result["warranty"]["periods"]][::12] == ["2026-01", "2027-01"]


def test_a_project_keeps_every_choice():
    asked = {"factor": "maker", "use": "maker=A", "what_matters": True, "warranty": 12, "shipments": [5, 6]}
    choices = FactorChoices().with_options(asked | {"test_plan": "reliability=0.8,failures=1"})
    save_project(Project((Source.from_path("means.csv"),), settings=Settings(factors=choices)), "kept.bathtub")
    assert load_project("kept.bathtub").settings.factors == choices


def test_a_test_is_planned_without_data(capsys):
    assert main(["demonstrate", "--reliability", "0.9", "--failures", "1"]) == 0
    assert capsys.readouterr().out.startswith("Test 38 units")


def test_the_life_in_use_answers_decides_questions(fitted):
    """At B the life is exponential with a mean of 400 hours; all the lives together have a mean of 214."""
    result = fitted(
        "means.csv", "--factor", "maker", "--use", "maker=B", "--at", "400", "--costs", "1,9", "--horizon", "40"
    )
    answers = {each["topic"]: each for each in result["regression"]["exponential"]["use"]["decisions"]}
    assert {"replacement", "forecast", "calculator"} <= set(answers)
    assert all(each["sentence"].startswith("At maker B: ") for each in answers.values())
    assert "Reliability at 400 hours is 36.8 %" in answers["calculator"]["sentence"]


def test_the_manuals_worked_example_is_true(capsys, monkeypatch):
    monkeypatch.chdir(FOLDER.parents[1])
    page = Path("docs/factors.md").read_text(encoding="utf-8")
    command, printed, code = (
        re.findall(rf"```{kind}\n(.*?)```", page, re.DOTALL)[0] for kind in ("sh", "text", "python")
    )
    assert main(shlex.split(command.replace("\\\n", " "))[1:]) == 0
    assert printed in capsys.readouterr().out
    exec(code, names := {})
    assert names["found"].status == "ok"


def test_a_guess_at_a_factors_decimal_mark_is_said(fitted):
    Path("marks.csv").write_text("hours;load\n100;800\n150;800\n40;1,500\n60;1,500\n")
    notes = fitted("marks.csv", "--factor", "load")["regression"]["exponential"]["notes"]
    assert any("'1,500' was read as 1500" in note["text"] for note in notes)
