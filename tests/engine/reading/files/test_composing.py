"""Values over several columns, several values in a cell, and dates that a spreadsheet has harmed."""

import pytest

from engine.reading.ambiguities import Question
from engine.reading.recipes.recipe import Recipe


@pytest.mark.parametrize(
    ("file", "lives"),
    [
        ("Asset,Year,Month,Day|A,2024,1,15|A,2024,2,20", "36"),
        ("Created on,Year,Month,Day|2024-01-15 12:00,2024,1,15|2024-02-20 00:00,2024,2,20", "35.5"),
        ("Created on,Year,Month,Day|2024-01-19,2024,1,15|2024-02-21,2024,2,20", "36"),
        ("Tag;Monat;Jahr;Stunde;Anlage|15;Jan;2024;0;A|20;Februar;2024;12;A", "36.5"),
        (
            "Start year,Start month,Start day,End year,End month,End day,Status|2020,1,1,2020,1,31,F|2020,1,1,,,,S",
            "30 30+",
        ),
        ("Asset,Year installed,Failure date|A,1899,1899-02-01|B,1898,1898-01-11", "31 10 386+"),
        ("Serial,Installed,Failed|A,1890-01-01,1890-03-01|B,1890-01-01,1899-12-30", "59 59+"),
        ("Life,Unit,Status|48,hours,F|3,days,S|1,week,F|5,h,F", "48 72+ 168 5"),
        ("From,To,Unit|1,2,days|12,18,hours|1,3,days", "1-2 0.5-0.75 1-3"),
        ("Hours,Unit|48,A|3,D|1,H", "48 3 1"),
        ("Interval,Failures|0-100,3|100 - 200,5|>200,12", "0-100x3 100-200x5 200+x12"),
        ('Age (h)|<50|"(50, 80]"|90|100 to 120', "0-50 50-80 90 100-120"),
        ("Duration|5 days 10:00:00|0 days 00:30:00.000|PT410H30M00S|2d 3h|1h 30m", "130 0.5 410.5 51 1.5"),
    ],
)
def test_the_lives(lives_of, file, lives):
    assert lives_of(file) == lives


@pytest.mark.parametrize(
    ("file", "reason"),
    [
        ("Life,Unit|48,hours|3,|5,days", "'3 (no unit)'"),
        ("Asset,Year,Month,Day|A,2024,1,15|A,2024,#N/A,3|A,2024,3,1", "error under 'Date': '#N/A'"),
        ("Life|5:30|-1:30|410:00", "a negative age"),
        ("Life|5:30|-1 days +22:30:00|410:00", "a negative age"),
        ("Asset,Year,Month,Day|A,2024,1,15|A,2024,2,30|A,2024,3,1", "'2024-2-30'"),
    ],
)
def test_a_cell_at_fault_is_named(notes_of, file, reason):
    assert "row 3" in (text := notes_of(file)["rows-left-out"]) and reason in text


HALF_TURNED = "Date|2022-10-01|20/01/2022|2022-09-02|2022-01-03|21/03/2022|2022-10-04|30/04/2022"


def test_dates_that_a_spreadsheet_turned_are_mended_with_a_warning(reading_of, lives_of):
    assert lives_of(HALF_TURNED) == "10 20 20 20 20 20"
    assert "swapped-dates" in [note.code for note in reading_of(HALF_TURNED).notes if note.warning]
    assert lives_of(HALF_TURNED, swapped_dates="keep") == lives_of(HALF_TURNED, recipe=Recipe(rules=1))
    assert lives_of(HALF_TURNED, swapped_dates="keep").startswith("17 60 40")


def test_too_few_dates_to_tell_are_asked_about(lives_of):
    with pytest.raises(Question, match="--swapped-dates mend"):
        lives_of("Date|2022-10-01|20/01/2022")
    assert lives_of("Date|2022-10-01|20/01/2022", swapped_dates="mend") == "10"
    assert lives_of("Date|2022-01-13|20/01/2022") == "7"
