"""Corrects a fit's parameters for the bias of a small sample."""

from dataclasses import fields, replace

import numpy as np

from engine.base import formatting
from engine.base.arrays import Floats
from engine.base.errors import InputError
from engine.base.notes import Note
from engine.data.lifedata import LifeData
from engine.fitting.criteria.likelihood import loglik_of
from engine.fitting.fit import Fit
from engine.models.builder import lies_inside
from engine.models.distribution import Distribution, distribution
from engine.simulation.batches import estimates_of, linked, unlinked
from engine.simulation.bootstrap import CorrectedFit, bootstrap
from engine.simulation.cox_snell import cox_snell, is_regular

BOOTSTRAP_RUNS = 400
LEAST_USABLE = 0.9  # of the bootstrap's runs
LARGEST_LOSS = 1.0  # of log-likelihood: corrected values must still fit the data


@np.errstate(all="ignore")
def correct_bias(fit: Fit, data: LifeData, seed: int = 0) -> Fit:
    """By Cox and Snell's formula where it holds, and otherwise by the bootstrap. A note says which, or why neither.

    The likelihood, the errors and the bounds stay those of the fit as it was.
    """
    if isinstance(fit, CorrectedFit) or fit.distribution is None or not fit.free_parameters:
        return fit
    if fit.status != "ok":
        return _unchanged(fit, "a simpler model fits as well, or the data do not settle a parameter")
    if fit.optimum and is_regular(fit, data):
        method, (bias, spread) = "Cox and Snell's formula", cox_snell(fit, fit.optimum, fit.distribution, data)
    else:
        method, (bias, spread) = "the bootstrap", _bootstrap_bias(fit, data, seed)

    free, estimates = np.array([name not in fit.fixed for name in fit.params]), estimates_of(fit)
    candidates = [estimates - bias[0]]
    # An estimate with a wide, lopsided error may have no mean while its logarithm has, unless it can collapse to 0.
    if all(lies_inside(fit.model, limit) for limit in fit.model.limits):
        candidates.append(unlinked(fit.model, linked(fit.model, estimates) - bias[1]))
    for scale, values, slight in zip(("", " on the log scale"), candidates, np.abs(bias) <= spread):
        if slight[free].all() and (life := _sound(fit, data, dict(zip(fit.params, values.tolist())) | dict(fit.fixed))):
            return _corrected(fit, life, f"{scale} by {method}")
    return _unchanged(fit, "these data pin the parameters down too loosely for a correction to be trusted")


def _corrected(fit: Fit, life: Distribution, how: str) -> Fit:
    before = ", ".join(f"{name} {formatting.number(v)}" for name, v in fit.params.items() if name not in fit.fixed)
    notes = (*fit.notes, Note("bias-corrected", f"Corrected for small-sample bias{how}, from {before}."))
    kept = {field.name: getattr(fit, field.name) for field in fields(fit)}
    return replace(CorrectedFit(**kept, uncorrected=fit), params=life.params, distribution=life, notes=notes)


def _unchanged(fit: Fit, reason: str) -> Fit:
    return replace(fit, notes=(*fit.notes, Note("bias-not-corrected", f"Not corrected for bias: {reason}.")))


def _bootstrap_bias(fit: Fit, data: LifeData, seed: int) -> tuple[Floats, Floats]:
    """As `cox_snell` gives them."""
    resampled = bootstrap(fit, data, BOOTSTRAP_RUNS, seed)
    refits = resampled.estimates[np.isfinite(resampled.estimates).all(axis=1)].T
    if not resampled.is_refitted or refits.shape[1] < LEAST_USABLE * BOOTSTRAP_RUNS:
        unknown = np.full((2, len(fit.params)), np.nan)
        return unknown, unknown
    draws, centres = (np.array([values, linked(fit.model, values)]) for values in (refits, estimates_of(fit)))
    return draws.mean(axis=2) - centres, draws.std(axis=2)


def _sound(fit: Fit, data: LifeData, values: dict[str, float]) -> Distribution | None:
    """The distribution with these values, unless they are impossible or fit the data clearly worse."""
    try:
        life = distribution(fit.model, values)
    except InputError:
        return None
    least = fit.loglik - LARGEST_LOSS if fit.method == "mle" and fit.loglik is not None else -np.inf
    return life if loglik_of(life, data) > least else None
