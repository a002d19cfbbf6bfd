import numpy as np
import pytest
from scipy import stats

import engine
from engine.data.groups import split
from engine.data.lives import Lives
from engine.data.text_column import TextColumn
from engine.factors.groups.comparison import compare_groups
from engine.factors.groups.logrank import log_rank
from tests.unlike_assets import unlike_log


def compared(data, names):
    lives = Lives(data, data.is_suspended, {"lot": TextColumn.of(map(str, names))})
    return compare_groups(lives, split(lives, None, "lot"), "lot")


def by_the_book(data, groups):
    """One failure time after another."""
    count = groups.max() + 1
    excess, covariance = np.zeros(count), np.zeros((count, count))
    for age in np.unique(data.lower[data.is_exact]):
        at_risk = np.bincount(groups, data.count * ((data.entry < age) & (data.lower >= age)), count)
        failed = np.bincount(groups, data.count * (data.upper == age), count)
        n, d, share = at_risk.sum(), failed.sum(), at_risk / at_risk.sum()
        excess += failed - d * share
        covariance += d * (n - d) / max(n - 1, 1) * (np.diag(share) - np.outer(share, share))
    return excess, covariance


def test_two_groups_have_scipys_log_rank_test(stressed):
    data, groups = stressed(np.repeat([1, 1.5], 20), end=300), np.repeat([0, 1], 20)
    samples = (
        stats.CensoredData.right_censored(data.lower[own], data.is_suspended[own]) for own in (groups == 0, groups == 1)
    )
    assert compared(data, groups).test.p == pytest.approx(stats.logrank(*samples).pvalue)


def test_the_log_rank_test_takes_ties_counts_late_entry_and_strata(stressed):
    own, place = stressed(np.tile([1, 1.2, 2], 20), end=350), np.arange(60)
    ages = np.ceil(own.lower / 25) * 25
    data = engine.LifeData(ages, np.where(own.is_exact, ages, np.inf), (ages - 25) * (place % 4 == 0), 1 + place % 2)
    for strata in (0 * place, place // 25):
        parts = [by_the_book(data.take(strata == each), place[strata == each] % 3) for each in np.unique(strata)]
        excess, covariance = (sum(each) for each in zip(*parts))
        found = log_rank(data, place % 3, strata)
        assert (found.chi2, found.df) == (
            pytest.approx(excess[1:] @ np.linalg.solve(covariance[1:, 1:], excess[1:])),
            2,
        )


def test_intervals_get_the_likelihood_ratio_test(stressed, reference):
    lower, groups = np.floor(stressed(np.repeat([1, 1.5], 25), 3).lower / 60) * 60, np.repeat([0, 1], 25)
    found = compared(data := engine.LifeData(lower, lower + 60), groups)
    full, null = (reference(data, columns, found.pairs.model.id) for columns in ([groups], []))
    assert (found.method, found.test.chi2) == (
        "likelihood-ratio",
        pytest.approx(2 * (full.loglik - null.loglik), abs=1e-3),
    )


def test_one_inspection_of_each_unit_gives_the_g_test_of_the_shares_failed():
    counts = [[5, 45], [15, 35]]
    found = compared(engine.LifeData([0, 100, 0, 100], [100, np.inf] * 2, count=np.ravel(counts)), "aabb")
    assert found.test.p == pytest.approx(stats.chi2_contingency(counts, False, "log-likelihood").pvalue, rel=1e-3)


def test_a_pair_has_the_weibulls_ratio_and_chance_of_outlasting(stressed, reference):
    data, groups = stressed(np.repeat([1, 2], 40)), np.repeat([0, 1], 40)
    (pair,), (log_sigma, _, log_ratio) = compared(data, groups).pairs.all, reference(data, [groups]).params
    assert (pair.first, pair.ratio.value) == ("1", pytest.approx(log_ratio, abs=1e-4))
    assert pair.outlasts == pytest.approx(1 / (1 + np.exp(-log_ratio / np.exp(log_sigma))), abs=1e-3)


def test_the_bounds_of_pairs_hold_together(stressed):
    groups = np.arange(400) % 8
    found = compared(stressed(np.ones(400)), groups)
    ratio = found.pairs.all[0].ratio
    assert (found.differ, found.detail, len(found.pairs.all)) == (False, "", 28)
    assert (ratio.bounds[1] - ratio.value) / ratio.error == pytest.approx(
        stats.norm.isf((1 - 0.95 ** (1 / 28)) / 2), rel=1e-3
    )


def test_among_a_thousand_groups_the_bad_one_is_named(stressed):
    groups = np.arange(10_000) % 1000
    found = compared(stressed(np.where(groups < 60, 0.9, 1) * np.where(groups == 7, 0.01, 1)), groups)
    assert (found.differ, found.pairs, [each.name for each in found.outliers]) == (True, None, ["7"])
    assert found.detail == "Failing clearly sooner than the rest: 7."


def test_unlike_assets_differ_but_their_sites_seldom_do(columns_in):
    logs = [columns_in(unlike_log(seed, assets=20, spread=0.8)).lives for seed in range(12)]
    sites = [compare_groups(lives, split(lives, None, "site"), "site") for lives in logs]
    assert sum(each.test.chi2 > stats.chi2.isf(0.05, 2) for each in sites) >= 4
    assert sum(each.differ for each in sites) <= 2
    assert compare_groups(logs[0], split(logs[0], None, "asset"), "asset").differ


def test_one_named_group_has_no_comparison(stressed):
    assert compared(stressed(np.ones(6)), ["a"] * 3 + [""] * 3) is None
