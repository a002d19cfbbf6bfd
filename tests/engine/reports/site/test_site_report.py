"""The example site, whose truth is in tests/site_log.py. Its totals are taken again from the file, with pandas."""

import re
from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd
import pytest
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

from engine.analysis.pipeline import analyse
from engine.analysis.site.actions import ranked_actions
from engine.analysis.site.site import Site
from engine.charts.chart import Bars, Rule
from engine.charts.site import pareto_chart, periods_chart
from engine.decisions.questions import Questions
from engine.plant.periods import days_of
from engine.project.examples import find_example
from engine.project.report_options import ReportOptions
from engine.reports.as_json import analysis_as_json
from engine.reports.content import describe_report
from engine.reports.document import Callout
from engine.reports.export import export_report
from engine.reports.site.orders import orders_table
from tests import site_log
from tests.samples import analysis_of

ORDERS = pd.read_csv(site_log.PATH).query("Type == 'Breakdown'")
PART_OF = {text: name.lower() or "unassigned" for name, part in site_log.PARTS.items() for text in part.texts}
COSTS = ORDERS.groupby(ORDERS["Description"].map(PART_OF))["Cost"].sum().sort_values(ascending=False)


@pytest.fixture(scope="module")
def analysis():
    project = find_example("site").project()
    return analyse(replace(project, settings=replace(project.settings, models=("weibull", "lognormal"))))


@pytest.fixture(scope="module")
def site(analysis):
    return Site.of(analysis)


def test_the_generator_gives_the_example():
    assert site_log.PATH.read_text(encoding="utf-8") == site_log.simulated_log()


def test_groups_come_in_order_of_cost_and_not_of_count(analysis, site):
    assert {entry.name.lower(): entry.record.cost for entry in site.entries} == COSTS.to_dict()
    assert [group.name.lower() for group in analysis.worst_first] == COSTS.index.tolist()
    assert pareto_chart(site, "failures").y.categories[0].lower() == "strainer"


def test_the_first_actions_are_the_two_worn_parts_and_the_bad_actor(site):
    seal, impeller, pump, *rest = ranked_actions(site, 9)
    assert [seal.name.lower(), impeller.name.lower(), pump.name] == ["seal", "impeller", site_log.BAD_ACTOR]
    assert seal.deed.startswith("replace at")
    assert seal.saving > impeller.saving > pump.saving > 0
    assert not any(action.saves or action.name == "unassigned" for action in rest)


def test_costs_that_are_only_a_ratio_do_not_sink_the_plans_below_a_bad_actor(analysis):
    project = find_example("site").project()
    questions = replace(project.settings.questions, costs=(1, 6), own={}, horizon=None)
    found = analyse(replace(project, settings=replace(analysis.settings, questions=questions)))
    assert ranked_actions(Site.of(found), 1)[0].name.lower() == "seal"


def test_the_fix_shows_in_the_failures_by_month(site):
    coupling = next(entry for entry in site.entries if entry.name.lower() == site_log.FIXED_PART.lower())
    marks = {type(mark): mark for mark in periods_chart(site, coupling).marks}
    assert marks[Bars].heights.sum() == ORDERS["Description"].str.contains("coupling", case=False).sum()
    assert marks[Rule].x == pytest.approx(days_of(np.datetime64(site_log.FIX_DAY)), abs=120)
    assert re.fullmatch(r"Rate × 0\.[12]\d?", marks[Rule].label)


def test_the_action_on_a_mended_part_tells_of_the_fix(site):
    (action,) = (each for each in ranked_actions(site, 20) if each.name.lower() == site_log.FIXED_PART.lower())
    assert re.search(r"Since about 20\S+ it fails 0\.[12]\d? times as often", action.why)


def test_a_bad_actor_has_as_many_failures_on_its_card_as_in_the_file(site):
    assert site.overview.bad_actors[0].failures == (ORDERS["Equipment"] == site_log.BAD_ACTOR).sum()


def test_the_plants_outlook_is_the_sum_of_its_groups(analysis, site):
    parts = sum(group.outlook.expected for group in analysis.groups)
    assert site.development_of(None).outlook.expected == pytest.approx(parts, rel=0.01)


def test_the_orders_behind_a_bar_are_the_files_own(site):
    table = orders_table(site, "asset", site_log.BAD_ACTOR, period=56)
    rows = [dict(zip(table.headers, row)) for row in table.rows]
    own = ORDERS[(ORDERS["Equipment"] == site_log.BAD_ACTOR) & ORDERS["Date"].str.startswith("2024-09")]
    assert len(own)
    assert [(row["Description"], row["Rows of the file"]) for row in rows if row["Read as"] == "Failure"] == [
        (text, str(place + 2)) for place, text in own["Description"][::-1].items()
    ]


