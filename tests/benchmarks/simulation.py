"""The two simulation jobs that are timed against the `reliability` package's Fit_Weibull_CR on `aarset`."""

from dataclasses import replace

import numpy as np

import engine
from engine.parallel.running import open_pool
from engine.simulation.bootstrap import Bootstrap, bootstrap
from engine.simulation.design import PRESETS
from engine.simulation.study import Study, run_study
from resources import path


def bootstrap_job() -> Bootstrap:
    """1,000 refits of the additive Weibull on `aarset`, on one core. The aim: less time than 10 of the peer's fits."""
    data = engine.LifeData(np.loadtxt(path("examples", "aarset.csv"), skiprows=1))
    return bootstrap(engine.fit(data, "additive_weibull"), data, 1000, seed=1)


def clfr_study_job(runs: int = 5000) -> Study:
    """The CLFR paper's 8 sets at 3 sizes, on two cores. The aim: less time than 500 of the peer's fits, in 1 GB."""
    with open_pool(2) as pool:
        return run_study(replace(PRESETS["clfr"].design, runs=runs, seed=1), pool)
