import numpy as np
import pytest
from scipy import optimize, stats

from engine.base.errors import InputError
from engine.data.lifedata import LifeData
from engine.data.survival import estimate_survival, kaplan_meier, nelson_aalen, turnbull

INF = np.inf


def censored_sample(size=60):
    rng = np.random.default_rng(1)
    life, watch = np.ceil(rng.weibull(1.5, (2, size)) * 12)
    return LifeData(np.minimum(life, watch), np.where(life <= watch, life, INF))


def inspected_sample(size, seed, late=False, exact=0.0):
    rng = np.random.default_rng(seed)
    life = rng.weibull(1.5, size) * 10
    entry = rng.uniform(0, 6, size) * (rng.random(size) < 0.5 * late)
    first = entry + rng.uniform(0, 10, size)
    second = first + rng.uniform(0, 8, size)
    lower = np.select([life <= first, life <= second], [entry, first], second)
    upper = np.select([life <= first, life <= second], [first, second], INF)
    seen = rng.random(size) < exact
    kept = life > entry
    return LifeData(np.where(seen, life, lower)[kept], np.where(seen, life, upper)[kept], entry[kept])


@pytest.mark.filterwarnings("ignore:The confidence interval is undefined")
def test_kaplan_meier_and_its_band_agree_with_scipy():
    data = censored_sample()
    theirs = stats.ecdf(stats.CensoredData.right_censored(data.lower, data.is_suspended)).sf
    ours = kaplan_meier(data, 0.9)
    band = theirs.confidence_interval(0.9, method="log-log")
    assert ours.reliability == pytest.approx(theirs.evaluate(ours.ages))
    assert ours.low == pytest.approx(band.low.evaluate(ours.ages), nan_ok=True)
    assert ours.high == pytest.approx(band.high.evaluate(ours.ages), nan_ok=True)


def test_a_unit_is_at_risk_only_after_its_entry():
    data = LifeData([2, 4, 5, 6], [2, 4, INF, 6], entry=[0, 0, 2, 4.5], count=[1, 2, 1, 1])
    assert kaplan_meier(data).at([1, 2, 4, 6]) == pytest.approx([1, 2 / 3, 2 / 9, 0])
    assert -np.log(nelson_aalen(data).reliability) == pytest.approx([1 / 3, 1, 2])


def test_an_emptied_risk_set_is_reported():
    assert [note.code for note in kaplan_meier(LifeData([1, 5], entry=[0, 2])).notes] == ["empty-risk-set"]
    assert not kaplan_meier(LifeData([1, 5])).notes


def test_without_failures_reliability_stays_at_one():
    assert estimate_survival(LifeData([3, 4], INF)).at(10) == 1


@pytest.mark.parametrize("estimate", [kaplan_meier, nelson_aalen])
def test_intervals_are_refused_where_they_do_not_apply(estimate):
    with pytest.raises(InputError, match="interval"):
        estimate(LifeData([0, 1], [1, 2]))


def test_a_survivor_table_gives_its_own_shares_with_a_band():
    survival = estimate_survival(LifeData([0, 1, 2, 3], [1, 2, 3, INF], count=[10, 20, 30, 40]))
    assert survival.method == "Turnbull"
    assert survival.reliability == pytest.approx([0.9, 0.7, 0.4])
    assert (survival.low < survival.reliability).all()


def test_current_status_data_give_the_isotonic_regression():
    rng = np.random.default_rng(2)
    seen = np.sort(rng.uniform(0, 2, 500))
    failed = rng.exponential(size=500) < seen
    survival = turnbull(LifeData(np.where(failed, 0, seen), np.where(failed, seen, INF)))
    assert 1 - survival.at(seen) == pytest.approx(optimize.isotonic_regression(failed * 1.0).x, abs=1e-5)
    assert np.isnan(survival.low).all()


@pytest.mark.parametrize("seed", range(8))
def test_turnbull_reaches_the_likelihood_of_plain_self_consistency(seed):
    data = inspected_sample(40, seed, late=True, exact=0.2)
    atoms = np.unique(np.concatenate([data.entry, data.lower, data.upper]))
    lower, upper = data.lower[:, None], data.upper[:, None]
    holds, visible = ((atoms > lower) | (atoms == upper)) & (atoms <= upper), atoms > data.entry[:, None]
    mass = np.full(len(atoms), 1 / len(atoms))
    for _ in range(2000):
        mass *= (1 / (holds @ mass)) @ holds + (1 / (visible @ mass)) @ ~visible
        mass /= mass.sum()
    ours = -np.diff(np.append(turnbull(data).at(atoms[:-1]), 0), prepend=1)
    theirs, ours = (np.log(holds @ p / (visible @ p)).sum() for p in (mass, ours))
    assert theirs - 1e-6 <= ours < theirs + 0.05


@pytest.mark.parametrize(("late", "exact"), [(False, 0), (True, 0), (True, 0.3)])
def test_turnbull_settles_on_the_truth_in_a_large_sample(late, exact):
    survival = turnbull(inspected_sample(20_000, 0, late, exact))
    ages = np.array([2, 5, 10, 14])
    assert not survival.notes
    assert survival.at(ages) == pytest.approx(np.exp(-((ages / 10) ** 1.5)), abs=0.03)
