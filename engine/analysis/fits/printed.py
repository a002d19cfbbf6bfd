"""A paper's printed fits, beside Bathtub's own."""

from dataclasses import dataclass

from engine.analysis.findings import Findings
from engine.fitting.fit import Fit
from engine.fitting.fitter import fit
from engine.project.examples import Example, PrintedFit


@dataclass(frozen=True, eq=False)
class Reproduction:
    printed: PrintedFit
    at_printed: Fit  # with every parameter fixed as printed
    ours: Fit

    def figure(self, of: Fit) -> float | None:
        """The one that the paper prints, counting every parameter as fitted."""
        if self.printed.figure == "sse":
            return of.sse
        if of.loglik is None:
            return None
        deviance = -2 * of.loglik
        return {"loglik": of.loglik, "deviance": deviance, "aic": deviance + 2 * len(of.params)}[self.printed.figure]


def reproductions(example: Example, findings: Findings) -> list[Reproduction]:
    """For those of the paper's models that have been fitted."""
    return [
        Reproduction(printed, fit(findings.data, each.model, method=example.method, fix=printed.params), each.fit)
        for each in findings.ranking
        if (printed := example.printed.get(each.model.id))
    ]
