"""`engine.analyse` on a data frame, through to what a layout of its own brings."""

import pandas as pd

import engine


def test_a_warranty_chart_in_a_data_frame_gets_its_outlook():
    returns = {"2024-02": [1, None], "2024-03": [4, 2], "2024-04": [9, 3]}
    chart = pd.DataFrame({"Month": ["2024-01", "2024-02"], "Shipped": [100, 50], **returns})
    result = engine.analyse(chart, models="weibull")
    assert result["groups"][0]["data"]["failures"] == 19
    assert "extrapolated" in str(result["warranty"])
