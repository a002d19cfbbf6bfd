"""Several files of one history must name their positions alike."""

from collections.abc import Sequence
from itertools import permutations

from engine.reading.guessing.columns import Columns
from engine.reading.recipes.roles import UNUSED


def match_labels(files: Sequence[Columns]) -> None:
    """Where one file has an asset or a component, another's column with that header or those values has it too."""
    for role in ("asset", "component"):
        for model, file in permutations(files, 2):
            if role in model.roles and file.is_open(role):
                _match(model, file, role)


def _match(model: Columns, file: Columns, role: str) -> None:
    header, known = model.table.headers[model.roles[role]], model.codes(model.roles[role])
    named = {file.table.find(own) for name, own in file.recipe.columns if name != UNUSED}
    # A column of failures that names the parts was taken for the mode, for want of knowing better.
    guessed = [file.roles["mode"]] if "mode" in file.roles and file.roles["mode"] not in named else []
    for place in (*file.free(), *guessed):
        codes = file.codes(place) if file.is_text(place) else set()
        if place == file.table.find(header) or 2 * len(codes & known) > len(codes):
            file.roles = {name: own for name, own in file.roles.items() if own != place} | {role: place}
            return
