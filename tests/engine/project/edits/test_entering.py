import numpy as np
import pytest

from engine.base.errors import InputError
from engine.data.text_column import TextColumn
from engine.project.edits.entering import CellError, Field, enter
from tests.editing import INF, LIVES, sheet_of, spans, typed


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ({"AGE": ["12.5"]}, (12.5, 12.5)),
        ({"AGE": ["12,5"]}, (12.5, 12.5)),
        ({"AGE": ["1.234"]}, (1.234, 1.234)),
        ({"AGE": ["1,234.5"]}, (1234.5, 1234.5)),
        ({"AGE": ["2 days"]}, (48, 48)),
        ({"AGE": ["410+"]}, (410, INF)),
        ({"AGE": ["<50"]}, (0, 50)),
        ({"AGE": ["5"], "STATE": ["S"]}, (5, INF)),
        ({"AGE": ["5"], "UPPER": ["9"]}, (5, 9)),
        ({"AGE": [""], "UPPER": ["9"]}, (0, 9)),
        ({"AGE": ["5"], "UPPER": [""]}, (5, INF)),
        ({"AGE": ["5"], "UPPER": ["9"], "STATE": ["Failed"]}, (5, 9)),
    ],
)
def test_a_new_life_is_read_as_a_file_would_be(cells, expected):
    assert spans(typed(sheet_of(unit="hours"), [0], **cells).lives) == [expected]


def test_a_new_age_keeps_the_state_and_a_new_state_keeps_the_age():
    sheet = typed(sheet_of(LIVES), [0, 2], AGE=["1", "2"])
    assert spans(sheet.lives)[::2] == [(1, 1), (2, INF)]
    sheet = typed(sheet, [0, 1, 2], STATE=["Removed", "Running", "failed"])
    assert spans(sheet.lives)[:3] == [(1, INF), (100, INF), (2, 2)]
    assert sheet.lives.running.tolist() == [False, True, False, False]


@pytest.mark.parametrize(
    ("cells", "reason"),
    [
        ({"AGE": ["soon"]}, "'soon' is not a number"),
        ({"AGE": ["N/A"]}, "'N/A' is not a number"),
        ({"AGE": [" "]}, "age is empty"),
        ({"AGE": ["-3"]}, "'-3' is negative"),
        ({"AGE": ["inf"]}, "'inf' is past the limit of 1e100"),
        ({"AGE": ["0"]}, "cannot fail at age 0"),
        ({"AGE": ["0+"]}, "needs an age above 0"),
        ({"AGE": ["1,234"]}, "could be 1234 or 1.234"),
        ({"AGE": ["3 km"]}, "does not suit hours"),
        ({"AGE": ["5+"], "STATE": ["F"]}, "contradicts"),
        ({"AGE": ["5"], "UPPER": ["9"], "STATE": ["S"]}, "cannot have an upper age"),
        ({"UPPER": ["20"]}, "end at 20, before it begins at 300"),
        ({"ENTRY": ["301"]}, "301, would be past the age, 300"),
        ({"STATE": ["1"]}, "'1' is not known"),
        ({"COUNT": ["2.5"]}, "not a whole number"),
        ({"COUNT": ["0"]}, "not a whole number"),
        ({"COUNT": ["3 days"]}, "not a whole number"),
    ],
)
def test_a_bad_cell_is_refused_with_its_reason(cells, reason):
    with pytest.raises(InputError, match=reason):
        typed(sheet_of(LIVES), [0], **cells)


def test_a_refusal_names_the_line():
    with pytest.raises(CellError) as refusal:
        typed(sheet_of(), [0, 1, 2], AGE=["1", "2", "x"])
    assert refusal.value.line == 2


def test_a_unit_is_refused_where_the_table_has_none():
    with pytest.raises(InputError, match="'3 weeks' has a unit"):
        typed(sheet_of(), [0, 1], AGE=["5", "3 weeks"])


def test_a_point_may_mark_thousands_where_the_system_writes_decimal_commas():
    with pytest.raises(InputError, match=r"could be 1\.2 or 1200"):
        enter(sheet_of(), np.arange(2), {Field.AGE: TextColumn.of(["1.200", "850"])}, decimal_comma=True)
