import json
import subprocess
import sys
from pathlib import Path

import pytest

import engine
import resources
from engine.project.file import save_project
from engine.project.project import Project
from engine.project.settings import Settings
from engine.reading.files.source import Source
from main import main
from tests.samples import BASE, TWO_MODES

AARSET = str(resources.path("examples", "aarset.csv"))


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("base.csv").write_text(BASE)


@pytest.fixture
def fitted(capsys):
    def run(*words):
        assert main(["fit", *words, "--json"]) == 0
        return json.loads(capsys.readouterr().out, parse_constant=pytest.fail)

    return run


def first_fit(result):
    return result["groups"][0]["fits"][0]


def test_json_has_the_promised_keys_and_the_right_numbers(fitted):
    (group,) = fitted("base.csv", "--models", "weibull", "--bounds", "wald")["groups"]
    assert group["data"] == {
        "units": 8,
        "failures": 5,
        "suspensions": 3,
        "unit": "",
        "rows_read": 8,
        "rows_left_out": 0,
    }
    assert {"name", "notes", "recommended", "trend"} <= group.keys()
    fit = group["fits"][0]
    promised = "model status method params se bounds bounds_method loglik aic aicc bic sse ks ad cvm p_ks p_ad p_cvm"
    assert {*promised.split(), "mean", "b10", "hazard_shape", "hazard_min", "notes"} <= fit.keys()
    assert fit["params"] == pytest.approx({"shape": 1.62987, "scale": 2193.32}, rel=1e-5)
    assert fit["bounds"]["shape"] == pytest.approx([0.7772, 3.418], rel=1e-3)
    assert (fit["loglik"], fit["hazard_shape"]) == (pytest.approx(-43.29846), "increasing")


def test_what_is_infinite_is_null(fitted):
    assert first_fit(fitted("base.csv", "--models", "lomax", "--fix", "lomax.shape=0.5"))["mean"] is None


def test_costs_add_the_plans(fitted):
    flags = "--models weibull --fix weibull.shape=2.5 --fix weibull.scale=1000 --costs 1,5"
    fit = first_fit(fitted("base.csv", *flags.split()))
    assert fit["replacement"]["age"] == pytest.approx(493.047, rel=1e-4)
    assert fit["replacement"]["cost_rate"] == pytest.approx(0.00346204, rel=1e-5)
    assert fit["burn_in"]["age"] is None


def test_the_forecast_counts_the_units_still_running(fitted):
    Path("fleet.csv").write_text("time,status,count\n500,F,1\n950,F,1\n800,S,10\n")
    flags = "--models weibull --fix weibull.shape=2 --fix weibull.scale=1000 --horizon 200 --at 500"
    fit = first_fit(fitted("fleet.csv", *flags.split()))
    assert fit["forecast"]["expected"] == pytest.approx(3.0232, rel=1e-4)  # 10 (1 − exp(0.8² − 1))
    assert fit["at"][0]["reliability"] == pytest.approx(0.778801, rel=1e-5)


def test_a_joined_model_can_be_named_among_others(fitted):
    fits = fitted(AARSET, "--models", "weibull,series(weibull, weibull)", "--bounds", "wald")["groups"][0]["fits"]
    assert [fit["model"] for fit in fits] == ["series(weibull,weibull)", "weibull"]
    assert fits[0]["aic"] == pytest.approx(420.193, abs=0.01)


def test_processes_give_the_same_numbers(fitted):
    Path("modes.csv").write_text(TWO_MODES)
    words = ("modes.csv", "--by", "mode", "--models", "weibull,lognormal", "--test", "19")
    assert fitted(*words, "--workers", "2") == fitted(*words, "--workers", "1")


def test_python_gives_what_the_command_prints(fitted):
    printed = fitted("base.csv", "--models", "weibull", "--at", "500")
    assert engine.analyse("base.csv", models="weibull", at=[500]) == printed


def test_a_project_brings_its_settings_and_flags_override_them(fitted):
    save_project(Project((Source.from_path("base.csv"),), settings=Settings(("weibull",), "rrx")), "plant.bathtub")
    assert first_fit(fitted("plant.bathtub"))["params"]["shape"] == pytest.approx(1.4195, rel=1e-3)
    assert first_fit(fitted("plant.bathtub", "--method", "rry"))["params"]["shape"] == pytest.approx(1.4143, rel=1e-3)


def test_the_table_leads_with_the_verdict_and_stars_the_recommended(capsys):
    assert main(["fit", "example:aarset"]) == 0
    out = capsys.readouterr().out
    assert out.index("Bathtub-shaped") < out.index("\n* Weibull-WW") < out.index("41.67")


@pytest.mark.parametrize(
    ("words", "says"),
    [
        ("nothing.csv", "no file nothing.csv"),
        ("base.csv --models weibul", "no model 'weibul'"),
        ("base.csv --models ,", "No model is named"),
        ("base.csv --fix shape=2", "MODEL.NAME=VALUE"),
        ("base.csv --fix weibull.form=2", "no parameter 'form'"),
        ("base.csv --fix weibull.shape=-1", "above 0"),
        ("base.csv --fix gamma.shape=2", "not among the models"),
        ("base.csv --confidence 95", "such as 0.95"),
        ("base.csv --costs 5,1", "planned cost first"),
        ("base.csv --costs 1,x", "'x' is not one"),
        ("base.csv --at 1,000", "write 1000"),
        ("base.csv --horizon 0", "above 0"),
        ("base.csv --test 3", "from 19"),
        ("base.csv --report out.doc", ".pdf"),
        ("base.csv --report nowhere/out.pdf", "folder does not exist"),
        ("base.csv --sections plots,poems", "'poems'"),
        ("example:aarset base.csv", "holds its own data"),
        ("example:aarset --unit days", "only --by"),
    ],
)
def test_bad_input_gets_one_message_and_exit_2(capsys, words, says):
    assert main(["fit", *words.split()]) == 2
    out, err = capsys.readouterr()
    assert not out
    assert says in err
    assert err.count("\n") == 1


def test_a_report_never_replaces_its_source(capsys):
    Path("log.json").write_text(BASE)
    assert main(["fit", "log.json", "--report", "log.json"]) == 2
    assert Path("log.json").read_text() == BASE


def test_a_command_loads_no_qt():
    code = "import sys, main; main.main(['fit', 'example:marks']); sys.exit('PySide6' in sys.modules)"
    assert (
        subprocess.run([sys.executable, "-c", code], cwd=resources.path().parent, capture_output=True).returncode == 0
    )
