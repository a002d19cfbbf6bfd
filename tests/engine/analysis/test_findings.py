import math
import pickle
from dataclasses import replace

import numpy as np
import pytest

from engine.analysis.groups_verdict import overall_verdict
from engine.fitting.bounding.quantities import Quantities
from tests.samples import BASE, TWO_MODES, analysis_of, findings_of


@pytest.fixture(scope="module")
def findings():
    return findings_of(BASE, models=("weibull", "lognormal", "exponential"))


def test_auto_bounds_are_likelihood_ratio_for_the_recommended_and_selected_models(findings):
    def methods(found):
        return {each.model.id: found.bounds(each).method for each in found.ranking}

    assert methods(findings) == {"exponential": "likelihood", "weibull": "wald", "lognormal": "wald"}
    selected = findings.under(findings.settings, "weibull")
    (step,) = selected.deepening_steps(with_band=False)
    selected = selected.including(pickle.loads(pickle.dumps(step))())
    assert methods(selected) == {"exponential": "likelihood", "weibull": "likelihood", "lognormal": "wald"}
    assert selected.bounds(selected.chosen).params["shape"] == pytest.approx((0.6729, 3.1162), rel=1e-3)


@pytest.mark.parametrize(
    ("change", "refitted"),
    [
        ({"models": ("weibull",)}, 0),
        ({"models": ("weibull", "gamma")}, 1),
        ({"fixed": {"weibull": {"shape": 2.0}}}, 1),
        ({"resolution": 10.0}, 3),
        ({"method": "rrx"}, 3),
    ],
)
def test_only_what_a_change_touches_is_refitted(findings, change, refitted):
    changed = findings.under(replace(findings.settings, **change), "")
    assert len(changed.fitting_steps(one_by_one=True)) == (refitted or 1)  # with no model left, the finding
    assert changed.finding is None
    assert len(changed.ranking) == len(changed.settings.models) - refitted


def test_p_values_go_when_the_test_is_turned_off():
    tested = findings_of(BASE, models=("weibull",), test_runs=19)
    assert tested.chosen.test.p_ad is not None
    assert tested.under(replace(tested.settings, test_runs=0), "").chosen.test.p_ad is None


def test_one_models_trouble_leaves_the_others_whole(monkeypatch):
    real = Quantities.tangents

    def failing(quantities):
        if quantities.peaks.optimum.space.model.id == "lognormal":
            raise np.linalg.LinAlgError("singular")
        return real(quantities)

    monkeypatch.setattr(Quantities, "tangents", failing)
    found = findings_of(BASE, models=("weibull", "lognormal"), bounds="likelihood")
    assert "unfinished" in {note.code for note in found.known["lognormal"].notes}
    assert found.bounds(found.known["lognormal"]) is None
    assert found.bounds(found.known["weibull"]).method == "likelihood"


def test_modes_in_series_add_their_hazards():
    analysis = analysis_of(TWO_MODES, by="mode", models=("exponential",))
    rate = 4 / (30 + 90 + 200 + 450 + 5200 + 5900 + 6400 + 7000)  # of each mode: its failures over all the time
    modes = analysis.modes
    assert modes.sf(1000.0) == pytest.approx(math.exp(-2 * rate * 1000), rel=1e-6)
    assert modes.b10 == pytest.approx(-math.log(0.9) / (2 * rate), rel=1e-6)
    assert modes.hazard_shares(np.array([500.0]))["Seal"] == pytest.approx(0.5, rel=1e-6)


def test_a_mode_without_a_fit_is_not_left_out_in_silence():
    analysis = analysis_of(TWO_MODES + "8000,Shaft\n", by="mode", models=("weibull",))
    assert any("Shaft" in note.text for note in overall_verdict(analysis).cautions if note.code == "modes-left-out")


def test_the_overall_verdict_names_the_worst_group():
    text = "time,asset\n" + "".join(f"{age},P-1\n" for age in range(1, 7)) + "50,P-2\n70,P-2\n"
    assert overall_verdict(analysis_of(text, by="asset", models=("weibull",))).headline == (
        "Most failures: P-1, with 6 of 8 failures, or 75 %."
    )


def test_the_calculator_gives_the_same_bounds_as_the_fit():
    found = findings_of(BASE, models=("weibull",), advice=True)
    assert found.advice.answer("calculator")["b_life"].bounds == pytest.approx((81.7207, 1188.7295), rel=1e-3)


def test_with_one_failure_the_bootstrap_does_not_drop_the_long_lives():
    found = findings_of("time,status\n700,F\n" + "1000,S\n" * 4, models=("exponential",), bounds="bootstrap")
    # The mean is 4,700, with a standard error of 1 on the log scale.
    assert found.bounds(found.chosen).mean == pytest.approx(4700 * np.exp([-1.96, 1.96]), rel=0.3)
    assert "bootstrap-normal" in {note.code for note in found.chosen.notes}


def test_a_mean_far_beyond_the_data_keeps_its_bounds():
    found = findings_of("time,status,count\n500,F,5\n1000,S,500000000\n", models=("exponential",), bounds="wald")
    assert found.bounds(found.chosen).mean == pytest.approx(1e11 * np.exp(np.array([-1.96, 1.96]) / 5**0.5), rel=1e-3)
