"""One plant in every layout and with every habit gives its true lives, or a question or warning that leads to them."""

from itertools import combinations
from random import Random

import numpy as np
import pytest

from engine.reading.ambiguities import Question
from engine.reading.ledger import Fate
from engine.reading.read import read
from engine.reading.recipes.recipe import Recipe
from tests.engine.reading.plant_exports import ALL_HABITS, export, go_together, in_layout, simulated_plant

PAIRS = [pair for pair in combinations(ALL_HABITS, 2) if go_together(pair)]
LAYOUTS = ("lives", "intervals", "two lists", "counts by age", "groups side by side", "service records")
LOGS = ("log by age", "log by meter", "log with a new meter")


def answered(sources, recipe, answers):
    """As a user would who knows the plant, but gives only the answers that are offered."""
    while True:
        try:
            reading = read(sources, recipe)
            offered = [cure for note in reading.notes if note.warning for cure in note.cures]
        except Question as question:
            reading, offered = None, question.cures
            assert {cure.flag for cure in offered} & set(answers), str(question)
        cure = next((cure for cure in offered if cure.flag in answers), None)
        if cure is None:
            return reading
        recipe, answers = recipe.cured(cure), [answer for answer in answers if answer != cure.flag]


def ages(reading):
    data = reading.lives.data
    counts = data.count.astype(int)
    return sorted(zip(np.repeat(data.lower.round(6), counts).tolist(), np.repeat(~data.is_suspended, counts).tolist()))


@pytest.mark.parametrize("habits", [(), *((habit,) for habit in ALL_HABITS), *PAIRS], ids=" + ".join)
def test_every_habit_alone_and_in_pairs_gives_the_same_history(habits):
    random = Random(" ".join(habits))
    stops, lives = simulated_plant(random)
    sources, options, answers = export(stops, set(habits), random)
    reading = answered(sources, Recipe.from_options(**options), answers)

    assert ages(reading) == sorted((life.hours, life.failed) for life in lives)
    events, ledger = reading.history.events, reading.ledger
    stopped = events.failed | events.renewed
    found = zip(events.time[stopped].tolist(), events.downtime[stopped].tolist(), events.failed[stopped].tolist())
    assert sorted(found) == sorted((s.start, (s.back - s.start).seconds / 3600, s.kind == "failure") for s in stops)
    assert len(set(reading.history.labels["asset"].tolist())) == 4
    assert sum(ledger.counts.values()) == ledger.rows_read
    assert ledger.counts[Fate.USED] == len(set(events.row.tolist()))
    assert ledger.counts[Fate.LEFT_OUT] == (4 + 4 * ("down and up" in habits)) * ("stand-ins" in habits)
    assert ages(read(sources, Recipe.from_json(reading.recipe.to_json()))) == ages(reading)


@pytest.mark.parametrize("seed", range(10))
def test_a_clean_export_gets_no_warning(seed):
    random = Random(seed)
    sources, options, _ = export(simulated_plant(random)[0], {"a register"} if seed % 2 else set(), random)
    assert [note.text for note in read(sources, Recipe.from_options(**options)).notes if note.warning] == []


@pytest.mark.parametrize("layout", LAYOUTS + LOGS)
@pytest.mark.parametrize("seed", range(3))
def test_every_layout_gives_the_same_lives(layout, seed):
    random = Random(seed)
    stops, lives = simulated_plant(random)
    sources, options = in_layout(layout, stops, lives, random)
    reading = read(sources, Recipe.from_options(**options))
    assert reading.layout.name == ("event log" if layout in LOGS else layout)
    assert ages(reading) == sorted((life.hours, life.failed) for life in lives)
    assert (reading.lives.data.unit, reading.ledger.rows_left_out) == ("hours", 0)
