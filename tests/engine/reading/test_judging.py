"""Guesses are judged by their lives, nothing that could change them is passed over, and the result is told."""

import json
from datetime import date, timedelta
from pathlib import Path

import pytest

from engine.base.errors import InputError
from engine.data.lifedata import LifeData
from engine.data.survival import kaplan_meier
from engine.reading.ambiguities import Question
from engine.reading.recipes.recipe import Recipe

OLD = Recipe.from_dict({"format": "bathtub-recipe", "version": 1})
SAVED = Path(__file__).parents[2] / "data" / "recipe_version_2.json"


def day(number):
    return date(2024, 1, 1) + timedelta(days=number)


def log(headers, *rows):
    """In the rows, @5 is five days after 1 January 2024."""
    cells = ([str(day(int(cell[1:]))) if cell.startswith("@") else cell for cell in row.split(",")] for row in rows)
    return "|".join([headers, *map(",".join, cells)])


def cured(reading, code):
    """The recipe that the note's first cure gives."""
    return reading.recipe.cured(next(note for note in reading.notes if note.code == code).cures[0])


def test_a_life_of_known_start_enters_late_and_any_other_is_new(lives_of, reading_of):
    file = log("Asset,Installed,Date", "A,@0,@30", "B,,@4", "B,,@25", "C,,@20")
    assert lives_of(file, since=day(10)) == "6>21 5+ 10>30 10 10+"
    assert reading_of(file, since=day(10)).history.entry.tolist() == [6, 10, 0]
    assert lives_of("Unit,Age,Event|A,30,failure|A,80,failure|B,90,end", since="50") == "20>50 10+ 50>90+"


def test_one_that_is_down_when_observation_begins_starts_when_it_is_back(lives_of):
    assert lives_of(log("Asset,Failed,Restored", "A,@8,@12", "A,@20,@20"), since=day(10)) == "8"
    assert lives_of(log("Asset,Date,Event", "A,@8,down", "A,@12,up", "A,@20,down"), since=day(10)) == "8"


def test_an_old_recipe_keeps_its_lives_and_is_told_what_would_change(lives_of, reading_of):
    file = log("Asset,Installed,Date", "P-1,@0,@30", "P 1,@0,@40")
    assert lives_of(file, recipe=OLD, since=day(10)) == "20 10+ 30"
    reading = reading_of(file, recipe=OLD, since=day(10))
    assert Recipe.from_json(reading.recipe.to_json()).is_old
    assert lives_of(file, recipe=cured(reading, "old-rules")) == "10>30 10"
    assert not reading_of(log("Asset,Date", "A,@1", "A,@5"), recipe=OLD).notes


def test_a_saved_recipe_of_version_2_still_reads(lives_of):
    failures = log("Fan,Line,Date,Part", "F1,N,@10,seal", "old F1,N,@30,seal", "F1,S,@20,belt", "F2,S,@40,belt")
    renewals = log("Fan,Line,Date,Part", "F1,N,@15,seal")
    found = lives_of(failures, renewals, recipe=Recipe.from_path(SAVED))
    # F1 N: seal 10, 5+, 15, 20+ and belt 50+. F1 S, retired on day 25: belt 20, 5+ and seal 25+. F2 S: 40, 10+, 50+.
    assert sorted(found.split()) == sorted(["10", "5+", "15", "20+", "50+", "20", "5+", "25+", "40", "10+", "50+"])
    assert json.loads(SAVED.read_text())["version"] == 2


@pytest.mark.parametrize(
    ("names", "options", "assets"),
    [
        ("P-1;p 1;P1.;P_1", {}, ["P-1"]),
        ("P-1-11;P-11-1;M1+;M1-", {}, ["M1+", "M1-", "P-1-11", "P-11-1"]),
        ("P-1;P-1;P 1", {"exact_names": True}, ["P 1", "P-1"]),
        ("P-1;P-1;P 1;P1", {"name": "P 1=P 1"}, ["P 1", "P-1"]),
        ("Kiln;Oven;Mill", {"name": {"Oven": "Kiln", "Mill": ""}}, ["Kiln"]),
        ("A1;A2;A1 & A2;A1/3", {}, ["A1", "A1/3", "A2"]),
        ("A1;A2;A1 A2;A1 & 2", {}, ["A1", "A2"]),
        ("A1;A1/3", {"name": "A1/3=A1,A3"}, ["A1", "A3"]),
        ("0;1;2;TBD", {}, ["0", "1", "2"]),
        ("7314;0;n/a;?", {}, ["7314"]),
    ],
)
def test_names(reading_of, names, options, assets):
    file = log("Asset,Date", *(f"{name},@{number}" for number, name in enumerate(names.split(";"), 1)))
    assert sorted(reading_of(file, since=day(0), **options).history.labels["asset"].tolist()) == assets


