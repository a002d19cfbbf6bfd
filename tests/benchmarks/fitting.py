"""Fitting against `surpyval` and `reliability`, on one core: python -m tests.benchmarks.fitting"""

import tracemalloc
from collections.abc import Sequence

import numpy as np

import engine
from engine.fitting.fitter import Fitter
from engine.fitting.options import DEFAULT_MODELS
from tests.benchmarks.peers import Ages, Logliks, Timing, aarset, best_time, time_peer

AGREE = 0.01  # in log-likelihood
NONE = np.empty(0)


def measure() -> list[tuple[str, str, str]]:
    weibull_million, tub = _weibull_lives(1_000_000), _bathtub_lives(100_000)
    fifty = 100 * np.random.default_rng(1).weibull(2, 50), NONE
    jobs = [
        ("Weibull, 50 lives", fifty, ["weibull"], "Weibull.fit", 30, 100),
        ("Weibull, 1,000,000 lives, 30 % suspended", weibull_million, ["weibull"], "Weibull.fit", 25, 50),
        ("Additive Weibull on aarset", (aarset(), NONE), ["additive_weibull"], "Fit_Weibull_CR", 50, 100),
        ("All 45 models on aarset", (aarset(), NONE), list(engine.MODELS), "Fit_Everything", 8, 20),
        ("The ten default models, 100,000 lives", tub, list(DEFAULT_MODELS), "Fit_Everything", 2, 10),
    ]
    rows = []
    for job, lives, models, peer, floor, goal in jobs:
        ours, theirs = _time(lives, models), time_peer(peer, *lives)
        times = f"{_duration(ours.seconds)} against {_duration(theirs.seconds)}"
        measured = f"{theirs.seconds / ours.seconds:.0f}× {peer} ({times}); {_agreement(ours.logliks, theirs.logliks)}"
        rows.append((job, measured, f"{floor}×, goal {goal}×"))

    million = _bathtub_lives(1_000_000)
    growth = _time(million, DEFAULT_MODELS).seconds / _time(tub, DEFAULT_MODELS).seconds
    return [
        *rows,
        ("The ten default models, ten times the lives", f"{growth:.1f}× the time", "at most 10×"),
        ("The ten default models, 1,000,000 lives", f"{_peak_megabytes(million):.0f} MB allocated", "under 1,000 MB"),
        _batch("clfr", {"alpha": 2, "beta": 2, "lambda": 2}, 200, "2 ms"),
        _batch("additive_weibull", {"shape1": 0.7, "scale1": 62, "shape2": 82, "scale2": 85}, 50, "10 ms"),
    ]


def _weibull_lives(units: int) -> tuple[Ages, Ages]:
    random = np.random.default_rng(1)
    # Of two Weibulls with one shape, the one with 3/7 of the other's hazard comes first 30 % of the time.
    return _first_of(100 * random.weibull(2, units), 100 * np.sqrt(7 / 3) * random.weibull(2, units))


def _bathtub_lives(units: int) -> tuple[Ages, Ages]:
    random = np.random.default_rng(1)
    return np.minimum(300 * random.weibull(0.6, units), 100 * random.weibull(4, units)), NONE


def _first_of(failures: Ages, removals: Ages) -> tuple[Ages, Ages]:
    return failures[failures <= removals], removals[removals < failures]


def _fit(lives: tuple[Ages, Ages], models: Sequence[str]) -> Logliks:
    """From plain arrays, as the peers start."""
    failures, suspensions = lives
    data = engine.LifeData(np.append(failures, suspensions), np.append(failures, suspensions + np.inf))
    fits = engine.compare(data, models) if len(models) > 1 else [engine.fit(data, models[0])]
    return {fit.model.id: fit.loglik for fit in fits if fit.loglik is not None}


def _time(lives: tuple[Ages, Ages], models: Sequence[str]) -> Timing:
    return best_time(lambda: _fit(lives, models))


def _agreement(ours: Logliks, theirs: Logliks) -> str:
    leads = {model: ours[model] - loglik for model, loglik in theirs.items()}
    if behind := [model for model, lead in leads.items() if lead < -AGREE]:
        raise AssertionError(f"The peer found a higher likelihood for {', '.join(behind)}: {theirs} against {ours}")
    ahead = [f"{model} by {lead:.2f}" for model, lead in leads.items() if lead > AGREE]
    return f"our likelihood is higher for {', '.join(ahead)}" if ahead else "the answers agree"


def _peak_megabytes(lives: tuple[Ages, Ages]) -> float:
    tracemalloc.start()
    try:
        _fit(lives, DEFAULT_MODELS)
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


def _batch(model: str, params: dict[str, float], units: int, target: str) -> tuple[str, str, str]:
    samples = [engine.LifeData(ages) for ages in engine.distribution(model, params).rvs((250, units), 1)]

    def job() -> Logliks:
        Fitter(samples).fits(engine.MODELS[model])
        return {}

    return f"A batch of {model} fits, {units} lives", f"{_duration(best_time(job).seconds / 250)} a fit", target


def _duration(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 1 else f"{1000 * seconds:.3g} ms"


if __name__ == "__main__":
    for row in measure():
        print("{}: {} (target: {})".format(*row))
