"""The numbers are read back out of each format."""

import html
import json
import re
from dataclasses import replace

import pytest
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

from engine.decisions.questions import Questions
from engine.project.report_options import ReportOptions
from engine.reports.content import describe_report
from engine.reports.export import export_report
from tests.samples import BASE, analysis_of

OPTIONS = ReportOptions("Feed pumps", "North works", "Reliability team", "Check the seals.")
FIGURES = ("1.63", "2,193", "-43.30", "0.6729", "3.116")  # shape, scale, log-likelihood, and the shape's bounds
HOSTILE = ("=1+1", "<b>Pump</b> #strong[x] $y$", "Насос Kühler")


@pytest.fixture(scope="module")
def analysis():
    found = analysis_of(BASE + "oops,F\n", models=("weibull",), bands=True, questions=Questions(costs=(1, 50)))
    group = found.groups[0]
    return replace(found, groups=(group.including(group.advice_steps(runs=39)[0]()),))


def exported(analysis, path, options=OPTIONS):
    export_report(analysis, options, path)
    return path


def pages_of(path):
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


def text_of(path):
    return html.unescape(re.sub(r"<[^>]*>", " ", path.read_text(encoding="utf-8")))


def sheet(path, name):
    headers, *rows = CalamineWorkbook.from_path(path).get_sheet_by_name(name).to_python()
    return [dict(zip(headers, row)) for row in rows]


def test_the_pdf_has_a_first_page_for_the_manager_and_the_rest_for_the_engineer(analysis, tmp_path):
    path = exported(analysis, tmp_path / "report.pdf")
    first, *rest = pages_of(path)
    for said in ("Feed pumps", "North works", "Reliability team", "Check the seals.", "Cannot tell yet", "row 10"):
        assert said in first
    rest = " ".join(rest)
    assert all(figure in rest for figure in (*FIGURES, "likelihood-ratio", "Seed"))
    assert analysis.sources[0].checksum in rest.replace(" ", "")
    assert not any(page.images for page in PdfReader(path).pages)  # the plots are vectors


def test_the_web_page_has_the_same_numbers_and_needs_no_other_file(analysis, tmp_path):
    path = exported(analysis, tmp_path / "report.html")
    assert all(figure in text_of(path) for figure in FIGURES)
    assert not re.search(r'(src|href)="(?!data:|#)', path.read_text(encoding="utf-8"))


def test_the_workbook_holds_real_numbers(analysis, tmp_path):
    path = exported(analysis, tmp_path / "report.xlsx")
    shape = sheet(path, "Parameters")[0]
    assert [shape[name] for name in ("Estimate", "Lower", "Upper")] == pytest.approx(
        [1.62987, 0.6729, 3.1162], rel=1e-4
    )
    assert sheet(path, "Ranking")[0]["Log-likelihood"] == pytest.approx(-43.29846)
    assert sheet(path, "Curves")[-1]["Reliability"] == pytest.approx(0.29002, rel=1e-4)  # exp(−(2500/η)^β)
    assert [life["lower"] for life in sheet(path, "Lives")][:3] == [410, 780, 900]
    assert sheet(path, "Ledger")[-1]["fate"] == "left out"


def test_json_is_the_analysis(analysis, tmp_path):
    group = json.loads(exported(analysis, tmp_path / "report.json").read_text(encoding="utf-8"))["groups"][0]
    answer = next(each for each in group["decisions"] if each["topic"] == "replacement")
    assert answer["quantities"]["age"]["value"] == group["plan"]["age"]
    assert group["fits"][0]["params"]["scale"] == pytest.approx(2193.32, rel=1e-5)


def test_sections_can_be_left_out_but_not_the_warnings(analysis):
    report = describe_report(analysis, replace(OPTIONS, sections=("ranking",)))
    assert [section.title for section in report.sections] == ["", "Ranking", "Warnings and assumptions"]
    assert any("Only 5 failures" in point for point in report.sections[-1].blocks[0].points)


def test_groups_get_an_overview_and_a_section_each_and_their_names_stay_text(tmp_path):
    text = "time,asset\n" + "".join(
        f'{age * n},"{name}"\n' for n, name in enumerate(HOSTILE, 1) for age in (3, 5, 9, 14)
    )
    analysis = analysis_of(text + "7,Lonely\n", by="asset", models=("weibull",), bands=True)
    options = replace(OPTIONS, sections=("ranking",))
    titles = [section.title for section in describe_report(analysis, options).sections]
    assert titles[1] == "Overview"
    assert set(titles[2 : titles.index("Do the groups differ?")]) == set(HOSTILE)
    pdf = " ".join(pages_of(exported(analysis, tmp_path / "report.pdf", options)))
    page = text_of(exported(analysis, tmp_path / "report.html", options))
    overview = sheet(exported(analysis, tmp_path / "report.xlsx", options), "Groups")
    assert all(name in pdf and name in page for name in HOSTILE)
    assert {row["Asset"] for row in overview} >= set(HOSTILE)
    assert "Too small to fit" in pdf
