"""The charts of the answers, with each model in its own colour."""

from engine.analysis.findings import Findings
from engine.charts.chart import Chart
from engine.charts.decisions import answer_chart
from engine.charts.model_colours import colour_of
from engine.decisions.topics import Advice


def advice_chart(findings: Findings, topic: str) -> Chart:
    assert findings.advice and findings.chosen
    rivals = {each.model.name: colour_of(each.model.id) for each in findings.best}
    return answer_chart(findings.advice, topic, colour_of(findings.chosen.model.id), rivals)


def charted_advice(findings: Findings, runs: int) -> tuple[Advice | None, dict[str, Chart]]:
    """In one call, since a chart's band asks every resample again."""
    for step in findings.advice_steps(runs):
        findings = findings.including(step())
    answers = findings.advice.answers if findings.advice else ()
    return findings.advice, {answer.topic: advice_chart(findings, answer.topic) for answer in answers}
