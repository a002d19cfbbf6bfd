"""What the plan wastes against the best one for the truth, and how often the outlook holds, on simulated plants.

python -m tests.benchmarks.plans [--runs 10] [--seed 0] prints each plant by itself.
"""

import argparse
from functools import cache

import numpy as np

from engine.decisions.questions import Questions
from tests.benchmarks.plants import LOGS, SIZES
from tests.plants import found_in, last_day, log_text

COSTS, HORIZON = (1, 5), 180
_LIMITS, _AGES = np.geomspace(30, 12_000, 22), np.append(0.0, np.geomspace(1e-7, 1e6, 3000))  # days
_PATHS = 600


@cache
def cost_rates(name, restarts):
    """Per day, at each of the limits, over 15 to 25 years from new. A failure `restarts` the clock of replacement."""
    plant, random, shape = LOGS[name], np.random.default_rng(0), (len(_LIMITS), _PATHS)
    rate, end = np.exp(plant.unlike * random.standard_normal(_PATHS)), 365 * random.uniform(15, 25, _PATHS)
    (now, worn, cost), levels = np.zeros((3, *shape)), plant.cum_hazard(_AGES)
    due = now + _LIMITS[:, None]
    while (now < end).any():
        reached = np.interp(worn, _AGES, levels) + random.exponential(size=_PATHS) / rate
        gap = np.interp(reached, levels, _AGES) - worn
        failed = now + gap < due
        now, worn = np.where(failed, now + gap, due), failed * (worn + plant.left * gap)
        due = np.where(failed & (not restarts), due, now + _LIMITS[:, None])
        cost += np.where(failed, COSTS[1], COSTS[0]) * (now < end)
    return cost.sum(axis=1) / end.sum()


def waste(name, plan):
    least = min(cost_rates(name, restarts).min() for restarts in (True, False))
    own = np.interp(np.log(plan.age or np.inf), np.log(_LIMITS), cost_rates(name, plan.action != "overhaul"))
    return min(own / least - 1, 1.0)


def trial(name, size, seed):
    """The waste, whether the interval held, and the failures that were expected and that came."""
    assets, days = SIZES[size]
    text = log_text(LOGS[name], assets, days + HORIZON, np.random.default_rng([*seed, assets, *name.encode()]))
    header, *rows = text.splitlines()
    kept, asked = [row for row in rows if row < last_day(days)], Questions(costs=COSTS, horizon=HORIZON)
    found = found_in("\n".join([header, *kept]), until=last_day(days), settings={"questions": asked})
    came, (low, high) = len({row for row in rows[len(kept) :] if "failure" in row}), found.outlook.interval
    return waste(name, found.plan), low <= came <= high, found.outlook.expected, came


def scores(runs, seed):
    for name in LOGS:
        yield name, np.array([trial(name, size, (seed, run)) for size in SIZES for run in range(runs)])


def summary(found):
    wasted, held, expected, came = np.concatenate(list(found.values())).T
    return [
        (f"A plan's waste, on {len(wasted)} logs", f"{100 * wasted.mean():.1f} %", "at most 2 %"),
        ("Outlooks whose 95 % interval held", f"{100 * held.mean():.1f} %", "at least 90 %"),
        ("Failures expected over those that came", f"{expected.sum() / came.sum():.2f}", "0.9 to 1.1"),
    ]


def measure(runs=5):
    return summary(dict(scores(runs, 0)))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=10)
    parser.add_argument("--seed", type=int, default=0)
    given, found = parser.parse_args(), {}
    print(f"{'':32}{'waste':>7}{'held':>7}{'expected':>10}{'came':>7}")
    for name, found[name] in scores(given.runs, given.seed):
        wasted, held, expected, came = found[name].mean(axis=0)
        print(f"{name:32}{wasted:7.1%}{held:7.0%}{expected:10.1f}{came:7.1f}", flush=True)
    for row in summary(found):
        print(": ".join(row[:2]))


if __name__ == "__main__":
    main()
