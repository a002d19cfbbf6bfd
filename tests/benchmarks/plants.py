"""How often the finding is sure and right, or sure and wrong, on simulated plants; and what a finding costs.

python -m tests.benchmarks.plants [--runs 20] [--seed 0] [PLANT ...] prints each plant by itself.
"""

import argparse
import time
from dataclasses import replace

import numpy as np

from engine.analysis.fits.assessing import assess_each
from engine.analysis.pipeline import analyse
from engine.fitting.options import DEFAULT_MODELS
from tests.plants import Plant, either, last_day, log_text, lognormal, project_of, table_text, weibull

SIZES = {"small": (7, 1400), "large": (28, 2100)}  # assets and days; a table has three rows for each asset
RANDOM, WEAR = Plant(("random",), weibull(1, 300)), Plant(("wear-out",), weibull(2.2, 380))
AGEING, EARLY = Plant(("ageing",), weibull(2.3, 850), left=1), Plant(("early",), weibull(0.6, 220))
TUB = Plant(("bathtub", "wear-out"), either(weibull(0.5, 1800), weibull(4.5, 480)))
MESSY = {"unlike": 0.7, "follow_ups": 0.25, "retired": 0.2, "whole_days": True}
LOGS = {
    "random": RANDOM,
    "random, busy, in whole days": Plant(("random",), weibull(1, 25), whole_days=True, unlike=0.5),
    "random, overhauled for nothing": replace(RANDOM, overhaul=365),
    "random, every trouble": Plant(("random",), weibull(1, 180), **MESSY),
    "early": EARLY,
    "early, unlike": replace(EARLY, unlike=0.7),
    "wear": WEAR,
    "wear, replaced on time": replace(WEAR, overhaul=420),
    "wear, slow follow-ups": replace(WEAR, follow_ups=0.3, lag=2.5),
    "wear, every trouble": replace(WEAR, **MESSY),
    "lognormal wear, retired": Plant(("wear-out", "hump"), lognormal(0.5, 280), retired=0.25),
    "bathtub, unlike": replace(TUB, unlike=0.7),
    "ageing, of unknown age": Plant(("ageing",), weibull(3, 1500), left=1, old=2500),
    "ageing, partly renewed": Plant(("ageing",), weibull(2.6, 520), left=0.4, unlike=0.4),
    "ageing, every trouble": replace(AGEING, overhaul=1200, **MESSY | {"unlike": 0.4}),
    "improving": Plant(("improving",), weibull(0.6, 90), left=1),
}
TABLES = {"lives, random": RANDOM, "lives, early": EARLY, "lives, wear": WEAR, "lives, bathtub": TUB}


def trials(name, size, runs, seed, **settings):
    """The findings on `runs` plants of one kind, with the usual models."""
    assets, days = SIZES[size]
    for run in range(runs):
        random = np.random.default_rng([seed, run, assets, *name.encode()])
        if name in TABLES:
            text, reading = table_text(TABLES[name], 3 * assets, 900, random), {}
        else:
            text, reading = log_text(LOGS[name], assets, days, random), {"until": last_day(days)}
        yield analyse(project_of(text, DEFAULT_MODELS, settings, **reading)).groups[0]


def score(name, size, runs, seed):
    """The shares that are sure and right, and sure and wrong."""
    true = (LOGS | TABLES)[name].true
    sure = [each.finding.pattern in true for each in trials(name, size, runs, seed) if each.finding.sure]
    return sum(sure) / runs, sure.count(False) / runs


def cost(plant, failures=300):
    """Of the finding, over that of the ten usual fits to the same lives."""
    for assets in range(10, 200):
        text = log_text(plant, assets, 2100, np.random.default_rng(0))
        if text.count("failure") >= failures:
            break
    (group,) = analyse(project_of(text, DEFAULT_MODELS, until=last_day(2100))).groups
    (step,) = replace(group, finding=None).fitting_steps()
    return _least_time(step) / _least_time(lambda: assess_each([group.data], DEFAULT_MODELS, group.settings))


def _least_time(job):
    def timed():
        began = time.process_time()
        job()
        return time.process_time() - began

    return min(timed() for _ in range(3))


def summary(scores, runs):
    right = np.mean([shares[0] for (_, size), shares in scores.items() if size == "large"])
    wrong = np.mean([shares[1] for shares in scores.values()])
    return [
        (f"Findings that are sure and wrong, of {runs * len(scores):,}", f"{100 * wrong:.1f} %", "at most 1 %"),
        ("Findings that are sure and right, on the large plants", f"{100 * right:.1f} %", "at least 97 %"),
    ]


def measure(runs=10):
    ratios = [cost(plant) for plant in LOGS.values()]
    measured = f"{np.median(ratios):.2f} times the ten usual fits; {min(ratios):.2f} to {max(ratios):.2f}"
    scores = {(name, size): score(name, size, runs, 0) for name in LOGS | TABLES for size in SIZES}
    return [("A finding on 300 failures", measured, "at most 1"), *summary(scores, runs)]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("plants", nargs="*", metavar="PLANT", help="; ".join(LOGS | TABLES))
    parser.add_argument("--runs", type=int, default=20)
    parser.add_argument("--seed", type=int, default=0)
    given, scores = parser.parse_args(), {}
    print(f"{'':32}{'small: right':>14}{'wrong':>7}{'large: right':>14}{'wrong':>7}")
    for name in given.plants or LOGS | TABLES:
        scores |= {(name, size): score(name, size, given.runs, given.seed) for size in SIZES}
        print(
            f"{name:32}" + "".join(f"{scores[name, size][0]:14.0%}{scores[name, size][1]:7.0%}" for size in SIZES),
            flush=True,
        )
    for row in summary(scores, given.runs):
        print(": ".join(row[:2]))


if __name__ == "__main__":
    main()
