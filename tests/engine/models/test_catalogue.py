"""What each model declares about itself."""

import re
from pathlib import Path

import numpy as np
import pytest
from matplotlib.mathtext import MathTextParser

from engine import MODELS, distribution
from engine.models.builder import find_model
from engine.models.description import distinct_parameters
from engine.models.presets import presets_of
from engine.models.shape import SHAPE_TITLES

each_model = pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)


@each_model
def test_the_presets_show_every_declared_shape(model):
    found = {title: distribution(model, values).hazard_shape().name for title, values in presets_of(model)}
    assert found == {SHAPE_TITLES[shape]: shape for shape in model.shapes.split()}


@each_model
def test_no_values_give_more_turns_than_are_declared(model):
    # Where hardly any unit reaches a turn, only the stretch before or after it is seen.
    shapes = set(model.shapes.split())
    if "complex" in shapes:
        shapes |= {"bathtub", "hump"}
    if shapes & {"bathtub", "hump"}:
        shapes |= {"increasing", "decreasing"}
    random = np.random.default_rng(0)
    for _, values in presets_of(model):
        for _ in range(6):
            free = {p.name for p in model.parameters if p.domain.low == 0 and p.domain.high == np.inf}
            varied = {
                name: values[name] * random.lognormal(0, 0.7)
                for name in sorted(free - set(" ".join(model.rising).split()))
            }
            assert distribution(model, values | varied).hazard_shape().name in shapes


@each_model
def test_each_parameter_has_its_own_effect(model):
    assert distinct_parameters(model) == len(model.parameters)


@each_model
def test_its_formula_can_be_typeset_alone_and_joined(model):
    lines = [*model.formula.splitlines(), *find_model(f"poisson_min({model.id})").formula.splitlines()]
    assert all(MathTextParser("path").parse(f"${line}$").glyphs for line in lines)


def test_presets_are_the_callers_own():
    presets_of("weibull")[0][1]["shape"] = -1
    assert presets_of("weibull")[0][1]["shape"] > 0


@each_model
def test_the_manual_lists_it(model):
    page = (Path(__file__).parents[3] / "docs" / "models.md").read_text(encoding="utf-8")
    row = next(line for line in page.splitlines() if line.startswith(f"| `{model.id}` |"))
    _, name, parameters, _, shapes, _ = (cell.strip() for cell in row.strip("|").split("|"))
    assert name == model.name
    assert re.findall(r"`(\w+)`", parameters) == model.order.split()
    assert sorted(shapes.split()) == sorted(
        "S" if shape == "complex" else shape[0].upper() for shape in model.shapes.split()
    )
