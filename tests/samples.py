"""Small data sets whose right answers were worked out apart from Bathtub, and a short way to analyse them."""

import numpy as np

from engine.analysis.pipeline import analyse
from engine.data.groups import split
from engine.project.project import Project
from engine.project.settings import Settings
from engine.reading.files.source import Source
from engine.reading.recipes.recipe import Recipe

# The Weibull's maximum is at shape 1.62987, scale 2193.32 and log-likelihood -43.29846, in 60-digit arithmetic.
BASE = "time,status\n410,F\n780,F\n900,S\n1150,F\n1620,F\n2300,F\n2500,S\n2500,S\n"
TWO_MODES = (
    "Hours,Failure mode\n30,Seal\n90,Seal\n200,Seal\n450,Seal\n5200,Bearing\n5900,Bearing\n6400,Bearing\n7000,Bearing\n"
)


def ages_text(ages):
    return "time\n" + "\n".join(map(repr, np.ravel(ages).tolist()))


def weibull_quantiles(shape, scale=100.0, size=60):
    """A sample with no noise in it."""
    return scale * (-np.log1p(-(np.arange(size) + 0.5) / size)) ** (1 / shape)


def analysis_of(text, by="", bands=False, advice=False, **settings):
    project = Project((Source.from_text("lives.csv", text),), Recipe(by=by), settings=Settings(**settings))
    return analyse(project, bands=bands, advice=advice)


def findings_of(text, **options):
    return analysis_of(text, **options).groups[0]


def groups(reading):
    return split(reading.lives, reading.history, reading.recipe.by)
