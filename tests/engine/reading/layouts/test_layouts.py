"""Roles are guessed from headers and content, and what they do not settle is asked or told."""

import pytest

from engine.base.errors import InputError
from engine.reading.ambiguities import CodeQuestion, ColumnQuestion
from tests.samples import groups

SERVICE = "|a,2020-01-15,2021-01-15|b,2020-01-15,|c,2020-06-15,2020-08-15"


@pytest.mark.parametrize(
    ("file", "lives"),
    [
        ("time|5|5|7", "5 5 7"),
        ("Kilometres,Result,Qty|41000,failed,2|78000,survived,10", "41000x2 78000+x10"),
        ("Number in State,State F or S,State End Time|1,F,410|2,S,780", "410 780+x2"),
        ("Pump,Engine hours,Status|A,410,F|B,780,S|A,500,F", "410 780+ 500"),
        ("Machine hours,Machine|410,A|780,B", "410 780"),
        ("ID,Cycles to failure|1,410|2,780|3,500|4,44", "410 780 500 44"),
        ("entry,time,event|0,100,1|50,200,0", "100 50>200+"),
        ("Age at start,Age at end,Failed|0,100,1|50,200,0", "100 50>200+"),
        ("lower,upper|,100|0,50|100,200|200,|300,inf|40,40", "0-100 0-50 100-200 200+ 300+ 40"),
        ("Start,End,Frequency|*,100,2|100,200,5|200,*,3", "0-100x2 100-200x5 200+x3"),
        ("Start,End,Failed|0,100,1|200,,0", "0-100 200+"),
        ("From,To,Number failed|0,100,3|100,200,5", "0-100x3 100-200x5"),
        ("From,To,Failures,Suspensions|0,100,3,0|100,200,0,4|200,300,2,9", "0-100x3 200-300x2 200+x4 300+x9"),
        ("Failures,Suspensions|10,50|20,|30,NA", "10 20 30 50+"),
        ("Failed,Running|10,50|20,60|30,", "10 20 30 50+ 60+"),
        ("Months,Failures,Suspensions|1,3,0|2,5,2", "1x3 2x5 2+x2"),
        ("Month,Survivors|0,100|1,97|2,97|3,90", "0-1x3 2-3x7 3+x90"),
        (f"Serial,Installed,Failure date{SERVICE}", "366 366+ 61"),
        (f"Serial,Ship date,Return date{SERVICE}", "366 366+ 61"),
        (f"Serial,Date in,Date out{SERVICE}", "366 366+ 61"),
        ("Pump,Installed,Failed|a,2020-01-01,2020-01-11|a,2020-01-11,2020-01-31|b,2020-01-21,", "10 20 10+"),
        ("Pump,Failed,Restored|a,2020-01-15,2020-01-16|a,2020-03-15,2020-03-17", "59"),
        ("Pump,Start,End|a,2020-01-15,2020-01-16|a,2020-03-15,2020-03-17|a,2020-06-15,2020-06-16", "59 90"),
        ("System,Age,Event|A,100,failure|A,250,failure|A,400,end|B,300,end", "100 150 150+ 300+"),
        ("Site,Asset,Date,Hours|N,A,2024-01-15,2|S,A,2024-02-20,3.5", "36"),
        ("Asset,Date,Status|A,2024-01-15,Closed|A,2024-02-20,Open", "36"),
        ("Asset,Date,Text|A,2024-01-15,Seal failure|A,2024-02-20,Leak", "36"),
        ("A,2024-01-15,failure|A,2024-02-20,overhaul|A,2024-03-01,failure", "36+ 10"),
    ],
)
def test_the_layout_is_guessed(lives_of, file, lives):
    assert lives_of(file) == lives


@pytest.mark.parametrize(
    ("header", "failed", "survived"),
    [
        ("Failed", "1", "0"),
        ("Event", "1.0", "0.0"),
        ("Status", "TRUE", "FALSE"),
        ("Failed (Y/N)", "Y", "N"),
        ("Failed", "x", ""),
        ("Censored", "0", "1"),
        ("Suspended", "no", "yes"),
        ("Censored (1=yes)", "0", "1"),
        ("Censor", "F", "C"),
        ("Status (0 = failed)", "0", "1"),
        ("Anything", "Failure", "Still running"),
    ],
)
def test_a_status_that_its_header_or_words_settle(lives_of, header, failed, survived):
    assert lives_of(f"Time,{header}|410,{failed}|780,{survived}") == "410 780+"


@pytest.mark.parametrize("header", ["Censor", "C", "Censoring", "Failure free", "Not failed", "Flag"])
def test_a_flag_that_its_header_does_not_settle_is_asked_about(lives_of, header):
    file = f"Time,{header}|410,0|780,1|900,0"
    with pytest.raises(CodeQuestion, match=r"'0' \(2 rows\), '1' \(1 row\).*--failure"):
        lives_of(file)
    assert lives_of(file, failure="0") == "410 780+ 900"


@pytest.mark.parametrize(
    ("header", "first", "second"),
    [
        ("Order Type", "PM01", "PM02"),
        ("Job", "CM", "PM"),
        ("Event", "failure", "near failure"),
        ("Planned", "no", "yes"),
    ],
)
def test_site_codes_are_never_guessed(lives_of, header, first, second):
    file = f"Asset,Date,{header}|A,2024-01-01,{first}|A,2024-01-11,{second}|A,2024-01-31,{first}"
    with pytest.raises(CodeQuestion):
        lives_of(file)
    assert lives_of(file, failure=[first]) == "30"
    assert lives_of(file, failure=[first], renewal=[second]) == "10+ 20"


