"""The saved work: sources, recipe, edits, settings and report options, the examples, and the project's file."""

from typing import TYPE_CHECKING

from engine.base.doors import offered

if TYPE_CHECKING:
    from engine.project.examples import PREFIX, Example, all_examples, find_example
    from engine.project.file import SUFFIX, load_project, open_project, save_project
    from engine.project.project import (
        STRAY_EDITS,
        Project,
        newer_sources,
        project_lives,
        read_project,
        read_sources,
        split_shapes_lives,
        with_split,
    )
    from engine.project.report_options import SECTIONS, ReportOptions, default_title
    from engine.project.settings import BOUNDS, Settings
else:
    __all__, __getattr__ = offered(__name__)
