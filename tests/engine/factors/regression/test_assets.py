"""Many lives from one asset: the allowance for them, the columns of a log, and what matters."""

import numpy as np
import pytest
from scipy import stats

import engine
from engine.factors.allowance import AssetScatter
from engine.factors.regression.screening import screen
from tests.unlike_assets import unlike_log

LOG = "asset,date,event,maker,seal|P1,2020-01-01,installed,,x|P1,2020-03-01,failure,A,y|P1,2020-07-01,failure,,z|"
LOG += "P2,2020-01-01,installed,B,y|P2,2020-09-01,failure,,y"


def test_in_a_balanced_design_the_test_is_the_analysis_of_variance_of_the_assets_means():
    random, assets = np.random.default_rng(0), np.repeat(np.arange(12), 5)
    values, levels = 2 * random.standard_normal(12)[assets] + random.standard_normal(60), assets % 3
    means = np.bincount(levels, values) / 20
    allowance = AssetScatter(assets, np.eye(3)[levels], np.ones(60), values - means[levels]).allowance(
        np.diff(np.eye(3), axis=0)
    )
    of_assets = np.bincount(assets, values) / 5
    expected = stats.f_oneway(*(of_assets[level::3] for level in range(3)))
    assert allowance.inflation == pytest.approx(20 * np.var(means) * 3 / 2 / expected.statistic)
    # Its degrees of freedom do not take the levels' assets to scatter alike, so they are no more than that test's.
    assert 6 <= allowance.df <= 9 + 1e-9


def test_a_column_without_effect_is_seldom_flagged_among_unlike_assets(columns_in):
    trials = [screen(columns_in(unlike_log(seed, assets=20))).trials for seed in range(12)]
    tests = [trial.effect.test for own in trials for trial in own]
    assert sum(test.chi2 > stats.chi2.isf(0.05, test.df) for test in tests) >= 10
    assert sum(test.below() for test in tests) <= 4


def test_what_matters_ranks_the_true_cause_first_and_tells_its_mirror(columns_in):
    lines = unlike_log(1, maker_b=0.4).splitlines()
    painted = [
        f"{line},{'red' if ',B,' in line or line.startswith('P-1,') else 'blue'},{place}"
        for place, line in enumerate(lines)
    ]
    found = screen(columns_in("|".join([lines[0] + ",paint,ticket", *painted[1:]])))
    verdicts = {trial.effect.header: trial.verdict for trial in found.trials}
    assert {verdicts.pop("maker"), verdicts.pop("paint")} in (
        {"Matters", f"May only mirror {each}"} for each in ("maker", "paint")
    )
    assert verdicts == {"site": "No clear effect", "duty": "No clear effect"}
    assert found.trials[0].p == pytest.approx(4 * found.trials[0].effect.p)
    assert dict(found.skipped) == {"ticket": "It numbers the rows."}


def test_a_level_that_is_one_asset_has_no_test(stressed):
    assets = np.repeat(["P1", "P2"], 15)
    found = engine.regress(stressed(np.repeat([1, 3], 15)), {"maker": np.repeat(["A", "B"], 15)}, assets=assets)
    assert found.effects[0].p is None
    assert "cannot be told from that of the assets" in found.effects[0].sentence


def test_bounds_widen_with_unlike_assets(stressed):
    assets = np.repeat(np.arange(12), 10)
    data, duty = stressed(np.exp(np.random.default_rng(0).standard_normal(12))[assets], 4), {"duty": assets % 4}
    alone, allowed = (
        engine.regress(data, duty, use={"duty": 1}, assets=own).use.bounds["b10"] for own in (None, assets)
    )
    assert np.log(allowed[1] / allowed[0]) > 2 * np.log(alone[1] / alone[0])


def test_an_assets_column_reaches_all_its_lives_and_a_changing_one_comes_from_the_first_row(columns_in):
    columns = columns_in(LOG, until="2020-12-31")
    assert columns.column("MAKER").text.tolist() == ["A", "A", "A", "B", "B"]
    assert columns.column("seal").text.tolist() == ["x", "y", "z", "y", "y"]
