"""Bounds on the parameters of processes."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from scipy import special

from engine.base.progress import checkpoint
from engine.fitting.bounds import Bounds, bounds
from engine.fitting.fit import Fit
from engine.repairs.finding import Finding
from engine.repairs.fitting.candidates import ProcessFit, likelihood_of
from engine.repairs.fitting.likelihood import virtual_lives
from engine.repairs.repair import FIXED_Q
from engine.repairs.runs import Runs
from engine.repairs.schemes import Scheme
from engine.repairs.weighing.cases import MOST_RUNS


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
    if finding.processes.get(lead.found.scheme) is lead.found:
        return ProcessBounds(method, as_read, as_read[lead.found.scheme])
    is_weighed = lead.found.fit.fixed.keys() <= {"spread"}  # and no life model with the user's own values
    return ProcessBounds(method, as_read, _profiled(lead.found, evidence.runs, confidence) if is_weighed else None)


@np.errstate(all="ignore")
def wald_bounds(fit: Fit, confidence: float) -> Bounds | None:
    """From the standard errors alone, on each parameter's link."""
    if fit.optimum is None or fit.covariance is None:
        return None
    reach, ranges = special.ndtri(0.5 + confidence / 2) * np.array([-1, 1]), {}
    for each in (*fit.model.parameters, *fit.optimum.space.extras):
        if (value := fit.params[each.name]) is not None and (error := fit.se[each.name]):
            low, high = each.domain.unlink(
                each.domain.link(np.array(value)) + reach * error / each.domain.stretch(value)
            )
            ranges[each.name] = float(low), float(high)
    return Bounds("wald", confidence, ranges)


def _profiled(found: ProcessFit, runs: Runs, confidence: float) -> Bounds | None:
    checkpoint()
    optimum, scheme, runs = found.fit.optimum, found.scheme, runs.at_most(MOST_RUNS)
    if optimum is None:
        return None
    data = likelihood_of(scheme, [runs]) if optimum.space.extras else virtual_lives(runs, scheme.repair)
    return bounds(found.fit, data, "likelihood", confidence, shares=(), mean=False)
