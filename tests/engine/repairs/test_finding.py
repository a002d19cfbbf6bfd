"""The finding on plants whose truth is known, above all those that one pooled sample gets wrong."""

import pickle
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from engine.analysis.batches import in_batches
from engine.analysis.pipeline import analyse
from engine.factors.choices import FactorChoice, FactorChoices
from engine.models.distribution import distribution
from engine.project.project import project_lives
from engine.repairs.process import Process
from engine.repairs.runs import Runs
from engine.repairs.weighing import cases
from engine.repairs.weighing.differences import find_difference
from engine.reports.fit_tables import overview_table
from tests.plants import Plant, either, found_in, last_day, log_text, lognormal, project_of, simulated, weibull
from tests.samples import ages_text, weibull_quantiles

RANDOM, WEAR = Plant(("random",), weibull(1, 250)), Plant(("wear-out",), weibull(2.5, 300))


def note(findings, code):
    return next((each for each in findings.notes if each.code == code), None)


def said(findings):
    return findings.finding.pattern, findings.finding.sure


@pytest.mark.parametrize(
    "plant",
    [
        RANDOM,
        Plant(("early",), weibull(0.55, 150)),
        Plant(("bathtub",), either(weibull(0.5, 600), weibull(6, 350))),
        Plant(("hump",), lognormal(0.9, 80)),
        Plant(("ageing",), weibull(2.4, 800), left=1),
        Plant(("ageing",), weibull(3, 1500), left=1, old=2500),
        Plant(("improving",), weibull(0.55, 40), left=1),
    ],
    ids=lambda plant: plant.true[0],
)
def test_it_names_the_pattern_that_made_the_log(plant):
    findings = simulated(plant)
    assert said(findings) == (plant.true[0], True)
    assert findings.verdict.headline == findings.finding.headline
    assert not note(findings, "repeats")


def test_unlike_assets_that_each_wear_out_do_not_die_young():
    lives = {"Screen": 6, "Fan": 70, "Gearbox": 600}
    rows = [
        f"{name},{age:.6g},failure\n"
        for name, life in lives.items()
        for age in np.random.default_rng(1).permutation(weibull_quantiles(5, life, 10)).cumsum()
    ]
    findings = found_in("asset,age,event\n" + "".join(rows), until="last")
    assert findings.known["weibull"].fit.params["shape"] < 1
    assert (*said(findings), findings.finding.assets_differ) == ("wear-out", True, True)
    assert findings.finding.standouts == ("Screen", "Fan")  # the fleet fails once in 225
    assert note(findings, "pooled-lives").warning


@pytest.mark.parametrize("lag", [0.02, 2.0])
def test_follow_up_orders_are_allowed_for_at_any_scale_and_merged_in_one_click(lag):
    plant = replace(WEAR, follow_ups=0.35, lag=lag)
    findings = simulated(plant)
    assert said(findings) == ("wear-out", True)
    assert findings.known["weibull"].fit.params["shape"] < 1  # the lives themselves stay as read
    repeats = note(findings, "repeats")
    assert "follow-up orders, or else repairs that failed" in repeats.text
    assert 2 * lag < findings.finding.evidence.follow_up_window < 20 * lag
    cured = simulated(plant, merge=repeats.cures[0].value)
    assert (*said(cured), note(cured, "repeats")) == ("wear-out", True, None)
    assert cured.data.failures == findings.finding.evidence.runs.data.failures


def test_a_long_shutdown_does_not_make_all_other_orders_follow_ups():
    gaps = np.random.default_rng(0).exponential(4, 300)
    gaps[[100, 200]] = 400
    findings = found_in("asset,age,event\n" + "".join(f"A,{age},failure\n" for age in gaps.cumsum()))
    assert not note(findings, "repeats")


def test_a_bad_spell_before_a_fix_is_no_run_of_follow_ups():
    ages = np.append(np.full(24, 8.0), [33, 60, 45, 75, 60]).cumsum()
    findings = found_in("asset,age,event\n" + "".join(f"A,{age},failure\n" for age in ages))
    assert (findings.finding.pattern, note(findings, "repeats")) == ("improving", None)


