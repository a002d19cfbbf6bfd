"""The rules by which a log's events become lives. Dates are days of January 2024."""

import pytest

from engine.base.errors import InputError
from engine.reading.ledger import Fate
from engine.reading.recipes.recipe import Filter, Recipe
from tests.samples import groups


def log(headers, *rows):
    """In the rows, @5 is 5 January."""
    cells = (
        [f"2024-01-{int(cell[1:]):02}" if cell.startswith("@") else cell for cell in row.split(",")] for row in rows
    )
    return "|".join([headers, *map(",".join, cells)])


def events(*rows):
    return log("Asset,Date,Event", *rows)


def test_a_life_runs_from_one_event_to_the_next(lives_of):
    file = events("A,@21,failure", "A,@1,install", "A,@9,inspection", "A,@11,overhaul", "A,@25,inspection")
    assert lives_of(file) == "10+ 10 4+"


def test_plain_phrases_are_understood(lives_of):
    assert (
        lives_of(events("A,@1,Seal failure", "A,@2,Routine inspection", "A,@4,Major overhaul", "A,@9,Motor failed"))
        == "3+ 5"
    )


def test_ids_are_text_and_compare_without_case(lives_of):
    assert lives_of(log("Asset,Date", "007,@1", "7,@2", " p1 ,@3", "P1,@9", "007,@9")) == "8 7+ 6"


def test_a_position_is_an_asset_and_a_component(lives_of):
    file = log(
        "Asset,Component,Date,Event", "A,,@1,install", "A,seal,@3,failure", "A,motor,@6,failure", "A,,@9,overhaul"
    )
    assert sorted(lives_of(file).split()) == ["2", "3+", "5", "6+"]


def test_a_failure_outranks_a_renewal_at_the_same_instant(lives_of, reading_of):
    file = events("A,@1,install", "A,@5,overhaul", "A,@5,failure")
    assert lives_of(file) == "4"
    assert [entry.fate for entry in reading_of(file).ledger.entries()] == [Fate.USED, Fate.MERGED, Fate.USED]


def test_events_within_the_merge_gap_are_one(lives_of):
    file = events("A,@1,install", "A,@5,failure", "A,@6,failure", "A,@15,failure")
    assert (lives_of(file), lives_of(file, merge="36h")) == ("4 1 9", "4 10")


def test_events_while_it_is_down_are_one_and_the_latest_restored_counts(lives_of):
    assert (
        lives_of(log("Asset,Failed,Restored", "A,@1,@5", "A,@3,@8", "A,@4,@6", "A,@20,@21"), until="2024-01-31")
        == "12 10+"
    )


def test_until_excludes_later_events_and_means_midnight(lives_of, reading_of):
    file = events("A,@1,install", "B,@2,install", "A,2024-01-11 08:00,failure")
    assert lives_of(file, until="2024-01-11") == "10+ 9+"
    assert reading_of(file, until="2024-01-11").ledger.counts[Fate.EXCLUDED] == 1


def test_a_silent_asset_is_named_and_can_end_at_its_last_record(lives_of, notes_of):
    file = log("Asset,Date", *(f"A,@{day}" for day in (1, 11, 21, 31)), *(f"B,@{day}" for day in range(1, 7)))
    assert "'B' (2024-01-06)" in notes_of(file)["silent-asset"]
    assert lives_of(file) == "1 1 1 1 1 25+ 10 10 10"
    assert lives_of(file, until="last") == "1 1 1 1 1 10 10 10"


def test_the_stretch_before_the_first_event_needs_a_start(lives_of):
    file = events("A,@11,failure", "B,@21,inspection")
    assert lives_of(file) == "10+"
    assert lives_of(file, since="2024-01-01") == "10 10+ 20+"


def test_an_asset_with_only_an_install_date_never_failed(lives_of):
    file = log("Pump,Installed,Failure date", "A,@1,@5", "A,@1,@11", "B,@3,")
    assert lives_of(file) == "4 6 8+"


def test_no_life_follows_the_end_of_service(lives_of, reading_of):
    file = events("A,@1,install", "A,@5,retired", "B,@1,install", "B,@31,inspection")
    assert lives_of(file) == "4+ 30+"
    assert reading_of(file).lives.running.tolist() == [False, True]


def test_a_report_of_good_running_ends_a_life_only_if_it_is_the_last_word(lives_of):
    assert lives_of(events("A,@1,install", "A,@3,OK", "A,@9,failure", "A,@12,running", "B,@31,check")) == "8 3+"


def test_a_row_of_its_own_may_give_the_return_to_service(lives_of):
    assert lives_of(events("A,@1,failure", "A,@3,restored", "A,@4,restored", "A,@9,failure", "B,@11,check")) == "6 2+"


