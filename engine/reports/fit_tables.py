"""The tables of a fit. The window, the command and the reports all show these same ones."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from engine.analysis.findings import Findings
from engine.analysis.fits.assessment import B10, Assessment
from engine.analysis.fits.printed import Reproduction
from engine.base import formatting
from engine.fitting.bounds import Bounds, Range
from engine.fitting.fit import STATUSES, Fit, Status
from engine.project.examples import FIGURES
from engine.reports.document import Cell, Number, Table

STATUS_NAMES: dict[Status, str] = {
    "ok": "OK",
    "boundary": "Not settled",
    "unbounded": "No best fit",
    "no-estimate": "No estimate",
}
NO_BOUNDS = Bounds("", 0.0)
_DISTANCE = "Smaller is closer."
_P_VALUE = "The bootstrap test's p-value. Below 0.05, the data reject the model."


@dataclass(frozen=True)
class Column:
    title: str
    meaning: str
    cell: Callable[[Findings, Assessment], Cell]
    is_age: bool = False

    def header(self, unit: str) -> str:
        return formatting.with_unit(self.title, unit if self.is_age else "")


def decimals(value: float | None, places: int = 2) -> Number:
    if value is None or not abs(value) < 1e12:
        return Number.of(value)
    return Number(value, f"{value:,.{places}f}")


def share(value: float | None, digits: int = 3) -> Number:
    return Number(value, formatting.UNKNOWN if value is None else formatting.percent(value, digits))


def status_text(findings: Findings, assessment: Assessment) -> str:
    fit = assessment.fit
    if findings.original_of(assessment):
        return "Same model"
    if assessment.lower_bound:
        return "Bound only"
    if fit.collapsed_to:
        return "Adds nothing"
    return "Fits badly" if fit.status == "ok" and assessment.fits_badly else STATUS_NAMES[fit.status]


def status_meaning(findings: Findings, assessment: Assessment) -> str:
    fit = assessment.fit
    if original := findings.original_of(assessment):
        return f"{fit.model.name} is the {original.model.name} in other parameters, and shares its weight."
    if fit.status == "ok" and assessment.fits_badly:
        return "This is the model's best fit, but its curve strays too far from the data."
    reasons = (note.text for note in fit.notes if note.warning or note.code == "collapse")
    return "\n\n".join((STATUSES[fit.status], *reasons))


def _weight(findings: Findings, each: Assessment) -> Number:
    return Number.percent(None if findings.original_of(each) else findings.standings[each.model.id].weight)


COLUMNS = {
    "model": Column("Model", "The lifetime model.", lambda _, a: a.model.name),
    "status": Column("Status", "Whether the fit can be trusted.", status_text),
    "delta": Column(
        "ΔAICc",
        "How far the model is behind the best, allowing for its number of parameters. "
        "Up to 2 is as good as the best; above 10 is clearly worse.",
        lambda f, a: decimals(f.standings[a.model.id].delta, 1),
    ),
    "weight": Column("Weight", "The Akaike weight: this model's share of the evidence among those tried.", _weight),
    "sse": Column(
        "Squared error",
        f"The sum of squared gaps between the fitted and the observed share failed. {_DISTANCE}",
        lambda _, a: Number.of(a.fit.sse),
    ),
    "r2": Column(
        "R²", "How straight the points lie on the model's paper; 1 is a line.", lambda _, a: decimals(a.fit.r2, 4)
    ),
    "b10": Column("B10", "The age by which 10 % of units have failed.", lambda _, a: Number.of(a.b10), True),
    "mean": Column("Mean", "The mean life, or MTTF.", lambda _, a: Number.of(a.mean), True),
    "pattern": Column(
        "Its curve",
        "How this one model's risk changes over the ages that the data cover; the finding weighs all models. "
        "With a question mark, the data cannot tell random failures from an effect of age.",
        lambda _, a: str(a.pattern or ""),
    ),
    "k": Column("k", "The number of parameters that were fitted.", lambda _, a: Number.count(a.fit.free_parameters)),
    "loglik": Column(
        "Log-likelihood",
        "How probable the model makes the data. Higher is better, but more parameters always help it.",
        lambda _, a: decimals(a.fit.loglik),
    ),
    "aic": Column("AIC", "Akaike's criterion: misfit plus 2 for each parameter.", lambda _, a: decimals(a.fit.aic)),
    "aicc": Column("AICc", "AIC, corrected for few units. Lower is better.", lambda _, a: decimals(a.fit.aicc)),
    "bic": Column("BIC", "Like AIC, but harder on parameters. Lower is better.", lambda _, a: decimals(a.fit.bic)),
    "ks": Column(
        "KS",
        f"Kolmogorov-Smirnov: the largest gap between the fitted and the observed share failed. {_DISTANCE}",
        lambda _, a: decimals(a.goodness.ks, 4),
    ),
    "ad": Column(
        "AD",
        f"Anderson-Darling: the overall gap, with weight on the tails. {_DISTANCE} Empty for interval data.",
        lambda _, a: decimals(a.goodness.ad, 3),
    ),
    "cvm": Column(
        "CvM",
        f"Cramér-von Mises: the overall gap. {_DISTANCE} Empty for interval data.",
        lambda _, a: decimals(a.goodness.cvm, 3),
    ),
    "p_ks": Column("p (KS)", _P_VALUE, lambda _, a: Number.of(a.test.p_ks, 2)),
    "p_ad": Column("p (AD)", _P_VALUE, lambda _, a: Number.of(a.test.p_ad, 2)),
    "p_cvm": Column("p (CvM)", _P_VALUE, lambda _, a: Number.of(a.test.p_cvm, 2)),
    "textbook_p": Column(
        "p (KS, too kind)",
        "The textbook p-value, which papers often print. It ignores that the parameters were fitted to these data, "
        "and so passes models that it should not.",
        lambda _, a: Number.of(a.goodness.textbook_p, 2),
    ),
}


ESTIMATE_MEANINGS = (
    "The model's parameters, then what follows from them. B10 is the age by which 10 % have failed.",
    "The value that fits best.",
    "The data make a value below this unlikely.",
    "The data make a value above this unlikely.",
    "The standard error: roughly how much the estimate would vary from one sample to the next.",
)
OVERVIEW_MEANINGS = (
    "Double-click a group, or press Enter, to open it.",
    "All its failures, also one that is the first record of its asset and so ends no known life.",
    "Lives that ended without one: still running, or renewed as planned.",
    "How it fails, weighed over all models and processes. With a question mark, that is not yet sure.",
    "The recommended life model.",
    *(COLUMNS[key].meaning for key in ("b10", "mean")),
    "Why this group's figures need care. Open it for the reasons.",
)
PRINTED_MEANINGS = (
    "Click a model to see its printed fit in the plots, and the whole remark beside this table.",
    "The figure that the paper prints.",
    "The same figure at the best true fit.",
    "Why the two differ, where they do.",
    "The printed figure, worked out here at the paper's rounded parameters.",
    "The paper's parameters.",
    "The parameters of the best true fit.",
)
_CAUTIONS = {
    "few-failures": "few failures",
    "poor-fit": "fits badly",
    "trend": "trend",
    "repeats": "follow-up orders",
    "silent-allowed": "retired assets",
    "groups-differ": "parts differ",
    "pooled-lives": "pooled figures",
    "mean-extrapolated": "mean beyond data",
}


def summary_columns(findings: Findings) -> list[Column]:
    """What an engineer reads first."""
    score = [findings.criterion] if findings.criterion in ("sse", "r2") else ["delta", "weight"]
    columns = [COLUMNS[key] for key in ("model", "status", *score, "pattern", "b10")]
    if findings.criterion == "aic":
        columns[2] = Column("ΔAIC", columns[2].meaning, columns[2].cell)
    return columns


def statistics_columns(findings: Findings) -> list[Column]:
    criteria = ("aic", "aicc", "bic") if findings.settings.method == "mle" else ()
    tests = ("p_ks", "p_ad", "p_cvm") if findings.settings.test_runs else ()
    kind = ("textbook_p",) if any(each.goodness.textbook_p is not None for each in findings.ranking) else ()
    return [COLUMNS[key] for key in ("mean", "k", "loglik", *criteria, "ks", "ad", "cvm", *tests, *kind)]


def ranking_table(findings: Findings, columns: Sequence[Column], title: str = "Ranking", note: str = "") -> Table:
    return Table(
        title,
        tuple(column.header(findings.data.unit) for column in columns),
        tuple(tuple(column.cell(findings, each) for column in columns) for each in findings.ranking),
        note,
        tuple(place for place, each in enumerate(findings.ranking) if each is findings.recommended),
    )


def estimates_table(findings: Findings, assessment: Assessment) -> Table:
    """The parameters, and what follows from them, each with its bounds."""
    fit, life, unit = assessment.fit, assessment.life, findings.data.unit
    bounds = findings.bounds(assessment) or NO_BOUNDS

    def row(
        name: str, value: float | None, ends: Range | None, error: Cell = "", shown: Callable[..., Number] = Number.of
    ) -> tuple[Cell, ...]:
        return name, shown(value), *(shown(end) for end in ends or (None, None)), error

    rows = [
        row(fit.model.label(name), value, bounds.params.get(name), _error(fit, name))
        for name, value in fit.params.items()
    ]
    rows.append(row(formatting.with_unit("B10", unit), assessment.b10, bounds.b_lives.get(B10)))
    rows.append(row(formatting.with_unit("Mean life", unit), assessment.mean, bounds.mean))
    for age in assessment.terms.ages:
        name, ends = f"Reliability at {formatting.age(age, unit, 7)}", bounds.reliability.get(age)
        rows.append(row(name, life.sf(age) if life else None, ends, shown=share))
    headers = ("Quantity", "Estimate", "Lower", "Upper", "Std. error")
    return Table(f"{fit.model.name} estimates", headers, tuple(rows), bounds_note(findings, assessment))


def _error(fit: Fit, name: str) -> Cell:
    return "fixed" if name in fit.fixed else Number.of(fit.se[name], 3)


def bounds_note(findings: Findings, assessment: Assessment) -> str:
    if bounds := findings.bounds(assessment):
        return f"{bounds.title}."
    if assessment.life and assessment.fit.method != "mle":
        return "Only the bootstrap gives bounds for this method."
    return "This fit has no bounds."


def covariance_table(fit: Fit) -> Table | None:
    if fit.covariance is None:
        return None
    names = list(fit.params)
    kept = [place for place in range(len(names)) if math.isfinite(fit.covariance[place, place])]
    rows: list[list[Cell]] = [[names[i], *map(Number.of, fit.covariance[i, kept].tolist())] for i in kept]
    return Table("", ("Covariance", *(names[i] for i in kept)), tuple(map(tuple, rows))) if kept else None


def overview_table(groups: Sequence[Findings], by: str) -> Table:
    def row(group: Findings) -> tuple[Cell, ...]:
        counts: tuple[Cell, ...] = group.name, Number.count(group.failures), Number.count(group.data.suspensions)
        best, finding = group.recommended, group.finding.name if group.finding else "…"
        if best is None:
            why = "Too small to fit" if group.data.failures < 2 else "No sound fit"
            return *counts, finding, why if group.is_fitted else "…", Number.of(None), Number.of(None), ""
        cautions = dict.fromkeys(
            _CAUTIONS[n.code] for n in (*group.verdict.cautions, *best.notes) if n.code in _CAUTIONS
        )
        figures = Number.of(best.b10, 3), Number.of(best.mean, 3)
        return *counts, finding, best.model.name, *figures, ", ".join(cautions)

    unit = groups[0].data.unit if groups else ""
    ages = (formatting.with_unit(name, unit) for name in ("B10", "Mean"))
    headers = (by[:1].upper() + by[1:], "Failures", "Suspended", "Finding", "Best model", *ages, "Caution")
    return Table("Groups", headers, tuple(map(row, groups)))


def printed_table(found: Sequence[Reproduction]) -> Table:
    rows = tuple(
        (
            each.ours.model.name,
            Number.of(each.printed.value, 6),
            Number.of(each.figure(each.ours), 6),
            each.printed.remark,
            Number.of(each.figure(each.at_printed), 6),
            formatting.parameters(each.printed.params),
            formatting.parameters(each.ours.params),
        )
        for each in found
    )
    figure = FIGURES[found[0].printed.figure] if found else "Figure"
    headers = ("Model", f"{figure}, printed", "Our best", "Remark", "At its values", "Printed fit", "Our fit")
    return Table("The paper's fits beside ours", headers, rows)
