import os
import time
from functools import partial

import psutil
import pytest

from engine.base import InputError
from engine.parallel import InlinePool, ProcessPool, Resident, Visit
from engine.parallel.resident import ask_housed
from tests.pooled_calls import wait_for


@pytest.fixture(scope="module")
def pool():
    with ProcessPool(2) as pool:
        yield pool


def test_a_resident_keeps_its_work_and_a_visit_waits_for_its_process(pool):
    resident = Resident([1])
    pool.submit(Visit(resident, list.append, 2)).result()
    pool.submit(partial(time.sleep, 0.1))
    assert pool.submit(Visit(resident, list)).result() == [1, 2]
    assert resident.value == InlinePool().submit(Visit(resident, list)).result() == [1]


def test_a_resident_is_sent_again_when_its_process_is_lost():
    with ProcessPool(1) as pool:
        resident = Resident([1])
        pool.submit(Visit(resident, list.append, 2)).result()
        psutil.Process(pool.submit(os.getpid).result()).kill()
        assert pool.submit(Visit(resident, list)).result() == [1]
        del resident
        wait_for(lambda: pool.submit(partial(ask_housed, repr)).result() == "None")


class FillsTheCache:
    """Does while it is pickled what another thread may do then."""

    def __init__(self, cache):
        self.cache = cache

    def __reduce__(self):
        self.cache["filled"] = 2
        return int, ()


def test_a_value_is_sent_though_its_cache_fills_meanwhile(pool):
    value = {"first": 1}
    value |= {"filler": FillsTheCache(value), "last": 3}
    assert pool.submit(partial(dict, value)).result() == {"first": 1, "filler": 0, "last": 3, "filled": 2}


class Unbuildable:
    def __reduce__(self):
        return int, ("no number",)


def test_a_resident_that_cannot_move_in_is_not_answered_for_by_the_last_one():
    with ProcessPool(1) as pool:
        first = Resident([1])
        pool.submit(Visit(first, list)).result()
        with pytest.raises(InputError):
            pool.submit(Visit(Resident(Unbuildable()), list)).result()