def test_a_repair_is_a_failure_only_where_failures_have_no_word_of_their_own(lives_of):
    assert lives_of(events("A,@1,repair", "A,@3,repair")) == "2"
    file = events("A,@1,failure", "A,@3,repaired", "A,@9,failure")
    with pytest.raises(InputError, match="'repaired'"):
        lives_of(file)
    assert lives_of(file, meaning="repaired=restored") == "6"


def test_ages_by_the_meter(lives_of, notes_of):
    file = log(
        "Truck,Date,Hour meter,Event", "T,@1,100,failure", "T,@2,90,failure", "T,@3,350,failure", "T,@4,400,check"
    )
    assert lives_of(file, clock="meter") == "250 50+"
    assert "row 3, the meter runs back" in notes_of(file, clock="meter")["rows-left-out"]
    assert "idle-meter" in notes_of(file)


def test_a_life_knows_its_rows(reading_of):
    lives = reading_of(events("A,@9,failure", "B,@2,install", "A,@1,install", "A,@9,overhaul")).lives
    assert [[place.row for place in lives.source_rows(life)] for life in range(len(lives))] == [[4, 2, 5], [3]]


def test_splitting_by_a_column_makes_it_part_of_the_position(reading_of):
    file = log("Asset,Date,Area", "A,@1,x", "A,@2,y", "A,@5,x", "A,@9,y")
    assert {g.name: g.lives.data.lower.tolist() for g in groups(reading_of(file, by="Area"))} == {"x": [4, 4], "y": [7]}


@pytest.mark.parametrize(
    ("rule", "lives"),
    [
        (Filter("State", "equals", ("can",)), "10 10"),
        (Filter("State", "contains", ("OS",), keep=True), "10 10"),
        (Filter("Date", "between", ("2024-01-05", "2024-01-15"), keep=True), "6 5+"),
    ],
)
def test_filters(lives_of, rule, lives):
    file = log("Asset,Date,State", "A,@1,CLOSE", "A,@5,CAN", "A,@11,CLOSE", "A,@21,CLOSE")
    assert lives_of(file, recipe=Recipe(filters=(rule,))) == lives


def test_cancelled_orders_are_pointed_out(notes_of):
    assert "--exclude STATUS=CAN" in notes_of(log("Asset,Date,STATUS", "A,@1,CLOSE", "A,@5,CAN"))["cancelled-rows"]


def test_an_order_with_no_equipment_belongs_to_its_location(lives_of):
    assert (
        lives_of(log("Functional Loc.,Equipment,Bas. start date", "L1,,@1", "L1,,@5", "L1,77,@7", "L1,77,@8"))
        == "4 2 1"
    )


def test_a_log_that_gives_no_life_is_refused_with_the_reason(lives_of):
    with pytest.raises(InputError, match="A life needs two events"):
        lives_of(log("Asset,Date", "A,@1"))


def test_several_files_make_one_history(lives_of):
    assert lives_of(log("Asset,Date", "A,@1", "A,@5"), "Equipment;Datum|a;05.01.2024|A;25.01.2024") == "4 20"


def test_a_file_of_renewals_finds_its_components_among_the_failures(lives_of):
    failures, renewals = (
        log("Machine,Date,Failure", "1,@5,seal"),
        log("!Machine,Date,Comp", "1,@1,seal", "1,@5,seal", "1,@2,fan"),
    )
    assert lives_of(failures, renewals) == "4 3+"
    with pytest.raises(InputError, match=r"What do file1 and file2 hold.*--renewals file2"):
        lives_of(failures, renewals.removeprefix("!"))
    assert lives_of(failures, renewals.removeprefix("!"), renewals="file2") == "4 3+"


def test_a_register_gives_the_install_dates(lives_of):
    assert lives_of(log("Asset,Date", "A,@5", "A,@11"), log("Asset,Installed", "A,@1", "B,@3")) == "4 6 8+"


@pytest.mark.parametrize("renewals", [log("!Asset,Date", "7,@3"), log("!Asset,Date,Component", "007,@3,seal")])
def test_files_that_name_positions_differently_carry_a_warning(notes_of, renewals):
    assert "unlike-files" in notes_of(log("Asset,Date", "007,@1", "007,@5"), renewals)


def test_a_file_given_twice_is_refused(lives_of):
    with pytest.raises(InputError, match="given twice"):
        lives_of("time|1", "time|1")


def test_the_history_counts_failure_rows_before_and_after_merging(reading_of):
    history = reading_of(events("A,@1,install", "A,@5,failure", "A,@5,failure", "A,@9,overhaul", "A,@11,check")).history
    assert (history.length.tolist(), history.failure_rows.age.tolist(), history.failures.age.tolist()) == (
        [10],
        [4, 4],
        [4],
    )
