"""An analysis of every group, run to its end."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from engine.analysis.analysis import Analysis, Survey
from engine.analysis.answers.part_plan import PART_PLAN
from engine.analysis.batches import in_batches
from engine.analysis.factor_surveys import FACTOR_SURVEYS, with_factors_checked
from engine.analysis.findings import Findings, Step
from engine.analysis.site.surveys import DEVELOPMENT, OVERVIEW
from engine.base.errors import InputError
from engine.base.progress import part_of_progress
from engine.data.groups import split
from engine.data.lives import Lives
from engine.models.builder import find_model
from engine.parallel.pool import InlinePool, Pool
from engine.parallel.running import run_all
from engine.plant.burden import burdens_of
from engine.project.project import Project, project_lives
from engine.project.settings import Settings
from engine.reading.reading import Reading

SURVEYS: tuple[Survey[Any], ...] = (OVERVIEW, PART_PLAN, DEVELOPMENT, *FACTOR_SURVEYS)


def analyse(project: Project, pool: Pool | None = None, **wanted: bool) -> Analysis:
    """The whole path, from a project's sources, recipe and settings."""
    return complete(begin(project, *project_lives(project)), pool, **wanted)


def begin(project: Project, reading: Reading | None, lives: Lives) -> Analysis:
    """The groups, with nothing found yet."""
    settings, by = checked(project.settings), (reading or project).recipe.by
    parts = split(lives, reading.history if reading else None, by)
    groups = tuple(Findings(group, settings, is_mode=by == "mode" and len(parts) > 1) for group in parts)
    burdens = burdens_of(reading.history, (each.group for each in groups)) if reading and reading.history else {}
    return Analysis(lives, settings, groups, by, project.sources, reading, project.edits.sentences(), burdens=burdens)


def checked(settings: Settings) -> Settings:
    """With each model's id in its one spelling."""
    models = tuple(dict.fromkeys(find_model(model).id for model in settings.models))
    fixed = {find_model(model).id: find_model(model).checked(values) for model, values in settings.fixed.items()}
    return replace(settings, models=models, fixed=fixed)


def complete(
    analysis: Analysis, pool: Pool | None = None, bands: bool = False, advice: bool = False, every_model: bool = False
) -> Analysis:
    """Takes the steps left. `bands` are for plots; `advice` asks each group's model, and `every_model` the rest."""
    if not len(analysis.data):
        raise InputError("There are no lives to fit.")
    analysis, pool = with_factors_checked(analysis), pool or InlinePool()
    groups = list(analysis.groups)
    detailed = {group.name for group in analysis.detailed}
    spread = pool.workers > len(groups)

    def take(steps_of: Callable[[Findings], list[Step]]) -> None:
        steps = [(place, step) for place, group in enumerate(groups) for step in steps_of(group)]
        batches = in_batches([step for _, step in steps], pool.workers)
        for batch, outcomes in run_all([call for _, call in batches], pool):
            for index, outcome in zip(batches[batch][0], outcomes):
                place = steps[index][0]
                groups[place] = groups[place].including(outcome)

    stages: list[Callable[[Findings], list[Step]]] = [
        lambda group: group.fitting_steps(one_by_one=spread),
        lambda group: group.fitting_steps(),  # now that the models are in, the finding
        lambda group: group.deepening_steps(bands and group.name in detailed, group.name in detailed),
        lambda group: group.prospect_steps(),
        lambda group: group.advice_steps() if advice and group.name in detailed and not group.advice else [],
        lambda group: group.bare_answer_steps() if every_model and not group.bare_answers else [],
    ]
    for done, stage in enumerate(stages):
        with part_of_progress(done / len(stages), 1 / len(stages)):
            take(stage)
    analysis = replace(analysis, groups=tuple(groups))
    for survey in SURVEYS:
        if step := survey_step(analysis, survey):
            with part_of_progress(1, 0):
                analysis = analysis.including(survey, step())
    return analysis


def survey_step(analysis: Analysis, survey: Survey[Any]) -> Callable[[], object] | None:
    return None if analysis.has(survey) else survey.step(analysis)
