import datetime
import io
import re
import zipfile
from dataclasses import replace
from html.parser import HTMLParser

import numpy as np
import pytest
from PIL import Image
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

from engine.base.errors import InputError
from engine.charts.chart import Axis, Chart, Line
from engine.charts.drawing import fonts
from engine.reports import document as d
from engine.reports.formats import workbook
from engine.reports.formats.html import render_html
from engine.reports.formats.pdf import render_pdf
from engine.reports.formats.workbook import render_workbook

HOSTILE = (
    "=SUM(A1:A9)",
    "{=1+1}",
    "<script>alert(1)</script>",
    '#panic("x") *bold* $x^2$ @ref',
    "{{ 7 * 7 }}",
    "<r><t>rich</t></r>",
    "https://example.com",
    "Kühlwasserpumpe Насос",
    "PLANT_" + "0123456789" * 14,
)
B10 = 123.456789012


def logo():
    content = io.BytesIO()
    Image.new("RGB", (300, 100), "teal").save(content, "JPEG")
    return content.getvalue()


def report_of(*blocks):
    return d.Report("Pumps", (d.Section("Results", blocks),))


def full_report():
    ages = np.linspace(0, 5, 50)
    chart = Chart(
        "Reliability", Axis("Age (days)"), Axis("Share"), (Line(ages, np.exp(-ages), "Weibull", 0),), "Falls."
    )
    summary = (
        d.Callout("Replace at 80 days.", "Conclusion"),
        d.KeyFigures((d.KeyFigure("B10 life", d.Number(B10, "123 days"), "95 % bounds 98 to 150"),) * 4),
        d.Figures((chart,)),
        d.Callout("Few failures.", warning=True),
    )
    details = (
        d.PageBreak(),
        d.Contents(),
        d.Facts((("Units", d.Number.of(50)), *(("Name", text) for text in HOSTILE))),
        d.Heading("Weibull"),
        d.Formula(r"H(t) = (t/\eta)^{\beta}"),
        d.Paragraph(" ".join(HOSTILE)),
        d.Bullets(("Repairs are as good as new.", "Costs do not change.")),
        d.Table("Assets", ("Asset", "B10"), tuple((text, d.Number.of(B10)) for text in HOSTILE), "In days.", (0,)),
        d.Figures((chart, chart)),
        d.DataSheet("Lives", {"Age": np.array([1.5, np.inf, np.nan]), "Asset": ["a", "only here", "c"]}),
    )
    sections = d.Section("", summary), d.Section("Details", details)
    return d.Report(
        "Feed pumps <b>", sections, "Werk Süd", "Reliability", datetime.date(2025, 3, 1), logo(), "a4", "v1"
    )


def pages_of(report):
    return PdfReader(io.BytesIO(render_pdf(report))).pages


def sheets_of(content):
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def squeezed(text):
    return "".join(text.split())


class Page(HTMLParser):
    def __init__(self, content):
        super().__init__()
        self.texts, self.tags, self.links = [], set(), []
        self.feed(content.decode())

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.links += [value for name, value in attrs if name in ("src", "href")]

    def handle_data(self, data):
        self.texts.append(data)


def test_the_pdf_shows_numbers_and_text_as_given():
    first, *rest = (squeezed(page.extract_text()) for page in pages_of(full_report()))
    for text in ("Feed pumps <b>", "Werk Süd", "2025-03-01", "123 days", f"Page 1 of {len(rest) + 1}"):
        assert squeezed(text) in first
    assert "Details" not in first
    for text in (*HOSTILE, "123.5"):
        assert "".join(rest).count(squeezed(text)) >= 3
    assert "onlyhere" not in "".join(rest)


def test_a_long_table_repeats_its_header_on_letter_paper():
    table = d.Table("Lives", ("Running number",), tuple((d.Number.of(row),) for row in range(150)))
    pages = pages_of(replace(report_of(table), paper="letter"))
    assert len(pages) > 2
    assert pages[0].mediabox.width == 612
    assert all("Running number" in page.extract_text() for page in pages)


def test_a_table_too_wide_for_the_page_goes_on_below():
    numbers = tuple(d.Number(value, f"{value}.125") for value in range(1000, 1030))
    text = pages_of(report_of(d.Table("Wide", ("Model", *"x" * 30), (("Weibull", *numbers),))))[0].extract_text()
    assert re.findall(r"\S+\.125", text) == [number.text for number in numbers]
    assert text.count("Weibull") == text.count("further columns") + 1 > 1