def test_the_silent_years_of_retired_assets_are_no_lives():
    findings = simulated(Plant((), weibull(1, 120), retired=0.35))
    assert said(findings) == ("random", True)
    runs = findings.finding.evidence.as_read
    quiet = dict(zip(runs.names, runs.length[runs.last]))
    assert {name for name in quiet if quiet[name] > 720} <= set(findings.finding.evidence.silent)
    assert min(quiet[name] for name in findings.finding.evidence.silent) > 240
    cured = simulated(Plant((), weibull(1, 120), retired=0.35), retired=note(findings, "silent-allowed").cures[0].value)
    assert cured.data.lower.sum() == pytest.approx(findings.finding.evidence.runs.length.sum())


def test_whole_days_make_no_false_wear():
    findings = simulated(Plant((), weibull(1, 2.5), whole_days=True), assets=2, days=900)
    assert findings.known["weibull"].fit.params["shape"] > 1.2
    assert said(findings) == ("random", True)
    assert note(findings, "rounded-times").cures[0].flag == "--resolution 1"


def test_renewals_from_before_the_record_of_failures_make_no_trend():
    rows = log_text(replace(WEAR, overhaul=350), 30, 1500, np.random.default_rng(0)).splitlines()
    kept = [row for row in rows if "install" not in row and not ("failure" in row and row < "2022")]
    findings = found_in("\n".join(kept), until=last_day(1500))
    assert findings.finding.pattern == "wear-out"
    assert note(findings, "failures-start-late")


def test_a_rate_that_falls_with_the_calendar_is_getting_better():
    gaps = np.random.default_rng(3).exponential(np.geomspace(5, 50, 80))
    assert said(found_in("asset,age,event\n" + "".join(f"A,{age},failure\n" for age in gaps.cumsum()))) == (
        "improving",
        True,
    )


def test_components_that_differ_are_named_and_the_split_is_offered():
    random = np.random.default_rng(0)
    seals, bearings = (
        log_text(plant, 12, 1800, random, component=part)
        for plant, part in ((WEAR, "Seal"), (Plant((), weibull(0.7, 250)), "Bearing"))
    )
    text = seals + bearings.partition("\n")[2]
    findings = found_in(text, until=last_day(1800))
    assert (findings.finding.sure, findings.finding.split_by) == (False, "component")
    assert note(findings, "groups-differ").cures[0].flag == "--by component"
    split = analyse(project_of(text, until=last_day(1800), by="component"))
    assert [group.finding.pattern for group in split.groups] == ["early", "wear-out"]


def test_a_column_of_a_table_counts_only_if_it_is_no_record_of_the_outcome():
    rows = [
        f"{age:.5g},failed,{name},yes\n"
        for name, life in (("Acme", 100), ("Bolt", 400))
        for age in weibull_quantiles(3, life, 20)
    ]
    text = "hours,status,supplier,removed\n" + "".join(rows)
    assert found_in(text).finding.split_by == "supplier"
    alike = text.replace("Bolt", "Acme") + "500,suspended,Acme,no\n" * 60 + "450,suspended,Acme,yes\n"
    assert not found_in(alike).finding.split_by


def test_the_value_that_fails_most_is_named_even_if_its_lives_are_too_short_to_expect_any():
    lives = {"Hot": 10, "Warm": 300, "Cool": 900}
    rows = [
        f"{age:.5g},{name}\n"
        for name, life in lives.items()
        for age in weibull_quantiles(3, life, 8 if life < 20 else 30)
    ]
    text = "hours,oven\n" + "".join(rows)
    _, lives = project_lives(project_of(text))
    pooled = Process(distribution("exponential", {"rate": 1 / 470}))
    difference = find_difference(pooled, Runs.of(lives), lives.labels)
    assert (difference.worst, difference.best) == ("Hot", "Cool")


def test_lives_at_several_levels_of_a_named_factor_get_no_pattern():
    rows = [f"{age:.5g},{level}\n" for level in (85, 125) for age in weibull_quantiles(3, 9000 / level, 20)]
    factors = FactorChoices((FactorChoice("temperature"),))
    findings = found_in("hours,temperature\n" + "".join(rows), settings={"factors": factors})
    assert (findings.finding.pattern, findings.finding.sure) == ("unclear", False)
    assert "levels of 'temperature'" in findings.verdict.headline


