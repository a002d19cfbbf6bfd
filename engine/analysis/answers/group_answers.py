"""All that is answered for one group, and the doubts that bear on each answer."""

from engine.analysis.analysis import Analysis
from engine.analysis.answers.part_plan import PART_PLAN
from engine.analysis.findings import Findings
from engine.base.notes import Note
from engine.decisions.answer import Answer
from engine.decisions.planning.answer import answer_plan


def part_answers(analysis: Analysis) -> tuple[Answer, ...]:
    """The plan for a part as a whole, where the groups are its modes."""
    plan = analysis.surveyed(PART_PLAN)
    return (answer_plan(plan),) if plan else ()


def doubts_on(group: Findings, answer: Answer) -> list[Note]:
    """For where the verdict is not in sight. What is wrong with one model does not touch the answers of all."""
    finding = group.finding
    if finding is None or answer.topic in ("change", "phases") or (group.is_mode and answer.topic == "replacement"):
        return []
    is_open = not finding.sure and answer.topic != "forecast"
    unsure = [Note("unclear-pattern", f"{finding.headline} {finding.settle}".strip(), warning=True)] * is_open
    pooled = [note for note in group.notes if note.code == "factors-ignored"]
    return [*pooled, *unsure, *(group.doubts if answer.inquiry else (note for note in finding.notes if note.warning))]
