"""Recipes that outlive the dialog: remembered for files with the same headers, or saved by name."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QFileDialog, QWidget

from engine.base import InputError, write_atomically
from engine.reading import Recipe
from gui.messages import show_error
from gui.widgets.saving import ask_save_path

_SETTING = "reading/recipes"
_MOST_REMEMBERED = 30


def recall(headers: Sequence[str]) -> Recipe | None:
    return next((recipe for recipe in _remembered() if recipe.suits(headers)), None)


def remember(recipe: Recipe) -> None:
    others = [other for other in _remembered() if not other.suits(recipe.headers)]
    QSettings().setValue(_SETTING, [each.to_json() for each in (recipe, *others)][:_MOST_REMEMBERED])


def _remembered() -> list[Recipe]:
    """The newest first. One that is damaged, or from a newer version, is passed over."""
    stored = QSettings().value(_SETTING)
    recipes = []
    for text in stored if isinstance(stored, list) else [stored]:  # some platforms unwrap a list of one
        with suppress(InputError):
            recipes.append(Recipe.from_json(str(text)))
    return recipes


def save_recipe(parent: QWidget, recipe: Recipe, file_name: str) -> None:
    if path := ask_save_path(parent, "Save the recipe", f"{Path(file_name).stem} recipe", {"json": "Recipe"}):
        try:
            write_atomically(path, recipe.to_json().encode())
        except InputError as error:
            show_error(error, parent)
        else:
            remember(recipe)


def load_recipe(parent: QWidget) -> Recipe | None:
    if path := QFileDialog.getOpenFileName(parent, "Load a recipe", "", "Recipes (*.json);;All files (*)")[0]:
        try:
            return Recipe.from_path(path)
        except InputError as error:
            show_error(error, parent)
    return None
