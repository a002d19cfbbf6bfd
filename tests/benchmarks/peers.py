"""Times `surpyval`, `reliability` and `lifelines` on one core, in an environment that is made on first use.

That environment runs this file too, so it imports nothing of Bathtub's.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
import venv
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

PACKAGES = ("surpyval==0.30", "reliability==0.9.0", "lifelines==0.30.3")
ROOT = Path(__file__).parents[2]
HOME = ROOT / ".peers"
ONE_CORE = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
PATIENCE = 3.0  # seconds spent on repeating a job

Ages = NDArray[np.float64]
Logliks = dict[str, float]  # by Bathtub's id of the model


class Timing(NamedTuple):
    seconds: float
    logliks: Logliks


def best_time(job: Callable[[], Logliks]) -> Timing:
    """The least processor time among repeats."""
    times: list[float] = []
    while sum(times) < PATIENCE and len(times) < 200:
        began, rounds = time.process_time(), 0
        while not rounds or time.process_time() < began + 0.05:  # Windows counts processor time in 16 ms ticks
            logliks, rounds = job(), rounds + 1
        times += [(time.process_time() - began) / rounds] * rounds
    return Timing(min(times), logliks)


def time_peer(job: str, failures: Ages, suspensions: Ages | None = None, **more: Ages) -> Timing:
    """`job` is `Weibull.fit`, `Fit_Weibull_CR`, `Fit_Everything`, or with `factors` a Weibull regression."""
    with tempfile.TemporaryDirectory() as folder:
        lives = Path(folder, "lives.npz")
        np.savez(lives, failures=failures, suspensions=np.empty(0) if suspensions is None else suspensions, **more)
        environment = os.environ | ONE_CORE | {"MPLBACKEND": "agg"}
        command = [_python(), "-I", __file__, job, str(lives)]
        printed = subprocess.run(command, env=environment, stdout=subprocess.PIPE, text=True, check=True).stdout
    return Timing(*json.loads(printed.splitlines()[-1]))


def aarset() -> Ages:
    return np.loadtxt(ROOT / "resources" / "examples" / "aarset.csv", skiprows=1)


def time_weibull_cr() -> float:
    """The seconds that Fit_Weibull_CR takes on `aarset`."""
    return time_peer("Fit_Weibull_CR", aarset()).seconds


def _python() -> str:
    python = HOME / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    stamp = HOME / "installed"
    if not stamp.exists() or stamp.read_text() != " ".join(PACKAGES):
        print(f"Installing {' and '.join(PACKAGES)} in {HOME}", file=sys.stderr)
        venv.create(HOME, clear=True, with_pip=True)
        subprocess.run([python, "-m", "pip", "install", "--quiet", *PACKAGES], check=True)
        stamp.write_text(" ".join(PACKAGES))
    return str(python)


def _surpyval_weibull(failures: Ages, suspensions: Ages, groups: Ages | None = None) -> Callable[[], Logliks]:
    """With `groups`, which number the failures and then the rest, it is one loop over them."""
    from surpyval import Weibull

    ages, flags = np.append(failures, suspensions), np.repeat([0, 1], [len(failures), len(suspensions)])
    each = [(ages, flags)] if groups is None else [(ages[groups == g], flags[groups == g]) for g in np.unique(groups)]
    return lambda: {"weibull": -sum(float(Weibull.fit(x=x, c=c).neg_ll()) for x, c in each)}


def _regression(name: str, failures: Ages, suspensions: Ages, factors: Ages) -> Callable[[], Logliks]:
    """SurPyval's `WeibullAFT`, or lifelines' `WeibullAFTFitter`. The factors' rows are the failures', then the rest."""
    ages, flags = np.append(failures, suspensions), np.repeat([0, 1], [len(failures), len(suspensions)])
    if name == "WeibullAFT":
        from surpyval import WeibullAFT

        return lambda: {"weibull": -float(WeibullAFT.fit(x=ages, Z=factors, c=flags).neg_ll())}
    import pandas as pd
    from lifelines import WeibullAFTFitter

    table = pd.DataFrame(factors).add_prefix("x").assign(age=ages, failed=1 - flags)
    return lambda: {"weibull": float(WeibullAFTFitter().fit(table, "age", "failed").log_likelihood_)}


def _reliability(name: str, failures: Ages, suspensions: Ages) -> Callable[[], Logliks]:
    from reliability import Fitters

    lives = {"failures": failures, "right_censored": suspensions if len(suspensions) else None}
    fit = partial(getattr(Fitters, name), **lives, print_results=False, show_probability_plot=False)
    if name == "Fit_Weibull_CR":
        return lambda: {"additive_weibull": float(fit().loglik)}
    shared = {
        "exponential": "Exponential_1P",
        "weibull": "Weibull_2P",
        "lognormal": "Lognormal_2P",
        "additive_weibull": "Weibull_CR",
    }

    def everything() -> Logliks:
        fits: Any = fit(show_histogram_plot=False, show_PP_plot=False, show_best_distribution_probability_plot=False)
        return {model: float(getattr(fits, f"{theirs}_loglik")) for model, theirs in shared.items()}

    return everything


if __name__ == "__main__":
    name, file = sys.argv[1:]
    other = _regression if "AFT" in name else _reliability
    prepare = _surpyval_weibull if name == "Weibull.fit" else partial(other, name)
    print(json.dumps(best_time(prepare(**np.load(file)))))