def test_a_retired_asset_ends_at_its_last_record_or_on_its_date(lives_of, reading_of):
    file = log("Asset,Date", *(f"A,@{number}" for number in (0, 10, 20, 30)), *(f"B,@{number}" for number in range(6)))
    assert lives_of(file, recipe=cured(reading_of(file), "silent-asset")) == "1 1 1 1 1 10 10 10"
    reading = reading_of(file, retired=f"b={day(3)}", until=day(31))
    assert (reading.lives.data.failures, reading.history.in_service.tolist()) == (6, [False, True])
    assert reading_of(file, retired={"B": day(8)}).lives.running.tolist()[5] is False
    assert reading_of(file, until="last").history.silent.tolist() == [True, False]


def test_a_tag_is_preferred_to_its_line_whatever_its_header(reading_of):
    rows = (f"@{number},L{number % 3 // 2},EQ{number % 3}" for number in range(9))
    assert reading_of(log("Date,Line,Kennung", *rows)).roles[0]["asset"] == "Kennung"


def test_an_asset_that_moved_once_is_no_shared_name(notes_of):
    assert "shared-name" not in notes_of(log("Date,Site,Truck", *(f"@{n},{'NS'[n > 4]}{n > 4:d},T" for n in range(9))))


def test_parts_that_never_failed(lives_of, reading_of, notes_of):
    file = log("Asset,Component,Date", "W1,seal,@4", "W1,belt,@6", "W2,belt,@10")
    recipe = cured(reading_of(file, since=day(0)), "unfailed-positions")
    assert sorted(lives_of(file, recipe=recipe).split()) == ["10", "10+", "4", "4+", "6", "6+"]
    kinds = log("Asset,Component,Date", "P1,seal,@4", "P2,seal,@5", "CV1,belt,@6", "CV2,belt,@9")
    assert "unfailed-positions" not in notes_of(kinds, since=day(0))


def test_a_unit_that_moved_keeps_its_age(lives_of, reading_of):
    file = log("Serial,Installed,Removed,Status", "M,@20,@25,failed", "M,@0,@10,suspended", "M,@30,@32,failed")
    reading = reading_of(file)
    assert lives_of(file, recipe=cured(reading, "repeated-serial")) == "10>15 10+ 2"
    assert lives_of("Serial,Hours,Status|M,10,S|M,5,S|N,1,F|M,2,F", column="serial=Serial") == "10+ 10>15+ 1 15>17"


def test_a_name_that_turns_up_in_another_slot_may_be_a_serial(notes_of):
    rows = [row for n in range(3) for row in (f"M{n},S{n},@0,@9,suspended", f"M{n},T{n},@12,@{20 + n},failed")]
    assert "serial=Rotable" in notes_of(log("Rotable,Slot,Installed,Removed,Status", *rows))["repeated-serial"]


def test_rows_that_join_end_to_start_are_one_running_unit(reading_of):
    reading = reading_of("id,start,stop,event|A,0,5,0|A,5,9,0|B,0,5,0|B,5,7,1")
    assert reading.lives.running.tolist() == [False, True, False, False]
    assert reading.read_back.startswith("2 lives: 1 failed and 1 still runs.")


