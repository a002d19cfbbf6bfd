"""The reading in plain words, so that someone who knows the plant sees a misread at once."""

from collections.abc import Mapping
from datetime import date

import numpy as np

from engine.base.arrays import Floats
from engine.base.formatting import age, counted
from engine.data.history import Happening, History
from engine.data.lives import Lives
from engine.data.unassigned import UNASSIGNED
from engine.reading.cells.dates import date_text
from engine.reading.cells.units import DAY
from engine.reading.cells.vocabulary import asset_noun
from engine.reading.ledger import Fate, Ledger
from engine.reading.rows.draft import Draft

_MONTHS = "January February March April May June July August September October November December"  # in any locale
_SHORT = 180 * DAY  # a watch that is told in days, not months


def read_back(lives: Lives, draft: Draft, ledger: Ledger, roles: Mapping[str, str]) -> str:
    """`roles` holds the header that has each role."""
    history = draft.history
    sentences = _of_lives(lives, draft.continued) if history is None else _of_log(lives, history, roles)
    if rest := [
        f"{ledger.counts[fate]:,} {'was' if ledger.counts[fate] == 1 else 'were'} {fate.label}"
        for fate in (Fate.IGNORED, Fate.EXCLUDED, Fate.LEFT_OUT)
        if ledger.counts[fate]
    ]:
        sentences.append(f"Of {counted(ledger.rows_read, 'row')}, {_and(rest)}.")
    return " ".join(sentences)


def _of_log(lives: Lives, history: History, roles: Mapping[str, str]) -> list[str]:
    labels, events, data = history.labels, history.events, lives.data
    who = counted(_distinct(history, "asset"), asset_noun(roles["asset"])) if "asset" in labels else "One asset"
    who += f" with {counted(_distinct(history, 'component'), 'kind')} of component" if "component" in labels else ""
    if history.start is not None and history.end is not None:
        watch = _period(history.start, history.end)
    else:
        watch = f"up to an age of {age(float(history.length.max()), data.unit)}"
    failures, orders = int(events.failed.sum()), int(events.orders.sum())
    what = counted(failures, "failure") + (f" (in {counted(orders, 'row')})" if orders > failures else "")
    kinds = {Happening.RENEWAL: "planned renewal", Happening.INSTALL: "install"}
    others = [counted(count, name) for kind, name in kinds.items() if (count := _rows(history, kind))]
    sentences = [f"{who}, watched {watch}.", f"The log holds {_and([what, *others])}."]
    if "event" not in roles and not others:
        sentences.append("No column says what happened, so every row counts as a failure.")
    if first := failures - data.failures:
        subject = "1 failure is" if first == 1 else f"{first:,} failures are each"
        owner = "asset" if len(labels) < 2 else "component"
        sentences.append(f"{subject} the first record of one {owner}, so the run before it is unknown.")
    if data.failures:
        sentences.append(
            f"A typical run to failure is {age(float(np.median(data.upper[~data.is_suspended])), data.unit, 3)}."
        )
    return sentences


def _of_lives(lives: Lives, continued: int) -> list[str]:
    data = lives.data
    if data.only_rate:
        total = age(float(data.lower @ data.count), data.unit)
        return [
            f"{counted(data.suspensions, 'asset')}, with {counted(data.failures, 'failure')} in {total} of service."
        ]
    watch = "" if lives.start is None or lives.end is None else f", in service {_period(lives.start, lives.end)}"
    running, vague = int(data.count @ lives.running), int(data.count @ data.is_interval)
    units, removed = data.units - continued, data.suspensions - running - continued
    roughly = " at ages known only roughly" if vague == data.failures else f" ({vague:,} at an age known only roughly)"
    ends = [f"{data.failures:,} failed{roughly if vague else ''}"]
    ends += [f"{running:,} still {'runs' if running == 1 else 'run'}"] * bool(running)
    ends += [f"{removed:,} ended otherwise"] * (removed > 0)
    sentences = [f"{counted(units, 'life', 'lives')}{watch}: {_and(ends)}."]
    if data.failures:
        ages, counts = data.upper[~data.is_suspended], data.count[~data.is_suspended]
        order = np.argsort(ages)
        middle = ages[order][np.searchsorted(np.cumsum(counts[order]), counts.sum() / 2)]
        sentences.append(f"Half of the failures came by an age of {age(float(middle), data.unit, 3)};")
    sentences.append(f"{'t' if data.failures else 'T'}he oldest seen is {age(data.oldest, data.unit, 3)}.")
    return sentences


def _rows(history: History, kind: Happening) -> int:
    """A row about a whole asset is an event of each of its parts, and counts once."""
    return int(np.count_nonzero(np.bincount(history.events.row[history.events.kind == kind])))


def _distinct(history: History, label: str) -> int:
    return len(set(history.labels[label].compact().names) - {"", UNASSIGNED})


def _period(starts: Floats, ends: Floats) -> str:
    first, last = float(starts.min().astype(float)), float(ends.max().astype(float))
    days = [date.fromisoformat(date_text(seconds)[:10]) for seconds in (first, last)]
    texts = [
        f"{f'{day.day} ' if last - first < _SHORT else ''}{_MONTHS.split()[day.month - 1]} {day.year}" for day in days
    ]
    return f"on {texts[0]}" if texts[0] == texts[1] else f"from {texts[0]} to {texts[1]}"


def _and(parts: list[str]) -> str:
    return " and ".join(filter(None, (", ".join(parts[:-1]), parts[-1])))
