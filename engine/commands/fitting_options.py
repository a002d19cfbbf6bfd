"""The flags that say how to fit, and what to ask of the fit."""

import argparse
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from engine.base.errors import InputError
from engine.commands.asking import add_asking_options, asked_options
from engine.commands.factor_options import add_factor_options
from engine.fitting.options import METHODS
from engine.models.builder import find_model, model_ids
from engine.project.settings import BOUNDS, Settings


def add_fitting_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("fitting").add_argument
    add("--models", metavar="ID,ID|all", help="the models to fit (default: ten); `bathtub models` lists them")
    add("--method", choices=METHODS, help="maximum likelihood (default), least squares, or rank regression on X or Y")
    add("--fix", action="append", default=[], metavar="MODEL.NAME=VALUE", help="hold a parameter (repeatable)")
    add("--bounds", choices=BOUNDS, help="auto is likelihood for the recommended model, and wald for the rest")
    add("--confidence", type=float, metavar="0.95", help="of the two-sided bounds")
    add("--resolution", type=float, metavar="STEP", help="the step to which the failure times were rounded")
    add("--correct-bias", action="store_true", default=None, help="correct the estimates for a small sample's bias")
    add("--test", type=int, dest="test_runs", metavar="RUNS", help="test each fit with this many bootstrap samples")
    add("--seed", type=int, metavar="N", help="for the bootstrap, the plan and the outlook (default: 0)")
    add_asking_options(parser)
    add_factor_options(parser)


def settings_from(args: argparse.Namespace, saved: Settings) -> Settings:
    """The flags, laid over the `saved` settings."""
    questions = saved.questions.with_options(asked_options(args))
    changes = _given(args, "method", "bounds", "confidence", "resolution", "correct_bias", "test_runs", "seed")
    models = saved.models if args.models is None else model_ids(args.models)
    fixed = _fixed(args.fix, saved.fixed, models)
    factors = saved.factors.with_options(vars(args))
    return replace(saved, **changes, models=models, fixed=fixed, questions=questions, factors=factors)


def _given(args: argparse.Namespace, *names: str) -> dict[str, Any]:
    return {name: getattr(args, name) for name in names if getattr(args, name) is not None}


def _fixed(
    flags: Sequence[str], saved: Mapping[str, Mapping[str, float]], models: Sequence[str]
) -> dict[str, dict[str, float]]:
    fixed = {model: dict(values) for model, values in saved.items()}
    for flag in flags:
        target, equals, value = flag.partition("=")
        named, dot, parameter = target.strip().rpartition(".")
        if not (equals and dot):
            raise InputError(f"--fix takes MODEL.NAME=VALUE, as in weibull.shape=2, not '{flag}'.")
        model = find_model(named)
        if model.id not in models:
            raise InputError(f"--fix names {model.id}, which is not among the models to fit. Add it to --models.")
        fixed.setdefault(model.id, {}).update(model.checked({parameter: _number("--fix", value)}))
    return fixed


def _number(flag: str, text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise InputError(f"{flag} takes numbers, and '{text}' is not one.") from None
