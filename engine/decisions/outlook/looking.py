"""Weighs the process and the fading rates by how they did in the log's past, and looks ahead with all of them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from engine.base import formatting
from engine.base.arrays import Floats
from engine.base.notes import Note
from engine.base.text import listed, natural_order
from engine.decisions.extrapolation import is_far
from engine.decisions.grounds.basis import Basis
from engine.decisions.grounds.forecast import Fleet
from engine.decisions.grounds.service import SECOND, Service, date_text, find_service, fleet_of
from engine.decisions.outlook.backtest import Trials, cuts_of, mixed, run_trials
from engine.decisions.outlook.counts import count_quantile, prediction_interval
from engine.decisions.outlook.fading import Memories
from engine.decisions.outlook.moments import Moments, long_run_moments, process_moments, rate_moments
from engine.decisions.outlook.outlook import AssetOutlook, Backtest, LeftOut, Outlook, Period
from engine.decisions.outlook.past import Past
from engine.decisions.questions import Questions

MOST_LISTED = 1000  # assets
_PERIODS = 6
_FEWEST_TESTS = 3


def look_ahead(
    basis: Basis, questions: Questions, confidence: float, seed: int, parts: Sequence[Outlook] = ()
) -> Outlook:
    """If these are the whole log's lives, the outlooks of its groups are the `parts`, and it adds up to them."""
    horizon, random = questions.horizon, np.random.default_rng(seed)
    assert horizon
    service, runs, lead_time = find_service(basis, questions), basis.as_read, questions.lead_time or horizon
    fleet, unit = fleet_of(basis, service), runs.data.unit
    bare = Outlook(horizon, unit, confidence, service.day, fleet.units, _left_out(basis, service), is_log=runs.is_log)
    if not fleet.units:
        return replace(bare, notes=(*service.notes, *_on_service(bare, service)))
    edges, past = np.linspace(0, horizon, _PERIODS + 1), Past.of(basis, service) if runs.is_log else None
    process = process_moments(basis, service, fleet, edges, lead_time, random)
    candidates, names, weights, drift, backtest = [process], ["the plausible models"], np.ones(1), 0.0, None
    if past and past.span:
        cuts, span = cuts_of(past, horizon)
        memories = Memories(past, cuts)
        trials = run_trials(basis if process else None, past, memories, cuts, span, random)
        rates = rate_moments(basis, memories.rates(0.0), service, edges, lead_time, process)
        candidates, names = [process or rates[0], *rates], [*names, *memories.names]
        weights, drift, backtest = trials.weights(0.0), trials.drift(0.0), _backtest(trials, past, confidence)
    elif process is None:
        candidates = [long_run_moments(basis, fleet, edges, lead_time)]
    blend = _blended([each for each in candidates if each], weights, drift)
    if parts:
        blend = _adding_up(blend, parts)
    low, high = (each.tolist() for each in prediction_interval(blend.mean, blend.variance, confidence))
    dates = None if not (past and past.seconds) else service.day + np.round(edges * past.seconds).astype(int) * SECOND
    outlook = replace(
        bare,
        expected=float(blend.mean[_PERIODS]),
        interval=(low[_PERIODS], high[_PERIODS]),
        first_failures=float(blend.chance @ fleet.counts),
        planned=blend.planned,
        spares=int(count_quantile(blend.mean[-1], blend.variance[-1], questions.service_level)),
        lead_time=lead_time,
        service_level=questions.service_level,
        periods=tuple(
            Period(
                float(edges[at]),
                float(edges[at + 1]),
                float(blend.mean[at]),
                (low[at], high[at]),
                None if dates is None else (dates[at], dates[at + 1]),
            )
            for at in range(_PERIODS)
        ),
        assets=_assets(basis, service, fleet, blend),
        methods=tuple(sorted(zip(names, weights.tolist()), key=lambda each: -each[1])),
        backtest=backtest,
    )
    return replace(
        outlook, notes=(*service.notes, *_on_service(outlook, service), *_doubts(outlook, basis, fleet, drift))
    )


def _blended(candidates: Sequence[Moments], weights: Floats, drift: float) -> Moments:
    means, variances, expected, chance, planned = map(np.array, zip(*candidates))
    mean, variance = mixed(weights[:, None], means, variances)
    variance += drift * np.append(mean[:-1], mean[-2]) ** 2
    return Moments(mean, variance, weights @ expected, weights @ chance, float(weights @ planned))


