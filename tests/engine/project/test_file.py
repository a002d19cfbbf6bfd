import errno
import json
import os
import random
import subprocess
import sys
import zipfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from engine.base.errors import InputError
from engine.decisions.questions import Questions
from engine.project import archive
from engine.project.file import load_project, save_project
from engine.project.project import STRAY_EDITS, Project, newer_sources, project_lives
from engine.project.report_options import ReportOptions
from engine.project.settings import Settings
from engine.reading.files.source import Source
from engine.reports.studies import study_as_json
from engine.simulation.censoring import Censoring
from engine.simulation.study import simulate
from tests.editing import INF, LIVES, LOG, deleted, excluded, project_of, sheet_of, spans, typed

ROOT = Path(__file__).parents[3]


def full_project():
    sheet = typed(deleted(excluded(sheet_of(LOG), 0), 3), [1, 3], AGE=["21", "50+"], mode=["Dichtung ö", ""])
    return replace(
        project_of(LOG, by="mode"),
        edits=sheet.edits,
        settings=Settings(("weibull",), fixed={"weibull": {"shape": 2.0}}, questions=Questions(costs=(1.0, 5.0))),
        custom_models=("series(weibull,gompertz)",),
        report=ReportOptions("Pumps", notes="Seals <b>only</b>", logo=b"\x89PNG", paper="letter", sections=("data",)),
        example="pumps",
    )


@pytest.fixture
def saved(tmp_path):
    save_project(full_project(), tmp_path / "plant.bathtub")
    return tmp_path / "plant.bathtub"


def rewrite(path, members=None, **entries):
    with zipfile.ZipFile(path) as old:
        contents = {name: old.read(name) for name in old.namelist()}
    contents["project.json"] = json.dumps(json.loads(contents["project.json"]) | entries)
    with zipfile.ZipFile(path, "w") as new:
        for name, content in (contents | (members or {})).items():
            new.writestr(name, content)


def test_all_of_a_project_comes_back(saved):
    assert load_project(saved) == full_project()


def test_a_file_of_version_1_gives_the_lives_that_it_always_gave():
    project = load_project(ROOT / "tests/data/projects/version-1.bathtub")
    reading, lives = project_lives(project)
    assert spans(lives) == [(21, 21), (10, INF), (50, INF)]
    assert lives.labels["mode"].tolist() == ["Dichtung ö", "", ""]
    assert (reading.recipe.by, project.settings.questions.costs, project.report.paper) == ("mode", (1, 5), "letter")
    assert STRAY_EDITS not in [note.code for note in reading.notes]


def test_a_file_of_version_2_keeps_its_labels_costs_factors_and_study():
    project = load_project(ROOT / "tests/data/projects/version-2.bathtub")
    lives = project_lives(project)[1]
    assert sorted(zip(lives.labels["component"].tolist(), spans(lives))) == [
        ("bearing", (9, INF)),
        ("bearing", (20, 20)),
        ("bearing", (27, INF)),
        ("seal", (10, 10)),
        ("seal", (20, INF)),
    ]
    assert tuple(project.settings.questions.own["seal"]["costs"]) == (800, 5000)
    assert [factor.header for factor in project.settings.factors.factors] == ["Duty"]
    (study,) = project.studies
    shapes = study.cells[0].params["shape"]
    assert (study.runs, shapes.true, shapes.estimates.mean()) == (20, 2, pytest.approx(shapes.mean))


def test_typed_lives_need_no_source(tmp_path):
    save_project(Project(edits=typed(sheet_of(), [0], AGE=["4"]).edits, unit="km"), tmp_path / "typed.bathtub")
    reading, lives = project_lives(load_project(tmp_path / "typed.bathtub"))
    assert (reading, spans(lives), lives.data.unit) == (None, [(4, 4)], "km")


def test_edits_that_fit_no_life_change_nothing_and_are_reported():
    project = replace(project_of(LIVES.replace("300", "301")), edits=excluded(sheet_of(LIVES), 0).edits)
    reading, lives = project_lives(project)
    assert (len(lives), reading.notes[-1].code) == (4, STRAY_EDITS)


