"""The expected figures are worked out on paper from the rows."""

from datetime import date, timedelta

import numpy as np
import pytest

from engine.plant.burden import measure_of
from engine.plant.costs import suggested_costs, usual_ratio
from engine.plant.periods import periods_of

HUNDRED_DAYS = {"since": "2024-01-01", "until": "2024-04-10"}
LOG = (
    "Date,Asset,Component,Failure mode,Event,Downtime (h),Cost"
    "|2024-01-11 06:00,Mill,Seal,Leak,failure,12,900"
    "|2024-01-21 06:00,Mill,Gear,Wear,failure,36,"
    "|2024-02-10 06:00,Mill,Seal,,renewal,24,150"
    "|2024-03-01 06:00,Mill,Seal,Leak,failure,24,300"
    "|2024-01-31 06:00,Fan,Gear,Wear,failure,48,8000"
)


def figures(record, *names):
    return pytest.approx([getattr(record, name) for name in names])


def named(overview, label):
    return {record.name: record for record in overview.records[label]}


def test_an_asset_counts_its_time_once_however_many_components_it_has(overview):
    mill, fan = overview(LOG, **HUNDRED_DAYS).records["asset"]
    assert figures(mill, "failures", "downtime", "cost", "planned", "planned_cost") == [3, 3, 1200, 1, 150]
    assert figures(mill, "worst_cost", "worst_downtime") == [900, 1.5]
    assert figures(mill, "operating_time", "mtbf", "mttr", "availability") == [96, 32, 1, 0.96]
    assert figures(fan, "failures", "mtbf", "mttr", "availability") == [1, 98, 2, 0.98]


def test_components_and_modes_add_up_to_the_whole(overview):
    found = overview(LOG, **HUNDRED_DAYS)
    assert figures(named(found, "component")["Gear"], "failures", "cost", "mtbf") == [2, 8000, 196.5 / 2]
    assert figures(named(found, "mode")["Leak"], "failures", "cost", "mtbf") == [2, 1200, 198.5 / 2]
    for records in found.records.values():
        assert sum(record.failures for record in records) == found.whole.failures == 4
        assert sum(record.downtime for record in records) == pytest.approx(5)
    assert found.unknown == {"cost": 1, "downtime": 0}


def test_the_failure_that_opens_observation_is_counted_but_ends_no_time_between_failures(overview):
    found = overview(
        "Date,Asset,Part|2024-01-01,A,x|2024-01-11,A,y|2024-01-31,A,x|2024-01-31,B,x", until="2024-01-31 00:00"
    )
    assets = named(found, "asset")
    assert figures(assets["A"], "failures", "mtbf") == [3, 15]
    assert (assets["B"].failures, assets["B"].mtbf) == (1, None)
    assert (found.whole.downtime, found.whole.cost, found.whole.availability) == (None, None, None)


def test_stops_that_overlap_take_an_asset_down_once(overview):
    log = "Failed,Restored,Asset,Component|2024-02-01 06:00,2024-02-05 06:00,A,x|2024-02-03 06:00,2024-02-06 06:00,A,y"
    assert figures(overview(log, **HUNDRED_DAYS).whole, "operating_time", "availability") == [95, 0.95]


def test_a_meter_stands_still_while_its_asset_is_down(overview):
    log = "Date,Asset,Hour meter,Downtime (h)|2024-01-01,A,1000,24|2024-01-06,A,1050,24|2024-01-11,A,1120,24"
    found = overview(log, clock="meter")
    assert figures(found.whole, "mtbf", "mttr") == [60, 24]
    assert found.whole.availability == pytest.approx(0.8, abs=0.08)  # the last day may count as watched, or not


def log_of(days_by_asset):
    rows = (
        f"{date(2020, 1, 1) + timedelta(int(day))},{asset}" for asset, days in days_by_asset.items() for day in days
    )
    return "Date,Asset|" + "|".join(rows)


def test_a_trend_is_named_only_beyond_chance(overview):
    even = np.linspace(0.02, 0.98, 30)
    log = log_of({"Worse": 1000 * even**0.4, "Same": 1000 * even, "Better": 1000 * even**2.2, "Few": [5, 900]})
    trends = {r.name: r.trend for r in overview(log, since="2020-01-01", until="2022-09-27").records["asset"]}
    assert trends == {"Worse": "rising", "Same": "steady", "Better": "falling", "Few": None}


def test_a_bad_actor_is_named_with_what_fails_on_it(overview):
    days = [date(2020, 1, 1) + timedelta(day) for day in range(10, 1000, 25)]
    rows = [f"{day},P{n},{part}" for n in range(9) for part in ("Seal", "Gear") for day in days[n % 8 :: 8]]
    log = "|".join(["Date,Asset,Component", *rows, *(f"{day + timedelta(3)},P4,Gear" for day in days)])
    (bad,) = overview(log, since="2020-01-01").bad_actors
    assert (bad.name, bad.failures, bad.mostly) == ("P4", 50, (("Gear", 45),))
    assert bad.expected == pytest.approx(130 / 9)
    assert 2 < bad.ratio < 50 / bad.expected


def test_bursts_of_follow_up_orders_make_no_bad_actor(overview):
    random = np.random.default_rng(1)
    starts = {f"P{n}": random.uniform(0, 3000, random.poisson(6)) for n in range(30)}
    assert not overview(log_of({n: np.add.outer(s, range(5)).ravel() for n, s in starts.items()})).bad_actors


def test_groups_are_ranked_by_cost_only_where_most_failures_have_one(history_of):
    assert measure_of(history_of(LOG)) == "cost"
    assert measure_of(history_of(LOG.replace(",900", ",").replace(",300", ",0"))) == "downtime"


def test_costs_are_suggested_from_those_that_are_known(overview):
    found = overview(LOG, **HUNDRED_DAYS)
    parts = named(found, "component")
    ratio = usual_ratio(parts.values())
    assert suggested_costs(parts["Seal"], ratio).pair == (150, 600)
    assert suggested_costs(parts["Gear"], ratio).pair == (2000, 8000)


def test_periods_follow_the_calendar(history_of):
    periods = periods_of(history_of("Date,Asset|2023-01-31,A|2023-02-01,A|2023-02-28,A|2023-08-15,A"))
    assert (periods.name, np.diff(periods.edges)[:3].tolist()) == ("month", [31, 28, 31])
    assert periods.of_event.tolist() == [0, 1, 1, 7]


def test_an_asset_whose_records_stop_shows_no_falling_trend_and_flatters_no_fleet(overview):
    found = overview(log_of({"Gone": range(0, 600, 10), "A": range(0, 3000, 10), "B": range(5, 3000, 10)}))
    assert {record.trend for record in found.records["asset"]} == {"steady"}
    assert not found.bad_actors


def test_a_clock_without_dates_that_runs_on_during_repairs_gives_the_operating_time(overview):
    found = overview("Asset,Time,Event|A,0,install|A,40,down|A,45,up|A,80,down|A,85,up|A,100,end")
    assert figures(found.whole, "mtbf", "mttr", "availability") == [45, 5, 0.9]


def test_a_component_that_first_fails_late_was_watched_with_its_asset(overview):
    log = "Date,Asset,Component|2024-01-01,A,Boom|2024-02-10,A,Boom|2024-03-31,A,Sleeve|2024-04-10,A,Sleeve"
    parts = named(overview(log), "component")
    assert [parts[name].mtbf for name in ("Boom", "Sleeve")] == pytest.approx([100, 50])
