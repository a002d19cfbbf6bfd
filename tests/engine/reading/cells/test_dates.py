import pytest

from engine.base.errors import InputError
from engine.reading.ambiguities import Question


def log(*dates):
    return "Asset\tDate|" + "|".join(f"A\t{date}" for date in dates)


@pytest.mark.parametrize(
    "date",
    [
        "2024-02-20 18:00",
        "2024/2/20 18:00:00.000",
        "2024-02-20T20:00:00+02:00",
        "2024-02-20T13:00:00-0500",
        "20/02/2024 6:00 PM",
        "2/20/24 6:00:00 pm",
        "20.02.24 18:00 Uhr",
        "20-FEB-24 06.00.00.000000 PM",
        "Tuesday, February 20, 2024 6 PM",
        "20 février 2024 18h00",
        "20FEB2024:18:00:00",
        "2024年2月20日 18:00",
        "20\u00a0Feb\u00a02024  18:00",
        "45342.75",
        "20240220180000",
        "1708452000",
    ],
)
def test_spellings_of_one_moment(lives_of, date):
    assert lives_of(log("2024-01-15", "2024-01-16", date)) == "1 35.75"


def test_noon_and_midnight(lives_of):
    assert lives_of(log("1/15/2024 12:00 AM", "1/15/2024 12:00 PM", "1/15/2024 24:00"), unit="hours") == "12 12"


def test_two_digit_years_cross_the_century(lives_of):
    assert lives_of(log("31/12/99", "01/01/00")) == "1"


def test_date_and_time_in_two_columns(lives_of):
    file = (
        "Equipment;Malfunct. start;Start Malfn (T);Malfunct.end;End Malfn (T)"
        "|1;15.01.2020;10:00:00;16.01.2020;12:00:00|1;17.01.2020;06:00:00;00.00.0000;00:00:00"
    )
    assert lives_of(file, unit="hours") == "18"


def test_dates_that_fit_both_orders_are_asked_about(lives_of):
    file = log("01/02/2024", "01/03/2024")
    with pytest.raises(Question, match=r"--date-order dmy.*--date-order mdy"):
        lives_of(file)
    assert (lives_of(file, date_order="dmy"), lives_of(file, date_order="mdy")) == ("29", "1")


def test_one_telling_date_settles_the_column(lives_of):
    assert lives_of(log("01/02/2024", "01/03/2024", "01/13/2024")) == "1 10"


def test_dates_in_both_orders_are_not_guessed(lives_of):
    with pytest.raises(Question, match="not all in one order"):
        lives_of(log("13/01/2024", "01/13/2024", "05/05/2024"))


def test_an_order_that_the_dates_contradict_is_refused(lives_of):
    with pytest.raises(InputError, match="not month first"):
        lives_of(log("13/01/2024", "14/01/2024"), date_order="mdy")


@pytest.mark.parametrize("date", ["2024-02-30", "2024-13-01", "2204-01-01", "2024-01-20 25:00", "soon"])
def test_what_is_no_date_is_left_out(notes_of, date):
    assert f"row 3, not a date: '{date}'" in notes_of(log("2024-01-15", date, "2024-03-01"))["rows-left-out"]


@pytest.mark.parametrize("slip", ["2042-01-01", "2004-01-01"])
def test_a_mistyped_year_is_pointed_out(notes_of, slip):
    assert slip in notes_of(log(slip, *(f"2024-0{month}-15" for month in range(1, 7))))["stray-date"]
