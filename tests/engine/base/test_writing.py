import csv
import errno
import io
import os
from pathlib import Path

import numpy as np
import pytest

from engine.base import writing
from engine.base.errors import InputError
from engine.base.writing import checked_kind, table_text, write_atomically, write_csv


def test_a_file_is_replaced_and_no_draft_is_left(tmp_path):
    for content in (b"old", b"new"):
        write_atomically(tmp_path / "report.pdf", content)
    assert [(path.name, path.read_bytes()) for path in tmp_path.iterdir()] == [("report.pdf", b"new")]


@pytest.mark.parametrize(
    ("owner", "step", "error", "reason"),
    [
        (os, "fsync", OSError(errno.ENOSPC, "No space"), "the disk is full"),
        (Path, "replace", PermissionError(errno.EACCES, "Denied", "draft", None, "target"), "open in another program"),
        (Path, "open", PermissionError(errno.EACCES, "Denied", "draft"), "you may not write to"),
    ],
)
def test_a_failure_leaves_the_old_file_whole(tmp_path, monkeypatch, owner, step, error, reason):
    def fail(*_):
        raise error

    (tmp_path / "report.pdf").write_bytes(b"old")
    with monkeypatch.context() as patch, pytest.raises(InputError, match=reason):
        patch.setattr(owner, step, fail)
        patch.setattr(writing, "_PAUSES", (0, 0))
        write_atomically(tmp_path / "report.pdf", b"new")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"]


def test_it_tries_again_while_another_program_holds_the_file(tmp_path, monkeypatch):
    refusals, replace = [PermissionError(errno.EACCES, "In use")] * 2, Path.replace

    def held(draft, target):
        if refusals:
            raise refusals.pop()
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", held)
    write_atomically(tmp_path / "report.pdf", b"new")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"new"]


def test_old_drafts_are_swept_up_but_not_one_that_is_under_way(tmp_path):
    old, under_way, users = ".bathtub-0123456789ab.tmp", ".bathtub-00000000-0123456789ab.tmp", ".bathtub-notes.tmp"
    for name in (old, under_way, users):
        (tmp_path / name).write_bytes(b"")
    for name in (old, users):
        os.utime(tmp_path / name, (1e9, 1e9))
    write_atomically(tmp_path / "report.pdf", b"")
    assert {path.name for path in tmp_path.iterdir()} == {under_way, users, "report.pdf"}


@pytest.mark.parametrize("name", ["con.pdf", "NUL.pdf", "Lpt1.site.pdf", "aux .pdf", "what?.pdf", "12:30.pdf"])
def test_a_name_that_windows_cannot_have_is_refused_before_the_work(tmp_path, monkeypatch, name):
    monkeypatch.setattr(writing, "_IS_WINDOWS", True)
    for step in (lambda path: checked_kind(path, ["pdf"]), lambda path: write_atomically(path, b"")):
        with pytest.raises(InputError, match=r"Windows .* Choose another name"):
            step(tmp_path / name)
        step(tmp_path / "conveyor.pdf")


@pytest.mark.parametrize(("name", "reason"), [("absent/report.pdf", "folder does not exist"), (".", "is a folder")])
def test_an_impossible_place_is_named(tmp_path, name, reason):
    with pytest.raises(InputError, match=reason):
        write_atomically(tmp_path / name, b"")


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-2+3", "@SUM(A1)", "  =1", "\t=1", "＝1"])
def test_text_never_becomes_a_formula(text):
    assert next(csv.reader(io.StringIO(table_text([[text]])))) == [f"'{text}"]


def test_a_line_break_in_text_starts_no_row():
    assert list(csv.reader(io.StringIO(table_text([["pump\r=1+1", 2]])))) == [["pump\n=1+1", "2"]]


def test_numbers_stay_numbers_with_every_digit():
    row = [-1.5, np.float64(0.1) + 0.2, np.int64(-3), 2.0, 1e-20, "-5", None, np.nan, np.inf]
    assert table_text([row]) == "-1.5,0.30000000000000004,-3,2,1e-20,-5,,,inf\n"
    assert table_text([[1.5, "P.1"]], "\t", decimal=",") == "1,5\tP.1\n"


def test_csv_tells_excel_that_it_is_utf8(tmp_path):
    write_csv(tmp_path / "lives.csv", [["β"]])
    assert (tmp_path / "lives.csv").read_bytes() == b"\xef\xbb\xbf\xce\xb2\n"