def test_the_web_page_is_self_contained_and_escapes_text():
    page = Page(render_html(full_report()))
    assert {*HOSTILE, "123.5", "123 days", "Feed pumps <b>"} <= set(page.texts)
    assert not page.tags & {"script", "b", "link"}
    assert [link[:5] for link in page.links if not link.startswith("#")] == ["data:"] * 5


def test_the_workbook_holds_real_numbers_and_no_formulas():
    content = render_workbook(full_report())
    sheets = sheets_of(content)
    assert sheets["Assets"] == [["Asset", "B10"], *([text, B10] for text in HOSTILE)]
    assert sheets["Lives"][1:] == [[1.5, "a"], ["∞", "only here"], ["", "c"]]
    assert ["B10 life", B10] in [row[:2] for row in sheets["Report"]]
    with zipfile.ZipFile(io.BytesIO(content)) as files:
        assert not any(re.search(rb"<f[ >]|<hyperlink", files.read(name)) for name in files.namelist())


def test_rows_beyond_a_sheet_go_on_in_the_next(monkeypatch):
    monkeypatch.setattr(workbook, "ROWS_ON_A_SHEET", 2)
    days = np.datetime64("2024-01-01T06:00", "ns") + np.arange(3) * np.timedelta64(1, "D")
    sheets = sheets_of(render_workbook(report_of(d.DataSheet("a/b", {"n": np.arange(3), "day": days}))))
    assert [row[0] for row in sheets["a b"]] == ["n", 0, 1]
    assert sheets["a b (2)"] == [["n", "day"], [2, datetime.datetime(2024, 1, 3, 6)]]
    assert sheets["Report"][-1][2] == "rows 3 to 3 of 3"


@pytest.mark.parametrize("render", [render_pdf, render_html, render_workbook])
def test_empty_blocks_and_unwritable_characters_are_no_obstacle(render):
    odd = "a\x00\ud800\n"
    blocks = d.Table(odd, (odd,), ((odd,),)), d.Table("", ("a",), ()), d.KeyFigures(()), d.Facts(()), d.Figures(())
    assert render(replace(report_of(*blocks, d.Bullets(())), title=odd)).startswith((b"%PDF", b"<!DOCTYPE", b"PK"))


@pytest.mark.parametrize("render", [render_pdf, render_html])
def test_a_logo_that_is_no_picture_is_refused(render):
    with pytest.raises(InputError, match="logo"):
        render(replace(report_of(), logo=b"not a picture"))


def test_a_plot_stays_on_the_page_of_its_sentence(full_chart):
    filler = (d.Paragraph("Filler"),) * 24  # leaves room for the sentence, and none for the plot
    report = report_of(*filler, d.Heading("Plan"), d.Paragraph("Replace at 60 days."), d.Figures((full_chart,)))
    first, second = (page.extract_text() for page in pages_of(report))
    assert "Replace at 60" not in first
    assert all(text in second for text in ("Plan", "Replace at 60", full_chart.caption))


def test_a_title_in_chinese_prints_no_warning(full_chart, caplog):
    fonts._characters.cache_clear()
    render_pdf(replace(report_of(d.Figures((replace(full_chart, title="给水泵"),))), title="给水泵"))
    assert not caplog.records


def test_an_arabic_name_leaves_its_page_number_at_the_end_of_its_line():
    report = d.Report("Pumps", (d.Section("", (d.Contents(),)), d.Section("مضخة", (d.PageBreak(), d.Paragraph("x")))))
    places = {}
    pages_of(report)[0].extract_text(
        visitor_text=lambda text, page, line, *_: places.setdefault(text.strip(), page[4] + line[4])
    )
    assert places["2"] > 500  # of 595 points


@pytest.mark.parametrize("render", [render_html, render_workbook])
def test_steps_show_what_to_do_why_and_what_it_is_worth(render):
    step = d.Step("Seal: replace", "It wears out.", "18,000 a year", "Sure")
    content = render(report_of(d.Steps((step,))))
    text = content.decode() if render is render_html else str(sheets_of(content))
    assert all(part in text for part in vars(step).values())
