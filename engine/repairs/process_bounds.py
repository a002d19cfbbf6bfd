"""Bounds on the parameters of processes."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from engine.base.progress import checkpoint
from engine.data.lifedata import LifeData
from engine.fitting.bounds import Bounds, bounds
from engine.repairs.candidates import ProcessFit, likelihood_of
from engine.repairs.finding import Finding
from engine.repairs.likelihood import virtual_lives
from engine.repairs.repair import FIXED_Q
from engine.repairs.runs import Runs
from engine.repairs.schemes import Scheme
from engine.repairs.weighing import MOST_RUNS


@dataclass(frozen=True, eq=False)
class ProcessBounds:
    """Those by likelihood ratio. Wald's cost next to nothing, and stand in for the rest."""

    method: str = ""  # that was asked for
    as_read: Mapping[Scheme, Bounds | None] = field(default_factory=dict)
    lead: Bounds | None = None  # of the process that speaks for the finding


def bound_processes(finding: Finding, method: str, confidence: float) -> ProcessBounds:
    """Automatically, the leading process gets them, and so does q, for which Wald's are of no use."""
    evidence, lead = finding.evidence, finding.lead
    assert evidence and lead
    as_read = {
        scheme: _profiled(found, evidence.as_read, confidence)
        for scheme, found in finding.processes.items()
        if method != "auto" or scheme == lead.found.scheme or scheme.repair not in FIXED_Q
    }
    known = as_read.get(lead.found.scheme) if evidence.allowed.is_as_read else None
    return ProcessBounds(method, as_read, known or _profiled(lead.found, evidence.runs, confidence))


def wald_bounds(found: ProcessFit, data: LifeData, confidence: float) -> Bounds | None:
    return bounds(found.fit, data, "wald", confidence, shares=(), mean=False)


def _profiled(found: ProcessFit, runs: Runs, confidence: float) -> Bounds | None:
    checkpoint()
    optimum, scheme, runs = found.fit.optimum, found.scheme, runs.at_most(MOST_RUNS)
    if optimum is None:
        return None
    data = likelihood_of(scheme, [runs]) if optimum.space.extras else virtual_lives(runs, scheme.repair)
    return bounds(found.fit, data, "likelihood", confidence, shares=(), mean=False)
