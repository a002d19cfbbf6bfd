import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from tests.editing import INF, LIVES, LOG, deleted, excluded, sheet_of, spans, typed


def test_excluded_lives_stay_in_the_table_but_not_in_the_fit():
    sheet = deleted(excluded(sheet_of(LIVES), 1), 0)
    assert sheet.lives.labels["asset"].tolist() == ["P-9", "P-2", "P-1"]
    assert spans(sheet.fitted) == [(200, INF), (400, 400)]
    assert [sheet.fitted.source_rows(life)[0].row for life in range(2)] == [4, 5]


def test_an_added_life_has_no_rows_dates_or_labels():
    lives = typed(sheet_of(LOG), [4], AGE=["7"]).lives
    assert spans(lives)[4] == (7, 7)
    assert (lives.source_rows(4), lives.labels["asset"][4]) == ([], "")
    assert np.isnat(lives.start[4])


def test_equal_lives_are_edited_one_at_a_time():
    sheet = excluded(sheet_of("Failures,Suspensions\n5,5\n5,5\n"), 1)
    assert sheet.excluded.tolist() == [False, True, False, False]


def test_typing_the_files_value_back_leaves_no_edit():
    sheet = typed(sheet_of(LIVES), [0], AGE=["301"], asset=["X"])
    assert sheet.is_edited.tolist() == [True, False, False, False]
    assert not typed(sheet, [0], AGE=["300"], asset=["P-10"]).edits


def test_a_new_life_inherits_nothing_from_a_deleted_one():
    sheet = deleted(excluded(typed(sheet_of(), [0], AGE=["1"], mode=["Seal"]), 0), 0)
    sheet = typed(sheet, [0], AGE=["2"])
    assert (spans(sheet.fitted), sheet.lives.labels["mode"].tolist()) == ([(2, 2)], [""])


def test_the_sentences_count_each_kind_of_edit():
    sheet = typed(sheet_of(LIVES), [0, 4, 5], AGE=["1", "2", "3"], Supplier=["Cog"] * 3)
    assert deleted(excluded(sheet, 1, 2), 3).edits.sentences() == (
        "2 lives were typed in.",
        "The age, state or count of 1 life was changed by hand.",
        "1 life was deleted.",
        "2 lives were excluded from the fit.",
        "The 'Supplier' of 1 life was changed by hand.",
    )


STEPS = st.tuples(st.sampled_from(["age", "label", "add", "exclude", "delete"]), st.integers(0, 9), st.integers(1, 3))


@given(st.lists(STEPS, max_size=12))
def test_any_run_of_edits_agrees_with_a_plain_list(steps):
    sheet = sheet_of("Hours,Batch\n1,a\n1,a\n2,b\n")
    rows = [[1, "a", False], [1, "a", False], [2, "b", False]]
    for step, place, value in steps:
        row = place % max(1, len(rows))
        if step == "add" or not rows:
            sheet = typed(sheet, [len(rows)], AGE=[str(value)])
            rows.append([value, "", False])
        elif step == "age":
            sheet, rows[row][0] = typed(sheet, [row], AGE=[str(value)]), value
        elif step == "label":
            rows[row][1] = ["a", "b", ""][value - 1]
            sheet = typed(sheet, [row], Batch=[rows[row][1]])
        elif step == "exclude":
            sheet, rows[row][2] = excluded(sheet, row), True
        else:
            sheet = deleted(sheet, row)
            del rows[row]
    shown = zip(sheet.lives.data.lower.tolist(), sheet.lives.labels["Batch"].tolist(), sheet.excluded.tolist())
    assert [list(row) for row in shown] == rows
