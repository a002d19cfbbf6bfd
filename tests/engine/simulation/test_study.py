"""Studies against exact sampling distributions; and the same numbers wherever they run."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import engine
from engine.base.errors import InputError
from engine.fitting.fitter import Fitter
from engine.parallel.running import open_pool, run_all
from engine.reports.studies import study_as_json
from engine.simulation.censoring import Censoring
from engine.simulation.design import PRESETS, Design, parse_sizes
from engine.simulation.sampling import sample
from engine.simulation.study import assemble, run_study, simulate, study_calls
from engine.simulation.summary import Summary
from tests.engine.parallel.test_cluster import dask_worker, scheduler
from tests.pooled_calls import wait_for

WEIBULL = {"shape": 2, "scale": 100}
DESIGN = Design("weibull", (WEIBULL,), (10, 20), 600, 3, Censoring("random", suspended=0.2))


@pytest.fixture(scope="module")
def expected():
    return study_as_json(run_study(DESIGN))


def codes(study):
    return [note.code for note in study.notes]


def test_an_exponential_rate_has_its_exact_distribution():
    # With r failures, r·rate/estimate is gamma(r), and the Wald bounds are the estimate times e^(±z/√r).
    study = simulate("exponential", {"rate": 2}, [25], 2000, censoring=Censoring("count", 10))
    cell, exact, reach = study.cells[0], stats.invgamma(10, scale=20), 1.959964 / 10**0.5
    rate = cell.params["rate"]
    assert (cell.runs, cell.usable, cell.suspended) == (2000, 2000, 0.6)
    assert rate.bias == pytest.approx(exact.mean() - 2, abs=3 * rate.mc_error)
    assert (rate.median, rate.sd) == pytest.approx((exact.median(), exact.std()), rel=0.07)
    assert rate.mse == pytest.approx(exact.var() + (exact.mean() - 2) ** 2, rel=0.15)
    assert rate.width == pytest.approx(rate.mean * 2 * np.sinh(reach), rel=1e-3)
    coverage = exact.cdf(2 * np.exp(reach)) - exact.cdf(2 * np.exp(-reach))
    assert rate.coverage == pytest.approx(coverage, abs=3 * rate.coverage_error)


@pytest.mark.parametrize("method", ["wald", "likelihood"])
def test_a_run_is_fitted_as_a_users_data_would_be(method):
    design = replace(DESIGN, runs=2, bounds=method, shares=(0.1,))
    data = sample(design.lives[0], 10, design.censoring, design.seed)
    fit, batch = engine.fit(data, "weibull"), study_calls(design)[0]()
    found = engine.bounds(fit, data, method)
    assert batch.estimates[0] == pytest.approx([*fit.params.values(), fit.distribution.ppf(0.1)], rel=1e-6)
    assert batch.widths[0] == pytest.approx(np.ptp([*found.params.values(), found.b_lives[0.1]], axis=1), rel=1e-3)


def test_the_correction_removes_the_weibull_shapes_bias():
    plain, corrected = (
        simulate("weibull", WEIBULL, [10], 600, bounds="none", correct_bias=on).cells[0].params["shape"]
        for on in (False, True)
    )
    assert plain.bias == pytest.approx(2 / 0.859 - 2, abs=3 * plain.mc_error)  # Thoman, Bain and Antle's factor
    assert corrected.bias == pytest.approx(0, abs=3 * corrected.mc_error)


def test_a_known_parameter_is_not_estimated_and_any_method_has_bootstrap_bounds():
    study = simulate("weibull", WEIBULL, [10], 2, known=("shape",), method="rry", bounds="bootstrap")
    assert {name: summary.bounded for name, summary in study.cells[0].params.items()} == {"scale": 2}


def test_runs_without_an_estimate_are_counted_and_said():
    study = simulate("exponential", {"rate": 0.1}, [10], 500, censoring=Censoring("time", 1), bounds="none")
    cell = study.cells[0]
    assert cell.statuses["no-estimate"] / 500 == pytest.approx(np.exp(-1), abs=0.06)
    assert (cell.usable + cell.statuses["no-estimate"], codes(study)) == (500, ["no-estimate"])


def test_collapses_and_runaways_are_counted_and_said():
    study = simulate("tpl", {"delta": 2, "alpha": 1.5}, [10], 60, bounds="none")
    alpha = study.cells[0].params["alpha"]
    assert 0 < alpha.runaways < study.cells[0].statuses["boundary"] < study.cells[0].usable == len(alpha.estimates)
    assert {"collapsed", "runaways"} <= set(codes(study))


def test_a_sample_that_breaks_the_search_costs_only_its_own_run(monkeypatch):
    fits, design = Fitter.fits, replace(DESIGN, sizes=(10,), runs=5)
    unlucky = sample(design.lives[0], 10, design.censoring, design.seed).oldest

    def fragile(self, model, fix):
        if any(data.oldest == pytest.approx(unlucky) for data in self._samples):
            raise np.linalg.LinAlgError("Singular matrix")
        return fits(self, model, fix)

    monkeypatch.setattr(Fitter, "fits", fragile)
    assert run_study(design).cells[0].statuses == {"ok": 4, "no-estimate": 1}


def test_a_summary_by_hand():
    estimates, widths = np.array([1, 3, np.inf, np.nan]), np.array([2, 4, np.inf, np.nan])
    summary = Summary.of(1.0, estimates, widths, np.array([True, False, True, False]))
    assert (summary.mean, summary.median, summary.bias, summary.mse, summary.runaways) == (2, 3, 1, 2, 2)
    assert (summary.mc_error, summary.width, summary.median_width, summary.coverage) == pytest.approx((1, 3, 4, 2 / 3))


def test_the_truth_is_put_in_the_order_that_fits_report():
    design = Design("additive_weibull", ({"shape1": 8, "scale1": 80, "shape2": 0.5, "scale2": 200},), (50,))
    assert design.truth(0) == pytest.approx([0.5, 200, 8, 80])
    assert codes(assemble(design, [])) == ["parts-swapped"]


@pytest.mark.parametrize(("name", "cells"), [("clfr", 24), ("hwep", 10), ("lindley", 15)])
def test_the_papers_designs_can_run(name, cells):
    design = PRESETS[name].design
    study = assemble(design, [study_calls(replace(design, runs=2))[0]()])
    assert (len(study.cells), study.runs, study.finished, codes(study)[0]) == (cells, 2, False, "paper")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"runs": 0}, "runs is 0; it must be a whole number from 2 to 1,000,000"),
        ({"sizes": (1,)}, "size is 1; it must be a whole number from 2 to 1,000,000"),
        ({"sizes": (5, 5)}, "size 5 is given twice"),
        ({"seed": -1}, "seed is -1"),
        ({"sets": ({"shape": -2, "scale": 1},)}, "shape is -2; it must be above 0"),
        ({"sets": ({"shape": 2},)}, "needs a value for scale"),
        ({"known": ("shape", "scale")}, "nothing is left"),
        ({"known": ("form",)}, "no parameter 'form'"),
        ({"shares": (1.5,)}, "B150"),
    ],
)
def test_an_impossible_design_is_refused(change, message):
    with pytest.raises(InputError, match=message):
        run_study(replace(DESIGN, **change))


def test_a_thousands_separator_is_not_taken_for_two_sizes():
    assert parse_sizes(" 20, 50 100") == (20, 50, 100)
    with pytest.raises(InputError, match="'000'"):
        parse_sizes("10,000")


def test_processes_give_the_same_numbers(expected):
    with open_pool(2) as pool:
        assert study_as_json(run_study(DESIGN, pool)) == expected


def test_a_cluster_gives_the_same_numbers_though_a_worker_is_killed(tmp_path, expected):
    pytest.importorskip("distributed")
    with (
        scheduler(tmp_path) as (_, address),
        dask_worker(tmp_path, address) as victim,
        dask_worker(tmp_path, address),
        open_pool(scheduler=address) as pool,
    ):
        wait_for(lambda: pool.workers == 2)
        batches = []
        for _, batch in run_all(study_calls(DESIGN), pool):
            victim.kill()  # as soon as the first batch is in, with others under way
            batches.append(batch)
        wait_for(lambda: pool.workers == 1)
    assert study_as_json(assemble(DESIGN, batches)) == expected
