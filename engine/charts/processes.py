"""Whether a process follows a log: its failures over time, and its residuals."""

import numpy as np

from engine.analysis.findings import Findings
from engine.base import formatting
from engine.charts.chart import Axis, Band, Chart, Line, Mark
from engine.charts.model_colours import colour_of
from engine.data.survival import nelson_aalen
from engine.repairs.fitting.candidates import ProcessFit
from engine.repairs.runs import Runs
from engine.repairs.schemes import CONSTANT
from engine.repairs.weighing.checking import MOST_CHECKED, course, residual_lives

COURSE, RESIDUALS = "Failures over time", "Check of the fit (residuals)"
_POINTS, _MOST_STEPS = 80, 1500
_DAY = 86_400


def course_chart(findings: Findings) -> Chart:
    if isinstance(subject := _subject(findings), str):
        return Chart.blank(COURSE, subject)
    found, runs = subject
    x, (first, step) = _time_axis(findings)
    marks: list[Mark] = []
    constant = findings.finding.evidence.fits.get(CONSTANT) if findings.finding and findings.finding.evidence else None
    if constant and constant is not found and constant.fit.distribution:
        level = course(constant.process, runs, _POINTS)
        marks.append(Line(first + step * level.times, level.expected, CONSTANT.name, weight="faint", dashed=True))
    own = course(found.process, runs, _POINTS)
    marks.append(Line(first + step * own.times, own.expected, "Expected", colour_of(found.scheme.hazard), "bold"))
    order = np.argsort(ended := (runs.started + runs.length)[runs.failed])
    kept = np.unique(np.linspace(0, len(order) - 1, _MOST_STEPS).astype(int))
    times, seen = ended[order][kept], runs.data.count[runs.failed][order].cumsum()[kept]
    times, seen = np.r_[own.times[0], times, own.times[-1]], np.r_[0, seen, seen[-1]]
    marks.append(Line(first + step * times, seen, "Observed", steps=True))
    caption = (
        f"The failures so far, and those that the process expects ({found.scheme.phrase}). "
        "Where the two part, something changed that it does not know of."
    )
    return Chart(COURSE, x, Axis("Failures"), tuple(marks), caption)


def residuals_chart(findings: Findings) -> Chart:
    if isinstance(subject := _subject(findings), str):
        return Chart.blank(RESIDUALS, subject)
    found, runs = subject
    steps = nelson_aalen(residual_lives(found.process, runs), findings.settings.confidence)
    kept = np.unique(np.linspace(0, len(steps.ages) - 1, _MOST_STEPS).astype(int))
    x = np.r_[0, steps.ages[kept]]
    with np.errstate(divide="ignore"):
        seen, high, low = (np.r_[0, -np.log(each[kept])] for each in (steps.reliability, steps.low, steps.high))
    end = 1.05 * x[-1]
    marks = (
        Band(x, low, high, steps=True),
        Line(np.array([0, end]), np.array([0, end]), "If the process is right", colour_of(found.scheme.hazard), "bold"),
        Line(x, seen, "Observed", steps=True),
    )
    caption = (
        f"Each life, measured in the failures that the process expects of it ({found.scheme.phrase}). "
        "If it is right, the steps follow the diagonal."
    )
    top = 1.2 * max(end, seen[np.isfinite(seen)].max())
    return Chart(
        RESIDUALS, Axis("Expected in a life", limits=(0, end)), Axis("Observed", limits=(0, top)), marks, caption
    )


def _subject(findings: Findings) -> tuple[ProcessFit, Runs] | str:
    """The process to draw and its runs, or why there is none."""
    if findings.group.history is None:
        return "This needs an event log, in which an asset fails again and again."
    if findings.finding is None:
        return ""
    evidence, found = findings.finding.evidence, findings.process
    if not (
        evidence and found and found.fit.distribution and (runs := evidence.runs.at_most(MOST_CHECKED)).data.failures
    ):
        return "There are too few failures for this process."
    return found, runs


def _time_axis(findings: Findings) -> tuple[Axis, tuple[float, float]]:
    """With where the runs' clock starts on it, and how far it moves in one unit."""
    history = findings.group.history
    if history is None or history.start is None or not history.seconds:
        return Axis(formatting.with_unit("Time in the log", findings.data.unit)), (0.0, 1.0)
    return Axis("Date", dates=True), (float(history.start.min().astype(float)) / _DAY, history.seconds / _DAY)
