"""`bathtub models`: the catalogue, or the particulars of some models."""

from __future__ import annotations

import argparse
import json
import math
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from engine.models.model import Model


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "models",
        nargs="*",
        metavar="MODEL",
        help="describe these in full: ids, or recipes like series(weibull,gompertz)",
    )
    parser.add_argument("--json", action="store_true", help="print JSON instead of text")


def run(args: argparse.Namespace) -> int:
    from engine.models.builder import find_model
    from engine.models.catalogue import MODELS

    models = [find_model(model) for model in args.models or MODELS]
    if args.json:
        print(json.dumps({"models": [_as_json(model) for model in models]}, ensure_ascii=False, allow_nan=False))
    elif args.models:
        print(*("\n".join(_particulars(model)) for model in models), sep="\n\n")
    else:
        print(*_listing(models), *_joining(), sep="\n")
    return 0


def _listing(models: Sequence[Model]) -> Iterator[str]:
    def cells(model: Model) -> tuple[str, ...]:
        return model.id, model.name, model.order, ", ".join(model.shapes.split())

    def line(row: Sequence[str]) -> str:
        return "".join(f"  {cell:<{width}}" for cell, width in zip(row, widths)).rstrip()

    widths = [max(map(len, column)) for column in zip(*map(cells, models))]
    yield line(("ID", "NAME", "PARAMETERS", "HAZARD SHAPES"))
    for family, members in groupby(models, lambda model: model.family):
        yield f"\n{family}"
        yield from (line(cells(model)) for model in members)


def _joining() -> Iterator[str]:
    from engine.models.expressions import COMBINATORS

    yield '\nJoin them into your own, as in "series(weibull,gompertz)"'
    for word, rule in COMBINATORS.items():
        recipe = f"{word}({','.join('AB'[: rule.fewest])}{',...' if rule.most > rule.fewest else ''})"
        yield f"  {recipe:<24}{rule.meaning}"


def _particulars(model: Model) -> Iterator[str]:
    from engine.models.presets import presets_of

    yield f"{model.id}: {model.name}"
    yield f"  Source: {model.source}"
    yield "  Formula, in LaTeX:"
    yield from (f"    {line}" for line in model.formula.splitlines())
    yield "  Parameters:"
    yield from (f"    {model.label(parameter.name)}: {parameter.domain}" for parameter in model.parameters)
    yield "  Hazard shapes, with values that give them:"
    for title, values in presets_of(model):
        yield f"    {title}: {' '.join(f'{name}={value:g}' for name, value in values.items())}"
    if model.same_as:
        yield f"  It is {model.same_as} in other parameters."
    if model.depends_on_unit:
        yield "  It has no scale parameter, so its fit depends on the time unit."


def _as_json(model: Model) -> dict[str, Any]:
    def finite(end: float) -> float | None:
        return end if math.isfinite(end) else None

    return {
        "id": model.id,
        "name": model.name,
        "family": model.family,
        "parameters": [
            {"name": p.name, "low": finite(p.domain.low), "high": finite(p.domain.high), "closed": p.domain.closed}
            for p in model.parameters
        ],
        "formula": model.formula,
        "shapes": model.shapes.split(),
        "source": model.source,
        "same_as": model.same_as or None,
        "depends_on_unit": model.depends_on_unit,
    }
