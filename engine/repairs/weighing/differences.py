"""Parts of a group that fail unlike the rest: the values of a column, and single assets."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy import special

from engine.base.arrays import Floats, Ints, Mask
from engine.data.standouts import find_standouts
from engine.data.text_column import TextColumn
from engine.repairs.process import Process
from engine.repairs.runs import Runs

MOST_VALUES = 60  # of a column that is worth a split
_NO_FACTORS = ("asset", "mode", "event", "status")
_SIGNIFICANCE = 0.01  # shared among the columns
_RATE_RATIO, _SHAPE_RATIO = 1.5, 1.5  # between two values, to be worth a split
_ALL_BUT_NONE = 30
_FEWEST_EXPECTED = 3  # failures of a value that is compared; twice as many seen will do too


@dataclass(frozen=True)
class Difference:
    column: str
    worst: str  # the value that fails most for its time in service
    best: str
    in_pattern: bool  # their risks run differently with age, and not only at different levels
    p: float


def is_factor(name: str, column: TextColumn) -> bool:
    return name not in _NO_FACTORS and 2 <= len(column.names) <= MOST_VALUES


@np.errstate(all="ignore")
def find_difference(process: Process, runs: Runs, columns: Mapping[str, TextColumn]) -> Difference | None:
    """The column whose values differ most surely, by score tests on the process that takes them as one."""
    values = {name: own for name, column in columns.items() if (own := _of_positions(column, runs)) is not None}
    if not values:
        return None
    present, residuals = process.present(runs), process.residuals(runs).clip(1e-300)
    shrinking = 1 + process.spread * present.expected
    rate = (present.failures - present.expected) / shrinking, present.expected / shrinking
    # The score for a Weibull shape of the residuals, less the part that their level explains.
    logs, count = np.log(residuals), runs.data.count
    logs -= np.average(logs[runs.failed], weights=count[runs.failed])
    shape_score = runs.by_position(runs.failed * logs - residuals * (logs - 1))
    shape = shape_score, runs.by_position(residuals * ((logs - 1) ** 2 + 1))
    found, times = [], runs.by_position(runs.watched)
    for name, column in values.items():
        seen, due, time = (np.bincount(column.codes, each) for each in (present.failures, present.expected, times))
        counted = (np.maximum(seen / 2, due) >= _FEWEST_EXPECTED) & (np.arange(len(seen)) > 0)
        if counted.sum() < 2:
            continue
        seen, due, rates = seen[counted], due[counted], (seen / time)[counted]
        ratios, names = (seen + 0.5) / (due + 0.5), [column.names[code] for code in np.flatnonzero(counted).tolist()]
        if _tells_the_outcome(column, runs, counted, ratios):
            continue
        (p_rate, _), (p_shape, shapes) = (_tested(column.codes, counted, *each) for each in (rate, shape))
        p_rate = p_rate if ratios.max() > _RATE_RATIO * ratios.min() else 1.0
        p_shape = p_shape if np.ptp(shapes) > np.log(_SHAPE_RATIO) else 1.0
        limit = _SIGNIFICANCE / 2 / len(values)
        if (p := min(p_rate, p_shape)) < limit:
            found.append(Difference(name, names[rates.argmax()], names[rates.argmin()], p_shape < limit, p))
    return min(found, key=lambda each: each.p, default=None)


def standouts(runs: Runs) -> tuple[str, ...]:
    """The assets that fail more often than their fleet, the worst first."""
    assets, count = runs.asset.folded(), runs.data.count
    failures, time = (np.bincount(assets.codes, each * count) for each in (runs.failed, runs.watched))
    # The variance of a long count over its mean is the squared coefficient of variation of the gaps.
    gaps = (runs.watched * (failures / np.maximum(time, 1e-300))[assets.codes])[runs.failed]
    found = find_standouts(failures, time, max(float(gaps.var() / gaps.mean() ** 2), 1.0))
    return tuple(assets.names[code] for code in np.argsort(-found.ratio).tolist() if code and found.is_bad[code])


def _of_positions(column: TextColumn, runs: Runs) -> TextColumn | None:
    """None unless the column describes positions, and is no record of how each life ended."""
    own = column.take(runs.rows).folded()
    codes = np.zeros(runs.positions, own.codes.dtype)
    np.maximum.at(codes, runs.position, own.codes)
    if (own.codes != codes[runs.position])[own.codes > 0].any() or len(np.unique(codes[codes > 0])) < 2:
        return None
    failed, spared = (np.unique(codes[runs.position[rows]]) for rows in (runs.failed, ~runs.failed))
    if not runs.is_log and len(spared) and (np.count_nonzero(failed) < 2 or not np.isin(failed, spared).any()):
        return None
    if runs.is_log and not codes[runs.by_position(runs.failed) == 0].all() and not own.codes[~runs.failed].any():
        return None
    return TextColumn(codes, own.names)


def _tells_the_outcome(column: TextColumn, runs: Runs, counted: Mask, ratios: Floats) -> bool:
    """As a table's column "removed" does: next to nothing fails under one of its values."""
    failed, units = (np.bincount(column.codes, runs.by_position(each))[counted] for each in (runs.failed, runs.fresh))
    return not runs.is_log and bool(
        ratios.max() > _ALL_BUT_NONE * ratios.min() and (units > _ALL_BUT_NONE * failed).any()
    )


def _tested(codes: Ints, counted: Mask, score: Floats, variance: Floats) -> tuple[float, Floats]:
    """The p-value of no difference between the values, and a first estimate of each one's effect."""
    scores, variances = (np.bincount(codes, each)[counted] for each in (score, variance))
    statistic = (scores**2 / variances).sum() - scores.sum() ** 2 / variances.sum()
    return float(np.nan_to_num(special.chdtrc(len(scores) - 1, max(statistic, 0.0)), nan=1.0)), scores / variances
