"""The regressions with several models, ranked, with what their charts need."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from engine.base.errors import InputError
from engine.base.notes import Note
from engine.base.progress import checkpoint, part_of_progress
from engine.base.text import fold, shown
from engine.data.lifedata import LifeData
from engine.data.text_column import TextColumn
from engine.factors.allowance import repeated
from engine.factors.choices import FactorChoice, FactorChoices
from engine.factors.design.cases import Cases
from engine.factors.design.columns import Column
from engine.factors.design.factor import Factor, factor_of, numeric_factor
from engine.factors.regression.regressor import Regression, Regressor
from engine.factors.regression.views import Views, views_of
from engine.fitting.options import require_choice, require_confidence
from engine.fitting.ranking import as_good_as_best, ranked, recommend
from engine.models.builder import find_model
from engine.models.model import Model


@dataclass(frozen=True, eq=False)
class Regressions:
    ranking: tuple[Regression, ...]  # best first
    chosen: Regression  # the recommended one, or else the first
    rivals: tuple[Regression, ...]  # the others that fit about as well
    views: Views | None  # of the chosen one
    unit: str
    remarks: tuple[Note, ...] = ()  # on all of them

    @property
    def notes(self) -> tuple[Note, ...]:
        return (*self.chosen.notes, *self.remarks)

    @property
    def sentences(self) -> list[str]:
        chosen = self.chosen
        if chosen.loglik is None:
            return ["No model could be fitted with these factors."]
        return [*(effect.sentence for effect in chosen.effects), *([chosen.use.sentence] if chosen.use else [])]

    def to_json(self) -> dict[str, Any]:
        def one(each: Regression) -> dict[str, Any]:
            found = each.to_json()
            notes = [*found["notes"], *(note.to_json() for note in self.remarks)]
            return found | {"recommended": each is self.chosen and each.status == "ok", "notes": notes}

        return {each.model.id: one(each) for each in self.ranking}


def regress_each(
    cases: Cases,
    models: Sequence[str],
    bounds: str = "auto",
    confidence: float = 0.95,
    fixed: Mapping[str, Mapping[str, float]] | None = None,
) -> Regressions:
    """With `auto`, the chosen model has likelihood-ratio bounds and the others Wald's, as among fits of lives."""
    regressor, fits = Regressor(cases, fixed), {}
    for done, model in enumerate(map(find_model, models)):
        checkpoint(0.3 * done / len(models))
        fits[regressor.stretch(model).fit] = model
    order = ranked(fits)
    first = recommend(order) or order[0]
    found = {}
    for done, fit in enumerate(order):
        with part_of_progress(0.3 + 0.7 * done / len(order), 0.7 / len(order)):
            checkpoint(0.0)
            wald = bounds == "wald" or (bounds == "auto" and fit is not first)
            found[fit] = regressor.regression(fits[fit], "wald" if wald else "likelihood", confidence)
    rivals = tuple(found[fit] for fit in as_good_as_best(order) if fits[fit].original != fits[first].original)
    views = views_of(regressor, fits[first], "wald" if bounds == "wald" else "likelihood", confidence)
    return Regressions(tuple(found.values()), found[first], rivals, views, cases.data.unit)


def regress(
    data: LifeData,
    factors: Mapping[str, ArrayLike],
    model: str | Model = "weibull",
    *,
    laws: Mapping[str, str] | None = None,
    use: Mapping[str, float | str] | None = None,
    assets: ArrayLike | None = None,
    bounds: str = "likelihood",
    confidence: float = 0.95,
) -> Regression:
    """How `factors` stretch the lives. Each has a value for each row of `data`; a data frame will do.

    `laws` and `use` are by header, as the flags `--factor` and `--use` are. `assets` names each row's asset.
    """
    require_choice("The method for bounds", bounds, ("wald", "likelihood"))
    require_confidence(confidence)
    if not isinstance(data, LifeData):
        raise InputError("The data must be a LifeData, as engine.load and engine.LifeData give.")
    columns = {str(header): np.asarray(factors[header]) for header in factors}
    if not columns:
        raise InputError("No factor is named.")
    for header in set(laws or ()) - set(columns):
        raise InputError(f"{shown(header)} has a law, but is not among the factors.")
    named = {header: (laws or {}).get(header, "") for header in columns}
    choices = FactorChoices().with_options({"factor": named, "use": use})
    for header, values in (columns | ({} if assets is None else {"assets": np.asarray(assets)})).items():
        if values.shape != (len(data),):
            raise InputError(f"{shown(header)} must have one value for each of the {len(data):,} rows of lives.")
    found = [_factor(columns[choice.header], choice) for choice in choices.factors]
    owners = None if assets is None else repeated(_text(np.asarray(assets)).codes, ~data.is_suspended)
    return Regressor(Cases.of(data, found, owners)).regression(find_model(model), bounds, confidence)


def _factor(values: np.ndarray[Any, Any], choice: FactorChoice) -> Factor:
    if values.dtype.kind in "fiu" and choice.law != "category" and not np.isinf(values).any():
        return numeric_factor(choice.header, values.astype(float), choice)
    return factor_of(Column(choice.header, _text(values), "point"), choice)


def _text(values: np.ndarray[Any, Any]) -> TextColumn:
    cells: Iterable[Any] = values.tolist()
    return TextColumn.of("" if cell is None else str(cell) for cell in cells).folded(fold)
