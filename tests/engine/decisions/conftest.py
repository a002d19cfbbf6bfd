"""Logs whose truth is known, and what `bathtub fit --json` says of any text."""

import datetime

import numpy as np
import pytest

import engine

FIRST_DAY = datetime.datetime(2020, 1, 1)


@pytest.fixture(scope="session")
def told(tmp_path_factory):
    """The whole JSON. Only the Weibull is ticked, since the finding brings its own models."""

    def told(text, **options):
        path = tmp_path_factory.mktemp("data") / "data.csv"
        path.write_text(text)
        return engine.analyse(path, **{"models": "weibull", "bounds": "wald"} | options)

    return told


@pytest.fixture(scope="session")
def log_of():
    """From (day, asset, event). Day 0 is 2020-01-01, and day 1,461 is 2024-01-01."""

    def log_of(events):
        rows = (
            f"{FIRST_DAY + datetime.timedelta(float(day)):%Y-%m-%d %H:%M},{asset},{event}"
            for day, asset, event in sorted(events)
        )
        return "date,asset,event\n" + "\n".join(rows)

    return log_of


@pytest.fixture(scope="session")
def events_of():
    """A Weibull asset for each scale. A repair renews unless it is `minimal`, and never puts off an overhaul."""

    def events_of(shape, scales, days=1461, minimal=False, overhaul=np.inf, seed=0):
        random, events = np.random.default_rng(seed), []
        for number, scale in enumerate(scales):
            name, now, age, due = f"P{number}", 0.0, 0.0, overhaul
            events.append((0.0, name, "install"))
            while True:
                gap = scale * ((age / scale) ** shape + random.exponential()) ** (1 / shape) - age
                failed = now + gap < due
                now, age, due = (now + gap, (age + gap) * minimal, due) if failed else (due, 0.0, due + overhaul)
                if now >= days:
                    break
                events.append((now, name, "failure" if failed else "overhaul"))
        return events

    return events_of
