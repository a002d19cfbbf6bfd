"""The tables of what drives the life. The window, the terminal and the reports show these same ones."""

from collections.abc import Iterator

from engine.base import formatting
from engine.factors.demonstration import CHANCES_LISTED, DemonstrationPlan
from engine.factors.groups.comparison import Comparison
from engine.factors.regression.effects import Effect
from engine.factors.regression.ranking import Regressions
from engine.factors.regression.regressor import Regression
from engine.factors.regression.screening import Screening
from engine.factors.warranty import WarrantyOutlook
from engine.fitting.bounds import Range
from engine.fitting.ranking import criterion_name, standings
from engine.reports.document import Cell, Number, Table
from engine.reports.fit_tables import STATUS_NAMES

MOST_LISTED = 15  # pairs or groups; the JSON has them all
FACTOR_MEANINGS = {
    "Estimate": "For a level, its life over that of the reference. For a law, its coefficient in ln life.",
    "Lower": "The lower confidence bound.",
    "Upper": "The upper confidence bound.",
    "p": "The chance of so clear an effect if there were none.",
    "p alone": "The same, had this been the only column tried.",
    "Expected": "What there would be on average. For groups: the failures if all the groups were alike.",
    "Failures / expected": "Above 1, the group fails sooner than the rest.",
    "Ratio of lives": "How many times as long the first lasts as the second.",
    "Outlasts": "The chance that a unit of the first outlasts a unit of the second.",
    "Spread": "The longest life over the shortest, among the column's levels or across its range.",
    "ΔAICc": "How far it is behind the best; in AIC where the lives are too few. Within 2, models fit about as well.",
    "Status": "Only an OK fit is a verified best one, and can be recommended.",
    "True life": "In times the life to be shown.",
}
_NONE = Number.of(None)


def _p(p: float | None) -> Number:
    return Number(p, "< 0.001") if p is not None and p < 0.001 else Number.of(p, 2)


def _ends(ends: Range | None, digits: int = 3) -> tuple[Number, Number]:
    return (Number.of(ends[0], digits), Number.of(ends[1], digits)) if ends else (_NONE, _NONE)


def _first_of(count: int, what: str) -> str:
    return f"The {MOST_LISTED} clearest of {count:,} {what}. " if count > MOST_LISTED else ""


def comparison_tables(found: Comparison) -> Iterator[Table]:
    if pairs := found.pairs:
        rows = tuple(
            (p.first, p.second, Number.of(p.ratio.ratio, 3), *_ends(p.ratio.ratio_bounds), Number.percent(p.outlasts))
            for p in pairs.all[:MOST_LISTED]
        )
        note = f"{_first_of(len(pairs.all), 'pairs')}{pairs.model.name} lives of one shape, with {pairs.bounds_title}."
        yield Table(
            "Pairs of groups", ("Longer", "Shorter", "Ratio of lives", "Lower", "Upper", "Outlasts"), rows, note
        )
    if len(found.standings) > 2 or not pairs:
        many = len(found.standings) > MOST_LISTED
        order = sorted(found.standings, key=lambda each: (each.p if many else 0, each.expected - each.failures))
        listed = tuple(
            (g.name, Number.count(round(g.failures)), Number.of(g.expected, 3), Number.of(g.excess, 3), _p(g.p))
            for g in order[:MOST_LISTED]
        )
        note = f"{_first_of(len(order), 'groups')}Each p allows for the number of groups."
        yield Table(
            "Groups against the rest", ("Group", "Failures", "Expected", "Failures / expected", "p"), listed, note
        )


