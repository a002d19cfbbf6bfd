"""A whole site from the command line, on one core: python -m tests.benchmarks.site [ASSETS]

The unit is one loop of SurPyval's Weibull fit over the assets.
"""

import csv
import json
import os
import subprocess
import sys
import tempfile
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np

import engine
from tests.benchmarks.peers import ONE_CORE, ROOT, time_peer

ASSETS, KINDS, FITTED_TO, DAYS = 1000, 20, 0.35, 2000
FIRST_DAY = datetime(2019, 1, 1)
# The kinds of component take these in turn: the Weibull shape, the share of a life that its repair leaves as age, the
# variance between assets, and the chance of a follow-up order.
TROUBLES = [
    (1, 0, 0, 0),
    (2.5, 0, 0, 0),
    (0.7, 0, 0, 0),
    (2.2, 0, 0.6, 0),
    (1.7, 1, 0, 0),
    (3, 0, 0, 0.2),
    (2, 0.3, 0, 0),
]
# Runs a command as `bathtub` does, and then says what it took.
MEASURED = """
import json, sys, time, main
status = main.main(sys.argv[1:])
try:
    from resource import RUSAGE_SELF, getrusage
    megabytes = getrusage(RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
except ImportError:
    megabytes = float("nan")
print(json.dumps([status, time.process_time(), megabytes]), file=sys.stderr)
"""


def measure(assets=ASSETS):
    with tempfile.TemporaryDirectory() as folder:
        log, tenth = write_site(Path(folder, "site.csv"), assets), write_site(Path(folder, "tenth.csv"), assets // 10)
        loop = _loop(log)
        by_asset = _run(log, "--by", "asset", "--json")
        jobs = [
            ("`fit --by asset --json`", by_asset, "at most 4, goal 1"),
            (
                "`fit --by component --costs 1,5 --horizon 180 --report site.pdf`",
                _run(log, "--by", "component", "--costs", "1,5", "--horizon", "180", "--report", f"{folder}/site.pdf"),
                "at most 1.5, goal 0.5",
            ),
        ]
        growth = by_asset[0] / _run(tenth, "--by", "asset", "--json")[0]
        site = f"{assets:,} assets, {len(log.read_text().splitlines()) - 1:,} orders"
    rows = [
        (
            f"{site}: {job}",
            f"{seconds / loop:.1f} loops ({seconds:.0f} s against {loop:.1f} s), {memory:.0f} MB",
            target,
        )
        for job, (seconds, memory), target in jobs
    ]
    return [*rows, ("Ten times the site, by asset", f"{growth:.1f}× the time", "about 10×")]


def write_site(path, assets):
    random, orders = np.random.default_rng(1), []
    for kind in range(KINDS):
        for asset in np.flatnonzero(random.random(assets) < FITTED_TO):
            where = f"A{asset:04}", f"Part {kind + 1}"
            orders.append((0.0, *where, "install", 0.0))
            orders += [(day, *where, "failure", random.lognormal(1.5, 0.8)) for day in _failures(kind, random)]
    with path.open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(("date", "asset", "component", "event", "downtime (h)", "cost"))
        for day, *what, hours in sorted(orders):
            writer.writerow(
                (f"{FIRST_DAY + timedelta(day):%Y-%m-%d %H:%M}", *what, f"{hours:.1f}", f"{400 * hours:.0f}")
            )
    return path


def _failures(kind, random):
    """The days on which one component of one asset gets an order."""
    shape, kept, spread, follow_up = TROUBLES[kind % len(TROUBLES)]
    scale, rate = 300 * (1 + kept), random.gamma(1 / spread, spread) if spread else 1.0
    day = age = 0.0
    while True:
        life = scale * ((age / scale) ** shape + random.exponential() / rate) ** (1 / shape) - age
        day, age = day + life, age + kept * life
        if day > DAYS:
            return
        yield day
        if random.random() < follow_up:
            yield day + random.uniform(0.2, 2)


def _loop(log):
    from engine.analysis.pipeline import begin
    from engine.project.project import Project, project_lives
    from engine.reading.loading import open_sources
    from engine.reading.recipes.recipe import Recipe

    project = Project(tuple(open_sources(log)), Recipe.from_options(by="asset"))
    groups = [group.data for group in begin(project, *project_lives(project)).groups if group.data.failures > 1]
    lives = engine.LifeData(*(np.concatenate([getattr(data, end) for data in groups]) for end in ("lower", "upper")))
    asset, failed = np.repeat(np.arange(len(groups)), list(map(len, groups))), lives.is_exact
    kept = ~failed & (lives.lower > 0)
    return time_peer(
        "Weibull.fit", lives.lower[failed], lives.lower[kept], groups=np.append(asset[failed], asset[kept])
    )[0]


def _run(log, *flags):
    """Processor seconds, and peak megabytes."""
    command = [sys.executable, "-c", MEASURED, "fit", str(log), "--workers", "1", *flags]
    done = subprocess.run(
        command, cwd=ROOT, env=os.environ | ONE_CORE, capture_output=True, encoding="utf-8", check=True
    )
    status, seconds, megabytes = json.loads(done.stderr.splitlines()[-1])
    assert status == 0, done.stderr
    return seconds, megabytes


if __name__ == "__main__":
    for row in measure(*map(int, sys.argv[1:])):
        print("{}: {} (target: {})".format(*row))
