"""Refuses, before any time is spent, what was just asked and these data cannot answer. A saved question is let be."""

from engine.analysis.analysis import Analysis
from engine.base.errors import InputError
from engine.base.text import fold, listed, shown
from engine.decisions.over_time.course import Course
from engine.decisions.prospects import why_no_change
from engine.decisions.questions import Questions, moment, require_dearer_failure
from engine.repairs.runs import Runs


def require_answerable(analysis: Analysis, saved: Questions) -> None:
    asked, lives, names = analysis.settings.questions, analysis.lives, [group.name for group in analysis.groups]
    for name in asked.own.keys() - saved.own.keys():
        if (fold(name) or name) not in {fold(each) or each for each in names}:
            groups = f"The groups are {listed(names)}." if analysis.by else "The data are not split into groups."
            raise InputError(f"There is no group {shown(name)}. {groups}")
    assets = lives.labels.get("asset")
    for name in {*asked.in_service, *asked.out_of_service} - {*saved.in_service, *saved.out_of_service}:
        if assets is None or fold(name) not in map(fold, assets.names):
            raise InputError(f"There is no asset {shown(name)} in these data.")
    each_asked = [asked, *map(asked.of_group, asked.own)]
    for costs in {each.costs for each in each_asked if each.costs and lives.links is None}:
        require_dearer_failure(costs)
    if changes := {each.change for each in each_asked if each.change and each.change != saved.change}:
        course = Course.of(Runs.of(lives), lives)
        for change in changes:
            at = course.place_of(moment(change)) if course else None
            if course is None or at is None or not 0 < course.share_by(at) < 1:
                raise InputError(why_no_change(course, change))
