"""Tables of counts: inspections, samples, running totals, weights and warranty charts."""

import pytest

from engine.base.errors import InputError
from engine.reading.ambiguities import Question
from engine.reading.recipes.recipe import Recipe


@pytest.mark.parametrize(
    ("file", "lives"),
    [
        ("Hours,Units,Failed|100,50,2|200,45,5", "0-100x2 100-200x5 100+x3 200+x40"),
        ("Week,Number at risk,Failures|2,9,0|1,10,1", "0-1 2+x9"),
        ("From,To,At risk,Failures|0,10,20,2|10,30,18,3", "0-10x2 10-30x3 30+x15"),
        ("Lot,Hours,On test,Failures|A,5,9,2|A,8,7,3|B,5,4,4", "0-5x2 5-8x3 0-5x4 8+x4"),
        ("Age,Tested,Failed|2,40,1|4,40,3", "0-2 0-4x3 2+x39 4+x37"),
        ("Age,Tested,Failed|2,40,0|4,40,1", "0-4 2+x40 4+x39"),
        ("Hours,Cumulative failures|100,2|200,7|300,7", "0-100x2 100-200x5"),
        ("Hours,Failures to date,Units|100,2,20|200,7,20", "0-100x2 100-200x5 200+x13"),
        ("Hours,Failed,Weight|130,1,1|900,0,40", "130 900+x40"),
        ("Hours,Qty,Stress 1,Stress 2|130,3,1,2|900,4,2,2", "130x3 900x4"),
        ("Hours,Failed,Units|130,1,3|900,0,40", "130x3 900+x40"),
    ],
)
def test_counts_at_inspections(lives_of, file, lives):
    assert lives_of(file) == lives


def test_a_weight_that_may_be_in_kilograms_is_asked_about(lives_of):
    file = "Hours,Failed,Weight|130,1,250|900,0,40"
    with pytest.raises(Question, match="count=Weight"):
        lives_of(file)
    assert lives_of(file, column="unused=Weight") == "130 900+"


@pytest.mark.parametrize(
    ("file", "answer", "lives"),
    [
        ("Age,Units,Failures|2,40,1|4,40,3", "tested=Units", "0-2 0-4x3 2+x39 4+x37"),
        ("Age,Inspected,Failures|2,40,2|4,30,3", "at_risk=Inspected", "0-2x2 2-4x3 2+x8 4+x27"),
        ("Hours,Cumulative failures|12,1|50,2", "age=Hours", "12 38"),
    ],
)
def test_a_count_whose_sense_is_open_is_asked_about(lives_of, file, answer, lives):
    with pytest.raises(Question) as asked:
        lives_of(file)
    (cure,) = (cure for cure in asked.value.cures if cure.value == answer)
    assert lives_of(file, recipe=Recipe().cured(cure)) == lives


def test_more_units_at_risk_than_were_left_names_the_row(lives_of):
    with pytest.raises(Question, match="row 3"):
        lives_of("Age,N,Failures|2,40,1|4,40,3", column="at_risk=N")


@pytest.mark.parametrize(
    "chart",
    [
        "Month,Shipped,2024-02,2024-03,2024-04|2024-01,100,1,0,3|2024-02,50,,2,1|2024-03,10,,,0|2024-04,70,,,",
        "Returns by month||Month;Sold;Feb-24;Mar-24;Apr-24;Total|Jan-24;100;1;;3;4|Feb-24;50;;2;1;3|Mar-24;10;;;;0",
        "Month,Units,01/02/2024,01/03/2024,01/04/2024|15/01/2024,100,1,0,3|15/02/2024,50,,2,1|15/03/2024,10,,,0",
        "Month,Shipped,2024-01,2024-02,2024-03|2024-01,100,1,0,3|2024-02,50,,2,1|2024-03,10,,,0",
        "Lot,Shipped,Month 1,Month 2,Month 3|A,100,1,0,3|B,50,2,1,|C,10,0,,",
        "Lot,Shipped,1,2,3|A,100,1,0,3|B,50,2,1,|C,10,0,,",
        "Period,Shipped,2,3,4|1,100,1,0,3|2,50,,2,1|3,10,,,0",
        "Month,Shipped,Feb,Mar,Apr|Jan,100,1,0,3|Feb,50,,2,1|Mar,10,,,0",
    ],
)
def test_a_warranty_chart_in_its_usual_forms(lives_of, chart):
    assert lives_of(chart) == "0-1 2-3x3 0-1x2 1-2 3+x96 2+x47 1+x10"
    assert lives_of(chart, returns="exact") == "1 3x3 1x2 2 3+x96 2+x47 1+x10"


def test_a_chart_may_begin_with_its_newest_period(reading_of):
    reading = reading_of("Month,Shipped,2024-03,2024-02|2024-03,70,,|2024-02,50,2,|2024-01,100,3,1")
    assert reading.lives.data.lower.tolist() == [0, 1, 0, 1, 2]
    assert (reading.warranty.last, reading.warranty.waiting) == ("2024-03", ((0, 70),))


def test_a_chart_keeps_its_period_and_the_shipments_that_wait(reading_of):
    reading = reading_of("Quarter,Shipped,2024-04,2024-07|2024-01,100,1,2|2024-04,50,,1|2024-07,70,,", unit="years")
    assert reading.lives.data.upper[:2].tolist() == pytest.approx([0.25, 0.5])
    assert (reading.warranty.period, reading.warranty.last) == (pytest.approx(0.25), "2024-Q3")
    assert reading.warranty.waiting == ((0, 70),)


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("2024-02,2,,2,1", "more returns than units"),
        ("2024-02,50,,x,1", "under '2024-03'"),
        ("2024-03,50,4,,1", "before the shipment"),
    ],
)
def test_a_faulty_row_of_a_chart_is_left_out(notes_of, row, reason):
    notes = notes_of(f"Month,Shipped,2024-02,2024-03,2024-04|2024-01,100,1,0,3|{row}|2023-12,9,0,0,0")
    assert reason in notes["rows-left-out"]


def test_a_chart_whose_ages_cannot_be_told_is_refused(lives_of):
    with pytest.raises(InputError, match="'Early'"):
        lives_of("Lot,N,Early,Late|A,100,1,3|B,50,2,1", column="shipped=N")
