"""Made-up rows under the kinds of header that public maintenance logs have."""

import pytest

from engine.reading.ambiguities import CodeQuestion


def roles(reading):
    return dict(reading.recipe.columns)


def test_a_fleet_database_puts_a_table_s_name_before_the_equipment(reading_of):
    reading = reading_of(
        "CREATE_DATE,LOC_ORDER_LOC,EQ_PARENT_EQUIP_NO,EQ_EQUIP_NO,WARRANTY,DOWNTIME_COST,DOWNTIME_HRS_USER,METER_1_READING"
        "|2020-01-01,G7,7,045,NO,90,2,100|2020-01-03,G7,7,102,YES,80,3,500|2020-01-11,G7,7,045,NO,70,4,300"
    )
    found = roles(reading)
    assert (found["asset"], found["downtime"], found["meter"]) == (
        "EQ_EQUIP_NO",
        "DOWNTIME_HRS_USER",
        "METER_1_READING",
    )
    assert reading.lives.data.lower.tolist() == [10, 8]


def test_pipe_breaks_have_an_install_year_and_a_status_of_the_paperwork(reading_of):
    reading = reading_of(
        "INCIDENT_DATE,STATUS,ASSETID,ASSET_YEAR_INSTALLED"
        "|2001/01/01 00:00:00+00,REPAIR COMPLETED,17,1999|2001/01/31 00:00:00+00,REPAIR COMPLETED,17,1999"
        "|2001/02/02 00:00:00+00,CANCELLED,17,1999"
    )
    assert reading.lives.data.lower.tolist() == [731, 30, 2]
    assert "cancelled-rows" in [note.code for note in reading.notes]


def test_a_turbine_s_status_log_is_asked_about_its_words_and_has_no_asset(reading_of):
    file = (
        "# Turbine: Hill 1|#|Timestamp start,Timestamp end,Status,Code,Contract"
        "|2019-01-01 00:00,2019-01-02 00:00,Stop,111,Electrical error of the converter (24)"
        "|2019-01-03 00:00,-,Warning,5720,Warnings (27)|2019-01-04 00:00,-,Warning,5720,Warnings (27)"
        "|2019-01-09 00:00,2019-01-09 00:00,Stop,3110,Electrical error of the converter (24)"
    )
    with pytest.raises(CodeQuestion, match="'Status'"):
        reading_of(file)
    reading = reading_of(file, failure="Stop")
    assert "asset" not in roles(reading) and reading.lives.data.lower.tolist() == [7]


def test_numbered_nodes_of_numbered_systems_are_offered_as_one_name(reading_of):
    rows = [f"{2 + day % 2},0,1/{13 + day}/2002 0:00,1/{13 + day}/2002 12:00" for day in range(6)]
    file = "|".join(["System,nodenum,Prob Started (mm/dd/yy hh:mm),Prob Fixed (mm/dd/yy hh:mm)", *rows])
    first = reading_of(file)
    (cure,) = next(note.cures for note in first.notes if note.code == "shared-name")
    data = reading_of(file, recipe=first.recipe.cured(cure)).lives.data
    assert data.lower[~data.is_suspended].tolist() == [1.5] * 4


def test_a_vehicle_may_go_back_and_forth(notes_of):
    rows = [f"2025-01-{13 + day},{'North' if day % 2 else 'South'},5227" for day in range(6)]
    assert not notes_of("|".join(["Date,Station,Vehicle", *rows]))


def test_a_constant_is_not_taken_for_the_asset(notes_of):
    assert "one-asset" in notes_of("Date,Main street,Depth|2010-01-13,Elm 1,2 m|2010-01-23,Elm 1,2 m")