def test_page_one_holds_all_that_the_manager_needs_and_no_group_is_missing(analysis, site, tmp_path):
    export_report(analysis, ReportOptions(), tmp_path / "site.pdf")
    first, second, *rest = (" ".join(page.extract_text().split()) for page in PdfReader(tmp_path / "site.pdf").pages)
    for action in ranked_actions(site, 3):
        assert all(text in first for text in (action.title, action.worth, action.sureness))
    assert all(text in first for text in ("Expect about", "share of the cost", "unassigned"))
    assert "Contents" in second.replace(" ", "")[:80]
    every = next(page for page in rest if "All components" in page)
    assert all(name in every.lower() for name in COSTS.index)
    assert not any("Lognormal" in page for page in rest[: rest.index(every)])
    assert not re.search("burn-in", " ".join(rest), re.IGNORECASE)


def test_the_workbook_has_real_numbers_by_every_label(analysis, tmp_path):
    export_report(analysis, ReportOptions(sections=()), tmp_path / "site.xlsx")
    book = CalamineWorkbook.from_path(tmp_path / "site.xlsx")
    for sheet in ("Components", "Assets", "Failure modes"):
        headers, *rows = book.get_sheet_by_name(sheet).to_python()
        assert sum(row[headers.index("Cost")] for row in rows) == ORDERS["Cost"].sum()
        assert sum(row[headers.index("Down (h)")] for row in rows) == pytest.approx(ORDERS["Downtime (h)"].sum())


def test_json_lists_the_assets_with_the_most_failures_first(analysis):
    plant = analysis_as_json(analysis)["plant"]
    assert [each["failures"] for each in plant["assets"]] == ORDERS["Equipment"].value_counts().tolist()
    assert [each["name"] for each in plant["bad_actors"]] == [site_log.BAD_ACTOR]
    assert plant["actions"][0]["saving"] > 0


def test_a_report_on_one_group_keeps_the_advice_that_fit_gave(analysis):
    for group in analysis.groups:
        opening = describe_report(analysis.only(group.name), ReportOptions(sections=())).sections[0].blocks[0]
        assert isinstance(opening, Callout)
        assert opening.title == group.verdict.headline
        assert group.verdict.action in opening.text or group.plan.sentence in opening.text


@pytest.mark.parametrize("by", ["", "asset"])
@pytest.mark.parametrize(
    "log",
    [
        "Date,Asset,Event\n2024-01-01,A,install\n2024-01-01,B,install\n2024-03-01,A,renewal\n",
        "Hours,Asset,Event\n10,A,failure\n50,A,failure\n30,B,failure\n90,B,end\n70,A,end\n",
        "host,time,event\nA,10,down\nA,12,up\nB,30,down\nB,35,up\nA,50,down\nA,51,up\n",
    ],
    ids=["no failure", "no dates", "no unit"],
)
def test_a_bare_log_still_gets_its_report(log, by, tmp_path):
    export_report(analysis_of(log, by=by, models=("weibull",)), ReportOptions(sections=()), tmp_path / "site.html")
    assert "on 2 assets" in (tmp_path / "site.html").read_text(encoding="utf-8")


def test_the_asset_with_the_most_failures_is_no_action_within_chance_and_one_ruinous_failure_is_told():
    rows = [f"2024-{month:02}-1{asset},P{asset}" for asset in range(6) for month in range(1, 7 + (asset == 0))]
    even = Site.of(analysis_of("\n".join(["Date,Asset", *rows]), models=("weibull",)))
    assert [action.label for action in ranked_actions(even, 5)] == [""]  # the fleet as a whole
    costs = [f"{row},{9000 if place == 2 else 10}" for place, row in enumerate(rows)]
    costly = Site.of(analysis_of("\n".join(["Date,Asset,Cost", *costs]), models=("weibull",)))
    assert next(each.why for each in ranked_actions(costly, 5) if each.name == "P0").endswith("most of it from one.")


def test_an_asset_that_left_is_out_for_every_component_though_the_others_then_failed_less():
    """Gone fails the most until day 300. Its one bearing alone would pass for lucky, once all rates fall."""
    random, rows = np.random.default_rng(0), []
    for asset, part in product(("A", "B", "C", "Gone"), ("Hose", "Bearing")):
        gap = {"Hose": 4, "Bearing": 60}[part] / (2 if asset == "Gone" else 1)
        days = np.cumsum(random.exponential(gap, 400))
        days = days[days < 300] if asset == "Gone" else np.where(days < 300, days, 300 + 8 * (days - 300))
        rows += [
            f"{np.datetime64('2020-01-01') + np.timedelta64(int(day), 'D')},{asset},{part}" for day in days[days < 1200]
        ]
    analysis = analysis_of(
        "\n".join(["Date,Asset,Component", *rows]), by="component", models=("weibull",), questions=Questions(horizon=90)
    )
    site = Site.of(analysis)
    outlooks = [site.development_of(None).outlook, *(group.outlook for group in analysis.groups)]
    assert [[each.asset for each in outlook.left_out] for outlook in outlooks] == [["Gone"]] * 3
    assert "Gone" not in [action.name for action in ranked_actions(site, 5)]
