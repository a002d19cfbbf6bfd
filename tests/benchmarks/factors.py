"""Regression: how often its bounds hold, how often it cries wolf, and its speed against lifelines and SurPyval."""

import math
from collections.abc import Iterator

import numpy as np

import engine
from engine.data.groups import split
from engine.factors.choices import FactorChoice
from engine.factors.design.cases import Cases
from engine.factors.design.columns import Columns
from engine.factors.design.factor import numeric_factor
from engine.factors.groups.comparison import compare_groups
from engine.factors.regression.regressor import Regressor
from engine.factors.regression.screening import screen
from engine.factors.stretching.stretch import WEIBULL
from engine.reading.files.source import Source
from engine.reading.read import read
from tests.benchmarks.peers import best_time, time_peer
from tests.factor_examples import OVEN_SHAPE, OVENS, TEST_HOURS, oven_scale
from tests.unlike_assets import unlike_log

USE = 55  # °C


def measure() -> Iterator[tuple[str, str, str]]:
    yield from speed()
    yield coverage()
    yield from false_alarms()


def coverage(runs=1000):
    celsius = np.repeat(list(OVENS), [2 * units for units in OVENS.values()]).astype(float)
    scales = np.array([oven_scale(each, "A") for each in celsius])
    truth, covered = oven_scale(USE, "A") * (-math.log(0.9)) ** (1 / OVEN_SHAPE), 0
    for seed in range(runs):
        lives = scales * np.random.default_rng(seed).weibull(OVEN_SHAPE, len(scales))
        data = engine.LifeData(np.minimum(lives, TEST_HOURS), np.where(lives < TEST_HOURS, lives, np.inf))
        found = engine.regress(data, {"t": celsius}, laws={"t": "arrhenius-c"}, use={"t": USE})
        low, high = found.use.bounds["b10"]
        covered += low <= truth <= high
    job = f"95 % bounds on B10 in use hold the truth, in {runs:,} simulated tests of {len(celsius)} units"
    return job, f"{100 * covered / runs:.1f} %", "93 to 97 %"


def false_alarms(runs=1000):
    """Each log has three columns without any effect: a maker, a site, and a duty that is a number."""
    flags = {"maker": [], "site": [], "duty": [], "any of the three, by “what matters?”": [], "`--by maker`": []}
    naive = []
    for seed in range(runs):
        reading = read([Source("log.csv", unlike_log(seed).encode())])
        trials = {each.effect.header: each for each in screen(Columns.of(reading.lives, reading)).trials}
        compared = compare_groups(reading.lives, split(reading.lives, None, "maker"), "maker")
        alone = [trials[header].effect.test.below() for header in ("maker", "site", "duty")]
        for own, flagged in zip(flags.values(), (*alone, any(t.matters for t in trials.values()), compared.differ)):
            own.append(flagged)
        naive.append(trials["maker"].effect.test.chi2 > 3.841)
    job = f"No effect, yet flagged, in {runs:,} logs of unlike assets"
    rows = [(f"{job}: {name}", f"{100 * np.mean(own):.1f} %", "3 to 7 %") for name, own in flags.items()]
    return [*rows, (f"{job}: maker, were the assets ignored", f"{100 * np.mean(naive):.0f} %", "")]


def speed(lives=100_000):
    random = np.random.default_rng(0)
    factors = np.column_stack([random.standard_normal((lives, 3)), random.integers(0, 2, (lives, 2))])
    ages = 1000 * np.exp(factors @ [0.4, -0.3, 0.1, 0.5, -0.2]) * random.weibull(1.7, lives)
    ends = random.uniform(0, 3000, lives)
    failed, ages = ages < ends, np.minimum(ages, ends)
    columns = {f"x{place}": column for place, column in enumerate(factors.T)}

    def fitted():
        """What the peers do: the estimates, with their covariance."""
        data = engine.LifeData(ages, np.where(failed, ages, np.inf))
        cases = Cases.of(data, [numeric_factor(name, own, FactorChoice(name)) for name, own in columns.items()])
        return {"weibull": Regressor(cases).stretch(WEIBULL).fit.loglik}

    def tested():
        data = engine.LifeData(ages, np.where(failed, ages, np.inf))
        return {"weibull": engine.regress(data, columns, bounds="wald").loglik}

    ordered = np.vstack([factors[failed], factors[~failed]])
    peers = {
        job: time_peer(job, ages[failed], ages[~failed], factors=ordered) for job in ("WeibullAFTFitter", "WeibullAFT")
    }
    fastest, highest = (
        min(each.seconds for each in peers.values()),
        max(each.logliks["weibull"] for each in peers.values()),
    )
    theirs = f"lifelines {peers['WeibullAFTFitter'].seconds:.3g} s, SurPyval {peers['WeibullAFT'].seconds:.3g} s"
    rows = []
    for name, job, target in (
        (f"Weibull regression on {lives:,} lives with five factors", fitted, "10 times, with the same optimum"),
        ("The same, with a likelihood-ratio test of each factor, which the peers do not make", tested, ""),
    ):
        own = best_time(job)
        gain = f"ℓ {own.logliks['weibull'] - highest:+.2g} against their best"
        rows.append(
            (name, f"{fastest / own.seconds:.3g} times as fast ({own.seconds:.3g} s; {theirs}); {gain}", target)
        )
    return rows
