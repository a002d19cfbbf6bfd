"""Contours of the likelihood, or of the squared error, over two parameters."""

import math

import numpy as np

from engine.analysis.fits.assessment import Assessment
from engine.analysis.fits.surface import surface
from engine.base import formatting
from engine.charts.chart import Axis, Chart, Line, Mark, Points, Weight
from engine.charts.model_colours import colour_of
from engine.data.lifedata import LifeData

TITLE = "Contours of the fit"
_CONFIDENCES = (0.5, 0.9, 0.99)
_ERROR_RISES = (0.005, 0.02, 0.05)
_WEIGHTS: tuple[Weight, ...] = ("bold", "normal", "faint")


def contour_parameters(assessment: Assessment | None) -> list[str]:
    """After a collapse they are the simpler model's."""
    life = assessment.life if assessment else None
    return [name for name in life.params if name not in assessment.fit.fixed] if assessment and life else []


def contour_chart(assessment: Assessment | None, data: LifeData, names: tuple[str, ...] = ()) -> Chart:
    """Over the first two parameters, unless `names` gives two others."""
    import contourpy

    free = contour_parameters(assessment)
    if assessment is None or (life := assessment.uncorrected.distribution) is None or len(free) < 2:
        return Chart.blank(TITLE, "Contours need a fitted model with at least two free parameters.")
    if assessment.fit.method not in ("mle", "lsq"):
        return Chart.blank(TITLE, "Contours need maximum likelihood or least squares.")
    first, second = names if len(set(names) & set(free)) == 2 else free[:2]
    is_error = assessment.fit.method == "lsq"
    found = surface(life, assessment.terms.fitted(data), (first, second), is_error)
    if is_error:
        levels = {f"Error + {formatting.percent(rise)}": math.log1p(rise) for rise in _ERROR_RISES}
    else:
        levels = {formatting.percent(level): -math.log1p(-level) for level in _CONFIDENCES}

    known = np.isfinite(found.x + found.y + found.drop)
    x, y = np.where(known, found.x, 0.0), np.where(known, found.y, 0.0)
    tracer = contourpy.contour_generator(x, y, np.where(known, found.drop, np.nan), line_type="ChunkCombinedNan")
    marks: list[Mark] = []
    for place, (label, level) in enumerate(levels.items()):
        if (path := tracer.lines(level)[0][0]) is not None:
            across, up = np.transpose(path)
            marks.append(Line(across, up, label, colour_of(assessment.model.id), _WEIGHTS[place]))
    if not marks:
        return Chart.blank(TITLE, f"The data do not pin down {first} and {second}, so there is no contour to draw.")
    marks.append(Points(np.array([life.params[first]]), np.array([life.params[second]]), "Estimate", symbol="cross"))
    x_axis, y_axis = (_axis(life.model.label(name), marks, side) for name, side in ((first, "x"), (second, "y")))
    caption = "The squared error around its minimum." if is_error else "The pairs that the data allow, by confidence."
    if len(free) > 2:
        caption += " The other parameters are held at their estimates, so this is narrower than the true uncertainty."
    return Chart(f"{TITLE}: {life.model.name}", x_axis, y_axis, tuple(marks), caption)


def _axis(label: str, marks: list[Mark], side: str) -> Axis:
    values = np.concatenate([getattr(mark, side) for mark in marks])
    low, high = np.nanmin(values), np.nanmax(values)
    return Axis(label, "log" if low > 0 and high > 30 * low else "linear")