def test_outside_a_log_other_codes_and_blanks_are_suspensions(lives_of):
    assert lives_of("Hours,Why|1,DBE|2,|3,moved|4,otb", failure="DBE,OTB") == "1 2+ 3+ 4"


def test_a_code_that_no_row_has_is_refused(lives_of):
    with pytest.raises(CodeQuestion, match="No row has the code 'X'"):
        lives_of("Hours,Status|1,F|2,S", failure="X")


@pytest.mark.parametrize(
    "file", ["x,y|3,410|9,780", "Band,Failures|0-100,3|100-200,5", "Asset,Year,Month|A,2024,1|A,2024,2"]
)
def test_numbers_that_are_not_ages_are_not_taken_for_them(lives_of, file):
    with pytest.raises(ColumnQuestion, match="--column"):
        lives_of(file)


def test_named_roles_choose_the_layout(lives_of):
    file = "System,Time|A,100|A,250|B,300"
    assert lives_of(file) == "100 250 300"
    assert lives_of(file, column="age=time") == "100 150 50+ 300"
    with pytest.raises(InputError, match="no column 'Nope'"):
        lives_of(file, column="time=Nope")


def test_a_guess_can_be_forbidden(lives_of):
    file = "Time,Flag|410,0|780,1"
    assert lives_of(file, column="status=") == lives_of(file, column="unused=Flag") == "410 780"


@pytest.mark.parametrize(("file", "lives"), [("time|0|5", "0-1 5"), ("time|0|1.25", "0-0.01 1.25")])
def test_a_failure_at_age_0_came_before_the_finest_step(lives_of, notes_of, file, lives):
    assert lives_of(file) == lives
    assert "zero-time" in notes_of(file)


@pytest.mark.parametrize(
    ("file", "row", "reason"),
    [
        ("time|5|-1", 3, "a negative age: '-1'"),
        ("time,status|5,F|soon,F", 3, "not a number: 'soon'"),
        ("time,status|NA,F|5,F", 2, "no age"),
        ("time,count|5,2.5|6,1", 2, "the count is not a whole number: '2.5'"),
        ("lower,upper|5,4|1,2", 2, "ends before it starts"),
        ("Failures,Suspensions|#DIV/0!,50|20,|30,", 2, "one cell is not a number: '#DIV/0!'"),
        ("Time,Survivors|0,100|10,97|20,98|30,50", 4, "more survivors than at an earlier age: '98'"),
        ("Installed,Removed|2020-01-15,2021-01-15|,2020-03-01", 3, "no start date"),
    ],
)
def test_a_row_that_cannot_be_used_is_listed_with_its_reason(notes_of, file, row, reason):
    assert notes_of(file)["rows-left-out"] == f"1 row left out: row {row}, {reason}."


@pytest.mark.parametrize(
    ("file", "note"),
    [
        ("time,status|5,|6,", "empty-column"),
        ("Week,Qty,Failures|1,100,3|2,97,5", "unused-column"),
        ("Months,Failures|1,3|2,5", "no-suspensions"),
        ("Hours,Mode|410,Seal|780,", "blank-mode"),
        (f"Serial,Installed,Removed{SERVICE}", "no-status"),
        ("Unit,Age|A,410|B,780|A,500", "guessed-layout"),
        ("Asset,Date,Duration|A,2024-01-15,2|B,2024-02-20,3.5", "guessed-layout"),
        ("Unit,Hours|" + "|".join(f"A,{n}00" for n in range(1, 9)), "guessed-layout"),
        ("Asset,Date,Text|A,2024-01-15,Leak at seal|A,2024-02-20,Annual inspection of the seal", "all-failures"),
    ],
)
def test_a_doubtful_reading_carries_a_warning(reading_of, file, note):
    assert note in [each.code for each in reading_of(file).notes if each.warning]


def test_many_unusable_rows_are_counted_by_reason(notes_of):
    text = notes_of("time|5|-1|x|-2|-3|y|-4")["rows-left-out"]
    assert text == "6 rows left out: a negative age (4, from row 3); not a number (2, from row 4)."


def test_ages_are_turned_into_the_unit_asked_for(reading_of):
    data = reading_of("Hours|48", "Weeks|1", unit="days").lives.data
    assert (data.lower.tolist(), data.unit) == ([2, 7], "days")
    with pytest.raises(InputError, match="km cannot be turned into days"):
        reading_of("km|48", unit="days")


def test_service_records_between_since_and_until(lives_of):
    file = "Installed,Failed|2020-01-01,2020-01-05|2020-01-01,2020-01-21|2020-01-16,2020-03-01|2020-02-05,"
    assert lives_of(file, since="2020-01-11", until="2020-01-31") == "10>20 15+"


def test_each_mode_has_the_other_modes_as_suspensions(reading_of):
    found = groups(reading_of("Hours,Status,Mode|1,F,Seal|2,F,seal |3,F,Bearing|4,S,", by="mode"))
    assert [(g.name, g.lives.data.failures, g.lives.data.suspensions) for g in found] == [
        ("Bearing", 1, 3),
        ("Seal", 2, 2),
    ]


def test_a_column_may_have_the_name_of_a_role_that_it_does_not_have(reading_of):
    found = groups(reading_of("Hours,event|1,x|2,y", column="unused=event", by="event"))
    assert [group.name for group in found] == ["x", "y"]


def test_any_other_column_splits_the_rows(reading_of):
    found = groups(reading_of("Hours,Lot|1,L10|2,L9|3,L10|4,", by="lot"))
    assert [(g.name, g.lives.data.lower.tolist()) for g in found] == [("L9", [2]), ("L10", [1, 3]), ("(blank)", [4])]
