import argparse
import json

import pytest

from engine import MODELS, InputError
from engine.commands import models


@pytest.fixture
def output(capsys):
    def run(*words):
        parser = argparse.ArgumentParser()
        models.configure(parser)
        assert models.run(parser.parse_args(words)) == 0
        return capsys.readouterr().out

    return run


def test_it_lists_every_model_and_how_to_join_them(output):
    first_words = {line.split()[0] for line in output().splitlines() if line}
    assert first_words >= {*MODELS, "series(A,B,...)", "exponentiated(A)"}


def test_json_gives_the_ranges(output):
    listed = {model["id"]: model for model in json.loads(output("--json"))["models"]}
    assert list(listed) == list(MODELS)
    assert listed["ww"]["parameters"][0] == {"name": "alpha", "low": 0.5, "high": None, "closed": False}


def test_it_describes_a_recipe(output):
    text = output("series(weibull,gompertz)")
    assert "shape_1 (β₁): above 0" in text and "Bathtub: shape_1=" in text
    with pytest.raises(InputError, match="no model 'nothing'"):
        output("nothing")