@pytest.mark.parametrize(
    ("file", "lives"),
    [
        ("time,status|5,Left censored|7,Failed|9,Right censored", "0-5 7 9+"),
        ("time,censoring|5,Left|9,Right|7,Exact", "0-5 9+ 7"),
        ("lower,upper,censoring|2,2,L|2,4,I|8,8,R", "0-2 2-4 8+"),
        ("from,to,type|2,2,Left|2,4,Interval|8,8,Right", "0-2 2-4 8+"),
        (log("Asset,Date down,Date up,Time down,Time up", "A,@0,@0,05:00,06:00", "A,@1,@1,18:00,19:00"), "1.5"),
        (log("Asset,Creado el,Comienzo", "A,@0,@2", "A,@1,@9", "A,@10,@10"), "7 1"),
        (log("Date,Coach number", "@0,7314", "@1,7350", "@5,7314"), "5 4+"),
        ("Hours,Side|5,Left|9,Right", "5 9"),
        ("VIN,Months in use,Mileage,Status|a,4,3600,1|b,9,,0|c,7,,0", "4 9+ 7+"),
        (log("Disk,Erstmals,Zuletzt,Failed", "a,@0,@50,1", "b,@5,@60,0", "c,@9,@60,0"), "50 55+ 51+"),
        ("Unit,Age,Event|A,3,failure|A,5,reading|B,4,failure|B,20,reading", "3 2+ 4 16+"),
    ],
)
def test_lives_that_came_out_wrong(lives_of, file, lives):
    assert lives_of(file) == lives


def test_words_that_may_tell_of_censoring_are_asked_about(lives_of):
    file = "Hours,Observation|5,left|9,right|12,right"
    with pytest.raises(Question, match="--column status=Observation"):
        lives_of(file)
    assert lives_of(file, column="status=Observation") == "0-5 9+ 12+"


def test_a_downtime_without_a_unit_is_doubted_where_hours_cannot_be(reading_of):
    file = log("Asset,Date,Downtime", *(f"A,@{10 * n},540" for n in range(6)))
    assert reading_of(file, recipe=cured(reading_of(file), "downtime-unit")).history.events.downtime[0] == 0.375
    assert not any(note.warning for note in reading_of(file.replace("540", "9")).notes)
    both = reading_of(log("Asset,Failed,Restored,Downtime", "A,@0,@2,2880", "A,@5,@6,1440"))
    assert both.history.events.downtime.tolist() == [2, 1]


def test_a_tally_gives_a_rate_and_no_shape(reading_of):
    reading = reading_of("Pump,Years in service,Failures|A,6,3|B,4,|C,10,2")
    data = reading.lives.data
    assert (data.failures, data.lower @ data.count, data.only_rate) == (5, pytest.approx(20), True)
    assert reading.read_back == "3 assets, with 5 failures in 20 years of service."


def test_a_named_clock_that_contradicts_the_timestamps_is_refused(lives_of):
    file = "Asset,Date,Spent|A,2024-01-01 06:00,1:30|A,2024-01-02 18:00,0:20"
    assert lives_of(file) == "1.5"
    with pytest.raises(InputError, match=r"has its own times.*'1:30'"):
        lives_of(file, column="date_time=Spent")


def test_the_cell_at_fault_is_named(notes_of):
    file = log("Asset,Date,Time", "A,@0,06:00", "A,@1,noonish", "A,@2,07:00", "A,@3,08:00")
    assert "row 3, not a time of day: 'noonish'" in notes_of(file)["rows-left-out"]


def test_a_column_that_may_be_a_clock_or_a_start_is_named(notes_of):
    assert "'Klar'" in notes_of(log("Asset,Date,Stopp,Klar", "A,@0,06:00,07:00", "A,@4,08:00,09:30"))["unused-column"]
    rows = (f"{'AB'[n % 2]},@{n + 9},@{n % 2}" for n in range(6))
    assert "--column installed=Driftsatt" in notes_of(log("Asset,Date,Driftsatt", *rows))["unused-column"]


def test_codes_that_take_turns_are_asked_about(lives_of, reading_of):
    rows = [row for n in range(0, 50, 10) for row in (f"A,@{n},kommt", f"A,@{n + 1},geht")]
    file = log("Asset,Date,Richtung", *rows)
    with pytest.raises(Question, match="--failure kommt"):
        lives_of(file)
    assert lives_of(file, recipe=cured(reading_of(file, failure="kommt"), "down-and-up")) == "9 9 9 9"


def test_a_meter_that_drops_is_a_slip_unless_it_rises_from_there(lives_of):
    def lives(*readings):
        return lives_of(log("Truck,Date,Hour meter", *(f"T,@{n},{at}" for n, at in enumerate(readings))), clock="meter")

    assert lives(900, 1000, 40, 100) == "100 40 60"
    assert lives(900, 1000, 104, 1100) == "100 100"


