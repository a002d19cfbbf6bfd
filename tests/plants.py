"""Simulated plants whose truth is known, written as the logs that a site would keep.

Failures are drawn from a table of the cumulative hazard, and share no code with the product.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import stats

from engine.analysis.pipeline import analyse
from engine.project.project import Project
from engine.project.settings import Settings
from engine.reading.files.source import Source
from engine.reading.recipes.recipe import Recipe

FIRST_DAY = np.datetime64("2020-01-01T00:00")
_AGES = np.append(0.0, np.geomspace(1e-7, 1e6, 6000))  # days


def weibull(shape, scale):
    return lambda age: (age / scale) ** shape


def lognormal(sigma, median):
    return lambda age: -stats.lognorm(sigma, scale=median).logsf(age)


def either(*causes):
    return lambda age: sum(cause(age) for cause in causes)


@dataclass(frozen=True)
class Plant:
    true: tuple[str, ...]  # the patterns that count as right
    cum_hazard: Callable
    left: float = 0.0  # the share of each run's wear that a repair leaves
    unlike: float = 0.0  # the standard deviation of the logarithm of the assets' own rates
    follow_ups: float = 0.0  # the share of failures with further orders
    lag: float = 0.7  # their mean, in days
    retired: float = 0.0  # the share of assets that leave without a record
    overhaul: float = np.inf  # days between planned renewals
    whole_days: bool = False
    old: float = 0.0  # the assets are up to so many days old when the log opens, and it does not say so

    def next_failure(self, worn, rate, random):
        """Days from the virtual age `worn`."""
        levels = self.cum_hazard(_AGES)
        return np.interp(self.cum_hazard(worn) + random.exponential() / rate, levels, _AGES) - worn


def events_of(plant, days, random, beyond=0):
    """One asset's (day, event) up to `days + beyond`, and the day on which it left."""
    rate = np.exp(plant.unlike * random.standard_normal())
    leaves = days * random.uniform(0.15, 0.75) if random.random() < plant.retired else np.inf
    now, worn = -plant.old * random.random(), 0.0
    events, due = [(now, "install")], now + plant.overhaul * random.uniform(0.5, 1)
    while now < days + beyond:
        gap = plant.next_failure(worn, rate, random)
        if now + gap > due:
            now, worn, due = due, 0.0, due + plant.overhaul * random.uniform(0.85, 1.15)
            events.append((now, "overhaul"))
            continue
        now, worn = now + gap, worn + plant.left * gap
        events.append((now, "failure"))
        if random.random() < plant.follow_ups:
            events += [(now + lag, "failure") for lag in random.exponential(plant.lag, random.integers(1, 4))]
    return sorted(event for event in events if 0 <= event[0] < min(leaves, days + beyond)), leaves


def log_text(plant, assets, days, random, name="Pump", component=""):
    """Read it `until` `last_day(days)`."""
    rows = []
    for asset in range(1, assets + 1):
        for day, event in events_of(plant, days, random)[0]:
            when = FIRST_DAY + np.timedelta64(round(day * 1440), "m")
            when = str(when.astype("datetime64[D]") if plant.whole_days else when).replace("T", " ")
            rows.append(f"{when},{name} {asset},{event}{f',{component}' * bool(component)}\n")
    return f"date,asset,event{',component' * bool(component)}\n" + "".join(sorted(rows))


def last_day(days):
    return str((FIRST_DAY + np.timedelta64(days, "D")).astype("datetime64[D]"))


def table_text(plant, units, oldest, random):
    """Lives of units that were each watched for between a third of `oldest` and all of it."""
    ages = np.array([plant.next_failure(0.0, 1.0, random) for _ in range(units)])
    watched = oldest * random.uniform(1 / 3, 1, units)
    rows = (f"{min(age, end):.6g},{'failed' if age < end else 'suspended'}\n" for age, end in zip(ages, watched))
    return "days,status\n" + "".join(rows)


def project_of(text, models=("weibull",), settings=None, **reading):
    settings = Settings(models=models, **{"bounds": "wald", **(settings or {})})
    return Project((Source.from_text("log.csv", text),), Recipe.from_options(**reading), settings=settings)


def found_in(text, **options):
    """The findings on its first group."""
    return analyse(project_of(text, **options)).groups[0]


def simulated(plant, assets=20, days=1800, seed=0, **options):
    return found_in(log_text(plant, assets, days, np.random.default_rng(seed)), **{"until": last_day(days), **options})