def test_a_mixture_that_wins_by_chance_neither_gives_the_pattern_nor_casts_doubt():
    ages = np.append(weibull_quantiles(1, size=110), np.linspace(60, 64, 11))
    findings = found_in(ages_text(ages), models=("exponential", "weibull", "weibull_mixture"))
    assert findings.recommended.model.id == "weibull_mixture"
    assert said(findings) == ("random", True)


def test_six_ages_give_no_instruction_but_what_can_be_given():
    findings = found_in("time,status\n120,F\n340,F\n560,F\n410,F\n800,F\n655,F\n900,S\n")
    finding = findings.finding
    assert (finding.sure, finding.action) == (False, "")
    assert finding.headline.startswith("Cannot tell yet") and "more failures" in finding.settle
    low, high = 2 * 3785 / stats.chi2.ppf([0.975, 0.025], [14, 12])
    assert "is 631" in finding.basis and f"{low:.0f} to {round(high, -1):,.0f}" in finding.basis


def test_a_few_random_looking_failures_do_not_prove_that_age_is_nothing():
    assert said(found_in(ages_text(weibull_quantiles(1, size=15)))) == ("random", False)
    assert said(found_in(ages_text(weibull_quantiles(1, size=60)))) == ("random", True)


def test_a_slight_effect_in_a_huge_sample_is_no_wear_out():
    assert said(found_in(ages_text(weibull_quantiles(1.05, size=20_000)))) == ("random", True)


def test_it_is_not_sure_where_no_model_follows_the_data():
    ages = np.concatenate([weibull_quantiles(40, life, 40) for life in (100, 200, 300)])
    findings = found_in(ages_text(ages))
    assert not findings.finding.sure
    assert "no model tried follows" in findings.finding.headline


def test_a_group_whose_only_failure_opens_its_record_still_counts_it():
    text = "date,asset\n2024-01-01,A\n2024-02-01,A\n2024-06-01,A\n2024-03-01,B\n"
    analysis = analyse(project_of(text, by="asset"))
    assert [(row[0], row[1].value) for row in overview_table(analysis.groups, "asset").rows] == [("A", 3), ("B", 1)]
    assert "One more failure is the first record" in analysis.groups[0].verdict.basis
    assert "first record" in analysis.groups[1].verdict.headline
    assert note(analysis.groups[1], "opening-failures").cures[0].option == "since"


def test_a_batch_finds_what_each_group_finds_alone():
    text = log_text(replace(WEAR, follow_ups=0.2), 16, 1500, np.random.default_rng(2))
    groups = analyse(project_of(text, by="asset")).groups
    steps = [step for group in groups[:2] for step in replace(group, finding=None).fitting_steps()]
    for group, step in zip(groups, steps):
        alone = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(step))()))
        assert alone.headline == group.finding.headline
        assert dict(alone.chances) == pytest.approx(dict(group.finding.chances), abs=0.02)
    batches = in_batches(steps * 16)
    assert len(batches) < 32 and sorted(place for places, _ in batches for place in places) == list(range(32))


def test_a_tally_gives_a_rate_and_no_pattern():
    finding = found_in("Asset,Failures,Operating hours\nA,12,1200\nB,20,2000\nC,8,800\n").finding
    assert (finding.pattern, finding.sure) == ("unclear", False)
    assert finding.evidence.best.hazard.mean() == pytest.approx(100)


def test_a_huge_log_is_sampled_and_says_so(monkeypatch):
    monkeypatch.setattr(cases, "MOST_RUNS", 100)
    findings = simulated(WEAR, assets=40)
    assert said(findings) == ("wear-out", True)
    assert note(findings, "processes-sampled")


def test_draws_scatter_as_the_fit_is_uncertain():
    evidence = found_in(ages_text(weibull_quantiles(3, size=200))).finding.evidence
    shapes = [each.hazard.params["shape"] for each in evidence.draws(400, np.random.default_rng(0))]
    assert (np.mean(shapes), np.std(shapes)) == pytest.approx((3, 3 * 0.78 / 200**0.5), rel=0.15)
