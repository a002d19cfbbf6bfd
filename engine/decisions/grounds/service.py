"""Which positions are in service, and how old each is on one common day."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from engine.base.arrays import Floats, Ints, Mask
from engine.base.notes import Cure, Note
from engine.base.text import fold
from engine.data.history import History
from engine.decisions.grounds.basis import Basis
from engine.decisions.grounds.forecast import Fleet
from engine.decisions.questions import Questions, moment
from engine.repairs.runs import Runs

SECOND: Any = np.timedelta64(1, "s")
_IMPROBABLE = 4.6  # failures expected, of which none comes once in a hundred times
_CLEAR_FALL = 0.6
_SILENT_SHARE = 0.05  # of a log that stops early: a record this near its end is no silence


@dataclass(frozen=True, eq=False)
class Service:
    """Each array has an entry for each position."""

    counts: Mask  # it is in service, by the records or by the user's word
    by_record: Mask
    silent: Mask  # the log does not say that it left, but its records stopped long ago
    quiet: Floats  # of such a one, the time from its last record to the end of its last run
    age: Floats  # since its last failure or renewal, on the common day
    day: np.datetime64 | None = None  # the common one
    end: np.datetime64 | None = None  # of the records that count
    notes: tuple[Note, ...] = ()


def find_service(basis: Basis, questions: Questions) -> Service:
    runs, history = basis.as_read, basis.group.history
    age, running = np.where(runs.running, runs.length, 0.0)[runs.last], runs.running[runs.last]
    found = Service(running, running, np.zeros(runs.positions, bool), np.zeros(runs.positions), age)
    if history is not None and len(history):
        found = _in_log(basis, history, found, questions)
    if found.day is None and questions.as_of:
        text = "These data are no dated log, so the outlook starts where they end."
        found = replace(found, notes=(Note("outlook-day", text, warning=True),))
    asset = runs.asset.take(runs.last)

    def named(names: tuple[str, ...]) -> Mask:
        folded = {*map(fold, names)} - {""}
        return asset.where(lambda name: fold(name) in folded) if folded else np.zeros(runs.positions, bool)

    counts = (found.by_record | (named(questions.in_service) & runs.is_log)) & ~named(questions.out_of_service)
    return replace(found, counts=counts)


def _in_log(basis: Basis, history: History, own: Service, questions: Questions) -> Service:
    """One whose record ends with an event has no running life, and is in service all the same."""
    runs, lives, last, age = basis.as_read, basis.group.lives, basis.as_read.last, own.age
    spell = history.spell_of(lives)[runs.rows[last]]
    final, is_logged = _final_spells(history)[spell], spell >= 0
    silent = is_logged & (history.silent[final] | (runs.running[last] & ~basis.runs.running[basis.runs.last]))
    quiet = np.clip((history.length - history.last_record)[spell], 0, runs.watched[last])
    silent &= ~_quiet_like_the_rest(runs, quiet, silent, history.missed[spell])
    day, end, notes = _common_day(history, questions)
    if history.seconds and history.start is not None and history.end is not None and lives.start is not None:

        def before(moment: np.datetime64 | None, dates: Floats) -> Floats:
            return np.asarray(-(dates - moment) / SECOND / history.seconds)

        age = age + is_logged * np.maximum(before(day, history.end[final]), 0)
        if end != history.until:
            silent &= before(end, history.end[spell]) + quiet > _SILENT_SHARE * before(end, history.start).max()
            begun = np.where(before(end, lives.start[runs.rows]) >= 0, before(day, lives.start[runs.rows]), np.inf)
            latest = np.minimum.reduceat(begun, np.append(0, last[:-1] + 1))
            age = np.where((before(end, history.end[final]) < 0) & np.isfinite(latest), latest, age)
    present = np.where(is_logged, history.in_service[final], own.by_record) & ~silent
    return Service(present, present, silent, quiet * silent, age, day, end, tuple(notes))


def _quiet_like_the_rest(runs: Runs, quiet: Floats, silent: Mask, missed: Floats) -> Mask:
    """A silence that is improbable at an asset's old rate may be none at all if the others' rate fell as well."""
    lengths, found = runs.by_position(runs.watched), np.zeros(runs.positions, bool)
    ago = (lengths[runs.position] - runs.so_far(runs.watched) - runs.watched)[runs.failed & ~silent[runs.position]]
    expected, others = runs.by_position(runs.failed) * quiet / np.maximum(lengths - quiet, 1e-300), lengths[~silent]
    for place in np.flatnonzero(silent & (expected > _IMPROBABLE)).tolist():
        recent, time = np.count_nonzero(ago < quiet[place]), np.minimum(others, quiet[place]).sum()
        if recent < len(ago) and time < others.sum():
            fall = (recent + 0.5) / time / ((len(ago) - recent) / (others.sum() - time))
            found[place] = fall < _CLEAR_FALL and max(expected[place], missed[place]) * fall < _IMPROBABLE
    return found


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


def _common_day(
    history: History, questions: Questions
) -> tuple[np.datetime64 | None, np.datetime64 | None, list[Note]]:
    """That day, and the end of the records that count."""
    if (end := history.until) is None:
        return None, None, []
    asked, notes = None if questions.as_of is None else np.datetime64(str(moment(questions.as_of)), "s"), []
    if history.kept_until is not None and history.seconds and (asked is None or date_text(asked) < date_text(end)):
        last, end, cure = (
            end,
            history.kept_until,
            Cure("end the observation there", "until", date_text(history.kept_until)),
        )
        text = (
            f"The log all but stops on {date_text(end)}, so the outlook leaves out the stray records up to "
            f"{date_text(last)}. For the fits to leave them out too, {cure.action}."
        )
        notes.append(Note("log-stops", text, True, (cure,)))
    day, remarks = (end, []) if asked is None else _asked_day(asked, end, bool(history.seconds))
    return day, end, notes + remarks


def _asked_day(asked: np.datetime64, end: np.datetime64, is_calendar: bool) -> tuple[np.datetime64, list[Note]]:
    if asked.astype("datetime64[D]") < end.astype("datetime64[D]"):
        cure = Cure(f"end the observation on {date_text(asked)}", "until", date_text(asked))
        text = f"The outlook starts on {date_text(end)}, where the log ends. To start sooner, {cure.action}."
        return end, [Note("outlook-day", text, True, (cure,))]
    if asked - end < np.timedelta64(1, "D"):
        return end, []
    if not is_calendar:
        text = f"The meters' readings after {date_text(end)} are not known, so the outlook starts on that day."
        return end, [Note("outlook-day", text, warning=True)]
    return asked, [Note("outlook-day", f"Nothing is taken to have failed or been renewed since {date_text(end)}.")]


def date_text(date: np.datetime64) -> str:
    return str(date.astype("datetime64[D]"))
