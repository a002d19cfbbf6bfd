"""The two simulation jobs that are timed against the `reliability` package's Fit_Weibull_CR on `aarset`."""

import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace

import psutil

import engine
from engine.parallel.running import open_pool
from engine.simulation.bootstrap import Bootstrap, bootstrap
from engine.simulation.design import PRESETS
from engine.simulation.study import Study, run_study
from tests.benchmarks.peers import aarset, time_weibull_cr


def measure() -> list[tuple[str, str, str]]:
    peer, rows = time_weibull_cr(), []
    for name, job, most in (
        ("1,000 bootstrap refits of the additive Weibull on aarset", bootstrap_job, 10),
        ("The CLFR paper's whole study, on two cores", clfr_study_job, 500),
    ):
        seconds, megabytes = _watched(job)
        measured = f"{seconds / peer:.3g} Fit_Weibull_CR fits ({seconds:.3g} s), in {megabytes:.0f} MB"
        rows.append((name, measured, f"under {most} fits and 1,000 MB"))
    return rows


def _watched(job) -> tuple[float, float]:
    """The time on the clock, and the most memory that all processes held together."""
    began, peak, own = time.perf_counter(), 0, psutil.Process()
    with ThreadPoolExecutor(1) as thread:
        running = thread.submit(job)
        while not running.done():
            with suppress(psutil.Error):
                peak = max(peak, sum(process.memory_info().rss for process in (own, *own.children())))
            time.sleep(0.1)
        running.result()
    return time.perf_counter() - began, peak / 1e6


def bootstrap_job() -> Bootstrap:
    """1,000 refits of the additive Weibull on `aarset`, on one core. The aim: less time than 10 of the peer's fits."""
    data = engine.LifeData(aarset())
    return bootstrap(engine.fit(data, "additive_weibull"), data, 1000, seed=1)


def clfr_study_job(runs: int = 5000) -> Study:
    """The CLFR paper's 8 sets at 3 sizes, on two cores. The aim: less time than 500 of the peer's fits, in 1 GB."""
    with open_pool(2) as pool:
        return run_study(replace(PRESETS["clfr"].design, runs=runs, seed=1), pool)
