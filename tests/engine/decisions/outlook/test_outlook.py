import numpy as np
import pytest
from scipy import stats

from engine import InputError
from engine.decisions.outlook.counts import count_quantile

END = "2024-01-01"


@pytest.fixture
def known(told):
    """The outlook of units at these ages, for a Weibull of scale 1,000 that is taken as exact."""

    def known(shape, ages, count=1, **options):
        rows = "".join(f"{age},S,{count},U{number}\n" for number, age in enumerate(ages))
        fix = {"weibull": {"shape": shape, "scale": 1000}}
        return told(f"age,status,count,asset\n500,F,1,X\n950,F,1,Y\n{rows}", fix=fix, **options)["groups"][0]["outlook"]

    return known


@pytest.mark.parametrize(
    "law", [stats.poisson(0.02), stats.poisson(37), stats.nbinom(3, 0.1), stats.binom(10, 0.3), stats.poisson(2e6)]
)
def test_a_count_has_the_quantiles_of_the_law_with_its_moments(law):
    shares = [0.025, 0.5, 0.95, 0.999]
    assert count_quantile(law.mean(), law.var(), shares) == pytest.approx(law.ppf(shares), rel=1e-6)


def test_a_cohort_that_cannot_fail_twice_fails_binomially(known):
    outlook, chance = known(6, [900], 10, horizon=100, confidence=0.9), 1 - np.exp(0.9**6 - 1)
    assert (outlook["expected"], outlook["first_failures"]) == pytest.approx((10 * chance,) * 2, rel=1e-3)
    assert tuple(outlook["interval"]) == stats.binom(10, chance).interval(0.9)


@pytest.mark.parametrize("horizon", [300, 20_000, 1e7])
def test_spares_for_a_constant_hazard_are_poisson(known, horizon):
    outlook, mean = known(1, [1, 500, 900], 10, horizon=horizon, lead_time=horizon / 3), 30 * horizon / 1000
    assert outlook["expected"] == pytest.approx(mean, rel=0.01)
    assert outlook["spares"] == pytest.approx(stats.poisson(mean / 3).ppf(0.95), rel=0.01)
    assert sum(period["expected"] for period in outlook["periods"]) == pytest.approx(outlook["expected"])


def test_a_rare_failure_in_a_huge_fleet_is_counted(known):
    assert known(2, [10], 10**6, horizon=5)["expected"] == pytest.approx(1e6 * (0.015**2 - 0.01**2), rel=1e-3)


@pytest.mark.parametrize("shape", [0.5, 3])
def test_spares_agree_with_following_every_unit(known, shape):
    rng, ages = np.random.default_rng(0), np.array([1, 300, 900, 1500.0])
    first = 1000 * ((ages / 1000) ** shape + rng.exponential(size=(20_000, 4))) ** (1 / shape) - ages
    times = np.cumsum([first, *1000 * rng.weibull(shape, (30, 20_000, 4))], axis=0)
    totals, outlook = (times <= 2000).sum(axis=(0, 2)), known(shape, ages, horizon=2000, service_level=0.9)
    assert outlook["expected"] == pytest.approx(totals.mean(), rel=0.03)
    assert outlook["spares"] == pytest.approx(np.quantile(totals, 0.9), abs=1)


def test_the_units_most_at_risk_come_first(known):
    assert [each["name"] for each in known(2, [10, 900, 400], horizon=50)["assets"]] == ["U1", "U2", "U0"]
    assert known(0.5, [10, 900, 400], horizon=50)["assets"][0]["name"] == "U0"


def test_few_failures_widen_the_interval_and_the_seed_fixes_it(told):
    text = "age,status,count\n" + "".join(f"{age},F,1\n" for age in (90, 300, 410, 620, 700)) + "800,S,1000\n"
    outlook, again = (told(text, horizon=8000)["groups"][0]["outlook"] for _ in range(2))
    assert outlook == again
    assert outlook["interval"][1] > stats.poisson(outlook["expected"]).ppf(0.999)


