import numpy as np
import pytest
from scipy import stats

from engine import InputError, distribution, join
from engine.models.builder import find_model, split_ids
from engine.models.description import cautions, distinct_parameters, story

AGES = np.array([0.01, 1.0, 4.0, 12.0])
WEIBULL, GAMMA = stats.weibull_min(1.5, scale=5), stats.gamma(3, scale=2)
ONE, TWO = {"shape_1": 1.5, "scale_1": 5}, {"shape_2": 3, "scale_2": 2}


@pytest.mark.parametrize(
    ("recipe", "values", "reliability"),
    [
        ("series(weibull,gamma)", ONE | TWO, WEIBULL.sf(AGES) * GAMMA.sf(AGES)),
        ("mixture(weibull,gamma)", ONE | TWO | {"weight": 0.3}, 0.3 * WEIBULL.sf(AGES) + 0.7 * GAMMA.sf(AGES)),
        ("compose(weibull,gamma)", ONE | TWO, WEIBULL.sf(-GAMMA.logsf(AGES))),
        ("exponentiated(weibull)", ONE | {"power": 0.4}, 1 - WEIBULL.cdf(AGES) ** 0.4),
        (
            "poisson_min(weibull)",
            ONE | {"lambda": 2},
            sum(stats.poisson.pmf(more, 2) * WEIBULL.sf(AGES) ** (1 + more) for more in range(40)),
        ),
        (
            "exponentiated(series(weibull,exponentiated(gamma)))",
            ONE | TWO | {"power": 2, "power3": 3},
            1 - (1 - WEIBULL.sf(AGES) * (1 - GAMMA.cdf(AGES) ** 3)) ** 2,
        ),
    ],
)
def test_each_combinator_means_what_it_says(recipe, values, reliability):
    assert distribution(recipe, values).sf(AGES) == pytest.approx(reliability, rel=1e-9)


def test_one_recipe_is_one_model_however_it_is_written():
    model = join("series", "weibull", find_model("gompertz"))
    assert find_model(" Series( Weibull , gompertz ) ") is model
    assert (model.id, model.name) == ("series(weibull,gompertz)", "Weibull + Gompertz")
    assert split_ids(f"gamma, {model.id},") == ["gamma", model.id]


def test_the_formula_defines_every_part_and_matches_the_labels():
    model = find_model("mixture(exponentiated(exponential),additive_weibull)")
    assert model.formula.splitlines() == [
        r"R(t) = w\, R_{A}(t) + (1 - w)\, R_{2}(t)",
        r"F_{A}(t) = F_{1}(t)^{p_{A}}",
        r"H_{1}(t) = \lambda_{1} t",
        r"H_{2}(t) = (t/\eta_{1,2})^{\beta_{1,2}} + (t/\eta_{2,2})^{\beta_{2,2}}",
    ]
    assert [model.symbol(name) for name in ("rate_1", "scale1_2", "power2", "weight")] == ["λ₁", "η₁,₂", "p_A", "w"]
    assert "“weight” follows Exponentiated Exponential (A)" in story(model)[0]
    assert story(model)[1].startswith("A: ")


def test_a_join_contains_its_members():
    model = find_model("mixture(gamma,exponentiated(weibull))")
    values = model.values_at(model.limits[1], {"shape_1": 2, "scale_1": 5, "power": 3})
    assert model.limits[1].model == "exponentiated(weibull)"
    assert {name: value for name, value in values.items() if value == value} == {
        "shape_2": 2,
        "scale_2": 5,
        "power2": 3,
        "weight": 0,
    }


@pytest.mark.parametrize(
    ("recipe", "distinct"),
    [
        ("compose(weibull,weibull)", 2),
        ("series(lfr,exponential)", 2),
        ("exponentiated(ew)", 3),
        ("series(weibull,weibull,weibull)", 6),
    ],
)
def test_parameters_that_merge_are_counted(recipe, distinct):
    assert distinct_parameters(find_model(recipe)) == distinct


@pytest.mark.parametrize(
    ("recipe", "codes"),
    [
        ("series(weibull,gompertz)", []),
        ("series(exponential,exponential)", ["redundant"]),
        ("series(weibull,exp_power)", ["same-model"]),
        ("series(chen,gumbel)", ["time-unit", "negative-ages"]),
        ("compose(chen,lognormal)", []),
    ],
)
def test_cautions(recipe, codes):
    assert [note.code for note in cautions(find_model(recipe))] == codes


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("weibul", "no model 'weibul'. Did you mean weibull"),
        ("", "id is missing"),
        ("series(weibull,)", "id is missing before"),
        ("series(weibull)", "series takes 2 to 4 models"),
        ("exponentiated(weibull,gamma)", r"takes one model in brackets, as in exponentiated\(weibull\)"),
        ("mixture(weibull,gamma", "mixture takes two models"),
        ("weibull + gamma", r"has '\+' after its end"),
        ("print(1)", "no combinator 'print'"),
        ("exponentiated(" * 5000 + "weibull" + ")" * 5000, "at most 3 deep"),
        ("series(inmw,inmw,inmw)", "15 parameters; at most 12"),
        ("compose(normal,weibull)", "must start at age 0, and Normal does not"),
    ],
    ids=lambda text: text[:30],
)
def test_bad_recipes_are_explained(text, message):
    with pytest.raises(InputError, match=message):
        find_model(text)
