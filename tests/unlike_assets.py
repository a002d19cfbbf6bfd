"""Simulates the log of a plant whose assets are unlike, with columns that do and do not change the life."""

from datetime import datetime, timedelta

import numpy as np

FIRST_DAY, DAYS = datetime(2020, 1, 1), 1500


def unlike_log(seed, assets=30, spread=0.5, maker_b=1.0, shape=1.8, scale=250.0):
    """`spread` is the standard deviation of the assets' own ln life, and `maker_b` that maker's factor on the life."""
    random, lines = np.random.default_rng(seed), ["asset,date,event,maker,site,duty"]
    makers, sites = (random.permutation(np.resize(names, assets)) for names in (["A", "B"], ["North", "South", "West"]))
    for asset, (maker, site) in enumerate(zip(makers, sites)):
        own = scale * np.exp(spread * random.standard_normal()) * (maker_b if maker == "B" else 1.0)
        days, duty = np.cumsum(own * random.weibull(shape, 400) + 0.05), random.integers(20, 100)
        events = [(0.0, "installed"), *((day, "failure") for day in days[days < DAYS])]
        lines += [
            f"P-{asset + 1},{FIRST_DAY + timedelta(day):%Y-%m-%d %H:%M},{what},{maker},{site},{duty}"
            for day, what in events
        ]
    return "\n".join(lines) + "\n"