def test_a_rate_that_has_moved_is_followed_and_the_test_on_the_past_is_shown(told, log_of, events_of):
    quiet, busy = events_of(1, [200] * 10), events_of(1, [25] * 10, seed=1)
    events = quiet + [event for event in busy if event[0] > 1000]
    outlook = told(log_of(events), until=END, horizon=90)["groups"][0]["outlook"]
    assert outlook["expected"] == pytest.approx(10 * 90 * (1 / 200 + 1 / 25), rel=0.25)  # the whole log's rate gives 16
    last = outlook["backtest"]["tests"][-1]
    assert np.datetime64(last["date"]) - np.timedelta64(round(last["start"]), "D") == np.datetime64(outlook["as_of"])
    assert last["actual"] == sum(day > 1461 + last["start"] for day, _, _ in events)


def test_records_that_each_end_at_a_failure_do_not_inflate_the_outlook_on_a_meter(told):
    ages = np.cumsum(np.random.default_rng(0).exponential(1000, (30, 8)), axis=1)
    rows = (f"U{unit},{age:.0f},failure" for unit, own in enumerate(ages) for age in own)
    outlook = told("asset,age,event\n" + "\n".join(rows), until="last", horizon=1000)["groups"][0]["outlook"]
    assert outlook["expected"] == pytest.approx(30, rel=0.3)
    assert outlook["interval"][1] < 60


def test_planned_renewals_go_on_and_take_spares(told, log_of, events_of):
    events = events_of(3, [250] * 48, minimal=True, overhaul=200, seed=1)
    outlook = told(log_of(events), until=END, horizon=400)["groups"][0]["outlook"]
    assert outlook["planned"] == pytest.approx(96, rel=0.05)
    assert outlook["expected"] == pytest.approx(96 * 0.8**3, rel=0.3)
    assert outlook["spares"] > outlook["planned"] + outlook["expected"]


@pytest.fixture(scope="module")
def with_retired(log_of, events_of):
    """P0 and P1 fall silent years before the end. P3 is the busiest, and its last record is a failure."""
    gone = {"P0": 300, "P1": 700}
    events = [each for each in events_of(1, [20, 20, 20, 8]) if each[0] < gone.get(each[1], 1440)]
    return log_of([*events, (1450, "P3", "failure"), (1460, "P2", "failure")])


@pytest.mark.parametrize("until", ["last", "2023-12-31"])
def test_only_assets_in_service_count_each_at_its_age_on_one_day(told, with_retired, until):
    (group,) = told(with_retired, until=until, horizon=90)["groups"]
    outlook = group["outlook"]
    assert [(each["name"], round(each["age"]) // 2) for each in outlook["assets"]] == [("P3", 5), ("P2", 0)]
    assert [each["asset"] for each in outlook["left_out"]] == ["P0", "P1"]
    assert outlook["as_of"] == "2023-12-31"
    assert outlook["expected"] == pytest.approx(90 / 20 + 90 / 8, rel=0.3)
    assert group["fits"][0]["forecast"]["running"] == 2


def test_the_user_chooses_the_assets_and_the_day(told, with_retired):
    asked = {"until": "last", "horizon": 90, "in_service": ["p1"], "out_of_service": ["P3"], "as_of": "2024-01-30"}
    outlook = told(with_retired, **asked)["groups"][0]["outlook"]
    ages = {each["name"]: each["age"] for each in outlook["assets"]}
    assert (ages.keys(), ages["P2"], outlook["as_of"]) == ({"P1", "P2"}, pytest.approx(30), "2024-01-30")
    with pytest.raises(InputError, match="no asset 'P9'"):
        told(with_retired, horizon=90, out_of_service=["P9"])


@pytest.mark.parametrize("ending", [{"until": "last"}, {}])
def test_a_stray_late_record_does_not_retire_the_busiest_asset(told, log_of, events_of, ending):
    events = [each for each in events_of(1, [8, 8, 3], days=1096) if each[0] < 400 or each[1] != "P0"]
    (group,) = told(log_of([*events, (1450, "P1", "failure")]), horizon=90, **ending)["groups"]
    outlook, last = group["outlook"], max(events)[0]
    assert [each["name"] for each in outlook["assets"]] == ["P2", "P1"]
    assert outlook["assets"][1]["age"] == pytest.approx(last - max(e[0] for e in events if e[1] == "P1"), abs=0.01)
    assert outlook["expected"] == pytest.approx(90 / 8 + 90 / 3, rel=0.2)
    assert "log-stops" in [note["code"] for note in outlook["notes"]]
    assert "change" not in group
    assert not any("as retired" in note["text"] for note in group["notes"] if note["code"] == "silent-allowed")
