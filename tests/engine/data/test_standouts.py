import numpy as np
import pytest

from engine.data.standouts import find_standouts


@pytest.mark.parametrize(("assets", "mean"), [(5, 40), (30, 10), (1000, 2), (1000, 50)])
def test_like_assets_seldom_yield_a_bad_actor_however_many_there_are(assets, mean):
    random = np.random.default_rng(0)
    exposure = random.uniform(0.2, 1.8, assets)
    alarms = [find_standouts(random.poisson(mean * exposure), exposure).is_bad.any() for _ in range(300)]
    assert np.mean(alarms) < 0.07


def test_one_bad_asset_among_thousands_is_found_and_a_short_unlucky_one_is_not():
    failures, exposure = np.random.default_rng(0).poisson(5, 3000), np.ones(3000)
    failures[:2], exposure[1] = (30, 2), 0.02
    found = find_standouts(failures, exposure)
    assert np.flatnonzero(found.is_bad).tolist() == [0]
    assert 1 < found.ratio[1] < found.ratio[0] < 6
