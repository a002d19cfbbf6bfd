"""The processes of a log, as tables and as JSON."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from engine.analysis.findings import Findings
from engine.base import formatting
from engine.base.text import listed
from engine.charts.processes import course_chart, residuals_chart
from engine.fitting.bounds import Bounds
from engine.fitting.fit import STATUSES
from engine.repairs.fitting.candidates import ProcessFit
from engine.repairs.process_bounds import wald_bounds
from engine.repairs.schemes import STANDARD
from engine.repairs.weighing.patterns import NAMES
from engine.reports.document import Block, Cell, Figures, Number, Table
from engine.reports.fit_tables import STATUS_NAMES, decimals

MOST_LISTED = 10
PROCESS_MEANINGS = (
    "What a repair does, the hazard if it is not a Weibull, and whether each asset has a rate of its own.",
    "Whether the fit can be trusted.",
    "Its share of the evidence, allowing for its number of parameters. The finding weighs them all.",
    "What its best fit says of the risk.",
    "Of the Weibull hazard: below 1 it falls, and above 1 it rises.",
    "The share of the wear that a repair leaves: 0 is as good as new, and 1 as bad as old.",
    "How much the assets' own rates differ: their variance, for a mean of 1.",
    "How probable the process makes the log. Higher is better, but more parameters always help it.",
)


def ranked_processes(findings: Findings) -> list[ProcessFit]:
    """Those that the finding weighed, the heaviest first, and then the standard ones that add nothing."""
    evidence = findings.finding and findings.finding.evidence
    if not evidence or not evidence.runs.is_log:
        return []
    weighed = [each.found for each in evidence.candidates]
    return weighed + [found for scheme, found in evidence.fits.items() if scheme in STANDARD and found not in weighed]


def process_table(findings: Findings, most: int | None = None) -> Table | None:
    finding, ranked = findings.finding, ranked_processes(findings)[:most]
    if not (finding and finding.evidence and finding.lead and ranked):
        return None
    candidates = {each.found: each for each in finding.evidence.candidates}

    def row(found: ProcessFit) -> tuple[Cell, ...]:
        candidate, params = candidates.get(found), _params(found)
        pattern = NAMES[candidate.pattern] if candidate and candidate.pattern else ""
        shape = params["shape"] if found.scheme.hazard in ("exponential", "weibull") else None
        figures = (Number.of(value, 3) for value in (shape, params["q"], params["spread"]))
        weight = Number.percent(candidate.weight if candidate else None)
        return found.scheme.name, _status(found, bool(candidate)), weight, pattern, *figures, decimals(found.fit.loglik)

    headers = ("Process", "Status", "Weight", "Pattern", "Shape", "q", "Spread", "Log-likelihood")
    lead = tuple(place for place, found in enumerate(ranked) if found is finding.lead.found)
    return Table("Repair processes", headers, tuple(map(row, ranked)), allowances_made(findings), lead)


def process_blocks(findings: Findings) -> Iterator[Block]:
    """For a report: the ranking, the leading process, and how it follows the log."""
    if (table := process_table(findings, MOST_LISTED)) and findings.finding and (lead := findings.finding.lead):
        yield table.without_empty_columns()
        yield process_estimates(findings, lead.found)
        charts = (chart(replace(findings, selected="")) for chart in (course_chart, residuals_chart))
        if drawn := tuple(chart for chart in charts if chart.marks):
            yield Figures(drawn)


def process_status_meaning(found: ProcessFit) -> str:
    reasons = (note.text for note in found.fit.notes if note.warning or note.code in ("collapse", "limit"))
    return "\n\n".join((STATUSES[found.fit.status], *reasons))


def process_estimates(findings: Findings, found: ProcessFit) -> Table:
    finding, fit = findings.finding, found.fit
    assert finding and finding.evidence and finding.lead
    known = findings.process_bounds
    bounds = known.as_read.get(found.scheme) if finding.evidence.allowed.is_as_read else None
    bounds = (known.lead if found is finding.lead.found else bounds) or _wald(findings, found)

    def row(name: str) -> tuple[Cell, ...]:
        ends = (bounds.params.get(name) if bounds else None) or (None, None)
        label = fit.model.label(name) if name in fit.model.order.split() else name
        return label, Number.of(fit.params[name]), *map(Number.of, ends), Number.of(fit.se[name], 3)

    rows = tuple(row(name) for name in fit.params if name not in fit.fixed)
    note = f"{bounds.title}." if bounds else "This fit has no bounds."
    return Table(found.scheme.name, ("Quantity", "Estimate", "Lower", "Upper", "Std. error"), rows, note)


def processes_json(findings: Findings) -> dict[str, Any] | None:
    """By id, fitted to the events as read. None for a table of lives."""
    if findings.group.history is None or findings.finding is None:
        return None
    fits = {found.scheme.id: _as_json(findings, found) for found in findings.finding.processes.values()}
    unfitted = {"status": "no-estimate", "loglik": None, "params": dict.fromkeys(("shape", "scale", "q", "spread"))}
    return {scheme.id: {**unfitted, "name": scheme.name, "bounds": None} for scheme in STANDARD} | fits


def _as_json(findings: Findings, found: ProcessFit) -> dict[str, Any]:
    fit, bounds = found.fit, findings.process_bounds.as_read.get(found.scheme) or _wald(findings, found)
    ranges = dict(bounds.params) if bounds else {}
    if "rate" in ranges and found.scheme.is_constant:
        low, high = ranges.pop("rate")
        ranges["scale"] = 1 / high, 1 / low if low else math.inf
    return {
        "name": found.scheme.name,
        "hazard": found.scheme.hazard,
        "status": fit.status,
        "loglik": fit.loglik,
        "k": fit.free_parameters,
        "aic": fit.aic,
        "params": _params(found),
        "bounds": bounds and {"method": bounds.method, "confidence": bounds.confidence, "params": ranges},
        "notes": [note.to_json() for note in fit.notes],
    }


def _wald(findings: Findings, found: ProcessFit) -> Bounds | None:
    return wald_bounds(found.fit, findings.settings.confidence)


def _params(found: ProcessFit) -> dict[str, float | None]:
    """Always with a shape, a scale, q and a spread, which are None where they do not apply."""
    fit, scheme = found.fit, found.scheme
    params = {name: value for name, value in fit.params.items() if name not in fit.fixed or name != "spread"}
    if scheme.is_constant and (rate := params.pop("rate")):
        params |= {"shape": 1.0, "scale": 1 / rate}
    q = {"renewal": 0.0, "minimal": 1.0}.get(scheme.repair) if not scheme.is_constant and fit.distribution else None
    return {"shape": None, "scale": None, "q": q, "spread": None} | params


def _status(found: ProcessFit, is_weighed: bool) -> str:
    optimum = found.fit.optimum
    is_simpler = optimum is not None and optimum.verdict == "peak" and not is_weighed
    return "Adds nothing" if is_simpler else STATUS_NAMES[found.fit.status]


def allowances_made(findings: Findings) -> str:
    if not (evidence := findings.finding and findings.finding.evidence):
        return ""
    allowed = evidence.allowed
    made = [
        *["follow-up orders"] * bool(allowed.window),
        *["retired assets"] * bool(allowed.silent),
        *["the late start of the failures"] * allowed.starts_late,
        *["rounding"] * bool(allowed.step),
    ]
    failures = formatting.counted(evidence.runs.data.failures, "failure")
    return f"Fitted to {failures}{f', allowing for {listed(made)}' if made else ''}."
