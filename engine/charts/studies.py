"""The charts of a drawn sample, and of a study."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from engine.base import formatting
from engine.base.arrays import Floats
from engine.base.notes import Note
from engine.charts.chart import Axis, Bars, Chart, Line, Mark, Points, Rule
from engine.charts.model_colours import colour_of
from engine.data.failure_masses import failure_masses
from engine.data.lifedata import LifeData
from engine.data.survival import estimate_survival
from engine.models.distribution import Distribution, distribution
from engine.simulation.censoring import Censoring
from engine.simulation.design import Values
from engine.simulation.sampling import early_notes, sample
from engine.simulation.study import Cell, Study
from engine.simulation.summary import Summary

_MOST_STEPS = 2000


@dataclass(frozen=True, eq=False)
class ShownSample:
    life: Distribution
    data: LifeData
    charts: tuple[Chart, Chart]
    notes: tuple[Note, ...]


def show_sample(model: str, values: Values, size: int, censoring: Censoring, seed: int, unit: str) -> ShownSample:
    life = distribution(model, values)
    data = sample(life, size, censoring, seed, unit)
    return ShownSample(life, data, sample_charts(life, data, censoring.step), tuple(early_notes(life)))


def sample_charts(life: Distribution, data: LifeData, step: float | None = None) -> tuple[Chart, Chart]:
    """The histogram against the density, and the reliability. `step` is the time between inspections."""
    survival = estimate_survival(data)
    # A long tail would squeeze all but a few failures into the first bar.
    quartile = life.ppf(0.75)
    end = min(data.oldest, max(life.ppf(0.9), 5 * quartile, step or 0.0)) if quartile > 0 else data.oldest
    x, ages = Axis(formatting.with_unit("Age", data.unit), limits=(0, end)), np.linspace(0, end, 400)[1:]
    kept = np.unique(np.linspace(0, len(survival.ages) - 1, min(len(survival.ages), _MOST_STEPS)).astype(int))
    steps = np.r_[0.0, survival.ages[kept], data.oldest]
    reliability = Chart(
        "Reliability",
        x,
        Axis("Still working", limits=(0, 1.02), percent=True),
        (
            Line(steps, survival.at(steps), f"Sample ({survival.method})", steps=True),
            Line(ages, life.sf(ages), "Model", colour_of(life.model.id), "bold"),
        ),
        "The share of units still working at each age, in the sample and in the model that it was drawn from.",
    )
    return _sample_histogram(life, data, x, ages, step), reliability


def _sample_histogram(life: Distribution, data: LifeData, x: Axis, ages: Floats, step: float | None) -> Chart:
    drops, end = failure_masses(data), ages[-1]
    if not len(drops.ends):
        return Chart("Histogram", x, Axis(""), (), "No unit in this sample failed.")
    width = end / _bins(data.failures)
    width = step * max(1, round(width / step)) if step else width
    edges = np.append(np.arange(0, end * (1 - 1e-9), width), end)
    lasting = np.append(1.0, drops.reliability)[np.searchsorted(drops.ends, edges * (1 + 1e-9), side="right")]
    heights, density = -np.diff(lasting) / np.diff(edges), life.pdf(ages)
    top = 1.08 * max(heights.max(), min(density.max(), 2 * heights.max()))
    caption = "The bars allow for suspensions, so they should follow the model's density."
    if beyond := int(data.count @ (~data.is_suspended & (data.lower > end))):
        caption += f" Beyond the axis: {formatting.counted(beyond, 'failure')}."
    marks = (Bars(edges, heights, "Sample"), Line(ages, density, "Model", colour_of(life.model.id), "bold"))
    return Chart("Histogram", x, Axis("Density", limits=(0, top)), marks, caption)


def _bins(count: int) -> int:
    return int(np.clip(2 * count ** (1 / 3), 4, 60))


def study_charts(study: Study, cell: Cell, quantity: str, stress: bool = True) -> list[Chart]:
    """The cell's histogram, and then those charts against the sample size that have something to show."""
    against_size = size_charts(study, quantity, cell.set if stress else None) if len(study.cells) > 1 else ()
    return [estimates_chart(study, cell, quantity), *(chart for chart in against_size if chart.marks)]


def estimates_chart(study: Study, cell: Cell, quantity: str) -> Chart:
    summary, label = cell.params[quantity], study.label(quantity)
    of_set = f", set {cell.set + 1}" if len(study.design.sets) > 1 else ""
    title = f"Estimates of {label}: {formatting.counted(cell.size, 'unit')}{of_set}"
    values = summary.estimates[np.isfinite(summary.estimates)]
    if not len(values):
        return Chart(title, Axis(label), Axis(""), (), "No run has given a finite estimate.")
    first, third = np.quantile(values, [0.25, 0.75])
    low = min(max(values.min(), first - 4 * (third - first)), summary.true)
    high = max(min(values.max(), third + 4 * (third - first)), summary.true)
    counts, edges = np.histogram(values, _bins(len(values)), (low, high if high > low else low + abs(low) + 1))
    marks: list[Mark] = [Bars(edges, counts / cell.usable, colour=cell.set), Rule(summary.true, "True")]
    caption = "Where the estimates fell. A sound method centres them on the true value."
    if off := cell.usable - int(counts.sum()):
        label += f" ({off:,} off the scale)"
    return Chart(title, Axis(label), Axis("Share of runs", percent=True), tuple(marks), caption)


def size_charts(study: Study, quantity: str, stressed: int | None = None) -> tuple[Chart, Chart, Chart]:
    """Bias, mean squared error and coverage against the sample size. `stressed` is the index of a parameter set."""
    design, label = study.design, study.label(quantity)
    sizes = np.array(sorted(design.sizes), dtype=float)
    x = Axis("Units in a sample", "log" if sizes[-1] >= 20 * sizes[0] else "linear")
    span = sizes[[0, -1]] * ([1, 1] if len(sizes) > 1 else [0.8, 1.2])

    def curves(figure: Callable[[Summary], float | None]) -> Iterator[Mark]:
        for index in range(len(design.sets)):
            cells = sorted((cell for cell in study.cells if cell.set == index), key=lambda cell: cell.size)
            values = np.array([figure(cell.params[quantity]) for cell in cells], dtype=float)
            if np.isfinite(values).any():
                name = f"Set {index + 1}" if len(design.sets) > 1 else ""
                yield Line(sizes, values, name, index, "bold" if stressed in (index, None) else "faint")
                yield Points(sizes, values, colour=index)

    def chart(title: str, y: Axis, marks: tuple[Mark, ...], aim: float | None, caption: str) -> Chart:
        target = () if aim is None or not marks else (Line(span, np.full(2, aim), weight="faint", dashed=True),)
        return Chart(title, x, y, (*target, *marks), caption)

    errors = tuple(curves(lambda summary: summary.mse))
    known = [mse for cell in study.cells if (mse := cell.params[quantity].mse)]
    spread = bool(known) and max(known) > 30 * min(known)
    return (
        chart(
            f"Bias of {label}",
            Axis("Mean − true"),
            tuple(curves(lambda summary: summary.bias)),
            0.0,
            "How far the estimates are off on average. It should near the dashed line as samples grow.",
        ),
        chart(
            f"Mean squared error of {label}",
            Axis("MSE", "log" if spread else "linear"),
            errors,
            None,
            "Bias and scatter together. Lower is better.",
        ),
        chart(
            f"Coverage of {label}",
            Axis("Coverage", percent=True),
            tuple(curves(lambda summary: summary.coverage)),
            design.confidence,
            "How often the bounds held the true value. Below the dashed line they promise too much.",
        ),
    )
