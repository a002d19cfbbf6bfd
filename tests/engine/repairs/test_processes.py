"""Processes, against scipy's optimiser on a likelihood that is written out event by event."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from engine.analysis.pipeline import analyse
from engine.models.distribution import distribution
from engine.project.project import project_lives
from engine.repairs.process import Process
from engine.repairs.repair import starting_ages
from engine.repairs.runs import Runs
from engine.repairs.weighing.checking import course
from engine.reports.process_tables import process_estimates, processes_json
from tests.editing import excluded, sheet_of
from tests.plants import Plant, events_of, found_in, project_of, weibull

DAYS = 900
CHAIN = "asset,age,event\nA,10,failure\nA,30,failure\nA,60,overhaul\nA,100,failure\nA,150,failure\nA,210,end\n"


@pytest.fixture(scope="module")
def assets():
    plant, random = Plant((), weibull(3, 190), left=0.4, unlike=1.0, overhaul=500), np.random.default_rng(5)
    return [[*events_of(plant, DAYS, random)[0][1:], (DAYS, "end")] for _ in range(8)]


@pytest.fixture(scope="module")
def processes(assets):
    rows = (f"P{number},{float(day)!r},{event}\n" for number, events in enumerate(assets) for day, event in events)
    return processes_json(found_in("asset,age,event\n" + "".join(rows), settings={"bounds": "auto"}))


def loglik(assets, shape, scale, after, spread=0.0):
    """`after` gives the virtual age after a run from v of length x. The multiplier is integrated numerically."""
    total = 0.0
    for events in assets:
        age = before = expected = failures = 0.0
        for day, event in events:
            run, before = day - before, day
            expected += ((age + run) / scale) ** shape - (age / scale) ** shape
            if event == "failure":
                total, failures = total + math.log(shape / scale * ((age + run) / scale) ** (shape - 1)), failures + 1
            age = after(age, run) if event == "failure" else 0.0
        if spread:
            own = np.linspace(1e-9, 12, 3000)
            logs = stats.gamma.logpdf(own, 1 / spread, scale=spread) + failures * np.log(own) - own * expected
            total += logs.max() + math.log(integrate.simpson(np.exp(logs - logs.max()), x=own))
        else:
            total -= expected
    return total


def highest(function, start, most=np.inf):
    limits = [(None, None), (None, None), (None, np.log(most))][: len(start)]
    found = optimize.minimize(lambda p: -function(*np.exp(p)), np.log(start), method="Nelder-Mead", bounds=limits)
    return -found.fun, np.exp(found.x)


AFTER = {
    "renewal": lambda q: lambda v, x: 0.0,
    "power_law": lambda q: lambda v, x: v + x,
    "kijima1": lambda q: lambda v, x: v + q * x,
    "kijima2": lambda q: lambda v, x: q * (v + x),
}


@pytest.mark.parametrize("name", ["renewal", "power_law", "renewal_unlike", "power_law_unlike", "kijima1", "kijima2"])
def test_each_process_reaches_the_optimum_of_a_direct_search(assets, processes, name):
    def direct(shape, scale, extra=0.0):
        after = AFTER[name.removesuffix("_unlike")](extra)
        return loglik(assets, shape, scale, after, extra if name.endswith("unlike") else 0.0)

    extra = "spread" if name.endswith("unlike") else "q" if name.startswith("kijima") else None
    top, best = highest(direct, [1.5, 150, 0.3][: 3 if extra else 2], 1 if extra == "q" else np.inf)
    found = processes[name]
    is_inside = extra != "q" or best[2] < 0.999
    assert (found["status"], found["loglik"]) == ("ok" if is_inside else "boundary", pytest.approx(top, abs=2e-3))
    assert [found["params"][each] for each in ("shape", "scale", extra) if each] == pytest.approx(best, rel=0.02)


def test_a_constant_rate_is_the_failures_over_the_time(assets, processes):
    failures = sum(event == "failure" for events in assets for _, event in events)
    assert processes["constant"]["params"]["scale"] == pytest.approx(len(assets) * DAYS / failures)
    assert processes["constant"]["loglik"] == pytest.approx(failures * (math.log(failures / len(assets) / DAYS) - 1))


def test_the_bounds_on_q_are_where_its_profile_has_fallen_far_enough(assets, processes):
    found = processes["kijima1"]
    for q in (end for end in found["bounds"]["params"]["q"] if 0 < end < 1):
        top, _ = highest(lambda shape, scale, q=q: loglik(assets, shape, scale, AFTER["kijima1"](q)), [1.5, 150])
        assert found["loglik"] - top == pytest.approx(stats.chi2.ppf(0.95, 1) / 2, abs=0.03)
    assert found["bounds"]["params"]["q"][0] > 0


def test_one_asset_has_no_spread_and_too_few_events_no_estimate():
    found = processes_json(found_in(CHAIN))
    assert (found["constant_unlike"]["status"], found["constant_unlike"]["params"]["spread"]) == ("boundary", 0)
    found = processes_json(found_in("asset,age,event\nA,10,failure\nA,50,end\nB,70,end\n"))
    assert (found["constant"]["params"]["scale"], found["kijima1"]["status"]) == (pytest.approx(120), "no-estimate")


@pytest.mark.parametrize(
    ("repair", "q", "ages"),
    [
        ("minimal", 1, [0, 10, 30, 0, 40, 90]),
        ("kijima1", 0.5, [0, 5, 15, 0, 20, 45]),
        ("kijima2", 0.5, [0, 5, 12.5, 0, 20, 35]),
    ],
)
def test_wear_carries_over_a_repair_and_not_over_an_overhaul(repair, q, ages):
    reading, lives = project_lives(project_of(CHAIN))
    assert starting_ages(repair, q, Runs.of(lives, reading.history)) == pytest.approx(ages)


@pytest.mark.parametrize(
    ("out", "ages"), [((1,), [0, 30, 0, 40, 90]), ((0,), [10, 30, 0, 40, 90]), ((2, 3), [0, 10, 40, 90])]
)
def test_a_life_that_is_left_out_still_wore_the_asset(out, ages):
    project = replace(project_of(CHAIN), edits=excluded(sheet_of(CHAIN), *out).edits)
    reading, lives = project_lives(project)
    assert starting_ages("minimal", 1, Runs.of(lives, reading.history)) == pytest.approx(ages)


def test_a_fixed_shape_is_the_finding_and_keeps_its_own_bounds():
    findings = found_in(CHAIN, settings={"fixed": {"weibull": {"shape": 3.0}}, "bounds": "auto"})
    assert findings.finding.headline.startswith("As assumed: wear-out")
    ((_, scale, low, high, _),) = process_estimates(findings, findings.process).rows
    assert scale.value == pytest.approx((sum(np.array([10, 20, 30, 40, 50, 60]) ** 3) / 4) ** (1 / 3), rel=1e-4)
    assert high.value / low.value == pytest.approx(math.exp(2 * 1.96 / 3 / 2), rel=1e-3)


def test_an_exclusion_reaches_the_processes():
    project = replace(project_of(CHAIN), edits=excluded(sheet_of(CHAIN), 1).edits)
    assert processes_json(analyse(project).groups[0])["constant"]["params"]["scale"] == pytest.approx(190 / 3)


def test_a_ticked_model_is_tried_as_the_hazard(assets):
    rows = (f"P{number},{day},{event}\n" for number, events in enumerate(assets) for day, event in events)
    found = processes_json(found_in("asset,age,event\n" + "".join(rows), models=("gamma",)))
    assert any(name.endswith("_unlike:gamma") and each["status"] == "ok" for name, each in found.items())


def test_a_power_law_expects_its_cumulative_hazard():
    reading, lives = project_lives(project_of(CHAIN.replace("overhaul", "failure")))
    process = Process(distribution("weibull", {"shape": 2, "scale": 100}), "minimal", 1.0)
    found = course(process, Runs.of(lives, reading.history), 8)
    assert found.expected == pytest.approx((found.times / 100) ** 2)
    assert found.observed.tolist() == [0, 2, 3, 3, 4, 5, 5, 5]
