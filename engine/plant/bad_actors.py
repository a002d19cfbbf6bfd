"""The assets that fail more often than the fleet, and what fails on them."""

import numpy as np
import pandas as pd

from engine.base.arrays import Floats, Mask
from engine.data.groups import BLANK
from engine.data.standouts import find_standouts
from engine.plant.labels import labels_of, named_events, named_spells
from engine.plant.overview import BadActor
from engine.plant.watching import Watch

_MOST_CULPRITS, _LEAST_SHARE = 2, 0.2  # of an asset's excess of failures


def find_bad_actors(watch: Watch) -> tuple[tuple[BadActor, ...], dict[str, tuple[int, float]]]:
    """From a `watch` by asset: the bad actors, and every asset's failures beside those due at the fleet's rate.

    The silent years of an asset that seems retired would flatter the fleet, and do not count.
    """
    history, events = watch.history, watch.history.events
    names, counted = named_spells(history, "asset").names, events.failed & watch.ends_a_run
    failures = np.bincount(watch.group[events.position], counted, watch.groups)
    found = find_standouts(failures, watch.with_records.time, _clustering(watch, counted))
    # A failure with which observation begins is no evidence, but is in the table. So it is both seen and due.
    opening = np.bincount(watch.group[events.position], events.failed & ~counted, watch.groups)
    failures, expected = failures + opening, found.expected + opening * (found.expected > 0)
    in_service = np.bincount(watch.group, history.in_service & ~history.silent, watch.groups) > 0
    bad = [asset for asset in np.argsort(-found.ratio).tolist() if found.is_bad[asset] and names[asset] != BLANK]
    fleet = {name: (int(seen), due) for name, seen, due in zip(names, failures, expected.tolist()) if due}
    actors = tuple(
        BadActor(
            names[asset],
            int(failures[asset]),
            float(expected[asset]),
            float(found.ratio[asset]),
            bool(in_service[asset]),
            None if watch.days is None else float(watch.days[asset]) / 365.25,
            mostly,
        )
        for asset, mostly in zip(bad, _culprits(watch, counted, bad, found.expected))
    )
    return actors, fleet


def _clustering(watch: Watch, counted: Mask) -> float:
    """The variance of a long count over its mean is the squared coefficient of variation of the gaps."""
    history, spell = watch.history, watch.history.events.position[counted]
    times = pd.Series(history.events.age[counted] - history.last_record[spell], index=watch.group[spell])
    gaps = times.sort_values().groupby(level=0).diff().dropna().groupby(level=0).agg(["size", "mean", "var"])
    gaps = gaps[(gaps["size"] > 1) & (gaps["mean"] > 0)]
    size = gaps["size"]  # n random gaps have a squared coefficient of n / (n + 1), on average
    squared = gaps["var"] / gaps["mean"] ** 2 * (size + 1) / size
    return max(float(np.average(squared, weights=size - 1)), 1.0) if len(gaps) else 1.0


def _culprits(watch: Watch, counted: Mask, bad: list[int], expected: Floats) -> list[tuple[tuple[str, int], ...]]:
    history = watch.history
    label = next((label for label in ("component", "mode") if label in labels_of(history)), None)
    if label is None:
        return [()] * len(bad)
    parts, asset = named_events(history, label).take(counted), watch.group[history.events.position[counted]]
    usual = parts.counts() / max(len(parts), 1)

    def of(own: int) -> tuple[tuple[str, int], ...]:
        counts = parts.take(asset == own).counts()
        excess = counts - usual * expected[own]
        worst = (part for part in np.argsort(-excess)[:_MOST_CULPRITS].tolist() if part)  # 0 is the blank
        return tuple((parts.names[p], int(counts[p])) for p in worst if excess[p] >= _LEAST_SHARE * excess.sum())

    return [of(own) for own in bad]
