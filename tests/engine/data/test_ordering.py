import numpy as np
import pytest

from engine.data.ordering import sorting


@pytest.mark.parametrize(("groups", "spread", "step"), [(5, 10, 1), (2**30, 2**30, 1), (40, 1000, 0.25)])
def test_it_is_lexsort_however_many_bits_the_keys_need(groups, spread, step):
    random = np.random.default_rng(1)
    group, value = random.integers(groups, size=500), step * random.integers(-spread, spread, size=500).astype(float)
    assert sorting(group, value).tolist() == np.lexsort((value, group)).tolist()
