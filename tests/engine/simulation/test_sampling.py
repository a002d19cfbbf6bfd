"""Samples follow their distributions and their plans."""

import numpy as np
import pytest
from scipy import stats

import engine
from engine.base.errors import InputError
from engine.models.presets import presets_of
from engine.simulation.censoring import Censoring
from engine.simulation.sampling import Sampler, early_notes, sample, save_sample

WEIBULL = engine.distribution("weibull", {"shape": 2, "scale": 100})
DEFECTIVE = engine.distribution("weibull_defective", {"fraction": 0.3, "shape": 2, "scale": 100})


@pytest.mark.parametrize("model", [*engine.MODELS, "series(weibull,gompertz)", "mixture(gamma,lognormal)"])
def test_every_sampler_follows_its_own_distribution_function(model):
    life, size = engine.distribution(model, presets_of(model)[0][1]), 4000
    data = sample(life, size, Censoring("time", 1e200), seed=1)
    failed = ~data.is_suspended
    shares = data.count[failed].cumsum() / size
    assert data.units == size
    assert np.abs(shares - life.cdf(data.upper[failed])).max() < stats.kstwo.isf(0.001, size)
    assert data.suspensions / size == pytest.approx(life.sf(1e200), abs=0.03)


def test_a_weibull_sample_passes_scipys_test():
    assert stats.kstest(sample(WEIBULL, 5000, seed=2).lower, stats.weibull_min(2, scale=100).cdf).pvalue > 0.01


def test_a_run_depends_on_the_seed_and_not_on_its_company():
    sampler = Sampler(WEIBULL, 20, Censoring("random", suspended=0.3))
    alone = sampler.draw(5, [7])[0].lower
    assert sampler.draw(5, range(10))[7].lower == pytest.approx(alone, rel=1e-12)
    assert sampler.draw(6, [7])[0].lower != pytest.approx(alone)


def test_a_test_stopped_at_an_age_suspends_the_rest_there():
    data = sample(WEIBULL, 20_000, Censoring("time", 80))
    assert data.lower[data.is_suspended].tolist() == [80] == [data.oldest]
    assert data.suspensions / 20_000 == pytest.approx(np.exp(-0.64), abs=0.01)


@pytest.mark.parametrize("plan", [Censoring("count", 12), Censoring("count", suspended=0.6)])
def test_a_test_stopped_at_a_count_ends_with_that_failure(plan):
    data = sample(WEIBULL, 30, plan)
    assert (data.failures, data.suspensions) == (12, 18)
    assert data.lower[data.is_suspended] == data.lower[data.is_exact].max()


@pytest.mark.parametrize("plan", ["time=75%", "random=75%"])
@pytest.mark.parametrize("life", [WEIBULL, DEFECTIVE])
def test_a_plan_leaves_the_share_asked_for(life, plan):
    assert sample(life, 20_000, Censoring.parse(plan)).suspensions / 20_000 == pytest.approx(0.75, abs=0.01)


def test_inspections_find_failures_between_rounds_and_at_the_end():
    data = sample(WEIBULL, 20_000, Censoring("time", 100, step=40))
    assert list(zip(data.lower, data.upper)) == [(0, 40), (40, 80), (80, 100), (100, np.inf)]
    assert data.count / 20_000 == pytest.approx(np.diff(stats.weibull_min.cdf([0, 0.4, 0.8, 1, 9], 2)), abs=0.01)


def test_draws_before_age_zero_are_kept_and_said():
    life = engine.distribution("normal", {"mu": 10, "sigma": 10})
    data = sample(life, 10_000)
    assert data.count[data.is_interval].sum() / 10_000 == pytest.approx(stats.norm.cdf(-1), abs=0.01)
    assert engine.fit(data, "normal").params == pytest.approx({"mu": 10, "sigma": 10}, abs=0.3)
    assert [note.code for note in early_notes(life)] == ["negative-ages"]


@pytest.mark.parametrize("unit", ["", "hours"])
@pytest.mark.parametrize(("plan", "step"), [("none", None), ("count=5", None), ("random=50%", 25), ("time=1", None)])
def test_a_saved_sample_reads_back(tmp_path, plan, step, unit):
    data = sample(WEIBULL, 40, Censoring.parse(plan, step), unit=unit)
    save_sample(data, tmp_path / "sample.csv")
    back = engine.load(tmp_path / "sample.csv")
    assert back.unit == unit
    for column in ("lower", "upper", "count"):
        assert getattr(back, column) == pytest.approx(getattr(data, column), rel=1e-14)


@pytest.mark.parametrize(
    ("life", "plan", "message"),
    [
        (WEIBULL, "count=31", "is 31; it must be a whole number from 1 to 30"),
        (WEIBULL, "count=2.5", "2.5; it must be a whole number"),
        (WEIBULL, "time=-1", "is -1; it must be a number above 0"),
        (WEIBULL, "time=nan", "above 0"),
        (WEIBULL, "random=100%", "between 0 and 100 %"),
        (WEIBULL, "time", "needs either a limit"),
        (WEIBULL, "time=soon", "write it like"),
        (WEIBULL, "often=3", "must be one of"),
        (DEFECTIVE, "none", "70 % of units never fail"),
        (DEFECTIVE, "time=50%", "between 70 % and 100 %"),
    ],
)
def test_an_impossible_plan_is_refused(life, plan, message):
    with pytest.raises(InputError, match=message):
        sample(life, 30, Censoring.parse(plan))
