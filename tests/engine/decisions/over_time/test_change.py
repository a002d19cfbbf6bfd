from datetime import date, timedelta

import numpy as np
import pytest
from scipy import stats

from engine import InputError
from engine.analysis.site.site import Site
from engine.decisions.over_time.change import ratio_bounds
from tests.samples import analysis_of

END = "2024-01-01"


def codes(change):
    return {note["code"] for note in change["notes"]}


@pytest.fixture(scope="module")
def fixed(events_of):
    """From day 731, 2022-01-01, the rate is a quarter."""
    before, after = events_of(1, [50] * 6), events_of(1, [200] * 6, seed=1)
    return [each for each in before if each[0] < 731] + [each for each in after if each[0] >= 731]


@pytest.mark.parametrize(("before", "after"), [(25, 5), (7, 0), (0, 3)])
def test_the_bounds_are_the_exact_binomial_ones(before, after):
    shares = np.array(stats.binomtest(after, before + after).proportion_ci(0.9))
    with np.errstate(divide="ignore"):
        assert ratio_bounds(before, after, 0.4, 0.9) == pytest.approx(shares / (1 - shares) * 0.4 / 0.6)


def test_a_given_date_compares_failures_over_the_time_in_service(told, log_of, fixed):
    late = [(1096, "New", "install"), (1200, "New", "failure"), (1450, "New", "failure")]
    change = told(log_of(fixed + late), until="2023-12-31 23:59", change="2022-01-01")["groups"][0]["change"]
    before, after = (sum(what == "failure" and (day > 731) == side for day, _, what in fixed + late) for side in (0, 1))
    assert change["ratio"] == pytest.approx(after / (6 * 730 + 365) / (before / (6 * 731)), rel=1e-4)
    assert change["bounds"][0] < 0.25 < change["bounds"][1] < 1
    assert "has fallen" in change["sentence"]
    assert codes(change) == {"change-after-bad-spell"}


def test_a_step_is_found_without_a_date(told, log_of, fixed):
    change = told(log_of(fixed), until=END)["groups"][0]["change"]
    assert change["found"]
    assert "2021-10" < change["date"] < "2022-04"


def test_a_plan_that_rests_on_the_time_before_a_fix_says_so(told, log_of, fixed):
    notes = told(log_of(fixed), until=END, costs=(1, 5))["groups"][0]["plan"]["notes"]
    (note,) = (each for each in notes if each["code"] == "plan-across-change")
    assert "too high for today" in note["text"]
    assert "--since 2021-10" < note["cures"][0]["flag"] < "--since 2022-04"


def test_scrapping_the_worst_asset_is_no_step_in_the_rate(told, log_of, events_of):
    worst = [(day, "Worst", what) for day, _, what in events_of(1, [4], days=700, seed=1)]
    text = log_of([*events_of(1, [100] * 8), *worst, (700, "Worst", "scrapped")])
    assert "change" not in told(text, until=END)["groups"][0]


def test_assets_that_are_quiet_since_a_fix_stay_in_service(told, log_of, fixed):
    assert told(log_of(fixed), until=END, horizon=90)["groups"][0]["outlook"]["positions"] == 6


@pytest.mark.parametrize(
    ("shape", "scale", "minimal"), [(1, 100, False), (2.5, 500, True), (5, 500, False), (0.5, 40, False)]
)
def test_no_step_is_found_in_chance_a_trend_a_new_fleet_or_clusters(told, log_of, events_of, shape, scale, minimal):
    assert "change" not in told(log_of(events_of(shape, [scale] * 20, minimal=minimal)), until=END)["groups"][0]


def test_a_trend_and_clusters_are_warned_of(told, log_of, events_of):
    ageing = log_of(events_of(3, [400] * 6, minimal=True))
    bursts = [
        (day + lag, name, what)
        for day, name, what in events_of(1, [150] * 2, seed=3)[1:]
        if what == "failure"
        for lag in range(6)
    ]
    assert "change-trend" in codes(told(ageing, until=END, change="2022-01-01")["groups"][0]["change"])
    assert "change-clusters" in codes(told(log_of(bursts), until=END, change="2022-01-01")["groups"][0]["change"])


@pytest.mark.parametrize(
    ("change", "why"), [("2030-01-01", "nothing to compare"), ("500", "as a date"), ("3/4/22", "year first")]
)
def test_a_change_that_cannot_be_judged_is_refused(told, log_of, fixed, change, why):
    with pytest.raises(InputError, match=why):
        told(log_of(fixed), change=change)


def test_the_silence_of_retired_assets_is_no_fall_in_the_rate(told, log_of, events_of):
    events = [each for each in events_of(1, [15] * 6) if each[0] < 700 or each[1] == "P0"]
    assert "change" not in told(log_of(events), until=END)["groups"][0]


def test_failures_that_begin_out_of_nothing_may_only_have_begun_to_be_recorded(told, log_of, events_of):
    events = [each for each in events_of(1, [30] * 6) if each[0] > 500 or each[2] == "install"]
    change = told(log_of(events), until=END, change="2021-05-01")["groups"][0]["change"]
    assert change["ratio"] is None
    assert "change-from-none" in codes(change)


def test_components_that_enter_the_log_as_they_first_fail_make_no_step():
    """Every rate is steady. The hoses are seen from the start, and the rare parts only from about day 700."""
    random, rows = np.random.default_rng(0), []
    for asset in "ABC":
        days = {"Hose": np.cumsum(random.exponential(5, 400))}
        days |= {f"Part {n}": 700 + n + np.append(0, np.cumsum(random.exponential(900, 9))) for n in range(4)}
        for part, own in days.items():
            rows += [f"{date(2020, 1, 1) + timedelta(day)},{asset},{part}" for day in own[own < 1400].tolist()]
    analysis = analysis_of("\n".join(["Date,Asset,Component", *rows]), by="asset", models=("weibull",))
    assert Site.of(analysis).development_of(None).change is None
    assert [group.change for group in analysis.groups] == [None] * 3