def regression_tables(found: Regressions) -> Iterator[Table]:
    chosen = found.chosen
    if chosen.loglik is not None:
        rows = [row for effect in chosen.effects for row in _effect_rows(effect)]
        rows += [
            ("", f"{chosen.model.name} {name}", Number.of(value), *_ends(ends, 4), "")
            for name, (value, ends) in chosen.shapes.items()
        ]
        note = f"{chosen.model.name} regression" + (f", with {chosen.bounds_title}." if chosen.bounds_title else ".")
        yield Table("Effects", ("Factor", "Quantity", "Estimate", "Lower", "Upper", "p"), tuple(rows), note)
    if (use := chosen.use) and (use.life or use.bounds):
        names = {"b10": "B10", "median": "Median", "mean": "Mean"}
        lives = tuple(
            (formatting.with_unit(names[key], found.unit), Number.of(value, 3), *_ends(use.bounds.get(key)))
            for key, value in use.figures.items()
        )
        yield Table("Life in use", ("Quantity", "Estimate", "Lower", "Upper"), lives, f"At {use.label}.")
    if len(found.ranking) > 1:
        yield _models_table(found)


def _effect_rows(effect: Effect) -> Iterator[tuple[Cell, ...]]:
    if effect.law:
        own = effect.estimates[0]
        yield effect.header, effect.law.meaning, Number.of(own.value), *_ends(own.bounds, 4), _p(effect.p)
        if effect.law.name == "power":
            yield "", "Exponent", Number.of(-own.value), *_ends(own.times(-1).bounds, 4), ""
    for place, (level, own) in enumerate(zip(effect.levels, effect.estimates)):
        ratio = f"Life of {level} / {effect.reference}", Number.of(own.ratio), *_ends(own.ratio_bounds, 4)
        yield ("", *ratio, "") if place else (effect.header, *ratio, _p(effect.p))


def _models_table(found: Regressions) -> Table:
    fits = [each.fit for each in found.ranking]
    behind = standings(fits)

    def row(each: Regression) -> tuple[Cell, ...]:
        figures = each.use.figures if each.use else {}
        scores = Number.of(each.loglik, 6), Number.of(behind[each.fit.model.id].delta, 2)
        return (
            each.model.name,
            "Adds nothing" if each.fit.collapsed_to else STATUS_NAMES[each.status],
            *scores,
            *(Number.of(figures.get(key), 3) for key in ("b10", "median")),
        )

    headers = ("Model", "Status", "Log-likelihood", "ΔAICc", "B10 in use", "Median in use")
    note = f"Ranked by {criterion_name(fits).upper().replace('CC', 'Cc')}. The marked model is the one shown above."
    rows, chosen = tuple(map(row, found.ranking)), (found.ranking.index(found.chosen),)
    return Table("Models with these factors", headers, rows, note, chosen).without_empty_columns()


def screening_tables(found: Screening) -> Iterator[Table]:
    rows = tuple(
        (
            each.effect.header,
            each.verdict,
            Number.of(each.effect.spread, 3),
            _p(each.p),
            _p(each.effect.p),
            Number.count(each.lives),
        )
        for each in found.trials
    )
    if rows:
        yield Table("Columns tried", ("Column", "Finding", "Spread", "p", "p alone", "Lives"), rows)
    if found.skipped:
        yield Table("Columns not tried", ("Column", "Why"), found.skipped)


def returns_table(outlook: WarrantyOutlook) -> Table:
    rows = tuple(
        (
            each.period,
            Number(each.expected, f"{each.expected:,.1f}"),
            Number.count(int(each.low)),
            Number.count(int(each.high)),
        )
        for each in (*outlook.periods, outlook.total)
    )
    note = f"With {formatting.percent(outlook.confidence)} intervals for the count itself."
    return Table("Returns by period", ("Period", "Expected", "Lower", "Upper"), rows, note, (len(rows) - 1,))


def passing_table(plan: DemonstrationPlan) -> Table:
    needed = {chance: plan.reliability_to_pass(chance) for chance in CHANCES_LISTED}
    rows = tuple(
        (
            Number(chance, formatting.percent(chance)),
            Number(true, formatting.percent(true, 4)),
            Number.of(plan.life_ratio(true), 3),
        )
        for chance, true in needed.items()
    )
    headers = ("Chance of passing", "True reliability", "True life")
    return Table("What it takes to pass", headers, rows, "By the exact binomial.").without_empty_columns()
