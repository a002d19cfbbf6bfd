"""Archives, JSON, code pages and data frames."""

import bz2
import gzip
import io
import json
import lzma
import zipfile

import pandas as pd
import pytest

import engine
from engine.base.errors import InputError
from engine.base.writing import table_text
from engine.reading.ambiguities import Question
from engine.reading.files import limits
from engine.reading.recipes.recipe import Recipe

CSV = b"Hours,Status\n410,F\n780,S\n"


def zipped(**members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name.replace("_", "."), content)
    return file.getvalue()


PACKERS = [gzip.compress, lzma.compress, bz2.compress, lambda content: zipped(log_csv=content)]


@pytest.mark.parametrize("pack", PACKERS)
def test_a_packed_file_is_read_within_the_limit(lives_of, monkeypatch, pack):
    assert lives_of(pack(CSV)) == "410 780+"
    with pytest.raises(InputError, match="damaged"):
        lives_of(pack(CSV)[:-9])
    monkeypatch.setattr(limits, "MAX_BYTES", 5_000)
    with pytest.raises(InputError, match="when unpacked"):
        lives_of(pack(b"1\n" * 3_000))


def test_the_files_of_a_zip_are_its_sheets(lives_of, notes_of):
    file = zipped(a_csv=CSV, b_csv=b"Hours,Status\n90,F\n", notes_pdf=b"%PDF-1.7")
    assert (lives_of(file), lives_of(file, sheet="b.csv")) == ("410 780+ 90", "90")
    assert "notes.pdf" in notes_of(file)["unread-sheet"]


RECORDS = [{"hours": 410.5, "status": "F"}, {"status": "S", "hours": 780}]


@pytest.mark.parametrize(
    "text",
    [
        json.dumps(RECORDS, indent=1),
        "\n".join(map(json.dumps, RECORDS)),
        f"```json\n// from the test rig\n{json.dumps(RECORDS)}\n```",
        json.dumps({"count": 2, "d": {"results": RECORDS}}),
        json.dumps({"features": [{"type": "Feature", "properties": record} for record in RECORDS]}),
        json.dumps({"a1": RECORDS[0], "a2": RECORDS[1]}),
        json.dumps([["hours", "status"], [410.5, "F"], [780, "S"]]),
        json.dumps({"hours": [410.5, 780], "status": ["F", "S"]}),
        *(pd.DataFrame(RECORDS).to_json(orient=shape) for shape in ("columns", "split", "index", "table")),
    ],
)
def test_json_in_its_usual_shapes(lives_of, text):
    assert lives_of(text.encode()) == "410.5 780+"


def test_json_records_are_numbered_from_one_and_may_nest(reading_of):
    rows = [{"asset": {"id": "007"}, "date": f"/Date({day * 86_400_000})/"} for day in (19_000, 19_010)]
    reading = reading_of(json.dumps([*rows, {"asset": {"id": "007"}, "date": None}]).encode())
    assert (reading.lives.data.upper.tolist(), reading.lives.labels["asset"].tolist()) == ([10], ["007"])
    assert [(entry.row, entry.fate.label) for entry in reading.ledger.entries()][-1] == (3, "left out")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b'{"hours": 1}\n{"hours": }', "line 2, column 11"),
        (Recipe().to_json().encode(), "is a recipe"),
        (zipped(project_json=b"{}"), "is a Bathtub project"),
    ],
)
def test_what_is_no_table_is_named(reading_of, content, message):
    with pytest.raises(InputError, match=message):
        reading_of(content)


def in_page(page, names):
    return "\r\n".join(["Asset;Hours", *(f"{name};{hours}" for hours, name in enumerate(names, 5))]).encode(page)


@pytest.mark.parametrize(
    ("page", "words"),
    [
        ("cp1250", "Sprężarka,Łożysko główne"),
        ("cp1250", "převodovka,těsnění"),
        ("cp1250", "Szivattyú,tömítés,hűtő"),
        ("cp1254", "Soğutma pompası,dişli"),
        ("cp1257", "Variklis,diržas,įrenginys"),
        ("cp1252", "Pompe à eau,Müller,Kølepumpe"),
        ("cp1252", "Größe m³/h,80 °C,£ 5"),
        ("cp1252", "Unità,Año Nº"),
        ("cp1251", "Насос"),
        ("cp1253", "Αντλία"),
        ("cp1256", "مضخة,محمل"),
        ("cp874", "ปั๊มน้ำ"),
        ("cp932", "軸受,故障"),
        ("gb18030", "一号泵,轴承"),
        ("cp950", "軸承,馬達"),
    ],
)
def test_a_few_words_tell_the_code_page(reading_of, page, words):
    assert reading_of(in_page(page, words.split(","))).lives.labels["asset"].tolist() == words.split(",")


@pytest.mark.parametrize(("page", "word"), [("cp1250", "Čerpadlo"), ("cp1254", "dişli"), ("cp949", "펌프")])
def test_a_doubtful_code_page_is_asked_about_with_the_spellings(reading_of, page, word):
    with pytest.raises(Question, match="--encoding") as asked:
        reading_of(in_page(page, [word]))
    (right,) = (cure for cure in asked.value.cures if word in cure.action)
    assert reading_of(in_page(page, [word]), recipe=Recipe().cured(right)).lives.labels["asset"].tolist() == [word]


@pytest.mark.parametrize(
    ("encoding", "message"), [("klingon", "no encoding"), ("zip", "no encoding"), ("utf-8", "line 2")]
)
def test_a_wrong_encoding_is_refused(reading_of, encoding, message):
    with pytest.raises(InputError, match=message):
        reading_of(in_page("cp1252", ["Süd"]), encoding=encoding)


def test_the_apostrophe_that_protected_a_text_is_taken_off_again(reading_of):
    names = ["=P1+A", "-K2", "'t Hooft"]
    written = table_text([["Asset", "Hours"], *zip(names, (1, 2, 3))])
    assert "'=P1" in written and reading_of(written.encode()).lives.labels["asset"].tolist() == names


def test_a_data_frame_is_read_as_a_file_is_and_the_lives_come_as_one():
    dates = pd.to_datetime(["2024-01-01", "2024-01-11", "2024-02-10"])
    log = pd.DataFrame({"Asset": pd.Categorical(["A"] * 3)}, index=dates.rename("Date"))
    assert engine.load(log).upper.tolist() == [10, 30]
    renewed = pd.DataFrame({"Asset": ["A"], "Date": [pd.Timestamp("2024-01-21")]})
    lives = engine.load(log, renewals=renewed, as_frame=True)
    assert (lives["lower"].tolist(), lives["state"].tolist()) == ([10, 10, 20], ["failed", "removed", "failed"])
    assert (lives["upper"][1], lives["ended"][2], lives.attrs["unit"]) == (float("inf"), dates[2], "days")


def test_a_series_of_durations_is_analysed():
    ages = pd.Series(pd.to_timedelta([10, 50, 90], unit="h"))
    (group,) = engine.analyse(ages, models="exponential")["groups"]
    assert group["fits"][0]["params"]["rate"] == pytest.approx(3 / 150)
    with pytest.raises(InputError, match="data frame"):
        engine.load([410.0])
