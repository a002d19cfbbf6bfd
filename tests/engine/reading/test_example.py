import numpy as np
import pytest

from engine.data.groups import split
from engine.reading.files.source import Source
from engine.reading.read import read
from tests.pump_log import BAD_ACTOR, PATH, UNUSABLE, simulated_log


@pytest.fixture(scope="module")
def reading():
    return read([Source.from_path(PATH)])


def test_the_generator_gives_the_example():
    assert PATH.read_text(encoding="utf-8") == simulated_log()


def test_every_usable_failure_ends_a_life_and_every_position_still_runs(reading):
    assert reading.ledger.rows_left_out == len(UNUSABLE)
    assert reading.lives.data.failures == simulated_log().count(",failure,") - len(UNUSABLE)
    assert reading.lives.running.sum() == simulated_log().count(",installed,")
    assert [note.code for note in reading.notes] == ["rows-left-out"]


def test_the_hazard_is_a_bathtub(reading):
    ages, failed = reading.lives.data.lower, ~reading.lives.data.is_suspended

    def rate(first, last):
        return np.sum(failed & (ages > first) & (ages <= last)) / np.clip(ages - first, 0, last - first).sum()

    assert rate(0, 30) > 3 * rate(200, 400) < rate(700, 1000)


def test_one_pump_is_a_bad_actor(reading):
    pumps = sorted(split(reading.lives, reading.history, "asset"), key=lambda pump: -pump.lives.data.failures)
    assert pumps[0].name == BAD_ACTOR
    assert pumps[0].lives.data.failures > 2 * pumps[1].lives.data.failures
