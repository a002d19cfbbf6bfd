"""One choice at a time, made on top of what was guessed. Each gives a new recipe."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from engine.base.text import fold
from engine.reading.ambiguities import Code
from engine.reading.cells.vocabulary import code_key
from engine.reading.labelling.rules import LABELLED
from engine.reading.layouts.catalogue import go_together
from engine.reading.layouts.layout import Layout
from engine.reading.recipes.recipe import Recipe
from engine.reading.recipes.roles import CODE_ROLES, TEXT, TEXT_ROLES, UNUSED


def with_role(recipe: Recipe, roles: Sequence[Mapping[str, str]], file: int, header: str, role: str) -> Recipe:
    """Gives one file's column a role, or none. `roles` are those in force: the others stay, if they go with the new."""
    if role == TEXT:  # the others keep theirs, free text too
        others = [pair for pair in recipe.columns if pair[1] != header and pair != (TEXT, "")]
        return replace(recipe, columns=(*others, (TEXT, header)))
    former = next((name for name, own in roles[file].items() if own == header), "")
    rivals = CODE_ROLES if role in CODE_ROLES else (role,)
    kept = [
        (name, own)
        for place, named in enumerate(roles)
        for name, own in named.items()
        if own != header and not (place == file and name in rivals) and (not role or go_together(name, role))
    ]
    refusals = [
        (name, own)
        for name, own in recipe.columns
        if (name in (UNUSED, TEXT) and own != header) or (not own and name not in rivals)
    ]
    # Without the second pair, the role would only move on to the next likeliest column.
    chosen = [(role, header)] if role else [(UNUSED, header), *([(former, "")] if former else [])]
    changed = replace(recipe, columns=tuple(dict.fromkeys(chosen + kept + refusals)))
    if (role in CODE_ROLES) != (former in CODE_ROLES) and sum(
        not named.keys().isdisjoint(CODE_ROLES) for named in roles
    ) < 2:
        changed = replace(changed, failure=(), renewal=(), meanings=())
    if recipe.by == former and former in TEXT_ROLES:
        changed = replace(changed, by=role if role in TEXT_ROLES else "")
    return changed


def with_meaning(
    recipe: Recipe, layout: Layout, header: str, codes: Sequence[Code], values: Sequence[str], meaning: str
) -> Recipe:
    """Gives some of the `codes` under `header` a meaning. Once a failure is named, unknown codes are not failures."""
    chosen = dict(recipe.meanings) | dict.fromkeys(recipe.renewal, "renewal") | dict.fromkeys(recipe.failure, "failure")
    if meaning == "failure" and not recipe.failure:  # naming failures turns off the plain words, so name those too
        chosen |= {code.value: code.meaning for code in codes if code.meaning in ("failure", "renewal")}
        if layout.is_log:
            chosen |= {code.value: code.meaning for code in codes if code.meaning in ("end", "restored")}
    changed = set(map(code_key, values))
    chosen = {value: own for value, own in chosen.items() if code_key(value) not in changed}
    chosen |= dict.fromkeys(values, meaning)
    return replace(
        recipe,
        columns=tuple(dict.fromkeys((*recipe.columns, (layout.code_role, header)))),
        failure=tuple(value for value, own in chosen.items() if own == "failure"),
        renewal=tuple(value for value, own in chosen.items() if own == "renewal"),
        meanings=tuple((value, own) for value, own in chosen.items() if own not in ("failure", "renewal")),
    )


def within(recipe: Recipe, headers: Iterable[str]) -> Recipe:
    """Without what it says of columns that are no longer there."""
    known = {"", *map(fold, headers)}
    columns = tuple(pair for pair in recipe.columns if fold(pair[1]) in known)
    names = known | {role for role, header in columns if header} | set(LABELLED if recipe.labels else ())
    filters = tuple(rule for rule in recipe.filters if fold(rule.header) in names)
    return replace(recipe, columns=columns, filters=filters, by=recipe.by if fold(recipe.by) in names else "")
