"""The history of a log, and the links from its lives."""

import numpy as np
import pytest

from engine.data.groups import split
from engine.data.history import Happening

LOG = (
    "asset,date,event,mode,Downtime (h),Cost|"
    "A,2024-01-01,failure,leak,12,$100|A,2024-01-11,failure,wear,24,$200|A,2024-01-11,failure,wear,,$50|"
    "A,2024-01-21,overhaul,,48,|A,2024-01-26,retired,,,|A,2024-02-01,install,,,|"
    "B,2024-01-06,install,,,|B,2024-01-16,failure,leak,6,$10|C,2024-02-10,failure,leak,1,$1"
)


def names(kinds):
    return " ".join(Happening(kind).name.lower() for kind in kinds)


def test_the_history_holds_every_spell_and_event(reading_of):
    history = reading_of(LOG).history
    assert history.labels["asset"].tolist() == ["A", "A", "B", "C"]
    assert history.length.tolist() == history.uptime.tolist() == [25, 9, 35, 0]
    assert history.known_start.tolist() == [False, True, True, False]
    assert history.in_service.tolist() == [False, True, True, True]
    assert history.last_record.tolist() == [31, 0, 10, 0]
    assert history.position[0] == history.position[1] != history.position[2]
    assert (str(history.start[0])[:10], str(history.end[0])[:10]) == ("2024-01-01", "2024-01-26")
    events = history.events
    assert names(events.kind) == "failure failure renewal end install install failure failure"
    assert events.age.tolist() == [0, 10, 20, 25, 0, 0, 10, 0]
    assert events.orders.tolist() == [1, 2, 0, 0, 0, 0, 1, 1]
    assert events.cost[events.failed].tolist() == [100, 250, 10, 1]
    np.testing.assert_allclose(events.downtime[:4], [0.5, 1, 2, np.nan])
    assert [place.row for place in history.places(1)] == [3, 4]
    assert history.column("Cost")[1] == "$200"
    reading = reading_of(LOG)
    assert reading.history.opening(reading.lives, "mode").tolist() == ["leak", "wear", "", "", "", "leak"]
    assert history.failures.age.tolist() == [10, 10]


def test_links_survive_a_split(reading_of):
    reading = reading_of(LOG)
    links = reading.lives.links
    assert (links.spell.tolist(), links.order.tolist()) == ([0, 0, 0, 1, 2, 2], [0, 1, 2, 0, 0, 1])
    assert links.age.tolist() == [0, 10, 20, 0, 0, 10]
    assert names(links.began) == "failure failure renewal install install failure"
    assert names(links.ended) == "failure renewal end watched failure watched"
    b = split(reading.lives, reading.history, "asset")[1]
    assert b.history.spell_of(b.lives).tolist() == b.history.events.position.tolist() == [0, 0]
    assert b.history.spell_of(reading.lives).tolist() == [-1, -1, -1, -1, 0, 0]
    leak = split(reading.lives, reading.history, "mode")[0]
    assert names(leak.lives.links.began[:2]) == "failure other_mode"
    assert names(leak.lives.links.ended[:1]) == "other_mode"
    assert leak.history.events.failed.sum() == 3


def test_downtime_comes_from_the_time_restored_and_is_no_uptime(reading_of):
    history = reading_of("asset,failed,restored|A,2024-01-01,2024-01-03|A,2024-01-11,2024-01-12|A,2024-01-21,").history
    np.testing.assert_allclose(history.events.downtime, [2, 1, np.nan])
    assert (history.length.tolist(), history.uptime.tolist(), history.events.cost) == ([20], [17], None)


def test_an_order_for_a_whole_asset_costs_once(reading_of):
    rows = "A,seal,2024-01-01,failure,1|A,motor,2024-01-02,failure,2|A,,2024-01-09,overhaul,900"
    assert reading_of(f"asset,component,date,event,cost|{rows}").history.events.cost.sum() == pytest.approx(903)


def test_an_amount_that_cannot_be_read_costs_no_life(reading_of):
    reading = reading_of("asset,date,cost|A,2024-01-01,5|A,2024-01-03,see invoice|A,2024-01-07,7")
    assert reading.lives.data.lower.tolist() == [2, 4]
    assert "'see invoice'" in next(note.text for note in reading.notes if note.code == "unread-amounts")
