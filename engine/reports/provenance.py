"""Where a report's numbers come from: the data and the methods, in enough detail to repeat them."""

import json
from collections.abc import Iterator
from itertools import islice

import engine
from engine.analysis.analysis import Analysis
from engine.analysis.findings import ADVICE_RUNS
from engine.analysis.fits.assessment import BOOTSTRAP_RUNS
from engine.base import formatting
from engine.fitting.options import METHODS
from engine.project.examples import Example
from engine.project.settings import Settings
from engine.reading.ledger import Fate, Ledger
from engine.reading.recipes.recipe import Recipe
from engine.reports.document import Block, Bullets, Callout, Cell, Facts, Number, Paragraph, Table
from engine.reports.wording import lives_in_words

_MOST_ROWS_LISTED = 40

_FITTING = {
    "mle": "with one likelihood for failures, suspensions, intervals and late entry, searched from many starts. "
    "A maximum that rests on a spike at one or two failures is set aside.",
    "lsq": "on the distribution function, searched from many starts.",
    "rrx": "with Johnson's adjusted ranks and Benard's positions.",
    "rry": "with Johnson's adjusted ranks and Benard's positions.",
}
_RANKING = {
    "mle": "By AICc. Of the sound fits within 2 of the best, the one with the fewest parameters is recommended.",
    "lsq": "By the sum of squared errors.",
    "rrx": "By R² on each model's own paper.",
    "rry": "By R² on each model's own paper.",
}
_BOUNDS = {
    "auto": "likelihood-ratio for the recommended or chosen model, and Wald for the rest",
    "wald": "Wald, on the log scale for positive quantities",
    "likelihood": "likelihood-ratio",
    "bootstrap": f"bias-corrected percentiles of {BOOTSTRAP_RUNS} parametric bootstrap samples",
}


def data_blocks(analysis: Analysis, example: Example | None) -> Iterator[Block]:
    if analysis.reading:
        yield Callout(analysis.reading.read_back, "How it was read")
    facts: list[tuple[str, Cell]] = []
    for source in analysis.sources:
        facts += [("Renewals" if source.renewals else "Source", source.name), ("SHA-256", source.checksum)]
    if analysis.part:
        facts.append(("Part", f"Only the lives of {analysis.part}. The account below is of all the rows."))
    if example:
        facts.append(("Credit", example.credit))
    yield Facts((*(facts or [("Source", "Typed in")]), ("Lives", lives_in_words(analysis.data))))
    if analysis.edits and analysis.reading and analysis.reading.history is not None:
        yield Paragraph(
            "The edits below change the fits, but not the counts and the trend test, which use the log as it was read."
        )
    if account := (*(analysis.reading.account if analysis.reading else ()), *analysis.edits):
        yield Bullets(account)
    if analysis.reading:
        yield from _ledger(analysis.reading.ledger)


def _ledger(ledger: Ledger) -> Iterator[Block]:
    if ledger.counts[Fate.USED] < ledger.rows_read:
        rows = tuple(
            (fate.label.capitalize(), reason, Number.count(rows))
            for fate in Fate
            for reason, rows in ledger.reason_counts(fate)
        )
        yield Table("What became of the rows", ("Fate", "Reason", "Rows"), rows)
    if ledger.rows_left_out:
        entries = islice(ledger.entries(Fate.LEFT_OUT), _MOST_ROWS_LISTED)
        more = ledger.rows_left_out - _MOST_ROWS_LISTED
        note = f"And {more:,} more, which the workbook's ledger lists." if more > 0 else ""
        listed = tuple((entry.file, Number.count(entry.row), entry.reason) for entry in entries)
        yield Table("Rows left out", ("File", "Row", "Reason"), listed, note)


def method_blocks(analysis: Analysis) -> Iterator[Block]:
    yield Facts(tuple(_methods(analysis.settings, analysis)))
    if analysis.reading:
        blank = Recipe().to_dict()
        chosen = {name: value for name, value in analysis.reading.recipe.to_dict().items() if value != blank[name]}
        recipe = {name: blank[name] for name in ("format", "version")} | chosen
        recipe.pop("headers", None)
        if recipe.pop("labels", None):  # they would fill pages
            yield Paragraph("The rules that gave the labels are in the project, and in the JSON's recipe.", True)
        yield Paragraph(f"To read the files alike, save this recipe: {json.dumps(recipe, ensure_ascii=False)}", True)


def _methods(settings: Settings, analysis: Analysis) -> Iterator[tuple[str, Cell]]:
    yield "Program", f"Bathtub {engine.__version__}"
    yield "Models", ", ".join(settings.models)
    yield "Fitting", f"{METHODS[settings.method]}, {_FITTING[settings.method]}"
    held = [f"{model}.{name} = {value:g}" for model, own in settings.fixed.items() for name, value in own.items()]
    if held:
        yield "Fixed", ", ".join(held)
    if settings.resolution:
        yield "Resolution", f"Each failure age is read as an interval of {settings.resolution:g}."
    if settings.correct_bias:
        yield "Bias", "Corrected where that can be trusted; each model's notes say how."
    yield "Ranking", _RANKING[settings.method]
    if settings.method == "mle" or settings.bounds == "bootstrap":
        yield "Bounds", f"Two-sided, {formatting.percent(settings.confidence, 4)}: {_BOUNDS[settings.bounds]}."
    if settings.test_runs:
        yield "Test of fit", f"Parametric bootstrap with the data's censoring, {settings.test_runs:,} samples."
    if any(group.advice for group in analysis.groups):
        yield "Decisions", f"Each names its method. A bootstrap has {ADVICE_RUNS} parametric samples."
    yield "Finding", "Weighed over all models and repair processes by BIC. It is sure from 90 % of the evidence."
    yield "Seed", str(settings.seed)
