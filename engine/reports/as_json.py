"""An analysis as JSON. Its keys are a promise: they may be added to, never renamed or removed."""

import json
import math
from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

import numpy as np

import engine
from engine.analysis.analysis import Analysis
from engine.analysis.answers.group_answers import part_answers
from engine.analysis.findings import Findings
from engine.analysis.fits.assessment import B10, Assessment
from engine.base.notes import Note
from engine.decisions.answer import Answer
from engine.decisions.over_time.trend import Trend
from engine.fitting.bounds import Bounds
from engine.models.distribution import Distribution
from engine.reports.decision_json import part_json, prospects_json
from engine.reports.factor_parts import factors_as_json
from engine.reports.process_tables import processes_json
from engine.reports.site.as_json import plant_json

Json = dict[str, Any]


def json_text(value: Json) -> str:
    return json.dumps(_plain(value), ensure_ascii=False, allow_nan=False)


def analysis_as_json(analysis: Analysis) -> Json:
    modes = analysis.modes
    return {
        "version": engine.__version__,
        "sources": [{"name": source.name, "sha256": source.checksum} for source in analysis.sources],
        "recipe": analysis.reading.recipe.to_dict() if analysis.reading else None,
        "read_back": analysis.reading.read_back if analysis.reading else None,
        "edits": analysis.edits,
        "settings": analysis.settings.to_json(),
        "groups": [_group(analysis, group) for group in analysis.groups],
        **plant_json(analysis),
        **factors_as_json(analysis, _answer),
        "modes": modes
        and {"b10": modes.b10, "sentence": modes.sentence, "notes": _notes(modes.notes)} | part_json(analysis),
    }


def _group(analysis: Analysis, group: Findings) -> Json:
    data, reading = group.data, analysis.reading
    trend = group.observed and group.observed.trend
    return {
        "name": group.name,
        "data": {
            "units": data.units,
            "failures": data.failures,
            "suspensions": data.suspensions,
            "unit": data.unit,
            "rows_read": reading.ledger.rows_read if reading else len(data),
            "rows_left_out": reading.ledger.rows_left_out if reading else 0,
        },
        "notes": _notes((*(reading.notes if reading else ()), *group.notes)),
        "recommended": group.recommended.model.id if group.recommended else None,
        "verdict": str(group.verdict),
        "finding": group.finding and group.finding.to_json(),
        "processes": processes_json(group),
        "trend": _trend(trend) if trend else None,
        "fits": [_fit(group, each) for each in group.ranking],
        **prospects_json(analysis, group),
        "decisions": [_answer(answer) for answer in (*part_answers(analysis), *group.answers)],
    }


def _trend(trend: Trend) -> Json:
    mcf = np.column_stack([trend.ages, trend.mcf]).tolist()
    return {"laplace": trend.laplace, "p": trend.p, "shape": trend.shape, "mcf": mcf}


def _fit(group: Findings, each: Assessment) -> Json:
    fit, bounds, standing = each.fit, group.bounds(each), group.standings[each.model.id]
    return {
        "model": fit.model.id,
        "status": fit.status,
        "method": fit.method,
        "collapsed_to": fit.collapsed_to.id if fit.collapsed_to else None,
        "params": dict(fit.params),
        "fixed": list(fit.fixed),
        "se": dict(fit.se),
        "covariance": None if fit.covariance is None else fit.covariance.tolist(),
        "bounds": _bounds(bounds),
        "bounds_method": bounds.method if bounds else None,
        "bounds_title": bounds.title if bounds else None,
        **{name: getattr(fit, name) for name in ("loglik", "aic", "aicc", "bic", "sse", "r2")},
        **asdict(standing),
        **{name: getattr(each.goodness, name) for name in ("ks", "ad", "cvm")},
        **{name: getattr(each.test, name) for name in ("p_ks", "p_ad", "p_cvm")},
        "p_ks_textbook": each.goodness.textbook_p,
        "mean": each.mean,
        "b10": each.b10,
        "hazard_shape": each.shape.name if each.shape else None,
        "hazard_min": each.shape.bottom if each.shape else None,
        "pattern": each.pattern.shape if each.pattern else None,
        "notes": _notes(each.notes),
        **_plans(group, each, bounds),
    }


def _bounds(bounds: Bounds | None) -> Json:
    if bounds is None:
        return {}
    derived = {"b10": bounds.b_lives.get(B10), "mean": bounds.mean}
    return dict(bounds.params) | {name: ends for name, ends in derived.items() if ends}


def _plans(group: Findings, each: Assessment, bounds: Bounds | None) -> Json:
    """Only the answers to what was asked."""
    questions = group.questions
    results = group.bare_answers.results.get(each.model.id, {}) if group.bare_answers else {}
    plans: Json = {}
    if questions.ages:
        plans["at"] = [_at(age, each.life, bounds) for age in questions.ages]
    if questions.costs:
        plan = results.get("replacement")
        plans["replacement"] = _fields(plan, "age", "cost_rate", "run_to_failure_rate", "saving", "near_best")
        plans["burn_in"] = _fields(results.get("burn_in"), "age", "share_lost")
    if group.fleet:
        plans["forecast"] = {"expected": results.get("forecast"), "running": group.fleet.units}
    return plans


def _fields(value: object, *names: str) -> Json:
    return {name: None if value is None else getattr(value, name) for name in names}


def _at(age: float, life: Distribution | None, bounds: Bounds | None) -> Json:
    return {
        "age": age,
        "reliability": life.sf(age) if life else None,
        "hazard": life.hazard(age) if life else None,
        "bounds": {"reliability": bounds.reliability.get(age), "hazard": bounds.hazard.get(age)} if bounds else {},
    }


def _answer(answer: Answer) -> Json:
    quantities = {
        each.key: _fields(each, "label", "value", "unit", "bounds", "extrapolated") | {"rivals": dict(each.rivals)}
        for each in answer.quantities
    }
    said = _fields(answer, "topic", "sentence", "assumptions")
    return said | {"quantities": quantities, "notes": _notes(answer.notes)}


def _notes(notes: Iterable[Note]) -> list[Json]:
    return [note.to_json() for note in dict.fromkeys(notes)]


def _plain(value: Any) -> Any:
    """With null for what is unknown or infinite."""
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, np.generic):
        value = value.item()
    return None if isinstance(value, float) and not math.isfinite(value) else value
