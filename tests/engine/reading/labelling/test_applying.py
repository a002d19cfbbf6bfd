import json

import pytest

from engine.analysis.pipeline import analyse
from engine.base.errors import InputError
from engine.data.unassigned import unassigned_note
from engine.project import Project, Settings, load_project, project_lives, save_project
from engine.reading import Recipe, Source
from engine.reading.labelling.rules import Rule, Rules

LOG = (
    "Asset,Date,Event,Description|"
    "A,2024-01-01,failure,Seal leaking|A,2024-01-04,failure,Bearing noisy|A,2024-01-11,failure,Replace seals|"
    "A,2024-01-24,failure,brg seized|A,2024-01-26,failure,See report|A,2024-01-31,failure,Urgent job"
)
SEALS = Rules((Rule("component", "Seal", ("seal",)),))


def lives(reading, role="component"):
    data = reading.lives.data
    return sorted(zip(reading.lives.labels[role].tolist(), data.lower.tolist(), (~data.is_suspended).tolist()))


def test_nothing_changes_until_the_labels_are_asked_for(reading_of):
    reading = reading_of(LOG)
    assert "component" not in reading.lives.labels and reading.lives.data.failures == 5
    assert reading.free_text.headers == ("Description",)
    (note,) = (note for note in reading.notes if note.code == "free-text")
    assert note.cures[0].flag == "--labels auto"
    with pytest.raises(InputError, match="--labels auto"):
        reading_of(LOG, by="component")


def test_an_asset_that_a_column_splits_is_not_said_to_be_one_part(notes_of):
    header, *lines = LOG.split("|")
    file = "|".join([f"{header},Side", *(f"{line},{'LR'[n % 2]}" for n, line in enumerate(lines))])
    assert "one part" in notes_of(file)["free-text"]
    assert "one part" not in notes_of(file, by="Side")["free-text"]


def test_each_component_has_lives_of_its_own(reading_of):
    reading = reading_of(LOG, labels="auto", by="component")
    assert lives(reading) == [
        ("bearing", 7, False),
        ("bearing", 20, True),
        ("seal", 10, True),
        ("seal", 20, False),
        ("unassigned", 5, True),
    ]
    told = [note.text for note in reading.notes if note.code == "labels-from-rules"]
    assert "'Description': 4 rows labelled, 2 unassigned" in told[0] and "3 rows labelled" in told[1]
    note = unassigned_note(reading.lives, reading.history, "component")
    assert note.warning and note.text.startswith("33 % of the failures (2 of 6) are unassigned")


def test_the_recipe_keeps_the_rules_for_next_month(reading_of):
    recipe = Recipe.from_json(reading_of(LOG, labels="auto").recipe.to_json())
    later = reading_of(LOG + "|A,2024-02-01,failure,Coupling worn|A,2024-02-03,failure,SEAL split", recipe=recipe)
    assert ("seal", 23, True) in lives(later) and ("unassigned", 1, True) in lives(later)


def test_a_project_keeps_the_rules(reading_of, tmp_path):
    source = Source("log.csv", LOG.replace("|", "\n").encode())
    save_project(Project((source,), Recipe(labels=SEALS)), tmp_path / "site.bathtub")
    assert ("Seal", 10, True) in lives(project_lives(load_project(tmp_path / "site.bathtub"))[0])


def test_the_files_own_column_wins_and_its_overhauls_stay_whole(reading_of):
    log = (
        "Asset,Date,Event,Component,Description|A,2024-01-01,failure,Shaft,Seal leaking|"
        "A,2024-01-03,failure,,Seal leaking|A,2024-01-10,overhaul,,Overhaul with new seal"
    )
    assert lives(reading_of(log, labels=SEALS)) == [("Seal", 7, False), ("Shaft", 9, False)]


def test_an_install_that_names_no_part_and_any_retirement_are_of_the_whole_asset(reading_of):
    log = (
        "Asset,Date,Event,Description|A,2024-01-01,install,Put in service|A,2024-01-03,failure,Seal leaking|"
        "A,2024-01-06,failure,Odd smell|A,2024-01-10,retired,Sold with spare seal|B,2024-02-01,failure,Seal worn"
    )
    expected = [("Seal", 2, True), ("Seal", 7, False), ("unassigned", 4, False), ("unassigned", 5, True)]
    assert lives(reading_of(log, labels=SEALS)) == expected


def test_several_columns_are_read_in_the_order_named(reading_of):
    table = "Hours,Status,Short,Long|10,F,Stopped,belt snapped|20,F,Chain worn,near the belt|30,S,,"
    reading = reading_of(table, labels="auto", column={"text": ["Short", "Long"]}, by="mode")
    assert reading.lives.labels["component"].tolist() == ["belt", "chain", "unassigned"]
    assert reading.recipe.headers_of("text") == ["Short", "Long"]


def test_it_prefers_the_orders_text_to_the_assets(reading_of):
    rows = (f"A,2024-01-0{n},Feed pump number {word},Seal {word}" for n, word in enumerate(("worn", "hot", "cut"), 1))
    assert reading_of("|".join(("Asset,Date,Equipment description,Short text", *rows))).free_text.headers == (
        "Short text",
    )


def test_without_text_there_is_a_clear_error(reading_of):
    log = "Asset,Date|A,2024-01-01|A,2024-01-05"
    assert reading_of(log).free_text is None
    with pytest.raises(InputError, match=r"No column is known to hold free text.*--column text=HEADER"):
        reading_of(log, labels="auto")
    with pytest.raises(InputError, match="no column 'Notes'"):
        reading_of(log, labels="auto", column="text=Notes")


def rule(**changes):
    return json.dumps({"rules": [{"role": "component", "label": "Seal", "words": ["seal"]} | changes]})


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (None, "rules.json"),
        ("a,b\n1,2", "not a file of rules"),
        (b"\xff\xfe\x00", "not a file of rules"),
        ("[1]", "no list of rules"),
        (Recipe().to_json(), "holds no rules"),
        ('{"format": "bathtub-labels", "version": 2}', "newer Bathtub"),
        (rule(words="seal"), "Rule 1 must have"),
        (rule(fallbak=True), "Rule 1 must have"),
        (rule(role="asset"), "not 'asset'"),
        (rule(label="Unassigned"), "cannot be named"),
        (rule(words=["--"]), "no letter or digit"),
        (SEALS.to_json().replace("]}\n", ', {"role": "component", "label": "X", "words": ["Seals"]}]}'), "mean both"),
    ],
)
def test_a_wrong_rules_file_is_refused_by_name(content, message, tmp_path):
    path = tmp_path / "rules.json"
    if content is not None:
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
    with pytest.raises(InputError, match=message) as refusal:
        Recipe.from_options(labels=path)
    assert "rules.json" in str(refusal.value)


def test_rules_are_taken_from_their_own_file_or_a_recipe(tmp_path):
    for content in (SEALS.to_json(), Recipe(labels=SEALS).to_json()):
        (tmp_path / "saved.json").write_text(content, encoding="utf-8-sig")
        assert Recipe.from_options(labels=str(tmp_path / "saved.json")).labels == SEALS


def test_the_unassigned_share_stands_beside_each_groups_result():
    source = Source("log.csv", LOG.replace("|", "\n").encode())
    project = Project((source,), Recipe(labels=SEALS, by="component"), settings=Settings(("exponential",)))
    groups = analyse(project).groups
    assert [group.name for group in groups] == ["Seal", "unassigned"]
    assert all(any("67 % of the failures (4 of 6)" in note.text for note in group.notes) for group in groups)
