"""Which positions are in service, and how old each is on one common day."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.base.arrays import Floats, Ints, Mask
from engine.base.notes import Cure, Note
from engine.base.text import fold
from engine.data.history import History
from engine.decisions.basis import Basis
from engine.decisions.forecast import Fleet
from engine.decisions.questions import Questions, moment

SECOND: Any = np.timedelta64(1, "s")


@dataclass(frozen=True, eq=False)
class Service:
    """Each array has an entry for each position."""

    counts: Mask  # it is in service, by the records or by the user's word
    by_record: Mask
    silent: Mask  # the log does not say that it left, but its records stopped long ago
    quiet: Floats  # of such a one, the time from its last record to the end of its last run
    age: Floats  # since its last failure or renewal, on the common day
    day: np.datetime64 | None
    notes: tuple[Note, ...] = ()


def find_service(basis: Basis, questions: Questions) -> Service:
    runs, lives, history = basis.as_read, basis.group.lives, basis.group.history
    last = runs.last
    age, quiet = np.where(runs.running, runs.length, 0.0)[last], np.zeros(runs.positions)
    present, silent, day, notes = runs.running[last], np.zeros(runs.positions, bool), None, list[Note]()
    if history is not None and len(history):
        spell = history.spell_of(lives)[runs.rows[last]]
        final = _final_spells(history)[spell]
        # One whose record ends with an event has no running life, and is in service all the same.
        present = np.where(spell < 0, present, history.in_service[final])
        silent = (spell >= 0) & (history.silent[final] | (runs.running[last] & ~basis.runs.running[basis.runs.last]))
        quiet = silent * np.clip((history.length - history.last_record)[spell], 0, runs.watched[last])
        if history.end is not None:
            day, notes = _common_day(history, questions)
            if history.seconds:
                age = age + (spell >= 0) * np.maximum(-(history.end[final] - day) / SECOND, 0) / history.seconds
    if day is None and questions.as_of:
        notes.append(Note("outlook-day", "These data are no dated log, so the outlook starts where they end.", True))
    asset, by_record = runs.asset.take(last), present & ~silent

    def named(names: tuple[str, ...]) -> Mask:
        folded = {*map(fold, names)} - {""}
        return asset.where(lambda name: fold(name) in folded) if folded else np.zeros(runs.positions, bool)

    counts = (by_record | (named(questions.in_service) & runs.is_log)) & ~named(questions.out_of_service)
    return Service(counts, by_record, silent, quiet, age, day, tuple(notes))


def fleet_of(basis: Basis, service: Service) -> Fleet:
    runs, labels = basis.as_read, basis.group.lives.labels
    last = runs.last[service.counts]
    names = tuple(labels[role].take(runs.rows[last]) for role in ("asset", "component") if role in labels)
    return Fleet(service.age[service.counts], runs.data.count[last], names)


def _final_spells(history: History) -> Ints:
    """For each spell, the last one of its position."""
    final = np.zeros(history.position.max() + 1, dtype=np.int64)
    np.maximum.at(final, history.position, np.arange(len(history)))
    return final[history.position]


def _common_day(history: History, questions: Questions) -> tuple[np.datetime64, list[Note]]:
    end = end_of(history)
    asked = end if questions.as_of is None else np.datetime64(str(moment(questions.as_of)), "s")
    if asked.astype("datetime64[D]") < end.astype("datetime64[D]"):
        cure = Cure(f"end the observation on {date_text(asked)}", "until", date_text(asked))
        text = f"The outlook starts on {date_text(end)}, where the log ends. To start sooner, {cure.action}."
        return end, [Note("outlook-day", text, True, (cure,))]
    if asked - end < np.timedelta64(1, "D"):
        return end, []
    if not history.seconds:
        text = f"The meters' readings after {date_text(end)} are not known, so the outlook starts on that day."
        return end, [Note("outlook-day", text, warning=True)]
    return asked, [Note("outlook-day", f"Nothing is taken to have failed or been renewed since {date_text(end)}.")]


def end_of(history: History) -> np.datetime64:
    assert history.end is not None
    return np.datetime64(history.end.max()) if history.until is None else history.until


def date_text(date: np.datetime64) -> str:
    return str(date.astype("datetime64[D]"))
