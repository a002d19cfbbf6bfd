"""`bathtub simulate`, as typed."""

import csv
import json

import pytest
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

import engine
from main import main

STUDY = "weibull shape=1,2 scale=100 --sizes 10,20 --runs 30 --seed 1 --workers 1"


@pytest.fixture
def simulate(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda words: (main(["simulate", *words.split()]), *capsys.readouterr())


def test_json_has_a_cell_for_each_set_and_size(simulate):
    code, out, _ = simulate(f"{STUDY} --b-life 10 --censor count=40% --json")
    cells = json.loads(out)["cells"]
    assert code == 0
    assert [(cell["params"]["shape"]["true"], cell["size"]) for cell in cells] == [(1, 10), (1, 20), (2, 10), (2, 20)]
    assert {(cell["runs"], cell["usable"], cell["suspended"]) for cell in cells} == {(30, 30, 0.4)}
    assert cells[0]["params"]["b10"]["true"] == pytest.approx(10.536052)
    assert {"true", "mean", "median", "bias", "sd", "mse", "coverage"} <= set(cells[0]["params"]["scale"])


def test_every_output_holds_the_same_study(simulate, tmp_path):
    mean = json.loads(simulate(f"{STUDY} --json")[1])["cells"][0]["params"]["shape"]["mean"]
    _, out, _ = simulate(f"{STUDY} --report a.csv --report a.xlsx --report a.pdf")
    with (tmp_path / "a.csv").open(encoding="utf-8-sig") as file:
        assert float(next(csv.DictReader(file))["mean"]) == mean
    workbook = CalamineWorkbook.from_path(tmp_path / "a.xlsx")
    headers, first, *_ = workbook.get_sheet_by_name("Estimates").to_python()
    assert first[headers.index("Mean")] == pytest.approx(mean)
    assert len(workbook.get_sheet_by_name("Each usable run").to_python()) == 1 + 4 * 30
    assert f"{mean:.4g}" in out
    assert f"{mean:.4g}" in "".join(page.extract_text() for page in PdfReader(tmp_path / "a.pdf").pages)


def test_flags_change_a_preset(simulate):
    _, out, err = simulate("--preset lindley --sizes 10 --runs 4 --known alpha --workers 1 --json")
    assert [cell["params"]["delta"]["true"] for cell in json.loads(out)["cells"]] == [1, 1.5, 2, 3, 5]
    assert "Table 1" in err


def test_one_sample_is_printed_as_lives(simulate, tmp_path):
    (tmp_path / "a.csv").write_text(simulate("weibull shape=2 scale=100 --sample 30 --censor count=12")[1])
    data = engine.load(tmp_path / "a.csv")
    assert (data.failures, data.suspensions) == (12, 18)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("", "Name either a model"),
        ("--preset omega", "one of clfr, hwep, lindley"),
        ("weibull shape=2 scale=100", "Give the sample sizes"),
        ("weibull shape=two scale=1 --sizes 5", "shape is 'two'"),
        ("weibull shape scale=1 --sizes 5", "NAME=VALUE"),
        ("weibull shape=1 shape=2 --sizes 5", "shape is given twice"),
        ("weibull shape=2 scale=inf --sizes 5", "scale is inf; it must be above 0"),
        ("weibull shape=2 scale=1 --sizes 2.5", "size is '2.5'"),
        ("weibull shape=1,2 scale=1 --sample 5", "one set of values"),
        (f"{STUDY} --report a.doc", "must end in one of"),
        (f"{STUDY} --report nowhere/a.csv", "folder does not exist"),
    ],
)
def test_bad_input_gets_one_message(simulate, words, message):
    code, out, err = simulate(words)
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert message in err
