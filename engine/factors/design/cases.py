"""The lives that have a value for every factor, and an account of those that have not."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.base.arrays import Ints, Mask
from engine.base.errors import InputError
from engine.base.formatting import counted
from engine.base.notes import Note
from engine.base.text import fold, shown
from engine.data.lifedata import LifeData
from engine.data.lives import Lives
from engine.data.text_column import TextColumn
from engine.factors.allowance import assets_of, repeated
from engine.factors.choices import FactorChoice
from engine.factors.design.columns import OUTCOMES, Columns
from engine.factors.design.factor import Factor, factor_of
from engine.factors.design.matrix import Design, names_of
from engine.reading.ledger import Fate
from engine.reading.reading import Reading


@dataclass(frozen=True, eq=False)
class Cases:
    data: LifeData
    factors: tuple[Factor, ...]
    assets: Ints | None = None  # each life's, where one has failed more than once
    notes: tuple[Note, ...] = ()

    @classmethod
    def of(
        cls, data: LifeData, factors: Sequence[Factor], assets: Ints | None = None, beside: Sequence[Factor] = ()
    ) -> Cases:
        """Raises an InputError that names whatever keeps a factor from being fitted.

        The factors `beside` them are only allowed for, and each is dropped if it has one value.
        """
        own, factors = len(factors), [*factors, *beside]
        lacking = np.array([np.isnan(factor.values) for factor in factors])
        notes = tuple(_lacking_notes(data, factors, lacking))
        if not (kept := np.asarray(~lacking.any(axis=0))).all():
            if not kept.any():
                raise InputError(f"No life has a value for each of {names_of(factors)}.")
            data, factors = data.take(kept), [factor.take(kept) for factor in factors]
            assets = None if assets is None else repeated(assets[kept], ~data.is_suspended)
        if not data.failures:
            raise InputError(f"No unit with a value for {names_of(factors)} has failed, so no effect can be seen.")
        varied = (factor for place, factor in enumerate(factors) if place < own or factor.span[0] < factor.span[1])
        return cls(data, tuple(factor.checked() for factor in varied), assets, notes)

    def design(self, factors: Sequence[Factor] | None = None) -> Design:
        return Design(self.factors if factors is None else factors, len(self.data))


def cases_of(columns: Columns, choices: Sequence[FactorChoice], resolution: float | None = None) -> Cases:
    lives, found = columns.lives, [columns.column(choice.header) for choice in choices]
    data = lives.data.with_resolution(resolution) if resolution else lives.data
    cases = Cases.of(data, [factor_of(column, choice) for column, choice in zip(found, choices)], assets_of(lives))
    text = "changes from row to row, so each life takes it from the row that began it, not from the one that ended it."
    notes = [Note("value-at-start", f"{shown(each.header)} {text}") for each in found if each.from_first_row]
    notes += [note for column, factor in zip(found, cases.factors) if factor.law for note in column.parsed.notes]
    return replace(cases, notes=(*cases.notes, *notes))


def _lacking_notes(data: LifeData, factors: Sequence[Factor], lacking: Mask) -> Iterator[Note]:
    for factor, rows in zip(factors, lacking):
        if rows.any():
            own = data.take(rows)
            lives = f"{counted(own.units, 'life', 'lives')} ({own.failures:,} failed)"
            text = f"The regression leaves out {lives} with no value for {shown(factor.header)}."
            yield Note("no-factor-value", text, warning=True)


def with_lacking_rows(reading: Reading, lives: Lives, headers: Sequence[str]) -> Reading:
    """With a ledger in which a row whose lives all lack a factor's value is left out, for that reason."""
    ledger, columns = reading.ledger, Columns.of(lives, reading)
    known = {fold(header) for header in (*columns.headers, *lives.labels)} - set(OUTCOMES)
    lacking = {header: columns.column(header).text.codes == 0 for header in headers if fold(header) in known}
    if lives.origins is None or not any(own.any() for own in lacking.values()):
        return reading
    fates, codes, reasons = ledger.fates.copy(), ledger.reasons.codes.copy(), list(ledger.reasons.names)
    needed = _rows_of(lives, ~np.any(list(lacking.values()), axis=0), len(ledger))
    for header, own in lacking.items():
        rows = _rows_of(lives, own, len(ledger)) & ~needed & (fates == Fate.USED)
        fates[rows], codes[rows] = Fate.LEFT_OUT, len(reasons)
        reasons.append(f"no value for the factor {shown(header)}, so not in the regression")
    if not (count := int((fates != ledger.fates).sum())):
        return reading
    told = f"The regression leaves out {counted(count, 'row')} of those used, for lack of a factor's value."
    marked = replace(ledger, fates=fates, reasons=TextColumn(codes, tuple(reasons)))
    return replace(reading, ledger=marked, account=(*reading.account, told))


def _rows_of(lives: Lives, chosen: Mask, rows: int) -> Mask:
    origins = lives.origins
    assert origins
    opened, closed = (
        np.bincount(ends[chosen], minlength=len(origins.order) + 1) for ends in (origins.first, origins.stop)
    )
    found = np.zeros(rows, bool)
    found[origins.order[np.cumsum(opened - closed)[:-1] > 0]] = True
    return found
