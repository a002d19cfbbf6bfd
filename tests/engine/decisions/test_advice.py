import math
import pickle

import pytest

from engine import distribution
from engine.charts.advice import answer_chart
from engine.decisions.answer import Inquiry
from engine.decisions.questions import Questions
from engine.decisions.topics import advise

EVERYTHING = Questions(
    (50,), 0.1, 30, 20, (1, 10), (0.01, 0.5), unavailability=0.02, pf_interval=5, inspection_cost=0.05
)


def weibull(shape, scale=100):
    return distribution("weibull", {"shape": shape, "scale": scale})


def advice_on(life, resamples=(), rivals=None, oldest=200, questions=EVERYTHING):
    return advise(Inquiry(life, resamples, rivals or {}, oldest, "days", questions))


def codes(answer):
    return {note.code for note in answer.notes}


def test_the_calculator_gives_the_closed_forms_and_no_bounds_without_resamples():
    answer = advice_on(weibull(2)).answer("calculator")
    expected = {
        "b_life": 100 * math.sqrt(-math.log(0.9)),
        "mean": 50 * math.sqrt(math.pi),
        "reliability_0": math.exp(-0.25),
        "hazard_0": 0.01,
        "conditional": math.exp(0.09 - 0.25),
        "mrl": 50 * math.sqrt(math.pi) * math.erfc(0.3) * math.exp(0.09),
    }
    assert {quantity.key: quantity.value for quantity in answer.quantities} == pytest.approx(expected)
    assert all(quantity.bounds is None for quantity in answer.quantities)
    assert answer.sentence.startswith("10 % of units fail by 32.5 days.")


def test_bounds_are_percentiles_of_the_resamples():
    resamples = [weibull(1, scale) for scale in range(61, 140)]
    mean = advice_on(weibull(1), resamples, questions=Questions()).answer("calculator")["mean"]
    assert str(mean) == "100 days (62 to 138 days)"


def test_resamples_and_rivals_that_disagree_are_reported():
    resamples = [weibull(2)] * 30 + [weibull(0.9)] * 10
    advice = advice_on(weibull(2), resamples, {"Exponential": weibull(1)}, questions=Questions(costs=(1, 10)))
    plan, phases = advice.answer("replacement"), advice.answer("phases")
    assert plan.disagreement == phases.disagreement == 0.25
    assert plan["age"].bounds[1] == math.inf
    assert plan["saving"].bounds[0] < 0
    assert advice.answer("calculator")["mean"].rivals == (("Exponential", pytest.approx(100)),)
    assert {"resamples-disagree", "models-disagree"} <= codes(phases)


def test_answers_far_beyond_the_data_are_flagged():
    for topic in ("calculator", "replacement"):
        assert "extrapolated" in codes(advice_on(weibull(2), oldest=15).answer(topic))
        assert "extrapolated" not in codes(advice_on(weibull(2)).answer(topic))


@pytest.mark.parametrize(
    ("model", "params"),
    [
        ("exponential", {"rate": 0.01}),
        ("weibull", {"shape": 0.2, "scale": 100}),
        ("weibull", {"shape": 300, "scale": 100}),
        ("weibull3", {"shape": 0.7, "scale": 50, "location": 40}),
        ("lognormal", {"mu": 4, "sigma": 2}),
        ("normal", {"mu": 60, "sigma": 60}),
        ("lomax", {"shape": 0.8, "scale": 50}),
        ("weibull_defective", {"fraction": 0.05, "shape": 2, "scale": 30}),
        ("weibull_mixture", {"weight": 0.2, "shape1": 2, "scale1": 5, "shape2": 4, "scale2": 100}),
        ("omega", {"alpha": 0.07, "beta": 0.67, "d": 25}),
        ("piecewise_weibull", {"rate": 0.005, "t1": 10, "t2": 80, "shape1": 0.5, "shape3": 5}),
    ],
)
def test_every_kind_of_life_gets_every_answer_and_chart(model, params):
    advice = pickle.loads(pickle.dumps(advice_on(distribution(model, params), rivals={"Weibull": weibull(2)})))
    assert len(advice.answers) == 8
    for answer in advice.answers:
        assert not any(word in answer.sentence for word in ("nan", "none", "–", "∞")), answer.sentence
        chart = answer_chart(answer)
        assert chart.marks or "no finite mean" in chart.caption


def test_a_plan_that_rests_on_a_threshold_is_called_doubtful():
    answer = advice_on(distribution("weibull3", {"shape": 0.7, "scale": 20, "location": 40})).answer("replacement")
    assert 39 < answer["age"].value <= 40
    assert answer.sentence.startswith("Doubtful")
    assert answer.notes[0].code == "threshold"
