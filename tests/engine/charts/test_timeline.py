from engine.charts.chart import Points
from engine.charts.timeline import Timeline
from engine.reading.files.source import Source
from engine.reading.read import read


def timeline_of(text):
    return Timeline(read([Source.from_text("file", text)]))


def points(chart):
    return {mark.label: list(zip(mark.x.tolist(), mark.y.tolist())) for mark in chart.marks if isinstance(mark, Points)}


def test_each_position_has_a_lane_on_the_calendar():
    timeline = timeline_of(
        "Asset,Date,Event\nP10,2024-01-01,install\nP10,2024-01-04,overhaul\nP9,2024-01-02,install\nP9,2024-01-11,failure"
    )
    chart = timeline.chart()
    assert chart.y.categories == ("P9", "P10")
    assert points(chart) == {"Failed": [(10, 0)], "Renewed or removed": [(3, 1)], "Still running": [(10, 1)]}
    assert chart.x.categories[10].strip() == "11 Jan 2024"
    assert timeline.chart(1, 1).title == "Lives of each asset: 2 to 2 of 2"


def test_without_positions_each_life_has_a_lane():
    chart = timeline_of("lower,upper,count\n5,5,1\n2,4,3\n7,,1").chart()
    assert chart.y.categories == ("row 2", "row 3 (×3)", "row 4")
    assert points(chart) == {"Failed": [(5, 0)], "Still running": [(7, 2)]}
    assert next(mark for mark in chart.marks if mark.label == "Failed in this span").x[:2].tolist() == [2, 4]
