"""The chart of any answer, with each model in its own colour."""

from engine.analysis.findings import Findings
from engine.charts.chart import Chart
from engine.charts.decisions import model_chart
from engine.charts.model_colours import colour_of
from engine.charts.prospects import prospect_chart
from engine.decisions.answer import Answer
from engine.decisions.topics import Advice


def answer_chart(answer: Answer) -> Chart:
    if (inquiry := answer.inquiry) is None:
        return prospect_chart(answer.result)
    rivals = {name: colour_of(life.model.id) for name, life in inquiry.rivals.items()}
    return model_chart(answer, colour_of(inquiry.life.model.id), rivals)


def advice_charts(advice: Advice) -> dict[str, Chart]:
    return {answer.topic: answer_chart(answer) for answer in advice.answers}


def charted_advice(findings: Findings, runs: int) -> tuple[Advice | None, dict[str, Chart]]:
    """In one call, since a chart's band asks every resample again."""
    for step in findings.advice_steps(runs):
        findings = findings.including(step())
    return findings.advice, advice_charts(findings.advice) if findings.advice else {}
