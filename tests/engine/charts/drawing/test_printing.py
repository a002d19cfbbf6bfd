import io
from dataclasses import replace

import numpy as np
import pytest
from matplotlib.image import imread
from pypdf import PdfReader

from engine.base.errors import InputError
from engine.charts.chart import Axis, Chart, Line, Points
from engine.charts.drawing import formula
from engine.charts.drawing.pictures import save_picture
from engine.charts.drawing.printing import render


def pdf_text(chart):
    return PdfReader(io.BytesIO(render(chart, "pdf"))).pages[0].extract_text()


def border(image):
    return np.concatenate([image[0], image[-1], image[:, 0], image[:, -1]])


@pytest.mark.parametrize(("format", "start"), [("svg", b"<?xml"), ("png", b"\x89PNG"), ("pdf", b"%PDF")])
def test_the_same_chart_gives_the_same_file(full_chart, tmp_path, format, start):
    save_picture(full_chart, tmp_path / f"chart.{format}")
    assert (tmp_path / f"chart.{format}").read_bytes() == render(full_chart, format)
    assert render(full_chart, format).startswith(start)


def test_an_unknown_kind_of_file_is_refused(full_chart, tmp_path):
    with pytest.raises(InputError, match="must end in"):
        save_picture(full_chart, tmp_path / "chart.bmp")


def test_all_text_is_printed_as_it_is(full_chart):
    odd = Line(np.arange(2.0), np.zeros(2), r"_pump $\frac$")
    text = pdf_text(replace(full_chart, title="$x^2$ <b>", marks=(*full_chart.marks, odd)))
    for expected in ("$x^2$ <b>", "Age (days)", "100 %", odd.label, *(mark.label for mark in full_chart.marks)):
        assert expected in text


def test_an_empty_chart_says_why(full_chart):
    assert "How to read it." in pdf_text(replace(full_chart, marks=()))


def test_a_crowded_legend_and_long_labels_stay_on_the_page():
    lines = tuple(
        Line(np.array([0, 1e6]), np.array([0.0, k]), f"Model {k} " * (1 + 20 * (k == 3)), k) for k in range(45)
    )
    chart = Chart("Long title " * 20, Axis("Age " * 60, limits=(0, 1e6)), Axis("Rate " * 60), lines)
    assert border(imread(io.BytesIO(render(chart, "png", (4, 3))))).min() == 1


@pytest.mark.parametrize("values", [[], [np.nan], [0.0, np.inf], [1e-300, 1e300]])
def test_marks_with_nothing_to_show_still_print(values):
    x = np.array(values)
    assert "Odd" in pdf_text(Chart("Odd", Axis("", "log"), Axis("", "weibull"), (Line(x, x, "a"), Points(x, x, "b"))))


def test_a_formula_is_typeset_and_not_cut_off():
    ink = imread(io.BytesIO(formula.render(r"\left(\dfrac{t}{\eta}\right)^{\beta}", "png")))[..., 3]
    assert (ink.max(), border(ink).max()) == (1, 0)
    assert ink.shape[0] > ink.shape[1] / 2  # its source would be long and flat


def test_a_broken_formula_is_refused():
    with pytest.raises(InputError, match="Cannot typeset"):
        formula.render(r"\frac{")
