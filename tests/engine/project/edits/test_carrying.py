import random

import pytest

from engine.project.edits.carrying import carry_over, has_same_columns
from engine.project.edits.sheet import Sheet
from engine.project.project import read_project
from tests.editing import INF, LIVES, LOG, deleted, excluded, project_of, sheet_of, spans, typed


def carried(old, new, same_columns=True):
    edits, loss = carry_over(old.edits, old.read, new.read, same_columns)
    return Sheet(new.read, edits), loss


def newest_first(text, *rows):
    header, *old = text.splitlines()
    return "\n".join([header, *rows, *reversed(old)])


def test_edits_follow_their_lives_when_the_rows_move():
    old = typed(deleted(excluded(sheet_of(LIVES), 1), 3), [0, 3], AGE=["333", "9"], Supplier=["Cog", "Cog"])
    new, loss = carried(old, sheet_of(newest_first(LIVES, "P-7,100,F,Bolt")))
    assert loss == ""
    assert new.fitted.labels["asset"].tolist() == ["P-7", "P-2", "P-10", ""]
    assert new.fitted.data.lower.tolist() == [100, 200, 333, 9]
    assert new.fitted.labels["Supplier"].tolist() == ["Bolt", "Acme", "Cog", "Cog"]


def test_a_running_life_stays_excluded_as_it_grows_older():
    new, loss = carried(excluded(sheet_of(LOG), 2), sheet_of(LOG + "B,2024-02-20,Failure,Day\n"))
    assert (loss, spans(new.lives.take(new.excluded))) == ("", [(20, INF)])


def test_a_failure_that_is_news_is_not_excluded_with_the_running_life_that_it_ends():
    new, loss = carried(excluded(sheet_of(LOG), 2), sheet_of(LOG + "A,2024-02-20,Failure,Day\n"))
    assert not new.excluded.any()
    assert "1 life were dropped" in loss
    assert "A at 10 days (row 4)" in loss


def test_the_files_newer_age_outranks_a_typed_one():
    new, loss = carried(typed(sheet_of(LIVES), [2], AGE=["250"]), sheet_of(LIVES.replace("200", "280")))
    assert spans(new.lives)[2] == (280, INF)
    assert "P-2 at 200 hours" in loss


def test_a_younger_life_in_the_same_position_is_another_life():
    new, loss = carried(excluded(sheet_of(LIVES), 2), sheet_of(LIVES.replace("200", "15")))
    assert loss
    assert not new.excluded.any()


def test_a_reworded_row_is_still_the_same_life():
    new, loss = carried(excluded(sheet_of(LOG), 0), sheet_of(LOG.replace("Night", "Late")))
    assert (loss, spans(new.lives.take(new.excluded))) == ("", [(10, 10)])


def test_a_duplicate_that_the_file_has_mended_is_not_deleted_twice():
    new, loss = carried(deleted(sheet_of("Hours\n5\n5\n8\n"), 0), sheet_of("Hours\n5\n8\n"))
    assert new.lives.data.lower.tolist() == [5, 8]
    assert loss


def test_a_change_of_unit_converts_typed_ages_and_finds_the_same_lives():
    text = "Hours\n1\n24\n100\n"
    old = typed(excluded(sheet_of(text), 0), [2, 3], AGE=["48", "72"])
    new, loss = carried(old, sheet_of(text, unit="days"))
    assert (loss, new.fitted.data.lower.tolist()) == ("", pytest.approx([1, 2, 3]))


def test_ages_that_cannot_be_converted_are_dropped_aloud():
    new, loss = carried(typed(sheet_of("Hours\n1\n"), [1], AGE=["2"]), sheet_of("km\n1\n"))
    assert len(new) == 1
    assert "hours cannot be turned into km" in loss


def test_an_equal_age_in_another_column_is_another_life():
    text = "First,Second\n5,7\n7,5\n"
    roles = [{"column": {"time": header}} for header in ("First", "Second")]
    same_columns = has_same_columns(*(read_project(project_of(text, **role)) for role in roles))
    new, loss = carried(excluded(sheet_of(text, **roles[0]), 0), sheet_of(text, **roles[1]), same_columns)
    assert loss
    assert not new.excluded.any()


@pytest.mark.parametrize("seed", range(10))
def test_no_edit_lands_on_another_unit_however_the_file_changes(seed):
    chance = random.Random(seed)
    rows = {f"T{n}": f"{chance.randint(1, 3)},{chance.choice('FS')}" for n in range(40)}

    def export():
        tags = chance.sample(list(rows), 30)
        return tags, sheet_of("Hours,State,Remark\n" + "".join(f"{rows[tag]},{tag}\n" for tag in tags))

    (tags, old), (new_tags, new) = export(), export()
    new, loss = carried(excluded(old, *range(10)), new)
    assert set(new.lives.labels["Remark"].take(new.excluded).tolist()) == set(tags[:10]) & set(new_tags)
    assert bool(loss) == bool(set(tags[:10]) - set(new_tags))