def _adding_up(whole: Moments, parts: Sequence[Outlook]) -> Moments:
    periods = sum(
        (np.array([each.expected for each in part.periods]) for part in parts if part.periods), np.zeros(_PERIODS)
    )
    factor = periods.sum() / whole.mean[_PERIODS]
    mean = np.concatenate([periods, factor * whole.mean[_PERIODS:-1], whole.mean[-1:] + (factor - 1) * whole.mean[-2]])
    return whole._replace(mean=mean, variance=whole.variance * factor, expected=whole.expected * factor)


def _backtest(trials: Trials, past: Past, confidence: float) -> Backtest | None:
    if not len(cuts := trials.cuts):
        return None
    mean, variance = trials.blended
    low, high = prediction_interval(
        mean, variance + np.array([trials.drift(cut) for cut in cuts]) * mean**2, confidence
    )
    dates = None if past.origin is None else np.array([past.date(cut) for cut in cuts.tolist()])
    return Backtest(trials.span, cuts, dates, mean, low, high, trials.actual, trials.before, past.runs.data.unit)


def _assets(basis: Basis, service: Service, fleet: Fleet, blend: Moments) -> tuple[AssetOutlook, ...]:
    asset = basis.as_read.asset.take(basis.as_read.last[service.counts])
    return tuple(
        AssetOutlook(
            fleet.name(row),
            asset[row],
            float(fleet.ages[row]),
            int(fleet.counts[row]),
            float(blend.expected[row]),
            float(blend.chance[row]),
        )
        for row in np.lexsort((-fleet.ages, -blend.expected))[:MOST_LISTED].tolist()
    )


def _left_out(basis: Basis, service: Service) -> tuple[LeftOut, ...]:
    """In a table of lives most units have simply failed, so only those that the user took out are named."""
    runs, history, found = basis.as_read, basis.group.history, {}
    places = np.flatnonzero(~service.counts & (runs.is_log | service.by_record))[:MOST_LISTED]
    spells = history.spell_of(basis.group.lives)[runs.rows[runs.last[places]]] if history is not None else places
    for place, spell in zip(places.tolist(), spells.tolist()):
        why = (
            "taken out by you"
            if service.by_record[place]
            else "records stop"
            if service.silent[place]
            else "record ends"
        )
        if history is not None and history.end is not None and spell >= 0 and not service.by_record[place]:
            why += f" on {date_text(history.end[spell] - round(service.quiet[place] * history.seconds) * SECOND)}"
        found[runs.asset[runs.last[place]]] = why
    staying = set(runs.asset.take(runs.last[service.counts]).compact().names)
    return tuple(
        LeftOut(name, found[name]) for name in sorted(found, key=natural_order) if name and name not in staying
    )


def _on_service(outlook: Outlook, service: Service) -> Iterator[Note]:
    if outlook.left_out:
        names = listed((f"{each.asset} ({each.why})" for each in outlook.left_out), 6)
        is_guess = bool((service.silent & ~service.counts).any())
        yield Note(
            "not-in-service",
            f"The outlook leaves these out, as no longer in service: {names}.",
            warning=is_guess or not outlook.positions,
        )


def _doubts(outlook: Outlook, basis: Basis, fleet: Fleet, drift: float) -> Iterator[Note]:
    test, data = outlook.backtest, basis.as_read.data
    if not data.failures:
        text = (
            "No life has ended in a failure, so this rests on a constant rate that the time without one still allows."
        )
        yield Note("outlook-no-failures", text, warning=True)
    elif outlook.is_log and (test is None or len(test.starts) < _FEWEST_TESTS):
        text = (
            "The log is too short to test the outlook on its own past, so the interval allows for no drift in the rate."
        )
        yield Note("outlook-untested", text, warning=True)
    if test and test.held < 0.75 * len(test.starts):
        text = f"In the log's past, the outlook's interval held only {test.held} times in {len(test.starts)}."
        yield Note("outlook-missed", f"{text} It has been widened for that." if drift else text, warning=True)
    if (
        is_far(outlook.horizon, basis.longest_record)
        if outlook.is_log
        else is_far(fleet.ages.max() + outlook.horizon, data.oldest)
    ):
        seen = formatting.age(basis.longest_record, data.unit)
        yield Note("extrapolated", f"The outlook reaches far beyond the longest record, {seen}.", warning=True)
