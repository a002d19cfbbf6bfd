"""What every test shares: no display, repeatable property tests, and a chart that holds every kind of mark."""

import os
from pathlib import Path

import matplotlib
import numpy as np
import pytest
from hypothesis import settings

from engine.charts.chart import Axis, Band, Bars, Chart, Line, Points, Rule, Span

os.environ["QT_QPA_PLATFORM"] = "offscreen"
if os.name == "nt":  # where Qt finds no fonts without a screen
    os.environ["QT_QPA_FONTDIR"] = str(Path(matplotlib.get_data_path(), "fonts", "ttf"))

settings.register_profile("repeatable", derandomize=True, deadline=None, database=None)
settings.load_profile("repeatable")


@pytest.fixture
def full_chart():
    x = np.linspace(0, 100, 101)
    marks = (
        Span(0, 20, "Early failures", 1),
        Bars(np.array([0.0, 30, 60, 90]), np.array([0.2, 0.1, 0.3]), "Histogram"),
        Band(x, x / 100 - 0.1, x / 100 + 0.1, "95 % bounds", 0),
        Line(x, x / 100, "Weibull", 0, "bold"),
        Points(np.array([25.0, 50, 75]), np.array([0.8, 0.2, 0.4]), "Failures", rows=np.array([7, 8, 9])),
        Rule(60, "Replace"),
    )
    return Chart("Everything", Axis("Age (days)"), Axis("Failed", percent=True), marks, "How to read it.")
