"""The chart of an answer, with each model in its own colour."""

from engine.analysis.findings import Findings
from engine.charts.chart import Chart
from engine.charts.decisions import answer_chart
from engine.charts.model_colours import colour_of
from engine.decisions.answer import Topic


def advice_chart(findings: Findings, topic: Topic) -> Chart:
    assert findings.advice and findings.chosen
    rivals = {each.model.name: colour_of(each.model.id) for each in findings.best}
    return answer_chart(findings.advice, topic, colour_of(findings.chosen.model.id), rivals)