def test_a_guess_that_loses_most_rows_gives_way_to_the_next(reading_of):
    rows = (f"A,@{10 * n},@{10 * n - 3 if n else 1}" for n in range(9))
    reading = reading_of(log("Asset,Start,End", *rows), column="date=Start")
    assert (reading.lives.data.lower.tolist(), reading.ledger.rows_left_out) == ([10] * 8, 0)
    assert "loses 8 of 9 rows" in reading.notes[0].text


def test_a_date_that_is_the_same_in_every_row_gives_way(reading_of):
    reading = reading_of(log("Asset,Date,Eintritt", *(f"A,@99,@{n * n}" for n in range(9))))
    assert (reading.roles[0]["date"], reading.lives.data.failures) == ("Eintritt", 8)


def test_a_column_that_would_do_better_is_asked_about(lives_of):
    file = "|".join(["MIS,Mileage,Failed,Price", *(f"{n + 3},{900 * n},1,70" for n in range(1, 6)), *["20,,0,90"] * 9])
    with pytest.raises(Question, match=r"'Mileage' loses 9 of 14 rows.*--column time=MIS"):
        lives_of(file)


def test_dozens_of_assets_with_one_event_each_are_doubted(notes_of):
    file = log("Equipment,Date", "E0,@0", *(f"E{n},@{n + 1}" for n in range(30)))
    assert "makes 29 assets with one event each" in notes_of(file)["doubtful-reading"]


def test_rows_lost_that_are_all_failures_are_no_fair_sample(notes_of):
    rows = [*(f"{n},S" for n in range(1, 40)), "5,F", "6,F"]
    assert "4 units and 4 failures" in notes_of("|".join(["Hours,Status", *rows, *["?,F"] * 4]))["lopsided-loss"]
    assert "lopsided-loss" not in notes_of("|".join(["Hours,Status", *rows, "?,S"]))


def test_records_that_begin_long_after_the_installs(reading_of, notes_of):
    late = log("Asset,Installed,Date", *(f"V{n},@{-9000 - 700 * n},@{40 + 100 * n}" for n in range(8)))
    assert cured(reading_of(late), "late-records").since == "2024-01-01"
    batch = log("Asset,Installed,Date", *(f"V{n},@-9000,@{40 + 100 * n}" for n in range(8)))
    assert "late-records" not in notes_of(batch)


def test_files_that_cover_different_periods(reading_of, notes_of):
    failures = log("Asset,Date", *(f"A,@{n}" for n in range(2, 200, 5)))
    renewals = log("!Asset,Date", *(f"A,@{n}" for n in range(-100, 200, 20)))
    assert cured(reading_of(failures, renewals), "unlike-windows").since == "2024-01-01"
    assert "unlike-windows" not in notes_of(failures, renewals, since=day(0))


def test_rows_alike_in_every_cell_are_named_before_they_double_a_cost(reading_of, notes_of):
    file = log("Asset,Date,Text,Cost", "A,@0,boom,90", "A,@0,boom,90", "A,@0,hose,90", "A,@9,boom,30")
    assert "1 row, from row 3, repeats another in every cell: 30 %" in notes_of(file)["duplicate-rows"]
    assert reading_of(file, recipe=cured(reading_of(file), "duplicate-rows")).history.events.cost.tolist() == [180, 30]
    kept = reading_of(file, duplicates="count")
    assert (kept.history.events.cost.tolist(), [note for note in kept.notes if note.warning]) == ([270, 30], [])


@pytest.mark.parametrize(
    ("headers", "options", "costs"),
    [
        ("ACTLABCOST,ACTMATCOST", {}, [15, 7]),
        ("Labour cost (EUR),Parts cost (EUR)", {}, [15, 7]),
        ("Labour cost,WO Total Cost", {}, [5, 7]),
        ("X,Y", {"column": ["cost=X", "cost=Y"]}, [15, 7]),
    ],
)
def test_the_parts_of_a_cost_add_up_unless_there_is_a_total(reading_of, headers, options, costs):
    file = log(f"Asset,Date,{headers}", "A,@0,10,5", "A,@9,,7")
    reading = reading_of(file, **options)
    assert reading.history.events.cost.tolist() == costs
    assert reading_of(file, recipe=reading.recipe).history.events.cost.tolist() == costs


