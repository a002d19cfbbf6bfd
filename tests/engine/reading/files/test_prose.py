"""One column of sentences, whose commas part nothing."""

from engine.reading import Recipe, Source
from engine.reading.read import read_tables


def table_of(*lines):
    return read_tables([Source.from_text("file", "\n".join(lines))], Recipe())[0]


def test_unquoted_commas_in_one_column_of_text_keep_its_header():
    texts = ["seal leaking, replaced", "bearing noisy, changed it", "pump tripped", "motor hot, fan broken, fixed"]
    table = table_of("Description", *texts)
    assert (table.headers, table.columns[0].tolist()) == (("Description",), texts)


def test_a_table_under_a_title_is_still_parted_at_its_spaced_commas():
    assert table_of("Bench test", "Rig 4", "x, y", "410, F", "780, S").headers == ("x", "y")
