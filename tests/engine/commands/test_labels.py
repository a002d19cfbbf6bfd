import argparse
import json

import pytest

from engine.base.errors import InputError
from engine.commands import labels

ORDERS = "Order,Description\n1,REPL LH BOOM CYL HOSES LEAKING\n2,\n3,Hose burst\n4,500 hr service\n"


@pytest.fixture
def output(capsys, tmp_path):
    def run(content, *words):
        (tmp_path / "orders.csv").write_text(content, encoding="utf-8")
        parser = argparse.ArgumentParser()
        labels.configure(parser)
        assert labels.run(parser.parse_args([str(tmp_path / "orders.csv"), *map(str, words)])) == 0
        return capsys.readouterr().out

    return run


def test_json_has_every_row_in_order_with_its_words(output):
    found = json.loads(output(ORDERS, "--json"))
    assert [(row["component"], row["mode"]) for row in found["rows"]] == [
        ("hose", "leak"),
        (None, None),
        ("hose", "blown"),
        (None, None),
    ]
    assert found["rows"][0]["words"] == {"component": "HOSES", "mode": "LEAKING"}
    assert found["rules"][0] == {"role": "component", "label": "hose", "words": ["hose"], "fallback": False}


def test_the_table_counts_the_groups(output):
    lines = [line.split() for line in output(ORDERS).splitlines()]
    assert ["hose", "2", "50.0", "%", "hose"] in lines and ["unassigned", "2", "50.0", "%"] in lines


def test_saved_rules_can_be_edited_and_applied(output, tmp_path):
    rules = tmp_path / "rules.json"
    output(ORDERS, "--save-rules", rules)
    rules.write_text(rules.read_text().replace('"label": "hose"', '"label": "Hydraulics"'))
    rows = json.loads(output("Text\nNew hose\nNew tyre\n", "--labels", rules, "--json"))["rows"]
    assert [row["component"] for row in rows] == ["Hydraulics", None]
    with pytest.raises(InputError, match="never written over"):
        output(ORDERS, "--save-rules", tmp_path / "orders.csv")


def test_the_files_own_column_wins(output):
    rows = json.loads(output("Component,Description\n,Hose worn\nBoom,Hose burst\n", "--json"))["rows"]
    assert [(row["component"], row["words"]["component"]) for row in rows] == [("hose", "Hose"), ("Boom", None)]


@pytest.mark.parametrize(
    "content",
    [
        "Order,Description\n1,Hose burst\n",
        "Order,Problem\n1,Hose burst\n2,Belt worn out\n",
        "Order,Failure description\n1,Hose burst\n2,Belt worn out\n3,Hose burst\n",
        "Nr,Was\n1,Hose burst\n2,Belt worn out\n",
        "Description\nHose burst\nBelt worn, replaced\nFan noisy\n",
    ],
)
def test_it_needs_only_a_column_of_text(output, content):
    rows = json.loads(output(content, "--json"))["rows"]
    assert len(rows) == content.count("\n") - 1
    assert (rows[0]["component"], rows[0]["mode"]) == ("hose", "blown")