def test_a_second_column_for_a_role_that_takes_one_is_not_dropped_in_silence(notes_of):
    file = log("Asset,Date,X,Y", "A,@0,10,5", "A,@9,3,7")
    assert "'Y' was not used" in notes_of(file, column=["downtime=X", "downtime=Y"])["idle-option"]


def test_an_orders_total_on_each_of_its_lines_is_named(reading_of, notes_of):
    def orders(cost):
        return log("Asset,Date,Line,Cost", *(f"A,@{9 * n},{line},{cost(n)}" for n in range(1, 6) for line in (1, 2)))

    file = orders(lambda n: 100 * n)
    once = reading_of(file, recipe=cured(reading_of(file), "duplicate-rows"))
    assert once.history.events.cost.tolist() == [100, 200, 300, 400, 500]
    assert "duplicate-rows" not in notes_of(orders(lambda n: 100))


@pytest.mark.parametrize(
    ("cells", "is_mixed"),
    [(("€10,", "$7,"), True), (("10,EUR", "7,USD"), True), (("€10,", "7 EUR,"), False), (("$10,AUD", "$7,AUD"), False)],
)
def test_costs_in_several_currencies_are_warned_of(notes_of, cells, is_mixed):
    file = log("Asset,Date,Cost,Currency", f"A,@0,{cells[0]}", f"A,@9,{cells[1]}")
    assert ("mixed-currencies" in notes_of(file)) == is_mixed


def test_a_downtime_may_be_written_as_the_french_do(reading_of):
    events = reading_of(log("Asset,Date,WO Downtime", "A,@0,1h30", "A,@9,12 h 00"), unit="hours").history.events
    assert events.downtime.tolist() == [1.5, 12]


def test_a_column_of_each_assets_assemblies_is_offered_as_the_component(reading_of, notes_of):
    def orders(system):
        return log("Asset,Date,Baugruppe", *(f"{'AB'[n % 2]},@{n * n},{system(n)}" for n in range(12)))

    file = orders(lambda n: ("Motor", "Welle", "Lager")[n % 3])
    assert cured(reading_of(file), "no-component").headers_of("component") == ["Baugruppe"]
    assert "no-component" not in notes_of(orders(lambda n: ("Kessel", "Turbine")[n % 2]))


def test_a_stray_late_record_is_named_and_retires_no_asset(reading_of, notes_of):
    file = log("Asset,Date", *(f"{'AB'[n % 2]},@{n}" for n in range(400)), "A,@700")
    assert cured(reading_of(file), "stray-date").until == str(day(399))
    assert "silent-asset" not in notes_of(file)


def test_exports_that_overlap_are_one_history(lives_of):
    assert (
        lives_of(*(log("Asset,Date", *(f"A,@{n}" for n in days)) for days in ((0, 2, 5, 9), (2, 5, 9, 14))))
        == "2 3 4 5"
    )


def test_a_register_tells_of_every_life_of_its_assets(reading_of):
    reading = reading_of(log("Asset,Date", "A,@5", "A,@11"), log("Asset,Installed,Maker", "A,@1,Acme", "B,@3,Bolt"))
    assert reading.lives.labels["Maker"].tolist() == ["Acme", "Acme", "Bolt"]


def test_something_not_working_is_no_doubt_about_a_failure(notes_of):
    assert not notes_of(log("Asset,Date,Text", "A,@0,heater not working", "A,@9,running hot")).keys() & {"all-failures"}


def test_ages_equal_but_for_rounding_are_ties():
    assert kaplan_meier(LifeData([0.1 + 0.2, 0.3, 0.7 - 0.4, 0.3001])).reliability.tolist() == pytest.approx([0.25, 0])


def test_the_read_back(reading_of):
    rows = ("T1,@0,failure", "T1,@19,failure", "T1,@19,failure", "T2,@70,overhaul", "T2,@200,failure", "T2,@9,check")
    assert reading_of(log("Train,Date,Event", *rows, "T1,@22,failure")).read_back == (
        "2 trains, watched from January 2024 to July 2024. The log holds 4 failures (in 5 rows) and 1 planned renewal. "
        "1 failure is the first record of one asset, so the run before it is unknown. "
        "A typical run to failure is 19 days. Of 7 rows, 1 was ignored."
    )
