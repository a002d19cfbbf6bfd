import numpy as np
import pytest

import resources
from tests.samples import BASE, ages_text, findings_of, weibull_quantiles

AARSET = resources.path("examples", "aarset.csv").read_text()


def codes(findings):
    return {note.code for note in findings.notes}


@pytest.mark.parametrize(
    ("shape", "opening", "action"),
    [(0.5, "Early failures", "make things worse"), (1.0, "Random", "will not help"), (3.0, "Wear-out", "can pay")],
)
def test_the_verdict_names_the_pattern_that_made_the_data(shape, opening, action):
    findings = findings_of(ages_text(weibull_quantiles(shape)), models=("exponential", "weibull"))
    assert findings.verdict.headline.lower().startswith(opening.lower())
    assert action in findings.verdict.action


def test_aarset_is_a_bathtub_and_its_twin_models_are_named():
    findings = findings_of(AARSET, models=("weibull", "weibull_ww", "additive_weibull"))
    assert findings.verdict.headline.startswith("Bathtub-shaped")
    assert findings.recommended.model.id == "additive_weibull"
    assert findings.original_of(findings.known["weibull_ww"]) is findings.recommended


def test_few_failures_give_no_pattern_and_no_advice():
    findings = findings_of(BASE)
    assert findings.verdict.headline.startswith("Cannot tell yet: 5 failures")
    assert not findings.finding.action
    assert "more failures could settle it" in findings.verdict.action


def test_a_hump_is_judged_where_the_failures_are():
    # A lognormal with sigma 2.5 has its peak of hazard below its first percentile.
    from scipy import stats

    findings = findings_of(ages_text(stats.lognorm(2.5).ppf((np.arange(200) + 0.5) / 200)), models=("lognormal",))
    assert (findings.chosen.shape.name, findings.chosen.pattern.shape) == ("hump", "decreasing")


def test_the_best_of_bad_models_is_called_bad():
    assert "poor-fit" in codes(findings_of(AARSET, models=("weibull", "lognormal")))


def test_the_test_of_fit_decides_once_it_has_run():
    rejected = findings_of(AARSET, models=("weibull",), test_runs=99)
    assert any("the test of fit rejects it" in note.text for note in rejected.verdict.cautions)
    passed = findings_of(ages_text(weibull_quantiles(2)), models=("weibull",), test_runs=99)
    assert "passes the test of fit" in passed.verdict.basis


def test_a_model_that_can_only_say_random_is_not_evidence_of_it():
    findings = findings_of(ages_text(weibull_quantiles(1.7)), models=("exponential",))
    assert (findings.finding.pattern, findings.finding.sure) == ("wear-out", True)
    assert "shape-uncertain" in codes(findings)


def test_with_no_failure_a_known_shape_gives_the_weibayes_bound():
    text = "time,status\n" + "1000,S\n" * 4
    assert "Weibayes" in findings_of(text).verdict.basis
    findings = findings_of(text, models=("weibull",), fixed={"weibull": {"shape": 2}}, confidence=0.9)
    # (4 × 1000² / −ln 0.1)^½
    assert findings.bounds(findings.chosen).params["scale"] == (pytest.approx(1318.02, abs=0.01), np.inf)
    assert "1,318" in findings.verdict.basis


def test_rounded_ages_suggest_a_resolution_until_one_is_given():
    text = ages_text(np.ceil(weibull_quantiles(1, scale=3, size=100)))
    assert "rounded-times" in codes(findings_of(text, models=("weibull",)))
    assert "rounded-times" not in codes(findings_of(text, models=("weibull",), resolution=1.0))


def test_a_sound_fit_far_behind_one_at_a_limit_gives_no_verdict():
    verdict = findings_of("lower,upper,count\n900,1000,50\n", models=("exponential", "lognormal")).verdict
    assert verdict.headline.startswith("Cannot tell yet")
    assert "wear-out" in verdict.headline


def test_one_inspection_says_nothing_of_the_pattern():
    verdict = findings_of("lower,upper,count\n0,500,30\n500,,70\n", models=("exponential", "weibull")).verdict
    assert verdict.headline.startswith("Cannot tell yet")


def test_least_squares_finds_no_bathtub_in_random_failures():
    ages = np.random.default_rng(4).exponential(100, 100)
    findings = findings_of(ages_text(ages), models=("exponential", "additive_weibull"), method="lsq")
    assert findings.verdict.headline.startswith("Random")


def test_a_level_start_is_not_taken_for_early_failures():
    random = np.random.default_rng(1)
    samples = np.minimum(random.exponential(200, (6, 100)), 100 * random.weibull(8, (6, 100)))
    found = [findings_of(ages_text(ages), models=("additive_weibull",), bounds="wald") for ages in samples]
    assert any(each.chosen.shape.name == "bathtub" for each in found)
    assert {each.chosen.pattern.shape for each in found} == {"increasing"}


def test_a_chance_cluster_does_not_set_the_pattern():
    ages = np.append(weibull_quantiles(3), [70.0, 70.01, 70.02, 70.03])
    findings = findings_of(ages_text(ages), models=("weibull", "weibull_mixture"), bounds="wald")
    assert findings.recommended.model.id == "weibull_mixture"
    assert findings.verdict.headline.startswith("Wear-out")


def test_a_fixed_shape_is_an_assumption_and_not_a_finding():
    findings = findings_of(ages_text(weibull_quantiles(3)), models=("weibull",), fixed={"weibull": {"shape": 0.5}})
    assert "assumed-pattern" in codes(findings)
    assert not (findings.finding.sure or findings.finding.action)


def test_the_smallest_test_can_still_reject():
    assert findings_of(ages_text(weibull_quantiles(3)), models=("exponential",), test_runs=19).chosen.fits_badly
