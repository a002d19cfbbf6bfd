"""What Windows does otherwise than a Unix shell."""

import errno
import io
import json
import sys
from pathlib import Path

import pytest

from main import main
from tests.samples import BASE


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("b [2].csv").write_text(BASE.replace("410", "411"))
    Path("a [1].csv").write_text(BASE)


def test_a_command_runs_with_no_console(monkeypatch):
    monkeypatch.setattr(sys, "stdout", None)
    monkeypatch.setattr(sys, "stderr", None)
    assert main(["fit", "a [1].csv", "--models", "weibull", "--report", "out.json"]) == 0
    assert json.loads(Path("out.json").read_text(encoding="utf-8"))["groups"][0]["data"]["units"] == 8
    assert main(["fit", "missing.csv"]) == 2


@pytest.mark.parametrize("error", [BrokenPipeError(), OSError(errno.EINVAL, "Invalid argument")])
def test_a_closed_pipe_ends_a_command_quietly(monkeypatch, capsys, error):
    class Closed(io.FileIO):
        def write(self, _):
            raise error

    with Closed("pipe", "w") as pipe, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", pipe)
        assert main(["models"]) == 0
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize(
    ("pattern", "names"), [("*.csv", ["a [1].csv", "b [2].csv"]), ("? [2].csv", ["b [2].csv"]), ("a [1].csv", None)]
)
def test_wildcards_are_expanded_and_brackets_are_not(capsys, pattern, names):
    assert main(["fit", pattern, "--models", "weibull", "--json"]) == 0
    assert [source["name"] for source in json.loads(capsys.readouterr().out)["sources"]] == (names or [pattern])


def test_a_pattern_that_matches_nothing_is_named(capsys):
    assert main(["lives", "*.xlsx"]) == 2
    assert capsys.readouterr().err == "bathtub: No file matches *.xlsx.\n"
