"""The plan, the outlook and any change, as JSON."""

from typing import Any

from engine.analysis.analysis import Analysis
from engine.analysis.answers.part_plan import PART_PLAN
from engine.analysis.findings import Findings


def part_json(analysis: Analysis) -> dict[str, Any]:
    plan = analysis.surveyed(PART_PLAN)
    return {"plan": plan.to_json() | {"for_whole_part": True}} if plan else {}


def prospects_json(analysis: Analysis, group: Findings) -> dict[str, Any]:
    """Each mode repeats the plan of its part. A change that was asked about, and cannot be judged, is null."""
    asked = {"change": None} if group.questions.change else {}
    return part_json(analysis) | asked | (group.prospects.to_json() if group.prospects else {})