def test_a_source_is_never_written_over(tmp_path):
    log = tmp_path / "log.csv"
    log.write_text(LIVES)
    with pytest.raises(InputError, match="never written over"):
        save_project(Project((Source.from_path(log),)), tmp_path / ".." / tmp_path.name / "log.csv")
    assert log.read_text() == LIVES


def test_a_source_that_has_gone_is_looked_for_beside_the_project(tmp_path):
    (tmp_path / "log.csv").write_bytes(b"newer")
    source = Source("log.csv", b"old", True, r"Q:\gone\log.csv")
    assert newer_sources([source], tmp_path) == (Source("log.csv", b"newer", True, str(tmp_path / "log.csv")),)


def test_a_full_disk_leaves_the_old_file_whole(saved, monkeypatch):
    def fail(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(InputError, match="the disk is full"):
        save_project(Project(), saved)
    assert (load_project(saved), list(saved.parent.iterdir())) == (full_project(), [saved])


def test_a_kill_in_the_middle_of_saving_leaves_the_old_file_whole(saved):
    script = (
        "import os, sys, engine.project as p\n"
        "os.fsync = lambda _: os._exit(9)\n"
        "p.save_project(p.Project(), sys.argv[1])"
    )
    assert subprocess.run([sys.executable, "-c", script, saved], cwd=ROOT, timeout=100).returncode == 9
    assert load_project(saved) == full_project()
    save_project(full_project(), saved)
    assert list(saved.parent.iterdir()) == [saved], "The next save must remove what the kill left."


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 3}, "saved by a newer Bathtub"),
        ({"format": "other"}, "not a Bathtub project"),
        ({"sources": 3}, "is damaged"),
        ({"unit": None}, "is damaged"),
        ({"settings": {"confidence": 7}}, "is damaged.*The confidence is 7"),
        ({"settings": {"fixed": {"weibull": {"shape": "2"}}}}, "is damaged"),
        ({"custom_models": ["print(1)"]}, "is damaged.*'print'"),
        ({"members": {"edits/written": b"\xff" * 41}}, "is damaged"),
        ({"members": {"edits/excluded": b"odd"}}, "is damaged"),
        ({"members": {"project.json": "[" * 100_000}}, "is damaged"),
    ],
)
def test_an_unusable_file_gets_a_clear_message(saved, change, message):
    rewrite(saved, **change)
    with pytest.raises(InputError, match=f"plant.bathtub .*{message}"):
        load_project(saved)


def test_what_is_no_project_is_named_as_such(tmp_path):
    (tmp_path / "log.bathtub").write_text(LIVES)
    for name, message in (("log.bathtub", "not a Bathtub project"), ("none", "There is no file"), ("", "not a file")):
        with pytest.raises(InputError, match=message):
            load_project(tmp_path / name)


def test_a_project_past_the_limit_is_neither_opened_nor_saved(saved, monkeypatch):
    monkeypatch.setattr(archive, "MAX_BYTES", 100)
    with pytest.raises(InputError, match="past the limit"):
        load_project(saved)
    with pytest.raises(InputError, match="past the limit"):
        save_project(full_project(), saved)


def test_a_damaged_file_is_refused_or_comes_back_unchanged(saved):
    whole, project, chance, refused = saved.read_bytes(), load_project(saved), random.Random(1), 0
    for _ in range(400):
        place = chance.randrange(len(whole))
        saved.write_bytes(whole[:place] + chance.choice([b"", chance.randbytes(1) + whole[place + 1 :]]))
        try:
            assert load_project(saved) == project
        except InputError:
            refused += 1
    assert refused > 200


def test_a_study_comes_back_with_every_estimate(tmp_path):
    study = simulate("weibull", {"shape": 2, "scale": 9}, (3, 8), 20, censoring=Censoring("time", 5), shares=(0.1,))
    save_project(Project(studies=(study,)), path := tmp_path / "study.bathtub")
    (back,) = load_project(path).studies
    assert (back.design, back.notes, study_as_json(back)) == (study.design, study.notes, study_as_json(study))
    for cell, own in zip(back.cells, study.cells):
        np.testing.assert_array_equal(cell.params["b10"].estimates, own.params["b10"].estimates)
    rewrite(path, {"studies/1": b"\0" * 16})
    with pytest.raises(InputError, match="is damaged"):
        load_project(path)
