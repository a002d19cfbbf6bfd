"""Works out the overview of a log, for all the assets, components or modes at once."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from engine.base.arrays import Floats, Ints
from engine.base.progress import checkpoint
from engine.base.text import natural_order
from engine.data.groups import ALL
from engine.data.history import History
from engine.data.text_column import TextColumn
from engine.plant.bad_actors import find_bad_actors
from engine.plant.labels import labels_of, named_events, named_spells
from engine.plant.laplace import SIGNIFICANCE, laplace_statistics
from engine.plant.overview import Measure, Overview, TrackRecord
from engine.plant.periods import days_of
from engine.plant.watching import Watch
from engine.reading.cells.units import DAY


def overview_of(history: History) -> Overview:
    events, labels = history.events, labels_of(history)
    everything = Watch(history, np.zeros(len(history), dtype=np.int64), 1)
    watches, records = {"mode": everything}, {}
    for done, label in enumerate(labels):
        checkpoint(done / len(labels))
        if label != "mode":
            spells = named_spells(history, label)
            watches[label] = Watch(history, spells.codes, len(spells.names))
        records[label] = _track_records(watches[label], named_events(history, label), is_mode=label == "mode")
    (whole,) = _track_records(everything, TextColumn.filled(len(events), ALL))
    amounts: dict[Measure, Floats | None] = {"cost": events.cost, "downtime": events.downtime}
    start, end = history.start, history.end
    return Overview(
        whole,
        records,
        *find_bad_actors(watches["asset"]) if "asset" in watches else ((), {}),
        history.unit,
        history.downtime_unit,
        None if start is None or end is None else (float(days_of(start).min()), float(days_of(end).max())),
        {name: int(np.isnan(each[events.failed]).sum()) for name, each in amounts.items() if each is not None},
    )


def _track_records(watch: Watch, named: TextColumn, is_mode: bool = False) -> tuple[TrackRecord, ...]:
    """`named` gives each event's group. Any asset can fail in any mode, so the modes share one watch."""
    history, events = watch.history, watch.history.events
    group, groups = named.codes, len(named.names)
    watched = np.zeros(groups, dtype=np.int64) if is_mode else np.arange(groups)
    table = _totals(history, group, groups)
    table["operating_time"], table["availability"] = _in_service(watch, watched, group, table)
    runs = np.bincount(group, events.failed & watch.ends_a_run, groups)
    table["mtbf"] = _ratio(table["operating_time"], runs)
    table["name"] = list(named.names)
    table["trend"] = _trends(watch.with_records.history, group, groups)

    exposure, part = watch.with_records.by_part()
    parts = exposure.shape[1]
    counts = np.bincount(group * parts + part, events.failed & watch.ends_a_run, groups * parts)
    table["rates"] = list(map(tuple, _ratio(counts.reshape(groups, parts), exposure[watched]).tolist()))

    exists = table["failures"] > 0 if is_mode else np.bincount(watch.group, minlength=groups) > 0
    rows: Any = table[exists].astype(object).where(table.notna(), None).to_dict("records")
    found = (TrackRecord(**row) for row in rows)
    return tuple(sorted(found, key=lambda record: (-record.failures, natural_order(record.name))))


def _totals(history: History, group: Ints, groups: int) -> pd.DataFrame:
    """Where the log has the column, a group with no such event sums to 0, and one with only blanks is unknown."""
    events = history.events
    amounts = {"downtime": events.downtime, "cost": events.cost}
    known = [name for name, column in amounts.items() if column is not None]
    frame = pd.DataFrame(
        {name: np.full(len(events), np.nan) if each is None else each for name, each in amounts.items()}
    )

    def of(chosen: Any) -> tuple[Ints, pd.DataFrame, pd.DataFrame]:
        grouped, counts = frame[chosen].groupby(group[chosen]), np.bincount(group[chosen], minlength=groups)
        sums = grouped.sum(min_count=1).reindex(range(groups))
        sums.loc[counts == 0, known] = 0.0
        return counts, sums, grouped.mean().reindex(range(groups))

    (failures, lost, each_failure), (planned, spent, each_planned) = of(events.failed), of(events.renewed)
    worst = frame[events.failed].groupby(group[events.failed]).max().add_prefix("worst_")
    return lost.join([spent.add_prefix("planned_"), worst]).assign(
        failures=failures,
        planned=planned,
        mttr=each_failure["downtime"],
        cost_per_failure=each_failure["cost"],
        cost_per_planned=each_planned["cost"],
    )


def _in_service(watch: Watch, watched: Ints, group: Ints, totals: pd.DataFrame) -> tuple[Floats, Floats]:
    """The operating time and the availability. Planned stops count against both."""
    history, time = watch.history, watch.time[watched]
    is_known = totals["downtime"].notna().to_numpy()
    if watch.days is None:
        down = totals["downtime"].to_numpy() + totals["planned_downtime"].fillna(0).to_numpy()
        if history.uptime.sum() < (1 - 1e-9) * history.length.sum():  # or else the ages are operating time already
            time = np.maximum(time - np.nan_to_num(down), 0)
        return time, _ratio(time, (time + down) * (history.unit == history.downtime_unit))
    days = watch.days[watched]
    down = np.minimum(watch.days_down(group, len(watched)), days)
    if history.seconds:  # the calendar runs on while an asset is down, as a meter does not
        time = np.maximum(time - down * DAY / history.seconds, 0)
    return time, np.where(is_known, 1 - _ratio(down, days), np.nan)


def _trends(history: History, group: Ints, groups: int) -> list[str | None]:
    events = history.events
    opens = (np.diff(events.position, prepend=-1) > 0) & ~history.known_start[events.position]
    statistics = laplace_statistics(history, events.take(events.failed & ~opens), group[events.failed & ~opens], groups)
    words = np.select(
        [special.ndtr(-abs(statistics)) >= SIGNIFICANCE / 2, statistics > 0], ["steady", "rising"], "falling"
    )
    return [None if np.isnan(statistic) else word for statistic, word in zip(statistics, words.tolist())]


def _ratio(top: Any, bottom: Any) -> Floats:
    return np.asarray(np.asarray(top) / np.where(bottom > 0, bottom, np.nan))
