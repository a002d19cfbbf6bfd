"""Holds the figures of docs/validation.md."""

from functools import cache

import numpy as np
import pytest

import engine
import resources
from engine.analysis.fits.printed import reproductions
from engine.analysis.pipeline import analyse
from engine.base.errors import InputError
from engine.project.examples import all_examples, find_example

PRINTED = [(name, model) for name, example in all_examples().items() for model in example.printed]
# Where the paper's fit is not the best true one: the figure of that, from searches confirmed in 60-digit arithmetic.
BETTER = {
    ("generators", "hwep"): -68.193,
    ("aarset_clfr", "clfr"): 476.127,
    ("motherboards", "ew"): 0.0141708,
}
SPIKES = {("generators", model) for model in ("acw", "facg", "inmw")}


@cache
def reproduced(name):
    example = find_example(name)
    return {each.ours.model.id: each for each in reproductions(example, analyse(example.project()).groups[0])}


def near(value, figure):
    return pytest.approx(value, rel=1e-3) if figure == "sse" else pytest.approx(value, abs=0.02)


@pytest.mark.parametrize(("name", "model"), [each for each in PRINTED if each != ("motherboards", "gpw")])
def test_the_printed_parameters_give_the_printed_figure(name, model):
    found = reproduced(name)[model]
    assert found.figure(found.at_printed) == near(found.printed.value, found.printed.figure)


def test_the_gpw_figure_lies_within_the_rounding_of_its_printed_alpha():
    printed, data = (
        all_examples()["motherboards"].printed["gpw"],
        engine.load(resources.path("examples", "motherboards.csv")),
    )
    alphas = np.linspace(1.325e-4, 1.335e-4, 11)
    errors = [engine.fit(data, "gpw", method="lsq", fix=printed.params | {"alpha": alpha}).sse for alpha in alphas]
    assert min(errors) == pytest.approx(printed.value, rel=2e-3)


@pytest.mark.parametrize(("name", "model"), PRINTED)
def test_our_fit_is_the_printed_one_unless_there_is_a_reason(name, model):
    found = reproduced(name)[model]
    if (name, model) in SPIKES:
        assert "spike" in found.printed.remark
        assert found.ours.loglik < found.printed.value
    else:
        assert found.figure(found.ours) == near(BETTER.get((name, model), found.printed.value), found.printed.figure)


def test_every_example_is_credited_and_an_unknown_one_is_refused():
    assert all(example.credit and example.project().sources[0].content for example in all_examples().values())
    with pytest.raises(InputError, match="aarset"):
        find_example("example:nothing")


@pytest.mark.parametrize(("alpha", "loglik"), [(100, -66.38), (1177.8, -63.95), (1e6, -57.21)])
def test_the_hwep_papers_fit_lies_on_a_runaway(alpha, loglik):
    fit = engine.fit(engine.load(resources.path("examples", "generators.csv")), "hwep", fix={"alpha": alpha})
    assert fit.loglik == pytest.approx(loglik, abs=0.006)
    assert fit.distribution.mean() == pytest.approx(2.641, abs=0.005)


@pytest.mark.parametrize(
    ("name", "printed"), [("marks", (0.1190, 0.7048, 0.1197)), ("appliances", (0.1551, 1.2365, 0.2017))]
)
def test_the_clfr_papers_goodness_of_fit(name, printed):
    data = engine.load(resources.path("examples", f"{name}.csv"))
    found = engine.goodness_of_fit(engine.fit(data, "clfr"), data)
    assert (found.ks, found.ad, found.cvm) == pytest.approx(printed, abs=1e-4)
