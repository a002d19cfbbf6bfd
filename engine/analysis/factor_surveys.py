"""What drives the life, as surveys: the groups compared, the regressions, what matters, and warranty returns."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from engine.analysis.analysis import Analysis, Survey
from engine.analysis.answers.use_answers import AnswersInUse, answers_in_use
from engine.base import formatting
from engine.base.errors import InputError
from engine.base.notes import Cure, Note
from engine.base.text import shown
from engine.data.groups import Group
from engine.data.lifedata import LifeData
from engine.data.lives import Lives
from engine.data.warranty_chart import WarrantyChart
from engine.decisions.extrapolation import is_far
from engine.factors.demonstration import plan_for
from engine.factors.design.cases import Cases, cases_of, with_lacking_rows
from engine.factors.design.columns import OUTCOMES, Columns
from engine.factors.groups.comparison import Comparison, compare_groups
from engine.factors.regression.in_use import in_use
from engine.factors.regression.ranking import Regressions, regress_each
from engine.factors.regression.regressor import Regressor
from engine.factors.regression.screening import Screening, screen
from engine.factors.warranty import Fleet, WarrantyOutlook, periods_ahead, warranty_outlook
from engine.fitting.fit import Fit
from engine.project.settings import Settings
from engine.simulation.bootstrap import bootstrap

_WARRANTY_RUNS, _MOST_RESAMPLED = 199, 12  # resamples; groups


def columns_of(analysis: Analysis) -> Columns:
    return Columns.of(analysis.lives, analysis.reading)


def warranty_chart_of(analysis: Analysis) -> WarrantyChart | None:
    return analysis.reading.warranty if analysis.reading and not analysis.part else None


def awaits_use(analysis: Analysis) -> bool:
    """Whether answers for the conditions of use are still to come."""
    factors = analysis.settings.factors.factors
    if not (factors and all(factor.use for factor in factors)) or analysis.has(IN_USE):
        return False
    return not analysis.has(REGRESSION) or _in_use(analysis) is not None


def with_factors_checked(analysis: Analysis) -> Analysis:
    """Refuses what cannot be done before any time is spent, and counts the rows without a value in the ledger."""
    choices, reading = analysis.settings.factors, analysis.reading
    if analysis.part:
        return analysis
    if (choices.warranty or choices.shipments) and not warranty_chart_of(analysis):
        raise InputError("A warranty's length and planned shipments apply only to a warranty chart.")
    if choices.demonstration:
        plan_for(choices.demonstration)
    if not choices.factors:
        return analysis
    cases_of(columns_of(analysis), choices.factors).design().require_no_twins()
    return replace(analysis, reading=reading and with_lacking_rows(reading, analysis.lives, choices.headers))


def _comparison(analysis: Analysis) -> Callable[[], Comparison | None] | None:
    if not analysis.by:
        return None
    lives = analysis.lives
    labels = {role: column for role, column in lives.labels.items() if role in ("asset", "component")}
    groups = [Group(each.name, Lives.of(each.data), None, each.group.rows) for each in analysis.groups]
    bare = replace(lives, labels=labels, origins=None)
    return partial(compare_groups, bare, groups, analysis.by, analysis.settings.confidence)


def _regression(analysis: Analysis) -> Callable[[], Regressions | InputError] | None:
    if not analysis.settings.factors.factors or analysis.part:
        return None
    return partial(_regress, _factor_columns(analysis), analysis.settings, analysis.by)


def _factor_columns(analysis: Analysis) -> Columns:
    split = [analysis.by] if analysis.by not in ("", *OUTCOMES) else []
    return columns_of(analysis).only([*analysis.settings.factors.headers, *split])


def _cases(columns: Columns, settings: Settings) -> Cases:
    return cases_of(columns, settings.factors.factors, settings.resolution)


def _regress(columns: Columns, settings: Settings, by: str) -> Regressions | InputError:
    """A refusal is a result too: the window shows it beside the factors that it is about."""
    try:
        found = regress_each(
            _cases(columns, settings), settings.models, settings.bounds, settings.confidence, settings.fixed
        )
    except InputError as error:
        return error
    remarks, labels = [], [columns.label_of(header) for header in settings.factors.headers]
    for label in dict.fromkeys((by, "component" if columns.lives.links else "")):
        if label in ("mode", *columns.lives.labels) and label not in (*labels, "asset"):
            remarks += _pooled(columns, label)
    if settings.method != "mle" or settings.bounds == "bootstrap":
        text = "A regression is always fitted by maximum likelihood, and has no bootstrap bounds."
        remarks.append(Note("regression-method", text))
    return replace(found, remarks=tuple(remarks))


def _pooled(columns: Columns, label: str) -> list[Note]:
    if label in OUTCOMES:
        return [Note("groups-pooled", "The regression takes the failures of all modes together.", warning=True)]
    header = next(header for header in columns.headers if columns.label_of(header) == label)
    cure = Cure(f"make {shown(header)} a factor too", "factor", f"{header}=category")
    text = f"The regression takes the lives of every {label} together. If those differ, {cure.action}."
    return [Note("groups-pooled", text, True, (cure,))] if len(columns.column(header).names) > 1 else []


def _in_use(analysis: Analysis) -> Callable[[], AnswersInUse | None] | None:
    found = analysis.surveyed(REGRESSION)
    if not (isinstance(found, Regressions) and found.chosen.life):
        return None
    return partial(_life_in_use, _factor_columns(analysis), analysis.settings, found)


def _life_in_use(columns: Columns, settings: Settings, found: Regressions) -> AnswersInUse | None:
    regressor, asked = Regressor(_cases(columns, settings), settings.fixed), settings.questions
    method = "wald" if settings.bounds == "wald" else "likelihood"
    life = in_use(regressor, found, method, settings.confidence, settings.seed, asked.b_life, asked.ages)
    return answers_in_use(life, settings, columns.lives.links is not None) if life else None


def _screening(analysis: Analysis) -> Callable[[], Screening] | None:
    wanted = analysis.settings.factors.screen and not analysis.part
    return partial(screen, columns_of(analysis), analysis.settings.confidence) if wanted else None


def _warranty(analysis: Analysis) -> Callable[[], WarrantyOutlook | InputError] | None:
    chart = warranty_chart_of(analysis)
    if chart is None or not all(group.is_fitted for group in analysis.groups):
        return None
    fitted = [(group.group.lives, group.recommended.fit if group.recommended else None) for group in analysis.groups]
    return partial(_returns, chart, fitted, analysis.settings)


def _returns(
    chart: WarrantyChart, fitted: Sequence[tuple[Lives, Fit | None]], settings: Settings
) -> WarrantyOutlook | InputError:
    choices, fleets, names = settings.factors, [], []
    to_ship = [*chart.waiting, *enumerate(choices.shipments, max((when for when, _ in chart.waiting), default=0) + 1)]
    if len(fitted) > 1 and to_ship:
        return InputError("Shipments that have no returns yet belong to no group. Do not split the chart.")
    for lives, fit in fitted:
        if not (fit and fit.distribution):
            return InputError("No model has a sound fit to the returns so far, so they give no outlook.")
        runs = _WARRANTY_RUNS if len(fitted) <= _MOST_RESAMPLED and fit.free_parameters else 0
        resamples = bootstrap(fit, _fitted(lives.data, settings), runs, settings.seed).lives if runs else ()
        fleets.append(Fleet.of(lives, chart.period, to_ship, [fit.distribution, *resamples]))
        names.append(fit.model.name)
    periods = chart.names(periods_ahead(fleets, choices.warranty))
    found = warranty_outlook(fleets, chart.period, choices.warranty, periods, settings.confidence, settings.seed)
    basis = Note("assumption", f"By the recommended model: {', '.join(dict.fromkeys(names))}.")
    oldest, unit = max(lives.data.oldest for lives, _ in fitted), fitted[0][0].data.unit
    eldest = max(fleet.ages.max(initial=0) for fleet in fleets) + len(periods)
    reached = min(eldest, choices.warranty or math.inf) * chart.period
    text = f"Later returns rest on ages up to {formatting.age(reached, unit)}; the oldest seen is {oldest:g}."
    far = [Note("extrapolated", text, warning=True)] if is_far(reached, oldest) else []
    return replace(found, notes=(*far, basis, *found.notes))


def _fitted(data: LifeData, settings: Settings) -> LifeData:
    return data.with_resolution(settings.resolution) if settings.resolution else data


def _fitting(settings: Settings) -> tuple[object, ...]:
    return settings.models, settings.method, settings.fixed, settings.bounds, settings.confidence, settings.resolution


COMPARISON = Survey("Comparing the groups", _comparison, lambda settings: settings.confidence)
REGRESSION = Survey("Fitting the factors", _regression, lambda settings: (settings.factors.factors, _fitting(settings)))
IN_USE = Survey(
    "Answering for the life in use",
    _in_use,
    lambda settings: (REGRESSION.terms(settings), settings.questions, settings.seed),
)
SCREENING = Survey("Trying each column", _screening, lambda settings: (settings.factors.screen, settings.confidence))
WARRANTY = Survey(
    "Working out the returns",
    _warranty,
    lambda settings: (settings.factors.warranty, settings.factors.shipments, settings.seed, _fitting(settings)),
)
FACTOR_SURVEYS = (COMPARISON, REGRESSION, IN_USE, SCREENING, WARRANTY)
