"""The one path from sources, a recipe and settings to results. The window and the commands both take it."""

from typing import TYPE_CHECKING

from engine.base.doors import offered

if TYPE_CHECKING:
    from engine.analysis.analysis import Analysis, Survey
    from engine.analysis.answers.group_answers import doubts_on, part_answers
    from engine.analysis.answers.use_answers import AnswersInUse
    from engine.analysis.batches import in_batches
    from engine.analysis.factor_surveys import IN_USE, awaits_use, columns_of, warranty_chart_of
    from engine.analysis.findings import ADVICE_RUNS, PROCESS, Findings, Outcome, Step
    from engine.analysis.fits.assessment import Assessment
    from engine.analysis.fits.printed import Reproduction, reproductions
    from engine.analysis.groups_verdict import overall_verdict
    from engine.analysis.pipeline import SURVEYS, begin, checked, survey_step
    from engine.analysis.site.actions import Action
    from engine.analysis.site.site import Entry, Site
    from engine.analysis.site.surveys import OVERVIEW
    from engine.analysis.verdicts.verdict import Verdict
else:
    __all__, __getattr__ = offered(__name__)
