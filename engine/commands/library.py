"""`engine.analyse`: all that `bathtub fit` does, from Python."""

import json
import os
from collections.abc import Iterable, Mapping
from typing import Any

from engine.analysis import pipeline
from engine.analysis.answers.answerable import require_answerable
from engine.base.errors import InputError
from engine.decisions.questions import ASKINGS, Questions
from engine.factors.choices import FACTOR_OPTIONS, FactorChoices
from engine.fitting.options import DEFAULT_MODELS
from engine.models.builder import model_ids
from engine.project.project import Project, project_lives
from engine.project.settings import Settings
from engine.reading.loading import Data, Paths, open_sources
from engine.reading.recipes.recipe import Recipe
from engine.reports.as_json import analysis_as_json, json_text
from engine.reports.export import check_target, export_report


def analyse(
    paths: Data,
    *,
    renewals: Data = (),
    models: str | Iterable[str] = DEFAULT_MODELS,
    method: str = "mle",
    fix: Mapping[str, Mapping[str, float]] | None = None,
    bounds: str = "auto",
    confidence: float = 0.95,
    resolution: float | None = None,
    correct_bias: bool = False,
    test: int = 0,
    seed: int = 0,
    report: Paths = (),
    **options: Any,
) -> dict[str, Any]:
    """What `bathtub fit --json` prints, for files or data frames. Options are named as flags; `report` writes files."""
    if not isinstance(fix or {}, Mapping):
        raise InputError("`fix` takes the values by model, as in {'weibull': {'shape': 2}}.")
    questions = Questions().with_options({each.option: options.pop(each.option, None) for each in ASKINGS.values()})
    factors = FactorChoices().with_options({name: options.pop(name, None) for name in FACTOR_OPTIONS})
    settings = Settings(
        model_ids(models),
        method,
        fix or {},
        bounds,
        confidence,
        resolution,
        correct_bias,
        test,
        seed,
        questions,
        factors,
    )
    project = Project(tuple(open_sources(paths, renewals)), Recipe.from_options(**options), settings=settings)
    targets = [os.fspath(path) for path in ([report] if isinstance(report, str | os.PathLike) else report)]
    for target in targets:
        check_target(target, project.sources)
    analysis = pipeline.begin(project, *project_lives(project))
    require_answerable(analysis, Questions())
    analysis = pipeline.complete(
        analysis, bands=bool(targets), advice=bool(targets) or questions != Questions(), every_model=True
    )
    for target in targets:
        export_report(analysis, project.report, target)
    result: dict[str, Any] = json.loads(json_text(analysis_as_json(analysis)))
    return result
